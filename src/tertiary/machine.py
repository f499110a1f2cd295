"""What this machine, container or job lets the process use."""

from pathlib import Path

import psutil


def available_bytes() -> int:
    """Free memory, within the container's or job's limit if there is one."""
    available = psutil.virtual_memory().available + psutil.Process().memory_info().rss
    limits = [available]
    for path in _control_group_limits():
        try:
            limits.append(int(path.read_text()))
        except (OSError, ValueError):  # no such control group, or "max"
            continue
    return min(limits)


def _control_group_limits() -> list[Path]:
    root = Path("/sys/fs/cgroup")
    try:
        own = Path(Path("/proc/self/cgroup").read_text().splitlines()[-1].split(":", 2)[2].lstrip("/"))
    except (OSError, IndexError):
        return []
    return [root / "memory/memory.limit_in_bytes", *(root / group / "memory.max" for group in (own, *own.parents))]
