"""Which files in a folder were made from another case than the one that is about to be written there."""

from collections.abc import Collection
from pathlib import Path

from tertiary.results.design_tables import DESIGN_FILES
from tertiary.results.netcdf import RESULT_FILE
from tertiary.runs.origin import Origin, origin_of
from tertiary.runs.ownership import is_ours

# The files of each command, by its table.
_FILES = {
    "convergence.csv": ("convergence.csv", "convergence.png"),
    "compare.csv": ("compare.csv", "compare_windows.csv", "compare.png"),
    "simulation.csv": (
        "simulation.csv",
        "simulation.nc",
        "simulation.html",
        "simulation_rao.csv",
        "simulation_records",
    ),
}


def is_climate_name(name: str) -> bool:
    """Few cases write these tables, and a scatter diagram may well be called long_term.csv."""
    return name in DESIGN_FILES


def outdated_files(folder: Path, current: Collection[Origin], run_files: tuple[str, ...]) -> list[Path]:
    """The files of runs, studies, comparisons and simulations that cannot be shown to come from a current case."""
    found: list[Path] = []
    for lead, patterns in ({RESULT_FILE: run_files} | _FILES).items():
        named = dict.fromkeys(path for pattern in patterns for path in sorted(folder.glob(pattern)))
        files = [path for path in named if (not path.suffix if path.is_dir() else is_ours(path))]
        if folder / lead not in files and not origin_of(files):
            continue
        # A comparison is of the result beside it.
        origin = origin_of([folder / RESULT_FILE] if lead == "compare.csv" else files)
        if origin is None or not any(map(origin.agrees_with, current)):
            found += files
    return found
