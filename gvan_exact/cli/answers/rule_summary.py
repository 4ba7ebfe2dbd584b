"""What `gvan weights` says about a rule, beside its weights."""

from __future__ import annotations

import mpmath

from ...posing.rule import Rule
from ...proof.request import answer
from ...proof.results.digits import Digits
from ...proof.results.exact import Exact
from ...writing.spelling import plain


def summarise(rule: Rule) -> list[str]:
    amplification = f"sum of |weights|: {_amplification(rule)} (noise grows by at most this factor)"
    if not rule.system.is_monomial:  # Chosen powers have no order of accuracy.
        return [amplification]
    degree = rule.exact_degree()
    if degree is None:
        accuracy = "unbounded (exact for every polynomial)"
    else:
        accuracy = f"{degree + 1 - rule.order} (exact up to degree {degree})"
    return [f"order of accuracy: {accuracy}", amplification]


def _amplification(rule: Rule) -> str:
    if any(numbers.is_symbolic for numbers in rule.inputs):
        return plain(sum(map(abs, answer(rule, Exact()))), None)
    context = mpmath.MPContext()
    context.dps = 30
    return str(context.nstr(context.fsum(answer(rule, Digits(20)), absolute=True), 10))
