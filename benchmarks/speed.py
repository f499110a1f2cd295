"""Time and memory, as ratios to plain Capytaine and to an earlier release. Run it alone on the machine.

    python benchmarks/speed.py [STUDY ...] [--release FOLDER] [--repeats 3] [--cpu]

With no names it runs `deep`, `shallow`, `barge` and `ship`: five minutes on two cores, and eight more with `--release`.
Every run is a whole process with an empty cache of responses, unless its row says otherwise, and has the local crest.
"""

import argparse
import json
import os
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import numpy as np
from processes import measure, peer_input, run_case, run_peer

import tertiary
from tertiary.cases.load import load_case
from tertiary.runs.plan import plan_case
from tertiary.solver.memory import estimate_bytes

HERE = Path(__file__).parent
LOCAL_CREST = 'crest = "local"\n'  # each case below ends in its [statistics], and an earlier release lacks this key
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
[statistics]
"""
BARGE = f"""
[hull]
mesh = {json.dumps(str(HERE.parent / "meshes" / "barge.gdf"))}
[gauges]
midships = [0, -15]
quarter = [25, -15]
[[waves]]
name = "swell"
kind = "regular"
period = 7
steepness = [0.01, 0.02, 0.03, 0.04]
direction_deg = 90
[[waves]]
name = "storm"
kind = "jonswap"
hs = 3.0
tp = 7.0
direction_deg = 90
spreading_n = 10
[[waves]]
name = "long-crested"
kind = "jonswap"
hs = 3.0
tp = 7.0
direction_deg = 90
[domain]
upwave = 600
[statistics]
freeboard = 6.5
"""
SHIP = """
[hull]
box = { length = 280, beam = 50, draught = 16 }
[motion]
center_of_mass = [0, 0, 0]
radii_of_gyration = [17, 70, 70]
roll_damping = 0.05
[[waves]]
kind = "jonswap"
hs = 2
tp = [6, 10, 14]
direction_deg = 90
spreading_n = 10
[statistics]
"""
LARGE_MESH = """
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
[statistics]
"""


@dataclass(frozen=True)
class Bench:
    folder: Path
    repeats: int
    clock: str
    """The attribute of a measured process that counts as its time."""
    release: Path | None

    def case(self, name, text):
        path = self.folder / f"{name}.toml"
        path.write_text(text + LOCAL_CREST)
        return path

    def basin(self, name, **changes):
        values = {"symmetry": "false", "hs": 0.0417, "components": 17, "direction": 0}
        return self.case(name, BASIN.format(**dict.fromkeys(["water", "hull", "wave"], "") | values | changes))

    def in_release(self, case, report=False):
        older = case.with_stem(f"{case.stem}-release")
        older.write_text(case.read_text().removesuffix(LOCAL_CREST))
        return run_case(older, report=report, source=self.release)

    def time(self, *runs):
        return median(getattr(run, self.clock) for run in runs)


def row(*cells):
    print(f"| {' | '.join(cells)} |", flush=True)


def time_row(name, mine, theirs, remark=""):
    row(name, f"{mine / theirs:.3f}", f"{mine:.2f} s over {theirs:.1f} s{remark}")


def memory_row(name, mine, theirs, remark=""):
    row(name, f"{mine.peak_gb / theirs.peak_gb:.2f}", f"{mine.peak_gb:.2f} GB over {theirs.peak_gb:.2f} GB{remark}")


def sample_of(given):
    solved = f"{len(given.omega)} of " if len(given.omega) < given.frequencies else ""
    return f"; the peer solves {solved}{given.frequencies} frequencies on {given.panels:,} panels"


def first_sea(bench, name, case, most_frequencies=None):
    """The peer runs between two of our runs, so that both meet the same machine. Returns its time."""
    given, runs = peer_input(case, most_frequencies), [run_case(case, cache=bench.folder / "responses")]
    peer, peer_rao = run_peer(given)
    runs += [run_case(case) for _ in range(bench.repeats - 1)]

    result = tertiary.open_result(case.with_suffix("")).isel(wave=0)
    same = np.isclose(2 * np.pi * result.frequency.values[:, None], given.omega)
    difference = max(np.abs(result.rao_linear.values[own] / peer_rao[its] - 1).max() for own, its in np.argwhere(same))
    remark = f"{sample_of(given)}; linear RAOs differ by {difference:.1%}"
    time_row(f"{name}, over plain Capytaine", bench.time(*runs), bench.time(peer), remark)
    return bench.time(peer)


def further_seas(bench, peer_time, **hull):
    """What several seas in one case take more than one, with the responses that the first sea left in the cache."""

    def warm(**changes):
        case = bench.basin("further", **hull | changes)
        return bench.time(*(run_case(case, cache=bench.folder / "responses") for _ in range(bench.repeats)))

    directions, spread = [0, 15, 30], "spreading_n = 10"
    one, nine = warm(), warm(direction=directions, hs=[0.035, 0.0417, 0.045])
    time_row("each further long-crested sea, over plain Capytaine", (nine - one) / 8, peer_time)
    one, six = warm(wave=spread), warm(wave=spread, direction=directions, hs=[0.035, 0.0417])
    time_row("each further spread sea, over plain Capytaine", (six - one) / 5, peer_time)


def deep(bench):
    further_seas(bench, first_sea(bench, "first sea, deep water", bench.basin("deep")))


def shallow(bench):
    first_sea(bench, "first sea, 1 m of water", bench.basin("shallow", water="[water]\ndepth = 1"), most_frequencies=5)


def symmetry(bench):
    hull = {"symmetry": "true", "direction": 30}
    peer_time = first_sea(bench, "first sea, two planes of symmetry", bench.basin("symmetric", **hull))
    further_seas(bench, peer_time, **hull)


def barge(bench):
    """A fixed barge in six seas, with its report."""
    case, mine, theirs = bench.case("barge", BARGE), [], []
    for _ in range(bench.repeats):
        mine.append(run_case(case, report=True))
        if bench.release:
            theirs.append(bench.in_release(case, report=True))
    if theirs:
        time_row("a barge in six seas with its report, over the release", bench.time(*mine), bench.time(*theirs))
    else:
        row("a barge in six seas with its report", "", f"{bench.time(*mine):.1f} s")


def ship(bench):
    """A floating 280 m hull in three spread seas. The peer gives the linear run-up in one direction."""
    case = bench.case("ship", SHIP)
    given, mine = peer_input(case, most_frequencies=3), run_case(case)
    peer, _ = run_peer(given)
    time_row("a 280 m hull in three seas, over plain Capytaine", bench.time(mine), bench.time(peer), sample_of(given))
    memory_row("its memory, over plain Capytaine", mine, peer)
    if bench.release:
        theirs = bench.in_release(case)
        time_row("a 280 m hull in three seas, over the release", bench.time(mine), bench.time(theirs))
        memory_row("its memory, over the release", mine, theirs)


def memory(bench):
    """One large mesh with no symmetry. The peer's peak comes with its second frequency; more could only raise it."""
    case = bench.case("large", LARGE_MESH)
    given = peer_input(case, most_frequencies=2)
    estimate = estimate_bytes(plan_case(load_case(case)).problems) / 1e9
    name = f"memory on {given.panels:,} panels, over plain Capytaine"
    memory_row(name, run_case(case), run_peer(given)[0], f"; estimated {estimate:.2f} GB")


def size(bench, counts=(2000, 8000, 20000)):
    for count in counts:
        run = measure(HERE / "one_response.py", count)
        found = json.loads(run.printed.splitlines()[-1])
        detail = f"{found['frequency'][bench.clock]:.2f} s; {run.peak_gb:.2f} GB, estimated {found['estimate_gb']:.2f}"
        row(f"one frequency on {found['panels']:,} panels with no symmetry", "", detail)


def warm_up(bench):
    """Do the one-off work of a machine, which counts on no side: Capytaine's table, bytecode and compiled loops."""
    print("Warming up.", flush=True)
    case = bench.basin("warm", symmetry="true", hull="panel_size = 0.5", components=3, wave="spreading_deg = [0, 17]")
    run_case(case, report=True)
    run_peer(peer_input(case, most_frequencies=1))
    if bench.release:
        bench.in_release(case, report=True)


STUDIES = {study.__name__: study for study in (deep, shallow, barge, ship, symmetry, memory, size)}
USUAL = ["deep", "shallow", "barge", "ship"]

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("studies", nargs="*", metavar="STUDY", help=", ".join(STUDIES))
    parser.add_argument("--release", type=Path, metavar="FOLDER", help="a checkout of an earlier release")
    parser.add_argument("--repeats", type=int, default=3, help="of the short runs, of which the median counts")
    parser.add_argument("--cpu", action="store_true", help="count processor time, for a machine that is not quiet")
    asked = parser.parse_args()
    if unknown := set(asked.studies) - set(STUDIES):
        parser.error(f"there is no study {unknown.pop()!r}; choose from {', '.join(STUDIES)}")
    with tempfile.TemporaryDirectory() as name:
        # The release's folder may be read-only.
        os.environ |= {"PYTHONPYCACHEPREFIX": f"{name}/bytecode", "NUMBA_CACHE_DIR": f"{name}/loops"}
        clock = "cpu_seconds" if asked.cpu else "seconds"
        bench = Bench(Path(name), asked.repeats, clock, asked.release and asked.release.resolve())
        warm_up(bench)
        print("| measure | ratio | from |\n|---|---|---|")
        for chosen in asked.studies or USUAL:
            STUDIES[chosen](bench)
