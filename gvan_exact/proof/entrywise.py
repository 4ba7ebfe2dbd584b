"""A problem whose entries are another's, each put through a function such as √ or log."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..fields.equality import part_is
from ..kernels.generic import Kernels, Rows
from ..support.errors import BackendError, LimitError, UndecidableError
from ..support.verdict import Verdict
from ..values.numbers import object_array
from ..values.precision import ARITHMETIC_LOCK
from ..values.scalars import from_sympy
from .inputs import Given
from .judge import check_defined, judge
from .problem import Analytic, Arranged, Cost, Lines, Problem, Question
from .results.exact import expressions

if TYPE_CHECKING:
    import sympy


class Entrywise(Analytic):
    """It has the inputs and the shape of `inner`, and asks that about its zeros and ties."""

    def __init__(self, inner: Problem) -> None:
        self.inner, self.inputs = inner, inner.inputs
        self.lines, self.width, self.singular = inner.lines, inner.width, inner.singular

    @abstractmethod
    def balls(self, lines: Rows, rows: Lines) -> Lines:
        """The function, on the enclosures of whole lines."""

    @abstractmethod
    def expression(self, place: int, value: sympy.Expr) -> sympy.Expr:
        """The function, on an exact entry."""

    @abstractmethod
    def preimage(self, question: Question) -> list[Question] | None:
        """Questions about the inner problem that all hold just if this one does, if known."""

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        return self.balls(lines, self.inner.compute(kernels, lines, given))

    def arrange(self, table: np.ndarray) -> Arranged:
        return self.inner.arrange(table)

    def cost(self) -> Cost:
        return self.inner.cost()

    def finish(self, result: object) -> object:
        return self.inner.finish(result)

    def sets_to_finish(self, results: np.ndarray) -> list[int]:
        return self.inner.sets_to_finish(results)

    def check_defined(self) -> None:
        check_defined(self.inner)

    def closed_form(self) -> np.ndarray:
        entries = enumerate(expressions(self.inner).flat)
        return object_array(self.expression(place, value) for place, value in entries)

    def judge(self, questions: Sequence[Question]) -> list[Verdict]:
        preimages = list(map(self.preimage, questions))
        asked = [inner for found in preimages for inner in found or ()]
        inner = iter(judge(self.inner, asked) if asked else ())
        others = [q for q, found in zip(questions, preimages) if found is None]
        direct = iter(by_closed_form(self.inner, others, self.expression) if others else ())
        return [
            next(direct) if found is None else _all([next(inner) for _ in found])
            for found in preimages
        ]


def _all(verdicts: list[Verdict]) -> Verdict:
    return next((v for v in (Verdict.NO, Verdict.UNKNOWN) if v in verdicts), Verdict.YES)


def by_closed_form(
    problem: Problem,
    questions: Sequence[Question],
    mapping: Callable[[int, sympy.Expr], sympy.Expr] = lambda _, value: value,
) -> list[Verdict]:
    """`mapping` is applied only to the entries in question, since sympy's functions are slow."""
    try:
        entries = expressions(problem).ravel()
    except (BackendError, LimitError, UndecidableError):
        return [Verdict.UNKNOWN] * len(questions)
    with ARITHMETIC_LOCK:
        values = [from_sympy(mapping(place, entries[place])) for place, _, _ in questions]
    return [part_is(value, part, point) for value, (_, part, point) in zip(values, questions)]
