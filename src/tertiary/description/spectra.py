"""The response's spectrum. Linear theory is known finely and in every ray; the tertiary change is carried onto it."""

from dataclasses import dataclass, fields

import numpy as np

from tertiary.arrays import Booleans, Floats
from tertiary.description.record import Harmonics, Moments, Record

_SMALL_RESPONSE = 0.25  # RAO²


def changed(target: Moments, before: Moments, after: Moments) -> Moments:
    """`target`, changed as `before` is to `after`: in proportion, but by the same amount where the response is small.

    A ratio alone would blow up at a node of the response, and a difference alone would miss a resonance.
    """
    water, hull = (
        (getattr(target, n) + _SMALL_RESPONSE) / (getattr(before, n) + _SMALL_RESPONSE)
        for n in ("elevation", "relative")
    )
    parts = zip(target.arrays, before.arrays, after.arrays, (water, hull, hull, hull), strict=True)
    return Moments(*(start + (new - old) * factor for start, old, new, factor in parts)).with_added(np.zeros(1))


@dataclass(frozen=True)
class Response:
    """Of one theory. The `cells` are the fine ones inside the sea's band; without a continuum, the sea's own."""

    harmonics: Harmonics
    bins: Moments
    """At the sea's own frequencies."""
    frequency_hz: Floats
    variance: Floats
    """(C,) of the incident sea, m²."""
    cells: Moments

    def spectrum(self, energy: Floats) -> Floats:
        """The variance (C, P) in m² of a response with this RAO² in the cells."""
        return self.variance[:, None] * energy


def in_band(record: Record) -> Booleans:
    assert record.continuum is not None
    frequency, (low, high) = record.continuum.frequency_hz, record.sea.band_hz or (0, np.inf)
    return (frequency > low) & (frequency < high)


def from_bins(record: Record, frequency_hz: Floats, values: Floats) -> Floats:
    """`values` (F, P) at other frequencies: linear between the bins' centres, and 0 outside the lens."""
    own, edges = record.sea.frequency_hz, np.asarray(record.sea.bin_edges_hz)
    place = np.interp(frequency_hz, own, np.arange(len(own)))
    below, part = place.astype(int), (place % 1)[:, None]
    inside = ((frequency_hz > edges[0]) & (frequency_hz < edges[-1]))[:, None]
    return inside * ((1 - part) * values[below] + part * values[np.minimum(below + 1, len(own) - 1)])


def responses(record: Record) -> tuple[Response, Response]:
    """Linear and tertiary. An iterate that has not converged is no answer: its values are NaN."""
    sea, linear = record.sea, record.linear
    unknown = {each.name: np.full_like(getattr(linear, each.name), np.nan) for each in fields(Harmonics)[2:]}
    tertiary = record.tertiary or Harmonics(linear.direction, linear.share, **unknown)
    bins = [linear.moments, tertiary.moments]
    if record.by_ray is not None:
        bins = [exact := record.by_ray.moments, changed(exact, *bins)]
    frequency, variance, cells = sea.frequency_hz, sea.amplitude**2 / 2, bins
    if record.continuum is not None:
        kept = in_band(record)
        frequency, variance = record.continuum.frequency_hz[kept], record.continuum.variance[kept]
        coarse = (Moments(*(from_bins(record, frequency, array) for array in each.arrays)) for each in bins)
        cells = [fine := record.continuum.moments[kept], changed(fine, *coarse)]
    return (
        Response(linear, bins[0], frequency, variance, cells[0]),
        Response(tertiary, bins[1], frequency, variance, cells[1]),
    )


def fine_variables(record: Record, linear: Response, tertiary: Response) -> tuple[dict[str, Floats], dict[str, Floats]]:
    """The fine cells at the gauges: what the theories share with the tertiary values, and the linear ones."""
    gauges, kept = list(record.site.gauges.values()), np.zeros(0, int)
    width, phases = np.zeros(0), np.zeros((2, 0, len(gauges)))
    lags: Floats = phases
    if record.continuum is not None:
        kept, inside = np.arange(len(linear.variance)), in_band(record)
        width, phases = np.diff(record.continuum.edges_hz)[inside], record.continuum.phases[:, inside]
        before, after = linear.harmonics, tertiary.harmonics
        pairs = ((before.elevation, after.elevation), (before.relative, after.relative))
        turns = [before.mean(new[..., gauges] * old[..., gauges].conj()) for old, new in pairs]
        lags = np.angle([from_bins(record, linear.frequency_hz, turn) + 0.0 for turn in turns])
    off_hull = np.where(record.site.moves & ~record.site.on_hull[gauges], np.nan, 0)

    def of(response: Response, angles: Floats) -> dict[str, Floats]:
        cells, degrees = response.cells[kept][:, gauges], (np.degrees(angles) + 180) % 360 - 180
        return {
            "fine_rao": np.sqrt(cells.elevation),
            "fine_relative_rao": np.sqrt(cells.relative) + off_hull,
            "fine_phase_deg": degrees[0],
            "fine_relative_phase_deg": degrees[1] + off_hull,
        }

    shared = {"fine_frequency": linear.frequency_hz[kept], "fine_amplitude": np.sqrt(2 * linear.variance[kept])}
    return shared | {"fine_width": width} | of(tertiary, phases + lags), of(linear, phases)


def directional_raos(record: Record, tertiary: Response) -> tuple[Floats, Floats]:
    """Linear and tertiary (F, rays, gauges). The tertiary change is interpolated between the lens's directions."""
    gauges, sea = list(record.site.gauges.values()), record.sea
    before, after = (np.abs(each.elevation[..., gauges]) ** 2 for each in (record.linear, tertiary.harmonics))
    if record.by_ray is None:
        return np.sqrt(before), np.sqrt(after)
    exact, gain = np.abs(record.by_ray.elevation[..., gauges]) ** 2, (after - before) / (before + _SMALL_RESPONSE)
    found = np.empty_like(exact)
    for n, direction in enumerate(record.linear.direction):
        units = np.eye(len(direction))
        weights = np.array([np.interp(np.radians(sea.rays_deg), direction, unit, period=2 * np.pi) for unit in units])
        found[n] = np.maximum(exact[n] + (exact[n] + _SMALL_RESPONSE) * (weights.T @ gain[n]), 0)
    scale = tertiary.bins.elevation[:, gauges] / np.maximum(record.by_ray.mean(found), np.finfo(float).tiny)
    return np.sqrt(exact), np.sqrt(found * scale[:, None])
