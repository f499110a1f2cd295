"""Run the `tertiary` command, and print as JSON the seconds that each step took. Linux and macOS.

    python benchmarks/sampled_run.py CLOCK run CASE.toml ...

CLOCK is `seconds` or `cpu_seconds`. The stack is sampled, because a tracing profiler would inflate the imports.
"""

import json
import signal
import sys
import time
import traceback
from collections import Counter

# A sample belongs to the first step that has a file on the stack.
STEPS = {
    "imports, and loading compiled loops and Capytaine's table": ("<frozen importlib", "/numba/", "/delhommeau.py"),
    "near pairs, once for the hull": ("/bem/layout.py",),
    "factorisation and adjoint solves": ("/bem/adjoint.py",),
    "fit of the equivalent sources": ("/bem/equivalent_sources.py",),
    "tables, and filling the matrices": ("/bem/response.py",),
    "statistics and dataset": ("/tertiary/description/",),
    "cache and result files": ("/bem/cache.py", "/runs/folder.py"),
    "march, outgoing wave and interactions": ("/tertiary/coupling/", "/solver/coupled.py"),
    "the rest": ("",),
}

clock = {"seconds": time.perf_counter, "cpu_seconds": time.process_time}[sys.argv.pop(1)]
spent, last = Counter(), clock()


def sample(_, frame):
    """A signal waits for a compiled call to return, so a sample stands for all the time since the one before."""
    global last
    files = "\n".join(each.f_code.co_filename for each, _ in traceback.walk_stack(frame))
    step = next(name for name, marks in STEPS.items() if any(mark in files for mark in marks))
    now = clock()
    spent[step], last = spent[step] + now - last, now


if __name__ == "__main__":
    signal.signal(signal.SIGALRM, sample)
    signal.setitimer(signal.ITIMER_REAL, 0.005, 0.005)
    try:
        from tertiary.cli import main

        main()
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        print(json.dumps({step: spent[step] for step in STEPS}))
