"""The loop: envelope → outgoing wave → march → new envelope."""

from collections.abc import Sequence
from itertools import permutations
from typing import Protocol

import numpy as np

from tertiary.arrays import Complexes, Floats
from tertiary.coupling.acceleration import GuardedAnderson
from tertiary.coupling.footprint import Footprint
from tertiary.coupling.grid import Window
from tertiary.coupling.interactions import Interactions
from tertiary.coupling.march import march
from tertiary.coupling.outgoing import OutgoingWave
from tertiary.coupling.sector import Sector


class Reflector(Protocol):
    """Anything that answers incident envelopes with an outgoing wave. Each list has an entry for each sector."""

    footprints: list[Footprint]
    windows: list[Window]
    """The nodes whose envelope it feels."""

    def outgoing(self, envelopes: list[Complexes]) -> list[OutgoingWave]:
        """Its wave on the whole grids, for the envelopes (nx, ny, N) in `windows`."""


def _plain_envelope(sector: Sector) -> Complexes:
    """a = 1 everywhere, in no memory."""
    return np.broadcast_to(np.complex64(1), (*sector.grid.shape, sector.angle.size))


class FixedPoint:
    """The search for envelopes that reproduce themselves.

    Only the envelope in the reflector's windows feeds back, so that is the unknown, and the residual is max |Δa| there.
    What one sector's incident waves do to another's is slight, and is taken from the latest march of each.
    """

    def __init__(self, sectors: Sequence[Sector], interactions: Interactions, reflector: Reflector) -> None:
        self._sectors, self._interactions, self._reflector = sectors, interactions, reflector
        self._acceleration = GuardedAnderson()
        self.envelopes = [_plain_envelope(sector) for sector in sectors]
        self.guesses = self._at_reflector()
        """The envelopes in the windows that drive the next pass."""
        self.residuals: list[float] = []
        self._between = {
            (source, target): sectors[source].sampling(sectors[target].nodes)
            for source, target in permutations(range(len(sectors)), 2)
        }

    def step(self, relaxation: float | None = None) -> float:
        """Make one pass and return its residual. A `relaxation` replaces the guarded choice of the next iterate."""
        for index, wave in enumerate(self._reflector.outgoing(self.guesses)):
            self.envelopes[index] = _plain_envelope(self._sectors[index])  # frees the old one, the largest array
            self.envelopes[index] = self._march(index, wave)
        guess, image = (np.concatenate([part.ravel() for part in p]) for p in (self.guesses, self._at_reflector()))
        self.residuals.append(float(np.abs(image - guess).max()))
        if np.isfinite(self.residuals[-1]):
            guess = (
                self._acceleration.next(guess, image) if relaxation is None else guess + relaxation * (image - guess)
            )
        parts = np.split(guess, np.cumsum([part.size for part in self.guesses])[:-1])
        self.guesses = [part.reshape(old.shape) for part, old in zip(parts, self.guesses, strict=True)]
        return self.residuals[-1]

    def _at_reflector(self) -> list[Complexes]:
        return [np.array(a[window]) for a, window in zip(self.envelopes, self._reflector.windows, strict=True)]

    def _march(self, index: int, wave: OutgoingWave) -> Complexes:
        sector, interactions, own = self._sectors[index], self._interactions, self._interactions.members[index]
        forcing = interactions.of_outgoing(wave.energy, wave.beta, index)
        # The march turns a node by half its cell's forcing. In a cut cell, it is due what lies upwave of it.
        skew = self._reflector.footprints[index].skew
        cut, angle = np.nonzero(skew), sector.angle.ravel()
        owed = np.exp(0.5j * sector.grid.dx * skew[cut][:, None] * forcing[cut] / np.cos(angle))
        for source, target in self._between:
            if target == index and (self.residuals or source < index):
                forcing += self._of_sector(source, target).reshape(forcing.shape)
        envelope = march(
            sector.grid, interactions.wavenumber[own], interactions.incident[own, own], forcing, None, angle
        )
        envelope[cut] *= owed
        return envelope

    def _of_sector(self, source: int, target: int) -> Floats:
        members, a = self._interactions.members, self.envelopes[source]
        excess = np.abs(a.reshape(-1, a.shape[-1])) ** 2 - 1
        coefficients = self._interactions.incident[members[source], members[target]].astype(excess.dtype)
        sampling = self._between[source, target]
        if coefficients.shape[0] < coefficients.shape[1]:
            return (sampling @ excess) @ coefficients
        return sampling @ (excess @ coefficients)
