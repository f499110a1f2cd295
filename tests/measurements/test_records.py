import numpy as np
import pytest

from tertiary.errors import InputError
from tertiary.measurements import Records, read_records

pytestmark = pytest.mark.filterwarnings("error")

TIME = np.arange(200) / 20
INCIDENT, FRONT = np.round(0.02 * np.cos(6 * TIME), 5), np.round(0.05 * np.sin(6 * TIME), 5)


def table(header="time,incident,front", columns=(TIME, INCIDENT, FRONT)):
    rows = [",".join(f"{value:.8g}" for value in row) for row in zip(*columns, strict=True)]
    return [header, *rows] if header else rows


@pytest.fixture
def read(tmp_path):
    def read(lines, encoding="utf-8", **options):
        path = tmp_path / "basin.csv"
        path.write_text("\n".join(lines) + "\n", encoding=encoding)
        return read_records(path, **options)

    return read


def assert_clean(records, gauge="front"):
    assert list(records.gauges) == [gauge]
    np.testing.assert_allclose([records.time, records.incident, records.gauges[gauge]], [TIME, INCIDENT, FRONT])


def messages(records):
    return " ".join(notice.message for notice in records.notices)


@pytest.mark.parametrize(
    ("header", "columns"),
    [
        ("time,incident,front", (TIME, INCIDENT, FRONT)),
        ("time_s,eta_in,front_m", (TIME, INCIDENT, FRONT)),
        ("front [cm],Time (ms),INCIDENT WAVE [mm]", (100 * FRONT, 1000 * TIME, 1000 * INCIDENT)),
        ("t_ms,incident,front", (1000 * TIME, INCIDENT, FRONT)),
        ("Time in minutes,incident,front", (TIME / 60, INCIDENT, FRONT)),
        ("t / s,undisturbed / mm,front in mm", (TIME, 1000 * INCIDENT, 1000 * FRONT)),
        ("Zeit,WG_inc,front\nsec,mm,metres", (TIME, 1000 * INCIDENT, FRONT)),
    ],
)
def test_columns_are_found_by_name_and_brought_to_metres_and_seconds(read, header, columns):
    records = read(table(header, columns))
    assert_clean(records)
    assert (records.step, records.notices) == (pytest.approx(0.05), ())


def test_port_midship_and_starboard_are_not_units(read):
    records = read(table("time_s,incident,bow,bow_p,bow_m,bow_s", (TIME, INCIDENT, *[FRONT] * 4)))
    assert (list(records.gauges), records.notices) == (["bow", "bow_p", "bow_m", "bow_s"], ())


def test_a_european_spreadsheet(read):
    lines = [line.replace(",", ";").replace(".", ",") + "\r" for line in table()]
    assert_clean(read(["Essai n° 12;;", ";;", *lines, ";;"], encoding="utf-16"))


def test_options_name_the_columns_and_their_unit(read):
    lines = table("WG2,clock,WG1", (1000 * FRONT, TIME, 1000 * INCIDENT))
    assert_clean(read(lines, time="2", incident="wg1", unit="mm"), "WG2")


def test_without_a_header_the_order_is_assumed_and_said(read):
    records = read(table(None))
    assert_clean(records, "3")
    assert "no header" in messages(records)


def test_columns_that_are_not_lengths_are_left_out_and_named(read):
    columns = (np.arange(200), TIME, 1000 * INCIDENT, FRONT, FRONT, FRONT)
    records = read(table(",time,incident [mm],front [m],Fx [N],side", columns))
    assert_clean(records)
    assert all(part in messages(records) for part in ("no name", "'Fx' is left out", "'side' is left out"))


def test_gaps_are_named_with_their_lines_and_never_filled(read):
    lines = table()
    lines[101], lines[151] = "5,0.01,", "7.5,NaN,0.01"
    del lines[51:54]
    records = read(lines)
    assert [notice.code for notice in records.notices] == ["records_gap"] * 3
    assert "line 52: a gap in time, from 2.45 to 2.65 s" in messages(records)
    assert "line 99: a gap in gauge 'front'" in messages(records)
    assert records.stretches() == [slice(0, 50), slice(50, 147), slice(148, 197)]
    assert [notice.message for notice in records.between(6, None).notices] == [records.notices[1].message]


def test_many_gaps_are_counted():
    records = Records(TIME, INCIDENT, {"front": np.where(np.arange(200) % 10, FRONT, np.nan)})
    assert len(records.notices) == 5
    assert "15 more" in messages(records)


@pytest.mark.parametrize("count", [1, 30])
def test_a_code_for_no_data_is_named(read, count):
    front = FRONT.copy()
    front[40 : 40 + count] = -999
    assert "line 42: gauge 'front' is -999 m" in messages(read(table(columns=(TIME, INCIDENT, front))))


@pytest.mark.parametrize(("rate", "form"), [(60, ".3f"), (128, ".3f"), (300, ".3f"), (30, ".2f"), (64, ".6g")])
def test_rounded_times_are_not_uneven(rate, form):
    time = np.array([float(f"{value:{form}}") for value in np.arange(9000) / rate])
    records = Records(time, np.sin(time), {"front": np.cos(time)})
    assert (records.step, records.notices) == (pytest.approx(1 / rate, rel=1e-4), ())


@pytest.mark.parametrize(
    ("time", "message"),
    [
        (TIME + 0.005 * np.random.default_rng(0).normal(size=200), "uneven time steps"),
        (TIME + 0.02 * (TIME > 4), "line 83: uneven time steps"),
        (np.where(TIME > 6, 2 * TIME - 6, TIME), "line 123: uneven time steps"),
        (TIME * (1 + 0.001 * TIME), "drifted"),
        (TIME[::-1], "line 3: .* does not advance"),
        (np.round(TIME, 1), "does not advance"),
    ],
)
def test_uneven_times_are_refused_with_their_place(read, time, message):
    with pytest.raises(InputError, match=message):
        read(table(columns=(time, INCIDENT, FRONT)))


@pytest.mark.parametrize(
    ("lines", "options", "message"),
    [
        (table("time,WG1,WG2"), {}, "no column looks like the incident column among 'time', 'WG1', 'WG2'"),
        (table("sample,incident,front"), {}, "option `time`"),
        (table("time,incident 1,incident 2"), {}, "more than one column"),
        (table(), {"incident": "WG9"}, "no column is called 'WG9'"),
        (table(), {"incident": "time"}, "cannot be both"),
        (table(), {"unit": "yards"}, "unit must be"),
        (table("time,incident,front [mm]"), {}, "states no unit"),
        (table("time,incident [V],front [V]"), {}, "'v', is not one of"),
        (table("time_h,incident,front"), {}, "Give the time in s"),
        (table("time [days],incident,front"), {}, "Give the time in s"),
        (table("time,incident", (TIME, INCIDENT)), {}, "no gauge"),
        (table("time,incident,a,a", (TIME, INCIDENT, FRONT, FRONT)), {}, "2 columns are called 'a'"),
        (table(columns=(TIME, 0 * TIME, FRONT)), {}, "never changes"),
        (table()[:6], {}, "there are 5 times"),
        ([*table(), "10,0.01,oops", "10.05,0,0"], {}, "line 202, column 'front'"),
        ([*table(), ",0.01,0.02", "10.05,0,0"], {}, "line 202, column 'time'"),
    ],
)
def test_a_bad_table_is_named(read, lines, options, message):
    with pytest.raises(InputError, match=message):
        read(lines, **options)


def test_bad_arrays_are_named():
    with pytest.raises(InputError, match="gauge 'front' has the shape"):
        Records(TIME, INCIDENT, {"front": FRONT[1:]})
    with pytest.raises(InputError, match=r"between 0 and 9\.95 s"):
        Records(TIME, INCIDENT, {"front": FRONT}).between(50, 60)
