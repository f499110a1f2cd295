"""Basin records and measured surfaces, and their comparison with a result."""

from tertiary.measurements.comparison import compare_records
from tertiary.measurements.comparison_files import write_comparison
from tertiary.measurements.decomposition import Decomposition, biorthogonal_decomposition
from tertiary.measurements.estimates import irregular_rao, regular_rao
from tertiary.measurements.plots import plot_comparison
from tertiary.measurements.reader import read_records
from tertiary.measurements.records import Records
from tertiary.measurements.slopes import elevation_from_slopes

__all__ = [
    "Decomposition",
    "Records",
    "biorthogonal_decomposition",
    "compare_records",
    "elevation_from_slopes",
    "irregular_rao",
    "plot_comparison",
    "read_records",
    "regular_rao",
    "write_comparison",
]
