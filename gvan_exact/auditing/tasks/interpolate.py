"""Auditing the values of an interpolant."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
from numpy import polynomial

from ...jobs.interpolate import interpolate
from ...systems.basis import read_basis
from ..measuring.builtin import ONLY_PLAIN, Builtin, from_scipy, published, unless
from ..measuring.case import Case, Options
from ..measuring.conventions import Convention
from ..measuring.task import AuditTask
from .with_numpy import check_polyfit, on_points, polyval, series_obstacle, values_of

_SLOW_LOOP = 10**5  # A step through `np.poly1d` takes as long as so many multiplications.


class Interpolate(AuditTask):
    function = staticmethod(interpolate)
    data = "values"
    numbers = ("at",)

    def pieces(self, result: object, case: Case) -> Sequence[object]:
        return [values_of(result, case)]

    def conventions(self, case: Case) -> Iterable[Convention]:
        return Convention().varied({"transposed": np.transpose} if case.data.ndim > 1 else {})

    def usual_options(self, nodes: np.ndarray) -> Options:
        return {"at": (nodes + np.roll(nodes, 1)) / 2}

    def builtins(self, case: Case, layout: str) -> dict[str, Builtin]:
        if case.nodes.ndim > 1:
            return on_points(case)
        x, y, at = case.nodes, case.data, case.option("at")
        not_plain = unless(case.is_plain, ONLY_PLAIN)
        not_real = unless(np.isrealobj(x) and np.isrealobj(at), "it takes real nodes and points")

        def polyfit() -> np.ndarray:
            check_polyfit(case, len(x) - 1)
            return polyval(np.polyfit(x, y, len(x) - 1, full=True)[0], case)

        def series() -> object:
            return polynomial.Polynomial.fit(x, y, len(x) - 1, full=True)[0]

        def barycentric() -> object:
            from scipy.interpolate import BarycentricInterpolator

            return BarycentricInterpolator(x, y, rng=0)

        def krogh() -> object:
            from scipy.interpolate import KroghInterpolator

            return KroghInterpolator(np.repeat(x, case.option("multiplicities") or 1), y)

        def lagrange() -> object:
            from scipy.interpolate import lagrange

            return lagrange(x, y)

        no_span = unless(
            read_basis(case.option("basis")).spans_polynomials, "it knows only polynomials"
        )
        has_derivatives = unless(case.has_simple_rows, "it takes no derivatives")
        no_values = no_span or has_derivatives
        one_column = unless(y.ndim == 1, "it takes one column of values")
        no_order = unless(not case.option("order"), "it gives no derivatives")
        return published(case, no_values or no_order, points=np.size(at), at=at) | {
            "numpy/polyfit": Builtin(polyfit, not_plain),
            "numpy/Polynomial.fit": Builtin(series, no_values or series_obstacle(case)),
            "scipy/barycentric": from_scipy("interpolate", barycentric, no_values or not_real),
            "scipy/krogh": from_scipy("interpolate", krogh, no_span or not_real),
            "scipy/lagrange": replace(
                from_scipy("interpolate", lagrange, no_values or one_column),
                operations=_SLOW_LOOP * len(x) ** 2,
            ),
        }
