"""Wave run-up on barges and ships, with third-order (tertiary) interactions.

The public interface is the names listed here, and those of `convergence`, `measurements`, `plots` and `theory`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from tertiary.errors import InputError, TertiaryError, TertiaryWarning
from tertiary.version import __version__

if TYPE_CHECKING:
    from tertiary import measurements, plots, theory
    from tertiary.hull import Motion, box_hull, read_hull
    from tertiary.results.netcdf import open_result, save_result
    from tertiary.results.return_values import return_values
    from tertiary.results.time_series import time_series
    from tertiary.results.waves import select_wave
    from tertiary.runs.solving import run_case
    from tertiary.sea import (
        CombinedSea,
        Jonswap,
        OchiHubble,
        RegularWave,
        TabulatedSpectrum,
        Torsethaugen,
        WaveComponents,
        WhiteNoise,
        read_spectrum,
    )
    from tertiary.solver.api import CoupledSolve, solve
    from tertiary.tank import simulate

# Imported on first use, so that `tertiary --help` and `tertiary.theory` do not wait for xarray.
_HOMES = {
    "runs.solving": ["run_case"],
    "hull": ["Motion", "box_hull", "read_hull"],
    "results.netcdf": ["open_result", "save_result"],
    "results.return_values": ["return_values"],
    "results.time_series": ["time_series"],
    "results.waves": ["select_wave"],
    "sea": [
        "CombinedSea",
        "Jonswap",
        "OchiHubble",
        "Torsethaugen",
        "RegularWave",
        "TabulatedSpectrum",
        "WaveComponents",
        "WhiteNoise",
        "read_spectrum",
    ],
    "solver.api": ["CoupledSolve", "solve"],
    "tank": ["simulate"],
}
_PACKAGES = ("measurements", "plots", "theory")

__all__ = [
    "CombinedSea",
    "CoupledSolve",
    "InputError",
    "Jonswap",
    "Motion",
    "OchiHubble",
    "RegularWave",
    "TabulatedSpectrum",
    "TertiaryError",
    "TertiaryWarning",
    "Torsethaugen",
    "WaveComponents",
    "WhiteNoise",
    "__version__",
    "box_hull",
    "measurements",
    "open_result",
    "plots",
    "read_hull",
    "read_spectrum",
    "return_values",
    "run_case",
    "save_result",
    "select_wave",
    "simulate",
    "solve",
    "theory",
    "time_series",
]


def __getattr__(name: str) -> Any:
    if name in _PACKAGES:
        return import_module(f"tertiary.{name}")
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"tertiary.{home}"), name)
    raise AttributeError(f"module 'tertiary' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
