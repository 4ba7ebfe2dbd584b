"""Rational functions of at most two generic roots, u and v, and of further generators.

A numerator is reduced by the polynomials of u and v. A denominator is a list of factors, since
inverting them costs far more than all the rest, and a proof that a number is zero needs none of it.
Equal formulas are one object, and each operation on them is done once.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz

from ...support.limits import check_limit
from ..effort import spend
from .memory import remembered
from .orbits import Orbit

Slots = tuple[int, ...]  # Which of u (0) and v (1).

_KEEPING = 5  # Every formula is kept, so this charge on its size bounds a proof's memory.


class Factor:
    """A polynomial with leading coefficient 1."""

    def __init__(self, polynomial: fmpq_mpoly, number: int) -> None:
        self.polynomial, self.number = polynomial, number
        self.slots, self.has_generators = _slots(polynomial), any(_used(polynomial)[2:])

    @property
    def is_in_one_root(self) -> bool:
        return len(self.slots) == 1 and not self.has_generators


class Formula:
    """`above` over the product of `below`, where u and v are roots in the numbered `orbits`."""

    def __init__(self, above: fmpq_mpoly, below: tuple[Factor, ...], orbits: Slots) -> None:
        self.above, self.below, self.orbits = above, below, orbits
        self.has_generators = any(_used(above)[2:]) or any(f.has_generators for f in below)
        self.rational: fmpq | None = None
        if above.is_constant() and not below:
            self.rational = fmpq(0) if above.is_zero() else above.leading_coefficient()


class Outcome(NamedTuple):
    formula: Formula
    kept: Slots  # The roots that it still depends on, which have become its u and v.


class RootExpressions:
    """The arithmetic of formulas. It knows their orbits, but not which roots u and v stand for."""

    def __init__(self, orbits: Sequence[Orbit], squares: Sequence[fmpq | None]) -> None:
        """There is a generator for each of `squares`, which is its square if that is rational."""
        self.orbits = orbits
        self.ring = fmpq_mpoly_ctx.get(["u", "v", *(f"g{k}" for k in range(len(squares)))], "lex")
        self.u, self.v, *self.generators = self.ring.gens()
        self._relations = [
            (k + 2, self.generators[k] ** 2 - square, 2)
            for k, square in enumerate(squares)
            if square is not None
        ]
        self._formulas: dict[object, list[Formula]] = {}
        self._factors: dict[object, list[Factor]] = {}
        self._factor_count = 0

    @remembered
    def constant(self, numerator: fmpz, denominator: fmpz) -> Formula:
        return self.make(self.ring.constant(fmpq(numerator, denominator)), (), ()).formula

    def make(self, above: fmpq_mpoly, below: Iterable[Factor], orbits: Slots) -> Outcome:
        above = self.reduced(above, orbits)
        below = [] if above.is_zero() else list(below)
        kept = tuple(sorted({*_slots(above)}.union(*(factor.slots for factor in below))))
        if kept == (1,):
            above = self._exchanged(above)
            below = list(map(self._exchanged_factor, below))
        factors = tuple(sorted(below, key=lambda factor: factor.number))
        orbits = tuple(orbits[slot] for slot in kept)
        alike = self._formulas.setdefault((_fingerprint(above), factors, orbits), [])
        found = next((formula for formula in alike if formula.above == above), None)
        if found is None:
            check_limit("terms", len(above), "the number of terms in the closed form")
            spend(_KEEPING * _cost(above))
            alike.append(found := Formula(above, factors, orbits))
        return Outcome(found, kept)

    @remembered
    def add(self, f: Formula, f_slots: Slots, g: Formula, g_slots: Slots) -> Outcome:
        (a, b), (c, d) = self._placed(f, f_slots), self._placed(g, g_slots)
        orbits, common = _joined(f, f_slots, g, g_slots), Counter(b) | Counter(d)
        left, right = (
            self.product(above, (common - Counter(below)).elements(), orbits)
            for above, below in ((a, b), (c, d))
        )
        return self.make(left + right, common.elements(), orbits)

    @remembered
    def multiply(self, f: Formula, f_slots: Slots, g: Formula, g_slots: Slots) -> Outcome:
        (a, b), (c, d) = self._placed(f, f_slots), self._placed(g, g_slots)
        return self.make(_times(a, c), b + d, _joined(f, f_slots, g, g_slots))

    @remembered
    def reciprocal(self, f: Formula) -> Outcome:
        """The caller must know that the value is not zero."""
        content, factors = self.factored(f.above)
        above = self.product(self.ring.constant(1 / content), f.below, f.orbits)
        return self.make(above, factors, f.orbits)

    @remembered
    def mirrored(self, f: Formula) -> Formula:
        """f(2c − u), for an orbit with centre c and a denominator without u."""
        centre = self.orbits[f.orbits[0]].centre
        assert centre is not None
        image = f.above.compose(2 * centre - self.u, self.v, *self.generators)
        return self.make(image, f.below, f.orbits).formula

    @remembered
    def rationalised(self, f: Formula) -> Outcome:
        """A formula in one root, with the factors in u alone moved out of its denominator."""
        above = f.above
        for factor in f.below:
            if factor.is_in_one_root:
                above = self.reduced(_times(above, self._inverse(factor, f.orbits[0])), f.orbits)
        return self.make(
            above, (factor for factor in f.below if not factor.is_in_one_root), f.orbits
        )

    @remembered
    def trace(self, f: Formula) -> Formula:
        """The sum over a whole orbit, for a denominator without u."""
        sums, total = self._power_sums(f.orbits[0]), dict[tuple[int, ...], fmpq]()
        for (power, *others), coefficient in f.above.terms():
            key = (0, *others)
            total[key] = total.get(key, 0) + coefficient * sums[int(power)]
        return self.make(self.ring.from_dict(total), f.below, ()).formula

    @remembered
    def vanishes_off_the_diagonal(self, f: Formula) -> bool:
        """For u and v in one orbit: whether f is zero unless v is u, or its mirror image 2c − u."""
        centre = self.orbits[f.orbits[0]].centre
        gap = (self.u - self.v) * (1 if centre is None else self.u + self.v - 2 * centre)
        return self.reduced(_times(f.above, gap), f.orbits).is_zero()

    def product(self, first: fmpq_mpoly, factors: Iterable[Factor], orbits: Slots) -> fmpq_mpoly:
        for factor in factors:
            first = self.reduced(_times(first, factor.polynomial), orbits)
        return first

    def reduced(self, polynomial: fmpq_mpoly, orbits: Slots) -> fmpq_mpoly:
        degrees = polynomial.degrees()
        roots = (self._relation(slot, orbit) for slot, orbit in enumerate(orbits))
        for variable, relation, degree in (*roots, *self._relations):
            if degrees[variable] >= degree:
                share = int(degrees[variable] + 1 - degree) / int(degrees[variable] + 1)
                spend(_cost(polynomial, relation) * share)
                polynomial %= relation
        return polynomial

    def factored(self, polynomial: fmpq_mpoly) -> tuple[fmpq, list[Factor]]:
        """The leading coefficient and the factors. A polynomial in one root alone stays whole."""
        pieces: list[tuple[fmpq_mpoly, int]] = [(polynomial, 1)]
        if sum(_used(polynomial)) > 1 or not _slots(polynomial):
            spend(100 * _cost(polynomial, self.u))
            pieces = polynomial.factor()[1]
        factors = [self._factor(p) for p, power in pieces for _ in range(power)]
        return polynomial.leading_coefficient(), factors

    def in_variable(self, polynomial: fmpq_poly, slot: int = 0) -> fmpq_mpoly:
        before, after = (0,) * slot, (0,) * (self.ring.nvars() - slot - 1)
        terms = enumerate(polynomial.coeffs())
        return self.ring.from_dict({(*before, k, *after): c for k, c in terms if c != 0})

    @remembered
    def _relation(self, slot: int, orbit: int) -> tuple[int, fmpq_mpoly, int]:
        return (
            slot,
            self.in_variable(self.orbits[orbit].polynomial, slot),
            self.orbits[orbit].degree,
        )

    @remembered
    def _power_sums(self, orbit: int) -> fmpq_poly:
        return self.orbits[orbit].power_sums()

    @remembered
    def _inverse(self, factor: Factor, orbit: int) -> fmpq_mpoly:
        return self.in_variable(self.orbits[orbit].reciprocal(univariate(factor.polynomial)))

    def _factor(self, polynomial: fmpq_mpoly) -> Factor:
        polynomial = polynomial / polynomial.leading_coefficient()
        alike = self._factors.setdefault(_fingerprint(polynomial), [])
        found = next((factor for factor in alike if factor.polynomial == polynomial), None)
        if found is None:
            self._factor_count += 1
            alike.append(found := Factor(polynomial, self._factor_count))
        return found

    @remembered
    def _placed(self, f: Formula, slots: Slots) -> tuple[fmpq_mpoly, tuple[Factor, ...]]:
        if slots != (1,):
            return f.above, f.below
        return self._exchanged(f.above), tuple(map(self._exchanged_factor, f.below))

    def _exchanged(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        """With u for v or v for u. It has only one of them, so its leading term stays the same."""
        return self.ring.from_dict({(v, u, *rest): c for (u, v, *rest), c in polynomial.terms()})

    @remembered
    def _exchanged_factor(self, factor: Factor) -> Factor:
        return self._factor(self._exchanged(factor.polynomial))


def univariate(polynomial: fmpq_mpoly) -> fmpq_poly:
    """A polynomial that has one variable, whichever that is."""
    coefficients = [fmpq(0)] * (int(polynomial.total_degree()) + 1)
    for powers, coefficient in polynomial.terms():
        coefficients[sum(powers)] = coefficient
    return fmpq_poly(coefficients)


def _used(polynomial: fmpq_mpoly) -> list[bool]:
    return [degree > 0 for degree in polynomial.degrees()]


def _slots(polynomial: fmpq_mpoly) -> Slots:
    return tuple(slot for slot, is_used in enumerate(_used(polynomial)[:2]) if is_used)


def _joined(f: Formula, f_slots: Slots, g: Formula, g_slots: Slots) -> Slots:
    orbits = dict(zip(f_slots + g_slots, f.orbits + g.orbits))
    return tuple(orbits[slot] for slot in range(len(orbits)))


def _fingerprint(polynomial: fmpq_mpoly) -> object:
    if polynomial.is_zero():
        return None
    ends = polynomial.coefficient(0), polynomial.coefficient(len(polynomial) - 1)
    return polynomial.degrees(), len(polynomial), *((c.p, c.q) for c in ends)


def _times(left: fmpq_mpoly, right: fmpq_mpoly) -> fmpq_mpoly:
    spend(_cost(left, right))
    return left * right


def _cost(*pair: fmpq_mpoly) -> float:
    """Of a product, and of the work in Python around it."""
    middles = (p.coefficient(len(p) // 2) for p in pair if len(p))
    words = 1 + sum(c.height_bits() for c in middles) / 64
    return 30_000 + math.prod(len(p) + 1 for p in pair) * 20 * words
