"""A batch from start to end."""

import contextlib
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Protocol

from tertiary.batch import capacity
from tertiary.batch.cluster import ClusterWorkers, connect
from tertiary.batch.find import REPORT_FILE, TABLE_FILE, check_place, find_cases
from tertiary.batch.fingerprint import case_fingerprint, wave_fingerprints
from tertiary.batch.local import LocalWorkers
from tertiary.batch.schedule import Schedule, Tally
from tertiary.batch.state import CaseState, WaveState
from tertiary.batch.store import CaseStore, clear_for_table, locked, remove_partial_files
from tertiary.batch.table import write_table
from tertiary.batch.tasks import NO_ROOM, Failure
from tertiary.bem.cache import ResponseCache
from tertiary.cases.load import load_case
from tertiary.design.answer import Answer, answer_of
from tertiary.design.files import DESIGN_FILES, write_answer_tables
from tertiary.design.outcome import WaveOutcome
from tertiary.errors import TertiaryError, naming
from tertiary.files.atomic import uninterrupted
from tertiary.runs.contents import add_to_list, checksum, remove_ours
from tertiary.runs.folder import files_written_for, prepare_folder, refuse_to_overwrite_input
from tertiary.runs.origin import MANY_CASES
from tertiary.runs.plan import Plan, plan_case
from tertiary.runs.replacing import replacing
from tertiary.runs.solving import case_facts
from tertiary.solver.memory import require_memory, solve_bytes

_LOGGED_STEPS = 20
_TABLE_EVERY = 5.0  # seconds
_TABLE_SHARE = 0.02  # of the time, at most, for a table so long that writing it is slow


class BatchProgress(Protocol):
    def note(self, text: str) -> None:
        """Something that stays on the screen."""

    def show(self, text: str, logged: bool = True) -> None:
        """What is going on. If `logged`, it is worth a line where the screen cannot be redrawn."""


@dataclass
class Batch:
    out: Path
    cases: list[CaseState] = field(default_factory=list)
    tally: Tally = field(default_factory=Tally)

    @property
    def statuses(self) -> set[str]:
        return {status for case in self.cases for status in case.statuses}

    @property
    def outcomes(self) -> list[WaveOutcome]:
        return [each for case in self.cases for each in case.outcomes]

    @cached_property
    def answer(self) -> Answer:
        """Ask for it only when the batch has ended."""
        return answer_of(self.outcomes)


def run_batch(
    paths: Iterable[Path],
    out: Path,
    progress: BatchProgress,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    cache: ResponseCache | None = None,
    report: bool = True,
) -> Batch:
    """Check all cases, then do what `out` lacks. What goes wrong with one case or wave is in its status."""
    files = find_cases(paths)
    batch = Batch(out)
    with locked(out), contextlib.ExitStack() as stack:
        cluster = None if scheduler is None else stack.enter_context(connect(scheduler, jobs, progress.note))
        remove_partial_files(out)
        for number, path in enumerate(files, 1):
            progress.show(f"Checking case {number} of {len(files)}", logged=False)
            batch.cases.append(case := _checked_case(path, out, report, on_cluster=cluster is not None))
            if case.failure is not None:
                progress.note(f"Skipped: {case.failure.message}")
        _refuse_to_overwrite_inputs(batch)
        try:
            _complete(batch, Schedule(batch.cases, cache, report, batch.tally), cluster, jobs, progress)
            for case in batch.cases:
                if case.plan and not case.written:
                    case.store.set_aside_other_than(case.plan.case)
            with replacing(out, None, DESIGN_FILES) as staging:
                write_answer_tables(batch.answer, staging)
            if report:
                from tertiary.report import write_batch_report

                progress.show("Writing the report")
                with replacing(out, None) as staging:
                    write_batch_report(batch.answer, out, staging)
        except OSError as error:
            if error.errno not in NO_ROOM:
                raise
            raise TertiaryError(
                f"{out}: {error.strerror}. Finished waves are kept: make room, and run the same command to go on."
            ) from None
    return batch


def _checked_case(path: Path, out: Path, report: bool, on_cluster: bool) -> CaseState:
    """The case, with what earlier runs have finished of it."""
    store = CaseStore(out, path.stem or str(path))
    try:
        check_place(path)
        plan = plan_case(load_case(path))
        refuse_to_overwrite_input(plan.case, store.folder)
        waves = [
            WaveState(*parts)
            for parts in zip(plan.problems, case_facts(plan.case), wave_fingerprints(plan), strict=True)
        ]
        for wave in waves:
            if (result := store.load_wave(wave.fingerprint)) is not None:
                wave.finish(result)
        fingerprint = case_fingerprint(plan.case, [wave.fingerprint for wave in waves])
        written = store.is_written(fingerprint, report)
        solving = not all(wave.solved for wave in waves)
        with naming(path):
            if solving and not on_cluster:
                require_memory(plan.problems)
            elif not written:
                capacity.require_room_for_results(plan)
        if not written:
            prepare_folder(store.folder)
        remove_partial_files(store.folder, store.state)
    except Exception as error:
        failure = Failure.of(error)
        return CaseState(path, store, failure=failure if failure.status == "bad_input" else _at(path, failure))
    return CaseState(path, store, plan, waves, fingerprint, written)


def _refuse_to_overwrite_inputs(batch: Batch) -> None:
    """One case's input may lie where the batch's tables or another case's results go. Then nothing may be written."""
    cases = [(state.plan.case, state.store.folder) for state in batch.cases if state.plan]
    names_in = {folder.resolve(): files_written_for(case) for case, folder in cases}
    climate_tables = {name for names in names_in.values() for name in names if name in DESIGN_FILES}
    names_in[batch.out.resolve()] = [TABLE_FILE, REPORT_FILE, *climate_tables]
    for case, _ in cases:
        for folder in {path.resolve().parent for path in case.files} & names_in.keys():
            refuse_to_overwrite_input(case, folder, names_in[folder])


def _at(path: Path, failure: Failure) -> Failure:
    return Failure(f"{path}: {failure.message}")


def _complete(
    batch: Batch, schedule: Schedule, cluster: ClusterWorkers | None, jobs: int | None, progress: BatchProgress
) -> None:
    clear_for_table(batch.out, [case.plan.case for case in batch.cases if case.plan])
    table = _Table(batch)
    table.write()
    plans = [case.plan for case in batch.cases if case.plan and (not case.written or "pending" in case.statuses)]
    if not plans:
        return
    if cluster is None:
        count = min(_job_count(plans, jobs, progress), schedule.breadth)
    else:
        count = min(capacity.jobs_that_fit(plans, solving=False), jobs or len(plans))
        _warn_of_small_workers(plans, cluster, progress)
    threads = capacity.threads_each(count)
    if to_solve := batch.tally.waves_to_solve:
        total = sum(len(case.waves) for case in batch.cases)
        workers = "1 worker" if count == 1 else f"{count} workers"
        where = "the cluster" if cluster else workers
        progress.note(f"Solving {to_solve} of {total} waves, on {where}.")

    logged = 0

    def on_step() -> None:
        nonlocal logged
        table.refresh()
        step = _LOGGED_STEPS * batch.tally.waves_ended // max(to_solve, 1)
        progress.show(batch.tally.describe(), logged=step > logged)
        logged = step

    try:
        with contextlib.closing(LocalWorkers(count, threads, progress.note)) as local:
            schedule.run(cluster or local, local, on_step)
    except BaseException:
        with contextlib.suppress(OSError):
            table.write()
        raise
    table.write()


def _job_count(plans: Sequence[Plan], asked: int | None, progress: BatchProgress) -> int:
    fit = capacity.jobs_that_fit(plans)
    if asked is not None and asked > fit:
        limit = "memory" if fit < capacity.core_count() else "cores"
        progress.note(f"--jobs is {asked}, and this machine has the {limit} for {fit}.")
    return min(fit, asked or fit)


def _warn_of_small_workers(plans: Sequence[Plan], cluster: ClusterWorkers, progress: BatchProgress) -> None:
    """Only a warning, as larger workers may join."""
    limit = cluster.largest_memory()
    for plan in plans:
        if (needed := max(map(solve_bytes, plan.problems))) > limit:
            progress.note(
                f"Warning: a wave of {plan.case.path} needs about {needed / 1e9:.3g} GB, and the workers have "
                f"{limit / 1e9:.3g} GB. Raise their --memory-limit."
            )


class _Table:
    """Keeps batch.csv nearly current, for a reader during the run or after a kill."""

    def __init__(self, batch: Batch) -> None:
        self._batch, self._due = batch, 0.0

    def write(self) -> None:
        start, out = time.monotonic(), self._batch.out
        before = checksum(out / TABLE_FILE)
        with uninterrupted():
            write_table(self._batch.outcomes, out)
            add_to_list(out, TABLE_FILE, MANY_CASES)
        if before != checksum(out / TABLE_FILE):  # these were made from another table
            remove_ours(out, (REPORT_FILE, *DESIGN_FILES))
        end = time.monotonic()
        self._due = end + max(_TABLE_EVERY, (end - start) / _TABLE_SHARE)

    def refresh(self) -> None:
        if time.monotonic() > self._due:
            self.write()
