"""The worker processes of `--jobs`, which end with the command however it ends."""

from __future__ import annotations

import logging
import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from types import FrameType
from typing import Any

from ..kernels.words import mention_absence

_MOST_ON_WINDOWS = 61  # There a pool of more processes is refused.


class _Pool(ProcessPoolExecutor):
    def submit(self, *arguments: Any, **options: Any) -> Future[Any]:
        # On Python 3.11 a pool whose workers are killed prints a traceback for a cancelled future.
        future = super().submit(*arguments, **options)
        future.cancel = lambda: False  # type: ignore[method-assign]
        return future


@contextmanager
def _handling(
    number: int, handler: Callable[[int, FrameType | None], object] | int
) -> Iterator[None]:
    before = signal.signal(number, handler)
    try:
        yield
    finally:
        signal.signal(number, before)


def _start_worker() -> None:
    logging.getLogger("gvan_exact").disabled = True


@contextmanager
def workers(jobs: int) -> Iterator[Executor | None]:
    if jobs == 1:
        yield None
        return
    if sys.platform == "win32":
        jobs = min(jobs, _MOST_ON_WINDOWS)
    mention_absence()  # Or else each worker would.
    with (
        _handling(signal.SIGTERM, signal.default_int_handler),
        _Pool(jobs, multiprocessing.get_context("spawn"), _start_worker) as executor,
    ):
        try:
            # Workers inherit the ignored signal, so that Ctrl-C reaches only this process.
            with _handling(signal.SIGINT, signal.SIG_IGN):
                for _ in range(jobs):
                    executor.submit(os.getpid)
            yield executor
        except BaseException:
            for worker in multiprocessing.active_children():
                worker.terminate()
            raise
