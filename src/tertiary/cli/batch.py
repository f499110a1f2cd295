"""`tertiary batch`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tertiary.cli import status
from tertiary.cli.options import NoCache, NoReport

if TYPE_CHECKING:
    from tertiary.batch.driver import Batch

_DEFAULT_FOLDER = Path("results")
_MOST_ERRORS = 10
_INTERRUPTED = 130
_EXIT_STATUS = {"bad_input": status.BAD_INPUT, "failed": status.FAILED, "not_converged": status.NOT_CONVERGED}


def batch(
    cases: Annotated[list[Path], typer.Argument(metavar="CASE...", help="Case files, and folders of them.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where to write. A case gets DIR/<case>.")] = _DEFAULT_FOLDER,
    jobs: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, help="The most tasks at a time. By default, what cores and memory allow."),
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Solve on the workers of this Dask scheduler.")
    ] = None,
    no_cache: NoCache = False,
    no_report: NoReport = False,
) -> None:
    """Solve many cases and waves in parallel, and tabulate them in batch.csv.

    Finished waves are kept however it stops. Run it again to do only what is missing or has changed.
    """
    from tertiary.batch.driver import run_batch
    from tertiary.bem.cache import ResponseCache
    from tertiary.cli.progress import TerminalProgress
    from tertiary.cli.terminal import say

    cache = None if no_cache else ResponseCache.from_environment()
    try:
        with TerminalProgress() as progress:
            done = run_batch(cases, out, progress, jobs=jobs, scheduler=scheduler, cache=cache, report=not no_report)
    except KeyboardInterrupt:
        say("Interrupted. Finished waves are kept: run the same command to go on.", stderr=True)
        raise typer.Exit(_INTERRUPTED) from None
    _show_results(done)
    _show_outcome(done, report=not no_report)
    for name, code in _EXIT_STATUS.items():
        if name in done.statuses:
            raise typer.Exit(code)


def _show_results(done: "Batch") -> None:
    from tertiary.batch.overview import standing
    from tertiary.cli.run_summary import show_batch

    show_batch(done.answer, [(standing(case), case.outcomes) for case in done.cases])


def _show_outcome(done: "Batch", report: bool) -> None:
    from tertiary.batch import overview
    from tertiary.batch.find import REPORT_FILE, TABLE_FILE
    from tertiary.cli.terminal import say

    waves, tally = [wave for case in done.cases for wave in case.waves], done.tally
    earlier = len(waves) - tally.waves_to_solve
    say(
        f"\nWaves: {sum(wave.solved for wave in waves) - earlier} solved, {earlier} kept from earlier runs. "
        f"Frequencies: {tally.responses_computed} solved, {tally.responses_cached} from the cache."
    )
    invitation = f" Open {done.out / REPORT_FILE}." if report else ""
    say(f"The table is {done.out / TABLE_FILE}.{invitation}")
    errors = list(overview.errors(done.cases))
    for text in errors[:_MOST_ERRORS]:
        say(f"Error: {text}", stderr=True)
    if len(errors) > _MOST_ERRORS:
        say(f"Error: {len(errors) - _MOST_ERRORS} more cases have errors; see {TABLE_FILE}.", stderr=True)
    if count := sum(wave.outcome.status == "not_converged" for wave in waves):
        say(f"{count} of {len(waves)} waves did not converge, and have no tertiary result.", stderr=True)
