"""Whole processes, ours and the peer's, with their time and peak memory. Linux and macOS."""

import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import psutil

from tertiary.cases.load import load_case
from tertiary.runs.plan import plan_case

# Both sides get all the cores, and bytecode as an installed package has it.
_UNSET = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "PYTHONDONTWRITEBYTECODE")
_SAMPLING_S = 0.5


@dataclass(frozen=True)
class Measured:
    seconds: float
    cpu_seconds: float
    peak_gb: float
    """Of the process and its copies together."""
    printed: str


class MemoryOfTree(threading.Thread):
    """Samples a process and its children, counting the pages that they share once. Only Linux tells of those."""

    def __init__(self, pid):
        super().__init__(daemon=True)
        self._process, self.ended, self.peak = psutil.Process(pid), threading.Event(), 0

    def run(self):
        while not self.ended.wait(_SAMPLING_S):
            with suppress(psutil.Error, AttributeError):
                if children := self._process.children(recursive=True):
                    self.peak = max(self.peak, sum(each.memory_full_info().pss for each in [self._process, *children]))


def measure(*arguments, cache=None, source=None):
    """Run Python with these arguments. Without a `cache` folder, the cache starts empty.

    `source` is the folder of another checkout, whose package is run in place of this one.
    """
    with tempfile.TemporaryDirectory() as empty, tempfile.TemporaryFile("w+") as printed:
        environment = {name: value for name, value in os.environ.items() if name not in _UNSET}
        environment["TERTIARY_CACHE_DIR"] = str(cache or empty)
        if source is not None:
            environment["PYTHONPATH"] = str(source / "src")
        start = time.perf_counter()
        command = [sys.executable, *map(str, arguments)]
        process = subprocess.Popen(command, env=environment, stdout=printed, stderr=subprocess.STDOUT)
        memory = MemoryOfTree(process.pid)
        memory.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        memory.ended.set()
        process.returncode = os.waitstatus_to_exitcode(status)
        printed.seek(0)
        if process.returncode:
            sys.exit(f"{' '.join(command)} failed:\n{printed.read()}")
        peak = max(usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024), memory.peak)
        return Measured(seconds, usage.ru_utime + usage.ru_stime, peak / 1e9, printed.read())


def run_case(case, *, report=False, cache=None, source=None):
    options = () if report else ("--no-report",)
    return measure("-m", "tertiary", "run", case, "--out", case.with_suffix(""), *options, cache=cache, source=source)


@dataclass(frozen=True)
class PeerInput:
    path: Path
    omega: np.ndarray
    """The frequencies that the peer solves."""
    frequencies: int
    """How many the case has."""
    panels: int


def peer_input(case, most_frequencies=None):
    """Write the case's panels, lid, depth, frequencies and gauges for the peer, with the first wave's direction.

    A plain script has one mesh, so it gets that of the shortest wave. With `most_frequencies` it gets an even sample.
    """
    plan = plan_case(load_case(case))
    hull, dynamics, first = plan.vessel.hull, plan.vessel.dynamics, plan.problems[0]
    omega = np.unique(np.concatenate([problem.omegas for problem in plan.problems]))
    count = min(most_frequencies or len(omega), len(omega))
    arrays = {
        "planes": np.array([("yOz", "xOz")[mirror.axis] for mirror in hull.mirrors], dtype=str),
        "omega": omega[((np.arange(count) + 0.5) * len(omega) / count).astype(int)],
        "depth": plan.vessel.setup.water_depth,
        "direction": np.radians(first.sea.direction_deg),
        "gauges": plan.vessel.setup.points[list(first.gauges.values())],
    }
    for name, panels in (("hull", hull.panels), ("lid", hull.lid)):
        part = panels.take(np.arange(len(panels) >> len(hull.mirrors)))
        used, faces = np.unique(part.faces, return_inverse=True)
        arrays |= {f"{name}_vertices": part.vertices[used], f"{name}_faces": faces.reshape(-1, 4)}
    if dynamics is not None:
        arrays |= {"center": dynamics.center, "inertia": dynamics.inertia, "stiffness": dynamics.stiffness}
    np.savez(case.with_suffix(".npz"), **arrays)
    return PeerInput(case.with_suffix(".npz"), arrays["omega"], len(omega), len(hull.panels) + len(hull.lid))


def run_peer(given):
    """The run and its RAOs. Each frequency that it was spared counts as the median of those that it solved."""
    run = measure(Path(__file__).with_name("peer.py"), given.path)
    found, spared = json.loads(run.printed.splitlines()[-1]), given.frequencies - len(given.omega)
    whole = {clock: getattr(run, clock) + spared * np.median(found[clock]) for clock in ("seconds", "cpu_seconds")}
    return replace(run, **whole), np.array(found["rao"])
