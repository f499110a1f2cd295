"""Barges, loadings, points and several bodies in a case file, as `tertiary check` sees them."""

import re
from pathlib import Path

import numpy as np
import pytest
from small import write_case

from tertiary.cases.assembly import assembly_of
from tertiary.cases.load import load_case

EXAMPLES = Path(__file__).parents[2] / "cases"
WAVE = """
[[waves]]
kind = "regular"
period = 9
height = 1
"""
BARGE = """\
[hull]
barge = { length = 60, beam = 18, depth = 5, draught = 3, bow_rake = [8, 4] }
[motion]
kg = 4
radii_of_gyration = [6, 16, 17]
roll_damping = "estimate"
[points]
overhang = [0, -12, 5]
"""
WEIGHTS = """\
[hull]
barge = { length = 60, beam = 18, depth = 5 }
[[motion.weights]]
tonnes = 1107
center = [0, 0, 2]
size = [60, 18, 5]
[[motion.weights]]
tonnes = 2214
center = [0, 0, 5]
"""
BODIES = """\
[[bodies]]
name = "barge"
position = [0, -16]
freeboard = 2.6
hull = { box = { length = 60, beam = 18, draught = 3 } }
motion = { center_of_mass = [0, 0, 0], radii_of_gyration = [6, 16, 17] }
points = { hook = [35, 0, 9] }

[[bodies]]
name = "ship"
position = [0, 8]
[bodies.hull]
box = { length = 90, beam = 24, draught = 7 }

[gauges]
gap = [0, -6]
"""


def assembled(folder, text):
    return assembly_of(load_case(write_case(folder, text + WAVE)), wavelength=120)


def test_a_barges_depth_gives_its_freeboard_unless_one_is_stated(tmp_path):
    assert assembled(tmp_path, BARGE).bodies[0].freeboard == 2
    assert assembled(tmp_path, BARGE + "[statistics]\nfreeboard = 3.1\n").bodies[0].freeboard == 3.1


def test_weights_give_the_draught(tmp_path):
    assembly = assembled(tmp_path, WEIGHTS)
    assert assembly.hull.draught == pytest.approx(3)
    assert assembly.dynamics.center == pytest.approx([0, 0, 1], abs=1e-9)


def test_a_body_turns_with_its_deck_its_points_and_its_motions(tmp_path):
    text = BODIES.replace("[0, -16]", "[0, -40]\nrotation_deg = -90").replace("2.6", "[[-30, 2], [30, 4]]")
    assembly = assembled(tmp_path, text)
    bow, stern, on_the_ship = np.array([[0, -70], [0, -10], [0, 20]])
    np.testing.assert_allclose(assembly.freeboard_at(np.array([bow, stern, on_the_ship])), [4, 2, np.nan])
    assert assembly.points[0].position == pytest.approx([0, -75, 9])
    moved = dict(zip(assembly.dynamics.dofs, assembly.dynamics.displacement([[*bow, 0], [0, 20, 0]]), strict=True))
    np.testing.assert_allclose(moved["barge__Surge"], [[0, -1, 0], [0, 0, 0]], atol=1e-12)
    np.testing.assert_allclose(moved["barge__Pitch"], [[0, 0, -30], [0, 0, 0]], atol=1e-12)


def test_a_heading_is_that_of_its_own_body(tmp_path):
    # The ship points north, and is turned 30° anticlockwise from +x. So +x is 30° east of north.
    text = BODIES.replace("[bodies.hull]", "rotation_deg = 30\n[bodies.hull]\nheading_deg = 0")
    assert load_case(write_case(tmp_path, text + WAVE)).heading_deg == 30


def test_a_point_over_the_deck_takes_the_nearest_water(tmp_path):
    assembly = assembled(tmp_path, BARGE.replace("-12, 5", "-7, 5"))
    assert assembly.points[0].water == pytest.approx([0, -9])
    assert "point_over_hull" in {notice.code for notice in assembly.notices}


TEXTS = {"barge": BARGE, "weights": WEIGHTS, "bodies": BODIES}
RAKED = "barge = { length = 60, beam = 18, depth = 5, draught = 3, bow_rake = [20, 5] } }\nrotation_deg = 90"
MISTAKES = [
    ("barge", "[8, 4]", "[40, 4], stern_rake = [30, 2]", "line 2, .hull.: in barge, the rakes overlap"),
    ("barge", "draught = 3", "draught = 5.5", "line 2, .*not less than the depth"),
    ("barge", "draught = 3, ", "", "line 1, .*no draught.*motion.weights"),
    ("barge", "draught = 3", "draft = 3", "line 2, .*Did you mean draught"),
    ("barge", "kg = 4", "kg = 4\ngm = 2", "line 5, .motion.: `gm` and `kg` are both given"),
    ("barge", "kg = 4", "kg = 14", r"\[motion\]: .*would capsize. Lower `kg`"),
    ("barge", "kg = 4", "kg = 4\nmass = 3100", r"\[motion\]: .*looks like tonnes"),
    ("barge", "kg = 4", "kg = 4\nmass = 6e6", r"\[motion\]: .*would sink"),
    ("barge", "[points]", "[gauges]", "line 8, .*is given in `points`"),
    ("barge", '"estimate"', '"5%"', 'line 6, .*"estimate", or a number'),
    ("barge", "kg = 4", "kg = 4\nbilge_keels = { length = 30 }", "line 5, .*in bilge_keels, width is missing"),
    ("barge", "-12, 5]", "-12, -1]", "line 8, .points.: point 'overhang' is under water"),
    ("barge", "-12, 5]", "-12]", r"line 8, .*\[x, y, z\]"),
    ("barge", "-12, 5]", "-12000, 5000]", r"\[points\]: .*Give it in metres"),
    ("weights", "tonnes = 2214", "tonnes = 5000", "would sink"),
    ("weights", "[0, 0, 5]", "[0, 0, 25]", "would capsize. Lower the weights"),
    ("weights", "[0, 0, 5]", "[0, 0, -1]", "line 9, .*in weight 2, .*below the keel"),
    ("weights", "tonnes = 2214", "mass = 2214", "line 8, .*in weight 2, .*Did you mean tonnes"),
    ("weights", "[[motion.weights]]", "[[weights]]", r"line 3.*\[\[motion.weights\]\]"),
    ("bodies", "[0, -16]", "[0, -10]", r"\[\[bodies\]\]: The bodies 'barge' and 'ship' overlap"),
    ("bodies", "[0, -16]", "[0, -13]", "'barge' and 'ship' touch"),
    ("bodies", "[0, -16]", "[0, 8]", "'barge' and 'ship' overlap"),
    ("bodies", '"ship"', '"barge"', "line 10, .*two bodies are named 'barge'"),
    ("bodies", 'name = "ship"\n', "", "line 9, ..bodies.. number 2: name is missing"),
    ("bodies", "[gauges]", "[hull]\n[gauges]", r"line 15, .*\[hull\] cannot stand beside \[\[bodies\]\]"),
    ("bodies", "[gauges]", "[statistics]\nfreeboard = 3\n[gauges]", "line 16, .*each body has its own freeboard"),
    ("bodies", "[0, -6]", "[0, 0]", "Gauge 'gap' .* is inside the body 'ship'"),
    ("bodies", "freeboard = 2.6", "kg = 2.6", "line 4, .*inside the body's motion"),
    ("bodies", "draught = 7 }", "draught = 7 }\nfreeboard = 9", r"line 14, .*right under \[\[bodies\]\]"),
    ("bodies", "[0, 0, 0]", "[0, 0, 20]", r"\[\[bodies\]\] 'barge', motion: .*would capsize"),
    ("bodies", "draught = 7", "draught = 7, depth = 9", "line 13, .*inside barge"),
    ("bodies", "[35, 0, 9]", "[35, 0, -9]", "line 7, .*under water"),
]


@pytest.mark.parametrize(("name", "old", "new", "message"), MISTAKES)
def test_check_refuses_a_mistake_and_names_its_place(tmp_path, command, name, old, new, message):
    assert old in TEXTS[name]
    status, printed = command("check", write_case(tmp_path, TEXTS[name].replace(old, new) + WAVE))
    assert status == 2
    assert re.search(f"case.toml, .*{message}", printed), printed


def test_a_bow_that_reaches_over_another_hull_is_refused(tmp_path, command):
    text = BODIES.replace("[0, -16]", "[0, -30]").replace("box = { length = 60, beam = 18, draught = 3 } }", RAKED)
    assert "overlap" in command("check", write_case(tmp_path, text + WAVE))[1]


def test_check_prints_the_loading_and_the_natural_periods(tmp_path, command):
    status, printed = command("check", write_case(tmp_path, WEIGHTS + WAVE))
    assert status == 0
    assert re.search(r"KG 4.00 m; GM 6.50 m", printed)
    heave, roll, pitch = map(float, re.search(r"heave (\S+) s, roll (\S+) s, pitch (\S+) s", printed).groups())
    # With no added mass they would be 2π √(draught / g) and 2π radius / √(g GM). A flat barge has much of it.
    assert 1.4 < heave / (2 * np.pi * np.sqrt(3 / 9.81)) < 2
    assert 1.3 < roll / (2 * np.pi * 3.42 / np.sqrt(9.81 * 6.5)) < 2
    assert roll < pitch < heave


@pytest.mark.parametrize("name", ["cargo-barge", "barge-alongside", "basin-two-boxes"])
def test_the_examples_float_as_they_are_meshed(name):
    assembly = assembly_of(load_case(EXAMPLES / f"{name}.toml"), wavelength=100)
    assert {notice.code for notice in assembly.notices} <= {"roll_estimate_range"}
