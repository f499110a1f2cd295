"""Which task comes next, and what becomes of its outcome."""

import os
import queue
import threading
from collections import Counter, deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

from tertiary.arrays import Complexes
from tertiary.batch.archive import unpack
from tertiary.batch.state import CaseState, WaveState
from tertiary.batch.tasks import Failure, Responses, ResponseTask, Task, WaveTask, Workers, WriteTask
from tertiary.bem.cache import ResponseCache
from tertiary.errors import TertiaryError
from tertiary.files.atomic import FileInUseError
from tertiary.runs.folder import reserve
from tertiary.solver.responses import ResponsePool, keys_of

_ATTEMPTS = 2  # at a task whose worker dies
_LOOK_EVERY = 0.5  # seconds, at the workers and for Ctrl-C


@dataclass
class Tally:
    """What this run has done, of the `waves_to_solve` and `responses_needed` that it began with."""

    waves_to_solve: int = 0
    waves_ended: int = 0
    responses_needed: int = 0
    responses_computed: int = 0
    responses_cached: int = 0
    cases_written: int = 0

    def describe(self) -> str:
        if self.waves_ended == self.waves_to_solve:
            return "Writing the results"
        responses = self.responses_computed + self.responses_cached
        return (
            f"Waves: {self.waves_ended} of {self.waves_to_solve}. Frequencies: {responses} of {self.responses_needed}."
        )


@dataclass(eq=False)
class _Wave:
    case: CaseState
    state: WaveState
    keys: list[str]


@dataclass(eq=False)
class _Job:
    workers: Workers
    task: Task
    responses: Responses
    on_end: Callable[[Any], None]
    attempts: int = 0


class Schedule:
    """Each wave starts once its responses are here, and a response is kept until its last wave has ended.

    Waves on one hull and near in frequency follow each other, across cases. So few responses are held at a time,
    none is computed twice, and a worker already has most of what its next wave needs.
    """

    def __init__(self, cases: Sequence[CaseState], cache: ResponseCache | None, report: bool, tally: Tally) -> None:
        self._report, self._tally = report, tally
        if stores := [case.store for case in cases if case.waves and not case.written]:
            reserve(stores[0].out, [store.name for store in stores])
        waves = [_Wave(case, wave, keys_of(wave.problem)) for case in cases for wave in case.waves if not wave.solved]
        hulls: dict[str, int] = {}

        def order(wave: _Wave) -> tuple[int, list[float]]:
            problem = wave.state.problem
            return hulls.setdefault(problem.vessel.setup.digest, len(hulls)), problem.omegas.tolist()

        self._waiting = sorted(waves, key=order)
        self._pool = ResponsePool((wave.state.problem for wave in waves), cache)
        self._unsolved = Counter(wave.case for wave in waves)
        self._to_write = deque(case for case in cases if case.waves and not case.written and not self._unsolved[case])
        self._asked: set[str] = set()
        self._failed: dict[str, Failure] = {}
        self._busy: Counter[Workers] = Counter()
        self._ended: queue.SimpleQueue[tuple[_Job, Any]] = queue.SimpleQueue()
        tally.waves_to_solve, tally.responses_needed = len(waves), len(self._pool.uses)

    @property
    def breadth(self) -> int:
        """About the most tasks that can run side by side."""
        return max(len(self._waiting) + len(self._to_write), self._tally.responses_needed)

    def run(self, solvers: Workers, writers: Workers, on_step: Callable[[], None]) -> None:
        """`writers` can reach the batch's folder, and may be the same as `solvers`."""
        self._solvers, self._writers = solvers, writers
        while True:
            self._fill()
            if not (self._waiting or self._to_write or self._busy.total()):
                return
            try:
                self._receive(*self._ended.get(timeout=_LOOK_EVERY))
            except queue.Empty:
                continue
            with suppress(FileInUseError):  # a table that is open in Excel can wait until the end
                on_step()

    def _fill(self) -> None:
        while self._to_write and self._busy[self._writers] < self._writers.slots():
            self._start(self._writing(self._to_write.popleft()))
        slots = self._solvers.slots() if self._unsolved.total() else 0
        while self._busy[self._solvers] < slots and (job := self._next_solve()):
            self._start(job)

    def _next_solve(self) -> _Job | None:
        """The first thing that the earliest wave can use: one of its frequencies, or else the wave itself."""
        for wave in list(self._waiting):
            problem = wave.state.problem
            if failure := next((self._failed[key] for key in wave.keys if key in self._failed), None):
                self._waiting.remove(wave)
                self._wave_ended(wave, failure)
                continue
            for key, omega in zip(wave.keys, problem.omegas, strict=True):
                if key not in self._asked:
                    self._asked.add(key)
                    if not self._pool.fetch(problem, key):
                        task = ResponseTask(problem.vessel.setup.at(omega), omega)
                        return _Job(self._solvers, task, {}, partial(self._response_ended, key))
                    self._tally.responses_cached += 1
            if all(key in self._pool.held for key in wave.keys):
                self._waiting.remove(wave)
                responses = {key: self._pool.held[key] for key in wave.keys}
                solve = WaveTask(problem, wave.state.fingerprint)
                return _Job(self._solvers, solve, responses, partial(self._wave_ended, wave))
        return None

    def _writing(self, case: CaseState) -> _Job:
        assert case.plan is not None
        waves = [wave.fingerprint for wave in case.waves]
        task = WriteTask(case.plan.case, case.store, waves, case.fingerprint, self._report)
        return _Job(self._writers, task, {}, partial(self._writing_ended, case))

    def _start(self, job: _Job) -> None:
        def wait(outcome: Callable[[], Any]) -> None:
            try:
                self._ended.put((job, outcome()))
            except BaseException as error:
                self._ended.put((job, error))

        job.attempts += 1
        self._busy[job.workers] += 1
        threading.Thread(target=wait, args=(job.workers.start(job.task, job.responses),), daemon=True).start()

    def _receive(self, job: _Job, outcome: Any) -> None:
        self._busy[job.workers] -= 1
        if isinstance(outcome, BaseException):
            raise outcome
        if isinstance(outcome, Failure) and outcome.lost and job.attempts < _ATTEMPTS:
            self._start(job)
        else:
            job.on_end(outcome)

    def _response_ended(self, key: str, outcome: Complexes | Failure) -> None:
        if isinstance(outcome, Failure):
            self._failed[key] = outcome
        else:
            self._tally.responses_computed += 1
            self._pool.add(key, outcome)

    def _wave_ended(self, wave: _Wave, outcome: bytes | Failure) -> None:
        case, state = wave.case, wave.state
        if isinstance(outcome, Failure):
            state.fail(outcome)
        elif (result := unpack(outcome, state.fingerprint)) is None:
            raise TertiaryError(f"The result of {state.problem.name!r} was damaged on its way here. Run again.")
        else:
            case.store.save_wave(state.fingerprint, outcome)
            state.finish(result)
        self._tally.waves_ended += 1
        for key in self._pool.release(state.problem):
            self._solvers.release(key)
        self._unsolved[case] -= 1
        if not self._unsolved[case] and not case.written and all(each.solved for each in case.waves):
            self._to_write.append(case)

    def _writing_ended(self, case: CaseState, failure: Failure | None) -> None:
        if failure is None:
            case.written = True
            self._tally.cases_written += 1
        elif failure.no_room:
            raise OSError(failure.no_room, os.strerror(failure.no_room))
        else:
            case.failure = Failure(f"The case's files could not all be written. {failure.message}", failure.status)
