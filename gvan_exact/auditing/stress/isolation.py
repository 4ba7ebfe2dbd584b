"""A function in a child process, so that a hang or a crash ends only that process.

The child is forked: a lambda or a function from a notebook cannot be sent to a fresh interpreter,
and the workers of some executors may not use `multiprocessing`.
"""

from __future__ import annotations

import faulthandler
import math
import os
import signal
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from typing import Generic, TypeVar

from ...values.precision import ARITHMETIC_LOCK
from ..measuring.results import FailureError

Argument = TypeVar("Argument")
Value = TypeVar("Value")

CAN_ISOLATE = hasattr(os, "fork")


class Isolated(Generic[Argument, Value]):
    """One child serves call after call, until it fails or `close` is called."""

    def __init__(self, function: Callable[[Argument], Value], timeout: float) -> None:
        self.function, self.timeout = function, timeout
        self._child: tuple[int, Connection] | None = None

    def __call__(self, argument: Argument) -> Value:
        if not CAN_ISOLATE or math.isinf(self.timeout):
            return self.function(argument)
        self._child = self._child or self._start()
        _, connection = self._child
        try:
            connection.send(argument)
            if not connection.poll(self.timeout):
                self.close()
                raise FailureError(f"hangs: no answer within the timeout of {self.timeout:g} s")
            answer = connection.recv()
        except (EOFError, OSError):
            code = self.close()
            cause = signal.strsignal(-code) if code < 0 else f"exit status {code}"
            raise FailureError(f"crashes its process: {cause}") from None
        if isinstance(answer, FailureError):
            raise answer
        return answer

    def close(self) -> int:
        """End the child and whatever it has started. Returns its exit code."""
        if self._child is None:
            return 0
        (pid, connection), self._child = self._child, None
        for kill in (os.killpg, os.kill):  # A new child may not lead its own group yet.
            with suppress(OSError):
                kill(pid, signal.SIGKILL)
        connection.close()
        return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])

    def _start(self) -> tuple[int, Connection]:
        _flush()
        # With the lock, no other thread is inside the library's arithmetic at the fork.
        with ARITHMETIC_LOCK, warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            ours, theirs = Pipe()
            pid = os.fork()
            (theirs if pid else ours).close()
        if pid:
            return pid, ours
        try:
            self._serve(theirs)
        finally:
            os._exit(1)

    def _serve(self, connection: Connection) -> None:
        os.setpgid(0, 0)  # Ctrl-C then reaches only the parent.
        faulthandler.disable()
        warnings.simplefilter("ignore")
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        while True:
            argument = connection.recv()
            signal.alarm(math.ceil(self.timeout) + 5)  # A hung child must not outlive its parent.
            try:
                answer: object = self.function(argument)
            except FailureError as failure:
                answer = failure
            signal.alarm(0)
            _flush()
            connection.send(answer)


def _flush() -> None:
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, ValueError, AttributeError):
            stream.flush()
