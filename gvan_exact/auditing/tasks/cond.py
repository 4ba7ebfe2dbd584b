"""Auditing the condition number of V."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal

import numpy as np

from ...jobs.cond import cond
from ..measuring.builtin import Builtin
from ..measuring.case import Case
from ..measuring.conventions import Convention, proved_apart
from ..measuring.task import AuditTask
from .with_numpy import vander


class Cond(AuditTask):
    function = staticmethod(cond)
    dimensions = 0
    is_holomorphic = False

    def conventions(self, case: Case) -> Iterable[Convention]:
        """No norm sees the order of the columns, and only the 1- and ∞-norms a transposition."""
        paper = Convention(layout="paper") if _norm(case) in (2, "fro") else proved_apart("paper")
        return [Convention(layout="increasing"), Convention(layout="decreasing"), paper]

    def builtins(self, case: Case, layout: str) -> dict[str, Builtin]:
        return {"numpy": Builtin(lambda: np.linalg.cond(vander(case, layout), _norm(case)).real)}


def _norm(case: Case) -> float | Literal["fro"]:
    p = case.option("p")
    return float(p) if isinstance(p, str) and p in ("1", "2", "inf") else p
