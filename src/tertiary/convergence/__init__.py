"""Does a case's run-up stay the same when its numerical settings are refined?"""

from tertiary.convergence.plots import plot_refinements, plot_upwave
from tertiary.convergence.solving import converge_case

__all__ = ["converge_case", "plot_refinements", "plot_upwave"]
