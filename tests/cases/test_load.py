import dataclasses
import math
import pickle

import pytest

from tertiary.cases.load import load_case
from tertiary.errors import InputError
from tertiary.hull import Motion
from tertiary.hull.assembly import MAX_GAUGES
from tertiary.sea import Jonswap, RegularWave, WaveComponents, WhiteNoise
from tertiary.solver.settings import FEWEST_POINTS_PER_WAVELENGTH

CASE = """\
title = "Barge, 90° seas"
[water]
depth = inf

[hull]  # a [bracket] and a "quote" in a comment
box = { length = 100, beam = 30, draught = 6 }

[motion]
center_of_mass = [0, 0, 0]
radii_of_gyration = [
    10, 27, 28,
]

[gauges]
side = [0, -15]

[[waves]]
name = "swell"
kind = "regular"
period = 7
steepness = 0.03
direction_deg = 90

[[waves]]
name = "storm"
kind = "jonswap"
hs = 3.0
tp = 7.0
band_hz = [0.1, 0.24]

[domain]
upwave = 600
"""
BOX = "box = { length = 100, beam = 30, draught = 6 }"


@pytest.fixture
def load(tmp_path):
    def load(text, encoding="utf-8"):
        path = tmp_path / "barge.v2.toml"
        path.write_bytes(text.encode(encoding))
        return load_case(path)

    return load


def test_a_case_has_its_values_and_defaults(load):
    case = load(CASE)
    assert (case.name, case.title, case.text) == ("barge.v2", "Barge, 90° seas", CASE)
    assert (case.water.depth, case.water.density, case.water.gravity) == (math.inf, 1025, 9.81)
    assert (case.hull.box.beam, case.hull.mesh, case.hull.symmetry) == (30, None, True)
    assert Motion(**dict(case.motion)).radii_of_gyration == (10, 27, 28)
    assert case.gauges == {"side": (0, -15)}
    assert [(wave.name, wave.wave) for wave in case.waves] == [
        ("swell", RegularWave(7, steepness=0.03, direction_deg=90)),
        ("storm", Jonswap(3, 7, band_hz=(0.1, 0.24))),
    ]
    assert (case.domain.upwave, case.domain.half_width, case.solver.tolerance) == (600, None, 1e-4)
    assert (case.statistics.duration, case.output.fields, case.output.time_series) == (10800, "peak", None)
    assert pickle.loads(pickle.dumps(case)) == case
    assert dataclasses.replace(case, gauges=None).gauges is None


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_windows_files_give_the_same_case(load, encoding):
    assert load(CASE.replace("\n", "\r\n"), encoding) == load(CASE)


@pytest.mark.parametrize(("word", "encoding"), [("Баржа", "cp1251"), ("驳船", "gbk"), ("台船", "cp932")])
def test_another_code_page_is_refused_where_it_would_garble_a_value(load, word, encoding):
    plain = CASE.replace("°", "")
    assert load(f"# {word}\n{plain}", encoding).waves == load(CASE).waves
    with pytest.raises(InputError, match=r"line 18.*Save it as UTF-8"):
        load(plain.replace("swell", word), encoding)


def test_the_limits_are_the_solvers(load):
    gauges = "\n".join(f"g{index} = [0, {20 + index}]" for index in range(MAX_GAUGES))
    assert len(load(CASE.replace("side = [0, -15]", gauges)).gauges) == MAX_GAUGES
    with pytest.raises(InputError, match=f"limit is {MAX_GAUGES:,}"):
        load(CASE.replace("[gauges]", f"[gauges]\n{gauges}"))
    fewest = FEWEST_POINTS_PER_WAVELENGTH
    assert load(f"{CASE}points_per_wavelength = {fewest}").domain.points_per_wavelength == fewest
    with pytest.raises(InputError, match=f"line 33.*from {fewest} to"):
        load(f"{CASE}points_per_wavelength = {fewest - 0.01}")


def test_records_sweep_and_a_spectrums_fault_names_both_files(load, tmp_path):
    header = "Epoch Time,f_0,f_1,f_2,varianceDensity_0,varianceDensity_1,varianceDensity_2\n"
    (tmp_path / "buoy.csv").write_text(header + "7200,0.1,0.2,0.3,0,10,0\n3600,0.1,0.2,0.3,0,40,0\n")
    case = f'[hull]\n{BOX}\n[[waves]]\nkind = "file"\npath = "buoy.csv"\nrecord = [1, 1970-01-01T01:00:00]'
    assert {wave.name: wave.wave.hs for wave in load(case).waves} == pytest.approx(
        {"file[record=1]": 4, "file[record=1970-01-01T01:00:00]": 8}
    )
    (tmp_path / "buoy.csv").write_text("f (Hz),S\n0.1,0\n0.2,NaN\n0.3,0\n")
    with pytest.raises(InputError, match=r"toml, line 5.*buoy\.csv, line 3.*NaN"):
        load(case)


def test_no_break_spaces_are_spaces(load):
    assert load(CASE.replace(" = ", "\xa0=\xa0")).waves == load(CASE).waves


def test_lists_sweep_every_combination(load):
    case = load(CASE.replace("period = 7", "period = [7, 8.5]").replace("deg = 90", "deg = [0,45,90]"))
    assert len(case.waves) == 7
    wave = case.waves[4]
    assert (wave.name, wave.group) == ("swell[period=8.5,direction_deg=45]", "swell")
    assert wave.parameters == {"period": 8.5, "direction_deg": 45}
    assert wave.wave == RegularWave(8.5, steepness=0.03, direction_deg=45)


def test_other_kinds_and_default_names(load, tmp_path):
    (tmp_path / "sea.csv").write_text("omega,S\n0.5,0\n1,2\n1.5,0\n")
    case = load(f"""
        waves = [
            {{ kind = "components", period = [5, 10], amplitude = [1, 2] }},
            {{ kind = "White", hs = 1, band_hz = [0.1, 0.2], components = [5, 15] }},
            {{ kind = "regular", period = 7, height = 1 }},
            {{ kind = "regular", period = 8, height = 1 }},
            {{ kind = "file", path = "sea.csv", direction_deg = [90] }},
        ]
        [hull]
        {BOX}""")
    waves = {wave.name: wave.wave for wave in case.waves}
    assert list(waves)[1:5] == ["white[components=5]", "white[components=15]", "regular-3", "regular-4"]
    assert waves["components"] == WaveComponents([0.2, 0.1], [1, 2])
    assert waves["white[components=5]"] == WhiteNoise(1, (0.1, 0.2), components=5)
    assert waves["file[direction_deg=90]"].hs == pytest.approx(4)
    assert (case.motion, case.gauges) == (None, None)


@pytest.mark.parametrize("written", ['"meshes/hull.gdf"', r"'meshes\hull.gdf'", r'"meshes\\hull.gdf"'])
def test_a_mesh_is_found_from_the_case_folder(load, tmp_path, written):
    mesh = tmp_path / "meshes" / "hull.gdf"
    mesh.parent.mkdir()
    mesh.touch()
    assert load(CASE.replace(BOX, f"mesh = {written}")).hull.mesh == mesh.resolve()
    with pytest.raises(InputError, match=r"Did you mean 'hull\.gdf'"):
        load(CASE.replace(BOX, f"mesh = {written.replace('hull', 'hul')}"))


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ("period =", "periode =", 20, "[[waves]] 'swell': unknown key 'periode'. Did you mean period?"),
        ("direction_deg", "heading", 22, "Did you mean direction_deg?"),
        ("tp =", "period =", 28, "Did you mean tp?"),
        ("draught", "draft", 6, "[hull]: in box, unknown key 'draft'. Did you mean draught?"),
        (", draught = 6", "", 6, "draught is missing"),
        ("center_of", "centre_of", 9, "Did you mean center_of_mass?"),
        ("[domain]\n", "", 31, "It belongs under [domain]"),
        ("[domain]", "[domian]", 31, "unknown section 'domian'. Did you mean [domain]?"),
        ("[water]\n", "", 2, "It belongs under [water]"),
        ('"jonswap"', '"jonswop"', 26, 'Did you mean "jonswap"?'),
        ('kind = "jonswap"', 'type = "jonswap"', 26, "Did you mean kind?"),
        ('kind = "jonswap"', "", 24, "kind is missing"),
        ("period = 7", "period = -7", 20, "period must be greater than 0, not -7"),
        ("period = 7", "period = [7, nan]", 20, "finite"),
        ("period = 7", "period = true", 20, "must be a number, not true"),
        ("period = 7", 'period = "7"', 20, "no quotes"),
        ("period = 7", "period = []", 20, "flat list"),
        ("period = 7", "period = [7, 8, 7.0]", 20, "lists 7 twice"),
        ("period = 7", "period = 7\nheight = 1", 22, "both given"),
        ("period = 7", "period = 7,5", 20, "decimals with a point"),
        ("period = 7", "period = [7,5, 8]", 20, "Write 7.5 for one number"),
        ("period = 7", "period = [6,7,5,9]", 20, "Write 7.5 for one number"),
        ("period = 7", "period = [7; 8]", 20, "with commas"),
        ("period = 7", "period = 7 s", 20, "without its unit"),
        ("period = 7", "period: 7", 20, "equals sign"),
        ("period = 7", "period = [7, 8", 20, "Close its bracket"),
        ("period = 7", "period = 7\nperiod = 8", 21, "given twice"),
        ("0.03", ".03", 21, "both sides of the decimal point"),
        ("0.03", "3", 21, "0.03 for 3 %"),
        ("[0.1, 0.24]", "[0,1, 0,24]", 29, "decimal comma"),
        ("[0.1, 0.24]", "[0,1,0,24]", 29, "decimals with a point"),
        ("[0, -15]", "[0, −15]", 15, "plain minus"),
        ("[0, -15]", "[0, -15, 0]", 15, "gauge 'side' must be two numbers"),
        ("side =", "port side =", 15, "spaces or accents in quotes"),
        ('"swell"', "“swell”", 18, "curly quotes"),
        ('"regular"', "regular", 19, "Put text in quotes"),
        ('"storm"', '"swell"', 25, "two [[waves]] tables are named 'swell'"),
        ('"storm"', '"a\\u001b[2J"', 25, "printable"),
        ("[[waves]]", "[waves]", 24, "double brackets"),
        ("[hull]", "[[hull]]", 5, "single brackets"),
        (BOX, r'mesh = "..\meshes\barge.gdf"', 6, "forward slashes"),
        (BOX, r'mesh = "meshes\barge.gdf"', 6, "forward slashes"),
        (BOX, 'mesh = "absent.gdf"', 6, "no such file"),
        (BOX, "", 5, "no shape"),
        (BOX, BOX + "\nscale = 2", 7, "for a mesh file"),
        (BOX, BOX + "\nsymmetry = False", 7, "lower case"),
        ("depth = inf", "depth = -1", 3, "For deep water write inf"),
        ("depth = inf", 'depth = "inf"', 3, "no quotes"),
        ("[0, 0, 0]", '[0, 0, 0]\nlocked = ["yau"]', 10, "Did you mean Yaw?"),
        ("[0, 0, 0]", "[0, 0, 0]\ndamping = [1, 2]", 10, "6 x 6"),
        ("600", "600\nduration = 60", 33, "both given"),
        ("600", "[600, 700]", 32, "can be swept"),
        ("600", "600\n[solver]\nmax_iterations = 1.5", 34, "whole number"),
        ("600", "600\n[output]\ntime_series = true", 34, "{ duration = 600"),
        ("title", "format_version = 2\nnew = 1\ntitle", 1, "Upgrade"),
        ("hs = 3.0\ntp = 7.0", f"hs = {list(range(1, 101))}\ntp = {list(range(1, 51))}", 24, "5,001 waves"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_mistake_is_named_with_its_line_and_remedy(load, old, new, line, message):
    with pytest.raises(InputError) as caught:
        load(CASE.replace(old, new))
    assert f"barge.v2.toml, line {line}" in str(caught.value)
    assert message in str(caught.value)
    assert str(caught.value).isprintable()


def test_missing_sections_and_a_single_bracket_wave(load):
    with pytest.raises(InputError, match=r"no \[hull\]"):
        load("[water]")
    with pytest.raises(InputError, match="no waves"):
        load(f"[hull]\n{BOX}")
    with pytest.raises(InputError, match=r"line 3.*double brackets"):
        load(f"[hull]\n{BOX}\n[waves]\nperiod = 7")
