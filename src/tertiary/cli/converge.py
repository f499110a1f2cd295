"""`tertiary converge`."""

from pathlib import Path
from typing import Annotated

import typer

from tertiary.cli import status
from tertiary.cli.options import CaseFile, NoCache
from tertiary.threads import keep_libraries_to_quota


def converge(
    case: CaseFile,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Where to write. By default, results/<case>.")] = None,
    tolerance: Annotated[
        float, typer.Option(metavar="FRACTION", help="The largest change of run-up that passes.")
    ] = 0.02,
    wave: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="A wave or a sweep to study; may be repeated. By default, a few hard ones."),
    ] = None,
    no_cache: NoCache = False,
) -> None:
    """Test whether a case's run-up holds when its settings are refined.

    Refines the mesh, the grid, the half-width and a spectrum's components, directions and band, and the second-order
    crest, one at a time. It judges the design run-up at the worst point, and the run-up at the gauges. The dependence
    on upwave is shown apart. Exit status: 0 on a pass, 3 on a fail.
    """
    keep_libraries_to_quota()
    from tertiary.bem.cache import ResponseCache
    from tertiary.cli.converge_tables import StudyProgress, show_plan, show_study
    from tertiary.cli.terminal import say
    from tertiary.convergence.solving import plan_study, solve_study
    from tertiary.convergence.study_files import PICTURE_FILE, STUDY_FILES, TABLE_FILE, write_study
    from tertiary.runs.folder import claimed, refuse_to_overwrite_input

    plan = plan_study(case, tolerance, wave or ())
    cache = None if no_cache else ResponseCache.from_environment()
    folder = out or Path("results") / plan.case.name
    refuse_to_overwrite_input(plan.case, folder, STUDY_FILES)
    with claimed(folder):
        show_plan(plan)
        with StudyProgress() as progress:
            study = solve_study(plan, cache, progress)
        show_study(study)
        write_study(study, folder, plan.case)
    say(f"See {folder / TABLE_FILE} and {folder / PICTURE_FILE}.")
    if not study.passed:
        raise typer.Exit(status.NOT_CONVERGED)
