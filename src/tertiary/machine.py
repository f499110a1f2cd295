"""What this machine, container or job lets the process use."""

import math
import os
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path, PurePosixPath

import psutil

_PROCESS = Path("/proc/self")
# Address space that libraries and stacks take and do not fill. Much of it is mapped only once a solve begins.
_LEAST_UNFILLED = 450_000_000


def available_bytes() -> int:
    """The memory that this process may fill, with what it has filled already."""
    return min([shared_bytes(), *_process_limits()])


def shared_bytes() -> int:
    """Free memory for this process and its children together, within the container's or job's limit."""
    limits = [psutil.virtual_memory().available + psutil.Process().memory_info().rss]
    for group in _control_groups("memory"):
        limits += _numbers(group / "memory.max") + _numbers(group / "memory.limit_in_bytes")
    return min(limits)


def _process_limits() -> Iterator[int]:
    """What `ulimit -v` and `ulimit -d` leave on Linux. What is mapped counts against them, filled or not."""
    if not psutil.LINUX:
        return
    process = psutil.Process()
    used = process.memory_info()
    unfilled = {psutil.RLIMIT_AS: max(used.vms - used.rss, _LEAST_UNFILLED), psutil.RLIMIT_DATA: used.data - used.rss}
    for limit, taken in unfilled.items():
        if (cap := process.rlimit(limit)[0]) != psutil.RLIM_INFINITY:
            yield max(cap - max(taken, 0), 0)


def core_count() -> int:
    """The cores that the process may run on, or fewer if its container or job has the CPU time of fewer."""
    return min([visible_cores(), *_cpu_quotas()])


def visible_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache  # every loop in threads asks
def _cpu_quotas() -> list[int]:
    shares = (
        _numbers(group / "cpu.max") or _numbers(group / "cpu.cfs_quota_us") + _numbers(group / "cpu.cfs_period_us")
        for group in _control_groups("cpu")
    )
    return [math.ceil(share[0] / share[1]) for share in shares if len(share) == 2 and min(share) > 0]


def _control_groups(controller: str) -> Iterator[Path]:
    """The folders of the process's group and of all above it, whose limits bind it too, in versions 1 and 2."""
    own = {}
    for line in _text(_PROCESS / "cgroup").splitlines():
        _, controllers, path = line.split(":", 2)
        if not controllers or controller in controllers.split(","):
            own["cgroup" if controllers else "cgroup2"] = PurePosixPath(path)
    for line in _text(_PROCESS / "mountinfo").splitlines():
        mount, _, system = (part.split(" ") for part in line.partition(" - "))
        kind, options = system[0], system[-1].split(",")
        if kind in own and (kind == "cgroup2" or controller in options):
            # A container sees only the part of the tree below `top`.
            top, folder = (re.sub(r"\\([0-7]{3})", lambda code: chr(int(code[1], 8)), field) for field in mount[3:5])
            below = own[kind].relative_to(top) if own[kind].is_relative_to(top) else PurePosixPath()
            yield from (Path(folder, group) for group in (below, *below.parents))


def _numbers(path: Path) -> list[int]:
    """Empty where there is no such file, or it says "max"."""
    try:
        return [int(word) for word in _text(path).split()]
    except ValueError:
        return []


def _text(path: Path) -> str:
    try:
        return os.fsdecode(path.read_bytes())
    except OSError:
        return ""
