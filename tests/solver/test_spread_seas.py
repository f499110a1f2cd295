"""Short-crested and crossing seas."""

from dataclasses import replace

import capytaine as cpt
import numpy as np
import plain_capytaine
import pytest
from small import AFLOAT, CASE, barge, codes, solve, write_case

import tertiary
from tertiary import CombinedSea
from tertiary.cases.load import load_case
from tertiary.runs.plan import plan_case
from tertiary.solver.memory import estimate_bytes

BINS = {"band_hz": (0.12, 0.16), "components": 3}
STORM = tertiary.Jonswap(3.5, 7, direction_deg=90, spreading_n=10, **BINS)
GAUGES = np.array([[0.0, -15.0], [30.0, -15.0], [-50.0, 3.0], [10.0, 15.0]])


def run(wave, body=None, gauges=GAUGES, **options):
    named = {str(number): point for number, point in enumerate(gauges)}
    return solve(body or barge(), wave, **{"gauges": named, "upwave": 400, **options})


def ratio(result):
    return (result.significant_height / result.significant_height_linear).values


def assert_same(one, other, tolerance):
    assert np.abs(ratio(one) - 1).max() > 5 * tolerance
    for name in ("significant_height_linear", "significant_height", "design_runup"):
        np.testing.assert_allclose(one[name], other[name], rtol=tolerance)


@pytest.fixture(scope="module")
def storm():
    return run(STORM, fields="all")


@pytest.fixture(scope="module")
def long_crested():
    return run(replace(STORM, spreading_n=None))


def test_a_very_narrow_spreading_is_long_crested(long_crested):
    narrow = run(replace(STORM, spreading_n=None, spreading_deg=0.3))
    assert narrow.directions > 1
    np.testing.assert_allclose(narrow.significant_height[:3], long_crested.significant_height[:3], rtol=0.01)


def test_spreading_takes_most_of_the_effect_away_and_the_warning_with_it(storm, long_crested):
    assert 0 < ratio(storm)[0] - 1 < (ratio(long_crested)[0] - 1) / 2
    assert "long_crested" in codes(long_crested) - codes(storm)


def test_the_linear_result_is_the_energy_weighted_sum_of_capytaines():
    mesh = cpt.mesh_parallelepiped((60, 20, 10), center=(3, 1, 0), resolution=(12, 4, 4)).immersed_part()
    body = plain_capytaine.floating_body(mesh, (3.0, 1.0, -1.0), (7, 16, 17))
    points = np.array([[10.0, -9.0], [33.0, 5.0]])
    wave = tertiary.WhiteNoise(1e-4, (0.119, 0.121), direction_deg=115, components=1, spreading_n=4)
    result = run(wave, body, points)

    omega, offsets = 2 * np.pi * result.frequency.item(), np.radians(np.arange(-80, 81, 10))
    parts = plain_capytaine.hydrodynamics(body, omega, np.radians(115) + offsets, points)
    expected = plain_capytaine.run_up(body, omega, points, *parts)
    for name, values in zip(("rao", "relative_rao", "motion_rao"), expected, strict=True):
        mean = np.sqrt(np.average(np.abs(values) ** 2, axis=0, weights=np.cos(offsets) ** 4))
        np.testing.assert_allclose(result[f"{name}_linear"][0], mean, rtol=0.005)
        np.testing.assert_allclose(result[name][0], mean, rtol=0.005)


@pytest.mark.parametrize("seed", range(2))
def test_turning_hull_and_sea_together_changes_nothing(seed):
    random, hull = np.random.default_rng(seed), barge()
    angle, shift = random.uniform(0, 2 * np.pi), random.uniform(-500, 500, 2)
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    panels, lid = (
        cpt.Mesh(np.column_stack([each.vertices[:, :2] @ turn + shift, each.vertices[:, 2]]), each.faces)
        for each in (hull.panels, hull.lid)
    )
    turned = replace(STORM, direction_deg=75 + np.degrees(angle) - 180 * 2)
    moved = run(turned, cpt.FloatingBody(panels, lid_mesh=lid), GAUGES @ turn + shift)
    assert_same(run(replace(STORM, direction_deg=75)), moved, 0.002)


def test_a_mirrored_sea_gives_the_mirrored_result():
    def crossing(sign):
        swell = tertiary.Jonswap(2, 8, direction_deg=sign * 200, spreading_n=20)
        sea = CombinedSea([replace(STORM, direction_deg=sign * 80, band_hz=None, components=None), swell], **BINS)
        return run(sea, gauges=GAUGES * (1, sign), motion=tertiary.Motion(**AFLOAT, roll_damping=0.1))

    assert_same(crossing(1), crossing(-1), 0.001)


def test_a_sea_in_two_parts_is_the_whole(storm):
    parts = [replace(STORM, hs=3.5 * share, band_hz=None, components=None) for share in (0.6, 0.8)]
    assert_same(storm, run(CombinedSea(parts, **BINS)), 1e-4)


@pytest.mark.parametrize("other", [150, 270])
def test_the_order_of_the_parts_does_not_matter(other):
    parts = [tertiary.Jonswap(3, 7, direction_deg=towards, spreading_n=30) for towards in (90, other)]
    assert_same(*(run(CombinedSea(order, **BINS)) for order in (parts, parts[::-1])), 1e-3)


def test_opposite_seas_load_opposite_sides_alike():
    parts = [tertiary.Jonswap(3, 7, direction_deg=towards) for towards in (90, 270)]
    result = run(CombinedSea(parts, **BINS), gauges=[(0, -15), (0, 15)])
    assert ratio(result)[0] > 1.03
    assert result.significant_height[0] == pytest.approx(result.significant_height[1].item(), rel=0.002)


def test_the_answer_is_continuous_as_a_part_passes_into_the_next_sector():
    found = {}
    for towards in range(150, 176, 3):
        parts = [tertiary.Jonswap(3.5, 7, direction_deg=90), tertiary.Jonswap(2, 7, direction_deg=towards)]
        sea = CombinedSea(parts, **BINS)
        sectors = tertiary.CoupledSolve(barge(), sea, upwave=400)._coupled.problem.sectors
        found[len(sectors)] = sea if len(sectors) == 1 else found.get(2, sea)
        if len(found) == 2:
            break
    np.testing.assert_allclose(ratio(run(found[1])), ratio(run(found[2])), atol=0.01)


def test_the_automatic_numerics_have_settled():
    automatic = run(STORM, upwave=None)
    assert "default_upwave" not in codes(automatic)
    finer = {"directions": 2 * automatic.directions.item() - 1, "points_per_wavelength": 14, "upwave": None}
    for options in ({"upwave": 3 * automatic.upwave.item()}, finer):
        np.testing.assert_allclose(run(STORM, **options).maximum[:3], automatic.maximum[:3], rtol=0.01)


def test_a_long_swell_does_not_blow_up_the_grids_of_a_short_wind_sea(tmp_path):
    parts = [
        '{ kind = "jonswap", hs = 1, tp = 4.5, direction_deg = 100, spreading_n = 4 }',
        '{ kind = "jonswap", hs = 3, tp = 16, direction_deg = 215, spreading_n = 100 }',
    ]
    text = CASE[: CASE.index("[[waves]]")] + f'[[waves]]\nkind = "combined"\nparts = [{", ".join(parts)}]'
    assert estimate_bytes(plan_case(load_case(write_case(tmp_path, text))).problems) < 2e9


def test_a_point_is_in_the_lee_by_the_share_of_energy_that_is_sheltered():
    assert [run(replace(STORM, hs=0.01, direction_deg=each), upwave=100).lee[0] for each in (10, -10)] == [False, True]


def test_the_rays_add_up_to_the_row_and_have_no_common_phase(storm):
    energy = ((storm.directional_amplitude * storm.directional_rao) ** 2).sum("ray_direction_deg")
    np.testing.assert_allclose(np.sqrt(energy) / storm.amplitude, storm.rao, rtol=1e-6)
    assert storm.phase_deg.isnull().all()
    assert storm.lag_deg.isnull().all()


def test_the_map_agrees_with_gauges_away_from_the_hull(storm):
    field = storm.isel(along=[4, 10], across=[12, storm.sizes["across"] // 2])
    result = run(STORM, gauges=[(-across, along) for along in field.along.values for across in field.across.values])
    np.testing.assert_allclose(field.elevation_linear.values.reshape(3, -1), result.rao_linear, atol=0.03)
    np.testing.assert_allclose(field.elevation.values.reshape(3, -1), result.rao, atol=0.03)


def test_a_record_in_time_has_the_significant_height(storm):
    series = tertiary.time_series(storm, "0", duration=100_000, seed=1)
    assert 4 * series.elevation.std() == pytest.approx(storm.significant_height[0].item(), rel=0.01)


def test_the_steps_show_each_direction(storm):
    steps = tertiary.CoupledSolve(barge(), STORM, gauges={"0": GAUGES[0]}, upwave=400)
    while not steps.converged:
        steps.step()
    assert steps.envelope.dims == steps.outgoing.elevation.dims == ("frequency", "direction", "along", "across")
    np.testing.assert_allclose(steps.envelope.share.sum("direction"), 1, atol=0.003)
    with pytest.warns(tertiary.TertiaryWarning):
        np.testing.assert_allclose(steps.result().rao[:, 0], storm.rao[:, 0], rtol=1e-3)
