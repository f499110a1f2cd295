"""Least-squares fits of sinusoids to evenly spaced samples."""

import numpy as np

from tertiary.arrays import Complexes, Floats


def fit_harmonics(position: Floats, signals: Floats, frequency: float, count: int = 1) -> tuple[Complexes, Floats]:
    """Fit a mean and `count` harmonics of `frequency` (in cycles) to each column of `signals`.

    Gives the first harmonic A, as in Re[A exp(−2πi frequency position)], and the sum of squares that the fit leaves.
    """
    phases = 2 * np.pi * frequency * np.outer(position, np.arange(1, count + 1))
    basis = np.column_stack([np.cos(phases), np.sin(phases), np.ones(len(position))])
    coefficients = np.linalg.pinv(basis) @ signals
    return coefficients[0] + 1j * coefficients[count], np.sum((signals - basis @ coefficients) ** 2, axis=0)


def dominant_frequency(signals: Floats, step: float) -> float:
    """The frequency in cycles of the sinusoid that best fits all the columns of `signals` at once."""
    from scipy.fft import next_fast_len, rfft
    from scipy.optimize import minimize_scalar

    count = len(signals)
    size = next_fast_len(4 * count)
    power = np.sum(np.abs(rfft(signals - signals.mean(axis=0), size, axis=0)) ** 2, axis=1)
    peak = power.argmax() * count / size  # in cycles over the whole length
    position = np.arange(count) / count
    best = minimize_scalar(
        lambda shift: fit_harmonics(position, signals, peak + shift)[1].sum(),
        bounds=(-min(0.5, 0.9 * peak), 0.5),
        method="bounded",
    )
    return float(peak + best.x) / (count * step)
