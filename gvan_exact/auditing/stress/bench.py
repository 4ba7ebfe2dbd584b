"""Turning the search's inputs into trials, and running them while the budget lasts."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ...parsing.functions import is_formula
from ...support.errors import GvanError, InputError
from ..measuring.conventions import Convention
from ..measuring.deferred_options import DeferredOptions
from ..measuring.examiner import Examiner
from ..measuring.printed import too_few_digits
from ..measuring.results import FailureError
from . import kinds
from .domains import COMPLEX, REAL, Domain, DomainLike, read_domain
from .moves import Input
from .trials import Finding, Subject, Trial, run_quietly

_EASY_SIZE = 5  # Enough nodes to tell conventions apart, and too few to be hard.
_OTHER_SIZES = 3
# Past the deadline, so many trials may still look for one input that has an answer.
_PATIENCE = 100


class OutOfBudgetError(Exception):
    """Ends the search."""


class Bench:
    def __init__(
        self,
        subject: Subject,
        deferred: DeferredOptions,
        rhs: Callable[[np.ndarray], object] | None,
        executor: Executor | None,
        deadline: float,
        most: float,
    ) -> None:
        self.subject, self.deferred, self.rhs, self.executor = subject, deferred, rhs, executor
        self.deadline, self.most, self.trials = deadline, most, 0
        self.domain, self.runner = REAL, subject.runner()
        self.notes: list[str] = []
        self.obstacle: str | None = None  # Why a built-in method does not apply to easy nodes.
        self._has_a_finding = False

    def close(self) -> None:
        self.runner.close()

    def calibrate(self, domain: DomainLike, sizes: Sequence[int]) -> None:
        """Settle the domain and the convention on easy nodes, where a method is likely right."""
        self.domain = REAL if domain is None else read_domain(domain)
        by_ease = sorted(sizes, key=lambda n: abs(math.log(n / _EASY_SIZE)))
        for n in by_ease:
            try:
                examiner = self.subject.examiner(self._easy(n, self.domain))
                break
            except GvanError:  # A degree, say, may need more nodes.
                if n == by_ease[-1]:
                    raise
        convention = examiner.allowed[0]
        if isinstance(self.subject.candidate, str):
            examiner.check_name(self.subject.candidate)
            convention = examiner.own.convention
            self.obstacle = examiner.builtins[self.subject.candidate].obstacle
        else:
            with suppress(FailureError):  # The search will meet that failure, and report it.
                other_sizes = [m for m in by_ease if m != n][:_OTHER_SIZES]
                convention = self._convention(examiner, other_sizes)
        self.subject = replace(
            self.subject, layout=convention.layout, convention=convention.name or ""
        )
        if domain is None:
            found = self.subject.examine(self._easy(n, COMPLEX), self.runner)
            if found is not None and found.error < 0.01:
                self.domain = COMPLEX
            else:
                self.notes.append(
                    "It does not manage easy complex nodes, so only real ones were tried."
                )

    def _convention(self, examiner: Examiner, other_sizes: Sequence[int]) -> Convention:
        result = run_quietly(self.runner, examiner.case)
        comparison, is_clear = examiner.interpret(result)
        convention = comparison.truth.convention
        with np.errstate(all="ignore"):
            if note := too_few_digits(result, comparison.distance.normwise):
                raise InputError(f"the program cannot be judged: {note}")
        if not is_clear:
            self.notes.append("No layout or convention fits clearly, even on easy nodes.")
            return convention
        if len(examiner.allowed) == 1:
            return convention
        # Two may agree at one size, as the determinant's layouts do on 4 and 5 nodes.
        others = self._conventions_at(other_sizes)
        later = examiner.allowed[examiner.allowed.index(convention) + 1 :]
        rivals = [c for c in later if (c.layout, c.name) in others]
        truth = examiner.recognise(result, rivals) if rivals else None
        return convention if truth is None else truth.convention

    def _conventions_at(self, sizes: Sequence[int]) -> set[tuple[str | None, str | None]]:
        """The layouts and names that clearly fit on easy nodes."""
        found = set()
        for n in sizes:
            with suppress(GvanError, FailureError):
                examiner = self.subject.examiner(self._easy(n, self.domain))
                comparison, is_clear = examiner.interpret(run_quietly(self.runner, examiner.case))
                if is_clear:
                    convention = comparison.truth.convention
                    found.add((convention.layout, convention.name))
        return found

    def _easy(self, n: int, domain: Domain) -> Trial:
        points = domain.fitted(kinds.easy(n, domain.is_complex or domain.is_circle))
        trial = self._trial(Input("easy", points, np.cos(np.arange(n) ** 2)), domain)
        if trial is None:
            raise InputError(f"{self.subject.dtype} has no {n} nodes in the domain {domain.name}")
        return trial

    def _trial(self, given: Input, domain: Domain) -> Trial | None:
        nodes = domain.nodes(given.points, self.subject.dtype)
        if nodes is None:
            return None
        options, data = self.deferred.at(nodes), None
        if self.rhs is not None:
            data = self.rhs if is_formula(self.rhs) else self.rhs(nodes)
        elif self.subject.task.data is not None:
            rows = np.broadcast_to(options.get("multiplicities") or 1, len(nodes)).sum()
            data = np.resize(given.data, rows)
        return Trial(given.kind, nodes, data, options)

    def examine(self, inputs: Sequence[Input]) -> Iterator[Finding | None]:
        allowed = inputs[: int(min(len(inputs), self.most - self.trials))]
        trials = [self._trial(given, self.domain) for given in allowed]
        futures = [
            self.executor.submit(self.subject.alone, trial) if self.executor and trial else None
            for trial in trials
        ]
        try:
            for trial, future in zip(trials, futures):
                if time.monotonic() > self.deadline and (
                    self._has_a_finding or self.trials > _PATIENCE
                ):
                    raise OutOfBudgetError
                if future:
                    found = future.result()
                else:
                    found = trial and self.subject.examine(trial, self.runner)
                self.trials += 1
                self._has_a_finding |= found is not None
                yield found
        finally:
            for future in filter(None, futures):
                future.cancel()
        if self.trials >= self.most:
            raise OutOfBudgetError
