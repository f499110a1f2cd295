"""From the zero-crossing period to the peak period."""

import math
from functools import lru_cache

import numpy as np
from scipy.integrate import simpson

from tertiary.sea import jonswap_shape


@lru_cache(maxsize=1024)
def peak_over_zero_crossing(gamma: float) -> float:
    """Tp / Tz of a whole JONSWAP spectrum, with Tz = √(m₀/m₂).

    With F the share of the energy below x = f Tp, integration by parts gives (Tp / Tz)² = ∫ 2x (1 − F) dx.
    """
    x = np.geomspace(0.3, 1000, 801)  # F is 0 below, and the rest of the integral is under 2e-6
    above = 1 - jonswap_shape.fraction_below(x, gamma)
    return round(math.sqrt(x[0] ** 2 + simpson(2 * x**2 * above, x=np.log(x))), 5)
