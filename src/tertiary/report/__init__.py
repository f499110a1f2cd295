"""An answer as people read it: its digits and sentences, and report.html for a run and for a batch.

Not public: `tertiary.plots` has the pictures. The pages are imported on demand, since they bring matplotlib with them.
"""

from typing import TYPE_CHECKING

import lazy_loader

if TYPE_CHECKING:
    from tertiary.report.batch_page import write_batch_report as write_batch_report
    from tertiary.report.case_page import write_pictures as write_pictures

__getattr__, __dir__, __all__ = lazy_loader.attach(
    __name__, submod_attrs={"batch_page": ["write_batch_report"], "case_page": ["write_pictures"]}
)
