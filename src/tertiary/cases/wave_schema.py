"""The [[waves]] tables of a case file. A number held in a tuple is swept; the waves themselves check the ranges."""

import datetime
import itertools
import math
from typing import Annotated, Any, ClassVar, Self

from pydantic import BeforeValidator, ValidationInfo, model_validator

from tertiary.cases import values
from tertiary.cases.periods import PERIOD_TYPES
from tertiary.cases.scatter import directions as table_directions
from tertiary.cases.section import Section
from tertiary.cases.values import ExistingFile, Text, checked
from tertiary.errors import ParameterError
from tertiary.sea import spreading
from tertiary.sea.combined import MAX_PARTS
from tertiary.sea.reading import DIRECTIONS

_SPECTRUM_SWEEPS = ("direction_deg", *spreading.KEYS, "components")
_ALIASES = {
    **dict.fromkeys(["irregular", "random", "pm", "pierson-moskowitz", "bretschneider"], "jonswap"),
    **dict.fromkeys(["airy", "monochromatic", "sine", "stokes"], "regular"),
    **dict.fromkeys(["spectrum", "buoy", "table", "measured"], "file"),
    **dict.fromkeys(["crossing", "cross", "mixed", "bimodal", "sum"], "combined"),
    "bichromatic": "components",
    "ochi": "ochi_hubble",
}
# By spelling alone, these would be taken for other periods.
_PERIOD_ALIASES = {
    **dict.fromkeys(["t2", "t02", "tm02"], "tz"),
    **dict.fromkeys(["t0m1", "tm10", "tm-10", "tm-1,0"], "te"),
    "t1": "tm01",
}


def _record(key: str, value: Any) -> Any:
    if isinstance(value, bool) or not isinstance(value, int | str | datetime.date):
        raise ParameterError(
            f"{key} must be a position in the file, from 1, or a time such as 2020-06-08T03:50:00, "
            f"not {values.shown(value)}.",
            key,
        )
    return value


def _directions(*choices: str) -> values.Check:
    def check(key: str, value: Any) -> str:
        if not isinstance(value, str):
            raise ParameterError(
                f'{key} can only be a word, such as "from", not {values.shown(value)}. For the way the waves travel '
                "write direction_deg. The number of directions to solve belongs under [solver].",
                key,
            )
        return str(values.choice(*choices)(key, value))

    return check


def _sector_width(key: str, value: Any) -> float:
    width = float(values.between(1, 180)(key, value))
    if not math.isclose(360 / width, round(360 / width)):
        raise ParameterError(f"{key} must divide 360, as 15, 22.5, 30, 45 and 90 do, and is {width:g}.", key)
    return width


Swept = Annotated[float | tuple[float, ...], checked(values.sweep(values.number))]
Band = Annotated[tuple[float, float], checked(values.numbers(2, "two frequencies, [lowest, highest]"))]
Numbers = Annotated[tuple[float, ...], checked(values.numbers())]


class WaveTable(Section):
    kind: Annotated[str, checked(lambda key, value: _check_kind(key, value))]
    name: Annotated[str | None, checked(values.name)] = None

    sweepable: ClassVar[tuple[str, ...]]
    for_reading: ClassVar[tuple[str, ...]] = ()
    _synonyms: ClassVar = {
        **dict.fromkeys(["direction", "heading", "heading_deg", "angle", "beta", "dir"], "direction_deg"),
        **dict.fromkeys(["hm0", "significant_height", "height"], "hs"),
        **dict.fromkeys(["peak_period", "period"], "tp"),
        **dict.fromkeys(["t", "tp"], "period"),
        **dict.fromkeys(["h", "hs"], "height"),
        **dict.fromkeys(["bins", "n"], "components"),
        **dict.fromkeys(["file", "filename"], "path"),
        "time": "record",
    }

    def swept(self) -> dict[str, tuple[Any, ...]]:
        """The table's lists, by the names that they have in its waves' names."""
        return {key: listed for key in self.sweepable if isinstance(listed := getattr(self, key), tuple)}

    def arguments(self) -> dict[str, Any]:
        """The keys that describe the wave itself."""
        return {key: value for key, value in self if key not in ("kind", "name", *self.for_reading)}


class RegularTable(WaveTable):
    period: Swept
    height: Swept | None = None
    steepness: Swept | None = None
    direction_deg: Swept = 0.0

    sweepable = ("period", "height", "steepness", "direction_deg")


class ComponentsTable(WaveTable):
    frequency_hz: Numbers | None = None
    period: Numbers | None = None
    amplitude: Numbers
    direction_deg: Swept = 0.0

    sweepable = ("direction_deg",)

    @model_validator(mode="after")
    def _check_frequencies(self) -> Self:
        self._refuse_both("frequency_hz", "period")
        if self.frequency_hz is None and self.period is None:
            raise ParameterError("the components have no frequencies. Add a list as frequency_hz or as period.")
        return self


class SpectrumTable(WaveTable):
    direction_deg: Swept = 0.0
    band_hz: Band | None = None
    components: Swept | None = None
    spreading_n: Swept | None = None
    spreading_s: Swept | None = None
    spreading_deg: Swept | None = None


class JonswapTable(SpectrumTable):
    hs: Swept
    tp: Swept
    gamma: Swept = 3.3

    sweepable = ("hs", "tp", "gamma", *_SPECTRUM_SWEEPS)


class WhiteTable(SpectrumTable):
    hs: Swept
    band_hz: Band

    sweepable = ("hs", *_SPECTRUM_SWEEPS)


class TorsethaugenTable(SpectrumTable):
    hs: Swept
    tp: Swept

    sweepable = ("hs", "tp", *_SPECTRUM_SWEEPS)


class OchiHubbleTable(SpectrumTable):
    hs: Swept | None = None
    tp: Swept | None = None
    swell_hs: Swept | None = None
    swell_tp: Swept | None = None
    swell_shape: Swept | None = None
    wind_hs: Swept | None = None
    wind_tp: Swept | None = None
    wind_shape: Swept | None = None

    sweepable = (
        "hs",
        "tp",
        "swell_hs",
        "swell_tp",
        "swell_shape",
        "wind_hs",
        "wind_tp",
        "wind_shape",
        *_SPECTRUM_SWEEPS,
    )


class FileTable(SpectrumTable):
    path: ExistingFile
    format: Text | None = None
    unit: Text | None = None
    record: Annotated[Any, checked(values.sweep(_record))] = None
    directions: Annotated[str | None, checked(_directions(*DIRECTIONS))] = None

    sweepable = ("record", *_SPECTRUM_SWEEPS)
    for_reading = ("path", "format", "unit", "directions")


class ScatterTable(SpectrumTable):
    path: ExistingFile
    spectrum: Annotated[str, checked(values.choice("jonswap", "torsethaugen", "ochi_hubble", aliases=_ALIASES))] = (
        "jonswap"
    )
    gamma: Swept = 3.3
    period_type: Annotated[str | None, checked(values.choice(*PERIOD_TYPES, aliases=_PERIOD_ALIASES))] = None
    matrix_rows: Annotated[
        str | None, checked(values.choice("hs", "period", aliases=dict.fromkeys(PERIOD_TYPES, "period")))
    ] = None
    matrix_labels: Annotated[str | None, checked(values.choice("centres", "lower", "upper"))] = None
    directions: Annotated[str | None, checked(_directions(*table_directions.CHOICES))] = None
    hs_bin: Annotated[float | None, checked(values.between(0.001, 10))] = None
    period_bin: Annotated[float | None, checked(values.between(0.01, 10))] = None
    direction_bin_deg: Annotated[float | None, checked(_sector_width)] = None
    tail: Annotated[str | None, checked(values.choice("weibull", "none"))] = None

    sweepable = ("gamma", *_SPECTRUM_SWEEPS)
    for_reading = (
        *("path", "spectrum", "period_type", "matrix_rows", "matrix_labels"),
        *("directions", "hs_bin", "period_bin", "direction_bin_deg", "tail"),
    )


def part_key(index: int, key: str) -> str:
    return f"part{index + 1}.{key}"


def _part(given: Any, info: ValidationInfo) -> WaveTable:
    table = table_kind(given)
    if not issubclass(table, SpectrumTable) or table is ScatterTable:
        raise ParameterError(
            f"kind cannot be {values.shown(given['kind'])}: each part is one spectrum. For a swell, give "
            'kind = "jonswap" with a high gamma.',
            "kind",
        )
    if isinstance(given.get("components"), list):
        raise ParameterError("components is swept, and the parts share their bins. Move it beside parts.", "components")
    return table.model_validate(given, context=info.context)


def _parts(key: str, value: Any) -> Any:
    if not isinstance(value, list | tuple) or not value or not all(isinstance(part, dict) for part in value):
        raise ParameterError(
            f'{key} must be a list of spectra, such as [{{ kind = "jonswap", hs = 2, tp = 7 }}, '
            f'{{ kind = "jonswap", hs = 1, tp = 12, direction_deg = 90 }}], not {values.shown(value)}.',
            key,
        )
    if len(value) > MAX_PARTS:
        raise ParameterError(f"there are {len(value):,} {key}, and the limit is {MAX_PARTS}. Keep fewer.", key)
    return value


class CombinedTable(WaveTable):
    parts: Annotated[tuple[Annotated[WaveTable, BeforeValidator(_part)], ...], checked(_parts)]
    band_hz: Band | None = None
    components: Swept | None = None

    sweepable = ("components",)

    def swept(self) -> dict[str, tuple[Any, ...]]:
        of_parts = {
            part_key(index, key): listed
            for index, part in enumerate(self.parts)
            for key, listed in part.swept().items()
        }
        return of_parts | super().swept()


KINDS: dict[str, type[WaveTable]] = {
    "regular": RegularTable,
    "components": ComponentsTable,
    "jonswap": JonswapTable,
    "white": WhiteTable,
    "torsethaugen": TorsethaugenTable,
    "ochi_hubble": OchiHubbleTable,
    "file": FileTable,
    "combined": CombinedTable,
    "scatter": ScatterTable,
}


def table_kind(given: dict[str, Any]) -> type[WaveTable]:
    """The class that reads a table with these keys."""
    if "kind" in given:
        return KINDS[_check_kind("kind", given["kind"])]
    for key in itertools.islice(given, 50):
        if key.lower() == "type" or values.nearest(key, ["kind"], 0.7):
            raise ParameterError(f"unknown key {values.shown(key)}. Did you mean kind?", key)
    raise ParameterError(f'kind is missing. Add one of {", ".join(KINDS)}, as in kind = "regular".')


def _check_kind(key: str, value: Any) -> str:
    return str(values.choice(*KINDS, aliases=_ALIASES)(key, value))
