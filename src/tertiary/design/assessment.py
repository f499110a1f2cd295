"""One record judged: for each theory its response, the statistics of that, and the crest."""

from functools import cached_property

import numpy as np

from tertiary.arrays import Floats
from tertiary.design.breaking import Breaking
from tertiary.design.crest import DesignCrest, design_crest, most_probable_crest
from tertiary.design.harmonics import Response
from tertiary.design.levels import HalfDamping, Levels
from tertiary.design.places import Places, WorstPoint
from tertiary.design.record import Record
from tertiary.design.responses import response_of
from tertiary.design.statistics import Statistics, statistics_of
from tertiary.results.crest_law import CrestLaw
from tertiary.results.theories import ByTheory, Theory
from tertiary.theory.dispersion import wavenumber


class Runup:
    """The run-up at the site's points in one theory. Each step is computed when it is first asked for."""

    def __init__(self, record: Record, places: Places, theory: Theory) -> None:
        self.record, self.places, self.theory = record, places, theory

    @property
    def is_solved(self) -> bool:
        return self.theory is Theory.LINEAR or self.record.tertiary is not None

    @cached_property
    def response(self) -> Response:
        return response_of(self.record, self.theory)

    @cached_property
    def absolute(self) -> Statistics:
        return statistics_of(self.record, self.response, self.response.cells.elevation)

    @cached_property
    def relative(self) -> Statistics:
        return statistics_of(self.record, self.response, self.response.cells.relative)

    @cached_property
    def crest(self) -> DesignCrest:
        level = self.relative.fractile_level
        if not self.is_solved:
            return DesignCrest(np.full(len(level), np.nan), np.full(len(level), ""))
        return design_crest(self.record, self.response, level)

    @property
    def law(self) -> CrestLaw:
        in_proportion = self.record.criteria.asymmetry is not None
        return CrestLaw.through(self.relative.fractile_level, self.crest.height, in_proportion)

    @cached_property
    def worst(self) -> WorstPoint:
        """By the design run-up, among the decks and the hulls' points."""
        return self.places.worst(self.crest.height)

    @cached_property
    def worst_on_waterline(self) -> WorstPoint:
        return self.places.worst(self.crest.height, self.places.stations)

    @cached_property
    def worst_first_harmonic(self) -> WorstPoint:
        """On the waterline, by the most probable maximum."""
        return self.places.worst(self.relative.maximum, self.places.stations)

    @cached_property
    def levels(self) -> Levels:
        absolute, relative, freeboard, law = self.absolute, self.relative, self.places.freeboard, self.law
        return Levels(
            significant_height=absolute.significant_height,
            zero_crossing_period=absolute.zero_crossing_period,
            maximum=absolute.maximum,
            crest=self._waters_own_crest(),
            relative_significant_height=self.at_hull(relative.significant_height),
            relative_zero_crossing_period=self.at_hull(relative.zero_crossing_period),
            relative_maximum=self.at_hull(relative.maximum),
            margin=freeboard - relative.maximum,
            exceedances=relative.exceedances(freeboard),
            fractile_level=self.at_hull(relative.fractile_level),
            design_runup=self.at_hull(self.crest.height),
            design_margin=freeboard - self.crest.height,
            crest_factor=self.at_hull(law.factor),
            crest_curvature=self.at_hull(law.curvature),
        )

    def _waters_own_crest(self) -> Floats:
        """Above the most probable maximum. At a fixed body the relative run-up is the water's, and so is its law."""
        maximum = self.absolute.maximum
        if not self.is_solved:
            return maximum
        by_law = (self.crest.method == "diffraction") & ~self.record.site.moves
        if by_law.all():
            return self.law.crest(maximum)
        return np.where(by_law, self.law.crest(maximum), most_probable_crest(self.record, self.response, maximum))

    def at_hull(self, values: Floats) -> Floats:
        """Relative values (..., P), with NaN where there is no hull for them to be relative to."""
        return np.where(self.record.site.has_relative, values, np.nan)


class Assessment:
    def __init__(self, record: Record) -> None:
        self.record = record
        self.places = Places.of(record.site)
        self.runup = ByTheory.of(lambda theory: Runup(record, self.places, theory))

    @property
    def converged(self) -> bool:
        return self.runup.tertiary.is_solved

    @property
    def best(self) -> Runup:
        """The tertiary run-up or, failing that, the linear one. Warnings and flags speak of it."""
        return self.runup.tertiary if self.converged else self.runup.linear

    @cached_property
    def wavenumber(self) -> Floats:
        return wavenumber(self.record.sea.omega, self.record.water.depth, self.record.water.gravity)

    @cached_property
    def breaking(self) -> Breaking:
        """By whichever theory gives the steeper waves."""
        energy = np.fmax(self.runup.linear.response.bins.elevation, self.best.response.bins.elevation)
        return Breaking.of(self.record.sea, self.wavenumber, np.sqrt(energy))

    @cached_property
    def half_damping(self) -> HalfDamping | None:
        """None where roll does not matter."""
        if (record := self.record.half_damping) is None:
            return None
        half = Assessment(record).best
        # Two crests that were found by different methods would show a difference that is not the damping's.
        same_method = (record.second_order is None) == (self.record.second_order is None)
        law = half.law if same_method else self.best.law
        design_runup = half.at_hull(law.crest(half.relative.fractile_level))
        return HalfDamping(
            significant_height=half.at_hull(half.relative.significant_height),
            zero_crossing_period=half.at_hull(half.relative.zero_crossing_period),
            design_runup=design_runup,
            design_margin=self.places.freeboard - design_runup,
            crest_factor=half.at_hull(law.factor),
            crest_curvature=half.at_hull(law.curvature),
        )
