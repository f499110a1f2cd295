"""The tables of a case file that describe a body: its hull, its motion and its place."""

from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import model_validator

from tertiary.cases import design_values, values
from tertiary.cases.section import Section
from tertiary.cases.values import ExistingFile, Flag, Matrix, Number, Point, Positive, Text, checked
from tertiary.errors import ParameterError
from tertiary.hull import Body, Motion, Weight
from tertiary.hull.barge_form import Barge
from tertiary.hull.deck import DeckLine
from tertiary.hull.motion import ESTIMATE
from tertiary.hull.placed_body import checked_point, checked_points
from tertiary.hull.weights import MAX_WEIGHTS

Rake = Annotated[tuple[float, float], checked(values.numbers(2, "two numbers, [length, rise]"))]
Points = dict[str, tuple[float, float, float]]

_BEAM_AND_LENGTH = {"width": "beam", "breadth": "beam", "b": "beam", "l": "length", "loa": "length", "t": "draught"}


class Box(Section):
    length: Positive
    beam: Positive
    draught: Positive

    _synonyms: ClassVar = _BEAM_AND_LENGTH | {"depth": "draught"}
    _example = "a table such as { length = 100, beam = 30, draught = 6 }"


class BargeTable(Section):
    """The particulars that `tertiary.barge_hull` takes."""

    length: Positive
    beam: Positive
    depth: Positive
    draught: Positive | None = None
    bilge_radius: Number = 0.0
    bow_rake: Rake | None = None
    stern_rake: Rake | None = None

    _synonyms: ClassVar = _BEAM_AND_LENGTH | {"d": "depth", "height": "depth", "rake": "bow_rake"}
    _example = "a table such as { length = 91.4, beam = 27.4, depth = 6.1, draught = 3.5 }"

    @model_validator(mode="after")
    def _check_shape(self) -> Self:
        Barge.checked(**dict(self))
        return self


class HullSection(Section):
    barge: BargeTable | None = None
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
        **dict.fromkeys(["file", "path", "filename"], "mesh"),
        **dict.fromkeys(["offset", "shift"], "translate"),
        **dict.fromkeys(["heading", "bearing", "course"], "heading_deg"),
    }
    _example = "a table such as { box = { length = 100, beam = 30, draught = 6 } }"

    @model_validator(mode="after")
    def _check_source(self) -> Self:
        shapes = [key for key in ("barge", "box", "mesh") if getattr(self, key) is not None]
        if not shapes:
            raise ParameterError(
                "the hull has no shape. Add barge = { length = 91.4, beam = 27.4, depth = 6.1, draught = 3.5 }, "
                'box = { length = 100, beam = 30, draught = 6 } or mesh = "hull.gdf".'
            )
        if len(shapes) > 1:
            self._refuse_both(shapes[0], shapes[1])
        for key in ("format", "scale", "translate"):
            if self.mesh is None and getattr(self, key) != HullSection.model_fields[key].default:
                raise ParameterError(
                    f"{key} is for a mesh file: a {shapes[0]} is given in metres and centred on the origin. Remove it.",
                    key,
                )
        return self


class WeightTable(Section):
    """The keyword arguments of `tertiary.Weight`."""

    tonnes: Positive
    center: Point
    size: Point = (0.0, 0.0, 0.0)
    name: Annotated[str, checked(values.name)] = "weight"

    _synonyms: ClassVar = {
        **dict.fromkeys(["mass", "weight", "t"], "tonnes"),
        **dict.fromkeys(["cog", "position", "center_of_mass"], "center"),
        "dimensions": "size",
    }
    _example = "a table such as { tonnes = 2500, center = [5, 0, 18], size = [30, 36, 20] }"

    @model_validator(mode="after")
    def _check_as_weight(self) -> Self:
        Weight(**dict(self))
        return self


class KeelTable(Section):
    length: Positive
    width: Positive

    _synonyms: ClassVar = dict.fromkeys(["breadth", "height", "depth"], "width")
    _example = "a table such as { length = 50, width = 0.5 }"


def _names(key: str, value: Any) -> tuple[str, ...]:
    return tuple(values.text(key, item) for item in (value if isinstance(value, list | tuple) else [value]))


def _weights(key: str, value: Any) -> Any:
    if not isinstance(value, list | tuple):
        raise ParameterError("begin each weight with [[motion.weights]], in double brackets.", key)
    if len(value) > MAX_WEIGHTS:
        raise ParameterError(f"there are {len(value):,} weights, and the limit is {MAX_WEIGHTS:,}. Join some.", key)
    return value


def _roll_damping(key: str, value: Any) -> float | str:
    if not isinstance(value, str):
        return values.number(key, value)
    if value.strip().lower() != ESTIMATE:
        raise ParameterError(
            f'{key} must be "estimate", or a number with no quotes: the fraction of critical, as in 0.02. It is '
            f"{values.shown(value)}.",
            key,
        )
    return ESTIMATE


class MotionSection(Section):
    """The keyword arguments of `tertiary.Motion`."""

    center_of_mass: Point | None = None
    kg: Number | None = None
    gm: Number | None = None
    weights: Annotated[tuple[WeightTable, ...], checked(_weights)] = ()
    mass: Positive | None = None
    radii_of_gyration: Point | None = None
    inertia: Matrix | None = None
    damping: Matrix | None = None
    stiffness: Matrix | None = None
    roll_damping: Annotated[float | Literal["estimate"], checked(_roll_damping)] = 0.0
    roll_damping_quadratic: Number = 0.0
    bilge_keels: KeelTable | None = None
    locked: Annotated[tuple[str, ...], checked(_names)] = ()

    _synonyms: ClassVar = {
        **dict.fromkeys(["cog", "cg", "com"], "center_of_mass"),
        **dict.fromkeys(["loads", "cargo", "masses"], "weights"),
        "vcg": "kg",
        "gmt": "gm",
        "radii": "radii_of_gyration",
        "mooring": "stiffness",
        "fixed": "locked",
        "displacement": "mass",
    }
    _example = "a table such as { kg = 10, radii_of_gyration = [12, 25, 26] }"

    @model_validator(mode="after")
    def _check_as_motion(self) -> Self:
        self._refuse_both("radii_of_gyration", "inertia")
        with self._pointing_at_keys():
            self.as_motion()
        return self

    def as_motion(self) -> Motion:
        return Motion(**self.model_dump())


def _point(key: str, value: Any) -> tuple[str, tuple[float, float, float]]:
    """One line of [points]."""
    name = values.name("a point's name", key)
    if isinstance(value, dict):
        raise ParameterError(f"write a point as {name} = [x, y, z], and put a name with a dot in quotes.")
    return name, checked_point(name, values.numbers(3, "three numbers, [x, y, z]")(f"point {name!r}", value))


def named_points(key: str, value: Any) -> Points:
    if not isinstance(value, dict):
        raise ParameterError(f"{key} must be a table such as {{ overhang = [0, -19, 5] }}.", key)
    found: Points = {}
    for given_name, given_place in value.items():
        try:
            name, place = _point(given_name, given_place)
        except ParameterError as error:
            raise ParameterError(str(error), given_name) from None
        if name in found:
            raise ParameterError(f"two points are named {name!r}. Rename one.", given_name)
        found[name] = place
    return checked_points(found)


class BodySection(Section):
    """One of [[bodies]]. A case with [hull] has one too, made of its [hull], [motion], [points] and freeboard."""

    name: Annotated[str, checked(values.name)]
    hull: HullSection
    motion: MotionSection | None = None
    position: Annotated[tuple[float, float], checked(values.numbers(2, "two numbers, [x, y]"))] = (0.0, 0.0)
    rotation_deg: Annotated[float, checked(values.between(-360, 360))] = 0.0
    freeboard: Annotated[float | DeckLine | None, checked(design_values.freeboard)] = None
    points: Annotated[Points | None, checked(named_points)] = None

    _synonyms: ClassVar = {
        **dict.fromkeys(["origin", "offset", "location", "translate", "center"], "position"),
        **dict.fromkeys(["rotation", "angle", "yaw"], "rotation_deg"),
        **dict.fromkeys(["deck", "deck_line"], "freeboard"),
    }

    @model_validator(mode="after")
    def _check_as_body(self) -> Self:
        self.with_hull(None)
        barge = self.hull.barge
        if barge is not None and barge.draught is None and not (self.motion and self.motion.weights):
            raise ParameterError(
                "the barge has no draught. Add one, or list the weights from which it follows, as [[motion.weights]].",
                "hull",
            )
        return self

    @property
    def enters_the_verdict(self) -> bool:
        return self.freeboard is not None or self.hull.barge is not None or bool(self.points)

    def with_hull(self, hull: Any) -> Body:
        motion = None if self.motion is None else self.motion.as_motion()
        return Body(self.name, hull, motion, self.position, self.rotation_deg, self.freeboard, self.points)
