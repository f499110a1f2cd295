"""A finished batch in brief: its worst sea states, warnings and errors."""

from collections import Counter
from collections.abc import Iterator, Sequence

from tertiary.batch.state import CaseState, WaveState
from tertiary.errors import Notice
from tertiary.runs.folder import SUMMARY_FILE

Placed = tuple[CaseState, WaveState]


def all_waves(cases: Sequence[CaseState]) -> list[Placed]:
    return [(case, wave) for case in cases for wave in case.waves]


def worst_wave(cases: Sequence[CaseState]) -> Placed | None:
    """Of those with a tertiary result, the one with the highest relative run-up round the waterline."""
    answered = [(case, wave) for case, wave in all_waves(cases) if wave.status == "ok"]
    return max(answered, key=lambda placed: placed[1].values["worst_runup_m"], default=None)


def standing(case: CaseState) -> str:
    counts = Counter(wave.status for wave in case.waves)
    text = case.failure.status if case.failure else ", ".join(f"{count} {name}" for name, count in counts.items())
    return text.replace("_", " ")


def verdict(cases: Sequence[CaseState]) -> Iterator[str]:
    """The smallest margin is another wave's where the cases differ in freeboard."""
    if (highest := worst_wave(cases)) is None:
        return
    yield f"Worst sea state: {_described(*highest)}"
    waves = all_waves(cases)
    with_margin = [placed for placed in waves if placed[1].values.get("worst_margin_m") is not None]
    tightest = min(with_margin, key=lambda placed: placed[1].values["worst_margin_m"], default=highest)
    if tightest != highest:
        yield f"Smallest margin: {_described(*tightest)}"
    if missing := sum(wave.status != "ok" for _, wave in waves):
        yield f"That leaves out {missing} of {len(waves)} waves, which have no tertiary result and may be worse."


def grouped_notices(cases: Sequence[CaseState]) -> dict[Notice, list[str]]:
    grouped: dict[Notice, list[str]] = {}
    for case, wave in all_waves(cases):
        for notice in wave.notices:
            grouped.setdefault(notice, []).append(_label(case, wave))
    return grouped


def errors(cases: Sequence[CaseState]) -> Iterator[str]:
    """One for each case that has any."""
    for case in cases:
        failed = [wave for wave in case.waves if wave.status in ("failed", "bad_input")]
        if case.failure is not None:
            text = f"{case.name}: {case.failure.message}" if case.waves else case.failure.message
        elif failed:
            more = f" and {len(failed) - 1} more" * (len(failed) > 1)
            text = f"{_label(case, failed[0])}{more}: {failed[0].message}"
        else:
            continue
        outdated = not case.written and any(case.store.folder.glob(SUMMARY_FILE))
        yield text + f" The files in {case.store.folder} may be from an earlier run." * outdated


def _label(case: CaseState, wave: WaveState) -> str:
    return f"{case.name}, {wave.problem.name}"


def _described(case: CaseState, wave: WaveState) -> str:
    values = wave.values
    x, y = (round(values[f"worst_{axis}_m"], 6) + 0.0 for axis in "xy")
    text = (
        f"{_label(case, wave)}. Run-up {values['worst_runup_m']:#.4g} m "
        f"(linear {values['worst_runup_linear_m']:#.4g} m) at [{x:.3g}, {y:.3g}]"
    )
    text += ", in the lee" * values["worst_lee"]
    return text + ("." if values["worst_margin_m"] is None else f"; margin {values['worst_margin_m']:+.3g} m.")
