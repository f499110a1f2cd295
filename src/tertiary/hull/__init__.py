"""The bodies: checked meshes with their waterlines, lids, decks, masses and damping."""

from tertiary.hull.assembly import Assembly, HullPoint, ReportedDof, assemble
from tertiary.hull.barge import barge_hull
from tertiary.hull.body import hull_from_body
from tertiary.hull.body_dynamics import body_dynamics
from tertiary.hull.box import box_hull
from tertiary.hull.dynamics import Dynamics, rigid_dynamics
from tertiary.hull.hull import Hull
from tertiary.hull.local_shape import LocalShape
from tertiary.hull.motion import Motion
from tertiary.hull.panels import Mirror, Panels
from tertiary.hull.placed_body import Body, PlacedBody
from tertiary.hull.reading import read_hull
from tertiary.hull.roll import Roll
from tertiary.hull.waterline import Stations, Waterline
from tertiary.hull.weights import Weight

__all__ = [
    "Assembly",
    "Body",
    "Dynamics",
    "Hull",
    "HullPoint",
    "LocalShape",
    "Mirror",
    "Motion",
    "Panels",
    "PlacedBody",
    "ReportedDof",
    "Roll",
    "Stations",
    "Waterline",
    "Weight",
    "assemble",
    "barge_hull",
    "body_dynamics",
    "box_hull",
    "hull_from_body",
    "read_hull",
    "rigid_dynamics",
]
