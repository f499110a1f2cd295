"""Hulls moved to their places, and joined into one for the boundary-element solve."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
import shapely
from scipy.linalg import block_diag

from tertiary.arrays import Floats, Integers
from tertiary.hull.dynamics import Dynamics, SampledModes
from tertiary.hull.hull import Hull
from tertiary.hull.panels import Mirror, Panels
from tertiary.hull.size_limits import check_panel_count
from tertiary.hull.symmetry import split_by_symmetry
from tertiary.hull.waterline import Waterline

_TOO_MANY_PANELS = "Give the largest body a `panel_size`, shorten it, or narrow `band_hz`."


@dataclass(frozen=True)
class Placement:
    """Where a body's own origin is in the case's axes (m), and how far its axes are turned anticlockwise."""

    position: tuple[float, float] = (0.0, 0.0)
    rotation_deg: float = 0.0

    @cached_property
    def axes(self) -> Floats:
        """(3, 3) with the body's own axes as columns."""
        angle = math.radians(self.rotation_deg)
        cos, sin = round(math.cos(angle), 15), round(math.sin(angle), 15)  # a right angle is exact
        return np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])

    def to_case(self, points: Any) -> Floats:
        """Points (..., 2) or (..., 3) of the body's own axes, in the case's."""
        size = np.shape(points)[-1]
        return np.asarray(np.asarray(points) @ self.axes[:size, :size].T + [*self.position, 0][:size])

    def to_own(self, points: Floats) -> Floats:
        """Points (..., 2) of the case's axes, in the body's own."""
        return np.asarray((points - self.position) @ self.axes[:2, :2])


@dataclass(frozen=True, eq=False)
class Nearest:
    """Tells which of some shapes in plan is nearest to each point."""

    shapes: tuple[shapely.Geometry, ...]

    def __call__(self, points: Floats) -> Integers:
        places = shapely.points(np.asarray(points)[:, :2])
        distances = np.array([shapely.distance(shape, places) for shape in self.shapes])
        return np.asarray(np.nan_to_num(distances, nan=np.inf).argmin(axis=0))  # an empty shape is at NaN


def plan_of(hull: Hull) -> shapely.Geometry:
    """All that the wetted hull covers, seen from above. A bulb or a pontoon reaches beyond the waterplane."""
    waterplane, corners = hull.waterline.shape, hull.panels.corners[..., :2]
    roomy = waterplane.buffer(1e-6 * hull.waterline.diameter)
    beyond = ~shapely.contains_xy(roomy, corners[..., 0], corners[..., 1]).all(axis=1)
    patches = shapely.convex_hull(shapely.multipoints(corners[beyond]))
    return shapely.union_all([waterplane, *patches[shapely.area(patches) > 0]])


def placed_hull(hull: Hull, placement: Placement) -> Hull:
    """The hull in the case's axes."""
    if placement == Placement():
        return hull
    panels, lid = (Panels(placement.to_case(part.vertices), part.faces) for part in (hull.panels, hull.lid))
    return Hull(
        panels=panels,
        lid=lid,
        waterline=Waterline(shapely.transform(hull.waterline.shape, placement.to_case)),
        mirrors=_placed_mirrors(hull.mirrors, placement),
        notices=hull.notices,
        name=hull.name,
        bottom_mounted=hull.bottom_mounted,
        parts=hull.parts,
        rounding=hull.rounding,
        wavelength=hull.wavelength,
        remesh=None if hull.remesh is None else partial(_placed_for_waves, hull, placement),
    )


def _placed_for_waves(hull: Hull, placement: Placement, wavelength: float) -> Hull:
    return placed_hull(hull.for_waves(wavelength), placement)


def _placed_mirrors(mirrors: Sequence[Mirror], placement: Placement) -> tuple[Mirror, ...]:
    """Mirrors lie along the axes, so only a turn by right angles keeps them."""
    if placement.rotation_deg % 90:
        return ()
    placed = []
    for mirror in mirrors:
        axis = int(np.abs(placement.axes[:2, mirror.axis]).argmax())
        placed.append(Mirror(axis, float(placement.to_case(mirror.position * np.eye(2)[mirror.axis])[axis])))
    return tuple(placed)


def joined_hull(hulls: Sequence[Hull], name: str) -> Hull:
    """Placed hulls that do not touch, as one, with the symmetry that the whole has. It leaves out their notices."""
    check_panel_count(sum(len(hull.panels) + len(hull.lid) for hull in hulls), _TOO_MANY_PANELS)
    parts = [Panels.join([hull.panels for hull in hulls]), Panels.join([hull.lid for hull in hulls])]
    mirrors: tuple[Mirror, ...] = ()
    if all(hull.mirrors for hull in hulls):
        parts, mirrors = split_by_symmetry(parts, may_cut=False)
    draught = max(hull.draught for hull in hulls)
    remeshed = [hull for hull in hulls if hull.remesh is not None]
    return Hull(
        panels=parts[0].with_images(mirrors),
        lid=parts[1].with_images(mirrors),
        waterline=Waterline(shapely.multipolygons(shapely.get_parts([hull.waterline.shape for hull in hulls]))),
        mirrors=mirrors,
        name=name,
        bottom_mounted=any(hull.bottom_mounted for hull in hulls),
        parts=sum(hull.parts for hull in hulls),
        rounding=max(hull.bed_tolerance for hull in hulls) / draught,
        wavelength=min((hull.wavelength for hull in remeshed), default=math.inf),
        remesh=partial(_joined_for_waves, tuple(hulls), name) if remeshed else None,
    )


def _joined_for_waves(hulls: Sequence[Hull], name: str, wavelength: float) -> Hull:
    return joined_hull([hull.for_waves(wavelength) for hull in hulls], name)


def placed_dynamics(dynamics: Dynamics, placement: Placement) -> Dynamics:
    """The same motions, along and about the body's own axes, as seen in the case's."""
    if placement == Placement():
        return dynamics
    turn, sampled = placement.axes.T, dynamics.sampled
    if sampled is not None:
        sampled = replace(sampled, points=placement.to_case(sampled.points), displacements=sampled.displacements @ turn)
    modes = dynamics.rigid_modes @ block_diag(turn, turn)
    return replace(dynamics, center=placement.to_case(dynamics.center), rigid_modes=modes, sampled=sampled)


def joined_dynamics(bodies: dict[str, Dynamics | None], body_of: Nearest) -> Dynamics | None:
    """The motions of several placed bodies by name, which nothing but the water couples. None for a fixed body."""
    moving = [(body, name, each) for body, (name, each) in enumerate(bodies.items()) if each is not None and each.dofs]
    if not moving:
        return None
    center = np.mean([each.center for _, _, each in moving], axis=0)
    labels: list[str] = []
    dof_body, modes, rolls = [], [], []
    for body, name, each in moving:
        first = len(labels)
        labels += [f"{name}__{dof}" for dof in each.dofs]
        dof_body += [body] * len(each.dofs)
        shift, turn = each.rigid_modes[:, :3], each.rigid_modes[:, 3:]
        modes.append(np.hstack([shift + np.cross(turn, center - each.center), turn]))
        for roll in each.rolls:
            sway = None if roll.sway is None else first + roll.sway
            rolls.append(replace(roll, index=first + roll.index, sway=sway, body=body))
    return Dynamics(
        dofs=tuple(labels),
        dof_body=np.array(dof_body),
        inertia=block_diag(*(each.inertia for _, _, each in moving)),
        stiffness=block_diag(*(each.stiffness for _, _, each in moving)),
        damping=block_diag(*(each.damping for _, _, each in moving)),
        rolls=tuple(rolls),
        center=center,
        mass=sum(each.mass for _, _, each in moving),
        metacentric_heights=(None, None),
        rigid_modes=np.concatenate(modes),
        sampled=_joined_samples({body: each.sampled for body, _, each in moving if each.sampled}, np.array(dof_body)),
        body_of=body_of,
    )


def _joined_samples(by_body: dict[int, SampledModes], dof_body: Integers) -> SampledModes | None:
    if not by_body:
        return None
    point_body = np.concatenate([np.full(len(samples.points), body) for body, samples in by_body.items()])
    displacements, reach = np.zeros((len(dof_body), len(point_body), 3)), np.zeros((len(dof_body), len(point_body)))
    for body, samples in by_body.items():
        block = np.ix_(dof_body == body, point_body == body)
        displacements[block], reach[block] = samples.displacements, samples.reach
    points = np.concatenate([samples.points for samples in by_body.values()])
    return SampledModes(points, point_body, displacements, reach)
