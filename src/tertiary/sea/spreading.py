"""How a spectrum's energy is shared among directions about its mean."""

import math
from typing import Any

import numpy as np
from scipy.special import zeta

from tertiary import checks
from tertiary.arrays import Floats
from tertiary.errors import ParameterError

KEYS = ("spreading_n", "spreading_s", "spreading_deg")
RAY_STEP_DEG = 5.0
WIDEST_SPREAD_DEG = math.degrees(math.sqrt(2))  # the same energy in every direction
NEGLIGIBLE = 1e-5  # of the strongest ray's energy
_NARROWEST = 1e-7  # rad; a narrower sea is long-crested


def checked(given: dict[str, Any]) -> dict[str, float]:
    """The one spreading key that is not None, if there is one, with its value as a float."""
    keys = [key for key in KEYS if given[key] is not None]
    if not keys:
        return {}
    if len(keys) > 1:
        raise ParameterError(
            f"{' and '.join(keys)} are given together, and each sets the spreading. Keep one.", keys[1]
        )
    key = keys[0]
    value = checks.number(key, given[key])
    if key == "spreading_deg":
        advice = "It is the circular spread, as buoys give it: about 30 in a wind sea, and 10 to 15 in a swell."
        return {key: checks.within(key, value, (0, round(WIDEST_SPREAD_DEG, 2)), advice)}
    if value <= 0:
        # Zero is refused too: it reads as "no spreading", and would mean the widest.
        law = "n in cosⁿθ" if key == "spreading_n" else "s in cos²ˢ(θ/2)"
        raise ParameterError(
            f"{key} must be greater than 0, not {value:g}. It is the {law}, and a larger one gives a narrower sea. "
            "Leave it out for a long-crested sea.",
            key,
        )
    return {key: value}


def offsets_and_shares(
    spreading_n: float | None = None, spreading_s: float | None = None, spreading_deg: float | None = None
) -> tuple[Floats, Floats]:
    """Evenly spaced angles from the mean (degrees), and the share of the energy at each.

    The law is cosⁿθ within ±90°, or cos²ˢ(θ/2) round the whole circle. The latter has the circular spread
    σ = √(2 / (s + 1)) rad (Kuik, van Vledder and Holthuijsen 1988), which turns `spreading_deg` into s.
    """
    if spreading_n is not None:
        return _cosine_power(spreading_n, 90.0)
    if spreading_s is not None:
        return _cosine_power(2 * spreading_s, 180.0)
    spread = math.radians(spreading_deg or 0.0)
    s = max(2 / spread**2 - 1, 0.0) if spread > _NARROWEST else math.inf
    return _cosine_power(2 * s, 180.0)


def _cosine_power(power: float, reach_deg: float) -> tuple[Floats, Floats]:
    """Angles and shares for the law D(θ) ∝ cosᵖ(90° θ / reach), which is zero beyond ±reach.

    The shares are those of the trapezoidal rule, which converges faster than shares by sector do.
    """
    stretch = 90 / reach_deg
    width = 1 / (stretch * math.sqrt(power)) if power else math.inf  # of the Gaussian that a narrow law tends to
    if width <= _NARROWEST:
        return np.zeros(1), np.ones(1)
    step = min(RAY_STEP_DEG, math.degrees(width) / 2)
    count = round(reach_deg / RAY_STEP_DEG)
    offsets = step * np.arange(-count, count + 1)
    angle = stretch * np.radians(offsets[1:-1])
    log_cosine = np.log1p(-2 * np.sin(angle / 2) ** 2)  # keeps its digits at the tiny angles of a narrow law
    # Where the law ends as a fractional power, the rule needs the weight −ζ(−p) hᵖ at its ends (Navot 1961).
    end = -zeta(-power) * math.radians(stretch * step) ** power if power < 2 else 0.0
    shares = np.concatenate([[end], np.exp(power * log_cosine), [end]])
    if reach_deg == 180:  # both ends are one direction
        shares[0], shares[-1] = 0.0, 2 * end
    kept = shares > NEGLIGIBLE
    return offsets[kept], shares[kept] / shares[kept].sum()
