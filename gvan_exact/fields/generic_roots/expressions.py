"""The short form of a number that depends on a root or two."""

from __future__ import annotations

import itertools
from collections import Counter
from typing import NamedTuple

import numpy as np
import sympy
from flint import fmpq, fmpq_mpoly, fmpq_poly

from ...support.progress import track
from ...values.scalars import to_sympy
from .field import Element, GenericRoots, Roots
from .formulas import Factor, Formula, univariate
from .memory import remembered
from .orbits import Orbit, Root

Fraction = tuple[fmpq_poly, fmpq_poly]
Factors = tuple[tuple[Factor, ...], tuple[Factor, ...]]  # Above and below.


class Parts(NamedTuple):
    """A formula is the product of these."""

    content: fmpq
    alone: list[Factors]  # For each root, the factors that hold nothing else.
    rest: fmpq_mpoly  # The other factors of the numerator that hold a root.
    powers: Counter[Factor]


# x/(1 − x²) has n/2 terms as a polynomial. Quotients with a side this short are looked for.
_SHORT_SIDE = 6


class ExpressionWriter:
    """Writes the elements of a field of generic roots as short sympy expressions."""

    def __init__(self, field: GenericRoots) -> None:
        self.field, self.formulas = field, field.formulas

    def export(self, elements: np.ndarray) -> sympy.Matrix:
        terms = sum(len(x.terms) for x in elements.flat if not isinstance(x, fmpq))
        self.field.check_terms(terms)
        entries = track(elements.flat, elements.size, "writing closed forms")
        return sympy.Matrix(len(elements), elements.size // len(elements), list(map(self, entries)))

    def __call__(self, element: Element) -> sympy.Expr:
        element = self.field.settled(element)
        if isinstance(element, fmpq):
            return to_sympy(element)
        return sympy.Add(*itertools.starmap(self._term, element.terms.items()))

    def _term(self, roots: Roots, formula: Formula) -> sympy.Expr:
        content, alone, rest, powers = self._parts(formula)
        if len(roots) == 1 and not rest.is_constant():
            factors = [to_sympy(content), self._by_generators(rest, alone[0], roots[0])]
        else:
            scales = [content, fmpq(1)]
            factors = [self._in_one_root(*alone[k], scales[k], r) for k, r in enumerate(roots)]
            factors += [self._polynomial(rest, roots), to_sympy(fmpq(1) if roots else content)]
        factors += (self._polynomial(f.polynomial, roots) ** n for f, n in powers.items())
        return sympy.Mul(*factors)

    @remembered
    def _parts(self, formula: Formula) -> Parts:
        content, above = self.formulas.factored(formula.above)
        powers = Counter(above)
        powers.subtract(formula.below)
        alone, rest = [], self.formulas.ring.constant(1)
        for slot in range(len(formula.orbits)):
            own = Counter({f: n for f, n in powers.items() if f.is_in_one_root and slot in f.slots})
            alone.append((tuple((+own).elements()), tuple((-own).elements())))
        others = Counter[Factor]()
        for factor, n in powers.items():
            if factor.slots and n > 0 and not factor.is_in_one_root:
                rest *= factor.polynomial**n
            elif n and not factor.is_in_one_root:
                others[factor] = n
        return Parts(content, alone, rest, others)

    def _by_generators(self, polynomial: fmpq_mpoly, alone: Factors, root: Root) -> sympy.Expr:
        """A polynomial in the generators, whose coefficients are short forms in the root."""
        groups: dict[tuple[int, ...], dict[tuple[int, ...], fmpq]] = {}
        for (power, _, *others), coefficient in polynomial.terms():
            groups.setdefault(tuple(others), {})[(power, 0, *[0] * len(others))] = coefficient
        terms = []
        for powers, coefficients in groups.items():
            scale, factors = self.formulas.factored(self.formulas.ring.from_dict(coefficients))
            coefficient = self._in_one_root((*alone[0], *factors), alone[1], scale, root)
            terms.append(coefficient * self._monomial((0, 0, *powers), ()))
        return sympy.Add(*terms)

    @remembered
    def _in_one_root(
        self, above: tuple[Factor, ...], below: tuple[Factor, ...], scale: fmpq, root: Root
    ) -> sympy.Expr:
        p, q = self._shortest(above, below, root.orbit)
        p *= scale
        if q.is_one():
            return self._at(p, root)
        # Whole numbers above and below, and the sign where it reads best.
        unit = fmpq(q.denom(), q.numer().content()) * (1 if q.leading_coefficient() > 0 else -1)
        p, q = p * unit, q * unit
        return self._at(p * p.denom(), root) / self._at(q, root) / to_sympy(fmpq(p.denom()))

    @remembered
    def _shortest(
        self, above: tuple[Factor, ...], below: tuple[Factor, ...], orbit: int
    ) -> Fraction:
        found = self.field.orbits[orbit]
        p, q = (_product(factors, found) for factors in (above, below))
        plain = p * found.reciprocal(q) % found.polynomial
        if plain.degree() < 1 or not found.has_long_roots:
            return plain, fmpq_poly([1])
        inverse = q * found.reciprocal(p) % found.polynomial
        candidates = [
            *itertools.islice(found.fractions(plain), _SHORT_SIDE),
            *(pair[::-1] for pair in itertools.islice(found.fractions(inverse), _SHORT_SIDE)),
        ]
        root_length = len(str(found.polynomial.numer()))
        p, q = min(candidates, key=lambda pair: sum(_length(side, root_length) for side in pair))
        return (p / q[0], q / q[0]) if q.degree() == 0 else (p, q)

    def _at(self, polynomial: fmpq_poly, root: Root) -> sympy.Expr:
        terms = (
            to_sympy(c) * self._power(root, k) for k, c in enumerate(polynomial.coeffs()) if c != 0
        )
        return sympy.Add(*terms)

    def _polynomial(self, polynomial: fmpq_mpoly, roots: Roots) -> sympy.Expr:
        return sympy.Add(*(to_sympy(c) * self._monomial(p, roots) for p, c in polynomial.terms()))

    def _monomial(self, powers: tuple[int, ...], roots: Roots) -> sympy.Expr:
        return sympy.Mul(
            *(self._power(root, int(k)) for root, k in zip(roots, powers)),
            *(g ** int(k) for g, k in zip(self.field.generators, powers[2:])),
        )

    @remembered
    def _power(self, root: Root, exponent: int) -> sympy.Expr:
        orbit = self.field.orbits[root.orbit]
        value = orbit.value(root.rank)
        if orbit.has_long_roots:
            return value**exponent
        even = sympy.expand_multinomial(value ** (exponent - exponent % 2))
        return sympy.expand_mul(even * value ** (exponent % 2))


def _product(factors: tuple[Factor, ...], orbit: Orbit) -> fmpq_poly:
    product = fmpq_poly([1])
    for factor in factors:
        product = product * univariate(factor.polynomial) % orbit.polynomial
    return product


def _length(polynomial: fmpq_poly, root_length: int) -> float:
    """About how many characters it prints as."""
    primitive = polynomial.numer() // polynomial.numer().content()
    terms = [(k, c) for k, c in enumerate(primitive.coeffs()) if c != 0]
    return sum(0.3 * c.bit_length() + 5 + (k > 0) * root_length for k, c in terms)
