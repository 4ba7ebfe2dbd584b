"""Auditing the singular values of V."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ...jobs.singular_values import singular_values
from ..measuring.builtin import Builtin
from ..measuring.case import Case
from ..measuring.conventions import Convention, reverse
from ..measuring.task import AuditTask
from .with_numpy import vander


class SingularValues(AuditTask):
    function = staticmethod(singular_values)
    is_holomorphic = False

    def conventions(self, case: Case) -> Iterable[Convention]:
        return Convention().varied({"reversed": reverse})

    def builtins(self, case: Case, layout: str) -> dict[str, Builtin]:
        return {"numpy": Builtin(lambda: np.linalg.svdvals(vander(case, layout)))}
