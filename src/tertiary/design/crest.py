"""The design run-up: the level at the chosen fractile, with the crest that second-order waves add to it."""

import math
from typing import NamedTuple

import numpy as np

from tertiary.arrays import Booleans, Floats
from tertiary.design.harmonics import Moments, Response
from tertiary.design.record import Record
from tertiary.design.statistics import statistics_of
from tertiary.theory.crest import Spreading, group_crest, sea_crest

_GROUP_COMPONENTS = 14
_DISTURBED = 3  # sizes of a small body, from its middle: there it changes the water's speed by 3 %


class DesignCrest(NamedTuple):
    height: Floats
    """(P,) m, relative to the hull."""
    method: np.ndarray
    """(P,) how it was found: "diffraction", "wall", "open_water" or "asymmetry"."""


def design_crest(record: Record, response: Response, level: Floats) -> DesignCrest:
    """From the first-harmonic `level` (m) of the relative run-up at each point.

    It is that of second-order diffraction wherever that is solved, and elsewhere the local estimate.
    """
    cells = response.cells
    if (factor := record.criteria.asymmetry) is not None:  # |αη − z|² = |(α − 1) η + ζ|²
        energy = (factor - 1) ** 2 * cells.elevation + cells.relative + 2 * (factor - 1) * cells.with_water.real
        height = statistics_of(record, response, np.maximum(energy, 0)).fractile_level
        return DesignCrest(height, np.full(len(level), "asymmetry"))
    if record.second_order is None:
        return _local_crest(record, response, level)

    height = record.second_order.crest(response, level)
    solved = np.isfinite(height) & ~record.site.in_gap  # its flows have no damping in a gap
    separates = _flow_separates(record, response)
    if solved.all() and not separates.any():
        return DesignCrest(height, np.full(len(level), "diffraction"))
    local = _local_crest(record, response, level)
    height = np.where(separates, np.maximum(height, local.height), height)
    return DesignCrest(np.where(solved, height, local.height), np.where(solved, "diffraction", local.method))


def _flow_separates(record: Record, response: Response) -> Booleans:
    """The points at and beside a fixed body that is smaller than the water's own excursion, such as a thin pile.

    Potential flow speeds up along its flanks and draws the surface down, however small it is. Real water separates, so
    there the solved crest may raise the local estimate, but not lower it.
    """
    site, water = record.site, record.water
    level = statistics_of(record, response, np.ones((len(response.variance), 1))).fractile_level.item()
    excursion = level / math.tanh(2 * math.pi * water.depth / record.numerics.peak_wavelength)
    separates = np.zeros(len(site.points), bool)
    for number, body in enumerate(site.bodies):
        waterline = site.points[: site.stations][site.body[: site.stations] == number]
        if not body.moves and (size := np.ptp(waterline, axis=0).max()) < excursion:
            separates |= np.linalg.norm(site.points - waterline.mean(axis=0), axis=1) < _DISTURBED * size
    return separates


def _local_crest(record: Record, response: Response, level: Floats) -> DesignCrest:
    """The crest of the mean wave group about the level (Lindgren 1970; Tromans, Anaturk and Hagemeijer 1991).

    At a wall its bound waves are those of an incident and an outgoing wave. Elsewhere they are those of one
    progressive wave as high as the water there, and are not allowed to lower the level.
    """
    wall = record.site.wall
    frequency, group = _group(record, response)
    scale = level / np.maximum(group.relative.sum(axis=0), np.finfo(float).tiny)
    water, rise = group.with_water * scale, group.with_rise * scale
    incident = np.where(wall, group.with_incident * scale, water)
    nearest = np.abs(frequency[:, None] - record.sea.frequency_hz).argmin(axis=1)
    beta, depth_and_gravity = response.harmonics.beta[nearest], (record.water.depth, record.water.gravity)
    spreading = Spreading.of(np.radians(record.sea.rays_deg), record.sea.shares[nearest])
    crest, continuous = np.empty_like(level), record.numerics.self_interaction == "continuous"
    for points in (wall, ~wall):
        first, second, angle, hull = (each[:, points].T for each in (incident, water - incident, beta, rise))
        crest[points] = group_crest(
            2 * np.pi * frequency, first, second, angle, *depth_and_gravity, continuous, hull, spreading
        )
    return DesignCrest(np.where(wall, crest, np.maximum(crest, level)), np.where(wall, "wall", "open_water"))


def most_probable_crest(record: Record, response: Response, maximum: Floats) -> Floats:
    """The water's own crest above its most probable `maximum`, by the local estimate."""
    sea, harmonics = record.sea, response.harmonics
    height = np.sqrt(harmonics.moments.elevation)
    incident = harmonics.mean(harmonics.elevation.conj() * harmonics.incident) / np.where(height > 0, height, 1)
    waves = (sea.omega, incident * sea.amplitude[:, None], (height - incident) * sea.amplitude[:, None], harmonics.beta)
    return sea_crest(
        *waves,
        maximum,
        record.water.depth,
        record.water.gravity,
        self_interaction=record.numerics.self_interaction,
        gaussian=sea.is_spectrum,
        spreading=Spreading.of(np.radians(sea.rays_deg), sea.shares),
    )


def _group(record: Record, response: Response) -> tuple[Floats, Moments]:
    """Frequencies (Hz), and each one's part in the group that has its relative crest at t = 0, to a common scale."""
    cells, frequency = response.cells, response.frequency_hz
    if not record.sea.is_spectrum:  # fixed amplitudes, whose crests all meet
        weights = record.sea.amplitude[:, None] / np.sqrt(np.where(cells.relative == 0, 1, cells.relative))
        return frequency, Moments(*(weights * array for array in cells.arrays))
    # The cost goes as the square of the count. Lumps that are narrow where the run-up is strong lose least.
    strength = response.variance * (np.nan_to_num(cells.relative).mean(axis=1) + 1e-12)
    step = np.gradient(np.log(frequency)) if len(frequency) > 1 else np.ones(1)
    measure = np.cumsum(np.cbrt(strength * step**2))
    starts = np.unique(
        np.searchsorted(measure, measure[-1] * np.arange(_GROUP_COMPONENTS) / _GROUP_COMPONENTS, "right")
    )
    mean = np.add.reduceat(strength * frequency, starts) / np.add.reduceat(strength, starts)
    return mean, Moments(*(np.add.reduceat(response.spectrum(array), starts) for array in cells.arrays))
