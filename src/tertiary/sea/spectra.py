"""Sea states given by a spectrum, a mean direction and a spreading."""

import hashlib
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from tertiary import checks
from tertiary.arrays import Floats
from tertiary.errors import Notice, ParameterError
from tertiary.sea import jonswap_shape, parameters, spreading
from tertiary.sea.binning import Spectrum
from tertiary.sea.systems import LEFT_OUT_ABOVE, LEFT_OUT_BELOW, lowest_edge

MAX_TABLE_POINTS = 100_000


class SpreadSpectrum(Spectrum):
    """A spectrum with the same spreading about `direction_deg` at every frequency, or with none."""

    direction_deg: float
    spreading_n: float | None
    spreading_s: float | None
    spreading_deg: float | None

    def _check_directions(self) -> None:
        direction = parameters.direction(self.direction_deg)
        parameters.store(self, direction_deg=direction, **spreading.checked(self._spreading()))

    def _spreading(self) -> dict[str, float | None]:
        return {key: getattr(self, key) for key in spreading.KEYS}

    def _mean_direction(self) -> float:
        return self.direction_deg

    def _rays(self) -> Floats:
        return self.direction_deg + spreading.offsets_and_shares(**self._spreading())[0]

    def _variance(self, edges_hz: Floats) -> Floats:
        fractions = np.maximum(np.diff(self._fraction_below(np.asarray(edges_hz, dtype=float))), 0.0)
        return (self._hs() / 4) ** 2 * np.outer(fractions, spreading.offsets_and_shares(**self._spreading())[1])

    def _direction_inputs(self) -> dict[str, Any]:
        return {"direction_deg": self.direction_deg} | self._spreading()

    def _own_notices(self) -> tuple[Notice, ...]:
        return parameters.radians_notices("direction_deg", self.direction_deg)


@dataclass(frozen=True)
class Jonswap(SpreadSpectrum):
    """A JONSWAP spectrum.

    Parameters
    ----------
    hs : float
        4√m₀ of the whole spectrum (m).
    tp : float
        The peak period (s).
    gamma : float
        The peak enhancement; 1 gives the Pierson–Moskowitz spectrum.
    direction_deg : float
        Where the waves travel on average: 0 is towards +x, and 90 towards +y.
    band_hz : (float, float), optional
        Bounds the sea.
    components : int, optional
        The number of bins.
    spreading_n, spreading_s, spreading_deg : float, optional
        At most one of: the n of cosⁿθ within ±90°; the s of cos²ˢ(θ/2); or the circular spread in degrees, as buoys
        give it, of a cos²ˢ(θ/2) law. Without one, the sea is long-crested.

    References
    ----------
    Hasselmann et al. (1973), Measurements of wind-wave growth and swell decay during the Joint North Sea Wave Project.
    """

    hs: float
    tp: float
    gamma: float = 3.3
    direction_deg: float = 0.0
    band_hz: Sequence[float] | None = None
    components: int | None = None
    spreading_n: float | None = field(default=None, kw_only=True)
    spreading_s: float | None = field(default=None, kw_only=True)
    spreading_deg: float | None = field(default=None, kw_only=True)

    _kind: ClassVar[str] = "jonswap"

    def __post_init__(self) -> None:
        parameters.store(
            self,
            hs=parameters.height("hs", self.hs),
            tp=parameters.period("tp", self.tp),
            gamma=checks.within("gamma", self.gamma, (1, 20), "The usual value is 3.3."),
        )
        self._check_directions()
        self._check_bins()

    def _hs(self) -> float:
        return self.hs

    def _peak_period(self) -> float:
        return self.tp

    def _fraction_below(self, frequency_hz: Floats) -> Floats:
        return jonswap_shape.fraction_below(frequency_hz * self.tp, self.gamma)

    def _default_band(self) -> tuple[float, float]:
        low, high = (jonswap_shape.quantile(fraction, self.gamma) for fraction in (LEFT_OUT_BELOW, 1 - LEFT_OUT_ABOVE))
        return low / self.tp, high / self.tp

    def _inputs(self) -> dict[str, Any]:
        return {"hs": self.hs, "tp": self.tp, "gamma": self.gamma}


@dataclass(frozen=True)
class WhiteNoise(SpreadSpectrum):
    """A spectrum that is flat within a band and zero outside it.

    Parameters
    ----------
    hs : float
        4√m₀ (m).
    band_hz : (float, float)
        The band.
    direction_deg : float
        Where the waves travel on average: 0 is towards +x, and 90 towards +y.
    components : int, optional
        The number of bins.
    spreading_n, spreading_s, spreading_deg : float, optional
        At most one of: the n of cosⁿθ within ±90°; the s of cos²ˢ(θ/2); or the circular spread in degrees, as buoys
        give it, of a cos²ˢ(θ/2) law. Without one, the sea is long-crested.
    """

    hs: float
    band_hz: Sequence[float]
    direction_deg: float = 0.0
    components: int | None = None
    spreading_n: float | None = field(default=None, kw_only=True)
    spreading_s: float | None = field(default=None, kw_only=True)
    spreading_deg: float | None = field(default=None, kw_only=True)

    _kind: ClassVar[str] = "white"

    def __post_init__(self) -> None:
        parameters.store(self, hs=parameters.height("hs", self.hs), band_hz=parameters.band(self.band_hz))
        self._check_directions()
        self._check_bins()

    def _hs(self) -> float:
        return self.hs

    def _peak_period(self) -> float:
        return 2 / sum(self.band_hz)

    def _fraction_below(self, frequency_hz: Floats) -> Floats:
        return np.interp(frequency_hz, self.band_hz, [0.0, 1.0])

    def _default_band(self) -> tuple[float, float]:
        return self.band_hz[0], self.band_hz[1]

    def _inputs(self) -> dict[str, Any]:
        return {"hs": self.hs}


@dataclass(frozen=True)
class TabulatedSpectrum(SpreadSpectrum):
    """A spectrum given as a table: linear between its points, and zero outside them.

    Parameters
    ----------
    frequency_hz, density : sequence of float
        The points, in any order, with the density in m²/Hz.
    direction_deg : float
        Where the waves travel on average: 0 is towards +x, and 90 towards +y.
    band_hz : (float, float), optional
        Bounds the sea.
    components : int, optional
        The number of bins.
    spreading_n, spreading_s, spreading_deg : float, optional
        At most one of: the n of cosⁿθ within ±90°; the s of cos²ˢ(θ/2); or the circular spread in degrees, as buoys
        give it, of a cos²ˢ(θ/2) law. Without one, the sea is long-crested.
    source : str, optional
        Where the table came from.
    notices : tuple of Notice
        Warnings to pass on to the result.
    """

    frequency_hz: Sequence[float] | Floats = field(repr=False)
    density: Sequence[float] | Floats = field(repr=False)
    direction_deg: float = 0.0
    band_hz: Sequence[float] | None = None
    components: int | None = None
    spreading_n: float | None = field(default=None, kw_only=True)
    spreading_s: float | None = field(default=None, kw_only=True)
    spreading_deg: float | None = field(default=None, kw_only=True)
    source: str | None = field(default=None, kw_only=True)
    notices: tuple[Notice, ...] = field(default=(), kw_only=True)

    _kind: ClassVar[str] = "file"

    def __post_init__(self) -> None:
        frequency = parameters.not_negative_list("frequency_hz", self.frequency_hz)
        density = parameters.not_negative_list("density", self.density)
        if frequency.size != density.size:
            raise ParameterError(
                f"there are {frequency.size} frequencies and {density.size} densities. Give one density for each."
            )
        if not 2 <= frequency.size <= MAX_TABLE_POINTS:
            raise ParameterError(f"a spectrum needs 2 to {MAX_TABLE_POINTS:,} points, and this has {frequency.size:,}.")
        order = np.argsort(frequency)
        frequency, density = frequency[order], density[order]
        repeated = frequency[1:][np.diff(frequency) == 0]
        if repeated.size:
            raise ParameterError(f"the frequency {repeated[0]:g} Hz is given twice. Keep one density for it.")
        checks.within("frequency_hz", frequency[-1], parameters.FREQUENCY_RANGE, "Give it in hertz.")
        if not density[frequency > 0].any():
            raise ParameterError("the spectrum holds no energy: its density is zero at every frequency.")
        parameters.store(
            self,
            frequency_hz=tuple(frequency.tolist()),
            density=tuple(density.tolist()),
            notices=tuple(self.notices),
        )
        with np.errstate(over="ignore"):
            checks.within("the spectrum's Hs", self.hs, parameters.HEIGHT_RANGE, "Give the density in m²/Hz.")
        self._check_bins()
        self._check_directions()

    @property
    def hs(self) -> float:
        """4√m₀ (m), by the trapezoidal rule."""
        return 4 * math.sqrt(self._table[2][-1])

    @cached_property
    def _table(self) -> tuple[Floats, Floats, Floats]:
        """Frequency, density, and the variance below each frequency."""
        frequency, density = np.array(self.frequency_hz), np.array(self.density)
        steps = np.diff(frequency) * (density[1:] + density[:-1]) / 2
        return frequency, density, np.concatenate([[0.0], np.cumsum(steps)])

    def _hs(self) -> float:
        return self.hs

    def _peak_period(self) -> float:
        frequency, density, _ = self._table
        highest = np.flatnonzero((density == density[frequency > 0].max()) & (frequency > 0))
        is_plateau = highest[-1] - highest[0] == highest.size - 1
        return float(2 / (frequency[highest[0]] + frequency[highest[-1 if is_plateau else 0]]))

    def _fraction_below(self, frequency_hz: Floats) -> Floats:
        frequency, density, variance = self._table
        inside = np.clip(frequency_hz, frequency[0], frequency[-1])
        left = np.searchsorted(frequency, inside, side="right") - 1
        rest = (inside - frequency[left]) * (density[left] + np.interp(inside, frequency, density)) / 2
        return (variance[left] + rest) / variance[-1]

    def _quantile(self, fraction: float) -> float:
        """The frequency with this fraction of the energy below it.

        From a point with the density S₀ and the slope S′, a further variance m ends at the density √(S₀² + 2 S′ m).
        """
        frequency, density, variance = self._table
        left = int(np.searchsorted(variance, fraction * variance[-1])) - 1
        rest = fraction * variance[-1] - variance[left]
        slope = (density[left + 1] - density[left]) / (frequency[left + 1] - frequency[left])
        density_there = math.sqrt(max(density[left] ** 2 + 2 * slope * rest, 0.0))
        return float(frequency[left] + 2 * rest / (density[left] + density_there))

    def _default_band(self) -> tuple[float, float]:
        return lowest_edge(self._quantile), self._quantile(1 - LEFT_OUT_ABOVE)

    def _inputs(self) -> dict[str, Any]:
        frequency, density, _ = self._table
        return ({"source": self.source} if self.source else {}) | {
            "hs": self.hs,
            "points": frequency.size,
            "table_sha256": hashlib.sha256(np.array([frequency, density], dtype="<f8").tobytes()).hexdigest(),
        }

    def _own_notices(self) -> tuple[Notice, ...]:
        return (*self.notices, *super()._own_notices())
