"""The spectra in one file, and the choice of one of them."""

import datetime
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from numbers import Integral
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tertiary.arrays import Floats
from tertiary.errors import InputError, Notice, ParameterError
from tertiary.sea import parameters
from tertiary.sea.directional import DirectionalSpectrum
from tertiary.sea.distributions import (
    Distribution,
    direction_widths,
    fourier_moments,
    from_bins,
    from_moments,
    sector_ends,
)
from tertiary.sea.spectra import TabulatedSpectrum

Record = int | str | datetime.date | np.datetime64 | None

MAX_DIRECTIONAL_FREQUENCIES = 2_000
# A table that ends above this share of its peak has probably lost its tail.
_CUT_OFF_SHARE = 0.1
# A negative density smaller than this share of the peak is a rounding error.
_ROUND_OFF = 1e-6
# Buoys give no direction where they find next to no energy. Such frequencies take that of their nearest neighbour.
_MOST_WITHOUT_DIRECTION = 0.01


def is_cut_off(density: Floats, end: int) -> bool:
    """Whether a spectrum is still high at one of its ends. A flat one is meant to be."""
    return bool(density[end] > _CUT_OFF_SHARE * density.max() and density.max() > density.min())


@dataclass(frozen=True, eq=False)
class Entry:
    """One spectrum (m²/Hz), with NaN where it is missing. `directions` reads its directions, if it has any.

    `cut_at_deg` is the bearing at which its directions end, if the sea is still high there.
    """

    frequency_hz: Floats
    density: Floats
    directions: Callable[[], Distribution] | None = None
    cut_at_deg: float | None = None
    why_missing: str = "the spectrum has missing, NaN or negative values"

    @classmethod
    def missing(cls, why: str) -> "Entry":
        return cls(np.empty(0), np.empty(0), why_missing=why)

    @classmethod
    def from_bins(cls, frequency_hz: Floats, from_deg: Floats, density: Floats) -> "Entry":
        """From m²/Hz/degree, with a column for each compass bearing that waves come from."""
        round_off = _ROUND_OFF * density.max(initial=0, where=np.isfinite(density))
        density = np.where((density < 0) & (density > -round_off), 0.0, density)
        if (density < 0).any():
            return cls._from_negative_lobes(frequency_hz, from_deg, density)
        summed = density @ direction_widths(from_deg)
        by_direction = np.abs(np.trapezoid(density, frequency_hz, axis=0))
        cut = (float(from_deg[end] % 360) for end in sector_ends(from_deg) if is_cut_off(by_direction, end))
        return cls(frequency_hz, summed, partial(from_bins, from_deg, density), next(cut, None))

    @classmethod
    def _from_negative_lobes(cls, frequency_hz: Floats, from_deg: Floats, density: Floats) -> "Entry":
        """A buoy's four moments, written out as a Fourier series, dip below zero. The moments are sound even so."""
        series = fourier_moments(from_deg, density)
        if series is None:
            return cls.missing(
                "the spectrum has missing, NaN or negative values, which are not the negative lobes of a buoy's four "
                "moments written out over direction"
            )
        summed, first, second = series
        return cls(frequency_hz, summed, partial(from_moments, first, second))


@dataclass(frozen=True, eq=False)
class SpectrumFile:
    """The `count` spectra of a file. `read` gives the one at an index, so that a large file costs little.

    They run through all places at the first of the `times` (UTC), and then at the next. `notices` hold for every
    record, and `direction_notices` where its directions are kept. `directional` is false if those lie in other files.
    """

    path: Path
    count: int
    read: Callable[[int], Entry]
    times: NDArray[Any] | None = None
    notices: tuple[Notice, ...] = ()
    direction_notices: tuple[Notice, ...] = ()
    directional: bool = True

    def spectrum(self, record: Record = None, *, heading_deg: float | None = None) -> TabulatedSpectrum:
        """The record at a position, counted from 1, or at a time. The default is the first in the file.

        With `heading_deg`, the compass bearing of the hull's +x, it keeps the file's directions. Without, it is
        long-crested.
        """
        if heading_deg is not None:
            heading_deg = parameters.direction(heading_deg, "heading_deg")
        index, count = self._index(record), self.count
        which = f"record {index + 1} of {count}"
        if self.times is not None:
            which += f" ({_iso(self.times[index * len(self.times) // count])})"
        suffix = "" if count == 1 and self.times is None else f", {which}"
        with np.errstate(all="ignore"):  # what overflows is refused below
            entry = self.read(index)
        frequency, density = entry.frequency_hz, entry.density
        other = "Choose another record." if count > 1 else "Check that the file is whole."
        if not density.size or not np.all(np.isfinite(density) & (density >= 0)):
            raise InputError(f"{self.path}{suffix}: {entry.why_missing}. {other}")
        notices = list(self.notices)
        if record is None and count > 1:
            message = f"{self.path.name} holds {count} spectra, and {which} was used. Choose with record."
            notices.append(Notice("first_record", message))
        if self.directional and entry.directions and heading_deg is None:
            message = (
                f"{self.path.name} holds a directional sea. It was summed over direction: the file's own directions "
                'and spreading are not used. To keep them, give directions = "file" and the hull\'s heading_deg.'
            )
            notices.append(Notice("summed_over_direction", message))
        notices += _cut_off_notices(entry, self.path.name)
        source = self.path.name + suffix
        try:
            summed = TabulatedSpectrum(frequency, density, source=source, notices=tuple(notices))
        except ParameterError as error:
            raise InputError(f"{self.path}{suffix}: {error}") from None
        if heading_deg is None:
            return summed
        distribution = self._directions(entry, f"{self.path}{suffix}")
        return DirectionalSpectrum(
            summed.frequency_hz,
            summed.density,
            source=source,
            notices=summed.notices + self.direction_notices,
            from_deg=distribution.from_deg,
            distribution=distribution.weights[np.argsort(frequency)],
            heading_deg=heading_deg,
        )

    def _directions(self, entry: Entry, place: str) -> Distribution:
        if entry.directions is None:
            raise ParameterError(
                f'directions is "file", but {self.path} holds no directions that can be read: they come from a '
                "buoy's or a wave model's directional file. Leave directions out, and give direction_deg and a "
                "spreading.",
                "directions",
            )
        frequency, density = entry.frequency_hz, entry.density
        if (size := frequency.size) > MAX_DIRECTIONAL_FREQUENCIES:
            raise InputError(
                f"{place}: there are {size:,} frequencies, and directions are kept for at most "
                f"{MAX_DIRECTIONAL_FREQUENCIES:,}. Average the spectrum over wider bins."
            )
        with np.errstate(all="ignore"):
            given = entry.directions()
        is_known = given.weights.sum(axis=1) > 0
        if (lacking := density[~is_known].sum() / density.sum()) > _MOST_WITHOUT_DIRECTION:
            raise InputError(
                f"{place}: the directions are missing or impossible for {100 * lacking:.0f} % of the energy, as at "
                f"{frequency[np.where(is_known, 0, density).argmax()]:.3g} Hz. Choose another record, or leave "
                "directions out and give direction_deg and a spreading."
            )
        known = np.flatnonzero(is_known & (density > 0))
        nearest = known[np.abs(frequency[:, None] - frequency[known]).argmin(axis=1)]
        return Distribution(given.from_deg, given.weights[nearest]).on_rays()

    def _index(self, record: Record) -> int:
        count = self.count
        if record is None:
            return 0
        if isinstance(record, Integral) and not isinstance(record, bool):
            if not 1 <= int(record) <= count:
                raise ParameterError(
                    f"record is {record}, but {self.path} holds {count}. Count from 1, in the file's order.", "record"
                )
            return int(record) - 1
        time = _utc(record)
        if self.times is None:
            raise ParameterError(
                f"{self.path} has no times that can be read as UTC. Give record as a position, from 1 to {count}.",
                "record",
            )
        distance = np.abs(self.times - time)
        nearest = np.flatnonzero(distance == distance.min())
        if not nearest.size or distance.min() >= np.timedelta64(60, "s"):
            raise ParameterError(
                f"{self.path} has no record at {_iso(time)}. Its records run from {_iso(self.times.min())} to "
                f"{_iso(self.times.max())}, and the nearest is at {_iso(self.times[distance.argmin()])}.",
                "record",
            )
        places = count // len(self.times)
        if nearest.size * places > 1:
            raise ParameterError(
                f"{self.path} has {nearest.size * places} records at {_iso(time)}, at positions "
                f"{nearest[0] * places + 1} to {(nearest[-1] + 1) * places}. Give record as one of these.",
                "record",
            )
        return int(nearest[0])


def _cut_off_notices(entry: Entry, name: str) -> Iterator[Notice]:
    frequency, density = entry.frequency_hz, entry.density
    ends = int(frequency.argmax()), int(frequency.argmin())
    if (end := next((end for end in ends if frequency[end] and is_cut_off(density, end)), None)) is not None:
        message = (
            f"The spectrum in {name} ends at {frequency[end]:.3g} Hz, where it still has "
            f"{density[end] / density.max() * 100:.0f} % of its peak density. No tail is added: check that the "
            "file is whole."
        )
        yield Notice("spectrum_cut_off", message)
    if entry.cut_at_deg is not None:
        message = (
            f"The directions in {name} cover only a sector, and the sea is still high where that ends, in waves from "
            f"{entry.cut_at_deg:.0f}°. What lies beyond is left out, which lowers Hs: give the whole circle."
        )
        yield Notice("spectrum_cut_off", message)


def _utc(record: Any) -> np.datetime64:
    try:
        time = datetime.datetime.fromisoformat(record.strip()) if isinstance(record, str) else record
        if isinstance(time, datetime.datetime) and time.tzinfo:
            time = time.astimezone(datetime.UTC).replace(tzinfo=None)
    except (ValueError, OverflowError):
        time = None
    if not isinstance(time, datetime.date | np.datetime64):
        raise ParameterError(
            f"record must be a position such as 1, or a time such as 2020-06-08T03:50, not {record!r:.60}.", "record"
        )
    return np.datetime64(time).astype("datetime64[s]")


def _iso(time: Any) -> str:
    return str(np.datetime_as_string(time, unit="s")).removesuffix(":00")
