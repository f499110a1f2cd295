"""Tables whose numbers mean something else than they seem to."""

import pandas as pd
import pytest

from tertiary.errors import InputError

ROWS = "name,Hs (m),Tp (s),count\nmild,1.5,8,900\nrough,3,9,90\nstorm,5,11,10\n"
SEAS = {(1.5, 8): 0.9, (3, 9): 0.09, (5, 11): 0.01}
PLAIN = "Hs,Tp,count\n1.5,8,900\n3,9,90\n5,11,10\n"
MATRIX = "Hs \\ Tp,7,9,11\n0.5,31,12,\n1.5,9,24,6\n2.5,,7,11\n"
ROUNDED = (
    "Hs (m) \\ Tp (s),10-13,13-16,16-19,Total\n0-2,50.00,10.00,0.00,60.00\n2-4,30.00,9.00,0.00,39.00\n"
    "4-6,0.00,0.89,0.09,0.98\n6-8,0.00,0.01,0.00,0.01\n8-10,0.00,0.00,0.00,0.01\n"
)


def shares(found):
    return {(named.wave.hs, named.wave.tp): pytest.approx(named.probability) for named in found}


def codes(found):
    return [notice.code for notice in found[0].site.notices]


def turned(matrix):
    rows = [line.split(",") for line in matrix.replace("Hs (m) \\ Tp (s)", "Tp \\ Hs").splitlines()]
    return "\n".join(map(",".join, zip(*rows, strict=True)))


@pytest.mark.parametrize(
    "table",
    [
        ROUNDED,
        turned(ROUNDED),
        ROUNDED.replace(",", " "),
        ROUNDED.replace("Total", "%"),
        ROUNDED.replace(",Total", ""),
        ROUNDED.replace("0.00,0.00,0.00,0.01", ",,,<0.01"),
        "Hs/Tp,10-13,13-16,Cum.\n0-4,60.0,39.0,99.0\n4-8,0.5,0.49,99.99\n8-10,0,0,100.00\n",
    ],
)
def test_the_highest_seas_are_not_lost_to_rounding(waves, table):
    with pytest.raises(InputError, match=r"'8-10' are all zero or empty.*such seas occur"):
        waves(table)


@pytest.mark.parametrize(
    "table",
    [
        "Hs/Tp,7,9,11\n1,60.00,30.00,0.00\n2,5.00,4.99,0.00\nTotal,65.00,34.99,0.01\n",
        "Hs/Tp,7,9,11\n1,60.00,30.00,\n2,5.00,5.00,\n3,,0.00,\n",
        "Hs,Tp,%\n1,7,90.00\n2,8,10.00\n6,11,0.00\n",
    ],
)
def test_other_counts_that_round_to_zero_get_a_warning(waves, table):
    assert codes(waves(table)) == ["rare_seas_rounded"]


def test_rows_that_never_occur_are_no_rare_seas(waves):
    assert codes(waves(ROUNDED.replace("0.00,0.00,0.00,0.01", "0.00,0.00,0.00,0.00"))) == []


@pytest.mark.parametrize(
    "table",
    [
        ROWS + "Total,9.5,28,1000\n",
        ROWS + "SUM:,,,1000\nMean,3.17,9.33,333\nMax,5,11,900\n\nSource: made up in 2024\n",
        ROWS + "Weighted mean,1.67,8.12,\n",
        ROWS + "All,1.7,8.1,1000\n",
        ROWS.replace("mild", "Grand total,9.5,28,1000\nmild"),
        ROWS.replace("storm", "Subtotal,4.5,17,990\nstorm"),
        ROWS.replace(",", " ") + "Total 1000\n",
        PLAIN + "Total,,1000\n",
        PLAIN + "Gesamt,28,1000\n",
        PLAIN + "9.5,28,1000\n",
        PLAIN + ",,1000\n",
        PLAIN + "9.5,28,1000\n3.17,9.33,333.33\n",
        PLAIN.replace("count", "count\n9.5,28,1000"),
        ROWS + "Yhteensä,9.5,28,1000\n",
        ROWS + "Standard deviation,1.76,1.53,492\n",
    ],
)
def test_a_summary_is_no_sea(waves, table):
    assert shares(waves(table)) == SEAS


@pytest.mark.parametrize(
    ("table", "code"),
    [
        (PLAIN + "3.17,9.33,333.3\n", "summary_row"),
        (ROWS + "P90,4.6,10.6,738\n", "summary_row"),
        (ROWS + "95th percentile,4.8,10.8,819\n", "summary_row"),
        ("Hs,Tp,hours\n1,8,6000\n2,9,8000\n4,11,8700\n6,12,8760\n", "counts_in_doubt"),
        ("Hs,Tp,%\n1,8,70\n1,10,80\n2,9,95\n4,11,90\n", "counts_in_doubt"),
    ],
)
def test_what_is_possible_but_unlikely_gets_a_warning(waves, table, code):
    assert codes(waves(table)) == [code]


def test_seas_may_have_names_like_summaries(waves):
    assert len(waves("name,Hs,Tp\nmin,1,6\nmean,2,7\nmax,3,8\n")) == 3
    found = waves("name,Hs,Tp\nwind sea,3,7\nswell,4,14\ntotal,5,12\n")
    assert (len(found), codes(found)) == (3, ["summary_row"])


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (ROWS + "Total,7,12,500\n", "line 5.*labelled 'Total'"),
        (ROWS + "extre", "line 5.*missing"),
        ("# Periods are mean periods\n" + PLAIN, "line 1.*mean ones, and not Tp"),
        (PLAIN + "Winter\n6,12,3\n", "line 5: 'Winter' stands among"),
        (PLAIN + PLAIN.replace("9", "8"), "line 5.*stands among"),
        (MATRIX + "4.5,40,43,17\n", "line 5: the row '4.5' is the sum"),
        ("Hs \\ Tp,7,9,16\n0.5,31,12,43\n1.5,9,24,33\n", "the column '16' is the sum"),
        ("Hs,Tp,Probability (cumulative %)\n1,8,70\n2,9,95\n4,11,99.9\n6,12,100\n", "cumulative"),
        ("Hs,Tp,Cumulative count\n1,8,70\n2,9,95\n", "cumulative"),
        ("Hs,Tp,P (exceedance)\n1,8,0.3\n2,9,0.05\n", "cumulative"),
        ("Hs,Tp,probability\n1,8,0.7\n2,9,0.95\n4,11,1\n", "cumulative"),
        ("Hs,Tp,%\n1,8,100\n2,9,30\n4,11,5\n", "cumulative"),
        (PLAIN + "Counts are cumulative\n", "cumulative"),
        ("Exceedance\nHs/Tp,7,9\n1,60,40\n2,20,25\n3,2,5\n", "cumulative"),
        ("Hs,Te,P (kW/m)\n1,7,3.4\n2,8,15.7\n4,10,78.5\n", "not a count"),
        ("Hs,Te,P\n1,7,3.4\n2,8,15.7\n4,10,78.5\n", "not a count"),
        ("Hs,Tp,frequency\n1,8,0.125\n2,10,0.1\n4,12.5,0.08\n", "not a count"),
        ("Hs,Tp,Weight (t)\n1,7,300\n", "not a count"),
        ("Hs,Tp,P (hPa)\n1,7,1010\n", "not a count"),
        ("Hs,Tp,Probability (years)\n5,9,10\n", "not a count"),
        ("Hs,Tp,Occurrence (1 in N years)\n5,9,10\n", "not a count"),
        (PLAIN + "# Percent of time Hs is exceeded\n", "cumulative"),
        (PLAIN + "# Counts are cumulative, not per bin\n", "cumulative"),
        ("Power matrix (kW)\n" + MATRIX, "power"),
        ("Hs,Tp,%\n1,7,99.9\n6,11,<0.01\n", "rare sea state"),
        ("Hs,Tp\n1,7\n99.00,99.00\n", "line 3.*marks a missing value"),
        ("Hs,Tp,dir\n1,7,999\n", "marks a missing value"),
    ],
)
def test_what_is_no_count_or_no_sea_is_refused(waves, table, message):
    with pytest.raises(InputError, match=message):
        waves(table)


@pytest.mark.parametrize("heading", ["P (%)", "Occurrence (h/yr)", "hours (per year)", "count (n)", "Frequency (‰)"])
def test_counts_have_many_units(waves, heading):
    assert shares(waves(PLAIN.replace("count", heading))) == SEAS


@pytest.mark.parametrize("table", [PLAIN, MATRIX])
@pytest.mark.parametrize("placed", ["# {note}\n{table}", "{note}\n\n{table}", "{table}{note}\n", "{table}\n# {note}\n"])
@pytest.mark.parametrize(
    ("note", "message"),
    [
        ("Wave heights in feet, periods in seconds", "in feet"),
        ("Note: Hs is in cm", "in cm"),
        ("Values are the lower bounds of the bins", "bounds"),
        ("Heights are Hmax", "single"),
        ("Heights are in feet, not metres", "in feet"),
        ("Heights converted from metres to feet", "in feet"),
        ("Heights in units of 0.1 m", "0.1 m"),
        ("Heights are amplitudes", "not Hs"),
        ("The periods are zero-crossing periods", "Tz"),
    ],
)
def test_a_note_counts_wherever_it_stands(waves, table, placed, note, message):
    with pytest.raises(InputError, match=message):
        waves(placed.format(note=note, table=table))


@pytest.mark.parametrize(
    "note",
    [
        "Note: directions are coming from and relative to true north",
        "# nautical convention",
        "Directions in radians",
        "# where waves come from, not where they go",
        "# 0 = North, 90 = East",
        "# relative to the hull, 0 deg = head seas",
    ],
)
def test_a_note_on_directions_counts_below_the_table(waves, note):
    with pytest.raises(InputError, match="line 4: the note"):
        waves(f"Hs (m),Tp (s),Direction (deg),count\n2,9,270,80\n4,11,240,20\n{note}\n")


@pytest.mark.parametrize(
    "note",
    [
        "Water depth 300 ft",
        "Heights converted from feet",
        "Heights in feet, converted to metres",
        "Counts are not cumulative",
        "Site at 61°N, sampled at 2 Hz",
        "Twelve months",
        "The period is the peak period",
    ],
)
def test_other_notes_are_passed_over(waves, note):
    assert shares(waves(f"# {note}\n{PLAIN}{note}\n")) == SEAS


def test_a_diagrams_bearings_turn_with_the_heading(tmp_path, case_with):
    (tmp_path / "site.csv").write_text("Hs,Tp,Direction (deg from),count\n2,9,90,80\n4,11,30,20\n")
    found = case_with('kind = "scatter"\npath = "site.csv"\ndirections = "from"', "heading_deg = 0\n").waves
    assert [named.wave.direction_deg for named in found] == [90, 150]


@pytest.mark.parametrize("right", [True, False])
@pytest.mark.parametrize(
    "write",
    [
        lambda bins: pd.crosstab(bins.Hs, bins.Tp).to_csv(),
        lambda bins: pd.crosstab(bins.Hs, bins.Tp, margins=True).to_csv(sep=";"),
        lambda bins: bins.groupby(["Hs", "Tp"], observed=False).size().to_csv(),
        lambda bins: bins.value_counts(normalize=True).to_csv(sep="\t"),
        lambda bins: bins.add_suffix("_bin").value_counts().reset_index().to_csv(),
        lambda bins: bins.value_counts().reset_index().to_string(index=False),
    ],
)
def test_a_diagram_as_pandas_bins_it(waves, write, right):
    hs, tp = [0.2, 0.7, 1.1, 1.9, 2.5], [6.5, 7, 9, 9.5, 11]
    cut = {"include_lowest": True, "right": right}
    bins = pd.DataFrame({"Hs": pd.cut(hs, [0, 1, 2, float("inf")], **cut), "Tp": pd.cut(tp, [6, 8, 10, 12], **cut)})
    assert shares(waves(write(bins), 'period_type = "tp"')) == {(0.5, 7): 0.4, (1.5, 9): 0.4, (2.5, 11): 0.2}


def test_rows_may_have_ranges_as_reports_write_them(waves):
    found = waves("Hs;Tp;dir\n<1;6-8;345-15\n1 - 2;8 to 10;75-105\n>2;10,5-11,5;(-45, -15]\n")
    assert [tuple(named.parameters.values()) for named in found] == [(0.5, 7, 0), (1.5, 9, 90), (2.5, 11, 330)]
