"""Text files as editors and spreadsheets save them."""

import codecs
import os
import stat
from pathlib import Path

from tertiary.errors import InputError

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SNIFFED_BYTES = 4096
_BINARY_KINDS = (
    (b"PK\x03\x04", "a zip archive or a spreadsheet workbook. Unpack it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Excel or Word document. Save it as CSV or plain text"),
    (b"\x1f\x8b", "compressed with gzip. Unpack it first"),
    (b"%PDF-", "a PDF document. Give a plain text file"),
    (b"{\\rtf", "rich text (RTF). Save it as plain text"),
)


def read_text(path: str | os.PathLike[str], *, max_bytes: int) -> str:
    """Read a text file in UTF-8, UTF-16, UTF-32 or Windows-1252. Every line ending becomes a line feed."""
    return decode_text(read_bytes(path, max_bytes=max_bytes), path)


def read_bytes(path: str | os.PathLike[str], *, max_bytes: int) -> bytes:
    """Read a file, and refuse one that is missing, empty or larger than `max_bytes`."""
    path = Path(path)
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise InputError(f"{path}: this is a folder. Name a file.")
        if status.st_size > max_bytes:
            raise _too_large(path, max_bytes)
        with path.open("rb") as file:
            # A pipe has no size until it is read.
            content = file.read() if stat.S_ISREG(status.st_mode) else file.read(max_bytes + 1)
    except InputError:
        raise
    except (FileNotFoundError, NotADirectoryError):
        raise InputError(f"{path}: there is no such file. Check its name and folder.") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{path}: the file cannot be read ({cause}). Check its name and permissions.") from None
    if len(content) > max_bytes:
        raise _too_large(path, max_bytes)
    if not content:
        raise _empty(path)
    return content


def decode_text(content: bytes, path: str | os.PathLike[str]) -> str:
    """Decode the bytes of a text file. `path` names it in messages."""
    for signature, kind in _BINARY_KINDS:
        if content.startswith(signature):
            raise InputError(f"{path}: the file is {kind}.")
    encoding = _marked_encoding(content)
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(
                f"{path}: the file looks like {encoding.upper()}, but is damaged or cut short at byte {error.start}. "
                "Save it again as UTF-8."
            ) from None
        text = content.decode("cp1252", errors="replace")
    if "\0" in text:
        raise InputError(f"{path}: the file holds NUL characters, so it is binary or damaged. Give a plain text file.")
    # Joined files carry a mark at each seam, and DOS programs end a file with Ctrl-Z.
    text = text.replace("\ufeff", "").removesuffix("\x1a")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text or text.isspace():
        raise _empty(path)
    return text


def is_unicode(content: bytes) -> bool:
    """Whether the encoding is certain. If not, `decode_text` takes it for Windows-1252."""
    try:
        content.decode(_marked_encoding(content) or "utf-8")
    except UnicodeDecodeError:
        return False
    return True


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # Digits and Latin letters in UTF-16 have every other byte zero.
    start = content[:_SNIFFED_BYTES]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    has_many_zeros = max(even, odd) > len(start) / 8
    zeros_alternate = min(even, odd) < max(even, odd) / 10
    if has_many_zeros and zeros_alternate:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _empty(path: str | os.PathLike[str]) -> InputError:
    return InputError(f"{path}: the file is empty. Check that it was saved or copied in full.")


def _too_large(path: Path, max_bytes: int) -> InputError:
    return InputError(
        f"{path}: the file is larger than the limit of {max_bytes / 1e6:.3g} MB. "
        "Check that it is the right file, or cut it down."
    )
