"""From the records of a nonlinear and a linear run to RAOs, heights and crests. Values are by gauge."""

import math

import numpy as np
from scipy.interpolate import CubicSpline

from tertiary.arrays import Complexes, Floats
from tertiary.tank.layout import Basin
from tertiary.tank.running import Run

CREST_SHARES = {"crest_10_percent": 0.1, "crest_3_percent": 0.03, "crest_1_percent": 0.01}
SETTLED_DRIFT = 0.02
_SETTLED_ERRORS = 3
_FEWEST_HIGHER = 5  # crests above a level, for that level to be given
_BLOCK_PERIODS, _BLOCKS, _RESAMPLES = 20, (4, 50), 300
_FINER = 5  # samples between two steps, to find a crest's top

Values = dict[str, Floats]


def harmonic_by_period(layout: Basin, record: Floats) -> Complexes:
    """The first harmonic A of each period, as in Re[A exp(−iωt)], of a record (steps, ...)."""
    count = layout.steps_per_period
    turn = np.exp(2j * np.pi * np.arange(1, count + 1) / count)
    return 2 / count * np.tensordot(turn, record.reshape(-1, count, *record.shape[1:]), (0, 1))


def drift_periods(layout: Basin) -> int:
    """A quarter of the run after the waves arrive. In shallow water a seiche sways the phase of a shorter stretch."""
    after_arrival = (layout.steps * layout.time_step - layout.arrival) / layout.sea.peak_period
    return max(layout.analysed_periods, round(after_arrival / 4))


def regular_values(layout: Basin, run: Run, linear: Run) -> Values:
    """`drift` is the change of the complex RAO between the last two stretches of `drift_periods`, as a share of it."""

    def first(record: Floats, count: int = layout.analysed_periods, before: int = 0) -> Complexes:
        return harmonic_by_period(layout, record)[::-1][before : before + count].mean(axis=0)

    rao, rao_linear = (first(each.gauges) / first(each.incident) for each in (run, linear))
    local, local_linear = (first(each.gauges) / first(each.undisturbed) for each in (run, linear))
    count = drift_periods(layout)
    late, early = (first(run.gauges, count, before) / first(run.incident, count, before) for before in (0, count))
    drift = np.abs(late - early) / np.maximum(np.abs(rao), 1)
    return {
        "incident_height_m": np.full(len(rao), 2 * abs(first(run.incident))),
        "rao_linear": np.abs(rao_linear),
        "rao": np.abs(rao),
        "lag_deg": np.angle(local / local_linear, deg=True),
        "lag_origin_deg": np.angle(rao / rao_linear, deg=True),
        "crest_m": _finer(run.gauges[-layout.analysed_steps :]).max(axis=0),
        "drift": drift,
        "settled": drift < SETTLED_DRIFT,
    }


def sea_values(layout: Basin, run: Run, linear: Run) -> Values:
    """Errors are standard errors, from resampling blocks of the record (Künsch 1989, Ann. Statist. 17).

    `drift` is the change of `ratio` from the first half of the record to the second, as a share of it.
    """
    part = slice(-layout.analysed_steps, None)
    count = int(np.clip(layout.analysed_periods // _BLOCK_PERIODS, *_BLOCKS))
    draws = np.random.default_rng(0).integers(count, size=(_RESAMPLES, count))
    # The first row is the record as it is.
    draws = np.vstack([np.arange(count), draws])
    power, power_linear = (
        np.array([np.mean(block**2, axis=0) for block in np.array_split(record - record.mean(axis=0), count)])
        for record in (run.gauges[part], linear.gauges[part])
    )
    height, height_linear = (4 * np.sqrt(each[draws].mean(axis=1)) for each in (power, power_linear))
    estimates = {
        ("significant_height_linear", "_m"): height_linear,
        ("significant_height", "_m"): height,
        ("ratio", ""): height / height_linear,
    }
    crests = [zero_crossing_crests(record) for record in run.gauges[part].T]
    levels = np.stack([_crest_levels(each, draws) for each in crests], axis=-1)
    estimates |= {(name, "_m"): levels[:, index] for index, name in enumerate(CREST_SHARES)}
    values: Values = {}
    for (name, unit), estimate in estimates.items():
        values |= {name + unit: estimate[0], f"{name}_error{unit}": estimate[1:].std(axis=0)}
    early, late = (
        np.sqrt(power[half].sum(axis=0) / power_linear[half].sum(axis=0)) for half in np.array_split(draws[0], 2)
    )
    drift = np.abs(late - early) / values["ratio"]
    # The difference of two halves has twice the error of the whole.
    chance = 2 * _SETTLED_ERRORS * values["ratio_error"] / values["ratio"]
    return values | {
        "incident_height_m": np.full(len(crests), 4 * run.incident[part].std()),
        "waves": np.array([len(each) for each in crests]),
        "highest_crest_m": np.array([each.max(initial=0) for each in crests]),
        "drift": drift,
        "settled": drift < np.maximum(SETTLED_DRIFT, chance),
    }


def sea_rao(layout: Basin, run: Run) -> Floats:
    """The root of the gauges' over the undisturbed wave's variance in each bin of the sea, as (bins, gauges)."""
    edges, count = layout.sea.bin_edges_hz, layout.analysed_steps
    assert edges is not None
    power = np.abs(np.fft.rfft(np.column_stack([run.incident, run.gauges])[-count:], axis=0)) ** 2
    lines = np.fft.rfftfreq(count, layout.time_step)
    in_bins = ((edges[:-1, None] <= lines) & (lines < edges[1:, None])) @ power
    present = (layout.sea.amplitude > 1e-3 * layout.sea.amplitude.max()) & (in_bins[:, 0] > 0)
    return np.sqrt(in_bins[:, 1:] / np.where(present, in_bins[:, 0], np.nan)[:, None])


def zero_crossing_crests(record: Floats) -> Floats:
    """The top of each wave, from one up-crossing of the still water to the next, in the record's order."""
    fine = _finer(record)
    starts = np.flatnonzero((fine[:-1] <= 0) & (fine[1:] > 0))
    return np.maximum.reduceat(fine, starts)[:-1] if starts.size else np.empty(0)


def _crest_levels(crests: Floats, draws: Floats) -> Floats:
    """The heights that `CREST_SHARES` of the crests pass, as (draws, shares)."""
    shares, blocks = np.array(list(CREST_SHARES.values())), np.array_split(crests, draws.shape[1])
    if len(crests) < len(blocks):
        return np.full((len(draws), len(shares)), math.nan)
    levels = [np.quantile(np.concatenate([blocks[index] for index in draw]), 1 - shares) for draw in draws]
    return np.where(shares * len(crests) >= _FEWEST_HIGHER, levels, math.nan)


def _finer(record: Floats) -> Floats:
    return CubicSpline(np.arange(len(record)), record)(np.arange(_FINER * (len(record) - 1) + 1) / _FINER)
