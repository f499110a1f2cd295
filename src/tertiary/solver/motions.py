"""The equation of motion of the bodies that float."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tertiary.arrays import Complexes, Floats
from tertiary.errors import InputError
from tertiary.hull import Dynamics, Roll


@dataclass(frozen=True, eq=False)
class EquationOfMotion:
    """[C − ω² (M + A) − iω (B + B_added)] ξ = F, for the J free motions. Fixed bodies have none.

    The methods take `radiation`, which is A + iB/ω, shaped (..., J, J) like their results.
    """

    dynamics: Dynamics | None
    linearised: Floats | float = 0.0
    """For each of the `rolls`, the linear damping (N m s) that stands for its quadratic damping in one sea."""
    roll_share: float = 1.0
    """A factor on all the roll damping that the user gave or asked to have estimated."""

    @property
    def rolls(self) -> tuple[Roll, ...]:
        return self.dynamics.rolls if self.dynamics else ()

    def with_linearised(self, damping: Floats) -> "EquationOfMotion":
        return replace(self, linearised=damping)

    @cached_property
    def _constant_damping(self) -> Floats:
        assert self.dynamics is not None
        rolls = [roll.index for roll in self.rolls]
        # Scaling roll's row and column alike cannot make a matrix that feeds energy in.
        scale = np.ones(len(self.dynamics.dofs))
        scale[rolls] = np.sqrt(self.roll_share)
        damping = self.dynamics.damping * np.outer(scale, scale)
        damping[rolls, rolls] += self.linearised
        return damping

    def critical_damping(self, radiation: Complexes) -> Floats:
        """(..., J): 2 √((M + A) C) of each motion by itself."""
        assert self.dynamics is not None
        inertia = np.diagonal(self.dynamics.inertia + radiation.real, axis1=-2, axis2=-1)
        return 2 * np.sqrt(np.abs(inertia * np.diag(self.dynamics.stiffness)))

    def added_damping(self, radiation: Complexes) -> Floats:
        """B_added. A fraction of critical takes each frequency's added inertia, and so is exact at resonance."""
        damping = np.broadcast_to(self._constant_damping, radiation.shape).copy()
        critical = self.critical_damping(radiation)
        for roll in self.rolls:
            damping[..., roll.index, roll.index] += self.roll_share * roll.fraction * critical[..., roll.index]
        return damping

    def impedance(self, omega: Floats, radiation: Complexes) -> Complexes:
        if self.dynamics is None:
            return radiation
        omega = omega[..., None, None]
        inertia = self.dynamics.inertia + radiation
        return self.dynamics.stiffness - omega**2 * inertia - 1j * omega * self.added_damping(radiation)

    def compliance(self, omega: Floats, radiation: Complexes) -> Complexes:
        """The matrix from forces to motions."""
        try:
            return np.linalg.inv(self.impedance(omega, radiation))
        except np.linalg.LinAlgError:
            raise InputError(
                f"The motions {', '.join(self.dynamics.dofs if self.dynamics else ())} have no unique solution: one "
                "has no inertia, or two are the same. Check the inertia and the degrees of freedom."
            ) from None

    def motions(self, omega: Floats, radiation: Complexes, excitation: Complexes) -> Complexes:
        """(N, D, J), for the forces (N, D, J) of D waves at each of N frequencies."""
        return excitation @ self.compliance(omega, radiation).swapaxes(1, 2)

    def natural_frequencies(self, radiation: Complexes) -> Floats:
        """(..., J) rad/s: √(C / (M + A)), were the added inertia the same at every frequency."""
        assert self.dynamics is not None
        whole = self.dynamics.inertia + radiation.real
        inertia = np.diagonal(whole, axis1=-2, axis2=-1).copy()
        for roll in self.rolls:
            if roll.sway is not None:  # free to sway, a body rolls about its axis of least inertia
                coupling = whole[..., roll.index, roll.sway] * whole[..., roll.sway, roll.index]
                inertia[..., roll.index] -= coupling / whole[..., roll.sway, roll.sway]
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.sqrt(np.abs(np.diag(self.dynamics.stiffness) / inertia))
