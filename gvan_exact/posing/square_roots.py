"""A table with the square root of some of its columns, as standard errors are of variances."""

from __future__ import annotations

import copy
from typing import TYPE_CHECKING, Any

import numpy as np

from ..arithmetic.mpmatrix import DigitsMatrix, digits_matrix
from ..dense.eigenvalues import root
from ..kernels.generic import Rows
from ..kernels.moments import Moments
from ..proof.entrywise import Entrywise
from ..proof.problem import Lines, MomentCall, Problem, Question
from ..values.numbers import object_array
from ..values.scalars import square_root

if TYPE_CHECKING:
    import sympy


class SquareRoots(Entrywise):
    """The columns `roots` are not negative by their nature, and those in the mask are real."""

    def __init__(self, inner: Problem, roots: range, is_real: np.ndarray) -> None:
        super().__init__(inner)
        self.roots, self.is_real = roots, is_real

    def balls(self, lines: Rows, rows: Lines) -> Lines:
        for row in map(object_array, rows):
            row[self.is_real] = object_array(z.real for z in row[self.is_real])
            row[self.roots] = object_array(map(root, row[self.roots]))
            yield row

    def expression(self, place: int, value: sympy.Expr) -> sympy.Expr:
        return square_root(value) if place % self.width in self.roots else value

    def preimage(self, question: Question) -> list[Question]:
        is_root = question.place % self.width in self.roots
        return [question._replace(point=question.point**2) if is_root else question]

    def moment_call(self) -> MomentCall | None:
        """The inner problem's, with the same roots taken."""
        if (call := self.inner.shortcuts().moments) is None:
            return None

        def from_moments(moments: Moments) -> Problem:
            twin = copy.copy(self)
            Entrywise.__init__(twin, call.problem(moments))
            return twin

        return call._replace(problem=from_moments)


def real_part(result: Any) -> Any:
    """Of a result that is real by its nature, but may have come in a complex container."""
    if isinstance(result, DigitsMatrix):
        entries = object_array(z.real for z in result).reshape(result.rows, result.cols)
        return digits_matrix(entries, result.digits)
    return getattr(result, "real", result)
