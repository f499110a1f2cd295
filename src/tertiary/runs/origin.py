"""The case that a dataset or a picture on disk was made from."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import h5netcdf

UNREADABLE = (OSError, LookupError, ValueError, RuntimeError)
_PICTURE_KEY = "tertiary case"


@dataclass(frozen=True)
class Origin:
    """Digests of a case's text and of the files that it reads. The latter is empty if there are none, or not known."""

    text: str
    files: str = ""

    @classmethod
    def of(cls, case_text: str, files: str = "") -> "Origin":
        return cls(hashlib.sha256("\n".join(case_text.splitlines()).encode(errors="replace")).hexdigest(), files)

    def agrees_with(self, other: "Origin") -> bool:
        return self.text == other.text and (self.files == other.files or not (self.files and other.files))

    @property
    def picture_metadata(self) -> dict[str, str]:
        return {_PICTURE_KEY: f"{self.text} {self.files}."}


def origin_of(files: Iterable[Path]) -> Origin | None:
    """From the first file that tells it."""
    for path in files:
        try:
            if path.suffix == ".nc":
                with h5netcdf.File(path, "r") as file:
                    return Origin.of(str(file.attrs["case_text"]), str(file.attrs.get("case_files_sha256", "")))
            if path.suffix == ".png":
                with path.open("rb") as file:  # a text chunk stands before the picture, as key, zero and text
                    if text := file.read(4096).partition(_PICTURE_KEY.encode() + b"\0")[2].partition(b".")[0]:
                        return Origin(*text.decode().split()[:2])
        except UNREADABLE:  # damaged, or not ours
            continue
    return None
