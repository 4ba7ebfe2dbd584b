"""Auditing V itself."""

from __future__ import annotations

from collections.abc import Iterable

from ...jobs.matrix import matrix
from ..measuring.builtin import Builtin, unless
from ..measuring.case import Case
from ..measuring.conventions import Convention, in_any_order, layouts_of_a_matrix
from ..measuring.task import AuditTask
from .with_numpy import numpy_has_matrix, vander


class Matrix(AuditTask):
    function = staticmethod(matrix)
    dimensions = 2

    def conventions(self, case: Case) -> Iterable[Convention]:
        return in_any_order(layouts_of_a_matrix(degrees=1), case, 0)

    def builtins(self, case: Case, layout: str) -> dict[str, Builtin]:
        obstacle = unless(numpy_has_matrix(case), "NumPy has no such matrix")
        return {"numpy": Builtin(lambda: vander(case, layout), obstacle)}
