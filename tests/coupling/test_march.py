import numpy as np
import pytest

from tertiary.coupling.grid import Grid, Sampler
from tertiary.coupling.march import march

GRID = Grid(start=0.0, dx=0.1, nx=101, half_width=12.0, ny=192)


def test_open_water_leaves_the_envelope_at_one():
    incident = -np.array([[0.1, 0.2], [0.3, 0.4]])
    envelope = march(GRID, np.array([2.0, 4.0]), incident, np.zeros((*GRID.shape, 2), np.float32))
    assert np.all(envelope == 1)


@pytest.mark.parametrize("seed", range(3))
def test_each_component_conserves_its_energy_flux(seed):
    random = np.random.default_rng(seed)
    envelope = march(
        GRID, random.uniform(1, 8, 3), random.normal(0, 0.2, (3, 3)), random.normal(0, 1, (*GRID.shape, 3))
    )
    assert np.abs(np.abs(envelope) - 1).max() > 0.3
    np.testing.assert_allclose(np.mean(np.abs(envelope) ** 2, axis=1), 1, rtol=1e-12)


def test_a_gaussian_beam_spreads_as_the_closed_form():
    k, waist = 4.0, 1.2
    spread = 1 + 2j * GRID.x[:, None] / (k * waist**2)
    exact = np.exp(-(GRID.y**2) / (waist**2 * spread)) / np.sqrt(spread)
    envelope = march(GRID, np.array([k]), np.zeros((1, 1)), np.zeros((*GRID.shape, 1)), start=exact[0][:, None])
    assert np.abs(exact[-1]).max() < 0.55
    np.testing.assert_allclose(envelope[..., 0], exact, atol=1e-3)


def test_self_interaction_holds_a_dark_soliton_in_shape():
    """Stokes' correction defocuses, so a = tanh(y/w), with w² = 1/(k·|coefficient|), is steady."""
    k, coefficient = 4.0, -0.25
    start = np.tanh(GRID.y * np.sqrt(-k * coefficient))[:, None]
    envelope = march(GRID, np.array([k]), np.array([[coefficient]]), np.zeros((*GRID.shape, 1)), start=start)
    np.testing.assert_allclose(envelope[-1], start, atol=1e-3)


def test_the_sampler_is_exact_for_a_quadratic():
    points = np.random.default_rng(0).uniform((1, -10), (9, 10), (50, 2))
    sampler = Sampler(GRID, points, facing=np.linspace(-1, 1, 50))
    x, y = np.meshgrid(GRID.x, GRID.y, indexing="ij")
    nodes = (x**2 + 3 * x * y - y**2)[sampler.window].ravel()
    x, y = points.T
    np.testing.assert_allclose(sampler.value @ nodes, x**2 + 3 * x * y - y**2, atol=1e-9)
    np.testing.assert_allclose(sampler.slope_x @ nodes, 2 * x + 3 * y, atol=1e-9)
    np.testing.assert_allclose(sampler.slope_y @ nodes, 3 * x - 2 * y, atol=1e-9)


def test_at_a_kink_the_slope_is_that_of_the_side_faced():
    sampler = Sampler(GRID, np.array([[5.0, 0.3], [5.0, 0.3]]), facing=np.array([-1.0, 1.0]))
    field = np.broadcast_to(np.where(GRID.x < 5, 2 * (GRID.x - 5), 7 * (GRID.x - 5))[:, None], GRID.shape)
    np.testing.assert_allclose(sampler.slope_x @ field[sampler.window].ravel(), [2, 7])
