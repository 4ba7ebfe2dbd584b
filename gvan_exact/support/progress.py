"""Progress of long loops. Nothing is shown unless the caller asks for it."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from numbers import Real
from typing import TYPE_CHECKING, Any, TypeVar

from .errors import InputError, brief

if TYPE_CHECKING:
    from rich.console import Console
    from rich.progress import TaskID

T = TypeVar("T")
Tracker = Callable[[Iterable[Any], int | None, str], Iterable[Any]]

_SECONDS_BETWEEN_LINES = 5.0

_tracker: ContextVar[Tracker | None] = ContextVar("tracker", default=None)


def track(steps: Iterable[T], total: int | None, label: str) -> Iterable[T]:
    """`steps`, seen through the installed tracker if there is one. `total` may be unknown."""
    tracker = _tracker.get()
    return steps if tracker is None else tracker(steps, total, label)


@contextmanager
def tracking(tracker: Tracker) -> Iterator[None]:
    """Install `tracker` inside a `with` block."""
    token = _tracker.set(tracker)
    try:
        yield
    finally:
        _tracker.reset(token)


@contextmanager
def progress(after: float = 0.5) -> Iterator[None]:
    """Show the progress of the calls inside a `with` block, on stderr.

    A terminal gets a bar for each long loop, which vanishes when it ends. A notebook or a log file
    gets a line every few seconds. Only the calling thread is followed.

    Parameters
    ----------
    after : float
        Seconds that a loop runs before it is shown.

    Raises
    ------
    InputError
        If `after` is no number.

    Examples
    --------
    >>> import gvan_exact as gv
    >>> with gv.progress():
    ...     gv.inverse(gv.nodes.chebyshev(20), digits=50).shape
    (20, 20)
    """
    if not isinstance(after, Real):
        raise InputError(f"after must be a number of seconds, not {brief(after)!r}")
    from rich.console import Console

    console = Console(stderr=True)
    display = _Bars(console) if console.is_interactive and not console.is_jupyter else _Lines()

    def tracker(steps: Iterable[T], total: int | None, label: str) -> Iterator[T]:
        start, loop = time.monotonic(), object()
        try:
            for done, step in enumerate(steps):
                if time.monotonic() - start >= after:
                    display.show(loop, label, done, total)
                yield step
        finally:
            display.hide(loop)

    try:
        with tracking(tracker):
            yield
    finally:
        display.close()


class _Bars:
    def __init__(self, console: Console) -> None:
        from rich.progress import Progress

        self.bars = Progress(
            console=console, transient=True, redirect_stdout=False, redirect_stderr=False
        )
        self.tasks: dict[object, TaskID] = {}

    def show(self, loop: object, label: str, done: int, total: int | None) -> None:
        if loop not in self.tasks:
            self.tasks[loop] = self.bars.add_task(label, total=total)
            self.bars.start()
        self.bars.update(self.tasks[loop], completed=done)

    def hide(self, loop: object) -> None:
        if loop in self.tasks:
            self.bars.remove_task(self.tasks.pop(loop))
            if not self.tasks:
                self.close()

    def close(self) -> None:
        if self.bars.live.is_started:
            self.bars.stop()


class _Lines:
    def __init__(self) -> None:
        self.next_time = time.monotonic()

    def show(self, loop: object, label: str, done: int, total: int | None) -> None:
        if (now := time.monotonic()) >= self.next_time:
            self.next_time = now + _SECONDS_BETWEEN_LINES
            with suppress(OSError, AttributeError):  # A closed stderr must not cost the answer.
                sys.stderr.write(f"{label}: {done}{'' if total is None else f' of {total}'}\n")

    def hide(self, loop: object) -> None:
        """A line stays."""

    def close(self) -> None:
        """Nothing is open."""
