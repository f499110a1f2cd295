"""The report and the VTU files of a run."""

from pathlib import Path

import numpy as np
import xarray as xr

from tertiary.design.answer import Answer, answer_of
from tertiary.design.outcome import outcomes_of
from tertiary.design.words import noun_of
from tertiary.plots.choice import one_wave, wave_position
from tertiary.report.answer_page import write_report
from tertiary.report.chapters import convergence_chapter, maps_chapter, sweep_chapter, wave_chapter
from tertiary.report.page import Chapter
from tertiary.results.digits import counted, given
from tertiary.results.vtu import write_hull, write_surface
from tertiary.results.waves import stack_waves

_MOST_DETAILED, _MOST_DETAILED_OF_MANY, _MANY = 3, 2, 20
_MOST_MAPS = 4


def write_pictures(result: xr.Dataset, folder: Path, wave: str | None = None, answer: Answer | None = None) -> None:
    """Write report.html, hull.vtu and, if the result has fields, surface.vtu.

    `wave` is drawn first and is the one in surface.vtu. By default it is the worst that converged.
    """
    result = result if "wave" in result.dims else stack_waves([result])
    answer = answer or answer_of(outcomes_of(result))
    positions = {outcome: index for index, outcome in enumerate(answer.outcomes)}
    order = [positions[outcome] for outcome in answer.waves]
    featured = order[0] if wave is None else wave_position(result, wave)
    name, has_fields = answer.outcomes[featured].sea.name, "height_ratio" in result
    chapters = _wave_chapters(result, answer, order, featured)
    chapters += [maps_chapter(answer, _MOST_MAPS), sweep_chapter(result, answer, order), convergence_chapter(result)]
    write_report(
        "run.html",
        folder,
        answer,
        title=result.attrs.get("title") or f"Run-up on {result.attrs['hull']}",
        chapters=chapters,
        settings=_settings(result),
        case_text=result.attrs.get("case_text", ""),
        surface_wave=name if has_fields else None,
    )
    write_hull(result, folder / "hull.vtu")
    if has_fields:
        write_surface(one_wave(result, name), folder / "surface.vtu")


def _wave_chapters(result: xr.Dataset, answer: Answer, order: list[int], featured: int) -> list[Chapter]:
    """The featured wave in full, then the worst of other [[waves]] tables and directions."""
    seas = [outcome.sea for outcome in answer.outcomes]
    leaders: dict[tuple[str, float], int] = {}
    for index in (featured, *order):
        leaders.setdefault((seas[index].group, seas[index].direction_deg), index)
    shown = list(leaders.values())[: _MOST_DETAILED if len(order) <= _MANY else _MOST_DETAILED_OF_MANY]
    chapters = [wave_chapter(result, index, in_full=index == featured) for index in shown]
    if len(shown) < len(order):
        which = "the worst" if featured == order[0] else "the one asked for"
        if len(shown) > 1:
            which += ", then the worst of other groups and directions"
        lead = (
            f"Drawn in detail: {len(shown)} of {counted(len(order), noun_of(answer.outcomes))}, {which}. "
            "`tertiary report --wave NAME` draws any other."
        )
        chapters.insert(0, Chapter("", lead))
    return chapters


def _settings(result: xr.Dataset) -> dict[str, str]:
    """The numerical ones. The first page has the hull and the water."""

    def span(name: str, unit: str = "") -> str:
        least, most = given(float(result[name].min())), given(float(result[name].max()))
        return f"{least}{unit}" if least == most else f"{least} to {most}{unit}"

    components = np.isfinite(result["frequency"].values).sum(axis=1)
    settings = {
        "panels of the finest mesh": f"{result.sizes['panel']:,}",
        "gravity": span("gravity", " m/s²"),
        "upwave": span("upwave", " m"),
        "half-width": span("half_width", " m"),
        "grid points per wavelength": span("points_per_wavelength"),
        "components": " to ".join(map(str, sorted({components.min(), components.max()}))),
        "self-interaction": ", ".join(np.unique(result["self_interaction"].values)),
        "tolerance, passes made": f"{result['tolerance'].values.max():g}, {span('iterations')}",
    }
    if (result["directions"] > 1).any():
        settings["directions in the lens"] = span("directions")
    if np.isfinite(result["bin_width"].values).any():
        settings["energy outside the band"] = f"up to {100 * result['energy_left_out'].values.max():.2g} %"
    return settings
