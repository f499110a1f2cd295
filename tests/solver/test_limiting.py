"""A run at the limiting height has no margin left, whatever height the search began at."""

import math

import pytest
from small import write_case

import tertiary
from tertiary.solver.height_search import HeightSearch

pytestmark = pytest.mark.filterwarnings("ignore::tertiary.TertiaryWarning")

CASE = """
[hull]
box = {{ length = 30, beam = 15, draught = 2 }}
panel_size = 7.5

[motion]
center_of_mass = [0, 0, 2]
radii_of_gyration = [7, 8, 8]
roll_damping_quadratic = 1e8

[points]
overhang = [0, -11, {overhang}]

[[waves]]
{wave}
hs = {hs}

[domain]
upwave = 40
half_width = 60
points_per_wavelength = 3

[statistics]
freeboard = {freeboard}
limiting_hs = {search}

[output]
fields = "none"
"""


def run(folder, wave, hs, freeboard, overhang, search=True):
    text = CASE.format(wave=wave, hs=hs, freeboard=freeboard, overhang=overhang, search=str(search).lower())
    return tertiary.select_wave(tertiary.run_case(write_case(folder, text)))


@pytest.mark.parametrize(
    "wave",
    [
        'kind = "jonswap"\ntp = 8\ndirection_deg = 90\nband_hz = [0.08, 0.2]\ncomponents = 4',
        'kind = "torsethaugen"\ntp = 7.5\ndirection_deg = 90\ncomponents = 8',
        'kind = "ochi_hubble"\ndirection_deg = 90\ncomponents = 6',
    ],
)
def test_a_run_at_the_limit_has_no_clearance_at_the_point_that_governs(tmp_path, wave):
    found = run(tmp_path, wave, hs=1.4, freeboard=8, overhang=5)
    assert found.limiting_point == "overhang"
    assert found.limiting_hs > 1.7
    at_limit = run(tmp_path, wave, found.limiting_hs.item(), freeboard=8, overhang=5, search=False)
    assert abs(at_limit.point_design_margin.item()) < 0.002 * 5
    assert found.limiting_period.item() == pytest.approx(at_limit.peak_period.item(), rel=1e-3)


def test_the_search_stays_within_the_heights_that_the_spectrum_has(tmp_path):
    swell = 'kind = "ochi_hubble"\ntp = 30\ndirection_deg = 180\nband_hz = [0.025, 0.05]\ncomponents = 3'
    assert run(tmp_path, swell, hs=2, freeboard=20, overhang=20).limiting_status == "not_reached"


def test_a_point_level_with_the_still_water_allows_no_sea(tmp_path):
    wave = 'kind = "jonswap"\ntp = 8\nband_hz = [0.08, 0.2]\ncomponents = 4'
    found = run(tmp_path, wave, hs=1, freeboard=8, overhang=0)
    assert (found.limiting_hs, found.limiting_point) == (0, "overhang")


def test_a_height_that_does_not_converge_counts_as_too_high():
    def search(fails_above):
        return HeightSearch(lambda h: math.nan if h > fails_above else math.log(h / 3), 20, 1e-3, {}).run(10)

    assert search(fails_above=3.5) == (pytest.approx(3, rel=1e-3), "found")
    assert search(fails_above=2.5)[1] == "not_converged"


def test_a_few_heights_that_do_not_converge_hide_no_limit_that_others_enclose():
    def use(height):
        return math.nan if 2.95 < height < 3.05 else math.log(height / 3)

    height, status = HeightSearch(use, 20, 2e-3, {}).run(4)
    assert status == "found"
    assert 2.9 < height <= 2.95


@pytest.mark.parametrize("step", [0.01, 0.2])
def test_a_run_up_that_steps_over_the_freeboard_has_its_limit_just_below_the_step(step):
    height, status = HeightSearch(lambda h: math.log(h / 3) + (step if h > 3 else -step), 20, 2e-3, {}).run(1)
    assert status == "found"
    assert 2.99 < height <= 3
