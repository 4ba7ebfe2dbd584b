"""Auditing the determinant."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ...jobs.det import det
from ...systems.layouts import LAYOUTS
from ..measuring.builtin import ONLY_PLAIN, Builtin, unless
from ..measuring.case import Case
from ..measuring.conventions import Convention, proved_apart
from ..measuring.task import AuditTask
from .with_numpy import vander


class Det(AuditTask):
    function = staticmethod(det)
    dimensions = 0

    def conventions(self, case: Case) -> Iterable[Convention]:
        return [*map(proved_apart, LAYOUTS[:2]), Convention(layout="paper")]

    def builtins(self, case: Case, layout: str) -> dict[str, Builtin]:
        def product() -> object:
            earlier, later = (case.nodes[k] for k in np.triu_indices(len(case.nodes), 1))
            return np.prod(earlier - later if layout == "decreasing" else later - earlier)

        return {
            "numpy": Builtin(lambda: np.linalg.det(vander(case, layout))),
            "product": Builtin(product, unless(case.is_plain, ONLY_PLAIN)),
        }
