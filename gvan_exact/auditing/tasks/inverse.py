"""Auditing V⁻¹."""

from __future__ import annotations

import math
from collections.abc import Iterable

import numpy as np

from ...jobs.inverse import inverse
from ...systems.layouts import arrange_inverse, basis_of
from ..measuring.builtin import ONLY_PLAIN, Builtin, published, unless
from ..measuring.case import Case
from ..measuring.comparison import Comparison
from ..measuring.conventions import Convention, layouts_of_a_matrix
from ..measuring.linear import LinearSystem
from ..measuring.task import AuditTask
from .with_numpy import vander


class Inverse(AuditTask):
    function = staticmethod(inverse)
    dimensions = 2

    def conventions(self, case: Case) -> Iterable[Convention]:
        return layouts_of_a_matrix(degrees=0)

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
        x = comparison.case.nodes
        if len(x) == 1:
            return 0.0
        found = comparison.result.floats
        found = found.T if comparison.truth.convention.words else found
        increasing = arrange_inverse(basis_of(found, comparison.layout), "increasing")
        companion = (increasing * x) @ np.vander(x, increasing=True)
        defect = companion[1:, :-1] - np.eye(len(x) - 1)
        return float(np.linalg.norm(defect, 2)) if np.isfinite(defect).all() else math.inf


def _system(comparison: Comparison) -> LinearSystem:
    matrix = comparison.case.matrix(comparison.layout)
    is_transposed = bool(comparison.truth.convention.words)
    return LinearSystem(comparison, matrix.T if is_transposed else matrix, np.eye(len(matrix)))
