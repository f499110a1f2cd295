"""Warnings that come of the problem and the hull, whatever the run-up turns out to be."""

from collections.abc import Iterator, Sequence

import numpy as np

from tertiary.arrays import Booleans, Floats
from tertiary.description.notices import shallow_water
from tertiary.errors import Notice
from tertiary.hull.surface_rows import tall_row_notices
from tertiary.solver import domain
from tertiary.solver.motions import undamped_roll
from tertiary.solver.problem import Problem

_NARROWEST = 0.75  # room between hull and wall, in Fresnel widths
_COARSEST = 5  # points per wavelength
_RESONANT_WITHIN = 0.1
_FEW_WAVES, _SHORT_TRAIN = 30, 8


def known_beforehand(problem: Problem) -> Iterator[Notice]:
    """What needs no solve."""
    sea, settings, hull = problem.sea, problem.settings, problem.vessel.hull
    yield from problem.vessel.notices
    yield from sea.notices
    if settings.upwave is None and settings.duration is None and not domain.upwave_settles(sea, settings):
        yield Notice(
            "default_upwave",
            f"`upwave` is not given, so it is {problem.upwave / problem.peak_wavelength:.0f} wavelengths, "
            f"{problem.upwave:.4g} m. {'' if sea.long_crested else 'This sea is nearly long-crested for the hull. '}"
            "Tertiary run-up keeps growing with this distance. Set it to the distance from the wavemaker, or give the "
            "`duration` of the wave train.",
        )
    yield from _short_durations(problem)
    wanted = problem.frame.half_extent[1] + _NARROWEST * domain.fresnel_width(sea, settings, hull)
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
    yield from shallow_water(sea.height, problem.peak_wavelength, settings.water_depth)
    yield from tall_row_notices(hull.panels, problem.peak_wavelength)
    yield from _misplaced_gauges(problem)
    yield from settings.criteria.deck_notices(problem.vessel.setup.stations.points)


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
        return ", ".join(names[:5]) + (f" and {len(names) - 5} more" if len(names) > 5 else "")

    if shown := listed(problem.lee):
        yield Notice(
            "lee_gauge",
            f"In waves towards {problem.sea.direction_deg:.4g}°, the hull shelters {shown}. The outgoing wave there is "
            "the shadow, not a second wave train, so the tertiary result means little. Use the linear one.",
        )
    if problem.vessel.moves and (shown := listed(~problem.vessel.on_hull)):
        yield Notice(
            "gauge_off_hull",
            f"There is no hull at {shown}, so there is no relative run-up, margin or design value there. The water's "
            "own elevation is given.",
        )


def roll_resonance(problem: Problem, natural: Floats | None) -> Iterator[Notice]:
    """`natural` is the undamped roll frequency (rad/s) that goes with each solved frequency's added inertia."""
    if natural is None:
        return
    detuning = problem.omegas / natural - 1
    nearest = np.abs(detuning).argmin()
    crossed = problem.sea.is_spectrum and detuning.min() < 0 < detuning.max()
    if crossed or abs(detuning[nearest]) < _RESONANT_WITHIN:
        yield Notice(
            "undamped_roll",
            f"Roll resonates near {2 * np.pi / natural[nearest]:.3g} s, among these waves, and has no damping but the "
            "waves it makes. Roll and run-up may be far out there. Give `roll_damping`, a fraction of critical such "
            "as 0.05.",
        )


def likely_roll_resonance(problem: Problem) -> Iterator[Notice]:
    """Before any solve, the added inertia is known only to be between nothing and about the hull's own."""
    dynamics = problem.vessel.dynamics
    if dynamics is None or (roll := undamped_roll(dynamics)) is None:
        return
    dry = np.sqrt(abs(dynamics.stiffness[roll, roll] / dynamics.inertia[roll, roll]))
    omega = problem.omegas
    if omega[0] < dry * (1 + _RESONANT_WITHIN) and omega[-1] > dry / np.sqrt(2):
        yield Notice(
            "undamped_roll",
            f"Roll has no damping but the waves it makes, and may resonate among these waves: its period is "
            f"{2 * np.pi / dry:.3g} s without added inertia. Give `roll_damping`, a fraction of critical such as 0.05.",
        )


def not_converged(problem: Problem, residuals: Sequence[float]) -> Notice:
    quarter = max(1, len(residuals) // 4)
    falling = len(residuals) < 20 or min(residuals[-quarter:]) < 0.5 * min(residuals[:-quarter])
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
