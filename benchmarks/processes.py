"""Whole processes, ours and the peer's, with their time and peak memory. Linux and macOS."""

import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from tertiary.cases.load import load_case
from tertiary.runs.plan import plan_case


@dataclass(frozen=True)
class Measured:
    seconds: float
    cpu_seconds: float
    peak_gb: float
    printed: str


def measure(*arguments, cache=None):
    """Run Python with these arguments. Without a `cache` folder, the cache starts empty."""
    with tempfile.TemporaryDirectory() as empty, tempfile.TemporaryFile("w+") as printed:
        environment = os.environ | {"TERTIARY_CACHE_DIR": str(cache or empty)}
        environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode
        start = time.perf_counter()
        command = [sys.executable, *map(str, arguments)]
        process = subprocess.Popen(command, env=environment, stdout=printed, stderr=subprocess.STDOUT)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        printed.seek(0)
        if process.returncode:
            sys.exit(f"{' '.join(command)} failed:\n{printed.read()}")
        peak_gb = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9
        return Measured(seconds, usage.ru_utime + usage.ru_stime, peak_gb, printed.read())


def ours(case, *options, cache=None):
    return measure("-m", "tertiary", "run", case, "--out", case.with_suffix(""), "--no-report", *options, cache=cache)


def peer_input(case, folder, frequencies=slice(None)):
    """Write the case's own panels, lid, depth, frequencies and gauges for the peer, with the first wave's direction."""
    plan = plan_case(load_case(case))
    hull, dynamics, first = plan.vessel.hull, plan.vessel.dynamics, plan.problems[0]
    arrays = {
        "planes": np.array([("yOz", "xOz")[mirror.axis] for mirror in hull.mirrors], dtype=str),
        "omega": np.unique(np.concatenate([problem.omegas for problem in plan.problems]))[frequencies],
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
    path = folder / f"{case.stem}.npz"
    np.savez(path, **arrays)
    print(f"{case.stem}: {len(hull.panels)} + {len(hull.lid)} panels, {len(arrays['omega'])} frequencies for the peer")
    return path


def peer(path):
    return measure(Path(__file__).with_name("peer.py"), path)


def peer_rao(measured):
    return np.array(json.loads(measured.printed.splitlines()[-1]))
