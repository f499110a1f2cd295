"""Records beside the linear and tertiary result for the same wave."""

import json
import warnings
from collections.abc import Iterator, Mapping
from copy import copy
from dataclasses import asdict

import numpy as np
import xarray as xr

from tertiary._arrays import Floats
from tertiary.errors import InputError, Notice, TertiaryWarning
from tertiary.measurements.estimates import irregular_rao, regular_rao, wrap_degrees
from tertiary.measurements.reader import plain_name
from tertiary.measurements.records import Records
from tertiary.results.waves import notices_of, select_wave
from tertiary.theory import _checks, group_velocity

LOWEST_COHERENCE = 0.8
_FREQUENCY_MISMATCH = 0.02
_HEIGHT_MISMATCH = 0.1
_LONGEST_TRAVEL = 0.04  # of a window; the taper then costs about 1 % of the RAO
_FROM_THE_RESULT = ["rao_linear", "rao", "phase_linear_deg", "phase_deg", "converged", "upwave"]


def compare_records(
    result: xr.Dataset,
    records: Records,
    *,
    gauges: Mapping[str, str] | None = None,
    scale: float = 1.0,
    window: float | None = None,
    incident_at: tuple[float, float] = (0.0, 0.0),
) -> xr.Dataset:
    """The records' RAO and phase, as `irregular_rao` or `regular_rao` gives them, beside one wave's result.

    Everything comes at the result's scale, with phases against the undisturbed wave at the origin. Each doubt about
    the comparison gives a `TertiaryWarning`, and is kept in the variable `warnings` with those of the result.

    gauges
        The record for each gauge of the result that is to be compared. By default they are paired by name.
    scale
        The result's lengths over the records': 60 for records of a 1:60 model and a result at full scale.
    window
        In the records' own seconds.
    incident_at
        Where the incident wave was recorded: (x, y) in the result's axes and metres.
    """
    wave = select_wave(result)
    pairs, notices = _pair_gauges([str(name) for name in wave["gauge"].values], records, gauges)
    wave = wave.sel(gauge=list(pairs))
    paired = copy(records)
    paired.gauges = {gauge: records.gauges[column] for gauge, column in pairs.items()}
    paired = paired.scaled(scale)
    window = None if window is None else float(_checks.positive("window", window)) * scale**0.5

    if (position := _checks.finite("incident_at", incident_at)).shape != (2,):
        raise InputError(f"incident_at must be two numbers, x and y, not {incident_at!r:.60}.")
    heading = np.array([function(np.radians(float(wave["direction_deg"]))) for function in (np.cos, np.sin)])
    probe = float(position @ heading)
    distances = np.column_stack([wave["gauge_x"], wave["gauge_y"]]) @ heading - probe

    frequency = wave["frequency"].values
    if len(frequency) == 1 and np.isnan(wave["bin_width"]).all():
        estimate = regular_rao(paired, window=window)
        _require_same_frequency(estimate, frequency[0], scale)
    else:
        estimate = irregular_rao(
            paired,
            frequency,
            window=window,
            distances=dict(zip(pairs, distances, strict=True)),
            water_depth=float(wave["water_depth"]),
            g=float(wave["gravity"]),
        )
    estimate = _against_the_origin(estimate.assign_coords(frequency=wave["frequency"].variable), wave, probe)

    notices = [*records.notices, *notices, *_doubts(estimate, wave, distances)]
    for notice in notices:
        warnings.warn(notice.message, TertiaryWarning, stacklevel=2)
    listed = json.dumps([asdict(notice) for notice in [*notices, *notices_of(wave)]], ensure_ascii=False)
    comparison = estimate.assign(
        {name: wave[name].variable for name in [*_FROM_THE_RESULT, "wave"]} | {"warnings": listed}
    )
    return comparison.assign_coords(column=("gauge", list(pairs.values()))).assign_attrs(scale=float(scale))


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
    if pairs := {name: found for name in names if (found := _match(name, columns)) is not None}:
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
    return ", ".join(map(repr, names[:12])) + (f" and {len(names) - 12} more" if len(names) > 12 else "")


def _require_same_frequency(estimate: xr.Dataset, expected: float, scale: float) -> None:
    found = float(estimate["frequency"][0])
    if abs(found / expected - 1) > _FREQUENCY_MISMATCH:
        raise InputError(
            f"{estimate.source}: at a scale of {scale:g} the recorded period is {1 / found:.4g} s, and the result's is "
            f"{1 / expected:.4g} s. Choose the matching wave, or the scale: "
            f"{scale * (found / expected) ** 2:.4g} would fit."
        )


def _against_the_origin(estimate: xr.Dataset, wave: xr.Dataset, probe: float) -> xr.Dataset:
    """The phases as if the incident wave had been recorded at the origin, and not `probe` metres downwave of it."""
    mean = estimate["phase_mean_deg"]
    shift = wrap_degrees(mean + np.degrees(wave["wavenumber"].variable * probe)) - mean
    names = ["phase_mean_deg", "phase_min_deg", "phase_max_deg", "window_phase_deg"]
    return estimate.assign({name: (estimate[name] + shift).assign_attrs(units="degree") for name in names})


def _doubts(estimate: xr.Dataset, wave: xr.Dataset, distances: Floats) -> Iterator[Notice]:
    regular = estimate.waves == "regular"
    recorded, computed = estimate.incident_height_m, float(wave["wave_height"])
    if abs(recorded - computed) > _HEIGHT_MISMATCH * computed:
        yield Notice(
            "records_height",
            f"The recorded incident {'height' if regular else 'Hs'} is {recorded:.3g} m, and the result's "
            f"{computed:.3g} m. The tertiary RAO depends on it: check the unit and scale, or solve for that height.",
        )
    for gauge in map(str, estimate["gauge"].values):
        own = estimate.sel(gauge=gauge)
        count = int(own["windows"].max())
        weak = own["frequency"].values[own["coherence"].values < LOWEST_COHERENCE]
        if count < 2:
            outcome = "so its range says nothing" if count else "so it has no estimate"
            message = f"Gauge {gauge!r} has {'one' if count else 'no'} whole window, {outcome}. Try a shorter window."
            yield Notice("records_windows", message)
        if weak.size:
            yield Notice(
                "records_coherence",
                f"Gauge {gauge!r}: the coherence is under {LOWEST_COHERENCE} at {weak.size} of the frequencies, "
                f"from {weak.min():.3g} to {weak.max():.3g} Hz. The RAO there is unreliable: check "
                "the scale, and that the incident record is of the same waves and the same clock.",
            )
    speed = group_velocity(
        2 * np.pi * float(wave["frequency"].max()), float(wave["water_depth"]), float(wave["gravity"])
    )
    if not regular and (travel := np.abs(distances).max() / speed) > _LONGEST_TRAVEL * estimate.window_s:
        yield Notice(
            "records_travel",
            f"The shortest waves take {travel:.3g} s between the incident probe and a gauge, and a window lasts "
            f"{estimate.window_s:.3g} s, so their RAO comes out low. Make the window {1 / _LONGEST_TRAVEL:g} times "
            "that time, or more.",
        )
