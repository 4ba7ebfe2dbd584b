"""Auditing the constant of a rule's leading error term."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any, cast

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


class _ErrorTerm:
    dimensions = 0

    def pieces(self, result: Any, case: Case) -> Sequence[object]:
        """The order may stand beside the constant."""
        if type(result) not in (tuple, list):
            return [result]
        if len(result) == 2 and result[1] != (k := _order(case)):
            note = f"it gives the order {brief(result[1])}, and on the floats the rule has {k}."
            return Gathered(result[:1], [()], note)
        return result[:1]

    def conventions(self, case: Case) -> Iterable[Convention]:
        return [Convention(source=Source((), _constant))]


def _order(case: Case) -> int | None:
    term: Any = case.ask(to="arb")
    return cast("int | None", term[1])


def _constant(case: Case, ask: Ask) -> list[Any]:
    """A probe of the condition number keeps the order, or the constant would jump to another."""
    with holding_the_order(case.moved_from and _order(case.moved_from)):
        term: Any = ask()
    return [term[0]]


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
        k = _order(case) or 0
        defect = np.asarray(weights.run()).ravel() @ case.nodes**k - on_a_power(k)
        return defect / np.prod(np.arange(1, k + 1, dtype=case.dtype))

    return {"numpy": Builtin(run, unless(case.is_plain, ONLY_PLAIN))}
