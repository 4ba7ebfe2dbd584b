"""The leading term of a rule's error, from the first power of t that the rule gets wrong.

Expand f by Taylor's formula. If the rule is exact below the degree k, its error is its defect on
t^k, over k!, times f^(k), and then higher derivatives. That defect is the same about any centre.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

import numpy as np
from flint import fmpq

from ..fields.equality import are_equal
from ..kernels.generic import Kernels, Rows
from ..proof.inputs import Given
from ..proof.problem import Cost, Lines, Problem, table_of
from ..proof.request import answer
from ..proof.results.digits import Digits
from ..proof.results.exact import Exact
from ..support.errors import InputError, UndecidableError, brief
from ..support.verdict import Verdict
from ..systems.bases.monomial import MONOMIAL
from ..systems.binding import bind
from ..systems.least_squares import power_sums
from ..systems.system import System
from ..values.scalars import Scalar, unknowns_of
from .rule import Rule

_held_order: ContextVar[int | None] = ContextVar("order of an error term", default=None)


@contextmanager
def holding_the_order(k: int | None) -> Iterator[None]:
    """Give the constant of f^(k), though a lower term may lead. An audit needs that of the rules
    beside its own, which lack its symmetry."""
    token = _held_order.set(k)
    try:
        yield
    finally:
        _held_order.reset(token)


class Defects(Problem):
    """By how much a rule in the monomials misses the powers `start` … `stop` − 1."""

    lines = 1

    def __init__(self, rule: Rule, start: int, stop: int) -> None:
        self.rule, self.inputs, self.start, self.width = rule, rule.inputs, start, stop - start
        counts = None if rule.system.is_simple else rule.system.multiplicities
        self.system, self.singular = (
            System(rule.system.nodes, MONOMIAL, stop, counts),
            rule.singular,
        )

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        v, weights = bind(self.system, kernels, given), table_of(self.rule, kernels, given)[:, 0]
        if self.system.is_simple:
            sums = power_sums(weights * kernels.power(v.x, self.start), v.x, self.width)
        else:
            sums = np.matmul(weights, v.matrix())[self.start :]
        return [sums - self.rule.moments(v, given)[self.start :, 0]]

    def arrange(self, table: np.ndarray) -> np.ndarray:
        return table[0]

    def cost(self) -> Cost:
        operations = self.rule.cost().operations + self.rule.lines * self.width
        return Cost(
            operations, self.width, esp_degree=len(self.system.nodes), lost_bits=self.system.terms
        )


def first_inexact_degree(rule: Rule) -> int | None:
    """Decided exactly, in blocks of rising length. `None` if the rule is always exact."""
    # The square of the nodes' polynomial has the degree 2N. A rule that is exact even for that, and
    # for its next two multiples, only reads off one of its values.
    start, last = rule.system.terms, 2 * rule.lines + 2
    while start <= last:
        stop = min(2 * start - rule.system.terms + 2, last + 1)
        kind = Exact() if rule.inputs.is_symbolic else Digits(1)
        for degree, defect in enumerate(answer(Defects(rule, start, stop), kind), start):
            if defect != 0 and not (rule.inputs.is_symbolic and _is_zero_in_disguise(defect)):
                return degree
        start = stop
    return None


def _is_zero_in_disguise(defect: Scalar) -> bool:
    """A closed form treats sin(h) and cos(h) as independent, and so may hide a zero."""
    verdict = are_equal(defect, fmpq(0))
    if verdict is Verdict.UNKNOWN:
        raise UndecidableError(
            f"cannot tell the order of the error: {brief(defect)} may be zero. Simplify it first"
        )
    return verdict is Verdict.YES


class ErrorTerm(Defects):
    """One entry: the constant. The caller gets the order k beside it."""

    not_in_a_finite_field = "an error term is a term of a Taylor series, which a finite field lacks"

    def __init__(self, rule: Rule, name: str) -> None:
        """`name` is that of the argument which holds the rule's points."""
        if rule.is_list:
            raise InputError(f"an error term is that of one rule, so {name} must be one number")
        if any(map(unknowns_of, rule.inputs)):
            raise InputError("the order of an error term cannot be decided on uncertain input")
        self.k = _held_order.get() or first_inexact_degree(rule)
        super().__init__(rule, self.k or 0, (self.k or 0) + 1)

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        if self.k is None:
            return [kernels.zeros(1)]
        (defect,) = super().compute(kernels, lines, given)
        return [defect / kernels.integers([math.factorial(self.k)])]

    def arrange(self, table: np.ndarray) -> np.ndarray:
        return table.reshape(())

    def finish(self, result: object) -> object:
        return result, self.k
