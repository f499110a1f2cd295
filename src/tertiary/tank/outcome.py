"""One wave run in the tank: its values, and the doubts about them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from tertiary.errors import Notice
from tertiary.tank.analysis import Values, drift_periods, regular_values, sea_values
from tertiary.tank.layout import CORNER_WAVELENGTHS
from tertiary.tank.planning import TankTrial
from tertiary.tank.running import BlowUpError, Run, run_both

OK, BLEW_UP = "ok", "blew_up"
_TELLING_BREAKING = 0.05  # of the time
_HEIGHT_MISMATCH = 0.05
_MOST_NAMED = 5


@dataclass(frozen=True, eq=False)
class TankResult:
    """`runs` are the nonlinear and the linear one. A tank that blew up has no runs and no values."""

    trial: TankTrial
    runs: tuple[Run, Run] | None
    values: Values
    notices: tuple[Notice, ...]

    @property
    def status(self) -> str:
        return OK if self.runs else BLEW_UP


def run_trial(trial: TankTrial, seed: int, advanced: Callable[[float], None] = lambda share: None) -> TankResult:
    """`advanced` is told the share of the work that is done."""
    layout = trial.layout
    try:
        runs = run_both(layout, trial.points, seed, advanced)
    except BlowUpError as error:
        message = (
            f"The tank blew up: its surface grew without bound after {error.time:.3g} s, so it gives no numbers. "
            "The waves are too steep for third-order equations. Lower them, or shorten `upwave`."
        )
        return TankResult(trial, None, {}, (Notice("tank_blew_up", message),))
    values = (sea_values if layout.sea.is_spectrum else regular_values)(layout, *runs)
    values["breaking_share"] = np.full(len(trial.gauges), runs[0].breaking[-layout.analysed_steps :].mean())
    return TankResult(trial, runs, values, tuple(_doubts(trial, values)))


def _doubts(trial: TankTrial, values: Values) -> Iterator[Notice]:
    layout, sea, block = trial.layout, trial.layout.sea, trial.layout.block
    if (share := values["breaking_share"][0]) > _TELLING_BREAKING:
        yield Notice(
            "tank_breaking",
            f"Some wave in the tank was breaking {100 * share:.0f} % of the time. The tank's breaking model is not "
            "calibrated, and the larger this share, the more the values rest on it. Check such waves in a basin.",
        )
    if not values["settled"].all():
        worst = int(np.argmax(values["drift"] * ~values["settled"]))
        when = "between the halves of the record" if sea.is_spectrum else f"in {drift_periods(layout)} periods"
        yield Notice(
            "tank_unsettled",
            f"The tank's record had not settled: at {trial.gauges[worst]!r} the response still changed by "
            f"{100 * values['drift'][worst]:.1f} % {when}. Run for more `periods`. Steep waves on a wide face may "
            "never settle.",
        )
    asked = 4 * np.sqrt(np.sum(sea.amplitude**2) / 2) if sea.is_spectrum else 2 * sea.amplitude[0]
    if abs((made := values["incident_height_m"][0]) / asked - 1) > _HEIGHT_MISMATCH:
        yield Notice(
            "tank_height",
            f"With no hull, the tank's waves arrive {made:.3g} m high, and the model's are {asked:.3g} m. They break "
            "or change shape on their way, so the two do not meet the same waves. Lower them, or shorten `upwave`.",
        )
    to_corner = np.hypot(*(np.abs(trial.points) - [block.length / 2, block.face / 2]).T)
    if (near := np.flatnonzero(to_corner < (reach := CORNER_WAVELENGTHS * layout.wavelength))).size:
        named = ", ".join(repr(trial.gauges[index]) for index in near[:_MOST_NAMED])
        more = " and more" if near.size > _MOST_NAMED else ""
        yield Notice(
            "tank_corner",
            f"Within {reach:.3g} m of a corner the tank fades its nonlinear terms out, so it gives too low a crest at "
            f"{named}{more}. Compare at gauges further from the corners.",
        )
