"""Elevations against time from a basin test."""

from collections.abc import Callable, Iterator, Mapping
from copy import copy
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from tertiary import checks
from tertiary.arrays import Booleans, Floats
from tertiary.errors import InputError, Notice
from tertiary.measurements.timing import check_time

FEWEST_SAMPLES = 16
_GAPS_NAMED = 5
_USUAL_PERCENTILE = 99
_SPIKE = 10  # times the size that this share of the samples stay under


class Records:
    """The undisturbed incident wave and the water at each gauge, against time.

    The times must be evenly spaced, but for gaps. A gap is a run of missing times, or of NaN in a column. Nothing is
    filled in: `notices` names the gaps, and the estimates leave out the windows that hold one.

    Parameters
    ----------
    time
        In seconds.
    incident
        The incident elevation at those times (m).
    gauges
        Each gauge's name, and its elevation at those times (m).
    source
        What messages call the records.
    place
        A function that gives, from a sample's index, what messages call that sample.
    """

    def __init__(
        self,
        time: ArrayLike,
        incident: ArrayLike,
        gauges: Mapping[str, ArrayLike],
        *,
        source: str = "records",
        place: Callable[[int], str] | None = None,
    ) -> None:
        self.source = source
        self._place = place or (lambda row: f"{source}, sample {row}")
        self.time = checks.finite("time", time)
        if self.time.ndim != 1 or self.time.size < FEWEST_SAMPLES:
            raise InputError(
                f"{source}: there are {self.time.size} times. Give one column of at least {FEWEST_SAMPLES}."
            )
        if not gauges:
            raise InputError(f"{source}: there is no gauge. Give at least one beside the time and the incident wave.")
        self.incident = self._column("the incident wave", incident)
        self.gauges = {name: self._column(f"gauge {name!r}", values) for name, values in gauges.items()}
        if not _varies(self.incident):
            raise InputError(f"{source}: the incident elevation never changes. Check that it is the right column.")
        self.step, self._gaps = check_time(self.time, self._place)
        self.notices = tuple(self._find_faults())

    def __repr__(self) -> str:
        return f"<Records of {list(self.gauges)} from {self.source}: {len(self.time):,} samples, {self.step:g} s apart>"

    def between(self, start: float | None = None, end: float | None = None) -> "Records":
        """The part from `start` to `end`, in s."""
        first = 0 if start is None else int(np.searchsorted(self.time, checks.finite("start", start)))
        stop = len(self.time) if end is None else int(np.searchsorted(self.time, checks.finite("end", end), "right"))
        if stop - first < FEWEST_SAMPLES:
            raise InputError(
                f"{self.source}: start and end leave {max(stop - first, 0)} samples. "
                f"Choose them between {self.time[0]:g} and {self.time[-1]:g} s."
            )
        part = Records(
            self.time[first:stop],
            self.incident[first:stop],
            {name: values[first:stop] for name, values in self.gauges.items()},
            source=self.source,
            place=lambda row: self._place(first + row),
        )
        part.notices += tuple(notice for notice in self.notices if notice.code == "records_columns")
        return part

    def scaled(self, scale: float) -> "Records":
        """The records Froude-scaled: lengths times `scale`, and times by its square root."""
        scale = float(checks.positive("scale", scale))
        result = copy(self)
        result.time, result.step = self.time * scale**0.5, self.step * scale**0.5
        result.incident = self.incident * scale
        result.gauges = {name: values * scale for name, values in self.gauges.items()}
        return result

    def stretches(self) -> list[slice]:
        """The runs of samples with no gap in the time or in the incident wave."""
        known = ~np.isnan(self.incident)
        edges = np.union1d(np.flatnonzero(np.diff(known, prepend=False, append=False)), self._gaps).tolist()
        return [slice(first, stop) for first, stop in pairwise(edges) if known[first]]

    def _column(self, label: str, values: ArrayLike) -> Floats:
        try:
            column = np.asarray(values, dtype=float)
        except (TypeError, ValueError):
            raise InputError(f"{self.source}: {label} must be an array of numbers.") from None
        if column.shape != self.time.shape:
            raise InputError(f"{self.source}: {label} has the shape {column.shape}, and the time {self.time.shape}.")
        if np.isinf(column).any():
            raise InputError(f"{self._place(int(np.isinf(column).argmax()))}: {label} is infinite. Use NaN for a gap.")
        return column

    def _find_faults(self) -> Iterator[Notice]:
        time = self.time
        gaps = [
            f"{self._place(row)}: a gap in time, from {time[row - 1]:.10g} to {time[row]:.10g} s" for row in self._gaps
        ]
        yield from _gap_notices(gaps)
        columns = {"the incident wave": self.incident} | {f"gauge {name!r}": own for name, own in self.gauges.items()}
        for label, values in columns.items():
            runs = np.flatnonzero(np.diff(np.isnan(values), prepend=False, append=False)).reshape(-1, 2)
            yield from _gap_notices(
                [
                    f"{self._place(first)}: a gap in {label}, from {time[first]:.10g} to {time[stop - 1]:.10g} s"
                    for first, stop in runs
                ]
            )
            if not _varies(values):
                yield Notice("records_flat", f"{self.source}: {label} never changes. Check the gauge.")
            elif (spikes := _spikes(values)).any():
                row = int(spikes.argmax())
                message = (
                    f"{self._place(row)}: {label} is {values[row]:g} m, far outside the waves ({spikes.sum():,} such). "
                    "It is used as it stands. If it is a fault or a code for no data, empty the cell."
                )
                yield Notice("records_spike", message)


def _gap_notices(gaps: list[str]) -> list[Notice]:
    named = gaps[:_GAPS_NAMED]
    if len(gaps) > len(named):
        named[-1] += f", and {len(gaps) - len(named):,} more after it"
    return [Notice("records_gap", f"{gap}. No window spans a gap.") for gap in named]


def _varies(values: Floats) -> bool:
    known = values[~np.isnan(values)]
    return bool(known.size and np.ptp(known))


def _spikes(values: Floats) -> Booleans:
    # A logger's code for no data may fill much of a column, so the most extreme value has no say in the usual size.
    distance = np.abs(values - np.nanmedian(values))
    others = distance[distance < np.nanmax(distance)]
    return distance > _SPIKE * (np.percentile(others, _USUAL_PERCENTILE) if others.size else np.inf)
