"""Wave run-up on barges and ships, with third-order (tertiary) interactions.

The public interface is the names in `__all__`, and those of `convergence`, `measurements`, `plots` and `theory`.
"""

import lazy_loader

# The names are listed in __init__.pyi. Each is imported on first use, so that `tertiary --help` and `tertiary.theory`
# do not wait for xarray.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
