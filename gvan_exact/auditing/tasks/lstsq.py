"""Auditing the least-squares solution of least norm."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ...jobs.lstsq import lstsq
from ..measuring.builtin import Builtin, from_scipy
from ..measuring.case import Case
from ..measuring.comparison import Comparison
from ..measuring.conventions import Convention, layouts_of_coefficients, proved_apart
from ..measuring.linear import LinearSystem
from ..measuring.task import AuditTask
from .with_numpy import vander


class Lstsq(AuditTask):
    function = staticmethod(lstsq)
    data = "rhs"
    is_holomorphic = False

    def conventions(self, case: Case) -> Iterable[Convention]:
        return [*layouts_of_coefficients(), proved_apart("paper")]

    def builtins(self, case: Case, layout: str) -> dict[str, Builtin]:
        def pivoted_qr() -> np.ndarray:
            from scipy.linalg import lstsq

            return lstsq(matrix(), case.data, lapack_driver="gelsy")[0]

        def matrix() -> np.ndarray:
            return vander(case, layout, _terms(case, layout))

        return {
            "numpy": Builtin(lambda: np.linalg.lstsq(matrix(), case.data)[0]),
            "scipy/gelsy": from_scipy("linalg", pivoted_qr),
        }

    def misfit(self, comparison: Comparison) -> float | None:
        system = _system(comparison)
        return None if _is_wide(system) else system.least_squares_backward_error()

    def backward_error(self, comparison: Comparison) -> float | None:
        system = _system(comparison)
        if _is_wide(system):
            return super().backward_error(comparison)
        return system.least_squares_backward_error()


def _is_wide(system: LinearSystem) -> bool:
    """Then a residual says nothing about the least norm."""
    return bool(system.a.shape[0] < system.a.shape[1])


def _terms(case: Case, layout: str) -> int | None:
    return len(case.data) if layout == "paper" else None


def _system(comparison: Comparison) -> LinearSystem:
    case, layout = comparison.case, comparison.layout
    return LinearSystem(comparison, case.matrix(layout, _terms(case, layout)), case.data)
