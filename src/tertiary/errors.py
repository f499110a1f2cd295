"""The errors and warnings that the package gives."""

from dataclasses import dataclass


class TertiaryError(Exception):
    """A failure with a message fit to show to the user."""


class InputError(TertiaryError, ValueError):
    """Bad input. The message names the file, the place, the cause and the remedy."""


class TertiaryWarning(UserWarning):
    """A result is near or past a limit of the model."""


@dataclass(frozen=True)
class Notice:
    """A warning that travels with a result: a stable `code` for scripts, and a `message` with numbers and remedy."""

    code: str
    message: str
