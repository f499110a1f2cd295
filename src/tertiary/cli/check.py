"""`tertiary check`."""

from typing import TYPE_CHECKING

from tertiary.cli.options import CaseFile
from tertiary.errors import Notice

if TYPE_CHECKING:
    from tertiary.runs.plan import Plan
    from tertiary.solver.problem import Problem


def check(case: CaseFile) -> None:
    """Read and check a case without solving it: hull, waves, grid, memory and warnings."""
    from tertiary.cli.terminal import say, show_table, show_warnings
    from tertiary.runs.solving import checked_plan
    from tertiary.solver import memory, notices

    plan = checked_plan(case)
    say(plan.case.title or plan.case.name)
    for label, text in _hull_facts(plan).items():
        say(f"  {label:<13} {text}")
    header = ["wave", "H or\nHs, m", "T or\nTp, s", "towards", "compo-\nnents", "energy not\nin bins", "upwave,\nm"]
    show_table("Waves", [*header, "half-\nwidth, m", "grid"], map(_wave_row, plan.problems))
    heading = plan.case.hull.heading_deg
    if shown := [problem for problem in plan.problems if heading is not None or not problem.sea.long_crested]:
        header = [
            "wave",
            "mean, in hull\naxes, towards",
            "mean, by\ncompass, from",
            "circular\nspread",
            "directions\nby sector",
        ]
        show_table("Directions", header, (_direction_row(problem, heading) for problem in shown))
    frequencies = len({omega for problem in plan.problems for omega in problem.omegas})
    say(f"\nFrequencies to solve: {frequencies}.")
    needed, free = memory.estimate_bytes(plan.problems) / 1e9, memory.available_bytes() / 1e9
    say(f"Estimated memory: {needed:.2g} GB, of {free:.3g} GB free.")

    grouped: dict[Notice, list[str]] = {}
    for problem in plan.problems:
        for notice in (*notices.known_beforehand(problem), *notices.likely_roll_resonance(problem)):
            grouped.setdefault(notice, []).append(problem.name)
    show_warnings(grouped, len(plan.problems))
    say(f"The case is valid. Solve it with: tertiary run {case}")


def _hull_facts(plan: "Plan") -> dict[str, str]:
    hull, dynamics, water = plan.vessel.hull, plan.vessel.dynamics, plan.case.water
    symmetry = ("no symmetry", "one plane of symmetry", "two planes of symmetry")[len(hull.mirrors)]
    facts = {
        "Hull": hull.name,
        "Panels": f"{len(hull.panels)} wetted and {len(hull.lid)} in the lid; {symmetry}",
        "Dimensions": f"{hull.length:.4g} m along x, {hull.beam:.4g} m along y, draught {hull.draught:.4g} m",
        "Displacement": f"{hull.volume:.6g} m³, {hull.volume * water.density / 1000:.6g} t",
        "Water": "deep" if water.depth == float("inf") else f"{water.depth:g} m deep",
        "Motions": ", ".join(dynamics.dofs) if dynamics and dynamics.dofs else "none: the hull is fixed",
    }
    transverse, longitudinal = dynamics.metacentric_heights if dynamics else (None, None)
    facts["GM"] = (
        "needs a centre of mass, under [motion]"
        if transverse is None or longitudinal is None
        else f"{transverse:.4g} m transverse, {longitudinal:.4g} m longitudinal"
    )
    return facts


def _direction_row(problem: "Problem", heading_deg: float | None) -> list[str]:
    sea = problem.sea
    compass = "needs heading_deg" if heading_deg is None else f"{round(sea.compass_from_deg(heading_deg), 1) % 360:g}°"
    counts = " + ".join(str(sector.angle.shape[1]) for sector in problem.sectors)
    return [problem.name, f"{round(sea.direction_deg, 1) % 360:g}°", compass, f"{sea.spreading_deg:.1f}°", counts]


def _wave_row(problem: "Problem") -> list[str]:
    sea, grid = problem.sea, problem.sectors[0].grid
    return [
        problem.name,
        f"{sea.height:.4g}",
        f"{sea.peak_period:.4g}",
        f"{sea.direction_deg:.4g}°",
        str(len(sea.omega)),
        f"{100 * sea.energy_left_out:.1f} %",
        f"{problem.upwave:.5g}",
        f"{problem.half_width:.4g}",
        f"{grid.nx}x{grid.ny}",
    ]
