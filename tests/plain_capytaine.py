"""Linear run-up by Capytaine alone, as a reference."""

import capytaine as cpt
import numpy as np
from capytaine.bem.airy_waves import airy_waves_free_surface_elevation, froude_krylov_force


def floating_body(mesh, center, radii):
    body = cpt.FloatingBody(
        mesh, dofs=cpt.rigid_body_dofs(rotation_center=center), lid_mesh=mesh.generate_lid(), center_of_mass=center
    )
    inertia = 1025 * mesh.volume * np.diag([1, 1, 1, *np.square(radii)])
    body.inertia_matrix = body.add_dofs_labels_to_matrix(inertia)
    body.hydrostatic_stiffness = body.compute_hydrostatic_stiffness(rho=1025)
    return body


def hydrodynamics(body, omega, directions, points):
    """Radiation forces (6, 6) and elevations (6, P); excitation (D, 6) and the elevation round the held hull (D, P)."""
    solver, water = cpt.BEMSolver(), {"body": body, "omega": omega, "rho": 1025}
    moving = [solver.solve(cpt.RadiationProblem(radiating_dof=dof, **water)) for dof in body.dofs]
    held = [solver.solve(cpt.DiffractionProblem(wave_direction=direction, **water)) for direction in directions]
    # One matrix for all the problems: `compute_free_surface_elevation` would rebuild the mesh for each.
    on_surface, deep = np.pad(points, ((0, 0), (0, 1))), {"wavenumber": held[0].wavenumber, "water_depth": np.inf}
    influence = solver.engine.build_S_matrix(on_surface, body.mesh_including_lid, free_surface=0.0, **deep)
    radiated, diffracted = (
        1j * omega / 9.81 * np.array([influence @ each.sources for each in part]) for part in (moving, held)
    )
    return (
        np.array([[each.forces[dof] for each in moving] for dof in body.dofs]),
        radiated,
        np.array([[each.forces[dof] + froude_krylov_force(each.problem)[dof] for dof in body.dofs] for each in held]),
        diffracted + [airy_waves_free_surface_elevation(points, each.problem) for each in held],
    )


def run_up(body, omega, points, radiation, radiated, excitation, elevation):
    """Elevation and relative elevation (D, P), and motions (D, 6), from `hydrodynamics`."""
    impedance = body.hydrostatic_stiffness.values - omega**2 * body.inertia_matrix.values - radiation
    motions = np.linalg.solve(impedance, excitation.T).T
    x, y = (points - body.center_of_mass[:2]).T
    elevation = elevation + motions @ radiated
    return elevation, elevation - motions[:, 2:5] @ [np.ones_like(x), y, -x], motions
