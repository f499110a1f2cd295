"""Warnings that come of the problem and the hull, whatever the run-up turns out to be."""

from collections.abc import Iterator, Sequence

import numpy as np

from tertiary.arrays import Booleans, Floats
from tertiary.design.notices import shallow_water
from tertiary.errors import Notice
from tertiary.hull import Roll
from tertiary.hull.gaps import in_gaps
from tertiary.hull.surface_rows import tall_row_notices
from tertiary.solver.problem import Problem
from tertiary.solver.second_order import crest_notices
from tertiary.solver.still_wall import short_wave_notices
from tertiary.solver.vessel import Vessel

_NARROWEST = 0.75  # room between hull and wall, in Fresnel widths
_COARSEST = 5  # points per wavelength
_RESONANT_WITHIN = 0.1
_FEW_WAVES, _SHORT_TRAIN = 30, 8
_MOST_NAMES = 5
_PASSES_TO_JUDGE_BY = 20
_GIVE_DAMPING = (
    'Give `roll_damping = "estimate"` for a ship or a barge, or `roll_damping_quadratic` from a model test. Too much '
    "damping is the unsafe side."
)


def known_beforehand(problem: Problem) -> Iterator[Notice]:
    """What needs no solve."""
    sea, settings, hull = problem.sea, problem.settings, problem.vessel.hull
    yield from problem.vessel.notices
    yield from sea.notices
    if settings.upwave is None and settings.duration is None and not problem.domain.upwave_settles:
        yield Notice(
            "default_upwave",
            f"`upwave` is not given, so it is {problem.upwave / problem.peak_wavelength:.0f} wavelengths, "
            f"{problem.upwave:.4g} m. {problem.domain.unsettled_because}"
            "Tertiary run-up keeps growing with this distance. Set it to the distance from the wavemaker, or give the "
            "`duration` of the wave train.",
        )
    yield from _short_durations(problem)
    yield from crest_notices(problem)
    wanted = problem.frame.half_extent[1] + _NARROWEST * problem.domain.fresnel_width
    if settings.half_width is not None and settings.half_width < wanted:
        yield Notice(
            "narrow_domain",
            f"`half_width` is {settings.half_width:g} m, so the sides act on the envelope, while the hull is solved "
            f"in open water: this is neither open sea nor a channel. Use {wanted:.3g} m or more, or leave it out.",
        )
    if problem.points_per_wavelength < _COARSEST * (1 - 1e-6):
        yield Notice(
            "coarse_grid",
            f"The grid has {problem.points_per_wavelength:.2g} points in the shortest wavelength. "
            f"Set `points_per_wavelength` to {_COARSEST} or more, or leave it out.",
        )
    if settings.gap_damping > 0 and not problem.vessel.gaps:
        yield Notice(
            "no_gap",
            f"`gap_damping` is {settings.gap_damping:g}, but there is no gap for it to damp. A gap is water between "
            "facing sides, at least twice as long as it is wide, and no wider than the broader hull.",
        )
    yield from shallow_water(sea.height, problem.peak_wavelength, settings.water_depth)
    yield from tall_row_notices(hull.panels, max(problem.peak_wavelength, hull.shortest_panelled))
    yield from short_wave_notices(problem.vessel.setup, sea)
    yield from _misplaced_gauges(problem)
    yield from _deck_notices(problem.vessel)


def _deck_notices(vessel: Vessel) -> Iterator[Notice]:
    for body in vessel.bodies:
        yield from body.deck_notices(vessel.setup.points[vessel.stations_of(body)])


def _short_durations(problem: Problem) -> Iterator[Notice]:
    sea, settings = problem.sea, problem.settings
    if sea.is_spectrum and (waves := settings.storm_duration / sea.peak_period) < _FEW_WAVES:
        yield Notice(
            "short_duration",
            f"The storm's duration of {settings.storm_duration:g} s holds only {waves:.0f} waves, so its maximum is "
            "low. `duration` under [statistics] is in seconds: for three hours write 10800.",
        )
    if settings.duration is not None and (waves := settings.duration / sea.peak_period) < _SHORT_TRAIN:
        yield Notice(
            "short_duration",
            f"The wave train's `duration` of {settings.duration:g} s holds only {waves:.2g} waves, so `upwave` is "
            f"{problem.upwave:.3g} m and there is hardly any tertiary effect. `duration` under [domain] is in seconds.",
        )


def _misplaced_gauges(problem: Problem) -> Iterator[Notice]:
    def listed(where: Booleans) -> str:
        names = [repr(name) for name, row in problem.gauges.items() if where[row]]
        shown, more = ", ".join(names[:_MOST_NAMES]), len(names) - _MOST_NAMES
        return f"{shown} and {more} more" if more > 0 else shown

    vessel = problem.vessel
    if shown := listed(problem.lee & ~in_gaps(vessel.gaps, vessel.setup.points)):
        yield Notice(
            "lee_gauge",
            f"In waves towards {problem.sea.direction_deg:.4g}°, the hull shelters {shown}. The outgoing wave there is "
            "the shadow, not a second wave train, so the tertiary result means little. Use the linear one.",
        )
    near_moving_body = np.array([body.moves for body in vessel.bodies])[vessel.body]
    if shown := listed(near_moving_body & ~vessel.on_hull):
        yield Notice(
            "gauge_off_hull",
            f"There is no hull at {shown}, so there is no relative run-up, margin or design value there. The water's "
            "own elevation is given.",
        )


def _undamped_rolls(vessel: Vessel) -> Iterator[tuple[Roll, str]]:
    """Each with its name, to begin a sentence."""
    for roll in vessel.equation.rolls:
        if roll.undamped:
            yield roll, "Roll" if len(vessel.bodies) == 1 else f"The roll of {vessel.bodies[roll.body].name}"


def roll_resonance(problem: Problem, natural_periods: Floats) -> Iterator[Notice]:
    """For each body whose roll has no added damping, and resonates among the waves or near one of them."""
    for roll, name in _undamped_rolls(problem.vessel):
        period = natural_periods[roll.index]
        detuning = problem.omegas * period / (2 * np.pi) - 1
        among = problem.sea.is_spectrum and detuning.min() < 0 < detuning.max()
        if among or np.abs(detuning).min() < _RESONANT_WITHIN:
            yield Notice(
                "undamped_roll",
                f"{name} resonates near {period:.3g} s, among these waves, and has no damping but the waves it makes. "
                f"Roll and run-up may be far out there. {_GIVE_DAMPING}",
            )


def likely_roll_resonance(problem: Problem) -> Iterator[Notice]:
    """Before any solve, the added inertia is known only to be between nothing and about the hull's own."""
    dynamics, omega = problem.vessel.dynamics, problem.omegas
    for roll, name in _undamped_rolls(problem.vessel):
        assert dynamics is not None
        dry = np.sqrt(abs(dynamics.stiffness[roll.index, roll.index] / dynamics.inertia[roll.index, roll.index]))
        if omega[0] < dry * (1 + _RESONANT_WITHIN) and omega[-1] > dry / np.sqrt(2):
            yield Notice(
                "undamped_roll",
                f"{name} has no damping but the waves it makes, and may resonate among these waves: its period is "
                f"{2 * np.pi / dry:.3g} s without added inertia. {_GIVE_DAMPING}",
            )


def not_converged(problem: Problem, residuals: Sequence[float]) -> Notice:
    quarter = max(1, len(residuals) // 4)
    falling = len(residuals) < _PASSES_TO_JUDGE_BY or min(residuals[-quarter:]) < 0.5 * min(residuals[:-quarter])
    advice = (
        "Raise `max_iterations`."
        if falling
        else "It has stopped falling: waves this steep may have no steady state over an `upwave` of "
        f"{problem.upwave:.4g} m. Shorten `upwave` (or `duration`) to what is physical, or lower the wave height."
    )
    return Notice(
        "not_converged",
        f"The iteration did not converge, so there is no tertiary result: after {len(residuals)} passes the envelope "
        f"still changes by {residuals[-1]:.2g}, against a tolerance of {problem.settings.tolerance:g}. {advice}",
    )
