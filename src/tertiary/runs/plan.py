"""A case turned into problems, with every check that needs no solve."""

from dataclasses import dataclass, replace

from tertiary.cases.assembly import assembly_of
from tertiary.cases.case import Case
from tertiary.errors import InputError, naming
from tertiary.results.time_series import sampling
from tertiary.runs.families import leaders
from tertiary.sea import discretize_together
from tertiary.solver.domain import shortest_wavelength
from tertiary.solver.problem import Problem
from tertiary.solver.settings import Settings
from tertiary.solver.vessel import Vessel

MAX_TIME_SERIES_ROWS = 20_000_000


@dataclass(frozen=True, eq=False)
class Plan:
    """One problem for each of the case's waves, in order. They share the vessel, meshed for the shortest wave."""

    case: Case
    vessel: Vessel
    problems: tuple[Problem, ...]


def settings_of(case: Case) -> Settings:
    return Settings(
        water_depth=case.water.depth,
        density=case.water.density,
        gravity=case.water.gravity,
        storm_duration=case.statistics.duration,
        fractile=case.statistics.fractile,
        asymmetry=case.statistics.asymmetry,
        crest=case.statistics.crest,
        gap_damping=case.water.gap_damping,
        fields=case.output.fields,
        **dict(case.domain),
        **dict(case.solver),
    )


def plan_case(case: Case, mesh_refinement: float = 1.0) -> Plan:
    """Build the hull and the grids. Memory is the one thing left to check, as it depends on who will solve."""
    with naming(case.path):
        settings = settings_of(case)
        seas = discretize_together([named.wave for named in case.waves], settings.water_depth, settings.gravity)
    wavelength = min(shortest_wavelength(sea, settings) for sea in seas)
    vessel = _vessel(case, settings, wavelength, mesh_refinement)
    problems = []
    for named, sea, family in zip(case.waves, seas, limiting_families(case), strict=True):
        if named.site is not None:
            sea = replace(sea, notices=(*sea.notices, *named.site.notices))
        with naming(f"{case.path}, wave {named.name!r}"):
            problem = Problem.pose(vessel, sea, settings, named.name, named.group)
        if family == named.name:
            problem = replace(problem, limit_of=named.wave)
        problems.append(problem)
    with naming(f"{case.path}, [output]"):
        _check_time_series(case, problems)
    return Plan(case, vessel, tuple(problems))


def limiting_families(case: Case) -> list[str]:
    """For each wave, the one whose search gives its limiting height; "" if it has none.

    The seas of a fitted tail have none: each has a period of its own, and would need a search of its own.
    """
    if not case.statistics.limiting_hs:
        return [""] * len(case.waves)
    given = replace(case, waves=tuple(named for named in case.waves if not named.added))
    leader_of = {named.name: leader for named, leader in zip(given.waves, leaders(given), strict=True)}
    return [leader_of.get(named.name, "") for named in case.waves]


def _vessel(case: Case, settings: Settings, wavelength: float, refinement: float) -> Vessel:
    assembly = assembly_of(case, wavelength, refinement)
    with naming(f"{case.path}, [gauges]"):
        return Vessel.build(assembly, case.gauges, settings)


def _check_time_series(case: Case, problems: list[Problem]) -> None:
    if (series := case.output.time_series) is None:
        return
    rows = 0
    for problem in problems:
        _, count = sampling(series.duration, series.time_step, problem.sea.frequency_hz, problem.sea.bin_width)
        rows += count * len(problem.gauges)
    if rows > MAX_TIME_SERIES_ROWS:
        raise InputError(
            f"the time series of all waves and gauges would have {rows:,} rows, and the limit is "
            f"{MAX_TIME_SERIES_ROWS:,}. Shorten its `duration`, or call `tertiary.time_series` for the ones you need."
        )
