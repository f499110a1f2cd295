"""What a Capytaine user expects: lists of waves, a dataset of forces, and help with Capytaine's own arguments."""

from dataclasses import replace

import capytaine as cpt
import numpy as np
import pytest
import xarray as xr
from plain_capytaine import floating_body
from small import AFLOAT, BEAM_WAVE, barge, harmonic, solve

import tertiary
from tertiary.solver import responses

pytestmark = pytest.mark.filterwarnings("ignore::tertiary.TertiaryWarning")

WAVES = [tertiary.RegularWave(period, 3, towards) for period in (9, 7) for towards in (30, 90)]
NEAR = {"upwave": 200}


@pytest.fixture(scope="module")
def body():
    mesh = cpt.mesh_parallelepiped((60, 20, 5), center=(3, 1, -2.5), resolution=(10, 4, 2), missing_sides={"top"})
    return floating_body(mesh, (3, 1, -1), (7, 17, 18))


def test_a_list_of_waves_shares_the_responses_and_gives_what_each_gives_alone(monkeypatch):
    solved, response_rows = [], responses.response_rows
    monkeypatch.setattr(responses, "response_rows", lambda *given: solved.append(given) or response_rows(*given))
    together = solve(barge(), WAVES, cache=False, **NEAR)
    assert len(solved) == 2
    assert list(together.wave.values) == ["wave_1", "wave_2", "wave_3", "wave_4"]
    alone = solve(barge(), WAVES[2], **NEAR)
    np.testing.assert_allclose(tertiary.select_wave(together, "wave_3").waterline_rao, alone.waterline_rao, rtol=1e-6)
    assert list(solve(barge(), {"swell": BEAM_WAVE}, **NEAR).wave.values) == ["swell"]


def test_the_linear_dataset_is_capytaines_own(body):
    ours = tertiary.capytaine_dataset(body, WAVES, **NEAR)
    matrix = {"omega": ours.omega.values, "wave_direction": ours.wave_direction.values, "rho": 1025}
    matrix = xr.Dataset(coords=matrix | {"radiating_dof": list(body.dofs)})
    theirs = cpt.BEMSolver().fill_dataset(matrix, body, progress_bar=False)
    ours = ours.assign(excitation_force=ours.excitation_force_linear)
    for name in ("added_mass", "radiation_damping", "excitation_force", "inertia_matrix", "hydrostatic_stiffness"):
        assert ours[name].dims == theirs[name].dims
        np.testing.assert_allclose(ours[name], theirs[name], rtol=0.02, atol=1e-4 * abs(theirs[name]).max().item())
    np.testing.assert_allclose(ours.wavelength, theirs.wavelength)


def test_capytaines_rao_of_the_dataset_is_the_tertiary_motion():
    options = {"motion": tertiary.Motion(**AFLOAT, roll_damping=0.02, roll_damping_quadratic=1e10), **NEAR}
    dataset = tertiary.capytaine_dataset(barge(), WAVES[1:], **options)
    motions = cpt.post_pro.rao(dataset, dissipation=dataset.added_damping)
    assert motions.isel(omega=0, wave_direction=0).isnull().all()
    expected = harmonic(solve(barge(), WAVES[2], **options), "motion_rao", "motion_phase_deg")[0]
    np.testing.assert_allclose(motions.isel(omega=1, wave_direction=0), expected, rtol=1e-4)


def test_a_fixed_hull_in_a_spread_sea_has_the_forces_of_its_result():
    sea = tertiary.Jonswap(4, 9, direction_deg=90, spreading_n=20, band_hz=(0.09, 0.15), components=3)
    dataset, result = tertiary.capytaine_dataset(barge(), sea, **NEAR), solve(barge(), sea, **NEAR)
    assert dataset.added_mass.shape == (3, 6, 6)
    for twin in ("", "_linear"):
        sway = abs(dataset[f"excitation_force{twin}"].sel(influenced_dof="Sway")) * dataset.wave_amplitude
        expected = result[f"force{twin}"].sel(force_dof="Sway") * result.amplitude
        np.testing.assert_allclose(np.sqrt((sway**2).sum("wave_direction")), expected, rtol=2e-3)


def test_two_heights_of_one_wave_do_not_fit_in_a_dataset():
    with pytest.raises(tertiary.InputError, match="'wave_1' and 'wave_2' share a frequency"):
        tertiary.capytaine_dataset(barge(), [WAVES[0], replace(WAVES[0], height=1)])


@pytest.mark.parametrize("entry", [tertiary.solve, tertiary.CoupledSolve, tertiary.capytaine_dataset])
def test_a_capytaine_habit_is_told_what_to_give_instead(entry, body):
    slips = [
        ((body, BEAM_WAVE), {"rho": 1000}, "Give `density`"),
        ((body,), {"omega": 1.0}, r"RegularWave\(period="),
        ((body, BEAM_WAVE), {"dissipation": np.eye(6)}, r"Motion\(..., damping="),
        ((body, BEAM_WAVE), {"freebord": 2}, "Did you mean `freeboard`"),
        ((xr.Dataset(), BEAM_WAVE), {}, "FloatingBody itself"),
        ((body, xr.Dataset(coords={"omega": [1.0]})), {}, "test matrix is not a wave"),
        ((cpt.DiffractionProblem(body=body, omega=1.0), BEAM_WAVE), {}, "not a DiffractionProblem"),
        ((cpt.DiffractionProblem(body=body, omega=1.0),), {}, "not a DiffractionProblem"),
        ((xr.Dataset(),), {}, "FloatingBody itself"),
        ((body, 0.8), {}, "0.8 is not a wave"),
        ((body, np.array(0.8)), {}, "is not a wave"),
        (([tertiary.Body("barge", body)], BEAM_WAVE), {"freeboard": 2}, "each has its own `freeboard`"),
    ]
    for values, named, words in slips:
        with pytest.raises(tertiary.InputError, match=words):
            entry(*values, **named)
