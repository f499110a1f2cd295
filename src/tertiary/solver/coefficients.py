"""The forces on the hull as a Capytaine user knows them: added mass, radiation damping and excitation."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr

from tertiary.arrays import Complexes, Floats
from tertiary.bem.cache import ResponseCache
from tertiary.design.dataset import describe
from tertiary.design.transfer import carried, onto_rays
from tertiary.errors import InputError
from tertiary.results.quantities import column_name
from tertiary.results.theories import ByTheory, Theory
from tertiary.results.waves import stack_waves, warn_of
from tertiary.solver.arguments import Waves, explains_unknown_arguments, problems_of
from tertiary.solver.coupled import Coupled
from tertiary.solver.flow import flows_of
from tertiary.solver.hydrodynamics import Hydrodynamics
from tertiary.solver.motions import EquationOfMotion
from tertiary.solver.problem import Problem
from tertiary.solver.record_builder import record_of
from tertiary.solver.responses import ResponsePool
from tertiary.solver.sharing import Progress
from tertiary.solver.site_builder import force_dofs_of
from tertiary.solver.vessel import Vessel
from tertiary.theory.dispersion import wavenumber

_WAVE = ("omega", "wave_direction")
_MATRIX = ("influenced_dof", "radiating_dof")
_DIGITS = 10  # frequencies or directions that agree to these are one


@explains_unknown_arguments
def capytaine_dataset(body: Any, wave: Waves, *, cache: bool = True, **options: Any) -> xr.Dataset:
    """The added mass, radiation damping and excitation force, with Capytaine's names, dimensions and conventions.

    `capytaine.post_pro.rao(dataset)` gives the motions in the focused waves. Pass it
    `dissipation=dataset.added_damping` to include the damping of a `Motion`.

    Parameters
    ----------
    body, wave, cache
        As for `solve`. Waves must differ in frequency or direction, since a dataset has no axis for their height.
    **options
        Any other argument of `solve`.

    Returns
    -------
    xarray.Dataset
        `added_mass`, `radiation_damping`, `excitation_force` and `excitation_force_linear`, for a unit amplitude. The
        tertiary force holds for the `wave_amplitude` beside it, and is NaN if the iteration did not converge. In a
        spread sea it has the phase of the linear force. A frequency and direction that no wave has is NaN.

        The degrees of freedom are the free ones, and `inertia_matrix`, `hydrostatic_stiffness` (with any moorings)
        and `added_damping` belong to them. If nothing floats, they are the six rigid ones, with none of these three.
    """
    problems = problems_of(body, wave, **(options | {"fields": "none", "crest": "local"}))
    axes = _Axes.of(problems)
    on_disk = ResponseCache.from_environment() if cache else None
    pool, parts, results = ResponsePool(problems, on_disk), [], []
    for problem in problems:
        rows = pool.rows_for(problem, Progress().note)
        coupled = Coupled(problem, Hydrodynamics(problem, rows, on_disk))
        coupled.iterate()
        parts.append(_Forces.of(coupled))
        results.append(describe(record_of(coupled)))
        pool.release(problem)
    warn_of(stack_waves(results), stacklevel=3)
    return _dataset(problems, axes, parts)


@dataclass(frozen=True)
class _Axes:
    omega: Floats
    direction: Floats
    """rad"""

    @classmethod
    def of(cls, problems: Sequence[Problem]) -> "_Axes":
        """Refuses two waves that claim the same frequency and direction."""
        omega = _distinct(np.concatenate([problem.sea.omega for problem in problems]))
        direction = _distinct(np.radians(np.concatenate([problem.sea.rays_deg for problem in problems])))
        axes = cls(omega, direction)
        owner = np.full((len(omega), len(direction)), -1)
        for number, problem in enumerate(problems):
            if (other := owner[axes.cells(problem)].max()) >= 0:
                raise InputError(
                    f"The waves {problems[other].name!r} and {problem.name!r} share a frequency and a direction, and "
                    "a dataset has room for one force there. Ask for a dataset for each of them."
                )
            owner[axes.cells(problem)] = number
        return axes

    def rows(self, problem: Problem) -> Any:
        return _nearest(self.omega, problem.sea.omega)

    def cells(self, problem: Problem) -> Any:
        """The index of the problem's frequencies by rays."""
        return np.ix_(self.rows(problem), _nearest(self.direction, np.radians(problem.sea.rays_deg)))


def _distinct(values: Floats) -> Floats:
    return values[np.unique(values.round(_DIGITS), return_index=True)[1]]


def _nearest(axis: Floats, values: Floats) -> Any:
    return np.abs(axis - values[:, None]).argmin(axis=1)


def _in_modes(vessel: Vessel) -> Floats:
    """(J, the setup's modes): the dataset's degrees of freedom."""
    return vessel.in_modes if vessel.moves else vessel.reported_forces(np.eye(len(vessel.setup.modes))).T


def _radiation(problem: Problem, rows: Sequence[Complexes], in_modes: Floats) -> Complexes:
    """At the sea's own frequencies."""
    density, gap_damping = problem.settings.density, problem.settings.gap_damping
    flows = flows_of(problem.vessel.setup, in_modes, problem.omegas, rows, density, problem.dtype, gap_damping)
    return np.array([flow.radiation for flow in flows])[np.searchsorted(problem.omegas, problem.sea.omega)]


@dataclass(frozen=True)
class _Forces:
    """Of one wave, at its F frequencies and R rays."""

    radiation: Complexes
    """(F, J, J) A + iB/ω"""
    excitation: ByTheory[Complexes]
    """(F, R, J)"""
    equation: ByTheory[EquationOfMotion | None]

    @classmethod
    def of(cls, coupled: Coupled) -> "_Forces":
        problem = coupled.problem
        in_modes = _in_modes(problem.vessel)
        radiation = _radiation(problem, coupled.hydrodynamics.rows, in_modes)
        linear = coupled.linear.in_rays.forces @ in_modes.T
        if not coupled.converged:
            return cls(radiation, ByTheory(linear, np.nan * linear), ByTheory(coupled.linear_equation, None))

        focused = coupled.in_focused_waves().forces
        tertiary = focused @ in_modes.T
        if not problem.domain.has_one_direction:
            before = coupled.linear.in_components.forces @ in_modes.T
            before, after = (onto_rays(problem.sea, problem.direction, np.abs(f) ** 2) for f in (before, tertiary))
            modulus = np.sqrt(carried(np.abs(linear) ** 2, before, after, small=0))
            tertiary = modulus * np.exp(1j * np.angle(linear))
        equations = ByTheory[EquationOfMotion | None](coupled.linear_equation, coupled.equation_for(focused))
        return cls(radiation, ByTheory(linear, tertiary), equations)


def _dataset(problems: Sequence[Problem], axes: _Axes, parts: Sequence[_Forces]) -> xr.Dataset:
    vessel = problems[0].vessel
    dynamics = vessel.dynamics if vessel.moves else None
    dofs = list(dynamics.dofs) if dynamics else [dof.label for dof in force_dofs_of(vessel)]
    waves, matrix = (len(axes.omega), len(axes.direction)), (len(dofs), len(dofs))

    radiation, amplitude = np.empty((len(axes.omega), *matrix), complex), np.full(waves, np.nan)
    for problem, part in zip(problems, parts, strict=True):
        radiation[axes.rows(problem)] = part.radiation
        amplitude[axes.cells(problem)] = problem.sea.amplitude[:, None] * np.sqrt(problem.sea.shares)
    variables: dict[str, Any] = {
        "added_mass": (("omega", *_MATRIX), radiation.real),
        "radiation_damping": (("omega", *_MATRIX), axes.omega[:, None, None] * radiation.imag),
        "wave_amplitude": (_WAVE, amplitude, {"units": "m"}),
    }
    if dynamics:
        variables["inertia_matrix"] = _MATRIX, dynamics.inertia.copy()
        variables["hydrostatic_stiffness"] = _MATRIX, dynamics.stiffness.copy()

    for theory in Theory:
        excitation, damping = np.full((*waves, len(dofs)), np.nan, complex), np.full((*waves, *matrix), np.nan)
        for problem, part in zip(problems, parts, strict=True):
            excitation[axes.cells(problem)] = part.excitation[theory]
            if dynamics and (equation := part.equation[theory]):
                damping[axes.cells(problem)] = equation.added_damping(part.radiation)[:, None]
        variables[column_name("excitation_force", theory)] = (*_WAVE, "influenced_dof"), excitation
        if dynamics:
            variables[column_name("added_damping", theory)] = (*_WAVE, *_MATRIX), damping
    return xr.Dataset(variables, _coordinates(problems[0], axes, dofs))


def _coordinates(problem: Problem, axes: _Axes, dofs: list[str]) -> dict[str, Any]:
    settings, omega = problem.settings, axes.omega
    k = wavenumber(omega, settings.water_depth, settings.gravity)
    return {
        "omega": ("omega", omega, {"units": "rad/s"}),
        "freq": ("omega", omega / (2 * np.pi), {"units": "Hz"}),
        "period": ("omega", 2 * np.pi / omega, {"units": "s"}),
        "wavenumber": ("omega", k, {"units": "rad/m"}),
        "wavelength": ("omega", 2 * np.pi / k, {"units": "m"}),
        "wave_direction": ("wave_direction", axes.direction, {"units": "rad"}),
        "influenced_dof": dofs,
        "radiating_dof": dofs,
        "g": float(settings.gravity),
        "rho": float(settings.density),
        "water_depth": float(settings.water_depth),
        "forward_speed": 0.0,
    }
