"""Workers on this machine: a loky pool for each, so that a death costs one task and a wave can choose its worker."""

import os
from collections.abc import Callable
from functools import partial
from typing import Any

from loky import BrokenProcessPool, ProcessPoolExecutor

from tertiary.batch import worker
from tertiary.batch.tasks import Failure, Responses, ResponseTask, Task, perform
from tertiary.bem.green import prepare_green_function

_THREAD_VARIABLES = [f"{name}_NUM_THREADS" for name in ("OMP", "OPENBLAS", "MKL", "NUMBA")] + ["VECLIB_MAXIMUM_THREADS"]
# Responses that a worker holds are no leak, and scripts in the working folder are not its modules.
_ENVIRONMENT = {"LOKY_MAX_MEMORY_LEAK_SIZE": str(2**60), "PYTHONSAFEPATH": "1"}
_DIED = Failure("A worker process died, as happens when memory runs out. Run again with fewer --jobs.", lost=True)


class LocalWorkers:
    """Up to `jobs` processes of `threads` threads each, started when there is work for them."""

    def __init__(self, jobs: int, threads: int, announce: Callable[[str], None]) -> None:
        self._jobs, self._announce, self._has_table = jobs, announce, False
        self._environment = _ENVIRONMENT | dict.fromkeys(_THREAD_VARIABLES, str(threads))
        self._holds: dict[ProcessPoolExecutor, set[str]] = {}
        self._idle: list[ProcessPoolExecutor] = []

    def slots(self) -> int:
        return self._jobs

    def start(self, task: Task, responses: Responses) -> Callable[[], Any]:
        if isinstance(task, ResponseTask) and not self._has_table:
            prepare_green_function(self._announce)
            self._has_table = True
        if self._idle:
            pool = max(self._idle, key=lambda idle: len(self._holds[idle] & responses.keys()))
            self._idle.remove(pool)
        else:
            pool = ProcessPoolExecutor(1, initializer=worker.prepare, initargs=(os.getpid(),), env=self._environment)
            self._holds[pool] = set()
        return partial(self._call, pool, task, responses)

    def _call(self, pool: ProcessPoolExecutor, task: Task, responses: Responses) -> Any:
        """The worker keeps the responses of its last wave. The others go singly, since each is copied on its way."""
        lacking = responses.keys() - self._holds[pool]
        self._holds[pool] = keep = set(responses) or self._holds[pool]
        try:
            for key in lacking:
                pool.submit(worker.hold, keep, {key: responses[key]}).result()
            outcome = pool.submit(worker.with_held, perform, task).result()
        except BrokenProcessPool:
            return _DIED
        self._idle.append(pool)
        return outcome

    def release(self, key: str) -> None:
        """A worker drops it with its next wave."""

    def close(self) -> None:
        for pool in self._holds:
            pool.shutdown(kill_workers=True)
