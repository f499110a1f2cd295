"""How near the 100-year level from five years of records comes to that of the law which the records were drawn from.

    python benchmarks/site_tail.py [samples] [first seed]

The records are binned and extended as a case does it. The level is that of the linear relative run-up amidships on the
weather side of a 60 x 20 x 4 m barge in beam seas, fixed and floating. The law's own is integrated on a fine grid.
The table goes into benchmarks/README.md.
"""

import sys
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from markdown_tables import publish, signed
from scipy import optimize, signal, special, stats

import tertiary
from tertiary.arrays import Floats
from tertiary.climate import binning
from tertiary.climate.quadrature import Seas
from tertiary.climate.records import Series
from tertiary.climate.tail import Recorded, extended
from tertiary.files.times import YEAR

STEP = 3 * 3600.0
RECORDS = round(5 * YEAR / STEP)
YEARS = 100
WITHIN = 0.06
PEAK_PERIODS = np.linspace(2, 30, 141)


def weibull(scale: float, shape: float, location: float = 0) -> Callable[[Floats], Floats]:
    return lambda exceedance: location + scale * (-np.log(exceedance)) ** (1 / shape)


def lognormal_then_weibull(exceedance: Floats) -> Floats:
    high = weibull(2.822, 1.547)(exceedance)
    return np.where(high > 3.25, high, np.exp(0.765 + 0.6565 * stats.norm.isf(exceedance)))


def exponentiated_weibull(exceedance: Floats) -> Floats:
    return weibull(0.207, 0.684)(-np.expm1(np.log1p(-exceedance) / 7.79))


def even_periods(hs: Floats, deviations: Floats) -> Floats:
    return (4 + 3.2 * np.sqrt(hs)) * np.exp(0.1 * deviations)


def narrowing_periods(hs: Floats, deviations: Floats) -> Floats:
    return np.exp(1.134 + 0.892 * hs**0.225 + np.sqrt(0.005 + 0.12 * np.exp(-0.455 * hs)) * deviations)


@dataclass(frozen=True)
class Law:
    hs: Callable[[Floats], Floats]
    """From the share of the time that it is passed."""
    period: Callable[[Floats, Floats], Floats]
    """From Hs and a standard normal number."""


LAWS = {
    "Weibull, 2 parameters": Law(weibull(2.2, 1.5), even_periods),
    "Weibull, 3 parameters, open ocean": Law(weibull(3.04, 1.484, 0.661), narrowing_periods),
    "Weibull, 3 parameters, long tail": Law(weibull(1.5, 1.15, 0.7), even_periods),
    "Weibull, 3 parameters, sheltered": Law(weibull(0.85, 1.5, 0.2), even_periods),
    "Weibull, 3 parameters, short tail": Law(weibull(2.6, 2.1, 0.3), narrowing_periods),
    "gamma": Law(stats.gamma(2.8, scale=0.7).isf, even_periods),
    "lognormal below, Weibull above": Law(lognormal_then_weibull, narrowing_periods),
    "exponentiated Weibull": Law(exponentiated_weibull, even_periods),
}


@dataclass(frozen=True)
class Response:
    """The standard deviation for each metre of Hs, and the zero-crossing period, in JONSWAP seas of each Tp."""

    sigma: Floats
    zero_crossing: Floats


def response_of(motion: tertiary.Motion | None) -> Response:
    hull = tertiary.box_hull(60, 20, 4, wavelength=25)
    sea = tertiary.WhiteNoise(0.01, (0.02, 0.25), direction_deg=90, components=60)
    result = tertiary.solve(hull, sea, gauges={"side": (0, -10)}, motion=motion, upwave=200, crest="local")
    rao = result["relative_rao_linear" if motion else "rao_linear"].values.ravel()
    frequency = np.geomspace(0.02, 1, 800)
    x = frequency * PEAK_PERIODS[:, None]
    density = x**-5 * np.exp(-1.25 / x**4) * 3.3 ** np.exp(-((x - 1) ** 2) / (2 * np.where(x < 1, 0.07, 0.09) ** 2))
    density /= 16 * np.trapezoid(density, frequency)[:, None]
    spectrum = density * np.interp(frequency, result["frequency"].values, rao) ** 2
    m0, m2 = (np.trapezoid(spectrum * frequency**order, frequency) for order in (0, 2))
    return Response(np.sqrt(m0), np.sqrt(m0 / m2))


@dataclass(frozen=True)
class Climate:
    seas: Seas
    probability: Floats

    def level(self, response: Response) -> float:
        """The r of Σ p (R / Tz) exp(−r² / 2σ²) = 1."""
        sigma = self.seas.hs * np.interp(self.seas.period, PEAK_PERIODS, response.sigma)
        crests = self.probability * YEARS * YEAR / np.interp(self.seas.period, PEAK_PERIODS, response.zero_crossing)
        return optimize.brentq(lambda r: crests @ np.exp(-(r**2) / (2 * sigma**2)) - 1, 0, 10 * sigma.max())


def exact(law: Law) -> Climate:
    for_hs, for_period = np.meshgrid(np.linspace(-4, 7.5, 600), np.linspace(-5, 5, 61))
    hs, density = law.hs(special.ndtr(-for_hs)).ravel(), np.exp(-(for_hs**2 + for_period**2) / 2).ravel()
    return Climate(Seas(hs, law.period(hs, for_period.ravel())), density / density.sum())


def sampled(law: Law, persistence: float, seed: int) -> tuple[Climate, Climate]:
    """The records' climate without a tail, and with one."""
    noise = np.random.default_rng(seed).standard_normal((2, RECORDS))
    for_hs, for_period = signal.lfilter([np.sqrt(1 - persistence**2)], [1, -persistence], noise)
    hs = law.hs(special.ndtr(for_hs))
    series = Series(STEP * np.arange(RECORDS), hs, law.period(hs, for_period), np.full(RECORDS, np.nan))
    widths = binning.BinWidths(binning.usual_hs_bin(hs.max()), binning.PERIOD_BIN, binning.DIRECTION_BIN)
    centres, probability = binning.counted(series, np.full(RECORDS, 1 / RECORDS), widths)
    seas = Seas(centres[:, 0], centres[:, 1])
    recorded = Recorded(seas, (seas.hs - widths.hs / 2).round(9), np.zeros(len(seas), int), probability)
    longer = extended(recorded, "tp", 1.0, YEARS)
    return Climate(seas, probability), Climate(seas.joined(longer.added), longer.probability)


def summary(errors: Floats) -> list[str]:
    """The median, the range, and the share of the samples that are near enough."""
    median, lowest, highest = 100 * np.quantile(errors, [0.5, 0, 1])
    near_enough = 100 * np.mean(abs(errors) < WITHIN)
    return [f"{signed(median)} %", f"{signed(lowest, 0)} to {signed(highest, 0)} %", f"{near_enough:.0f} %"]


def main(samples: int = 100, first_seed: int = 0) -> None:
    floating = tertiary.Motion(center_of_mass=(0, 0, 1), radii_of_gyration=(7, 16, 17), roll_damping=0.08)
    responses = {"fixed": response_of(None), "floating": response_of(floating)}
    rows = []
    for name, persistence in {"independent": 0.0, "storms of two days": 0.93}.items():
        for title, law in LAWS.items():
            climates = [sampled(law, persistence, first_seed + sample) for sample in range(samples)]
            added = np.median([len(longer.seas) - len(plain.seas) for plain, longer in climates])
            for hull, response in responses.items():
                levels = np.array([[each.level(response) for each in pair] for pair in climates])
                no_tail, with_tail = (levels / exact(law).level(response) - 1).T
                rows.append([name, title, hull, *summary(no_tail), *summary(with_tail), f"{added:.0f}"])
    of_errors = ["range", "within 6 %"]
    publish(["records", "law", "hull", "no tail: median", *of_errors, "tail: median", *of_errors, "added seas"], rows)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
