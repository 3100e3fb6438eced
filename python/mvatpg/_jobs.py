"""Long calls.

The native part works on another thread, without the GIL. The caller's thread only waits, so it can
report progress and take a KeyboardInterrupt.
"""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from typing import Generic, TypeVar

from . import _core
from ._arguments import whole
from ._progress import Progress, Reporter, is_watched, status_line

TICK_SECONDS = 0.1
# A search ends within two seconds of an interrupt. Reading a file does not, and is left behind.
GRACE_SECONDS = 3.0
MOST_THREADS = 1024

_Value = TypeVar("_Value")


class Call(Generic[_Value]):
    """One long call of the native part."""

    def __init__(self, work: Callable[[_core.Job], _Value], threads: int | None) -> None:
        self._work, self._job = work, new_job(threads)
        self._ended = threading.Event()
        self._failure: BaseException | None = None
        self.values: list[_Value] = []
        """What the work has returned, if it has; after an interrupt, its partial result."""

    def run(self, stage: str, progress: Reporter) -> _Value:
        """Do the work. `stage` names it until the library does."""
        line = status_line()
        is_shown = is_watched() if progress is None else bool(progress)
        report = progress if callable(progress) else line if is_shown else None
        began = time.monotonic()
        try:
            threading.Thread(target=self._do, name="mvatpg", daemon=True).start()
            has_ended = False
            while not has_ended:
                has_ended = self._ended.wait(TICK_SECONDS)
                if report is not None:
                    latest = self._job.progress() or (stage, 0, 0, 0)
                    report(Progress(*latest, time.monotonic() - began))
        except BaseException:
            self._job.interrupt()
            self._ended.wait(GRACE_SECONDS)
            raise
        finally:
            line.erase()
        if self._failure is not None:
            raise self._failure
        return self.values[0]

    def _do(self) -> None:
        try:
            self.values.append(self._work(self._job))
        except BaseException as failure:
            self._failure = failure
        finally:
            self._ended.set()


def new_job(threads: int | None = None) -> _core.Job:
    """Make the job for a call that is too short to be watched."""
    return _core.Job(None if threads is None else whole("threads", threads, 1, MOST_THREADS))


def run(
    stage: str,
    work: Callable[[_core.Job], _Value],
    threads: int | None = None,
    progress: Reporter = None,
) -> _Value:
    """Do work that has no partial result."""
    return Call(work, threads).run(stage, progress)
