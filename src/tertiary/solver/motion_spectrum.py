"""How much the bodies move in one sea, for any damping, and the linear damping that stands for a quadratic one.

A couple −b φ̇ |φ̇| is replaced by the linear one that takes the same mean power from the roll (Caughey 1963):

    B = (8 / 3π) b ω φₐ     in a regular wave, with the roll's amplitude φₐ
    B = √(8/π) b σ          in a Gaussian sea, with the roll velocity's root mean square σ

`hull.Roll` holds these laws. The roll depends on B in its turn, so the two are solved together here. That takes only
the equation of motion, and no new boundary-element solve.
"""

from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Complexes, Floats
from tertiary.design.transfer import carried, from_bins
from tertiary.hull import Roll
from tertiary.sea import Sea
from tertiary.solver.motions import EquationOfMotion

_ACCURACY = 1e-7  # of the damping; well under any tolerance of the envelope, whose passes must not feel it
_MOST_STEPS = 100
# The law's damping goes as B to a power between 0, off resonance, and −1, where B alone limits the roll.
# This weight on the law's value, in the logarithm, then cuts the error to a third or less at each step.
_WEIGHT = 2 / 3


@dataclass(frozen=True)
class Loads:
    """The waves' forces on the J free motions at N frequencies, for a unit amplitude."""

    omega: Floats
    radiation: Complexes
    """(N, J, J) A + iB/ω"""
    covariance: Complexes
    """(N, J, J) the mean over direction of F F*."""

    @classmethod
    def of(cls, omega: Floats, radiation: Complexes, excitation: Complexes, share: Floats) -> "Loads":
        """From the `excitation` (N, D, J) in D directions, and each one's `share` (N, D) of the energy."""
        return cls(omega, radiation, (share[..., None] * excitation).swapaxes(1, 2) @ excitation.conj())

    def compliance(self, equation: EquationOfMotion) -> Complexes:
        return equation.compliance(self.omega, self.radiation)

    def energy(self, compliance: Complexes) -> Floats:
        """(N, J) the squared RAOs of the motions H F, which are the diagonal of H (F F*) H*."""
        return np.maximum(np.sum(compliance @ self.covariance * compliance.conj(), axis=2).real, 0)


@dataclass(frozen=True)
class MotionSpectrum:
    sea: Sea
    cells: Loads
    """By linear theory in all the sea's rays: in a spectrum's fine cells, or else at the sea's own frequencies."""
    incident_variance: Floats
    """In each of the `cells`, m²."""
    components: Loads
    """By linear theory, for the components of the lens."""

    def variance(self, equation: EquationOfMotion, focused: Loads | None = None) -> Floats:
        """(cells, J) in m² or rad². With the components' `focused` loads, it has their tertiary change."""
        energy = self.cells.energy(self.cells.compliance(equation))
        if focused is not None:
            compliance = self.components.compliance(equation)
            before, after = (self._in_cells(loads.energy(compliance)) for loads in (self.components, focused))
            energy = carried(energy, before, after, small=0)
        return self.incident_variance[:, None] * energy

    def _in_cells(self, values: Floats) -> Floats:
        return from_bins(self.sea, self.cells.omega / (2 * np.pi), values) if self.sea.is_spectrum else values

    def rms(self, variance: Floats) -> tuple[Floats, Floats]:
        """Of the motion and of its velocity."""
        return np.sqrt(variance.sum(axis=0)), np.sqrt(self.cells.omega**2 @ variance)

    def rms_difference(self, first: EquationOfMotion, second: EquationOfMotion) -> Floats:
        """(J,) between the motions that two equations give in the same waves."""
        difference = self.cells.compliance(first) - self.cells.compliance(second)
        return np.sqrt(self.incident_variance @ self.cells.energy(difference))

    def linearised(self, equation: EquationOfMotion, focused: Loads | None = None) -> EquationOfMotion:
        """The equation whose roll calls for the very damping that it has. Its present one is the first guess."""
        if not any(roll.depends_on_amplitude for roll in equation.rolls):
            return equation
        damping = np.zeros(len(equation.rolls)) + equation.linearised
        for _ in range(_MOST_STEPS):
            variance = self.variance(equation.with_linearised(damping), focused)
            wanted = equation.roll_share * np.array([self._law(roll, variance) for roll in equation.rolls])
            if not np.isfinite(wanted).all() or np.all(np.abs(wanted - damping) <= _ACCURACY * wanted):
                break
            damping = np.where(damping > 0, damping ** (1 - _WEIGHT) * wanted**_WEIGHT, wanted)
        return equation.with_linearised(damping)

    def _law(self, roll: Roll, variance: Floats) -> float:
        """The damping (N m s) that the roll with this `variance` calls for."""
        own = variance[:, roll.index]
        rms, velocity_rms = (float(value) for value in self.rms(own))
        if not roll.depends_on_amplitude or rms == 0:
            return 0.0
        in_sea = roll.in_sea(rms, velocity_rms)
        if self.sea.is_spectrum:
            return in_sea
        # A few components lie between one sinusoid and a Gaussian sea, and Σ aᵢ⁴ / (Σ aᵢ²)² says where: it is 1 for one
        # and 0 for many. For two equal ones this gives 3 % less than the exact mean power, which is the safe side.
        regularity = float(np.sum((own / own.sum()) ** 2))
        return regularity * roll.in_regular_wave(velocity_rms / rms, np.sqrt(2) * rms) + (1 - regularity) * in_sea
