"""Waves of given frequencies: a regular wave, and a list of components."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass

import numpy as np

from tertiary import checks
from tertiary.arrays import Floats
from tertiary.errors import ParameterError
from tertiary.sea import parameters
from tertiary.sea.discrete import Sea
from tertiary.theory.dispersion import wavenumber

BREAKING_STEEPNESS = 1 / 7
_SAME_FREQUENCY = 1e-9  # relative


@dataclass(frozen=True)
class RegularWave:
    """A regular wave, given by its period and either its height or its steepness.

    Parameters
    ----------
    period
        In seconds.
    height
        From trough to crest (m).
    direction_deg
        Where the wave travels: 0 is towards +x, and 90 towards +y.
    steepness
        The height over the linear wavelength, up to 1/7.
    """

    period: float
    height: float | None = None
    direction_deg: float = 0.0
    steepness: float | None = None

    def __post_init__(self) -> None:
        parameters.store(
            self,
            period=parameters.period("period", self.period),
            direction_deg=parameters.direction(self.direction_deg),
        )
        if self.height is not None and self.steepness is not None:
            raise ParameterError("height and steepness are both given. Keep one of them.", "steepness")
        if self.height is not None:
            parameters.store(self, height=parameters.height("height", self.height))
        elif self.steepness is None:
            raise ParameterError("a regular wave needs height (m) or steepness (height over wavelength). Give one.")
        else:
            steepness = checks.positive_number("steepness", self.steepness)
            if steepness > BREAKING_STEEPNESS:
                raise ParameterError(
                    f"steepness is {steepness:g}, but no wave is steeper than 1/7. "
                    "Give height over wavelength as a fraction: 0.03 for 3 %.",
                    "steepness",
                )
            parameters.store(self, steepness=steepness)

    def discretize(self, water_depth: float = math.inf, g: float = 9.81) -> Sea:
        """The wave as a sea of one component."""
        water_depth, g = (
            checks.positive_number("water_depth", water_depth, allow_infinite=True),
            checks.positive_number("g", g),
        )
        height = self.height or 0.0
        if self.steepness is not None:
            height = self.steepness * 2 * math.pi / float(wavenumber(2 * math.pi / self.period, water_depth, g))
        return Sea(
            kind="regular",
            frequency_hz=np.array([1 / self.period]),
            amplitude=np.array([height / 2]),
            direction_deg=self.direction_deg,
            peak_period=self.period,
            hs=math.sqrt(2) * height,
            notices=parameters.radians_notices("direction_deg", self.direction_deg),
            description={"kind": "regular"} | {key: value for key, value in asdict(self).items() if value is not None},
        )


@dataclass(frozen=True)
class WaveComponents:
    """Regular waves that travel together.

    Parameters
    ----------
    frequency_hz, amplitude
        The frequency (Hz) and the amplitude (m) of each of up to 400 waves.
    direction_deg
        Where the waves travel: 0 is towards +x, and 90 towards +y.
    """

    frequency_hz: Sequence[float] | Floats
    amplitude: Sequence[float] | Floats
    direction_deg: float = 0.0

    def __post_init__(self) -> None:
        frequency = parameters.not_negative_list("frequency_hz", self.frequency_hz)
        amplitude = parameters.not_negative_list("amplitude", self.amplitude)
        if frequency.size > parameters.MAX_COMPONENTS:
            raise ParameterError(
                f"there are {frequency.size} components, and the limit is {parameters.MAX_COMPONENTS}. "
                "Give fewer, or give the sea as a spectrum.",
                "frequency_hz",
            )
        if frequency.size != amplitude.size:
            raise ParameterError(
                f"there are {frequency.size} frequencies and {amplitude.size} amplitudes. Give one amplitude for each.",
                "amplitude",
            )
        ascending = np.sort(frequency)
        for extreme in ascending[[0, -1]]:
            checks.within("frequency_hz", extreme, parameters.FREQUENCY_RANGE, "Give it in hertz.")
        repeated = ascending[1:][np.diff(ascending) <= _SAME_FREQUENCY * ascending[1:]]
        if repeated.size:
            raise ParameterError(
                f"two components have the frequency {repeated[0]:g} Hz ({1 / repeated[0]:g} s). Merge them into one.",
                "frequency_hz",
            )
        parameters.height("amplitude", amplitude.max())
        parameters.store(
            self,
            frequency_hz=tuple(frequency.tolist()),
            amplitude=tuple(amplitude.tolist()),
            direction_deg=parameters.direction(self.direction_deg),
        )

    def discretize(self, water_depth: float = math.inf, g: float = 9.81) -> Sea:
        """The components in ascending frequency. Depth and gravity do not change them."""
        frequency, amplitude = np.array(self.frequency_hz), np.array(self.amplitude)
        order = np.argsort(frequency)
        return Sea(
            kind="components",
            frequency_hz=frequency[order],
            amplitude=amplitude[order],
            direction_deg=self.direction_deg,
            peak_period=float(1 / frequency[order][amplitude[order].argmax()]),
            hs=4 * math.sqrt(np.sum(amplitude**2) / 2),
            notices=parameters.radians_notices("direction_deg", self.direction_deg),
            description={
                "kind": "components",
                "frequency_hz": frequency.tolist(),
                "amplitude": amplitude.tolist(),
                "direction_deg": self.direction_deg,
            },
        )
