"""The path under which `tertiary.convergence` was first released."""

from tertiary.convergence import converge_case, plot_refinements, plot_upwave

__all__ = ["converge_case", "plot_refinements", "plot_upwave"]
