"""The time and memory of one regular wave in the tank, over the model's: python benchmarks/tank_speed.py

Both are whole processes with an empty cache and no report. The tank's includes the model's.
"""

import os
import tempfile
from pathlib import Path

from processes import measure
from tank_runs import FOLDER


def timed(command, case):
    before = sum(os.times()[2:4])
    measured = measure("-m", "tertiary", command, case, "--out", case.with_suffix(""), "--no-report")
    processor = sum(os.times()[2:4]) - before
    print(f"{command}: {measured.seconds:.1f} s, {processor:.1f} s of processor time, {measured.peak_gb:.2f} GB")
    return measured.seconds, processor


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        case, lines = Path(folder) / "block.toml", (FOLDER / "steepness.toml").read_text(encoding="utf-8").splitlines()
        case.write_text("\n".join("steepness = 0.0297" if line.startswith("steepness") else line for line in lines))
        model, tank = timed("run", case), timed("simulate", case)
    print(
        f"The tank takes {tank[0] / model[0]:.1f} times as long, and {tank[1] / model[1]:.1f} times the processor time."
    )
