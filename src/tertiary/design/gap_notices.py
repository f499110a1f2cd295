"""The warning that a design value is set by a resonance of the water between two bodies."""

from collections.abc import Iterator

import numpy as np

from tertiary.arrays import Floats, Integers
from tertiary.design.assessment import Assessment, Runup
from tertiary.errors import Notice
from tertiary.results.digits import Heights

_TELLING_CHANGE = 0.02  # of a run-up, between the two dampings


def gap_resonance(assessment: Assessment) -> Iterator[Notice]:
    """Damping of the surface tells only near a resonance, so one is at work wherever another damping moves a value."""
    record = assessment.record
    if record.other_gap_damping is None:
        return
    given, other = assessment.runup.linear, Assessment(record.other_gap_damping).runup.linear
    change = _change_of_level(given, other)
    rows = _design_rows(assessment, change)
    row = int(rows[np.abs(change[rows]).argmax()])
    if not abs(change[row]) > _TELLING_CHANGE:
        return

    level, law = assessment.best.relative.fractile_level, assessment.best.law
    runup, changed = law.crest(level)[row], law.crest(level * (1 + change))[row]
    damping, other_damping = record.water.gap_damping, record.other_gap_damping.water.gap_damping
    if damping == 0:
        remedy = (
            "With no damping, potential flow overstates such a resonance, in linear theory too. Set `gap_damping` "
            "under [water] from a basin test of a like gap, or keep this higher value."
        )
    else:
        remedy = "Unless `gap_damping` comes from a basin test of a like gap, design to the higher of the two values."
    length = Heights.like([runup, changed, *assessment.places.freeboard, record.sea.height]).length
    yield Notice(
        "gap_resonance",
        f"The water between the bodies resonates in waves of about {_period_at(given, other, row):.2g} s, and the "
        f"design run-up at {record.site.place_in_words(row)} hangs on its damping: it is {length(runup)} m with "
        f"`gap_damping` = {damping:g}, and about {length(changed)} m with {other_damping:g}. {remedy}",
    )


def _change_of_level(given: Runup, other: Runup) -> Floats:
    """At each point, the share by which the other damping raises the first harmonic's design level."""
    level = given.relative.fractile_level
    return np.divide(other.relative.fractile_level - level, level, out=np.zeros_like(level), where=level > 0)


def _design_rows(assessment: Assessment, change: Floats) -> Integers:
    """The gauges, the hulls' points, and each body's worst point with either damping."""
    places, best = assessment.places, assessment.best
    level = best.relative.fractile_level
    worst = [
        places.worst(best.law.crest(levels), places.judged_on(body.name))
        for levels in (level, level * (1 + change))
        for body in assessment.record.site.bodies
    ]
    # Only bodies with a freeboard enter the verdict, unless none has one.
    decks = [point for point in worst if np.isfinite(point.freeboard)] or worst
    return np.array([*(point.row for point in decks if point.is_known), *places.gauges, *places.hull_points], int)


def _period_at(given: Runup, other: Runup, row: int) -> float:
    """Of the waves (s) whose share of the run-up at this point the damping changes most."""
    response = given.response
    # Each damping has cells of its own, which crowd round its resonances.
    with_other = np.interp(response.frequency_hz, other.response.frequency_hz, other.response.cells.relative[:, row])
    lost = response.variance * np.abs(response.cells.relative[:, row] - with_other)
    return float(1 / response.frequency_hz[lost.argmax()])
