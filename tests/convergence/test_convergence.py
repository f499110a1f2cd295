import csv
import math
from dataclasses import replace

import numpy as np
import pytest
from matplotlib.figure import Figure

from tertiary import InputError, run_case
from tertiary.convergence import converge_case, plot_refinements, plot_upwave
from tertiary.convergence.solving import plan_study
from tertiary.solver import memory

pytestmark = pytest.mark.filterwarnings("ignore::tertiary.TertiaryWarning")

BOX = "box = { length = 1, beam = 2, draught = 0.5 }\npanel_size = 0.4"
MESH = 'mesh = "box.gdf"'
REGULAR = 'name = "swell"\nkind = "regular"\nperiod = 1.4\nsteepness = 0.03'
STORM = 'name = "storm"\nkind = "jonswap"\nhs = 0.08\ntp = 2'
# A quarter of the same box, in one panel for each face.
GDF = """box
1 9.81
1 1
3
0.5 0 -0.5  0.5 1 -0.5  0.5 1 0  0.5 0 0
0 1 -0.5  0 1 0  0.5 1 0  0.5 1 -0.5
0 0 -0.5  0 1 -0.5  0.5 1 -0.5  0.5 0 -0.5
"""


def write_case(folder, hull=BOX, wave=REGULAR, domain="upwave = 6", more=""):
    (folder / "box.gdf").write_text(GDF)
    path = folder / "case.toml"
    path.write_text(f"[hull]\n{hull}\n[[waves]]\n{wave}\n[domain]\n{domain}\n{more}\n")
    return path


def variants(path):
    return plan_study(path, 0.02, ()).variants


def table(folder):
    with (folder / "convergence.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    return converge_case(write_case(tmp_path_factory.mktemp("study")))


@pytest.mark.parametrize(
    "hull",
    [
        "box = { length = 1, beam = 2, draught = 0.5 }",
        BOX,
        "box = { length = 1, beam = 1, draught = 20 }\npanel_size = 100",
        MESH,
        MESH + "\npanel_size = 0.3",
        MESH + "\nsubdivide = false",
    ],
)
def test_the_finer_mesh_has_more_panels_and_the_same_shape(tmp_path, hull):
    variant = variants(write_case(tmp_path, hull))[0]
    before, after = variant.base.vessel.hull, variant.problem.vessel.hull
    assert len(after.panels) >= 1.5 * len(before.panels)
    assert after.volume == pytest.approx(before.volume)


@pytest.mark.parametrize("domain", ["upwave = 6", "duration = 11\nhalf_width = 9"])
def test_each_variant_changes_one_thing(tmp_path, domain):
    def facts(problem):
        grid = problem.grid
        return {
            "mesh": len(problem.vessel.hull.panels),
            "grid": (grid.dx, grid.dy),
            "half_width": grid.half_width,
            "components": len(problem.sea.omega),
            "upwave": problem.upwave,
            "gauges": {name: tuple(problem.vessel.setup.points[row]) for name, row in problem.gauges.items()},
            "band": tuple(problem.sea.bin_edges_hz[[0, -1]]),
            "energy": round(float(np.sum(problem.sea.amplitude**2)), 14),
        }

    # In oblique waves the default gauge is at a station that a finer mesh does not have.
    hull = "box = { length = 1, beam = 2, draught = 0.5 }\npanel_size = 0.07"
    every = variants(write_case(tmp_path, hull, STORM + "\ndirection_deg = [20, 75]", domain))
    refinements = ["mesh", "grid", "half_width", "components", "band"]
    assert [each.varied for each in every] == [*refinements, "upwave", "upwave"] * 2
    for variant in every:
        before, after = facts(variant.base), facts(variant.problem)
        if variant.varied == "upwave":
            assert after["upwave"] / before["upwave"] in (0.5, 2)
        elif variant.varied == "band":
            assert before == after
            assert variant.problem.sea.band_hz is None
        else:
            assert [name for name in before if before[name] != after[name]] == [variant.varied]
            assert variant.settings[1] >= 1.5 * variant.settings[0] * (1 - 1e-6)


def test_a_band_that_cuts_off_the_response_fails_and_a_spread_sea_has_its_directions_refined(tmp_path):
    wave = 'kind = "jonswap"\nhs = 0.03\ntp = 1.6\nband_hz = [0.5, 0.7]\ncomponents = 2\nspreading_n = 10'
    worst = converge_case(write_case(tmp_path, wave=wave)).worst
    assert (worst["band"].status, worst["directions"].status) == ("fail", "pass")
    assert "band_hz" in worst["band"].advice
    assert worst["directions"].setting_after == 2 * worst["directions"].setting_before - 1


def test_the_figures_are_those_of_plain_runs(tmp_path, study):
    def runup(domain, name="maximum"):
        result = run_case(write_case(tmp_path, domain=domain))
        return pytest.approx((result[f"{name}_linear"].item(), result[name].item()), rel=1e-5)

    first, last = study.changes[0], study.changes[-2]
    assert (first.linear_before, first.tertiary_before) == runup("upwave = 6")
    assert (last.linear_after, last.tertiary_after) == runup("upwave = 12")
    design = study.changes[-1]
    assert (design.gauge, design.quantity) == ("worst point", "design_runup")
    assert (design.linear_after, design.tertiary_after) == runup("upwave = 12", "worst_design_runup")


def test_the_study_does_not_warn_of_its_own_subdivision(tmp_path):
    changes = converge_case(write_case(tmp_path, MESH + "\nsubdivide = false")).changes
    assert {code for change in changes for code in change.warnings} & {"subdivided", "coarse_mesh"} == {"coarse_mesh"}


def test_upwave_is_no_part_of_the_verdict(study):
    assert study.passed
    assert list(study.worst) == ["mesh", "grid", "half_width"]
    *rest, twice = study.changes
    for runup, status in ((2 * twice.tertiary_before, "physics"), (math.nan, "not converged")):
        changed = replace(twice, tertiary_after=runup)
        assert changed.status == status
        assert replace(study, changes=(*rest, changed)).passed


@pytest.mark.parametrize("name", ["linear_after", "tertiary_after"])
@pytest.mark.parametrize("factor", [0.97, 1.03, math.nan])
@pytest.mark.parametrize("quantity", ["maximum", "design_runup"])
def test_one_bad_figure_fails_the_study(study, name, factor, quantity):
    grid = next(change for change in study.changes if (change.varied, change.quantity) == ("grid", quantity))
    rest = [change for change in study.changes if change is not grid]
    spoilt = replace(study, changes=(replace(grid, **{name: factor * getattr(grid, name)}), *rest))
    assert not spoilt.passed
    assert spoilt.verdict.startswith("Fail")


def test_a_floating_hull_in_a_spectrum_passes_and_names_stay_text(tmp_path, command):
    wave = 'name = "$^$"\nkind = "white"\nhs = 0.03\nband_hz = [0.4, 0.44]\ncomponents = 2'
    more = '[gauges]\n"=1+1" = [-0.5, 0]\n"_$^$" = [-4.7, 0]\n[motion]\ncenter_of_mass = [0, 0, -0.3]\n'
    more += 'locked = ["Surge", "Roll", "Pitch", "Yaw"]'
    status, printed = command(
        "converge", write_case(tmp_path, wave=wave, more=more), "--out", tmp_path, "--tolerance", 0.2
    )
    assert status == 0, printed
    assert "=1+1 (relative)" in printed
    assert "=1+1 (absolute)" in printed
    assert printed.index("design run-up at the worst point") < printed.index("worst point (relative)")
    headings = next(line for line in printed.splitlines() if line.startswith("sea state"))
    assert headings.split()[4:] == ["mesh", "grid", "half_width", "components", "band"]
    assert "upwave cannot be tested: Gauge '_$^$' is outside" in printed
    rows = table(tmp_path)
    assert len(rows) == 4 * 7  # the gauge off the hull has no relative run-up
    assert {row["gauge"] for row in rows} == {"'=1+1", "_$^$", "worst point"}
    for row in rows[:20]:
        assert row["status"] == "pass"
        ratio = float(row["tertiary_after_m"]) / float(row["tertiary_before_m"])
        assert float(row["tertiary_change"]) == pytest.approx(ratio - 1, abs=2e-6)
    assert (tmp_path / "convergence.png").read_bytes().startswith(b"\x89PNG")


def test_a_coarse_mesh_fails_and_the_key_is_named(tmp_path, command):
    status, printed = command("converge", write_case(tmp_path, MESH + "\nsubdivide = false"), "--out", tmp_path)
    assert status == 3
    assert "remove `subdivide = false`" in printed
    assert [row["status"] for row in table(tmp_path) if row["quantity"] == "maximum"] == [
        "fail",
        "pass",
        "pass",
        "physics",
        "physics",
    ]


def test_an_unconverged_solve_gives_no_number_and_no_pass(tmp_path, command):
    status, printed = command("converge", write_case(tmp_path, more="[solver]\nmax_iterations = 1"), "--out", tmp_path)
    assert status == 3
    assert "Raise `max_iterations`" in printed
    assert "nan" not in printed
    for row in table(tmp_path):
        assert row["status"] == "not converged"
        assert row["tertiary_before_m"] == row["tertiary_after_m"] == row["tertiary_change"] == ""


def test_a_variant_that_does_not_fit_is_not_tested_and_no_pass(tmp_path, monkeypatch):
    path = write_case(tmp_path)
    room = memory.estimate_bytes([variants(path)[0].base])
    monkeypatch.setattr(memory, "available_bytes", lambda: room)
    study = converge_case(path)
    assert not study.passed
    assert study.worst["mesh"].status == "not tested"
    assert "GB of memory" in study.worst["mesh"].advice
    assert "mesh\nnot tested" in [
        tick.get_text() for tick in plot_refinements(study, Figure().subplots()).get_xticklabels()
    ]


def test_variants_past_a_limit_are_not_tested(tmp_path, monkeypatch):
    monkeypatch.setattr(memory, "available_bytes", lambda: 10**15)
    hull = "box = { length = 1, beam = 2, draught = 0.5 }\npanel_size = 0.016"
    found = {each.varied: each for each in variants(write_case(tmp_path, hull, STORM + "\ncomponents = 201"))}
    assert found["mesh"].problem is None and "the limit is 40,000" in found["mesh"].obstacle
    assert found["components"].problem is None and "limit of 400" in found["components"].obstacle


def test_of_many_waves_the_steepest_shortest_and_highest_are_studied(tmp_path):
    sweep = 'name = "a"\nkind = "regular"\nperiod = [1.4, 2]\nheight = [0.01, 0.02]\ndirection_deg = [90, 0]\n'
    sweep += '[[waves]]\nname = "b"\nkind = "regular"\nperiod = [3, 2]\nsteepness = 0.01'
    path = write_case(tmp_path, wave=sweep)

    def chosen(*names):
        plan = plan_study(path, 0.02, names)
        seas = [base.sea for base in plan.bases]
        return bool(plan.choice), [(sea.peak_period, sea.description.get("height"), sea.direction_deg) for sea in seas]

    assert chosen() == (True, [(1.4, 0.02, 0), (2, 0.02, 0), (3, None, 0), (2, None, 0)])
    assert chosen("b") == (False, [(3, None, 0), (2, None, 0)])
    assert chosen("b[period=3]") == (False, [(3, None, 0)])


@pytest.mark.parametrize(
    ("options", "message"),
    [(["--wave", "swel"], "The nearest is 'swell'")]
    + [(["--tolerance", value], "0.02 for 2 %") for value in ("2", "0", "nan")],
)
def test_bad_options_are_refused_before_anything_is_written(tmp_path, command, options, message):
    status, printed = command("converge", write_case(tmp_path), "--out", tmp_path / "out", *options)
    assert status == 2
    assert message in printed
    assert not (tmp_path / "out").exists()


def test_the_plots_hold_the_figures_of_the_study(study):
    left, right = Figure().subplots(1, 2)
    assert plot_refinements(study, left) is left
    *refinements, half, twice = (change for change in study.changes if change.quantity == "design_runup")
    assert left.lines[-1].get_ydata() == pytest.approx([100 * change.tertiary for change in refinements])
    drawn = plot_upwave(study, right).lines[-1].get_xydata().tolist()
    assert drawn == [[3, half.tertiary_after], [6, half.tertiary_before], [12, twice.tertiary_after]]
    with pytest.raises(InputError, match="must be one of 'swell'"):
        plot_upwave(study, right, wave="storm")


def test_each_deck_is_judged_and_the_crest_is_refined_where_it_is_solved(tmp_path):
    def body(name, y, more=""):
        hull = "hull = { box = { length = 1, beam = 0.6, draught = 0.3 }, panel_size = 0.3 }"
        return f'[[bodies]]\nname = "{name}"\nposition = [0, {y}]\n{hull}\n{more}\n'

    path = tmp_path / "case.toml"
    text = body("a", 0, "freeboard = 0.2") + body("b", 2) + body("c", -2, "freeboard = [[-0.5, 0.1], [0.5, 0.3]]")
    text += f"[[waves]]\n{REGULAR}\n[domain]\nupwave = 4\n"
    path.write_text(text)
    study, result = converge_case(path), run_case(path)
    design = {change.body: change for change in study.changes if change.is_design and change.varied == "mesh"}
    assert list(design) == ["a", "c"]
    on_a = result["waterline_design_runup"].where(result["waterline_body"] == "a").max().item()
    assert design["a"].tertiary_before == pytest.approx(on_a, rel=1e-5)
    assert "each body's `hull`" in design["a"].advice
    assert "crest" not in study.worst

    path.write_text(text + '[statistics]\ncrest = "diffraction"\n')
    assert [each.settings for each in variants(path) if each.varied == "crest"] == [(1, 1.4)]
