"""From a coupled solve to its `Record`."""

from dataclasses import replace

import numpy as np

from tertiary.arrays import Floats
from tertiary.design.harmonics import TertiarySolution
from tertiary.design.record import HullShape, MotionStatistics, Numerics, Record, Water
from tertiary.results.theories import ByTheory
from tertiary.solver import notices
from tertiary.solver.coupled import Coupled
from tertiary.solver.fields import wave_fields
from tertiary.solver.hydrodynamics import Hydrodynamics
from tertiary.solver.interpolation import Lagrange
from tertiary.solver.motion_spectrum import Loads
from tertiary.solver.motions import EquationOfMotion
from tertiary.solver.natural_periods import periods_among
from tertiary.solver.problem import Problem
from tertiary.solver.second_order import second_order_of
from tertiary.solver.site_builder import dofs_of, force_dofs_of, site_of
from tertiary.threads import one_blas_thread

_SOME_GAP_DAMPING = 0.05  # enough to show whether a resonance is at work
_TELLING_RISE = 0.01  # of the sea's own root mean square: if half the damping moves no point by more, it is not solved


def whole_record(coupled: Coupled) -> Record:
    """With the fields, if they are wanted, and with the solves that tell how much the answer hangs on a damping."""
    record = record_of(coupled, with_fields=coupled.problem.settings.fields != "none")
    return replace(record, half_damping=_half_roll_damping(coupled), other_gap_damping=_other_gap_damping(coupled))


def _half_roll_damping(coupled: Coupled) -> Record | None:
    if not _roll_damping_matters(coupled):
        return None
    half = coupled.with_half_damping()
    if coupled.converged:
        half.iterate()
    return record_of(half)


def _other_gap_damping(coupled: Coupled) -> Record | None:
    """By linear theory: with half the damping that was given, or with some if there is none."""
    problem, settings = coupled.problem, coupled.problem.settings
    if not problem.vessel.gaps:
        return None
    damping = settings.gap_damping / 2 or _SOME_GAP_DAMPING
    other = replace(problem, settings=replace(settings, gap_damping=damping, crest="local"))
    return record_of(Coupled(other, Hydrodynamics(other, coupled.hydrodynamics.rows)))


@one_blas_thread()
def record_of(coupled: Coupled, with_fields: bool = False) -> Record:
    """Before any pass is made, it is that of linear theory."""
    problem, hydrodynamics, residuals = coupled.problem, coupled.hydrodynamics, coupled.iteration.residuals
    vessel, settings = problem.vessel, problem.settings
    periods = periods_among(vessel, hydrodynamics.flows, settings.density, hydrodynamics.cache)

    linear = coupled.linear.solution(coupled.linear_equation)
    tertiary, strengths = None, None
    equation, loads = coupled.linear_equation, None
    if coupled.converged:
        held = coupled.in_focused_waves()
        equation, loads = coupled.equation_for(held.forces), coupled.linear.loads(held.forces, held.share)
        components = hydrodynamics.released(held, equation)
        same_damping = equation is coupled.linear_equation
        tertiary = TertiarySolution(components, base=linear if same_damping else coupled.linear.solution(equation))
        strengths = components.strengths

    motions = None
    if vessel.assembly.reported_dofs:
        by_linear = _motion_statistics(coupled, coupled.linear_equation, None, periods)
        by_tertiary = _motion_statistics(coupled, equation, loads, periods) if tertiary else _unknown(by_linear)
        motions = ByTheory(by_linear, by_tertiary)

    fields = None
    if with_fields:
        fields = wave_fields(coupled, coupled.linear.components(coupled.linear_equation).strengths, strengths)

    failed = [notices.not_converged(problem, residuals)] if residuals and not coupled.converged else []
    return Record(
        name=problem.name,
        group=problem.group,
        sea=problem.sea,
        water=Water(*map(float, (settings.water_depth, settings.gravity, settings.density, settings.gap_damping))),
        site=site_of(problem),
        shape=HullShape(vessel.hull.panels.vertices, vessel.hull.panels.faces, vessel.center),
        numerics=_numerics(problem),
        criteria=settings.criteria,
        dofs=dofs_of(vessel, periods),
        force_dofs=force_dofs_of(vessel),
        linear=linear,
        tertiary=tertiary,
        residuals=residuals,
        notices=[*failed, *notices.roll_resonance(problem, periods), *notices.known_beforehand(problem)],
        motions=motions,
        fields=fields,
        second_order=second_order_of(problem, coupled.linear_equation, hydrodynamics.cache),
    )


def _numerics(problem: Problem) -> Numerics:
    x, y = problem.frame.origin
    return Numerics(
        peak_wavelength=problem.peak_wavelength,
        upwave=problem.upwave,
        half_width=problem.half_width,
        directions=problem.sectors[0].angle.shape[1],
        points_per_wavelength=problem.points_per_wavelength,
        origin=(float(x), float(y)),
        self_interaction=problem.self_interaction,
        tolerance=float(problem.settings.tolerance),
        max_iterations=int(problem.settings.max_iterations),
    )


def _motion_statistics(
    coupled: Coupled, equation: EquationOfMotion, focused: Loads | None, periods: Floats
) -> MotionStatistics:
    """By linear theory, or for the `focused` loads. Each motion's damping is that at its natural period."""
    problem, vessel = coupled.problem, coupled.problem.vessel
    rms = velocity_rms = added = fraction = np.zeros(0)
    if vessel.moves:
        spectrum = coupled.linear.motion_spectrum
        rms, velocity_rms = spectrum.rms(spectrum.variance(equation, focused))

        solved = problem.omegas
        natural = np.clip(np.nan_to_num(2 * np.pi / periods), solved[0], solved[-1])
        radiation = Lagrange(solved, natural)(np.array([flow.radiation for flow in coupled.hydrodynamics.flows]))
        own = np.arange(len(periods))
        added = equation.added_damping(radiation)[own, own, own]
        fraction = added / np.where(np.isnan(periods), np.nan, equation.critical_damping(radiation)[own, own])
    return MotionStatistics(
        rms=vessel.as_reported(rms),
        velocity_rms=vessel.as_reported(velocity_rms),
        added_damping=vessel.as_reported(added),
        added_fraction=vessel.as_reported(fraction, locked=np.nan),
    )


def _unknown(like: MotionStatistics) -> MotionStatistics:
    unknown = np.full_like(like.rms, np.nan)
    return MotionStatistics(unknown, unknown, unknown, unknown)


@one_blas_thread()
def _roll_damping_matters(coupled: Coupled) -> bool:
    """Whether, by linear theory, half of it would move some point of a hull up and down by a telling amount."""
    vessel, equation = coupled.problem.vessel, coupled.linear_equation
    rolls = [roll.index for roll in equation.rolls if not roll.undamped]
    if not rolls:
        return False
    spectrum = coupled.linear.motion_spectrum
    change = spectrum.rms_difference(equation, spectrum.linearised(replace(equation, roll_share=0.5)))[rolls]
    lever = np.abs(vessel.rise[rolls][:, vessel.on_hull]).max(axis=1)
    return bool(np.any(change * lever > _TELLING_RISE * np.sqrt(spectrum.incident_variance.sum())))
