"""From a spectrum's mean periods to its peak period."""

from functools import lru_cache

import numpy as np

from tertiary.sea import jonswap_shape

# Each mean period is (mₙ/m₀)^(−1/n), where mₙ is the spectrum's moment of this order.
MOMENT_ORDERS = {"tz": 2, "te": -1, "tm01": 1}
PERIOD_TYPES = ("tp", *MOMENT_ORDERS)

_FREQUENCIES = np.geomspace(0.3, 1000, 801)  # times Tp; F is 0 below, and the rest of the integral is under 2e-6
_DIGITS = 5


@lru_cache(maxsize=1024)
def peak_over_mean(period_type: str, gamma: float) -> float:
    """Tp over Tz = √(m₀/m₂), Te = m₋₁/m₀ or Tm01 = m₀/m₁, for a whole JONSWAP spectrum.

    With F the share of the energy below x = f Tp, and F(a) = 0, integration by parts gives
    (Tp / T)ⁿ = aⁿ + ∫ n xⁿ⁻¹ (1 − F) dx from a upwards.
    """
    from scipy.integrate import simpson  # slow to load

    n, x = MOMENT_ORDERS[period_type], _FREQUENCIES
    above = 1 - jonswap_shape.fraction_below(x, gamma)
    integral = simpson(n * x**n * above, x=np.log(x))  # dx = x d(ln x)
    return round(float(x[0] ** n + integral) ** (1 / n), _DIGITS)
