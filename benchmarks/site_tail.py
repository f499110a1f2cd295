"""How near the 100-year level from five years of records comes to that of the law which the records were drawn from.

    python benchmarks/site_tail.py [samples]

The records are binned and extended as a case does it. The response is not solved: its size is Hs T^power, for the
powers 0 (a fixed wall) and −1 (a hull that follows long waves). The law's own level is integrated on a fine grid.
"""

import sys
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import optimize, signal, special, stats

from tertiary.arrays import Floats
from tertiary.climate import binning
from tertiary.climate.laws import YEAR
from tertiary.climate.quadrature import Seas
from tertiary.climate.records import Series
from tertiary.climate.tail import Recorded, extended

STEP = 3 * 3600.0
RECORDS = round(5 * YEAR / STEP)
YEARS = 100
WITHIN = 0.06
POWERS = (0, -1)
PERIOD_DEVIATION = 0.1


def weibull(scale: float, shape: float, location: float = 0) -> Callable[[Floats], Floats]:
    return lambda exceedance: location + scale * (-np.log(exceedance)) ** (1 / shape)


def lognormal_then_weibull(exceedance: Floats) -> Floats:
    high = weibull(2.822, 1.547)(exceedance)
    return np.where(high > 3.25, high, np.exp(0.765 + 0.6565 * stats.norm.isf(exceedance)))


def exponentiated_weibull(exceedance: Floats) -> Floats:
    return weibull(0.207, 0.684)(-np.expm1(np.log1p(-exceedance) / 7.79))


LAWS = {
    "Weibull, 2 parameters": weibull(2.2, 1.5),
    "Weibull, 3 parameters, open ocean": weibull(3.04, 1.484, 0.661),
    "Weibull, 3 parameters, long tail": weibull(1.5, 1.15, 0.7),
    "Weibull, 3 parameters, sheltered": weibull(0.85, 1.5, 0.2),
    "lognormal below, Weibull above": lognormal_then_weibull,
    "exponentiated Weibull": exponentiated_weibull,
}


@dataclass(frozen=True)
class Climate:
    seas: Seas
    probability: Floats

    def level(self, power: float) -> float:
        """The r of Σ p (R / T) exp(−r² / 2σ²) = 1, with σ = Hs T^power."""
        sigma = self.seas.hs * self.seas.period**power
        crests = self.probability * YEARS * YEAR / self.seas.period
        return optimize.brentq(lambda r: crests @ np.exp(-(r**2) / (2 * sigma**2)) - 1, 0, 10 * sigma.max())


def period_of(hs: Floats, deviations: Floats) -> Floats:
    return (4 + 3.2 * np.sqrt(hs)) * np.exp(PERIOD_DEVIATION * deviations)


def exact(law: Callable[[Floats], Floats]) -> Climate:
    for_hs, for_period = np.meshgrid(np.linspace(-4, 7.5, 600), np.linspace(-5, 5, 61))
    hs, density = law(special.ndtr(-for_hs)).ravel(), np.exp(-(for_hs**2 + for_period**2) / 2).ravel()
    return Climate(Seas(hs, period_of(hs, for_period.ravel())), density / density.sum())


def sampled(law: Callable[[Floats], Floats], persistence: float, seed: int) -> tuple[Climate, Climate]:
    """The records' climate without a tail, and with one."""
    noise = np.random.default_rng(seed).standard_normal((2, RECORDS))
    for_hs, for_period = signal.lfilter([np.sqrt(1 - persistence**2)], [1, -persistence], noise)
    hs = law(special.ndtr(for_hs))
    series = Series(STEP * np.arange(RECORDS), hs, period_of(hs, for_period), np.full(RECORDS, np.nan))
    widths = binning.BinWidths(binning.usual_hs_bin(hs.max()), binning.PERIOD_BIN, binning.DIRECTION_BIN)
    centres, probability = binning.counted(series, np.full(RECORDS, 1 / RECORDS), widths)
    seas = Seas(centres[:, 0], centres[:, 1])
    recorded = Recorded(seas, (seas.hs - widths.hs / 2).round(9), np.zeros(len(seas), int), probability)
    longer = extended(recorded, "tp", 1.0, YEARS)
    return Climate(seas, probability), Climate(seas.joined(longer.added), longer.probability)


def summary(errors: Floats) -> str:
    return (
        f"{np.median(errors):+.1%} | {errors.min():+.0%} to {errors.max():+.0%} | {np.mean(abs(errors) < WITHIN):.0%}"
    )


def main(samples: int) -> None:
    print(
        "| records | law | power | no tail: median | range | within 6 % | tail: median | range | within 6 % | added |"
    )
    print("|---" * 10 + "|")
    for name, persistence in {"independent": 0.0, "storms of two days": 0.93}.items():
        for title, law in LAWS.items():
            own = exact(law)
            climates = []
            for seed in range(samples):
                climates.append(sampled(law, persistence, seed))
            added = np.median([len(longer.seas) - len(plain.seas) for plain, longer in climates])
            for power in POWERS:
                errors = np.array([[each.level(power) for each in pair] for pair in climates]) / own.level(power) - 1
                print(f"| {name} | {title} | {power} | {summary(errors[:, 0])} | {summary(errors[:, 1])} | {added:g} |")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 100)
