"""The operations of `generic`, in its notation, with FLINT's polynomials in the inner loops."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np

from ..arithmetic.backend import Backend
from ..support.progress import track
from ..values.numbers import object_array
from .generic import Element, Kernels, Line, Rows

Polynomial = Any  # Any of FLINT's polynomial types, which share their methods but no base class.

FEW_ROWS = 8  # For fewer rows than this, forming P costs more than the plain products do.
FEW_COLUMNS = 4  # For more columns than this, one matrix product beats a pass for each.

_LONG_PRODUCT = 256  # A product tree shows its progress from this many nodes.


class PolynomialKernels(Kernels):
    """For a field that FLINT has polynomials over. `polynomial` makes one from its coefficients."""

    def __init__(self, field: Backend, polynomial: Callable[[list[Element]], Polynomial]) -> None:
        super().__init__(field)
        self.polynomial = polynomial

    def coefficients(self, polynomial: Polynomial, length: int) -> list[Element]:
        """`length` coefficients from degree 0, with the leading zeros that FLINT drops."""
        found: list[Element] = polynomial.coeffs()
        return found + [self.zero] * (length - len(found))

    def from_roots(self, roots: np.ndarray, leading: int | None = None) -> Polynomial:
        """Π (t − root), or only its `leading` highest coefficients.

        It is the product of the same for the even and for the odd positions: a subproduct tree (von
        zur Gathen and Gerhard, chapter 10). Cost: O(M(N)·log N).
        """
        if len(roots) <= 1:
            product = self.polynomial([*-roots, self.one])
        else:
            even, odd = (self.from_roots(roots[k::2], leading) for k in _halves(roots))
            product = even * odd
        excess = product.length() - (leading or product.length())
        return product.right_shift(excess) if excess > 0 else product

    def master_polynomial(self, x: np.ndarray) -> Polynomial:
        return self.from_roots(x[self.spread(x)])

    def esp(self, x: np.ndarray, up_to: int) -> np.ndarray:
        return object_array(self.from_roots(-x[self.spread(x)], up_to + 1).coeffs()[::-1])

    def linear_product(self, constants: np.ndarray, slopes: np.ndarray) -> np.ndarray:
        factors = object_array(map(self.polynomial, map(list, zip(constants, slopes))))
        product = self.product(factors) if len(factors) else self.polynomial([self.one])
        return object_array(self.coefficients(product, len(slopes) + 1))

    def differences(self, x: np.ndarray, rows: Rows) -> np.ndarray:
        """λ_i = P'(x_i), by Horner's rule in FLINT. Cost: O(N·R), beside that of P."""
        if len(rows) < FEW_ROWS:
            return super().differences(x, rows)
        return self.values(self.master_polynomial(x).derivative(), x[rows])

    def quotients(
        self, x: np.ndarray, rows: Rows, scales: np.ndarray | None = None
    ) -> Iterator[Line]:
        master = self.master_polynomial(x)
        for place, i in enumerate(rows):
            quotient = master // self.polynomial([-x[i], self.one])
            yield (quotient if scales is None else quotient * scales[place]).coeffs()

    def values(self, polynomial: Polynomial, points: np.ndarray) -> np.ndarray:
        return object_array(polynomial(z) for z in track(points, len(points), "evaluating"))

    def evaluate(self, polynomial: np.ndarray, points: np.ndarray) -> np.ndarray:
        return self.values(self.polynomial(list(polynomial)), points)

    def interpolants(self, x: np.ndarray, columns: np.ndarray) -> Iterator[np.ndarray]:
        """Lagrange's form Σ (y_i/λ_i)·P / (t − x_i). Cost: O(N²) once, and `combine` for each
        column.
        """
        order, products = self.spread(x), self.differences(x, range(len(x)))
        for values in columns.T:
            total, _ = self.combine(x[order], (values / products)[order])
            yield object_array(self.coefficients(total, len(x)))

    def combine(self, x: np.ndarray, scales: np.ndarray) -> tuple[Polynomial, Polynomial]:
        """S = Σ scale_i·P / (t − x_i), and P.

        Two halves of the nodes give S = S_even·P_odd + S_odd·P_even (von zur Gathen and Gerhard,
        chapter 10). Cost: O(M(N)·log N).
        """
        if len(x) == 1:
            return self.polynomial([scales[0]]), self.polynomial([-x[0], self.one])
        (even_sum, even), (odd_sum, odd) = (self.combine(x[k::2], scales[k::2]) for k in _halves(x))
        return even_sum * odd + odd_sum * even, even * odd

    def numerators(self, x: np.ndarray, rows: Rows, moments: np.ndarray) -> np.ndarray:
        """The `correlation` of P with each column, at each x_i. Cost: O(M(N) + N·R) a column."""
        master = self.master_polynomial(x)
        sums = (self.values(self.correlation(master, column), x[rows]) for column in moments.T)
        return np.stack(list(sums), axis=1)

    def correlation(self, polynomial: Polynomial, moments: np.ndarray) -> Polynomial:
        """The polynomial C(x) = Σ_k x^k·Σ_j b_j·a_{j+k+1}, for the moments b and `polynomial` Σ
        a_j·t^j.

        C(x) is the dot product of b with the quotient of `polynomial` by t − x. Its coefficients
        are the upper part of the product of a with b reversed (derived here). Cost: M(N).
        """
        return (polynomial * self.polynomial(list(moments[::-1]))).right_shift(len(moments))


def _halves(x: np.ndarray) -> Iterable[int]:
    return (0, 1) if len(x) < _LONG_PRODUCT else track((0, 1), 2, "a product tree")
