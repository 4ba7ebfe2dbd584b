"""Auditing a Lebesgue constant."""

from __future__ import annotations

import math
from itertools import pairwise

import numpy as np

from ...jobs.lebesgue_constant import lebesgue_constant
from ..measuring.builtin import Builtin
from ..measuring.case import Case
from ..measuring.task import AuditTask

_SAMPLES, _ROUNDS = 33, 8  # Each round narrows a gap 16 times, around its highest sample.


class LebesgueConstant(AuditTask):
    function = staticmethod(lebesgue_constant)
    numbers = ("a", "b")
    dimensions = 0
    interval = (-math.inf, math.inf)

    def builtins(self, case: Case, layout: str) -> dict[str, Builtin]:
        x = case.nodes
        a, b = sorted(
            z if (z := case.option(n)) is not None else end
            for n, end in zip("ab", np.sort(x)[[0, -1]])
        )

        def lebesgue_function(t: np.ndarray) -> np.ndarray:
            others = (np.delete(x, i) for i in range(len(x)))
            return np.sum(
                [abs(((t[:, None] - z) / (node - z)).prod(1)) for node, z in zip(x, others)], 0
            )

        def sampled() -> np.floating:
            edges, best = np.unique(np.clip([a, *x, b], a, b)), lebesgue_function(np.array([a]))[0]
            for left, right in pairwise(edges):
                for _ in range(_ROUNDS):
                    values = lebesgue_function(t := np.linspace(left, right, _SAMPLES))
                    left, right = t[np.clip(values.argmax() + np.array([-1, 1]), 0, _SAMPLES - 1)]
                best = max(best, values.max())
            return best

        return {"sampled": Builtin(sampled, operations=_ROUNDS * _SAMPLES * len(x) ** 3)}
