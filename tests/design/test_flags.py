"""Where the hull leaves the model, and the verdict among bodies and points."""

import json
import re

import numpy as np
import pytest
from small import codes, read_csv, solve, write_case

import tertiary
from tertiary.design.answer import answer_of
from tertiary.design.outcome import outcomes_of
from tertiary.results.waves import notices_of

SHALLOW = tertiary.box_hull(60, 20, 2, wavelength=76, panel_size=10)
NEAR = {"gauges": {"side": (0, -10)}, "upwave": 60}

TWO_BODIES = """
[[bodies]]
name = "ship"
position = [0, -60]
hull = { box = { length = 40, beam = 20, draught = 12 }, panel_size = 10 }
[[bodies]]
name = "barge"
freeboard = 3
hull = { box = { length = 30, beam = 16, draught = 4 }, panel_size = 10 }
motion = { center_of_mass = [0, 0, 0], radii_of_gyration = [6, 9, 9], roll_damping = 0.1 }
points = { overhang = [0, 11, 1.5] }
[[waves]]
name = "site"
kind = "scatter"
path = "seas.csv"
direction_deg = 90
band_hz = [0.1, 0.14]
components = 2
[domain]
upwave = 60
[statistics]
crest = "local"
return_periods = [10]
limiting_hs = true
[output]
fields = "none"
"""


def sea(hs):
    return tertiary.Jonswap(hs, 7, direction_deg=90, band_hz=(0.11, 0.17), components=3)


def message(result, code):
    return next(notice.message for notice in notices_of(result) if notice.code == code)


def test_a_bilge_that_the_design_trough_bares_is_warned_of_with_its_frequency():
    mild, storm = (solve(SHALLOW, sea(hs), **NEAR) for hs in (0.8, 2.5))
    assert "hull_emerges" in codes(storm) - codes(mild)
    assert "hull_emerges" in storm.design_flags.item()
    assert not storm.design_valid

    hours = 100
    side = tertiary.time_series(storm, duration=3600 * hours, seed=1, time_step=0.3).relative.values
    counted = np.count_nonzero((side[:-1] > -2) & (side[1:] <= -2)) * 3 / hours
    assert storm.emergences.item() == pytest.approx(counted, rel=0.1)
    stated = float(re.search(r"about ([\d,]+) times in 3 h", message(storm, "hull_emerges"))[1])
    assert stated == pytest.approx(storm.waterline_emergences.max().item(), rel=0.05)


def test_a_regular_wave_bares_it_every_time_and_never_a_body_on_the_sea_bed():
    wave = tertiary.RegularWave(7, 3.5, 90)
    assert "in every wave" in message(solve(SHALLOW, wave, **NEAR), "hull_emerges")
    caisson = tertiary.box_hull(60, 20, 2, wavelength=76, panel_size=10, water_depth=2)
    assert "hull_emerges" not in codes(solve(caisson, tertiary.RegularWave(14, 3.5, 90), water_depth=2, **NEAR))


def test_an_ordinary_barge_in_a_moderate_wave_is_valid_but_at_its_corners_and_in_its_lee():
    afloat = tertiary.Motion(center_of_mass=(0, 0, 2), radii_of_gyration=(7, 16, 17), roll_damping=0.05)
    result = solve(SHALLOW, tertiary.RegularWave(9, 1, 90), motion=afloat, crest="diffraction", **NEAR)
    assert (result.design_method.item(), result.design_flags.item()) == ("diffraction", "")
    assert result.design_valid
    causes = result.waterline_design_flags.values
    at_corner = np.isclose(abs(result.waterline_x), 30) & np.isclose(abs(result.waterline_y), 10)
    np.testing.assert_array_equal(np.char.find(causes, "sharp_corner") >= 0, at_corner)
    assert set(" ".join(causes[~at_corner]).split()) == {"lee"}


def test_a_rake_is_flagged_as_flared_and_the_sides_are_not():
    raked = tertiary.barge_hull(40, 16, 6, 3, bow_rake=(10, 4.5), wavelength=76, panel_size=8)
    result = solve(raked, tertiary.RegularWave(7, 0.5, 180), upwave=60)
    assert "66° from the vertical" in message(result, "flared_waterline")  # atan(10 / 4.5)
    flared = np.char.find(result.waterline_design_flags.values, "flared") >= 0
    bow = result.waterline_x.values > result.waterline_x.max().item() - 0.01
    assert flared[bow].all()
    assert not flared[result.waterline_x.values < 10].any()


@pytest.mark.filterwarnings("ignore::tertiary.TertiaryWarning")
def test_the_verdict_names_the_body_and_the_point_that_have_a_freeboard(tmp_path):
    (tmp_path / "seas.csv").write_text("Hs,Tp,count\n1,8,1\n")
    result = tertiary.run_case(write_case(tmp_path, TWO_BODIES), tmp_path / "out", report=False)
    wave = tertiary.select_wave(result)
    assert wave.waterline_body[wave.waterline_design_runup.argmax("station")] == "ship"
    assert (wave.worst_design_body, wave.limiting_body, wave.limiting_point) == ("barge", "barge", "overhang")

    answer = answer_of(outcomes_of(result))
    assert [(each.point.body, each.point.point, each.years) for each in answer.by_body] == [("barge", "overhang", 10)]
    (row,) = read_csv(tmp_path / "out/long_term_points.csv")
    governing = json.loads((tmp_path / "out/summary.json").read_text(encoding="utf-8"))["governing"]
    assert governing["design_margin_m"] == pytest.approx(1.5 - float(row["design_runup_m"]))
    assert tertiary.return_values(result).point_design_margin.item() == pytest.approx(governing["design_margin_m"])

    (point,) = read_csv(tmp_path / "out/points.csv")
    assert float(point["design_margin_m"]) == pytest.approx(wave.least_margin.item())
    assert float(point["design_runup_m"]) < float(row["design_runup_m"])
    motions = read_csv(tmp_path / "out/motion_statistics.csv")
    assert [(each["body"], each["dof"], each["unit"]) for each in motions][2:4] == [
        ("barge", "Heave", "m"),
        ("barge", "Roll", "rad"),
    ]
