"""A checked case file."""

from dataclasses import dataclass, field
from pathlib import Path

from tertiary.cases.body_schema import BodySection, HullSection, MotionSection
from tertiary.cases.schema import (
    DomainSection,
    OutputSection,
    SolverSection,
    StatisticsSection,
    WaterSection,
)
from tertiary.climate import SiteClimate
from tertiary.sea import Wave


@dataclass(frozen=True)
class NamedWave:
    """One wave of a case, after sweeps and scatter diagrams are expanded.

    `group` is the name of its [[waves]] table, and `parameters` the values that set it apart within the group.
    `probability` is its share of a scatter diagram's counts, where the diagram has them. `climate` then names the
    waves whose probabilities sum to 1: the group, with the values that its table sweeps in brackets.
    """

    name: str
    wave: Wave
    group: str
    parameters: dict[str, float | str] = field(default_factory=dict)
    probability: float | None = None
    climate: str | None = None
    added: bool = False
    """Whether it is a sea of a fitted tail, which the records do not hold."""
    site: SiteClimate | None = field(default=None, compare=False, repr=False)


@dataclass(frozen=True)
class Case:
    """What a case file asks for. `name` is the file's stem, and `text` its content.

    `files` are the meshes, spectra and diagrams that it names, and `files_digest` stands for their content.
    """

    path: Path
    name: str
    text: str = field(repr=False)
    bodies: tuple[BodySection, ...]
    waves: tuple[NamedWave, ...]
    title: str | None = None
    water: WaterSection = field(default_factory=WaterSection)
    lists_bodies: bool = False
    """Whether it has [[bodies]] in place of [hull]."""
    heading_deg: float | None = None
    """The compass bearing of +x."""
    gauges: dict[str, tuple[float, float]] | None = None
    domain: DomainSection = field(default_factory=DomainSection)
    solver: SolverSection = field(default_factory=SolverSection)
    statistics: StatisticsSection = field(default_factory=StatisticsSection)
    output: OutputSection = field(default_factory=OutputSection)
    files: tuple[Path, ...] = field(default=(), compare=False)
    files_digest: str = field(default="", repr=False, compare=False)

    @property
    def hull(self) -> HullSection:
        """The first body's."""
        return self.bodies[0].hull

    @property
    def motion(self) -> MotionSection | None:
        """The first body's."""
        return self.bodies[0].motion

    @property
    def attributes(self) -> dict[str, str]:
        """By which a dataset remembers its case."""
        files = {"case_files_sha256": self.files_digest} if self.files else {}
        return {"case": self.name, "case_text": self.text} | files
