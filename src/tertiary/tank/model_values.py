"""The model's values for the quantities that the tank gives, from one wave's result."""

import numpy as np
import xarray as xr

from tertiary.arrays import Floats
from tertiary.tank.analysis import CREST_SHARES, Values


def model_values(wave: xr.Dataset) -> Values:
    """By gauge, and named as the tank's."""
    design = {"design_runup_m": wave["design_runup"].values} if "design_runup" in wave else {}
    if np.isnan(wave["bin_width"]).all():
        first = {name: wave[name].values[0] for name in ("rao_linear", "rao", "lag_deg")}
        return first | {"crest_m": wave["crest"].values} | design
    height, linear = wave["significant_height"].values, wave["significant_height_linear"].values
    heights = {"significant_height_linear_m": linear, "significant_height_m": height, "ratio": height / linear}
    return heights | {f"{name}_m": crest_level(wave, share) for name, share in CREST_SHARES.items()} | design


def first_harmonic_level(wave: xr.Dataset, share: Floats | float) -> Floats:
    """The height in m that a share of the first harmonic's crests pass, by Rayleigh's law."""
    return wave["significant_height"].values / 4 * np.sqrt(-2 * np.log(share))


def crest_level(wave: xr.Dataset, share: Floats | float) -> Floats:
    """The same with the second-order waves, which are those of the result's `crest` scaled by the level squared."""
    level, maximum = first_harmonic_level(wave, share), wave["maximum"].values
    return level + (wave["crest"].values - maximum) * (level / maximum) ** 2
