"""Auditing a fit with its statistics."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from ...jobs.regression import regression
from ...support.errors import InputError
from ...systems.layouts import LAYOUTS
from ..measuring.builtin import ONLY_PLAIN, Builtin, unless
from ..measuring.case import Case, Options
from ..measuring.conventions import Convention, proved_apart
from ..measuring.task import AuditTask
from .fit import Fit, fit_obstacle, root_weights
from .with_numpy import check_polyfit

_FIELDS = ("coefficients", "standard_errors", "covariance", "residual_sum_of_squares", "r_squared")


class Regression(AuditTask):
    function = staticmethod(regression)
    data = "values"
    numbers = ("weights", "sigma")
    is_holomorphic = False
    bits = Fit.bits

    def pieces(self, result: object, case: Case) -> Sequence[object]:
        """An object with the attributes of `gv.Regression`, or a tuple of them in their order."""
        if hasattr(result, _FIELDS[0]):
            values = (getattr(result, name) for name in _FIELDS if hasattr(result, name))
            return [0.0 if value is None else value for value in values]  # R² may be undefined.
        return result if isinstance(result, list | tuple) else [result]

    def conventions(self, case: Case) -> Iterator[Convention]:
        """Most code gives only the coefficients and one measure of their uncertainty."""
        for layout in LAYOUTS[:2]:
            yield (whole := proved_apart(layout))
            yield whole.then("with-errors", partial(_chosen, (0, 1)))
            yield whole.then("with-covariance", partial(_chosen, (0, 2)))

    def check(self, case: Case) -> None:
        if np.ndim(case.data) > 1:
            raise InputError("an audit of a regression takes one column of values")

    def usual_options(self, nodes: np.ndarray) -> Options:
        return {"degree": max(0, len(nodes) // 2 - 1)}

    def builtins(self, case: Case, layout: str) -> dict[str, Builtin]:
        x, y, degree, roots = case.nodes, case.data, case.option("degree"), root_weights(case)

        def polyfit() -> tuple[object, ...]:
            check_polyfit(case, degree)
            c, covariance = np.polyfit(x, y, degree, w=roots, cov=True)
            w = np.ones_like(y) if roots is None else roots**2
            residual = w @ (y - np.polyval(c, x)) ** 2
            spread = w @ (y - np.average(y, weights=w)) ** 2
            if layout == "increasing":
                c, covariance = c[::-1], covariance[::-1, ::-1]
            r_squared = 1 - residual / spread if spread else spread
            return c, np.sqrt(covariance.diagonal()), covariance, residual, r_squared

        is_real = np.isrealobj(x) and np.isrealobj(y)
        obstacle = unless(case.is_plain, ONLY_PLAIN) or unless(is_real, "it takes real data")
        return {"numpy/polyfit": Builtin(polyfit, fit_obstacle(case) or obstacle)}


def _chosen(fields: tuple[int, ...], flat: np.ndarray) -> np.ndarray:
    terms = math.isqrt(len(flat) - 1) - 1  # There are terms² + 2·terms + 2 entries.
    pieces = np.split(flat, [terms, 2 * terms, -2])
    return np.concatenate([pieces[k] for k in fields])
