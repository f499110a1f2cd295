"""`solve`, the way in from Python."""

import math
from collections.abc import Mapping
from typing import Any

import xarray as xr
from numpy.typing import ArrayLike

from tertiary.bem.cache import ResponseCache
from tertiary.coupling.interactions import SelfInteraction
from tertiary.hull import Motion
from tertiary.results.waves import stack_waves, warn_of
from tertiary.solver.arguments import Waves, explains_unknown_arguments, is_one_wave, problems_of
from tertiary.solver.settings import Crest, Fields
from tertiary.solver.sharing import Progress, solve_problems


@explains_unknown_arguments
def solve(
    body: Any,
    wave: Waves,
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
    points: Mapping[str, ArrayLike] | None = None,
    crest: Crest | None = None,
    crest_refinement: float = 1.0,
    gap_damping: float = 0.0,
) -> xr.Dataset:
    """Linear and tertiary run-up of `wave` on `body`. SI units throughout.

    Each limit of the model that the run meets gives a `TertiaryWarning`. If the iteration does not converge,
    `converged` is false in the result and its tertiary values are NaN.

    Parameters
    ----------
    body
        A Capytaine body or mesh, or a hull from `barge_hull`, `box_hull` or `read_hull`. A body with degrees of freedom
        floats, with its own inertia and stiffness. It is not changed or subdivided, and gets a lid if it has none.
        For several bodies, give a list of `Body`: each has its own place, motion, freeboard and points.
    wave
        A `RegularWave`, `WaveComponents` or any spectrum, such as a `Jonswap` or a `CombinedSea`. Or a list of them,
        which share the hull's responses and are named "wave_1", "wave_2" and so on; a dict gives them your own names.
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
    points
        Names and (x, y, z) of points fixed to the hull, with z above the still water. Each gets its clearance.
    crest, crest_refinement
        "diffraction" solves the second-order crest, and "local" estimates it quickly. A refinement above 1 makes the
        numerics of the first finer.
    gap_damping
        The damping ε of the free surface between bodies that lie close.

    Returns
    -------
    xarray.Dataset
        The variables of `result.nc`. Those with `_linear` in their name are from linear theory. Several waves lie along
        the dimension `wave`, as a case's do, and `select_wave` takes one out.

    References
    ----------
    Longuet-Higgins and Phillips (1962), for the change that one wave makes to the speed of another.
    Madsen and Fuhrman (2012), Third-order theory for multi-directional irregular waves, eq. 3.75.
    """
    problems = problems_of(
        body,
        wave,
        gauges,
        motion=motion,
        freeboard=freeboard,
        points=points,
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
        directions=directions,
        storm_duration=storm_duration,
        fractile=fractile,
        asymmetry=asymmetry,
        crest=crest,
        crest_refinement=crest_refinement,
        gap_damping=gap_damping,
        fields=fields,
    )
    results = list(solve_problems(problems, ResponseCache.from_environment() if cache else None, Progress()))
    result = results[0] if is_one_wave(wave) else stack_waves(results)
    warn_of(result, stacklevel=3)
    return result
