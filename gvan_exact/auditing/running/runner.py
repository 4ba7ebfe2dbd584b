"""A user's function or program, called on one case after another."""

from __future__ import annotations

import math
import os
from collections.abc import Callable
from numbers import Real
from typing import TypeGuard

from ...support.errors import InputError, brief
from ..measuring.calling import bound, is_function, timed
from ..measuring.case import Case
from ..measuring.examiner import read_value
from ..measuring.printed import read_line
from ..measuring.results import Result
from ..measuring.task import AuditTask
from .conversation import Conversation
from .isolation import Isolated
from .program import Program, question

Code = Callable[..., object] | Program


def is_code(candidate: object) -> TypeGuard[Code]:
    return isinstance(candidate, Program) or is_function(candidate)


def read_seconds(name: str, value: object, default: float = math.inf) -> float:
    if value is None:
        return default
    if not (isinstance(value, Real) and float(value) > 0):
        raise InputError(f"{name} must be a positive number, not {brief(value)}")
    return float(value)


class Runner:
    """It keeps its child process until `close`. `once` says that there will be one call."""

    def __init__(self, code: object, task: AuditTask, timeout: float, once: bool = False) -> None:
        self.code, self.task = code, task
        self._child: Conversation | Isolated[Case, tuple[Result, float]] | None = None
        if isinstance(code, Program):
            self._child = Conversation(code.command, timeout, once)
        elif timeout < math.inf and hasattr(os, "fork"):
            self._child = Isolated(self._call, timeout)

    def run(self, case: Case) -> tuple[Result, float | None]:
        """The result and its seconds, or `FailureError`."""
        if not isinstance(self._child, Conversation):
            return (self._child or self._call)(case)
        line, seconds = self._child.ask(question(case))
        return read_line(line, case.dtype), seconds

    def _call(self, case: Case) -> tuple[Result, float]:
        assert callable(self.code)
        value, seconds = timed(bound(self.code, case))
        return read_value(self.task, value, case), seconds

    def close(self) -> None:
        if self._child is not None:
            self._child.close()
