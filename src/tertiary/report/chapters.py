"""Which pictures a report shows, and what it says of them."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np
import xarray as xr

from tertiary import plots
from tertiary.arrays import Integers
from tertiary.design.answer import Answer
from tertiary.design.outcome import OK, WaveOutcome, outcome_at
from tertiary.design.words import noun_of, sea_in_words
from tertiary.plots import field, sea_states
from tertiary.plots.choice import (
    gauges_by_runup,
    has_phases,
    has_relative,
    height_sweep,
    one_wave,
    period_sweep,
)
from tertiary.report.drawing import chart, pair, polar_chart
from tertiary.report.page import Chapter, Gallery, Picture
from tertiary.results.digits import counted, given
from tertiary.results.theories import Theory
from tertiary.results.variables import variable

_MOST_GAUGES = 2
_MOST_SWEEPS = 2
_MOST_SEARCHED = 100  # of the worst waves, for one that is part of a sweep
_STILL = 1e-4  # of the largest motion: round-off, as surge is in beam seas


def wave_chapter(result: xr.Dataset, index: int, title: str = "", *, in_full: bool) -> Chapter:
    """The field and the waterline of one wave, and its curves if it has several components.

    `in_full` adds the sea, the lens and the motions.
    """
    name = str(result["wave"].values[index])
    wave, outcome = one_wave(result, name), outcome_at(result, index)
    galleries = list(_heights(wave))
    if in_full:
        galleries += _spread_sea(wave) if outcome.sea.is_spread else _lens(wave)
    waterline = [
        chart("Run-up round the waterline", partial(plots.plot_waterline, wave)),
        chart("Plan of the waterline", partial(plots.plot_plan, wave)),
    ]
    first_harmonic = "most probable maximum" if outcome.is_sea_state else "amplitude"
    caption = (
        f"Run-up round the waterline. “Linear” and “tertiary” are the first harmonic's {first_harmonic}. "
        "In the lee, shaded, tertiary values mean little."
    )
    if len(outcome.gap_outline):
        caption += " The hatched water is a gap between bodies, where `gap_damping` acts."
    galleries.append(Gallery(caption, waterline))
    if wave.sizes["frequency"] > 1:
        galleries += _responses(result, index, _MOST_GAUGES if in_full else 1, in_full)
    lead = ""
    if not wave["converged"]:
        lead = "The iteration did not converge, so only linear theory is drawn."
    elif "height_ratio" not in wave:
        lead = 'The result holds no wave field (`fields = "none"`), so none is drawn.'
    return Chapter(title or sea_in_words(outcome), lead, galleries)


def _heights(wave: xr.Dataset) -> Iterator[Gallery]:
    if "height_ratio" not in wave:
        return
    caption = (
        "Wave height round the hull, seen from above, on one colour scale. The bands are the standing wave that the "
        "reflection makes. The dot marks the highest point on the waterline, which unlike the map includes the hull's "
        "local, non-propagating wave."
    )
    if not has_phases(wave):
        caption += " The map is turned with the sea's mean direction."
    if "gap_outline_x" in wave:
        caption += " The map does not hold in a gap, which is hatched. The curves below give the run-up there."
    if "dof" in wave.dims:
        caption += " Heights here are absolute, not relative to the moving hull."
    yield Gallery(
        caption, [pair("Wave height round the hull, linear and tertiary", partial(plots.plot_focusing, wave))]
    )


def _spread_sea(wave: xr.Dataset) -> Iterator[Gallery]:
    pictures, captions = [], []
    if np.isfinite(wave["bin_width"].values).all():
        pictures.append(polar_chart("Directional spectrum", partial(plots.plot_sea, wave)))
        captions.append("The sea over direction and frequency, in the band of the tertiary solve, round the hull.")
    if "envelope" in wave and wave["converged"]:
        draw = partial(plots.plot_field, wave, quantity="envelope")
        pictures.append(chart("Its focusing", draw, scale=True, height=4))
        captions.append(
            "Reflected waves slow the incoming ones, so the water upwave of the hull acts as a lens. Each direction "
            "focuses on its own place, and the map is their root mean square."
        )
    yield Gallery(" ".join(captions), pictures)


def _lens(wave: xr.Dataset) -> Iterator[Gallery]:
    if "envelope" in wave and wave["converged"]:
        maps: dict[str, field.Quantity] = {"Delay of the incoming wave": "lag", "Its focusing": "envelope"}
        lens = [
            chart(description, partial(plots.plot_field, wave, quantity=quantity), scale=True, height=3.8)
            for description, quantity in maps.items()
        ]
        caption = (
            "Why the two differ. Reflected waves slow the incoming ones (left), so the water upwave of the hull acts "
            "as a lens (right). Linear theory has neither."
        )
        yield Gallery(caption, lens)


def _responses(result: xr.Dataset, index: int, gauge_count: int, in_full: bool) -> Iterator[Gallery]:
    name, floating = str(result["wave"].values[index]), "dof" in result.dims
    gauges = [str(gauge) for gauge in result["gauge"].values[gauges_by_runup(result, index)[:gauge_count]]]
    pictures = []
    for gauge in gauges:
        relative = _is_relative(result, index, gauge)
        pictures.append(chart("RAO", partial(plots.plot_rao, result, wave=name, gauge=gauge, relative=relative)))
        if np.isfinite(result["bin_width"].values[index, 0]):
            draw = partial(plots.plot_spectra, result, wave=name, gauge=gauge, relative=relative)
            pictures.append(chart("Spectra", draw))
    caption = "Response at the gauges."
    if not has_phases(result.isel(wave=index)):
        caption += " The RAO is the root mean square over the sea's directions."
    elif (in_full or len(pictures) == 1) and result["converged"].values[period_sweep(result, index)].any():
        pictures += [chart("Phase lag", partial(plots.plot_lag, result, wave=name, gauge=gauge)) for gauge in gauges]
        caption += " A positive lag means that the crest comes later than in linear theory."
    if len(gauges) < result.sizes["gauge"]:
        caption += f" Drawn for {len(gauges)} of {result.sizes['gauge']} gauges, highest run-up first."
    yield Gallery(caption, pictures)
    if floating and in_full:
        yield from _motions(result, index)


def _is_relative(result: xr.Dataset, index: int, gauge: str) -> bool:
    return "dof" in result.dims and has_relative(result, index, list(result["gauge"].values).index(gauge))


def _motions(result: xr.Dataset, index: int) -> Iterator[Gallery]:
    reach = np.abs(result["hull_vertices"].values - result["center"].values).max()
    sizes = np.nanmax(variable(result, "motion_rao", Theory.LINEAR).values[period_sweep(result, index)], axis=(0, 1))
    sizes = sizes * np.where(result["dof_unit"].values == "rad/m", reach, 1)
    moving, names = sizes > _STILL * sizes.max(), result["dof"].values
    draw = partial(plots.plot_motion, result, wave=str(result["wave"].values[index]))
    caption = f"Motions at the point ({', '.join(map(given, result['center'].values.tolist()))}) m."
    if len(set(result["waterline_body"].values.ravel())) > 1:
        caption = "Each body's motions are in its own axes, at its centre of mass."
    if np.isfinite(result["bin_width"].values[index, 0]):
        caption += " The dots are the components of the tertiary solve, and a peak may lie between two of them."
    if not moving.all():
        caption += f" Locked, or not excited by these waves: {', '.join(names[~moving]).replace('__', ' ')}."
    yield Gallery(caption, [chart(f"{dof} RAO", partial(draw, dof=str(dof)), height=2.7) for dof in names[moving]])


def sweep_chapter(result: xr.Dataset, answer: Answer, order: Sequence[int]) -> Chapter:
    """What changes from wave to wave. `order` has their positions, the worst first."""
    most_amplified = int(np.argmax(np.nan_to_num([outcome.amplification for outcome in answer.outcomes])))
    candidates = [order[0], most_amplified, *order[:_MOST_SEARCHED]]
    regular = [index for index in candidates if answer.outcomes[index].sea.kind == "regular"]
    galleries: list[Gallery] = []
    for number, index in enumerate(_leaders(result, regular, period_sweep, "peak_period")):
        galleries += _responses(result, index, 1, in_full=number == 0)
    pictures = []
    for index in _leaders(result, candidates, height_sweep, "wave_height"):
        for gauge in map(str, result["gauge"].values[gauges_by_runup(result, index)[:_MOST_GAUGES]]):
            name, relative = answer.outcomes[index].sea.name, _is_relative(result, index, gauge)
            draw = partial(plots.plot_steepness, result, wave=name, gauge=gauge, relative=relative)
            pictures.append(chart("RAO against steepness", draw))
    if pictures:
        caption = "With linear damping, linear run-up is in proportion to the wave height. Tertiary run-up is not."
        galleries.append(Gallery(caption, pictures))
    return Chapter("Sweeps", "Drawn through the worst sea state and the most amplified one.", galleries)


def _leaders(
    result: xr.Dataset, candidates: Sequence[int], sweep_of: Callable[[xr.Dataset, int], Integers], swept: str
) -> list[int]:
    """The first few candidates that lie in different sweeps, in which the quantity `swept` varies."""
    found: list[int] = []
    seen: set[int] = set()
    for index in candidates:
        if index not in seen and len(found) < _MOST_SWEEPS:
            sweep = sweep_of(result, index)
            seen.update(sweep.tolist())
            if len(np.unique(result[swept].values[sweep])) > 1:
                found.append(index)
    return found


def convergence_chapter(result: xr.Dataset) -> Chapter:
    caption = (
        "The incoming and reflected waves are solved in turn until they agree. This is the iteration alone: "
        "`tertiary converge` tests the mesh and the grid."
    )
    picture = chart("Convergence history", partial(plots.plot_convergence, result))
    return Chapter("Convergence", galleries=[Gallery(caption, [picture])])


def _map_families(answer: Answer) -> Iterator[list[WaveOutcome]]:
    """The waves of each case, direction and spreading or climate that vary in height or period, the worst first."""
    families: dict[tuple[str, float, str, bool], list[WaveOutcome]] = {}
    for wave in answer.waves:
        if math.isfinite(wave.sea.height) and not wave.facts.added:
            sort = wave.facts.climate or f"{wave.sea.spreading_deg:.0f}"
            key = wave.case, wave.sea.direction_deg, sort, wave.sea.kind == "regular"
            families.setdefault(key, []).append(wave)
    for (*_, regular), waves in families.items():
        heights, periods = len({wave.sea.height for wave in waves}), len({wave.sea.period for wave in waves})
        # Regular waves have their own curves, so they get a map only if they fill a table of heights and periods.
        fills = min(heights, periods) > 1 and heights < len(waves) if regular else max(heights, periods) > 1
        if fills and waves[0].status == OK:
            yield waves


def maps_chapter(answer: Answer, most: int) -> Chapter:
    families = list(_map_families(answer))
    lead = f"The {most} worst of {len(families)} maps are drawn." if len(families) > most else ""
    return Chapter("Maps over wave height and period", lead, [_maps(waves) for waves in families[:most]])


def _maps(waves: Sequence[WaveOutcome]) -> Gallery:
    worst = waves[0]
    second: sea_states.Quantity = worst.basis.runup_quantity
    remark = ""
    if math.isfinite(worst.worst.tertiary.margin):
        second = worst.basis.margin_quantity
        remark = ", negative where the water passes the deck"

    def words(quantity: str) -> str:
        return quantity.replace("_", " ").replace("runup", "run-up")

    def picture(quantity: sea_states.Quantity) -> Picture:
        draw = partial(sea_states.draw_sea_states, waves, quantity=quantity)
        return chart(f"Map of {words(quantity)} over height and period", draw, scale=True)

    caption = (
        f"{counted(len(waves), noun_of(waves))} towards {given(worst.sea.direction_deg)}°. The highest tertiary run-up "
        f"round the waterline over the linear one (left), and the {words(second)}{remark} (right)."
    )
    return Gallery(f"{worst.case}: {caption}" if worst.case else caption, [picture("amplification"), picture(second)])
