import os
import subprocess
import sys
import threading
import time

import pytest
import threadpoolctl
from small import barge, solve

from tertiary import machine, threads

MB = 10**6
UNLIMITED = 9223372036854771712
JOB = "slurm/uid_1000/job_7"

# A process's lines in /proc/self/cgroup; each mount's top, folder, kind and options; and the files in those folders.
SYSTEMS = {
    "Slurm, version 1, with the limits on the job above the step": (
        f"5:memory:/{JOB}/step_0/task_0\n4:cpu,cpuacct:/{JOB}/step_0\n3:cpuset:/other\n1:name=systemd:/user\n0::/user",
        [("/", "memory", "cgroup", "rw,memory"), ("/", "cpu,cpuacct", "cgroup", "rw,cpu,cpuacct")],
        {
            "memory/memory.limit_in_bytes": UNLIMITED,
            f"memory/{JOB}/memory.limit_in_bytes": 5 * MB,
            f"memory/{JOB}/step_0/task_0/memory.limit_in_bytes": UNLIMITED,
            "memory/other/memory.limit_in_bytes": MB,
            f"cpu,cpuacct/{JOB}/cpu.cfs_quota_us": 300000,
            f"cpu,cpuacct/{JOB}/cpu.cfs_period_us": 100000,
            f"cpu,cpuacct/{JOB}/step_0/cpu.cfs_quota_us": -1,
            f"cpu,cpuacct/{JOB}/step_0/cpu.cfs_period_us": 100000,
        },
    ),
    "a group inside a container, version 1": (
        "5:memory:/docker/abc/job\n4:cpu:/docker/abc",
        [("/docker/abc", "memory", "cgroup", "ro,memory"), ("/docker/abc", "cpu", "cgroup", "ro,cpu")],
        {
            "memory/memory.limit_in_bytes": 9 * MB,
            "memory/job/memory.limit_in_bytes": 5 * MB,
            "cpu/cpu.cfs_quota_us": 125000,
            "cpu/cpu.cfs_period_us": 50000,
        },
    ),
    "a container, version 2": (
        "0::/",
        [("/", "", "cgroup2", "rw")],
        {"memory.max": 5 * MB, "cpu.max": "250000 100000"},
    ),
    "a job, version 2": (
        "0::/job:7/step",
        [("/", "with space", "cgroup2", "rw")],
        {
            "with space/job:7/memory.max": 5 * MB,
            "with space/job:7/cpu.max": "300000 100000",
            "with space/job:7/step/memory.max": "max",
            "with space/job:7/step/cpu.max": "max 100000",
        },
    ),
}


@pytest.fixture
def root(tmp_path, monkeypatch):
    """Stands for /proc/self and /sys/fs/cgroup, on a machine of 64 cores."""
    monkeypatch.setattr(machine, "_PROCESS", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda pid: range(64), raising=False)
    monkeypatch.setenv("OMP_NUM_THREADS", "")  # so that it is put back
    monkeypatch.delenv("OMP_NUM_THREADS")
    machine._cpu_quotas.cache_clear()
    yield tmp_path
    machine._cpu_quotas.cache_clear()


@pytest.mark.parametrize("system", SYSTEMS)
def test_the_limits_of_a_control_group_and_of_those_above_it_bind(root, system):
    groups, mounts, files = SYSTEMS[system]
    lines = ["23 1 8:1 / / rw - ext4 /dev/sda1 rw"]
    for top, folder, kind, options in mounts:
        escaped = str(root / folder).replace(" ", r"\040")
        lines.append(f"36 32 0:33 {top} {escaped} rw,relatime shared:9 - {kind} cgroup {options}")
    for name, content in (files | {"cgroup": groups, "mountinfo": "\n".join(lines)}).items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(f"{content}\n")
    assert (machine.available_bytes(), machine.core_count(), threads.thread_count()) == (5 * MB, 3, 3)
    threads.keep_libraries_to_quota()
    assert os.environ["OMP_NUM_THREADS"] == "3"


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce these limits")
@pytest.mark.parametrize("limit", ["RLIMIT_AS", "RLIMIT_DATA"])
def test_what_a_process_s_own_limit_leaves_can_be_allocated_and_not_much_more(limit):
    script = f"""
import mmap, resource
from tertiary import machine
resource.setrlimit(resource.{limit}, (700 * 10**6, 700 * 10**6))
unfilled = mmap.mmap(-1, 500 * 10**6, mmap.MAP_PRIVATE)
room = machine.available_bytes()
assert room < machine.shared_bytes()
mmap.mmap(-1, room - 40 * 10**6, mmap.MAP_PRIVATE).close()
print("fits")
mmap.mmap(-1, room + 20 * 10**6, mmap.MAP_PRIVATE)
"""
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)
    assert (ended.stdout, "Cannot allocate memory" in ended.stderr) == ("fits\n", True)


def test_a_system_without_control_groups_has_all_its_memory_and_cores(root):
    threads.keep_libraries_to_quota()
    assert machine.available_bytes() > 50 * MB
    assert (machine.core_count(), os.environ.get("OMP_NUM_THREADS")) == (64, None)


@pytest.mark.parametrize(("setting", "count"), [("1", 1), ("3", 3), (" 2,1", 2)])
def test_our_loops_take_as_many_threads_as_openmp(monkeypatch, setting, count):
    monkeypatch.setenv("OMP_NUM_THREADS", setting)
    seen = set()
    threads.for_each(lambda _: (seen.add(threading.get_ident()), time.sleep(0.02)), range(9))
    assert len(seen) == count


def test_the_command_can_set_the_threads_before_numpy_loads():
    script = "import sys, tertiary.cli, tertiary.threads; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


def test_a_solve_leaves_a_programs_blas_threads_as_they_were():
    def counts():
        return {each["num_threads"] for each in threadpoolctl.threadpool_info() if each["user_api"] == "blas"}

    solve(barge(), upwave=100)
    with threadpoolctl.threadpool_limits(2, "blas"):
        with threads.one_blas_thread():
            assert min(counts()) == 1
        solve(barge(), upwave=100)
        assert counts() == {2}
