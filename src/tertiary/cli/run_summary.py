"""The end of a run or a batch on the terminal: the governing figure first, then the tables, linear beside tertiary."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rich.text import Text

from tertiary.cli.terminal import MOST_ROWS, console, say, show, show_warnings
from tertiary.design import tables
from tertiary.design.answer import Answer, lowest_limit
from tertiary.design.outcome import WaveOutcome, worst_first
from tertiary.design.words import sea_in_words
from tertiary.report.statements import KeyFigure, Sentence, Statements, Stressed, named_notices
from tertiary.results.table import ResultTable
from tertiary.runs.folder import SUMMARY_FILE

_MOST_WAVES = 12
_WORST_OF_MANY = 5
# A terminal is narrow, so these columns are left to the report.
_NOT_OF_WAVES = ("direction_deg", "spreading_deg", "wave_height", "peak_period", "probability")
_FIRST_HARMONIC = ("worst_runup", "amplification")
_NOT_AT_GAUGES = ("design_margin", "exceedances", "body")


def show_answer(answer: Answer) -> None:
    statements = Statements(answer)
    _show_verdict(statements)
    show(*_answer_tables(answer), *_wave_tables(answer))
    _show_ending(answer, statements, SUMMARY_FILE)


def show_batch(answer: Answer, cases: Sequence[tuple[str, Sequence[WaveOutcome]]]) -> None:
    """Each case comes with a few words on how it stands."""
    statements = Statements(answer)
    _show_verdict(statements)
    worst = [(standing, worst_first(own)[0]) for standing, own in cases]
    show(tables.case_table(worst, MOST_ROWS), *_answer_tables(answer))
    _show_ending(answer, statements, f"each case's {SUMMARY_FILE}")


def _show_verdict(statements: Statements) -> None:
    say("")
    lines: list[Sentence] = [*statements.alarms, *map(_figure_line, statements.key_figures), statements.headline]
    lines.append([statements.chance])
    for doubt in statements.doubts:
        lines.append([f"  ! {doubt.text}"])
    for line in (*lines, *statements.further):
        _say_sentence(line)


def _figure_line(figure: KeyFigure) -> Sentence:
    value = Stressed(f"{figure.bound} {figure.tertiary}".lstrip(), figure.bad)
    return [f"{figure.title}: ", value, f" (linear {figure.linear})" if figure.linear else ""]


def _say_sentence(sentence: Sentence) -> None:
    parts = [part if isinstance(part, str) else (part.text, "bold red" if part.bad else "bold") for part in sentence]
    if text := Text.assemble(*parts):
        console().print(text, soft_wrap=True)


def _answer_tables(answer: Answer) -> Iterator[ResultTable]:
    yield tables.body_table(answer, MOST_ROWS).without("source")
    yield tables.point_table(answer, MOST_ROWS).without("source")
    yield tables.return_table(answer, MOST_ROWS, in_full=False).without(*_FIRST_HARMONIC)
    limits = answer.limits if len(answer.limits) <= _MOST_WAVES else _lowest_from_each_direction(answer.limits)
    table = tables.limit_table(limits, MOST_ROWS).without("upwave")
    if len(limits) < len(answer.limits):
        note = f"These are the lowest from each direction. All {len(answer.limits)} are in limiting.csv."
        table = replace(table, notes=[*table.notes, note])
    yield table


def _wave_tables(answer: Answer) -> Iterator[ResultTable]:
    most = _WORST_OF_MANY if answer.long_term.values else _MOST_WAVES  # a return value speaks for its sea states
    waves = answer.outcomes if len(answer.outcomes) <= most else answer.waves[:_WORST_OF_MANY]
    table = tables.wave_table(waves).without(*_NOT_OF_WAVES, *_FIRST_HARMONIC)
    if len(waves) < len(answer.outcomes):
        table = replace(table, title=f"The worst point in the {len(waves)} worst of {answer.count} sea states")
    yield table
    for is_sea_state in (False, True):  # each kind has its own columns
        alike = [wave for wave in waves if wave.is_sea_state == is_sea_state]
        yield tables.gauge_table(alike, MOST_ROWS).without(*_NOT_AT_GAUGES)
    if answer.governing:
        wave = answer.governing.wave
        yield replace(tables.motion_table([wave], MOST_ROWS).without("wave"), title=f"Motions in {sea_in_words(wave)}")


def _lowest_from_each_direction(limits: Sequence[WaveOutcome]) -> list[WaveOutcome]:
    directions: dict[tuple[str, str, float], list[WaveOutcome]] = {}
    for wave in limits:
        directions.setdefault((wave.case, wave.sea.group, wave.sea.direction_deg), []).append(wave)
    return [lowest_limit(own) or own[0] for own in directions.values()]


def _show_ending(answer: Answer, statements: Statements, rest: str) -> None:
    """The first lines may have scrolled away, so the governing figure is given once more."""
    if answer.notices:
        say("", stderr=True)
    show_warnings(named_notices(answer), sum(wave.converged is not None for wave in answer.outcomes), rest)
    if statements.key_figures:
        say("")
        flagged = ", with the doubts marked ! above." if statements.doubts else "."
        _say_sentence([*_figure_line(statements.key_figures[0]), flagged])
