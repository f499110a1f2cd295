"""`tertiary run`."""

from pathlib import Path
from typing import Annotated

import typer

from tertiary.cli import status
from tertiary.cli.options import CaseFile, NoCache, NoReport
from tertiary.threads import keep_libraries_to_quota


def run(
    case: CaseFile,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Where to write. By default, results/<case>.")] = None,
    no_cache: NoCache = False,
    no_report: NoReport = False,
) -> None:
    """Solve a case, and write its tables, summary, dataset and report."""
    keep_libraries_to_quota()
    from tertiary.bem.cache import ResponseCache
    from tertiary.cli.progress import TerminalProgress
    from tertiary.cli.run_summary import show_answer
    from tertiary.cli.terminal import say
    from tertiary.runs.folder import claimed, refuse_to_overwrite_input, write_outputs
    from tertiary.runs.solving import checked_plan, solve_plan

    plan = checked_plan(case)
    cache = None if no_cache else ResponseCache.from_environment()
    folder = out or Path("results") / plan.case.name
    refuse_to_overwrite_input(plan.case, folder)
    with claimed(folder), TerminalProgress() as progress:
        result = solve_plan(plan, cache, progress)
        progress.show("Writing the results")
        answer = write_outputs(plan.case, result, folder, report=not no_report)
    show_answer(answer)
    say(f"\nResults are in {folder}." + ("" if no_report else f" Open {folder / 'report.html'}."))
    if failed := int((~result["converged"]).sum()):
        say(f"{failed} of {len(plan.problems)} waves did not converge, and have no tertiary result.", stderr=True)
        raise typer.Exit(status.NOT_CONVERGED)
