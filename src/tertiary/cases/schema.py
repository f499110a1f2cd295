"""The sections of a case file, apart from its bodies and its waves."""

import math
from typing import Annotated, ClassVar, Literal, Self

from pydantic import model_validator

from tertiary.cases import design_values, values
from tertiary.cases.body_schema import HullSection, MotionSection
from tertiary.cases.section import Section
from tertiary.cases.values import Flag, Positive, checked
from tertiary.errors import ParameterError
from tertiary.hull.deck import DeckLine
from tertiary.solver.settings import MAX_DIRECTIONS

FORMAT_VERSION = 1


class WaterSection(Section):
    depth: Annotated[float, checked(values.depth)] = math.inf
    density: Positive = 1025.0
    gravity: Positive = 9.81
    gap_damping: Annotated[float, checked(values.between(0, 1))] = 0.0

    _synonyms: ClassVar = {"g": "gravity", "rho": "density", "h": "depth", "water_depth": "depth"}


class DomainSection(Section):
    upwave: Positive | None = None
    duration: Positive | None = None
    half_width: Positive | None = None
    points_per_wavelength: Annotated[float | None, checked(values.between(3, 1000))] = None

    _synonyms: ClassVar = {"ppw": "points_per_wavelength", "resolution": "points_per_wavelength", "upstream": "upwave"}

    @model_validator(mode="after")
    def _check_length(self) -> Self:
        self._refuse_both("upwave", "duration")
        return self


class SolverSection(Section):
    tolerance: Annotated[float, checked(values.between(1e-14, 0.1))] = 1e-4
    max_iterations: Annotated[int, checked(values.whole(1, 100_000))] = 200
    self_interaction: Annotated[
        Literal["discrete", "continuous"] | None, checked(values.choice("discrete", "continuous"))
    ] = None
    directions: Annotated[int | None, checked(values.whole(1, MAX_DIRECTIONS))] = None

    _synonyms: ClassVar = {"tol": "tolerance", "maxiter": "max_iterations"}


class StatisticsSection(Section):
    duration: Positive = 10800.0
    freeboard: Annotated[float | DeckLine | None, checked(design_values.freeboard)] = None
    fractile: Annotated[float, checked(design_values.fractile)] = 0.9
    asymmetry: Annotated[float | None, checked(design_values.asymmetry)] = None
    crest: Annotated[Literal["diffraction", "local"] | None, checked(values.choice("diffraction", "local"))] = None
    return_periods: Annotated[tuple[float, ...], checked(design_values.return_periods)] = ()
    limiting_hs: Flag = False

    _synonyms: ClassVar = {
        **dict.fromkeys(["quantile", "percentile", "probability", "p"], "fractile"),
        **dict.fromkeys(["deck", "deck_line", "air_gap"], "freeboard"),
        "years": "return_periods",
    }


class TimeSeries(Section):
    duration: Positive
    seed: Annotated[int, checked(values.whole(0, 2**63 - 1))] = 0
    time_step: Positive | None = None

    _synonyms: ClassVar = {"dt": "time_step", "length": "duration"}
    _example = "a table such as { duration = 600, seed = 0 }"

    @model_validator(mode="after")
    def _check_step(self) -> Self:
        if self.time_step is not None and self.time_step >= self.duration:
            raise ParameterError("time_step must be shorter than duration. Give both in seconds.", "time_step")
        return self


class OutputSection(Section):
    fields: Annotated[Literal["peak", "all", "none"], checked(values.choice("peak", "all", "none"))] = "peak"
    time_series: TimeSeries | None = None


SECTIONS: dict[str, type[Section]] = {
    "water": WaterSection,
    "hull": HullSection,
    "motion": MotionSection,
    "domain": DomainSection,
    "solver": SolverSection,
    "statistics": StatisticsSection,
    "output": OutputSection,
}
