"""A seeded record of the water at a gauge."""

import math
from numbers import Integral

import numpy as np
import xarray as xr

from tertiary.arrays import Complexes, Floats
from tertiary.checks import positive_number
from tertiary.errors import InputError
from tertiary.results.quantities import column_name
from tertiary.results.theories import Theory
from tertiary.results.variables import variable
from tertiary.results.waves import select_wave

MAX_SAMPLES = 5_000_000
_SAMPLES_PER_PERIOD = 16
_FEWEST_LINES_PER_BIN = 8
_MOST_LINES = 4 * MAX_SAMPLES
_ROUND_OFF = 1e-9
# For each series, what it is and what stands before the names of its RAO and phase.
_SERIES = {"elevation": ("run-up", ""), "relative": ("relative run-up", "relative_")}


def sampling(duration: float, time_step: float | None, frequency: Floats, bin_width: Floats) -> tuple[float, int]:
    """The time step and the number of samples. Refuses a record that is too long or too coarse."""
    positive_number("duration", duration)
    highest_hz = frequency[-1] + np.nan_to_num(bin_width[-1]) / 2
    step = 1 / (_SAMPLES_PER_PERIOD * highest_hz) if time_step is None else time_step
    positive_number("time_step", step)
    if step >= 1 / (2 * highest_hz):
        raise InputError(
            f"A `time_step` of {step:g} s cannot show waves of {highest_hz:.3g} Hz. "
            f"Use less than {0.5 / highest_hz:.3g} s."
        )
    if duration / step > MAX_SAMPLES:
        raise InputError(
            f"The time series would have {duration / step:.3g} samples, and the limit is {MAX_SAMPLES:,}. "
            "Shorten its `duration` or lengthen its `time_step`."
        )
    if _FEWEST_LINES_PER_BIN / (bin_width.min() * step) > _MOST_LINES:
        raise InputError(f"A `time_step` of {step:g} s is too short for bins this narrow. Use a longer one.")
    return step, max(1, math.ceil(duration / step - _ROUND_OFF))


def time_series(
    result: xr.Dataset, gauge: str | None = None, *, duration: float, seed: int = 0, time_step: float | None = None
) -> xr.Dataset:
    """A record of the first-harmonic elevations at a gauge.

    A spectrum is split into lines of random phase, close enough that the record never repeats.

    Parameters
    ----------
    result
        The result of one wave.
    gauge
        The gauge's name. It may be left out if there is only one.
    duration
        The length of the record (s).
    seed
        Chooses the phases. The same seed gives the same sea at every gauge.
    time_step
        In seconds. The default is a sixteenth of the shortest period.

    Returns
    -------
    xarray.Dataset
        In metres against `time`: `incident`, the undisturbed wave at the origin; the water's `elevation`; the elevation
        `relative` to the hull; and the `_linear` twins of those two.
    """
    wave = select_wave(result)
    names = [str(name) for name in wave["gauge"].values]
    if gauge not in names and (gauge is not None or len(names) > 1):
        raise InputError(f"`gauge` must be one of {', '.join(map(repr, names))}, not {gauge!r}.")
    if not isinstance(seed, Integral) or seed < 0:
        raise InputError(f"`seed` must be a whole number from 0 up, not {seed!r}.")
    wave = wave.isel(gauge=0 if gauge is None else names.index(gauge))
    frequency, width = wave["frequency"].values, wave["bin_width"].values
    step, count = sampling(duration, time_step, frequency, width)
    time = step * np.arange(count)

    # A spectrum has fine cells. Other waves, and the spectra of the first release, have only their components.
    has_cells = bool(wave.sizes.get("fine_frequency"))
    prefix = "fine_" if has_cells else ""
    meanings, transfer = _transfer_functions(wave, prefix)
    harmonics = transfer * wave[prefix + "amplitude"].values
    random = np.random.default_rng(int(seed))
    if np.isfinite(width).all():
        centres, widths = wave[prefix + "frequency"].values, wave["fine_width" if has_cells else "bin_width"].values
        edges = np.append(centres - widths / 2, centres[-1] + widths[-1] / 2)
        length = max(count, math.ceil(_FEWEST_LINES_PER_BIN / (width.min() * step)))
        records = _from_cells(harmonics, edges, step, length, random)[:, :count]
    else:
        records = _from_components(harmonics, frequency, time, random)

    variables = {
        name: ("time", record, {"units": "m", "long_name": meaning})
        for (name, meaning), record in zip(meanings.items(), records, strict=True)
    }
    series = xr.Dataset(variables, {"time": ("time", time, {"units": "s"})}, {"seed": int(seed)})
    return series.assign({name: wave[name] for name in ("converged", "upwave", "warnings")})


def _transfer_functions(wave: xr.Dataset, prefix: str) -> tuple[dict[str, str], Complexes]:
    """What each series is, by its name, and its complex amplitudes (series, frequencies) in a unit wave."""
    meanings = {"incident": "undisturbed wave at the origin"}
    transfer = [np.ones(len(wave[prefix + "frequency"]), complex)]
    for name, (meaning, kind) in _SERIES.items():
        for theory in Theory:
            rao, phase = (variable(wave, prefix + kind + part, theory).values for part in ("rao", "phase_deg"))
            transfer.append(rao * np.exp(1j * np.radians(phase)))
            meanings[column_name(name, theory)] = f"{meaning} (linear theory)" if theory is Theory.LINEAR else meaning
    return meanings, np.array(transfer)


def _from_components(harmonics: Complexes, frequency: Floats, time: Floats, random: np.random.Generator) -> Floats:
    """Several components take random phases. A regular wave keeps its own."""
    phases = random.uniform(0, 2 * np.pi, len(frequency)) if len(frequency) > 1 else [0.0]
    records = np.zeros((len(harmonics), len(time)))
    for column, hertz, phase in zip(harmonics.T, frequency, phases, strict=True):
        records += np.outer(column, np.exp(1j * (phase - 2 * np.pi * hertz * time))).real
    return records


def _from_cells(harmonics: Complexes, edges: Floats, step: float, length: int, random: np.random.Generator) -> Floats:
    """Each line takes the energy of its own width, so that a resonance narrower than that keeps its energy."""
    lines, gap = np.fft.rfftfreq(length, step), 1 / (length * step)
    inside = np.flatnonzero(
        (lines > max(edges[0] - gap / 2, 0)) & (lines < min(edges[-1] + gap / 2, 0.5 / step - gap / 4))
    )
    bounds = np.append(lines[inside] - gap / 2, lines[inside[-1]] + gap / 2)
    cells = np.clip(np.searchsorted(edges, lines[inside]) - 1, 0, len(edges) - 2)
    phases = 2 * np.pi * random.random(len(inside))
    spectrum = np.zeros((len(harmonics), len(lines)), complex)
    for row, series in zip(spectrum, harmonics, strict=True):
        energy = np.diff(np.interp(bounds, edges, np.append(0, np.cumsum(np.abs(series) ** 2))))
        # NumPy's time factor is exp(+iωt).
        row[inside] = np.sqrt(np.maximum(energy, 0)) * np.exp(-1j * (phases + np.angle(series[cells])))
    return np.fft.irfft(spectrum, length) * length / 2
