"""A lock or a cache may cost time, and nothing else."""

import errno
import os
import runpy
import subprocess
import sys
import threading
from pathlib import Path

import pytest
import threadpoolctl

from tertiary import threads
from tertiary.bem.cache import ResponseCache
from tertiary.files import lock

fcntl, pwd = pytest.importorskip("fcntl"), pytest.importorskip("pwd")

LOOP = """
from tertiary.compiled import compiled

@compiled
def double(x):
    return 2 * x
"""

SOLVE_AND_FORK = """
import multiprocessing
import tertiary

def rao():
    hull = tertiary.box_hull(20, 10, 4, wavelength=60, panel_size=5)
    return tertiary.solve(hull, tertiary.RegularWave(6, 0.5), upwave=60).rao.item()

print(rao())
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(pool.apply_async(rao).get(timeout=120))
"""


@pytest.mark.parametrize("error", [errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP])
def test_a_disk_without_locks_keeps_nobody_out_or_waiting(tmp_path, monkeypatch, error):
    def refuse(*arguments):
        raise OSError(error, os.strerror(error))

    monkeypatch.setattr(fcntl, "flock", refuse)
    (path := tmp_path / "lock").touch()  # as a killed run leaves it
    with lock.holding(path) as ours:
        assert ours
        assert not lock.is_held(path)
    assert not path.exists()


@pytest.fixture
def load_loop(tmp_path):
    """Defines a compiled loop afresh, as a new process would. Numba keeps its code beside the file."""
    (source := tmp_path / "loop.py").write_text(LOOP)

    def load():
        return runpy.run_path(str(source), run_name="loop")["double"]

    return load


def emptied(content):
    return b""


def with_a_hole(content):
    start = len(content) // 4
    return content[:start] + bytes(16 * [0xFF]) + content[start + 16 :]


@pytest.mark.parametrize(("files", "damage"), [("*.nbi", emptied), ("*.nbc", emptied), ("*.nbc", with_a_hole)])
def test_a_damaged_cache_of_compiled_loops_is_made_anew(load_loop, files, damage):
    first = load_loop()
    assert first(2) == 4
    (path,) = Path(first.stats.cache_path).glob(files)
    path.write_bytes(damage(path.read_bytes()))
    second, third = load_loop(), load_loop()
    assert (second(3), third(4)) == (6, 8)
    assert (len(second.stats.cache_hits), len(third.stats.cache_hits)) == (0, 1)


def test_a_loop_runs_though_its_cache_is_on_a_full_disk(load_loop, monkeypatch):
    def full(*arguments):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "replace", full)
    assert load_loop()(2) == 4


def test_a_user_with_no_home_can_solve_and_so_can_a_forked_pool(tmp_path):
    environment = {name: value for name, value in os.environ.items() if "CACHE" not in name or "NUMBA" in name}
    environment |= {"HOME": os.devnull, "TMPDIR": str(tmp_path), "OMP_NUM_THREADS": "2"}
    ended = subprocess.run([sys.executable, "-c", SOLVE_AND_FORK], env=environment, capture_output=True, text=True)
    assert ended.returncode == 0, ended.stderr
    in_parent, in_pool = map(float, ended.stdout.split())
    assert 1 < in_parent < 2.5
    assert in_pool == pytest.approx(in_parent, rel=1e-5)
    assert not list(tmp_path.iterdir())


def test_a_user_whom_the_system_does_not_know_has_no_cache_of_responses(monkeypatch):
    for name in ("HOME", "XDG_CACHE_HOME", "TERTIARY_CACHE_DIR"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(pwd, "getpwuid", {}.__getitem__)
    cache = ResponseCache.from_environment()
    assert (cache.limit_bytes, cache.usage(), cache.load("a" * 40, (1, 1))) == (0, (0, 0), None)


def test_blas_gets_its_threads_back_when_the_last_of_two_overlapping_solves_ends():
    def counts():
        return {each["num_threads"] for each in threadpoolctl.threadpool_info() if each["user_api"] == "blas"}

    has_entered, may_leave = threading.Event(), threading.Event()

    def second_solve():
        with threads.one_blas_thread():
            has_entered.set()
            may_leave.wait()

    import scipy.linalg  # noqa: F401  (so that its BLAS is limited too)

    with threadpoolctl.threadpool_limits(2, "blas"):
        with threads.one_blas_thread():
            (other := threading.Thread(target=second_solve)).start()
            has_entered.wait()
        during = counts()
        may_leave.set()
        other.join()
        assert (min(during), counts()) == (1, {2})
