import pytest

from tertiary.errors import InputError
from tertiary.runs.plan import settings_of
from tertiary.sea import Jonswap

STORM = 'kind = "jonswap"\nhs = 3\ntp = 7\n'


@pytest.mark.parametrize("key", ["spreading_n", "spreading_s", "spreading_deg"])
@pytest.mark.parametrize(
    "wave", [STORM, 'kind = "white"\nhs = 1\nband_hz = [0.1, 0.2]\n', 'kind = "file"\npath = "sea.csv"\n']
)
def test_every_spectrum_sweeps_its_spreading(case_with, tmp_path, wave, key):
    (tmp_path / "sea.csv").write_text("f (Hz),S (m2/Hz)\n0.05,0\n0.1,2\n0.2,1\n0.3,0\n")
    waves = case_with(f'name = "sea"\n{wave}{key} = [4, 10]').waves
    assert [(named.name, getattr(named.wave, key)) for named in waves] == [(f"sea[{key}=4]", 4), (f"sea[{key}=10]", 10)]


def test_one_spreading_stays_out_of_the_name(case_with):
    (named,) = case_with(f"{STORM}spreading_n = 10").waves
    assert (named.name, named.wave) == ("jonswap", Jonswap(3, 7, spreading_n=10))


def test_the_number_of_directions_reaches_the_solver(case_with):
    assert settings_of(case_with(STORM)).directions is None
    assert settings_of(case_with(f"{STORM}[solver]\ndirections = 13")).directions == 13


@pytest.mark.parametrize(
    ("wave", "message"),
    [
        (f"{STORM}spreading_n = 2\nspreading_s = 5", "line 8.*spreading_n and spreading_s are given together"),
        (f"{STORM}spreading_n = [2, -2]", "line 7.*greater than 0, not -2"),
        (f"{STORM}spreading_deg = 120", "line 7.*from 0 to 81"),
        (f"{STORM}spreading = 10", "line 7.*spreading_n is the n of cosⁿθ, spreading_s is"),
        ('kind = "regular"\nperiod = 7\nheight = 1\nspreading_n = 2', "line 7.*Only a spectrum can be spread"),
        (f"{STORM}direction_from = 90", "line 7.*where the waves travel.*would turn the sea round"),
        (f"{STORM}mwd = 90", "where the waves travel"),
        (f"{STORM}heading_deg = 90", r"Did you mean direction_deg.*heading_deg under \[hull\]"),
        (f"{STORM}[solver]\ndirections = 2.5", "line 8.*whole number"),
    ],
)
def test_faults_are_named(case_with, wave, message):
    with pytest.raises(InputError, match=message):
        case_with(wave)
