"""A checked mesh with its waterline, lid and mass."""

from tertiary.hull.body import hull_from_body
from tertiary.hull.body_dynamics import body_dynamics
from tertiary.hull.box import box_hull
from tertiary.hull.dynamics import Dynamics, rigid_dynamics
from tertiary.hull.hull import Hull
from tertiary.hull.motion import Motion
from tertiary.hull.panels import Mirror, Panels
from tertiary.hull.reading import read_hull
from tertiary.hull.waterline import Stations, Waterline

__all__ = [
    "Dynamics",
    "Hull",
    "Mirror",
    "Motion",
    "Panels",
    "Stations",
    "Waterline",
    "body_dynamics",
    "box_hull",
    "hull_from_body",
    "read_hull",
    "rigid_dynamics",
]
