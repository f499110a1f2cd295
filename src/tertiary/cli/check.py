"""`tertiary check`."""

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from tertiary.cli.options import CaseFile
from tertiary.errors import Notice

if TYPE_CHECKING:
    from tertiary.cases.case import Case
    from tertiary.climate import SiteClimate
    from tertiary.hull import PlacedBody
    from tertiary.results.table import Column, ResultTable
    from tertiary.runs.plan import Plan
    from tertiary.solver.problem import Problem

_MOST_ROWS = 20
_MOST_POINTS = 6
_SYMMETRY = ("no symmetry", "one plane of symmetry", "two planes of symmetry")
_GIGABYTE = 1e9


def check(case: CaseFile) -> None:
    """Read and check a case without solving it: hull, loading, natural periods, waves, memory and warnings."""
    from tertiary.cli.terminal import say, show, show_warnings
    from tertiary.runs.solving import checked_plan
    from tertiary.solver import memory

    plan = checked_plan(case)
    say(plan.case.title or plan.case.name)
    _show_bodies(plan)
    for group, site in _sites(plan.case).items():
        say(f"\nSite {group!r}")
        _show_facts(site.facts)
    show(_wave_table(plan.problems))
    show(_direction_table(plan.problems, plan.case.heading_deg))
    frequencies = len({omega for problem in plan.problems for omega in problem.omegas})
    say(f"\nFrequencies to solve: {frequencies}.")
    needed, free = memory.estimate_bytes(plan.problems) / _GIGABYTE, memory.available_bytes() / _GIGABYTE
    say(f"Estimated memory: {needed:.2g} GB, of {free:.3g} GB free.")
    show_warnings(_warnings(plan), len(plan.problems), rest="the report of a run")
    say(f"The case is valid. Solve it with: tertiary run {case}")


def _show_facts(facts: Mapping[str, str]) -> None:
    from tertiary.cli.terminal import say

    width = max(map(len, facts), default=0)
    for label, text in facts.items():
        say(f"  {label:<{width}}  {text}")


def _show_bodies(plan: "Plan") -> None:
    from tertiary.cli.terminal import say
    from tertiary.solver.natural_periods import natural_periods

    periods = natural_periods(plan.vessel, plan.case.water.density)
    facts = [_body_facts(plan, index, periods) for index in range(len(plan.vessel.bodies))]
    if not plan.case.lists_bodies:
        _show_facts(facts[0] | _shared_facts(plan))
        return
    _show_facts(_shared_facts(plan))
    for body, own in zip(plan.vessel.bodies, facts, strict=True):
        say(f"\nBody {body.name!r}")
        _show_facts(own)


def _shared_facts(plan: "Plan") -> dict[str, str]:
    hull, water = plan.vessel.hull, plan.case.water
    depth = "deep" if math.isinf(water.depth) else f"{water.depth:g} m deep"
    return {
        "Water": f"{depth}, {water.density:g} kg/m³",
        "Panels": f"{len(hull.panels)} wetted and {len(hull.lid)} in the lid; {_SYMMETRY[len(hull.mirrors)]}",
    }


def _body_facts(plan: "Plan", index: int, periods: Mapping[str, float]) -> dict[str, str]:
    """`periods` are those of all the bodies' motions, by label."""
    body = plan.vessel.bodies[index]
    facts = dict(body.particulars)
    dofs = [dof for dof in plan.vessel.assembly.reported_dofs if dof.body == index and dof.label in periods]
    if dofs:
        facts["Natural periods"] = ", ".join(f"{dof.name.lower()} {periods[dof.label]:.3g} s" for dof in dofs)
    facts["Freeboard"] = _freeboard(body)
    if names := list(plan.case.bodies[index].points or ()):
        facts["Points"] = ", ".join(names[:_MOST_POINTS])
        if len(names) > _MOST_POINTS:
            facts["Points"] += f" and {len(names) - _MOST_POINTS} more"
    return facts


def _freeboard(body: "PlacedBody") -> str:
    from tertiary.hull.particulars import metres

    if body.freeboard is None:
        return "none is given, so its deck is not judged"
    heights = [height for _, height in body.freeboard] if isinstance(body.freeboard, tuple) else [body.freeboard]
    lowest, highest = metres(min(heights), body.hull), metres(max(heights), body.hull)
    words = lowest if lowest == highest else f"from {lowest} to {highest} along the hull"
    if heel_deg := round(math.degrees(body.heel), 2):
        words += f", less a heel of {abs(heel_deg):g}° to {'port' if heel_deg > 0 else 'starboard'}"
    return words


def _sites(case: "Case") -> dict[str, "SiteClimate"]:
    """By the name of their [[waves]] table."""
    return {wave.group: wave.site for wave in case.waves if wave.site is not None and wave.site.facts}


def _warnings(plan: "Plan") -> dict[Notice, list[str]]:
    """Each with the waves that it concerns."""
    from tertiary.solver import notices

    grouped: dict[Notice, list[str]] = {}
    for wave, problem in zip(plan.case.waves, plan.problems, strict=True):
        of_the_site = () if wave.site is None else wave.site.notices
        for notice in (*notices.known_beforehand(problem), *notices.likely_roll_resonance(problem), *of_the_site):
            grouped.setdefault(notice, []).append(problem.name)
    return grouped


def _table(title: str, columns: Sequence["Column"], rows: Sequence[Sequence[float | str]]) -> "ResultTable":
    """Of many rows, only the first and the last few."""
    from tertiary.results.table import Cell, ResultTable

    notes = []
    if len(rows) > _MOST_ROWS:
        half = _MOST_ROWS // 2
        notes.append(f"These are the first and the last {half} of {len(rows):,}.")
        rows = [*rows[:half], *rows[-half:]]
    return ResultTable(title.lower(), title, columns, [[Cell(value) for value in row] for row in rows], notes)


def _wave_table(problems: Sequence["Problem"]) -> "ResultTable":
    from tertiary.results.table import Column, Kind

    columns = [
        Column("wave", "wave"),
        Column("height", "H or Hs", Kind.NUMBER, "m"),
        Column("period", "T or Tp", Kind.NUMBER, "s"),
        Column("direction", "towards", Kind.GIVEN, "°"),
        Column("components", "frequencies", Kind.GIVEN),
        Column("left_out", "energy not in bins", Kind.SHARE),
        Column("upwave", "upwave", Kind.NUMBER, "m"),
        Column("half_width", "half-width", Kind.NUMBER, "m"),
        Column("grid", "grid", Kind.GIVEN),
    ]
    return _table("Waves", columns, [_wave_row(problem) for problem in problems])


def _wave_row(problem: "Problem") -> list[float | str]:
    sea, grid = problem.sea, problem.sectors[0].grid
    return [
        problem.name,
        sea.height,
        sea.peak_period,
        round(sea.direction_deg, 1),
        len(sea.omega),
        sea.energy_left_out,
        problem.upwave,
        problem.half_width,
        f"{grid.nx}x{grid.ny}",
    ]


def _direction_table(problems: Sequence["Problem"], heading_deg: float | None) -> "ResultTable":
    """Of the spread seas, and of all if the compass is known."""
    from tertiary.results.table import Column, Kind

    columns = [
        Column("wave", "wave"),
        Column("direction", "mean, in hull axes, towards", Kind.GIVEN),
        Column("compass", "mean, by compass, from", Kind.GIVEN),
        Column("spread", "circular spread", Kind.GIVEN),
        Column("directions", "directions by sector", Kind.GIVEN),
    ]
    shown = [problem for problem in problems if heading_deg is not None or not problem.sea.long_crested]
    return _table("Directions", columns, [_direction_row(problem, heading_deg) for problem in shown])


def _direction_row(problem: "Problem", heading_deg: float | None) -> list[float | str]:
    sea = problem.sea
    compass = "needs heading_deg" if heading_deg is None else _bearing(sea.compass_from_deg(heading_deg))
    counts = " + ".join(str(sector.angle.shape[1]) for sector in problem.sectors)
    return [problem.name, _bearing(sea.direction_deg), compass, f"{sea.spreading_deg:.1f}°", counts]


def _bearing(degrees: float) -> str:
    return f"{round(degrees, 1) % 360:g}°"
