import numpy as np
import pytest
import xarray as xr
from small import AFLOAT, barge, solve

import tertiary
from tertiary.results.waves import stack_waves


@pytest.fixture(scope="module")
def waves():
    options = {"motion": tertiary.Motion(**AFLOAT), "gauges": {"bâbord": (0, 15), "=1+1": (0, -15)}, "fields": "all"}
    storm = tertiary.Jonswap(3, 9, direction_deg=60, band_hz=(0.08, 0.16), components=2)
    return [
        solve(barge(), upwave=100, **options).assign_coords(wave="swell"),
        solve(barge(), storm, upwave=200, max_iterations=2, **options).assign_coords(wave="storm"),
    ]


def test_each_wave_comes_back_from_the_file_as_it_was(waves, tmp_path):
    tertiary.save_result(stack_waves(waves), tmp_path / "result.nc")
    stored = tertiary.open_result(tmp_path)
    for wave in waves:
        back = tertiary.select_wave(stored, wave.wave.item())
        xr.testing.assert_equal(back, wave)
        assert back.rao.attrs == wave.rao.attrs
    with pytest.raises(tertiary.InputError, match="nearest is 'storm'"):
        tertiary.select_wave(stored, "strom")


def test_what_is_not_a_whole_result_is_refused(waves, tmp_path):
    path = tmp_path / "result.nc"
    with pytest.raises(tertiary.InputError, match="no such result"):
        tertiary.open_result(path)
    tertiary.save_result(waves[0][["rao"]].assign_attrs(format_version=99), path)
    with pytest.raises(tertiary.InputError, match="Upgrade"):
        tertiary.open_result(path)
    path.write_bytes(path.read_bytes()[:5000])
    with pytest.raises(tertiary.InputError, match="not a whole NetCDF"):
        tertiary.open_result(path)
    xr.Dataset({"a": ("x", np.arange(3))}).to_netcdf(path, engine="h5netcdf")
    with pytest.raises(tertiary.InputError, match="not a result of tertiary"):
        tertiary.open_result(path)
