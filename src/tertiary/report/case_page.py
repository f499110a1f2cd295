"""The report and the VTU files of a run."""

from pathlib import Path

import numpy as np
import xarray as xr

from tertiary.plots.choice import one_wave, ranked, wave_position
from tertiary.report.answer import write_report
from tertiary.report.chapters import convergence_chapter, maps_chapter, sweep_chapter, wave_chapter
from tertiary.report.drawing import report_style
from tertiary.report.page import Chapter, given
from tertiary.results.outcomes import outcomes_of
from tertiary.results.vtu import write_hull, write_surface
from tertiary.results.waves import stack_waves

_MOST_DETAILED = 3
_MOST_MAPS = 4


def write_pictures(result: xr.Dataset, folder: Path, wave: str | None = None) -> None:
    """Write report.html, hull.vtu and, if the result has fields, surface.vtu.

    `wave` is drawn first and is the one in surface.vtu. By default it is the worst that converged.
    """
    result = result if "wave" in result.dims else stack_waves([result])
    featured = wave_position(result, wave)
    name, has_fields = str(result["wave"].values[featured]), "height_ratio" in result
    outcomes = outcomes_of(result)
    with report_style():
        chapters = _wave_chapters(result, featured)
        chapters += [maps_chapter(outcomes, _MOST_MAPS), sweep_chapter(result)]
        chapters.append(convergence_chapter(result))
    write_report(
        "run.html",
        folder,
        outcomes,
        title=result.attrs.get("title") or f"Run-up on {result.attrs['hull']}",
        chapters=chapters,
        settings=_settings(result),
        case_text=result.attrs.get("case_text", ""),
        surface_wave=name if has_fields else None,
    )
    write_hull(result, folder / "hull.vtu")
    if has_fields:
        write_surface(one_wave(result, name), folder / "surface.vtu")
    else:
        (folder / "surface.vtu").unlink(missing_ok=True)


def _wave_chapters(result: xr.Dataset, featured: int) -> list[Chapter]:
    """The featured wave in full, then the worst of other [[waves]] tables and directions."""
    order, names = ranked(result), result["wave"].values
    families = list(zip(result["group"].values, result["direction_deg"].values, strict=True))
    leaders: dict[tuple[str, float], int] = {}
    for index in (featured, *order):
        leaders.setdefault(families[index], int(index))
    shown = list(leaders.values())[: _MOST_DETAILED if len(order) <= 20 else 2]
    chapters = [wave_chapter(result, index, str(names[index]), in_full=index == featured) for index in shown]
    if len(shown) < len(order):
        first = "the worst" if featured == order[0] else "the one asked for"
        others = ", then the worst of other groups and directions" * (len(shown) > 1)
        lead = (
            f"Drawn in detail: {len(shown)} of {len(order)} waves, {first}{others}. "
            "`tertiary report --wave NAME` draws any other."
        )
        chapters.insert(0, Chapter("", lead))
    return chapters


def _settings(result: xr.Dataset) -> dict[str, str]:
    def span(name: str, unit: str = "", scale: float = 1) -> str:
        least, most = (given(scale * float(pick(result[name].values))) for pick in (np.min, np.max))
        return (least if least == most else f"{least} to {most}") + unit

    length, beam, draught = map(given, np.ptp(result["hull_vertices"].values, axis=0).tolist())
    state = "floating" if "dof" in result.dims else "fixed"
    components = np.isfinite(result["frequency"].values).sum(axis=1)
    deck = "waterline_local_freeboard" if "waterline_local_freeboard" in result else "freeboard"
    settings = {
        "hull": f"{result.attrs['hull']}, {state}, {result.sizes['panel']:,} panels",
        "wetted length × beam × draught": f"{length} × {beam} × {draught} m",
        "freeboard": span(deck, " m") if np.isfinite(result[deck]).any() else "not given",
        "water depth": span("water_depth", " m") if np.isfinite(result["water_depth"]).all() else "deep",
        "density, gravity": f"{span('density', ' kg/m³')}, {span('gravity', ' m/s²')}",
        "upwave": span("upwave", " m"),
        "half-width": span("half_width", " m"),
        "grid points per wavelength": span("points_per_wavelength"),
        "components": " to ".join(map(str, sorted({components.min(), components.max()}))),
        "self-interaction": ", ".join(np.unique(result["self_interaction"].values)),
        "tolerance, passes made": f"{result['tolerance'].values.max():g}, {span('iterations')}",
    }
    if np.isfinite(result["bin_width"].values).any():
        settings["duration of a sea state"] = span("storm_duration", " h", 1 / 3600)
        if "fractile" in result:
            settings["fractile"] = span("fractile")
        if "directions" in result and (result["directions"] > 1).any():
            settings["directions in the lens"] = span("directions")
        settings["energy outside the band"] = f"up to {100 * result['energy_left_out'].values.max():.2g} %"
    return settings
