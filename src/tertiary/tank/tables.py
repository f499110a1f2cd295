"""The tank beside the model, as text for the terminal and the page."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

import xarray as xr

from tertiary.tank.outcome import OK

_NAMES = [("wave", "wave", ""), ("gauge", "gauge", "")]
_COMPARED = {
    "regular": (
        "Regular waves",
        {"rao_linear": "linear RAO", "rao": "RAO", "lag_deg": "lag, °", "crest_m": "crest, m"},
    ),
    "seas": (
        "Seas, with the tank's standard error",
        {"significant_height_m": "significant height, m", "ratio": "over linear", "crest_3_percent_m": "3 % crest, m"},
    ),
}
_JUDGED = ("rao", "crest_m", "ratio", "crest_3_percent_m")


@dataclass(frozen=True)
class TextTable:
    ALARMS: ClassVar = ("blew up", "not converged", "no")

    title: str
    columns: list[tuple[str, str, str]]
    """Each one's name in the files, its head, and the word under that."""
    rows: list[list[str]]
    text_columns: int


def comparison_tables(simulation: xr.Dataset, number: Callable[[float], str]) -> dict[str, TextTable]:
    """Those that have rows. `number` writes a value."""
    is_sea = simulation["frequency_hz"].notnull().any("component").values
    tables = {}
    for (key, (title, heads)), chosen in zip(_COMPARED.items(), (~is_sea, is_sea), strict=True):
        points = [
            simulation.isel(wave=wave, gauge=gauge)
            for wave in chosen.nonzero()[0]
            for gauge in range(simulation.sizes["gauge"])
        ]
        rows = [_compared(point, heads, number) for point in points]
        if rows:
            tables[key] = TextTable(title, list(rows[0]), [list(row.values()) for row in rows], len(_NAMES))
    columns = [_NAMES[0], ("breaking_share", "breaking", "% of time"), ("drift", "drift", "%")]
    states = [_state(simulation.isel(wave=wave)) for wave in range(simulation.sizes["wave"])]
    return tables | {"runs": TextTable("The tank's runs", [*columns, ("settled", "settled", "")], states, 1)}


def _compared(
    point: xr.Dataset, heads: dict[str, str], number: Callable[[float], str]
) -> dict[tuple[str, str, str], str]:
    cells = {column: str(point[column[0]].item()) for column in _NAMES}
    for name, head in heads.items():
        own = "lag_origin_deg" if name == "lag_deg" else name  # against the same wave as the model's lag
        tank, model = point[own].item(), point[f"model_{name}"].item()
        error = f"{name.removesuffix('_m')}_error{'_m' * name.endswith('_m')}"
        spread = f" ± {point[error].item():.2g}" if error in point and math.isfinite(tank) else ""
        cells[own, head, "tank"] = number(tank) + spread
        cells[f"model_{name}", head, "model"] = number(model)
        if name in ("rao", "ratio") and point["status"] != OK:
            cells[own, head, "tank"] = "blew up"
        if name in ("rao", "ratio") and not point["model_converged"]:
            cells[f"model_{name}", head, "model"] = "not converged"
        if name in _JUDGED:
            off = 100 * (model / tank - 1) if tank else math.nan
            cells[f"{name}_difference", head, "off by"] = f"{off:+.1f} %" if math.isfinite(off) else number(off)
    return cells


def _state(wave: xr.Dataset) -> list[str]:
    if wave["status"] != OK:
        return [str(wave["wave"].item()), "", "", "blew up"]
    shares = (f"{100 * wave[name].max().item():.1f}" for name in ("breaking_share", "drift"))
    return [str(wave["wave"].item()), *shares, "yes" if wave["settled"].all() else "no"]
