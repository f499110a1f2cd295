"""The three kinds of work in a batch, and what runs them."""

import errno
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, Protocol

from tertiary.arrays import Complexes
from tertiary.batch.archive import pack
from tertiary.batch.store import CaseStore
from tertiary.bem.response import response_rows
from tertiary.bem.setup import Setup
from tertiary.cases.case import Case
from tertiary.errors import InputError, TertiaryError, explained, is_fault
from tertiary.runs.folder import write_outputs
from tertiary.runs.solving import Progress, case_result
from tertiary.solver.limiting import solve_problem
from tertiary.solver.problem import Problem
from tertiary.solver.responses import ResponsePool

Responses = Mapping[str, Complexes]

NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


@dataclass(frozen=True)
class Failure:
    """Why a task has no result. `lost` if its worker died; `no_room` is the error number of a full disk."""

    message: str
    status: Literal["bad_input", "failed"] = "failed"
    lost: bool = False
    no_room: int | None = None

    @classmethod
    def of(cls, error: Exception) -> "Failure":
        if os.environ.get("TERTIARY_TRACEBACK") and is_fault(error):
            raise error
        no_room = error.errno if isinstance(error, OSError) and error.errno in NO_ROOM else None
        return cls(explained(error), "bad_input" if isinstance(error, InputError) else "failed", no_room=no_room)


@dataclass(frozen=True)
class ResponseTask:
    setup: Setup
    omega: float

    def __call__(self, responses: Responses) -> Complexes:
        return response_rows(self.setup, self.omega)


@dataclass(frozen=True)
class WaveTask:
    problem: Problem
    fingerprint: str

    def __call__(self, responses: Responses) -> bytes:
        pool = ResponsePool([self.problem], cache=None)  # the cache is the batch's, and may be on another machine
        pool.held.update(responses)
        return pack(solve_problem(self.problem, pool.rows_for(self.problem, Progress().note)), self.fingerprint)


@dataclass(frozen=True)
class WriteTask:
    """A case's files, from its stored waves. It must run where the batch's folder is."""

    case: Case
    store: CaseStore
    waves: Sequence[str]
    fingerprint: str
    report: bool

    def __call__(self, responses: Responses) -> None:
        waves = [wave for wave in map(self.store.load_wave, self.waves) if wave is not None]
        if len(waves) < len(self.waves):
            raise TertiaryError(f"{self.store.state}: a stored wave was removed or damaged meanwhile. Run again.")
        self.store.folder.mkdir(exist_ok=True)
        with self.store.recording(self.fingerprint, self.report):
            write_outputs(self.case, case_result(self.case, waves), self.store.folder, report=self.report)
        self.store.keep_only(set(self.waves))


Task = ResponseTask | WaveTask | WriteTask


def perform(task: Task, responses: Responses) -> Any:
    """The task's result, or a Failure."""
    try:
        return task(responses)
    except Exception as error:
        return Failure.of(error)


class Workers(Protocol):
    def slots(self) -> int:
        """How many tasks may be under way."""

    def start(self, task: Task, responses: Responses) -> Callable[[], Any]:
        """Hand over a task. What is returned waits, in any thread, for the outcome of `perform`."""

    def release(self, key: str) -> None:
        """No further task will need this response."""
