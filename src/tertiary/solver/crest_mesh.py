"""The mesh of a second-order solve, and the memory that the solve needs."""

import math
from collections.abc import Iterator
from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from tertiary.arrays import Integers
from tertiary.errors import InputError, Notice
from tertiary.hull import Hull
from tertiary.hull.meshing import meshed_hull
from tertiary.hull.wetted import WettedSurface
from tertiary.second_order.lumped_sea import LumpedSea
from tertiary.second_order.model import Model, Points
from tertiary.second_order.transfer import POINTS_AT_ONCE
from tertiary.solver.crest_motions import rigid_motions
from tertiary.solver.problem import Problem
from tertiary.solver.vessel import Vessel
from tertiary.theory.dispersion import angular_frequency
from tertiary.threads import thread_count

# In multiples of the sea's central frequency:
_MESHED_FOR = 2.6  # the sum frequency that gets the usual panels, in a sea of many frequencies
_LEAST_SOLVED = 2.0  # a mesh that does not reach this is of no use
_WELL_SOLVED = 3.3  # one that does not reach this is warned of

_PANELS_PER_WAVELENGTH = 3.5  # of the highest sum frequency that is solved
_MESH_RATIO = 2**0.25  # meshes are made for whole powers of this in m, so that similar seas share them
_FEWEST_WAVES_PER_PERIMETER = 8  # longer waves get the mesh of these
_WORK = 2e11  # the cube of the unknowns in a class, times the classes and the frequencies
_POINTS_IN_A_MODEL = 256

# For the estimate of memory.
_NODES_PER_SIDE, _OUTER_NODES = 12, 2000  # of the free surface: for each panel round the waterline, and beyond those
_COPIES_OF_A_MIXTURE = 5
_COMPLEX_BYTES = 8
_NEAR_PAIR_BYTES, _MOST_NEAR_PAIRS = 5 * 12, 700  # in about five sets of receivers; for each source


def models_for(problem: Problem, components: LumpedSea, rows: Integers) -> Iterator[Model]:
    """Each for some of these `rows` of the setup's points, in order. None, if the second order cannot be solved."""
    vessel, settings = problem.vessel, problem.settings
    motions, hull = rigid_motions(vessel), _mesh(vessel, components, settings.crest_refinement)
    if motions is None or hull is None:
        return
    resolved = _resolved(vessel, hull)
    lowest, highest = components.strong_sums
    sums = components.sums[(components.sums >= lowest) & (components.sums <= min(highest, resolved))]
    if resolved < _LEAST_SOLVED * components.central or not len(sums):
        return
    solved, setup = (float(sums[0]), float(sums[-1])), vessel.setup
    for some in np.array_split(rows, -(-len(rows) // _POINTS_IN_A_MODEL)):
        points, body_at = Points(setup.points[some], vessel.places[some], vessel.body[some]), vessel.assembly.body_at
        yield Model(setup, hull, motions, body_at, points, settings.density, solved, settings.crest_refinement)


def coarse_mesh_notices(problem: Problem, components: LumpedSea) -> Iterator[Notice]:
    """The sums that a mesh cannot solve are taken as under a standing wave, which has raised every crest tried."""
    vessel, central = problem.vessel, components.central
    if (hull := _mesh(vessel, components, problem.settings.crest_refinement)) is None:
        return
    resolved = _resolved(vessel, hull)
    wanted = min(_WELL_SOLVED * central, components.strong_sums[1], components.sums[-1])
    if _LEAST_SOLVED * central <= resolved < wanted and rigid_motions(vessel) is not None:
        yield Notice(
            "coarse_crest",
            f"The hulls are large against these waves, so the second order is solved only for sum periods above "
            f"{2 * np.pi / resolved:.3g} s, and estimated from there to {2 * np.pi / wanted:.3g} s. On a barge that "
            "made the design run-up 2 to 17 % too high. `tertiary converge` shows what a finer mesh gives.",
        )


def bytes_needed(problem: Problem, components: LumpedSea) -> int:
    """The peak of one model's solve, estimated without making its free surface."""
    vessel, refinement = problem.vessel, problem.settings.crest_refinement
    if (hull := _mesh(vessel, components, refinement)) is None:
        return 0
    panels, unknowns = len(hull.panels), len(hull.panels) + len(hull.lid)
    around = hull.waterline.shape.length / hull.waterline_side
    nodes = _NODES_PER_SIDE * around + _OUTER_NODES * refinement**4
    points = min(len(vessel.setup.points), _POINTS_IN_A_MODEL)
    frequencies, directions = components.shares.shape
    motions = len(vessel.dynamics.dofs) if vessel.dynamics else 0

    one_flow = 4 * nodes + (3 * panels if motions else 0)
    flows = frequencies * ((directions + motions) * one_flow + directions * 4 * nodes)
    assisting = points * (len(components.sums) * (panels + nodes) + frequencies**2 * directions**2 / 2)
    mixtures = thread_count() * POINTS_AT_ONCE * frequencies * _COPIES_OF_A_MIXTURE * one_flow
    sources = unknowns / 2 ** len(hull.mirrors)
    matrices = max(sources * (unknowns + 2 * nodes), 2 * nodes * panels / 2 ** len(hull.mirrors))
    near_pairs = _NEAR_PAIR_BYTES * sources * min(unknowns, _MOST_NEAR_PAIRS)
    return int(_COMPLEX_BYTES * (flows + assisting + max(mixtures, matrices)) + near_pairs)


def _resolved(vessel: Vessel, hull: Hull) -> float:
    """The highest frequency (rad/s) that this mesh can solve."""
    k = 2 * np.pi / (_PANELS_PER_WAVELENGTH * hull.waterline_side)
    return float(angular_frequency(k, vessel.setup.water_depth, vessel.setup.gravity))


def _mesh(vessel: Vessel, components: LumpedSea, refinement: float) -> Hull | None:
    """The one that the sum frequencies need, or the finest that is affordable."""
    setup, own = vessel.setup, vessel.hull
    omega = min(_MESHED_FOR * components.central, components.sums[-1]) if components.step else components.sums[-1]
    if setup.is_short(components.central):
        return None
    solves = len(components.omega) + len(components.sums)
    affordable = max(_WORK * refinement**6 / solves, _work(own))
    wavelength = min(setup.wavelength(omega), own.waterline.shape.length / _FEWEST_WAVES_PER_PERIMETER) / refinement
    level = math.floor(math.log(wavelength, _MESH_RATIO))
    while _MESH_RATIO**level < setup.wavelength(components.central):
        hull = _level_of_mesh(own, setup.water_depth, level)
        if hull is not None and _work(hull) <= affordable:
            return hull
        level += 1
    return own if own.remesh is None else None


_levels: WeakKeyDictionary[Hull, dict[tuple[float, int], Hull | None]] = WeakKeyDictionary()


def _level_of_mesh(own: Hull, water_depth: float, level: int) -> Hull | None:
    """None if it has too many panels. A mesh that stays as it is for the first order is subdivided for the second."""
    known, wavelength = _levels.setdefault(own, {}), _MESH_RATIO**level
    if (water_depth, level) not in known:
        try:
            if own.remesh is not None:
                hull = replace(own.for_waves(wavelength))
            else:
                surface = WettedSurface(own.panels, own.waterline, own.bottom_mounted, (), own.parts, own.rounding)
                hull = meshed_hull(surface, own.name, wavelength=wavelength, water_depth=water_depth)
            known[water_depth, level] = hull
        except InputError:
            known[water_depth, level] = None
    return known[water_depth, level]


def _work(hull: Hull) -> float:
    blocks = 2 ** len(hull.mirrors)
    return float(blocks * ((len(hull.panels) + len(hull.lid)) / blocks) ** 3)
