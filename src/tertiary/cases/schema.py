"""The sections of a case file, apart from its waves."""

import math
import re
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BaseModel, ConfigDict, model_validator

from tertiary.cases import design_values, values
from tertiary.cases.values import ExistingFile, Flag, Matrix, Point, Positive, Text, checked
from tertiary.errors import InputError, ParameterError
from tertiary.solver.settings import MAX_DIRECTIONS

FORMAT_VERSION = 1
MAX_GAUGES = 2000


class UnknownKeyError(ParameterError):
    """A key that the section does not have, with the nearest one that it has."""

    def __init__(self, key: str, known: list[str], near: str | None) -> None:
        super().__init__(f"unknown key {values.shown(key)}.", key)
        self.known, self.near = known, near


class Section(BaseModel):
    """A table of a case file."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True, ser_json_inf_nan="strings")

    # Other programs' words for our keys, too unlike them for a match by spelling.
    _synonyms: ClassVar[dict[str, str]] = {}
    _example: ClassVar[str] = "a table of keys"

    @model_validator(mode="before")
    @classmethod
    def _check_keys(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            raise ParameterError(f"{cls._example} is needed here, not {values.shown(given)}.")
        known = list(cls.model_fields)
        for key in given:
            if key not in known:
                synonym = cls._synonyms.get(key.lower())
                raise UnknownKeyError(key, known, synonym if synonym in known else values.nearest(key, known))
        if missing := [key for key, field in cls.model_fields.items() if field.is_required() and key not in given]:
            verb, them = ("is", "it") if len(missing) == 1 else ("are", "them")
            raise ParameterError(f"{' and '.join(missing)} {verb} missing. Add {them}.")
        return given

    def _refuse_both(self, first: str, second: str) -> None:
        if getattr(self, first) is not None and getattr(self, second) is not None:
            raise ParameterError(f"{first} and {second} are both given. Keep one of them.", second)


class WaterSection(Section):
    depth: Annotated[float, checked(values.depth)] = math.inf
    density: Positive = 1025.0
    gravity: Positive = 9.81
    gap_damping: Annotated[float, checked(values.between(0, 1))] = 0.0

    _synonyms: ClassVar = {"g": "gravity", "rho": "density", "h": "depth", "water_depth": "depth"}


class Box(Section):
    length: Positive
    beam: Positive
    draught: Positive

    _synonyms: ClassVar = {
        "width": "beam",
        "breadth": "beam",
        "b": "beam",
        "l": "length",
        "t": "draught",
        "depth": "draught",
    }
    _example = "a table such as { length = 100, beam = 30, draught = 6 }"


class HullSection(Section):
    box: Box | None = None
    mesh: ExistingFile | None = None
    format: Text | None = None
    scale: Positive = 1.0
    translate: Point = (0.0, 0.0, 0.0)
    subdivide: Flag = True
    panel_size: Positive | None = None
    symmetry: Flag = True
    heading_deg: Annotated[float | None, checked(values.between(-360, 360))] = None

    _synonyms: ClassVar = {
        "file": "mesh",
        "path": "mesh",
        "filename": "mesh",
        "offset": "translate",
        "shift": "translate",
        **dict.fromkeys(["heading", "bearing", "course"], "heading_deg"),
    }

    @model_validator(mode="after")
    def _check_source(self) -> Self:
        self._refuse_both("box", "mesh")
        if self.box is None and self.mesh is None:
            raise ParameterError(
                'the hull has no shape. Add box = { length = 100, beam = 30, draught = 6 } or mesh = "hull.gdf".'
            )
        for key in ("format", "scale", "translate") if self.box else ():
            if getattr(self, key) != HullSection.model_fields[key].default:
                raise ParameterError(
                    f"{key} is for a mesh file: a box is given in metres and centred on the origin. Remove it.", key
                )
        return self


def _names(key: str, value: Any) -> tuple[str, ...]:
    return tuple(values.text(key, item) for item in (value if isinstance(value, list | tuple) else [value]))


class MotionSection(Section):
    """The keyword arguments of `tertiary.hull.Motion`."""

    center_of_mass: Point
    mass: Positive | None = None
    radii_of_gyration: Point | None = None
    inertia: Matrix | None = None
    damping: Matrix | None = None
    stiffness: Matrix | None = None
    roll_damping: Annotated[float, checked(values.number)] = 0.0
    locked: Annotated[tuple[str, ...], checked(_names)] = ()

    _synonyms: ClassVar = dict.fromkeys(["cog", "cg", "com", "kg"], "center_of_mass") | {
        "radii": "radii_of_gyration",
        "mooring": "stiffness",
        "fixed": "locked",
        "displacement": "mass",
    }

    @model_validator(mode="after")
    def _check_as_motion(self) -> Self:
        from tertiary.hull import Motion

        self._refuse_both("radii_of_gyration", "inertia")
        try:
            Motion(**dict(self))
        except InputError as error:
            given = [word for word in re.findall(r"\w+", str(error))[:1] if word in self.model_fields_set]
            raise ParameterError(str(error), *given) from None
        return self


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
    freeboard: Annotated[float | design_values.DeckLine | None, checked(design_values.freeboard)] = None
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

    @model_validator(mode="after")
    def _check_limit(self) -> Self:
        if self.limiting_hs and self.freeboard is None:
            raise ParameterError(
                "limiting_hs finds the Hs at which the water reaches the deck, and there is no freeboard. Add one.",
                "limiting_hs",
            )
        return self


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
