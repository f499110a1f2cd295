from types import SimpleNamespace

import pytest

from tertiary import CombinedSea, Jonswap, OchiHubble, RegularWave, TabulatedSpectrum, Torsethaugen, WhiteNoise
from tertiary.cases.case import NamedWave
from tertiary.runs.families import leaders


def leaders_of(*waves):
    for wave in waves:
        wave.discretize()  # as a plan does, which leaves cached values on the wave
    return leaders(SimpleNamespace(waves=[NamedWave(str(number), wave, "site") for number, wave in enumerate(waves)]))


@pytest.mark.parametrize(
    "make",
    [
        Jonswap,
        OchiHubble,
        Torsethaugen,
        lambda height, period: RegularWave(period, height),
        lambda height, period: WhiteNoise(height, (0.05, 1 / period)),
    ],
)
def test_waves_that_differ_only_in_height_share_one_search(make):
    assert leaders_of(make(1, 10), make(2, 10), make(2, 11), make(3, 10)) == ["0", "0", "2", "0"]


def test_seas_of_different_shapes_have_a_search_each():
    def crossing(*density):
        return CombinedSea([Jonswap(1, 6), TabulatedSpectrum([0.05, 0.1, 0.15], density)])

    assert leaders_of(crossing(0, 9, 1), crossing(1, 9, 0)) == ["0", "1"]
