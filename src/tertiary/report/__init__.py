"""report.html for a run and for a batch. Not public: `tertiary.plots` has the pictures."""

from tertiary.report.batch import write_batch_report
from tertiary.report.run import write_pictures

__all__ = ["write_batch_report", "write_pictures"]
