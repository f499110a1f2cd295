"""A steady sea of many components in any directions, to third order."""

import math
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from tertiary import checks
from tertiary.arrays import Complexes, Floats, Integers
from tertiary.errors import InputError, Notice
from tertiary.theory import amplitude_dispersion
from tertiary.theory.bound_waves import Block, BoundWaves
from tertiary.theory.dispersion import depth_profile, relative_depth
from tertiary.theory.second_order import Wave
from tertiary.theory.spectrum import MAX_COMPONENTS, Spectrum, spectrum_components
from tertiary.theory.synthesis import Weights, sum_terms
from tertiary.theory.transfer import METHODS
from tertiary.theory.validity import near_resonance, range_notices, series_notices, warn

_MAX_POINTS = 10_000_000
_MAX_EXPONENT = 300.0  # of Kz, well short of overflow


class ThirdOrderSea:
    """The linear sea Σ a cos(k·x − ωt + phase), with its bound waves and amplitude dispersion to third order.

    Units are SI, z is up from the mean level, and g is 9.81 m/s². Each of the arrays has a value for each of up to 500
    components, or one for all.

    Parameters
    ----------
    omega
        The angular frequencies (rad/s), as seen at a fixed point.
    amplitude
        In metres.
    direction, phase
        In radians.
    water_depth
        The mean depth (m), or `math.inf`.
    current
        A uniform current (x, y), in m/s.
    zero_flux
        Whether to take the return current of a closed tank instead.
    method
        "perturbation" is Stokes' expansion, which fails near quartet resonance and warns there. "pole_removal" is the
        same, less the poles of the two-wave terms 2θ₁ − θ₂. "hamiltonian" is finite at resonance, and leaves out the
        forcing that would exchange energy between the waves.

    Attributes
    ----------
    omega, wavenumber
        In rad/s and rad/m, linked by the third-order dispersion relation.
    current
        The current that was used, which with `zero_flux` is the return current.
    notices
        The warnings that were given.

    References
    ----------
    Madsen and Fuhrman (2006), Third-order theory for bichromatic bi-directional water waves.
    Madsen and Fuhrman (2012), Third-order theory for multi-directional irregular waves.
    Gao, Sun and Liang, On two approaches to the third-order solution of surface gravity waves.
    """

    g = 9.81
    omega: Floats
    wavenumber: Floats  # rad/m, from the third-order dispersion relation
    amplitude: Floats
    direction: Floats
    phase: Floats
    water_depth: float
    current: Floats  # m/s; with `zero_flux`, the return current
    zero_flux: bool
    method: str
    notices: tuple[Notice, ...]  # the warnings that were given

    def __init__(
        self,
        omega: ArrayLike,
        amplitude: ArrayLike,
        direction: ArrayLike,
        water_depth: float,
        phase: ArrayLike = 0,
        current: ArrayLike = (0, 0),
        zero_flux: bool = False,
        method: str = "perturbation",
    ) -> None:
        self._build("omega", omega, amplitude, direction, water_depth, phase, current, zero_flux, method)

    @classmethod
    def from_wavenumbers(
        cls,
        wavenumber: ArrayLike,
        amplitude: ArrayLike,
        direction: ArrayLike,
        water_depth: float,
        phase: ArrayLike = 0,
        current: ArrayLike = (0, 0),
        zero_flux: bool = False,
        method: str = "perturbation",
    ) -> Self:
        """The sea with these wavenumbers in rad/m. Its `omega` follows from the third-order dispersion relation."""
        sea = cls.__new__(cls)
        sea._build("wavenumber", wavenumber, amplitude, direction, water_depth, phase, current, zero_flux, method)
        return sea

    @classmethod
    def from_spectrum(
        cls,
        spectrum: Spectrum,
        water_depth: float = math.inf,
        seed: int | None = 0,
        current: ArrayLike = (0, 0),
        zero_flux: bool = False,
        method: str = "hamiltonian",
    ) -> Self:
        """The components of a spectrum, with random phases.

        Parameters
        ----------
        spectrum
            As for `skewness`.
        water_depth, current, zero_flux
            As for the class.
        seed
            Chooses the phases.
        method
            The default is the Hamiltonian one, because neighbours in a spectrum are always near resonance.
        """
        (omega, amplitude, direction), notices = spectrum_components(spectrum, water_depth, cls.g)
        try:
            phase = np.random.default_rng(seed).uniform(0, 2 * math.pi, omega.size)
        except (TypeError, ValueError):
            raise InputError(f"seed must be a whole number from 0 up, or None, not {seed!r:.60}.") from None
        sea = cls.__new__(cls)
        sea._build("omega", omega, amplitude, direction, water_depth, phase, current, zero_flux, method)
        warn(notices, stacklevel=2)
        sea.notices += notices
        return sea

    def _build(
        self,
        given: str,
        values: ArrayLike,
        amplitude: ArrayLike,
        direction: ArrayLike,
        water_depth: float,
        phase: ArrayLike,
        current: ArrayLike,
        zero_flux: bool,
        method: str,
    ) -> None:
        self.method = checks.one_of("method", method, METHODS)
        self.zero_flux = bool(checks.one_of("zero_flux", zero_flux, (False, True)))
        self.water_depth = checks.single("water_depth", checks.depth(water_depth))
        arrays = {
            given: checks.positive(given, values),
            "amplitude": checks.not_negative("amplitude", amplitude),
            "direction": checks.finite("direction", direction),
            "phase": checks.finite("phase", phase),
        }
        values, self.amplitude, self.direction, self.phase = checks.components(arrays, MAX_COMPONENTS)
        _refuse_repeats(given, values, self.direction)
        given_current = _checked_current(current, zero_flux)

        if given == "omega":
            linear = Wave.from_frequency(values, self.direction, self.water_depth, self.g)
            waves = amplitude_dispersion.solve_wavenumbers(linear, self.amplitude, given_current)
        else:
            waves = Wave.from_wavenumber(values, self.direction, self.water_depth, self.g)
        self.current = amplitude_dispersion.mean_current(waves, self.amplitude, given_current)
        if given == "wavenumber":
            values = amplitude_dispersion.intrinsic_frequency(waves, self.amplitude)
            values += amplitude_dispersion.doppler_shift(waves, self.current)
        self.omega, self.wavenumber = values, waves.k
        for array in (self.omega, self.wavenumber, self.current):
            array.setflags(write=False)  # the bound waves would not follow a change

        self._present = self.amplitude**2 > 0
        waves, amplitude = waves[self._present], self.amplitude[self._present]
        self._terms = BoundWaves(waves, amplitude, method)
        self._resonance = near_resonance(waves, amplitude, method)
        causes = range_notices(waves, amplitude) + ([self._resonance.notice(method)] if self._resonance else [])
        self.notices = tuple(causes or series_notices(waves, amplitude, method))
        warn(self.notices, stacklevel=3)

    def __repr__(self) -> str:
        return f"<ThirdOrderSea: {self.omega.size} components, depth {self.water_depth:g} m, {self.method}>"

    @property
    def volume_flux(self) -> Floats:
        """The mean flux (x, y) in m²/s from bed to surface (2012, eq. 3.70); infinite for a current in deep water."""
        if self.zero_flux:
            return np.zeros(2)
        carried = np.where(self.current == 0, 0.0, self.water_depth) * self.current
        return carried + amplitude_dispersion.wave_flux(self._terms.waves, self._terms.amplitude)

    @property
    def bernoulli_constant(self) -> float:
        """R in m²/s² in ∂φ/∂t + ½|∇φ|² + gz + p/ρ = R. It is not zero, because the potential has no term in t alone."""
        kh = relative_depth(self.wavenumber, self.water_depth)
        waves = self.g * self.amplitude**2 * self.wavenumber / np.sinh(2 * kh)
        return float(self.current @ self.current + waves.sum()) / 2

    def elevation(self, x: ArrayLike, y: ArrayLike, t: ArrayLike, order: int = 3) -> Floats:
        """The elevation in m above the mean level, with the terms up to `order`. `x`, `y` and `t` broadcast."""
        return self._sum(x, y, 0.0, t, order, lambda block, _: [block.transfer.elevation])[0].real.copy()[()]

    def surface_potential(self, x: ArrayLike, y: ArrayLike, t: ArrayLike, order: int = 3) -> Floats:
        """The velocity potential in m²/s on the free surface, the current's included."""
        waves = self._sum(x, y, 0.0, t, order, lambda block, _: [block.transfer.surface_potential])[0].imag
        return waves + self._current_potential(x, y)

    def potential(self, x: ArrayLike, y: ArrayLike, z: ArrayLike, t: ArrayLike, order: int = 3) -> Floats:
        """The velocity potential in m²/s, the current's included. Above z = 0 each term is continued as it is."""

        def weights(block: Block, height: Floats) -> list[Floats]:
            profile, _ = depth_profile(np.hypot(*self._terms.wavevectors(block)), height, self.water_depth)
            return [block.transfer.potential * profile]

        return self._sum(x, y, z, t, order, weights)[0].imag + self._current_potential(x, y)

    def velocity(
        self, x: ArrayLike, y: ArrayLike, z: ArrayLike, t: ArrayLike, order: int = 3
    ) -> tuple[Floats, Floats, Floats]:
        """The gradient (u, v, w) of `potential`, in m/s."""

        def weights(block: Block, height: Floats) -> list[Floats]:
            kx, ky = self._terms.wavevectors(block)
            profile, slope = depth_profile(np.hypot(kx, ky), height, self.water_depth)
            potential = block.transfer.potential
            return [potential * kx * profile, potential * ky * profile, potential * slope]

        u, v, w = self._sum(x, y, z, t, order, weights, quantities=3)
        return u.real + self.current[0], v.real + self.current[1], w.imag.copy()[()]

    def _current_potential(self, x: ArrayLike, y: ArrayLike) -> Floats:
        return self.current[0] * np.asarray(x, dtype=float) + self.current[1] * np.asarray(y, dtype=float)

    def _sum(
        self, x: ArrayLike, y: ArrayLike, z: ArrayLike, t: ArrayLike, order: int, weights: Weights, quantities: int = 1
    ) -> Complexes:
        if checks.one_of("order", order, (1, 2, 3)) == 3 and self._resonance and self._resonance.exact:
            raise InputError(f"This sea has no finite third order. {self._resonance.notice(self.method).message}")
        arrays = {name: checks.finite(name, value) for name, value in zip("xyzt", (x, y, z, t), strict=True)}
        shape = checks.common_shape(arrays)
        if math.prod(shape) > _MAX_POINTS:
            raise InputError(
                f"The coordinates broadcast to {math.prod(shape):,} points, more than the limit of {_MAX_POINTS:,}. "
                "Ask for them in parts."
            )
        if (arrays["z"] < -self.water_depth).any():
            raise InputError(f"z = {arrays['z'].min():g} m is below the bed, which is at {-self.water_depth:g} m.")
        if order * self.wavenumber[self._present].max(initial=0) * arrays["z"].max(initial=0) > _MAX_EXPONENT:
            raise InputError(f"z = {arrays['z'].max():g} m is far above the water. z is zero at the mean level.")
        if not self._terms.count:
            return np.zeros((quantities, *shape), dtype=complex)

        xs, ys, zs, ts = (np.broadcast_to(array, shape) for array in arrays.values())
        rates = np.column_stack([self._terms.waves.kx, self._terms.waves.ky, -self.omega[self._present]])

        def phases(points: Integers) -> Floats:
            places = np.array([xs.flat[points], ys.flat[points], ts.flat[points]])
            return rates @ places + self.phase[self._present, None]

        return sum_terms(self._terms, order, phases, zs.ravel(), weights, quantities).reshape(quantities, *shape)


def _checked_current(current: ArrayLike, zero_flux: bool) -> Floats | None:
    """The current, or None where zero flux decides it."""
    current = checks.finite("current", current).copy()
    if current.shape != (2,):
        raise InputError(f"current must be two numbers, its x and y parts in m/s, not of shape {current.shape}.")
    if zero_flux and current.any():
        raise InputError("zero_flux sets the current itself. Give either a current or zero_flux=True, not both.")
    return None if zero_flux else current


def _refuse_repeats(name: str, values: Floats, direction: Floats) -> None:
    same_length = np.abs(values[:, None] / values - 1) < 1e-12
    same_direction = np.abs(np.sin((direction[:, None] - direction) / 2)) < 1e-12
    repeats = np.argwhere(np.triu(same_length & same_direction, 1))
    if repeats.size:
        first, second = repeats[0]
        raise InputError(
            f"Components {first} and {second} have the same {name}, {values[first]:g}, and the same direction, so they "
            "are one wave. Add them up, with their phases, and give that wave."
        )
