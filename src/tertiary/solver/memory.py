"""What a solve will need, told before anything is allocated."""

from collections.abc import Sequence

from tertiary.bem.response import peak_bytes
from tertiary.errors import InputError
from tertiary.machine import available_bytes
from tertiary.solver.fields import stored_bytes
from tertiary.solver.problem import Problem

BASE_BYTES = 350_000_000  # Python and the libraries, the report's among them
_FIELDS_IN_FLIGHT = 8  # complex arrays of the grid's size, for each component


def response_bytes(problem: Problem) -> int:
    """All the responses of one wave."""
    rows, panels = problem.vessel.setup.response_shape
    return 8 * rows * panels * len(problem.omegas)


def coupling_bytes(problem: Problem) -> int:
    """The iteration of one wave and its description, with its responses."""
    grid, setup, (count, directions) = problem.grid, problem.vessel.setup, problem.share.shape
    near = 8 * setup.hull.waterline.shape.length / min(grid.dx, grid.dy) + len(setup.points)
    values = (_FIELDS_IN_FLIGHT * count + 12 * directions) * grid.nx * grid.ny
    values += 2 * (count + 8) * near * len(setup.sources.positions) + 8 * count * directions * len(setup.hull.panels)
    tables = 2000 * count**2 * (1 + 2 * directions) + 60 * (count * directions) ** 2
    if not problem.sea.long_crested:
        sizes = [(sector.grid.nx * sector.grid.ny, sector.angle.size) for sector in problem.sectors]
        values += sum(nodes * (size + 3 * count + 20 * len(sizes)) for nodes, size in sizes)
        values += 2 * max(nodes * size for nodes, size in sizes)
        values += 20 * count * directions * len(sizes) * _window_nodes(problem)
    rays = 200 * len(problem.omegas) * len(problem.sea.rays_deg) * len(setup.points)
    return int(values * problem.dtype.itemsize) + tables + rays + response_bytes(problem) + stored_bytes(problem)


def _window_nodes(problem: Problem) -> float:
    """Round the hull, on the main sector's grid, as a mean over the sectors."""
    grid, (along, across) = problem.sectors[0].grid, problem.frame.half_extent
    return (2 * along / grid.dx + 8) * (2 * across / grid.dy + 4) / len(problem.sectors)


def solve_bytes(problem: Problem) -> int:
    """The peak of a process that computes one wave's responses and then iterates."""
    return BASE_BYTES + max(peak_bytes(problem.vessel.setup) + response_bytes(problem), coupling_bytes(problem))


def results_bytes(problems: Sequence[Problem]) -> int:
    """The results of these waves, each alone and then side by side, padded to the largest."""
    sizes = [
        stored_bytes(problem)
        + 80 * len(problem.sea.omega) * len(problem.vessel.setup.points)
        + (16 * problem.sea.shares.size + 20_000 * problem.sea.is_spectrum) * len(problem.gauges)
        for problem in problems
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
    hull, grid = largest.vessel.hull, largest.sectors[0].grid
    counts = "`components`" if largest.sea.long_crested else "`components`, `directions`"
    causes = {
        f"{len(hull.panels) + len(hull.lid):,} panels. Use a coarser or a symmetric mesh, or leave out the shortest "
        "waves with `band_hz`.": peak_bytes(largest.vessel.setup),
        f"{largest.share.size} components on a grid of {grid.nx} by {grid.ny} points, in wave {largest.name!r}. "
        f"Reduce {counts}, `upwave` or `half_width`, or narrow `band_hz`.": coupling_bytes(largest),
        f'the results of {len(problems)} waves. Set `fields = "none"`, or split the case.': results_bytes(problems),
    }
    raise InputError(
        f"This needs about {needed / 1e9:.3g} GB of memory, and {available / 1e9:.3g} GB is free. "
        f"Most of it goes to {max(causes, key=causes.__getitem__)}"
    )
