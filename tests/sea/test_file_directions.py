"""Each made-up file holds one sea: Hs 4 m, from 250° by compass, spread as cos²ˢ(θ/2) with s = 12."""

import dataclasses
import gc
import json
import pickle

import numpy as np
import pytest
import xarray as xr
from small import barge, solve

from tertiary.errors import InputError
from tertiary.files.table import read_table
from tertiary.sea import CombinedSea, Jonswap, read_spectrum
from tertiary.sea.reading import read_records

FROM, TOWARDS, CARTESIAN = 250.0, 70.0, 20.0  # the last is where it travels, anticlockwise from east
S = 12
R1, R2, SPREAD = S / (S + 1), S * (S - 1) / (S + 1) / (S + 2), np.degrees(np.sqrt(2 / (S + 1)))
FREQUENCY, DENSITY, ANGLES = np.array([0.1, 0.2, 0.3]), np.array([0.0, 10, 0]), np.arange(0.0, 360, 15)
OWN = {"directions": "file", "heading_deg": 30}
TIME = np.array(["2020-06-08T03:50"], dtype="datetime64[ns]")


def bins(mean, angles=ANGLES):
    """m²/Hz/degree."""
    weights = np.cos(np.radians(angles - mean) / 2) ** (2 * S)
    return np.outer(DENSITY, weights / weights.sum() * len(angles) / 360)


def rows(table, separator=" "):
    return "".join(separator.join(f"{value:.6e}" for value in np.atleast_1d(row)) + "\n" for row in table)


def check(spectrum, *notices):
    # The bow points to 30°, and the waves travel towards 70°: 40° to starboard, which is the side of −y.
    sea = spectrum.discretize()
    assert (sea.direction_deg, sea.compass_from_deg(30)) == pytest.approx((320, FROM), abs=0.05)
    assert (sea.hs, sea.spreading_deg) == pytest.approx((4, SPREAD), rel=0.01)
    assert sea.variance(np.array([0, 9])).sum() == pytest.approx(sea.hs**2 / 16)
    assert sea.variance(sea.bin_edges_hz) == pytest.approx(sea.amplitude[:, None] ** 2 / 2 * sea.shares)
    assert np.all(np.diff(sea.rays_deg) > 0) and np.abs(sea.rays_deg - sea.direction_deg).max() <= 180 + 1e-6
    assert tuple(notice.code for notice in sea.notices) == notices


SWAN = "SWAN 1\nLONLAT\n1\n0 0\nAFREQ\n3\n" + rows(FREQUENCY)


def swan(keyword, table, angles=ANGLES):
    return f"{SWAN}{keyword}\n{len(angles)}\n{rows(angles)}QUANT\n1\nVaDens\nm2/Hz/degr\n-99\nFACTOR\n1\n{rows(table)}"


def swan_1d(keyword, mean, name="DSPRDEGR", spread=SPREAD):
    header = f"QUANT\n3\nVaDens\nm2/Hz\n-99\n{keyword}\ndegr\n-999\n{name}\ndegr\n-9\nLOCATION 1\n"
    return f"{SWAN}{header}-99 -999 -9\n10 {mean} {spread}\n-99 -999 -9\n"


def spotter(kind, names):
    first, second = R1 * np.exp(1j * np.radians(CARTESIAN)), R2 * np.exp(2j * np.radians(CARTESIAN))
    moments = {"a1": first.real, "b1": first.imag, "a2": second.real, "b2": second.imag}
    known = moments | {"direction": FROM, "directionalSpread": SPREAD}
    columns = {"varianceDensity": DENSITY.tolist()} | {name: [known[name]] * 3 for name in names.split()}
    if kind == "json":
        return json.dumps({"data": {"frequencyData": [{"frequency": FREQUENCY.tolist()} | columns]}})
    cells = {f"{name}_{i}": values[i] for name, values in ({"f": FREQUENCY} | columns).items() for i in range(3)}
    return f"Epoch Time,{','.join(cells)}\n1630901521,{rows([list(cells.values())], ',')}"


TEXTS = {
    "swan": swan("NDIR", bins(FROM)),
    "swan-descending": swan("NDIR", bins(FROM, 265 - ANGLES), 265 - ANGLES),
    "swan-cartesian": swan("CDIR", bins(CARTESIAN)),
    "swan-sector": swan("CDIR", bins(CARTESIAN, ANGLES - 100)[:, :17], ANGLES[:17] - 100),
    "swan-1d": swan_1d("NDIR", FROM),
    "swan-1d-cartesian": swan_1d("CDIR", CARTESIAN),
    "swan-1d-power": swan_1d("NDIR", FROM, "DSPRP", 5.25),  # cos⁵θ has a spread of 22.9°, and cos⁶θ of 21.2°
    **{
        f"spotter-{kind}-{names[:2]}": spotter(kind, names)
        for kind in ("csv", "json")
        for names in ("a1 b1 a2 b2", "direction directionalSpread")
    },
}


@pytest.mark.parametrize("name", TEXTS)
def test_text_formats(read, name):
    check(read(TEXTS[name], **OWN))


def test_triaxys(read):
    header = (
        "TRIAXYS BUOY DATA REPORT\nTYPE = DIRECTIONAL SPECTRUM\nDATE = 2020-06-08 03:50(UTC)\n"
        "NUMBER OF FREQUENCIES = 3\n"
        "INITIAL FREQUENCY (Hz) = 0.1\nFREQUENCY SPACING (Hz) = 0.1\nDIRECTION SPACING (DEG) = 3\n"
        "COLUMNS = 0.00 TO 360.00 DEG\nROWS = 0.10 TO 0.30 Hz\n"
    )
    table = bins(FROM, np.arange(0, 360, 3))
    check(read(header + rows(np.column_stack([table, table[:, 0]])), **OWN), "magnetic_north")


def test_datawell(read):
    pytest.importorskip("wavespectra")
    table = [(step / 100, max(1 - abs(step - 20) / 10, 0), FROM, SPREAD, 0, 2) for step in range(1, 65)]
    text = "1\n400\n5\n10\n20\n15\n7\n0\n0\n0\n90\n60\n" + "".join(",".join(map(str, row)) + "\n" for row in table)
    check(read(text, **OWN), "magnetic_north")


@pytest.mark.parametrize("opening", ["", "<", "< "])  # the service writes none in the directional files
def test_ndbc_in_real_time(tmp_path, opening):
    files = {"data_spec": "spec", "swdir": "alpha1", "swr1": "r1", "swdir2": "alpha2", "swr2": "r2"}
    for (suffix, name), value in zip(files.items(), (10.0, FROM, R1, FROM - 180, R2), strict=True):
        extra, idle = (("Sep_Freq", "0.2"), 0) if name == "spec" else (("", ""), 999.0)
        row = f"{extra[1]} {idle} (0.100) {value} (0.200) {idle} (0.300)\n"
        newer = "" if name == "spec" else f"2020 06 08 04 50 {row.replace(str(value), '0.5')}"
        before = "< " if name == "spec" else opening
        header = f"#YY  MM DD hh mm {extra[0]} {before}{name}_1 (freq_1) {name}_2 (freq_2) ... >\n"
        (tmp_path / f"41010.{suffix}").write_text(f"{header}{newer}2020 06 08 03 50 {row}")
    check(read_spectrum(tmp_path / "41010.data_spec", **OWN))


def test_ndbc_from_the_archive(tmp_path):
    for letter, row in {"w": "0.00 10.00 0.00", "d": "0 250 0", "i": "0 250 0", "j": "0 92 0", "k": "0 73 0"}.items():
        text = f"#YY  MM DD hh mm .1000 .2000 .3000\n2019 06 08 03 50 {row}\n"
        (tmp_path / f"41010{letter}2019.txt").write_text(text)
    sea = read_spectrum(tmp_path / "41010w2019.txt", **OWN).discretize()
    assert (sea.direction_deg, sea.spreading_deg) == pytest.approx((320, np.degrees(np.sqrt(2 * 0.08))), rel=0.005)


def labelled(dataset, **attributes):
    dataset = dataset.copy(deep=True)
    for name, values in attributes.items():
        dataset[name].attrs |= values if isinstance(values, dict) else {"units": values}
    return dataset


def model(name, table, frequency=("frequency", FREQUENCY), direction=("direction", ANGLES), place="station"):
    dims = ("time", place, frequency[0], direction[0])
    return xr.Dataset({name: (dims, table[None, None])}, dict([frequency, direction], time=TIME))


def by_frequency(**variables):
    values = {name: ("frequency", np.broadcast_to(value, 3)) for name, value in variables.items()}
    return xr.Dataset(values, {"frequency": FREQUENCY})


RADIAN = np.degrees(1)
OMEGA = 2 * np.pi * FREQUENCY
WAVESPECTRA = model("efth", bins(FROM), ("freq", FREQUENCY), ("dir", ANGLES), "site")
WAVEWATCH = model("efth", bins(TOWARDS) * RADIAN)
SWAN_NETCDF = model("density", bins(FROM) * RADIAN, direction=("direction", ANGLES / RADIAN), place="points")
WWM = xr.Dataset(
    {
        "AC": (
            ("ocean_time", "nbstation", "ndir", "nfreq"),
            (bins(CARTESIAN).T * RADIAN / 2 / np.pi / OMEGA)[None, None],
        ),
        "SPSIG": ("nfreq", OMEGA),
        "SPDIR": ("ndir", ANGLES / RADIAN),
    }
    | dict.fromkeys(("lon", "lat", "DEP"), ("nbstation", [1.0])),
    {"ocean_time": TIME},
)
WAM = labelled(model("SPEC", bins(TOWARDS) * RADIAN, ("freq", FREQUENCY), place="x"), SPEC="m**2 s", freq="1/s").assign(
    hs=(("time", "x"), [[4.1]])
)
NDBC = by_frequency(
    spectral_wave_density=DENSITY, mean_wave_dir=FROM, principal_wave_dir=FROM, wave_spectrum_r1=R1, wave_spectrum_r2=R2
)
PACKED = labelled(
    WAVEWATCH.assign(efth=np.round(np.log10(WAVEWATCH.efth + 1e-12) / 4e-4).astype("int16")),
    efth={"units": "log10(m2 s rad-1 +1E-12)", "scale_factor": 4e-4},
)
DATASETS = {
    "wavespectra": WAVESPECTRA,
    "wavespectra-per-radian": labelled(WAVESPECTRA * RADIAN, efth="m2 s rad-1"),
    "wavespectra-angular": labelled(
        (WAVESPECTRA * RADIAN / 2 / np.pi).assign_coords(freq=OMEGA, dir=ANGLES / RADIAN),
        efth="m2 s rad-2",
        freq="rad/s",
        dir="rad",
    ),
    "wavespectra-moments": by_frequency(efth=DENSITY, dmf=FROM, dsprf=SPREAD).rename(frequency="freq"),
    "wavewatch": labelled(WAVEWATCH, efth="m2 s rad-1", direction={"standard_name": "sea_surface_wave_to_direction"}),
    "wavewatch-cut": WAVEWATCH.isel(time=0, station=0).transpose(),
    "wavewatch-packed": PACKED,
    "wavewatch-relabelled": labelled(
        model("efth", bins(FROM) * 1e4),
        efth="cm^2/Hz/deg",
        direction={"standard_name": "sea_surface_wave_from_direction"},
    ),
    "wavewatch-1d": labelled(
        by_frequency(ef=DENSITY, th1m=FROM, sth1m=SPREAD), th1m={"standard_name": "sea_surface_wave_from_direction"}
    ),
    "wam": WAM,
    "wwm": WWM,
    "wwm-placeholders": labelled(WWM, SPDIR="list of wave directions", SPSIG="list of wave frequencies", AC="unk"),
    "swan": SWAN_NETCDF,
    "swan-cartesian": SWAN_NETCDF.assign_coords(direction=np.radians(270 - ANGLES)).assign_attrs(
        Directional_convention="cartesian"
    ),
    "swan-1d": by_frequency(energy_1d=DENSITY, theta_1d=FROM, spread_1d=SPREAD).assign_attrs(
        Directional_convention="nautical"
    ),
    "cdip": labelled(
        by_frequency(waveEnergyDensity=DENSITY, waveMeanDirection=FROM, waveSpread=SPREAD),
        waveEnergyDensity="meter^2 second",
        waveMeanDirection={"standard_name": "sea_surface_wave_from_direction", "units": "degreeT"},
    ).rename(frequency="waveFrequency"),
    "ndbc": labelled(NDBC, spectral_wave_density="(meter * meter)/Hz", mean_wave_dir="degrees_true"),
}


@pytest.mark.parametrize("name", DATASETS)
def test_netcdf(read, name):
    check(read(DATASETS[name], **OWN))


def test_a_convention_that_nobody_states_is_flagged_until_the_key_gives_it(read):
    silent = by_frequency(ef=DENSITY, th1m=FROM, sth1m=SPREAD)
    check(read(silent, **OWN), "direction_convention")
    check(read(silent.assign(th1m=silent.th1m - 180), directions="to", heading_deg=30))


TO_LABEL = {"standard_name": "sea_surface_wave_to_direction"}
CONTRADICTIONS = {
    "two labels": (labelled(WAVEWATCH, direction=TO_LABEL | {"long_name": "direction coming from"}), "to"),
    "label and file": (
        labelled(SWAN_NETCDF, direction=TO_LABEL).assign_attrs(Directional_convention="nautical"),
        "from",
    ),
    "label and wavespectra": (labelled(WAVESPECTRA, dir=TO_LABEL), "from"),
    "label and WWM": (labelled(WWM, SPDIR=TO_LABEL), "cartesian"),
}


@pytest.mark.parametrize("name", CONTRADICTIONS)
def test_labels_that_contradict_each_other_or_the_writer_need_the_key(read, name):
    dataset, convention = CONTRADICTIONS[name]
    with pytest.raises(InputError, match=r'contradicts itself.*say so with directions: "from"'):
        read(dataset, **OWN)
    check(read(dataset, directions=convention, heading_deg=30))
    assert read(dataset).hs == pytest.approx(4, rel=0.01)


def test_a_text_format_takes_no_other_convention_than_its_own(read):
    with pytest.raises(InputError, match="is for NetCDF files"):
        read(TEXTS["swan"], directions="to", heading_deg=30)


@pytest.mark.parametrize("name", ["wavewatch", "swan"])
def test_a_model_s_file_that_wavespectra_has_saved_again_keeps_its_direction(read, name):
    to_label = TO_LABEL | {"long_name": "sea surface wave to direction", "units": "degree"}
    original = (
        labelled(WAVEWATCH, direction=to_label) if name == "wavewatch" else labelled(SWAN_NETCDF, direction="rad")
    )
    resaved = pytest.importorskip("wavespectra").read_dataset(original)
    keeps_old_label = resaved.dir.attrs.get("standard_name") == TO_LABEL["standard_name"]
    check(read(resaved, **OWN), *(["direction_convention"] if keeps_old_label else []))


def fourier_series():
    apart = np.radians(ANGLES - FROM)
    return np.outer(DENSITY, 1 + 2 * R1 * np.cos(apart) + 2 * R2 * np.cos(2 * apart)) / 360


def test_the_negative_lobes_of_a_buoy_s_series_are_read_as_its_moments(read):
    assert fourier_series().min() < 0
    check(read(WAVESPECTRA.copy(data={"efth": fourier_series().round(5)[None, None]}), **OWN))
    check(read(swan("NDIR", fourier_series()), **OWN))
    check(read(WAVESPECTRA - 1e-12, **OWN))  # round-off


def test_a_partition_is_flagged_as_less_than_the_sea(read):
    check(read(WAVESPECTRA.expand_dims(part=[0, 1]), record=2, **OWN), "one_partition")


def era5(frequencies=range(1, 31)):
    numbers, directions = np.array(frequencies), np.arange(1, 25)
    # All the energy is at number 12, 0.0985 Hz, whose triangle is 0.0188 Hz wide.
    table = np.full((numbers.size, 24), np.nan)
    table[numbers == 12] = np.log10(bins(TOWARDS, 15 * directions - 7.5)[1] / 10 * 2 / 0.018808 * RADIAN)
    return model("d2fd", table, ("frequency", numbers), ("direction", directions), "latitude")


ERA5 = {
    "whole": era5(),
    "subset": era5(range(4, 26)),
    "current": era5().rename(time="valid_time", frequency="frequencyNumber", direction="directionNumber"),
    "reversed": era5().isel(frequency=slice(None, None, -1), direction=slice(None, None, -1)).transpose(),
    "two-versions": xr.concat([era5() * np.nan, era5()], "expver"),
}


@pytest.mark.parametrize("name", ERA5)
def test_era5(read, name):
    spectrum = read(ERA5[name], record="2020-06-08T03:50", components=20, **OWN)
    check(spectrum)
    assert spectrum.discretize().peak_period == pytest.approx(10.15, abs=0.005)


@pytest.mark.parametrize(
    ("dataset", "cause"),
    [
        (era5().isel(direction=slice(12)), "12 direction numbers.*Ask for all"),
        (labelled(era5(), d2fd={"GRIB_numberOfDirections": 36}), "24 direction numbers.*part of the sea"),
        (era5().drop_vars("frequency"), "holds its frequencies"),
        (era5() * np.nan, "on land or under ice"),
        ((10 ** era5()).fillna(0), "decoded already"),
        (WAVEWATCH.isel(direction=5), "holds its directions"),
        (WAVESPECTRA.isel(dir=17), "holds its directions"),
        (WAVEWATCH.assign_coords(frequency=[1, 2, 3]), "numbers of the bins"),
        (WAVEWATCH.assign_coords(direction=ANGLES / RADIAN), "If it is in radians"),
        (WAVEWATCH.where(WAVEWATCH.direction != 60, 9.96921e36), "missing"),
        (WAVEWATCH.isel(time=slice(0)), "is empty"),
        (WAVEWATCH.rename(efth="E2D"), "no variable holds a spectrum.*E2D"),
        (WAM.assign(SPEC=WAM.SPEC.copy(data=WAM.SPEC / RADIAN)), "Hs of 0.528 m, and the file's own hs is 4.1 m"),
        (WAVESPECTRA.where(WAVESPECTRA.dir != 60, -0.01), "not the negative lobes"),
        (labelled(WAVEWATCH, efth="J/m2/Hz/rad"), "efth is in 'J/m2/Hz/rad'"),
        (labelled(WAVEWATCH, efth="m2 s rad-1", frequency="rad/s"), "against rad/s does not clearly"),
        (labelled(WAVEWATCH, frequency="m-1"), "frequency is in 'm-1'"),
        (SWAN_NETCDF.assign_coords(direction=ANGLES), "not clearly in degrees or radians"),
        (SWAN_NETCDF.assign(scale_density=2.0), "packed with the variable scale_density"),
        (NDBC.assign(wave_spectrum_r1=NDBC.wave_spectrum_r1 * 100), "missing or impossible for 100 %"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_netcdf_that_cannot_be_honoured_is_refused(read, dataset, cause):
    with pytest.raises(InputError, match=cause):
        read(dataset, **OWN)


def test_only_the_chosen_record_of_a_vast_file_is_read(tmp_path):
    import h5netcdf

    with h5netcdf.File(tmp_path / "sea.nc", "w") as file:
        file.dimensions = {"station": 10**9, "frequency": 3, "direction": 24}
        file.create_variable("frequency", ("frequency",), data=FREQUENCY)
        file.create_variable("direction", ("direction",), data=ANGLES)
        efth = file.create_variable("efth", tuple(file.dimensions), float, chunks=(1, 3, 24))
        efth[5000] = bins(TOWARDS) * RADIAN
    check(read_spectrum(tmp_path / "sea.nc", record=5001, **OWN))


@pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize("part", ["root", "compressed values"])
def test_damage_to_a_netcdf4_file_is_named_without_a_traceback(read, tmp_path, part):
    import h5py

    WAVEWATCH.to_netcdf(tmp_path / "sea.nc", engine="h5netcdf", encoding={"efth": {"zlib": True}})
    content = bytearray((tmp_path / "sea.nc").read_bytes())
    with h5py.File(tmp_path / "sea.nc") as file:
        at = content.index(b"OHDR") if part == "root" else file["efth"].id.get_chunk_info(0).byte_offset
    content[at + 30] ^= 0xFF
    with pytest.raises(InputError, match="cut short or damaged"):
        read(bytes(content))
    gc.collect()


@pytest.mark.parametrize("dataset", [WAVEWATCH, SWAN_NETCDF, era5(), NDBC], ids=lambda one: next(iter(one)))
def test_wavespectra_finds_the_same_bearing_in_these_files(dataset):
    spectrum = pytest.importorskip("wavespectra").read_dataset(dataset.copy(deep=True)).spec
    assert (spectrum.dm().item(), spectrum.hs(tail=False).item()) == pytest.approx((FROM, 4), rel=1e-3)


@pytest.mark.parametrize("writer", ["to_octopus", "to_swan", "to_ww3"])
def test_what_wavespectra_writes(tmp_path, writer):
    pytest.importorskip("wavespectra")
    dataset = WAVESPECTRA.assign(lon=("site", [0.0]), lat=("site", [0.0])).assign_coords(site=[1])
    getattr(dataset.spec, writer)(str(tmp_path / "sea"))
    check(read_spectrum(tmp_path / "sea", **OWN))


def test_real_files_have_the_directions_that_others_find(samples):
    path = samples / "spectra" / "spotter_20210929b.csv"
    table, records = read_table(path, max_bytes=10**6), read_records(path, file_format=None, unit=None)
    frequency, density, bearing, spread = (
        np.column_stack([table.column(table.names.index(f"{name}_{index}")) for index in range(39)])
        for name in ("f", "varianceDensity", "direction", "directionalSpread")
    )
    # The reader uses a₁ to b₂, and so none of the buoy's own bearings.
    first = (1 - np.radians(spread) ** 2 / 2) * np.exp(1j * np.radians(bearing))
    for record, mean in enumerate(np.trapezoid(density * first, frequency) / np.trapezoid(density, frequency), 1):
        buoy = records.spectrum(record, heading_deg=30).discretize()
        expected = np.angle(mean, deg=True) % 360, np.degrees(np.sqrt(2 * (1 - abs(mean))))
        assert (buoy.compass_from_deg(30), buoy.spreading_deg) == pytest.approx(expected, abs=0.1)
    path = samples / "spectra" / "swanfile.spec"
    sea, other = read_spectrum(path, **OWN).discretize(), pytest.importorskip("wavespectra").read_swan(path).spec
    expected = other.dm().values.flat[0], other.dspr().values.flat[0]
    assert (sea.compass_from_deg(30), sea.spreading_deg) == pytest.approx(expected, abs=0.5)


@pytest.mark.parametrize(
    ("content", "heading_deg", "weather", "lee"),
    [(era5(range(11, 14)), 340, "port", "starboard"), (TEXTS["spotter-csv-a1"], 160, "starboard", "port")],
    ids=["bins", "moments"],
)
def test_waves_from_the_west_load_the_side_that_faces_west(read, content, heading_deg, weather, lee):
    spectrum = read(content, directions="file", heading_deg=heading_deg, band_hz=(0.09, 0.15), components=2)
    result = solve(barge(), spectrum, gauges={"port": (0, 15), "starboard": (0, -15)}, upwave=200)
    height = result.significant_height
    assert height.sel(gauge=weather) > 1.5 * height.sel(gauge=lee)


def test_the_mean_and_the_spread_are_those_of_the_given_band(read):
    table = np.array([bins(FROM)[1], np.zeros(24), bins(10)[1]])
    crossing = read(swan("NDIR", table), band_hz=(0.1, 0.2), **OWN)
    parts = [Jonswap(2, 15, 7, 320, spreading_s=S), Jonswap(2, 4, direction_deg=90)]
    for spectrum in (crossing, CombinedSea(parts, band_hz=(0.05, 0.1))):
        sea = spectrum.discretize()
        assert (sea.direction_deg, sea.spreading_deg) == pytest.approx((320, SPREAD), abs=0.2)


def test_a_directional_spectrum_can_be_turned_combined_and_sent_to_a_worker(read):
    spectrum = read(TEXTS["swan"], **OWN)
    turned = pickle.loads(pickle.dumps(dataclasses.replace(spectrum, heading_deg=70).discretize()))
    assert (turned.direction_deg + 180) % 360 == pytest.approx(180, abs=0.05)
    assert turned.description != spectrum.discretize().description
    assert CombinedSea([spectrum, spectrum]).discretize().shares == pytest.approx(spectrum.discretize().shares)
