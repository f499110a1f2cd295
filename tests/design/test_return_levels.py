import numpy as np
import pytest

from tertiary.design.return_levels import Crests, return_level
from tertiary.files.times import YEAR


def column(*values):
    return np.array(values, float)[:, None]


def test_one_sea_state_gives_its_most_probable_maximum():
    level, share = return_level(Crests(column(2), column(8)), np.ones(1), 100)
    assert level.item() == pytest.approx(np.sqrt(4 * np.log(100 * 365.25 * 86400 / 8)), rel=1e-9)
    assert share.item() == 1


def test_a_simulated_surface_passes_the_level_once_a_return_period():
    """Gaussian records of three spectra, drawn by their probabilities. Up-crossings are counted."""
    rng, seconds, step, records = np.random.default_rng(7), 2048, 0.125, 1500
    frequency = np.fft.rfftfreq(int(seconds / step), step)
    probability, sigma, peak = np.array([0.7, 0.25, 0.05]), np.array([0.8, 1.0, 1.3]), np.array([0.2, 0.14, 0.09])
    spectra = np.exp(-0.5 * ((frequency / peak[:, None] - 1) / 0.2) ** 2)
    spectra *= (sigma**2 / spectra.sum(axis=1))[:, None]
    first = Crests(column(*sigma**2), column(*np.sqrt(sigma**2 / (spectra @ frequency**2))))
    second = Crests(first.variance, first.period, column(1, 1.2, 1), column(0.12, 0, 0.03))
    years = 1000 / YEAR
    found = [return_level(crests, probability, years) for crests in (first, second)]

    counts, reach = np.zeros((2, 3)), np.searchsorted(frequency, 0.5)
    for state in rng.permutation(np.repeat(range(3), np.round(records * probability).astype(int))):
        amplitudes = np.sqrt(spectra[state, :reach]) * ([1, 1j] @ rng.normal(size=(2, reach)))
        surface = np.fft.irfft(amplitudes, int(seconds / step)) * seconds / step / 2
        raised = second.factor[state] * surface + second.curvature[state] * surface * np.abs(surface)
        for row, (record, (level, _)) in enumerate(zip((surface, raised), found, strict=True)):
            counts[row, state] += np.sum((record[:-1] < level) & (record[1:] >= level))

    # About 3,000 crossings; 6 % in their number is 0.5 % in the level.
    assert counts.sum(axis=1) == pytest.approx([records * seconds / 1000] * 2, rel=0.06)
    for own, (_, share) in zip(counts, found, strict=True):
        assert own / own.sum() == pytest.approx(share[:, 0], abs=0.03)


def test_the_highest_crest_of_simulated_centuries_passes_the_level_in_63_percent():
    rng, centuries = np.random.default_rng(3), 20_000
    probability, variance, period = np.array([0.9, 0.0999, 1e-4]), np.array([1.0, 1.3, 1.9]), np.array([5.0, 7, 9])
    level, share = return_level(Crests(column(*variance), column(*period)), probability, 100)
    crests = rng.multinomial(round(100 * YEAR / 10_800), probability, centuries) * 10_800 / period
    highest = np.sqrt(-2 * variance * np.log(-np.expm1(np.log(rng.random(crests.shape)) / crests)))
    assert np.quantile(highest.max(axis=1), np.exp(-1)) == pytest.approx(level.item(), rel=0.002)
    assert (highest > level).mean(axis=0) == pytest.approx(1 - np.exp(-share[:, 0]), abs=0.012)


@pytest.mark.parametrize("seed", range(5))
def test_properties_of_any_climate(seed):
    rng = np.random.default_rng(seed)
    variance, period = rng.lognormal(0, 1, (30, 4)), rng.uniform(3, 15, (30, 4))
    probability = rng.dirichlet(np.full(30, 0.2))
    level, share = return_level(Crests(variance, period), probability, 10)
    terms = probability[:, None] * 10 * YEAR / period * np.exp(-(level**2) / (2 * variance))
    np.testing.assert_allclose(terms, share, atol=1e-6)
    assert (return_level(Crests(variance, period), probability, 11)[0] > level).all()
    np.testing.assert_allclose(return_level(Crests(variance, period, 1.2), probability, 10)[0], 1.2 * level)
    halved = Crests(np.tile(variance, (2, 1)), np.tile(period, (2, 1)))
    np.testing.assert_allclose(return_level(halved, np.tile(probability / 2, 2), 10)[0], level)


def test_what_never_occurs_or_never_moves_counts_for_nothing_and_what_is_unknown_gives_no_level():
    nan = np.nan
    variance = np.array([[1, 1, 1, 0], [nan, 99, 1, 0], [0, 0, nan, 0]])
    level, _ = return_level(Crests(variance, np.where(variance > 0, 8, nan)), np.array([0.5, 0, 0.5]), 1)
    alone = np.sqrt(2 * np.log(0.5 * YEAR / 8))
    np.testing.assert_allclose(level, [alone, alone, nan, 0])
