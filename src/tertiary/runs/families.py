"""The waves of a case that differ only in height, and so have one limiting height."""

import json
from dataclasses import asdict, replace
from functools import partial
from typing import Any

import numpy as np

from tertiary.arrays import Floats
from tertiary.cases.case import Case, NamedWave
from tertiary.sea import Sea, Wave
from tertiary.sea.binning import Spectrum, in_bins

_HEIGHTS = ("hs", "height", "steepness")


def leaders(case: Case) -> list[str]:
    """For each wave, the name of the first in its family."""
    first: dict[str, str] = {}
    return [first.setdefault(_shape(named), named.name) for named in case.waves]


def _shape(named: NamedWave) -> str:
    """A text that is the same for waves of one group that differ only in height."""
    wave = named.wave
    inputs = wave._description() if isinstance(wave, Spectrum) else asdict(wave)
    if not any(inputs.get(key) for key in _HEIGHTS):
        return named.name
    return json.dumps([named.group, {key: value for key, value in inputs.items() if key not in _HEIGHTS}])


def sea_of_height(wave: Wave, sea: Sea, height: float) -> Sea:
    """On the same frequencies. A spectrum whose shape follows its Hs does so here too."""
    if isinstance(wave, Spectrum) and getattr(wave, "hs", None) and "hs" in vars(wave):
        changes: dict[str, Any] = {"hs": height}
        return in_bins(replace(wave, **changes), np.asarray(sea.bin_edges_hz))
    factor = height / sea.height
    variance = sea.variance and partial(_scaled_variance, sea, factor)
    return replace(sea, amplitude=factor * sea.amplitude, hs=factor * sea.hs, variance=variance)


def _scaled_variance(sea: Sea, factor: float, edges_hz: Floats) -> Floats:
    assert sea.variance is not None
    return factor**2 * sea.variance(edges_hz)
