"""Auditing V⁻¹."""

from __future__ import annotations

import math
from collections.abc import Iterable

import numpy as np

from ...jobs.inverse import inverse
from ...systems.layouts import arrange_inverse, arrange_matrix, basis_of
from ..measuring.builtin import ONLY_PLAIN, Builtin, published, unless
from ..measuring.case import Case
from ..measuring.comparison import Comparison
from ..measuring.conventions import Convention, in_any_order, layouts_of_a_matrix, rows_in_order
from ..measuring.linear import LinearSystem
from ..measuring.task import AuditTask
from .with_numpy import vander


class Inverse(AuditTask):
    function = staticmethod(inverse)
    dimensions = 2

    def conventions(self, case: Case) -> Iterable[Convention]:
        return in_any_order(layouts_of_a_matrix(degrees=0), case, 1)

    def builtins(self, case: Case, layout: str) -> dict[str, Builtin]:
        return published(case, unless(case.is_plain, ONLY_PLAIN), layout=layout) | {
            "numpy": Builtin(lambda: np.linalg.inv(vander(case, layout)))
        }

    def residual(self, comparison: Comparison) -> float | None:
        return _system(comparison).residual()

    def backward_error(self, comparison: Comparison) -> float | None:
        return _system(comparison).backward_error()

    def companion_nmse(self, comparison: Comparison) -> float | None:
        """How far V⁻¹·Λ·V is from a companion matrix, computed in float64.

        It is the spectral norm of (rows 2…N, columns 1…N−1) − I, with V in the layout `increasing`.
        """
        if not comparison.case.is_plain:
            return None
        x = comparison.case.nodes[_rows(comparison)]
        if len(x) == 1:
            return 0.0
        found = comparison.result.floats
        found = found.T if _is_transposed(comparison) else found
        increasing = arrange_inverse(basis_of(found, comparison.layout), "increasing")
        companion = (increasing * x) @ np.vander(x, increasing=True)
        defect = companion[1:, :-1] - np.eye(len(x) - 1)
        return float(np.linalg.norm(defect, 2)) if np.isfinite(defect).all() else math.inf


def _is_transposed(comparison: Comparison) -> bool:
    return "transposed" in comparison.truth.convention.words


def _rows(comparison: Comparison) -> np.ndarray | slice:
    """Of V, in the order in which the candidate has the nodes."""
    order = comparison.truth.convention.order
    return slice(None) if order is None else rows_in_order(comparison.case, order)


def _system(comparison: Comparison) -> LinearSystem:
    rows = comparison.case.matrix("increasing")[_rows(comparison)]
    matrix = arrange_matrix(rows, comparison.layout)
    matrix = matrix.T if _is_transposed(comparison) else matrix
    return LinearSystem(comparison, matrix, np.eye(len(matrix)))
