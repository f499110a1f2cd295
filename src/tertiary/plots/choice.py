"""Which wave and gauge of a result a picture shows."""

import difflib
import json
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
import xarray as xr

from tertiary.arrays import Integers
from tertiary.design.basis import DESIGN
from tertiary.design.outcome import WaveOutcome, outcome_at, outcomes_of
from tertiary.design.places import best_known
from tertiary.errors import InputError
from tertiary.results.theories import Theory
from tertiary.results.variables import variable
from tertiary.results.waves import select_wave, stack_waves

Results = xr.Dataset | Sequence[xr.Dataset]

_NOT_IN_CURVES = ("gap_vertex", "vertex", "panel", "along", "across", "field_frequency")


def ranked(result: xr.Dataset) -> Integers:
    """The waves' positions, the worst first."""
    severities = [each.severity for each in outcomes_of(result)]
    return np.array(sorted(range(len(severities)), key=severities.__getitem__))


def has_phases(wave: xr.Dataset) -> bool:
    """Waves from several directions have none."""
    return bool(np.isfinite(variable(wave, "phase_deg", Theory.LINEAR).values).any())


def position(name: str, names: Collection[object], what: str) -> int:
    texts = [str(each) for each in names]
    if name not in texts:
        nearest = difflib.get_close_matches(str(name), texts, n=1, cutoff=0)[0]
        raise InputError(f"The result has no {what} named {name!r}. The nearest is {nearest!r}.")
    return texts.index(name)


def require_choice(key: str, value: str, choices: Collection[str]) -> None:
    if value not in choices:
        raise InputError(f"`{key}` must be one of {', '.join(map(repr, choices))}, not {value!r}.")


def require_result(result: object) -> None:
    if not isinstance(result, xr.Dataset) or "worst_runup" not in result:
        raise InputError(
            f"This {type(result).__name__} is not a result. Give what `solve`, `run_case` or `open_result` returns."
        )


def require_design(wave: WaveOutcome) -> None:
    if wave.basis is not DESIGN:
        raise InputError("This result is of an earlier release, and has no design run-up. Solve the case again.")


def wave_position(result: xr.Dataset, name: str | None) -> int:
    return int(ranked(result)[0]) if name is None else position(name, np.atleast_1d(result["wave"].values), "wave")


def motion_position(result: xr.Dataset, index: int, dof: str) -> int:
    """A name without a body is of the body with this wave's worst point or, failing that, of the first that has it."""
    having = np.flatnonzero(result["dof_name"].values == dof)
    if not len(having):
        return position(dof, result["dof"].values, "motion")
    if len(having) == 1:
        return int(having[0])
    worst = best_known(outcome_at(result, index).worst)
    return int(having[np.argmax(result["dof_body"].values[having] == worst.body)])


def one_wave(result: xr.Dataset, name: str | None) -> xr.Dataset:
    require_result(result)
    index = wave_position(result, name)
    return select_wave(result, str(result["wave"].values[index])) if "wave" in result.dims else result


def side_by_side(results: Results) -> xr.Dataset:
    """A dataset with the dimension `wave`, from one result or from several of `solve` on one hull."""
    several = list(results) if isinstance(results, list | tuple) and results else [results]
    waves: list[Any] = several
    for result in waves:
        require_result(result)
    if len(waves) == 1 and "wave" in waves[0].dims:
        return waves[0]
    waves = [_for_curves(select_wave(result)) for result in waves]
    if len({(tuple(wave["gauge"].values), wave.sizes.get("dof"), wave.sizes.get("point")) for wave in waves}) > 1:
        raise InputError(
            "These results differ in their gauges, points or motions. Give results of one hull and its gauges."
        )
    shared = set.intersection(*(set(wave.variables) for wave in waves))
    return stack_waves([wave.drop_vars(set(wave.variables) - shared) for wave in waves])


def _for_curves(wave: xr.Dataset) -> xr.Dataset:
    """Without what has another size in each solve. Of the waterline, only the worst stations are kept."""
    outcome = outcome_at(wave)
    worst = [
        pair[theory].row for pair in (outcome.worst_on_waterline, outcome.worst_first_harmonic) for theory in Theory
    ]
    wave = wave.drop_dims(_NOT_IN_CURVES, errors="ignore").isel(station=worst)
    return wave.reset_coords([name for name, values in wave.coords.items() if "station" in values.dims])


def gauges_by_runup(waves: xr.Dataset, index: int) -> Integers:
    """The gauges' positions from the highest run-up in one wave down, those in the lee or off the hull last."""
    theory = Theory.TERTIARY if waves["converged"].values[index] else Theory.LINEAR
    runup = variable(waves, "relative_maximum", theory).values[index]
    return np.lexsort((-runup, waves["lee"].values[index], np.isnan(runup)))


def has_relative(waves: xr.Dataset, index: int, gauge: int) -> bool:
    """A gauge away from a floating hull has no relative run-up."""
    return bool(np.isfinite(variable(waves, "relative_maximum", Theory.LINEAR).values[index, gauge]))


def gauge_position(waves: xr.Dataset, index: int, name: str | None) -> int:
    return int(gauges_by_runup(waves, index)[0]) if name is None else position(name, waves["gauge"].values, "gauge")


def period_sweep(waves: xr.Dataset, index: int) -> Integers:
    """The regular waves that share a direction with wave `index`, by frequency. Any other wave stands alone."""
    regular, direction = waves["kind"].values == "regular", waves["direction_deg"].values
    if not regular[index]:
        return np.array([index])
    found = np.flatnonzero(regular & (direction == direction[index]))
    return found[np.argsort(-waves["peak_period"].values[found], kind="stable")]


def height_sweep(waves: xr.Dataset, index: int) -> Integers:
    """The waves that differ from wave `index` only in their height, from the lowest up."""
    shapes = [
        {key: value for key, value in json.loads(text).items() if key not in ("height", "steepness", "hs")}
        for text in waves["description"].values
    ]
    found = np.flatnonzero([shape == shapes[index] for shape in shapes])
    return found[np.argsort(waves["wave_height"].values[found], kind="stable")]
