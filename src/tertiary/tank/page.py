"""simulation.html."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import numpy as np
import xarray as xr

from tertiary.design.words import describe
from tertiary.plots.choice import outcome_at
from tertiary.report.drawing import chart, pair
from tertiary.report.page import Chapter, Gallery, write_page
from tertiary.report.warning_kinds import warning_kinds
from tertiary.results.waves import grouped_notices, select_wave
from tertiary.tank import pictures
from tertiary.tank.files import PAGE_FILE
from tertiary.tank.outcome import TankResult
from tertiary.tank.tables import comparison_tables

_MOST_WAVES, _MOST_GAUGES = 12, 4


def write_simulation_page(
    simulation: xr.Dataset, outcomes: Sequence[TankResult], result: xr.Dataset, folder: Path
) -> None:
    drawn = [outcome for outcome in outcomes if outcome.runs]
    chapters = [_chapter(outcome, select_wave(result, outcome.trial.name)) for outcome in drawn[:_MOST_WAVES]]
    notices = grouped_notices(simulation) | grouped_notices(result.sel(wave=simulation["wave"]))
    write_page(
        "simulation.html",
        folder / PAGE_FILE,
        title=result.title,
        tables=comparison_tables(simulation),
        warnings=warning_kinds(notices, len(outcomes)),
        chapters=chapters,
        left_out=len(drawn) > _MOST_WAVES or simulation.sizes["gauge"] > _MOST_GAUGES,
        most=(_MOST_WAVES, _MOST_GAUGES),
        seed=simulation.seed,
        case_text=simulation.case_text,
    )


def _chapter(outcome: TankResult, model: xr.Dataset) -> Chapter:
    trial, layout = outcome.trial, outcome.trial.layout
    is_sea = layout.sea.is_spectrum
    highest = np.sort(np.argsort(-outcome.values["highest_crest_m" if is_sea else "crest_m"])[:_MOST_GAUGES])

    def gallery(what: str, draw: Callable[..., None], caption: str) -> Gallery:
        charts = [
            chart(f"{what} at {trial.gauges[gauge]}", partial(draw, outcome=outcome, model=model, gauge=gauge))
            for gauge in highest
        ]
        return Gallery(caption, charts)

    patterns = pair(
        "Wave height in the tank and the model", partial(pictures.draw_patterns, outcome=outcome, model=model)
    )
    quantity = "The significant height of the last few wave groups" if is_sea else "The first harmonic of each period"
    galleries = [
        gallery("Build-up", pictures.draw_build_up, f"{quantity}, from calm water. The shaded part is analysed."),
        Gallery("Wave height. The tank's holds all harmonics, and the model's the first.", [patterns]),
    ]
    if is_sea:
        caption = (
            "Each dot is a wave in the tank. The design run-up is for the whole sea state, which is usually far longer "
            "than the record: it is as sound as the model's curve is where the dots are."
        )
        galleries += [
            gallery("Crests", pictures.draw_crests, caption),
            gallery("RAO", pictures.draw_sea_rao, "Where the sea has little energy, bound waves raise the tank's RAO."),
        ]
    else:
        galleries.append(gallery("Crests", pictures.draw_last_waves, "The last three waves of the record."))
    lead = (
        f"{describe(outcome_at(model).sea)}, {model['upwave'].item():.4g} m upwave. "
        f"The tank has {layout.cells.along.count} × "
        f"{layout.cells.across.count} cells, and {layout.steps_per_period} steps a period."
    )
    return Chapter(trial.name, lead, galleries)
