"""Run the tank, with the nonlinear terms and without them, and keep the gauges' records."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from time import perf_counter

import numpy as np

from tertiary.arrays import Booleans, Floats
from tertiary.errors import TertiaryError
from tertiary.tank.cells import Field, Probes
from tertiary.tank.incident import Components, IncidentWaves, draw_components
from tertiary.tank.laplacian import largest_eigenvalue
from tertiary.tank.layout import Basin
from tertiary.tank.surface import Surface
from tertiary.threads import one_blas_thread

_LINEAR_COST = 0.33  # of a linear step, over a nonlinear one
_TIMED_STEPS = 8
_BREAKING_DIFFUSION = 0.02  # in wavelengths² a period


class BlowUpError(TertiaryError):
    def __init__(self, time: float) -> None:
        super().__init__(f"The tank's surface grew without bound after {time:.4g} s.")
        self.time = time


@dataclass(frozen=True, eq=False)
class Run:
    """Elevations in m after each step: at the gauges (steps, G), and there and at the origin with no block."""

    time: Floats
    gauges: Floats
    undisturbed: Floats
    """NaN in a spread sea."""
    incident: Floats
    breaking: Booleans
    """Whether a wave was breaking anywhere."""
    deviation: Floats
    """The standard deviation of the elevation in each cell, over the analysed record."""


class _Tank:
    """A surface whose edges are drawn towards given waves."""

    def __init__(self, layout: Basin, nonlinear: bool, with_block: bool) -> None:
        cells = layout.cells if with_block else layout.cells.without_block()
        x, y = cells.along.centres[None], cells.across.centres[:, None] if with_block else None
        mu = layout.nonlinearity(x, y) if nonlinear else None
        self.surface = Surface(cells, layout.block.depth, layout.block.gravity, mu, layout.block.draught)
        self.state = np.zeros((2, *cells.shape), dtype=np.float32)
        self._step = layout.time_step
        to_end = np.minimum(x - cells.along.start, cells.along.end - x)
        self._ends = self._pull(layout, to_end)
        self._sides = None if y is None else self._pull(layout, cells.across.end - np.abs(y))
        # The far end of a long-crested tank is drawn to calm water. A spread sea may come in there too.
        self._makes_waves = (x < 0) | (not layout.is_half)
        self._diffusion = _BREAKING_DIFFUSION * layout.wavelength**2 / layout.steps_per_period
        self._filtered = largest_eigenvalue(layout.cells)

    def _pull(self, layout: Basin, to_edge: Floats) -> Field:
        return (-np.expm1(-self._step * layout.relaxation(to_edge))).astype(np.float32)

    def advance(self, waves: Field, beside: Field | None = None) -> bool:
        """Take a step with `waves` at the ends and `beside` at the sides, and say whether a wave broke."""
        state = self.surface.advanced(self.state, self._step)
        state += self._ends * (waves * self._makes_waves - state)
        state *= self.surface.wet
        self.surface.smooth(state, self._filtered)
        if self._sides is not None and beside is not None:
            state += self._sides * (beside - state)
        self.state = state
        return self.surface.break_waves(state, self._diffusion)


def run_both(
    layout: Basin, gauges: Floats, seed: int = 0, advanced: Callable[[float], None] = lambda share: None
) -> tuple[Run, Run]:
    """The nonlinear and the linear run of the same waves. `advanced` is told the share of the work that is done."""
    components, work = draw_components(layout, seed), work_of(layout)
    if not layout.sea.is_spectrum:
        components = _calibrated(layout, components)
    nonlinear = run_tank(layout, components, gauges, True, lambda step: advanced(step / work))
    linear = run_tank(
        layout.linear, components, gauges, False, lambda step: advanced((layout.steps + _LINEAR_COST * step) / work)
    )
    return nonlinear, linear


def work_of(layout: Basin) -> float:
    """Of both runs, in nonlinear steps."""
    return layout.steps + _LINEAR_COST * layout.linear.steps


def seconds_per_step(layout: Basin) -> float:
    """Of the nonlinear run, timed now on this machine."""
    trial = replace(layout, settling_periods=0, analysed_periods=1, steps_per_period=_TIMED_STEPS)
    clock: list[float] = []
    calm = replace(components := draw_components(layout, 0), amplitude=0 * components.amplitude)
    run_tank(trial, calm, np.array([[-layout.block.length / 2, 0]]), True, lambda step: clock.append(perf_counter()))
    return float(np.mean(np.diff(clock)))


def run_tank(
    layout: Basin,
    components: Components,
    gauges: Floats,
    nonlinear: bool,
    stepped: Callable[[int], None] = lambda step: None,
) -> Run:
    """Long-crested waves have a twin, one row of the same tank with no block, which is what the edges relax to."""
    points = np.column_stack([gauges[:, 0], np.abs(gauges[:, 1])]) if layout.is_half else gauges
    with one_blas_thread(), np.errstate(all="ignore"):  # the products are too small to share among threads
        tank, probes = _Tank(layout, nonlinear, True), Probes(layout.cells, points)
        twin = _Tank(layout, nonlinear, False) if layout.is_half else None
        twin_probes = Probes(layout.cells.without_block(), np.vstack([points, [0, 0]]))
        waves = IncidentWaves(layout, (twin or tank).surface.cells, components)
        time = layout.time_step * np.arange(1, layout.steps + 1)
        records, undisturbed = np.empty((len(time), len(points))), np.full((len(time), len(points) + 1), np.nan)
        breaking, moments = np.zeros(len(time), dtype=bool), np.zeros((2, *layout.cells.shape))
        for step, instant in enumerate(time.tolist()):
            target = waves(instant)
            if twin:
                twin.advance(target)
                undisturbed[step] = twin_probes(twin.state[0])
            breaking[step] = tank.advance(target, twin.state if twin else target)
            elevation = tank.state[0]
            if not np.abs(elevation).max() < min(layout.wavelength / 2, 2 * layout.block.depth):
                raise BlowUpError(instant)
            records[step] = probes(elevation)
            if step >= layout.steps - layout.analysed_steps:
                moments[0] += elevation
                moments[1] += elevation**2
            stepped(step + 1)
    mean, square = moments / layout.analysed_steps
    deviation = np.where(layout.cells.wet, np.sqrt(np.maximum(square - mean**2, 0)), np.nan)
    incident = undisturbed[:, -1] if twin else components.at_origin(time)
    return Run(time, records, undisturbed[:, :-1], incident, breaking, deviation)


def _calibrated(layout: Basin, components: Components) -> Components:
    """As in a basin, run the empty tank first, and correct the maker to give the first harmonic that is asked for."""
    short = layout.linear
    cells = layout.cells.without_block()
    twin, waves = _Tank(short, True, False), IncidentWaves(short, cells, components)
    probe = Probes(cells, np.array([[-layout.block.length / 2, 0]]))
    time, record = short.time_step * np.arange(1, short.steps + 1), []
    with np.errstate(all="ignore"):
        for instant in time.tolist():
            twin.advance(waves(instant))
            record.append(probe(twin.state[0])[0])
            if not abs(record[-1]) < layout.wavelength / 2:
                raise BlowUpError(instant)
    last = slice(-short.analysed_steps, None)
    made = 2 * abs(np.mean(np.array(record[last]) * np.exp(1j * components.omega[0] * time[last])))
    # A wave that breaks on its way cannot be made higher by asking for more.
    return replace(components, amplitude=components.amplitude * min(abs(components.amplitude[0]) / made, 1.1))
