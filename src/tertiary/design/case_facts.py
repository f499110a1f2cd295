"""What a case says of a wave, beyond what its solve needs."""

import json
import math
from dataclasses import dataclass

import xarray as xr

from tertiary.results.stored import StoredWave
from tertiary.results.variables import Variables, declared, with_variables


@dataclass(frozen=True)
class CaseFacts:
    probability: float = math.nan
    """The sea state's share of its climate."""
    climate: str = ""
    return_periods: tuple[float, ...] = ()
    """Years."""
    limiting_family: str = ""
    """The first of the waves that differ from this one only in height, if the case asks for the limiting Hs."""
    added: bool = False
    """Whether it comes from the climate's fitted tail, and not from its records."""
    climate_fit: str = ""
    """The `SiteClimate` as JSON, on one sea state of its climate."""

    @classmethod
    def read(cls, wave: StoredWave) -> "CaseFacts":
        return cls(
            probability=wave.number("probability"),
            climate=wave.text("climate"),
            return_periods=tuple(json.loads(wave.text("return_periods"))),
            limiting_family=wave.text("limiting_family"),
            added=bool(wave.array("added_sea")),
            climate_fit=wave.text("climate_fit"),
        )

    @property
    def variables(self) -> Variables:
        return declared(
            {
                "probability": self.probability,
                "climate": self.climate,
                "return_periods": json.dumps(self.return_periods),
                "limiting_family": self.limiting_family,
                "added_sea": self.added,
                "climate_fit": self.climate_fit,
            }
        )

    def written_into(self, wave: xr.Dataset) -> xr.Dataset:
        return with_variables(wave, self.variables)
