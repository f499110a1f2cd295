"""Return values for scripts."""

import warnings
from collections.abc import Sequence

import numpy as np
import xarray as xr

from tertiary import checks
from tertiary.errors import InputError, TertiaryWarning
from tertiary.results.long_term import long_term_of
from tertiary.results.outcomes import outcomes_of
from tertiary.results.return_levels import RETURN_PERIOD_YEARS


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
        m, each with its `_linear` twin; `local_freeboard`; and the flags `design_method`, `design_valid`, `lee` and
        `complete`. The same with `waterline_` in front is along `station`.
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

    first, dims = long_term.values[0], ("group", "return_period")
    axes = [list(dict.fromkeys(getattr(value, name) for value in long_term.values)) for name in ("name", "years")]
    variables = {}
    for name, example in first.values.items():
        values = np.reshape([value.values[name] for value in long_term.values], (*map(len, axes), -1))
        attrs = {"units": "m"} if example.dtype.kind == "f" else {}
        variables[name] = ((*dims, "gauge"), values[..., first.stations :], attrs)
        variables[f"waterline_{name}"] = ((*dims, "station"), values[..., : first.stations], attrs)
    places = {name: each.variable for name, each in result.coords.items() if each.dims in (("gauge",), ("station",))}
    return xr.Dataset(variables, places | {"group": axes[0], "return_period": (dims[1], axes[1], {"units": "year"})})
