"""Where third-order interactions resonate, with amplitude dispersion (Madsen & Fuhrman 2006 and 2012)."""

import math

import numpy as np
from numpy.typing import ArrayLike

from tertiary import checks
from tertiary.arrays import Floats
from tertiary.errors import InputError
from tertiary.theory.amplitude_dispersion import intrinsic_frequency, solve_wavenumbers
from tertiary.theory.interaction import mutual_frequency_shift
from tertiary.theory.roots import bisect
from tertiary.theory.second_order import Wave

# How often each term counts the two trains of the short-crested wave, and the plane wave.
_HARMONICS = {"3a": (2, 0, -1), "3b": (-1, 0, 2), "3c": (1, 1, -1)}
_CARRIER_MULTIPLES = {"I": 2, "II": 3}
_MARGIN = 1e-7  # keeps the ends of a bracket off a wave without a wavevector


def _stack(*columns: ArrayLike) -> Floats:
    return np.stack(np.broadcast_arrays(*columns), axis=-1)


def _frequencies(kx: Floats, ky: Floats, amplitude: Floats, water_depth: float) -> Floats:
    """Frequencies for g = 1, which scales them all alike. The waves lie along the last axis."""
    return intrinsic_frequency(Wave.from_wavevector(kx, ky, water_depth, 1.0), amplitude)


def _checked_kh(kh: float) -> float:
    return checks.single("kh", checks.depth(kh, "kh"))


def harmonic_resonance_angle(
    ratio: ArrayLike,
    term: str,
    kh: float = math.inf,
    short_crested_steepness: ArrayLike = 0,
    plane_steepness: ArrayLike = 0,
) -> Floats:
    """The angle φ at which a short-crested and a plane wave resonate.

    The plane wave has kₚ = k (1, 0), and the two trains of the short-crested wave kₙ, kₘ = `ratio` k (sin φ, ±cos φ).
    The arrays broadcast.

    Parameters
    ----------
    ratio
        The wavenumber of one train over that of the plane wave.
    term
        "3a" for 2kₙ − kₚ, "3b" for 2kₚ − kₙ or "3c" for kₙ + kₘ − kₚ.
    kh
        The plane wave's wavenumber times the depth.
    short_crested_steepness, plane_steepness
        Each is ka of one train. At zero the curves are the paper's.

    Returns
    -------
    ndarray
        φ in radians, or NaN where there is no resonance.

    References
    ----------
    Madsen and Fuhrman (2012), Third-order theory for multi-directional irregular waves, section 4.1.
    """
    n, m, p = _HARMONICS[checks.one_of("term", term, tuple(_HARMONICS))]
    ratio, kh = checks.positive("ratio", ratio), _checked_kh(kh)
    train = checks.not_negative("short_crested_steepness", short_crested_steepness)
    plane = checks.not_negative("plane_steepness", plane_steepness)
    checks.common_shape({"ratio": ratio, "short_crested_steepness": train, "plane_steepness": plane})
    amplitude = _stack(train / ratio, train / ratio, plane, 0.0)

    def mismatch(angle: Floats) -> Floats:
        kx, ky = ratio * np.sin(angle), ratio * np.cos(angle)
        omega = _frequencies(_stack(kx, kx, 1.0, (n + m) * kx + p), _stack(ky, -ky, 0.0, (n - m) * ky), amplitude, kh)
        return omega @ (n, m, p, -1)

    if term == "3c":  # it runs against the plane wave; past this angle its wavevector would turn round
        last = np.arcsin(np.minimum(1.0, 0.5 / ratio)) - _MARGIN
    else:  # waves of one length resonate at the very end, where they are parallel
        last = math.pi / 2 - np.where(ratio == 1, 0.0, _MARGIN)
    return bisect(mismatch, -math.pi / 2, last)


def beat_length(
    short_crested_omega: float,
    plane_omega: float,
    angle: ArrayLike,
    short_crested_amplitude: float,
    plane_amplitude: float,
    water_depth: float = math.inf,
    g: float = 9.81,
    dispersion: str = "full",
) -> Floats:
    """The length over which the bound wave 2kₚ − kₙ beats with the free wave that a wavemaker releases with it.

    Parameters
    ----------
    short_crested_omega, plane_omega
        The angular frequencies (rad/s) of the waves of `harmonic_resonance_angle`.
    angle
        Their angle φ, in radians.
    short_crested_amplitude, plane_amplitude
        Each is the amplitude of one train (m).
    water_depth, g
        The depth (m), which may be `math.inf`, and gravity (m/s²).
    dispersion
        The waves that get third-order wavenumbers: "linear" for none, "primary" for the three given ones, and "full"
        for the free wave too. These are the paper's options 1 to 3. As in its table, "primary" keeps the free wave's ky
        linear.

    Returns
    -------
    ndarray
        The length in metres, or NaN where the free wave does not propagate.

    References
    ----------
    Madsen and Fuhrman (2012), Third-order theory for multi-directional irregular waves, eq. 4.23.
    """
    checks.one_of("dispersion", dispersion, ("linear", "primary", "full"))
    omega = np.array(
        [checks.single("short_crested_omega", checks.positive("short_crested_omega", short_crested_omega))] * 2
        + [checks.single("plane_omega", checks.positive("plane_omega", plane_omega))]
    )
    amplitudes = {"short_crested_amplitude": short_crested_amplitude, "plane_amplitude": plane_amplitude}
    train, plane = (checks.single(name, checks.not_negative(name, value)) for name, value in amplitudes.items())
    water_depth = checks.single("water_depth", checks.depth(water_depth))
    if omega[0] >= 2 * omega[2]:
        raise InputError("short_crested_omega must be below twice plane_omega, or the bound wave runs backwards.")
    amplitude = np.array([train, train, plane]) * (dispersion != "linear")
    linear_free = Wave.from_frequency(2 * omega[2] - omega[0], 0.0, water_depth, g)

    def length(phi: float) -> float:
        linear = Wave.from_frequency(omega, np.array([1, -1, 0]) * (math.pi / 2 - phi), water_depth, g)
        waves = solve_wavenumbers(linear, amplitude, np.zeros(2))
        ky = -(waves if dispersion == "full" else linear).ky[0]

        def mismatch(kx: Floats) -> Floats:
            free = Wave.from_wavevector(kx, ky, water_depth, g)
            shift = mutual_frequency_shift(free, waves) @ amplitude**2 if dispersion == "full" else 0.0
            return free.omega * (1 + shift) - linear_free.omega

        gap = abs(bisect(mismatch, _MARGIN * linear_free.k, 2 * linear_free.k) - (2 * waves.kx[2] - waves.kx[0]))
        return 2 * math.pi / gap if gap else math.inf

    angle = checks.finite("angle", angle)
    return np.reshape([length(phi) for phi in angle.flat], angle.shape)[()]


def instability_detuning(
    p: ArrayLike, q: ArrayLike, steepness: ArrayLike, kind: str = "I", kh: float = math.inf
) -> Floats:
    """How far two small waves on a steep carrier k₀ = k (1, 0) are from resonance.

    The carrier's instability lies along the zeros. The arrays broadcast.

    Parameters
    ----------
    p, q
        The small waves have k₁ = k (1 + p, q) and k₂ = N k₀ − k₁.
    steepness
        The carrier's ka.
    kind
        The class of instability: "I" has N = 2, and "II" has N = 3.
    kh
        The carrier's wavenumber times the depth.

    Returns
    -------
    ndarray
        (ω₁ + ω₂ − N ω₀) / ω₀.

    References
    ----------
    Madsen and Fuhrman (2006), Third-order theory for bichromatic bi-directional water waves, eqs. 85 to 88.
    """
    multiple = _CARRIER_MULTIPLES[checks.one_of("kind", kind, tuple(_CARRIER_MULTIPLES))]
    p, q, steepness = checks.finite("p", p), checks.finite("q", q), checks.not_negative("steepness", steepness)
    checks.common_shape({"p": p, "q": q, "steepness": steepness})
    amplitude = _stack(steepness, 0.0, 0.0)
    kx = _stack(1.0, 1 + p, multiple - 1 - p)
    ky = _stack(0.0, q, -q)
    ky = np.where((kx == 0) & (ky == 0), _MARGIN**2, ky)  # a wave without a wavevector adds no frequency
    omega = _frequencies(kx, ky, amplitude, _checked_kh(kh))
    return (omega[..., 1] + omega[..., 2]) / omega[..., 0] - multiple


def instability_curve(p: ArrayLike, steepness: ArrayLike, kind: str = "I", kh: float = math.inf) -> Floats:
    """The curve along which a steep carrier is unstable.

    Parameters
    ----------
    p, steepness, kind, kh
        As for `instability_detuning`.

    Returns
    -------
    ndarray
        The q ≥ 0 at which the detuning is zero, or NaN where the curve does not reach `p`.

    References
    ----------
    Madsen and Fuhrman (2006), Third-order theory for bichromatic bi-directional water waves, section 5.
    """
    return bisect(lambda q: instability_detuning(p, q, steepness, kind, kh), 0.0, 4.0)


def bragg_resonance(
    ripple_wavenumber: ArrayLike,
    water_depth: float,
    kind: str = "reflection",
    steepness: ArrayLike = 0,
    scattered_ratio: ArrayLike = 0,
) -> tuple[Floats, Floats]:
    """The wavenumbers of class III Bragg scattering by ripples on the bed.

    A wave k₁ meets ripples K head-on, and feeds a wave k₃ of twice its frequency. The arrays broadcast.

    Parameters
    ----------
    ripple_wavenumber
        K, in rad/m.
    water_depth
        The mean depth (m).
    kind
        "reflection", for which k₃ = 2k₁ − K is negative, or "transmission", for which k₃ = 2k₁ + K.
    steepness
        The incoming wave's ka.
    scattered_ratio
        The amplitude of the scattered wave over that of the incoming one.

    Returns
    -------
    tuple of ndarray
        k₁ and k₃ in rad/m. NaN means that the waves are too steep for a resonance near the linear one.

    References
    ----------
    Madsen and Fuhrman (2006), Third-order theory for bichromatic bi-directional water waves, eqs. 92 and 93.
    """
    ripple = checks.positive("ripple_wavenumber", ripple_wavenumber)
    water_depth = checks.single("water_depth", checks.depth(water_depth))
    reflection = checks.one_of("kind", kind, ("reflection", "transmission")) == "reflection"
    steepness = checks.not_negative("steepness", steepness)
    scattered_ratio = checks.not_negative("scattered_ratio", scattered_ratio)
    checks.common_shape({"ripple_wavenumber": ripple, "steepness": steepness, "scattered_ratio": scattered_ratio})
    amplitude_ratios = _stack(1.0, scattered_ratio)
    offset = -ripple if reflection else ripple

    def mismatch(k: Floats, slope: Floats | float) -> Floats:
        amplitude = (slope / k)[..., None] * amplitude_ratios
        return _frequencies(_stack(k, 2 * k + offset), np.zeros(1), amplitude, water_depth) @ (2, -1)

    # From deep to shallow water, k₁/K goes from 1/6 to 1/4 for reflection, and from 1/2 upwards for transmission.
    low, high = (0.1 * ripple, 0.3 * ripple) if reflection else (0.4 * ripple, ripple + 2 / water_depth)
    linear = bisect(lambda k: mismatch(k, 0.0), low, high)
    k = bisect(lambda k: mismatch(k, steepness), linear / 1.5, 1.5 * linear)
    return k, 2 * k + offset
