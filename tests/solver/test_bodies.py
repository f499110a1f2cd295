"""Several bodies, and points fixed to them: against plain Capytaine, and against what must change nothing."""

from dataclasses import replace

import capytaine as cpt
import numpy as np
import pytest
from capytaine.bem.airy_waves import airy_waves_free_surface_elevation
from plain_capytaine import floating_body
from small import VANISHING, codes, harmonic, solve

import tertiary
from tertiary.results.waves import notices_of

SWELL = tertiary.RegularWave(8, height=2, direction_deg=70)
AFLOAT = tertiary.Motion(center_of_mass=(0, 0, 1), radii_of_gyration=(6, 12, 13), roll_damping=0.05)
NEAR = {"upwave": 150, "half_width": 200}


def hull(length=40, beam=16, draught=3, **options):
    return tertiary.box_hull(length, beam, draught, wavelength=100, panel_size=9, **options)


def mesh(length, beam, draught, y, resolution=(8, 4, 2), open_sides=("top",)):
    place = (0, y, -draught / 2)
    return cpt.mesh_parallelepiped((length, beam, draught), place, resolution=resolution, missing_sides=set(open_sides))


def afloat(name, length, beam, draught, y):
    body = floating_body(mesh(length, beam, draught, y), (0, y, -1), (0.35 * beam, 0.28 * length, 0.29 * length))
    body.name = name
    return body


def by_capytaine(body, wave, points):
    """Motions, and the elevation at the points."""
    solver, water = cpt.BEMSolver(), {"body": body, "omega": 2 * np.pi / wave.period, "rho": 1025}
    held = solver.solve(cpt.DiffractionProblem(wave_direction=np.radians(wave.direction_deg), **water))
    moving = [solver.solve(cpt.RadiationProblem(radiating_dof=dof, **water)) for dof in body.dofs]
    dataset = cpt.assemble_dataset([held, *moving], hydrostatics=False)
    dataset = dataset.assign(inertia_matrix=body.inertia_matrix, hydrostatic_stiffness=body.hydrostatic_stiffness)
    motions = cpt.post_pro.rao(dataset).squeeze().sel(radiating_dof=list(body.dofs)).values
    sources = held.sources + motions @ [each.sources for each in moving]
    deep = {"wavenumber": held.wavenumber, "water_depth": np.inf, "free_surface": 0.0}
    influence = solver.engine.build_S_matrix(np.pad(points, ((0, 0), (0, 1))), body.mesh_including_lid, **deep)
    scattered = 1j * held.omega / 9.81 * (influence @ sources)
    return motions, scattered + airy_waves_free_surface_elevation(points, held.problem)


@pytest.mark.parametrize("ship_floats", [False, True])
def test_a_barge_beside_a_ship_moves_and_scatters_as_in_capytaine(ship_floats):
    barge, ship = afloat("barge", 40, 16, 3, -16), afloat("ship", 60, 18, 6, 9)
    if not ship_floats:
        ship = cpt.FloatingBody(ship.mesh, lid_mesh=ship.lid_mesh, name="ship")
    wave = tertiary.RegularWave(9, steepness=VANISHING, direction_deg=60)
    gauges = {"weather": (3, -24), "gap": (5, -4), "behind": (-10, 30)}
    overhang = (8, -29, 4)
    together = barge + ship
    if not ship_floats:
        for name in ("inertia_matrix", "hydrostatic_stiffness"):
            setattr(together, name, together.add_dofs_labels_to_matrix(getattr(barge, name).values))
    motions, elevation = by_capytaine(together, wave, np.array([*gauges.values(), overhang[:2]], float))

    bodies = [tertiary.Body("barge", barge, points={"overhang": overhang}), tertiary.Body("ship", ship)]
    result = solve(bodies, wave, gauges=gauges, **NEAR)
    assert "'gap'" not in "".join(notice.message for notice in notices_of(result) if notice.code == "lee_gauge")
    assert list(result.dof.values) == list(together.dofs)
    np.testing.assert_allclose(harmonic(result, "motion_rao", "motion_phase_deg")[0], motions, rtol=0.02)
    np.testing.assert_allclose(harmonic(result, "rao", "phase_deg")[0], elevation[:3], rtol=0.02)
    heave, roll, pitch = motions[2:5]
    rise = heave + roll * (overhang[1] + 16) - pitch * overhang[0]
    assert result.point_relative_rao.item() == pytest.approx(abs(elevation[3] - rise), rel=0.02)


def test_a_point_on_the_waterline_has_the_margin_of_a_gauge_there():
    sea = tertiary.Jonswap(2, 8, direction_deg=70, spreading_n=10, band_hz=(0.09, 0.18), components=3)
    for wave in SWELL, sea:
        options = {"gauges": {"side": (7, -8)}, "points": {"edge": (7, -8, 2.5)}, "freeboard": 2.5, "directions": 3}
        result = solve(hull(), wave, motion=AFLOAT, **options, **NEAR)
        assert result.point_design_margin.item() == pytest.approx(result.design_margin.item(), rel=1e-5)


def pair(shift=(0, 0), turn_deg=0):
    cos, sin = np.cos(np.radians(turn_deg)), np.sin(np.radians(turn_deg))

    def placed(x, y, own_deg=0):
        return {
            "position": (shift[0] + cos * x - sin * y, shift[1] + sin * x + cos * y),
            "rotation_deg": own_deg + turn_deg,
        }

    moored = replace(AFLOAT, roll_damping=0, roll_damping_quadratic=2e8, stiffness=[1e5, 1e5, 0, 0, 0, 1e7])
    deck, crane = [(-20, 2), (20, 3)], {"crane": (5, -12, 4)}
    return [
        tertiary.Body("barge", hull(), moored, freeboard=deck, points=crane, **placed(4, -22, 10)),
        tertiary.Body("ship", hull(60, 18, 6), AFLOAT, **placed(0, 12)),
    ]


def test_neither_the_order_of_the_bodies_nor_moving_them_together_changes_anything():
    expected = solve(pair(), SWELL, **NEAR)
    assert expected.worst_design_body == "barge"
    others = [
        solve(pair()[::-1], SWELL, **NEAR),
        solve(pair((5000, -300)), SWELL, **NEAR),
        solve(pair(turn_deg=90), replace(SWELL, direction_deg=160), **NEAR),
    ]
    for result in others:
        result = result.sel(dof=expected.dof, force_dof=expected.force_dof)
        for name in ("worst_design_margin", "point_design_runup", "motion_rao", "force", "added_damping"):
            np.testing.assert_allclose(result[name], expected[name], rtol=2e-3, err_msg=name)


def test_a_far_pile_on_the_sea_bed_does_not_make_a_shallow_barge_a_wall():
    barge = afloat("barge", 90, 27, 3.5, 0)
    pile = cpt.FloatingBody(mesh(2, 2, 10, 150, (2, 2, 6), ("top", "bottom")), name="pile")
    wave = tertiary.RegularWave(7, height=1.5, direction_deg=90)
    options = {"gauges": {"side": (0, -13.5)}, "water_depth": 10, "upwave": 300}
    alone = solve(barge, wave, **options)
    assert alone.design_method == "open_water"
    for bodies in barge + pile, [tertiary.Body("barge", barge), tertiary.Body("pile", pile)]:
        result = solve(bodies, wave, **options)
        assert result.design_method == "open_water"
        assert result.design_runup.item() == pytest.approx(alone.design_runup.item(), rel=0.01)


def test_each_body_is_warned_of_its_own_undamped_roll():
    barge, ship = afloat("barge", 40, 16, 3, -30), afloat("ship", 60, 18, 6, 30)
    sea = tertiary.Jonswap(1, 7, direction_deg=90, band_hz=(0.1, 0.25), components=2)

    def warned(bodies):
        notices = notices_of(solve(bodies, sea, upwave=50, half_width=100, points_per_wavelength=3))
        return [notice.message.split()[3] for notice in notices if notice.code == "undamped_roll"]

    assert warned(barge + ship) == ["barge", "ship"]
    damped = tertiary.Motion(center_of_mass=(0, -30, -1), radii_of_gyration=(6, 12, 13), roll_damping=0.05)
    assert warned([tertiary.Body("barge", barge, damped), tertiary.Body("ship", ship)]) == ["ship"]


def test_a_gauge_at_a_fixed_body_does_not_move_with_its_neighbour():
    barge, ship = pair()
    result = solve([barge, replace(ship, motion=None)], SWELL, gauges={"ship": (0, 21)}, **NEAR)
    assert result.body == "ship"
    assert result.relative_rao.item() == pytest.approx(result.rao.item())
    assert "gauge_off_hull" not in codes(result)


@pytest.mark.parametrize("place", [(0, -700), (400, 0)])
def test_a_buoy_far_away_neither_lengthens_the_lens_nor_takes_the_gauge(place):
    block = tertiary.Body("block", tertiary.box_hull(100, 30, 8, wavelength=76, panel_size=12), freeboard=6)
    buoy = tertiary.Body("buoy", tertiary.box_hull(4, 4, 1, wavelength=76, panel_size=4), position=place)
    steep = tertiary.RegularWave(7, steepness=0.04, direction_deg=90)
    alone, together = (solve(bodies, steep, upwave=300) for bodies in ([block], [buoy, block]))
    assert alone.design_runup > 1.05 * alone.design_runup_linear
    assert not together.lee
    assert (together.gauge_x.item(), together.gauge_y.item()) == pytest.approx((0, -15))
    assert together.design_runup.item() == pytest.approx(alone.design_runup.item(), rel=0.01)
