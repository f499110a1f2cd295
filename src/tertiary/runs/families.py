"""The waves of a case that differ only in height, and so have one limiting height."""

import json
from dataclasses import asdict

from tertiary.cases.case import Case, NamedWave
from tertiary.sea.binning import Spectrum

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
