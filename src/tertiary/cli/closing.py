"""The tables that end a run: linear beside tertiary."""

import math
from collections.abc import Iterator

import numpy as np
import xarray as xr

from tertiary.cli.terminal import MOST_ROWS, number, say, show_table
from tertiary.results.waves import each_wave

_MOST_WAVES = 12


def show_result(result: xr.Dataset) -> None:
    count = result.sizes["wave"]
    if count > _MOST_WAVES:
        # NaN sorts last, so the waves that did not converge come first.
        result = result.isel(wave=np.argsort(result["worst_runup"].values)[::-1][:_MOST_WAVES])
        say(f"\nThe {_MOST_WAVES} worst of {count} waves:")
    waves = list(each_wave(result))
    rows = [row for wave in waves for row in _gauge_rows(wave)]
    show_table("Run-up at the gauges", ["wave", "gauge", "", "linear", "tertiary", "ratio"], rows[:MOST_ROWS], 3)
    if len(rows) > MOST_ROWS:
        say("The rest is in runup.csv and rao.csv.")

    title = "Highest run-up round the waterline, m" + (", relative to the hull" if "dof" in result.dims else "")
    header = ["wave", "linear", "tertiary", "at x, y", "upwave"]
    if math.isfinite(freeboard := waves[0]["freeboard"].item()):
        title += f", and the margin to a freeboard of {freeboard:g} m"
        header += ["margin\nlinear", "margin\ntertiary"]
    show_table(title, header, [_worst_row(wave)[: len(header)] for wave in waves])


def _tertiary(wave: xr.Dataset, value: float) -> str:
    return number(value) if wave["converged"] else "not converged"


def _gauge_rows(wave: xr.Dataset) -> Iterator[list[str]]:
    if np.isfinite(wave["bin_width"]).all():
        hours = wave["storm_duration"].item() / 3600
        quantities = {"significant height, m": "significant_height", f"likely {hours:.2g} h maximum, m": "maximum"}
    elif wave.sizes["frequency"] == 1:
        quantities = {"RAO": "rao"}
    else:
        quantities = {"sum of amplitudes, m": "maximum"}
    for index, gauge in enumerate(wave["gauge"].values):
        names = [wave["wave"].item(), f"{gauge} (lee)" if wave["lee"].values[index] else str(gauge)]
        for label, name in quantities.items():
            linear, tertiary = (wave[name + kind].values.item(index) for kind in ("_linear", ""))
            ratio = tertiary / linear if linear else math.nan
            yield [*names, label, number(linear), _tertiary(wave, tertiary), number(ratio, ".2f")]
            names = ["", ""]


def _worst_row(wave: xr.Dataset) -> list[str]:
    def value(name: str) -> float:
        return float(wave[name].item())

    place = f"{round(value('worst_x'), 6) + 0.0:.3g}, {round(value('worst_y'), 6) + 0.0:.3g}"
    return [
        wave["wave"].item(),
        number(value("worst_runup_linear")),
        _tertiary(wave, value("worst_runup")),
        place + " (lee)" * bool(value("worst_lee")) if wave["converged"] else "-",
        f"{value('upwave'):.5g}",
        number(value("worst_margin_linear"), "+#.3g"),
        number(value("worst_margin"), "+#.3g"),
    ]
