"""Auditing the Moore–Penrose inverse of V."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ...jobs.pinv import pinv
from ..measuring.builtin import Builtin
from ..measuring.case import Case, Options
from ..measuring.conventions import Convention, in_any_order, layouts_of_a_matrix
from ..measuring.task import AuditTask
from .with_numpy import vander


class Pinv(AuditTask):
    function = staticmethod(pinv)
    dimensions = 2
    is_holomorphic = False

    def conventions(self, case: Case) -> Iterable[Convention]:
        return in_any_order(layouts_of_a_matrix(degrees=0), case, 1)

    def usual_options(self, nodes: np.ndarray) -> Options:
        return {"terms": (len(nodes) + 1) // 2}

    def builtins(self, case: Case, layout: str) -> dict[str, Builtin]:
        return {"numpy": Builtin(lambda: np.linalg.pinv(vander(case, layout)))}
