"""Responses against frequency and against steepness."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap

from tertiary.arrays import Floats, Integers
from tertiary.design.outcome import outcome_at
from tertiary.design.words import towards
from tertiary.errors import InputError
from tertiary.plots.choice import (
    Results,
    gauge_position,
    has_phases,
    has_relative,
    height_sweep,
    motion_position,
    period_sweep,
    side_by_side,
    wave_position,
)
from tertiary.plots.style import (
    GREY,
    LINEAR,
    NO_ANSWER,
    TERTIARY,
    VERMILION,
    axes_or_new,
    finish,
    plain,
    tertiary_label,
    upwave_label,
)
from tertiary.results.theories import ByTheory
from tertiary.results.variables import variable

_FREQUENCY = "frequency (Hz)"
_MARKERS = "o^sDv"
_MOST_MARKED = 40
# Shares of the variance, in the tails that are left out because they would squeeze the rest.
_UNDRAWN_BELOW, _UNDRAWN_ABOVE = 0.0003, 0.015
_INCIDENT: dict[str, Any] = {"color": "#C8C8C8", "linewidth": 0, "label": "incident sea"}
_SHADES = LinearSegmentedColormap.from_list("tertiary", [VERMILION, "#F0B27F"])


@dataclass(frozen=True)
class _Fine:
    """A sea state's response at one gauge, on the fine cells of its statistics."""

    frequency: Floats
    incident_spectrum: Floats
    rao: ByTheory[Floats]


def plot_rao(
    result: Results,
    ax: Axes | None = None,
    *,
    wave: str | None = None,
    gauge: str | None = None,
    relative: bool = False,
) -> Axes:
    """Run-up over incident amplitude against frequency.

    A regular wave is drawn with the result's other regular waves from its direction, a curve for each height. A sea
    state is drawn at the fine frequencies of its statistics, as the root mean square over its directions.

    Parameters
    ----------
    result
        What `solve`, `run_case` or `open_result` returned, or a list of what `solve` returned for one hull.
    ax
        The axes to draw on. By default a new pyplot figure is made.
    wave
        The wave's name. The default is the worst wave.
    gauge
        The gauge's name. The default is the one with the highest run-up in that wave.
    relative
        Whether to take off the hull's vertical motion.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.
    """
    waves, index, at = _choose(result, wave, gauge, relative)
    name, ax = "relative_rao" if relative else "rao", axes_or_new(ax)
    if (fine := _fine(waves, index, at, name)) is not None:
        subject = _draw_fine(ax, waves, index, fine.frequency, fine.rao)
    else:
        subject = _against_frequency(ax, waves, index, _values(waves, name, at))
    return finish(ax, _title(waves, index, at, subject), _FREQUENCY, f"{_runup(waves, relative)} RAO (m/m)")


def plot_lag(result: Results, ax: Axes | None = None, *, wave: str | None = None, gauge: str | None = None) -> Axes:
    """How much later than in linear theory the crest comes, against frequency. It takes sweeps as `plot_rao` does.

    Parameters
    ----------
    result, ax, wave, gauge
        As for `plot_rao`.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.
    """
    waves, index, at = _choose(result, wave, gauge)
    if not has_phases(waves.isel(wave=index)):
        raise InputError(
            "In a spread sea each direction has its own lag, so there is none to draw. Name another `wave`."
        )
    lag = waves["lag_deg"].values[..., at]
    ax = axes_or_new(ax)
    subject = _against_frequency(ax, waves, index, ByTheory(np.zeros_like(lag), lag), _unwrapped)
    return finish(ax, _title(waves, index, at, subject), _FREQUENCY, "phase lag behind linear (°)", from_zero=False)


def plot_motion(result: Results, ax: Axes | None = None, *, wave: str | None = None, dof: str = "Heave") -> Axes:
    """One motion's RAO against frequency, rotations in degrees. It takes sweeps as `plot_rao` does.

    Parameters
    ----------
    result, ax, wave
        As for `plot_rao`.
    dof
        The motion's name, such as "Heave" or "Roll". Among several bodies that is of the one with the least margin
        or, if it is fixed, of the first that floats. "barge__Roll" names the body.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.
    """
    waves = side_by_side(result)
    if "dof" not in waves.dims:
        raise InputError("This hull is fixed, so it has no motions to draw. Give it `motion` to let it float.")
    index = wave_position(waves, wave)
    at = motion_position(waves, index, dof)
    scale, unit = (180 / np.pi, "°/m") if waves["dof_unit"].values[at] == "rad/m" else (1, "m/m")
    ax = axes_or_new(ax)
    subject = _against_frequency(ax, waves, index, _values(waves, "motion_rao", at).map(lambda rao: scale * rao))
    motion = str(waves["dof_name"].values[at])
    if motion != waves["dof"].values[at]:
        motion = f"{motion} of {waves['dof_body'].values[at]}"
    return finish(ax, plain(f"{plain(motion, 24)}: {subject}"), _FREQUENCY, f"motion RAO ({unit})")


def plot_spectra(
    result: xr.Dataset,
    ax: Axes | None = None,
    *,
    wave: str | None = None,
    gauge: str | None = None,
    relative: bool = False,
) -> Axes:
    """The spectra of the incident sea and of the run-up at a gauge.

    Parameters
    ----------
    result
        What `solve`, `run_case` or `open_result` returned.
    ax, gauge, relative
        As for `plot_rao`.
    wave
        The wave's name. The default is the worst sea state.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.
    """
    waves = side_by_side(result)
    is_spectrum = np.isfinite(waves["bin_width"].values[:, 0])
    if wave is None and is_spectrum.any():
        waves = waves.isel(wave=is_spectrum)
    waves, index, at = _choose(waves, wave, gauge, relative)
    name, incident = str(waves["wave"].values[index]), waves["incident_spectrum"].values[index]
    if not np.isfinite(incident[0]):
        raise InputError(f"The wave {name!r} is not a sea state, so it has no spectrum. `plot_rao` draws its response.")
    ax = axes_or_new(ax)
    if (fine := _fine(waves, index, at, "relative_rao" if relative else "rao")) is not None:
        ax.fill_between(fine.frequency, fine.incident_spectrum, **_INCIDENT)
        _draw_fine(ax, waves, index, fine.frequency, fine.rao.map(lambda rao: fine.incident_spectrum * rao**2))
    else:
        ax.fill_between(waves["frequency"].values[index], incident, **_INCIDENT)
        _against_frequency(ax, waves, index, _values(waves, "relative_spectrum" if relative else "spectrum", at))
    return finish(ax, _title(waves, index, at, name), _FREQUENCY, f"{_runup(waves, relative)} spectrum (m²/Hz)")


def plot_steepness(
    result: Results,
    ax: Axes | None = None,
    *,
    wave: str | None = None,
    gauge: str | None = None,
    relative: bool = False,
) -> Axes:
    """The RAO against steepness, for the waves that differ from `wave` only in height.

    For sea states it is the significant height of the run-up over that of the sea within its band.

    Parameters
    ----------
    result, ax, wave, gauge, relative
        As for `plot_rao`.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.
    """
    waves, index, at = _choose(result, wave, gauge, relative)
    sweep = height_sweep(waves, index)
    steepness = 100 * (waves["wave_height"].values / waves["peak_wavelength"].values)[sweep]
    amplitude, name = "amplitude", "relative_rao" if relative else "rao"
    if _has_fine(waves, index):
        amplitude, name = f"fine_{amplitude}", f"fine_{name}"
    energy = np.nan_to_num(waves[amplitude].values[sweep]) ** 2

    def over_the_sea(rao: Floats) -> Floats:
        """The root mean square, with each frequency weighted by its energy."""
        return np.sqrt(np.sum(energy * rao[sweep] ** 2, axis=1, where=energy > 0) / energy.sum(axis=1))

    ratio = _values(waves, name, at).map(over_the_sea)
    converged = waves["converged"].values[sweep]
    ax = axes_or_new(ax)
    ax.plot(steepness, ratio.linear, **LINEAR, **_marks(len(sweep), hollow=True))
    if converged.any():
        label = tertiary_label(waves["upwave"].values[sweep])
        ax.plot(steepness, ratio.tertiary, **TERTIARY, **_marks(len(sweep)), label=label)
    _mark_unconverged(ax, steepness[~converged])
    ax.set_xlim(0, 1.06 * steepness.max())
    sea, runup = outcome_at(waves, index).sea, _runup(waves, relative)
    if sea.kind == "regular":
        period, xlabel, ylabel = "T", "steepness H/L (%)", f"{runup} RAO (m/m)"
    else:
        period, xlabel, ylabel = "Tp", "steepness Hs/Lp (%)", f"{runup} Hs / sea's Hs (m/m)"
    subject = f"{period} = {sea.period:.3g} s, {towards(sea)}"
    return finish(ax, _title(waves, index, at, subject), xlabel, ylabel)


def _choose(
    result: Results, wave: str | None, gauge: str | None, relative: bool = False
) -> tuple[xr.Dataset, int, int]:
    waves = side_by_side(result)
    index = wave_position(waves, wave)
    at = gauge_position(waves, index, gauge)
    if relative and not has_relative(waves, index, at):
        name = str(waves["gauge"].values[at])
        raise InputError(f"The gauge {name!r} is off the hull, so it has no relative run-up. Leave out `relative`.")
    return waves, index, at


def _values(waves: xr.Dataset, name: str, at: int) -> ByTheory[Floats]:
    """(wave, frequency), of one gauge or motion."""
    return ByTheory.of(lambda theory: variable(waves, name, theory).values[..., at])


def _runup(waves: xr.Dataset, relative: bool) -> str:
    """Beside a floating hull there are two kinds, so an axis says which it has."""
    if relative:
        return "relative run-up"
    return "absolute run-up" if "dof" in waves.dims else "run-up"


def _has_fine(waves: xr.Dataset, index: int) -> bool:
    return "fine_amplitude" in waves and bool(np.isfinite(waves["fine_amplitude"].values[index]).any())


def _fine(waves: xr.Dataset, index: int, at: int, name: str) -> _Fine | None:
    """Over the sea's bins, and beyond them as far as the sea or the response has energy."""
    if not _has_fine(waves, index):
        return None
    frequency, amplitude, width = (waves[f"fine_{each}"].values[index] for each in ("frequency", "amplitude", "width"))
    rao = _values(waves, f"fine_{name}", at).map(lambda values: values[index])
    # Two rows, the sea's and the response's: the variance up to each cell, and in all.
    below = np.nancumsum([amplitude**2, (amplitude * rao.linear) ** 2], axis=1)
    total = below[:, -1:]
    kept = (below > _UNDRAWN_BELOW * total).any(axis=0) & np.isfinite(frequency)
    kept[1:] &= (below < (1 - _UNDRAWN_ABOVE) * total).any(axis=0)[:-1]
    bins, half_width = waves["frequency"].values[index], waves["bin_width"].values[index] / 2
    kept |= (frequency > np.nanmin(bins - half_width)) & (frequency < np.nanmax(bins + half_width))
    return _Fine(frequency[kept], (amplitude**2 / (2 * width))[kept], rao.map(lambda values: values[kept]))


def _draw_fine(ax: Axes, waves: xr.Dataset, index: int, frequency: Floats, values: ByTheory[Floats]) -> str:
    ax.plot(frequency, values.linear, **LINEAR)
    if not waves["converged"].values[index]:
        ax.plot([], [], linestyle="none", color=GREY, label=NO_ANSWER)
    else:
        ax.plot(frequency, values.tertiary, **TERTIARY, label=tertiary_label(waves["upwave"].values[index]))
        top = np.nanmax(waves["frequency"].values[index] + waves["bin_width"].values[index] / 2)
        if frequency[-1] > 1.02 * top:
            ax.axvspan(top, frequency[-1], color="#0000000C", linewidth=0, label="taken as linear")
    return str(waves["wave"].values[index])


def _title(waves: xr.Dataset, index: int, at: int, subject: str) -> str:
    gauge = plain(waves["gauge"].values[at], 20)
    if waves["lee"].values[index, at]:
        gauge += " (lee)"
    return f"{gauge}: {plain(subject, 52 - len(gauge))}"


def _marks(count: int, marker: str = "o", hollow: bool = False) -> dict[str, Any]:
    size = 2 if count > _MOST_MARKED else 3.5 if count > 1 else 6
    return {"marker": marker, "markersize": size} | ({"markerfacecolor": "white"} if hollow else {})


def _unwrapped(degrees: Floats) -> Floats:
    known, whole = np.isfinite(degrees), degrees.copy()
    whole[known] = np.unwrap(degrees[known], period=360)
    return whole


def _mark_unconverged(ax: Axes, places: Floats) -> None:
    """Crosses on the axis itself, where they cannot be read as values."""
    if len(places):
        style: dict[str, Any] = {"color": "black", "linestyle": "none", "marker": "x", "clip_on": False}
        ax.plot(places, np.zeros(len(places)), **style, transform=ax.get_xaxis_transform(), label=NO_ANSWER)


def _against_frequency(
    ax: Axes,
    waves: xr.Dataset,
    index: int,
    values: ByTheory[Floats],
    shape: Callable[[Floats], Floats] = np.asarray,
) -> str:
    """Draw values (wave, component) of wave `index` and of the sweep it is in, and say what was drawn."""
    sweep, frequency = period_sweep(waves, index), waves["frequency"].values
    converged, upwave = waves["converged"].values, waves["upwave"].values
    linear, tertiary = values.linear, values.tertiary
    if len(sweep) == 1:
        own = index, np.isfinite(frequency[index])
        count = len(frequency[own])
        ax.plot(frequency[own], linear[own], **LINEAR, **_marks(count, hollow=True))
        if converged[index]:
            label = tertiary_label(upwave[index])
            ax.plot(frequency[own], shape(tertiary[own]), **TERTIARY, **_marks(count), label=label)
        else:
            ax.plot([], [], linestyle="none", color=GREY, label=NO_ANSWER)
        return str(waves["wave"].values[index])

    distinct = sweep[np.unique(frequency[sweep, 0], return_index=True)[1]]
    ax.plot(frequency[distinct, 0], linear[distinct, 0], **LINEAR, **_marks(len(distinct), hollow=True))
    levels = _levels(waves, sweep)
    for number, (level, own_waves) in enumerate(levels.items()):
        style = TERTIARY | _marks(len(own_waves), _MARKERS[number])
        style["color"] = _SHADES(number / len(levels))
        style |= {"label": f"tertiary, {level}"} if level else {"label": "tertiary", "linestyle": "none"}
        if converged[own_waves].any():
            ax.plot(frequency[own_waves, 0], shape(tertiary[own_waves, 0]), **style)
    _mark_unconverged(ax, frequency[sweep[~converged[sweep]], 0])
    return f"towards {waves['direction_deg'].values[index]:g}°, {upwave_label(upwave[sweep])}"


def _levels(waves: xr.Dataset, sweep: Integers) -> dict[str, Integers]:
    """Regular waves by the steepness or height they were given, highest first; as one unnamed set if that is many."""
    found: dict[tuple[bool, float], list[int]] = {}
    for index in sweep:
        steepness = json.loads(waves["description"].values[index]).get("steepness")
        found.setdefault((steepness is None, steepness or waves["wave_height"].values[index]), []).append(index)
    if len(found) > len(_MARKERS):
        return {"": sweep}
    return {
        f"H = {size:.4g} m" if is_height else f"H/L = {100 * size:.4g} %": np.array(indices)
        for (is_height, size), indices in sorted(found.items(), reverse=True)
    }
