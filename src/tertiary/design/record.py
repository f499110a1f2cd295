"""What a solve gives for one wave. It holds no hull, so it can be judged again by other criteria."""

from dataclasses import dataclass, field
from typing import Literal, Protocol

from tertiary.arrays import Floats, Integers
from tertiary.design.criteria import Criteria
from tertiary.design.harmonics import LinearSolution, Response, TertiarySolution
from tertiary.design.site import Dof, Site
from tertiary.errors import Notice
from tertiary.results.theories import ByTheory
from tertiary.sea import Sea


@dataclass(frozen=True)
class Water:
    depth: float
    gravity: float
    density: float
    gap_damping: float = 0.0


@dataclass(frozen=True)
class Numerics:
    """How the wave was solved. Lengths are in m."""

    peak_wavelength: float
    upwave: float
    half_width: float
    directions: int
    points_per_wavelength: float
    origin: tuple[float, float]
    """Of the wave axes."""
    self_interaction: Literal["discrete", "continuous"]
    tolerance: float
    max_iterations: int


@dataclass(frozen=True, eq=False)
class HullShape:
    """The wetted surface of all the bodies, for pictures."""

    vertices: Floats
    faces: Integers
    center: Floats
    """The point that motions and moments are about; among several bodies, the first one's."""


@dataclass(frozen=True, eq=False)
class SurfaceMap:
    """Incident plus outgoing wave in one theory, over the incident amplitude. NaN inside the hull."""

    elevation: Floats
    """(kept frequencies, along, across), like its phase."""
    elevation_phase_deg: Floats
    height_ratio: Floats
    """(along, across) of all the components together."""


@dataclass(frozen=True, eq=False)
class WaveFields:
    """Maps in wave axes. The tertiary ones are NaN if the iteration did not converge."""

    along: Floats
    across: Floats
    frequency_hz: Floats
    """Those that are kept. The last four arrays are (these, along, across)."""
    surface: ByTheory[SurfaceMap]
    envelope: Floats
    envelope_phase_deg: Floats
    outgoing: Floats
    outgoing_direction_deg: Floats


@dataclass(frozen=True, eq=False)
class MotionStatistics:
    """Of one theory, for each of the record's `dofs`, in m or rad. The tertiary ones are NaN without a solution."""

    rms: Floats
    velocity_rms: Floats
    added_damping: Floats
    """The equivalent linear damping beyond the waves' own, in N s/m or N m s."""
    added_fraction: Floats
    """The same as a fraction of critical; NaN for a motion with no natural period."""


class SecondOrder(Protocol):
    """The second-order diffraction of one sea."""

    def crest(self, response: Response, level: Floats) -> Floats:
        """The relative crest (m) whose first harmonic is `level` (P,); NaN at a point for which it is not solved."""


@dataclass(frozen=True, eq=False)
class Record:
    name: str
    group: str
    """The name of the sweep that the wave belongs to."""
    sea: Sea
    water: Water
    site: Site
    shape: HullShape
    numerics: Numerics
    criteria: Criteria
    dofs: tuple[Dof, ...]
    """The last axis of the motions; empty if no body floats."""
    force_dofs: tuple[Dof, ...]
    """The last axis of the forces."""
    linear: LinearSolution
    tertiary: TertiarySolution | None
    """None if the iteration did not converge, or was not made."""
    residuals: list[float]
    notices: list[Notice] = field(default_factory=list)
    motions: ByTheory[MotionStatistics] | None = None
    """None if no body floats."""
    fields: WaveFields | None = None
    second_order: SecondOrder | None = None
    """Without it, the crest is the local estimate."""
    half_damping: "Record | None" = None
    """The same wave with half the added roll damping, where roll matters."""
    other_gap_damping: "Record | None" = None
    """The same wave by linear theory with another `gap_damping`, where there is a gap."""
