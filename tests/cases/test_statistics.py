"""The keys that set the design answer."""

import pytest

from tertiary.cases.load import load_case
from tertiary.errors import InputError

HULL = "[hull]\nbox = { length = 100, beam = 30, draught = 6 }\n"
SEA = '[[waves]]\nkind = "jonswap"\nhs = 3\ntp = 7\n'
SITE = '[[waves]]\nname = "site"\nkind = "scatter"\npath = "site.csv"\n'


@pytest.fixture
def load(tmp_path):
    def load(statistics, waves=SEA, diagram="Hs,Tp,count\n1,6,3\n2,8,1\n3,8,0\n"):
        (tmp_path / "site.csv").write_text(diagram)
        (tmp_path / "case.toml").write_text(f"[statistics]\n{statistics}\n{HULL}{waves}")
        return load_case(tmp_path / "case.toml")

    return load


def test_defaults(load):
    found = load("").statistics
    assert (found.fractile, found.asymmetry, found.return_periods, found.limiting_hs) == (0.9, None, (), False)


@pytest.mark.parametrize("line", ["[[-50, 4], [35, 4], [35, 6.5], [50, 7]]", "[[50, 7], [35, 6.5], [35, 4], [-50, 4]]"])
def test_a_deck_line_ascends_and_keeps_its_step(load, line):
    assert load(f"freeboard = {line}").statistics.freeboard == ((-50, 4), (35, 4), (35, 6.5), (50, 7))


@pytest.mark.parametrize(("given", "expected"), [("100", (100,)), ("[1, 10, 100]", (1, 10, 100)), ("[]", ())])
def test_return_periods_are_a_tuple(load, given, expected):
    assert load(f"return_periods = {given}", SITE).statistics.return_periods == expected


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("fractile = 90", "For 90 % write 0.9"),
        ("fractile = 1", "between 0 and 1"),
        ("fractile = 0", "between 0 and 1"),
        ("asymmetry = 0.2", "from 1 to 2.*write 1.2"),
        ("freeboard = [4, 5]", "deck line of two or more points"),
        ("freeboard = [[0, 4]]", "deck line of two or more points"),
        ("freeboard = [[0, 4], [1, 2, 3]]", r"point 2 of freeboard must be two numbers"),
        ("freeboard = [[4, -50], [5, 50]]", "point 1 of freeboard has a height of -50"),
        ("freeboard = [[-50, 4], [50, 5], [0, 4]]", "turns back at point 3"),
        ("freeboard = [[0, 4], [0, 5]]", "every point"),
        ("freeboard = [[0, 4], [1, 5], [1, 6], [1, 7]]", "three points at x = 1"),
        ("return_periods = [10, 10]", "10 twice"),
        ("return_periods = -1", "greater than 0"),
        ("return_periods = 100", "how often each sea state occurs"),
        ("limiting_hs = true", "no freeboard"),
    ],
)
def test_refusals_name_the_line(load, line, message):
    with pytest.raises(InputError, match=rf"line 2, \[statistics\]: .*{message}"):
        load(line)


def test_return_periods_need_counts(load):
    with pytest.raises(InputError, match="with counts"):
        load("return_periods = 100", SITE, "Hs,Tp\n1,6\n")


def test_a_limiting_height_needs_a_spectrum(load):
    with pytest.raises(InputError, match=r"line 3.*has none"):
        load("freeboard = 4\nlimiting_hs = true", '[[waves]]\nkind = "regular"\nperiod = 7\nheight = 2\n')


def test_each_swept_combination_is_a_climate(load):
    waves = load("", SITE + "direction_deg = [0, 90]\n" + SEA).waves
    totals = {}
    for wave in waves[:-1]:
        totals[wave.climate] = totals.get(wave.climate, 0) + wave.probability
    assert totals == {"site[direction_deg=0]": 1, "site[direction_deg=90]": 1}
    assert waves[-1].climate is None
    assert {wave.climate for wave in load("", SITE).waves} == {"site"}
