"""A warning, with its numbers, for each limit of the model that the run-up meets."""

from collections.abc import Iterator

import numpy as np

from tertiary.arrays import Floats
from tertiary.description.record import Record
from tertiary.errors import Notice
from tertiary.sea import Sea

BREAKING_STEEPNESS = 0.6
_URSELL_LIMIT = 26
_AMBIGUOUS = 1.0  # k × local amplitude; the basin box has two steady states from about 1.3
_TELLING_TAIL = 0.05  # of the run-up


def shallow_water(height: float, wavelength: float, depth: float) -> list[Notice]:
    if (ursell := height * wavelength**2 / depth**3) <= _URSELL_LIMIT:
        return []
    message = (
        f"The Ursell number is {ursell:.3g}, above {_URSELL_LIMIT}: in {depth:g} m of water these waves are not weakly "
        "nonlinear, and the tertiary result does not hold. Use a shallow-water model or a basin test."
    )
    return [Notice("shallow_water", message)]


def local_steepness(sea: Sea, k: Floats, rao: Floats) -> Floats:
    """k × local amplitude at each point. For a spectrum: half the significant height, at the mean wavenumber."""
    amplitudes = rao * sea.amplitude[:, None]
    if not sea.is_spectrum:
        return k @ amplitudes
    return k @ amplitudes**2 * np.sqrt(2 / np.maximum(np.sum(amplitudes**2, axis=0), np.finfo(float).tiny))


def breaking(record: Record, steepness: Floats) -> Iterator[Notice]:
    if steepness.max() > BREAKING_STEEPNESS:
        x, y = record.site.points[steepness.argmax()]
        amplitude = "significant amplitude" if record.sea.is_spectrum else "amplitude"
        yield Notice(
            "breaking",
            f"At [{x:.4g}, {y:.4g}], k × local {amplitude} is {steepness.max():.2f}, and a standing wave breaks near "
            f"{BREAKING_STEEPNESS}. The model has no breaking: check this run-up in a basin."
            + " Waves this steep may also have more than one steady state."
            * bool(steepness.max() > _AMBIGUOUS),
        )


def short_waves(sea: Sea, rao: Floats) -> Iterator[Notice]:
    """`rao` is at the worst point. The waves above the band are credited with that of its last component."""
    variance = np.sum((rao * sea.amplitude) ** 2) / 2
    if sea.bin_edges_hz is None or not variance > 0:
        return
    growth = np.sqrt(1 + sea.energy_above * (rao[-1] * sea.hs / 4) ** 2 / variance) - 1
    if growth > _TELLING_TAIL:
        yield Notice(
            "short_waves",
            f"The waves above {sea.bin_edges_hz[-1]:.3g} Hz are left out. They hold {100 * sea.energy_above:.2g} % of "
            f"the energy. With the last bin's RAO of {rao[-1]:.2g} they would add about {100 * growth:.0f} % to the "
            "highest run-up, and in a steep sea they focus more than that. Try a `band_hz` that reaches higher.",
        )


def worst_in_lee(x: float, y: float) -> Notice:
    return Notice(
        "lee_maximum",
        f"The highest run-up, at [{x:.4g}, {y:.4g}], is in the hull's lee, where the tertiary result means little. "
        "Compare it with the linear one there.",
    )
