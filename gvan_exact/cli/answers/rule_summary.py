"""What `gvan weights` says about a rule, beside its weights."""

from __future__ import annotations

import mpmath

from ...posing.error_term import ErrorTerm
from ...posing.rule import Rule
from ...proof.request import answer
from ...proof.results.digits import Digits
from ...proof.results.exact import Exact
from ...values.scalars import unknowns_of
from ...writing.spelling import plain

_SHORT = 30  # Characters.


def summarise(rule: Rule) -> list[str]:
    amplification = f"sum of |weights|: {_amplification(rule)} (noise grows by at most this factor)"
    # Chosen powers have no order of accuracy, and uncertain nodes no single one.
    if not rule.system.is_monomial or any(map(unknowns_of, rule.inputs)):
        return [amplification]
    term = ErrorTerm(rule, "the point")
    if term.k is None:
        return ["order of accuracy: unbounded (exact for every polynomial)", amplification]
    return [
        f"order of accuracy: {term.k - rule.order} (exact up to degree {term.k - 1})",
        f"rule - truth = ({_constant(term)}) * f^({term.k}) + higher derivatives",
        amplification,
    ]


def _constant(term: ErrorTerm) -> str:
    """Exact where that is short, or where there are symbols."""
    if term.inputs.is_symbolic or term.inputs.is_rational:
        text = plain(answer(term, Exact())[0], None)
        if term.inputs.is_symbolic or len(text) <= _SHORT:
            return text
    return str(mpmath.nstr(answer(term, Digits(10))[0], 10))


def _amplification(rule: Rule) -> str:
    if any(numbers.is_symbolic for numbers in rule.inputs):
        return plain(sum(map(abs, answer(rule, Exact()))), None)
    context = mpmath.MPContext()
    context.dps = 30
    return str(context.nstr(context.fsum(answer(rule, Digits(20)), absolute=True), 10))
