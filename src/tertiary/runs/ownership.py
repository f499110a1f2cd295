"""Whether a file in an output folder is ours."""

from pathlib import Path

from tertiary.runs.contents import Contents


def is_ours(path: Path) -> bool:
    return Contents.read(path.parent).is_ours(path.name)
