"""In vanishing waves the solve is linear theory, which closed forms and other programs give too."""

import capytaine as cpt
import numpy as np
import pytest
from capytaine.bem.airy_waves import airy_waves_free_surface_elevation, froude_krylov_force
from scipy.special import h1vp
from small import AFLOAT, VANISHING, barge, codes, harmonic, solve

import tertiary
from tertiary.theory import wavenumber


def test_a_bottom_mounted_cylinder_has_maccamy_and_fuchs_run_up():
    radius, depth, period = 10.0, 15.0, 6.0
    mesh = cpt.mesh_vertical_cylinder(length=depth, radius=radius, center=(0, 0, -depth / 2), resolution=(0, 64, 14))
    angle = np.radians([90, 112.5, 135, 157.5, 180])
    gauges = {f"{a:.2f}": radius * np.array([np.cos(a), np.sin(a)]) for a in angle}
    result = solve(mesh, tertiary.RegularWave(period, steepness=VANISHING), gauges=gauges, water_depth=depth)

    ka, m = wavenumber(2 * np.pi / period, depth) * radius, np.arange(25)[:, None]
    exact = np.sum(np.where(m, 2, 1) * 1j ** (m + 1) * 2 / (np.pi * ka * h1vp(m, ka)) * np.cos(m * angle), axis=0)
    np.testing.assert_allclose(harmonic(result, "rao_linear", "phase_linear_deg")[0], exact, rtol=0.02)
    np.testing.assert_allclose(result.rao, result.rao_linear, rtol=1e-5)


@pytest.mark.parametrize(("depth", "tolerance"), [(np.inf, 2e-3), (25.0, 0.015)])
def test_motions_forces_and_run_up_are_capytaines_own(depth, tolerance):
    """In finite depth, Capytaine's Green function is up to 1 % from the exact one that is used here."""
    center, omega, direction = (3.0, 1.0, -1.0), 0.75, np.radians(125)
    mesh = cpt.mesh_parallelepiped((60, 20, 10), center=(3, 1, 0), resolution=(14, 6, 6)).immersed_part()
    dofs = cpt.rigid_body_dofs(rotation_center=center)
    body = cpt.FloatingBody(mesh, dofs=dofs, lid_mesh=mesh.generate_lid(), center_of_mass=center)
    body.inertia_matrix = body.compute_rigid_body_inertia(rho=1025)
    body.hydrostatic_stiffness = body.compute_hydrostatic_stiffness(rho=1025)
    water = {"body": body, "omega": omega, "water_depth": depth, "rho": 1025}
    solver = cpt.BEMSolver()
    diffraction = solver.solve(cpt.DiffractionProblem(wave_direction=direction, **water))
    radiation = [solver.solve(cpt.RadiationProblem(radiating_dof=dof, **water)) for dof in body.dofs]
    motions = cpt.post_pro.rao(cpt.assemble_dataset([diffraction, *radiation])).squeeze().sel(radiating_dof=list(dofs))
    forces = [diffraction.forces[dof] + froude_krylov_force(diffraction.problem)[dof] for dof in body.dofs]
    points = np.array([[10.0, -9.0], [50.0, -40.0]])
    elevation = airy_waves_free_surface_elevation(points, diffraction.problem)
    for weight, part in zip([1, *motions.values], [diffraction, *radiation], strict=True):
        elevation = elevation + weight * solver.compute_free_surface_elevation(points, part)

    wave = tertiary.RegularWave(2 * np.pi / omega, steepness=VANISHING, direction_deg=125)
    result = solve(body, wave, gauges={"side": points[0], "far": points[1]}, water_depth=depth)
    for kind in ("_linear", ""):
        found = harmonic(result, f"motion_rao{kind}", f"motion_phase{kind}_deg")[0]
        np.testing.assert_allclose(found, motions, rtol=tolerance)
        np.testing.assert_allclose(
            harmonic(result, f"force{kind}", f"force_phase{kind}_deg")[0], forces, rtol=tolerance
        )
        np.testing.assert_allclose(harmonic(result, f"rao{kind}", f"phase{kind}_deg")[0], elevation, rtol=tolerance)


def test_the_map_is_the_whole_wave_away_from_the_hull():
    """The grid has the propagating part only, from equivalent sources; a gauge has the whole Green function."""
    wave = tertiary.RegularWave(7, steepness=0.03, direction_deg=0)
    options = {"motion": tertiary.Motion(**AFLOAT), "upwave": 500, "half_width": 300}
    field = solve(barge(), wave, fields="all", **options).isel(along=[5, 30], across=[10, 45, 60], field_frequency=0)
    gauges = {f"{x} {y}": (x, y) for x in field.along.values for y in field.across.values}
    result = solve(barge(), wave, gauges=gauges, **options)
    for kind in ("_linear", ""):
        on_grid = harmonic(field, f"elevation{kind}", f"elevation{kind}_phase_deg").ravel()
        difference = on_grid - harmonic(result, f"rao{kind}", f"phase{kind}_deg")[0]
        # Capytaine's table adds a small constant between points on z = 0, such as the lid and a gauge.
        assert np.abs(difference.mean()) < 3e-3
        assert np.abs(difference - difference.mean()).max() < 3e-4


def test_the_aquaplus_field_round_a_cube_is_matched(samples):
    folder = samples / "linear/aquaplus_cube"
    lines = (folder / "FS.tec").read_text().splitlines()
    start = next(number for number, line in enumerate(lines) if "SUR LI" in line) + 1
    x, y, _, first, second, _ = np.loadtxt(lines[start : start + 2500]).T
    far = np.flatnonzero(np.hypot(x, y) > 8)[::3]
    hull = tertiary.read_hull(folder / "L12.dat", wavelength=70, water_depth=10, subdivide=False)
    wave = tertiary.RegularWave(2 * np.pi / 0.8, steepness=VANISHING)
    result = solve(hull, wave, gauges={str(i): (x[i], y[i]) for i in far}, water_depth=10)
    scattered = harmonic(result, "rao", "phase_deg")[0] - np.exp(1j * result.wavenumber.item() * x[far])
    assert np.abs(scattered).max() > 0.1
    np.testing.assert_allclose(scattered, 1j * (first + 1j * second)[far], atol=0.002)


@pytest.mark.parametrize(("period", "tolerance"), [(15.32, 0.02), (9.49, 0.06)])
def test_the_fpso_moves_as_wamit_has_it(samples, period, tolerance):
    folder = samples / "linear/wamit_fpso"
    table = np.loadtxt(folder / "fpso.4")
    rows = table[(np.abs(table[:, 0] - period) < 0.005) & (table[:, 1] == 120)]
    mass, center = 1025 * 97960.9, np.array([0.7886, 0, -1])
    about_origin = mass * np.diag([16.3, 54, 54]) ** 2
    inertia = about_origin - mass * (center @ center * np.eye(3) - np.outer(center, center))
    hull = tertiary.read_hull(folder / "fpso_low.gdf", wavelength=140, subdivide=False)
    wave = tertiary.RegularWave(period, steepness=VANISHING, direction_deg=120)
    result = solve(hull, wave, motion=tertiary.Motion(mass=mass, center_of_mass=center, inertia=inertia))
    motions = harmonic(result, "motion_rao", "motion_phase_deg")[0]
    motions[:3] += np.cross(motions[3:], -center)  # WAMIT's are of the origin
    np.testing.assert_allclose(motions, rows[:, 5] - 1j * rows[:, 6], rtol=tolerance)


def test_a_tall_row_at_the_waterline_is_warned_of_where_it_loses_run_up():
    def with_rows(count):
        mesh = cpt.mesh_parallelepiped((100, 30, 6), (0, 0, -3), resolution=(16, 6, count), missing_sides={"top"})
        return solve(mesh, tertiary.RegularWave(5, steepness=VANISHING, direction_deg=90), upwave=50)

    tall, thin = with_rows(1), with_rows(4)
    assert 0.91 < tall.rao_linear.item() / thin.rao_linear.item() < 0.98
    assert "tall_surface_row" in codes(tall) - codes(thin)
