"""Which pictures a report shows, and what it says of them."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import cast

import numpy as np
import xarray as xr

from tertiary import plots
from tertiary.arrays import Integers
from tertiary.plots.choice import gauges_by_runup, has_phases, height_sweep, one_wave, outcome_at, period_sweep, ranked
from tertiary.plots.sea_states import Quantity, draw_sea_states
from tertiary.plots.style import describe
from tertiary.report.drawing import chart, pair, polar_chart
from tertiary.report.page import Chapter, Gallery, Picture, given
from tertiary.results.outcomes import OK, Outcome, worst_first

_MOST_GAUGES = 2
_MOST_SWEEPS = 2
_STILL = 1e-4  # of the largest motion: round-off, as surge is in beam seas


def wave_chapter(result: xr.Dataset, index: int, title: str, *, in_full: bool) -> Chapter:
    """The field and the waterline of one wave, and its curves if it has several components."""
    name = str(result["wave"].values[index])
    wave, outcome = one_wave(result, name), outcome_at(result, index)
    galleries = [*_heights(wave), *(_spread_sea(wave) if outcome.is_spread else _lens(wave) if in_full else ())]
    waterline = [
        chart("Run-up round the waterline", partial(plots.plot_waterline, wave)),
        chart("Plan of the waterline", partial(plots.plot_plan, wave)),
    ]
    caption = "Run-up round the waterline. In the lee, shaded, tertiary values mean little."
    galleries.append(Gallery(caption, waterline))
    if wave.sizes["frequency"] > 1:
        galleries += _responses(result, index, _MOST_GAUGES if in_full else 1, in_full)
    lead = f"{describe(outcome)}."
    if not wave["converged"]:
        lead += " The iteration did not converge, so only linear theory is drawn."
    elif "height_ratio" not in wave:
        lead += ' The result holds no wave field (`fields = "none"`), so none is drawn.'
    return Chapter(title, lead, galleries)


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
        lens = [
            chart(description, partial(plots.plot_field, wave, quantity=quantity), scale=True, height=3.8)  # type: ignore[arg-type]
            for description, quantity in (("Delay of the incoming wave", "lag"), ("Its focusing", "envelope"))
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
        relative = _is_relative(result, gauge)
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


def _is_relative(result: xr.Dataset, gauge: str) -> bool:
    return "dof" in result.dims and bool(result["relative_maximum_linear"].sel(gauge=gauge).notnull().any())


def _motions(result: xr.Dataset, index: int) -> Iterator[Gallery]:
    reach = np.abs(result["hull_vertices"].values - result["center"].values).max()
    sizes = np.nanmax(result["motion_rao_linear"].values[period_sweep(result, index)], axis=(0, 1))
    sizes = sizes * np.where(result["dof_unit"].values == "rad/m", reach, 1)
    moving, names = sizes > _STILL * sizes.max(), result["dof"].values
    draw = partial(plots.plot_motion, result, wave=str(result["wave"].values[index]))
    caption = f"Motions at the point ({', '.join(map(given, result['center'].values.tolist()))}) m."
    if not moving.all():
        caption += f" Locked, or not excited by these waves: {', '.join(map(str, names[~moving]))}."
    yield Gallery(caption, [chart(f"{dof} RAO", partial(draw, dof=str(dof)), height=2.7) for dof in names[moving]])


def sweep_chapter(result: xr.Dataset) -> Chapter:
    """What changes from wave to wave."""
    periods, heights = result["peak_period"].values, result["wave_height"].values
    galleries: list[Gallery] = []
    regular = result["kind"].values == "regular"
    for number, index in enumerate(_leaders(result, period_sweep, periods, among=regular)):
        galleries += _responses(result, index, 1, in_full=number == 0)
    pictures = [
        chart(
            "RAO against steepness",
            partial(
                plots.plot_steepness, result, wave=name, gauge=str(gauge), relative=_is_relative(result, str(gauge))
            ),
        )
        for index in _leaders(result, height_sweep, heights, among=np.ones_like(regular))
        for name in [str(result["wave"].values[index])]
        for gauge in result["gauge"].values[gauges_by_runup(result, index)[:_MOST_GAUGES]]
    ]
    if pictures:
        galleries.append(
            Gallery("Linear run-up is in proportion to the wave height. Tertiary run-up is not.", pictures)
        )
    return Chapter("Sweeps", "Drawn through the worst wave and the most amplified one.", galleries)


def _leaders(
    result: xr.Dataset, sweep_of: Callable[[xr.Dataset, int], Integers], swept: np.ndarray, among: np.ndarray
) -> list[int]:
    """A wave from each of a few sweeps: the worst, the most amplified, then the next worst."""
    found: list[int] = []
    left = among.copy()
    order = ranked(result)
    amplified = np.argmax((result["worst_runup"] / result["worst_runup_linear"]).fillna(0).values)
    for index in map(int, (order[0], amplified, *order[:100])):
        if left[index] and len(found) < _MOST_SWEEPS:
            sweep = sweep_of(result, index)
            left[sweep] = False
            if len(np.unique(swept[sweep])) > 1:
                found.append(index)
    return found


def convergence_chapter(result: xr.Dataset) -> Chapter:
    caption = (
        "The incoming and reflected waves are solved in turn until they agree. This is the iteration alone: "
        "`tertiary converge` tests the mesh and the grid."
    )
    picture = chart("Convergence history", partial(plots.plot_convergence, result))
    return Chapter("Convergence", galleries=[Gallery(caption, [picture])])


def _map_families(outcomes: Sequence[Outcome]) -> Iterator[list[Outcome]]:
    """The waves of each case, direction and spreading or climate that vary in height or period, the worst first."""
    families: dict[tuple[str, float, str, bool], list[Outcome]] = {}
    for each in worst_first(outcomes):
        if math.isfinite(each["wave_height"]):
            sort = each.values.get("climate") or f"{each['spreading_deg']:.0f}"
            families.setdefault((each.case, each["direction_deg"], sort, each["kind"] == "regular"), []).append(each)
    for (*_, regular), waves in families.items():
        heights, periods = (len({each[name] for each in waves}) for name in ("wave_height", "peak_period"))
        # Regular waves have their own curves, so they get a map only if they fill a table of heights and periods.
        fills = min(heights, periods) > 1 and heights < len(waves) if regular else max(heights, periods) > 1
        if fills and waves[0].status == OK:
            yield waves


def maps_chapter(outcomes: Sequence[Outcome], most: int) -> Chapter:
    galleries, families = [], list(_map_families(outcomes))
    for states in families[:most]:
        case, direction = states[0].case, states[0]["direction_deg"]
        design, margin = states[0].has_design, math.isfinite(states[0]["worst_margin"])
        second = cast(Quantity, "design_" * design + ("margin" if margin else "runup"))
        pictures: list[Picture] = [
            chart(
                f"Map of {what.replace('_', ' ')} over height and period",
                partial(draw_sea_states, states, quantity=what),
                scale=True,
            )
            for what in ("amplification", second)
        ]
        right = f"the {'design ' * design}" + (
            "margin, negative where the water passes the deck" if margin else "run-up"
        )
        caption = (
            f"{case}{': ' * bool(case)}{len(states)} waves towards {given(direction)}°. The highest "
            f"tertiary run-up round the waterline over the linear one (left), and {right} (right)."
        )
        galleries.append(Gallery(caption, pictures))
    lead = f"The {most} worst of {len(families)} maps are drawn." if len(families) > most else ""
    return Chapter("Maps over wave height and period", lead, galleries)
