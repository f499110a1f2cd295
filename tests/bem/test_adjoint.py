import numpy as np
import pytest

from tertiary.bem.adjoint import ImaginaryPart, Resonance, solve_rows


def system(resonant, where=(3, 40), scatter=1 / 30):
    random = np.random.default_rng(0)
    real = np.eye(60) + random.normal(size=(60, 60)) * scatter
    if resonant:
        left, values, right = np.linalg.svd(real)
        real = left * np.r_[values[:-1], 1e-7] @ right
    received, sent, rows = (random.normal(size=(count, 60)).astype("f4") / 8 for count in (5, 5, 9))
    imaginary = ImaginaryPart(received, sent, np.array(where, int), np.array([0.1, -0.2], "f4")[: len(where)])
    matrix = real + 1j * received.T @ sent
    matrix[imaginary.where, imaginary.where] += 1j * imaginary.diagonal
    sent_parts = 1j * random.normal(size=(7, 5))
    whole = rows[:7] + sent_parts @ sent
    whole[:2] += 1j * rows[7:]

    def solve(shift):
        return solve_rows(real.T.astype("f4", order="C"), imaginary, rows, sent_parts, shift)

    return solve, whole @ np.linalg.inv(matrix)


@pytest.mark.parametrize("where", [(), (3, 40), (55, 58)])
@pytest.mark.parametrize("scatter", [1 / 30, 1])
def test_it_gives_the_complex_solution_with_and_without_pivoting(where, scatter):
    solve, exact = system(False, where, scatter)
    np.testing.assert_allclose(solve(None), exact, atol=1e-5)


def test_a_singular_real_part_is_noticed_and_costs_no_accuracy():
    solve, exact = system(resonant=True)
    with pytest.raises(Resonance) as raised:
        solve(None)
    np.testing.assert_allclose(solve(raised.value.shift), exact, atol=1e-4 * np.abs(exact).max())
