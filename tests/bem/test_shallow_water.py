"""The longest waves that `check` accepts are solved."""

import numpy as np
import pytest
from bem.plan_equation import block_rao
from small import VANISHING, solve, write_case

import tertiary
from tertiary.bem.green import SHALLOWEST_KH

HULL = """
[water]
depth = 3
[hull]
box = { length = 20, beam = 8, draught = 1.5 }
[domain]
upwave = 200
[[waves]]
direction_deg = 90
"""


@pytest.mark.filterwarnings("ignore::tertiary.TertiaryWarning")
@pytest.mark.parametrize(
    "wave", ['kind = "regular"\nperiod = 28\nheight = 0.05', 'kind = "jonswap"\nhs = 0.3\ntp = 19\ncomponents = 8']
)
def test_a_swell_in_three_metres_passes_a_small_barge(tmp_path, command, wave):
    case = write_case(tmp_path, HULL + wave)
    assert command("check", case)[0] == 0
    longest = tertiary.run_case(case).isel(wave=0, component=0)
    assert longest.converged
    assert longest.wavenumber * 3 < 0.17
    np.testing.assert_allclose(longest.rao_linear, 1, atol=0.03)


@pytest.mark.parametrize("kh", [1.001 * SHALLOWEST_KH, 0.124])
def test_a_block_in_the_shallowest_water_has_the_exact_run_up(kh):
    k, gauges = kh / 3, -20 + np.array([0, 30j])
    hull = tertiary.box_hull(40, 120, 3, wavelength=2 * np.pi / k, water_depth=3)
    wave = tertiary.RegularWave(2 * np.pi / np.sqrt(9.81 * k * np.tanh(kh)), steepness=VANISHING)
    result = solve(hull, wave, gauges={"middle": (-20, 0), "aside": (-20, 30)}, water_depth=3, upwave=400)
    np.testing.assert_allclose(result.rao_linear[0], block_rao(40, 120, k, gauges), rtol=0.015)
