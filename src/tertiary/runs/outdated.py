"""Which files in a folder were made from another case than the one that is about to be written there."""

import hashlib
from pathlib import Path

import h5netcdf

from tertiary.results.netcdf import RESULT_FILE

CASE_KEY = "tertiary case"
"""Under which a PNG file holds the `case_digest` of its case."""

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


def case_digest(text: str) -> str:
    return hashlib.sha256("\n".join(text.splitlines()).encode(errors="replace")).hexdigest()


def outdated_files(folder: Path, case_text: str, run_files: tuple[str, ...]) -> list[Path]:
    """The files of runs, studies, comparisons and simulations that cannot be shown to come from this case text."""
    found: list[Path] = []
    for lead, patterns in ({RESULT_FILE: run_files} | _FILES).items():
        files = [path for pattern in patterns for path in sorted(folder.glob(pattern)) if not is_the_users(path)]
        if folder / lead not in files and not _case_of(files):
            continue
        # A comparison is of the result beside it.
        witnesses = [folder / RESULT_FILE] if lead == "compare.csv" else files
        if _case_of(witnesses) != case_digest(case_text):
            found += files
    return found


def is_the_users(path: Path) -> bool:
    """Records, a spectrum or a scatter diagram may bear the name of one of our tables."""
    if path.suffix != ".csv":
        return False
    try:
        with path.open("rb") as file:
            header = file.readline(2000)
    except OSError:
        return False
    return not (b"linear" in header or (b"wave" in header and b"gauge" in header))


def _case_of(files: list[Path]) -> str | None:
    """The digest of the case, from the first file that tells it."""
    for path in files:
        try:
            if path.suffix == ".nc":
                with h5netcdf.File(path, "r") as file:
                    return case_digest(str(file.attrs["case_text"]))
            if path.suffix == ".png":
                with path.open("rb") as file:  # a text chunk stands before the picture, as key, zero and text
                    if digest := file.read(4096).partition(CASE_KEY.encode() + b"\0")[2][:64]:
                        return digest.decode()
        except (OSError, LookupError, ValueError, RuntimeError):  # damaged, or not ours
            continue
    return None
