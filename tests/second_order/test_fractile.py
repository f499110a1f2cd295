"""The crest of a random sea, against simulated ones."""

import numpy as np
import pytest

from tertiary.second_order.fractile import Elevation

COUNT = 6
OMEGA = np.linspace(0.5, 1.0, COUNT)


def elevation_with(resonance, seed):
    """A first harmonic of unit variance. The two weakest waves have a sum of this strength (m)."""
    random = np.random.default_rng(seed)
    linear = np.array([0.1, 0.15, 0.6, 0.65, 0.35, 0.2])
    linear /= np.linalg.norm(linear)
    sums, differences = 0.02 * (1 + random.normal(size=(2, COUNT, COUNT, 2)) @ [1, 1j]) * np.outer(linear, linear)
    sums[:2, :2] += resonance * np.exp(0.7j)
    return Elevation(OMEGA, linear[None], (sums + sums.T)[None] / 2, (differences + differences.conj().T)[None] / 2)


def mean_groups_crest(elevation, level):
    return elevation.top(elevation.linear * level).item()


@pytest.mark.parametrize("resonance", [0, 0.12])
def test_the_crest_is_as_rare_in_a_simulated_sea_as_its_level(resonance):
    elevation, rarity = elevation_with(resonance, seed=1), 3.5
    x = np.random.default_rng(2).normal(size=(500_000, COUNT, 2)) @ [1, 1j]
    first = (x @ elevation.linear[0]).real
    second = np.sum(x * (x @ elevation.sums[0].T + x.conj() @ elevation.differences[0].T), axis=1).real
    simulated = np.quantile(first + second, np.mean(first < rarity))
    assert elevation.random_crest(np.array([rarity])).item() == pytest.approx(simulated, rel=0.05)
    assert (mean_groups_crest(elevation, rarity) < 0.9 * simulated) == (resonance > 0)


@pytest.mark.parametrize("seed", range(5))
def test_it_is_never_below_the_mean_groups(seed):
    elevation = elevation_with(0.02 * seed, seed)
    for level in (0.0, 1.0, 4.0):
        assert elevation.random_crest(np.array([level])).item() >= mean_groups_crest(elevation, level) - 1e-9
