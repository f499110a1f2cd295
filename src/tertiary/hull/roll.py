"""One body's roll, and the damping that it has beyond the waves' own."""

import math
from dataclasses import dataclass

from scipy.special import roots_genlaguerre

from tertiary.hull.roll_estimate import RollEstimate

_RAYLEIGH_NODES = 6


@dataclass(frozen=True, eq=False)
class Roll:
    """Damping that grows with the roll is replaced by the linear damping that takes the same mean power."""

    index: int
    """Its place among the free motions."""
    sway: int | None
    """That of the same body's sway, unless it is locked."""
    body: int = 0
    fraction: float = 0.0
    """Of critical, still to be added once the added inertia is known."""
    in_matrix: float = 0.0
    """N m s, which the matrix of damping already holds."""
    quadratic: float = 0.0
    """The b (N m s²) of a couple −b φ̇ |φ̇| that the user gave."""
    estimate: RollEstimate | None = None

    @property
    def estimated(self) -> bool:
        return self.estimate is not None

    @property
    def depends_on_amplitude(self) -> bool:
        return self.estimated or self.quadratic > 0

    @property
    def undamped(self) -> bool:
        """Whether nothing but its own waves damps it."""
        return not (self.fraction or self.in_matrix > 0 or self.depends_on_amplitude)

    def in_regular_wave(self, omega: float, amplitude: float) -> float:
        """(8 / 3π) b ω φₐ and the friction, in N m s. It leaves out `fraction` and `in_matrix`."""
        return 8 / (3 * math.pi) * self._quadratic(amplitude) * omega * amplitude + self._friction(omega)

    def in_sea(self, rms: float, velocity_rms: float) -> float:
        """√(8/π) b σ and the friction, in N m s, for a Gaussian roll whose velocity has the root mean square σ.

        With bilge keels b depends on the amplitude. Each Rayleigh amplitude φₐ then counts by the power that it takes,
        which goes as u^(3/2) exp(−u) du, where u = φₐ² / (2 rms²).
        """
        if rms <= 0:
            return 0.0
        nodes, weights = roots_genlaguerre(_RAYLEIGH_NODES, 1.5)
        mean = weights @ [self._quadratic(rms * math.sqrt(2 * u)) for u in nodes] / weights.sum()
        return math.sqrt(8 / math.pi) * float(mean) * velocity_rms + self._friction(velocity_rms / rms)

    def _quadratic(self, amplitude: float) -> float:
        return self.quadratic if self.estimate is None else self.estimate.quadratic(amplitude)

    def _friction(self, omega: float) -> float:
        return 0.0 if self.estimate is None else self.estimate.friction * math.sqrt(omega)
