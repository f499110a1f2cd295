import numpy as np
import pytest

from tertiary.errors import InputError
from tertiary.files.table import parse_table, read_table

ROWS = "0.1,2.5\n0.2,-3\n0.3,1e-2\n"
HEADER = "Wave frequency (Hz),S [m2/Hz]\n"


def columns(text, **options):
    table = parse_table(text, "t.csv")
    return [table.column(index, **options).tolist() for index in range(len(table.names)) if table.numeric[index]]


@pytest.mark.parametrize(
    "text",
    [
        HEADER + ROWS,
        (HEADER + ROWS).replace(",", ";"),
        (HEADER + ROWS).replace(",", ";").replace(".", ","),
        (HEADER + ROWS).replace(",", "\t").replace(".", ","),
        (HEADER + ROWS).replace(",", " ").replace(".", ","),
        (HEADER + ROWS).replace(",", "   "),
        (HEADER + ROWS).replace(",", " , "),
        (HEADER + ROWS).replace("\n", ",,\n,,,\n"),
        "," + (HEADER + ROWS).replace("\n", "\n,"),
        "sep=,\nStorm of 12 May, buoy 4\nHs,3.0\n\n" + HEADER + "# checked\n" + ROWS + "\nSource: basin log\n",
        "# " + HEADER + ROWS.replace(",", " "),
        "Wave frequency,S\nHz,m2/Hz\n" + ROWS,
        "Wave frequency,S\n(Hz),[m2/Hz]\n------,---\n" + ROWS,
        '"Wave frequency (Hz)","S [m2/Hz]"\n"0,1","2,5"\n"0,2",-3\n"0,3","0,01"',
        HEADER + ".1,+2.5  # peak\n20%,−3.\n0.3,1.0D-02",
    ],
)
def test_saved_forms_give_the_same_table(text):
    table = parse_table(text, "t.csv")
    assert (table.names, table.units) == (("Wave frequency", "S"), ("Hz", "m2/Hz"))
    assert columns(text) == [[0.1, 0.2, 0.3], [2.5, -3, 0.01]]


def test_a_table_needs_no_header():
    table = parse_table("A title\n\n" + ROWS.replace(",", ";") + "0.4;1", "t.csv")
    assert table.lines.tolist() == [3, 4, 5, 6]
    assert parse_table(ROWS, "t.csv").names == ("", "")


def test_numbers_may_name_columns():
    assert parse_table("time,1,2\n0,1,2\n1,2,3", "t.csv").names == ("time", "1", "2")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEADER + "O.05,1\n" + ROWS, "line 2, column 'Wave frequency': 'O.05' is not a finite number"),
        (HEADER + "0.05,abc\n" + ROWS, "line 2, column 'S': 'abc'"),
        (HEADER + "abc,1\n" + ROWS, "line 2.*'abc'"),
        (HEADER + "NaN,NaN\n" + ROWS, "line 2.*missing"),
        (HEADER + ROWS + "#DIV/0!,1\n", "line 5.*#DIV/0!"),
        (HEADER + ROWS + "0.4,inf\n", "line 5.*'inf'"),
        (HEADER + ROWS + "0.4,1e999\n", "line 5.*not a finite number"),
        (HEADER + ROWS + "0.4", "line 5.*cut short"),
        (HEADER + ROWS + HEADER + ROWS, "line 5.*not a finite number"),
        (HEADER + ROWS + "0.4,1,5\n", "line 5.*3 cells.*decimal comma"),
        (HEADER + "0,1,2,5\n0,2,3,0\n", "line 2.*both decimal marks and separators"),
        ("1 2 3\n4 5 6\n7 9\n", "line 3.*2 cells"),
        ("0,1;2,5\n0,2;1.234\n", "line 2, column 2: '1.234' has another decimal mark"),
        ("1\t1,234\n2\t5\n", "line 1: '1,234' could be 1.234 or 1234"),
        ("1;1.234\n2;5\n", "could be 1.234 or 1234"),
        (HEADER, "no table of numbers"),
        ("# nothing\n", "no table of numbers"),
        ("1\n2\n3\n", "two or more columns"),
    ],
)
def test_faults_are_named_with_line_and_value(text, message):
    with pytest.raises(InputError, match=message):
        columns(text)


def test_labels_and_gaps_are_errors_only_when_asked_for():
    table = parse_table("when;a;b\n01.02.2024 10:00;1,5;2\n01.02.2024 10:01;;3\n01.02.2024 10:02;2,5;4\n", "t.csv")
    assert table.numeric == (False, True, True)
    np.testing.assert_array_equal(table.column(1, allow_missing=True), [1.5, np.nan, 2.5])
    with pytest.raises(InputError, match=r"line 2, column 'when'"):
        table.column(0)


@pytest.mark.parametrize(("separator", "mark", "label"), [(",", ".", ""), (";", ",", "1.2.24;"), (" ", ".", "")])
def test_long_tables_keep_values_and_line_numbers(tmp_path, separator, mark, label):
    values = np.random.default_rng(0).normal(size=(6000, 3))
    lines = [label + separator.join(map(repr, row)).replace(".", mark) for row in values.tolist()]
    lines[4000:4000] = ["", "# pause"]
    path = tmp_path / "long.csv"
    path.write_text("\n".join(lines) + "\n" * 3000)
    table = read_table(path, max_bytes=10**6)
    assert np.array_equal(table.column(-1), values[:, 2])
    assert table.lines[[0, 3999, 4000, -1]].tolist() == [1, 4000, 4003, 6002]
    lines[3000] += "x"
    with pytest.raises(InputError, match="line 3001"):
        parse_table("\n".join(lines), path).column(-1)


@pytest.mark.parametrize(
    "text", ['"time\n(s)","WG1\n[cm]"\n0,1\n1,2\n', "```csv\ntime （s）,WG1 ［cm］\n0,1\n1,2\n```\n"]
)
def test_wrapped_and_pasted_headings_keep_their_units(text):
    table = parse_table(text, "table.csv")
    assert (table.names, table.units, table.column(1).tolist()) == (("time", "WG1"), ("s", "cm"), [1, 2])
    assert table.lines[0] == text.split("\n").index("0,1") + 1
