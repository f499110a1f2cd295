"""Warnings as a reader gets them: by kind, each with the sea states that it is of."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from tertiary.errors import Notice

_MOST_OF_A_KIND = 50


@dataclass(frozen=True)
class WarningKind:
    code: str
    messages: list[tuple[str, str]]
    """Some of them, each after the sea states that it is of, unless it is of all."""
    count: int
    bears: bool
    """Whether it casts doubt on the governing figure."""


def whose(names: Sequence[str], wave_count: int) -> str:
    """Empty for a warning of all the waves, or of none in particular."""
    if len(names) in (0, wave_count):
        return ""
    return names[0] if len(names) == 1 else f"{names[0]} and {len(names) - 1} more"


def warning_kinds(
    grouped: Mapping[Notice, Sequence[str]], wave_count: int, bearing: Collection[Notice] | None = None
) -> list[WarningKind]:
    """In the order given, but that a missing result comes first. By default all bear on the answer."""
    kinds: dict[str, list[Notice]] = {}
    for notice in sorted(grouped, key=lambda notice: notice.code != "not_converged"):
        kinds.setdefault(notice.code, []).append(notice)
    return [
        WarningKind(
            code,
            [(whose(grouped[notice], wave_count), notice.message) for notice in notices[:_MOST_OF_A_KIND]],
            len(notices),
            bears=bearing is None or code == "not_converged" or any(notice in bearing for notice in notices),
        )
        for code, notices in kinds.items()
    ]
