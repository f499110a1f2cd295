"""Work that is shared between cores gives what one core would."""

import os
import sys
import threading
import time

import psutil
import pytest
import xarray as xr

import tertiary
from tertiary.forks import shared_out
from tertiary.threads import for_each, thread_count


@pytest.fixture
def two_cores(monkeypatch):
    if sys.platform != "linux":
        pytest.skip("Only Linux shares the work out")
    monkeypatch.setenv("OMP_NUM_THREADS", "2")
    monkeypatch.setattr(threading, "active_count", lambda: 1)  # the test runner has threads of its own


@pytest.mark.parametrize("count", [0, 1, 5])
def test_shared_work_comes_back_in_order(two_cores, count):
    done = shared_out(lambda index: (index, os.getpid()), count)
    assert [index for index, _ in done] == list(range(count))
    assert len({process for _, process in done}) == min(count, 2)


def test_an_idle_process_takes_over_what_is_left(two_cores, tmp_path):
    def work(index):
        (tmp_path / str(index)).touch()
        deadline = time.monotonic() + 30
        while index == 0 and not (tmp_path / "1").exists() and time.monotonic() < deadline:
            time.sleep(0.01)
        return os.getpid()

    first, *others = shared_out(work, 6)
    assert first not in others


def test_a_copy_that_has_finished_ends_and_leaves_its_core_to_the_other(two_cores):
    before = psutil.Process().children()

    def work(index):
        if index == 1:
            return bytes(10_000_000)  # more than a pipe holds
        (copy,) = set(psutil.Process().children()) - set(before)
        deadline = time.monotonic() + 30
        while copy.status() != psutil.STATUS_ZOMBIE and time.monotonic() < deadline:
            time.sleep(0.01)
        return copy.status(), thread_count()

    assert shared_out(work, 2) == [(psutil.STATUS_ZOMBIE, 2), bytes(10_000_000)]


def test_work_whose_process_dies_is_done_here(two_cores):
    here = os.getpid()
    assert shared_out(lambda index: index if os.getpid() == here else os._exit(1), 2) == [0, 1]


def test_an_error_in_shared_work_is_raised_here(two_cores):
    with pytest.raises(ZeroDivisionError):
        shared_out(lambda index: 1 / (1 - index), 2)


def test_a_loop_inside_a_loop_gets_its_share_of_the_cores(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "6")
    inside = []
    for_each(lambda _: inside.append(thread_count()), range(2))
    assert inside == [3, 3]
    assert thread_count() == 6


def test_results_do_not_depend_on_the_number_of_cores(two_cores, monkeypatch):
    hull = tertiary.box_hull(20, 10, 2, wavelength=40, panel_size=4)
    waves = [tertiary.RegularWave(period=period, height=0.5, direction_deg=60) for period in (5, 6, 7)]
    shared = tertiary.solve(hull, waves, upwave=100, cache=False)
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    xr.testing.assert_equal(shared, tertiary.solve(hull, waves, upwave=100, cache=False))
