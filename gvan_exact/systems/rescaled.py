"""Orthonormal scaling, applied last. Its square roots then stay out of the exact field."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from flint import fmpq

from ..kernels.generic import Rows
from ..kernels.moments import Moments
from ..kernels.word_matrices import WordMatrix
from ..proof.entrywise import Entrywise
from ..proof.problem import DenseCall, LinearSystem, Lines, Problem, Question, Shortcuts
from ..values.numbers import Numbers, object_array
from ..values.precision import ARITHMETIC_LOCK
from ..values.scalars import from_sympy, to_sympy

if TYPE_CHECKING:
    import sympy


def rescaled(problem: Problem, scales: Numbers | None, divide: bool = False) -> Problem:
    """Each column of the table times its positive scale, or over it."""
    if scales is None:
        return problem
    if divide:
        with ARITHMETIC_LOCK:
            scales = Numbers(from_sympy(1 / to_sympy(scale)) for scale in scales.values)
    return Rescaled(problem, scales)


class Rescaled(Entrywise):
    def __init__(self, inner: Problem, scales: Numbers) -> None:
        super().__init__(inner)
        self.scales, self.is_typical = scales, inner.is_typical

    def balls(self, lines: Rows, rows: Lines) -> Lines:
        scales = object_array(ball.real for ball in self.scales.balls())
        return (object_array(row) * scales for row in rows)

    def expression(self, place: int, value: sympy.Expr) -> sympy.Expr:
        return value * to_sympy(self.scales.values[place % self.width])

    def preimage(self, question: Question) -> list[Question] | None:
        scale = self.scales.values[question.place % self.width]
        if isinstance(scale, fmpq):
            return [question._replace(point=question.point / scale)]
        return [question] if question.point == 0 else None

    def shortcuts(self) -> Shortcuts:
        """A positive factor on each column keeps zeros and twins as they are."""
        inner = self.inner.shortcuts()
        moments = inner.moments and inner.moments._replace(problem=self._from_moments)
        dense = None
        if inner.dense and not inner.dense.by_rows:
            dense = inner.dense._replace(systems=partial(self._scaled_systems, inner.dense))
        return Shortcuts(zeros=inner.zeros, twins=inner.twins, moments=moments, dense=dense)

    def _scaled_systems(self, call: DenseCall) -> Iterator[LinearSystem]:
        scale = WordMatrix.of(self.scales).T.__rmul__
        return (system._replace(then=(*system.then, scale)) for system in call.systems())

    def _from_moments(self, moments: Moments) -> Problem:
        call = self.inner.shortcuts().moments
        assert call is not None
        return Rescaled(call.problem(moments), self.scales)
