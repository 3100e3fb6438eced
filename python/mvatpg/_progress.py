"""How far a long call has come, and the status line that shows it."""

from __future__ import annotations

import importlib
import sys
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

# A call shorter than this shows no status line.
QUIET_SECONDS = 0.5


@dataclass(frozen=True)
class Progress:
    """How far a call has come.

    Attributes:
        stage: What is being done, in a word or two.
        settled: How many classes of faults are detected or proved untestable.
        total: How many there are; 0 for work that has no such measure.
        patterns: The size of the set, or the number of patterns that are simulated.
        seconds: The time since the call began.
    """

    stage: str
    settled: int
    total: int
    patterns: int
    seconds: float

    def __str__(self) -> str:
        counts = f" {self.settled}/{self.total} faults, {self.patterns} patterns,"
        return f"{self.stage}:{counts if self.total else ''} {self.seconds:.0f} s"


Reporter: TypeAlias = bool | Callable[[Progress], object] | None


class StatusLine(ABC):
    """One line, which is overwritten and in the end erased."""

    def __init__(self) -> None:
        self._shown = ""

    def __call__(self, progress: Progress) -> None:
        if progress.seconds >= QUIET_SECONDS:
            self._show(str(progress))

    def erase(self) -> None:
        """Leave nothing behind."""
        self._show("")

    def _show(self, text: str) -> None:
        if text != self._shown:
            self._replace(text)
            self._shown = text

    @abstractmethod
    def _replace(self, text: str) -> None: ...


class _TerminalLine(StatusLine):
    def _replace(self, text: str) -> None:
        padded = text.ljust(len(self._shown))
        print(f"\r{padded}", end="" if text else "\r", file=sys.stderr, flush=True)


class _NotebookLine(StatusLine):
    """A notebook would keep a line on standard error, and colour it as a warning."""

    _handle: Any = None

    def _replace(self, text: str) -> None:
        content = {"text/plain": text}
        if self._handle is None:
            display = importlib.import_module("IPython.display").display
            self._handle = display(content, raw=True, display_id=True)
        else:
            self._handle.update(content, raw=True)


def _is_in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


def is_watched() -> bool:
    """Tell whether someone would see a status line."""
    return _is_in_notebook() or (sys.stderr is not None and sys.stderr.isatty())


def status_line() -> StatusLine:
    """Make the status line that suits where Python runs."""
    return _NotebookLine() if _is_in_notebook() else _TerminalLine()
