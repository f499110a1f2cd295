"""Loaded by the processes that a test starts: logs their work, and holds or kills them at a chosen wave."""

import os
import signal
import sys
import time
from pathlib import Path

signal.signal(signal.SIGINT, signal.default_int_handler)  # tests run in the background inherit it ignored
folder = Path(os.environ["BATCH_PROBE"])


def log(kind, what):
    with (folder / kind).open("a") as file:
        threads = {os.environ.get(f"{name}_NUM_THREADS", "any") for name in ("OMP", "OPENBLAS", "NUMBA")}
        file.write(f"{os.getpid()} {','.join(threads)} {what}\n")


def probed_solve(problem, *arguments):
    if (folder / f"die {problem.name}").exists():
        (folder / f"die {problem.name}").unlink()
        log("died", problem.name)
        os.kill(os.getpid(), signal.SIGKILL)
    if (folder / f"hold {problem.name}").exists():
        log("held", problem.name)
        while (folder / f"hold {problem.name}").exists():
            time.sleep(0.05)
    log("waves", problem.name)
    return solve_problem(problem, *arguments)


def probed_response(setup, omega):
    log("responses", setup.key(omega))
    return response_rows(setup, omega)


if "resource_tracker" not in " ".join(sys.orig_argv):  # loky's caretakers do no work
    from tertiary.batch import tasks

    solve_problem, response_rows = tasks.solve_problem, tasks.response_rows
    tasks.solve_problem, tasks.response_rows = probed_solve, probed_response
