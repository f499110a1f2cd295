"""The [[waves]] tables of a case file. A number held in a tuple is swept; the waves themselves check the ranges."""

import datetime
from typing import Annotated, Any, ClassVar, Self

from pydantic import model_validator

from tertiary.cases import values
from tertiary.cases.schema import Section
from tertiary.cases.values import ExistingFile, Text, checked
from tertiary.errors import ParameterError
from tertiary.sea import spreading

_SPECTRUM_SWEEPS = ("direction_deg", *spreading.KEYS, "components")


def _record(key: str, value: Any) -> Any:
    if isinstance(value, bool) or not isinstance(value, int | str | datetime.date):
        raise ParameterError(
            f"{key} must be a position in the file, from 1, or a time such as 2020-06-08T03:50:00, "
            f"not {values.shown(value)}.",
            key,
        )
    return value


Swept = Annotated[float | tuple[float, ...], checked(values.sweep(values.number))]
Band = Annotated[tuple[float, float], checked(values.numbers(2, "two frequencies, [lowest, highest]"))]
Numbers = Annotated[tuple[float, ...], checked(values.numbers())]


class WaveTable(Section):
    kind: str
    name: Annotated[str | None, checked(values.name)] = None

    sweepable: ClassVar[tuple[str, ...]]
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


class FileTable(SpectrumTable):
    path: ExistingFile
    format: Text | None = None
    unit: Text | None = None
    record: Annotated[Any, checked(values.sweep(_record))] = None

    sweepable = ("record", *_SPECTRUM_SWEEPS)


class ScatterTable(SpectrumTable):
    path: ExistingFile
    gamma: Swept = 3.3
    period_type: Annotated[str | None, checked(values.choice("tp", "tz"))] = None
    matrix_rows: Annotated[
        str | None, checked(values.choice("hs", "period", aliases={"tp": "period", "tz": "period"}))
    ] = None
    matrix_labels: Annotated[str | None, checked(values.choice("centres", "lower", "upper"))] = None

    sweepable = ("gamma", *_SPECTRUM_SWEEPS)


KINDS: dict[str, type[WaveTable]] = {
    "regular": RegularTable,
    "components": ComponentsTable,
    "jonswap": JonswapTable,
    "white": WhiteTable,
    "file": FileTable,
    "scatter": ScatterTable,
}
check_kind = values.choice(
    *KINDS,
    aliases={
        **dict.fromkeys(["irregular", "random", "pm", "pierson-moskowitz", "bretschneider"], "jonswap"),
        **dict.fromkeys(["airy", "monochromatic", "sine", "stokes"], "regular"),
        **dict.fromkeys(["spectrum", "buoy", "table", "measured"], "file"),
        "bichromatic": "components",
    },
)
