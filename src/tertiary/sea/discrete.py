"""A sea as the solver takes it: components that travel in one direction."""

from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from tertiary.arrays import Floats
from tertiary.errors import Notice

Kind = Literal["regular", "components", "jonswap", "white", "file"]


@dataclass(frozen=True, eq=False)
class Sea:
    """Wave components in ascending frequency, as `discretize` makes them.

    `amplitude` is in metres, and is zero for a bin that holds no energy. `hs` is 4√m₀ of the whole input, and
    `energy_left_out` the fraction of that m₀ which the components lack; `energy_above` is the part of it that lies
    above the band. `description` holds the inputs, fit for JSON.
    """

    kind: Kind
    frequency_hz: Floats
    amplitude: Floats
    direction_deg: float
    peak_period: float
    hs: float
    bin_edges_hz: Floats | None = None
    energy_left_out: float = 0.0
    energy_above: float = 0.0
    notices: tuple[Notice, ...] = ()
    description: dict[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name in ("frequency_hz", "amplitude", "bin_edges_hz"):
            if getattr(self, name) is not None:
                array = np.array(getattr(self, name), dtype=float)
                array.flags.writeable = False
                object.__setattr__(self, name, array)

    @property
    def is_spectrum(self) -> bool:
        """Whether the components are the bins of a continuous spectrum."""
        return self.bin_edges_hz is not None

    @property
    def omega(self) -> Floats:
        """Angular frequencies (rad/s)."""
        return 2 * np.pi * self.frequency_hz
