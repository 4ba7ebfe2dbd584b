"""The operations of `generic`, in its notation, on balls: intervals held as midpoint and radius.

Arb encloses the result of whatever formula it is given, so no constant here is part of a proof. The
formulas are arranged to keep the balls narrow. Most lose only O(log N) bits, so that one working
precision serves any number of nodes.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from typing import TypeVar

import numpy as np
from flint import acb, acb_mat, acb_poly, arb, arb_mat, arb_poly, fmpq

from ..arithmetic.backend import Backend
from ..support.progress import track
from ..values.numbers import Numbers, object_array
from ..values.precision import working_precision
from .ball_matrices import BallMatrices
from .generic import Element, Kernels, Line, Rows
from .polynomials import FEW_COLUMNS, FEW_ROWS, Polynomial, PolynomialKernels

T = TypeVar("T")
Ball = arb | acb

# Products of this many factors are expanded, so that Arb evaluates them in C. On nodes that are
# spread out, that loses about 1.5 bits a factor. A loss past the second figure means a cluster.
_GROUP, _GROUP_LOSS = 32, 80
_SHARED_SPLIT_LOSS = 32  # Bits that a node gives up to share its deflation with its neighbours.
_MOST_UNSPLIT = 350  # Up to this many nodes, longer numbers cost less than planning the splits.
_MANY_ROWS, _TREE_LOSS = 500, 3  # From here a remainder tree pays; and the bits it loses a node.
_WORK_AT_ONCE = 10**10  # Products times bits^1.5 in one call to Arb, which Ctrl-C cannot stop.
_HORNER_STEPS = 64  # Each step of Horner's rule may widen a complex ball by √2.


class _Balls(Backend):
    def from_rational(self, value: Fraction) -> arb:
        return arb(fmpq(value.numerator, value.denominator))

    def _integer(self, value: int) -> arb:
        return arb(value)


class BallKernels(PolynomialKernels):
    """For `arb` or `acb` balls. The caller sets the working precision to `bits`."""

    def __init__(self, bits: int, is_real: bool) -> None:
        super().__init__(_Balls(), arb_poly if is_real else acb_poly)
        self.bits, self.is_real = bits, is_real
        self.scalar: Callable[[Element], Element] = arb if is_real else acb
        self.matrix: Callable[[list[list[Element]]], Element] = arb_mat if is_real else acb_mat
        self.zero, self.one = self.scalar(0), self.scalar(1)

    def load(self, numbers: Numbers) -> np.ndarray:
        balls = numbers.balls()
        return object_array(balls if self.is_real else map(self.scalar, balls))

    def spread(self, x: np.ndarray) -> np.ndarray:
        """The nodes in order along the real line, or by their angle around their mean.

        Product trees take every second node of that order, and each such half is spread like the
        whole. On 256 roots of unity a product in the natural order loses 240 bits, and interleaved
        11.
        """
        with np.errstate(all="ignore"):
            points = np.array(list(map(float if self.is_real else complex, x)))
            if not points.imag.any():
                return np.argsort(points.real, kind="stable")
            return np.lexsort((np.abs(points), np.angle(points - points.mean())))

    def from_roots(self, roots: np.ndarray, leading: int | None = None) -> Polynomial:
        if len(roots) > min(8, (leading or 9) - 1):
            return super().from_roots(roots, leading)
        return (arb_poly if self.is_real else acb_poly).from_roots(list(roots))

    def values(self, polynomial: Polynomial, points: np.ndarray) -> np.ndarray:
        """The polynomial at each point. Cost: O(N) for each.

        Horner's rule would widen a complex ball N times in a row, so a long complex polynomial is
        split as low(z) + z^half·high(z) first.
        """
        if self.is_real or polynomial.length() <= _HORNER_STEPS:
            step = max(1, int(_WORK_AT_ONCE / (1 + polynomial.length()) / self.bits**1.5))
            pieces = (list(points[k : k + step]) for k in range(0, len(points), step))
            return object_array(z for piece in pieces for z in polynomial.evaluate(piece, "iter"))
        half = 1 << (polynomial.length() - 1).bit_length() - 1
        high = self.values(polynomial.right_shift(half), points) * self.power(points, half)
        return high + self.values(polynomial.truncate(half), points)

    def _groups(self, x: np.ndarray, label: str) -> Iterable[np.ndarray]:
        """The positions of the nodes in interleaved groups of at most `_GROUP`."""
        order, count = self.spread(x), -(-len(x) // _GROUP)
        return track((order[group::count] for group in range(count)), count, label)

    def differences(self, x: np.ndarray, rows: Rows) -> np.ndarray:
        """λ_i, as a product over groups G of nodes, each with its own master polynomial P_G.

        A group's factor is P_G'(x_i) if it holds x_i, and P_G(x_i) if not (derived here). Cost:
        O(N·R).
        """
        if len(rows) < FEW_ROWS:
            return Kernels.differences(self, x, rows)
        centred = x - _centre(x)
        is_long = len(rows) >= _MANY_ROWS and 2 * len(rows) > len(x) and self.bits >= 5 * len(x)
        if is_long and self.is_real:
            products = self.differences_by_remainders(centred)[rows]
            if min(map(arb.rel_accuracy_bits, products)) >= self.bits - _GROUP_LOSS:
                return products
        points, chosen = centred[rows], np.asarray(rows)

        def factor(group: np.ndarray) -> np.ndarray:
            polynomial, is_inside = self.from_roots(centred[group]), np.isin(chosen, group)
            values = self.values(polynomial, points)
            values[is_inside] = self.values(polynomial.derivative(), points[is_inside])
            return values

        products = _in_pairs(np.multiply, map(factor, self._groups(x, "products of differences")))
        # Clustered nodes cancel in the expanded factors; plain differences do not.
        for place, product in enumerate(products):
            if product.rel_accuracy_bits() < self.bits - _GROUP_LOSS:
                products[place] = Kernels.differences(self, x, [rows[place]])[0]
        return products

    def differences_by_remainders(self, x: np.ndarray) -> np.ndarray:
        """Every λ_i of real nodes, as P'(m_i) by a remainder tree. Cost: O(M(N)·log N).

        The tree loses O(N) bits, so it runs on the exact midpoints m_i, with that many more. If r
        is the largest radius and g the least gap of the midpoints, each x_i − x_k is within a
        factor 1 ± 2r/g of m_i − m_k. So λ_i is P'(m_i) times 1 ± (exp(2rN/g) − 1) (derived here).
        """
        middles = object_array(map(arb.mid, x))
        order = np.argsort(middles)
        gap = min(map(arb.abs_lower, np.diff(middles[order])))
        error = (2 * len(x) * max(map(arb.rad, x)) / gap).expm1()
        # FLINT halves the list of points, and each half should be spread like the whole.
        order = order[sorted(range(len(x)), key=lambda k: f"{k:032b}"[::-1])]
        products = np.empty_like(x)
        with working_precision(self.bits + _TREE_LOSS * len(x)):
            derivative = self.master_polynomial(middles).derivative()
            products[order] = object_array(derivative.evaluate(list(middles[order]), "fast"))
        return products * (1 + error * arb(0, 1))

    def interpolate(self, x: np.ndarray, columns: np.ndarray, points: np.ndarray) -> np.ndarray:
        """P(z)·Σ (y_i/λ_i) / (z − x_i), the first barycentric form (Berrut and Trefethen, 2004).

        That is the numerator of the sum over its common denominator P, so nothing is divided by
        z − x_i, and z may be a node. Cost: O(N²) once, and O(N) for each point and column.
        """
        scales = columns / self.differences(x, range(len(x)))[:, None]
        return self._pole_sums(x, scales, points)[0]

    def _pole_sums(
        self, poles: np.ndarray, residues: np.ndarray, points: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Σ residue_i / (z − pole_i) for each column, as numerators and Π (z − pole_i)."""
        centre = _centre(poles)
        poles, points = poles - centre, points - centre

        def fraction(group: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            pairs = [self.combine(poles[group], column) for column in residues[group].T]
            above = np.stack([self.values(total, points) for total, _ in pairs], axis=1)
            return above, self.values(pairs[0][1], points)[:, None]

        fractions = map(fraction, self._groups(poles, "barycentric sums"))
        return _in_pairs(lambda f, g: (f[0] * g[1] + g[0] * f[1], f[1] * g[1]), fractions)

    def integrals(self, x: np.ndarray, rows: Rows, a: np.ndarray, b: np.ndarray) -> np.ndarray:
        """∫ L_i, by a Gauss–Legendre rule (t, w) of about N/2 points, which is exact for L_i:

            λ_i·∫ L_i = Σ w·P(t) / (t − x_i).

        This avoids the coefficients of L_i, which cancel (derived here). Cost: O(N² + N·R).
        """
        if len(x) > _GROUP and len(b) == 1:
            count = 2 * (len(x) // 4 + 1)  # Even, so that no t is the middle of the interval.
            rule = [arb.legendre_p_root(count, k, weight=True) for k in range(count // 2)]
            roots, weights = (object_array(half) for half in zip(*rule))
            radius = (b - a) / 2
            t = a + radius + np.concatenate([roots, -roots]) * radius
            centre = _centre(x)
            groups = self._groups(x, "products of differences")
            factors = (self.values(self.from_roots(x[g] - centre), t - centre) for g in groups)
            residues = _in_pairs(np.multiply, factors) * np.tile(weights, 2) * radius
            above, below = self._pole_sums(t, -residues[:, None], x[rows])
            if not any(value.contains(0) for value in below.flat):  # Else some x_i may be a t.
                return above / below / self.differences(x, rows)[:, None]
        return super().integrals(x, rows, a, b)

    def differentiation(self, x: np.ndarray, rows: Rows) -> np.ndarray:
        """L_i'(x_k) = λ_k / (λ_i·(x_k − x_i)), and L_i'(x_i) = Σ_{k≠i} 1 / (x_i − x_k).

        The first is in Berrut and Trefethen (2004); the second is the derivative of log L_i. Cost:
        O(N²).
        """
        products, found = self.differences(x, range(len(x))), []
        for i in rows:
            reciprocals = self.one / (x - x[i])
            reciprocals[i] = self.zero
            found.append(reciprocals * products * (1 / products[i]))
            found[-1][i] = -reciprocals.sum()
        return np.stack(found)

    def quotients(
        self, x: np.ndarray, rows: Rows, scales: np.ndarray | None = None
    ) -> Iterator[Line]:
        """P / (t − x_i) by composite deflation (Peters and Wilkinson, 1971). Cost: O(N) a row.

        The high coefficients come from the top of P = Σ a_j·t^j, by q_{j−1} = a_j + x_i·q_j, and
        the low ones from its bottom, by q_j = (q_{j−1} − a_j) / x_i. They meet at the largest term
        a_j·x_i^j, past which either recurrence would cancel.
        """
        n, master = len(x), self.master_polynomial(x)
        coefficients = master.coeffs()
        reverse, term_sizes = self.polynomial(coefficients[::-1]), _term_sizes(coefficients)
        for place, i in enumerate(rows):
            node, split = x[i], int(np.argmax(term_sizes(x[i])))
            high = master.right_shift(split) // self.polynomial([-node, self.one])
            low = self.polynomial([])
            if split:
                low = reverse.right_shift(n - split) // self.polynomial([self.one, -node])
            if scales is not None:
                low, high = low * scales[place], high * scales[place]
            yield self.coefficients(low, split)[::-1] + self.coefficients(high, n - split)

    def numerators(self, x: np.ndarray, rows: Rows, moments: np.ndarray) -> np.ndarray:
        """The dot products of the moments with the `quotients`, without forming those.

        P is split as it is there. The high part gives a `correlation` in x_i, and the low part one
        in 1/x_i (derived here). Cost for each column: M(N) for each place of splitting, and O(N·R).
        """
        if moments.shape[1] > FEW_COLUMNS or len(x) <= _GROUP:
            return Kernels.numerators(self, x, rows, moments)
        if unsplit_bits(len(x)):
            return super().numerators(x, rows, moments)
        n, master, nodes = len(x), self.master_polynomial(x), x[rows]
        reverse, sums = (
            self.polynomial(master.coeffs()[::-1]),
            self.zeros(len(rows), moments.shape[1]),
        )
        for split, places in _shared_splits(master.coeffs(), nodes).items():
            for column, b in enumerate(moments.T):
                high = self.correlation(master.right_shift(split), b[split:])
                sums[places, column] = self.values(high, nodes[places])
                if split:
                    low = self.correlation(reverse.right_shift(n - split), b[:split][::-1])
                    reciprocals = 1 / nodes[places]
                    sums[places, column] -= self.values(low, reciprocals) * reciprocals
        return sums

    def matmul(self, left: np.ndarray, right: np.ndarray) -> np.ndarray:
        return BallMatrices(self.bits, self.is_real).product(left, right)

    def solve_linear(self, matrix: np.ndarray, columns: np.ndarray) -> np.ndarray:
        return BallMatrices(self.bits, self.is_real).solve(matrix, columns)

    def determinant(self, matrix: np.ndarray) -> Element:
        return self.matrix(matrix.tolist()).det()


def _centre(x: np.ndarray) -> Ball:
    """An exact number near the mean. About it, an expanded product cancels least."""
    return (x.sum() / len(x)).mid()


def _in_pairs(combine: Callable[[T, T], T], items: Iterable[T]) -> T:
    """The items combined in a tree of depth log N, of which only log N results are held at once."""
    partial: list[T] = []
    for count, item in enumerate(items, 1):
        for _ in range((count & -count).bit_length() - 1):
            item = combine(partial.pop(), item)
        partial.append(item)
    while len(partial) > 1:
        partial.append(combine(partial.pop(), partial.pop()))
    return partial[0]


def _term_sizes(coefficients: list[Ball]) -> Callable[[Ball], np.ndarray]:
    """A function that rates each degree j as the place at which to split P for a node x.

    The rating is log₂ |a_j·x^j|, less the bits by which a complex ball widens in the steps that an
    uneven split adds.
    """
    sizes, degrees = np.array(list(map(log2_size, coefficients))), np.arange(len(coefficients))
    from_middle = np.abs(degrees - degrees[-1] / 2)

    def at(node: Ball) -> np.ndarray:
        if node.contains(0):  # It cannot be divided by, so the split must be at 0.
            return np.where(degrees == 0, 0, -np.inf)
        size = log2_size(node)
        widening = log2_size(abs(node.real) + abs(node.imag)) - size
        return np.asarray(sizes + degrees * size - widening * from_middle)

    return at


def _shared_splits(coefficients: list[Ball], nodes: np.ndarray) -> dict[int, list[int]]:
    """A few places at which to split P, each with the nodes for which it is nearly the best."""
    term_sizes, splits, split = _term_sizes(coefficients), dict[int, list[int]](), 0
    for place in np.argsort(list(map(log2_size, nodes))).tolist():
        terms = term_sizes(nodes[place])
        if min(terms[: split + 1].max(), terms[split:].max()) < terms.max() - _SHARED_SPLIT_LOSS:
            split = int(np.argmax(terms))
        splits.setdefault(split, []).append(place)
    return splits


def log2_size(ball: Ball) -> float:
    """log₂ of an upper bound on the ball's magnitude."""
    bound = ball.abs_upper()
    if bound.is_zero() or not bound.is_finite():
        return -math.inf
    mantissa, exponent = bound.man_exp()
    return math.log2(int(mantissa)) + max(min(int(exponent), 2**500), -(2**500))  # Fits a float.


def unsplit_bits(count: int) -> int:
    """The bits that `numerators` loses on `count` nodes: one a node, if it does not split P."""
    return count if _GROUP < count <= _MOST_UNSPLIT else 0


def widening_bits(nodes: Numbers) -> int:
    """The bits that N products in a row may lose. A complex ball is a rectangle, and the rectangle
    around a rotated one is up to √2 times as wide.
    """
    return 0 if nodes.is_real else len(nodes) // 2
