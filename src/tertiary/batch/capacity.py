"""How many workers this machine can carry."""

from collections.abc import Sequence

from tertiary.machine import available_bytes, core_count, shared_bytes
from tertiary.runs.plan import Plan
from tertiary.solver.memory import BASE_BYTES, require_memory_for_results, response_bytes, results_bytes, solve_bytes
from tertiary.threads import thread_count


def threads_each(jobs: int) -> int:
    """The cores shared out, and no more than `OMP_NUM_THREADS` for each worker."""
    return max(1, min(thread_count(), core_count() // jobs))


def jobs_that_fit(plans: Sequence[Plan], solving: bool = True) -> int:
    """At least one, and at most the cores. Each worker may hold the largest solve, and the results of a case."""
    problems = [problem for plan in plans for problem in plan.problems]
    each = max(map(solve_bytes, problems)) if solving else BASE_BYTES
    responses = max(map(response_bytes, problems))  # the batch itself holds those of the waves under way
    results = sorted((results_bytes(plan.problems) for plan in plans), reverse=True)
    room = shared_bytes() - BASE_BYTES
    jobs = core_count()
    while jobs > 1 and jobs * (each + responses) + sum(results[:jobs]) > room:
        jobs -= 1
    return jobs


def require_room_for_results(plan: Plan) -> None:
    """With a cluster to solve them, this machine has only to put a case's waves together."""
    available = min(shared_bytes(), BASE_BYTES + available_bytes())
    require_memory_for_results(plan.problems, 2 * BASE_BYTES, available)  # the batch, and the worker that writes
