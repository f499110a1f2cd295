"""All the bodies of a solve, checked and joined. A single hull is an assembly of one."""

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, fields, replace
from itertools import combinations
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike

from tertiary.arrays import Floats, Integers
from tertiary.errors import InputError, Notice, naming
from tertiary.hull import plates, sea_bed
from tertiary.hull.barge_form import BargeHull
from tertiary.hull.body import hull_from_body
from tertiary.hull.body_dynamics import body_dynamics, members_of, plain_name
from tertiary.hull.body_matrices import Member
from tertiary.hull.dynamics import Dynamics, rigid_dynamics
from tertiary.hull.hull import Hull
from tertiary.hull.joining import (
    Nearest,
    Placement,
    joined_dynamics,
    joined_hull,
    placed_dynamics,
    placed_hull,
    plan_of,
)
from tertiary.hull.loading import heel_of
from tertiary.hull.local_shape import LocalShape, top_edges
from tertiary.hull.motion import RIGID_MOTIONS
from tertiary.hull.panels import NO_PANELS
from tertiary.hull.particulars import particulars_of
from tertiary.hull.placed_body import Body, PlacedBody, checked_points, named
from tertiary.hull.size_limits import LENGTHS
from tertiary.hull.subdivision import coarseness_notices
from tertiary.hull.waterline import Waterline

MAX_BODIES = 20
MAX_GAUGES = 2000
_TOUCHING = 1e-4  # a gap, over the smaller body's diameter
_FURTHEST_POINT = 10  # from its body, in that body's diameters

Naming = Callable[[Body, str], AbstractContextManager[None]]
"""Says where the errors of a block belong, given the body and its part: "hull", "motion" or "points"."""


@dataclass(frozen=True, eq=False)
class HullPoint:
    """A point fixed to a body."""

    name: str
    """Unique: where two bodies use one name, it is as "barge__bow"."""
    body: int
    position: Floats
    """(3,) in the case's axes."""
    water: Floats
    """(2,) where the water is taken: under the point or, if a hull is under it, at the nearest waterline."""


@dataclass(frozen=True)
class ReportedDof:
    label: str
    """Unique: "Heave" for a single body, "barge__Heave" among several."""
    name: str
    body: int
    rotational: bool
    free: int | None
    """Its place in the dynamics. None for a locked motion, which is reported as zero."""


@dataclass(frozen=True, eq=False)
class Assembly:
    """In the case's axes."""

    hull: Hull
    """All the bodies together."""
    dynamics: Dynamics | None
    bodies: tuple[PlacedBody, ...]
    reported_dofs: tuple[ReportedDof, ...]
    points: tuple[HullPoint, ...] = ()
    notices: tuple[Notice, ...] = ()
    """Of the meshes, the loadings and the points."""

    def body_at(self, points: Floats) -> Integers:
        """The body whose waterline is nearest to each of the points (P, 2)."""
        if len(self.bodies) == 1:
            return np.zeros(len(points), dtype=np.int64)
        return Nearest(tuple(body.rim for body in self.bodies))(points)

    def freeboard_at(self, points: Floats, body: Integers | None = None) -> Floats:
        """The height (m) of each point's body's deck beside it. NaN for a body with none."""
        body = self.body_at(points) if body is None else body
        heights = np.empty(len(points))
        for index, each in enumerate(self.bodies):
            heights[body == index] = each.freeboard_at(points[body == index])
        return heights

    def local_shape(self, points: Floats, body: Integers | None = None) -> LocalShape:
        """Of each point's body, beside the point."""
        body = self.body_at(points) if body is None else body
        whole = LocalShape.unknown(len(points))
        for index in np.unique(body):
            part = LocalShape.of(self.bodies[index].hull, points[body == index])
            for quantity in fields(LocalShape):
                getattr(whole, quantity.name)[body == index] = getattr(part, quantity.name)
        return whole

    def checked_gauges(self, gauges: Mapping[str, ArrayLike]) -> Floats:
        """(G, 2) their places. Refuses one that is inside a body."""
        points = _gauge_places(gauges)
        for body in self.bodies:
            waterline = body.hull.waterline
            if len(rows := np.flatnonzero(waterline.contains(points))):
                name, point = list(gauges)[rows[0]], points[rows[0]]
                x, y = waterline.nearest(point)
                inside = "the hull" if len(self.bodies) == 1 else f"the body {body.name!r}"
                raise InputError(
                    f"Gauge {name!r} at [{point[0]:g}, {point[1]:g}] is inside {inside}, where there is no water. Move "
                    f"it into the water or onto the waterline, whose nearest point is [{x:.6g}, {y:.6g}]."
                )
            points = waterline.surfaced(points)
        return points


def _gauge_places(gauges: Mapping[str, ArrayLike]) -> Floats:
    if not isinstance(gauges, Mapping) or not all(isinstance(name, str) for name in gauges):
        raise InputError('`gauges` must map names to points, as in {"side": (0, -15)}.')
    if len(gauges) > MAX_GAUGES:
        raise InputError(
            f"There are {len(gauges):,} gauges, and the limit is {MAX_GAUGES:,}. Use the fields for a map."
        )
    points = np.empty((len(gauges), 2))
    for row, (name, place) in enumerate(gauges.items()):
        try:
            point = np.asarray(place, dtype=float)
        except (TypeError, ValueError):
            point = np.empty(0)
        if point.shape != (2,) or not np.all(np.abs(point) < LENGTHS[1]):
            raise InputError(
                f"Gauge {name!r} must be two finite numbers, x and y in metres near the hull, not {place!r}."
            )
        points[row] = point
    return points


def assemble(
    bodies: Sequence[Body],
    *,
    wavelength: float,
    water_depth: float = math.inf,
    density: float = 1025.0,
    gravity: float = 9.81,
    naming_part: Naming | None = None,
) -> Assembly:
    """Check the bodies in this water, for waves down to `wavelength` (m), and join them."""
    _check_list(bodies)

    def naming_body(body: Body, part: str) -> AbstractContextManager[None]:
        return naming(f"body {body.name!r}") if len(bodies) > 1 else nullcontext()

    naming_part = naming_part or naming_body
    singles = [_single(body, wavelength, water_depth, density, gravity, naming_part) for body in bodies]
    if len(bodies) > 1:
        assembly = _joined(singles, bodies)
    elif _is_multibody(bodies[0].hull) and bodies[0].motion is None:
        assembly = _split(singles[0], bodies[0], density)
    else:
        assembly = singles[0]
    return _with_points(assembly, bodies, naming_part)


def _is_multibody(given: Any) -> bool:
    return len(getattr(given, "bodies", ())) > 1


def _check_list(bodies: Sequence[Body]) -> None:
    if not bodies or not all(isinstance(body, Body) for body in bodies):
        raise InputError('Give several bodies as a list, such as [tertiary.Body("barge", hull, motion), ...].')
    if len(bodies) > MAX_BODIES:
        raise InputError(f"There are {len(bodies):,} bodies, and the limit is {MAX_BODIES}. Keep fewer.")
    name, count = Counter(body.name for body in bodies).most_common(1)[0]
    if count > 1:
        raise InputError(f"Two bodies are named {name!r}. Rename one.")
    for body in bodies:
        if _is_multibody(body.hull) and body.motion is None and (len(bodies) > 1 or body.placement != Placement()):
            raise InputError(
                f"The hull of {body.name!r} is a Multibody. Give each of its members as a Body of its own."
            )


def _single(
    body: Body, wavelength: float, water_depth: float, density: float, gravity: float, naming_part: Naming
) -> Assembly:
    """One body in its place, as if it were alone."""
    with naming_part(body, "hull"):
        hull = _hull_for(body.hull, wavelength, water_depth)
        plates.check_thickness(hull)
        sea_bed.check_draught(hull, water_depth)
    dynamics: Dynamics | None
    with naming_part(body, "motion"):
        if body.motion is not None:
            dynamics = rigid_dynamics(hull, body.motion, density, gravity)
        else:
            dynamics = None if isinstance(body.hull, Hull) else body_dynamics(body.hull, hull, density, gravity)
        hull = sea_bed.in_water(hull, dynamics, water_depth)
        freeboard, heel = _deck(body, hull, dynamics)
    unresolved = (*plates.plate_notices(hull), *sea_bed.clearance_notices(hull, water_depth))
    hull = replace(hull, notices=tuple(dict.fromkeys(hull.notices + unresolved)))
    placement = body.placement
    particulars = particulars_of(hull, body.motion, dynamics, placement, density)
    hull, dynamics = placed_hull(hull, placement), dynamics and placed_dynamics(dynamics, placement)
    center = placement.to_case(np.zeros(3)) if dynamics is None else dynamics.center
    moves = dynamics is not None and bool(dynamics.dofs)
    placed = PlacedBody(body.name, hull, placement, center, moves, freeboard, heel, particulars)
    notices = hull.notices + (dynamics.notices if dynamics else ())
    return Assembly(hull, dynamics, (placed,), _reported_dofs(body, dynamics), notices=notices)


def _hull_for(given: Any, wavelength: float, water_depth: float) -> Hull:
    if not isinstance(given, Hull):
        return hull_from_body(given, wavelength=wavelength, water_depth=water_depth)
    if given.bottom_mounted and not math.isclose(given.draught, water_depth, rel_tol=1e-3):
        raise InputError(
            f"{given.name} was made to stand on a sea bed {given.draught:g} m down, and `water_depth` is "
            f"{water_depth:g}. Give the hull and the solve the same depth."
        )
    if given.wavelength <= wavelength:
        return given
    if given.remesh is not None:
        return given.for_waves(wavelength)
    # Its mesh must stay as it is, and it was made for other waves than these.
    coarse = coarseness_notices(given.panels, wavelength, "Use a smaller `panel_size` or a finer mesh.")
    return replace(given, notices=(*(notice for notice in given.notices if notice.code != "coarse_mesh"), *coarse))


def _deck(body: Body, hull: Hull, dynamics: Dynamics | None) -> tuple[Any, float]:
    """The freeboard, and the heel (rad) that lowers it on one side. A stated freeboard stands as it is."""
    if not isinstance(hull, BargeHull):
        return body.freeboard, 0.0
    barge, heel = hull.barge, 0.0
    if dynamics is not None and dynamics.rolls and body.motion is not None and body.motion.weights:
        heel = heel_of(hull, dynamics.center)
        least = min(height for _, height in barge.deck) if isinstance(barge.deck, tuple) else barge.deck
        if abs(math.tan(heel)) * barge.beam / 2 >= least:
            raise InputError(
                f"the centre of the weights is {abs(dynamics.center[1]):.3g} m off the centre line. That heels "
                f"{barge.name} by about {abs(math.degrees(heel)):.0f}° and puts its deck's edge under water, so it "
                "may capsize. Centre the load, or add ballast on the other side."
            )
    return (barge.deck, heel) if body.freeboard is None else (body.freeboard, 0.0)


def _reported_dofs(body: Body, dynamics: Dynamics | None) -> tuple[ReportedDof, ...]:
    if dynamics is None:
        return ()
    if body.motion is None:
        return tuple(
            ReportedDof(label, label, 0, bool(dynamics.rotational[index]), index)
            for index, label in enumerate(dynamics.dofs)
        )
    return tuple(
        ReportedDof(name, name, 0, place >= 3, dynamics.dofs.index(name) if name in dynamics.dofs else None)
        for place, name in enumerate(RIGID_MOTIONS)
    )


def _joined(singles: Sequence[Assembly], given: Sequence[Body]) -> Assembly:
    bodies = tuple(single.bodies[0] for single in singles)
    plans = tuple(plan_of(body.hull) for body in bodies)
    outlines = [_with_deck(plan, body) for plan, body in zip(plans, given, strict=True)]
    for first, second in combinations(range(len(bodies)), 2):
        _check_apart(bodies[first], outlines[first], bodies[second], outlines[second])
    by_name = {body.name: single.dynamics for body, single in zip(bodies, singles, strict=True)}
    dynamics = joined_dynamics(by_name, Nearest(plans))
    free = {} if dynamics is None else {label: index for index, label in enumerate(dynamics.dofs)}
    dofs, hull_notices, notices = [], [], []
    for index, (body, single) in enumerate(zip(bodies, singles, strict=True)):
        for dof in single.reported_dofs:
            label = f"{body.name}__{dof.name}"
            dofs.append(replace(dof, label=label, body=index, free=free.get(label)))
        hull_notices += named(body.name, body.hull.notices)
        notices += named(body.name, single.notices)
    hull = joined_hull([body.hull for body in bodies], " + ".join(by_name))
    return Assembly(replace(hull, notices=tuple(hull_notices)), dynamics, bodies, tuple(dofs), notices=tuple(notices))


def _with_deck(plan: shapely.Geometry, body: Body) -> shapely.Geometry:
    """A barge's deck reaches out over its rakes."""
    if not isinstance(body.hull, BargeHull):
        return plan
    half_length, half_beam = body.hull.barge.length / 2, body.hull.barge.beam / 2
    deck = shapely.box(-half_length, -half_beam, half_length, half_beam)
    return shapely.union(plan, shapely.transform(deck, body.placement.to_case))


def _check_apart(first: PlacedBody, plan: shapely.Geometry, second: PlacedBody, other_plan: shapely.Geometry) -> None:
    least_gap = _TOUCHING * min(first.hull.waterline.diameter, second.hull.waterline.diameter)
    if shapely.distance(plan, other_plan) > least_gap:
        return
    common = shapely.intersection(plan.buffer(least_gap), other_plan.buffer(least_gap))
    x, y = np.round(common.centroid.coords[0], 3) + 0.0
    verb = "overlap" if shapely.intersection(plan, other_plan).area > least_gap * common.length / 10 else "touch"
    raise InputError(
        f"The bodies {first.name!r} and {second.name!r} {verb}, near x = {x:.4g} m, y = {y:.4g} m. Leave water between "
        "them: `position` is that of a body's own origin, which on a box or a barge is its middle."
    )


def _split(whole: Assembly, body: Body, density: float) -> Assembly:
    """With a body for each member of a Capytaine `Multibody`, which brings its own joined mesh and matrices."""
    dynamics, bodies = whole.dynamics, []
    for index, member in enumerate(members_of(body.hull, whole.hull)):
        hull = _member_hull(member, whole.hull)
        dofs = [] if dynamics is None else [dynamics.dofs[own] for own in np.flatnonzero(dynamics.dof_body == index)]
        particulars = particulars_of(hull, None, None, Placement(), density) if len(hull.panels) else {}
        if dofs:
            particulars["Motions"] = ", ".join(map(plain_name, dofs))
        center = np.zeros(3) if member.center_of_mass is None else member.center_of_mass
        freeboard = whole.bodies[0].freeboard
        bodies.append(
            PlacedBody(member.name, hull, Placement(), center, bool(dofs), freeboard, particulars=particulars)
        )
    reported = tuple(
        replace(dof, name=plain_name(dof.label), body=int(dynamics.dof_body[index]))
        for index, dof in enumerate(whole.reported_dofs)
        if dynamics is not None
    )
    return replace(whole, bodies=tuple(bodies), reported_dofs=reported)


def _member_hull(member: Member, whole: Hull) -> Hull:
    """Its waterplanes are those that its panels touch. One that is under water is given them all."""
    waterplanes = shapely.get_parts(whole.waterline.shape)
    rim = shapely.multilinestrings(top_edges(member.surface)[0])
    own = shapely.dwithin(waterplanes, rim, 1e-6 * whole.waterline.diameter)
    waterline = Waterline(shapely.union_all(waterplanes[own])) if own.any() else whole.waterline
    return Hull(member.surface, NO_PANELS, waterline, name=member.name, bottom_mounted=member.aground)


def _with_points(assembly: Assembly, bodies: Sequence[Body], naming_part: Naming) -> Assembly:
    uses = Counter(name for body in bodies for name in body.points or ())
    points, notices = [], []
    for index, body in enumerate(bodies):
        for name, place in checked_points(body.points).items():
            position = body.placement.to_case(place)
            # The points of a Multibody are each fixed to its nearest member.
            owner = index if len(bodies) == len(assembly.bodies) else int(assembly.body_at(position[None, :2])[0])
            with naming_part(body, "points"):
                _check_reach(name, position, assembly.bodies[owner].hull.waterline)
            label = name if uses[name] == 1 else f"{body.name}__{name}"
            water, over_a_hull = _water_at(position[:2], assembly)
            points.append(HullPoint(label, owner, position, water))
            if over_a_hull:
                message = (
                    f"The point {label!r} is over a hull, with no water under it. Its clearance is to the water at the "
                    f"nearest waterline, at x = {water[0]:.4g} m, y = {water[1]:.4g} m. If the waves meet another "
                    "side, put a point over that one too."
                )
                notices.append(Notice("point_over_hull", message))
    return replace(assembly, points=tuple(points), notices=(*assembly.notices, *notices))


def _check_reach(name: str, position: Floats, waterline: Waterline) -> None:
    distance = float(np.linalg.norm(position - [*waterline.nearest(position[:2]), 0]))
    if distance > _FURTHEST_POINT * waterline.diameter:
        raise InputError(
            f"point {name!r} is {distance:,.0f} m from a hull {waterline.diameter:.4g} m across, to which it is fixed. "
            "Give it in metres, in the hull's own axes."
        )


def _water_at(place: Floats, assembly: Assembly) -> tuple[Floats, bool]:
    for body in assembly.bodies:
        waterline = body.hull.waterline
        if waterline.contains(place[None])[0]:
            return waterline.nearest(place), True
        place = waterline.surfaced(place[None])[0]
    return place, False
