"""A warning, with its numbers, for each limit of the model that the run-up meets."""

from collections.abc import Callable, Iterator

import numpy as np

from tertiary.design import flags
from tertiary.design.assessment import Assessment
from tertiary.design.breaking import BREAKING_SLOPE, BREAKING_STEEPNESS
from tertiary.design.doubts import MOST_FLARE_DEG, emergences, is_bared, is_flared
from tertiary.design.gap_notices import gap_resonance
from tertiary.design.responses import in_band
from tertiary.errors import Notice
from tertiary.files.times import HOUR

_URSELL_LIMIT = 26  # where Stokes's theory gives way to the cnoidal one
_AMBIGUOUS_STEEPNESS = 1.0  # k × local amplitude; the basin box has two steady states from about 1.3
_TELLING_CHANGE = 0.05  # of the run-up
_TELLING_TAIL = 0.15  # of its variance


def notices_of(assessment: Assessment) -> list[Notice]:
    """Those of the run-up, and then the record's own. That there is no tertiary result comes before all."""
    found = [notice for check in _CHECKS for notice in check(assessment)] + assessment.record.notices
    return sorted(found, key=lambda notice: notice.code != flags.NOT_CONVERGED.code)


def shallow_water(height: float, wavelength: float, depth: float) -> list[Notice]:
    """By the Ursell number H λ² / h³. It needs no solve."""
    if (ursell := height * wavelength**2 / depth**3) <= _URSELL_LIMIT:
        return []
    message = (
        f"The Ursell number is {ursell:.3g}, above {_URSELL_LIMIT}: in {depth:g} m of water these waves are not weakly "
        "nonlinear, and the tertiary result does not hold. Use a shallow-water model or a basin test."
    )
    return [Notice("shallow_water", message)]


def _breaking(assessment: Assessment) -> Iterator[Notice]:
    breaking = assessment.breaking
    if not breaking.breaks.any():
        return
    if assessment.record.sea.is_spectrum:
        row = breaking.share.argmax()
        cause = (
            f"the local slope passes {BREAKING_SLOPE}, where waves begin to break, in about "
            f"{100 * breaking.share.max():.0f} % of the waves. The model has no breaking, and in such a sea gave more "
            "run-up than a nonlinear simulation"
        )
    else:
        row = breaking.steepness.argmax()
        cause = (
            f"k × local amplitude is {breaking.steepness.max():.2f}. Waves begin to break at a slope of "
            f"{BREAKING_SLOPE}, and no standing wave lasts beyond {BREAKING_STEEPNESS}. The model has no breaking"
        )
    message = f"At {assessment.record.site.place_in_words(int(row))}, {cause}: check this run-up in a basin."
    if breaking.steepness.max() > _AMBIGUOUS_STEEPNESS:
        message += " Waves this steep may also have more than one steady state."
    yield Notice("breaking", message)


def _hull_emerges(assessment: Assessment) -> Iterator[Notice]:
    record, site = assessment.record, assessment.record.site
    trough = assessment.best.relative.fractile_level
    bared = np.flatnonzero(is_bared(assessment))
    if not len(bared):
        return
    row = int(bared[np.argmax(trough[bared] / site.local_draught[bared])])
    if record.sea.is_spectrum:
        often = _how_often(emergences(assessment)[row], record.criteria.storm_duration)
    else:
        often = "in every wave" if len(record.sea.omega) == 1 else "whenever the components' troughs meet"
    yield Notice(
        "hull_emerges",
        f"The bilge or the forefoot comes out of the water {often}: at {site.place_in_words(row)} the design trough "
        f"is {trough[row]:.3g} m down the side, and the hull draws {site.local_draught[row]:.3g} m. The model takes "
        "the hull as always wet, so the motions and the run-up may be far out, and slamming is left out. Check this "
        "sea in a basin before you rely on the margin.",
    )


def _how_often(count: float, duration: float) -> str:
    storm = f"{duration / HOUR:.2g} h"
    if count >= 1.5:
        return f"about {float(f'{count:.2g}'):,.0f} times in {storm}"
    if count >= 2 / 3:
        return f"about once in {storm}"
    return f"about once in {1 / count:.0f} storms of {storm}"


def _flared_waterline(assessment: Assessment) -> Iterator[Notice]:
    site = assessment.record.site
    flared = np.flatnonzero(is_flared(site)[: site.stations])
    if len(flared):
        lean = np.abs(site.flare_deg)
        row = int(flared[lean[flared].round().argmax()])
        yield Notice(
            "flared_waterline",
            f"The side leans {lean[row]:.0f}° from the vertical at {site.place_in_words(row)}, and over "
            f"{MOST_FLARE_DEG:g}° at {len(flared)} of the waterline's {site.stations} stations. The model takes the "
            "side as vertical above the still water, so on such a rake or flare its run-up means little, and slamming "
            "is left out. Read it there as the relative motion of the water.",
        )


def _band_limits(assessment: Assessment) -> Iterator[Notice]:
    """What the relative run-up at the worst point owes to waves that are left out, or that are not solved."""
    record, response, row = assessment.record, assessment.best.response, assessment.best.worst.row
    sea, continuum = record.sea, record.linear.continuum
    kept = response.variance @ response.cells.relative[:, row]
    if continuum is None or not kept > 0:
        return
    parts = continuum.variance * continuum.moments.relative[:, row]
    if sea.band_hz is not None:
        outside = parts * ~in_band(sea, continuum)
        growth = np.sqrt(1 + outside.sum() / kept) - 1
        if growth > _TELLING_CHANGE:
            low, high = sea.band_hz
            above = outside[continuum.frequency_hz > high].sum() > outside.sum() / 2
            code, side = ("short_waves", f"above {high:.3g}") if above else ("long_waves", f"below {low:.3g}")
            doubt = ", or more if the hull resonates among them" if record.site.moves[row] else ""
            yield Notice(
                code,
                f"`band_hz` leaves out the waves {side} Hz. They would add about {100 * growth:.0f} % to the highest "
                f"run-up{doubt}. Unless the sea really ends there, widen `band_hz` or leave it out.",
            )
        return
    estimated = parts[continuum.frequency_hz > continuum.solved_hz].sum() / kept
    if not continuum.settled and estimated > _TELLING_TAIL:
        yield Notice(
            "unresolved_tail",
            f"The mesh is too coarse for waves above {continuum.solved_hz:.3g} Hz, so the hull's response to them is "
            f"estimated. They give {100 * min(estimated, 1):.0f} % of the variance of the highest run-up. Use panels "
            "half the size, or let the mesh be subdivided.",
        )


def _long_crested(assessment: Assessment) -> Iterator[Notice]:
    sea, highest = assessment.record.sea, assessment.runup.map(lambda runup: runup.worst_first_harmonic.runup)
    if sea.is_spectrum and sea.long_crested and highest.tertiary > (1 + _TELLING_CHANGE) * highest.linear:
        yield Notice(
            "long_crested",
            f"The sea is long-crested, and tertiary interactions add over {100 * _TELLING_CHANGE:g} % to its run-up. "
            "That holds in a basin or a pure swell; in a short-crested sea they add far less. For the open sea give "
            "`spreading_n`, such as 10 for a storm.",
        )


def _worst_in_lee(assessment: Assessment) -> Iterator[Notice]:
    runup = assessment.runup.tertiary
    sheltered = [worst for worst in (runup.worst_on_waterline, runup.worst_first_harmonic) if worst.lee]
    if sheltered:
        yield Notice(
            "lee_maximum",
            f"The highest run-up, at {assessment.record.site.place_in_words(sheltered[0].row)}, is in the hull's "
            "lee, where the tertiary result means little. Compare it with the linear one there.",
        )


_CHECKS: tuple[Callable[[Assessment], Iterator[Notice]], ...] = (
    _breaking,
    _hull_emerges,
    gap_resonance,
    _flared_waterline,
    _band_limits,
    _long_crested,
    _worst_in_lee,
)
