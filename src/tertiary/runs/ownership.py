"""Whether a file that bears the name of one of our outputs is ours, or the user's own."""

import re
from pathlib import Path

import h5netcdf

from tertiary.runs.origin import UNREADABLE

_HEAD_BYTES = 4096
# What every release has written near the start of such a file.
_MARKS = {
    ".csv": rb"\A[^\n]*_linear|\Awave,([^\n]*,)?gauge,",
    ".json": rb'"format_version": \d+,\s+"versions"',
    ".html": rb"""content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">""",
    ".png": rb"Matplotlib",
    ".vtu": rb"created by meshio",
}
_RECORDS = re.compile(r"\d+-.+\.csv")


def is_ours(path: Path) -> bool:
    """Only what is known to be ours may be deleted: a mesh may be called hull.vtu, and records compare.csv."""
    try:
        if path.is_dir():  # a simulation's records
            return not path.suffix and all(_RECORDS.fullmatch(file.name) for file in path.iterdir())
        if path.suffix == ".nc":
            with h5netcdf.File(path, "r") as dataset:
                return "tertiary_version" in dataset.attrs or "case_text" in dataset.attrs
        with path.open("rb") as file:
            head = file.read(_HEAD_BYTES)
    except UNREADABLE:
        return False
    if path.suffix not in _MARKS or not re.search(_MARKS[path.suffix], head):
        return False
    # Users have Matplotlib and meshio too. Ours come with a table or a report.
    companion = {".png": path.with_suffix(".csv"), ".vtu": path.with_name("report.html")}.get(path.suffix)
    return companion is None or is_ours(companion)
