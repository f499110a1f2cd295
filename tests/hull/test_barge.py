"""A barge from its particulars: its shape, its mesh, and how it floats."""

import pickle

import numpy as np
import pytest
from hull.shapes import assert_sound, codes, flipped, read, sheet
from small import solve

from tertiary import Body, InputError, Motion, RegularWave, Weight, barge_hull
from tertiary.hull import assemble
from tertiary.hull.hydrostatics import metacentric_heights

LENGTH, BEAM, DEPTH, DRAUGHT = 91.4, 27.4, 6.1, 3.5
RAKES = {"bow_rake": (12, 4.5), "stern_rake": (8, 3)}
DENSITY = 1025


def barge(draught=DRAUGHT, **options):
    return barge_hull(LENGTH, BEAM, DEPTH, draught, **options)


def by_columns(length, beam, draught, radius, bow, stern, count=400):
    """The volume and KM, from upright columns of water under a fine grid."""
    x, y = (((np.arange(count) + 0.5) / count - 0.5) * side for side in (length, beam))
    keel = np.interp(x, [-length / 2, stern[0] - length / 2, length / 2 - bow[0], length / 2], [stern[1], 0, 0, bow[1]])
    bilge = radius - np.sqrt(radius**2 - np.maximum(np.abs(y) - beam / 2 + radius, 0) ** 2)
    depth = np.maximum(draught - keel[:, None] - bilge, 0)
    moment = np.sum(np.where(depth > 0, y**2, 0) - depth**2 / 2)
    return depth.mean() * length * beam, draught + moment / depth.sum()


def km(hull):
    return metacentric_heights(hull.panels, np.array([0, 0, -hull.draught]))[0]


def test_a_raked_barge_meets_the_closed_forms():
    wet_bow = 12 * DRAUGHT / 4.5
    waterline = LENGTH - 12 + wet_bow
    # Seen from the side it is a rectangle less two triangles, whose centres are a third of the way up.
    cut_off = [(wet_bow * DRAUGHT / 2, DRAUGHT / 3), (8 * 3 / 2, 3 / 3)]
    profile = waterline * DRAUGHT - sum(area for area, _ in cut_off)
    kb = (waterline * DRAUGHT**2 / 2 - sum(area * height for area, height in cut_off)) / profile
    hull = barge(**RAKES)
    assert hull.volume == pytest.approx(BEAM * profile, rel=1e-9)
    assert km(hull) == pytest.approx(kb + waterline * BEAM**2 / 12 / profile, rel=1e-9)


@pytest.mark.parametrize("radius", [0.1, 1.0, DRAUGHT])
def test_round_bilges_take_their_area_from_the_section(radius):
    area = BEAM * DRAUGHT - (2 - np.pi / 2) * radius**2
    assert barge(bilge_radius=radius).volume == pytest.approx(LENGTH * area, rel=1e-6)


@pytest.mark.parametrize("seed", range(10))
def test_any_barge_has_a_sound_mesh_and_the_right_hydrostatics(seed):
    random = np.random.default_rng(seed)
    length = random.uniform(20, 200)
    beam = length / random.uniform(2, 6)
    depth = beam / random.uniform(2, 6)
    draught = depth * random.uniform(0.2, 0.9)
    radius = draught * random.choice([0, 0.1, 0.5])
    bow, stern = ((length * random.uniform(0.02, 0.5), random.choice([draught, depth, depth / 9])) for _ in "bs")
    stern = bow if seed % 3 == 0 else stern
    shape = {"bilge_radius": radius, "bow_rake": bow, "stern_rake": stern}
    hull = barge_hull(length, beam, depth, draught, wavelength=length / 2, **shape)
    assert_sound(hull)
    assert not hull.notices
    assert len(hull.mirrors) == (2 if stern == bow else 1)
    assert (hull.volume, km(hull)) == pytest.approx(by_columns(length, beam, draught, radius, bow, stern), rel=2e-3)


def test_another_mesh_of_it_keeps_the_shape_and_can_go_to_a_worker():
    hull = barge(bilge_radius=0.5, **RAKES)
    finer = pickle.loads(pickle.dumps(hull)).for_waves(20)
    assert len(finer.panels) > len(hull.panels)
    assert finer.volume == pytest.approx(hull.volume, rel=1e-9)
    assert finer.waterline.shape.equals(hull.waterline.shape)


def test_its_run_up_is_that_of_a_mesh_from_a_file(tmp_path):
    x = np.array([-LENGTH / 2, -LENGTH / 2, 8 - LENGTH / 2, LENGTH / 2 - 12, LENGTH / 2, LENGTH / 2])
    z = np.array([DEPTH, 3, 0, 0, 4.5, DEPTH]) - DRAUGHT
    port = sheet(x[1:-1], BEAM / 2, np.stack([z[1:-1], np.full(4, z[0])]))
    bottom = sheet(x, np.array([[-BEAM / 2], [BEAM / 2]]), z)
    from_file = read(tmp_path, np.concatenate([bottom, port, flipped(port * [1, -1, 1])]), subdivide=True, panel_size=2)
    gauges = {"side": (0, -BEAM / 2), "bow": (43.04, 0), "stern": (-LENGTH / 2, 0)}
    wave = RegularWave(8, steepness=1e-7, direction_deg=135)
    options = {"gauges": gauges, "crest": "local", "upwave": 200}
    ours, other = (solve(hull, wave, **options).rao_linear for hull in (barge(**RAKES), from_file))
    np.testing.assert_allclose(ours, other, rtol=0.015)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"draught": 6.1}, "not less than the depth"),
        ({"draught": None}, "give its `draught`, or the `weights`"),
        ({"bow_rake": (50, 3), "stern_rake": (45, 3)}, "the rakes overlap"),
        ({"bow_rake": (4.5, 12)}, "above the deck"),
        ({"stern_rake": 8}, r"\[length, rise\]"),
        ({"stern_rake": (-8, 3)}, "stern_rake"),
        ({"bilge_radius": 500}, "no more than the depth"),
        ({"water_depth": 3}, "more than the water's depth"),
        ({"panel_size": 0.01}, "the limit is"),
    ],
)
def test_bad_particulars_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        barge(**options)


def block(draught, center):
    """The weight that floats the barge, with no rakes, at this draught."""
    return Weight(tonnes=DENSITY * LENGTH * BEAM * draught / 1000, center=center, size=(LENGTH, BEAM, DEPTH))


def loaded(*weights, draught=None, freeboard=None, **shape):
    hull = barge(draught, weights=weights, **shape)
    return assemble([Body("barge", hull, Motion(weights=weights), freeboard=freeboard)], wavelength=100)


def test_weights_trim_a_box_by_the_wall_sided_formula():
    slope, kg = 0.02, 5.0
    bm = LENGTH**2 / 12 / DRAUGHT
    offset = slope * (DRAUGHT / 2 + bm - kg + bm * slope**2 / 2)
    assembly = loaded(block(DRAUGHT, (offset, 0, kg)))
    found = assembly.hull.barge
    assert (found.draught, np.tan(found.trim)) == pytest.approx((DRAUGHT, slope), rel=1e-6)
    stern, bow = assembly.freeboard_at(np.array([[-LENGTH / 2, 0], [LENGTH / 2, 0]]))
    assert (stern, bow) == pytest.approx(DEPTH - DRAUGHT + slope * LENGTH / 2 * np.array([1, -1]), abs=0.003)
    assert not assembly.notices


@pytest.mark.parametrize("shape", [RAKES | {"bilge_radius": 0.5}, {"bow_rake": (12, DRAUGHT), "bilge_radius": DRAUGHT}])
def test_buoyancy_carries_the_weights_in_their_line(shape):
    weights = block(2, (-3, 0, 3)), block(1, (9, 0, 12))
    assembly = loaded(*weights, **shape)
    assert DENSITY * assembly.hull.volume == pytest.approx(1000 * sum(each.tonnes for each in weights), rel=1e-3)
    assert assembly.hull.center_of_buoyancy[0] == pytest.approx(assembly.dynamics.center[0], abs=0.02)


def test_a_barge_floats_with_its_knuckles_at_the_surface():
    # The shape jumps a little there, and Newton's steps go to and fro.
    rake = (66.35843146406367, 3.79863333491368)
    weight = Weight(tonnes=6576.25224191241, center=(0.5937391791118835, 0, 1.9))
    shape = {"bilge_radius": 0.459, "bow_rake": rake, "stern_rake": rake}
    hull = barge_hull(2 * rake[0], 25.498757933241954, 7.6, weights=[weight], wavelength=200, **shape)
    assert DENSITY * hull.volume == pytest.approx(1000 * weight.tonnes, rel=5e-3)


def test_a_heel_lowers_the_deck_on_its_side():
    gm = DRAUGHT / 2 + BEAM**2 / 12 / DRAUGHT - 5
    assembly = loaded(block(DRAUGHT, (0, -0.3, 5)))
    heights = assembly.freeboard_at(np.array([[0, -BEAM / 2], [0, BEAM / 2]]))
    assert heights == pytest.approx(DEPTH - DRAUGHT + 0.3 / gm * BEAM / 2 * np.array([-1, 1]), abs=1e-4)
    assert "to starboard" in assembly.notices[0].message


def test_a_stated_freeboard_and_draught_stand():
    assembly = loaded(block(DRAUGHT, (0, 0, 5)), draught=DRAUGHT, freeboard=4)
    assert (assembly.bodies[0].freeboard, assembly.notices) == (4, ())


@pytest.mark.parametrize("weight", [block(3.56, (0, 0, 5)), block(DRAUGHT, (0.5, 0, 5))])
def test_a_stated_draught_that_the_weights_do_not_give_is_warned_of(weight):
    assembly = loaded(weight, draught=DRAUGHT)
    assert codes(assembly) == {"out_of_equilibrium"}
    assert "Leave `draught` out" in assembly.notices[0].message


@pytest.mark.parametrize(
    ("weight", "draught", "message"),
    [
        (block(6.2, (0, 0, 3)), None, "would sink"),
        (block(0.003, (0, 0, 3)), None, "hardly touch the water"),
        (block(3, (0, 0, 30)), None, "would capsize. Lower the weights"),
        (block(3, (0, 5, 5)), None, "may capsize"),
        (block(5, (6, 0, 3)), None, "under water at the bow"),
        (block(3, (45, 0, 3)), None, "not from the stern"),
        (block(3, (0, 0, 3)), 4, "would rise"),
        (Weight(tonnes=8000, center=(0, 0, 3)), None, "Give each a `size`"),
    ],
)
def test_weights_that_the_barge_cannot_carry_are_refused(weight, draught, message):
    with pytest.raises(InputError, match=message):
        loaded(weight, draught=draught)
