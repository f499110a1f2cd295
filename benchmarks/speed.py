"""Time and memory against plain Capytaine, as the rows of docs/performance.md. Run it alone on the machine.

    python benchmarks/speed.py [STUDY ...] [--repeats 3] [--peer-repeats 1] [--cpu]

With no names it runs every study, in about 25 minutes on two cores. `tertiary run` writes no report here.
"""

import argparse
import json
import logging
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import capytaine as cpt
import numpy as np
from one_response import timed
from peer import make_body
from processes import measure, ours, peer, peer_input, peer_rao

import tertiary
from tertiary.bem.cache import ResponseCache
from tertiary.cases.load import load_case
from tertiary.coupling.footprint import Footprint
from tertiary.runs.plan import plan_case
from tertiary.solver.limiting import solve_problem
from tertiary.solver.memory import estimate_bytes
from tertiary.solver.responses import ResponsePool

HERE = Path(__file__).parent
BASIN = """
{water}
[hull]
box = {{ length = 1.601, beam = 3.333, draught = 0.185 }}
symmetry = {symmetry}
{hull}
[gauges]
centre = [-0.8005, 0]
[[waves]]
kind = "white"
hs = {hs}
band_hz = [0.3, 1.7]
components = {components}
direction_deg = {direction}
{wave}
[domain]
upwave = 10
half_width = 10
{domain}
"""
SHALLOW = {"water": "[water]\ndepth = 1"}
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


@dataclass(frozen=True)
class Bench:
    folder: Path
    repeats: int
    peer_repeats: int
    clock: str
    """The attribute of a measured process that counts as its time."""

    def basin(self, name, **changes):
        values = {"symmetry": "false", "hs": 0.0417, "components": 17, "direction": 0}
        path = self.folder / f"{name}.toml"
        path.write_text(BASIN.format(**dict.fromkeys(["water", "hull", "wave", "domain"], "") | values | changes))
        return path

    def time(self, runs):
        return median(getattr(run, self.clock) for run in runs)


def row(*cells):
    print(f"| {' | '.join(cells)} |", flush=True)


def against_peer(bench, name, case):
    """Alternate the two, so that both meet the same machine. Returns the two median times."""
    given, my_runs, peer_runs = peer_input(case, bench.folder), [], []
    for turn in range(max(bench.repeats, bench.peer_repeats)):
        if turn < bench.repeats:
            my_runs.append(ours(case, cache=None if turn else bench.folder / f"{case.stem}-cache"))
        if turn < bench.peer_repeats:
            peer_runs.append(peer(given))
    mine, theirs = bench.time(my_runs), bench.time(peer_runs)
    result = tertiary.open_result(case.with_suffix("")).isel(wave=0)
    same = np.abs(np.load(given)["omega"] - 2 * np.pi * result.frequency.values[:, None]).argmin(axis=1)
    difference = np.abs(result.rao_linear.values / peer_rao(peer_runs[0])[same] - 1).max()
    row(name, f"{mine / theirs:.2f}", f"{mine:.1f} s over {theirs:.1f} s; linear RAOs differ by {difference:.2%}")
    return mine, theirs


def further_seas(bench, first, theirs, **hull):
    """What several seas in one case take more than one, with the responses that the case `first` left."""

    def warm(case, repeats=1):
        return bench.time(ours(case, cache=bench.folder / f"{first.stem}-cache") for _ in range(repeats))

    turned = hull | {"direction": [0, 15, 30]}
    alone = warm(first, bench.repeats)
    nine = warm(bench.basin("nine", **turned, hs=[0.035, 0.0417, 0.045]))
    spread = {"wave": "spreading_n = 10"}
    one_spread = warm(bench.basin("spread", **hull, **spread))
    six_spread = warm(bench.basin("six", **turned, **spread, hs=[0.035, 0.0417]))
    for name, seconds in (
        ("each further long-crested sea in the case", (nine - alone) / 8),
        ("each further spread sea, cos¹⁰", (six_spread - one_spread) / 5),
        ("a further long-crested sea as a new process", alone),
    ):
        row(name, f"{seconds / theirs:.3f}", f"{seconds:.2f} s")


def deep(bench):
    case = bench.basin("deep")
    _, theirs = against_peer(bench, "first sea state, deep water", case)
    further_seas(bench, case, theirs)


def shallow(bench):
    against_peer(bench, "first sea state, 1 m of water", bench.basin("shallow", **SHALLOW))


def symmetry(bench):
    hull = {"symmetry": "true", "direction": 30}
    case = bench.basin("symmetric", **hull)
    _, theirs = against_peer(bench, "first sea state, two planes of symmetry, waves at 30°", case)
    further_seas(bench, case, theirs, **hull)


def memory(bench):
    case = bench.folder / "ship.toml"
    case.write_text(SHIP)
    # The peer's peak comes with its second frequency; more could only raise it.
    theirs, mine = peer(peer_input(case, bench.folder, slice(2))), ours(case)
    estimate = estimate_bytes(plan_case(load_case(case)).problems) / 1e9
    detail = f"{mine.peak_gb:.2f} GB over {theirs.peak_gb:.2f} GB; estimated {estimate:.2f} GB"
    row("peak memory, 8,000 panels", f"{mine.peak_gb / theirs.peak_gb:.2f}", detail)


def size(bench, counts=(2000, 8000, 20000)):
    for count in counts:
        run = measure(HERE / "one_response.py", count)
        found = json.loads(run.printed.splitlines()[-1])
        times = (f"{found[step][bench.clock]:.2f}" for step in ("once", "frequency"))
        sizes = (f"{gb:.2f}" for gb in (run.peak_gb, found["estimate_gb"]))
        row(f"{found['panels']:,}", *times, *sizes, f"{1000 * found['response_gb']:.0f}")


def profile(bench):
    columns = []
    for water in ({}, SHALLOW):
        case = bench.basin("profile", **water)
        command = ("run", case, "--out", case.with_suffix(""), "--no-report")
        printed = measure(HERE / "sampled_run.py", bench.clock, *command).printed
        columns.append(json.loads(next(line for line in printed.splitlines() if line.startswith("{"))))
    for step in columns[0]:
        row(step, *(f"{100 * column[step] / sum(column.values()):.0f} %" for column in columns))


def coupling_time(bench, case):
    """Of one wave, with its responses in memory. Returns the problem too."""
    (problem,) = plan_case(load_case(case)).problems
    rows = ResponsePool([problem], ResponseCache(bench.folder / "responses", 10**9)).rows_for(problem, print)
    return problem, median(timed(solve_problem, problem, rows)[bench.clock] for _ in range(bench.repeats))


def grid(bench):
    (coarse, short), (fine, long) = (
        coupling_time(bench, bench.basin("grid", symmetry="true", domain=f"points_per_wavelength = {count}"))
        for count in (6, 6 * 10**0.5)
    )
    more = fine.grid.nx * fine.grid.ny / (coarse.grid.nx * coarse.grid.ny)
    row(
        f"the coupling with {more:.1f} times the grid points", f"{long / short:.1f}", f"{long:.2f} s over {short:.2f} s"
    )


def components(bench):
    few, many = (ours(bench.basin("components", symmetry="true", components=count)) for count in (17, 170))
    short, long = bench.time([few]), bench.time([many])
    detail = f"{long:.1f} s over {short:.1f} s; {many.peak_gb:.2f} GB against {few.peak_gb:.2f} GB"
    row("a whole run with ten times the components", f"{long / short:.1f}", detail)


def textbook(bench):
    """Capytaine's elevation and velocity on our grid's wet nodes, timed at one frequency and multiplied."""
    logging.disable(logging.WARNING)
    case = bench.basin("textbook")
    mine = bench.time(ours(case) for _ in range(bench.repeats))
    given, (problem,) = dict(np.load(peer_input(case, bench.folder))), plan_case(load_case(case)).problems
    solver, count = cpt.BEMSolver(), len(given["omega"])
    result = solver.solve(cpt.DiffractionProblem(body=make_body(given), omega=given["omega"][count // 2]))
    points = problem.grid.points(*np.nonzero(Footprint.on(problem.grid, problem.frame.waterplane).wet == 1))
    each = timed(solver.compute_free_surface_elevation, points, result)[bench.clock]
    each += timed(solver.compute_velocity, np.pad(points, [(0, 0), (0, 1)]), result)[bench.clock]
    passes = tertiary.open_result(case.with_suffix("")).iterations.item()
    detail = f"{each:.1f} s for {len(points):,} points × {count} frequencies × {passes} passes, over {mine:.1f} s"
    row("the textbook loop over ours", f"{each * count * passes / mine:.0f}", detail)


def scatter(bench):
    case = HERE.parent / "cases" / "scatter-diagram.toml"
    theirs = bench.time([peer(peer_input(case, bench.folder))])
    mine = bench.time([measure("-m", "tertiary", "batch", case, "--out", bench.folder / "scatter")])
    row("100 sea states over one linear solve", f"{mine / theirs:.1f}", f"{mine:.0f} s over {theirs:.1f} s")


def warm_up(bench):
    """Do the one-off work of a machine, which counts on neither side: Capytaine's table, bytecode, compiled loops."""
    print("Warming up.", flush=True)
    ours(bench.basin("warm", symmetry="true", hull="panel_size = 0.5", components=3, wave="spreading_deg = [0, 17]"))


STUDIES = {
    study.__name__: study
    for study in (deep, shallow, memory, size, profile, components, grid, symmetry, textbook, scatter)
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("studies", nargs="*", metavar="STUDY", help=", ".join(STUDIES))
    parser.add_argument("--repeats", type=int, default=3, help="runs of ours, of which the median counts")
    parser.add_argument("--peer-repeats", type=int, default=1, help="the same for the peer")
    parser.add_argument("--cpu", action="store_true", help="count CPU time, for a machine that is not quiet")
    asked = parser.parse_args()
    if unknown := set(asked.studies) - set(STUDIES):
        parser.error(f"there is no study {unknown.pop()!r}; choose from {', '.join(STUDIES)}")
    with tempfile.TemporaryDirectory() as name:
        bench = Bench(Path(name), asked.repeats, asked.peer_repeats, "cpu_seconds" if asked.cpu else "seconds")
        warm_up(bench)
        for chosen in asked.studies or STUDIES:
            STUDIES[chosen](bench)
