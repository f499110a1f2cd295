import numpy as np
import pytest

from tertiary.bem.adjoint import ImaginaryPart, NearlySingular, solve_rows


def system(resonant, scatter=1 / 30):
    random = np.random.default_rng(0)
    real = np.eye(60) + random.normal(size=(60, 60)) * scatter
    if resonant:
        left, values, right = np.linalg.svd(real)
        real = left * np.r_[values[:-1], 1e-7] @ right
    received, sent, rows = (random.normal(size=(count, 60)).astype("f4") / 8 for count in (5, 5, 7))
    of_sent = 1j * random.normal(size=(7, 5))

    def solve(shift):
        return solve_rows(real.T.astype("f4", order="C"), ImaginaryPart(received, sent), rows, of_sent, shift)

    return solve, (rows + of_sent @ sent) @ np.linalg.inv(real + 1j * received.T @ sent)


@pytest.mark.parametrize("scatter", [1 / 30, 1])
def test_it_gives_the_complex_solution_with_and_without_pivoting(scatter):
    solve, exact = system(False, scatter)
    np.testing.assert_allclose(solve(None), exact, atol=1e-5)


def test_a_singular_real_part_is_noticed_and_costs_no_accuracy():
    solve, exact = system(resonant=True)
    with pytest.raises(NearlySingular) as raised:
        solve(None)
    np.testing.assert_allclose(solve(raised.value.shift), exact, atol=1e-4 * np.abs(exact).max())
