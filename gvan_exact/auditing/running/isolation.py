"""Child processes, so that a hang or a crash ends only the candidate.

A function's child is forked: a lambda or a function from a notebook cannot be sent to a fresh
interpreter, and the workers of some executors may not use `multiprocessing`.
"""

from __future__ import annotations

import faulthandler
import os
import signal
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from typing import Generic, TypeVar

from ...support.processes import ProcessGroup
from ...support.quiet import ignoring
from ...values.precision import ARITHMETIC_LOCK
from ..measuring.results import FailureError

Argument = TypeVar("Argument")
Value = TypeVar("Value")

IS_POSIX = os.name == "posix"


def wait_for(is_ready: Callable[[float], bool], seconds: float) -> bool:
    """In short steps, as Windows does not interrupt a long wait for Ctrl-C."""
    end = time.monotonic() + seconds
    while (left := end - time.monotonic()) > 0:
        if is_ready(min(left, 0.2)):
            return True
    return False


def hang(timeout: float) -> FailureError:
    return FailureError(f"hangs: no answer within the timeout of {timeout:g} s")


def crash(code: int, last_words: str = "") -> FailureError:
    cause = signal.strsignal(-code) if code < 0 else f"exit status {code}"
    what = f"crashes its process: {cause}" if code else "ends its process without an answer"
    return FailureError(f"{what}; {last_words}" if last_words else what)


class Isolated(Generic[Argument, Value]):
    """One child serves call after call, until it fails or `close` is called."""

    def __init__(self, function: Callable[[Argument], Value], timeout: float) -> None:
        self.function, self.timeout = function, timeout
        self._child: tuple[int, Connection, ProcessGroup] | None = None

    def __call__(self, argument: Argument) -> Value:
        is_new = self._child is None
        self._child = self._child or self._start(argument)
        connection = self._child[1]
        try:
            if not is_new:
                connection.send(argument)
            if not wait_for(connection.poll, self.timeout):
                self.close()
                raise hang(self.timeout)
            answer = connection.recv()
        except (EOFError, OSError):
            raise crash(self.close()) from None
        if isinstance(answer, FailureError):
            raise answer
        return answer

    def close(self) -> int:
        """End the child and whatever it has started. Returns its exit code."""
        if self._child is None:
            return 0
        (pid, connection, group), self._child = self._child, None
        with suppress(OSError):  # A new child may not have joined the group yet.
            os.kill(pid, signal.SIGKILL)
        group.kill()
        connection.close()
        return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])

    def _start(self, argument: Argument) -> tuple[int, Connection, ProcessGroup]:
        _flush()
        # With the lock, no other thread is inside the library's arithmetic at the fork.
        with ARITHMETIC_LOCK, ignoring(DeprecationWarning):
            group, (ours, theirs) = ProcessGroup(), Pipe()
            pid = os.fork()
            (theirs if pid else ours).close()
        if pid:
            return pid, ours, group
        try:
            group.enter()
            self._serve(theirs, argument)
        finally:
            os._exit(1)

    def _serve(self, connection: Connection, argument: Argument) -> None:
        faulthandler.disable()
        signal.signal(signal.SIGTTOU, signal.SIG_IGN)  # It may print, though in the background.
        while True:
            try:
                answer: object = self.function(argument)
            except FailureError as failure:
                answer = failure
            _flush()
            connection.send(answer)
            argument = connection.recv()


def _flush() -> None:
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, ValueError, AttributeError):
            stream.flush()
