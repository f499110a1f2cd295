"""The tables and the verdict that end a run or a batch: linear beside tertiary."""

import math
from collections.abc import Iterator, Sequence

import xarray as xr

from tertiary.batch.find import TABLE_FILE
from tertiary.cli.terminal import MOST_ROWS, number, say, show_table, show_warnings
from tertiary.results.outcomes import OK, Outcome, answer_of, notices_among, outcomes_of, worst_first
from tertiary.runs.folder import SUMMARY_FILE

_MOST_WAVES = 12


def show_result(result: xr.Dataset) -> None:
    waves = shown = outcomes_of(result)
    if len(waves) > _MOST_WAVES:
        shown = worst_first(waves)[:_MOST_WAVES]
        say(f"\nThe {_MOST_WAVES} worst of {len(waves)} waves:")
    rows = [row for wave in shown for row in _gauge_rows(wave)]
    show_table("Run-up at the gauges", ["wave", "gauge", "", "linear", "tertiary", "ratio"], rows[:MOST_ROWS], 3)
    if len(rows) > MOST_ROWS:
        say("The rest is in runup.csv and rao.csv.")
    _show_worst(["wave"], [([wave.name], wave) for wave in shown])
    _show_verdict(waves)


def show_batch(cases: Sequence[tuple[str, Sequence[Outcome]]]) -> None:
    """Each case comes with a few words on how it stands."""
    waves = [wave for _, own in cases for wave in own if wave.values]
    show_warnings(notices_among(waves), len(waves), rest=f"each case's {SUMMARY_FILE}")
    worst = [(standing, worst_first(own)[0]) for standing, own in cases[:MOST_ROWS]]
    rows = [([wave.case, standing, wave["wave"] if wave.status == OK else "-"], wave) for standing, wave in worst]
    _show_worst(["case", "waves", "worst sea state"], rows)
    if len(cases) > MOST_ROWS:
        say(f"The other {len(cases) - MOST_ROWS} cases are in {TABLE_FILE}.")
    _show_verdict(waves)


def _tertiary(wave: Outcome, value: float) -> str:
    return number(value) if wave["converged"] else "not converged"


def _gauge_rows(wave: Outcome) -> Iterator[list[str]]:
    quantities = {"RAO": "rao"} if wave["kind"] == "regular" else {"sum of amplitudes, m": "maximum"}
    if math.isfinite(wave["significant_height_linear"][0]):
        hours = wave["storm_duration"] / 3600
        quantities = {"significant height, m": "significant_height", f"likely {hours:.2g} h maximum, m": "maximum"}
    for index, gauge in enumerate(wave["gauge"]):
        names = [wave.name, gauge + " (lee)" * wave["lee"][index]]
        for label, name in quantities.items():
            linear, tertiary = (wave[name + kind][index] for kind in ("_linear", ""))
            ratio = tertiary / linear if linear else math.nan
            yield [*names, label, number(linear), _tertiary(wave, tertiary), number(ratio, ".2f")]
            names = ["", ""]


def _show_worst(labels: list[str], waves: Sequence[tuple[list[str], Outcome]]) -> None:
    title = "Highest run-up round the waterline, m"
    title += ", relative to the hull" * any(wave["floating"] is True for _, wave in waves)
    header = [*labels, "linear", "tertiary", "at x, y", "upwave"]
    header += ["margin\nlinear", "margin\ntertiary"] * any(math.isfinite(wave["freeboard"]) for _, wave in waves)
    show_table(title, header, [(names + _worst_row(wave))[: len(header)] for names, wave in waves], len(labels))


def _worst_row(wave: Outcome) -> list[str]:
    return [
        number(wave["worst_runup_linear"]),
        _tertiary(wave, wave["worst_runup"]),
        _place(wave) + " (lee)" * wave["worst_lee"] if wave.status == OK else "-",
        number(wave["upwave"], ".5g"),
        number(wave["worst_margin_linear"], "+#.3g"),
        number(wave["worst_margin"], "+#.3g"),
    ]


def _place(wave: Outcome) -> str:
    return ", ".join(f"{round(wave[name], 6) + 0.0:.3g}" for name in ("worst_x", "worst_y"))


def _show_verdict(waves: Sequence[Outcome]) -> None:
    answer = answer_of(waves)
    if answer.worst is None or answer.worst.status != OK:
        return
    say(f"\nWorst sea state: {_described(answer.worst)}")
    if answer.highest:
        say(f"Highest run-up: {_described(answer.highest)}")
    if missing := len(answer.unanswered):
        say(f"That leaves out {missing} of {len(waves)} waves, which have no tertiary result and may be worse.")


def _described(wave: Outcome) -> str:
    text = (
        f"{', '.join(filter(None, (wave.case, wave['wave'])))}. Run-up {wave['worst_runup']:#.4g} m "
        f"(linear {wave['worst_runup_linear']:#.4g} m) at [{_place(wave)}]" + ", in the lee" * wave["worst_lee"]
    )
    return text + (f"; margin {wave['worst_margin']:+.3g} m." if math.isfinite(wave["worst_margin"]) else ".")
