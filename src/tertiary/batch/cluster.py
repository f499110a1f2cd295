"""Workers on a Dask cluster. All goes through the scheduler, so no disk is shared."""

import contextlib
import logging
import os
import pickle
import time
import uuid
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from tertiary.arrays import Complexes
from tertiary.batch.admission import Admission, check_versions, resource
from tertiary.batch.tasks import Failure, Responses, Task, perform
from tertiary.errors import InputError, TertiaryError
from tertiary.threads import thread_count

_TASKS_PER_THREAD = 2  # so that a worker has its next task while a result travels
_LOOK_EVERY = 2.0  # seconds
_WAIT_FOR_WORKER = 0.2  # seconds between looks, while there is none
_SILENCE = 120  # seconds after which a scheduler counts as gone


@contextlib.contextmanager
def connect(address: str, jobs: int | None, announce: Callable[[str], None]) -> Iterator["ClusterWorkers"]:
    """The workers of the scheduler at `address`, once there is one with this machine's versions."""
    try:
        import dask
        import distributed
    except ImportError:
        raise InputError(
            "--scheduler needs Dask distributed, which is not installed. Install tertiary-runup with its extra "
            "`cluster`, or leave --scheduler out."
        ) from None
    patience = dask.utils.parse_timedelta(dask.config.get("distributed.comm.timeouts.connect"))
    with _quiet():
        announce(f"Connecting to {address}.")
        try:
            if not distributed.comm.get_address_host_port(address)[0]:  # Dask would choose a host itself
                raise ValueError("it names no host")
            client = distributed.Client(address, timeout=patience, set_as_default=False, direct_to_workers=False)
        except (ValueError, TypeError) as error:
            raise InputError(
                f"--scheduler {address!r} cannot be used ({error}). Give an address such as tcp://127.0.0.1:8786."
            ) from None
        except OSError:
            raise TertiaryError(
                f"No Dask scheduler answered at {address} within {patience:g} s. Start one with `dask scheduler`, "
                "and give the address that it prints."
            ) from None
        try:
            check_versions(client, address)
            workers = ClusterWorkers(client, address, jobs, patience, announce)
            while not workers.slots():
                time.sleep(_WAIT_FOR_WORKER)
            yield workers
        finally:
            with contextlib.suppress(OSError):
                client.close(timeout=5)


@contextlib.contextmanager
def _quiet() -> Iterator[None]:
    """Dask's own account of what is reported here in the user's terms."""
    levels = {log: log.level for log in map(logging.getLogger, ("distributed", "distributed.client"))}
    for log in levels:
        log.setLevel(logging.CRITICAL + 1)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Mismatched versions|Sending large graph")
            yield
    finally:
        for log, level in levels.items():
            log.setLevel(level)


class ClusterWorkers:
    def __init__(
        self, client: Any, address: str, jobs: int | None, patience: float, announce: Callable[[str], None]
    ) -> None:
        self._client, self._address, self._jobs = client, address, jobs
        self._patience, self._announce = patience, announce
        self._admission, self._resources = Admission(client, announce, _SILENCE), {resource(): 1}
        self._responses: dict[str, Any] = {}
        self._threads, self._looked = 0, 0.0
        self._empty_since: float | None = None

    def slots(self) -> int:
        """Workers may come and go. Raises once the scheduler is gone, or has been without workers for too long."""
        now = time.monotonic()
        if not self._threads or now - self._looked > _LOOK_EVERY:
            self._threads, self._looked = self._count_threads(), now
        if self._threads:
            self._empty_since = None
        elif self._empty_since is None:
            self._empty_since = now
            self._announce(
                f"The scheduler has no workers that can be used. Waiting up to {self._patience:g} s for one."
            )
        elif now - self._empty_since > self._patience:
            raise TertiaryError(
                f"The scheduler at {self._address} has no workers that can be used. "
                f"Start some with `dask worker {self._address}`, and run again; finished waves are kept."
            )
        slots = _TASKS_PER_THREAD * self._threads
        return min(slots, self._jobs or slots)

    def _count_threads(self) -> int:
        with contextlib.suppress(OSError, AttributeError):  # a client that has lost its scheduler has None for one
            if self._client.status == "running":
                threads = self._client.nthreads(callback_timeout=_SILENCE)
                return sum(threads[address] for address in self._admission.admitted(threads))
        raise self._gone()

    def _gone(self) -> TertiaryError:
        return TertiaryError(
            f"The scheduler at {self._address} no longer answers. Run again once it is back; finished waves are kept."
        )

    def largest_memory(self) -> float:
        """Of any worker, in bytes; infinite if one has no limit."""
        workers = self._client.scheduler_info()["workers"].values()
        return max((worker["memory_limit"] or float("inf") for worker in workers), default=float("inf"))

    def start(self, task: Task, responses: Responses) -> Callable[[], Any]:
        for key in responses.keys() - self._responses.keys():
            # A task, and not scattered data: the scheduler can then replace the copy of a worker that dies.
            self._responses[key] = self._submit("response", _unchanged, responses[key])
        sent = [self._responses[key] for key in responses]
        order = pickle.dumps((task, list(responses)), pickle.HIGHEST_PROTOCOL)
        return partial(_outcome, self._submit(type(task).__name__, _perform_there, order, *sent))

    def _submit(self, name: str, function: Callable[..., Any], *arguments: Any) -> Any:
        try:
            key = f"tertiary_{name}-{uuid.uuid4().hex}"
            return self._client.submit(function, *arguments, key=key, resources=self._resources)
        except Exception:
            if self._client.status == "running":
                raise
            raise self._gone() from None

    def release(self, key: str) -> None:
        self._responses.pop(key, None)


def _outcome(future: Any) -> Any:
    from distributed import KilledWorker

    try:
        return future.result()
    except KilledWorker:
        return Failure("Every worker that tried it died, as happens when memory runs out. Give the workers more.")
    except Exception as error:
        return Failure(f"The cluster could not run it ({type(error).__name__}: {error}).", lost=True)


def _unchanged(rows: Complexes) -> Complexes:
    return rows


def _perform_there(order: bytes, *rows: Complexes) -> Any:
    task, keys = pickle.loads(order)
    os.environ.setdefault("OMP_NUM_THREADS", "1")  # Dask counts one core for each task
    # An array off the wire may start at any byte, and NumPy then multiplies it by a slower loop that rounds otherwise.
    aligned = [np.require(each, requirements="A") for each in rows]
    with threadpool_limits(thread_count()):
        return perform(task, dict(zip(keys, aligned, strict=True)))
