"""Pictures of one wave in the tank, against the model. `model` is that wave's result, and `gauge` an index."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import Normalize
from matplotlib.transforms import Affine2D
from scipy.ndimage import distance_transform_edt

from tertiary.plots import plot_field
from tertiary.plots.outline import draw_hull
from tertiary.plots.style import BLUE, GREY, VERMILION, add_scale, finish, plain, set_title
from tertiary.results.theories import Theory
from tertiary.results.variables import variable
from tertiary.tank.analysis import harmonic_by_period, sea_rao, zero_crossing_crests
from tertiary.tank.model_values import crest_level, first_harmonic_level, height_in_band
from tertiary.tank.outcome import TankResult

_TANK: dict[str, Any] = {"color": "black", "label": "tank"}
_TANK_LINEAR: dict[str, Any] = {"color": GREY, "label": "tank, linear", "linewidth": 1}
_MODEL: dict[str, Any] = {"color": VERMILION, "linestyle": "--", "label": "model"}
_MODEL_LINEAR: dict[str, Any] = {"color": BLUE, "linestyle": ":", "label": "model, linear"}
_MODEL_STYLES = {Theory.TERTIARY: _MODEL, Theory.LINEAR: _MODEL_LINEAR}
_SEA_WINDOW_PERIODS = 30


def draw_build_up(ax: Axes, outcome: TankResult, model: xr.Dataset, gauge: int) -> None:
    assert outcome.runs
    layout, sea = outcome.trial.layout, outcome.trial.layout.sea
    for run, style in zip(outcome.runs, (_TANK, _TANK_LINEAR), strict=True):
        record = run.gauges[:, gauge]
        if sea.is_spectrum:
            power = np.mean(record.reshape(-1, layout.steps_per_period) ** 2, axis=1)
            size = min(_SEA_WINDOW_PERIODS, len(power) // 3)
            values = 4 * np.sqrt(np.convolve(power, np.ones(size) / size)[: len(power)])
        else:
            values = np.abs(harmonic_by_period(layout, record) / harmonic_by_period(layout, run.incident)[-1])
        ax.plot(sea.peak_period * np.arange(1, len(values) + 1), values, **style)
    for theory, style in _MODEL_STYLES.items():
        levels = height_in_band(model, theory) if sea.is_spectrum else variable(model, "rao", theory).values[0]
        if np.isfinite(level := levels[gauge]):
            ax.axhline(level, **style)
    end = layout.steps * layout.time_step
    ax.axvspan(layout.settling_periods * sea.peak_period, end, color="#F1F3F5", zorder=0)
    ax.set_xlim(0, end)
    label = "significant height (m)" if sea.is_spectrum else "RAO (m/m)"
    finish(ax, f"Build-up at {plain(outcome.trial.gauges[gauge], 36)}", "time (s)", label, legend=False)
    ax.legend(fontsize="small", loc="lower right", edgecolor="none", ncols=2)


def draw_last_waves(ax: Axes, outcome: TankResult, model: xr.Dataset, gauge: int) -> None:
    """A regular wave's crests are all alike, so their shape stands for their distribution."""
    assert outcome.runs
    run, part = outcome.runs[0], slice(-3 * outcome.trial.layout.steps_per_period, None)
    ax.plot(run.time[part], run.gauges[part, gauge], **_TANK)
    ax.plot(run.time[part], run.incident[part], color=GREY, linewidth=1, label="with no hull")
    _draw_design_level(ax, model, gauge)
    title = f"Crests at {plain(outcome.trial.gauges[gauge], 36)}"
    finish(ax, title, "time (s)", "elevation (m)", from_zero=False, legend=False)
    ax.set_ylim(1.6 * ax.dataLim.y0, 1.15 * ax.dataLim.y1)
    ax.legend(fontsize="small", loc="lower center", edgecolor="none", ncols=3, columnspacing=1)


def draw_crests(ax: Axes, outcome: TankResult, model: xr.Dataset, gauge: int) -> None:
    assert outcome.runs
    record = outcome.runs[0].gauges[-outcome.trial.layout.analysed_steps :, gauge]
    crests = np.sort(zero_crossing_crests(record))[::-1]
    ax.plot(np.arange(1, len(crests) + 1) / (len(crests) + 1), crests, ".", markersize=4, **_TANK)
    rarest = 1 / (len(crests) + 1)
    if model["converged"]:
        own = model.isel(gauge=gauge)
        rarest = min(rarest, 0.1 * (own["zero_crossing_period"] / own["storm_duration"]).item())
        shares = np.geomspace(rarest, 1, 200)
        ax.plot(shares, crest_level(own, shares), **_MODEL)
        ax.plot(shares, first_harmonic_level(own, shares), ":", color=BLUE, label="model, first harmonic")
        _draw_design_level(ax, model, gauge)
    ax.set(xscale="log", xlim=(1, rarest / 2))
    title = f"Crests at {plain(outcome.trial.gauges[gauge], 36)}"
    finish(ax, title, "share of waves with a higher crest", "height above the still water (m)", legend=False)
    ax.legend(fontsize="small", loc="lower right", edgecolor="none")


def _draw_design_level(ax: Axes, model: xr.Dataset, gauge: int) -> None:
    if np.isfinite(level := model["design_runup"].values[gauge]):
        ax.axhline(level, color=VERMILION, linewidth=1, label="design run-up")


def draw_sea_rao(ax: Axes, outcome: TankResult, model: xr.Dataset, gauge: int) -> None:
    assert outcome.runs
    layout = outcome.trial.layout
    for run, style in zip(outcome.runs, (_TANK, _TANK_LINEAR), strict=True):
        ax.plot(layout.sea.frequency_hz, sea_rao(layout, run)[:, gauge], marker=".", **style)
    for theory, style in _MODEL_STYLES.items():
        ax.plot(model["frequency"], variable(model, "rao", theory).values[:, gauge], **style)
    finish(ax, f"RAO at {plain(outcome.trial.gauges[gauge], 36)}", "frequency (Hz)", "RAO (m/m)", legend=False)
    ax.legend(fontsize="small", loc="lower right", edgecolor="none", ncols=2)


def draw_patterns(axes: tuple[Axes, Axes], outcome: TankResult, model: xr.Dataset) -> None:
    """The tank's wave height in the window, the axes and the colours of the model's."""
    assert outcome.runs
    (left, right), layout, run = axes, outcome.trial.layout, outcome.runs[0]
    along, across, block = layout.cells.along, layout.cells.across, layout.block
    height = run.deviation / run.incident[-layout.analysed_steps :].std()
    # Empty cells would leave a white rim round the block, so they take the nearest water's value.
    height = height[tuple(distance_transform_edt(np.isnan(height), return_distances=False, return_indices=True))]
    if layout.is_half:
        height = np.vstack([height[::-1], height])
    turn = np.radians(block.heading_deg - layout.sea.direction_deg)
    image = left.imshow(
        height,
        origin="lower",
        extent=(along.start, along.end, -across.end, across.end),
        cmap="magma",
        norm=Normalize(0, np.nanmax(height)),
        interpolation="bicubic",
        transform=Affine2D().rotate(turn) + left.transData,
    )
    corners = np.array([-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j, -1 - 1j])
    outline = (corners.real * block.length + 1j * corners.imag * block.face) / 2 * np.exp(1j * turn)
    draw_hull(left, [outline], face="#D9DCE0", edge="#222222")
    if "height_ratio" in model:
        plot_field(model, right)
        left.set(xlim=right.get_xlim(), ylim=right.get_ylim())
        right.set_ylabel("")
        right.tick_params(labelleft=False)
    else:
        reach = across.end - layout.zone
        left.set(xlim=(along.end - layout.zone - 2 * reach, along.end - layout.zone), ylim=(-reach, reach))
        right.set_axis_off()
        right.text(0.5, 0.5, 'The case has fields = "none".', ha="center", transform=right.transAxes)
    if right.images:
        top = max(np.nanmax(height), right.images[-1].get_clim()[1])
        for each in (image, right.images[-1]):
            each.set_clim(0, top)
    else:
        add_scale(right, image, "local over incident wave height (m/m)")
    left.set(aspect="equal", xlabel="along the waves (m)", ylabel="across the waves (m)")
    set_title(left, "Tank")
    set_title(right, "Model")
