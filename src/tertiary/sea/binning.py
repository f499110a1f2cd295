"""Turn spectra into components, on frequencies that the sea states of one case share."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Any, ClassVar

import numpy as np

from tertiary import checks
from tertiary.arrays import Floats
from tertiary.errors import InputError, Notice, ParameterError
from tertiary.sea import parameters
from tertiary.sea.discrete import Sea
from tertiary.sea.systems import WaveSystem
from tertiary.sea.waves import RegularWave, WaveComponents

DEFAULT_COMPONENTS = 17
# From one edge of the common grid to the next: 17 bins span the default band of a JONSWAP spectrum with γ = 3.3.
GRID_RATIO = 1.071
LEAST_IN_BAND = 0.01  # a band in seconds or rad/s catches only a spectrum's far tail
NOTICE_LEFT_OUT = 0.05  # of the energy, outside a band
NOTICE_BIN_SHARE = 0.35  # of the energy, in one bin
_SLACK = 1e-9  # of a bin; it keeps rounding from adding one, which would break Froude scaling


class Spectrum(ABC):
    """What binning needs to know of a spectrum."""

    band_hz: Sequence[float] | None
    components: int | None

    _kind: ClassVar[str]

    def discretize(self, water_depth: float = math.inf, g: float = 9.81) -> Sea:
        """The spectrum in bins, each a component at the bin's centre that holds the bin's energy."""
        return discretize_together([self], water_depth, g)[0]

    @abstractmethod
    def _hs(self) -> float: ...

    @abstractmethod
    def _peak_period(self) -> float: ...

    @abstractmethod
    def _fraction_below(self, frequency_hz: Floats) -> Floats: ...

    @abstractmethod
    def _default_band(self) -> tuple[float, float]: ...

    @abstractmethod
    def _inputs(self) -> dict[str, Any]: ...

    @abstractmethod
    def _mean_direction(self) -> float: ...

    @abstractmethod
    def _rays(self) -> Floats:
        """Ascending directions of travel (degrees), within half a turn of the mean."""

    @abstractmethod
    def _variance(self, edges_hz: Floats) -> Floats:
        """m² between the edges, with a column for each ray."""

    def _systems(self) -> Sequence[WaveSystem]:
        return [WaveSystem(self._variance_below, 1 / self._peak_period())]

    def _variance_below(self, frequency_hz: Floats) -> Floats:
        return (self._hs() / 4) ** 2 * self._fraction_below(frequency_hz)

    def _direction_inputs(self) -> dict[str, Any]:
        return {}

    def _own_notices(self) -> tuple[Notice, ...]:
        return ()

    def _bins(self) -> tuple[Sequence[float] | None, int | None]:
        """The band and the number of components, where the user chose them."""
        return self.band_hz, self.components

    def _description(self) -> dict[str, Any]:
        settings = {"band_hz": None if self.band_hz is None else list(self.band_hz), "components": self.components}
        inputs = {"kind": self._kind} | self._inputs() | self._direction_inputs() | settings
        return {key: value for key, value in inputs.items() if value is not None}

    def _check_bins(self) -> None:
        band = None if self.band_hz is None else parameters.band(self.band_hz)
        parameters.store(self, band_hz=band, components=parameters.component_count(self.components))
        if band and np.ptp(self._fraction_below(np.array(band))) < LEAST_IN_BAND:
            low, high = self._default_band()
            raise ParameterError(
                f"band_hz, {band[0]:g} to {band[1]:g} Hz, holds less than {100 * LEAST_IN_BAND:g} % of the spectrum's "
                f"energy, which lies from about {low:.3g} to {high:.3g} Hz. Give the band in hertz, or leave it out.",
                "band_hz",
            )


def discretize_together(
    waves: Iterable[RegularWave | WaveComponents | Spectrum], water_depth: float = math.inf, g: float = 9.81
) -> list[Sea]:
    """Turn waves into seas whose spectra share frequencies to the last bit, so that they share the hull's responses.

    A spectrum with `band_hz` gets equal bins in it. Those with only `components` get that many equal bins over the
    union of their default bands. The others each take, from one geometric grid, the bins that cover their default band.
    """
    water_depth, g = (
        checks.positive_number("water_depth", water_depth, allow_infinite=True),
        checks.positive_number("g", g),
    )
    waves = list(waves)
    unions: dict[int | None, tuple[float, float]] = {}  # for each value of `components`, the band that covers its seas
    for wave in waves:
        if not isinstance(wave, RegularWave | WaveComponents | Spectrum):
            raise InputError(
                f"{wave!r:.60} is not a wave. Give a RegularWave, WaveComponents, or a spectrum such as Jonswap."
            )
        if isinstance(wave, Spectrum) and wave._bins()[0] is None:
            band, components = wave._default_band(), wave._bins()[1]
            low, high = unions.get(components, band)
            unions[components] = min(low, band[0]), max(high, band[1])
    return [
        in_bins(wave, _edges(wave, unions)) if isinstance(wave, Spectrum) else wave.discretize(water_depth, g)
        for wave in waves
    ]


def _edges(spectrum: Spectrum, unions: dict[int | None, tuple[float, float]]) -> Floats:
    band, components = spectrum._bins()
    if band is not None or components is not None:
        low, high = band or unions[components]
        return np.linspace(low, high, (components or DEFAULT_COMPONENTS) + 1)
    anchor = unions[None][0]  # the common grid has the edges anchor × GRID_RATIOⁿ
    low, high = (math.log(edge / anchor, GRID_RATIO) for edge in spectrum._default_band())
    first = math.floor(low + _SLACK)
    last = max(math.ceil(high - _SLACK), first + 1)
    parameters.component_count(last - first)
    return np.array([anchor * GRID_RATIO**index for index in range(first, last + 1)])


def in_bins(spectrum: Spectrum, edges: Floats) -> Sea:
    """A bin with the share s of the variance m₀ = (Hs / 4)² becomes a component of amplitude √(2 s m₀)."""
    below = spectrum._fraction_below(edges)
    shares = np.maximum(np.diff(below), 0.0)  # rounding can leave −1e-17 in an empty bin
    left_out = max(1 - float(shares.sum()), 0.0)
    band, _ = spectrum._bins()
    by_ray = spectrum._variance(edges)
    by_ray[~by_ray.any(axis=1)] = by_ray.sum(axis=0)  # an empty bin needs shares too
    return Sea(
        kind=spectrum._kind,
        frequency_hz=(edges[1:] + edges[:-1]) / 2,
        amplitude=spectrum._hs() / 4 * np.sqrt(2 * shares),
        direction_deg=spectrum._mean_direction(),
        peak_period=spectrum._peak_period(),
        hs=spectrum._hs(),
        bin_edges_hz=edges,
        rays_deg=spectrum._rays(),
        shares=by_ray / by_ray.sum(axis=1, keepdims=True),
        variance=spectrum._variance,
        band_hz=(band[0], band[1]) if band else None,
        energy_left_out=left_out,
        energy_above=max(1 - float(below[-1]), 0.0),
        notices=(*spectrum._own_notices(), *_notices(spectrum, edges, shares, left_out)),
        description=spectrum._description(),
    )


def _notices(spectrum: Spectrum, edges: Floats, shares: Floats, left_out: float) -> Iterable[Notice]:
    band, components = spectrum._bins()
    if band is not None and left_out > NOTICE_LEFT_OUT:
        hs = spectrum._hs()
        yield Notice(
            "energy_left_out",
            f"The band from {edges[0]:.3g} to {edges[-1]:.3g} Hz leaves out {100 * left_out:.1f} % of the sea's "
            f"energy: the components keep an Hs of {hs * math.sqrt(1 - left_out):.3g} m out of {hs:.3g} m. "
            "Widen band_hz to keep more.",
        )
    fullest = int(shares.argmax())
    width, share = edges[fullest + 1] - edges[fullest], shares[fullest]
    peak = 1 / spectrum._peak_period()
    if edges[0] < peak < edges[-1]:
        # A bin centred on the peak counts too, or an edge that splits the peak would hide it.
        share = max(share, np.ptp(spectrum._fraction_below(np.array([peak - width / 2, peak + width / 2]))))
    if share > NOTICE_BIN_SHARE:
        shared = band is None and components is not None
        remedy = "Raise components, or leave it out" if shared else "Give more components, or a narrower band_hz"
        yield Notice(
            "coarse_bins",
            f"The bins are too wide for the spectrum's peak: one bin's width, {width:.3g} Hz, holds "
            f"{100 * share:.0f} % of the energy. This bears on the tertiary part of the run-up, which is solved on "
            f"the bins. {remedy}.",
        )
