"""The model against the tank, in about two minutes. It rewrites its tables in README.md here, and docs/tank.png.

    python benchmarks/validation.py

The model is solved now, with default numerics. The tank's side is read from what tank_runs.py stored.
"""

import tomllib
import warnings

import matplotlib.pyplot as plt
import numpy as np
from markdown_tables import MANUAL, percent, publish, signed, span
from tank_runs import FOLDER, stored

import tertiary
from tertiary.plots.style import BLUE, GREY, VERMILION
from tertiary.results.tables import warning_codes
from tertiary.tank.model_values import model_values
from tertiary.theory import wavenumber

REGULAR = ("steepness", "depth-0.3", "depth-0.2", "face-1.6", "face-4.8", "face-9.6")
BARGES = ("barge-long-wave", "barge-short-wave", "barge-basin")
SEAS = ("spread", "long-crested", "breaking-sea")
PERIODS_AFTER_ARRIVAL = (10, 20, 30, 40, 50, 60, 75)
TELLING = {"breaking", "shallow_water"}


class Pair:
    """One wave in the tank and in the model. Values are by gauge, and the first is the middle of the face."""

    def __init__(self, case, result):
        self.case, self.result, self.model = case, result, model_values(result)
        key = case, result.wave.item(), "1"
        self._rows = [row for row in stored() if (row["case"], row["wave"], row["refinement"]) == key]
        self.steepness = (result.wave_height / result.peak_wavelength).item()
        self.settled = all(row["settled"] == "True" for row in self._rows)

    def tank(self, name):
        return np.array([float(row[name]) for row in self._rows])

    def over(self, name):
        return self.model[name] / self.tank(name)

    def crest_over(self, share=3):
        return self.over(f"crest_{share}_percent_m")

    def off(self, name):
        return ", ".join(percent(ratio, 1) if np.isfinite(ratio) else "none" for ratio in self.over(name)[:2])

    @property
    def remarks(self):
        remarks = [f"breaks {100 * share:.0f} %"] if (share := self.tank("breaking_share")[0]) >= 0.005 else []
        if not self.settled:
            remarks.append(f"drifts {100 * self.tank('drift').max():.0f} %")
        if not self.result.converged:
            remarks.append("model not converged")
        return "; ".join(remarks + [f"`{code}`" for code in warning_codes(self.result).split() if code in TELLING])


def pairs(cases):
    for case in cases:
        result = tertiary.run_case(FOLDER / f"{case}.toml")
        yield from (Pair(case, tertiary.select_wave(result, name)) for name in result.wave.values)


def both(values, form):
    return ", ".join(format(value, form) for value in values[:2])


def regular_table(first_heads, waves, first_cells):
    heads = ["H/λ", "RAO: tank", "model", "off by", "lag: tank, °", "off by, °", "crest off by", "remarks"]
    rows = []
    for pair in waves:
        lag = pair.tank("lag_origin_deg")
        late = (pair.model["lag_deg"] - lag + 180) % 360 - 180
        rao = [both(pair.tank("rao"), ".2f"), both(pair.model["rao"], ".2f"), pair.off("rao")]
        lags = [both(lag % 360, ".0f"), ", ".join(signed(each, 0) for each in late)]
        rows.append(
            [*first_cells(pair), f"{100 * pair.steepness:.1f} %", *rao, *lags, pair.off("crest_m"), pair.remarks]
        )
    publish(first_heads + heads, rows)


def depth_cells(pair):
    depth = pair.result.water_depth.item()
    return [depth, f"{wavenumber(2 * np.pi, depth) * depth:.1f}"]


def face_cells(pair):
    face = float(pair.case.removeprefix("face-"))
    return [face, f"{face / pair.result.peak_wavelength.item():.1f}", depth_cells(pair)[0]]


def barge_cells(pair):
    draught = tomllib.loads(pair.result.attrs["case_text"])["hull"]["box"]["draught"]
    return [f"{2 * np.pi * draught / pair.result.peak_wavelength.item():.2f}"]


def sea_label(pair):
    name = pair.result.wave.item()
    return f"cos<sup>{name.partition('=')[2][:-1]}</sup>" if pair.case == "spread" else "none"


def sea_table(seas):
    rows = []
    for pair in seas:
        ratio = [both(pair.tank("ratio"), ".3f"), f"{pair.tank('ratio_error')[:2].max():.3f}"]
        ratio += [both(pair.model["ratio"], ".3f"), pair.off("ratio")]
        crests = []
        for share in (10, 3):
            error = pair.tank(f"crest_{share}_percent_error_m") / pair.tank(f"crest_{share}_percent_m")
            off = ", ".join(percent(each, 1, 0) for each in pair.crest_over(share)[:2])
            crests.append(f"{off} (±{100 * error[:2].max():.0f})")
        rows.append([f"{pair.result.wave_height.item():.3f}", sea_label(pair), *ratio, *crests, pair.remarks])
    heads = ["ratio: tank", "±", "model", "off by", "10 % crest off by", "3 % crest off by", "remarks"]
    publish(["Hs, m", "spreading", *heads], rows)


def build_up():
    """The model with `duration`, so that `upwave` is c_g t / 2. Returns the times, and both RAOs at the middle."""
    table = np.loadtxt(FOLDER / "build-up.csv", delimiter=",", skiprows=1)
    hull, wave = (
        tertiary.box_hull(1.6, 3.2, 1, wavelength=1.56, water_depth=1),
        tertiary.RegularWave(1, steepness=0.0297),
    )
    options = {"gauges": {"middle": (-0.8, 0)}, "water_depth": 1, "fields": "none"}
    model = [tertiary.solve(hull, wave, duration=time, **options).rao.item() for time in PERIODS_AFTER_ARRIVAL]
    tank = [table[abs(table[:, 0] - time) <= 2.5, 1].mean() for time in PERIODS_AFTER_ARRIVAL]
    rows = [["tank", *(f"{rao:.2f}" for rao in tank)], ["model", *(f"{rao:.2f}" for rao in model)]]
    publish(["periods after arrival", *PERIODS_AFTER_ARRIVAL], [*rows, ["off by", *map(percent, model, tank)]])
    return table, np.array(model), np.array(model) / tank


def finer_tank():
    table = []
    for what, case, wave, name, form in (
        ("RAO at H/λ = 3.9 %", "steepness", "regular[steepness=0.0393]", "rao", ".3f"),
        ("its lag, °", "steepness", "regular[steepness=0.0393]", "lag_deg", ".1f"),
        ("its crest, m", "steepness", "regular[steepness=0.0393]", "crest_m", ".4f"),
        ("ratio in 100 periods of the mild, long-crested sea", "short-record", "mild", "ratio", ".3f"),
        ("its 10 % crest, m", "short-record", "mild", "crest_10_percent_m", ".4f"),
    ):
        rows = [row for row in stored() if (row["case"], row["wave"]) == (case, wave)]
        values = ([float(row[name]) for row in rows if row["refinement"] == each] for each in ("1", "1.5"))
        table.append([what, *(both(each, form) for each in values)])
    publish(["in the tank", "default", "`--refinement 1.5`"], table)


def summary(regular, barges, seas, in_time):
    def rows_for(what, own, quantities):
        rows = [["", "", name, span(np.concatenate([over(pair) for pair in own]), 0)] for name, over in quantities]
        return [[what, len(own), *rows[0][2:]], *rows[1:]]

    def steady(low, high):
        return [pair for pair in regular if low < 100 * pair.steepness <= high and pair.settled]

    groups = {
        "regular, H/λ up to 3 %": steady(0, 3.05),
        "regular, H/λ of 3.5 to 4 %": steady(3.05, 4.05),
        "regular, H/λ of 4.5 to 5 %, breaking": steady(4.05, 10),
        "regular, not settled in the tank": [pair for pair in regular if not pair.settled],
        "regular, on barges with water under the keel": barges,
    }
    of_waves = [("RAO", lambda pair: pair.over("rao")), ("crest", lambda pair: pair.over("crest_m"))]
    of_seas = [("significant height", lambda pair: pair.over("significant_height_m")), ("3 % crest", Pair.crest_over)]
    rows = [row for what, own in groups.items() if own for row in rows_for(what, own, of_waves)]
    rows.append(["regular, 10 to 75 periods after they arrive", 1, "RAO", span(in_time, 0)])
    rows += rows_for("mild seas, long-crested and spread", seas[:-1], of_seas)
    rows += rows_for("a breaking, long-crested sea", seas[-1:], of_seas)
    publish(["waves", "runs", "quantity", "model off by"], rows)


def draw(steepness, seas, table, model_in_time):
    figure, (left, middle, right) = plt.subplots(1, 3, figsize=(10, 3.3), layout="constrained")
    tank, model = {"color": "black", "label": "tank", "zorder": 3}, {"color": VERMILION, "label": "model"}
    linear, rao = {"color": BLUE, "linestyle": "--", "label": "linear theory"}, "run-up over wave amplitude"

    per_cent = [100 * pair.steepness for pair in steepness]
    left.plot(per_cent, [pair.tank("rao")[0] for pair in steepness], "o", **tank)
    left.plot(per_cent, [pair.model["rao"][0] for pair in steepness], **model)
    left.set(title="Regular waves", xlabel="steepness H/λ (%)", ylabel=rao, xlim=(0.8, 5.2))

    after_front = table[table[:, 0] >= PERIODS_AFTER_ARRIVAL[0]][::3]
    middle.plot(*after_front.T[:2], "o", markersize=4, **tank)
    middle.plot(PERIODS_AFTER_ARRIVAL, model_in_time, **model)
    middle.set(title="Build-up, at H/λ = 3 %", xlabel="periods after the waves arrive", ylabel=rao)

    ratio, error = (np.array([pair.tank(name)[0] for pair in seas]) for name in ("ratio", "ratio_error"))
    places = range(len(seas))
    right.errorbar(places, ratio, 2 * error, fmt="o", **tank)
    right.plot(places, [pair.model["ratio"][0] for pair in seas], "_", markersize=26, markeredgewidth=2, **model)
    right.set_xticks(places, [f"{pair.result.spreading_deg.item():.0f}°" for pair in seas])
    right.set(title="Seas", xlabel="spread in direction", ylabel="significant height over linear", xlim=(-0.5, 3.5))

    rao_linear = steepness[0].model["rao_linear"][0]
    for ax, level in ((left, rao_linear), (middle, rao_linear), (right, 1)):
        ax.axhline(level, **linear)
        ax.spines[["top", "right"]].set_visible(False)
    for ax, start in ((left, 4.1), (right, 2.5)):
        end = ax.get_xlim()[1]
        ax.axvspan(start, end, color="#ECEEF1", zorder=0)
        ax.text((start + end) / 2, 0.1, "breaking", ha="center", color=GREY, transform=ax.get_xaxis_transform())
    left.legend(frameon=False)
    figure.savefig(MANUAL / "tank.png", dpi=100)


def main():
    regular = list(pairs(REGULAR))
    steepness, depths, faces = (
        [pair for pair in regular if pair.case.startswith(name)] for name in ("steepness", "depth", "face")
    )
    regular_table([], steepness, lambda pair: [])
    regular_table(["depth, m", "kh"], depths, depth_cells)
    regular_table(["face, m", "face / λ", "depth, m"], faces, face_cells)
    barges = list(pairs(BARGES))
    regular_table(["k × draught"], barges, barge_cells)
    table, model_in_time, in_time = build_up()
    seas = sorted(pairs(SEAS), key=lambda pair: (pair.result.wave_height.item(), -pair.result.spreading_deg.item()))
    sea_table(seas)
    finer_tank()
    summary(regular, barges, seas, in_time)
    draw(steepness, seas, table, model_in_time)


if __name__ == "__main__":
    warnings.simplefilter("ignore", tertiary.TertiaryWarning)
    main()
