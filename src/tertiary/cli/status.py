"""Exit statuses besides 0."""

FAILED = 1
BAD_INPUT = 2
NOT_CONVERGED = 3
