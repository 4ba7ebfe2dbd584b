"""Auditing the solution of V·c = rhs."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np
from numpy import polynomial

from ...jobs.solve import solve
from ...systems.basis import read_basis
from ..measuring.builtin import ONLY_PLAIN, Builtin, published, unless
from ..measuring.case import Case
from ..measuring.comparison import Comparison
from ..measuring.conventions import Convention, layouts_of_coefficients, proved_apart
from ..measuring.linear import LinearSystem
from ..measuring.task import AuditTask
from .with_numpy import (
    check_polyfit,
    coefficients_of,
    in_layout,
    series_fit,
    series_obstacle,
    vander,
)


class Solve(AuditTask):
    function = staticmethod(solve)
    data = "rhs"

    def conventions(self, case: Case) -> Iterable[Convention]:
        return [*layouts_of_coefficients(), proved_apart("paper")]

    def pieces(self, result: object, case: Case) -> Sequence[object]:
        return [coefficients_of(result, read_basis(case.option("basis")), len(case.data))]

    def builtins(self, case: Case, layout: str) -> dict[str, Builtin]:
        x, y, degree = case.nodes, case.data, len(case.nodes) - 1
        not_plain = unless(case.is_plain, ONLY_PLAIN)
        no_fit = not_plain or unless(layout != "paper", "a fit cannot solve the transposed system")

        def polyfit() -> np.ndarray:
            check_polyfit(case, degree)
            return in_layout(polynomial.polynomial.polyfit(x, y, degree, full=True)[0], layout)

        return published(case, not_plain, layout=layout) | {
            "numpy": Builtin(lambda: np.linalg.solve(vander(case, layout), y)),
            "numpy/polyfit": Builtin(polyfit, no_fit),
            "numpy/Polynomial.fit": Builtin(
                lambda: in_layout(series_fit(case, degree), layout), no_fit or series_obstacle(case)
            ),
        }

    def residual(self, comparison: Comparison) -> float | None:
        return _system(comparison).residual()

    def backward_error(self, comparison: Comparison) -> float | None:
        return _system(comparison).backward_error()


def _system(comparison: Comparison) -> LinearSystem:
    case = comparison.case
    return LinearSystem(comparison, case.matrix(comparison.layout), case.data)
