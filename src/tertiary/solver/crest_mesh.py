"""The mesh, the points and the motions of a second-order solve."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from tertiary.arrays import Integers
from tertiary.errors import InputError
from tertiary.hull import Hull
from tertiary.hull.meshing import meshed_hull
from tertiary.hull.wetted import WettedSurface
from tertiary.second_order.bodies import RigidMotions
from tertiary.second_order.components import Components
from tertiary.second_order.model import Model, Points
from tertiary.solver.problem import Problem
from tertiary.solver.vessel import Vessel
from tertiary.theory.dispersion import angular_frequency

# In multiples of the sea's central frequency:
_MESHED_FOR = 2.6  # the sum frequency that gets the usual panels, in a sea of many frequencies
_LEAST_SOLVED, _MOST_SOLVED = 2.0, 4.2  # a mesh that does not reach the first is of no use

_PANELS_PER_WAVELENGTH = 3.5  # of the highest sum frequency that is solved
_MESH_RATIO = 2**0.25  # meshes are made for whole powers of this in m, so that similar seas share them
_WORK = 2e11  # the cube of the unknowns in a class, times the classes and the frequencies
_MOST_MOTIONS = 24
_FARTHEST = 10  # from the hull, in central wavelengths
_STATIONS_PER_WAVELENGTH = 6  # at twice the central frequency
_FEWEST_STATIONS, _MOST_STATIONS = 48, 160
_POINTS_IN_A_MODEL = 256


def models_for(problem: Problem, components: Components) -> Iterator[tuple[Integers, Model]]:
    """Each for some rows of the setup's points. There is none where the second order cannot be solved."""
    vessel, settings = problem.vessel, problem.settings
    motions, hull = _rigid_motions(vessel), _mesh(vessel, components, settings.crest_refinement)
    if motions is None or hull is None:
        return
    resolved = _resolved(vessel, hull)
    wanted = _MOST_SOLVED * components.central * settings.crest_refinement**0.5 if components.step else np.inf
    sums = components.sums[components.sums <= min(resolved, wanted)]
    if resolved < _LEAST_SOLVED * components.central or not len(sums):
        return
    solved, setup = (float(sums[0]), float(sums[-1])), vessel.setup
    rows = _rows(vessel, components, settings.crest_refinement)
    for some in np.array_split(rows, -(-len(rows) // _POINTS_IN_A_MODEL)):
        points, body_at = Points(setup.points[some], vessel.places[some], vessel.body[some]), vessel.assembly.body_at
        yield some, Model(setup, hull, motions, body_at, points, settings.density, solved, settings.crest_refinement)


def _resolved(vessel: Vessel, hull: Hull) -> float:
    """The highest frequency (rad/s) that this mesh can solve."""
    k = 2 * np.pi / (_PANELS_PER_WAVELENGTH * hull.waterline_side)
    return float(angular_frequency(k, vessel.setup.water_depth, vessel.setup.gravity))


def _mesh(vessel: Vessel, components: Components, refinement: float) -> Hull | None:
    """The one that the sum frequencies need, or the finest that is affordable."""
    setup, own = vessel.setup, vessel.hull
    omega = min(_MESHED_FOR * components.central, components.sums[-1]) if components.step else components.sums[-1]
    if setup.is_short(components.central):
        return None
    if own.remesh is None and refinement == 1 and _resolved(vessel, own) >= np.sqrt(2) * omega:
        return own

    surface = WettedSurface(own.panels, own.waterline, own.bottom_mounted, (), own.parts, own.rounding)
    remesh = own.for_waves if own.remesh else partial(_subdivided, surface, own.name, setup.water_depth)
    solves = len(components.omega) + len(components.sums)
    affordable = max(_WORK * refinement**6 / solves, _work(own))
    wavelength = min(setup.wavelength(omega), setup.hull.waterline.shape.length / 8) / refinement
    level = np.floor(np.log(wavelength) / np.log(_MESH_RATIO))
    while _MESH_RATIO**level < max(setup.wavelength(components.central), wavelength):
        try:
            hull = remesh(float(_MESH_RATIO**level))
            if _work(hull) <= affordable:
                return hull
        except InputError:  # too many panels
            pass
        level += 1
    return None


def _subdivided(surface: WettedSurface, name: str, water_depth: float, wavelength: float) -> Hull:
    return meshed_hull(surface, name, wavelength=wavelength, water_depth=water_depth)


def _work(hull: Hull) -> float:
    blocks = 2 ** len(hull.mirrors)
    return float(blocks * ((len(hull.panels) + len(hull.lid)) / blocks) ** 3)


def _rows(vessel: Vessel, components: Components, refinement: float) -> Integers:
    """Enough of the stations to interpolate between, and the gauges and points that are within reach."""
    setup, stations = vessel.setup, vessel.setup.stations
    perimeter, count = setup.hull.waterline.shape.length, len(stations.points)
    wanted = _STATIONS_PER_WAVELENGTH * perimeter / setup.wavelength(2 * components.central)
    wanted = refinement * np.clip(wanted, _FEWEST_STATIONS, _MOST_STATIONS) if components.step else _MOST_STATIONS
    stride = max(int(count / wanted), 1)

    # A corner's value is unlike its neighbours', so they are solved too. Strides start there, or with each ring.
    at_corner = vessel.assembly.local_shape(stations.points).corner_distance < 1e-6 * perimeter
    anchors = np.flatnonzero(at_corner | (np.diff(stations.ring, prepend=-1) > 0))
    kept = []
    for start, end in zip(anchors, np.append(anchors[1:], count), strict=True):
        halves = np.linspace(start, end, 2 * int(np.ceil((end - start) / stride / 2)) + 1)[:-1]
        kept += [np.round(halves).astype(np.int64), [start + 1, end - 1] if at_corner.any() else [start]]
    near = np.flatnonzero(vessel.distances[count:] <= _FARTHEST * setup.wavelength(components.central))
    return np.concatenate([np.unique(np.concatenate(kept).clip(0, count - 1)), count + near])


def _rigid_motions(vessel: Vessel) -> RigidMotions | None:
    """None for a body that bends, and for too many bodies."""
    dynamics = vessel.dynamics
    if dynamics is None or not dynamics.dofs:
        return RigidMotions.none()
    if len(dynamics.dofs) > _MOST_MOTIONS:
        return None
    body, turn = dynamics.dof_body, dynamics.rigid_modes[:, 3:]
    center = np.array([vessel.bodies[index].center for index in body])
    shift = dynamics.rigid_modes[:, :3] + np.cross(turn, center - dynamics.center)
    inertia = np.empty((len(body), 3, 3))
    for index in np.unique(body):
        own = body == index
        from_free = np.linalg.pinv(np.hstack([shift[own], turn[own]]))
        matrix = from_free @ dynamics.inertia[np.ix_(own, own)] @ from_free.T
        # The motions of a Capytaine body may be about another point than its centre of mass.
        mass, coupling = matrix.diagonal()[:3].max(), matrix[3:, :3]
        offset = np.array([coupling[2, 1], coupling[0, 2], coupling[1, 0]]) / mass if mass > 0 else np.zeros(3)
        center[own], shift[own] = center[own] + offset, shift[own] + np.cross(turn[own], offset)
        inertia[own] = matrix[3:, 3:] - mass * (offset @ offset * np.eye(3) - np.outer(offset, offset))
    motions = RigidMotions(body, shift, turn, center, inertia, dynamics.stiffness)

    places = vessel.hull.panels.centers
    owner = vessel.assembly.body_at(places[:, :2])
    actual = dynamics.displacement(places, owner)
    is_rigid = np.abs(actual - motions.displacement(places, owner)).max() <= 1e-6 * np.abs(actual).max()
    return motions if is_rigid else None
