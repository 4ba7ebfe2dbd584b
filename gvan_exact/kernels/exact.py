"""The kernels that suit each exact field."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

import numpy as np
from flint import fmpq, fmpq_mat, fmpq_poly, fmpz

from ..arithmetic.backend import Backend
from ..arithmetic.finite import GF
from ..fields.field import Field, Rationals, is_zero
from ..fields.number_field import NumberField
from ..support.limits import ASK_FOR_DIGITS, check_bytes
from ..support.progress import track
from ..values.long_calls import interruptibly
from ..values.numbers import object_array
from .generic import Element, Kernels, Rows
from .polynomials import FEW_COLUMNS, PolynomialKernels

# FLINT takes up to about 0.5 ns × bits^1.5 for an entry of a result. So this is a second,
# beside which the 30 ms for a child process hardly count.
_LONG_CALL = 2 * 10**9


def kernels_for(field: Backend) -> Kernels:
    """The fastest kernels that work on the elements of `field`."""
    if isinstance(field, Rationals):
        return RationalKernels(field, fmpq_poly)
    if isinstance(field, GF):
        return PolynomialKernels(field, field._polynomial)
    return NumberFieldKernels(field) if isinstance(field, NumberField) else Kernels(field)


class NumberFieldKernels(Kernels):
    """For Q(θ), where a division costs as much as hundreds of products.

    So interpolation uses Lagrange's form, with N divisions, and not Newton's, with N²/2.
    """

    def interpolants(self, x: np.ndarray, columns: np.ndarray) -> Iterator[np.ndarray]:
        """The interpolant of each column, through as few of the nodes as its degree needs.

        The terms of Lagrange's form are long even if their sum is short. So the degree d is first
        guessed modulo a prime, and the interpolant through d + 1 nodes is checked exactly at the
        others. If it fails, all nodes are used (derived here). Cost: O(N·d) in the field if the
        guess is right.
        """
        for values, count in zip(columns.T, self._likely_lengths(x, columns)):
            found = self._interpolant(x[:count], values[:count])
            if not all(map(is_zero, self.evaluate(found, x[count:]) - values[count:])):
                found = self._interpolant(x, values)
            yield np.concatenate([found, self.zeros(len(x) - len(found))])

    def _likely_lengths(self, x: np.ndarray, columns: np.ndarray) -> list[int]:
        """Each interpolant's number of coefficients modulo a prime. The true one may be larger."""
        assert isinstance(self.field, Field)
        finite, reduce = next(self.field.reductions())
        image = np.frompyfunc(reduce, 1, 1)
        try:
            reduced = list(kernels_for(finite).interpolants(image(x), image(columns)))
        except ZeroDivisionError:
            return [len(x)] * columns.shape[1]
        return [1 + max((j for j, c in enumerate(p) if c != 0), default=0) for p in reduced]

    def _interpolant(self, x: np.ndarray, values: np.ndarray) -> np.ndarray:
        every = range(len(x))
        terms = self.quotients(x, every, values / self.differences(x, every))
        return sum(map(object_array, terms), self.zeros(len(x)))


class RationalKernels(NumberFieldKernels, PolynomialKernels):
    """For rational numbers, where the cost lies in the gcds that keep each in lowest terms."""

    def differences(self, x: np.ndarray, rows: Rows) -> np.ndarray:
        return object_array(self._differences(x, rows))

    def _differences(self, x: np.ndarray, rows: Rows) -> Iterator[fmpq]:
        """With x = p/q, λ_i = Π_{k≠i} (p_i·q_k − p_k·q_i) / (q_i^(N−1)·Π_{k≠i} q_k).

        The products are of integers, so each node needs one gcd and not N (derived here).
        """
        p, q = object_array(v.p for v in x), object_array(v.q for v in x)
        all_q = math.prod(q, start=fmpz(1))
        for i in track(rows, len(rows), "products of differences"):
            crossed = np.delete(q * p[i] - p * q[i], i)
            yield fmpq(self.product(crossed) * q[i]) / (q[i] ** (len(x) - 1) * all_q)

    def _interpolant(self, x: np.ndarray, values: np.ndarray) -> np.ndarray:
        scales, common = [], fmpz(1)
        for value, product in zip(values, self._differences(x, range(len(x)))):
            scales.append(value / product)
            common = common.lcm(scales[-1].q)
            check_bytes(len(x), 2 * common.bit_length(), ASK_FOR_DIGITS)
        total = self.combine(x, object_array(scales) * common)[0] / common
        return object_array(self.coefficients(total, len(x)))

    def numerators(self, x: np.ndarray, rows: Rows, moments: np.ndarray) -> np.ndarray:
        route = Kernels if moments.shape[1] > FEW_COLUMNS else PolynomialKernels
        return route.numerators(self, x, rows, moments)

    def matmul(self, left: np.ndarray, right: np.ndarray) -> np.ndarray:
        def product() -> list[fmpq]:
            return (fmpq_mat(left.tolist()) * fmpq_mat(right.tolist())).entries()

        bits = max(_row_bits(left)) + max(_row_bits(right.T))
        work = len(left) * right.shape[1] * (1 + len(right) // 50) * bits**1.5
        return _in_flint(product, work, "an exact product").reshape(len(left), -1)

    def solve_linear(self, matrix: np.ndarray, columns: np.ndarray) -> np.ndarray:
        def solution() -> list[fmpq]:
            return fmpq_mat(matrix.tolist()).solve(fmpq_mat(columns.tolist())).entries()

        bits = sum(_row_bits(np.hstack([matrix, columns])))
        work = (matrix.size // 8 + columns.size) * bits**1.5
        return _in_flint(solution, work, "an exact solution").reshape(columns.shape)

    def determinant(self, matrix: np.ndarray) -> Element:
        work = matrix.size // 8 * sum(_row_bits(matrix)) ** 1.5
        return _in_flint(lambda: [fmpq_mat(matrix.tolist()).det()], work, "a determinant")[0]


def _row_bits(rationals: np.ndarray) -> Iterator[int]:
    """About the length of each row's entries over their common denominator."""
    for row in map(fmpq_poly, rationals.tolist()):
        yield row.numer().height_bits() + row.denom().bit_length()


def _in_flint(entries: Callable[[], list[fmpq]], work: float, label: str) -> np.ndarray:
    return object_array(entries() if work < _LONG_CALL else interruptibly(entries, label))
