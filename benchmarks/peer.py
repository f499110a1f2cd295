"""The peer: a plain Capytaine script that gives the linear run-up and nothing else.

    python benchmarks/peer.py INPUT.npz

It wastes nothing: the mesh is not cleaned again, the lid is the one given, symmetry is used where the input has it,
and the elevation comes from one Green-function call on a mesh that is built once.
"""

import json
import logging
import sys
import time

import capytaine as cpt
import numpy as np
from capytaine.bem.airy_waves import airy_waves_free_surface_elevation


def make_body(given):
    def mesh(name):
        made = cpt.Mesh(given[f"{name}_vertices"], given[f"{name}_faces"], auto_clean=False, auto_check=False)
        for plane in given["planes"]:
            made = cpt.ReflectionSymmetricMesh(made, plane=str(plane))
        return made

    dofs = cpt.rigid_body_dofs(rotation_center=given["center"]) if "inertia" in given else {}
    return cpt.FloatingBody(mesh("hull"), lid_mesh=mesh("lid"), dofs=dofs)


def main():
    logging.disable(logging.WARNING)
    given = dict(np.load(sys.argv[1]))
    body, solver, gauges = make_body(given), cpt.BEMSolver(), given["gauges"]
    whole, points = body.mesh_including_lid.merged(), np.pad(gauges, [(0, 0), (0, 1)])
    found, depth = {"rao": [], "seconds": [], "cpu_seconds": []}, float(given["depth"])
    for omega in given["omega"]:
        wall, cpu = time.perf_counter(), time.process_time()
        water = {"body": body, "omega": omega, "water_depth": depth, "rho": 1025}
        problem = cpt.DiffractionProblem(wave_direction=float(given["direction"]), **water)
        diffraction = solver.solve(problem)
        sources = diffraction.sources
        if body.dofs:
            radiation = [solver.solve(cpt.RadiationProblem(radiating_dof=dof, **water)) for dof in body.dofs]
            reaction = np.array([list(result.forces.values()) for result in radiation]).T
            incident = cpt.bem.airy_waves.froude_krylov_force(problem)
            excitation = [diffraction.forces[dof] + incident[dof] for dof in body.dofs]
            motions = np.linalg.solve(given["stiffness"] - omega**2 * given["inertia"] - reaction, excitation)
            sources = sources + motions @ [result.sources for result in radiation]
        potential, _ = solver.engine.green_function.evaluate(
            points, whole, wavenumber=problem.wavenumber, water_depth=depth
        )
        elevation = airy_waves_free_surface_elevation(gauges, problem) + 1j * omega / problem.g * potential @ sources
        found["rao"].append(np.abs(elevation).tolist())
        found["seconds"].append(time.perf_counter() - wall)
        found["cpu_seconds"].append(time.process_time() - cpu)
    print(json.dumps(found))


if __name__ == "__main__":
    main()
