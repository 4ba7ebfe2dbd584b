"""`Field`, the protocol of the exact arithmetics, and the simplest of them: the rationals."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np
from flint import fmpq, fmpz, nmod

from ..arithmetic.backend import Backend
from ..arithmetic.finite import GF
from ..support.progress import track
from ..values.precision import ARITHMETIC_LOCK
from ..values.scalars import to_sympy

if TYPE_CHECKING:
    import sympy

Element = Any  # Of one of the fields. All that is known of it is + − × and ÷.
Reduction = tuple[GF, Callable[[Element], Element]]


class Field(Backend):
    """A backend that never rounds: it holds its numbers exactly, as algebraic objects.

    `exact.exact_field` picks one that holds all of a call's input. Its elements have + − × and ÷
    among themselves. They need not have `==`: test a difference with this module's `is_zero`. A
    subclass defines `constant`, `expression` and `reductions`.
    """

    # Whether an element that is not zero here is certainly not zero as a complex number.
    is_faithful = True

    def __repr__(self) -> str:
        return '"exact"'

    def from_rational(self, value: Fraction) -> Element:
        return self.constant(fmpq(value.numerator, value.denominator))

    def _integer(self, value: int) -> Element:
        return self.constant(fmpq(value))

    def context(self) -> AbstractContextManager[None]:
        return ARITHMETIC_LOCK

    def export(self, elements: np.ndarray) -> sympy.Matrix:
        import sympy

        distinct = {id(element): element for element in elements.flat}
        written = {
            key: self.expression(element)
            for key, element in track(distinct.items(), len(distinct), "writing closed forms")
        }
        entries = [written[id(element)] for element in elements.flat]
        return sympy.Matrix(len(elements), len(entries) // len(elements), entries)

    def check_terms(self, entries: int, nodes: np.ndarray, degree: int) -> None:
        """Raise `LimitError` if a closed form would have too many terms to write.

        It has so many `entries`, each about as long as an elementary symmetric polynomial of
        `nodes` of at most this `degree`. By default nothing is refused.
        """

    @abstractmethod
    def constant(self, value: fmpq) -> Element:
        """The element for a rational number."""

    @abstractmethod
    def expression(self, element: Element) -> sympy.Expr:
        """An element as a readable sympy expression."""

    @abstractmethod
    def reductions(self) -> Iterator[Reduction]:
        """An endless supply of large prime fields, each with a map from this field into it.

        A map respects + − × and ÷, and raises `ZeroDivisionError` where a denominator becomes 0. So
        if the image of an element is not zero, neither is the element. That is a cheap proof.
        """


class Rationals(Field):
    """The rational numbers, as FLINT's `fmpq`."""

    def constant(self, value: fmpq) -> Element:
        return value

    def expression(self, element: Element) -> sympy.Expr:
        return to_sympy(element)

    def export(self, elements: np.ndarray) -> sympy.Matrix:
        from sympy import QQ
        from sympy.polys.matrices import DomainMatrix

        table = elements.reshape(len(elements), -1)
        rows = table.tolist()
        if QQ.dtype is not fmpq:  # The user has given sympy other ground types.
            rows = [[QQ(int(entry.p), int(entry.q)) for entry in row] for row in rows]
        return DomainMatrix(rows, table.shape, QQ).to_Matrix()

    def reductions(self) -> Iterator[Reduction]:
        for field in map(GF, large_primes()):
            yield field, field._make


def is_zero(element: Element) -> bool:
    """Whether an element of any exact or finite field is zero."""
    # In python-flint 0.9, `is_zero()` of an fmpq or an nmod is false even for zero.
    return bool(element == 0 if isinstance(element, fmpq | nmod) else element.is_zero())


def large_primes(step: int = 1) -> Iterator[int]:
    """Word-size primes that are 1 modulo `step`, far from any power of 2 or 10."""
    candidate = 3**39 // (2 * step) * 2 * step + 1
    while True:
        candidate += 2 * step
        if fmpz(candidate).is_prime():
            yield candidate
