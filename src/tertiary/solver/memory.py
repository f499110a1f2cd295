"""What a solve will need, told before anything is allocated.

Each need is put down to its cause, so that a refusal can name the setting that will really help.
"""

from collections import Counter
from collections.abc import Sequence
from enum import Enum, auto

from tertiary.bem.response import peak_bytes
from tertiary.errors import InputError
from tertiary.machine import available_bytes
from tertiary.sea.heights import shape_follows_height
from tertiary.solver import second_order
from tertiary.solver.fields import stored_bytes
from tertiary.solver.problem import Problem

BASE_BYTES = 350_000_000  # Python and the libraries, the report's among them

# How many complex numbers the iteration holds.
_MAPS_PER_FREQUENCY = 8  # kernels, energies, envelopes and their work space
_MAPS_PER_DIRECTION = 12  # while one frequency's waves are convolved
_NEAR_NODES_PER_STEP = 8  # along the waterline: the nodes at which the sources are summed directly
_PER_PANEL_AND_COMPONENT = 8  # carriers, envelopes and their slopes on the hull

# Bytes.
_RESPONSE_ENTRY = 8  # a complex number in single precision
_INTERACTION_TABLE = 2000  # for each pair of frequencies and each direction
_PAIR_OF_COMPONENTS = 60
_POINT_IN_RAY = 200  # at each solved frequency: the linear response, its interpolation and its moments
_POINT_IN_RESULT = 80  # at each of the sea's frequencies
_GAUGE_IN_RAY = 16  # at each of the sea's frequencies: the directional RAOs
_GAUGE_IN_FINE_CELLS = 20_000  # eight quantities in about 300 cells


class Cause(Enum):
    PANELS = auto()
    GRID = auto()
    GAUGES = auto()
    CREST = auto()
    FIELDS = auto()
    WAVES = auto()


Needs = Counter[Cause]
"""Bytes."""


def _gauge_count(problem: Problem) -> int:
    """With the hull points."""
    return len(problem.vessel.setup.gauges)


def _responses(problem: Problem) -> Needs:
    shapes = [problem.vessel.setup.shape_at(omega) for omega in problem.omegas]
    whole = _RESPONSE_ENTRY * sum(rows * panels for rows, panels in shapes)
    of_gauges = _RESPONSE_ENTRY * _gauge_count(problem) * sum(panels for _, panels in shapes)
    return Counter({Cause.PANELS: whole - of_gauges, Cause.GAUGES: of_gauges})


def _boundary_elements(problem: Problem) -> Needs:
    """While the largest response is computed."""
    return Counter({Cause.PANELS: max(peak_bytes(problem.vessel.setup, omega) for omega in problem.omegas)})


def _iteration(problem: Problem) -> Needs:
    grid, setup = problem.grid, problem.vessel.setup
    frequencies, directions = problem.share.shape
    components, complex_bytes = frequencies * directions, problem.dtype.itemsize

    # A point near the hull holds every source's wave at every frequency, and needs as much again to make them.
    near_hull = 2 * (frequencies + 8) * len(setup.sources.positions) * complex_bytes
    near_nodes = _NEAR_NODES_PER_STEP * setup.hull.waterline.shape.length / min(grid.dx, grid.dy)
    each_point = near_hull + _POINT_IN_RAY * len(problem.omegas) * len(problem.sea.rays_deg)

    on_map = (_MAPS_PER_FREQUENCY * frequencies + _MAPS_PER_DIRECTION * directions) * grid.nx * grid.ny
    on_grids = (on_map + problem.domain.values_beyond_map(problem.sectors)) * complex_bytes
    interactions = _INTERACTION_TABLE * frequencies**2 * (1 + 2 * directions) + _PAIR_OF_COMPONENTS * components**2
    panels = sum(setup.shape_at(omega)[1] for omega in problem.sea.omega)
    on_panels = _PER_PANEL_AND_COMPONENT * directions * panels * complex_bytes
    return Counter(
        {
            Cause.GRID: int(on_grids + near_nodes * near_hull + interactions),
            Cause.PANELS: on_panels + each_point * len(setup.stations.points),
            Cause.GAUGES: each_point * _gauge_count(problem),
            Cause.FIELDS: stored_bytes(problem),
        }
    )


def _solve(problem: Problem) -> Needs:
    """The responses are held throughout. They are all computed before the iteration begins."""
    with_crest = _iteration(problem) + Counter({Cause.CREST: second_order.peak_bytes(problem)})
    needs = _responses(problem) + max(_boundary_elements(problem), with_crest, key=Counter.total)
    if shape_follows_height(problem.limit_of):  # the search poses the sea again, on other frequencies and grids
        needs += _responses(problem) + _iteration(problem)
    return needs


def _result(problem: Problem) -> Needs:
    sea, setup = problem.sea, problem.vessel.setup
    each_point = _POINT_IN_RESULT * len(sea.omega)
    each_gauge = _GAUGE_IN_RAY * sea.shares.size + (_GAUGE_IN_FINE_CELLS if sea.is_spectrum else 0)
    needs = Counter({Cause.WAVES: each_point * len(setup.stations.points), Cause.FIELDS: stored_bytes(problem)})
    if problem.vessel.gauges is None:  # the one default gauge cannot be left out
        needs[Cause.WAVES] += each_gauge
    needs[Cause.GAUGES] = each_point * _gauge_count(problem) + each_gauge * len(problem.vessel.gauges or ())
    return needs


def _results(problems: Sequence[Problem]) -> Needs:
    """Each wave's alone, and then all side by side, padded to the largest."""
    results = [_result(problem) for problem in problems]
    largest = max(results, key=Counter.total)
    side_by_side = Counter({cause: len(results) * size for cause, size in largest.items()})
    return sum(results, side_by_side)


def response_bytes(problem: Problem) -> int:
    """All the responses of one wave."""
    return _responses(problem).total()


def solve_bytes(problem: Problem) -> int:
    """The peak of a process that computes one wave's responses and then iterates."""
    return BASE_BYTES + _solve(problem).total()


def results_bytes(problems: Sequence[Problem]) -> int:
    return _results(problems).total()


def estimate_bytes(problems: Sequence[Problem]) -> int:
    """The peak of a process that solves these waves in turn."""
    return max(map(solve_bytes, problems)) + results_bytes(problems)


def require_memory(problems: Sequence[Problem]) -> None:
    """Refuse what cannot fit, and name what takes the room."""
    largest = max(problems, key=solve_bytes)
    _require(_solve(largest) + _results(problems), largest, len(problems), BASE_BYTES, available_bytes())


def require_memory_for_results(problems: Sequence[Problem], besides: int, available: int) -> None:
    """The same, for a process that only puts the waves' results together and needs so many bytes `besides`."""
    _require(_results(problems), max(problems, key=stored_bytes), len(problems), besides, available)


def _require(needs: Needs, largest: Problem, waves: int, besides: int, available: int) -> None:
    needed = besides + needs.total()
    if needed <= available:
        return
    message = f"This needs about {needed / 1e9:.3g} GB of memory, and {available / 1e9:.3g} GB is free."
    if available < besides:
        raise InputError(f"{message} The program itself takes {besides / 1e9:.2g} GB. Close others, or ask for more.")
    # Name the causes, the largest first, until there would be room without them.
    for cause, size in needs.most_common():
        message += f" About {size / 1e9:.2g} GB goes to {_advice(cause, largest, waves)}"
        needed -= size
        if needed <= available:
            break
    raise InputError(message)


def _advice(cause: Cause, problem: Problem, waves: int) -> str:
    hull, grid = problem.vessel.hull, problem.sectors[0].grid
    in_waves = f" in {waves:,} waves" if waves > 1 else ""
    short_waves = "leave out the shortest waves"
    if problem.sea.is_spectrum:
        short_waves += " with `band_hz`"
    match cause:
        case Cause.PANELS:
            return f"{len(hull.panels) + len(hull.lid):,} panels. Use a coarser or a symmetric mesh, or {short_waves}."
        case Cause.GRID:
            keys = f"{problem.domain.component_keys}, " if problem.sea.is_spectrum else ""
            components = f"{problem.share.size} components on " if problem.share.size > 1 else ""
            return (
                f"{components}a grid of {grid.nx} by {grid.ny} points, in wave {problem.name!r}. "
                f"Reduce {keys}`upwave` or `half_width`, or {short_waves}."
            )
        case Cause.GAUGES:
            kinds = "gauges and points" if problem.vessel.hull_points else "gauges"
            return (
                f"the {_gauge_count(problem):,} {kinds}{in_waves}. Keep fewer: the design run-up is given all round "
                "the waterline without any."
            )
        case Cause.CREST:
            return 'the second-order crest. Set `crest` to "local" for the quick estimate.'
        case Cause.FIELDS:
            less = '"peak" or "none"' if problem.settings.fields == "all" else '"none"'
            return f"the maps of the waves{in_waves}. Set `fields` to {less}."
        case Cause.WAVES:
            return (
                f"the results along the waterline{in_waves}. Use fewer waves to a case, or larger cells in a scatter "
                "diagram, which must stay whole."
            )
