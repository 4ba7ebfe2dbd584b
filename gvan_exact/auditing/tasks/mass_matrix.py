"""Auditing the integrals of products of Lagrange polynomials."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ...jobs.mass_matrix import mass_matrix
from ..measuring.builtin import ONLY_PLAIN, Builtin, unless
from ..measuring.case import Case, Options
from ..measuring.conventions import Convention, in_any_order
from ..measuring.task import AuditTask
from .quadrature_weights import QuadratureWeights, moments
from .with_numpy import vander


class MassMatrix(AuditTask):
    function = staticmethod(mass_matrix)
    numbers = ("a", "b", "simplex")
    dimensions = 2

    def conventions(self, case: Case) -> Iterable[Convention]:
        return in_any_order([Convention()], case, 0, 1)

    def usual_options(self, nodes: np.ndarray) -> Options:
        return QuadratureWeights().usual_options(nodes)

    def builtins(self, case: Case, layout: str) -> dict[str, Builtin]:
        def by_moments() -> np.ndarray:
            degrees = np.arange(len(case.nodes))
            hankel = moments(case, 2 * len(degrees) - 1).ravel()[degrees + degrees[:, None]]
            lagrange = np.linalg.inv(vander(case, "increasing"))
            return lagrange.T @ hankel @ lagrange

        return {"numpy": Builtin(by_moments, unless(case.is_plain, ONLY_PLAIN))}
