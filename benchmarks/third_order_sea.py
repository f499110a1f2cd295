"""Time and peak memory of a third-order sea's elevation, beside a plain linear NumPy sum of the same sea.

python benchmarks/third_order_sea.py [--components 100] [--times 10000]
"""

import argparse
import os
import platform
import sys
import time
from collections.abc import Callable

import numpy as np
import psutil

from tertiary.sea import Jonswap
from tertiary.theory import ThirdOrderSea

MEMORY_TARGET_MB = 1000
WATER_DEPTH = 100.0


def peak_memory_mb() -> float:
    """The most that this whole process has held so far."""
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset / 1e6
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


def least_seconds(work: Callable[[], object], repeats: int) -> float:
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        seconds.append(time.perf_counter() - start)
    return min(seconds)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--components", type=int, default=100)
    parser.add_argument("--times", type=int, default=10_000)
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()

    spectrum = Jonswap(hs=3.0, tp=9.0, components=options.components)
    t = 0.25 * np.arange(options.times)

    def build() -> ThirdOrderSea:
        return ThirdOrderSea.from_spectrum(spectrum, WATER_DEPTH)

    sea = build()

    def linear_sum() -> np.ndarray:
        return np.cos(sea.phase - np.outer(t, sea.omega)) @ sea.amplitude

    np.testing.assert_allclose(sea.elevation(0, 0, t, order=1), linear_sum(), atol=1e-9)
    cases = {
        "plain linear sum": linear_sum,
        "second order, building the sea included": lambda: build().elevation(0, 0, t, order=2),
        "third order, building the sea included": lambda: build().elevation(0, 0, t),
        "third order, a further record of that sea": lambda: sea.elevation(0, 0, t),
    }
    print(f"{options.components} components at {options.times:,} times; least of {options.repeats} runs")
    threads = os.environ.get("OMP_NUM_THREADS", "unset")
    print(f"{platform.machine()}, {os.cpu_count()} cores, OMP_NUM_THREADS {threads}, NumPy {np.__version__}\n")
    print("| elevation | seconds | over the linear sum | peak memory of the process so far, MB |\n|---|---|---|---|")
    linear = None
    for name, work in cases.items():
        work()  # warms the caches, the sea's own coefficients among them
        seconds = least_seconds(work, options.repeats)
        linear = linear or seconds
        print(f"| {name} | {seconds:.3g} | {seconds / linear:.3g} | {peak_memory_mb():.0f} |")
    within = peak_memory_mb() < MEMORY_TARGET_MB
    print(f"\nPeak memory is {'under' if within else 'OVER'} the target of {MEMORY_TARGET_MB} MB.")
    return 0 if within else 1


if __name__ == "__main__":
    sys.exit(main())
