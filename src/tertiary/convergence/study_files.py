"""A study's files."""

import math
from collections.abc import Iterator
from pathlib import Path

from tertiary.cases.case import Case
from tertiary.convergence.plots import plot_refinements, plot_upwave
from tertiary.convergence.study import PASS, PHYSICS, Study, least_converged
from tertiary.convergence.variants import UNITS, UPWAVE
from tertiary.files.atomic import atomic_path
from tertiary.results.csv_text import write_csv
from tertiary.runs.folder import replacing
from tertiary.runs.origin import Origin

TABLE_FILE, PICTURE_FILE = "convergence.csv", "convergence.png"
STUDY_FILES = (TABLE_FILE, PICTURE_FILE)
MAX_WAVES_DRAWN = 12


def write_study(study: Study, folder: Path, case: Case) -> None:
    rows = list(_rows(study))
    with replacing(folder, Origin.of(case.text, case.files_digest)) as staging:
        write_csv(staging / TABLE_FILE, list(rows[0]), (list(row.values()) for row in rows))
        _write_picture(study, staging / PICTURE_FILE)


def _rows(study: Study) -> Iterator[dict[str, object]]:
    upwave = {change.wave: change.setting_before for change in study.changes if change.varied == UPWAVE}
    for change in study.changes:
        numbers = {
            "setting_before": change.setting_before,
            "setting_after": change.setting_after,
            "linear_before_m": change.linear_before,
            "linear_after_m": change.linear_after,
            "linear_change": change.linear,
            "tertiary_before_m": change.tertiary_before,
            "tertiary_after_m": change.tertiary_after,
            "tertiary_change": change.tertiary,
            "tolerance": math.nan if change.varied == UPWAVE else study.tolerance,
        }
        yield {
            "wave": change.wave,
            "gauge": change.gauge,
            "relative": change.relative,
            "varied": change.varied,
            "unit": UNITS[change.varied],
            **{name: None if math.isnan(value) else value for name, value in numbers.items()},
            "status": change.status,
            "upwave_m": upwave[change.wave],
            "warnings": " ".join(change.warnings),
            "advice": "" if change.status in (PASS, PHYSICS) else change.advice,
            "quantity": change.quantity,
            "body": change.body,
        }


def _write_picture(study: Study, path: Path) -> None:
    from matplotlib.figure import Figure

    by_wave = [[change for change in study.changes if change.wave == wave] for wave in study.waves]
    drawn = [changes[0].wave for changes in least_converged(by_wave, MAX_WAVES_DRAWN)]
    figure = Figure(figsize=(13.5, 0.6 + 3.3 * len(drawn)), layout="constrained")
    rows = figure.subplots(len(drawn), 2, squeeze=False, width_ratios=(2, 1))
    for wave, (left, right) in zip(drawn, rows, strict=True):
        plot_refinements(study, left, wave=wave)
        plot_upwave(study, right, wave=wave)
    some = f" The {len(drawn)} sea states that change most are drawn." if len(drawn) < len(by_wave) else ""
    figure.suptitle(f"{study.title}\n{study.verdict}{some}", parse_math=False)
    with atomic_path(path) as partial:
        figure.savefig(partial, dpi=110)
