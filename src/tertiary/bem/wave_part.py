"""The real part of the Green function of linear waves, less its Rankine terms, on grids of its arguments.

With R the horizontal distance, s = z + ζ and d = |z − ζ|, the Green function is

    −4π G = 1/r + 1/r₁ + 1/r₂ + A(R, s) + B(R, d) + 2πi N Z(z) Z(ζ) J₀(kR),

where r₁ and r₂ are the distances to the images in the free surface and the sea bed, Z = cosh k(z + h) / cosh kh, and
N is `modal_factor`. In deep water r₂ and B drop out. Lengths are in metres, and K = ω²/g.

Each function returns (3, distances, heights): the value, its derivative in R, and its derivative in s or d. Those of A
leave out their singular terms, −2KR / (r₁ (r₁ − s)) and 2K / r₁, which would interpolate badly.

References
----------
Wehausen and Laitone (1960), Surface waves, equations 13.17 to 13.19. The series is John's (1950).
"""

import math

import numpy as np
from scipy import special

from tertiary.arrays import Complexes, Floats
from tertiary.theory.dispersion import vertical_wavenumber

_SERIES_FROM = 0.4  # depths; from here on, John's series is good to 1e-7 with this many modes
_MODES = 14
_POWERS = 12  # of (R/h)², nearer than that
_RAY, _RAY_STEP = np.exp(-1j * np.pi / 6), 0.2  # the path of integration passes below the poles
_STRUVE_SERIES_TO = 4.0
_LAGUERRE = special.roots_laguerre(24)


def modal_factor(k: float, depth: float) -> float:
    """N = k / (tanh kh + kh sech² kh), in 1/m."""
    tanh = math.tanh(k * depth)
    return k / (tanh + (k * depth * (1 - tanh**2) if tanh < 1 else 0.0))


def _struve(x: Floats) -> tuple[Floats, Floats]:
    """H₀ and H₁. SciPy's are slow for large x, where their Laplace integrals (DLMF 11.5.2) converge fast."""
    nodes, weights = _LAGUERRE
    root = np.sqrt(1 + (nodes / x[:, None]) ** 2)
    zeroth = special.y0(x) + 2 / np.pi * (1 / root) @ weights / x
    first = special.y1(x) + 2 / np.pi * root @ weights
    small = x < _STRUVE_SERIES_TO
    zeroth[small], first[small] = special.struve(0, x[small]), special.struve(1, x[small])
    return zeroth, first


def deep(distances: Floats, sums: Floats, k: float) -> Floats:
    """A in deep water. `sums` must fall from 0 in steps that are small beside 1/k, and finest near 0.

    With X = kR and Y = −ks, A/k = −π e^−Y (H₀(X) + Y₀(X)) − 2 ∫₀^Y e^(t − Y) / √(X² + t²) dt.
    """
    from tertiary.bem.loops import descend

    x = k * distances
    zeroth, first = _struve(x)
    values = np.empty((3, len(sums), len(x)))
    descend(x, -k * sums, -np.pi * (zeroth + special.y0(x)), np.pi * (first + special.y1(x)) - 2, k, values)
    return values.swapaxes(1, 2)


def evanescent_wavenumbers(k: float, depth: float, count: int) -> Floats:
    """The first roots of kₙ tan kₙh = −K, in 1/m."""
    kh, whole = float(vertical_wavenumber(np.asarray(k), depth)) * depth, np.pi * np.arange(1, count + 1)
    roots = whole.copy()
    for _ in range(6):
        roots -= (roots - whole + np.arctan(kh / roots)) / (1 - kh / (roots**2 + kh**2))
    return roots / depth


def finite(distances: Floats, sums: Floats, differences: Floats, k: float, depth: float) -> tuple[Floats, Floats]:
    """A and B in finite depth. `distances` must rise, and `sums` be as for `deep`."""
    near, far = np.split(distances, [np.searchsorted(distances, _SERIES_FROM * depth)])
    parts = [
        method(some, sums, differences, k, depth) for method, some in ((_integral, near), (_series, far)) if len(some)
    ]
    return np.concatenate([part[0] for part in parts], axis=1), np.concatenate([part[1] for part in parts], axis=1)


def _products(radial: Floats, radial_slope: Floats, vertical: Floats, vertical_slope: Floats) -> Floats:
    return np.stack([radial @ vertical, radial_slope @ vertical, radial @ vertical_slope])


def _series(distances: Floats, sums: Floats, differences: Floats, k: float, h: float) -> tuple[Floats, Floats]:
    """John's series, whose products of two cosines are sums of a function of s and one of d."""
    from tertiary.bem.loops import subtract_source

    deep_k, modes = k * math.tanh(k * h), evanescent_wavenumbers(k, h, _MODES)
    squares, x = modes**2 + deep_k**2, np.minimum(distances[:, None] * modes, 100)
    weights = 2 * squares / (h * squares - deep_k)
    wave = -2 * np.pi * modal_factor(k, h) / (1 + math.exp(-2 * k * h)) ** 2
    radial = np.column_stack([wave * special.y0(k * distances), weights * special.k0(x)])
    radial_slope = -np.column_stack([wave * k * special.y1(k * distances), weights * modes * special.k1(x)])

    def total(heights: Floats) -> Floats:
        rising, falling, phase = np.exp(k * (heights - 2 * h)), np.exp(-k * (heights + 2 * h)), np.outer(modes, heights)
        vertical = np.vstack([rising + falling, np.cos(phase)])
        vertical_slope = np.vstack([k * (rising - falling), -modes[:, None] * np.sin(phase)])
        return _products(radial, radial_slope, vertical, vertical_slope)

    a, b = total(sums + 2 * h), total(differences)
    subtract_source(a, distances, sums, deep_k)
    subtract_source(a, distances, sums + 2 * h, 0.0)
    subtract_source(b, distances, differences, 0.0)
    return a, b


def _integral(distances: Floats, sums: Floats, differences: Floats, k: float, h: float) -> tuple[Floats, Floats]:
    """The deep-water function, plus what the sea bed adds: an integral that decays as e^(−μh) or faster.

        A + 1/r₁ = ∫ f (e^(μs) + e^(−μ(s + 4h))) J₀(μR) dμ,   B = ∫ f (e^(μ(d − 2h)) + e^(−μ(d + 2h))) J₀(μR) dμ,

    where f = (μ + K) / (μ − K − (μ + K) e^(−2μh)). The trapezoidal rule in log μ converges exponentially, and J₀ is
    taken by its power series.
    """
    deep_k = k * math.tanh(k * h)
    mu = _RAY / h * np.exp(np.arange(math.log(1e-7 * min(deep_k * h, 1)), math.log(120), _RAY_STEP))
    echo = (mu + deep_k) * np.exp(-2 * mu * h)
    f = (mu + deep_k) / (mu - deep_k - echo)
    orders = np.arange(_POWERS)
    moments = _RAY_STEP * mu * (-((mu * h) ** 2) / 4) ** orders[:, None] / special.factorial(orders)[:, None] ** 2
    radial = (distances[:, None] / h) ** (2 * orders)
    radial_slope = 2 * orders * radial / distances[:, None]

    def total(rising: Complexes, falling: Complexes) -> Floats:
        vertical, vertical_slope = moments @ (rising + falling).T, moments * mu @ (rising - falling).T
        return _products(radial, radial_slope, vertical.real.copy(), vertical_slope.real.copy())

    s, d = sums[:, None], differences[:, None]
    a = total(f * echo / (mu - deep_k) * np.exp(mu * s), f * np.exp(-mu * (s + 4 * h)))
    return a + deep(distances, sums, deep_k), total(f * np.exp(mu * (d - 2 * h)), f * np.exp(-mu * (d + 2 * h)))
