"""Spectra of a wind sea and a swell from one direction, as offshore rules use them."""

import math
from abc import abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property, partial
from typing import Any, ClassVar

import numpy as np
from scipy.special import gammaincc

from tertiary import checks
from tertiary.arrays import Floats
from tertiary.errors import Notice, ParameterError
from tertiary.sea import jonswap_shape, parameters, systems
from tertiary.sea.spectra import SpreadSpectrum
from tertiary.sea.systems import WaveSystem

# Both families were fitted to ocean records, in metres and seconds, and neither scales to a basin.
_LEAST_HS, GREATEST_HS = 0.5, 30.0
_G = 9.81
# Torsethaugen and Haver's empirical parameters, by their names in `Torsethaugen._systems`.
_A_F, _A_E, _T_U, _B_1, _K_G = 6.6, 2.0, 25.0, 2.0, 35.0
_A_10, _A_1, _A_20, _A_2, _A_3 = 0.7, 0.5, 0.6, 0.3, 6.0
_SIX = ("swell_hs", "swell_tp", "swell_shape", "wind_hs", "wind_tp", "wind_shape")


class TwoPeaked(SpreadSpectrum):
    """The sum of two wave systems that share a direction and a spreading."""

    @abstractmethod
    def _systems(self) -> Sequence[WaveSystem]: ...

    def _fraction_below(self, frequency_hz: Floats) -> Floats:
        return systems.fraction_below(self._systems(), frequency_hz)

    def _default_band(self) -> tuple[float, float]:
        return systems.default_band(self._systems())


@dataclass(frozen=True)
class Torsethaugen(TwoPeaked):
    """Torsethaugen's simplified spectrum, which divides a sea into a wind sea and a swell by its Hs and Tp alone.

    Each system is x⁻⁴ exp(−x⁻⁴) γ^r in x = f / f_peak, with JONSWAP's r, and is scaled to hold exactly its energy.
    A γ below 1, which the formulas give in low seas, is taken as 1.

    Parameters
    ----------
    hs : float
        4√m₀ of the whole spectrum (m), at full scale.
    tp : float
        The peak period of the dominant system (s), at full scale.
    direction_deg, band_hz, components, spreading_n, spreading_s, spreading_deg
        As for `Jonswap`.

    References
    ----------
    Torsethaugen and Haver (2004), Simplified double peak spectral model for ocean waves, ISOPE paper 2004-JSC-193.
    """

    hs: float
    tp: float
    direction_deg: float = 0.0
    band_hz: Sequence[float] | None = None
    components: int | None = None
    _: KW_ONLY
    spreading_n: float | None = None
    spreading_s: float | None = None
    spreading_deg: float | None = None

    _kind: ClassVar[str] = "torsethaugen"

    def __post_init__(self) -> None:
        parameters.store(self, hs=_family_hs(self.hs), tp=parameters.period("tp", self.tp))
        self._check_directions()
        self._check_bins()

    def _systems(self) -> Sequence[WaveSystem]:
        """Torsethaugen and Haver (2004), in metres and seconds. A fully developed sea has the period T_f = a_f Hs^⅓.

            wind sea dominant, Tp ≤ T_f              swell dominant, Tp > T_f
            ε = (T_f − Tp) / (T_f − a_e √Hs)         ε = (Tp − T_f) / (T_u − T_f)
            R = a₁₀ + (1 − a₁₀) exp(−(ε / a₁)²)      R = a₂₀ + (1 − a₂₀) exp(−(ε / a₂)²)
            γ = k_g s(R Hs, Tp)^(6/7)                γ = k_g s(Hs, T_f)^(6/7) (1 + a₃ ε)
            Tp₂ = T_f + b₁                           Tp₂ = a_f Hs₂^⅓

        The dominant system has the height R Hs, and the other Hs₂ = √(1 − R²) Hs. s is the steepness 2π Hs / (g T²).
        """
        hs, tp = self.hs, self.tp
        developed = _developed_period(hs)
        if tp <= developed:
            youth = min((developed - tp) / (developed - _A_E * math.sqrt(hs)), 1)
            ratio = _A_10 + (1 - _A_10) * math.exp(-((youth / _A_1) ** 2))
            gamma = _steepness_gamma(ratio * hs, tp)
        else:
            age = min((tp - developed) / (_T_U - developed), 1)
            ratio = _A_20 + (1 - _A_20) * math.exp(-((age / _A_2) ** 2))
            gamma = _steepness_gamma(hs, developed) * (1 + _A_3 * age)
        primary = WaveSystem(partial(_torsethaugen_below, ratio * hs, tp, max(gamma, 1)), 1 / tp)
        second_hs = hs * math.sqrt(max(1 - ratio**2, 0))
        if not second_hs:
            return [primary]
        second_tp = developed + _B_1 if tp <= developed else _developed_period(second_hs)
        return [primary, WaveSystem(partial(_torsethaugen_below, second_hs, second_tp, 1), 1 / second_tp)]

    def _hs(self) -> float:
        return self.hs

    def _peak_period(self) -> float:
        return self.tp

    def _inputs(self) -> dict[str, Any]:
        return {"hs": self.hs, "tp": self.tp}

    def _own_notices(self) -> tuple[Notice, ...]:
        return (*_scale_notices("Torsethaugen's spectrum", self.hs), *super()._own_notices())


@dataclass(frozen=True)
class OchiHubble(TwoPeaked):
    """Ochi and Hubble's spectrum: two systems, each x^−(4λ + 1) exp(−(λ + ¼) x⁻⁴) in x = f / f_peak.

    Give `hs`, or `hs` and `tp`, or all six parameters.

    Parameters
    ----------
    hs : float, optional
        4√m₀ of the whole spectrum (m). It chooses the most probable member of the family, at full scale.
    tp : float, optional
        Moves that shape along the frequency axis, so that the whole spectrum peaks at this period (s).
    direction_deg, band_hz, components, spreading_n, spreading_s, spreading_deg
        As for `Jonswap`.
    swell_hs, swell_tp, swell_shape, wind_hs, wind_tp, wind_shape : float, optional
        The significant height (m), peak period (s) and λ of each system. λ = 1 is the Pierson–Moskowitz shape,
        and a larger one is narrower.

    References
    ----------
    Ochi and Hubble (1976), Six-parameter wave spectra, 15th Coastal Engineering Conference.
    """

    hs: float | None = None
    tp: float | None = None
    direction_deg: float = 0.0
    band_hz: Sequence[float] | None = None
    components: int | None = None
    _: KW_ONLY
    swell_hs: float | None = None
    swell_tp: float | None = None
    swell_shape: float | None = None
    wind_hs: float | None = None
    wind_tp: float | None = None
    wind_shape: float | None = None
    spreading_n: float | None = None
    spreading_s: float | None = None
    spreading_deg: float | None = None

    _kind: ClassVar[str] = "ochi_hubble"

    def __post_init__(self) -> None:
        missing = [key for key in _SIX if getattr(self, key) is None]
        choices = f"Give hs, or hs and tp, or all of {', '.join(_SIX)}."
        if len(missing) == len(_SIX):
            if self.hs is None:
                raise ParameterError(f"an Ochi–Hubble spectrum needs hs. {choices}", "hs")
            parameters.store(
                self, hs=_family_hs(self.hs), tp=None if self.tp is None else parameters.period("tp", self.tp)
            )
        elif extra := next((key for key in ("hs", "tp") if getattr(self, key) is not None), None):
            raise ParameterError(f"{extra} is given beside the parameters of the two systems. {choices}", extra)
        elif missing:
            raise ParameterError(f"the Ochi–Hubble spectrum lacks {', '.join(missing)}. {choices}", missing[0])
        else:
            shape = partial(checks.within, limits=(0.1, 100), advice="It is Ochi and Hubble's λ, usually 0.5 to 6.")
            of_a_system: list[Callable[..., float]] = [parameters.height, parameters.period, shape]
            for key, check in zip(_SIX, 2 * of_a_system, strict=True):
                parameters.store(self, **{key: check(key, getattr(self, key))})
        self._check_directions()
        self._check_bins()

    @cached_property
    def _parameters(self) -> Floats:
        """A row of Hs, Tp and λ for each system. The most probable member is that of Ochi and Hubble (1976):

        swell     0.84 Hs,  ω_p = 0.70 exp(−0.046 Hs) rad/s,  λ = 3
        wind sea  0.54 Hs,  ω_p = 1.15 exp(−0.039 Hs) rad/s,  λ = 1.54 exp(−0.062 Hs)
        """
        hs = self.hs
        if hs is None:
            return np.reshape([getattr(self, key) for key in _SIX], (2, 3))
        rows = np.array(
            [
                [0.84, 2 * math.pi / (0.70 * math.exp(-0.046 * hs)), 3.0],
                [0.54, 2 * math.pi / (1.15 * math.exp(-0.039 * hs)), 1.54 * math.exp(-0.062 * hs)],
            ]
        )
        rows[:, 0] *= hs / math.hypot(*rows[:, 0])  # the rounded coefficients lack 0.3 % of the energy
        if self.tp is not None:
            rows[:, 1] *= self.tp * systems.peak_hz(_ochi_hubble_systems(rows))
        return rows

    def _systems(self) -> Sequence[WaveSystem]:
        return _ochi_hubble_systems(self._parameters)

    def _hs(self) -> float:
        return self.hs or math.hypot(*self._parameters[:, 0])

    def _peak_period(self) -> float:
        return self.tp or 1 / systems.peak_hz(self._systems())

    def _inputs(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in ("hs", "tp", *_SIX)}

    def _own_notices(self) -> tuple[Notice, ...]:
        scale = () if self.hs is None else _scale_notices("Ochi and Hubble's family", self.hs)
        return (*scale, *super()._own_notices())


def _developed_period(hs: float) -> float:
    return float(_A_F * hs ** (1 / 3))


def _steepness_gamma(hs: float, tp: float) -> float:
    return float(_K_G * (2 * math.pi * hs / (_G * tp**2)) ** (6 / 7))


def _torsethaugen_below(hs: float, tp: float, gamma: float, frequency_hz: Floats) -> Floats:
    return (hs / 4) ** 2 * jonswap_shape.fraction_below(frequency_hz * tp, gamma, tail=4)


def _ochi_hubble_systems(rows: Floats) -> list[WaveSystem]:
    return [WaveSystem(partial(_ochi_hubble_below, hs, tp, shape), 1 / tp) for hs, tp, shape in rows.tolist()]


def _ochi_hubble_below(hs: float, tp: float, shape: float, frequency_hz: Floats) -> Floats:
    """The variance below x = f Tp is m₀ Q(λ, (λ + ¼) x⁻⁴), with Q the regularised upper incomplete gamma function."""
    x = np.clip(frequency_hz * tp, 1e-3, 1e60)  # Q is 0 and 1 there, and x⁴ stays finite
    return (hs / 4) ** 2 * gammaincc(shape, (shape + 0.25) / x**4)


def _family_hs(value: Any) -> float:
    if (hs := parameters.height("hs", value)) > GREATEST_HS:
        raise ParameterError(f"hs must be at most {GREATEST_HS:g} for this spectrum, not {hs:g}. Give metres.", "hs")
    return hs


def _scale_notices(name: str, hs: float) -> tuple[Notice, ...]:
    message = (
        f"{name} was fitted to ocean seas, and does not scale: at an Hs of {hs:g} m it has not the shape of a "
        "scaled-down storm. For a basin, run the case at full scale, or give the two systems as a combined sea."
    )
    return (Notice("full_scale_spectrum", message),) if hs < _LEAST_HS else ()
