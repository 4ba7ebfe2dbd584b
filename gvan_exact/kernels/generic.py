"""The polynomial operations that every answer is written in, for any exact field.

A polynomial is an array of coefficients from degree 0. For the N nodes x_i,

    P = Π (t − x_i)                 is the master polynomial,
    λ_i = Π_{k≠i} (x_i − x_k)       is P'(x_i),
    L_i = P / ((t − x_i)·λ_i)       is the Lagrange polynomial, 1 at x_i and 0 at the other nodes.

`rows` lists the i for which a result is wanted, and R is their number. The sources are listed in
this package's docstring; a function that cites none follows its definition term by term.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from ..arithmetic.backend import Backend
from ..support.progress import track
from ..values.numbers import object_array
from . import elimination

Element = Any  # A number of the kernels' field. All that is known of it is + − × and ÷.
Rows = Sequence[int]
Line = Sequence[Element] | np.ndarray

_POINTS_AT_ONCE = 64  # Bounds the memory of a whole differentiation matrix's product trees.


class Kernels:
    """Each operation by its plain formula, which needs only + − × and ÷ of the field's elements."""

    def __init__(self, field: Backend) -> None:
        self.field = field
        self.zero, self.one = field._integer(0), field._integer(1)

    def integers(self, values: Iterable[int]) -> np.ndarray:
        return object_array(map(self.field._integer, values))

    def filled(self, value: int, *shape: int) -> np.ndarray:
        return self.integers([value]).repeat(math.prod(shape)).reshape(shape)

    def zeros(self, *shape: int) -> np.ndarray:
        return self.filled(0, *shape)

    def identity(self, n: int) -> np.ndarray:
        return self.integers([0, 1])[np.eye(n, dtype=int)]

    def product(self, factors: np.ndarray) -> Element:
        """The product of the factors, multiplied in pairs and then in pairs of pairs.

        A tree of depth log N widens complex balls less than N products in a row do, and multiplies
        long numbers by others of about their own length, which is faster.
        """
        while len(factors) > 1:
            half = len(factors) // 2
            factors = np.concatenate(
                [factors[:half] * factors[half : 2 * half], factors[2 * half :]]
            )
        return factors[0] if len(factors) else self.one

    def powers(self, bases: np.ndarray, count: int) -> np.ndarray:
        """A row base^0 … base^(count−1) for each base. Each step doubles the known powers, so that
        none is more than 2·log₂(count) products deep.
        """
        powers, step = self.filled(1, len(bases), 1), bases[:, None]
        while (known := powers.shape[1]) < count:
            powers = np.hstack([powers, powers[:, : count - known] * step])
            step = step * step if 2 * known < count else step
        return powers[:, :count]

    def power(self, bases: np.ndarray, exponent: int) -> np.ndarray:
        """base^exponent for each base, by repeated squaring."""
        if exponent < 0:
            return self.integers([1]) / self.power(bases, -exponent)
        if exponent < 2:
            return bases if exponent else self.filled(1, *bases.shape)
        half = self.power(bases, exponent // 2)
        return half * half * bases if exponent % 2 else half * half

    def esp(self, x: np.ndarray, up_to: int) -> np.ndarray:
        """The elementary symmetric polynomials σ_0 … σ_up_to of x, for up_to ≤ N.

        Each node in turn makes σ_j ← σ_j + x_n·σ_{j−1} (Traub, 1966). Cost: O(N·up_to).
        """
        sigma = self.zeros(up_to + 1)
        sigma[0] = self.one
        for n, node in track(enumerate(x, 1), len(x), "symmetric polynomials"):
            top = min(n, up_to)
            sigma[1 : top + 1] += sigma[:top] * node
        return sigma

    def linear_product(self, constants: np.ndarray, slopes: np.ndarray) -> np.ndarray:
        """Π (constant_i + slope_i·t), one factor at a time. Cost: O(N²)."""
        product = self.integers([1])
        for factor in np.stack([constants, slopes], axis=1):
            product = self.multiply(product, factor, len(product) + 1)
        return product

    def master(self, x: np.ndarray) -> np.ndarray:
        """P, whose coefficient of t^j is σ_{N−j}(−x) by Vieta's formulas. Cost: that of `esp`."""
        return self.esp(-x, len(x))[::-1]

    def multiply(self, left: np.ndarray, right: np.ndarray, length: int) -> np.ndarray:
        """The products of polynomials that lie along the last axis, up to `length` coefficients."""
        length = min(length, left.shape[-1] + right.shape[-1] - 1)
        product = self.zeros(*left.shape[:-1], length)
        product[..., : left.shape[-1]] = left[..., :length] * right[..., :1]
        for k in range(1, min(right.shape[-1], length)):
            terms = left[..., : length - k] * right[..., k : k + 1]
            product[..., k : k + terms.shape[-1]] += terms
        return product

    def deflate(self, polynomial: np.ndarray, root: Element) -> np.ndarray:
        """The quotient of Σ a_j·t^j by t − root: q_{j−1} = a_j + root·q_j (Horner). Cost: O(N)."""
        quotient = polynomial[1:].copy()
        for j in range(len(quotient) - 2, -1, -1):
            quotient[j] += root * quotient[j + 1]
        return quotient

    def derivative(self, polynomial: np.ndarray) -> np.ndarray:
        if len(polynomial) == 1:
            return self.zeros(1)
        return polynomial[1:] * self.integers(range(1, len(polynomial)))

    def evaluate(self, polynomial: np.ndarray, points: np.ndarray) -> np.ndarray:
        """The polynomial at each point, by Horner's rule. Cost: O(N) for each point."""
        values = np.repeat(polynomial[-1:], len(points))
        for coefficient in polynomial[-2::-1]:
            values = values * points + coefficient
        return values

    def differences(self, x: np.ndarray, rows: Rows) -> np.ndarray:
        """λ_i = Π_{k≠i} (x_i − x_k) for each of the rows. Cost: O(N·R)."""
        chosen = track(rows, len(rows), "products of differences")
        return object_array(self.product(x[i : i + 1] - np.delete(x, i)) for i in chosen)

    def difference_product(self, x: np.ndarray, multiplicities: list[int]) -> Element:
        """Π_{k<i} (x_i − x_k)^(m_i·m_k), where m_i is the multiplicity of x_i.

        That is the determinant of the confluent Vandermonde matrix whose rows hold Taylor
        coefficients. Cost: O(N·Σ m_i).
        """
        repeated, starts = np.repeat(x, multiplicities), np.cumsum([0, *multiplicities])
        factors = []
        for i, count in track(enumerate(multiplicities), len(x), "products of differences"):
            factors += [self.product(x[i : i + 1] - repeated[: starts[i]])] * count
        return self.product(object_array(factors))

    def reciprocal_series(self, x: np.ndarray, multiplicities: list[int], i: int) -> np.ndarray:
        """The first m_i Taylor coefficients at x_i of 1 / Π_{k≠i} (t − x_k)^m_k.

        With u = t − x_i, each factor is gap·(1 + u/gap), where gap = x_i − x_k. The series is
        divided by one factor at a time (derived here). Cost: O(m_i·Σ m_k).
        """
        gaps = x[i : i + 1] - np.repeat(np.delete(x, i), np.delete(multiplicities, i))
        series = self.zeros(multiplicities[i])
        series[0] = self.one
        for gap in gaps if len(series) > 1 else ():  # Divide by 1 + u/gap.
            for k in range(1, len(series)):
                series[k] -= series[k - 1] / gap
        return series / self.product(gaps)

    def quotients(
        self, x: np.ndarray, rows: Rows, scales: np.ndarray | None = None
    ) -> Iterator[Line]:
        """P / (t − x_i) for each of the rows, times that row's scale. Cost: O(N²) for P, and O(N) a
        row.
        """
        master = self.master(x)
        for place, i in enumerate(rows):
            quotient = self.deflate(master, x[i])
            yield quotient if scales is None else quotient * scales[place]

    def lagrange(self, x: np.ndarray, rows: Rows) -> Iterator[Line]:
        """L_i for each of the rows: a column of the inverse of V[i, j] = x_i^j.

        P is divided by t − x_i and by λ_i (Traub, 1966). Cost: O(N²) in all.
        """
        return self.quotients(x, rows, self.integers([1]) / self.differences(x, rows))

    def interpolants(self, x: np.ndarray, columns: np.ndarray) -> Iterator[np.ndarray]:
        """For each column of values, the coefficients of the polynomial that takes them at the
        nodes.

        The divided differences are formed, and Newton's form is multiplied out (Björck and Pereyra,
        1970). Cost: O(N²) for each column.
        """
        # Divided differences stay small when the data lie on a polynomial of low degree.
        c, nodes = columns.copy(), x[:, None]
        for k in track(range(1, len(x)), len(x) - 1, "divided differences"):
            c[k:] = (c[k:] - c[k - 1 : -1]) / (nodes[k:] - nodes[:-k])
        for k in track(range(len(x) - 2, -1, -1), len(x) - 1, "expanding Newton's form"):
            c[k:-1] -= c[k + 1 :] * nodes[k]
        return iter(c.T)

    def interpolate(self, x: np.ndarray, columns: np.ndarray, points: np.ndarray) -> np.ndarray:
        """The values of the `interpolants`, with a row for each point. Each costs O(N) more."""
        return np.stack([self.evaluate(p, points) for p in self.interpolants(x, columns)], axis=1)

    def numerators(self, x: np.ndarray, rows: Rows, moments: np.ndarray) -> np.ndarray:
        """Σ_j q_ij·moments[j] for each column, where q_ij is the coefficient of t^j in
        P / (t − x_i).

        Cost: that of `quotients`, and O(N·R) for each column.
        """
        return self.matmul(np.stack(list(map(object_array, self.quotients(x, rows)))), moments)

    def weights(self, x: np.ndarray, rows: Rows, moments: np.ndarray) -> np.ndarray:
        """The w_i with Σ_i w_i·x_i^j = moments[j], for each column.

        Such a rule, applied to L_i, gives w_i. So w_i is `numerators` over λ_i (Traub, 1966), at
        that cost.
        """
        return self.numerators(x, rows, moments) / self.differences(x, rows)[:, None]

    def power_integrals(self, a: np.ndarray, b: np.ndarray, count: int) -> np.ndarray:
        """∫ t^j dt from a[0] to each b, for j < count: (b^(j+1) − a^(j+1)) / (j + 1), in row j."""
        rise = self.powers(b, count + 1) - self.powers(a, count + 1)
        return (rise[:, 1:] / self.integers(range(1, count + 1))).T

    def integrals(self, x: np.ndarray, rows: Rows, a: np.ndarray, b: np.ndarray) -> np.ndarray:
        """∫ L_i from a[0] to each b, a column for each: the `weights` for the moments ∫ t^j."""
        return self.weights(x, rows, self.power_integrals(a, b, len(x)))

    def stencils(self, x: np.ndarray, rows: Rows, points: np.ndarray, order: int) -> np.ndarray:
        """The derivative of L_i of this order, with a column for each point z.

        It is order!/λ_i times the coefficient of u^order in Π_{k≠i} (u + z − x_k), by Taylor's
        formula (derived here). Cost: O(N·R) for the λ_i, and O(N·(order + 1)²) for each point.
        """
        spread = self.spread(x)
        wanted = np.argsort(spread)[rows]
        blocks = np.split(points, range(_POINTS_AT_ONCE, len(points), _POINTS_AT_ONCE))
        found = [self._all_but_one(z - x[spread, None], order)[wanted] for z in blocks]
        scales = self.integers([math.factorial(order)]) / self.differences(x, rows)
        return np.hstack(found) * scales[:, None]

    def differentiation(self, x: np.ndarray, rows: Rows) -> np.ndarray:
        """L_i'(x_k), with a column for each node x_k. Cost: O(N²)."""
        return self.stencils(x, rows, x, 1)

    def _all_but_one(self, d: np.ndarray, order: int) -> np.ndarray:
        """For each row i, the coefficient of u^order in Π_{k≠i} (u + d_k).

        Going up a binary tree gives the product inside each subtree. Going down gives the product
        of all that is outside it. Nothing is divided, so a d_k may be 0.
        """
        products, levels = np.stack([d, self.filled(1, *d.shape)], axis=-1)[..., : order + 1], []
        while len(products) > 1:
            if len(products) % 2:
                products = np.concatenate([products, self.zeros(1, *products.shape[1:])])
                products[-1, :, 0] = self.one
            first, second = np.split(products, 2)
            levels.append((first, second))
            products = self.multiply(first, second, order + 1)
        outside = self.filled(1, 1, d.shape[1], 1)
        for first, second in reversed(levels):
            outside = np.concatenate([outside[: len(first)]] * 2)
            outside = self.multiply(outside, np.concatenate([second, first]), order + 1)
        return outside[: len(d), :, order]

    def spread(self, x: np.ndarray) -> np.ndarray:
        """The order in which product trees take the nodes. For exact numbers any will do."""
        return np.arange(len(x))

    def matmul(self, left: np.ndarray, right: np.ndarray) -> np.ndarray:
        return np.asarray(np.matmul(left, right))

    def solve_linear(self, matrix: np.ndarray, columns: np.ndarray) -> np.ndarray:
        return elimination.solve(matrix, columns)

    def determinant(self, matrix: np.ndarray) -> Element:
        reduced = elimination.echelon(matrix)
        pivots = self.product(reduced.matrix.diagonal())
        return -pivots if reduced.swaps % 2 else pivots
