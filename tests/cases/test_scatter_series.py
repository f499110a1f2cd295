"""A site's records in time, as the usual sources write them. The values are made up."""

import datetime
import re

import numpy as np
import pytest
import xarray as xr

from tertiary.errors import InputError

START = datetime.datetime(2021, 1, 30, 18)
# Hs, the period, and the bearing that the waves come from.
RECORDS = [(1.2, 7.4, 88), (1.4, 7.9, 95), (2.0, 9.1, 270), (4.3, 11.0, 359)] * 6
TIMES = [START + datetime.timedelta(hours=3 * step) for step in range(len(RECORDS))]
SHARES = {(1.25, 7.5): 0.5, (2.25, 9.5): 0.25, (4.25, 11.5): 0.25}
# With the bow to the north, waves from the east travel to port.
DIRECTED = {(1.25, 7.5, 90): 0.5, (2.25, 9.5, 270): 0.25, (4.25, 11.5, 180): 0.25}
NORTH = "heading_deg = 0\n"


def written(header, row):
    lines = [header]
    for t, (hs, tp, bearing) in zip(TIMES, RECORDS, strict=True):
        epoch = (t - datetime.datetime(1970, 1, 1)).total_seconds()
        serial = epoch / 86400 + 25569
        times = {"t": t, "epoch": epoch, "serial": serial, "day": int(serial)}
        lines.append(row.format(**times, hs=hs, cm=100 * hs, tp=tp, frm=bearing, to=(bearing + 180) % 360))
    return "\n".join(lines) + "\n"


CLEAN = written("time,Hs (m),Tp (s)", "{t},{hs},{tp}")
NDBC = written(
    "#YY  MM DD hh mm WDIR WSPD GST  WVHT   DPD   APD MWD   PRES  ATMP  VIS  TIDE\n"
    "#yr  mo dy hr mn degT m/s  m/s     m   sec   sec degT   hPa  degC   mi    ft",
    "{t:%Y %m %d %H} 00 120  5.0  6.5 99.00 99.00 99.00 999 1012.0 999.0 99.0 99.00\n"
    "{t:%Y %m %d %H} 40 120  5.0  6.5  {hs} {tp}  4.00 {frm} 1012.0 999.0 99.0 99.00",
)
NORA3 = written("time,wind_direction_10m,Pdir,hs,hs_sea,thq,tm1,tm2,tmp,tp", "{t},12,33,{hs},0.5,{to},5,4,6,{tp}")
SOURCES = {
    "ERA5": written("valid_time,mwd,mwp,pp1d,swh,latitude,longitude", "{t},{frm},5.5,{tp},{hs},60.0,2.5"),
    "ERA5, described": written(
        "#ERA5,LONGITUDE:2.5,LATITUDE:60,\n#Variable_name,standard_name,long_name,units\n#pp1d,-,Peak wave period,s\n"
        "#mwd,-,Mean wave direction,Degree true\ntime,pp1d,swh,mwd",
        "{t},{tp},{hs},{frm}",
    ),
    "NDBC": NDBC,
    "NDBC, joined years": NDBC + NDBC,
    "NDBC, real time": NDBC.replace("99.00", "MM").replace("999 ", "MM "),
    "NDBC, before 1999": written("YY MM DD hh WD WSPD WVHT DPD APD MWD", "{t:%y %m %d %H} 12 5 {hs} {tp} 4 {frm}"),
    "ERDDAP": written("station,time,wvht,dpd,mwd\n,UTC,m,s,degrees_true", "41010,{t:%Y-%m-%dT%H:%M}Z,{hs},{tp},{frm}"),
    "NORA3": "#NORA3_wave_sub DATA. LONGITUDE:1.3, LATITUDE:53.3\n" + NORA3,
    "NORA10": written(
        " NORA10 DATA\n    TOTAL SEA    SWELL\nYEAR  M  D  H  W10  HS  TP  TM DIRP DIRM  HS  TP DIRP",
        "{t:%Y %m %d %H} 4.9 {hs} {tp} 5.1 17. {frm}. 0.3 3.2 2.",
    ),
    "Copernicus": written("time,VHM0,VTPK,VMDR", "{t},{hs},{tp},{frm}"),
    "Spotter": written(
        "Epoch Time,Significant Wave Height (m),Peak Period (s),Peak Direction (deg),Mean Direction (deg)",
        "{epoch:.0f},{hs},{tp},12,{frm}",
    ),
    "beside the wind's": written("time,WSPD,Dir,Hs,Tp,MWD", "{t},5,180,{hs},{tp},{frm}"),
    "by its heading": written("time,Hs,Tp,Direction (deg to)", "{t},{hs},{tp},{to}"),
    "by a note": written("time,Hs,Tp,dir", "{t},{hs},{tp},{frm}") + "Note: directions are coming from\n",
}
SAVED = {
    "clean": CLEAN,
    "German": re.sub(
        r"(;\d+)\.", r"\1,", written("Messreihe 2021\n\nDATUM;HS [m];TP [s]", "{t:%d.%m.%Y %H:%M};{hs};{tp}")
    ),
    "American": written("Date,Time,hs,tp", "{t:%m/%d/%Y},{t:%I:%M %p},{hs},{tp}"),
    "British": written("Site A, 2021\ndate\tHm0\tTp", "{t:%d/%m/%y %H:%M}\t{hs}\t{tp}"),
    "month names": written("when|Hs|Tp", "{t:%d-%b-%Y %H:%M:%S}|{hs}|{tp}"),
    "blanks": written("time Hs Tp", "{t} {hs} {tp}"),
    "pandas": written(",Hs,Tp", "{t}+00:00,{hs},{tp}"),
    "digits": written("date,hs,tp", "{t:%Y%m%d%H},{hs},{tp}"),
    "date and hour": written("date,hour,hs,tp", "{t:%Y%m%d},{t.hour},{hs},{tp}"),
    "parts": written("year,month,day,hour,hs,tp", "{t:%Y,%m,%d,%H},{hs},{tp}"),
    "spreadsheet days": written("time,hs,tp", "{serial},{hs},{tp}"),
    "spreadsheet days and hours": written("date,time,hs,tp", "{day},{t:%H:%M},{hs},{tp}"),
    "centimetres": written("time,Hs (cm),Tp", "{t},{cm:.0f},{tp}"),
    "names and symbols": written("time,Hs (Hm0)(m),Peak period Tp (s)", "{t},{hs},{tp}"),
    "partitions": written("time,wave height,Hs_swell,Tp_swell,Hs_total,Tp_total", "{t},9,0.5,14,{hs},{tp}"),
    "newest first": "\n".join([CLEAN.splitlines()[0], *CLEAN.splitlines()[:0:-1]]),
    "joined, with a summary": CLEAN + CLEAN + ",,\nMean,2.2,8.9\nSource: made up\n",
}


@pytest.fixture
def site(tmp_path, case_with):
    def site(content, keys="", hull=""):
        if isinstance(content, str):
            (tmp_path / "site.dat").write_text(content, encoding="utf-8")
        else:
            content.to_netcdf(tmp_path / "site.dat", engine="h5netcdf")
        return case_with(f'kind = "scatter"\npath = "site.dat"\n{keys}', hull).waves

    return site


def shares(found):
    return {tuple(named.parameters.values()): pytest.approx(named.probability) for named in found}


def codes(found):
    return {notice.code for notice in found[0].site.notices} - {"seasons_missing"}


@pytest.mark.parametrize("form", SAVED)
def test_a_series_reads_the_same_however_it_is_saved(site, form):
    found = site(SAVED[form])
    assert shares(found) == SHARES
    assert found[0].site.facts["time covered"] == "3 days, from 2021-01-30 to 2021-02-02"


@pytest.mark.parametrize("source", SOURCES)
def test_each_source_has_its_names_and_its_convention(site, source):
    found = site(SOURCES[source], hull=NORTH)
    assert shares(found) == DIRECTED
    assert found[0].site.record_years == pytest.approx(3 / 365.25)


def test_virocons_periods_are_zero_crossing_ones(site):
    header = "time (YYYY-MM-DD-HH); significant wave height (m); zero-up-crossing period (s)"
    found = site(written(header, "{t:%Y-%m-%d-%H}; {hs}; {tp}"))
    assert (found[0].name, shares(found)) == ("scatter[hs=1.25,tz=7.5]", SHARES)


def test_a_long_table_with_no_times_and_no_counts_is_a_series(site):
    found = site("T,Hs\n" + "".join(f"{tp},{hs}\n" for hs, tp, _ in RECORDS) * 210, 'period_type = "tp"')
    assert (shares(found), codes(found)) == (SHARES, {"record_length_unknown"})


def test_a_direction_of_an_unknown_name_is_not_passed_over_in_silence(site):
    assert codes(site(written("time,Hs,Tp,theta", "{t},{hs},{tp},{frm}"))) == {"series_columns"}
    assert codes(site(written("time,Hs,Tp,wind direction", "{t},{hs},{tp},{frm}"))) == set()


def dataset(names=("swh", "pp1d", "mwd"), attributes=None):
    columns = np.array(RECORDS, dtype="f4").T
    variables = {name: (("time", "lat"), column[:, None]) for name, column in zip(names, columns, strict=True)}
    data = xr.Dataset(variables, {"time": TIMES, "lat": [60.0]})
    data[names[2]].attrs = attributes or {}
    return data


def test_a_netcdf_series(site):
    packed = dataset()
    packed.swh[:4] = np.nan
    packed.swh.encoding = {"dtype": "int16", "scale_factor": 0.001, "_FillValue": -32767}
    found = site(packed, hull=NORTH)
    assert shares(found) == DIRECTED
    assert found[0].site.facts["records"] == "20 used, 4 left out (4 with a value missing)"
    described = dataset(("hs", "fp", "x"), {"standard_name": "sea_surface_wave_to_direction"})
    described.fp.values = 1 / described.fp.values
    described.x.values = (described.x.values + 180) % 360
    assert shares(site(described, hull=NORTH)) == DIRECTED


def test_era5s_two_versions_are_one_series(site):
    is_final = xr.DataArray(np.arange(len(TIMES)) < 10, dims="time")
    versions = xr.concat([dataset().where(is_final), dataset().where(~is_final)], "expver")
    assert shares(site(versions, hull=NORTH)) == DIRECTED


def test_netcdf_faults_are_named(site):
    with pytest.raises(InputError, match=r"several values at each time \(2 along lat\)"):
        site(xr.concat([dataset(), dataset()], "lat"), hull=NORTH)
    with pytest.raises(InputError, match='labelled both "from" and "to"'):
        site(dataset(("hs", "tp", "thq"), {"standard_name": "sea_surface_wave_from_direction"}), hull=NORTH)


@pytest.mark.parametrize("mark", ["99.00", "999", "-999", "-9.9", "9999.0", "NaN", "", "MM", "9.99", "9.96921e36"])
def test_a_missing_record_is_left_out_and_counted(site, mark):
    found = site(f"time,Hs,Tp\n2021-01-01 00:00,1.8,9.1\n2021-01-01 01:00,{mark},{mark}\n2021-01-01 02:00,2.1,9.4\n")
    assert shares(found) == {(1.875, 9.5): 0.5, (2.125, 9.5): 0.5}
    assert found[0].site.facts["records"] == "2 used, 1 left out (1 with a value missing)"


def test_a_storm_is_not_lost_in_silence(site):
    assert codes(site(CLEAN + "2021-02-02 18:00:00,8.5,99.0\n")) == {"storms_left_out"}
    without_direction = SOURCES["Copernicus"].replace("4.3,11.0,359", "4.3,11.0,999", 3)
    assert shares(site(without_direction, hull=NORTH)) == DIRECTED


def test_each_record_counts_for_the_time_that_it_covers(site):
    hours = [*range(0, 600, 6), *range(600, 800), *range(5000, 5200)]
    rows = [f"{START + datetime.timedelta(hours=hour)},{1.2 if hour < 600 else 4.2},9" for hour in hours]
    found = site("time,Hs,Tp\n" + "\n".join(rows))
    assert [named.probability for named in found] == pytest.approx([0.6, 0.4], abs=0.003)
    assert found[0].site.record_years * 365.25 * 24 == pytest.approx(1000, abs=3)
    assert [notice.code for notice in found[0].site.notices] == ["seasons_missing"]


def test_the_keys_choose_the_bins_and_the_directions(site):
    plain = written("time,Hs,Tp,direction", "{t},{hs},{tp},{frm}")
    assert shares(site(plain, 'directions = "none"')) == SHARES
    assert shares(site(plain, 'directions = "from"', NORTH)) == DIRECTED
    found = site(plain, "hs_bin = 2\nperiod_bin = 4\ndirection_bin_deg = 90")
    assert shares(found) == {(1, 6, 90): 0.5, (3, 10, 270): 0.25, (5, 10, 0): 0.25}
    assert codes(found) == {"directions_assumed"}
    assert codes(site(NORA3, "direction_deg = 90", NORTH)) == {"direction_not_used"}


def test_storms_labelled_by_their_dates_stay_as_they_are(site):
    found = site("date,Hs,Tp\n2013-12-05,7.3,12.1\n2017-10-29,6.1,11.2\n2022-02-18,8.2,12.6\n")
    assert [(named.wave.hs, named.probability) for named in found] == [(7.3, None), (6.1, None), (8.2, None)]


@pytest.mark.parametrize(
    ("table", "keys", "hull", "message"),
    [
        (NDBC, "", "", r"compass directions.*Under \[hull\], add heading_deg"),
        (SOURCES["by a note"].replace("coming from", "fine"), "", NORTH, 'several ways.*directions = "from"'),
        ("#thq,sea_surface_wave_from_direction,Mean direction,degree\n" + NORA3, "", NORTH, "turned round"),
        (NORA3, "direction_deg = [0, 90]", NORTH, 'directions = "none"'),
        (CLEAN, 'directions = "from"', NORTH, "no column that is known as the waves' direction"),
        (CLEAN.replace("Hs", "level"), "", "", "series in time, and none of level, Tp is known as Hs"),
        (CLEAN.replace("Tp", "period"), "", "", "period_type"),
        (CLEAN.replace("Tp (s)", "Tp (min)"), "", "", "is in 'min'"),
        ("Heights in feet\n" + CLEAN.replace(" (m)", ""), "", "", "values in feet"),
        (SAVED["centimetres"].replace(" (cm)", ""), "", "", r"as in Hs \(cm\)"),
        (CLEAN.replace("Hs (m),Tp (s)", "Tp,Hs"), "", "", "steeper than waves can be"),
        (CLEAN.replace("2021-01-31 03", "2021-13-31 03"), "", "", "line 5.*not a date"),
        (CLEAN.replace("2.0,9.1", "2.O,9.1", 1), "", "", "line 4, column 'Hs'"),
        (written("date,Hs,Tp", "{t:%Y-%m-%d},{hs},{tp}"), "", "", "several places or lacks the time of day"),
        (written("Hs,Tp", "{hs},{tp}"), "", "", "records in time, give a column of their dates"),
        (CLEAN, "direction_bin_deg = 50", "", "must divide 360"),
        ("Hs,Tp\n2,7\n", "hs_bin = 1", "", "is for a series"),
    ],
)
def test_faults_are_named(site, table, keys, hull, message):
    with pytest.raises(InputError, match=message):
        site(table, keys, hull)


def test_too_many_records_are_refused(site, monkeypatch):
    monkeypatch.setattr("tertiary.cases.scatter.series_table.MAX_RECORDS", 20)
    with pytest.raises(InputError, match="has 24 records, and the limit"):
        site(CLEAN)
