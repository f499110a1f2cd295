"""A floating hull's statistics come from all of the spectrum, however few components the lens has."""

import capytaine as cpt
import numpy as np
import plain_capytaine
import pytest
from scipy.interpolate import CubicSpline
from small import AFLOAT, barge, codes, solve

import tertiary
from tertiary.results.waves import notices_of

POINTS = np.array([[0.0, -6.0], [-12.0, 0.0]])
GAUGES = {"side": POINTS[0], "bow": POINTS[1]}


@pytest.fixture(scope="module")
def pontoon():
    """The body, fine frequencies (Hz), and Capytaine's relative RAO at them in waves towards 60°."""
    mesh = cpt.mesh_parallelepiped((24, 12, 6), resolution=(16, 8, 6)).immersed_part()
    body = plain_capytaine.floating_body(mesh, (0, 0, 0.3), (4.2, 7, 7.5))
    solved, fine = np.linspace(0.03, 0.48, 19), np.linspace(0.03, 0.48, 3000)
    parts = zip(*(plain_capytaine.hydrodynamics(body, 2 * np.pi * f, [np.pi / 3], POINTS) for f in solved), strict=True)
    rows = zip(2 * np.pi * fine, *(CubicSpline(solved, np.array(part))(fine) for part in parts), strict=True)
    return body, fine, np.abs([plain_capytaine.run_up(body, omega, POINTS, *row)[1][0] for omega, *row in rows])


@pytest.mark.parametrize(("tp", "components"), [(7, None), (7, 5), (12, None), (17, None)])
def test_the_relative_run_up_is_capytaines_over_the_whole_spectrum(pontoon, tp, components):
    """The pontoon rolls sharply near 7 s, and rides a swell."""
    body, frequency, rao = pontoon
    above = np.linspace(frequency[-1], 3, 500)  # where both gauges face the waves, and the hull is a wall

    def density(f):  # Pierson–Moskowitz
        return 5 / 16 * 0.01**2 / tp**4 / f**5 * np.exp(-1.25 / (tp * f) ** 4)

    variance = np.trapezoid(density(frequency) * rao.T**2, frequency) + 4 * np.trapezoid(density(above), above)
    result = solve(body, tertiary.Jonswap(0.01, tp, 1, 60, components=components), gauges=GAUGES, upwave=60)
    np.testing.assert_allclose(result.relative_significant_height_linear, 4 * np.sqrt(variance), rtol=0.04)
    np.testing.assert_allclose(result.relative_significant_height, 4 * np.sqrt(variance), rtol=0.04)


def test_a_band_that_cuts_off_the_response_is_told_with_its_loss():
    hull = tertiary.box_hull(100, 30, 3, wavelength=45)
    motion = tertiary.Motion(center_of_mass=(0, 0, 1.5), radii_of_gyration=(10, 27, 28), roll_damping=0.05)
    whole, cut = (
        solve(hull, tertiary.Jonswap(0.01, 14, 3.3, 90, band, components=4), motion=motion, upwave=60)
        for band in (None, (0.04, 0.2))
    )
    assert "short_waves" not in codes(whole)
    (message,) = [notice.message for notice in notices_of(cut) if notice.code == "short_waves"]
    said = float(message.split("about ")[1].split()[0]) / 100
    assert said == pytest.approx(whole.worst_runup.item() / cut.worst_runup.item() - 1, abs=0.03)


def test_there_is_no_relative_value_off_a_floating_hull():
    gauges = {"side": (0, -15), "probe": (0, -200)}
    result = solve(barge(), gauges=gauges, motion=tertiary.Motion(**AFLOAT), upwave=300, freeboard=5)
    for name in ("relative_rao", "relative_maximum_linear", "margin", "design_runup", "design_margin_linear"):
        assert result[name].isnull().values.ravel().tolist() == [False, True]
    assert result.maximum.notnull().all()
    assert "gauge_off_hull" in codes(result)


def test_a_duration_in_hours_is_not_taken_for_seconds():
    storm = tertiary.Jonswap(1, 9, band_hz=(0.08, 0.16), components=2)
    with pytest.raises(tertiary.InputError, match="in seconds"):
        solve(barge(), storm, storm_duration=3)
    assert "short_duration" in codes(solve(barge(), storm, storm_duration=180, upwave=100))
    assert "short_duration" in codes(solve(barge(), duration=3))
