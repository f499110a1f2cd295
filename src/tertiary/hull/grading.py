"""The panels of a box or a barge: small at the waterline and the edges, and large where no wave reaches."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from tertiary.arrays import Floats
from tertiary.hull.lid import STRIP_ASPECT
from tertiary.hull.panels import parts_needed
from tertiary.hull.size_limits import panelled_wavelength
from tertiary.hull.surface_rows import FINER_ON_THE_BED, ROW_GROWTH

_PANELS_PER_WAVELENGTH = 8
_PANELS_PER_WIDTH = 6  # in long waves the hull's own shape sets the scale of the flow
_EDGE_GROWTH = 0.6  # what a side gains for each metre from an edge
_EDGE_PER_SIDE, _EDGE_PER_DRAUGHT = 1 / 3, 1 / 10  # a panel at an edge is no wider than either
_TOP_ROW_PER_SIDE = 1 / 9
_LID_PER_SIDE = 1.6
_WIDENING_STEP = 1.5  # columns widen with depth in steps of this factor, so that the top rows share theirs
# A hull on the sea bed has no bottom to pay for, and gets thinner rows.
_TOP_ROW_PER_SIDE_ON_THE_BED, _TOP_ROW_PER_DRAUGHT_ON_THE_BED, _ROW_GROWTH_ON_THE_BED = 1 / 12, 1 / 40, 0.3


@dataclass(frozen=True)
class Grading:
    """Panel sides that grow from `first` at an edge, by `growth` metres per metre, up to `largest`."""

    first: float
    largest: float
    growth: float

    def divided(self, factor: float) -> "Grading":
        return Grading(self.first / factor, self.largest / factor, self.growth / factor)

    def _steps(self, span: float) -> float:
        """∫ dx / side(x) over the span: the number of panels, before it is rounded."""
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


@dataclass(frozen=True)
class BoxSizes:
    """The panel sides of one mesh. Lengths are in metres, and the sides are those before `refinement` divides them."""

    draught: float
    wavelength: float
    """Of the waves that the mesh is for."""
    surface: float
    """The longest side at the waterline."""
    largest: float
    """The longest side anywhere."""
    refinement: float
    on_the_bed: bool
    automatic: bool

    @classmethod
    def choose(
        cls,
        length: float,
        beam: float,
        draught: float,
        *,
        wavelength: float,
        water_depth: float,
        panel_size: float | None,
        refinement: float,
    ) -> "BoxSizes":
        """From the arguments of `box_hull`."""
        wavelength = panelled_wavelength(wavelength, shapely.box(0, 0, length, beam), draught)
        # A plate's thickness sets no scale of the flow.
        width = max(min(length, beam), max(length, beam) / STRIP_ASPECT)
        largest = panel_size or width / _PANELS_PER_WIDTH
        surface = panel_size or min(wavelength / _PANELS_PER_WAVELENGTH, largest)
        on_the_bed = math.isclose(draught, water_depth, rel_tol=1e-9)
        return cls(draught, wavelength, surface, largest, refinement, on_the_bed, panel_size is None)

    @property
    def lid(self) -> float:
        """The side of the lid's panels."""
        return _LID_PER_SIDE * self.surface / self.refinement

    def _side_at(self, z: float) -> float:
        """A panel's error goes as exp(kz) (k side)². Sides that grow as 1 − kz/2 keep it below its surface value."""
        allowed = 1 - math.pi * z / self.wavelength
        return min(self.surface * _WIDENING_STEP ** math.floor(math.log(allowed, _WIDENING_STEP)), self.largest)

    def at(self, z: float) -> Grading:
        """The horizontal sides, from an edge, of panels whose top is at the height z ≤ 0."""
        side = self._side_at(z)
        grading = Grading(min(_EDGE_PER_SIDE * side, _EDGE_PER_DRAUGHT * self.draught), side, _EDGE_GROWTH)
        finer = FINER_ON_THE_BED if self.on_the_bed and self.automatic else 1
        return grading.divided(finer * self.refinement)

    def _rows(self) -> Grading:
        """From the surface down."""
        tallest = self._side_at(-self.draught / 2)
        if self.on_the_bed:
            top = min(_TOP_ROW_PER_SIDE_ON_THE_BED * self.surface, _TOP_ROW_PER_DRAUGHT_ON_THE_BED * self.draught)
            return Grading(top, tallest, _ROW_GROWTH_ON_THE_BED).divided(self.refinement)
        top = min(_TOP_ROW_PER_SIDE * self.surface, _EDGE_PER_DRAUGHT * self.draught)
        return Grading(top, tallest, ROW_GROWTH).divided(self.refinement)

    @property
    def row_count(self) -> int:
        if self.on_the_bed:
            return self._rows().count(self.draught)
        half = self.draught / 2
        return self._rows().count(half) + self.at(-half).count(half)

    def levels(self) -> Floats:
        """The heights between the rows, from the keel up to 0. Rows are thin at the surface and at the bilge."""
        if self.on_the_bed:
            return -self._rows().nodes(self.draught)[::-1]
        half = self.draught / 2
        return np.concatenate([self.at(-half).nodes(half) - self.draught, -self._rows().nodes(half)[-2::-1]])
