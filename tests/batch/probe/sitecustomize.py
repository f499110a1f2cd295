"""Loaded by the processes that a test starts: logs their work, and holds or kills them at a chosen wave."""

import os
import signal
import time
from pathlib import Path

from tertiary.batch import tasks

signal.signal(signal.SIGINT, signal.default_int_handler)  # tests run in the background inherit it ignored
folder = Path(os.environ["BATCH_PROBE"])
solve_problem, response_rows = tasks.solve_problem, tasks.response_rows


def log(kind, what):
    with (folder / kind).open("a") as file:
        file.write(f"{os.getpid()} {os.environ.get('OMP_NUM_THREADS')} {what}\n")


def probed_solve(problem, rows):
    if (folder / f"die {problem.name}").exists():
        (folder / f"die {problem.name}").unlink()
        log("died", problem.name)
        os.kill(os.getpid(), signal.SIGKILL)
    if (folder / f"hold {problem.name}").exists():
        log("held", problem.name)
        while (folder / f"hold {problem.name}").exists():
            time.sleep(0.05)
    log("waves", problem.name)
    return solve_problem(problem, rows)


def probed_response(setup, omega):
    log("responses", setup.key(omega))
    return response_rows(setup, omega)


tasks.solve_problem, tasks.response_rows = probed_solve, probed_response
