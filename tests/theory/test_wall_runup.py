import math

import pytest

from tertiary.errors import InputError, TertiaryWarning
from tertiary.theory import wavenumber
from tertiary.theory.wall import ShortCrestedWave, deep_water_wavelength, wall_runup

pytestmark = pytest.mark.filterwarnings("error")

# Kimmoun, Branger & Kharif (1999), table III: frequency in Hz, height and wavelength in cm, ak. Last, the wavelength
# that their eq. 32 gives with g = 9.81 and T/ρ = 74e-6 m³/s², which the paper does not state.
TABLE_III = {
    1: (3.71, 1.10, 12.45, 0.28, 12.437),
    2: (4.30, 0.75, 9.35, 0.25, 9.280),
    3: (4.45, 0.49, 8.48, 0.18, 8.472),
    4: (3.66, 0.66, 12.18, 0.17, 12.223),
    5: (4.05, 0.54, 10.06, 0.17, 10.069),
    6: (4.64, 0.44, 7.83, 0.18, 7.830),
}


def wavelength_cm(frequency, height):
    return 100 * deep_water_wavelength(height / 100, 1 / frequency, kinematic_surface_tension=74e-6)


@pytest.mark.parametrize("run", TABLE_III)
def test_table_iii(run):
    frequency, height, printed, ak, computed = TABLE_III[run]
    wavelength = wavelength_cm(frequency, height)
    assert wavelength == pytest.approx(computed, abs=5e-4)
    assert math.pi * height / wavelength == pytest.approx(ak, abs=0.005)
    if run not in (2, 4):
        assert wavelength == pytest.approx(printed, abs=0.015)


def test_rounding_of_the_input_explains_run_4_but_not_run_2():
    assert wavelength_cm(3.665, 0.655) == pytest.approx(12.18, abs=0.015)
    assert wavelength_cm(4.295, 0.755) < 9.35 - 0.015


@pytest.mark.parametrize("height", [0, 1e-9])
def test_a_low_wave_has_the_linear_wavelength(height):
    assert deep_water_wavelength(height, 8) == pytest.approx(9.81 * 64 / (2 * math.pi), rel=1e-14)
    result = wall_runup(height, 8, 0.5, 12)
    assert result.wavelength == pytest.approx(2 * math.pi / wavenumber(2 * math.pi / 8, 12))
    assert (result.crest, result.trough) == pytest.approx((height, -height), rel=1e-6, abs=0)


@pytest.mark.parametrize("depth", [8, 20, math.inf])
def test_the_head_on_crest_is_that_of_a_second_order_standing_wave(depth):
    k, height = wavenumber(2 * math.pi / 7, depth), 0.8
    tanh = math.tanh(k * depth)
    rise = k * height**2 / 8 * (tanh + 1 / tanh + (3 - tanh**2) / tanh**3)
    result = wall_runup(height, 7, 0, depth, order=2)
    assert (result.crest, result.trough) == pytest.approx((height + rise, rise - height))


@pytest.mark.parametrize(
    ("height", "period", "angle", "depth", "tension"),
    [
        (4, 8, 0, math.inf, 0),
        (3, 8, 0.9, 20, 0),
        (0.0044, 1 / 4.64, 0.61, math.inf, 74e-6),
        (1e-4, 0.02, 0.7, 1, 74e-6),
    ],
)
def test_the_result_is_a_short_crested_wave_of_the_given_period(height, period, angle, depth, tension):
    result = wall_runup(height, period, angle, depth, kinematic_surface_tension=tension)
    wave, k = (
        ShortCrestedWave(result.steepness, angle, result.depth, result.capillarity),
        2 * math.pi / result.wavelength,
    )
    assert wave.omega * math.sqrt(9.81 * k) == pytest.approx(2 * math.pi / period, rel=1e-10)
    assert result.crest == pytest.approx(wave.elevation(0, 0) / k)
    assert result.crest - result.trough == pytest.approx(2 * height)


def test_froude_scaling():
    model, full = wall_runup(0.06, 1.1, 0.9, 0.5), wall_runup(0.06 * 49, 1.1 * 7, 0.9, 0.5 * 49)
    assert full.crest == pytest.approx(49 * model.crest)


@pytest.mark.parametrize(
    ("arguments", "code"),
    [((4, 8, 0, 60), "small_divisor"), ((2, 8, 1.2), "mach_stem"), ((11, 8, 0.5), "breaking")],
)
def test_each_limit_warns_once(arguments, code):
    with pytest.warns(TertiaryWarning) as caught:
        result = wall_runup(*arguments)
    assert [notice.code for notice in result.notices].count(code) == 1
    assert len(caught) == len(result.notices)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [((-1, 8), "height"), ((1, 0), "period"), ((1, 8, 45), "radians"), ((1, 8, 0, -3), "depth"), ((40, 8), "break")],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        wall_runup(*arguments)


def test_a_diverging_series_gives_no_figure():
    with pytest.raises(InputError, match="diverges"):
        wall_runup(4, 8.16, math.radians(60), 7, order=9)
