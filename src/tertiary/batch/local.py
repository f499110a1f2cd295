"""Workers on this machine.

These are plain child processes, because `concurrent.futures` loses its whole pool with one worker, cannot choose
the worker that already holds a wave's responses, and leaves orphans behind a killed parent.
"""

import contextlib
import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from typing import Any

from tertiary.batch.tasks import Failure, Responses, ResponseTask, Task
from tertiary.bem.green import prepare_green_function

_THREAD_VARIABLES = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
    "NUMBA_NUM_THREADS",
)
# Out of the terminal's reach: Ctrl-C goes to the batch alone, which then ends its workers.
_APART: dict[str, Any] = {"start_new_session": True}
if sys.platform == "win32":
    _APART = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}


class _Process:
    def __init__(self, threads: int) -> None:
        environment = os.environ | dict.fromkeys(_THREAD_VARIABLES, str(threads))
        environment["PYTHONPATH"] = os.pathsep.join(sys.path)
        command = [sys.executable, "-P", "-m", "tertiary.batch.worker"]
        self.child: Any = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment, **_APART
        )
        self.holds: set[str] = set()

    def call(self, task: Task, responses: Responses) -> Any:
        """The worker keeps the responses of its last wave, and is sent only those that it lacks."""
        keep = self.holds & responses.keys() if responses else self.holds
        new = {key: rows for key, rows in responses.items() if key not in keep}
        self.holds = keep | new.keys()
        pickle.dump((task, keep, new), self.child.stdin, pickle.HIGHEST_PROTOCOL)
        self.child.stdin.flush()
        return pickle.load(self.child.stdout)

    def end(self) -> int:
        self.child.kill()
        code: int = self.child.wait()
        for pipe in (self.child.stdin, self.child.stdout):
            with contextlib.suppress(OSError):
                pipe.close()
        return code


class LocalWorkers:
    """Up to `jobs` processes of `threads` threads each, started when there is work for them."""

    def __init__(self, jobs: int, threads: int, announce: Callable[[str], None]) -> None:
        self._jobs, self._threads, self._announce = jobs, threads, announce
        self._all: list[_Process] = []
        self._idle: list[_Process] = []
        self._has_table = False

    def slots(self) -> int:
        return self._jobs

    def start(self, task: Task, responses: Responses) -> Callable[[], Any]:
        if isinstance(task, ResponseTask) and not self._has_table:
            prepare_green_function(self._announce)
            self._has_table = True
        if self._idle:
            process = max(self._idle, key=lambda idle: len(idle.holds & responses.keys()))
            self._idle.remove(process)
        else:
            process = _Process(self._threads)
            self._all.append(process)
        return partial(self._call, process, task, responses)

    def _call(self, process: _Process, task: Task, responses: Responses) -> Any:
        try:
            outcome = process.call(task, responses)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            code = process.end()
            how = f"signal {-code}" if code < 0 else f"exit status {code}"
            return Failure(
                f"A worker process died ({how}), as happens when memory runs out. Run again with fewer --jobs.",
                lost=True,
            )
        self._idle.append(process)
        return outcome

    def release(self, key: str) -> None:
        """A worker drops it with its next wave."""

    def close(self) -> None:
        for process in self._all:
            process.child.kill()
        for process in self._all:
            process.end()
