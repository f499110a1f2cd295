import numpy as np
import pytest

from tertiary.errors import InputError
from tertiary.measurements import Records, irregular_rao, regular_rao

pytestmark = pytest.mark.filterwarnings("error")

FREQUENCY = np.linspace(0.4, 1.6, 13)


def resonant(frequency):
    """A damped oscillator behind a delay of 0.3 s. Both lag, which is a positive phase under exp(−iωt)."""
    return np.exp(2j * np.pi * frequency * 0.3) / (1 - frequency**2 - 0.3j * frequency)


def sea(transfer=resonant, seed=0, noise=0.05, duration=1800, step=0.1):
    """A white sea, and a gauge's response, each with noise of `noise` times the sea's standard deviation."""
    random, count = np.random.default_rng(seed), round(duration / step)
    lines = np.fft.rfftfreq(2 * count, step)
    amplitudes = (random.normal(size=lines.size) + 1j * random.normal(size=lines.size)) * (abs(lines - 1) < 0.75)
    signals = np.fft.irfft(np.conj([amplitudes, amplitudes * transfer(lines)]))[:, :count]
    signals *= 0.01 / signals[0].std()
    incident, gauge = signals + 0.01 * noise * random.normal(size=signals.shape)
    return Records(step * np.arange(count), incident + 0.5, {"front": gauge - 0.2})


def regular(transfer, frequency=0.937, duration=120, step=0.04):
    time = 7 + step * np.arange(round(duration / step))
    wave = 0.02 * np.exp(-2j * np.pi * frequency * time + 1j) * np.clip((time - 20) / 2, 0, 1)
    response = transfer(time) * wave
    noise = 0.001 * np.random.default_rng(1).normal(size=(2, time.size))
    return Records(time, wave.real + noise[0], {"front": 0.1 + (response + 4 * response**2).real + noise[1]})


@pytest.mark.parametrize("seed", range(4))
def test_a_known_rao_comes_back_within_two_percent(seed):
    found = irregular_rao(sea(seed=seed), FREQUENCY).sel(gauge="front")
    assert found.rao_mean.values == pytest.approx(abs(resonant(FREQUENCY)), rel=0.02)
    assert np.angle(np.exp(1j * np.radians(found.phase_mean_deg)) / resonant(FREQUENCY)) == pytest.approx(0, abs=0.03)
    assert ((found.rao_min < found.rao_mean) & (found.rao_mean < found.rao_max)).all()
    assert (found.phase_max_deg - found.phase_min_deg < 20).all()
    assert found.incident_height_m == pytest.approx(0.04, rel=0.02)


def test_coherence_is_the_share_of_the_gauge_that_the_incident_wave_explains():
    records = sea(lambda frequency: 1, noise=0)
    other = sea(seed=9, noise=0).incident
    gauges = {"same": records.incident, "half": records.incident + other, "none": other}
    found = irregular_rao(Records(records.time, records.incident, gauges), FREQUENCY)
    assert found.coherence.mean("frequency").values == pytest.approx([1, 0.5, 0], abs=0.04)


def test_a_distant_gauge_is_unbiased_once_its_distance_is_known():
    def travelled(frequency):
        return 2 * np.exp(1j * (2 * np.pi * frequency) ** 2 / 9.81 * 5)

    found = irregular_rao(sea(travelled, noise=0), FREQUENCY, window=300, distances={"front": 5}).sel(gauge="front")
    ratio = found.rao_mean * np.exp(1j * np.radians(found.phase_mean_deg)) / travelled(FREQUENCY)
    assert ratio.values == pytest.approx(1, abs=0.015)


def test_a_sea_of_a_few_lines():
    time, phases = 0.1 * np.arange(6000), np.random.default_rng(2).random(13)
    waves = np.exp(2j * np.pi * (phases - np.outer(time, FREQUENCY)))
    records = Records(time, waves.sum(axis=1).real, {"front": (waves @ resonant(FREQUENCY)).real})
    assert irregular_rao(records, FREQUENCY).rao_mean[:, 0].values == pytest.approx(abs(resonant(FREQUENCY)), rel=0.01)


def test_no_window_spans_a_gap():
    whole = sea()
    keep = (whole.time < 450) | (whole.time > 470.05)
    broken = np.where(abs(whole.time - 1000) < 1, np.nan, whole.gauges["front"])
    gauges = {"front": whole.gauges["front"][keep], "broken": broken[keep], "dead": np.full(keep.sum(), np.nan)}
    found = irregular_rao(Records(whole.time[keep], whole.incident[keep], gauges), FREQUENCY, window=200)
    assert found.time.values == pytest.approx([100, 300, 570, 770, 970, 1170, 1370, 1570], abs=0.1)
    assert found.windows[0].values.tolist() == [8, 7, 0]
    assert found.rao_mean.sel(gauge="broken").values == pytest.approx(abs(resonant(FREQUENCY)), rel=0.02)
    assert found.drop_vars("windows").sel(gauge="dead").to_array().isnull().all()


def test_the_calm_before_a_sea_is_left_out():
    records, noise = sea(), 2e-4 * np.random.default_rng(3).normal(size=(2, 18000))
    calm = records.time < 400
    incident, front = np.where(calm, noise, [records.incident, records.gauges["front"]])
    found = irregular_rao(Records(records.time, incident, {"front": front}), FREQUENCY, window=200)
    assert found.time[0] == pytest.approx(500, abs=0.1)
    assert found.rao_mean[:, 0].values == pytest.approx(abs(resonant(FREQUENCY)), rel=0.02)


def test_froude_scaling_moves_the_frequencies_only():
    model, full = irregular_rao(sea(), FREQUENCY), irregular_rao(sea().scaled(49), FREQUENCY / 7)
    assert full.window_rao.values == pytest.approx(model.window_rao.values, rel=1e-3)
    assert (full.window_s, full.incident_height_m) == pytest.approx((7 * model.window_s, 49 * model.incident_height_m))


def test_a_regular_wave_gives_its_first_harmonic():
    found = regular_rao(regular(lambda time: 2.5 * np.exp(3.14j)), window=4.5).squeeze()
    assert float(found.frequency) == pytest.approx(0.937, rel=1e-3)
    assert float(found.rao_mean) == pytest.approx(2.5, rel=0.005)
    assert abs(float(found.phase_mean_deg)) == pytest.approx(180, abs=0.5)
    assert found.phase_max_deg - found.phase_min_deg < 3
    assert found.incident_height_m == pytest.approx(0.04, rel=0.01)
    assert found.coherence > 0.999


def test_windows_show_the_build_up_and_skip_the_calm_before_it():
    def growing(time):
        return (2 + time / 100) * np.exp(1j * time / 200)

    found = regular_rao(regular(growing)).squeeze()
    assert 18 < found.time[0] < 26
    assert found.window_rao.values == pytest.approx(abs(growing(found.time.values)), rel=0.02)
    assert found.window_phase_deg.values == pytest.approx(np.degrees(found.time.values / 200), abs=1.5)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: irregular_rao(sea(), [6]), "too long for waves of 6 Hz"),
        (lambda: irregular_rao(sea(), [-1]), "frequency"),
        (lambda: irregular_rao(sea(), [1], window=2), "too short"),
        (lambda: irregular_rao(sea(), [1], window=0), "window"),
        (lambda: irregular_rao(sea(), [1], window=5000), "longest stretch"),
        (lambda: irregular_rao(sea(duration=10), [0.4]), "longest stretch"),
        (lambda: irregular_rao(sea(), [1], distances={"back": 1}), "not a gauge"),
        (lambda: regular_rao(sea()), "not regular"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
