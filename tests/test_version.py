"""A report prints the version, so one version must mean one set of results."""

import pytest
from small import solve

import tertiary

RESULTS = {
    "0.2.0": {"relative_maximum_linear": 2.5505, "relative_maximum": 2.5421, "design_runup": 2.7264},
}
"""Not references, but what each version gives. When they move, raise the version and add its line."""


def test_the_results_move_only_with_the_version():
    hull = tertiary.box_hull(40, 16, 3, wavelength=60, water_depth=25)
    sea = tertiary.Jonswap(2.5, 8, direction_deg=70, spreading_n=10, band_hz=(0.09, 0.16), components=4)
    motion = tertiary.Motion(center_of_mass=(0, 0, 1), radii_of_gyration=(6, 11, 12), roll_damping="estimate")
    options = {"gauges": {"side": (0, -8)}, "water_depth": 25, "upwave": 200, "crest": "diffraction"}
    result = solve(hull, sea, motion=motion, **options)
    found = {name: result[name].item() for name in ("relative_maximum_linear", "relative_maximum", "design_runup")}
    assert found == pytest.approx(RESULTS[tertiary.__version__], rel=0.003)
