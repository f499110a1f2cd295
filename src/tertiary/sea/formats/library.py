"""Reading through wavespectra, once a file's layout has been checked: its own errors name neither line nor cause."""

import tempfile
import warnings
from pathlib import Path
from typing import Any

from tertiary.errors import InputError


def read_with(file_format: str, path: Path, lines: list[str], name: str = "spectra.txt", **options: Any) -> Any:
    """The dataset of wavespectra's reader for a format. `path` names the file in messages."""
    try:
        import wavespectra
    except ImportError:
        raise InputError(
            f"{path}: reading the {file_format} format needs the wavespectra package. Install tertiary-runup with its "
            "extra, as tertiary-runup[spectra], or give the spectrum as a table of frequency and density."
        ) from None
    # A reader that fails leaves its file open, and Windows then refuses to delete it.
    with warnings.catch_warnings(), tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        warnings.simplefilter("ignore")
        # The readers want plain ASCII, and take a file's name as a pattern or for its time.
        copy = Path(folder) / name
        copy.write_text("\n".join(lines) + "\n", encoding="ascii", errors="replace")
        try:
            return getattr(wavespectra, f"read_{file_format}")(str(copy), **options)
        except Exception as error:  # whatever the parser happens to meet
            raise InputError(
                f"{path}: the file has the layout of the {file_format} format, but wavespectra cannot read its "
                "header. Give it as its program wrote it, or give the spectrum as a table of frequency and density."
            ) from error
