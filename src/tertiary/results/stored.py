"""The values of one wave in a result, by their quantity, theory and place. It is far quicker than selecting."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr

from tertiary.results.quantities import QUANTITIES, At
from tertiary.results.theories import Theory


@dataclass(frozen=True, eq=False)
class StoredWave:
    """A name that is not declared, or that the result lacks, is a KeyError."""

    variables: Mapping[Hashable, xr.Variable]
    attrs: Mapping[str, Any]
    index: int

    def has(self, name: str) -> bool:
        """Whether the quantity applies to this result, as the motions do to a floating hull."""
        return QUANTITIES[name].variable() in self.variables

    def array(self, name: str, theory: Theory | None = None, at: At = "gauge") -> np.ndarray:
        variable = self.variables[QUANTITIES[name].variable(theory, at)]
        return variable.values[self.index, ...] if "wave" in variable.dims else variable.values

    def number(self, name: str, theory: Theory | None = None) -> float:
        return float(self.array(name, theory))

    def text(self, name: str) -> str:
        return str(self.array(name).item())

    def everywhere(self, name: str, theory: Theory | None = None) -> np.ndarray:
        """At the waterline's stations, then at the gauges, then at the hulls' points."""
        places: list[At] = ["waterline", "gauge", "point"] if self.has("point") else ["waterline", "gauge"]
        return np.concatenate([self.array(name, theory, at) for at in places], axis=-1)


def stored_waves(result: xr.Dataset) -> list[StoredWave]:
    """Of a result that holds one wave or several."""
    variables = {
        name: each.transpose("wave", ...) if "wave" in each.dims[1:] else each
        for name, each in result.variables.items()
    }
    return [StoredWave(variables, result.attrs, index) for index in range(result.sizes.get("wave", 1))]
