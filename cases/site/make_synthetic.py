"""Write synthetic-hindcast.csv: five years of made-up records for a sheltered anchorage, in ERA5's column names."""

from pathlib import Path

import numpy as np
from scipy.signal import lfilter
from scipy.special import ndtr

SEED = 1
STEP = np.timedelta64(6, "h")
PERSISTENCE = 0.7  # the correlation from one record to the next
WEIBULL_LOCATION, WEIBULL_SCALE, WEIBULL_SHAPE = 0.1, 0.25, 1.5  # m, m


def main() -> None:
    generator = np.random.default_rng(SEED)
    times = np.arange(np.datetime64("2019-01-01T00:00"), np.datetime64("2024-01-01T00:00"), STEP)

    def weather() -> np.ndarray:
        """A standard normal series that changes slowly."""
        return lfilter([np.sqrt(1 - PERSISTENCE**2)], [1, -PERSISTENCE], generator.standard_normal(len(times)))

    hs = WEIBULL_LOCATION + WEIBULL_SCALE * (-np.log(ndtr(weather()))) ** (1 / WEIBULL_SHAPE)
    tp = (5.5 + 2 * hs) * np.exp(0.08 * weather())
    comes_from = (270 + 8 / np.sqrt(hs) * weather()) % 360
    lines = [
        "# Synthetic records from make_synthetic.py. They describe no real site.",
        "valid_time,swh,pp1d,mwd",
        *(f"{time},{h:.2f},{t:.1f},{d:.0f}" for time, h, t, d in zip(times, hs, tp, comes_from, strict=True)),
    ]
    Path(__file__).with_name("synthetic-hindcast.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
