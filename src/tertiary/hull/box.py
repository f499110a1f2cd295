"""A rectangular barge, meshed for the waves that it will meet."""

import math
from typing import Any

import numpy as np
import shapely

from tertiary.arrays import Floats
from tertiary.checks import within
from tertiary.errors import InputError, naming
from tertiary.hull.grading import BoxSizes, Grading
from tertiary.hull.hull import Hull, recipe
from tertiary.hull.lid import LID_INSET, needs_lid
from tertiary.hull.panels import NO_PANELS, Mirror, Panels, grid_panels, parts_needed
from tertiary.hull.size_limits import LARGEST_HULL, LENGTHS, check_panel_count, check_resolution
from tertiary.hull.subdivision import coarseness_notices
from tertiary.hull.waterline import Waterline

MIRRORS = (Mirror(0, 0.0), Mirror(1, 0.0))
TOO_MANY_PANELS = "Set a larger `panel_size`, or leave it out."
_FEWEST_LID_PANELS = 4  # across the hull


def _sheet(x: Floats | float, y: Floats | float, z: Floats | float) -> Panels:
    return grid_panels(np.stack(np.broadcast_arrays(x, y, z), axis=-1))


def _towards_edge(grading: Grading, half: float) -> Floats:
    """Nodes from the middle of the box to its edge, `half` metres away."""
    return half - grading.nodes(half)[::-1]


def _panel_count(length: float, beam: float, sizes: BoxSizes) -> int:
    """Found before any panel is made."""
    top = sizes.at(0.0)
    check_panel_count(top.count(length) + top.count(beam) + sizes.row_count, TOO_MANY_PANELS)
    rows = [sizes.at(z) for z in sizes.levels()[1:]]
    walls = sum(row.count(length / 2) + row.count(beam / 2) for row in rows)
    keel = sizes.at(-sizes.draught)
    bottom = 0 if sizes.on_the_bed else keel.count(length / 2) * keel.count(beam / 2)
    return 4 * (walls + bottom)


def _quarter(length: float, beam: float, sizes: BoxSizes) -> Panels:
    """The wetted surface at x > 0 and y > 0."""
    levels, sheets = sizes.levels(), []
    for row in np.column_stack([levels[:-1], levels[1:]]):
        x, y = (_towards_edge(sizes.at(row[1]), half) for half in (length / 2, beam / 2))
        sheets += [_sheet(length / 2, y[:, None], row), _sheet(x, beam / 2, row[:, None])]
    if not sizes.on_the_bed:
        x, y = (_towards_edge(sizes.at(-sizes.draught), half) for half in (length / 2, beam / 2))
        sheets.append(_sheet(x, y[:, None], -sizes.draught))
    return Panels.join(sheets)


def box_lid(length: float, beam: float, sizes: BoxSizes, hull_panels: int) -> Panels:
    """The lid of a rectangular waterplane about the origin, in the blocks of `MIRRORS`."""
    if not needs_lid(shapely.box(0, 0, length, beam), sizes.lid):
        return NO_PANELS
    side = min(sizes.lid, min(length, beam) / _FEWEST_LID_PANELS)
    halves = np.array([length, beam]) / 2 - LID_INSET * side
    counts = parts_needed(halves / side)
    check_panel_count(hull_panels + 4.0 * counts[0] * counts[1], TOO_MANY_PANELS)
    x, y = (np.linspace(0, half, count + 1) for half, count in zip(halves, counts, strict=True))
    return _sheet(x, y[:, None], 0.0).with_images(MIRRORS)


def box_hull(
    length: float,
    beam: float,
    draught: float,
    *,
    wavelength: float | None = None,
    water_depth: float = math.inf,
    panel_size: float | None = None,
    refinement: float = 1.0,
) -> Hull:
    """A box centred on the origin, with its length along x. A draught equal to the depth stands it on the sea bed.

    Parameters
    ----------
    length, beam, draught
        In metres.
    wavelength
        That of the waves for which this mesh is made (m); its length by default. `solve` meshes it again as it needs.
    water_depth
        The depth (m) in which the hull will be solved.
    panel_size
        The longest side of a panel (m). Without it, each frequency is solved on a mesh of its own.
    refinement
        Divides every side.

    Returns
    -------
    Hull
        As from `read_hull`.
    """
    for key, value in (("length", length), ("beam", beam), ("draught", draught)):
        within(key, value, LENGTHS, "Give it in metres.")
    wavelength = length if wavelength is None else wavelength
    check_resolution(wavelength, water_depth, panel_size, refinement)
    name = f"box {length:g} x {beam:g} x {draught:g} m"
    options: dict[str, Any] = {"water_depth": water_depth, "panel_size": panel_size, "refinement": refinement}
    with naming(name):
        sizes = BoxSizes.choose(length, beam, draught, wavelength=wavelength, **options)
    if draught > water_depth and not sizes.on_the_bed:
        raise InputError(
            f"{name}: the draught is more than the water's depth of {water_depth:g} m. Change one of them."
        )
    with naming(name):
        count = _panel_count(length, beam, sizes)
        too_large = max(length, beam, draught) > LARGEST_HULL
        check_panel_count(count, "Give its sides in metres." if too_large else TOO_MANY_PANELS)
        lid = box_lid(length, beam, sizes, count)
    panels = _quarter(length, beam, sizes).with_images(MIRRORS)
    return Hull(
        panels=panels,
        lid=lid,
        waterline=Waterline(shapely.box(-length / 2, -beam / 2, length / 2, beam / 2)),
        mirrors=MIRRORS,
        notices=tuple(coarseness_notices(panels, sizes.wavelength, "Use a smaller `panel_size`, or narrow `band_hz`.")),
        name=name,
        bottom_mounted=sizes.on_the_bed,
        wavelength=sizes.wavelength,
        remesh=None if panel_size else recipe(box_hull, length, beam, draught, **options),
    )
