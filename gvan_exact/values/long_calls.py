"""Ctrl-C cannot stop a call to FLINT, so a long one that cannot be cut up runs in a child."""

from __future__ import annotations

import itertools
import os
import signal
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from typing import TypeVar

from ..support.errors import LimitError
from ..support.processes import ProcessGroup
from ..support.progress import track
from ..support.quiet import ignoring
from .precision import ARITHMETIC_LOCK

T = TypeVar("T")


def interruptibly(work: Callable[[], list[T]], label: str) -> list[T]:
    """The result of `work`, or its exception. Its progress is the count of seconds.

    Only the main thread gets Ctrl-C, and Windows cannot fork. Elsewhere the work is done in place.
    """
    if not hasattr(os, "fork") or threading.current_thread() is not threading.main_thread():
        return work()
    with ARITHMETIC_LOCK, ignoring(DeprecationWarning):
        group, (ours, theirs) = ProcessGroup(), Pipe(duplex=False)
        pid = os.fork()
        if not pid:
            _serve(work, theirs, group)
    try:
        theirs.close()
        for _ in track(itertools.count(), None, f"{label}, in seconds"):
            if ours.poll(1):
                break
        if isinstance(length := ours.recv(), Exception):
            raise length
        return [ours.recv() for _ in track(range(length), length, label)]
    except EOFError:
        raise LimitError(f"{label} ended its process, most likely for lack of memory") from None
    finally:
        with suppress(OSError):
            os.kill(pid, signal.SIGKILL)
            os.waitpid(pid, 0)
        group.kill()
        ours.close()


def _serve(work: Callable[[], list[T]], connection: Connection, group: ProcessGroup) -> None:
    try:
        group.enter()
        items = work()
        for item in (len(items), *items):
            connection.send(item)
    except Exception as error:
        connection.send(error)
    finally:
        os._exit(0)
