"""What a solve will need, told before anything is allocated."""

from collections.abc import Sequence

from tertiary.bem.response import peak_bytes
from tertiary.errors import InputError
from tertiary.machine import available_bytes
from tertiary.solver.fields import stored_bytes
from tertiary.solver.problem import Problem

BASE_BYTES = 250_000_000  # Python and the libraries
_FIELDS_IN_FLIGHT = 8  # complex arrays of the grid's size, for each component


def response_bytes(problem: Problem) -> int:
    """All the responses of one wave."""
    rows, panels = problem.vessel.setup.response_shape
    return 8 * rows * panels * len(problem.sea.omega)


def coupling_bytes(problem: Problem) -> int:
    """The iteration of one wave, with its responses."""
    grid, setup, count = problem.grid, problem.vessel.setup, len(problem.sea.omega)
    near = 8 * setup.hull.waterline.shape.length / min(grid.dx, grid.dy) + len(setup.points)
    values = (_FIELDS_IN_FLIGHT * count + 12) * grid.nx * grid.ny + 2 * (count + 8) * near * len(
        setup.sources.positions
    )
    return int(values * problem.dtype.itemsize) + 2000 * count**2 + response_bytes(problem) + stored_bytes(problem)


def solve_bytes(problem: Problem) -> int:
    """The peak of a process that computes one wave's responses and then iterates."""
    return BASE_BYTES + max(peak_bytes(problem.vessel.setup) + response_bytes(problem), coupling_bytes(problem))


def results_bytes(problems: Sequence[Problem]) -> int:
    """The results of these waves, each alone and then side by side, padded to the largest."""
    sizes = [
        stored_bytes(problem) + 80 * len(problem.sea.omega) * len(problem.vessel.setup.points) for problem in problems
    ]
    return sum(sizes) + len(sizes) * max(sizes)


def estimate_bytes(problems: Sequence[Problem]) -> int:
    """The peak of a process that solves these waves in turn."""
    return max(map(solve_bytes, problems)) + results_bytes(problems)


def require_memory(problems: Sequence[Problem]) -> None:
    """Refuse what cannot fit, and name what takes the room."""
    needed, available = estimate_bytes(problems), available_bytes()
    if needed <= available:
        return
    largest = max(problems, key=solve_bytes)
    hull, grid = largest.vessel.hull, largest.grid
    causes = {
        f"{len(hull.panels) + len(hull.lid):,} panels. Use a coarser or a symmetric mesh, or leave out the shortest "
        "waves "
        "with `band_hz`.": peak_bytes(largest.vessel.setup),
        f"{len(largest.sea.omega)} components on a grid of {grid.nx} by {grid.ny} points, in wave {largest.name!r}. "
        "Reduce `components`, `upwave` or `half_width`, or narrow `band_hz`.": coupling_bytes(largest),
        f'the results of {len(problems)} waves. Set `fields = "none"`, or split the case.': results_bytes(problems),
    }
    raise InputError(
        f"This needs about {needed / 1e9:.3g} GB of memory, and {available / 1e9:.3g} GB is free. "
        f"Most of it goes to {max(causes, key=causes.__getitem__)}"
    )
