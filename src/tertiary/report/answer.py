"""What the reports of a run and of a batch share: the answer, the warnings and the tables."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from tertiary.report.page import REPORT_FILE, warnings_by_kind, write_page
from tertiary.report.tables import gauge_table, wave_table
from tertiary.results.outcomes import Outcome, answer_of, notices_among, worst_first


def write_report(template: str, folder: Path, outcomes: Sequence[Outcome], **content: Any) -> None:
    ordered = worst_first(outcomes)
    warnings = warnings_by_kind(notices_among(ordered), len(ordered), ordered[0].name)
    versions: dict[str, set[str]] = {}
    for key, text in (item for each in outcomes for item in each.attrs.items()):
        if key.endswith("_version") and key != "format_version":
            versions.setdefault(key.removesuffix("_version"), set()).add(str(text))
    write_page(
        template,
        folder / REPORT_FILE,
        answer=answer_of(outcomes),
        warnings=warnings,
        tables=[wave_table(ordered, [kind["code"] for kind in warnings]), gauge_table(ordered)],
        any_floating=any(each["floating"] is True for each in outcomes),
        has_spectra=any(math.isfinite(each.at_gauge("significant_height_linear", 0)) for each in outcomes),
        versions={package: " and ".join(sorted(texts)) for package, texts in versions.items()},
        **content,
    )
