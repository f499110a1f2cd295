"""Each theory's response to a sea: in every ray, and on cells fine enough for the statistics."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from tertiary.arrays import Booleans, Complexes, Floats, Integers
from tertiary.design.harmonics import Continuum, Harmonics, LinearSolution, Moments, Response, TertiarySolution
from tertiary.design.record import Record
from tertiary.design.transfer import carried, carried_moments, from_bins, gain_of, onto_rays, with_gain
from tertiary.results.theories import Theory
from tertiary.sea import Sea


def response_of(record: Record, theory: Theory) -> Response:
    if theory is Theory.LINEAR:
        return _linear(record.sea, record.linear)
    return _tertiary(record.sea, record.tertiary or _no_solution(record.linear))


def in_band(sea: Sea, continuum: Continuum) -> Booleans:
    """Which of the fine cells the sea's `band_hz` keeps."""
    low, high = sea.band_hz or (0, np.inf)
    return (continuum.frequency_hz > low) & (continuum.frequency_hz < high)


def _linear(sea: Sea, solution: LinearSolution) -> Response:
    bins = (solution.rays or solution.components).moments
    frequency, variance, cells = sea.frequency_hz, sea.amplitude**2 / 2, bins
    if (continuum := solution.continuum) is not None:
        kept = in_band(sea, continuum)
        frequency, variance, cells = continuum.frequency_hz[kept], continuum.variance[kept], continuum.moments[kept]
    return Response(Theory.LINEAR, solution.components, solution, bins, frequency, variance, cells)


def _tertiary(sea: Sea, solution: TertiarySolution) -> Response:
    """The change is carried from the components' few directions to all the rays, and from the bins to the cells."""
    linear = _linear(sea, solution.base)
    bins = cells = carried_moments(linear.bins, linear.harmonics.moments, solution.components.moments)
    if solution.base.continuum is not None:

        def in_cells(moments: Moments) -> Moments:
            return Moments(*(from_bins(sea, linear.frequency_hz, array) for array in moments.arrays))

        cells = carried_moments(linear.cells, in_cells(linear.bins), in_cells(bins))
    return replace(linear, theory=Theory.TERTIARY, harmonics=solution.components, bins=bins, cells=cells)


def _no_solution(linear: LinearSolution) -> TertiarySolution:
    """An iterate that has not converged is no answer: its values are NaN."""
    known = linear.components
    amplitudes = (known.incident, known.scattered, known.beta, known.rise, known.motions, known.forces)
    unknown = Harmonics(known.direction, known.share, *(np.full_like(each, np.nan) for each in amplitudes))
    return TertiarySolution(unknown, linear)


def directional_rao(sea: Sea, response: Response, rows: Integers) -> Floats:
    """(F, rays, rows) of the water's elevation."""

    def energy(harmonics: Harmonics) -> Floats:
        return np.abs(harmonics.elevation[..., rows]) ** 2

    components, rays = response.base.components, response.base.rays
    if rays is None:
        return np.sqrt(energy(response.harmonics))
    if response.theory is Theory.LINEAR:
        return np.sqrt(energy(rays))
    gain = gain_of(energy(components), energy(response.harmonics))
    by_ray = with_gain(energy(rays), onto_rays(sea, components.direction, gain))
    # Interpolation over direction loses a little, and the rays must add up to the RAO of their bin.
    total, wanted = rays.mean(by_ray)[:, None], response.bins.elevation[:, None, rows]
    return np.sqrt(carried(by_ray, total, wanted, small=0))


def rao_over_rays(response: Response, amplitudes: Callable[[Harmonics], Complexes]) -> Floats:
    """(F, N) of the N forces or motions that `amplitudes` picks, as the root mean square over the rays."""

    def energy(harmonics: Harmonics) -> Floats:
        return harmonics.mean(np.abs(amplitudes(harmonics)) ** 2)

    components, rays = response.base.components, response.base.rays
    return np.sqrt(carried(energy(rays or components), energy(components), energy(response.harmonics), small=0))


def fine_phases(sea: Sea, response: Response, gauges: Integers) -> Floats:
    """(2, C, gauges) rad, of the run-up and the relative run-up: the linear phase, and the bins' tertiary lag."""
    continuum, before, after = response.base.continuum, response.base.components, response.harmonics
    assert continuum is not None
    phases = continuum.phases[:, in_band(sea, continuum)]
    if response.theory is Theory.LINEAR:
        return phases
    pairs = ((before.elevation, after.elevation), (before.relative, after.relative))
    turns = [before.mean(new[..., gauges] * old[..., gauges].conj()) for old, new in pairs]
    # Adding zero makes the −0 outside the bins a +0, whose angle is 0 and not π.
    return phases + np.angle([from_bins(sea, response.frequency_hz, turn) + 0.0 for turn in turns])
