"""What a model gives for one wave: first harmonics, and the few facts that describing them takes."""

from dataclasses import dataclass, field
from typing import Any, Literal

from tertiary.arrays import Booleans, Complexes, Floats
from tertiary.errors import Notice
from tertiary.sea import Sea


@dataclass(frozen=True)
class Harmonics:
    """Per unit of incident amplitude. The first axis is the component, and the last the site's points or motions."""

    incident: Complexes
    scattered: Complexes
    """The whole scattered elevation, local part included."""
    beta: Floats
    """Direction of its propagating part, from the incident wave's."""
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


@dataclass(frozen=True, eq=False)
class Record:
    sea: Sea
    site: Site
    linear: Harmonics
    tertiary: Harmonics | None
    """None if the iteration did not converge."""
    residuals: list[float]
    water: tuple[float, float]
    """Depth (m) and gravity (m/s²)."""
    self_interaction: Literal["discrete", "continuous"]
    storm_duration: float
    freeboard: float | None
    notices: list[Notice] = field(default_factory=list)
    facts: dict[str, Any] = field(default_factory=dict)
    """Further quantities of the result, by name, which go into it as they are."""
