"""Write wind-sea-and-swell.csv: a JONSWAP wind sea with its tail tapered away, plus a Gaussian swell."""

from pathlib import Path

import numpy as np

frequency = np.linspace(0.05, 0.25, 81)


def with_hs(shape: np.ndarray, hs: float) -> np.ndarray:
    return shape * (hs / 4) ** 2 / np.trapezoid(shape, frequency)


x = 7 * frequency
peak = 3.3 ** np.exp(-((x - 1) ** 2) / (2 * np.where(x < 1, 0.07, 0.09) ** 2))
taper = np.cos(np.pi / 2 * np.clip((frequency - 0.21) / 0.04, 0, 1)) ** 2
wind_sea = with_hs(x**-5 * np.exp(-1.25 / x**4) * peak * taper, 2.75)
swell = with_hs(np.exp(-((frequency - 1 / 12) ** 2) / (2 * 0.008**2)), 1.2)

lines = [
    "# Synthetic spectrum (not measured): a wind sea of Hs 2.75 m and Tp 7 s with a swell of Hs 1.2 m and Tp 12 s",
    "frequency (Hz),density (m2/Hz)",
    *(f"{f:.4f},{density:.4f}" for f, density in zip(frequency, wind_sea + swell, strict=True)),
]
Path(__file__).with_name("wind-sea-and-swell.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
