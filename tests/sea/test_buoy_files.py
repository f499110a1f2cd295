import datetime
import json
import re
import sys

import numpy as np
import pytest
import xarray as xr

from tertiary.errors import InputError
from tertiary.sea import read_spectrum

pytest.importorskip("wavespectra")

# Hs (m) of each file's first record, as listed with the samples, and the notices it must carry.
SAMPLES = {
    "41010.data_spec": (1.119, ["first_record"]),
    "swanfile.spec": (1.716, ["first_record", "summed_over_direction"]),
    "spotter_20210929b.csv": (0.878, ["first_record", "summed_over_direction"]),
    "triaxys.NONDIRSPEC": (3.435, []),
}

# Each made-up file holds a triangle with m0 = 1 m², so that Hs = 4 m, and some a second with Hs = 8 m.
FREQUENCY, TRIANGLE = [0.1, 0.2, 0.3], np.array([0.0, 10, 0])
NDBC = "#YY  MM DD hh mm .1000 .2000 .3000\n2020 06 08 03 50 0.00 10.00 0.00\n2020 06 08 02 50 0.00 40.00 0.00\n"
TRIAXYS = """\
TRIAXYS BUOY DATA REPORT
TYPE = NON-DIRECTIONAL SPECTRUM
DATE = 2020-06-08 03:50(UTC)
NUMBER OF FREQUENCIES = 3
INITIAL FREQUENCY (Hz) = 0.100
FREQUENCY SPACING (Hz) = 0.100
COLUMN 2 = SPECTRAL DENSITY (M^2/Hz)
0.100 0.0
0.200 10.0
0.300 0.0
"""
# Directions 0° to 360°: the last repeats the first.
TRIAXYS_DIRECTIONAL = TRIAXYS[: TRIAXYS.index("COLUMN")].replace("NON-", "") + (
    f"DIRECTION SPACING (DEG) = 90\nROWS = 0.1 TO 0.3 Hz\n0 0 0 0 0\n{1 / 18} {1 / 18} 0 0 {1 / 18}\n0 0 0 0 0\n"
)
SWAN = (
    "SWAN   1\n$ made up\nLOCATIONS\n1\n0.0 0.0\nAFREQ\n3\n0.1\n0.2\n0.3\nNDIR\n4\n0\n90\n180\n270\n"
    f"QUANT\n1\nVaDens\nm2/Hz/degr\n-99\nFACTOR\n{1 / 90}\n0 0 0 0\n1 2 3 4\n0 0 0 0\n"
)
SWAN_1D = SWAN[: SWAN.index("NDIR")] + (
    "QUANT\n3\nVaDens\nm2/Hz\n-0.9900E+02\nNDIR\ndegr\n-999\nDSPRDEGR\ndegr\n-9\n"
    "LOCATION 1\n-99 -999 -9\n10 270 25\n-99 -999 -9\n"
)
DATAWELL = "1\n400\n5\n10\n20\n15\n7\n0\n0\n0\n90\n60\n" + "".join(
    f"{step / 100:.3f},{max(1 - abs(step - 20) / 10, 0):.4E},90,30,0,2\n" for step in range(1, 65)
)
SPOTTER_BINS = dict.fromkeys(["direction", "directionalSpread", "a1", "b1", "a2", "b2"], FREQUENCY)
SPOTTER = json.dumps(
    {
        "data": {
            "waves": [{"timestamp": f"2020-06-08T0{hour}:50:00.000Z"} for hour in (3, 2)],
            "frequencyData": [
                {"frequency": FREQUENCY, "varianceDensity": [0, peak, 0]} | SPOTTER_BINS for peak in (10, 40)
            ],
        }
    }
)


def codes(sea):
    return [notice.code for notice in sea.notices]


def swan_in_time(coding, first, second):
    header, block = SWAN.replace("LOCATIONS", f"TIME\n{coding}\nLOCATIONS").split("FACTOR")
    return f"{header}{first}  date and time\nFACTOR{block}{second}\nFACTOR{block.replace('1 2 3 4', '4 8 12 16')}"


def model_output(per_circle=360.0):
    """Two times at one place, spread evenly over direction."""
    density = np.array([1, 4])[:, None, None, None] * TRIANGLE[:, None] * np.ones(4) / per_circle
    return xr.Dataset(
        {
            "efth": (("time", "site", "freq", "dir"), density),
            "lon": ("site", [0.0]),
            "lat": ("site", [0.0]),
        },
        {
            "time": np.array(["2020-06-08T03:50", "2020-06-08T04:50"], dtype="datetime64[ns]"),
            "site": [1],
            "freq": FREQUENCY,
            "dir": [0.0, 90, 180, 270],
        },
    )


@pytest.mark.parametrize("name", SAMPLES)
def test_real_files_have_their_hs_and_keep_it_in_bins(samples, name):
    hs, notices = SAMPLES[name]
    sea = read_spectrum(samples / "spectra" / name).discretize()
    assert sea.hs == pytest.approx(hs, rel=0.01)
    assert 4 * np.sqrt(np.sum(sea.amplitude**2) / 2 / (1 - sea.energy_left_out)) == pytest.approx(sea.hs)
    assert codes(sea) == notices


@pytest.mark.parametrize("name", SAMPLES)
def test_real_files_survive_windows_but_not_truncation(samples, read, name):
    text = (samples / "spectra" / name).read_text()
    saved = ("Our buoy\n\n" + text).replace("\n", "\r\n").encode("utf-16")
    assert read(saved).hs == pytest.approx(SAMPLES[name][0], rel=0.01)
    for share in (0.01, 0.31, 0.9):
        with pytest.raises(InputError, match=r"buoy \[1\]\.dat"):
            read(text[: int(share * len(text))])


@pytest.mark.parametrize(
    ("text", "directional"),
    [(NDBC, False), (TRIAXYS, False), (TRIAXYS_DIRECTIONAL, True), (SWAN, True), (DATAWELL, True), (SPOTTER, True)],
    ids=["ndbc", "triaxys", "triaxys-directional", "swan", "datawell", "spotter"],
)
def test_a_format_is_told_from_the_content(read, text, directional):
    sea = read(text, record=1).discretize()
    assert (sea.hs, sea.peak_period) == pytest.approx((4, 5))
    assert ("summed_over_direction" in codes(sea)) == directional
    with pytest.raises(InputError):
        read(text[:-7])


def test_octopus(tmp_path):
    model_output().spec.to_octopus(str(tmp_path / "sea.oct"))
    assert read_spectrum(tmp_path / "sea.oct", record=2).hs == pytest.approx(8, rel=1e-4)


def test_octopus_holds_every_place(tmp_path):
    places = xr.concat([model_output(), model_output().assign(efth=model_output().efth / 4)], "site")
    places.spec.to_octopus(str(tmp_path / "sea.oct"))
    assert read_spectrum(tmp_path / "sea.oct", record=3).hs == pytest.approx(2, rel=1e-4)


@pytest.mark.parametrize(
    ("text", "options", "hs"),
    [
        (SWAN.replace("VaDens\nm2", "EnDens\nJ/m2"), {}, 4 / np.sqrt(1025 * 9.81)),
        (SWAN.replace("degr", "rad"), {}, 4 * np.sqrt(np.pi / 180)),
        (SWAN.replace("1 2 3 4", "1 2\n3 4").replace("QUANT", "$ note\nQUANT").lower(), {}, 4),
        (SWAN.replace("0\n90\n180\n270", "0\n10\n20\n30"), {}, 4 / 3),
        (SWAN_1D, {}, 4),
        (SWAN_1D.replace("VaDens\nm2", "EnDens\nJ/m2"), {}, 4 / np.sqrt(1025 * 9.81)),
        (swan_in_time(1, "20200608.025000", "20200608.035000"), {"record": "2020-06-08T03:50"}, 8),
        (swan_in_time(3, "06/08/20.02:50:00", "06/08/20.03:50:00"), {"record": "2020-06-08T03:50"}, 8),
        (swan_in_time(5, "20/06/08 02:50:00", "20/06/08 03:50:00"), {"record": "2020-06-08T03:50"}, 8),
        (TRIAXYS.replace("M^2", "CM^2"), {}, 0.04),
        (NDBC + "YY MM DD hh .1 .3 .5\n97 01 01 00 0.00 20.00 0.00\n", {"record": "1997-01-01"}, 8),
        (
            SPOTTER.replace('{"frequency"', '{"timestamp": "2021-01-01T01:00+01:00", "frequency"', 1).replace(
                '{"frequency"', '{"timestamp": "2021-01-02", "frequency"'
            ),
            {"record": "2021-01-01"},
            4,
        ),
    ],
    ids=lambda value: str(value)[:8],
)
def test_what_changes_the_quantity_or_its_axes_is_honoured(read, text, options, hs):
    assert read(text, **options).hs == pytest.approx(hs)


def test_a_sector_that_cuts_through_the_sea_is_flagged(read):
    sector = SWAN.replace("0\n90\n180\n270", "350\n0\n10\n20")
    assert "waves from 20°" in read(sector.replace("1 2 3 4", "0 2 3 4")).notices[-1].message
    assert "spectrum_cut_off" not in codes(read(sector.replace("1 2 3 4", "0 2 3 0"))) + codes(read(SWAN))


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.replace(",", ";").replace(".", ",").replace("\n", ";;\n"),
        lambda text: text.replace(",", "\t"),
        lambda text: re.sub(r"[^,\n]+", r'"\g<0>"', text),
    ],
    ids=["decimal-commas", "tabs", "quotes"],
)
def test_buoys_csv_files_as_spreadsheets_save_them(read, tmp_path, saved):
    model_output().spec.to_octopus(str(tmp_path / "sea.oct"))
    for text in (DATAWELL, (tmp_path / "sea.oct").read_text()):
        assert read(saved(text)).hs == pytest.approx(4, rel=1e-4)


@pytest.mark.parametrize("text", [NDBC, TRIAXYS, SWAN], ids=lambda text: text[:4])
def test_text_copied_from_a_web_page(read, text):
    assert read(text.replace(" ", "\N{NO-BREAK SPACE}")) == read(text)


@pytest.mark.parametrize(
    ("start", "repeated", "times", "message"),
    [
        ("f (Hz),S (m2/Hz)\n", "0.1,1\n", 300_000, "more than 300,000 lines"),
        (NDBC, "\n", 500_000, "more than 500,000 lines"),
        (NDBC.rstrip(), " 0.0", 250_000, "line 3: the line has over 1,000,000 characters"),
        (SWAN, "ZERO\n", 500_000, "more than 500,000 spectra"),
        (SWAN, "1 2\n", 100_000, "line 27: the count of values .* is 14, where 12 belong"),
        ('{"data": {"waves": [', "[],", 500_000, "more than 500,000 lists"),
    ],
    ids=["table", "ndbc", "line", "swan", "swan-rows", "json"],
)
def test_limits_are_met_before_the_file_is_parsed(read, start, repeated, times, message):
    with pytest.raises(InputError, match=message):
        read(start + repeated * times + "\n")


def test_relative_frequencies_are_flagged(read):
    assert "relative_frequency" in codes(read(SWAN.replace("AFREQ", "RFREQ")))


@pytest.mark.parametrize(
    "text", [NDBC, TRIAXYS_DIRECTIONAL, SWAN, SWAN_1D, DATAWELL, SPOTTER], ids=lambda text: text[:4]
)
def test_a_garbled_file_gives_a_sea_or_an_input_error(read, text):
    random, refused = np.random.default_rng(0), 0
    for _ in range(25 if text is DATAWELL else 60):
        at, length = random.integers(len(text)), random.choice([0, 1, 5, len(text)])
        garbled = text[:at] + random.choice(["", "\n", "-", "x", "nan", "1e999", " 0 ", ","]) + text[at + length :]
        try:
            assert read(garbled, **({} if text is NDBC else {"directions": "file", "heading_deg": 0})).hs > 0
        except InputError:
            refused += 1
    assert refused


def test_triaxys_rows_keep_their_own_frequencies(read):
    assert read(TRIAXYS.replace("0.100 0.0\n0.200 10.0", "0.200 10.0\n0.100 0.0")).density == (0, 10, 0)


@pytest.mark.parametrize("engine", ["scipy", "h5netcdf"])
def test_netcdf_per_degree_and_per_radian(tmp_path, read, engine):
    wavewatch = model_output(2 * np.pi).rename(site="station", freq="frequency", dir="direction")
    for dataset in (model_output(), wavewatch):
        dataset.to_netcdf(tmp_path / "sea.nc", engine=engine)
        content = (tmp_path / "sea.nc").read_bytes()
        assert read(content, record="2020-06-08T04:50").hs == pytest.approx(8)
    with pytest.raises(InputError, match="cut short"):
        read(content[:-100])


@pytest.mark.parametrize(
    "record", [2, "2020-06-08T02:50", "2020-06-08 04:50+02:00", datetime.datetime(2020, 6, 8, 2, 50)]
)
def test_a_record_is_chosen_by_its_place_in_the_file_or_its_time(read, record):
    spectrum = read(NDBC, record=record)
    assert (spectrum.hs, spectrum.notices) == (pytest.approx(8), ())
    assert spectrum.source == "buoy [1].dat, record 2 of 2 (2020-06-08T02:50)"


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (NDBC, {"record": 0}, "Count from 1"),
        (NDBC, {"record": "2020-06-08T03:40"}, "nearest is at 2020-06-08T03:50"),
        (NDBC, {"record": "08/06/2020"}, "a time such as"),
        (SWAN, {"record": "2020-06-08"}, "has no times"),
        (NDBC, {"unit": "rad/s"}, "unit is for tables"),
        (NDBC, {"file_format": "ndcb"}, 'Did you mean "ndbc"'),
        (NDBC, {"file_format": "swan"}, "does not begin as the swan format"),
        (NDBC, {"file_format": "netcdf"}, "not classic NetCDF"),
        (NDBC.replace("10.00", "999.00"), {}, "record 1 of 2.*missing.*another record"),
        (NDBC.replace("10.00", "MM"), {}, "missing"),
        (TRIAXYS.replace("10.0", "NaN"), {}, "NaN"),
        (TRIAXYS.replace("10.0", "10,5"), {}, "line 9.*decimal points"),
        (TRIAXYS.removesuffix("0.300 0.0\n"), {}, "2 rows, and NUMBER OF FREQUENCIES is 3"),
        (TRIAXYS * 2, {}, "joined to another"),
        (SWAN.replace("1 2 3 4", "1 nan 3 4"), {}, "missing, NaN or negative"),
        (SWAN.replace("1 2 3 4", "1 -99 3 400"), {}, "missing, NaN or negative"),
        (SWAN.replace("1 2 3 4", "1 **** 3 4"), {}, r"line 25: '\*\*\*\*' stands where a number"),
        (SWAN.replace("VaDens", "AcDens"), {}, "line 19.*hotfile"),
        (SWAN.replace("m2/Hz/degr", "m2/Hz"), {}, "the density is in 'm2/hz'"),
        (SWAN.replace("AFREQ\n3", "AFREQ\n2"), {}, "line 10.*where NDIR or CDIR or QUANT belongs"),
        (SWAN.replace("AFREQ\n3", "AFREQ\n999999999"), {}, "from 1 to 100,000"),
        (SWAN.partition("FACTOR")[0] + "NODATA\n", {}, "dry or outside its grid"),
        ("# Rows [Hz] = 0.1,0.2\n0,1\n1,0\n", {}, "Obscape.*read_obscape"),
        ("f,0,90,180\n0.1,0,1,0\n0.2,1,2,1\n0.3,0,1,0\n", {}, "If the columns are directions"),
        ("24   18   - NumFreq NumDir\n13.6 - PeakPeriod\n", {}, "FUNWAVE.*read_funwave"),
        ('{"coords": {}}', {}, "read_json"),
        (SPOTTER[:-30], {}, "cut short"),
        (f"// buoy\n{SPOTTER}", {}, "line 1, column 1: this is not valid JSON"),
        (SWAN * 2, {}, "line 27: a second SWAN file"),
        (DATAWELL * 2, {}, "a second Datawell file"),
        (DATAWELL.replace("1\n400", "1\n200"), {}, "Hs of 2 m, and the spectrum 4 m"),
        (TRIAXYS.replace("NON-DIRECTIONAL SPECTRUM", "MEAN DIRECTION"), {}, "report is of 'MEAN DIRECTION'"),
        (TRIAXYS.replace("(UTC)", "(PST)"), {"record": "2020-06-08T03:50"}, "no times that can be read as UTC"),
        (TRIAXYS.replace("M^2/Hz", "dB"), {}, "the column is in 'dB'"),
        (NDBC.replace(".00 ", " ").replace(".00\n", "\n"), {}, "holds no spectral density"),
        (SPOTTER.replace("frequencyData", "other"), {}, "includeFrequencyData"),
        (
            SPOTTER.replace("[0, 10, 0]", "[0, 10]"),
            {},
            "record 1: varianceDensity is not a list with a number for each",
        ),
        (SWAN, {"directions": "file"}, "needs heading_deg"),
        (SWAN, {"heading_deg": 30}, 'Add directions = "file"'),
        (SWAN, {"directions": "file", "heading_deg": 0, "spreading_n": 4}, "Leave out spreading_n"),
        (TRIAXYS, {"directions": "file", "heading_deg": 0}, "holds no directions"),
        (NDBC, {"directions": "file", "heading_deg": 0}, r"Put buoy \[1\].swdir, .* beside it"),
        (b"GRIB\0\0\x0a\x02" + bytes(20), {}, "GRIB file.*grib_to_netcdf"),
        ("'WAVEWATCH III SPECTRA'  25  24  1 'x'\n0.04 0.05\n", {}, "text output.*read_ww3_station"),
        ("<!DOCTYPE html>\n<title>404</title>\n", {}, "failed download"),
        ("encounter frequency (Hz),S (m2/Hz)\n0.1,0\n0.2,1\n0.3,0\n", {}, "moving ship"),
        ("Two-sided spectrum\nf (Hz),S (m2/Hz)\n0.1,0\n0.2,1\n0.3,0\n", {}, "twice as high"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_faults_are_named(read, text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **options)


def test_the_missing_extra_is_named_and_tables_do_without(read, monkeypatch):
    monkeypatch.setitem(sys.modules, "wavespectra", None)
    with pytest.raises(InputError, match=r"tertiary-runup\[spectra\]"):
        read(DATAWELL)
    assert read(NDBC).hs == pytest.approx(4)
    assert read("f (Hz),S\n0.1,0\n0.2,10\n0.3,0\n").hs == pytest.approx(4)
