"""A fit with its statistics."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from flint import arb, fmpq

from ..arithmetic.mpmatrix import DigitsMatrix
from ..fields.equality import are_equal
from ..kernels.generic import Kernels, Line, Rows
from ..parsing.functions import is_function
from ..parsing.objects import listed
from ..parsing.times import read_time_axis
from ..posing.asking import ask
from ..posing.curves import warn_if_rounding_moves_the_curve
from ..posing.declaration import Balls, Result, answer_function
from ..posing.node_sets import PerNode
from ..posing.normal_equations import Fit, Normal
from ..posing.observations import Observations, read_observations
from ..posing.signatures import BasisLike, FloatArray, To, UnitLike
from ..posing.square_roots import SquareRoots, real_part
from ..proof.inputs import Given
from ..proof.problem import Arranged, Lines, Problem, Shortcuts
from ..support.errors import InputError
from ..support.verdict import Verdict
from ..systems.layouts import Layout
from ..systems.rescaled import rescaled
from ..values.numbers import Numbers, object_array
from ..values.precision import ARITHMETIC_LOCK
from ..values.scalars import from_sympy, to_sympy
from .fit import check_fit_layout
from .statistics import Fitted, Regression

if TYPE_CHECKING:
    import sympy


@answer_function()
def regression(
    nodes: object,
    values: object,
    degree: int | Iterable[int] | None = None,
    *,
    weights: object = None,
    sigma: object = None,
    missing: Literal["raise", "drop"] = "raise",
    to: To = None,
    digits: int | None = None,
    layout: Layout = "increasing",
    basis: BasisLike = "monomial",
    axis: int | None = None,
    origin: object = None,
    unit: UnitLike | None = None,
) -> Result[
    Regression[FloatArray],
    Any,
    Regression[DigitsMatrix],
    Regression[sympy.Matrix],
    Regression[Balls],
]:
    """A fit, with proved standard errors, covariance, residual sum of squares and R².

    The variance of the noise is estimated from the residuals, as `np.polyfit(cov=True)` and
    SciPy's `curve_fit` do, so only the ratios of the weights matter to the errors.

    Parameters
    ----------
    values : array_like
        A vector, or a matrix of columns, each of which is fitted apart.
    to : {"exact", "float64", "float32", "arb"}, optional
        The kind of result; floats are correctly rounded. By default it follows the input.
    layout : {"increasing", "decreasing"}
        The order of the coefficients.

    Returns
    -------
    Regression
        With `coefficients`, `standard_errors`, `covariance`, `residual_sum_of_squares`,
        `r_squared` and `degrees_of_freedom`; a list of them for a matrix of values, or for `axis=`.

    Raises
    ------
    InputError
        If there are no more points than coefficients, or an argument cannot be read.
    SingularError
        If the chosen powers are dependent on these nodes.

    Examples
    --------
    >>> line = regression([0, 1, 2, 3], [1, 2, 2, 4], 1)
    >>> line.covariance.tolist(), line.r_squared
    ([[49/200, -21/200], [-21/200, 7/100]], 81/95)
    """
    check_fit_layout(layout)
    degree = listed(degree)

    time, (nodes,) = read_time_axis(origin, unit, nodes)

    def pose(x: object, y: object, w: object, s: object) -> Problem:
        points = read_observations(x, y, w, degree, basis, missing, s)
        statistics, scales = Statistics(points.unscaled(), layout), points.system.unscaled()[1]
        scaled = rescaled(statistics, scales and _along_a_line(scales), divide=True)
        fitted = Fitted(points, 0, time, to, digits, y if is_function(y) else None)
        return StandardErrors(scaled, statistics, fitted)

    data = PerNode("values", values), PerNode("weights", weights), PerNode("sigma", sigma)
    return ask(pose, to, digits, axis, nodes, *data, basis=basis)


def _along_a_line(scales: Numbers) -> Numbers:
    """What each entry of a line of `Statistics` is divided by, if the functions are so scaled."""
    with ARITHMETIC_LOCK:
        s, one = object_array(map(to_sympy, scales.values)), to_sympy(fmpq(1))
        return Numbers(map(from_sympy, [*s, *s * s, *np.outer(s, s).flat, one, one]))


class Statistics(Fit):
    """A line is the coefficients, their variances, the covariance, the residual sum, and R²."""

    needs_conjugate_values = True

    def __init__(self, points: Observations, layout: str) -> None:
        super().__init__(points, layout)
        system, terms = points.system, points.system.terms
        self.width = terms * (terms + 2) + 2
        self.freedoms = [count - terms for count in points.counts]
        if min(self.freedoms) < 1:
            raise InputError(f"standard errors need more points than the {terms} coefficient(s)")
        self.has_constant = system.basis.has_constant(terms)
        self.has_spread = [self._has_spread(column) for column in range(self.lines)]

    def _has_spread(self, column: int) -> bool:
        """Whether R² has a meaning: a value differs from the first; without a constant, from 0."""
        y, w = self.points.values, self.points.weights
        places = np.arange(column, len(y), self.lines)
        if w is not None:
            weights = object_array(w.values) if w.doubles is None else w.doubles
            places = places[
                weights.reshape(len(places), -1)[:, column if len(w) == len(y) else 0] != 0
            ]
        if y.doubles is not None:
            return bool((y.doubles[places] != y.doubles[places[0]] * self.has_constant).any())
        level = y.values[places[0]] if self.has_constant else fmpq(0)
        return any(
            y.values[k] != level and (y.is_rational or are_equal(y.values[k], level) is Verdict.NO)
            for k in places
        )

    def line(self, kernels: Kernels, line: int, normal: Normal, given: Given) -> Line:
        terms = self.system.terms
        mirrored_side, weight, total, mirrored_total, squares = normal.totals()
        solved = kernels.solve_linear(
            normal.gram, np.column_stack([normal.side, kernels.identity(terms)])
        )
        coefficients, inverse = solved[:, 0], solved[:, 1:]
        residual = squares - np.matmul(mirrored_side, coefficients)
        if normal.change is not None:
            coefficients = np.matmul(normal.change[0], coefficients)
            inverse = kernels.matmul(kernels.matmul(normal.change[0], inverse), normal.change[1].T)
        covariance = inverse * (residual / kernels.field._integer(self.freedoms[line]))
        spread = squares - total * mirrored_total / weight if self.has_constant else squares
        explained = kernels.one - residual / spread if self.has_spread[line] else kernels.zero
        return [*coefficients, *covariance.diagonal(), *covariance.flat, residual, explained]

    def arrange(self, table: np.ndarray) -> Arranged:
        terms, step = self.system.terms, -1 if self.layout == "decreasing" else 1
        pieces = []
        for row in table:
            coefficients, variances, covariance, rest = np.split(row, [terms, 2 * terms, -2])
            square = covariance.reshape(terms, terms)[::step, ::step]
            pieces += [coefficients[::step], variances[::step], square, rest[0, ...], rest[1, ...]]
        return pieces

    def shortcuts(self) -> Shortcuts:
        return Shortcuts(moments=self.moment_call())

    def real_places(self) -> np.ndarray:
        """A mask of the entries that are real by their nature."""
        terms = self.system.terms
        return np.concatenate(
            [np.arange(2 * terms) >= terms, np.eye(terms, dtype=bool).flat, [True] * 2]
        )


class StandardErrors(SquareRoots):
    """The same table with the square root of each variance."""

    def __init__(self, inner: Problem, statistics: Statistics, fitted: Fitted) -> None:
        terms = statistics.system.terms
        super().__init__(inner, range(terms, 2 * terms), statistics.real_places())
        self.statistics, self.fitted = statistics, fitted

    def balls(self, lines: Rows, rows: Lines) -> Lines:
        """0 ≤ R² ≤ 1, even where uncertain values leave a ball about 0 as its divisor."""
        for *others, explained in super().balls(lines, rows):
            yield object_array([*others, explained if explained.is_finite() else arb(0.5, 0.5)])

    def shortcuts(self) -> Shortcuts:
        return Shortcuts(moments=self.moment_call())

    def finish(self, result: Any) -> object:
        statistics, found = self.statistics, []
        basis = statistics.system.basis
        names = list(map(basis.name_of, range(statistics.system.terms)))
        for line, freedom in enumerate(statistics.freedoms):
            coefficients, errors, covariance, residual, explained = result[5 * line : 5 * line + 5]
            errors, residual, explained = map(real_part, (errors, residual, explained))
            r_squared = explained if statistics.has_spread[line] else None
            labels = tuple(names[::-1] if statistics.layout == "decreasing" else names)
            fit = Regression(coefficients, errors, covariance, residual, r_squared, freedom, labels)
            object.__setattr__(fit, "_fitted", self.fitted._replace(column=line))
            found.append(fit)
        if isinstance(result[0], np.ndarray):
            columns = np.stack(result[::5], axis=1)
            warn_if_rounding_moves_the_curve(self.fitted.points, columns, statistics.layout)
        return found if statistics.points.shape else found[0]
