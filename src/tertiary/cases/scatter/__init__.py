"""A site's seas: a scatter diagram, as a matrix or with a row for each sea state, or a series in time."""

from tertiary.cases.scatter.added_seas import with_tail
from tertiary.cases.scatter.reader import read_scatter
from tertiary.cases.scatter.states import Diagram, ReadingKeys, TableSea

__all__ = ["Diagram", "ReadingKeys", "TableSea", "read_scatter", "with_tail"]
