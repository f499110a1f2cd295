"""Time one frequency's response of a 300 x 50 x 15 m box with no symmetry, in deep water. Prints JSON.

python benchmarks/one_response.py PANELS
"""

import json
import math
import sys
import time

import numpy as np

import tertiary
from tertiary.bem.layout import layout_of
from tertiary.bem.response import peak_bytes, response_rows
from tertiary.bem.setup import Setup
from tertiary.solver.memory import BASE_BYTES

OMEGA = 0.7


def panel_count(hull):
    return len(hull.panels) + len(hull.lid)


def ship(panels):
    """With about this many panels, lid included."""
    hulls = (tertiary.box_hull(300, 50, 15, wavelength=126, panel_size=size) for size in np.geomspace(1.2, 20, 100))
    hull = min(hulls, key=lambda hull: abs(panel_count(hull) - panels)).without_symmetry()
    return Setup(hull, math.inf, 9.81, np.empty((0, 2)), np.empty((0, len(hull.panels))))


def timed(work, *arguments):
    wall, cpu = time.perf_counter(), time.process_time()
    work(*arguments)
    return {"seconds": time.perf_counter() - wall, "cpu_seconds": time.process_time() - cpu}


if __name__ == "__main__":
    response_rows(ship(0), OMEGA)  # loads the libraries
    setup = ship(int(sys.argv[1]))
    found = {
        "panels": panel_count(setup.hull),
        "once": timed(layout_of, setup),
        "frequency": timed(response_rows, setup, OMEGA),
        "estimate_gb": (BASE_BYTES + peak_bytes(setup)) / 1e9,
        "response_gb": 8 * math.prod(setup.response_shape) / 1e9,
    }
    print(json.dumps(found))
