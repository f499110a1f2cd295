"""Both crests against exact second-order solutions, Forristall's law and a nonlinear tank, in about three minutes.

python benchmarks/crest.py

It writes its tables into benchmarks/README.md.
"""

import math
from itertools import groupby

import numpy as np
from crest_cases import REGULAR, RESONANT_CREST, RESONANT_SEA, SEAS, TANK_BARGES, over_forristall
from markdown_tables import percent, publish, span

METHODS = ("diffraction", "local")
SPREAD_SEAS = [
    (6, 11, math.inf, 10),
    (6, 12, 32, 10),
    (4, 10, 20, 4),
    (1.5, 12.5, 12, 20),
    (3, 12, 15, 10),
    (3.3, 12, 15, 2),
]


def discs():
    for kind, references in (("regular", REGULAR), ("seas", SEAS)):
        for name, group in groupby(references, lambda each: each.name):
            own = list(group)
            errors = [np.array([each.errors(crest=method) for each in own]) for method in METHODS]
            spans = [span(1 + part.ravel()) for each in errors for part in (each, each[:, 0])]
            yield [name, f"{len(own)} {kind}", *spans]


def resonance():
    for method in METHODS:
        crest = RESONANT_SEA.solve(crest=method).design_runup_linear.item()
        yield [method, f"{crest:.2f}", percent(crest, RESONANT_CREST)]


def spread_seas():
    for sea in SPREAD_SEAS:
        ratios, ursells = zip(*(over_forristall(*sea, crest=method) for method in METHODS), strict=True)
        yield [*sea, f"{ursells[0]:.2f}", *(", ".join(percent(each, 1) for each in pair) for pair in ratios)]


def barges():
    for barge in TANK_BARGES:
        (rao, solved), (_, local) = (barge.errors(crest=method) for method in METHODS)
        size = " x ".join(f"{barge[key]:.3g}" for key in ("length_m", "beam_m", "draught_m"))
        yield [
            size,
            barge["period_s"],
            *(", ".join(percent(1 + each, 1) for each in part) for part in (rao, solved, local)),
        ]


if __name__ == "__main__":
    publish(["hull", "waves", "diffraction: all round", "weather side", "local: all round", "weather side"], discs())
    publish(["floating_resonant in a random sea", "crest, m", "off by"], resonance())
    publish(["Hs, m", "Tp, s", "depth, m", "`spreading_n`", "Ursell number", *METHODS], spread_seas())
    publish(["barge in the tank, m", "period, s", "RAO off by", "crest: diffraction", "local"], barges())
