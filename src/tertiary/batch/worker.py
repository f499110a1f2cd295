"""A local worker process: tasks come in on standard input, and outcomes leave on standard output."""

import os
import pickle
import queue
import sys
import threading
import traceback
from typing import Any, BinaryIO

from tertiary.arrays import Complexes
from tertiary.batch.tasks import perform


def serve() -> None:
    outcomes = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a library prints must not mix with the outcomes
    orders: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(sys.stdin.buffer, orders), daemon=True).start()
    responses: dict[str, Complexes] = {}
    while True:
        task, keep, new = orders.get()
        responses = {key: responses[key] for key in keep} | new
        pickle.dump(perform(task, responses), outcomes, pickle.HIGHEST_PROTOCOL)
        outcomes.flush()


def _listen(pipe: BinaryIO, orders: "queue.SimpleQueue[Any]") -> None:
    """The pipe closes however the batch ends, and that ends this process, even in the middle of a task."""
    try:
        while True:
            orders.put(pickle.load(pipe))
    except (EOFError, OSError, pickle.UnpicklingError):
        os._exit(0)
    finally:
        traceback.print_exc()
        os._exit(1)


if __name__ == "__main__":
    try:
        serve()
    except BrokenPipeError:
        pass
    except Exception:
        traceback.print_exc()
    os._exit(1)  # an orderly exit would wait for the thread that holds standard input
