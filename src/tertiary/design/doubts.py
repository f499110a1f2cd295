"""Where the assumptions behind the design crest fail. `design_valid` is true where none does."""

import numpy as np

from tertiary.arrays import Booleans, Floats
from tertiary.design import flags
from tertiary.design.assessment import Assessment, Runup
from tertiary.design.site import Site
from tertiary.design.statistics import statistics_of
from tertiary.results.table import Flag

MOST_FLARE_DEG = 30.0
"""At this lean the waterline moves sideways by over half of what the water rises, which the model leaves out."""
_MOST_SECOND_ORDER = 0.3
"""Of the first harmonic. The next order goes as the square of this share, and so reaches about a tenth."""
_CORNER_REACH = 0.01
"""Of the peak wavelength."""


def doubts_of(assessment: Assessment) -> dict[Flag, Booleans]:
    """For each cause, the gravest first, the points at which it holds."""
    record, site, best = assessment.record, assessment.record.site, assessment.best
    everywhere = np.ones(len(site.points), bool)
    crest = best.crest
    # A class rule's factor is given, and rests on no second-order flow.
    computed = crest.method != "asymmetry"
    at_corner = site.on_waterline & (site.corner_distance <= _CORNER_REACH * record.numerics.peak_wavelength)
    return {
        flags.NOT_CONVERGED: everywhere & (not assessment.converged),
        flags.OFF_HULL: ~site.has_relative,
        flags.SHALLOW_WATER: everywhere & is_too_shallow(assessment),
        flags.BREAKING: assessment.breaking.breaks,
        flags.HULL_EMERGES: _suffers_from_emergence(site, is_bared(assessment)),
        flags.IN_GAP: site.in_gap,
        flags.LARGE_SECOND_ORDER: computed & _has_large_second_order(best),
        flags.FLARED_WATERLINE: is_flared(site),
        flags.SHARP_CORNER: computed & at_corner,
        flags.LEE: site.in_lee,
        flags.NO_WALL: (crest.method == "open_water") & ~site.in_gap,
    }


def design_flags(assessment: Assessment) -> np.ndarray:
    """At each point the codes of its doubts, with spaces between them."""
    doubts = doubts_of(assessment)
    codes = np.array([flag.code for flag in doubts])
    return np.array([" ".join(codes[holds]) for holds in np.transpose(list(doubts.values()))])


def _has_large_second_order(runup: Runup) -> Booleans:
    """Where the hull rides the waves, or they cancel, the first harmonic is no measure of them. The incident one is."""
    level, response = runup.relative.fractile_level, runup.response
    incident = statistics_of(runup.record, response, np.ones((len(response.variance), 1))).fractile_level
    return np.abs(runup.crest.height - level) > _MOST_SECOND_ORDER * np.maximum(level, incident)


def is_too_shallow(assessment: Assessment) -> bool:
    return any(notice.code == flags.SHALLOW_WATER.code for notice in assessment.record.notices)


def is_flared(site: Site) -> Booleans:
    return site.on_waterline & (np.abs(site.flare_deg) > MOST_FLARE_DEG)


def is_bared(assessment: Assessment) -> Booleans:
    """Where the design trough passes the bilge or the forefoot.

    The trough is taken as deep as the first harmonic's level. Second-order waves mostly make it shallower.
    """
    site = assessment.record.site
    return site.on_waterline & (assessment.best.relative.fractile_level > site.local_draught)


def _suffers_from_emergence(site: Site, bared: Booleans) -> Booleans:
    """A hull's point has no bilge of its own, but is carried by the motions that the emergence puts in doubt."""
    is_hull_point = np.isin(np.arange(len(bared)), list(site.hull_points.values()))
    return bared | (is_hull_point & site.moves & np.isin(site.body, site.body[bared]))


def emergences(assessment: Assessment) -> Floats:
    """How many troughs of a sea state are expected to bare the bottom, at the points on the waterline."""
    site = assessment.record.site
    return np.where(site.on_waterline, assessment.best.relative.exceedances(site.local_draught), np.nan)
