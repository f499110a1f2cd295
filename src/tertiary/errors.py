"""The errors and warnings that the package gives."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass


class TertiaryError(Exception):
    """A failure with a message fit to show to the user."""


class InputError(TertiaryError, ValueError):
    """Bad input. The message names the file, the place, the cause and the remedy."""


class ParameterError(InputError):
    """A bad value. `key` names the argument, so that a case file can point at its line."""

    def __init__(self, message: str, key: str | None = None) -> None:
        super().__init__(message)
        self.key = key


class TertiaryWarning(UserWarning):
    """A result is near or past a limit of the model."""


@contextmanager
def naming(name: object) -> Iterator[None]:
    """Start the message of any InputError from the block with the name of the file or hull."""
    try:
        yield
    except InputError as error:
        if str(error).startswith(f"{name}: "):
            raise
        raise InputError(f"{name}: {error}") from None


def is_fault(error: Exception) -> bool:
    """Whether the package is to blame, and not the input or the machine."""
    return not (isinstance(error, TertiaryError | MemoryError) or (isinstance(error, OSError) and error.strerror))


def explained(error: Exception) -> str:
    """Any failure, in the user's terms."""
    if is_fault(error):
        return f"{type(error).__name__}: {error}. This is a fault in tertiary; TERTIARY_TRACEBACK=1 shows where."
    if isinstance(error, MemoryError):
        return "Memory ran out. Close other programs or use fewer jobs; `tertiary check` shows what a case needs."
    if isinstance(error, OSError):
        place = f"{error.filename}: " if error.filename else ""
        return f"{place}{error.strerror}. Put that right and run again; finished files are whole."
    return str(error)


@dataclass(frozen=True)
class Notice:
    """A warning that travels with a result: a stable `code` for scripts, and a `message` with numbers and remedy."""

    code: str
    message: str
