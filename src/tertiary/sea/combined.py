"""Several spectra at once, each with its own direction and spreading."""

import json
import math
from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property, partial
from typing import Any, ClassVar

import numpy as np

from tertiary.arrays import Floats
from tertiary.errors import Notice, ParameterError
from tertiary.sea import parameters, rays, systems
from tertiary.sea.binning import NOTICE_LEFT_OUT, Spectrum
from tertiary.sea.discrete import bounds_hz
from tertiary.sea.systems import WaveSystem
from tertiary.sea.waves import RegularWave, WaveComponents

MAX_PARTS = 12
_SEARCH_PRECISION = 2e-3  # relative, of a peak or a band's edge that is found numerically


@dataclass(frozen=True)
class CombinedSea(Spectrum):
    """Crossing seas, solved together. The parts are independent, so their energies add; their order does not matter.

    Parameters
    ----------
    parts : sequence of spectra
        Up to 12 spectra of any other kind, each with its own direction and spreading. A part's own `band_hz` bounds
        that part.
    band_hz : (float, float), optional
        Bounds the whole sea. If it is not given and every part has a band, the bins span those bands.
    components : int, optional
        The number of bins, which all the parts share.
    """

    parts: Sequence[Spectrum]
    _: KW_ONLY
    band_hz: Sequence[float] | None = None
    components: int | None = None

    _kind: ClassVar[str] = "combined"

    def __post_init__(self) -> None:
        parameters.store(self, parts=_checked_parts(self.parts))
        self._check_bins()
        if len(counts := self._counts()) > 1:
            raise ParameterError(
                f"components is given as {' and '.join(map(str, sorted(counts)))}, but the parts of a combined sea "
                "share their bins. Give it once, for the whole sea.",
                "components",
            )

    @property
    def hs(self) -> float:
        """4√m₀ of the sum (m)."""
        return 4 * math.sqrt(sum(system.variance for system in self._summed))

    @property
    def direction_deg(self) -> float:
        """The mean direction of travel. Where opposite seas cancel, it is that of the strongest ray."""
        return self._directions[0]

    @cached_property
    def _bounded(self) -> list[tuple[Spectrum, Sequence[float]]]:
        """Each part and its bounds, in an order of their own, so that even rounding does not depend on the user's."""
        parts = sorted(self.parts, key=lambda part: json.dumps(part._description()))
        # One band for all the parts is the band of the sea.
        is_common = self.band_hz is None and len({part.band_hz for part in parts}) == 1
        return [(part, (0, math.inf) if is_common or part.band_hz is None else part.band_hz) for part in parts]

    @cached_property
    def _summed(self) -> list[WaveSystem]:
        return [
            WaveSystem(partial(_variance_below, system, bounds), float(np.clip(system.peak_hz, bounds[0], bounds[1])))
            for part, bounds in self._bounded
            for system in part._systems()
        ]

    @cached_property
    def _directions(self) -> tuple[float, Floats, Floats]:
        """The mean, the rays, and the matrix that adds the parts' rays into them."""
        given = np.concatenate([part._rays() for part, _ in self._bounded])
        means = [part._mean_direction() for part, _ in self._bounded]
        if len(set(means)) == 1 and self.band_hz is None:
            mean = means[0]
        else:
            mean = rays.mean_direction(given, self._variance_of_parts(bounds_hz(self._bins()[0]))[0])
        return mean, *rays.merged_about(mean, given)

    def _variance_of_parts(self, edges_hz: Floats) -> Floats:
        return np.hstack([part._variance(np.clip(edges_hz, bounds[0], bounds[1])) for part, bounds in self._bounded])

    def _variance(self, edges_hz: Floats) -> Floats:
        return self._variance_of_parts(edges_hz) @ self._directions[2]

    def _rays(self) -> Floats:
        return self._directions[1]

    def _mean_direction(self) -> float:
        return self.direction_deg

    def _hs(self) -> float:
        return self.hs

    def _peak_period(self) -> float:
        peak = 1 / systems.peak_hz(self._summed)
        return _snapped(peak, (part._peak_period() for part, _ in self._bounded))

    def _fraction_below(self, frequency_hz: Floats) -> Floats:
        return systems.fraction_below(self._summed, frequency_hz)

    def _default_band(self) -> tuple[float, float]:
        low, high = systems.default_band(self._summed)
        lows, highs = zip(*(part._default_band() for part, _ in self._bounded), strict=True)
        return _snapped(low, lows), _snapped(high, highs)

    def _counts(self) -> set[int]:
        return {wave.components for wave in (self, *self.parts) if wave.components is not None}

    def _bins(self) -> tuple[Sequence[float] | None, int | None]:
        band, bands = self.band_hz, [part.band_hz for part in self.parts if part.band_hz is not None]
        if band is None and len(bands) == len(self.parts):
            band = min(low for low, _ in bands), max(high for _, high in bands)
        return band, next(iter(self._counts()), None)

    def _inputs(self) -> dict[str, Any]:
        return {"hs": self.hs, "parts": [part._description() for part, _ in self._bounded]}

    def _own_notices(self) -> tuple[Notice, ...]:
        notices = [notice for part, _ in self._bounded for notice in part._own_notices()]
        for part, bounds in self._bounded:
            if (left_out := 1 - np.ptp(part._fraction_below(np.minimum(bounds, 1e12)))) > NOTICE_LEFT_OUT:
                message = (
                    f"The band of part {self.parts.index(part) + 1}, from {bounds[0]:.3g} to {bounds[1]:.3g} Hz, "
                    f"leaves out {100 * left_out:.1f} % of that part's energy. Widen its band_hz to keep more."
                )
                notices.append(Notice("energy_left_out", message))
        return tuple(dict.fromkeys(notices))


def _variance_below(system: WaveSystem, bounds: Sequence[float], frequency_hz: Floats) -> Floats:
    below = system.variance_below(np.clip(np.append(frequency_hz, 0.0), bounds[0], bounds[1]))
    return below[:-1] - below[-1]


def _snapped(value: float, own_values: Iterable[float]) -> float:
    """A part's own value where the search has all but found it, so that a split sea has the bins of the whole."""
    nearest = min(own_values, key=lambda own: abs(own - value))
    return nearest if math.isclose(nearest, value, rel_tol=_SEARCH_PRECISION) else value


def _checked_parts(parts: Any) -> tuple[Spectrum, ...]:
    if not isinstance(parts, Iterable) or isinstance(parts, str | dict):
        raise ParameterError(f"parts must be a list of spectra, not {parts!r:.60}.", "parts")
    parts = tuple(parts)
    if not 1 <= len(parts) <= MAX_PARTS:
        raise ParameterError(f"a combined sea needs 1 to {MAX_PARTS} parts, and this has {len(parts)}.", "parts")
    for number, part in enumerate(parts, 1):
        if isinstance(part, CombinedSea):
            raise ParameterError(f"part {number} is itself a combined sea. List its parts in its place.", "parts")
        if isinstance(part, RegularWave | WaveComponents):
            raise ParameterError(
                f"part {number} is made of regular waves, and only spectra can be combined. "
                "For a swell, give a JONSWAP spectrum with a high gamma.",
                "parts",
            )
        if not isinstance(part, Spectrum):
            raise ParameterError(f"part {number} must be a spectrum such as Jonswap, not {part!r:.60}.", "parts")
    return parts
