"""A scatter diagram extended to the seas that are too rare to have been recorded."""

from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Booleans, Floats, Integers
from tertiary.climate.fitting import HeightBins, HeightFit, fit_heights, fit_periods
from tertiary.climate.quadrature import Quadrature, Seas
from tertiary.climate.records import HIGHEST_HS
from tertiary.climate.site import RecordedClass, Tail
from tertiary.errors import InputError, Notice

_REPLACED = 0.01  # of the time: above this, a bin's count is more a matter of chance than the law's
_FOR_PERIODS = 0.4  # of the time: the seas that the growth of the period is fitted to
_POOR_FIT = 0.05
_LONG_TAIL = 0.95  # a shape under 1 falls off more slowly than an exponential law
_OUTLIER = 20.0  # times more often recorded than the law has it
_RULED_OUT = 200.0  # times more often recorded, at its height, than the law of periods has it
_SAME_BOUND = 1e-6  # of a bin's width


@dataclass(frozen=True)
class Recorded:
    """Arrays over the sea states of a diagram."""

    seas: Seas
    hs_from: Floats
    """The lower bound of each one's bin of Hs, or NaN."""
    sector: Integers
    """Equal for seas of one direction."""
    probability: Floats


@dataclass(frozen=True)
class Extended:
    tail: Tail
    probability: Floats
    """Of the recorded seas, and then of the added ones."""
    added: Seas
    like: Integers
    """For each added sea, the nearest recorded one of its direction."""
    notices: list[Notice]


def extended(recorded: Recorded, period_type: str, peak_over_period: float, years: float) -> Extended:
    """Above an Hs that is passed 1 % of the time, the laws take the place of the counts.

    Each direction keeps the share that it has among the recorded seas there.
    """
    seas, occurs = recorded.seas, recorded.probability > 0
    lower = _lower_bounds(seas.hs, recorded.hs_from)
    bounds, in_bin = np.unique(lower[occurs], return_inverse=True)
    bins = HeightBins(bounds, np.bincount(in_bin, recorded.probability[occurs]))
    fit = fit_heights(bins)
    start = max(float(bounds[bins.start_of_highest(_REPLACED)]), fit.fitted_from)
    is_replaced = occurs & (lower >= start)
    if fit.law.return_value(years) > HIGHEST_HS:
        raise InputError(
            f"the law that fits the records gives an Hs of {fit.law.return_value(years):.3g} m in {years:g} years, "
            "which no sea reaches. Check the highest records for faults, give more years of them, or remove the key."
        )
    is_rough = occurs & (lower >= bounds[min(bins.start_of_highest(_FOR_PERIODS), len(bounds) - 2)])
    rough = seas.keeping(is_rough)
    reach = max(fit.law.return_value(years), float(rough.hs.max()))
    periods = fit_periods(rough.hs, rough.period, recorded.probability[is_rough], is_replaced[is_rough], reach)
    above = float(fit.law.exceedance(np.array(start)))
    quadrature = Quadrature(fit.law, periods, peak_over_period, start, years)
    probability, added, like = _by_the_laws(recorded, is_replaced, quadrature, above)
    by_heights = recorded.probability * np.minimum(_law_over_records(fit, bins, lower), 1)
    probability = _with_odd_periods_kept(probability, by_heights)
    tail = Tail(
        heights=fit.law,
        periods=periods,
        period_type=period_type,
        peak_over_period=peak_over_period,
        fitted_from=fit.fitted_from,
        used_from=start,
        highest=float(seas.keeping(occurs).joined(added).hs.max()),
        years=years,
        recorded=_classes(recorded, lower, bins),
    )
    return Extended(tail, probability, added, like, _notices(fit, bins))


def _by_the_laws(
    recorded: Recorded, is_replaced: Booleans, quadrature: Quadrature, above: float
) -> tuple[Floats, Seas, Integers]:
    """The fields of `Extended`. `above` is the share of the time that the laws give to the seas which they replace."""
    recorded_above = recorded.probability[is_replaced].sum()
    probability = recorded.probability * (1 - above) / (1 - recorded_above)
    added, added_probability, like = Seas(np.empty(0), np.empty(0)), [], []
    for sector in np.unique(recorded.sector[is_replaced]):
        in_sector = is_replaced & (recorded.sector == sector)
        own = recorded.seas.keeping(in_sector)
        share = above * recorded.probability[in_sector].sum() / recorded_above
        more, shares = quadrature.seas(own, recorded.seas.bin_widths, share)
        # A recorded sea did occur, however unlikely the laws find it.
        probability[in_sector] = np.maximum(shares[: len(own)], np.finfo(float).eps * above)
        added = added.joined(more)
        added_probability += shares[len(own) :].tolist()
        like += np.flatnonzero(in_sector)[own.nearest_to(more)[1]].tolist()
    return np.append(probability, added_probability), added, np.array(like, int)


def _law_over_records(fit: HeightFit, bins: HeightBins, hs: Floats) -> Floats:
    """How often the law passes each Hs, over how often the records do."""
    return fit.law.exceedance(hs) / np.interp(hs, bins.lower, bins.exceedance)


def _with_odd_periods_kept(probability: Floats, by_heights: Floats) -> Floats:
    """One lognormal law can all but rule out a recorded period, as of a rare wind sea on a coast of swells.

    A hull may answer to just that period, so such a sea keeps its count, corrected by the law of heights alone.
    """
    counted = np.pad(by_heights, (0, len(probability) - len(by_heights)))
    kept = np.where(counted > _RULED_OUT * probability, counted, probability)
    return kept * probability.sum() / kept.sum()


def _lower_bounds(hs: Floats, known: Floats) -> Floats:
    """Where only centres are given, the bins are equally wide if the centres allow it, and else meet half-way."""
    if not np.isnan(known).any():
        return known
    centres, which = np.unique(hs, return_inverse=True)
    steps = np.diff(centres)
    if not len(steps):
        return hs
    in_widths = steps / steps.min()
    if np.allclose(in_widths, np.round(in_widths), rtol=0, atol=_SAME_BOUND):
        steps = np.full(len(steps), steps.min())
    return np.maximum(centres - np.append(steps[0], steps) / 2, 0).round(9)[which]


def _classes(recorded: Recorded, lower: Floats, bins: HeightBins) -> list[RecordedClass]:
    classes = []
    for bound, exceedance in zip(bins.lower.tolist(), bins.exceedance.tolist(), strict=True):
        within = (lower == bound) & (recorded.probability > 0)
        periods, weights = recorded.seas.period[within], recorded.probability[within]
        typical = np.exp(np.average(np.log(periods), weights=weights))
        spread = [float(f"{period:.4g}") for period in (periods.min(), typical, periods.max())]
        classes.append(RecordedClass(bound, float(f"{exceedance:.4g}"), float(recorded.seas.hs[within].max()), spread))
    return classes


def _notices(fit: HeightFit, bins: HeightBins) -> list[Notice]:
    notices = []
    if fit.misfit > _POOR_FIT:
        message = (
            f"the Weibull law misses the Hs of the recorded high seas by {fit.misfit:.0%} or more, so its return "
            "values are uncertain. Look at the fit in the report. A site with two kinds of storm needs a study of "
            "its own: give that as a diagram."
        )
        notices.append(Notice("tail_fit", message))
    elif fit.law.shape < _LONG_TAIL:
        message = (
            f"the Weibull law has the shape {fit.law.shape:.2f}, so the highest seas hang on a few storms. In trials "
            "with such a tail, five years of records gave 100-year levels up to 40 % too low. Give all the years there "
            "are, and check the law's Hs against a study of the site."
        )
        notices.append(Notice("tail_fit", message))
    how_much_rarer = 1 / np.maximum(_law_over_records(fit, bins, bins.lower), np.finfo(float).eps)
    if (is_outlier := (how_much_rarer > _OUTLIER) & (bins.lower >= fit.fitted_from)).any():
        first = int(is_outlier.argmax())
        message = (
            f"seas with an Hs over {bins.lower[first]:g} m were recorded {how_much_rarer[first]:.2g} times as often as "
            "the Weibull law has them, and the law is used. If they are no faults and no freak, return values are too "
            "low: run the case without the tail too, and take the higher."
        )
        notices.append(Notice("tail_below_records", message))
    return notices
