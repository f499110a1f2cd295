"""The time axis of a record: its step, its gaps, and steps that are uneven."""

from collections.abc import Callable

import numpy as np

from tertiary.arrays import Floats, Integers
from tertiary.errors import InputError

_JITTER = 0.02  # of a step; at ten samples a period it is under a degree of phase
_SHORTEST_MEAN_STRETCH = 20  # samples
_GAP = 1.7  # steps: a missing row makes a step of twice the usual one, and rounded times one of at most 1.5
_MOST_DRIFT = 0.25  # of a step
_SLACK = 1e-3  # of the last decimal place, for the error of binary numbers


def check_time(time: Floats, place: Callable[[int], str]) -> tuple[float, Integers]:
    """The time step, and the samples that follow a gap. Times that are not evenly spaced between gaps are refused."""
    steps = np.diff(time)
    if (steps <= 0).any():
        row = int((steps <= 0).argmax()) + 1
        raise InputError(
            f"{place(row)}: the time goes from {time[row - 1]:.10g} s to {time[row]:.10g} s, and does not advance. "
            "Give one test a file, in order, with no repeated rows and enough decimals in the time."
        )
    usual = float(np.median(steps))
    gaps = np.flatnonzero(steps > _GAP * usual) + 1
    step = float(np.delete(steps, gaps - 1).mean())
    allowed = max(_JITTER * step, _rounding(time, step))
    remedy = "Resample the records to one step, or keep a part that has one."

    odd = np.abs(steps - usual) > allowed
    if len(gaps) < max(len(time) / _SHORTEST_MEAN_STRETCH, 2):
        odd[gaps - 1] = False
    if odd.any():
        row = int(odd.argmax()) + 1
        raise InputError(
            f"{place(row)}: uneven time steps. The step to {time[row]:.10g} s is {steps[row - 1]:.4g} s, and the usual "
            f"one {usual:.4g} s ({odd.sum():,} of {len(steps):,} differ). {remedy}"
        )
    for first, stop in zip([0, *gaps], [*gaps, len(time)], strict=True):
        drift = np.abs(time[first:stop] - np.linspace(time[first], time[stop - 1], stop - first))
        if drift.max() > max(allowed, _MOST_DRIFT * step):
            row = first + int(drift.argmax())
            raise InputError(
                f"{place(row)}: uneven time steps. By {time[row]:.10g} s the times have drifted {drift.max():.3g} s "
                f"from an even step of {step:.4g} s. {remedy}"
            )
    return step, gaps


def _rounding(time: Floats, step: float) -> float:
    """The last decimal place of the times, if they were rounded to half a step or less; otherwise zero."""
    coarsest = int(np.floor(np.log10((1 + _SLACK) * step / 2)))
    for unit in 10.0 ** np.array([coarsest, coarsest - 1]):
        # Only the largest times: written to so many significant digits, they have the fewest decimals.
        later = time[np.abs(time) >= 10 ** np.floor(np.log10(np.abs(time).max()))] / unit
        if np.abs(later - np.round(later)).max() < _SLACK:
            return (1 + _SLACK) * unit
    return 0.0
