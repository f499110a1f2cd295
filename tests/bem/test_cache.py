import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from small import AFLOAT, BEAM_WAVE, barge, solve

import tertiary
from tertiary.bem import layout
from tertiary.bem.cache import ResponseCache
from tertiary.solver import responses

ROWS = (np.arange(600).reshape(20, 30) * (1 + 2j)).astype(np.complex64)


@pytest.fixture
def solves(tmp_path, monkeypatch):
    """An empty cache, and the frequencies at which the boundary elements were really solved."""
    monkeypatch.setenv("TERTIARY_CACHE_DIR", str(tmp_path))
    solved, real = [], responses.response_rows
    monkeypatch.setattr(responses, "response_rows", lambda setup, omega: solved.append(omega) or real(setup, omega))
    return solved


def test_one_response_serves_every_height_direction_and_loading(solves):
    solve(barge(), upwave=100)
    other = replace(BEAM_WAVE, steepness=0.01, direction_deg=33)
    options = {"upwave": 150, "motion": tertiary.Motion(**AFLOAT), "density": 1000}
    warm = solve(barge(), other, **options)
    assert len(solves) == 1
    assert warm.identical(solve(barge(), other, cache=False, **options))
    assert len(solves) == 2


@pytest.mark.parametrize(
    ("hull", "options"),
    [
        (tertiary.box_hull(100, 30, 6.0001, wavelength=76, panel_size=12), {}),
        (barge(panel_size=9), {}),
        (barge(), {"water_depth": 40}),
        (barge(), {"gravity": 9.8}),
        (barge(), {"gauges": {"other": (1, -20)}}),
        (barge(), {"wave": replace(BEAM_WAVE, period=7.0001)}),
    ],
)
def test_a_change_of_what_the_response_depends_on_misses(solves, hull, options):
    solve(barge(), upwave=100)
    changed = solve(hull, upwave=100, **options)
    assert len(solves) == 2
    assert changed.identical(solve(hull, upwave=100, cache=False, **options))


def test_a_finite_depth_solve_repeats_to_the_last_digit():
    first = solve(barge(), water_depth=21, upwave=100, cache=False)
    layout._kept.clear()  # as in a new process
    assert first.identical(solve(barge(), water_depth=21, upwave=100, cache=False))


def test_a_damaged_entry_is_rebuilt(solves, tmp_path):
    clean = solve(barge(), upwave=100)
    (entry,) = tmp_path.rglob("*.npz")
    whole = entry.read_bytes()
    middle = len(whole) // 2
    for damaged in (b"", whole[:middle], whole[:middle] + bytes(8) + whole[middle + 8 :]):
        entry.write_bytes(damaged)
        assert solve(barge(), upwave=100).identical(clean)
    assert len(solves) == 4
    solve(barge(), upwave=100)
    assert len(solves) == 4


def test_no_flipped_byte_gives_wrong_rows(tmp_path):
    store, key, rows = ResponseCache(tmp_path, 10**6), "a" * 40, ROWS[:2, :3]
    store.store(key, rows)
    path = tmp_path / f"{key}.npz"
    whole = path.read_bytes()
    for index in range(len(whole)):
        for flip in (0x01, 0x5A):
            path.write_bytes(whole[:index] + bytes([whole[index] ^ flip]) + whole[index + 1 :])
            loaded = store.load(key, rows.shape)
            assert loaded is None or np.array_equal(loaded, rows)


def test_a_pickle_in_an_entrys_place_counts_as_missing(tmp_path):
    key = "a" * 40
    np.savez(tmp_path / f"{key}.npz", **{key: ROWS.astype(object)})
    assert ResponseCache(tmp_path, 10**6).load(key, ROWS.shape) is None


def test_the_least_recently_used_go_first_and_other_files_stay(tmp_path):
    store = ResponseCache(tmp_path, 3 * (ROWS.nbytes + 500))
    (tmp_path / "mine.npz").write_text("kept")
    for age, letter in enumerate("abc"):
        store.store(letter * 40, ROWS)
        os.utime(tmp_path / f"{letter * 40}.npz", (age, age))
    store.load("a" * 40, ROWS.shape)
    store.store("d" * 40, ROWS)
    assert sorted(path.name[0] for path in tmp_path.iterdir()) == ["a", "c", "d", "m"]
    store.clear()
    assert [path.name for path in tmp_path.iterdir()] == ["mine.npz"]


def test_readers_see_an_entry_whole_or_not_at_all_while_others_write_and_clear(tmp_path):
    def work(number):
        store, key = ResponseCache(tmp_path, 2 * ROWS.nbytes), "abc"[number % 3] * 40
        store.store(key, ROWS * (number % 3))
        loaded = store.load(key, ROWS.shape)
        if number % 7 == 0:
            store.clear()
        return loaded is None or np.array_equal(loaded, ROWS * (number % 3))

    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(work, range(100)))


def test_a_cache_that_cannot_be_written_costs_no_result(tmp_path, monkeypatch):
    (tmp_path / "file").write_text("")
    monkeypatch.setenv("TERTIARY_CACHE_DIR", str(tmp_path / "file"))
    assert solve(barge(), upwave=100).converged


def test_the_command_shows_and_clears_it(solves, command, monkeypatch):
    solve(barge(), upwave=100)
    assert "holds 1 responses" in command("cache")[1]
    assert "Removed 1 responses" in command("cache", "clear")[1]
    assert "holds 0 responses" in command("cache")[1]
    monkeypatch.setenv("TERTIARY_CACHE_GB", "lots")
    status, text = command("cache")
    assert status == 2
    assert "TERTIARY_CACHE_GB" in text
