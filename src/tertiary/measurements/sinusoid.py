"""Least-squares fits of sinusoids to evenly spaced samples."""

import numpy as np

from tertiary.arrays import Complexes, Floats

_PADDING = 4  # spectral lines to each cycle over the whole length
_SEARCHED = 0.5  # cycles to either side of the highest line
_FURTHEST_DOWN = 0.9  # of that line's frequency, so that the search stays above zero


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
    size = next_fast_len(_PADDING * count)
    power = np.sum(np.abs(rfft(signals - signals.mean(axis=0), size, axis=0)) ** 2, axis=1)
    peak = power.argmax() * count / size  # in cycles over the whole length
    position = np.arange(count) / count
    best = minimize_scalar(
        lambda shift: fit_harmonics(position, signals, peak + shift)[1].sum(),
        bounds=(-min(_SEARCHED, _FURTHEST_DOWN * peak), _SEARCHED),
        method="bounded",
    )
    return float(peak + best.x) / (count * step)
