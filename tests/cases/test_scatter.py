import pytest

from tertiary.errors import InputError
from tertiary.sea import Jonswap, Torsethaugen, discretize_together


@pytest.mark.parametrize(
    "table",
    [
        "Hs,Tp,direction,count\n2.5,7,90,30\n3,8.5,,10\n",
        "Site A\n\nNo;Tp [s];HM0 (m);Tz (s);Heading (°);Probability;Note\n1;7;2,5;5;90;75 %;calm\n2;8,5;3;6;;25 %;\n",
        "Hs,Tp,dir,count\r\nm,s,-,-\r\n2.5,7,90,3\r\n3,8.5,,1\r\n,,,\r\n",
        ",hs_m,tp_s,direction_deg,weight\n0,2.5,7,90,3\n1,3,8.5,NaN,1\n",
    ],
)
def test_each_row_is_a_jonswap_sea(waves, table):
    first, second = waves(table, "gamma = 2\ndirection_deg = 45")
    assert (first.name, first.group) == ("scatter[hs=2.5,tp=7,direction_deg=90]", "scatter")
    assert (first.wave, second.wave) == (Jonswap(2.5, 7, 2, 90), Jonswap(3, 8.5, 2, 45))
    assert (first.probability, second.probability) == pytest.approx((0.75, 0.25))


def test_a_rows_spreading_replaces_the_tables(waves):
    found = waves("Hs,Tp,Spread (deg),spreading_s\n2,7,25,\n3,8,,12\n4,9,,\n", "spreading_n = 4")
    assert [named.wave for named in found] == [
        Jonswap(2, 7, spreading_deg=25),
        Jonswap(3, 8, spreading_s=12),
        Jonswap(4, 9, spreading_n=4),
    ]


def test_a_row_that_never_occurs_is_kept_with_no_probability(waves):
    assert [named.probability for named in waves("Hs,Tp,count\n1,11,900\n2,11,100\n6,11,0\n")] == pytest.approx(
        [0.9, 0.1, 0]
    )


@pytest.mark.parametrize("rows", ["1.000,7.000,1\n2.000,8.000,7\n3.000,9.000,8\n", "1,7,6.250\n2,8,43.750\n3,9,50\n"])
def test_three_decimals_that_leave_no_doubt_are_no_thousands(waves, rows):
    assert [named.probability for named in waves("Hs,Tp,count\n" + rows)] == [1 / 16, 7 / 16, 1 / 2]


def test_the_rows_may_be_two_peaked(waves):
    assert waves("Hs,Tp,dir\n2,7,90\n", 'spectrum = "torsethaugen"')[0].wave == Torsethaugen(2, 7, 90)


def test_the_rows_share_one_frequency_grid(waves):
    table = "Hs,Tp\n" + "".join(f"{hs},{tp}\n" for hs in (1, 2) for tp in (7, 8, 9))
    seas = discretize_together(wave.wave for wave in waves(table))
    grid = {*seas[0].frequency_hz, *seas[-1].frequency_hz}
    assert len(grid) <= 22
    assert all(set(sea.frequency_hz) <= grid for sea in seas)


def test_directions_sweep_over_the_rows(waves):
    found = waves("Hs Tp\n2 7\n3 8\n", "direction_deg = [0, 90]")
    assert [wave.parameters for wave in found][1:3] == [
        {"hs": 2, "tp": 7, "direction_deg": 90},
        {"hs": 3, "tp": 8, "direction_deg": 0},
    ]
    assert found[0].probability is None


@pytest.mark.parametrize(
    ("table", "keys", "message"),
    [
        ("2,7\n3,8\n", "", "no column is headed Hs or Tp"),
        ("Hs,Tm\n2,7\n", "", "does not name its period"),
        ("Hs,T1/3\n2,7\n", "", "a period of single waves"),
        ("Hs,Tp,spreading\n2,7,10\n", "", "which measure of spreading"),
        ("Hs,Tp,spreading_n\n2,7,10\n3,7,-1\n", "", "line 3: spreading_n must be greater than 0"),
        ("Hs,Tp,spreading_n,spreading_s\n2,7,10,5\n", "", "line 2: spreading_n and spreading_s are given together"),
        ("Hs,Tp,spreading_s\n2,7,10\n", "spreading_n = [2, 4]", "spreading_n is swept here"),
        ("Hs (ft),Tp\n2,7\n", "", "Convert it to m"),
        ("Hs,Tp,dir (rad)\n2,7,1.57\n", "", "Convert it to deg"),
        ("Hs,Tp,direction (deg from)\n2,7,90\n", "", "where the waves travel, in the hull's axes.*turn the sea round"),
        ("Hs,Tp,MWD\n2,7,90\n", "", "compass directions"),
        ("Hs,Tp,dir_to\n2,7,90\n", "", "compass directions"),
        ("Hs,Tp,dir\nm,s,°N\n2,7,90\n", "", "where the waves travel"),
        ("Hs,Tp,direction\n2,7,NE\n", "", "holds words.*where the waves travel"),
        ("# Directions are nautical\nHs,Tp,dir\n2,7,90\n", "", "the note.*where the waves travel"),
        ("Hs,Tp,drection\n2,7,90\n", "", "Did you mean direction"),
        ("Hs,Tp,frequency (Hz)\n2,8,0.125\n", "", "'frequency' has no meaning"),
        ("Hs,Tp\n2,7\nNaN,8\n", "", "line 3.*NaN"),
        ("Hs,Tp\n", "", "no table of numbers"),
        ("Hs,Hm0,Tp\n2,2,7\n", "", "mean the same"),
        ("Hs,Tp\n2,7\n2,-8\n", "", r"site\.csv, line 3: tp must be greater than 0"),
        ("Hs,Tp\n2,7\n2,\n", "", r"site\.csv, line 3.*missing"),
        ("Hs,Tp\n2,7\n2,7\n", "", "line 3: this sea state is on line 2 too"),
        ("Hs,Tp\n2,5,7\n3,5,8\n", "", "decimal"),
        ("Hs,Tp,count\n2,7,-1\n", "", "negative"),
        ("Hs,Tp,dir\n2,7,0\n", "direction_deg = [0, 90]", "line 6.*is swept here"),
        ("Hs,Tp\n2,7\n", "gamma = 33", "line 6.*gamma must be"),
        ("Hs,Tp\n2,7\n", 'gamma = 2\nspectrum = "ochi_hubble"', "line 6.*Remove gamma"),
        ("Hs,Tz\n2,7\n", 'spectrum = "torsethaugen"', "line 2.*Convert Tz to the peak period"),
    ],
)
def test_faults_are_named(waves, table, keys, message):
    with pytest.raises(InputError, match=message):
        waves(table, keys)
