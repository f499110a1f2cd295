"""With default settings, linear run-up in finite depth is within 1.5 % of exact values."""

import numpy as np
import pytest
from bem.plan_equation import block_rao
from small import VANISHING, solve

import tertiary
from tertiary.hull.surface_rows import in_rows
from tertiary.theory import wavenumber

# Length, beam and depth, and the RAO in waves of 1 s at the middle of the face and 0.8 m along it. Computed to 0.1 %.
BLOCKS = [
    (0.8, 9.6, 1.0, (1.943, 2.083)),
    (0.8, 4.8, 0.5, (2.106, 1.926)),
    (1.6, 3.2, 1.0, (1.783, 2.293)),
    (1.6, 3.2, 0.3, (2.09, 2.015)),
]


def as_box(folder, length, beam, depth, **options):
    return tertiary.box_hull(length, beam, depth, water_depth=depth, **options)


def as_file(folder, length, beam, depth, **options):
    """Four walls of two triangles each, as a CAD program would export them."""
    plan = [(1, -1), (1, 1), (-1, 1), (-1, -1)]
    lines = [f"v {x * length / 2} {y * beam / 2} {z}" for z in (-depth, 0) for x, y in plan]
    for a, b in ((1, 2), (2, 3), (3, 4), (4, 1)):
        lines += [f"f {a} {b} {b + 4}", f"f {a} {b + 4} {a + 4}"]
    (folder / "block.obj").write_text("\n".join(lines) + "\n")
    return tertiary.read_hull(folder / "block.obj", water_depth=depth, **options)


def run_up(hull, depth, gauges, direction_deg=0):
    wave = tertiary.RegularWave(1, steepness=VANISHING, direction_deg=direction_deg)
    named = {str(place): (place.real, place.imag) for place in gauges}
    return solve(hull, wave, gauges=named, water_depth=depth, upwave=3).rao_linear.values.ravel()


@pytest.mark.parametrize("make", [as_box, as_file])
@pytest.mark.parametrize(("length", "beam", "depth", "exact"), BLOCKS)
def test_the_tabulated_blocks(tmp_path, make, length, beam, depth, exact):
    hull = make(tmp_path, length, beam, depth, wavelength=2 * np.pi / float(wavenumber(2 * np.pi, depth)))
    np.testing.assert_allclose(run_up(hull, depth, -length / 2 + np.array([0, 0.8j])), exact, rtol=0.015)


def test_the_plan_equation_gives_the_tabulated_values():
    length, beam, depth, exact = BLOCKS[3]
    found = block_rao(length, beam, float(wavenumber(2 * np.pi, depth)), -length / 2 + np.array([0, 0.8j]))
    np.testing.assert_allclose(found, exact, rtol=1e-3)


@pytest.mark.parametrize("seed", range(4))
def test_other_blocks_depths_and_directions(seed):
    random = np.random.default_rng(seed)
    length, beam, depth = np.exp(random.uniform(np.log([0.3, 0.6, 0.08]), np.log([2, 3, 2.5])))
    k, direction = float(wavenumber(2 * np.pi, depth)), random.uniform(0, 40)
    gauges = -length / 2 + 1j * beam * random.uniform(-0.4, 0.4, 5)
    hull = as_box(None, length, beam, depth, wavelength=2 * np.pi / k)
    exact = block_rao(length, beam, k, gauges, np.radians(direction))
    np.testing.assert_allclose(run_up(hull, depth, gauges, direction), exact, rtol=0.015)


def test_a_box_just_off_the_bed_of_deep_waves_is_the_block():
    length, beam, depth, exact = BLOCKS[2]
    hull = tertiary.box_hull(length, beam, 0.9 * depth, wavelength=1.56, water_depth=depth)
    np.testing.assert_allclose(run_up(hull, depth, -length / 2 + np.array([0, 0.8j])), exact, rtol=0.015)


def test_rows_keep_the_surface_of_any_triangles():
    corners = np.random.default_rng(0).uniform([-1, -1, -1], [1, 1, 0], (50, 3, 3))
    corners[:25, :2, 2] = 0
    given = tertiary.hull.Panels.from_corners(corners[:, [0, 1, 2, 2]])
    cut = in_rows(given, 1.0, 10.0, 1.0)
    assert len(cut) > 2 * len(given)
    assert cut.areas.sum() == pytest.approx(given.areas.sum())
    np.testing.assert_allclose(*((p.areas * p.normals.T) @ p.centers for p in (cut, given)), atol=1e-9)
    level = np.sum(cut.corners[..., 2] == 0, axis=1) >= 2
    assert cut.corners[level][..., 2].min() >= -0.13
