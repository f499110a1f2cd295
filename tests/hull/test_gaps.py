"""Which water counts as a gap."""

import numpy as np
import pytest
import shapely
from shapely import affinity

from tertiary.hull.gaps import MOST_PATCHES, find_gaps, gap_panels, in_gaps
from tertiary.hull.waterline import Waterline

BARGE, SHIP = shapely.box(-45, -30, 45, -3), shapely.box(-90, 0, 90, 32)


def gaps_of(*pieces):
    return find_gaps(Waterline(shapely.union_all(pieces)))


@pytest.mark.parametrize("seed", range(5))
def test_the_gap_is_where_two_walls_overlap_however_the_pair_is_placed(seed):
    random = np.random.default_rng(seed)
    along, turn, shift = random.uniform(-80, 80), random.uniform(0, 360), random.uniform(-1e3, 1e3, 2)

    def placed(shape):
        return affinity.translate(affinity.rotate(shape, turn, origin=(0, 0)), *shift)

    (gap,) = gaps_of(placed(affinity.translate(BARGE, along)), placed(SHIP))
    exact = placed(shapely.box(max(along - 45, -90), -3, min(along + 45, 90), 0))
    assert gap.shape.symmetric_difference(exact).area < 1e-3 * exact.area
    assert gap.width == pytest.approx(3, rel=1e-3)
    patches = gap_panels([gap], 4)
    assert patches.areas.sum() == pytest.approx(exact.area, rel=1e-3)
    np.testing.assert_allclose(patches.normals[:, 2], -1)


def test_points_on_its_walls_belong_to_it():
    points = np.array([[0, -3], [45, -3], [10, -1], [0, 0], [60, 0], [0, -30], [45, -10]])
    assert in_gaps(gaps_of(BARGE, SHIP), points).tolist() == [True] * 4 + [False] * 3


@pytest.mark.parametrize(
    "pieces",
    [
        [BARGE],
        [affinity.translate(BARGE, 0, -40), SHIP],
        [shapely.Point(x, y).buffer(8) for x in (0, 30) for y in (0, 30)],
        [affinity.rotate(affinity.translate(BARGE, 0, -32), 45), SHIP],
    ],
    ids=["alone", "far apart", "columns", "splayed"],
)
def test_open_water_is_no_gap(pieces):
    assert gaps_of(*pieces) == ()


def test_three_hulls_abreast_have_two_gaps_and_none_across_the_middle_one():
    narrow = shapely.box(-45, -8, 45, -3)
    gaps = gaps_of(SHIP, narrow, affinity.translate(BARGE, 0, -7))
    assert sorted(gap.width for gap in gaps) == pytest.approx([2, 3], rel=1e-3)
    assert len(gap_panels(gaps, 0.01)) <= MOST_PATCHES
