"""The tables and the verdict that end a run or a batch: linear beside tertiary."""

import math
from collections.abc import Iterator, Sequence

import xarray as xr

from tertiary.batch.find import TABLE_FILE
from tertiary.cli.terminal import MOST_ROWS, number, say, show_table, show_warnings
from tertiary.results.design_tables import LIMITING_FILE, LONG_TERM_FILE
from tertiary.results.limiting import FOUND, STATUSES, limiting_status, limits_of, lowest_limit, unknown_limits
from tertiary.results.long_term import LongTerm, ReturnValue, long_term_of
from tertiary.results.outcomes import OK, Outcome, answer_of, notices_among, outcomes_of, worst_first
from tertiary.runs.folder import SUMMARY_FILE

_MOST_WAVES = 12
_MARGIN = "+#.3g"
_MARGINS = ["margin\nlinear", "margin\ntertiary"]
_FLAGS = {
    "lee": "in the hull's lee, where the tertiary result means little",
    "no wall": "the hull is no wall there, so the crest is estimated as in open water",
    "out of range": "the waves break or the water is too shallow, so the model's assumptions do not hold",
    "too low": "linear theory stands in for sea states that have no tertiary result",
    "never occurs": "a count of 0, so it is left out of the verdict",
}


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
    _show_answer(waves)


def show_batch(cases: Sequence[tuple[str, Sequence[Outcome]]]) -> None:
    """Each case comes with a few words on how it stands."""
    waves = [wave for _, own in cases for wave in own if wave.values]
    show_warnings(notices_among(waves), len(waves), rest=f"each case's {SUMMARY_FILE}")
    worst = [(standing, worst_first(own)[0]) for standing, own in cases[:MOST_ROWS]]
    rows = [([wave.case, standing, wave["wave"] if wave.status == OK else "-"], wave) for standing, wave in worst]
    _show_worst(["case", "waves", "worst sea state"], rows)
    if len(cases) > MOST_ROWS:
        say(f"The other {len(cases) - MOST_ROWS} cases are in {TABLE_FILE}.")
    _show_answer(waves)


def _tertiary(wave: Outcome, value: float) -> str:
    return number(value) if wave["converged"] else "not converged"


def _gauge_rows(wave: Outcome) -> Iterator[list[str]]:
    quantities = {"RAO": "rao"} if wave["kind"] == "regular" else {"sum of amplitudes, m": "maximum"}
    if wave.is_sea_state:
        hours = wave["storm_duration"] / 3600
        quantities = {"significant height, m": "significant_height", f"likely {hours:.2g} h maximum, m": "maximum"}
    quantities[f"design{' relative' * wave['floating']} run-up, m"] = "design_runup"
    for index, gauge in enumerate(wave["gauge"]):
        names = [wave.name, gauge + " (lee)" * wave["lee"][index]]
        for label, name in quantities.items():
            linear, tertiary = (wave.at_gauge(name + kind, index) for kind in ("_linear", ""))
            if math.isfinite(linear):
                ratio = tertiary / linear if linear else math.nan
                yield [*names, label, number(linear), _tertiary(wave, tertiary), number(ratio, ".2f")]
                names = ["", ""]


def _show_flagged(title: str, header: list[str], rows: list[list[str]], text_columns: int) -> None:
    """The last column holds flags, which are explained below. A column with nothing in it is left out."""
    kept = [
        at
        for at in range(len(header))
        if at < text_columns or header[at] == "tertiary" or any(row[at] not in ("", "-") for row in rows)
    ]
    show_table(title, [header[at] for at in kept], [[row[at] for at in kept] for row in rows], text_columns)
    flags = {row[-1] for row in rows}
    for flag, meaning in (_FLAGS | {key.replace("_", " "): text for key, text in STATUSES.items()}).items():
        if flag in flags:
            say(f"{flag}: {meaning}.")


def _flag(lee: bool, method: str, valid: bool) -> str:
    return "lee" if lee else "no wall" if method == "open_water" else "out of range" * (not valid)


def _wave_flag(wave: Outcome) -> str:
    if not wave.occurs or wave.status != OK:
        return "never occurs" * (not wave.occurs)
    return _flag(wave.worst("lee"), wave["worst_design_method"], wave["worst_design_valid"])


def _show_worst(labels: list[str], waves: Sequence[tuple[list[str], Outcome]]) -> None:
    title = "Design run-up at the worst point of the waterline, m"
    title += ", relative to the hull" * any(wave["floating"] is True for _, wave in waves)
    header = [*labels, "linear", "tertiary", "at x, y", "upwave", *_MARGINS, ""]
    _show_flagged(title, header, [names + _worst_row(wave) for names, wave in waves], len(labels))


def _worst_row(wave: Outcome) -> list[str]:
    return [
        number(wave.worst("runup_linear")),
        _tertiary(wave, wave.worst("runup")),
        _place(wave.worst("x"), wave.worst("y")) if wave.status == OK else "-",
        number(wave["upwave"], ".5g"),
        number(wave.worst("margin_linear"), _MARGIN),
        number(wave.worst("margin"), _MARGIN),
        _wave_flag(wave),
    ]


def _place(x: float, y: float) -> str:
    return ", ".join(f"{round(each, 6) + 0.0:.3g}" for each in (x, y))


def _show_answer(waves: Sequence[Outcome]) -> None:
    long_term, limits = long_term_of(waves), limits_of(waves)
    if long_term.values:
        _show_return_values(long_term)
    if limits:
        _show_limits(limits)
    lines = [*_verdict(waves), *map(_described_return, long_term.longest[:1]), *_limit_verdict(limits)]
    if any(lines):
        say("\n" + "\n".join(filter(None, lines)))
    show_warnings(long_term.grouped_notices, 0, rest=f"each case's {SUMMARY_FILE}")


def _return_flag(value: ReturnValue) -> str:
    lee, method, valid, complete = (
        value.values[name][value.worst].item() for name in ("lee", "design_method", "design_valid", "complete")
    )
    return _flag(lee, method, valid) if complete else "too low"


def _show_return_values(long_term: LongTerm) -> None:
    rows = [
        [
            value.name,
            f"{value.years:g}",
            *(number(value.at_worst(name)) for name in ("design_runup_linear", "design_runup")),
            _place(*value.place),
            *(number(value.at_worst(name), _MARGIN) for name in ("design_margin_linear", "design_margin")),
            _return_flag(value),
        ]
        for value in long_term.values[:MOST_ROWS]
    ]
    header = ["climate", "years", "linear", "tertiary", "at x, y", *_MARGINS, ""]
    _show_flagged("Design run-up that is passed once in a return period, m", header, rows, 1)
    if len(long_term.values) > MOST_ROWS:
        say(f"The rest is in {LONG_TERM_FILE}.")


def _show_limits(limits: Sequence[Outcome]) -> None:
    """Of many, the period with the lowest limit from each direction."""
    title, shown = "Limiting Hs, at which the design margin is zero, m", list(limits)
    if len(limits) > _MOST_WAVES:
        directions: dict[tuple[str, str, float], list[Outcome]] = {}
        for each in limits:
            directions.setdefault((each.case, each["group"], each["direction_deg"]), []).append(each)
        shown = [lowest_limit(own) or own[0] for own in directions.values()][:MOST_ROWS]
    rows = [
        [
            " / ".join(filter(None, (each.case, each["group"]))),
            *(number(each[name], ".4g") for name in ("direction_deg", "peak_period")),
            number(each["spreading_deg"], ".3g") if each.is_spread else "-",
            *(number(each[name], "#.3g") for name in ("limiting_hs_linear", "limiting_hs")),
            limiting_status(each).replace("_", " ") * (limiting_status(each) != FOUND),
        ]
        for each in shown
    ]
    _show_flagged(title, ["waves", "towards", "period", "spread", "linear", "tertiary", ""], rows, 1)
    if len(shown) < len(limits):
        say(f"These are the lowest from each direction. All {len(limits)} are in {LIMITING_FILE}.")


def _verdict(waves: Sequence[Outcome]) -> Iterator[str]:
    answer = answer_of(waves)
    if (worst := answer.worst) is None or worst.status != OK:
        return
    yield f"Worst sea state: {_described(worst)}"
    if worst.is_sea_state:
        occurs = f"It occurs {100 * worst['probability']:.3g} % of the time. " * math.isfinite(worst["probability"])
        chance, hours = 100 * (1 - worst["fractile"]), worst["storm_duration"] / 3600
        yield f"{occurs}In {hours:.3g} h of it, the chance of a higher run-up there is {chance:.3g} %."
    if answer.highest:
        yield f"Highest run-up: {_described(answer.highest)}"
    if rival := answer.higher_linear:
        margin = _margin(rival.worst("margin_linear"))
        yield f"Linear theory alone is worse, in {rival.name}: {rival.worst('runup_linear'):#.4g} m{margin}."
    if missing := len(answer.unanswered):
        yield f"That leaves out {missing} of {answer.count} waves, which have no tertiary result and may be worse."
    if answer.never:
        yield f"Left out, as they never occur: {answer.never} of the {len(waves)} waves."


def _margin(margin: float) -> str:
    return f"; margin {number(margin, _MARGIN)} m" * math.isfinite(margin)


def _described(wave: Outcome) -> str:
    flag = _wave_flag(wave)
    return (
        f"{', '.join(filter(None, (wave.case, wave['wave'])))}. Design run-up {wave.worst('runup'):#.4g} m "
        f"(linear {wave.worst('runup_linear'):#.4g} m) at [{_place(wave.worst('x'), wave.worst('y'))}]"
        f"{_margin(wave.worst('margin'))}{f' ({flag})' * bool(flag)}."
    )


def _described_return(value: ReturnValue) -> str:
    if math.isnan(height := value.at_worst("design_runup")):
        return ""
    flag, leading = _return_flag(value), value.contributors(value.worst, 1)
    return (
        f"Once in {value.years:g} year{'s' * (value.years != 1)} of {value.name}: design run-up {height:#.4g} m "
        f"(linear {value.at_worst('design_runup_linear'):#.4g} m) at [{_place(*value.place)}]"
        f"{_margin(value.at_worst('design_margin'))}{f' ({flag})' * bool(flag)}."
    ) + "".join(f" {state['wave']} contributes most, {100 * share:.0f} %." for state, share in leading)


def _limit_verdict(limits: Sequence[Outcome]) -> Iterator[str]:
    if lowest := lowest_limit(limits):
        status, linear = limiting_status(lowest), number(lowest["limiting_hs_linear"], "#.3g")
        yield (
            f"Lowest limiting Hs: {lowest['limiting_hs']:#.3g} m (linear {linear} m), "
            f"at {lowest['peak_period']:.4g} s towards {lowest['direction_deg']:.4g}°"
            f"{f', in {lowest.case}' * bool(lowest.case)}{f' ({status})'.replace('_', ' ') * (status != FOUND)}."
        )
    if unknown := len(unknown_limits(limits)):
        yield f"No tertiary limit was found for {unknown} of the periods and directions, where it may be lower."
