"""`tertiary simulate`."""

from pathlib import Path
from typing import Annotated

import typer

from tertiary.cli import status
from tertiary.cli.options import CaseFile, NoCache, NoReport
from tertiary.threads import keep_libraries_to_quota


def simulate(
    case: CaseFile,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Where to write. By default, results/<case>.")] = None,
    wave: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="A wave or a sweep; may be repeated. By default, all.")
    ] = None,
    seed: Annotated[int, typer.Option(help="Chooses a sea's random phases.")] = 0,
    periods: Annotated[
        int | None, typer.Option(help="Of a regular wave after it arrives, or of a sea's analysed record (500).")
    ] = None,
    refinement: Annotated[float, typer.Option(help="Divides the cells' size and the time step.")] = 1.0,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Say how long it would take, and stop.")] = False,
    no_cache: NoCache = False,
    no_report: NoReport = False,
) -> None:
    """Check the model against a nonlinear wave tank, on a fixed box of any draught.

    Exit status: 3 if the tank blew up or the model did not converge for some wave.
    """
    keep_libraries_to_quota()
    from tertiary.bem.cache import ResponseCache
    from tertiary.cli.simulate_tables import TerminalTankProgress, show_plan, show_simulation
    from tertiary.cli.terminal import say
    from tertiary.runs.folder import claimed
    from tertiary.tank.files import PAGE_FILE, TABLE_FILE
    from tertiary.tank.outcome import OK
    from tertiary.tank.planning import plan_tank
    from tertiary.tank.simulation import simulate_plan

    plan = plan_tank(case, wave or (), seed, periods, refinement)
    if dry_run:
        show_plan(plan)
        return
    cache = None if no_cache else ResponseCache.from_environment()
    folder = out or Path("results") / plan.model.case.name
    with claimed(folder):
        seconds = show_plan(plan)
        with TerminalTankProgress(plan, seconds) as progress:
            simulation, result = simulate_plan(plan, cache, progress, folder, not no_report)
    show_simulation(simulation, result)
    say(f"\nThe values are in {folder / TABLE_FILE}." + ("" if no_report else f" Open {folder / PAGE_FILE}."))
    if not ((simulation["status"] == OK) & simulation["model_converged"]).all():
        raise typer.Exit(status.NOT_CONVERGED)
