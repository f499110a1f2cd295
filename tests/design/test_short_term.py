import numpy as np
import pytest
from small import AFLOAT, barge, solve

import tertiary
from tertiary.design.statistics import of_spectrum

STORM = tertiary.Jonswap(3, 9, direction_deg=90, band_hz=(0.08, 0.16), components=8)


@pytest.fixture(scope="module")
def storm():
    motion = tertiary.Motion(**AFLOAT, roll_damping=0.1)
    return solve(barge(), STORM, motion=motion, gauges={"side": (0, -15), "end": (50, 0)}, upwave=500, freeboard=2.5)


def test_one_narrow_band_has_the_textbook_statistics():
    found = of_spectrum(np.array([0.1]), np.array([[1.0]]), duration=10_000, fractile=0.9)
    assert found.significant_height == pytest.approx(4)
    assert found.zero_crossing_period == pytest.approx(10)
    assert found.maximum == pytest.approx(1.8585 * 2, rel=1e-4)  # the highest of 1000 waves is 1.86 Hs
    assert found.exceedances(3.0) == pytest.approx(1000 * np.exp(-4.5))


def test_the_statistics_are_those_counted_in_a_long_record(storm):
    hours, side = 300, storm.sel(gauge="side")
    series = tertiary.time_series(storm, "side", duration=3600 * hours, seed=3, time_step=0.5)

    def upcrossings(record, level):
        return np.count_nonzero((record[:-1] < level) & (record[1:] >= level))

    assert 4 * series.incident.std() == pytest.approx(3 * np.sqrt(1 - storm.energy_left_out.item()), rel=1e-3)
    assert 4 * series.elevation.std() == pytest.approx(side.significant_height.item(), rel=1e-3)
    assert 4 * series.elevation_linear.std() == pytest.approx(side.significant_height_linear.item(), rel=1e-3)
    relative = series.relative.values
    assert 3600 * hours / upcrossings(relative, 0) == pytest.approx(side.relative_zero_crossing_period.item(), rel=0.01)
    assert upcrossings(relative, 2.5) * 3 / hours == pytest.approx(side.exceedances.item(), rel=0.05)
    # The median of the maxima lies 2 to 3 % above their mode.
    assert np.median(relative.reshape(100, -1).max(axis=1)) == pytest.approx(side.relative_maximum.item(), rel=0.05)
    assert side.margin == pytest.approx(2.5 - side.relative_maximum.item())


def test_the_response_spectrum_holds_the_significant_height(storm):
    fine = ((storm.fine_amplitude * storm.fine_rao) ** 2 / 2).sum("fine_frequency")
    np.testing.assert_allclose(4 * np.sqrt(fine), storm.significant_height)
    binned = (storm.spectrum * storm.bin_width).sum("frequency")
    np.testing.assert_allclose(4 * np.sqrt(binned), storm.significant_height, rtol=0.01)


def test_a_seed_gives_one_sea_at_every_gauge(storm):
    def incident(gauge, seed):
        return tertiary.time_series(storm, gauge, duration=100, seed=seed).incident.values

    np.testing.assert_array_equal(incident("side", 1), incident("end", 1))
    assert np.abs(incident("side", 1) - incident("side", 2)).max() > 0.5


@pytest.mark.parametrize(
    "wave",
    [
        tertiary.RegularWave(7, 2.3, 90),
        tertiary.WhiteNoise(3.25, band_hz=(0.142, 0.144), components=1, direction_deg=90),
    ],
)
def test_a_positive_lag_is_a_later_crest(wave):
    result = solve(barge(), wave, upwave=500)
    series = tertiary.time_series(result, duration=7000, time_step=0.02)
    shifts = np.arange(-100, 100)
    match = [np.dot(np.roll(series.elevation_linear.values, shift), series.elevation.values) for shift in shifts]
    assert result.lag_deg > 10
    assert 0.02 * shifts[np.argmax(match)] == pytest.approx(result.lag_deg.item() / 360 * 7, abs=0.02)


@pytest.mark.parametrize(
    ("options", "words"),
    [({"duration": 1e9}, "limit"), ({"time_step": 5}, "cannot show"), ({"seed": -1}, "seed"), ({"gauge": "x"}, "side")],
)
def test_a_record_that_cannot_be_made_is_refused(storm, options, words):
    with pytest.raises(tertiary.InputError, match=words):
        tertiary.time_series(storm, **{"gauge": "side", "duration": 100, **options})
