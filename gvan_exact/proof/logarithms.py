"""The principal logarithm of each entry of a problem."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import mpmath
import numpy as np
from flint import acb, acb_mat, arb, arb_mat, fmpq

from ..arithmetic.mpmatrix import DigitsMatrix
from ..kernels.generic import Element, Rows
from ..support.verdict import Verdict
from ..values.scalars import from_sympy, parts, unknowns_of
from .entrywise import Entrywise
from .problem import Lines, Problem, Question
from .request import answer
from .results.digits import Digits
from .results.exact import expressions
from .uncertain import enclosures

if TYPE_CHECKING:
    import sympy


_ELSEWHERE = 2  # In place of the sign of an entry that is not real.


class Logarithms(Entrywise):
    """An enclosure of an entry on the negative axis straddles the cut, and one of 0 has no
    logarithm. So which entries those are is proved first, unless `signs` gives it."""

    def __init__(self, inner: Problem, signs: np.ndarray | None) -> None:
        super().__init__(inner)
        if inner.inputs.is_symbolic:
            signs = np.full((self.lines, self.width), _ELSEWHERE)
        elif signs is None and any(unknowns_of(numbers) for numbers in inner.inputs):
            signs = np.frompyfunc(_side, 1, 1)(enclosures(inner, 64)).astype(int)
        elif signs is None:
            rough = answer(inner, Digits(1)).tolist()
            found = [
                _ELSEWHERE if z.imag else int(mpmath.sign(z.real)) for row in rough for z in row
            ]
            signs = np.reshape(found, (self.lines, self.width))
        self.signs = signs
        self.is_always_complex = bool(((signs < 0) | (signs == _ELSEWHERE)).any())

    def balls(self, lines: Rows, rows: Lines) -> Lines:
        for line, row in zip(lines, rows):
            yield list(map(_logarithm, row, self.signs[line].tolist()))

    def expression(self, place: int, value: sympy.Expr) -> sympy.Expr:
        import sympy

        return sympy.log(value) if self.signs.flat[place] and value != 0 else -sympy.oo

    def preimage(self, question: Question) -> list[Question] | None:
        """The real part of log z is 0 for z = ±1. Other cases are left to the closed form."""
        side = int(self.signs.flat[question.place])
        if question.part == 0 and question.point == 0 and side in (1, -1):
            return [question._replace(point=fmpq(side))]
        return None

    def judge(self, questions: Sequence[Question]) -> list[Verdict]:
        if not self.inputs.is_rational:
            return super().judge(questions)
        # By Lindemann's theorem, log|z| and arg z of an algebraic z are 0 or irrational.
        # Of arg z, `signs` has already said that it is not.
        moduli = [q for q in questions if q.part == 0 and q.point == 0]
        on_the_axis = [q for q in moduli if self.preimage(q)]
        verdicts = dict(zip(on_the_axis, super().judge(on_the_axis)))
        if elsewhere := [q for q in moduli if q not in verdicts]:
            entries = expressions(self.inner).ravel()
            for question in elsewhere:
                real, imag = parts(from_sympy(entries[question.place]))
                verdicts[question] = Verdict.of(real**2 + imag**2 == 1)
        return [verdicts.get(question, Verdict.NO) for question in questions]

    def finish(self, result: object) -> object:
        """A zero was given the logarithm 0, to be replaced here."""
        for line, column in np.argwhere(self.signs == 0).tolist():
            if isinstance(result, np.ndarray):
                result.reshape(self.signs.shape)[line, column] = -np.inf
            elif isinstance(result, DigitsMatrix):
                result[divmod(line * self.width + column, result.cols)] = mpmath.ninf
            elif isinstance(result, arb_mat | acb_mat):
                result[divmod(line * self.width + column, result.ncols())] = arb.neg_inf()
        return result


def _side(z: acb) -> int:
    if not z.imag.is_zero():
        return _ELSEWHERE
    return 1 if z.real > 0 else -1 if z.real < 0 else 0 if z.is_zero() else _ELSEWHERE


def _logarithm(z: Element, side: int) -> arb | acb:
    if side == _ELSEWHERE:
        return acb(z).log()
    size = abs(z.real).log() if side else arb(0)
    return acb(size, arb.pi()) if side < 0 else size
