"""Plan a study, and solve it."""

import os
from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from numbers import Real
from pathlib import Path

from tertiary.bem.cache import ResponseCache
from tertiary.cases.case import Case
from tertiary.cases.load import load_case
from tertiary.cases.schema import OutputSection
from tertiary.convergence.readings import readings
from tertiary.convergence.remedies import remedy
from tertiary.convergence.selection import named_waves, telling_waves
from tertiary.convergence.study import Change, Study
from tertiary.convergence.study_files import STUDY_FILES, write_study
from tertiary.convergence.variants import CREST, UNITS, UPWAVE, Variant, shown, variants_of
from tertiary.design.outcome import WaveOutcome, outcomes_of
from tertiary.errors import InputError, Notice, naming
from tertiary.runs.folder import claimed, refuse_to_overwrite_input
from tertiary.runs.plan import plan_case
from tertiary.runs.solving import Progress, solve_problems
from tertiary.solver.memory import require_memory
from tertiary.solver.problem import Problem

LOOSEST_TOLERANCE = 0.25


@dataclass(frozen=True, eq=False)
class StudyPlan:
    case: Case
    tolerance: float
    bases: tuple[Problem, ...]
    """The chosen waves, as the case has them."""
    choice: str
    """How they were chosen, if the user did not choose and some are left out."""
    variants: tuple[Variant, ...]


def converge_case(
    path: str | os.PathLike[str],
    out: str | os.PathLike[str] | None = None,
    *,
    tolerance: float = 0.02,
    waves: Sequence[str] = (),
    cache: bool = True,
) -> Study:
    """Solve a case file again with refined settings, as `tertiary converge` does.

    Parameters
    ----------
    path
        The case file.
    out
        A folder for `convergence.csv` and `convergence.png`. Without it nothing is written.
    tolerance
        The largest change that passes, as a fraction up to 0.25: of the design run-up at each body's worst point, and
        of the run-up at each gauge.
    waves
        The names of the waves or sweeps to study. By default all are studied, or the most telling of more than six.
    cache
        Whether each frequency's response is read from and kept on disk.

    Returns
    -------
    Study
        It has `passed`, a `verdict` in words, the `changes` that are the rows of `convergence.csv`, and the case's
        warnings as `notices`.
    """
    plan = plan_study(Path(path), tolerance, [waves] if isinstance(waves, str) else waves)
    if out is not None:
        refuse_to_overwrite_input(plan.case, Path(out), STUDY_FILES)
    with nullcontext() if out is None else claimed(Path(out)):
        study = solve_study(plan, ResponseCache.from_environment() if cache else None, Progress())
        if out is not None:
            write_study(study, Path(out), plan.case)
    return study


def plan_study(path: Path, tolerance: float, names: Sequence[str]) -> StudyPlan:
    """Every check that needs no solve."""
    if not isinstance(tolerance, Real) or not 0 < float(tolerance) <= LOOSEST_TOLERANCE:
        raise InputError(
            f"The tolerance is {tolerance!r}. Give a fraction above 0 and up to {LOOSEST_TOLERANCE}: 0.02 for 2 %."
        )
    # All the waves are planned, since they settle the mesh and the bins together.
    case = load_case(path)
    statistics = case.statistics.model_copy(update={"limiting_hs": False})
    plan = plan_case(replace(case, statistics=statistics, output=OutputSection(fields="none")))
    with naming(path):
        bases, choice = (named_waves(plan.problems, names), "") if names else telling_waves(plan.problems)
        require_memory(bases)
    return StudyPlan(plan.case, tolerance, tuple(bases), choice, tuple(variants_of(plan, bases)))


def solve_study(plan: StudyPlan, cache: ResponseCache | None, progress: Progress) -> Study:
    labels = {}
    for base in plan.bases:
        labels[base] = f"{base.name} as given"
        for variant in plan.variants:
            if variant.base is base and variant.problem is not None:
                labels[variant.problem] = f"{base.name} with {_setting(variant)}"
    results = solve_problems([replace(problem, name=label) for problem, label in labels.items()], cache, progress)
    outcomes: dict[Problem | None, WaveOutcome] = {
        problem: outcomes_of(result)[0] for problem, result in zip(labels, results, strict=True)
    }
    notices: dict[Notice, list[str]] = {}
    for base in plan.bases:
        for notice in outcomes[base].notices:
            notices.setdefault(notice, []).append(base.name)
    changes = (
        change
        for variant in plan.variants
        for change in _changes(plan, variant, outcomes[variant.base], outcomes.get(variant.problem))
    )
    return Study(plan.case.title or plan.case.name, plan.tolerance, len(plan.case.waves), tuple(changes), notices)


def _setting(variant: Variant) -> str:
    """As in "2400 panels" and "600 m upwave"."""
    setting, unit = shown(variant.settings[1]), UNITS[variant.varied]
    if variant.varied == CREST:
        return f"a crest refinement of {setting}"
    return f"{setting} {unit} {variant.varied}" if unit in ("m", "Hz") else f"{setting} {unit}"


def _changes(plan: StudyPlan, variant: Variant, before: WaveOutcome, after: WaveOutcome | None) -> Iterator[Change]:
    notices = list(before.notices)
    if after is not None:
        notices += [notice for notice in after.notices if notice.code != "subdivided"]  # which the study does itself
    if variant.problem is None:
        advice = variant.obstacle
    elif stalled := [notice.message for notice in notices if notice.code == "not_converged"]:
        advice = stalled[0]
    else:
        advice = "" if variant.varied == UPWAVE else remedy(plan.case, variant.varied, variant.problem)
    setting_before, setting_after = variant.settings
    for reading in readings(before, after, with_gauges=variant.varied != CREST):
        yield Change(
            wave=variant.base.name,
            gauge=reading.place,
            quantity=reading.quantity,
            body=reading.body,
            relative=reading.relative,
            absolute=reading.absolute,
            varied=variant.varied,
            setting_before=setting_before,
            setting_after=setting_after,
            linear_before=reading.before.linear,
            linear_after=reading.after.linear,
            tertiary_before=reading.before.tertiary,
            tertiary_after=reading.after.tertiary,
            tolerance=plan.tolerance,
            advice=f"{advice} {reading.doubt}".strip() if advice else "",
            warnings=tuple(dict.fromkeys(notice.code for notice in notices)),
        )
