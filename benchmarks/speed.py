"""Time and memory against plain Capytaine, as Markdown rows. Run it alone on the machine.

    python benchmarks/speed.py [main symmetry grid components memory scatter]

With no names it runs them all, in about 40 minutes on two cores.
"""

import logging
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import capytaine as cpt
import numpy as np
from peer import make_body
from processes import measure, ours, peer, peer_input, peer_rao

import tertiary
from tertiary.bem.cache import ResponseCache
from tertiary.bem.green import prepare_green_function
from tertiary.cases.load import load_case
from tertiary.coupling.footprint import Footprint
from tertiary.runs.plan import plan_case
from tertiary.solver.limiting import solve_problem
from tertiary.solver.memory import estimate_bytes
from tertiary.solver.responses import ResponsePool

REPEATS = 3
BASIN = """
[hull]
box = {{ length = 1.601, beam = 3.333, draught = 0.185 }}
symmetry = {symmetry}
[gauges]
centre = [-0.8005, 0]
[[waves]]
kind = "white"
hs = {hs}
band_hz = [0.3, 1.7]
components = {components}
direction_deg = {direction}
[domain]
upwave = 10
half_width = 10
{domain}
"""
SHIP = """
[hull]
box = { length = 300, beam = 50, draught = 15 }
panel_size = 1.95
symmetry = false
[[waves]]
kind = "jonswap"
hs = 4
tp = 9
direction_deg = 90
components = 17
"""


def basin(folder, name, **changes):
    path = folder / f"{name}.toml"
    values = {"symmetry": "false", "hs": 0.0417, "components": 17, "direction": 0, "domain": ""}
    path.write_text(BASIN.format(**values | changes))
    return path


def row(name, ratio, detail):
    print(f"| {name} | {ratio} | {detail} |", flush=True)


def against_peer(name, case, folder):
    """Alternate the two, so that both meet the same machine. Returns the two median times."""
    given = peer_input(case, folder)
    runs = [(ours(case), peer(given)) for _ in range(REPEATS)]
    mine, theirs = (median(pair[side].seconds for pair in runs) for side in range(2))
    linear = tertiary.open_result(case.with_suffix("")).rao_linear.values[0]
    difference = np.abs(linear / peer_rao(runs[0][1]) - 1).max()
    row(name, f"{mine / theirs:.2f}", f"{mine:.1f} s over {theirs:.1f} s; linear RAOs differ by {difference:.0e}")
    return mine, theirs


def further_seas(folder, theirs, **hull):
    one = basin(folder, "one", **hull)
    nine = basin(folder, "nine", **hull | {"hs": [0.035, 0.0417, 0.045], "direction": [0, 15, 30]})

    def warm(case, *options):
        return median(ours(case, *options, cache=folder / "cache").seconds for _ in range(REPEATS))

    ours(one, cache=folder / "cache")
    alone, bare = warm(one), warm(one, "--no-report")
    each = (warm(nine) - alone) / 8
    for name, seconds in (("in the same case", each), ("as a new process", alone), ("the same, no report", bare)):
        row(f"a further sea or direction, {name}", f"{seconds / theirs:.3f}", f"{seconds:.2f} s")


def main(folder):
    case = basin(folder, "main")
    mine, theirs = against_peer("whole run, empty cache", case, folder)
    further_seas(folder, theirs)
    textbook_loop(case, folder, mine)


def textbook_loop(case, folder, mine):
    """Capytaine's elevation and velocity on our grid's wet nodes, timed at three frequencies and multiplied."""
    logging.disable(logging.WARNING)
    given, (problem,) = dict(np.load(folder / f"{case.stem}.npz")), plan_case(load_case(case)).problems
    body, solver, seconds = make_body(given), cpt.BEMSolver(), []
    wet = Footprint.on(problem.grid, problem.frame.waterplane).wet == 1
    points = problem.grid.points(*np.nonzero(wet))
    for omega in given["omega"][[2, 8, 14]]:
        result = solver.solve(cpt.DiffractionProblem(body=body, omega=omega))
        start = time.perf_counter()
        solver.compute_free_surface_elevation(points, result)
        solver.compute_velocity(np.pad(points, [(0, 0), (0, 1)]), result)
        seconds.append(time.perf_counter() - start)
    each, count = np.mean(seconds), len(given["omega"])
    passes = tertiary.open_result(case.with_suffix("")).iterations.item()
    detail = f"{each:.1f} s for {len(points)} points, x {count} frequencies x {passes} passes"
    row("textbook loop over ours", f"{each * count * passes / mine:.0f}", detail)


def symmetry(folder):
    hull = {"symmetry": "true", "direction": 30}
    _, theirs = against_peer("whole run with two symmetries, waves at 30°", basin(folder, "symmetric", **hull), folder)
    further_seas(folder, theirs, **hull)


def grid(folder):
    cache, seconds, points = ResponseCache(folder / "cache" / "responses", 10**10), [], []
    for count in (6, 6 * 10**0.5):
        (problem,) = plan_case(load_case(basin(folder, "grid", domain=f"points_per_wavelength = {count}"))).problems
        rows = ResponsePool([problem], cache).rows_for(problem, print)
        times = []
        for _ in range(REPEATS):
            start = time.perf_counter()
            passes = solve_problem(problem, rows).iterations.item()
            times.append(time.perf_counter() - start)
        seconds.append(median(times))
        points.append(problem.grid.nx * problem.grid.ny)
        print(f"{points[-1]} points, {passes} passes, {seconds[-1]:.2f} s")
    row(f"coupling with {points[1] / points[0]:.1f} times the points", f"{seconds[1] / seconds[0]:.1f}", "")


def estimate(case):
    return f"estimated {estimate_bytes(plan_case(load_case(case)).problems) / 1e9:.2f} GB"


def components(folder):
    case = basin(folder, "hundred", components=100)
    run = ours(case)
    row("100 components", f"{run.peak_gb:.2f} GB", f"{run.seconds:.0f} s; {estimate(case)}")


def memory(folder):
    case = folder / "ship.toml"
    case.write_text(SHIP)
    # The peer's peak comes with its second frequency; more could only raise it.
    theirs, mine = peer(peer_input(case, folder, slice(3))), ours(case)
    detail = f"{mine.peak_gb:.2f} GB ({estimate(case)}) over {theirs.peak_gb:.2f} GB; {mine.seconds:.0f} s"
    row("peak memory, 300 x 50 m hull", f"{mine.peak_gb / theirs.peak_gb:.2f}", detail)


def scatter(folder):
    case = Path(__file__).parents[1] / "cases" / "scatter-diagram.toml"
    theirs = peer(peer_input(case, folder)).seconds
    mine = measure("-m", "tertiary", "batch", case, "--out", folder / "scatter").seconds
    row("100 sea states over one linear solve", f"{mine / theirs:.1f}", f"{mine:.0f} s over {theirs:.1f} s")


if __name__ == "__main__":
    studies = {study.__name__: study for study in (main, symmetry, grid, components, memory, scatter)}
    prepare_green_function(print)
    with tempfile.TemporaryDirectory() as name:
        for chosen in sys.argv[1:] or studies:
            studies[chosen](Path(name))
