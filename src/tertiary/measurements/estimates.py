"""RAO and phase from records, window by window."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from tertiary import checks
from tertiary.arrays import Complexes, Floats
from tertiary.errors import InputError
from tertiary.measurements.records import Records
from tertiary.measurements.sinusoid import dominant_frequency, fit_harmonics
from tertiary.theory import wavenumber

IRREGULAR_WINDOW_PERIODS = 200
_WINDOWS_FOR_A_RANGE, _SHORT_WINDOW_PERIODS = 4, 50
REGULAR_WINDOW_PERIODS = 5
_FEWEST_CYCLES = 10  # of the lowest frequency, in a window of an irregular sea
_HALF_BAND, _FEWEST_HALF_BAND_LINES = 0.05, 6
_REGULAR_SHARE = 0.7  # of the incident variance that the first harmonic of a regular wave has, at the least
_LOWEST_AMPLITUDE = 0.5  # of the highest, below which the waves have not arrived or have stopped
_CALM = 0.25  # the same in an irregular sea, of the windows' upper quartile; wave groups stay above it
_TAPERED_SHARE = 0.5  # of a window
_FIT_TERMS = 3  # a quadratic in frequency
_MOST_HARMONICS = 3
_HIGHEST_WAVE, _HIGHEST_HARMONIC = 0.4, 0.45  # cycles a sample; 0.5 is the limit of sampling
_ROUNDING = 0.01  # of a window that the user gives


@dataclass(frozen=True)
class _Windows:
    """Each window's middle time and the ratio of gauge to incident wave, on (window, frequency, gauge)."""

    length: float
    time: Floats
    frequency: Floats
    ratio: Complexes
    coherence: Floats
    incident_height: float


def irregular_rao(
    records: Records,
    frequency: ArrayLike,
    *,
    window: float | None = None,
    distances: Mapping[str, float] | None = None,
    water_depth: float = math.inf,
    g: float = 9.81,
) -> xr.Dataset:
    """RAO and phase of each gauge in an irregular sea, over successive windows.

    In each window, the gauge's spectrum is fitted as the incident one times a quadratic in frequency, over a band that
    reaches 5 % each way or halfway to the next frequency, but at least six spectral lines. A plain average over that
    band would flatten the peaks. Windows of calm water are left out.

    Parameters
    ----------
    records
        A `Records`.
    frequency
        The frequencies at which to estimate (Hz).
    window
        The length of a window (s). The default is about 200 mean periods.
    distances
        How far each named gauge lies downwave of the incident probe (m). The phase that linear waves gain on that way
        is taken out for the fit and put back, which keeps a distant gauge unbiased.
    water_depth, g
        The depth (m), which may be `math.inf`, and gravity (m/s²).

    Returns
    -------
    xarray.Dataset
        By `frequency` and `gauge`: `rao_mean`, `rao_min` and `rao_max` over the windows, `phase_mean_deg`,
        `phase_min_deg` and `phase_max_deg`, the `coherence` and the number of `windows`. `window_rao` and
        `window_phase_deg` hold each window's values.
    """
    from scipy.signal.windows import tukey

    frequency = np.atleast_1d(checks.positive("frequency", frequency))
    if frequency.ndim != 1 or not frequency.size:
        raise InputError(f"frequency must be a list of frequencies in Hz, not an array of shape {frequency.shape}.")
    if unknown := sorted(set(distances or {}) - set(records.gauges)):
        raise InputError(f"{records.source}: distances names {unknown[0]!r}, which is not a gauge.")
    distance = checks.finite("distances", [(distances or {}).get(name, 0.0) for name in records.gauges])
    _check_sampling(records, frequency.max())
    shortest = _FEWEST_CYCLES / frequency.min()
    size = _window_size(records, window or _default_window(records, shortest), shortest, given=window)
    time, signals = map(np.array, zip(*_cut(records, size), strict=True))
    level = signals[:, :, 0].std(axis=1)
    present = level >= _CALM * np.percentile(level, 75)
    time, signals = time[present], signals[present]

    lines = np.fft.rfftfreq(size, records.step)
    centred = signals - signals.mean(axis=1, keepdims=True)
    # The conjugate gives amplitudes with the time factor exp(−iωt).
    spectra = np.fft.rfft(centred * tukey(size, _TAPERED_SHARE, sym=False)[:, None], axis=1).conj()
    k = wavenumber(2 * np.pi * lines, water_depth, g)
    # Within a band, gauge(f) = incident(f) × exp(i Δk distance) × (c₀ + c₁ x + c₂ x²), where x runs from −1 to 1 and
    # Δk is the wavenumber less that at the centre. c₀ is then the ratio at the centre.
    ratios, coherences = [], []
    for centre in frequency:
        half_band = np.abs(frequency[frequency != centre] - centre).min(initial=2 * _HALF_BAND * centre) / 2
        offset = (lines - centre) / max(half_band, (_FEWEST_HALF_BAND_LINES + 0.5) * lines[1])
        band = np.abs(offset) <= 1 + 1e-9  # rounding must not decide on a line at the edge
        travel = np.exp(1j * np.outer(k[band] - wavenumber(2 * np.pi * centre, water_depth, g), distance))
        basis = spectra[:, band, :1] * offset[band, None] ** np.arange(_FIT_TERMS)
        response = spectra[:, band, 1:] / travel
        ratios.append((np.linalg.pinv(basis) @ response)[:, 0])
        coherences.append(_coherence(basis, response))
    height = 4 * math.sqrt(np.mean(centred[:, :, 0] ** 2))
    windows = _Windows(size * records.step, time, frequency, np.stack(ratios, axis=1), np.array(coherences), height)
    return _summarise(records, windows, "irregular")


def regular_rao(records: Records, *, window: float | None = None) -> xr.Dataset:
    """RAO and phase of each gauge in a regular wave, from the first harmonic in successive windows.

    The frequency is found from the incident record. Windows in which the incident wave has under half its greatest
    amplitude are left out: it has not arrived, or has stopped.

    Parameters
    ----------
    records
        A `Records`.
    window
        The length of a window (s). The default is five periods.

    Returns
    -------
    xarray.Dataset
        The variables of `irregular_rao`, at the one frequency.
    """
    longest = records.incident[max(records.stretches(), key=lambda part: part.stop - part.start)]
    frequency = dominant_frequency(longest[:, None], records.step)
    _check_sampling(records, frequency)
    size = _window_size(records, window or REGULAR_WINDOW_PERIODS / frequency, 1 / frequency, given=window)
    time, signals = map(np.array, zip(*_cut(records, size), strict=True))

    # The higher harmonics are fitted too, or they would leak into a window that is not a whole number of periods.
    count = min(_MOST_HARMONICS, int(_HIGHEST_HARMONIC / (frequency * records.step)))
    columns = signals.transpose(1, 0, 2).reshape(size, -1)
    harmonic = fit_harmonics(records.step * np.arange(size), columns, frequency, count)[0].reshape(len(time), -1)
    amplitude = np.abs(harmonic[:, 0])
    present = amplitude >= _LOWEST_AMPLITUDE * amplitude.max()
    share = np.sum(amplitude[present] ** 2) / 2 / signals[present, :, 0].var(axis=1).sum()
    if not share >= _REGULAR_SHARE:
        raise InputError(
            f"{records.source}: the incident wave is not regular: its strongest frequency, {frequency:.4g} Hz, holds "
            f"{share:.0%} of its variance. Check the incident column, or compare with an irregular sea."
        )
    incident, gauges = harmonic[present, :1], harmonic[present, 1:]
    windows = _Windows(
        length=size * records.step,
        time=time[present],
        frequency=np.array([frequency]),
        ratio=(gauges / incident)[:, None],
        coherence=_coherence(incident[:, None], gauges[:, None])[None],
        incident_height=2 * float(np.median(amplitude[present])),
    )
    return _summarise(records, windows, "regular")


def _check_sampling(records: Records, frequency: float) -> None:
    if frequency * records.step > _HIGHEST_WAVE:
        raise InputError(
            f"{records.source}: a time step of {records.step:.4g} s is too long for waves of {frequency:.4g} Hz. "
            "Check the unit of time and the scale."
        )


def _longest_stretch(records: Records) -> int:
    return max(part.stop - part.start for part in records.stretches())


def _default_window(records: Records, shortest: float) -> float:
    """About 200 mean periods, or fewer to give a short record a range. Whole windows fill the longest stretch."""
    incident = max((records.incident[part] for part in records.stretches()), key=len)
    # Weighted by the square of the spectrum, so that noise over a wide band does not shorten the period.
    weight = np.abs(np.fft.rfft(incident - incident.mean())) ** 4
    cycles = weight @ np.arange(len(weight)) / weight.sum() if weight.any() else 0
    long_windows = round(cycles / IRREGULAR_WINDOW_PERIODS)
    short_windows = min(_WINDOWS_FOR_A_RANGE, int(cycles / _SHORT_WINDOW_PERIODS))
    most_that_fit = int(len(incident) * records.step / shortest)
    count = min(max(long_windows, short_windows), most_that_fit)
    return len(incident) // max(count, 1) * records.step


def _window_size(records: Records, window: float, shortest: float, given: float | None) -> int:
    if given is not None and checks.positive("window", given) < (1 - _ROUNDING) * shortest:
        raise InputError(f"A window of {given:.4g} s is too short for these waves. Give at least {shortest:.4g} s.")
    needed, available = max(window, shortest), _longest_stretch(records)
    if round(needed / records.step) > available:
        raise InputError(
            f"{records.source}: the longest stretch without a gap lasts {available * records.step:.4g} s, and a window "
            f"needs {needed:.4g} s. Give longer records or a shorter window, and check the unit of time and the scale."
        )
    return round(needed / records.step)


def _cut(records: Records, size: int) -> Iterator[tuple[float, Floats]]:
    """Each window's middle time, and its samples: the incident wave in the first column, the gauges in the rest."""
    columns = [records.incident, *records.gauges.values()]
    for stretch in records.stretches():
        for first in range(stretch.start, stretch.stop - size + 1, size):
            part = slice(first, first + size)
            yield float(records.time[part].mean()), np.column_stack([column[part] for column in columns])


def _coherence(basis: Complexes, response: Complexes) -> Floats:
    """The share of each gauge's power that one fit to all its whole windows explains. Both are (window, line, ·)."""
    shares = np.full(response.shape[-1], np.nan)
    for gauge, own in enumerate(np.moveaxis(response, -1, 0)):
        whole = ~np.isnan(own).any(axis=1)
        values, columns = own[whole].ravel(), basis[whole].reshape(-1, basis.shape[-1])
        if values.any():
            fitted = columns @ np.linalg.lstsq(columns, values)[0]
            shares[gauge] = np.vdot(fitted, fitted).real / np.vdot(values, values).real
    return shares


def _summarise(records: Records, windows: _Windows, waves: str) -> xr.Dataset:
    ratio = xr.DataArray(windows.ratio, dims=("window", "frequency", "gauge"))
    rao, phase = abs(ratio), xr.apply_ufunc(np.angle, ratio.sum("window"), kwargs={"deg": True})
    count = rao.count("window")
    phase = phase.where(count > 0)
    # About the mean, so that a range does not straddle ±180°.
    by_window = phase + wrap_degrees(xr.apply_ufunc(np.angle, ratio, kwargs={"deg": True}) - phase)
    by_window = by_window.transpose(*ratio.dims)
    variables = {
        "rao_mean": (rao.mean("window"), "m/m"),
        "rao_min": (rao.reduce(np.fmin.reduce, "window"), "m/m"),
        "rao_max": (rao.reduce(np.fmax.reduce, "window"), "m/m"),
        "phase_mean_deg": (phase, "degree"),
        "phase_min_deg": (by_window.reduce(np.fmin.reduce, "window"), "degree"),
        "phase_max_deg": (by_window.reduce(np.fmax.reduce, "window"), "degree"),
        "coherence": (xr.DataArray(windows.coherence, dims=("frequency", "gauge")), "1"),
        "windows": (count, "1"),
        "window_rao": (rao, "m/m"),
        "window_phase_deg": (by_window, "degree"),
    }
    return xr.Dataset(
        {name: values.assign_attrs(units=units) for name, (values, units) in variables.items()},
        coords={
            "frequency": ("frequency", windows.frequency, {"units": "Hz"}),
            "gauge": list(records.gauges),
            "time": ("window", windows.time, {"units": "s"}),
        },
        attrs={
            "waves": waves,
            "source": records.source,
            "window_s": windows.length,
            "incident_height_m": windows.incident_height,
        },
    )


def wrap_degrees(angle: xr.DataArray) -> xr.DataArray:
    return (angle + 180) % 360 - 180
