"""Auditing the constant of a rule's leading error term."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...jobs.derivative_error import derivative_error
from ...jobs.quadrature_error import quadrature_error
from ..measuring.builtin import ONLY_PLAIN, Builtin, unless
from ..measuring.case import Case, Options
from ..measuring.task import AuditTask
from .derivative_weights import DerivativeWeights
from .quadrature_weights import QuadratureWeights, moments


class DerivativeError(AuditTask):
    function = staticmethod(derivative_error)
    numbers = ("at",)
    dimensions = 0

    def pieces(self, result: object, case: Case) -> Sequence[object]:
        return _constant(result)

    def builtins(self, case: Case, layout: str) -> dict[str, Builtin]:
        at, order = case.option("at"), case.option("order")
        return _by_substitution(
            DerivativeWeights(), case, lambda k: math.perm(k, order) * at ** max(k - order, 0)
        )


class QuadratureError(AuditTask):
    function = staticmethod(quadrature_error)
    numbers = ("a", "b")
    dimensions = 0

    def pieces(self, result: object, case: Case) -> Sequence[object]:
        return _constant(result)

    def usual_options(self, nodes: np.ndarray) -> Options:
        return QuadratureWeights().usual_options(nodes)

    def builtins(self, case: Case, layout: str) -> dict[str, Builtin]:
        return _by_substitution(QuadratureWeights(), case, lambda k: moments(case, k + 1)[k])


def _constant(result: Any) -> Sequence[object]:
    """The order may stand beside it. A wrong order shows as a wrong constant."""
    return result[:1] if type(result) in (tuple, list) else [result]


def _by_substitution(
    rule: AuditTask, case: Case, on_a_power: Callable[[int], np.ndarray]
) -> dict[str, Builtin]:
    """NumPy's weights, applied to t^k. It is told k, which floats cannot decide."""
    weights = rule.builtins(replace(case, function=rule.function), "increasing")["numpy"]

    def run() -> object:
        k = case.ask(to="float64")[1] or 0  # type: ignore[index]
        defect = np.asarray(weights.run()).ravel() @ case.nodes**k - on_a_power(k)
        return defect / np.prod(np.arange(1, k + 1, dtype=case.dtype))

    return {"numpy": Builtin(run, unless(case.is_plain, ONLY_PLAIN))}
