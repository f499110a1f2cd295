"""Records beside the linear and tertiary result for the same wave."""

import json
import warnings
from collections.abc import Iterator, Mapping
from copy import copy
from dataclasses import asdict

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from tertiary import checks
from tertiary.arrays import Floats
from tertiary.coupling.interactions import Interactions
from tertiary.errors import InputError, Notice, TertiaryWarning
from tertiary.measurements.estimates import irregular_rao, regular_rao, wrap_degrees
from tertiary.measurements.reader import plain_name
from tertiary.measurements.records import Records
from tertiary.results.quantities import QUANTITIES
from tertiary.results.theories import Theory
from tertiary.results.variables import variable
from tertiary.results.waves import notices_of, select_wave
from tertiary.theory import group_velocity

LOWEST_COHERENCE = 0.8
_FREQUENCY_MISMATCH = 0.02
_HEIGHT_MISMATCH = 0.1
_LONGEST_TRAVEL = 0.04  # of a window; the taper then costs about 1 % of the RAO
_UNSTEADY = 0.1  # range over mean of a regular wave's RAO
_WRONG_UNIT = 8  # times the linear RAO; the smallest slip of a metric unit gives 10
_MOST_NAMES_LISTED = 12
_CURVES = [QUANTITIES[name].variable(theory) for name in ("rao", "phase_deg") for theory in Theory]


def compare_records(
    result: xr.Dataset,
    records: Records,
    *,
    gauges: Mapping[str, str] | None = None,
    scale: float = 1.0,
    window: float | None = None,
    incident_at: tuple[float, float] = (0.0, 0.0),
    relative: bool = False,
) -> xr.Dataset:
    """The records' RAO and phase, as `irregular_rao` or `regular_rao` gives them, beside one wave's result.

    Everything comes at the result's scale, with phases against the undisturbed wave at the origin. Each doubt about
    the comparison gives a `TertiaryWarning`, and is kept in the variable `warnings` with those of the result.

    Parameters
    ----------
    result
        The result of one wave.
    records
        A `Records`, such as `read_records` returns.
    gauges
        The record for each gauge of the result that is to be compared. By default they are paired by name.
    scale
        The result's lengths over the records': 60 for records of a 1:60 model and a result at full scale.
    window
        The length of a window, in the records' own seconds.
    incident_at
        Where the incident wave was recorded: (x, y) in the result's axes and metres.
    relative
        Whether the gauges move with the hull, so that the records go beside the relative run-up.

    Returns
    -------
    xarray.Dataset
        The variables of `irregular_rao`, with the result's `rao`, `phase_deg` and their linear twins.
    """
    wave = select_wave(result)
    pairs, notices = _pair_gauges([str(name) for name in wave["gauge"].values], records, gauges)
    wave = wave.sel(gauge=list(pairs))
    paired = copy(records)
    paired.gauges = {gauge: records.gauges[column] for gauge, column in pairs.items()}
    scale = checks.single("scale", checks.positive("scale", scale))
    if relative:
        wave = wave.assign({name: wave[f"relative_{name}"] for name in _CURVES})

    if (position := checks.finite("incident_at", incident_at)).shape != (2,):
        raise InputError(f"incident_at must be two numbers, x and y, not {incident_at!r:.60}.")
    probe = float(_downwave(wave, *position))
    distances = _downwave(wave, wave["gauge_x"].values, wave["gauge_y"].values) - probe
    estimate = _against_the_origin(_estimate(paired, wave, distances, scale, window), wave, probe)

    notices = [*records.notices, *notices, *_doubts(estimate, wave, distances, scale)]
    if "dof" in wave.dims and not relative:
        message = (
            "The hull floats, and the records are taken as from gauges that stand still. "
            "If they were on the hull, give the option `relative`."
        )
        notices.append(Notice("records_floating", message))
    for notice in notices:
        warnings.warn(notice.message, TertiaryWarning, stacklevel=2)
    listed = json.dumps([asdict(notice) for notice in [*notices, *notices_of(wave)]], ensure_ascii=False)
    kept = {name: wave[name].variable for name in [*_CURVES, "converged", "upwave", "wave"]}
    comparison = estimate.assign(kept | {"warnings": listed}).assign_coords(column=("gauge", list(pairs.values())))
    return comparison.assign_attrs(scale=scale, elevation="relative" if relative else "absolute")


def _downwave(wave: xr.Dataset, x: ArrayLike, y: ArrayLike) -> Floats:
    direction = np.radians(float(wave["direction_deg"]))
    return np.multiply(x, np.cos(direction)) + np.multiply(y, np.sin(direction))


def _estimate(records: Records, wave: xr.Dataset, distances: Floats, scale: float, window: float | None) -> xr.Dataset:
    """At the result's scale. The work is done at the records', so that a refusal speaks in their own seconds."""
    frequency, slowing = wave["frequency"].values, scale**0.5
    if len(frequency) == 1 and np.isnan(wave["bin_width"]).all():
        estimate = regular_rao(records, window=window)
        _require_same_frequency(estimate, frequency[0], scale)
    else:
        estimate = irregular_rao(
            records,
            frequency * slowing,
            window=window,
            distances=dict(zip(records.gauges, distances / scale, strict=True)),
            water_depth=float(wave["water_depth"]) / scale,
            g=float(wave["gravity"]),
        )
    time = ("window", estimate["time"].values * slowing, estimate["time"].attrs)
    return estimate.assign_coords(frequency=wave["frequency"].variable, time=time).assign_attrs(
        window_s=estimate.window_s * slowing, incident_height_m=estimate.incident_height_m * scale
    )


def _pair_gauges(
    names: list[str], records: Records, chosen: Mapping[str, str] | None
) -> tuple[dict[str, str], list[Notice]]:
    """The column for each gauge of the result that has one."""
    columns = list(records.gauges)
    choices = f"The result has {_listed(names)}, and the records {_listed(columns)}."
    if chosen:
        pairs = {}
        for gauge, column in chosen.items():
            own, other = _match(gauge, names), _match(column, columns)
            if own is None or other is None:
                raise InputError(f"{records.source}: there is no gauge {column if own else gauge!r}. {choices}")
            pairs[own] = other
        return pairs, []
    matches = {name: found for name in names if (found := _match(name, columns)) is not None}
    # Of gauges whose names differ only in case or ending, a column belongs to the one that has its very name.
    if pairs := {name: column for name, column in matches.items() if _match(column, names) == name}:
        unused = [column for column in columns if column not in pairs.values()]
        message = f"{records.source}: the result has no gauge for {_listed(unused)}, left out."
        return pairs, [Notice("records_columns", message)] if unused else []
    if len(names) == len(columns) == 1:
        message = f"{records.source}: the only record, {columns[0]!r}, is taken as the only gauge, {names[0]!r}."
        return {names[0]: columns[0]}, [Notice("records_columns", message)]
    raise InputError(
        f"{records.source}: no column has the name of a gauge. {choices} "
        "Rename the columns, or pair them with the option `gauge`, as in GAUGE=COLUMN."
    )


def _match(name: str, candidates: list[str]) -> str | None:
    found = [name] if name in candidates else [each for each in candidates if plain_name(each) == plain_name(name)]
    return found[0] if len(found) == 1 else None


def _listed(names: list[str]) -> str:
    listed, more = ", ".join(map(repr, names[:_MOST_NAMES_LISTED])), len(names) - _MOST_NAMES_LISTED
    return f"{listed} and {more} more" if more > 0 else listed


def _require_same_frequency(estimate: xr.Dataset, expected: float, scale: float) -> None:
    found = float(estimate["frequency"][0]) / scale**0.5
    if abs(found / expected - 1) > _FREQUENCY_MISMATCH:
        raise InputError(
            f"{estimate.source}: at a scale of {scale:g} the recorded period is {1 / found:.4g} s, and the result's is "
            f"{1 / expected:.4g} s. Choose the matching wave, or the scale: "
            f"{scale * (found / expected) ** 2:.4g} would fit."
        )


def _against_the_origin(estimate: xr.Dataset, wave: xr.Dataset, probe: float) -> xr.Dataset:
    """The phases as if the incident wave had been recorded at the origin, and not `probe` metres downwave of it."""
    sea = 2 * np.pi * wave["frequency"].values, wave["amplitude"].values, wave["self_interaction"].item()
    # Steep waves outrun linear ones. The result has the two in phase at the hull's centre.
    nonlinear = Interactions(*sea, float(wave["water_depth"]), float(wave["gravity"])).open_water
    centre = _downwave(wave, float(wave["origin_x"]), float(wave["origin_y"]))
    turn = xr.Variable("frequency", np.degrees(wave["wavenumber"].values * probe + nonlinear * (probe - centre)))
    mean = estimate["phase_mean_deg"]
    shift = wrap_degrees(mean + turn) - mean
    names = ["phase_mean_deg", "phase_min_deg", "phase_max_deg", "window_phase_deg"]
    return estimate.assign({name: (estimate[name] + shift).assign_attrs(units="degree") for name in names})


def _doubts(estimate: xr.Dataset, wave: xr.Dataset, distances: Floats, scale: float) -> Iterator[Notice]:
    is_regular = estimate.waves == "regular"
    recorded = estimate.incident_height_m
    computed = 2 * wave["amplitude"].item() if is_regular else float(wave["wave_height"])
    if abs(recorded - computed) > _HEIGHT_MISMATCH * computed:
        yield Notice(
            "records_height",
            f"The recorded incident {'height' if is_regular else 'Hs'} is {recorded:.3g} m, and the result's "
            f"{computed:.3g} m. The tertiary RAO depends on it: check the unit and scale, or solve for that height.",
        )
    for gauge in map(str, estimate["gauge"].values):
        linear = float(variable(wave, "rao", Theory.LINEAR).sel(gauge=gauge).max())
        yield from _doubts_of_gauge(gauge, estimate.sel(gauge=gauge), linear)
    if not is_regular:
        yield from _doubts_of_travel(estimate, wave, float(np.abs(distances).max()), scale)


def _doubts_of_gauge(gauge: str, estimate: xr.Dataset, highest_linear: float) -> Iterator[Notice]:
    windows = int(estimate["windows"].max())
    if windows < 2:
        outcome = "one whole window, so its range says nothing" if windows else "no whole window, so it has no estimate"
        yield Notice("records_windows", f"Gauge {gauge!r} has {outcome}. Try a shorter window.")
    highest = estimate["rao_mean"].values.max()
    if highest > _WRONG_UNIT * highest_linear or 0 < highest < highest_linear / _WRONG_UNIT:
        yield Notice(
            "records_size",
            f"Gauge {gauge!r}: the recorded RAO reaches {highest:.3g}, and the linear one {highest_linear:.3g}. "
            "Check the column and its unit.",
        )
    if estimate.waves == "regular":
        low, high = estimate["rao_min"].item(), estimate["rao_max"].item()
        if high - low > _UNSTEADY * highest:
            yield Notice(
                "records_unsteady",
                f"Gauge {gauge!r}: the RAO varies from {low:.3g} to {high:.3g} over the windows, so its mean is not "
                "that of a steady state. Choose the steady part from the plot, with `start` and `end`.",
            )
    weak = estimate["frequency"].values[estimate["coherence"].values < LOWEST_COHERENCE]
    if weak.size:
        yield Notice(
            "records_coherence",
            f"Gauge {gauge!r}: the coherence is under {LOWEST_COHERENCE} at {weak.size} of the frequencies, "
            f"from {weak.min():.3g} to {weak.max():.3g} Hz. The RAO there is unreliable: check "
            "the scale, and that the incident record is of the same waves and the same clock.",
        )


def _doubts_of_travel(estimate: xr.Dataset, wave: xr.Dataset, distance: float, scale: float) -> Iterator[Notice]:
    """A wave group that passes the incident probe within a window may reach a distant gauge only in the next."""
    highest_omega = 2 * np.pi * float(wave["frequency"].max())
    slowest = group_velocity(highest_omega, float(wave["water_depth"]), float(wave["gravity"]))
    # In the records' own seconds.
    travel, window = distance / slowest / scale**0.5, estimate.window_s / scale**0.5
    if travel > _LONGEST_TRAVEL * window:
        yield Notice(
            "records_travel",
            f"In the records, the shortest waves take {travel:.3g} s between the incident probe and a gauge, and a "
            f"window lasts {window:.3g} s, so their RAO comes out low. Make the window "
            f"{travel / _LONGEST_TRAVEL:.3g} s or more.",
        )
