"""The waves that a study solves."""

import difflib
from collections.abc import Sequence

from tertiary.errors import InputError
from tertiary.solver.problem import Problem

MOST_WAVES = 6


def named_waves(problems: Sequence[Problem], names: Sequence[str]) -> list[Problem]:
    """The waves with these names. The name of a sweep stands for all its waves."""
    known = list(dict.fromkeys(name for problem in problems for name in (problem.name, problem.group)))
    for name in names:
        if name not in known:
            nearest = difflib.get_close_matches(name, known, n=1, cutoff=0)[0]
            raise InputError(
                f"there is no wave named {name!r}. The nearest is {nearest!r}; `tertiary check` lists all."
            )
    return [problem for problem in problems if problem.name in names or problem.group in names]


def telling_waves(problems: Sequence[Problem]) -> tuple[list[Problem], str]:
    """All of a few waves, or the hardest of many; and those last in words."""
    if len(problems) <= MOST_WAVES:
        return list(problems), ""
    groups: dict[str, list[Problem]] = {}
    for problem in problems:
        groups.setdefault(problem.group, []).append(problem)
    chosen, scope = {problem for group in groups.values() for problem in _hardest(group)}, "each [[waves]] table"
    if len(chosen) > 2 * MOST_WAVES:
        chosen, scope = _hardest(problems), "the case"
    return [problem for problem in problems if problem in chosen], f"the steepest, shortest and highest of {scope}"


def _hardest(problems: Sequence[Problem]) -> set[Problem]:
    """The steepest strains the grid, the shortest strains the mesh, and the highest decides the freeboard.

    Among equals, the direction that meets the widest side reflects most.
    """

    def steepness(problem: Problem) -> float:
        return round(problem.sea.hs / problem.peak_wavelength, 9)

    def shortness(problem: Problem) -> tuple[float, float]:
        return problem.sea.frequency_hz[-1], -problem.sea.peak_period

    return {
        max(problems, key=lambda each: (steepness(each), shortness(each), each.frame.half_extent[1])),
        max(problems, key=lambda each: (shortness(each), steepness(each), each.frame.half_extent[1])),
        max(problems, key=lambda each: (each.sea.hs, each.sea.peak_period, each.frame.half_extent[1])),
    }
