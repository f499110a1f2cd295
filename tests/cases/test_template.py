import os
import re
import shlex
from pathlib import Path

import pytest

import tertiary
from tertiary.cases.load import load_case
from tertiary.runs.plan import plan_case
from tertiary.solver.notices import known_beforehand, likely_roll_resonance

# A quarter of a box 4 x 2 x 1 m, in millimetres and with its keel at z = 0.
GDF = """box
1 9.81
1 1
3
2000 0 0  2000 1000 0  2000 1000 1000  2000 0 1000
0 1000 0  0 1000 1000  2000 1000 1000  2000 1000 0
0 0 0  0 1000 0  2000 1000 0  2000 0 0
"""
PLACED = ("--scale", 0.001, "--translate", 10, -3, -0.75)
REPAIRS = {"subdivided", "clipped", "lid_removed"}
FLAT_HULL = {"roll_estimate_range"}


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def planned(path="case.toml"):
    """The plan, which must warn only of what was done to the mesh, of a flat hull's roll, and of `upwave`."""
    plan = plan_case(load_case(Path(path)))
    for problem in plan.problems:
        codes = {notice.code for notice in (*known_beforehand(problem), *likely_roll_resonance(problem))}
        assert codes - REPAIRS - FLAT_HULL <= ({"default_upwave"} if problem.sea.long_crested else set())
    return plan


def uncommented(text):
    return re.sub(r"^# (?=[a-z\[])", "", text, flags=re.MULTILINE)


def test_the_printed_commands_work(command):
    status, printed = command("init", "my box.toml", "--box", 1.6, 3.3, 0.4)
    assert status == 0
    steps = {words[1]: words[1:] for words in (shlex.split(line, comments=True) for line in printed.splitlines()[3:])}
    assert list(steps) == ["check", "run", "converge", "batch"]
    assert command(*steps["check"])[0] == 0
    case = Path("my box.toml")  # coarser, to be quick
    text = case.read_text().replace('"jonswap"', '"jonswap"\ncomponents = 5\nband_hz = [0.6, 1.2]')
    case.write_text(text.replace("[statistics]", '[statistics]\ncrest = "local"'))
    assert command(*steps["run"], "--no-report")[0] == 0
    result = tertiary.open_result("results/my box/result.nc")
    spread, long_crested = (result.significant_height / result.significant_height_linear).values.ravel()
    assert 1 < spread < 1.04 < long_crested


def test_a_barge_on_the_sea_bed_is_refused_before_a_case_is_written(command):
    status, printed = command("init", "--barge", 60, 18, 4, 2.5, "--depth", 2.5)
    assert status == 2
    assert "stands on the sea bed" in printed
    assert not Path("case.toml").exists()


@pytest.mark.parametrize("options", [(), ("--floating",)])
@pytest.mark.parametrize("box", [(100, 30, 6), (1.601, 3.333, 0.185), (330, 60, 22), (12, 12, 60), (0.3, 0.1, 0.01)])
def test_a_box_of_any_size_meets_the_waves_with_its_longer_side(command, box, options):
    assert command("init", "--box", *box, *options)[0] == 0
    plan = planned()
    assert (plan.vessel.dynamics is not None) == bool(options)
    width = 2 * plan.problems[0].frame.half_extent[1]
    assert width == pytest.approx(max(box[:2]))
    assert 0.4 * max(box) < plan.problems[0].peak_wavelength < max(box)


@pytest.mark.parametrize(
    "options", [("--barge", 90, 27, 6, 3.5), ("--box", 3, 5, 1, "--depth", 1), ("--mesh", "hull.gdf", *PLACED)]
)
def test_the_optional_keys_work_when_uncommented(command, options):
    Path("hull.gdf").write_text(GDF)
    assert command("init", *options)[0] == 0
    text = Path("case.toml").read_text()
    for block in filter(lambda block: uncommented(block) != block, [*text.split("\n\n"), text]):
        Path("case.toml").write_text(text.replace(block, uncommented(block)))
        plan = planned()
    assert {wave.group for wave in plan.case.waves} == {"storm", "long-crested", "swell"}
    assert list(plan.case.gauges) == ["side"]
    assert list(plan.vessel.hull_points) == ["overhang"]


@pytest.mark.parametrize(("box", "damping"), [((100, 30, 6), "estimate"), ((12, 12, 60), 0.02)])
def test_the_roll_damping_is_estimated_where_the_hull_suits(command, box, damping):
    assert command("init", "--floating", "--box", *box)[0] == 0
    assert load_case(Path("case.toml")).motion.roll_damping == damping


@pytest.mark.skipif(os.name == "nt", reason="Windows refuses these names")
@pytest.mark.parametrize("name", ["a \"b\" 'c' #1.gdf", "båt 😀.gdf", "~.gdf"])
@pytest.mark.parametrize("case", ["case.toml", "new/folder/case.toml", "link/case.toml"])
def test_the_mesh_is_found_from_the_case(command, name, case):
    Path(name).write_text(GDF)
    Path("far/away").mkdir(parents=True)
    Path("link").symlink_to("far/away")
    assert command("init", case, "--mesh", name, *PLACED)[0] == 0
    assert load_case(Path(case)).hull.mesh.samefile(name)
    assert str(Path.cwd()) not in Path(case).read_text(encoding="utf-8")


@pytest.mark.skipif(os.name == "nt", reason="Windows refuses these names")
@pytest.mark.parametrize("name", ["a\\b.gdf", "a\nb.gdf"])
def test_a_path_that_a_case_cannot_hold_is_refused(command, name):
    Path(name).write_text(GDF)
    status, printed = command("init", "--mesh", name, *PLACED)
    assert status == 2
    assert "Rename it" in printed


def test_a_mesh_in_millimetres_leads_to_the_options(command):
    Path("hull.gdf").write_text(GDF)
    status, printed = command("init", "--mesh", "hull.gdf")
    assert status == 2
    assert "--scale FACTOR --translate X Y Z" in printed
    assert not Path("case.toml").exists()
    assert command("init", "--mesh", "hull.gdf", "--floating", *PLACED)[0] == 0
    plan = planned()
    assert plan.vessel.hull.volume == pytest.approx(6)
    assert plan.case.motion.center_of_mass[:2] == (10, -3)


def test_nothing_is_overwritten_unasked(command):
    for name in ("case.toml", "hull.gdf"):
        Path(name).write_text("mine")
    for arguments, remedy in (((), "--force"), (("hull.gdf", "--force"), "--mesh hull.gdf")):
        status, printed = command("init", *arguments)
        assert status == 2
        assert remedy in printed
    assert command("init", "--force", "--box", 1, 1, 0)[0] == 2
    assert Path("case.toml").read_text() == Path("hull.gdf").read_text() == "mine"
    assert command("init", "--force")[0] == 0
    assert planned().vessel.hull.length == 100


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--mesh", "a.gdf", "--box", 1, 1, 1), "both given"),
        (("--barge", 90, 27, 3.5, 6), "not less than the depth"),
        (("--mesh", "a.gdf"), "no such file"),
        (("--scale", 2), "for a mesh file"),
        (("--box", 1, "nan", 1), "beam must be finite"),
        (("--box", 100_000, 30_000, 6000), "in metres"),
        (("--depth", 3), "more than the water's depth"),
        (("--depth", 6, "--floating"), "cannot float"),
        ((".",), "is a folder"),
    ],
)
def test_bad_input_writes_nothing(command, arguments, message):
    status, printed = command("init", *arguments)
    assert status == 2
    assert message in printed
    assert not list(Path().iterdir())


@pytest.mark.parametrize("name", ["barge.med", "boat_200.mar", "cyl.gdf", "cylinder4.msh", "rm3_float.stl"])
def test_real_meshes_float_upright_with_a_gauge_in_the_water(command, samples, name):
    assert command("init", "--mesh", samples / "meshes" / name, "--floating")[0] == 0
    Path("case.toml").write_text(re.sub(r"# (\[gauges|side)", r"\1", Path("case.toml").read_text()))
    assert min(planned().vessel.dynamics.metacentric_heights) > 0
