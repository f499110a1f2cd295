"""One wave on one hull: the problem, its coupled solve, and the limits that it meets."""
