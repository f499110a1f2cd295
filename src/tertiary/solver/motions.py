"""A floating hull's equation of motion."""

import numpy as np

from tertiary.arrays import Complexes, Floats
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
    """[−ω² (M + A) − iω (B + B_extra) + C] ξ = F, for J free motions. A fixed hull has none.

    `radiation` is A + iB/ω, shaped (..., J, J) like the results.
    """

    def __init__(self, setup: Setup, dynamics: Dynamics | None) -> None:
        self._dynamics = dynamics = dynamics if dynamics is not None and dynamics.dofs else None
        self.rise: Floats = np.zeros((0, len(setup.points)))
        """(J, points) the hull's vertical motion."""
        self.in_modes: Floats = np.zeros((0, len(setup.modes)))
        """(J, the setup's modes)"""
        if dynamics is None:
            return
        self.rise = dynamics.displacement(np.pad(setup.points, [(0, 0), (0, 1)]))[:, :, 2]
        if len(setup.flexible_modes):
            self.in_modes = np.eye(len(setup.modes))[6:]
        else:
            shift, turn = dynamics.rigid_modes[:, :3], dynamics.rigid_modes[:, 3:]
            self.in_modes = np.hstack([shift + np.cross(turn, setup.center - dynamics.center), turn])

    def impedance(self, omega: Floats, radiation: Complexes) -> Complexes:
        if (dynamics := self._dynamics) is None:
            return radiation
        w, inertia = omega[..., None, None], dynamics.inertia + radiation
        impedance = dynamics.stiffness - w**2 * inertia - 1j * w * dynamics.damping
        if dynamics.roll_damping and (roll := _index(dynamics, "roll")) is not None:
            # With the added inertia of each frequency, the fraction is exact at resonance, where it matters.
            critical = 2 * np.sqrt(np.abs(inertia[..., roll, roll].real * dynamics.stiffness[roll, roll]))
            impedance[..., roll, roll] -= 1j * omega * dynamics.roll_damping * critical
        return impedance

    def compliance(self, omega: Floats, radiation: Complexes) -> Complexes:
        try:
            return np.linalg.inv(self.impedance(omega, radiation))
        except np.linalg.LinAlgError:
            raise InputError(
                f"The motions {', '.join(self._dynamics.dofs if self._dynamics else ())} have no unique solution: one "
                "has no inertia, or two are the same. Check the inertia and the degrees of freedom."
            ) from None

    def undamped_roll_frequency(self, radiation: Complexes) -> Floats | None:
        """Roll's natural frequency (rad/s) with each frequency's added inertia; None if roll is damped or locked."""
        if (dynamics := self._dynamics) is None or (roll := undamped_roll(dynamics)) is None:
            return None
        whole = dynamics.inertia + radiation.real
        inertia = whole[:, roll, roll]
        if (sway := _index(dynamics, "sway")) is not None:  # free to sway, it rolls about the axis of least inertia
            inertia = inertia - whole[:, roll, sway] * whole[:, sway, roll] / whole[:, sway, sway]
        return np.sqrt(np.abs(dynamics.stiffness[roll, roll] / inertia))
