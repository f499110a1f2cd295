"""Tell which kind of file holds a site's seas, and read it."""

from pathlib import Path

from tertiary.cases.scatter.matrix import read_matrix
from tertiary.cases.scatter.matrix_layout import find_matrix
from tertiary.cases.scatter.rows import read_rows
from tertiary.cases.scatter.series import binned
from tertiary.cases.scatter.series_netcdf import netcdf_engine, read_netcdf_series
from tertiary.cases.scatter.series_table import read_table_series
from tertiary.cases.scatter.sheet import Sheet
from tertiary.cases.scatter.states import Diagram, ReadingKeys
from tertiary.errors import InputError
from tertiary.files.grid import CellGrid, grid_of
from tertiary.files.text import read_text

MAX_SERIES_BYTES = 200_000_000
MAX_DIAGRAM_BYTES = 2_000_000


def read_scatter(path: Path, reading: ReadingKeys | None = None) -> Diagram:
    """The sea states of a site, with their counts scaled to sum to 1."""
    reading = reading or ReadingKeys()
    if engine := netcdf_engine(path):
        return binned(read_netcdf_series(path, engine, reading), reading).normalised()
    grid = grid_of(read_text(path, max_bytes=MAX_SERIES_BYTES), path)
    try:
        sheet = Sheet.of(grid)
    except InputError as error:
        return _as_matrix(grid, reading, error).normalised()
    if series := read_table_series(sheet, reading):
        return binned(series, reading).normalised()
    try:
        diagram = read_rows(sheet, reading)
    except InputError as error:
        return _as_matrix(grid, reading, error).normalised()
    reading.refuse_matrix_keys(path)
    reading.refuse_series_keys(path)
    return diagram.normalised()


def _as_matrix(grid: CellGrid, reading: ReadingKeys, as_table: InputError) -> Diagram:
    """`as_table` says why the grid is no table of rows. It is the message if the grid is no matrix either."""
    matrix = find_matrix(grid) if len(grid.text) <= MAX_DIAGRAM_BYTES else None
    if matrix is None:
        raise as_table from None
    diagram = read_matrix(matrix, reading)
    reading.refuse_series_keys(grid.path)
    reading.refuse_directions(grid.path)
    return diagram
