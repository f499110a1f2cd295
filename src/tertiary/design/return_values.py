"""Return values for scripts."""

import warnings
from collections.abc import Sequence

import numpy as np
import xarray as xr

from tertiary import checks
from tertiary.design.flags import codes_of
from tertiary.design.long_term import long_term_of
from tertiary.design.outcome import outcomes_of
from tertiary.design.return_levels import RETURN_PERIOD_YEARS
from tertiary.design.return_value import ReturnValue
from tertiary.errors import InputError, TertiaryWarning
from tertiary.results.quantities import DIMENSION_AT, column_name, name_at
from tertiary.results.theories import Theory


def return_values(result: xr.Dataset, return_periods: float | Sequence[float] | None = None) -> xr.Dataset:
    """The run-up that is passed once in a return period, from the result of a scatter diagram, with no solve.

    Parameters
    ----------
    result
        What `run_case` or `open_result` returns for a case with a scatter diagram that has counts.
    return_periods
        In years of 365.25 days. By default, those of the case.

    Returns
    -------
    xarray.Dataset
        Along `group`, `return_period` and `gauge`: `runup` (the first harmonic), `design_runup` and `design_margin` in
        m, each with its `_linear` twin; `local_freeboard`; `half_damping_design_runup` and its margin; `added_share`,
        the part of the level that comes from a fitted tail; and the flags `design_method`, `design_valid`,
        `design_flags`, `lee` and `complete`. The same with `waterline_` in front is along `station`, and with `point_`
        along `point`.
    """
    if not isinstance(result, xr.Dataset) or "climate" not in result or not np.any(result["climate"].values != ""):
        raise InputError(
            "Return values need the result of a scatter diagram with counts, solved by this release. Give what "
            '`run_case` or `open_result` returns for a case with [[waves]] of kind = "scatter".'
        )
    years = [
        checks.within("return_periods", checks.number("return_periods", each), RETURN_PERIOD_YEARS, "Give years.")
        for each in ([] if return_periods is None else dict.fromkeys(np.ravel(return_periods).tolist()))
    ]
    if not (long_term := long_term_of(outcomes_of(result), years)):
        raise InputError("The case asks for no return periods. Give `return_periods`, such as [1, 10, 100].")
    if long_term.gaps:
        raise InputError(long_term.gaps[0].message)
    for notice in long_term.notices:
        warnings.warn(notice.message, TertiaryWarning, stacklevel=2)
    return _dataset(long_term.values, result)


def _arrays(value: ReturnValue) -> dict[str, np.ndarray]:
    """By their names in the dataset, over all the places."""
    arrays = {"local_freeboard": value.places.freeboard}
    for theory in Theory:
        arrays |= {column_name(name, theory): levels for name, levels in vars(value.levels[theory]).items()}
    half = np.full(len(value.places), np.nan) if value.half_damping is None else value.half_damping
    return arrays | {
        "half_damping_design_runup": half,
        "half_damping_design_margin": value.places.freeboard - half,
        "design_method": value.method,
        "design_valid": value.valid,
        "design_flags": np.array([codes_of(value.flags_at(row)) for row in range(len(value.places))]),
        "lee": value.lee,
        "complete": value.complete,
        "added_share": value.added_share,
    }


def _dataset(values: Sequence[ReturnValue], result: xr.Dataset) -> xr.Dataset:
    """`values` run over the return periods of one climate, and then over those of the next."""
    groups = list(dict.fromkeys(value.name for value in values))
    years = list(dict.fromkeys(value.years for value in values))
    arrays, variables = [_arrays(value) for value in values], {}
    for name, example in arrays[0].items():
        stacked = np.reshape([each[name] for each in arrays], (len(groups), len(years), -1))
        attrs = {"units": "1" if name == "added_share" else "m"} if example.dtype.kind == "f" else {}
        for at, rows in values[0].places.rows.items():
            if len(rows):
                variables[name_at(name, at)] = (("group", "return_period", DIMENSION_AT[at]), stacked[..., rows], attrs)
    of_places = [(dim,) for dim in DIMENSION_AT.values()]
    places = {name: each.variable for name, each in result.coords.items() if each.dims in of_places}
    return xr.Dataset(
        variables, places | {"group": groups, "return_period": ("return_period", years, {"units": "year"})}
    )
