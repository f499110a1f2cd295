"""A wave's problem with one thing changed, and all else as it was."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from tertiary.cases.case import Case
from tertiary.errors import InputError
from tertiary.hull import Hull
from tertiary.runs.plan import Plan, plan_case
from tertiary.sea.binning import Spectrum, in_bins
from tertiary.sea.parameters import MAX_COMPONENTS
from tertiary.solver import frequencies
from tertiary.solver.memory import require_memory
from tertiary.solver.problem import Problem
from tertiary.solver.settings import MAX_DIRECTIONS
from tertiary.solver.vessel import Vessel

MESH, GRID, HALF_WIDTH, COMPONENTS, UPWAVE = "mesh", "grid", "half_width", "components", "upwave"
DIRECTIONS, BAND, CREST = "directions", "band", "crest"
REFINEMENTS = (MESH, GRID, HALF_WIDTH, COMPONENTS, DIRECTIONS, BAND, CREST)
UNITS = {
    MESH: "panels",
    GRID: "points per wavelength",
    HALF_WIDTH: "m",
    COMPONENTS: "components",
    DIRECTIONS: "directions",
    BAND: "Hz",
    CREST: "times as fine",
    UPWAVE: "m",
}

# Panel counts are whole numbers, so on a very coarse mesh the first factor may add too few.
_MESH_FACTORS, _LEAST_PANEL_GAIN = (1.4, 2.0, 3.0), 1.5
_GRID_FACTOR = 1.5
_BAND_FACTOR = 1.15
_CREST_FACTOR = 1.4
_UPWAVE_FACTORS = (0.5, 2.0)

_SETTINGS: dict[str, Callable[[Problem], float]] = {
    MESH: lambda problem: len(problem.vessel.hull.panels),
    GRID: lambda problem: problem.points_per_wavelength,
    HALF_WIDTH: lambda problem: problem.half_width,
    COMPONENTS: lambda problem: len(problem.sea.omega),
    DIRECTIONS: lambda problem: problem.sectors[0].angle.shape[1],
    BAND: lambda problem: max(problem.omegas[-1] / (2 * np.pi), np.asarray(problem.sea.bin_edges_hz)[-1]),
    CREST: lambda problem: problem.settings.crest_refinement,
    UPWAVE: lambda problem: problem.upwave,
}


def shown(setting: float) -> str:
    return f"{setting:.0f}" if setting >= 100 else f"{setting:.3g}"


@dataclass(frozen=True, eq=False)
class Variant:
    """`problem` is `base` with one setting `varied`; or None, and `obstacle` says why it cannot be solved."""

    varied: str
    base: Problem
    problem: Problem | None
    obstacle: str = ""

    @property
    def settings(self) -> tuple[float, float]:
        """Before and after, in `UNITS`."""
        setting = _SETTINGS[self.varied]
        return setting(self.base), setting(self.problem) if self.problem else np.nan


def variants_of(plan: Plan, bases: Sequence[Problem]) -> Iterator[Variant]:
    """Every variant of these waves of the plan, checked against the limits and the memory."""
    waves = {named.name: named.wave for named in plan.case.waves}
    finer_mesh = _FinerMesh(plan, bases)
    for base in bases:
        changes: list[tuple[str, Callable[[Problem], Problem]]] = [
            (MESH, finer_mesh),
            (GRID, _finer_grid),
            (HALF_WIDTH, _wider),
        ]
        if isinstance(wave := waves[base.name], Spectrum):
            changes += [(COMPONENTS, partial(_more_components, wave)), (BAND, _wider_band)]
        if not base.sea.long_crested:
            changes.append((DIRECTIONS, _more_directions))
        if base.settings.crest == "diffraction" and base.settings.asymmetry is None:
            changes.append((CREST, _finer_crest))
        changes += [(UPWAVE, partial(_other_upwave, factor)) for factor in _UPWAVE_FACTORS]
        for varied, change in changes:
            try:
                problem = change(base)
                require_memory([problem])
            except InputError as error:
                yield Variant(varied, base, None, str(error).removeprefix(f"{plan.case.path}, [hull]: "))
            else:
                yield Variant(varied, base, problem)


class _FinerMesh:
    """Puts the waves on one finer hull. Default gauges stay where the case's own mesh has them."""

    def __init__(self, plan: Plan, bases: Sequence[Problem]) -> None:
        points = plan.vessel.setup.points
        pinned = {str(row): (points[row, 0], points[row, 1]) for base in bases for row in base.gauges.values()}
        self._vessel: Vessel | InputError
        try:
            self._vessel = _finer_vessel(replace(plan.case, gauges=plan.case.gauges or pinned), plan.vessel.hull)
        except InputError as error:
            self._vessel = error

    def __call__(self, base: Problem) -> Problem:
        if isinstance(self._vessel, InputError):
            raise self._vessel
        rows = self._vessel.gauges or {}
        gauges = rows if base.vessel.gauges else {name: rows[str(row)] for name, row in base.gauges.items()}
        omegas = frequencies.needed(base.sea, self._vessel, gap_damping=base.settings.gap_damping)
        return replace(base, vessel=self._vessel, gauges=gauges, omegas=omegas)


def _finer_vessel(case: Case, hull: Hull) -> Vessel:
    for factor in _MESH_FACTORS:
        vessel = plan_case(case, factor).vessel
        if len(vessel.hull.panels) >= _LEAST_PANEL_GAIN * len(hull.panels):
            return vessel
    raise InputError("refining adds too few panels to tell anything. Set a smaller `panel_size`.")


def _posed(base: Problem, **changes: float | None) -> Problem:
    settings = replace(base.settings, **changes)  # type: ignore[arg-type]
    return Problem.pose(base.vessel, base.sea, settings, base.name, base.group)


def _finer_grid(base: Problem) -> Problem:
    return _posed(base, points_per_wavelength=_GRID_FACTOR * base.points_per_wavelength)


def _wider(base: Problem) -> Problem:
    """Twice the width in twice the cells, so that the old nodes stay where they are."""
    grids = (replace(each.grid, half_width=2 * each.grid.half_width, ny=2 * each.grid.ny) for each in base.sectors)
    sectors = tuple(replace(sector, grid=grid) for sector, grid in zip(base.sectors, grids, strict=True))
    posed = _posed(base, half_width=sectors[0].grid.half_width)  # for its checks of size
    return replace(posed, grid=sectors[0].grid if base.sea.long_crested else base.grid, sectors=sectors)


def _more_directions(base: Problem) -> Problem:
    return _posed(base, directions=min(max(2 * base.sectors[0].angle.shape[1] - 1, 3), MAX_DIRECTIONS))


def _wider_band(base: Problem) -> Problem:
    """The hull solved for shorter waves, and the statistics freed from any `band_hz`. The lens keeps its bins."""
    sea = replace(base.sea, band_hz=None)
    return replace(base, sea=sea, omegas=frequencies.needed(sea, base.vessel, _BAND_FACTOR, base.settings.gap_damping))


def _finer_crest(base: Problem) -> Problem:
    """The second-order solve's own mesh, its quadrature of the free surface and its step in frequency, together."""
    return replace(
        base, settings=replace(base.settings, crest_refinement=_CREST_FACTOR * base.settings.crest_refinement)
    )


def _more_components(spectrum: Spectrum, base: Problem) -> Problem:
    """Every bin halved, which keeps the band and its energy."""
    count = len(base.sea.omega)
    if 2 * count > MAX_COMPONENTS:
        raise InputError(f"twice {count} components is over the limit of {MAX_COMPONENTS}. Test with fewer.")
    edges = np.interp(np.arange(2 * count + 1) / 2, np.arange(count + 1), np.asarray(base.sea.bin_edges_hz))
    posed = _posed(replace(base, sea=in_bins(spectrum, edges)), directions=base.sectors[0].angle.shape[1])
    if len(posed.sectors) != len(base.sectors):
        return posed
    sectors = tuple(replace(new, grid=old.grid) for new, old in zip(posed.sectors, base.sectors, strict=True))
    return replace(posed, grid=base.grid, sectors=sectors)


def _other_upwave(factor: float, base: Problem) -> Problem:
    """As the case would run with this `upwave`: an automatic half-width follows it."""
    return _posed(base, upwave=factor * base.upwave, duration=None)
