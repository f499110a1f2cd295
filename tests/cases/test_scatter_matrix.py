import math

import numpy as np
import pytest

from tertiary.cases.periods import peak_over_mean
from tertiary.errors import InputError
from tertiary.sea import Jonswap

SITE = {(0.5, 7): 31, (0.5, 9): 12, (1.5, 7): 9, (1.5, 9): 24, (1.5, 11): 6, (2.5, 9): 7, (2.5, 11): 11}
PLAIN = "Hs \\ Tp,7,9,11\n0.5,31,12,\n1.5,9,24,6\n2.5,,7,11\n"
BODY = PLAIN.partition("\n")[2]

LAYOUTS = {
    "plain": PLAIN,
    "names above": "Hs (m),Tp (s),,\n,7,9,11\n" + BODY,
    "names above and beside": ",Tp [s],,\nHs [m],7,9,11\n" + BODY,
    "name below": "Tp (s),7,9,11\nHs (m),,,\n" + BODY,
    "names in a title": "Joint occurrence of significant wave height and peak period, 1979-2018\n\n,7,9,11\n" + BODY,
    "pandas": "tp,7.0,9.0,11.0\nhs,,,\n" + BODY,
    "pandas intervals": 'hs/tp,"(6.0, 8.0]","(8.0, 10.0]","(10.0, 12.0]",All\n"(0.0, 1.0]",31,12,0,43\n'
    '"(1.0, 2.0]",9,24,6,39\n"(2.0, 3.0]",0,7,11,18\nAll,40,43,17,100\n',
    "turned": "Tp \\ Hs,0.5,1.5,2.5\n7,31,9,\n9,12,24,7\n11,,6,11\n",
    "descending": "Hm0/Tp;7;9;11\n2,5;-;7;11\n1,5;9;24;6\n0,5;31;12;-\n",
    "ranges and totals": "Hs/Tp,6-8,8-10,10-12,Total\n0-1,31,12,0,43\n1-2,9,24,6,39\n2-3,0,7,11,18\n"
    "Total,40,43,17,100\n",
    "unheaded totals": "Hs/Tp,7,9,11\n0.5,31,12,,43\n1.5,9,24,6,39\n2.5,,7,11,18\n,40,43,17,100\n",
    "open ends": "Hs\\Tp\t<8\t8 – 10\t>10\n<1\t31\t12\n1 – 2\t9\t24\t6\n≥2\t\t7\t11\n",
    "inequalities": "Bins,6<Tp≤8,8<Tp≤10,10<Tp≤12\n0<Hs≤1,31,12,\n1<Hs≤2,9,24,6\n2<Hs≤3,,7,11\n",
    "units in labels": "Hs/Tp,7 s,9 s,11 s\n0.5 m,31,12,\n1.5 m,9,24,6\n2.5 m,,7,11\n",
    "bounds": ",,Tp (s),,\n,from,6,8,10\nHs (m),to,8,10,12\n0,1,31,12,\n1,2,9,24,6\n2,3,,7,11\n",
    "merged cells": ",,Peak period (s),,\n,,7,9,11\nHs (m),0.5,31,12,\n,1.5,9,24,6\n,2.5,,7,11\n",
    "percent": "Hs/Tp;7;9;11;Sum\n0,5;31,0%;12,0%;;43,0%\n1,5;9,0%;24,0%;6,0%;39,0%\n2,5;;7,0%;11,0%;18,0%\n",
    "fractions": "Hs/Tp,7,9,11\n0.5,3.1E-01,0.12,\n1.5,0.09,0.24,0.06\n2.5,,0.07,0.11\n",
    "summaries": "Hs/Tp,7,9,11,Sum,Cum.,Mean Tp\n0.5,31,12,,43,43,7.6\n1.5,9,24,6,39,82,8.8\n2.5,,7,11,18,100,10.2\n"
    "Sum,40,43,17,100\nMean Hs,0.7,1.4,2.1\n\nSource: made up in 2024\n",
    "printed": "Table 3.2  All year\n\n Hs \\ Tp    6 - 8   8 - 10  10 - 12    Total\n" + "-" * 44 + "\n"
    "  0 - 1        31       12                43\n  1 - 2         9       24        6       39\n"
    "  2 - 3                  7       11       18\n" + "-" * 44 + "\n  Total        40       43       17      100\n",
    "pasted from a PDF": "Hs (m) Tp (s)\nHs 7 9 11\n0.5 31 12 0\n1.5 9 24 6\n2.5 0 7 11\n",
    "markdown": "| Hs / Tp | 7 | 9 | 11 |\n|---|---|---|---|\n| 0.5 | 31 | 12 | |\n| 1.5 | 9 | 24 | 6 |\n"
    "| 2.5 | | 7 | 11 |\n",
    "commented header": "# Hs\\Tp 7 9 11\n0.5 31 12 0\n1.5 9 24 6\n2.5 0 7 11\n",
    "empty margin": ",,,,\n,Hs \\ Tp,7,9,11\n,0.5,31,12,\n,1.5,9,24,6\n,2.5,,7,11\n,,,,\n",
    "empty bins from zero": "Hs/Tp,0-2,2-4,4-6,6-8,8-10,10-12\n0-1,,,,31,12,\n1-2,,,,9,24,6\n2-3,,,,,7,11\n3-4,,,,,,\n",
    "shares in the labels": "hs/tp,6-8 | 40.00%,8-10 | 43.00%,10-12 | 17.00%\n02.0-03.0 | 18.00%,0.0,7.0,11.0\n"
    "01.0-02.0 | 39.00%,9.0,24.0,6.0\n00.0-01.0 | 43.00%,31.0,12.0,0.0\n",
    "wrapped corner": '"Hs (m) /\nTp (s)",7,9,11\n' + BODY,
    "ranges beside centres": "Hs,centre \\ Tp,7,9,11\n0-1,0.5,31,12,\n1-2,1.5,9,24,6\n2-3,2.5,,7,11\n",
    "tabs under a title with numbers": "Site 4, 1990-2020\n" + PLAIN.replace(",", "\t"),
    "totals first": "Hs/Tp,7,9,11\nTotal,40,43,17\n" + BODY,
    "ranges over centres": "Tp,6-8,8-10,10-12\nHs centre,7,9,11\n" + BODY,
}


def percentages(found):
    return {(named.wave.hs, named.wave.tp): round(100 * named.probability, 9) for named in found}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_matrix_as_reports_print_it(waves, layout):
    assert percentages(waves(LAYOUTS[layout])) == SITE


def test_the_cells_are_waves_of_one_climate(waves):
    found = waves("Hs (m),Tp (s),,\n,6,8,10\n1,10,20,5\n2,2,30,12\n", "direction_deg = 90")
    assert [named.wave for named in found] == [Jonswap(hs, tp, 3.3, 90) for hs in (1, 2) for tp in (6, 8, 10)]
    assert (found[4].name, found[4].climate) == ("scatter[hs=2,tp=8]", "scatter")
    assert found[4].probability == pytest.approx(30 / 79)


@pytest.mark.parametrize(
    "table",
    [
        "Hs/Tp  6,5-7,5  7,5-8,5  8,5-9,5\n  0-1        2                 3\n  1-2\n  Sum        2                 3\n",
        "Hs/Tp 7 8 9\n0 - 1 2 0 3\n1 - 2 0 0 0\n",
        "Hs/Tp 7 8 9\n0 - 1 2 - 3\n1 - 2 - - -\n",
    ],
)
def test_blanks_dashes_and_commas_are_told_apart(waves, table):
    assert percentages(waves(table)) == {(0.5, 7): 40, (0.5, 9): 60}


@pytest.mark.parametrize(
    ("table", "keys"),
    [
        (PLAIN.replace("Tp", "T"), 'period_type = "tp"'),
        (",7,9,11\n" + BODY, 'period_type = "tp"\nmatrix_rows = "hs"'),
        ("Hs/Tp,6,8,10\n0,31,12,\n1,9,24,6\n2,,7,11\n", 'matrix_labels = "lower"'),
        ("Hs/Tp (upper limits),8,10,12\n1,31,12,\n2,9,24,6\n3,,7,11\n", 'matrix_labels = "upper"'),
    ],
)
def test_what_the_file_leaves_open_is_asked_for(waves, table, keys):
    with pytest.raises(InputError, match=f"add.* {keys.split()[0]} ="):
        waves(table)
    assert percentages(waves(table, keys)) == SITE


@pytest.mark.parametrize("table", ["Hs/{},5,7\n2,1,\n", "Hs;{}\n2;5\n"])
@pytest.mark.parametrize(
    ("heading", "kind", "order"),
    [
        *((heading, "tz", 2) for heading in ("Tz", "Tm02")),
        *((heading, "te", -1) for heading in ("Te", "T0m1", "Tm-10")),
        *((heading, "tm01", 1) for heading in ("Tm01", "T1")),
    ],
)
def test_a_mean_period_becomes_the_peak_period_of_the_same_spectrum(waves, table, heading, kind, order):
    (named,) = waves(table.format(heading), "gamma = 1")
    assert named.name == f"scatter[hs=2,{kind}=5]"
    ratio = 1.25**0.25 * math.gamma(1 - order / 4) ** (1 / order)  # Pierson–Moskowitz, in closed form
    assert named.wave.tp == pytest.approx(5 * ratio, rel=1e-5)


@pytest.mark.parametrize("gamma", [2, 3.3, 7])
def test_the_period_ratio_follows_from_the_moments(gamma):
    x = np.geomspace(0.2, 2000, 20_000)
    density = x**-5 * np.exp(-1.25 / x**4) * gamma ** np.exp(-((x - 1) ** 2) / (2 * np.where(x < 1, 0.07, 0.09) ** 2))
    m = {order: np.trapezoid(x**order * density, x) for order in (-1, 0, 1, 2)}
    ratios = {"tz": math.sqrt(m[2] / m[0]), "te": m[0] / m[-1], "tm01": m[1] / m[0]}
    assert {kind: peak_over_mean(kind, gamma) for kind in ratios} == pytest.approx(ratios, rel=2e-5)


@pytest.mark.parametrize(
    ("table", "keys", "message"),
    [
        (PLAIN, 'period_type = "tz"', "line 6.*names Tp"),
        (PLAIN.replace("Tp", "T1/3"), "", "periods are of single waves"),
        (PLAIN.replace("Tp", "T0m1"), 'period_type = "tz"', "names Te"),
        ("Hs/Tp,06-Aug,8-10,10-12\n0-1,31,12,\n1-2,9,24,6\n", "", "line 1: '06-Aug'.*a range into a date"),
        ("Hs/Tp,,8-10,10-12\n0-1,31,12,\n1-2,9,24,6\n", "", "line 2: 2 columns of numbers stand left"),
        (PLAIN.replace("Tp,7", "Tp,7x"), "", "line 1: '7x' is not the label"),
        ("Hs/Tp\t6-8\t8-10\n0-1\t1.310\t120\n1-2\t95\t240\n", "", "line 2.*could be 1.310 or 1310"),
        ("Hs;Tp;count\n1;7;95\n2;8;1,000\n", "", "line 3.*could be 1.000 or 1000"),
        (PLAIN.replace("Hs", "Hs (ft)"), "", "line 1: the matrix is in ft"),
        (PLAIN.replace("Hs", "Hmax"), "", "single or highest waves"),
        ("Hs/direction,0,30,60\n" + BODY, "", "seems to be direction"),
        ("Hs/direction,N,E,S\n" + BODY, "", "direction"),
        (PLAIN.replace("Hs \\ Tp", "Tp \\ Hs"), "", "steeper than waves can be"),
        ("Hs and Tp\n\n,6,7\n6,1,2\n7,3,4\n", "", "nothing says whether the rows"),
        (PLAIN.replace(",,7", ",*,7"), "", "line 4, column '7'.*rare sea state"),
        (PLAIN.replace(",,7", ",-1,7"), "", "line 4, column '7'.*not a count"),
        (PLAIN.replace("1.5,", "l.5,"), "", "line 3.*not the label of a bin"),
        (PLAIN.replace("0.5,31,12,", "O.5,6,8,10"), "", "line 2.*not the label of a bin"),
        (PLAIN.replace("0.5,31,12,", ",6,8,10"), "", "line 2.*row with no label"),
        ("Hs (m),,,\n" + BODY + "Tp (s),7,9,11\n", "", "the periods beside it and the heights below"),
        (PLAIN.replace("2.5,", "1.5,"), "", "line 4.*overlap or are out of order"),
        (PLAIN.replace("2.5,,7,11", "2,5,,7,11"), "", "line 4"),
        (LAYOUTS["ranges and totals"].replace("1-2", "02-Jan"), "", "turned a range into a date"),
        (LAYOUTS["ranges and totals"].replace("24", "42"), "", "line 3: the total of this row is 39"),
        (LAYOUTS["ranges and totals"].replace("2-3,0,7,11,18\n", ""), "", "the total of column '8-10' is 43"),
        ("Hs/Tp,<8,<10,<12,<14\n<1,3,4,4,4\n<2,4,7,8,8\n<3,4,8,9,9\n<4,4,8,9,10\n", "", "cumulative"),
        (f"North\n{PLAIN}\nEast\n{PLAIN}", "", "line 8: a second matrix"),
        ("Hs/Tp 7 9 11\n0.5 31 12\n1.5 9 24 6\n", "", "line 2.*which cells are empty"),
        ("Hs/Tp,7,9\n1,0,0\n2,,\n", "", "empty or zero"),
        ("Hs/Tp," + ",".join(map(str, range(1, 300))) + "\n1,1\n", "", "200 bins"),
        ("Hs,Tp\n2,7\n", 'matrix_rows = "hs"', "line 6.*is for a matrix"),
    ],
)
def test_faults_are_named(waves, table, keys, message):
    with pytest.raises(InputError, match=message):
        waves(table, keys)
