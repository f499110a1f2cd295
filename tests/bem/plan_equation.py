"""Exact linear run-up on a block that stands on the sea bed, from the two-dimensional integral equation of its plan."""

from itertools import pairwise

import numpy as np
from scipy import special


def block_rao(length, beam, k, gauges, direction=0.0):
    """At `gauges` (x + iy) on the walls, to about 0.1 %. The direct method, on elements that crowd into the corners."""
    starts = []
    for a, b in pairwise((length * np.array([1, 1, -1, -1, 1]) + 1j * beam * np.array([-1, 1, 1, -1, -1])) / 2):
        count = int(40 + 8 * k * abs(b - a))
        starts.append(a + (b - a) * (1 - np.cos(np.pi * np.arange(count) / count)) / 2)
    start = np.concatenate(starts)
    step = np.roll(start, -1) - start

    def dipoles(points):
        """The logarithm's part is the angle that an element subtends; the rest takes two Gauss points."""
        offset = start - points[:, None]
        turn = offset.conj() * (offset + step)
        total = -np.where(np.abs(turn.imag) < 1e-13, 0, np.angle(turn)) / (2 * np.pi)
        for node in (0.5 - 12**-0.5, 0.5 + 12**-0.5):
            r = np.abs(offset + node * step)
            slope = 1 / (2 * np.pi * r) - 0.25j * k * (special.j1(k * r) + 1j * special.y1(k * r))
            total = total + turn.imag / (2 * r) * slope
        return total

    def incident(points):
        return np.exp(1j * k * (points * np.exp(-1j * direction)).real)

    middle = start + step / 2
    elevation = np.linalg.solve(np.eye(len(start)) / 2 - dipoles(middle), incident(middle))
    return 2 * np.abs(incident(gauges) + dipoles(gauges) @ elevation)
