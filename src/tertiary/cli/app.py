"""The commands, and the one place where failures become messages and exit statuses."""

import atexit
import gc
import os
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from tertiary.cli import status
from tertiary.cli.batch import batch
from tertiary.cli.cache import cache
from tertiary.cli.check import check
from tertiary.cli.compare import compare
from tertiary.cli.converge import converge
from tertiary.cli.init import init
from tertiary.cli.report import report
from tertiary.cli.run import run
from tertiary.cli.simulate import simulate
from tertiary.errors import InputError, explained
from tertiary.version import __version__

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="Exit status: 0 done, 2 bad input, 3 some wave did not converge (the rest is written), 1 anything else.",
)
for command in (init, check, run, batch, report, converge, simulate, compare, cache):
    app.command()(command)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"tertiary {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Wave run-up on barges and ships, with third-order (tertiary) interactions. Start with `tertiary init`."""


def main(arguments: Sequence[str] | None = None) -> None:
    if arguments is None:  # the process is ours, and searching the libraries' objects for garbage costs it a second
        gc.set_threshold(50_000)
        atexit.register(gc.freeze)
        if sys.argv[1:2] == ["run"]:  # xarray would import Dask's cluster only to find that there is none
            sys.modules.setdefault("distributed", None)  # type: ignore[arg-type]
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a console that lacks a character must not end a run
            stream.reconfigure(errors="replace")
    try:
        app(arguments, prog_name="tertiary")
    except Exception as error:
        if os.environ.get("TERTIARY_TRACEBACK"):
            raise
        print(f"Error: {explained(error)}", file=sys.stderr)
        sys.exit(status.BAD_INPUT if isinstance(error, InputError) else status.FAILED)
