"""Pictures of a result, linear beside tertiary.

Each function takes what `solve`, `run_case` or `open_result` returns, draws on `ax` (a new pyplot figure if there is
none) and returns the axes. `wave` is by default the converged wave with the least design margin (without a freeboard,
the highest design run-up), and `gauge` the one with the highest run-up in that wave. A wave that did not converge is
drawn with its linear values alone, and says so.
"""

from tertiary.plots.convergence import plot_convergence
from tertiary.plots.curves import plot_lag, plot_motion, plot_rao, plot_spectra, plot_steepness
from tertiary.plots.deck import plot_deck
from tertiary.plots.field import plot_field, plot_focusing
from tertiary.plots.limiting import plot_limiting
from tertiary.plots.sea import plot_sea
from tertiary.plots.sea_states import plot_sea_states
from tertiary.plots.waterline import plot_plan, plot_waterline

__all__ = [
    "plot_convergence",
    "plot_deck",
    "plot_field",
    "plot_focusing",
    "plot_lag",
    "plot_limiting",
    "plot_motion",
    "plot_plan",
    "plot_rao",
    "plot_sea",
    "plot_sea_states",
    "plot_spectra",
    "plot_steepness",
    "plot_waterline",
]
