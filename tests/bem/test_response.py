import tracemalloc

import numpy as np
import pytest
from small import barge

from tertiary.bem import adjoint, layout
from tertiary.bem.response import peak_bytes, response_rows
from tertiary.bem.setup import Setup


def setup_of(hull, depth):
    return Setup(hull, depth, 9.81, np.empty((0, 2)), np.empty((0, len(hull.panels))))


@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize("depth", [np.inf, 20.0])
def test_the_estimate_of_memory_holds(symmetric, depth):
    response_rows(setup_of(barge(), depth), 1.0)  # loads the libraries
    hull = barge(wavelength=30, panel_size=None, water_depth=depth)
    setup = setup_of(hull if symmetric else hull.without_symmetry(), depth).at(1.4)
    layout._kept.clear()
    tracemalloc.start()
    try:
        response_rows(setup, 1.4)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert 0.4 * peak_bytes(setup) < peak < peak_bytes(setup)


def test_threads_change_nothing(monkeypatch):
    setup = setup_of(barge(), 20.0)
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    alone = response_rows(setup, 1.0)
    monkeypatch.setenv("OMP_NUM_THREADS", "3")
    np.testing.assert_array_equal(response_rows(setup, 1.0), alone)


def test_the_second_try_after_a_resonance_gives_the_same_rows(monkeypatch):
    setup = setup_of(barge(), np.inf)
    usual = response_rows(setup, 1.0)
    monkeypatch.setattr(adjoint, "_LARGEST_REACTANCE", 0.0)
    again = response_rows(setup, 1.0)
    assert not np.array_equal(again, usual)
    assert np.all(np.abs(again - usual).max(axis=1) < 1e-3 * np.abs(usual).max(axis=1))
