"""Auditing the weights of a quadrature rule."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ...jobs.quadrature_weights import quadrature_weights
from ..measuring.builtin import ONLY_PLAIN, Builtin, from_scipy, unless
from ..measuring.case import Case, Options
from ..measuring.comparison import Comparison
from ..measuring.conventions import Convention, in_any_order
from ..measuring.task import AuditTask
from .with_numpy import vander


class QuadratureWeights(AuditTask):
    function = staticmethod(quadrature_weights)
    numbers = ("a", "b", "simplex")

    def conventions(self, case: Case) -> Iterable[Convention]:
        steps = {"transposed": np.transpose} if np.ndim(case.option("b")) else {}
        return in_any_order(Convention().varied(steps), case, -1)

    def usual_options(self, nodes: np.ndarray) -> Options:
        return {"a": nodes[nodes.real.argmin()], "b": nodes[nodes.real.argmax()]}

    def builtins(self, case: Case, layout: str) -> dict[str, Builtin]:
        x, a, b = case.nodes, case.option("a"), case.option("b")
        not_plain = unless(case.is_plain, ONLY_PLAIN)

        def by_moments() -> np.ndarray:
            return np.linalg.solve(vander(case, "paper"), moments(case, len(x)).T).T

        def newton_cotes() -> np.ndarray:
            from scipy.integrate import newton_cotes

            steps = len(x) - 1
            return newton_cotes((x - a) / (b - a) * steps)[0] * (b - a) / steps

        is_closed = np.isrealobj(x) and (x.ndim, np.ndim(b)) == (1, 0) and x[0] == a != b == x[-1]
        is_open = unless(is_closed, "it integrates from the first node to the last")
        return {
            "numpy": Builtin(by_moments, not_plain),
            "scipy/newton_cotes": from_scipy("integrate", newton_cotes, not_plain or is_open),
        }

    def symptom(self, comparison: Comparison) -> str | None:
        return wrong_sum(comparison)


def wrong_sum(comparison: Comparison) -> str | None:
    """Of one vector of weights, unless their sum cancels. It is the same in any order."""
    weights = comparison.truth.rounded()
    found, true = comparison.result.floats.sum(), weights.sum()
    if weights.ndim == 1 and abs(found - true) > abs(true) / 10 > np.abs(weights).sum() / 1000:
        return f"its weights sum to {found:.3g}, not {true:.3g}."
    return None


def moments(case: Case, count: int) -> np.ndarray:
    """The integrals of 1, t, … t^(count−1); a row for each upper limit."""
    powers = np.arange(1, count + 1, dtype=case.dtype)
    a, b = (np.asarray(case.option(limit))[..., None] for limit in "ab")
    return (b**powers - a**powers) / powers
