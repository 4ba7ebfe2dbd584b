"""One method on one input."""

from __future__ import annotations

import enum
import math
from contextlib import closing
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...support.errors import GvanError
from ...support.limits import limit
from ...support.quiet import ignoring
from ..measuring.case import Case, Options
from ..measuring.comparison import ALLOWED_EXCESS
from ..measuring.examiner import Examiner
from ..measuring.measurement import Measurement
from ..measuring.posing import pose
from ..measuring.results import FailureError, OutOfRangeError, Result
from ..measuring.task import AuditTask
from ..running.runner import Code, Runner

# An answer that uses more of the range of exponents would overflow almost any method on its way.
_SHARE_OF_THE_RANGE = 0.5


class Grade(enum.IntEnum):
    SOUND = 0
    AT_FAULT = 1
    NOT_FINITE = 2  # That is plain to see, so a wrong number is worse.
    NO_RIGHT_DIGIT = 3
    FAILS = 4  # It raises, hangs, crashes, or gives something that cannot be read.


@dataclass(frozen=True, eq=False)
class Finding:
    """An input, and how a method did on it. The figures are those of a `Measurement`.

    Attributes
    ----------
    kind : str
        Of the nodes that it was grown from.
    nodes, rhs, options
        What the method received.
    error, max_relative_error, digits, condition, excess, entry_excess : float
    failure : str or None
        How it raised, hung, crashed or overflowed. The errors are then `inf`.
    """

    kind: str
    nodes: np.ndarray
    rhs: np.ndarray | None
    options: Options
    error: float = math.inf
    max_relative_error: float = math.inf
    digits: float = 0.0
    condition: float | None = None
    excess: float = math.inf
    entry_excess: float = math.inf
    failure: str | None = None
    _grade: Grade = field(default=Grade.FAILS, repr=False)
    _score: float = field(default=0.0, repr=False)

    @property
    def _rank(self) -> tuple[Grade, float, int]:
        return self._grade, self._score, -len(self.nodes)


class Trial(NamedTuple):
    kind: str
    nodes: np.ndarray
    rhs: object
    options: Options


def run_quietly(runner: Runner, case: Case) -> Result:
    """Hard input makes most methods warn. A forked child inherits this silence."""
    with np.errstate(all="ignore"), ignoring():
        return runner.run(case)[0]


@dataclass(frozen=True)
class Subject:
    """A function, a program or the name of a built-in method, and how it is judged."""

    candidate: Code | str
    task: AuditTask
    dtype: str
    layout: str | None
    convention: str | None
    entrywise: bool
    timeout: float

    def runner(self, once: bool = False) -> Runner:
        return Runner(self.candidate, self.task, self.timeout, once)

    def examiner(self, trial: Trial) -> Examiner:
        posed = pose(self.task, trial.nodes, trial.rhs, trial.options, self.dtype)
        return Examiner(self.task, posed, self.layout, self.convention)

    def alone(self, trial: Trial) -> Finding | None:
        """As a job for an executor."""
        with closing(self.runner(once=True)) as runner:
            return self.examine(trial, runner)

    def examine(self, trial: Trial, runner: Runner) -> Finding | None:
        """`None` if the input has no answer, or is no fair test."""
        try:
            examiner = self.examiner(trial)
        except GvanError:
            return None
        case, truth = examiner.case, examiner.truth(examiner.allowed[0])
        logs = truth.size.logs()[truth.size.values != 0]
        if np.abs(logs).max(initial=0) > _SHARE_OF_THE_RANGE * np.finfo(self.dtype).maxexp:
            return None
        given = (trial.kind, case.nodes, case.rhs, case.options)
        try:
            if not isinstance(self.candidate, str):
                comparison, _ = examiner.interpret(run_quietly(runner, case))
            elif examiner.builtins[self.candidate].obstacle:
                return None
            else:
                comparison, _ = examiner.run_builtin(self.candidate, limit("operations"))
        except FailureError as failure:
            grade = Grade.NOT_FINITE if isinstance(failure, OutOfRangeError) else Grade.FAILS
            return Finding(*given, failure=str(failure), _grade=grade)
        m = examiner.measure("", comparison, None)
        if m.excess is None or m.entry_excess is None:
            return None
        figures = (m.error, m.max_relative_error, m.digits, examiner.condition(truth).compute())
        return Finding(*given, *figures, m.excess, m.entry_excess, None, *self._judged(m))

    def _judged(self, m: Measurement) -> tuple[Grade, float]:
        """An error beyond the size of the answer scores no more, or the search would only inflate
        it. An error that shows in the norm as well scores twice."""
        pairs = [(m.excess or 0, m.error)]
        if self.entrywise:
            pairs.insert(0, (m.entry_excess or 0, m.max_relative_error))
        score = sum(
            math.log1p(min(excess / max(error, 1), 1e300))
            for excess, error in pairs
            if error < math.inf
        )
        excess, error = pairs[0]
        if excess <= ALLOWED_EXCESS:
            return Grade.SOUND, score
        return Grade.NO_RIGHT_DIGIT if error >= 1 else Grade.AT_FAULT, score
