"""Run-up at the gauges and round the waterline, from a solution's first harmonics."""

import numpy as np

from tertiary.arrays import Booleans, Floats
from tertiary.results import statistics
from tertiary.results.variables import Variables
from tertiary.solver.problem import Problem
from tertiary.solver.scatterer import Solution
from tertiary.theory.crest import sea_crest

_GAUGES_ONLY = ("phase", "spectrum")


def point_values(problem: Problem, solution: Solution) -> dict[str, Floats]:
    """Values at the setup's points, shaped (N, P) or (P,). `{}` in a name marks the place of "_linear"."""
    sea, settings = problem.sea, problem.settings
    amplitude = sea.amplitude[:, None]
    freeboard = np.nan if settings.freeboard is None else settings.freeboard
    values: dict[str, Floats] = {}
    for prefix, harmonic in (("", solution.elevation), ("relative_", solution.relative)):
        response = np.abs(harmonic) * amplitude
        if sea.is_spectrum:
            found = statistics.of_spectrum(sea.frequency_hz, response, settings.storm_duration, freeboard)
        else:
            found = statistics.of_components(response)
        values |= {
            prefix + "rao{}": np.abs(harmonic),
            prefix + "phase{}_deg": np.angle(harmonic, deg=True),
            prefix + "spectrum{}": response**2 / (2 * bin_width(problem)[:, None]),
            prefix + "significant_height{}": found.significant_height,
            prefix + "zero_crossing_period{}": found.zero_crossing_period,
            prefix + "maximum{}": found.maximum,
        }
    values |= {"margin{}": freeboard - found.maximum, "exceedances{}": found.exceedances}

    incident, scattered = solution.incident * amplitude, solution.scattered * amplitude
    water = (settings.water_depth, settings.gravity)
    values["crest{}"] = sea_crest(
        sea.omega,
        incident,
        scattered,
        solution.beta,
        values["maximum{}"],
        *water,
        self_interaction=problem.self_interaction,
        gaussian=sea.is_spectrum,
    )
    return values


def bin_width(problem: Problem) -> Floats:
    """Hz; NaN unless the sea is a spectrum."""
    edges = problem.sea.bin_edges_hz
    return np.full(len(problem.sea.omega), np.nan) if edges is None else np.diff(edges)


def crest_holds(problem: Problem) -> Booleans:
    """The points on the weather side of a hull that is a wall to the waves: a wavelength wide, and k · draught ≥ 1."""
    hull, setup = problem.vessel.hull, problem.vessel.setup
    wavelength = problem.peak_wavelength
    wide = 2 * problem.frame.half_extent[1] >= wavelength
    deep = hull.bottom_mounted or 2 * np.pi * hull.draught >= wavelength
    gauges, stations = setup.gauges, setup.stations
    nearest = np.linalg.norm(gauges[:, None] - stations.points, axis=2).argmin(axis=1)
    facing = stations.normals @ problem.frame.axes[:, 0] < -0.1
    on_hull = np.linalg.norm(hull.waterline.nearest(gauges) - gauges, axis=1) <= max(
        hull.waterline.tolerance, wavelength / 100
    )
    return np.concatenate([facing, facing[nearest] & on_hull]) & ~problem.lee & (wide and deep)


def split_points(problem: Problem, values: dict[str, Floats]) -> Variables:
    """The same values as variables on `gauge` and, prefixed with "waterline_", on `station`."""
    gauges, stations = list(problem.gauges.values()), len(problem.vessel.setup.stations.points)
    variables: Variables = {}
    for name, array in values.items():
        leading = ("frequency",) * (array.ndim - 1)
        variables[name] = ((*leading, "gauge"), array[..., gauges])
        if not any(word in name for word in _GAUGES_ONLY):
            variables[f"waterline_{name}"] = ((*leading, "station"), array[..., :stations])
    return variables


def worst_station(problem: Problem, relative_maximum: Floats) -> int:
    """The point of the waterline with the highest relative run-up."""
    heights = relative_maximum[: len(problem.vessel.setup.stations.points)]
    # Of points that are equal but for round-off, as on a symmetric hull, always take the first.
    return int(np.argmax(heights >= heights.max() * (1 - 1e-5)))


def worst_point(problem: Problem, relative_maximum: Floats, suffix: str) -> Variables:
    """The highest relative run-up round the waterline, and its place."""
    points = problem.vessel.setup.stations.points
    heights, index = relative_maximum[: len(points)], worst_station(problem, relative_maximum)
    known = bool(np.isfinite(heights[index]))
    x, y = points[index] if known else (np.nan, np.nan)
    found = {
        "runup": heights.max(),
        "margin": (problem.settings.freeboard or np.nan) - heights.max(),
        "x": x,
        "y": y,
        "lee": known and bool(problem.lee[index]),
    }
    return {f"worst_{name}{suffix}": ((), value) for name, value in found.items()}
