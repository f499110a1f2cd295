"""A spectrum that has its own directions, as a buoy or a wave model gives them."""

import hashlib
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from tertiary.arrays import Floats
from tertiary.errors import Notice, ParameterError
from tertiary.sea import parameters, rays
from tertiary.sea.discrete import bounds_hz
from tertiary.sea.spectra import TabulatedSpectrum


class _FoundMean(float):
    """A direction that the user did not give, which `dataclasses.replace` may hand back."""


def refuse_other_directions(given: dict[str, Any]) -> None:
    """Refuse any of these keys that has a value."""
    for key, value in given.items():
        if value is not None:
            remedy = "turn the hull with heading_deg" if key == "direction_deg" else "keep the file's spreading"
            raise ParameterError(
                f'{key} is given, but directions = "file" takes the directions and the spreading from the file. '
                f"Leave out {key} and {remedy}, or leave out directions.",
                key,
            )


@dataclass(frozen=True)
class DirectionalSpectrum(TabulatedSpectrum):
    """A table whose density is shared among compass directions in its own way at each frequency.

    `read_spectrum` makes it. `distribution` has a row for each ascending frequency, which sums to 1, and a column for
    each bearing in `from_deg`, which the waves come from. `heading_deg` is the bearing of the hull's +x.
    `direction_deg` is the mean direction of travel in the hull's axes, and cannot be set.
    """

    direction_deg: float = _FoundMean()
    _: KW_ONLY
    from_deg: Sequence[float] | Floats = field(repr=False)
    distribution: Sequence[Sequence[float]] | Floats = field(repr=False)
    heading_deg: float

    def _check_directions(self) -> None:
        direction = None if isinstance(self.direction_deg, _FoundMean) else self.direction_deg
        refuse_other_directions({"direction_deg": direction} | self._spreading())
        parameters.store(
            self,
            from_deg=tuple(np.asarray(self.from_deg).tolist()),
            distribution=tuple(map(tuple, np.asarray(self.distribution).tolist())),
            heading_deg=parameters.direction(self.heading_deg, "heading_deg"),
        )
        parameters.store(self, direction_deg=_FoundMean(self._mean_direction()))

    @cached_property
    def _by_bearing(self) -> tuple[Floats, Floats]:
        """By frequency and bearing, the density and the variance below."""
        frequency, summed, _ = self._table
        density = summed[:, None] * np.array(self.distribution)
        steps = np.diff(frequency)[:, None] * (density[1:] + density[:-1]) / 2
        return density, np.cumsum(np.vstack([np.zeros(len(self.from_deg)), steps]), axis=0)

    @cached_property
    def _directions(self) -> tuple[float, Floats, Floats]:
        """The mean, the rays, and the matrix that adds the bearings into them."""
        travel = rays.across_compass(np.array(self.from_deg), self.heading_deg)
        mean = rays.mean_direction(travel, self._variance_by_bearing(bounds_hz(self.band_hz))[0])
        return mean, *rays.merged_about(mean, travel)

    def _mean_direction(self) -> float:
        return self._directions[0]

    def _rays(self) -> Floats:
        return self._directions[1]

    def _variance(self, edges_hz: Floats) -> Floats:
        return self._variance_by_bearing(edges_hz) @ self._directions[2]

    def _variance_by_bearing(self, edges_hz: Floats) -> Floats:
        frequency, (density, below) = self._table[0], self._by_bearing
        inside = np.clip(edges_hz, frequency[0], frequency[-1])
        left = np.minimum(np.searchsorted(frequency, inside, side="right"), len(frequency) - 1) - 1
        past, step = (inside - frequency[left])[:, None], np.diff(frequency)[left, None]
        rest = past * (density[left] + (density[left + 1] - density[left]) * past / (2 * step))
        return np.maximum(np.diff(below[left] + rest, axis=0), 0.0)

    def _direction_inputs(self) -> dict[str, Any]:
        table = np.vstack([self.from_deg, self.distribution]).astype("<f8")
        digest = hashlib.sha256(table.tobytes()).hexdigest()
        return {"directions": "file", "heading_deg": self.heading_deg, "directions_sha256": digest}

    def _own_notices(self) -> tuple[Notice, ...]:
        return (*self.notices, *parameters.radians_notices("heading_deg", self.heading_deg))
