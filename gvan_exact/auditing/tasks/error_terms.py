"""Auditing the constant of a rule's leading error term."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...jobs.derivative_error import derivative_error
from ...jobs.quadrature_error import quadrature_error
from ...posing.error_term import holding_the_order
from ...support.errors import brief
from ..measuring.builtin import ONLY_PLAIN, Builtin, unless
from ..measuring.case import Case, Options
from ..measuring.conventions import Ask, Convention, Source
from ..measuring.results import Gathered
from ..measuring.task import AuditTask
from .derivative_weights import DerivativeWeights
from .quadrature_weights import QuadratureWeights, moments

_NEAR = 0.1


class _ErrorTerm:
    dimensions = 0

    def pieces(self, result: Any, case: Case) -> Sequence[object]:
        """The order may stand beside the constant. The exact input may have another order than
        its floats, but then it has another constant too."""
        if type(result) not in (tuple, list):
            return [result]
        constant, k = _term(case)
        if (
            len(result) == 2
            and result[1] != k
            and abs(complex(result[0]) - constant) < _NEAR * abs(constant)
        ):
            note = f"it gives the order {brief(result[1])}, but this is the constant of order {k}."
            return Gathered(result[:1], [()], note)
        return result[:1]

    def conventions(self, case: Case) -> Iterable[Convention]:
        return [Convention(source=Source((), _constant))]


def _term(case: Case) -> tuple[complex, int | None]:
    term: Any = case.ask(to="arb")
    return complex(term[0]), term[1]


def _constant(case: Case, ask: Ask) -> list[Any]:
    """A probe of the condition number keeps the order, or the constant would jump to another."""
    with holding_the_order(_term(case.moved_from)[1] if case.moved_from else None):
        term: Any = ask()
    return [term[0] if type(term) is tuple else term]  # An `Expansion` comes without the order.


class DerivativeError(_ErrorTerm, AuditTask):
    function = staticmethod(derivative_error)
    numbers = ("at",)

    def builtins(self, case: Case, layout: str) -> dict[str, Builtin]:
        at, order = case.option("at"), case.option("order")
        return _by_substitution(
            DerivativeWeights(), case, lambda k: math.perm(k, order) * at ** max(k - order, 0)
        )


class QuadratureError(_ErrorTerm, AuditTask):
    function = staticmethod(quadrature_error)
    numbers = ("a", "b")

    def usual_options(self, nodes: np.ndarray) -> Options:
        return QuadratureWeights().usual_options(nodes)

    def builtins(self, case: Case, layout: str) -> dict[str, Builtin]:
        return _by_substitution(QuadratureWeights(), case, lambda k: moments(case, k + 1)[k])


def _by_substitution(
    rule: AuditTask, case: Case, on_a_power: Callable[[int], np.ndarray]
) -> dict[str, Builtin]:
    """NumPy's weights, applied to t^k. It is told k, which floats cannot decide."""
    weights = rule.builtins(replace(case, function=rule.function), "increasing")["numpy"]

    def run() -> object:
        k = _term(case)[1] or 0
        defect = np.asarray(weights.run()).ravel() @ case.nodes**k - on_a_power(k)
        return defect / np.prod(np.arange(1, k + 1, dtype=case.dtype))

    return {"numpy": Builtin(run, unless(case.is_plain, ONLY_PLAIN))}
