"""The operations of `generic` on nodes that are roots of rational polynomials of high degree.

A field that held all N roots could have degree N!. But the master polynomial P is rational, so each
result is written in P and in one or two roots: λ_i = P'(x_i), for one. An orbit is the set of roots
of one irreducible polynomial; see `fields.generic_roots`. These formulas are derived here.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from flint import fmpq, fmpq_poly

from ..fields.effort import spend_on_product
from ..fields.field import Rationals, is_zero
from ..fields.generic_roots.field import Element, EntangledError, GenericRoots, RootSum, Term
from ..fields.generic_roots.formulas import Formula, univariate
from ..fields.generic_roots.orbits import Root
from ..values.numbers import object_array
from ..values.precision import refine
from .exact import RationalKernels
from .generic import Kernels, Rows


class Conjugates(NamedTuple):
    """The nodes offset + slope·root, for every root of an orbit."""

    orbit: int
    offset: Element
    slope: Element
    terms: list[Term]


class GenericRootKernels(Kernels):
    field: GenericRoots

    def __init__(self, field: GenericRoots) -> None:
        super().__init__(field)
        self.rational = RationalKernels(Rationals(), fmpq_poly)
        self._masters: dict[tuple[object, ...], np.ndarray] = {}

    def master(self, x: np.ndarray) -> np.ndarray:
        key = tuple(v if isinstance(v, fmpq) else tuple(v.terms.items()) for v in x)
        if key not in self._masters:
            self._masters[key] = self._master(x)
        return self._masters[key].copy()

    def _master(self, x: np.ndarray) -> np.ndarray:
        """P. An orbit of which more than half the roots are nodes gives its own polynomial, divided
        by t − root for each missing root. Every other node gives its factor t − x_i.
        """
        left = Counter(term for v in x if (term := _in_one_root(v)))
        singles, missing, product = [v for v in x if not _in_one_root(v)], [], self.integers([1])
        for term in list(left):
            while left[term]:
                found = self._conjugates(term)
                if found is None or 2 * sum(left[t] > 0 for t in found.terms) <= len(found.terms):
                    singles.append(self.field.total([term]))
                    left[term] -= 1
                    continue
                missing += [self.field.total([t]) for t in found.terms if not left[t]]
                left.subtract([t for t in found.terms if left[t]])
                product = self.multiply(product, self._orbit_master(found), len(x) * 2 + 1)
        for node in missing:
            product = self.deflate(product, node)
        for node in singles:
            product = self.multiply(product, object_array([-node, self.one]), len(x) + 1)
        return self._settled(product)

    def _conjugates(self, term: Term) -> Conjugates | None:
        ((orbit, _),), formula = term
        formulas, found = self.field.formulas, self.field.orbits[orbit]
        if formula.above.degrees()[0] != 1 or any(factor.slots for factor in formula.below):
            return None
        offset, slope = (
            self.field.element((), formulas.make(above, formula.below, ()))
            for above in (formula.above.subs({"u": 0}), formula.above.derivative(0))
        )
        shapes = [formula] if found.centre is None else [formula, formulas.mirrored(formula)]
        terms: list[Term]
        terms = [((Root(orbit, rank),), f) for f in shapes for rank in found.representatives]
        return Conjugates(orbit, offset, slope, terms)

    def _orbit_master(self, nodes: Conjugates) -> np.ndarray:
        """slope^d·f((t − offset)/slope), for the orbit's polynomial f of degree d."""
        polynomial = object_array(self.field.orbits[nodes.orbit].polynomial.coeffs())
        scales = self.powers(object_array([nodes.slope]), len(polynomial))[0]
        return self._composed(polynomial * scales[::-1], object_array([-nodes.offset, self.one]))

    def _composed(self, outer: np.ndarray, inner: np.ndarray) -> np.ndarray:
        if _are_rational(outer, inner):
            found = fmpq_poly(list(outer))(fmpq_poly(list(inner)))
            return object_array(self.rational.coefficients(found, len(outer)))
        total = outer[-1:]
        for coefficient in outer[-2::-1]:
            total = self.multiply(total, inner, len(outer))
            total[0] += coefficient
        return total

    def _settled(self, elements: np.ndarray) -> np.ndarray:
        return object_array(map(self.field.settled, elements.flat)).reshape(elements.shape)

    def esp(self, x: np.ndarray, up_to: int) -> np.ndarray:
        return self.master(-x)[::-1][: up_to + 1]

    def multiply(self, left: np.ndarray, right: np.ndarray, length: int) -> np.ndarray:
        if left.ndim > 1 or not _are_rational(left, right):
            return super().multiply(left, right, length)
        product = fmpq_poly(list(left)) * fmpq_poly(list(right))
        return object_array(
            self.rational.coefficients(product, len(left) + len(right) - 1)[:length]
        )

    def evaluate(self, polynomial: np.ndarray, points: np.ndarray) -> np.ndarray:
        """The polynomial at each point. At a root it is the remainder by the orbit's polynomial, so
        one division serves all the roots of an orbit.
        """
        polynomial = self._settled(polynomial)
        if not _are_rational(polynomial):
            return super().evaluate(polynomial, points)
        whole, formulas, known = fmpq_poly(list(polynomial)), self.field.formulas, {}

        def at(point: Element) -> Element:
            if isinstance(point, fmpq):
                return whole(point)
            if (term := _in_one_root(point)) is None or not _is_linear(term[1]):
                return Kernels.evaluate(self, polynomial, object_array([point]))[0]
            roots, formula = term
            if formula not in known:
                modulus = self.field.orbits[roots[0].orbit].polynomial
                spend_on_product(whole, modulus)
                value = whole(univariate(formula.above)) % modulus
                known[formula] = formulas.make(formulas.in_variable(value), (), formula.orbits)
            return self.field.element(roots, known[formula])

        return object_array(map(at, points))

    def differences(self, x: np.ndarray, rows: Rows) -> np.ndarray:
        """λ_i = P'(x_i)."""
        return self.evaluate(self.derivative(self.master(x)), x[list(rows)])

    def _taylor(self, polynomial: np.ndarray, points: np.ndarray, length: int) -> np.ndarray:
        """[k, j] is the coefficient of u^k in the polynomial at points[j] + u."""
        found = []
        for k in range(length):
            found.append(self.evaluate(polynomial, points))
            polynomial = self.derivative(polynomial) / fmpq(k + 1)
        return np.stack(found)

    def reciprocal_series(self, x: np.ndarray, multiplicities: list[int], i: int) -> np.ndarray:
        """The reciprocal of the series P(x_i + u) / u^m_i, where P has each node m_k times."""
        m, master = multiplicities[i], self.master(np.repeat(x, multiplicities))
        cofactor, series = self._taylor(master, x[i : i + 1], 2 * m)[m:, 0], self.zeros(m)
        series[0] = self.one / cofactor[0]
        for k in range(1, m):
            series[k] = -np.matmul(cofactor[k:0:-1], series[:k]) * series[0]
        return series

    def stencils(self, x: np.ndarray, rows: Rows, points: np.ndarray, order: int) -> np.ndarray:
        """order!/λ_i times the coefficient of u^order in P(z + u) / (u + z − x_i).

        Cost: order + 2 values of derivatives of P for each point z, and O(order) for each entry.
        """
        if any(isinstance(z, RootSum) and not z.roots for z in points):
            # A symbol may later be given a node's value, so it must stay out of the denominators.
            moments = self.zeros(len(x), len(points))
            factors = self.integers(math.perm(j, order) for j in range(order, len(x)))
            moments[order:] = (self.powers(points, len(factors)) * factors).T
            return self.weights(x, rows, moments)
        taylor = self._taylor(self.master(x), points, order + 2).T
        scales = fmpq(math.factorial(order)) / self.differences(x, rows)

        def entry(series: np.ndarray, gap: Element) -> Element:
            if is_zero(gap := self.field.settled(gap)):
                return series[order + 1]
            term, reciprocal = self.zero, self.one / gap
            for coefficient in series[: order + 1]:
                term = (coefficient - term) * reciprocal
            return term

        table = (object_array(map(entry, taylor, points - x[i : i + 1])) for i in rows)
        return np.stack(list(table)) * scales[:, None]

    def integrals(self, x: np.ndarray, rows: Rows, a: np.ndarray, b: np.ndarray) -> np.ndarray:
        self.field.check_terms(len(rows) * sum(map(_has_roots, b)), roots=2)
        return super().integrals(x, rows, a, b)

    def interpolants(self, x: np.ndarray, columns: np.ndarray) -> Iterator[np.ndarray]:
        """A polynomial that most of the data lie on, plus Lagrange's form for what it leaves."""
        for values in columns.T:
            total, (simple, rest) = self.zeros(len(x)), self._simple_part(x, values)
            total[: len(simple)] = simple
            if rows := _nonzero(rest):
                scales = rest[rows] / self.differences(x, rows)
                total = sum(map(object_array, self.quotients(x, rows, scales)), total)
            yield self._settled(total)

    def interpolate(self, x: np.ndarray, columns: np.ndarray, points: np.ndarray) -> np.ndarray:
        if not _are_rational(points):
            return super().interpolate(x, columns, points)
        found = []
        for values in columns.T:
            simple, rest = self._simple_part(x, values)
            found.append(self.evaluate(simple, points))
            if rows := _nonzero(rest):
                found[-1] += np.matmul(rest[rows], self.stencils(x, rows, points, 0))
        return np.stack(found, axis=1)

    def _simple_part(self, x: np.ndarray, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """A polynomial that most of the data lie on, or 0; and the data less that polynomial."""
        guess = self._suggested(x, values)
        rest = self._settled(values - self.evaluate(guess, x))
        is_better = len(_nonzero(rest)) < len(_nonzero(values))
        return (guess, rest) if is_better else (self.zeros(1), values)

    def _suggested(self, x: np.ndarray, values: np.ndarray) -> np.ndarray:
        """The polynomial that gives the value at a node of the largest orbit, if one does."""
        terms = {k: term for k, node in enumerate(x) if (term := _in_one_root(node))}
        if not terms:
            return self.zeros(1)
        k = max(terms, key=lambda k: self.field.orbits[terms[k][0][0].orbit].degree)
        value, nodes = values[k], self._conjugates(terms[k])
        if not _has_roots(value):
            return values[k : k + 1]
        term = _in_one_root(value)
        if nodes is None or term is None or term[0] != terms[k][0] or term[1].below:
            return self.zeros(1)
        formulas, above, coefficients = self.field.formulas, term[1].above, []
        while not above.is_zero():
            coefficients.append(self.field.element((), formulas.make(above.subs({"u": 0}), (), ())))
            above = above // formulas.u
        line = object_array([-nodes.offset / nodes.slope, self.one / nodes.slope])
        found = self._composed(object_array(coefficients), line)
        return found if len(found) <= len(x) else self.zeros(1)

    def difference_product(self, x: np.ndarray, multiplicities: list[int]) -> Element:
        """Π_{k<i} (x_i − x_k)^(m²), for nodes that all have the multiplicity m.

        The product of the differences is a square root of the discriminant of P, and an enclosure
        tells which.
        """
        master = self.master(x)
        if not _are_rational(master) or self.field.generators or len(set(multiplicities)) > 1:
            raise EntangledError
        root = self.field.square_root(fmpq_poly(list(master)).discriminant())

        def with_its_sign(bits: int) -> Element | None:
            z = object_array(map(self.field.enclosure, x))
            product = self.product(np.concatenate([z[i] - z[:i] for i in range(1, len(z))]))
            ratio = (product / self.field.enclosure(root)).real
            return root if ratio > 0 else -root if ratio < 0 else None

        signed = refine(with_its_sign, 64) if len(x) > 1 else self.one
        return self.power(object_array([signed]), multiplicities[0] ** 2)[0]

    def matmul(self, left: np.ndarray, right: np.ndarray) -> np.ndarray:
        if _are_rational(left, right):
            return self.rational.matmul(left, right)
        return super().matmul(left, right)

    def solve_linear(self, matrix: np.ndarray, columns: np.ndarray) -> np.ndarray:
        matrix, columns = self._settled(matrix), self._settled(columns)
        if _are_rational(matrix, columns):
            return self.rational.solve_linear(matrix, columns)
        return super().solve_linear(matrix, columns)


def _in_one_root(element: Element) -> Term | None:
    term = None if isinstance(element, fmpq) else element.only_term
    return term if term and len(term[0]) == 1 else None


def _has_roots(element: Element) -> bool:
    return isinstance(element, RootSum) and bool(element.roots)


def _is_linear(formula: Formula) -> bool:
    return not (formula.below or formula.has_generators) and formula.above.total_degree() == 1


def _are_rational(*arrays: np.ndarray) -> bool:
    return all(isinstance(element, fmpq) for array in arrays for element in array.flat)


def _nonzero(elements: np.ndarray) -> list[int]:
    return [k for k, element in enumerate(elements) if isinstance(element, RootSum) or element != 0]
