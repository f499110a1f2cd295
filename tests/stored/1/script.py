"""A program written against the first release. It uses only what that release's manual named."""

import math

import capytaine as cpt

import tertiary
from tertiary.cases.convergence import converge_case, plot_refinements, plot_upwave
from tertiary.theory.crest import regular_crest, sea_crest

hull = tertiary.box_hull(100, 30, 6, wavelength=76, panel_size=12)
afloat = tertiary.Motion(center_of_mass=(0, 0, 0), radii_of_gyration=(10, 27, 28), roll_damping=0.05)
wave = tertiary.RegularWave(7, 2.3, 90)
sea = tertiary.Jonswap(3, 9, 3.3, 90, (0.08, 0.16), 4)

regular = tertiary.solve(hull, wave, gauges={"side": (0, -15)}, upwave=600, half_width=400, tolerance=1e-5)
storm = tertiary.solve(hull, sea, motion=afloat, duration=240, freeboard=6, storm_duration=3600, fields="peak")
pair = tertiary.solve(hull, tertiary.WaveComponents([0.12, 0.14], [0.6, 0.5], 70), upwave=300, cache=False)

mesh = cpt.mesh_parallelepiped(size=(100, 30, 12), resolution=(10, 4, 4)).immersed_part()
coupled = tertiary.CoupledSolve(cpt.FloatingBody(mesh), wave, upwave=600)
while not coupled.converged and len(coupled.residuals) < 50:
    coupled.step(0.5)

record = tertiary.time_series(storm, duration=600, seed=1)
tertiary.save_result(storm, "storm.nc")
again = tertiary.select_wave(tertiary.open_result("storm.nc"))

FOUND = {
    "rao": regular.rao.item(),
    "rao_linear": regular.rao_linear.item(),
    "lag_deg": regular.lag_deg.item(),
    "crest": regular.crest.item(),
    "force": regular.force.sel(force_dof="Sway").item(),
    "height_ratio": regular.height_ratio.max().item(),
    "storm_rao": again.rao[2].item(),
    "roll": again.motion_rao.sel(dof="Roll")[2].item(),
    "pair": pair.maximum.item(),
    "envelope": abs(coupled.envelope).max().item(),
    "outgoing": abs(coupled.outgoing.elevation).max().item(),
    "stepped": coupled.result().rao.item(),
    "samples": record.relative_linear.size,
    "interaction": float(tertiary.theory.interaction_function(1.0, 1.0, math.pi, water_depth=math.inf, g=9.81)),
    "regular_crest": float(regular_crest(2 * math.pi / 8, incident=2.0, outgoing=2.0, beta=math.radians(120))),
    "sea_crest": sea_crest([0.7, 0.9], [[0.5], [0.4]], [[0.5], [0.4]], math.pi, linear_maximum=[3.0]).item(),
    "studies": sum(map(callable, (converge_case, plot_refinements, plot_upwave))),
}
