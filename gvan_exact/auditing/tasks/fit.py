"""Auditing a least-squares fit: its coefficients, or its curve at the points `at`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np
from numpy import polynomial

from ...jobs.fit import fit
from ...posing.observations import read_terms
from ...systems.basis import read_basis
from ..measuring.builtin import ONLY_PLAIN, Builtin, published, unless
from ..measuring.case import Case, Options
from ..measuring.comparison import Comparison
from ..measuring.conventions import Convention, layouts_of_coefficients
from ..measuring.linear import LinearSystem
from ..measuring.task import AuditTask
from .with_numpy import (
    check_polyfit,
    coefficients_of,
    in_layout,
    polyval,
    series_fit,
    series_obstacle,
    values_of,
    vander,
)


class Fit(AuditTask):
    function = staticmethod(fit)
    data = "values"
    numbers = ("weights", "sigma", "at")
    is_holomorphic = False
    bits = 70  # Sums of powers in machine words may prove no more, and balls take 25 times as long.

    def conventions(self, case: Case) -> Iterable[Convention]:
        if _is_curve(case):
            return Convention().varied({"transposed": np.transpose} if case.data.ndim > 1 else {})
        return layouts_of_coefficients()

    def pieces(self, result: object, case: Case) -> Sequence[object]:
        if _is_curve(case):
            return [values_of(result, case)]
        basis, terms = read_terms(case.option("degree"), read_basis(case.option("basis")))
        return [coefficients_of(result, basis, terms)]

    def usual_options(self, nodes: np.ndarray) -> Options:
        return {"degree": (len(nodes) - 1) // 2}

    def builtins(self, case: Case, layout: str) -> dict[str, Builtin]:
        degree, roots, obstacle = case.option("degree"), root_weights(case), fit_obstacle(case)
        not_plain = obstacle or unless(case.is_plain, ONLY_PLAIN)

        def lstsq() -> np.ndarray:
            return np.linalg.lstsq(*_weighted_system(case, vander, layout))[0]

        def polyfit() -> np.ndarray:
            check_polyfit(case, degree)
            falling = np.polyfit(case.nodes, case.data, degree, w=roots, full=True)[0]
            return polyval(falling, case) if _is_curve(case) else in_layout(falling[::-1], layout)

        def series() -> object:
            if _is_curve(case):
                return polynomial.Polynomial.fit(case.nodes, case.data, degree, w=roots, full=True)[
                    0
                ]
            return in_layout(series_fit(case, degree, roots), layout)

        no_curve = unless(not _is_curve(case), "it gives only coefficients")
        no_weights = not_plain or no_curve or unless(roots is None, "it takes no weights")
        terms = degree + 1 if case.is_plain else 1
        return published(case, no_weights, terms=terms, degree=degree, layout=layout) | {
            "numpy": Builtin(lstsq, obstacle or no_curve),
            "numpy/polyfit": Builtin(polyfit, not_plain),
            "numpy/Polynomial.fit": Builtin(series, not_plain or series_obstacle(case)),
        }

    def misfit(self, comparison: Comparison) -> float | None:
        return None if not _is_one_system(comparison.case) else self.backward_error(comparison)

    def backward_error(self, comparison: Comparison) -> float | None:
        if not _is_one_system(comparison.case):
            return super().backward_error(comparison)
        return _system(comparison).least_squares_backward_error()


def _is_curve(case: Case) -> bool:
    return case.option("at") is not None


def _is_one_system(case: Case) -> bool:
    return not (_is_curve(case) or fit_obstacle(case))


def root_weights(case: Case) -> np.ndarray | None:
    """NumPy's weights multiply the residuals, and ours their squares."""
    weights, sigma = case.option("weights"), case.option("sigma")
    if sigma is not None:
        return 1 / np.squeeze(sigma) if sigma.size > 1 else np.ones(len(case.nodes), case.dtype)
    return None if weights is None else np.sqrt(np.squeeze(weights))


def fit_obstacle(case: Case) -> str | None:
    """Why the fit is not one weighted system."""
    if any(
        z is not None and np.isnan(z).any() for z in (case.nodes, case.data, root_weights(case))
    ):
        return "it cannot leave out missing values"
    roots = root_weights(case)
    return unless(roots is None or roots.ndim < 2, "it takes one weight for each node")


def _weighted_system(
    case: Case, build: Callable[[Case, str, int | None], np.ndarray], layout: str
) -> tuple[np.ndarray, np.ndarray]:
    basis, terms = read_terms(case.option("degree"), read_basis(case.option("basis")))
    matrix = build(replace(case, options={"basis": basis}), layout, terms)
    roots = root_weights(case)
    if roots is None:
        return matrix, case.data
    return (matrix.T * roots).T, (case.data.T * roots).T


def _system(comparison: Comparison) -> LinearSystem:
    system = _weighted_system(comparison.case, Case.matrix, comparison.layout)
    return LinearSystem(comparison, *system)
