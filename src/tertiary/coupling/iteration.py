"""The loop: envelope → outgoing wave → march → new envelope."""

from typing import Protocol

import numpy as np

from tertiary.arrays import Complexes
from tertiary.coupling.acceleration import GuardedAnderson
from tertiary.coupling.footprint import Footprint
from tertiary.coupling.grid import Grid, Window
from tertiary.coupling.interactions import Interactions
from tertiary.coupling.march import march
from tertiary.coupling.outgoing import OutgoingWave


class Reflector(Protocol):
    """Anything that answers an incident envelope with an outgoing wave."""

    @property
    def footprint(self) -> Footprint: ...

    @property
    def window(self) -> Window:
        """The nodes whose envelope it feels."""

    def outgoing(self, envelope: Complexes) -> OutgoingWave:
        """Its wave on the whole grid, for the envelope (nx, ny, N) in `window`."""


class FixedPoint:
    """The search for an envelope that reproduces itself.

    Only the envelope in the reflector's window feeds back, so that is the unknown, and the residual is max |Δa| there.
    """

    def __init__(self, grid: Grid, interactions: Interactions, reflector: Reflector) -> None:
        self._grid, self._interactions, self._reflector = grid, interactions, reflector
        self._acceleration = GuardedAnderson()
        self.envelope: Complexes = np.broadcast_to(np.complex64(1), (*grid.shape, len(interactions.wavenumber)))
        self._guess = self.envelope[reflector.window].astype(complex)
        self._outgoing: OutgoingWave | None = None
        self.residuals: list[float] = []

    @property
    def outgoing(self) -> OutgoingWave:
        """The wave that drove the last pass; before the first, the linear one."""
        if self._outgoing is None:
            self._outgoing = self._reflector.outgoing(self._guess)
        return self._outgoing

    def step(self, relaxation: float | None = None) -> float:
        """Make one pass and return its residual. A `relaxation` replaces the guarded choice of the next iterate."""
        if self.residuals:
            self._outgoing = None
        interactions = self._interactions
        forcing = interactions.of_outgoing(self.outgoing.energy, self.outgoing.beta)
        self.envelope = march(self._grid, interactions.wavenumber, interactions.incident, forcing)
        # The march turns a node by half its cell's forcing. In a cut cell, it is due what lies upwave of it.
        skew = self._reflector.footprint.skew
        cut = np.nonzero(skew)
        self.envelope[cut] *= np.exp(0.5j * self._grid.dx * skew[cut][:, None] * forcing[cut])
        image = self.envelope[self._reflector.window]
        self.residuals.append(float(np.abs(image - self._guess).max()))
        if relaxation is None:
            self._guess = self._acceleration.next(self._guess, image)
        else:
            self._guess = self._guess + relaxation * (image - self._guess)
        return self.residuals[-1]
