"""First harmonics at the points of a site: by component, as means over direction, and over a whole spectrum."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from tertiary.arrays import Complexes, Floats
from tertiary.results.theories import Theory


@dataclass(frozen=True)
class Moments:
    """Means over direction for a unit amplitude, shaped (frequencies, points). ζ = η − z is the relative run-up."""

    elevation: Floats
    """|η|²"""
    relative: Floats
    """|ζ|²"""
    with_incident: Complexes
    """ζ* times the incident wave"""
    with_rise: Complexes
    """ζ* z"""

    @classmethod
    def of(cls, incident: Complexes, elevation: Complexes, relative: Complexes, share: Floats) -> "Moments":
        """From amplitudes (frequencies, directions, points), and each direction's `share`."""

        def mean(values: Complexes) -> Complexes:
            return (share.astype(values.dtype)[:, None, :] @ values)[:, 0]

        conjugate = relative.conj()
        return cls(
            elevation=mean(np.abs(elevation) ** 2).astype(float),
            relative=mean(np.abs(relative) ** 2).astype(float),
            with_incident=mean(conjugate * incident),
            with_rise=mean(conjugate * (elevation - relative)),
        )

    @classmethod
    def joined(cls, parts: Sequence["Moments"]) -> "Moments":
        return cls(*map(np.concatenate, zip(*(part.arrays for part in parts), strict=True)))

    @property
    def arrays(self) -> tuple[Floats, Floats, Complexes, Complexes]:
        return self.elevation, self.relative, self.with_incident, self.with_rise

    @property
    def with_water(self) -> Complexes:
        """ζ* η"""
        return self.relative + self.with_rise

    def __getitem__(self, index: Any) -> "Moments":
        return Moments(*(array[index] for array in self.arrays))

    def with_added(self, energy: Floats) -> "Moments":
        """With more waves in the water, whose phases bear no relation to the rest."""
        elevation, relative = (np.maximum(part + energy, 0) for part in (self.elevation, self.relative))
        return replace(self, elevation=elevation, relative=relative)


@dataclass(frozen=True)
class Harmonics:
    """For a unit amplitude of each component: F frequencies by D directions, and then the site's points or motions."""

    direction: Floats
    """(F, D) rad, in the hull's axes."""
    share: Floats
    """(F, D) of the frequency's energy."""
    incident: Complexes
    scattered: Complexes
    """The whole scattered elevation, local part included."""
    beta: Floats
    """(F, points): the direction of its propagating part, from the incident wave's; each is a mean over D."""
    rise: Complexes
    """The vertical motion of each point's own body."""
    motions: Complexes
    forces: Complexes
    """Froude–Krylov plus diffraction, Surge … Yaw."""

    @property
    def elevation(self) -> Complexes:
        return self.incident + self.scattered

    @property
    def relative(self) -> Complexes:
        return self.elevation - self.rise

    @property
    def moments(self) -> Moments:
        return Moments.of(self.incident, self.elevation, self.relative, self.share)

    def mean(self, values: Complexes) -> Complexes:
        """Over direction, by energy."""
        return np.einsum("fd,fdp->fp", self.share, values)


@dataclass(frozen=True)
class Continuum:
    """The linear response over the whole of a spectrum, in C fine cells. A given band does not bound it."""

    edges_hz: Floats
    variance: Floats
    """(C,) of the incident sea, m²."""
    moments: Moments
    phases: Floats
    """(2, C, gauges) rad, of the run-up and the relative run-up, in one direction for each cell."""
    solved_hz: float
    """Above this the response is an estimate."""
    settled: bool
    """Whether the waves there are so short that the estimate is safe."""

    @property
    def frequency_hz(self) -> Floats:
        return (self.edges_hz[1:] + self.edges_hz[:-1]) / 2


@dataclass(frozen=True)
class LinearSolution:
    """Linear theory, which is cheap enough to be known in every ray and in fine cells of frequency."""

    components: Harmonics
    """In the few directions that the tertiary iteration carries."""
    rays: Harmonics | None
    """In each of the sea's rays. None in a long-crested sea, whose one ray is the components' own direction."""
    continuum: Continuum | None
    """None for a regular wave or a list of components."""


@dataclass(frozen=True)
class TertiarySolution:
    components: Harmonics
    base: LinearSolution
    """Linear theory with the same damping, onto which the tertiary change is carried.

    It is the record's own linear solution unless the damping depends on the motion. It always has the same cells.
    """


@dataclass(frozen=True)
class Response:
    """What one theory gives for one sea. The tertiary one is NaN throughout if the iteration did not converge."""

    theory: Theory
    harmonics: Harmonics
    """Of the components."""
    base: LinearSolution
    bins: Moments
    """At the sea's own frequencies, over all its rays."""
    frequency_hz: Floats
    """(C,) of the cells: the fine ones inside the sea's band or, without a continuum, the sea's own frequencies."""
    variance: Floats
    """(C,) of the incident sea, m²."""
    cells: Moments

    def spectrum(self, energy: Floats) -> Floats:
        """The variance (C, P) in m² of a response with this RAO² in the cells."""
        return self.variance[:, None] * energy
