"""A scatter diagram: a row for each sea state, or a matrix of Hs against a period."""

import dataclasses
from pathlib import Path

from tertiary.cases.scatter.grid import find_grid
from tertiary.cases.scatter.matrix import read_matrix
from tertiary.cases.scatter.rows import read_rows
from tertiary.cases.scatter.states import Reading, SeaState
from tertiary.errors import InputError
from tertiary.files.cells import unwrap_headings
from tertiary.files.text import read_text

__all__ = ["MAX_SCATTER_BYTES", "Reading", "SeaState", "read_scatter"]

MAX_SCATTER_BYTES = 2_000_000


def read_scatter(path: Path, reading: Reading | None = None) -> list[SeaState]:
    """The sea states of a scatter diagram, with their counts scaled to sum to 1."""
    text, reading = unwrap_headings(read_text(path, max_bytes=MAX_SCATTER_BYTES)), reading or Reading()
    try:
        states = read_rows(text, path, reading)
    except InputError:
        if (grid := find_grid(text, path)) is None:
            raise
        states = read_matrix(grid, reading)
    else:
        reading.refuse_matrix_keys(path)
    if states[0].weight is None:
        return states
    weights = [state.weight or 0.0 for state in states]
    largest = max(weights)  # dividing by it first keeps the sum finite
    total = sum(weight / largest for weight in weights)
    return [
        dataclasses.replace(state, weight=weight / largest / total)
        for state, weight in zip(states, weights, strict=True)
    ]
