"""report.html for a run and for a batch. Not public: `tertiary.plots` has the pictures."""

from tertiary.report.batch_page import write_batch_report
from tertiary.report.case_page import write_pictures

__all__ = ["write_batch_report", "write_pictures"]
