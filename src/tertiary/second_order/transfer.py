"""The quadratic transfer functions of the relative elevation.

At a point, the first harmonic of one frequency is a single mixture of the sea's directions: each in proportion to its
energy and to the point's own response, and all in phase there. That mixture is what a high crest at the point consists
of, so each point gets the transfer functions of its own mixtures. In a long-crested sea they are the usual ones.

What is left out: the scattered potential at difference frequencies, and afloat the incident one too, since the hull
rides it. Slow motions are found from statics.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import combinations_with_replacement

import numpy as np
from scipy.special import ndtri

from tertiary.arrays import Complexes, Floats
from tertiary.second_order import products
from tertiary.second_order.assisting import bound_pairs
from tertiary.second_order.first_order import Flows, incident_level, turned
from tertiary.second_order.free_surface import taper
from tertiary.second_order.products import GroupWave, Level
from tertiary.second_order.shared_solves import SharedSolves, SumFrequency
from tertiary.theory.second_order import Wave, solve_pair
from tertiary.threads import for_each

Compliance = Callable[[Floats, Complexes], Complexes]
"""The matrices from loads to motions, for frequencies (n,) in rad/s and their A + iB/ω (n, J, J)."""

POINTS_AT_ONCE = 20
_QUANTILES = ndtri((np.arange(4) + 0.5) / 4)  # of a normal distribution: the angles between the rays of two sectors
_GAP_IN_A_BAND = 0.45  # steps: the mean difference between two frequencies that are lumped into the same one
_IN_A_SUM = np.linspace(-0.75, 0.75, 7)  # steps: frequencies that a sum stands for, over which a resonance is averaged


@dataclass(frozen=True, eq=False)
class QuadraticTransfer:
    """For amplitudes aₙ of the N mixtures, each with the phase that its first harmonic has at the point,

    ζ = Re[Σ `linear`ₙ aₙ + Σ Σ `sums`ₙₘ aₙ aₘ + Σ Σ `differences`ₙₘ aₙ aₘ*]
    """

    linear: Floats
    """(P, N) the RAO, as the root mean square over the directions."""
    sums: Complexes
    """(P, N, N) 1/m, symmetric."""
    differences: Complexes
    """(P, N, N) 1/m, Hermitian."""

    def as_rows(self) -> Complexes:
        return np.hstack([part.reshape(len(part), -1) for part in (self.linear, self.sums, self.differences)])

    @classmethod
    def from_rows(cls, rows: Complexes, count: int) -> "QuadraticTransfer":
        linear, sums, differences = np.split(rows.astype(complex), [count, count + count**2], axis=1)
        return cls(linear.real, sums.reshape(-1, count, count), differences.reshape(-1, count, count))


def transfer_functions(solves: SharedSolves, shares: Floats, compliance: Compliance) -> QuadraticTransfer:
    """`shares` (N, D) divides each frequency's energy among the directions."""
    sea = MixedSea(solves, shares, compliance)
    shape = (len(solves.model.points), len(shares), len(shares))
    sums, differences = np.empty(shape, complex), np.empty(shape, complex)

    def fill(start: int) -> None:
        rows = slice(start, start + POINTS_AT_ONCE)
        some = _SomePoints(sea, rows)
        for low, high in combinations_with_replacement(range(len(shares)), 2):
            sums[rows, low, high] = sums[rows, high, low] = some.sum_term(low, high) / 2
            differences[rows, low, high] = some.difference_term(low, high) / 2
            differences[rows, high, low] = differences[rows, low, high].conj()

    for_each(fill, range(0, shape[0], POINTS_AT_ONCE))
    incident_sums, incident_differences = sea.incident_potentials()
    return QuadraticTransfer(sea.linear, sums + incident_sums, differences + incident_differences)


class MixedSea:
    """Each point's mixtures, and how the hull answers second-order loads."""

    def __init__(self, solves: SharedSolves, shares: Floats, compliance: Compliance) -> None:
        self.solves, self.model, self.components = solves, solves.model, solves.components
        self._compliance = compliance
        self.omega: list[float] = self.components.omega.tolist()
        mixtures = [self._mixtures(place, share) for place, share in enumerate(shares)]
        self.mixtures: list[Complexes] = [weights for weights, _ in mixtures]
        """For each frequency, (P, D + J) of its basis."""
        self.linear: Floats = np.column_stack([rao for _, rao in mixtures])
        self.per_load = {place: self._per_load(solved) for place, solved in solves.sums.items()}

        model, directions = self.model, self.components.directions
        self.incident = [incident_level(model, omega, directions, model.surface.all_nodes) for omega in self.omega]
        self.static_rise: Floats = model.on_points[..., 2].T @ model.motions.static_compliance
        """(P, J) for a unit of each steady load."""

    def released(self, place: int) -> Complexes:
        """(D, D + J) the flow of a wave from each direction, once the hull is let go."""
        basis, omega = Flows.from_rows(self.solves.bases[place], self.solves.shapes), self.omega[place]
        count = len(self.components.directions)
        excitation, radiation = basis.loads[:count], basis.loads[count:].T.astype(complex) / omega**2
        return np.hstack([np.eye(count), excitation @ self._compliance(np.array([omega]), radiation[None])[0].T])

    def _mixtures(self, place: int, share: Floats) -> tuple[Complexes, Floats]:
        """With the RAO of each. A direction of response R has the amplitude share × R* / RAO (Lindgren 1970)."""
        model, released = self.model, self.released(place)
        basis = Flows.from_rows(self.solves.bases[place], self.solves.shapes)
        water = 1j * self.omega[place] / model.gravity * basis.points[:, 0]
        relative = (released @ (water - basis.motions @ model.on_points[..., 2])).T
        relative[~relative.any(axis=1)] = np.finfo(np.float32).tiny
        rao = np.sqrt(np.abs(relative) ** 2 @ share)
        return ((share * relative.conj() / rao[:, None]) @ released).astype(np.complex64), rao

    def _per_load(self, solved: SumFrequency) -> Complexes:
        """(P, J) the relative elevation that a unit of each load makes, through the motions and their waves."""
        model, count = self.model, len(self.model.points)
        radiated = solved.assisting.hull @ model.on_panels[:, 2].T
        per_motion = solved.omega**2 / model.gravity * radiated[:count] - model.on_points[..., 2].T
        if not len(model.motions):
            return per_motion
        omega, weights = solved.omega + self.components.step * _IN_A_SUM, 1 - np.abs(_IN_A_SUM)
        radiation = np.repeat(-model.density * radiated[None, count:], len(omega), axis=0)
        return per_motion @ np.average(self._compliance(omega, radiation), axis=0, weights=weights)

    def incident_potentials(self) -> tuple[Complexes, Complexes]:
        """(P, N, N) −φ₂_t/g of the incident bound waves, at the sums and at the differences."""
        model, directions = self.model, self.components.directions
        ahead = model.points.water @ np.array([np.cos(directions), np.sin(directions)])
        waves = [
            mixture[:, : len(directions)] * turned(model.wavenumber(omega) * ahead)
            for omega, mixture in zip(self.omega, self.mixtures, strict=True)
        ]
        sums, differences = np.empty((2, len(ahead), len(waves), len(waves)), complex)
        for low, high in combinations_with_replacement(range(len(waves)), 2):
            pair = bound_pairs(model, self.omega[low], self.omega[high], directions)
            kernel = pair.omega * pair.potential / model.gravity
            sums[:, low, high] = sums[:, high, low] = np.sum(waves[low] @ kernel * waves[high], axis=1)
            differences[:, low, high] = np.sum(waves[low] @ self._set_down(low, high) * waves[high].conj(), axis=1)
            differences[:, high, low] = differences[:, low, high].conj()
        differences[np.isin(model.points.body, model.motions.body)] = 0
        return sums, differences

    def _set_down(self, low: int, high: int) -> Floats:
        """(D, D) −φ₂_t/g at the difference frequency, 1/m.

        In shallow water it changes quickly with the angle, and so is averaged over the rays of each two sectors.
        """
        model, components, water = self.model, self.components, (self.model.depth, self.model.gravity)
        if low == high and not components.step:
            # A steady wave has no such potential, but its set-down is taken up in the mean level.
            wave = Wave.from_frequency(self.omega[low], 0.0, *water)
            return np.diag(np.full(len(components.directions), -solve_pair(wave, -wave).elevation))
        gap = _GAP_IN_A_BAND * components.step / 2 if low == high else 0.0
        angles = np.subtract.outer(components.directions, components.directions)
        angles = angles + np.hypot.outer(components.widths, components.widths) * _QUANTILES[:, None, None]
        first = Wave.from_frequency(self.omega[low] - gap, 0.0, *water)
        pair = solve_pair(first, -Wave.from_frequency(self.omega[high] + gap, angles, *water))
        return np.mean(pair.omega * pair.potential, axis=0) / model.gravity

    def group_wave(self, place: int, rows: slice) -> GroupWave:
        """The mixtures of the frequency at this `place`, for these `rows` of the points."""
        model, mixtures = self.model, self.mixtures[place][rows]
        flows = Flows.from_rows(mixtures @ self.solves.bases[place], self.solves.shapes)
        at_point = np.einsum("pip->pi", flows.points[:, :, rows]).astype(complex)
        moved = np.einsum("pj,jpi->pi", flows.motions, model.on_points[:, rows])
        return GroupWave(model, self.omega[place], flows, at_point, moved)


class _Weights:
    """The relative elevation at some points for a unit of each kind of forcing at one sum frequency."""

    def __init__(self, sea: MixedSea, place: int, rows: slice) -> None:
        self._model, self._rows = sea.model, rows
        self.solved = solved = sea.solves.sums[place]
        self.per_load = sea.per_load[place][rows]
        self.surface, self._hull = self.of(solved.assisting.surface), self.of(solved.assisting.hull)
        wavelength = sea.model.wavelength(solved.omega)
        self.taper = taper(sea.model.distance[rows], wavelength, sea.model.refinement)

    def of(self, outputs: Complexes) -> Complexes:
        """From the outputs of `Assisting`. The elevation is −φ_t/g, and a load is ρ ∫ φ_t nⱼ dS."""
        model, rate = self._model, -1j * self.solved.omega
        potentials, integrals = outputs[: len(model.points)][self._rows], outputs[len(model.points) :]
        through_motions = (model.density * rate * self.per_load).astype(np.complex64) @ integrals
        return -rate / model.gravity * potentials + through_motions

    # Each of these multiplies the function of the same name in `products`.

    @cached_property
    def hull_flux(self) -> Complexes:
        return np.ascontiguousarray(self._hull @ self._model.wetted.divergence)

    @cached_property
    def rim_flux(self) -> Complexes:
        panels = self._model.wetted.rim.panel
        return self._hull[:, panels] / self._model.hull.panels.areas[panels]

    @cached_property
    def motions_and_rates(self) -> Complexes:
        return np.tensordot(self._hull, self._model.second_velocity, axes=(1, 2))


class _SomePoints:
    """The terms of each pair of frequencies, but for the incident bound potential at the point itself."""

    def __init__(self, sea: MixedSea, rows: slice) -> None:
        self._sea, self._model, self._rows = sea, sea.model, rows
        self._waves = [sea.group_wave(place, rows) for place in range(len(sea.omega))]
        self._negated = [wave.negated() for wave in self._waves]
        self._weights = cache(lambda place: _Weights(sea, place, rows))

        model, water = sea.model, sea.model.points.water[rows]
        self._on_surface, self._at_point = [], []  # for each frequency: of the whole flow, and of the incident one
        for wave, on_nodes in zip(self._waves, sea.incident, strict=True):
            omega, amplitudes = wave.omega, wave.flows.waves
            here = np.einsum("pd,dip->pi", amplitudes, incident_level(model, omega, sea.components.directions, water))
            around = np.tensordot(amplitudes, on_nodes, axes=1)
            self._on_surface.append([Level(omega, model.gravity, parts) for parts in (wave.flows.surface, around)])
            self._at_point.append([Level(omega, model.gravity, parts) for parts in (wave.at_point, here)])

    def difference_term(self, low: int, high: int) -> Complexes:
        """The local products, less the hull's rise under the slow loads."""
        a, b = self._waves[low], self._negated[high]
        elevation = products.local_elevation(a, b, self._model.second_rise[..., self._rows])
        if len(self._model.motions):
            elevation -= np.sum(self._sea.static_rise[self._rows] * products.loads(a, b), axis=1)
        return elevation

    def sum_term(self, low: int, high: int) -> Complexes:
        """The local products, and the scattered potential of the forcing on the water and on the hull.

        Forcing that is not integrated is taken to act where it is: φ₂ = −Q/Ω², as under a standing wave.
        That is all of it at frequencies too high for the mesh, and a part at a point far from the hull.
        """
        a, b, model = self._waves[low], self._waves[high], self._model
        elevation = products.local_elevation(a, b, model.second_rise[..., self._rows])
        whole, incident = map(products.surface_forcing, self._at_point[low], self._at_point[high])
        on_the_spot = -1j / (model.gravity * (a.omega + b.omega)) * (whole - incident)
        place = int(self._sea.components.sum_of[low, high])
        if place not in self._sea.solves.sums:
            return elevation + on_the_spot

        weights = self._weights(place)
        elevation += (1 - weights.taper) * on_the_spot + self._from_surface(low, high, weights)
        directions = 2 * a.flows.waves[:, :, None] * b.flows.waves[:, None]  # its potential holds the half already
        elevation += _summed(weights.of(weights.solved.bound_waves[low, high]), directions)
        if len(model.motions):
            elevation += _summed(weights.hull_flux, products.hull_flux(a, b))
            elevation += _summed(weights.rim_flux, products.rim_flux(a, b))
            elevation += _summed(weights.motions_and_rates, products.motions_and_rates(a, b))
            elevation += _summed(weights.per_load, products.loads(a, b))
        return elevation

    def _from_surface(self, low: int, high: int, weights: _Weights) -> Complexes:
        """The incident waves' own forcing is taken away, since their bound wave answers it."""
        nodes = weights.surface.shape[1]
        whole, incident = (
            products.surface_forcing(first.nearest(nodes), second.nearest(nodes))
            for first, second in zip(self._on_surface[low], self._on_surface[high], strict=True)
        )
        whole -= incident
        return _summed(weights.surface, whole)


def _summed(weights: Complexes, values: Complexes) -> Complexes:
    """Each point's weights times its own values."""
    return (weights.reshape(len(weights), 1, -1) @ values.reshape(len(values), -1, 1))[:, 0, 0]
