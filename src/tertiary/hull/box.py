"""A rectangular barge, meshed for the waves that it will meet."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from tertiary.arrays import Floats
from tertiary.checks import within
from tertiary.errors import InputError, naming
from tertiary.hull.hull import Hull
from tertiary.hull.lid import LID_INSET, STRIP_ASPECT, needs_lid
from tertiary.hull.panels import NO_PANELS, Mirror, Panels, grid_panels, parts_needed
from tertiary.hull.size_limits import LARGEST_HULL, LENGTHS, check_panel_count, check_resolution
from tertiary.hull.subdivision import coarseness_notices
from tertiary.hull.surface_rows import FINER_ON_THE_BED, ROW_GROWTH, in_deep_water
from tertiary.hull.waterline import Waterline

MIRRORS = (Mirror(0, 0.0), Mirror(1, 0.0))
TOO_MANY_PANELS = "Narrow `band_hz` or set a larger `panel_size`."


@dataclass(frozen=True)
class Grading:
    """Panel sides that grow from `first` at an edge, by `growth` metres per metre, up to `largest`."""

    first: float
    largest: float
    growth: float

    def divided(self, factor: float) -> "Grading":
        return Grading(self.first / factor, self.largest / factor, self.growth / factor)

    def _steps(self, span: float) -> float:
        graded = min(span, (self.largest - self.first) / self.growth)
        return math.log1p(self.growth * graded / self.first) / self.growth + (span - graded) / self.largest

    def count(self, span: float) -> int:
        """How many panels cover `span` from the edge."""
        return int(parts_needed(self._steps(span)))

    def nodes(self, span: float) -> Floats:
        """Distances from the edge, from 0 to `span`."""
        steps = np.linspace(0, self._steps(span), self.count(span) + 1)
        graded = np.minimum(steps, math.log(self.largest / self.first) / self.growth)
        nodes = self.first * np.expm1(self.growth * graded) / self.growth + (steps - graded) * self.largest
        nodes[-1] = span
        return nodes


def _sheet(x: Floats | float, y: Floats | float, z: Floats | float) -> Panels:
    return grid_panels(np.stack(np.broadcast_arrays(x, y, z), axis=-1))


def _lid(length: float, beam: float, size: float, hull_panels: int) -> Panels:
    side = min(size, min(length, beam) / 4)
    halves = np.array([length, beam]) / 2 - LID_INSET * side
    counts = parts_needed(halves / side)
    check_panel_count(hull_panels + 4 * counts.prod(), TOO_MANY_PANELS)
    x, y = (np.linspace(0, half, count + 1) for half, count in zip(halves, counts, strict=True))
    return _sheet(x, y[:, None], 0.0).with_images(MIRRORS)


def box_hull(
    length: float,
    beam: float,
    draught: float,
    *,
    wavelength: float,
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
        That of the shortest wave that the hull will meet (m).
    water_depth
        The depth (m) in which the hull will be solved.
    panel_size
        The longest side of a panel (m), in place of the automatic one.
    refinement
        Divides every side.

    Returns
    -------
    Hull
        As from `read_hull`.
    """
    for key, value in (("length", length), ("beam", beam), ("draught", draught)):
        within(key, value, LENGTHS, "Give it in metres.")
    check_resolution(wavelength, water_depth, panel_size, refinement)
    name = f"box {length:g} x {beam:g} x {draught:g} m"
    bottom_mounted = math.isclose(draught, water_depth, rel_tol=1e-9)
    if draught > water_depth and not bottom_mounted:
        raise InputError(
            f"{name}: the draught is more than the water's depth of {water_depth:g} m. Change one of them."
        )

    width = max(min(length, beam), max(length, beam) / STRIP_ASPECT)  # a plate's thickness sets no scale of the flow
    largest = (panel_size or min(wavelength / 7, width / 6)) / refinement
    grading = Grading(min(largest / 3, draught / 10 / refinement), largest, 0.6 / refinement)
    deep = in_deep_water(water_depth, draught, math.hypot(length, beam))
    if bottom_mounted:
        rows = Grading(min(largest / 12, draught / 40 / refinement), largest, 0.3 / refinement)
        grading = grading if panel_size else grading.divided(FINER_ON_THE_BED)
    elif deep:
        rows = grading
    else:
        rows = Grading(min(grading.first, largest / 9), largest, ROW_GROWTH / refinement)
    along, across = grading.count(length / 2), grading.count(beam / 2)
    down = rows.count(draught) if bottom_mounted else rows.count(draught / 2) + grading.count(draught / 2)
    with naming(name):
        remedy = "Give its sides in metres." if max(length, beam, draught) > LARGEST_HULL else TOO_MANY_PANELS
        check_panel_count(4 * (along * across * 1.5 + (along + across) * down), remedy)
    x, y = (half - grading.nodes(half)[::-1] for half in (length / 2, beam / 2))
    if bottom_mounted:
        z = -rows.nodes(draught)[::-1]
    else:
        z = np.concatenate([grading.nodes(draught / 2) - draught, -rows.nodes(draught / 2)[-2::-1]])
    quarter = [_sheet(length / 2, y[:, None], z), _sheet(x, beam / 2, z[:, None])]
    if not bottom_mounted:
        quarter.append(_sheet(x, y[:, None], -draught))
    panels = Panels.join(quarter).with_images(MIRRORS)
    waterplane = shapely.box(-length / 2, -beam / 2, length / 2, beam / 2)
    with naming(name):
        lid = _lid(length, beam, 1.4 * largest, len(panels)) if needs_lid(waterplane, 1.4 * largest) else NO_PANELS
    return Hull(
        panels=panels,
        lid=lid,
        waterline=Waterline(waterplane),
        mirrors=MIRRORS,
        notices=tuple(coarseness_notices(panels, wavelength, "Use a smaller `panel_size`, or narrow `band_hz`.")),
        name=name,
        bottom_mounted=bottom_mounted,
        meshed_for_deep_water=deep,
    )
