import math

import numpy as np
import pytest

from tertiary.theory import ThirdOrderSea
from tertiary.theory.wall import ShortCrestedWave


@pytest.mark.parametrize(("theta", "depth"), [(0, 1.5), (20, math.inf), (50, math.inf), (30, 1.0), (65, 2.0)])
def test_the_wall_solution_is_a_third_order_sea_of_two_equal_trains(theta, depth):
    theta, (x, y, z) = math.radians(theta), np.random.default_rng(0).uniform(0, [[9], [9], [0.9]], (3, 40))
    phase = np.arange(8) * np.pi / 4

    def misfits(steepness):
        wall = ShortCrestedWave(steepness, theta, depth, order=3)
        # The sea's parameter is the first harmonic, and the wall's the height.
        pattern = wall.elevation(0, phase / math.cos(theta), phase[:, None] / wall.omega)
        first_harmonic = 4 * np.mean(pattern * np.outer(np.cos(phase), np.cos(phase)))
        sea = ThirdOrderSea.from_wavenumbers(1, first_harmonic / 2, [math.pi / 2 - theta, theta - math.pi / 2], depth)
        speed = math.sqrt(sea.g)
        return np.array(
            [
                abs(sea.omega[0] / speed - wall.omega),
                np.abs(sea.elevation(x, y, 0.7 / speed) - wall.elevation(x, y, 0.7)).max(),
                np.abs(np.array(sea.velocity(x, y, -z, 0.7 / speed)) / speed - wall.velocity(x, y, -z, 0.7)).max(),
            ]
        )

    assert np.log2(misfits(0.004) / misfits(0.002)).min() > 3.9
