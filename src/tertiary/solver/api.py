"""The ways in from Python: `solve`, and `CoupledSolve` to take it step by step."""

import logging
import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from tertiary.arrays import Floats
from tertiary.bem.cache import ResponseCache
from tertiary.coupling.interactions import SelfInteraction
from tertiary.description import criteria
from tertiary.description.dataset import describe
from tertiary.errors import InputError
from tertiary.hull import Hull, Motion, body_dynamics, hull_from_body, rigid_dynamics
from tertiary.hull.motion import RIGID_MOTIONS
from tertiary.hull.subdivision import coarseness_notices
from tertiary.results.variables import attributes_of
from tertiary.results.waves import warn_of
from tertiary.sea import Wave, discretize_together
from tertiary.solver.coupled import Coupled
from tertiary.solver.domain import shortest_wavelength
from tertiary.solver.fields import Map
from tertiary.solver.memory import require_memory
from tertiary.solver.problem import Problem
from tertiary.solver.responses import ResponsePool
from tertiary.solver.settings import Fields, Settings
from tertiary.solver.vessel import Vessel
from tertiary.threads import one_blas_thread

_LOG = logging.getLogger("tertiary")


def solve(
    body: Any,
    wave: Wave,
    *,
    gauges: Mapping[str, ArrayLike] | None = None,
    motion: Motion | None = None,
    water_depth: float = math.inf,
    density: float = 1025.0,
    gravity: float = 9.81,
    upwave: float | None = None,
    duration: float | None = None,
    half_width: float | None = None,
    points_per_wavelength: float | None = None,
    tolerance: float = 1e-4,
    max_iterations: int = 200,
    self_interaction: SelfInteraction | None = None,
    directions: int | None = None,
    storm_duration: float = 10_800.0,
    freeboard: float | ArrayLike | None = None,
    fractile: float = 0.9,
    asymmetry: float | None = None,
    fields: Fields = "all",
    cache: bool = True,
) -> xr.Dataset:
    """Linear and tertiary run-up of `wave` on `body`. SI units throughout.

    Each limit of the model that the run meets gives a `TertiaryWarning`. If the iteration does not converge,
    `converged` is false in the result and its tertiary values are NaN.

    Parameters
    ----------
    body
        A Capytaine body or mesh, or a hull from `box_hull` or `read_hull`. A body with degrees of freedom floats, with
        its own inertia and stiffness. It is not changed or subdivided, and gets a lid if it has none.
    wave
        A `RegularWave`, `WaveComponents` or any spectrum, such as a `Jonswap` or a `CombinedSea`.
    gauges
        Names and (x, y) of points in the water. The default is the waterline's point that faces the waves.
    motion
        A `Motion`, which makes the hull float as a rigid body, in place of any degrees of freedom of its own.
    water_depth, density, gravity
        In m, kg/m³ and m/s².
    upwave, duration
        The distance (m) over which the waves interact before they reach the hull, or how long the wave train lasts (s).
        In a long-crested sea the answer depends on it, and the default is ten peak wavelengths. In a spread sea the
        default is long enough for the answer to settle.
    half_width, points_per_wavelength
        The distance (m) from the hull's centre to each side of the grid, and the grid's points in the shortest
        wavelength. Both are automatic by default.
    tolerance, max_iterations
        The largest change of the envelope at convergence, and the most passes to make.
    self_interaction
        How a component acts on itself: "continuous" as a bin of a spectrum, or "discrete" as a Stokes wave. The default
        is the first for a spectrum, and the second otherwise.
    directions
        How many directions stand for a spread sea at each frequency, in its main sector; automatic by default.
    storm_duration
        The length of the sea state (s), for the maxima and the design run-up.
    freeboard
        A height above the still water (m), or a deck line [(x, height), ...]. It adds the margins and the exceedances.
    fractile
        The share of storms that stay below the design run-up.
    asymmetry
        A class rule's factor on the water's elevation, to take the place of the second-order crest.
    fields
        Which components' fields the result keeps: "all", "peak" or "none".
    cache
        Whether each frequency's response is read from and kept on disk.

    Returns
    -------
    xarray.Dataset
        The variables of `result.nc` for this one wave. Those with `_linear` in their name are from linear theory.

    References
    ----------
    Longuet-Higgins and Phillips (1962), for the change that one wave makes to the speed of another.
    Madsen and Fuhrman (2012), Third-order theory for multi-directional irregular waves, eq. 3.75.
    """
    settings = Settings(
        water_depth=water_depth,
        density=density,
        gravity=gravity,
        upwave=upwave,
        duration=duration,
        half_width=half_width,
        points_per_wavelength=points_per_wavelength,
        tolerance=tolerance,
        max_iterations=max_iterations,
        self_interaction=self_interaction,
        storm_duration=storm_duration,
        freeboard=None if freeboard is None else criteria.freeboard("freeboard", freeboard),
        fractile=fractile,
        asymmetry=asymmetry,
        directions=directions,
        fields=fields,
    )
    coupled = _prepared(body, wave, gauges, motion, settings, cache)
    coupled.iterate()
    return _with_warnings(describe(coupled.record()))


class CoupledSolve:
    """The solve, pass by pass. It does the boundary-element work at once, and then waits for `step`.

    Parameters
    ----------
    body, wave, gauges, motion, cache
        As for `solve`.
    **settings
        Any other argument of `solve`.
    """

    def __init__(
        self,
        body: Any,
        wave: Wave,
        *,
        gauges: Mapping[str, ArrayLike] | None = None,
        motion: Motion | None = None,
        cache: bool = True,
        **settings: Any,
    ) -> None:
        chosen = Settings(**{"fields": "all", **settings})  # refuses a name that it does not know
        self._coupled = _prepared(body, wave, gauges, motion, chosen, cache)

    def step(self, relaxation: float | None = None) -> float:
        """Make one pass.

        Parameters
        ----------
        relaxation
            The share of the change to take, above 0 and at most 1. By default the next iterate is chosen as `solve`
            chooses it.

        Returns
        -------
        float
            The residual: the largest change of the envelope at the hull.
        """
        if relaxation is not None and not 0 < relaxation <= 1:
            raise InputError(f"`relaxation` must be above 0 and at most 1, not {relaxation!r}.")
        with one_blas_thread():
            return self._coupled.iteration.step(relaxation)

    @property
    def residuals(self) -> tuple[float, ...]:
        """What each pass has returned."""
        return tuple(self._coupled.iteration.residuals)

    @property
    def converged(self) -> bool:
        """Whether the last pass met the tolerance."""
        return self._coupled.converged

    @property
    def envelope(self) -> xr.DataArray:
        """The complex envelope a after the last pass, in wave axes; 1 before the first.

        In a spread sea it also has the axis `direction`, with `towards_deg` and `share`, and covers the water near the
        hull.
        """
        coupled = self._coupled
        chart, count = Map(coupled.problem, coupled.scatterer), len(coupled.problem.sea.omega)
        return self._on_grid(
            np.array([chart.envelope(n, coupled.iteration.envelopes) for n in range(count)]), "envelope"
        )

    @property
    def outgoing(self) -> xr.Dataset:
        """The wave that drove the last pass: complex `elevation` over the incident amplitude, and `direction_deg`
        from the incident wave's. NaN inside the hull. In a spread sea the direction is the mean by energy."""
        problem, scatterer = self._coupled.problem, self._coupled.scatterer
        strengths = scatterer.last_strengths
        if strengths is None:
            strengths = scatterer.strengths(self._coupled.iteration.guesses)
        elevation = np.empty((*problem.share.shape, *problem.grid.shape), problem.dtype)
        beta = scatterer.field(strengths, elevation.__setitem__).beta
        if not problem.sea.long_crested:
            beta = scatterer.field(strengths * np.sqrt(problem.share)[..., None]).beta
        parts, wet = {"elevation": elevation, "direction_deg": np.degrees(beta)[:, None]}, scatterer.footprint.wet > 0
        return xr.Dataset({name: self._on_grid(np.where(wet, values, np.nan), name) for name, values in parts.items()})

    def result(self) -> xr.Dataset:
        """The dataset that `solve` returns. Its tertiary values are NaN until the passes have converged."""
        if not self.residuals:
            self.step()
        return _with_warnings(describe(self._coupled.record()))

    def _on_grid(self, values: Floats, name: str) -> xr.DataArray:
        problem = self._coupled.problem
        axes = {"frequency": problem.sea.frequency_hz, "along": problem.grid.x, "across": problem.grid.y}
        coordinates = {axis: (axis, at, attributes_of(axis)) for axis, at in axes.items()}
        found = xr.DataArray(values, coordinates, ("frequency", "direction", "along", "across"), name)
        if values.shape[1] == 1:
            return found.squeeze("direction")
        components = {"towards_deg": np.degrees(problem.direction), "share": problem.share}
        return found.assign_coords({key: (("frequency", "direction"), at) for key, at in components.items()})


def _prepared(
    body: Any, wave: Wave, gauges: Mapping[str, ArrayLike] | None, motion: Motion | None, chosen: Settings, cache: bool
) -> Coupled:
    (sea,) = discretize_together([wave], chosen.water_depth, chosen.gravity)
    hull = _hull_for(body, shortest_wavelength(sea, chosen), chosen.water_depth)
    if motion is None:
        dynamics = None if isinstance(body, Hull) else body_dynamics(body, hull, chosen.density, chosen.gravity)
    elif isinstance(motion, Motion):
        dynamics = rigid_dynamics(hull, motion, chosen.density, chosen.gravity)
    else:
        raise InputError(f"`motion` must be a tertiary.Motion, not {type(motion).__name__}.")
    vessel = Vessel.build(hull, dynamics, gauges, chosen, None if motion is None else RIGID_MOTIONS)
    problem = Problem.pose(vessel, sea, chosen)
    require_memory([problem])
    pool = ResponsePool([problem], ResponseCache.from_environment() if cache else None)
    return Coupled(problem, pool.rows_for(problem, _LOG.warning))


def _hull_for(body: Any, wavelength: float, water_depth: float) -> Hull:
    if not isinstance(body, Hull):
        return hull_from_body(body, wavelength=wavelength, water_depth=water_depth)
    if body.bottom_mounted and not math.isclose(body.draught, water_depth, rel_tol=1e-3):
        raise InputError(
            f"{body.name} was made to stand on a sea bed {body.draught:g} m down, and `water_depth` is "
            f"{water_depth:g}. Give the hull and the solve the same depth."
        )
    # It may have been meshed for other waves than these.
    coarse = coarseness_notices(body.panels, wavelength, f"Make the hull with `wavelength` = {wavelength:.4g}.")
    return replace(body, notices=(*(notice for notice in body.notices if notice.code != "coarse_mesh"), *coarse))


def _with_warnings(result: xr.Dataset) -> xr.Dataset:
    warn_of(result, stacklevel=3)
    return result
