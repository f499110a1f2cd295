"""How large a mesh may be."""

import math

import shapely

from tertiary.checks import positive_number
from tertiary.errors import InputError

MAX_PANELS = 40_000
"""Wetted panels and lid together."""
MAX_FILE_PANELS = 500_000
"""Panels in a file, dry ones included."""
MAX_FILE_NODES = 3_000_000
MAX_FILE_CELLS = 3_000_000
"""Cells of every kind in a file: lines, panels and solids."""
MAX_POLYGON_CORNERS = 5_000
MAX_FILE_BYTES = 100_000_000
"""A file together with those that it includes."""
MAX_FILE_LINES = 8_000_000
MAX_INCLUDED_FILES = 1_000
MAX_STATIONS = 1_000_000
LARGEST_HULL = 1500
"""m. Longer than anything afloat, and shorter than a 2 m basin model in millimetres."""
_LARGEST_WATERPLANE = 250_000  # m²; a quay may be longer than `LARGEST_HULL`
LENGTHS = (1e-9, 1e9)
"""m. A length outside this range is a slip, and would be lost in round-off."""

# A hull is a wall to a wave that does not reach under it (k · draught > π), and is short against its outline.
_WALL_WAVES_PER_DRAUGHT, _WALL_WAVES_PER_BREADTH, _WALL_WAVES_PER_PERIMETER = 0.5, 3, 50
# Whatever its draught, a hull gets no panels for shorter waves than these: about 900 columns, or 6,400 in the lid.
_MOST_WAVES_PER_PERIMETER, _MOST_WAVES_PER_ROOT_OF_AREA = 130, 16


def breadth_of(waterplane: shapely.Geometry) -> float:
    """Near the beam (m) of a ship or a barge, in any axes."""
    return float(3 * waterplane.area / waterplane.length)


def shortest_panelled(waterplane: shapely.Geometry, draught: float) -> float:
    """The wavelength (m) at which automatic meshes end, and the short-wave limit takes over."""
    wall = min(
        draught / _WALL_WAVES_PER_DRAUGHT,
        breadth_of(waterplane) / _WALL_WAVES_PER_BREADTH,
        waterplane.length / _WALL_WAVES_PER_PERIMETER,
    )
    affordable = max(
        waterplane.length / _MOST_WAVES_PER_PERIMETER, math.sqrt(waterplane.area) / _MOST_WAVES_PER_ROOT_OF_AREA
    )
    return float(max(wall, affordable))


def panelled_wavelength(wavelength: float, waterplane: shapely.Geometry, draught: float) -> float:
    """The wavelength (m) to mesh for. Refuses a hull that is a wall to the waves only for being in millimetres."""
    shortest, across = shortest_panelled(waterplane, draught), 2 * shapely.minimum_bounding_radius(waterplane)
    if wavelength < shortest and across > LARGEST_HULL and waterplane.area > _LARGEST_WATERPLANE:
        raise InputError(
            f"the hull is {across:,.0f} m across, which is more than anything afloat, and the shortest wave is "
            f"{wavelength:.3g} m long. Give its size in metres; for a mesh, check `scale`."
        )
    return max(wavelength, shortest)


def check_resolution(wavelength: float, water_depth: float, panel_size: float | None, refinement: float) -> None:
    """Check the arguments that every way of making a hull takes."""
    positive_number("wavelength", wavelength)
    positive_number("water_depth", water_depth, allow_infinite=True)
    positive_number("refinement", refinement)
    if panel_size is not None:
        positive_number("panel_size", panel_size)


def check_panel_count(count: float, remedy: str) -> None:
    """Refuse a mesh before it is made, if it would have too many panels."""
    if count > MAX_PANELS:
        raise InputError(
            f"the mesh needs at least {count:,.0f} panels, and the limit is {MAX_PANELS:,} with the lid. {remedy}"
        )


def check_file_panels(count: float) -> None:
    """Refuse a file with too many panels."""
    check_file_count(count, "panels", MAX_FILE_PANELS)


def check_file_count(count: float, things: str, limit: int) -> None:
    """Refuse a file that holds or announces too many `things`, before they are read."""
    if count > limit:
        shown = f"{count:,.0f}" if count < 1e18 else "over 1e18"
        raise InputError(f"the file has {shown} {things}, and the limit is {limit:,}. Export a coarser mesh.")
