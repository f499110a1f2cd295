"""What a model gives for one wave: first harmonics, and the few facts that describing them takes."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np

from tertiary.arrays import Booleans, Complexes, Floats
from tertiary.description.criteria import Criteria
from tertiary.errors import Notice
from tertiary.sea import Sea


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

        against, energy = relative.conj(), mean(np.abs(relative) ** 2).astype(float)
        with_rise = mean(against * (elevation - relative))
        return cls(mean(np.abs(elevation) ** 2).astype(float), energy, mean(against * incident), with_rise)

    @classmethod
    def joined(cls, parts: Sequence["Moments"]) -> "Moments":
        return cls(*map(np.concatenate, zip(*(part.arrays for part in parts), strict=True)))

    @property
    def arrays(self) -> tuple[Floats, Floats, Complexes, Complexes]:
        return self.elevation, self.relative, self.with_incident, self.with_rise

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
    """The hull's vertical motion."""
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


@dataclass(frozen=True, eq=False)
class Site:
    """The points (P, 2) at which the run-up is known: the waterline's `stations` first. `gauges` gives rows."""

    name: str
    points: Floats
    stations: int
    gauges: dict[str, int]
    lee: Booleans
    wall: Booleans
    """Where the hull is a wall to these waves."""
    on_hull: Booleans
    moves: bool


@dataclass(frozen=True, eq=False)
class Record:
    sea: Sea
    site: Site
    linear: Harmonics
    tertiary: Harmonics | None
    """Of the same components; None if the iteration did not converge."""
    residuals: list[float]
    water: tuple[float, float]
    """Depth (m) and gravity (m/s²)."""
    self_interaction: Literal["discrete", "continuous"]
    criteria: Criteria
    by_ray: Harmonics | None = None
    """Linear theory in each of the sea's rays, where the components only stand for them."""
    continuum: Continuum | None = None
    """Without one, the statistics are of the components."""
    notices: list[Notice] = field(default_factory=list)
    facts: dict[str, Any] = field(default_factory=dict)
    """Further quantities of the result, by name, which go into it as they are."""
