"""Skewness and excess kurtosis that bound waves give to a Gaussian linear sea (Gao, Sun & Liang, section 6.5).

They are moments of the Hamiltonian solution, whose variance is that of the linear sea. The kurtosis that builds up
through resonant exchange of energy (the Benjamin–Feir kind) is not in them.
"""

import math
from collections.abc import Callable

import numpy as np

from tertiary import checks
from tertiary.arrays import Floats
from tertiary.errors import InputError
from tertiary.theory.hamiltonian import hamiltonian_first_harmonic, hamiltonian_transfer
from tertiary.theory.interaction import RULES
from tertiary.theory.second_order import Wave
from tertiary.theory.spectrum import Spectrum, spectrum_components
from tertiary.theory.third_order import bound_pair
from tertiary.theory.transfer import sum_transfer
from tertiary.theory.validity import range_notices, warn

_STAGGER = 1e-6  # relative gap in frequency that stands for the limit of two equal waves

# A moment as a sum over three copies of the components, given their variances in m².
Moment = Callable[[Wave, Wave, Wave, Floats], float]


def skewness(
    spectrum: Spectrum, water_depth: float = math.inf, g: float = 9.81, order: int = 3, rule: str = "continuous"
) -> float:
    """The skewness that bound waves give to a Gaussian linear sea.

    A narrow spectrum in deep water gives 3ε at order 2, and 3ε + 9ε³ at order 3, with ε = k √m₀.

    Parameters
    ----------
    spectrum
        A spectrum such as a `Jonswap`. Any object serves whose `discretize(water_depth, g)` gives `omega`, `amplitude`
        and `direction_deg`, the last as one number or one for each component.
    water_depth, g
        The depth (m), which may be `math.inf`, and gravity (m/s²).
    order
        The highest order of the surface, 2 or 3.
    rule
        "continuous" if the components are bins of a spectrum, each with its set-down, and "discrete" if they are waves.

    Returns
    -------
    float
        The mean of η³ over m₀^1.5.

    References
    ----------
    Gao, Sun and Liang, On two approaches to the third-order solution of surface gravity waves, eq. 6.13, corrected.
    """
    moment = _third_moment if checks.one_of("order", order, (2, 3)) == 3 else _leading_third_moment
    return _standardised(moment, 3, spectrum, water_depth, g, rule)


def excess_kurtosis(
    spectrum: Spectrum, water_depth: float = math.inf, g: float = 9.81, rule: str = "continuous"
) -> float:
    """The excess kurtosis that bound waves give to a Gaussian linear sea.

    A narrow spectrum in deep water gives 18ε². The resonant (Benjamin–Feir) kurtosis is not included.

    Parameters
    ----------
    spectrum, water_depth, g, rule
        As for `skewness`.

    Returns
    -------
    float
        The mean of η⁴ over m₀², less 3.

    References
    ----------
    Gao, Sun and Liang, On two approaches to the third-order solution of surface gravity waves, eq. 6.14.
    """
    return _standardised(_fourth_cumulant, 4, spectrum, water_depth, g, rule)


def _standardised(moment: Moment, power: int, spectrum: Spectrum, water_depth: float, g: float, rule: str) -> float:
    checks.one_of("rule", rule, RULES)
    g = checks.single("g", checks.positive("g", g))
    (omega, amplitude, direction), notices = spectrum_components(spectrum, water_depth, g)
    variance = amplitude**2 / 2
    if not variance.any():
        raise InputError("The spectrum has no energy, so it has no skewness or kurtosis.")
    warn([*notices, *range_notices(Wave.from_frequency(omega, direction, water_depth, g), amplitude)], stacklevel=3)

    # In finite depth a kernel has a pole where two waves meet. Approaching from both sides gives its principal value.
    gaps = (_STAGGER, -_STAGGER) if rule == "continuous" else (0.0,)
    total = 0.0
    for gap in gaps:
        first, second, third = (
            Wave.from_frequency(omega * (1 + step * gap), direction, water_depth, g) for step in (-1, 0, 1)
        )
        total += moment(first, second, third, variance) / len(gaps)
    return float(total / variance.sum() ** (power / 2))


def _pair_elevations(rows: Wave, columns: Wave) -> tuple[Floats, Floats]:
    return bound_pair(rows[:, None], columns)[0].elevation, bound_pair(rows[:, None], -columns)[0].elevation


def _leading_third_moment(first: Wave, second: Wave, _: Wave, variance: Floats) -> float:
    return 6 * variance @ np.add(*_pair_elevations(first, second)) @ variance


def _third_moment(first: Wave, second: Wave, third: Wave, variance: Floats) -> float:
    sum12, difference12 = _pair_elevations(first, second)
    sum23, difference23 = _pair_elevations(second, third)
    _, difference13 = _pair_elevations(first, third)
    own_harmonic = hamiltonian_first_harmonic(second[:, None], third).elevation @ variance
    total = variance @ (sum12 + difference12) @ (variance * (6 + 24 * own_harmonic))
    loop = 48 * (sum12 * variance) @ sum23 + 16 * (difference12 * variance) @ difference23
    total += variance @ (loop * difference13) @ variance
    rows = second[:, None]
    for index, weight in enumerate(variance):
        wave = first[index]
        sums = sum_transfer(wave, rows, third).elevation + hamiltonian_transfer(rows, third, wave).elevation
        differences = hamiltonian_transfer(wave, rows, third).elevation
        total += weight * variance @ (72 * sum23 * sums + 144 * difference23 * differences) @ variance
    return total


def _fourth_cumulant(first: Wave, second: Wave, third: Wave, variance: Floats) -> float:
    from_first, from_second = (variance @ np.add(*_pair_elevations(waves, third)) for waves in (first, second))
    total = 48 * variance @ (from_first * from_second)
    rows = second[:, None]
    for index, weight in enumerate(variance):
        wave = first[index]
        cubic = sum_transfer(wave, rows, third).elevation + 3 * hamiltonian_transfer(wave, rows, third).elevation
        total += 24 * weight * variance @ cubic @ variance
    return total
