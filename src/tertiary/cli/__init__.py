"""The `tertiary` command: arguments, progress and exit status."""

from tertiary.cli.app import main

__all__ = ["main"]
