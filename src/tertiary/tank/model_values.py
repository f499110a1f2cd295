"""The model's values for the quantities that the tank gives, from one wave's result."""

import numpy as np
import xarray as xr

from tertiary.arrays import Floats
from tertiary.results.crest_law import crest_law_at_gauges
from tertiary.results.theories import Theory
from tertiary.results.variables import variable
from tertiary.tank.analysis import CREST_SHARES, Values


def model_values(wave: xr.Dataset) -> Values:
    """By gauge, and named as the tank's."""
    design = {"design_runup_m": wave["design_runup"].values}
    if np.isnan(wave["bin_width"]).all():
        first = {name: wave[name].values[0] for name in ("rao_linear", "rao", "lag_deg")}
        return first | {"crest_m": wave["crest"].values} | design
    height, linear = height_in_band(wave), height_in_band(wave, Theory.LINEAR)
    heights = {"significant_height_linear_m": linear, "significant_height_m": height, "ratio": height / linear}
    return heights | {f"{name}_m": crest_level(wave, share) for name, share in CREST_SHARES.items()} | design


def height_in_band(wave: xr.Dataset, theory: Theory = Theory.TERTIARY) -> Floats:
    """The significant height in m, without the sea's tails: the tank makes only the waves within the bins."""
    frequency, half = wave["frequency"].values, wave["bin_width"].values / 2
    inside = (wave["fine_frequency"] > frequency[0] - half[0]) & (wave["fine_frequency"] < frequency[-1] + half[-1])
    variance = (wave["fine_amplitude"] * variable(wave, "fine_rao", theory)) ** 2 / 2
    return 4 * np.sqrt((variance * inside).sum("fine_frequency", skipna=False).values)


def first_harmonic_level(wave: xr.Dataset, share: Floats | float) -> Floats:
    """The height in m that a share of the first harmonic's crests pass, by Rayleigh's law."""
    return height_in_band(wave) / 4 * np.sqrt(-2 * np.log(share))


def crest_level(wave: xr.Dataset, share: Floats | float) -> Floats:
    """The same with the second-order waves. The hull is fixed, so the law of its run-up is the water's own."""
    return crest_law_at_gauges(wave, Theory.TERTIARY).crest(first_harmonic_level(wave, share))
