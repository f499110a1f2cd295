"""A floating hull's equation of motion."""

import numpy as np

from tertiary.arrays import Complexes, Floats
from tertiary.bem.response import Response
from tertiary.bem.setup import Setup
from tertiary.errors import InputError
from tertiary.hull import Dynamics


def _index(dynamics: Dynamics, name: str) -> int | None:
    names = [dof.lower() for dof in dynamics.dofs]
    return names.index(name) if name in names else None


def undamped_roll(dynamics: Dynamics) -> int | None:
    """Roll's place among the free motions, if nothing but its own waves damps it."""
    roll = _index(dynamics, "roll")
    return None if roll is None or dynamics.roll_damping or dynamics.damping[roll, roll] > 0 else roll


class EquationOfMotion:
    """[−ω² (M + A) − iω (B + B_extra) + C] ξ = F at each of N frequencies, for D free motions."""

    def __init__(
        self, setup: Setup, dynamics: Dynamics, omega: Floats, responses: list[Response], density: float
    ) -> None:
        self._dynamics = dynamics
        if len(setup.flexible_modes):
            self._in_modes = np.eye(len(setup.modes))[6:]
        else:
            shift, turn = dynamics.rigid_modes[:, :3], dynamics.rigid_modes[:, 3:]
            self._in_modes = np.hstack([shift + np.cross(turn, setup.center - dynamics.center), turn])
        self.normal_displacement: Floats = self._in_modes @ setup.modes
        """(D, panels)"""

        # A + iB/ω
        radiation = -density * np.stack([self._in_modes @ r.potential @ self.normal_displacement.T for r in responses])
        self._inertia = dynamics.inertia + radiation.real
        w = omega[:, None, None]
        impedance = dynamics.stiffness - w**2 * (dynamics.inertia + radiation) - 1j * w * dynamics.damping
        if dynamics.roll_damping and (roll := _index(dynamics, "roll")) is not None:
            # With the added inertia of each frequency, the fraction is exact at resonance, where it matters.
            critical = 2 * np.sqrt(np.abs(self._inertia[:, roll, roll] * dynamics.stiffness[roll, roll]))
            impedance[:, roll, roll] -= 1j * omega * dynamics.roll_damping * critical
        try:
            self._compliance = np.linalg.inv(impedance)
        except np.linalg.LinAlgError:
            raise InputError(
                f"The motions {', '.join(dynamics.dofs)} have no unique solution: one has no inertia, or two are the "
                "same. Check the inertia and the degrees of freedom."
            ) from None

    def solve(self, excitation: Complexes) -> Complexes:
        """Motions (N, D) for the forces (N, modes) in the setup's modes."""
        return np.einsum("nij,nj->ni", self._compliance, excitation @ self._in_modes.T)

    def undamped_roll_frequency(self) -> Floats | None:
        """Roll's natural frequency (rad/s) with each frequency's added inertia; None if roll is damped or locked."""
        dynamics = self._dynamics
        roll, sway = undamped_roll(dynamics), _index(dynamics, "sway")
        if roll is None:
            return None
        inertia = self._inertia[:, roll, roll]
        if sway is not None:  # a hull that is free to sway rolls about the axis of least inertia
            inertia = (
                inertia - self._inertia[:, roll, sway] * self._inertia[:, sway, roll] / self._inertia[:, sway, sway]
            )
        return np.sqrt(np.abs(dynamics.stiffness[roll, roll] / inertia))
