import numpy as np
import pytest
import xarray as xr

from tertiary.errors import InputError
from tertiary.runs.plan import settings_of
from tertiary.sea import CombinedSea, Jonswap, OchiHubble, Torsethaugen, read_spectrum

STORM = 'kind = "jonswap"\nhs = 3\ntp = 7\n'
TABLE = "f (Hz),S (m2/Hz)\n0.05,0\n0.1,2\n0.2,1\n0.3,0\n"
PART = '{ kind = "jonswap", hs = 2, tp = 7 }'
CROSSING = f'kind = "combined"\nparts = [{PART},\n'
OWN_DIRECTIONS = 'kind = "file"\npath = "site.nc"\ndirections = "file"\n'


@pytest.fixture
def site(tmp_path):
    """A file of waves from the east."""
    density = np.zeros((4, 12))
    density[1:3, 3] = 0.1
    axes = {"freq": [0.05, 0.1, 0.2, 0.3], "dir": np.arange(0.0, 360, 30)}
    xr.Dataset({"efth": (("freq", "dir"), density, {"units": "m2 s degree-1"})}, axes).to_netcdf(tmp_path / "site.nc")
    return tmp_path / "site.nc"


@pytest.mark.parametrize("key", ["spreading_n", "spreading_s", "spreading_deg"])
@pytest.mark.parametrize(
    "wave", [STORM, 'kind = "white"\nhs = 1\nband_hz = [0.1, 0.2]\n', 'kind = "file"\npath = "sea.csv"\n']
)
def test_every_spectrum_sweeps_its_spreading(case_with, tmp_path, wave, key):
    (tmp_path / "sea.csv").write_text(TABLE)
    waves = case_with(f'name = "sea"\n{wave}{key} = [4, 10]').waves
    assert [(named.name, getattr(named.wave, key)) for named in waves] == [(f"sea[{key}=4]", 4), (f"sea[{key}=10]", 10)]


def test_one_spreading_stays_out_of_the_name(case_with):
    (named,) = case_with(f"{STORM}spreading_n = 10").waves
    assert (named.name, named.wave) == ("jonswap", Jonswap(3, 7, spreading_n=10))


def test_two_peaked_spectra(case_with):
    assert case_with('kind = "Torsethaugen"\nhs = 3\ntp = 9').waves[0].wave == Torsethaugen(3, 9)
    waves = case_with('kind = "ochi_hubble"\nhs = [3, 4]\nspreading_s = 8').waves
    assert (waves[1].name, waves[1].wave) == ("ochi_hubble[hs=4]", OchiHubble(4, spreading_s=8))


@pytest.mark.parametrize(
    "parts",
    [
        f'parts = [{PART},\n{{ kind = "torsethaugen", hs = 1, tp = 12, direction_deg = [0, 215], spreading_n = 20 }}]',
        '[[waves.parts]]\nkind = "jonswap"\nhs = 2\ntp = 7\n'
        '[[waves.parts]]\nkind = "torsethaugen"\nhs = 1\ntp = 12\ndirection_deg = [0, 215]\nspreading_n = 20',
    ],
)
def test_a_list_in_a_part_sweeps_the_combined_sea(case_with, parts):
    _, named = case_with(f'kind = "combined"\ncomponents = 20\n{parts}').waves
    assert named.name == "combined[part2.direction_deg=215]"
    assert named.wave == CombinedSea([Jonswap(2, 7), Torsethaugen(1, 12, 215, spreading_n=20)], components=20)


def test_a_files_directions_turn_with_the_heading(case_with, site):
    # With the bow to the north, waves from the east travel to port.
    wave = case_with(OWN_DIRECTIONS, "heading_deg = 0\n").waves[0].wave
    assert wave.direction_deg == pytest.approx(90)
    assert wave == read_spectrum(site, directions="file", heading_deg=0)
    combined = case_with(f'kind = "combined"\n[[waves.parts]]\n{OWN_DIRECTIONS}', "heading_deg = 0\n").waves[0].wave
    assert combined.parts == (wave,)
    summed = case_with('kind = "file"\npath = "site.nc"', "heading_deg = 0\n").waves[0].wave
    assert summed == read_spectrum(site)


@pytest.mark.parametrize(
    ("wave", "hull", "message"),
    [
        (OWN_DIRECTIONS, "", r"line 6.*Under \[hull\], add heading_deg"),
        (f"{OWN_DIRECTIONS}direction_deg = 0", "heading_deg = 30\n", "line 8.*Leave out direction_deg"),
        (f"{OWN_DIRECTIONS}spreading_n = 4", "heading_deg = 30\n", "line 8.*Leave out spreading_n"),
        (OWN_DIRECTIONS.replace("site.nc", "sea.csv"), "heading_deg = 30\n", "line 7.*holds no directions"),
    ],
)
def test_a_files_directions_are_refused_with_the_cause(case_with, site, wave, hull, message):
    site.with_name("sea.csv").write_text(TABLE)
    with pytest.raises(InputError, match=message):
        case_with(wave, hull)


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
        (f"{STORM}directions = [0, 90]", "line 7.*Did you mean direction_deg"),
        ('kind = "ochi-hubble"\nhs = 3', 'Did you mean "ochi_hubble"'),
        ('kind = "ochi_hubble"\nhs = 3\nwind_hs = 1', "line 5.*hs is given beside"),
        (f'{CROSSING}{{ kind = "jonswap", hs = -1, tp = 9 }}]', "line 5.*in part 2, hs must be greater than 0"),
        (f'{CROSSING}{{ kind = "jonswap", hs = 1, tpp = 9 }}]', "in part 2, unknown key 'tpp'. Did you mean tp"),
        (f'{CROSSING}{{ kind = "jonswap", hs = 1, tp = [6,7,5,9] }}]', "in tp, 7,5 looks like"),
        (f'{CROSSING}{{ kind = "regular", period = 9, height = 1 }}]', "in part 2, kind cannot be 'regular'"),
        (f"{CROSSING}{{ hs = 1, tp = 9 }}]", "in part 2, kind is missing"),
        (f'{CROSSING}{{ kind = "jonswap",\n  hs = 1, tp = 9 }}]', "line 6.*on one line"),
        (f"{CROSSING}{PART}\n{PART}]", "line 7.*Put a comma between"),
        (f"{CROSSING}]\ndirection_deg = 90", "line 7.*in each of the parts"),
        (f"{CROSSING}]\nspreading_n = 2", "line 7.*each of the parts"),
        (CROSSING + f"{PART}," * 12 + "]", "13 parts, and the limit is 12"),
        ('kind = "combined"\nparts = ["storm", "swell"]', "line 5.*must be a list of spectra"),
        (f'kind = "combined"\n[[waves.parts]]\n{STORM}[[waves.parts]]\n{STORM}gamma = 0', "line 13.*in part 2, gamma"),
    ],
)
def test_faults_are_named(case_with, wave, message):
    with pytest.raises(InputError, match=message):
        case_with(wave)
