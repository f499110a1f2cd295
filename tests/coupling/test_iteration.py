import numpy as np
import pytest
import shapely

from tertiary.coupling.acceleration import GuardedAnderson
from tertiary.coupling.footprint import Footprint
from tertiary.coupling.grid import Grid
from tertiary.coupling.interactions import Interactions
from tertiary.coupling.iteration import FixedPoint
from tertiary.coupling.outgoing import OutgoingWave
from tertiary.coupling.sector import Sector
from tertiary.theory import interaction_function, wavenumber

GRID = Grid(start=-10.0, dx=0.25, nx=49, half_width=2.0, ny=8)
FACE = 40  # the row at x = 0
G = 9.81


class Wall:
    """A wall across the whole grid at x = 0, which sends back plane waves of `reflection` times the incident ones."""

    def __init__(self, reflection, beta=np.pi):
        self.reflection, self.beta = np.atleast_1d(reflection), beta
        self.windows = [np.s_[FACE : FACE + 1, :]]
        self.footprints = [Footprint.on(GRID, shapely.box(0, -9, 9, 9))]

    def outgoing(self, envelopes):
        elevation = (self.reflection * envelopes[0][0, 0])[:, None, None] * np.ones(GRID.shape)
        energy = np.abs(elevation) ** 2 * self.footprints[0].wet
        return [OutgoingWave(energy, np.full(energy.shape, self.beta))]


def envelope_at_wall(omega, amplitude, wall, rule="discrete"):
    sector = Sector(GRID, np.zeros((len(omega), 1)), np.ones((len(omega), 1)))
    iteration = FixedPoint([sector], Interactions(np.array(omega), np.array(amplitude), rule, np.inf, G), wall)
    assert min(iteration.step() for _ in range(4)) < 1e-9
    return iteration.envelopes[0][FACE, 0]


def test_no_reflector_leaves_the_envelope_at_one():
    assert np.all(envelope_at_wall([5.0, 6.0], [0.03, 0.02], Wall([0, 0])) == 1)


@pytest.mark.parametrize(("beta", "strength"), [(np.pi, 2), (0.75 * np.pi, 0.9747), (np.pi / 4, -1.2379)])
def test_a_uniform_reflected_wave_gives_the_closed_form_lag(beta, strength):
    k, amplitude, reflection = (2 * np.pi) ** 2 / G, 0.02, 0.8
    (envelope,) = envelope_at_wall([2 * np.pi], [amplitude], Wall(reflection, beta))
    assert abs(envelope) == pytest.approx(1)
    assert np.angle(envelope) == pytest.approx(strength * k**3 * (reflection * amplitude) ** 2 * 10, rel=2e-4)


def test_every_reflected_component_slows_every_incident_one():
    """Head on, Longuet-Higgins and Phillips (1962) give δk₁ = 4 k₁ ω₂ min(k₁, k₂) k₁ A₂² / (2 ω₁)."""
    omega, amplitude = np.array([5.0, 7.0]), np.array([0.02, 0.01])
    k = omega**2 / G
    change = [np.sum(2 * k[n] ** 2 * omega / omega[n] * np.minimum(k, k[n]) * amplitude**2) for n in range(2)]
    np.testing.assert_allclose(np.angle(envelope_at_wall(omega, amplitude, Wall([1, 1]))), 10 * np.array(change), 1e-6)


@pytest.mark.parametrize("depth", [np.inf, 1.0])
def test_the_table_gives_the_interaction_function_at_any_angle(depth):
    random = np.random.default_rng(1)
    omega, amplitude = np.array([3.0, 4.5, 6.0]), np.array([0.02, 0.03, 0.01])
    energy, beta = random.uniform(0, 4, (3, 5, 6)), random.uniform(-np.pi, np.pi, (3, 5, 6))
    k = wavenumber(omega, depth, G)
    terms = interaction_function(omega[:, None, None, None], omega[:, None, None], beta, depth, G)
    exact = k**2 * np.einsum("m,mij,nmij->ijn", k * amplitude**2, energy, terms)
    found = Interactions(omega, amplitude, "discrete", depth, G).of_outgoing(energy, beta)
    np.testing.assert_allclose(found, exact, atol=1e-3 * np.abs(exact).max())


@pytest.mark.parametrize(("rule", "factor"), [("discrete", 1), ("continuous", 2)])
def test_in_open_water_one_wave_has_stokes_correction_or_twice_it(rule, factor):
    k = 25 / G
    change = Interactions(np.array([5.0]), np.array([0.04]), rule, np.inf, G).open_water
    assert change == pytest.approx(-factor * k**3 * 0.04**2)


@pytest.mark.parametrize("seed", range(5))
def test_acceleration_finds_a_fixed_point_that_plain_substitution_runs_from(seed):
    random = np.random.default_rng(seed)
    rates, answer = np.append(random.uniform(-1.8, 0.8, 11), -1.8), random.normal(size=12) + 1j * random.normal(size=12)
    acceleration, guess = GuardedAnderson(), np.zeros(12, complex)
    for _ in range(80):
        guess = acceleration.next(guess, answer + rates * (guess - answer))
    np.testing.assert_allclose(guess, answer, atol=1e-6)
