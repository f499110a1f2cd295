"""A run's progress on the terminal."""

from types import TracebackType
from typing import Self

from rich.live import Live
from rich.text import Text

from tertiary.cli.terminal import console
from tertiary.runs.solving import Progress


class TerminalProgress(Progress):
    """One changing line on a terminal; in a log, a line for each wave and each quarter of its frequencies."""

    def __init__(self) -> None:
        self._console = console(stderr=True)
        # It is refreshed by hand, since a process with a second thread cannot be forked to share out its work.
        self._status = (
            Live(console=self._console, auto_refresh=False, transient=True) if self._console.is_terminal else None
        )
        self._wave = ""

    def __enter__(self) -> Self:
        if self._status:
            self._status.start()
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        if self._status:
            self._status.stop()

    def note(self, text: str) -> None:
        self._console.print(text, soft_wrap=True)

    def show(self, text: str, logged: bool = True) -> None:
        if self._status:
            self._status.update(Text(text, no_wrap=True, overflow="ellipsis"), refresh=True)
        elif logged:
            self.note(text)

    def wave(self, number: int, total: int, name: str) -> None:
        self._wave = f"Sea state {number} of {total}, {name}"
        self.show(self._wave)

    def response(self, number: int, total: int) -> None:
        self.show(f"{self._wave}: frequency {number} of {total}", logged=total > 4 and number % (total // 4) == 0)

    def iteration(self, number: int, residual: float) -> None:
        self.show(f"{self._wave}: pass {number}, change {residual:.1e}", logged=number % 25 == 0)
