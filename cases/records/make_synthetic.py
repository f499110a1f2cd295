"""Write synthetic-white-noise.csv beside this script. It is an example of the format: nothing in it was measured.

The response is a made-up formula, and not the solver's, so a comparison with it says nothing about the model.
"""

from pathlib import Path

import numpy as np

DURATION, STEP = 900.0, 0.125  # s
HS, BAND, NOISE = 41.7, (0.3, 1.7), 0.3  # mm, Hz, mm r.m.s.
GAUGE_X = -0.8005  # m: the middle of the basin box's face


def response(frequency: np.ndarray) -> np.ndarray:
    """Gauge over incident wave at the origin, with the time factor exp(−iωt)."""
    wavenumber = (2 * np.pi * frequency) ** 2 / 9.81
    rao = 1 + 2.5 * frequency**4 / (0.6 + frequency**4)
    return rao * np.exp(1j * (wavenumber * GAUGE_X + 0.3 * frequency**3))


def table() -> str:
    random, count = np.random.default_rng(2), round(DURATION / STEP)
    frequency = np.fft.rfftfreq(count, STEP)
    incident = np.exp(2j * np.pi * random.random(frequency.size)) * ((frequency >= BAND[0]) & (frequency <= BAND[1]))
    signals = np.fft.irfft(np.conj([incident, incident * response(frequency)]))
    signals = signals * HS / 4 / signals[0].std() + NOISE * random.normal(size=signals.shape)
    rows = [f"{STEP * index:g},{first:.1f},{second:.1f}" for index, (first, second) in enumerate(signals.T)]
    title = "# SYNTHETIC records, made from a formula by make_synthetic.py. Not measurements."
    return "\n".join([title, "time [s],incident [mm],centre [mm]", *rows, ""])


if __name__ == "__main__":
    Path(__file__).with_name("synthetic-white-noise.csv").write_text(table(), encoding="utf-8")
