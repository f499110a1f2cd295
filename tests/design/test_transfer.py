"""The one rule that carries the tertiary change onto rays and cells, and the stored law of the crest."""

import numpy as np
import pytest

from tertiary.design.harmonics import Moments
from tertiary.design.transfer import NODE_ENERGY, carried, carried_moments
from tertiary.results.crest_law import CrestLaw


def moments(random):
    incident, elevation, rise = random.normal(size=(3, 4, 2, 5)) + 1j * random.normal(size=(3, 4, 2, 5))
    return Moments.of(incident, elevation, elevation - rise, np.full((4, 2), 0.5))


def test_where_the_fine_response_is_the_coarse_one_the_result_is_the_iterations_own():
    random = np.random.default_rng(1)
    before, after = moments(random), moments(random)
    np.testing.assert_allclose(carried_moments(before, before, after).arrays, after.arrays)


def test_no_change_leaves_the_fine_response_alone():
    random = np.random.default_rng(2)
    fine, coarse = moments(random), moments(random)
    np.testing.assert_allclose(carried_moments(fine, coarse, coarse).arrays, fine.arrays)


def test_a_resonance_between_two_components_grows_in_their_proportion():
    assert carried(np.array(400.0), np.array(40.0), np.array(60.0)) == pytest.approx(600, rel=0.005)


def test_at_a_node_the_difference_is_added_and_the_ratio_is_not_used():
    before = 1e-6 * NODE_ENERGY
    assert carried(np.array(1e-3), np.array(before), np.array(before + 0.1)) == pytest.approx(0.101, rel=0.01)


def test_a_force_is_scaled_by_the_plain_ratio_and_may_arise_from_nothing():
    found = carried(np.array([8.0, 0.0]), np.array([2.0, 0.0]), np.array([3.0, 0.5]), small=0)
    assert found.tolist() == [12, 0.5]


def test_the_crest_law_passes_through_its_crest_and_can_be_inverted():
    random = np.random.default_rng(3)
    level = random.uniform(0.1, 10, 50)
    crest = level * random.uniform(0.7, 1.6, 50)
    law = CrestLaw.through(level, crest, in_proportion=random.random(50) < 0.3)
    np.testing.assert_allclose(law.crest(level), crest)
    np.testing.assert_allclose(law.first_harmonic(law.crest(3 * level)), 3 * level)


def test_the_crest_law_is_that_of_a_stokes_wave():
    """In deep water a crest stands at a + k a² / 2."""
    law = CrestLaw.through(np.array(2.0), np.array(2 + 0.1 * 2**2 / 2), in_proportion=False)
    assert law.crest(3.0) == pytest.approx(3 + 0.1 * 3**2 / 2)
