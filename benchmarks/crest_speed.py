"""What the second-order crest costs: a spread storm on a floating 100 m barge, with each method and an empty cache.

python benchmarks/crest_speed.py

It takes about a minute, and writes its table into benchmarks/README.md.
"""

import tempfile
from pathlib import Path

from markdown_tables import publish
from processes import measure

CASE = """
[water]
depth = 60
[hull]
box = {{ length = 100, beam = 30, draught = 5 }}
[motion]
kg = 8
radii_of_gyration = [11, 27, 28]
roll_damping = 0.08
[statistics]
crest = "{crest}"
[[waves]]
kind = "jonswap"
hs = 3
tp = 10
direction_deg = 60
spreading_n = 10
"""
TIMED_RUN = """
import sys, time, warnings, tertiary
warnings.simplefilter("ignore")
run_case, start = tertiary.run_case, time.perf_counter()
run_case(sys.argv[1])
print(time.perf_counter() - start)
"""
REPEATS = 3


def quickest(path):
    runs = [measure("-c", TIMED_RUN, path) for _ in range(REPEATS)]
    best = min(runs, key=lambda run: run.seconds)
    return float(best.printed.split()[-1]), best.seconds, best.cpu_seconds, best.peak_gb


if __name__ == "__main__":
    figures = {}
    with tempfile.TemporaryDirectory() as folder:
        for crest in ("local", "diffraction"):
            path = Path(folder) / f"{crest}.toml"
            path.write_text(CASE.format(crest=crest), encoding="utf-8")
            figures[crest] = quickest(path)
    figures["ratio"] = [solved / local for local, solved in zip(*figures.values(), strict=True)]
    rows = [[name, *(f"{value:.2f}" for value in values)] for name, values in figures.items()]
    publish(["crest", "`run_case`, s", "whole process, s", "processor, s", "peak, GB"], rows)
