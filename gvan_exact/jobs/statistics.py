"""What `regression` returns."""

from __future__ import annotations

import html
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

import mpmath
import numpy as np
from flint import acb

from ..parsing.times import TimeAxis
from ..posing.asking import ask
from ..posing.curves import InWindow, predicted
from ..posing.node_sets import PerNode
from ..posing.observations import Observations
from ..posing.signatures import Order, To
from ..support.errors import InputError, brief
from ..values.ball_text import ball_parts, is_ball

Container = TypeVar("Container")


class Fitted(NamedTuple):
    """The question that a regression answers. Its curve is proved from this, and never computed
    from the rounded coefficients."""

    points: Observations
    column: int
    time: TimeAxis | None
    to: To
    digits: int | None
    function: object  # That gave the values, if one did. It limits the kinds of result.


@dataclass(frozen=True, repr=False, eq=False)
class Regression(Generic[Container]):
    """A fit and its statistics, each with the guarantee of the result type that was asked for.

    Attributes
    ----------
    coefficients, standard_errors : vector
    covariance : matrix
        Of the coefficients: (V*·W·V)⁻¹ times the residual sum over the degrees of freedom.
    residual_sum_of_squares : scalar
        Σ w_i·|p(x_i) − y_i|².
    r_squared : scalar or None
        1 − that over Σ w_i·|y_i − mean|²; over Σ w_i·|y_i|² if the fit has no constant term.
        `None` if that sum is 0.
    degrees_of_freedom : int
        The points with a positive weight, less the coefficients.
    terms : tuple of str
        A name for each coefficient's function.
    """

    coefficients: Container
    standard_errors: Container
    covariance: Container
    residual_sum_of_squares: Any
    r_squared: Any
    degrees_of_freedom: int
    terms: tuple[str, ...]
    _fitted: ClassVar[Fitted | None] = None  # `regression` sets it on each instance.

    def predict(
        self, points: object, *, order: Order = 0, to: To = None, digits: int | None = None
    ) -> tuple[Any, Any]:
        """The fitted curve at the points, and its standard error there.

        Parameters
        ----------
        points : number or array_like
            Dates, if the nodes were.
        order : int
            Of the derivative; 0 by default, which gives the values.
        to, digits : optional
            The kind of result, as for `fit`. By default, as the regression was asked for.

        Returns
        -------
        values, standard_errors
            Each of the shape of `points`. The errors are the curve's: a new observation also has
            its own noise.

        Examples
        --------
        >>> import gvan_exact as gv
        >>> gv.regression([0, 1, 2, 3], [1, 2, 2, 4], 1).predict(4)
        (9/2, sqrt(210)/20)
        """
        fitted = self._question()
        if to is None and digits is None:
            to, digits = fitted.to, fitted.digits
        data = fitted.points.column(fitted.column)
        at = fitted.time.points(points) if fitted.time else points
        values = PerNode("values", fitted.function)
        return ask(lambda z, _: predicted(data, z, order), to, digits, None, at, values)

    def to_numpy(self) -> np.polynomial.Polynomial:
        """The curve as a NumPy `Polynomial` on the data's range, as `Polynomial.fit` gives it.

        Its coefficients are correctly rounded, and in that variable they cancel little. Dates are
        counted in `unit` from `origin`.

        Examples
        --------
        >>> import gvan_exact as gv
        >>> curve = gv.regression([0, 1, 2, 3], [1, 2, 2, 4], 1).to_numpy()
        >>> curve.domain.tolist(), curve.coef.tolist()
        ([0.0, 3.0], [2.25, 1.35])
        """
        fitted = self._question()
        problem = InWindow(fitted.points.column(fitted.column))
        coefficients = ask(lambda _: problem, "float64", None, None, None)
        return np.polynomial.Polynomial(coefficients, problem.domain)

    def _question(self) -> Fitted:
        if self._fitted is None:
            raise InputError("this Regression does not hold its data; call gv.regression again")
        return self._fitted

    def _text(self, value: Any) -> str:
        if isinstance(value, mpmath.mpf | mpmath.mpc):
            return str(mpmath.nstr(value, getattr(self.coefficients, "digits", 15)))
        if is_ball(value):
            return "+".join(filter(None, ball_parts(value, 15))) + "j" * isinstance(value, acb)
        if isinstance(value, np.floating):
            return (
                np.format_float_scientific(value)
                if value and not 1e-4 <= abs(value) < 1e16
                else np.format_float_positional(value, trim="0")
            )
        return "undefined" if value is None else brief(value, 200)

    def _tables(self) -> tuple[list[list[str]], list[list[str]]]:
        vectors: list[Any] = [self.coefficients, self.standard_errors]
        rows = [[name, *map(self._text, pair)] for name, *pair in zip(self.terms, *vectors)]
        totals = [
            ["residual sum of squares", self._text(self.residual_sum_of_squares)],
            ["degrees of freedom", str(self.degrees_of_freedom)],
            ["R²", self._text(self.r_squared)],
        ]
        return [["term", "coefficient", "standard error"], *rows], totals

    def __repr__(self) -> str:
        blocks = []
        for rows in self._tables():
            first, *rest = (max(map(len, column)) for column in zip(*rows))
            lines = ([name.ljust(first), *map(str.rjust, cells, rest)] for name, *cells in rows)
            blocks.append("\n".join(map("  ".join, lines)))
        return "\n\n".join(blocks)

    def _repr_html_(self) -> str:
        def row(cells: list[str]) -> str:
            return "<tr>" + "".join(f"<td>{html.escape(cell)}</td>" for cell in cells) + "</tr>"

        return "".join(f"<table>{''.join(map(row, rows))}</table>" for rows in self._tables())
