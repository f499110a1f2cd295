"""The limiting height of a sea: what a trial height is judged by, and what a search for it ends in."""

import math
from dataclasses import dataclass

import xarray as xr

from tertiary.design import flags
from tertiary.design.assessment import Assessment
from tertiary.design.doubts import doubts_of, is_too_shallow
from tertiary.results.stored import StoredWave, stored_waves
from tertiary.results.table import Flag
from tertiary.results.theories import ByTheory, Theory
from tertiary.results.variables import Variables, declared, with_variables

FOUND, NOT_REACHED = "found", "not_reached"
STATUSES = {
    "breaking": "waves break at this height, so the tertiary limit is uncertain",
    "shallow_water": "the water is too shallow for the model at this height",
    NOT_REACHED: "the water stays below the deck up to the steepest sea that can stand",
    "not_converged": "the iteration did not converge near the limit, which may be below the linear one",
}
_UNKNOWN = ByTheory(math.nan, math.nan)
_CALM = 1e-12  # m, in place of a run-up of 0 under the logarithm


@dataclass(frozen=True)
class Trial:
    use: float
    """ln(run-up / freeboard) where the margin is least: 0 at the limit, and nearly linear in ln(height).

    It is NaN without a result.
    """
    body: str = ""
    point: str = ""
    out_of_range: str = ""
    """"breaking" or "shallow_water", which then is the status of a limit that is found at this height."""
    flags: tuple[Flag, ...] = ()


def judge_trial(assessment: Assessment, theory: Theory) -> Trial:
    """By the least design margin of all the decks and the hulls' points."""
    worst = assessment.runup[theory].worst
    if not math.isfinite(worst.margin):
        return Trial(math.nan)
    out_of_range = ""
    if assessment.breaking.breaks.any():
        out_of_range = flags.BREAKING.code
    elif is_too_shallow(assessment):
        out_of_range = flags.SHALLOW_WATER.code
    doubts = doubts_of(assessment) if theory is Theory.TERTIARY else {}
    return Trial(
        use=math.log(max(worst.runup, _CALM) / worst.freeboard),
        body=worst.body,
        point=worst.point,
        out_of_range=out_of_range,
        flags=tuple(flag for flag, holds in doubts.items() if holds[worst.row]),
    )


@dataclass(frozen=True)
class Limit:
    """The default is that of a wave whose limit was not asked for."""

    height: ByTheory[float] = _UNKNOWN
    """Hs, or a regular wave's height, in m."""
    status: str = ""
    """`FOUND`, or a key of `STATUSES`. It and the rest are of the tertiary limit."""
    body: str = ""
    point: str = ""
    flags: tuple[Flag, ...] = ()
    period: float = math.nan
    """The peak period (s) at the limit. That of a two-peaked sea can move with its height."""

    @classmethod
    def read(cls, wave: StoredWave) -> "Limit":
        return cls(
            height=ByTheory.of(lambda theory: wave.number("limiting_hs", theory)),
            status=wave.text("limiting_status"),
            body=wave.text("limiting_body"),
            point=wave.text("limiting_point"),
            flags=flags.flags_in(wave.text("limiting_flags")),
            period=wave.number("limiting_period"),
        )

    @property
    def variables(self) -> Variables:
        variables = declared(
            {
                "limiting_status": self.status,
                "limiting_body": self.body,
                "limiting_point": self.point,
                "limiting_flags": flags.codes_of(self.flags),
                "limiting_period": self.period,
            }
        )
        for theory in Theory:
            variables |= declared({"limiting_hs": self.height[theory]}, theory)
        return variables


def with_limit(wave: xr.Dataset, limit: Limit) -> xr.Dataset:
    return with_variables(wave, limit.variables)


def limit_of(wave: xr.Dataset) -> Limit:
    (stored,) = stored_waves(wave)
    return Limit.read(stored)
