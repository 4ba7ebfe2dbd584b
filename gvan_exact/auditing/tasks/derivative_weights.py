"""Auditing finite-difference and Savitzky–Golay weights."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...jobs.derivative_weights import derivative_weights
from ..measuring.builtin import ONLY_PLAIN, Builtin, from_scipy, published, unless
from ..measuring.case import Case
from ..measuring.comparison import Comparison
from ..measuring.conventions import Ask, Convention, Source, in_any_order, reverse
from ..measuring.task import AuditTask
from .quadrature_weights import wrong_sum
from .with_numpy import on_points, vander


class DerivativeWeights(AuditTask):
    function = staticmethod(derivative_weights)
    numbers = ("at",)

    def conventions(self, case: Case) -> Iterator[Convention]:
        """Weights for a convolution are reversed. Fornberg's table has every order up to this."""
        if np.ndim(case.option("at")) or case.nodes.ndim > 1:
            yield from in_any_order(Convention().varied({"transposed": np.transpose}), case, -1)
            return
        yield from Convention().varied({"reversed": reverse})
        yield from in_any_order([Convention()], case, -1)[1:]
        rows = (lambda flat: flat.reshape(case.option("order") + 1, -1),)
        table = Convention(("all-orders",), None, rows, Source((), _orders), only_for_matrices=True)
        tables = table.varied({"transposed": np.transpose})
        yield from in_any_order(tables, case, -1, is_flat=True)

    def builtins(self, case: Case, layout: str) -> dict[str, Builtin]:
        if case.nodes.ndim > 1:
            return on_points(case)
        x, (order, at, degree) = case.nodes, map(case.option, ("order", "at", "degree"))
        not_plain = unless(case.is_plain, ONLY_PLAIN)
        terms = degree + 1 if degree is not None and case.is_plain else len(x)

        def taylor() -> np.ndarray:
            """Σ w_i·(x_i − at)^j = order! for j = order, and 0 for the other j."""
            unit = np.eye(terms, dtype=case.dtype)[order] * math.factorial(order)
            rows = []
            for point in np.ravel(at).tolist():
                moments = vander(replace(case, nodes=x - point), "paper", terms)
                is_square = terms == len(x)
                rows.append(
                    np.linalg.solve(moments, unit)
                    if is_square
                    else np.linalg.lstsq(moments, unit)[0]
                )
            return np.array(rows)

        def savgol() -> np.ndarray:
            from scipy.signal import savgol_coeffs

            step = float(x[-1] - x[0]) / (len(x) - 1)
            places = np.clip((np.ravel(at) - x[0]) / step, 0, len(x) - 1).tolist()
            rows = [savgol_coeffs(len(x), terms - 1, order, step, pos, "dot") for pos in places]
            return np.array(rows)

        interpolates = not_plain or unless(degree is None, "it interpolates, and cannot smooth")
        no_grid = unless(_is_on_a_grid(x, at), "it takes equal steps, and points between the nodes")
        return published(case, interpolates, np.size(at), order + 1, order=order, at=at) | {
            "numpy": Builtin(taylor, not_plain),
            "scipy/savgol_coeffs": from_scipy("signal", savgol, not_plain or no_grid),
        }

    def symptom(self, comparison: Comparison) -> str | None:
        return wrong_sum(comparison)


def _orders(case: Case, ask: Ask) -> list[object]:
    return [ask(order=order) for order in range(case.option("order") + 1)]


def _is_on_a_grid(x: np.ndarray, at: np.ndarray) -> bool:
    if np.iscomplexobj(x) or np.iscomplexobj(at) or not x[0] < x[-1]:
        return False
    rounding = 2 * np.finfo(x.dtype).eps * np.abs(x).max()
    is_even = np.abs(x - np.linspace(x[0], x[-1], len(x))).max() <= rounding
    return bool(is_even and x[0] <= np.min(at) and np.max(at) <= x[-1])
