"""Numbers that are sums of formulas, each in at most two roots. A rational one is an `fmpq`."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction

from flint import acb, arb, fmpq, fmpq_mpoly, fmpq_poly

from ...arithmetic.backend import Backend
from ...support.limits import ASK_FOR_DIGITS, check_limit
from ...support.verdict import Verdict
from ...values.numbers import Numbers, ball_of
from ...values.precision import refine
from ...values.scalars import Scalar, square_root, to_sympy
from ..effort import spend
from .formulas import Factor, Formula, Outcome, RootExpressions
from .orbits import Orbit, Root
from .separation import separation_bits

Roots = tuple[Root, ...]  # In order, and at most two.
Term = tuple[Roots, Formula]

_STEP = 5000  # The cost of an operation whose formula is known already.
_CERTIFYING_BITS = 1 << 14
_SEPARATING_BITS = 1 << 18


class EntangledError(Exception):
    """A product of more than two roots, or a divisor that cannot be told from zero."""


class RootSum:
    """A sum of terms, each of which is a formula and the roots to put into it."""

    __slots__ = ("field", "is_settled", "terms")

    def __init__(self, field: GenericRoots, terms: dict[Roots, Formula]) -> None:
        self.field, self.terms, self.is_settled = field, terms, False

    @property
    def roots(self) -> set[Root]:
        return {root for roots in self.terms for root in roots}

    @property
    def only_term(self) -> Term | None:
        return next(iter(self.terms.items())) if len(self.terms) == 1 else None

    def is_zero(self) -> bool:
        if (verdict := self.field.is_zero(self)) is Verdict.UNKNOWN:
            raise EntangledError
        return verdict is Verdict.YES

    def __neg__(self) -> Element:
        return self * fmpq(-1)

    def __add__(self, other: Element) -> Element:
        return self.field.add(self, other) if isinstance(other, Element) else NotImplemented

    def __sub__(self, other: Element) -> Element:
        return self + -other

    def __rsub__(self, other: fmpq) -> Element:
        return -self + other

    def __mul__(self, other: Element) -> Element:
        return self.field.multiply(self, other) if isinstance(other, Element) else NotImplemented

    def __truediv__(self, other: Element) -> Element:
        return self * (1 / other)

    def __rtruediv__(self, other: fmpq | int) -> Element:
        return self.field.reciprocal(self) * fmpq(other)

    __radd__, __rmul__ = __add__, __mul__


Element = fmpq | RootSum


class GenericRoots(Backend):
    """The roots of `orbits`, and `generators`, which are treated as unrelated to all else.

    Every identity found here holds for the true numbers, so a zero is a zero. A number that does
    not look like zero may still be one; `is_zero` decides that where its degree is modest.
    """

    def __init__(
        self, orbits: list[Orbit], generators: Sequence[Scalar], squares: Sequence[fmpq | None]
    ) -> None:
        self.orbits, self.generators, self.squares = orbits, generators, squares
        self.formulas = RootExpressions(orbits, squares)
        self._nonzero: set[tuple[Factor, Roots]] = set()

    def from_rational(self, value: Fraction) -> fmpq:
        return fmpq(value.numerator, value.denominator)

    def _integer(self, value: int) -> fmpq:
        return fmpq(value)

    def check_terms(self, entries: int, roots: int = 1) -> None:
        """Refuse so many entries, each a polynomial in so many roots, if too long to write."""
        terms = entries * max(orbit.degree for orbit in self.orbits) ** roots // 4
        check_limit(
            "terms", terms, "the estimated number of terms in the closed form", ASK_FOR_DIGITS
        )

    def generator(self, index: int) -> Element:
        return self.element((), self.formulas.make(self.formulas.generators[index], (), ()))

    def root(self, orbit: int, rank: int) -> Element:
        found = self.orbits[orbit]
        if found.centre is not None and rank not in found.representatives:
            return 2 * found.centre - self.root(orbit, found.degree - 1 - rank)
        return self.element((Root(orbit, rank),), self.formulas.make(self.formulas.u, (), (orbit,)))

    def square_root(self, square: fmpq) -> Element:
        """The square root of a rational. If it is irrational, it becomes a new orbit."""
        if square.p.is_square() and square.q.is_square():
            return fmpq(square.p.isqrt(), square.q.isqrt())
        root = square_root(to_sympy(square))
        self.orbits.append(Orbit(fmpq_poly([-square, 0, 1]), Numbers([-root, root]), (0, 1)))
        return self.root(len(self.orbits) - 1, 1)

    def element(self, roots: Roots, outcome: Outcome) -> Element:
        return self.total([_term(roots, outcome)])

    def total(self, terms: Iterable[Term], start: dict[Roots, Formula] | None = None) -> Element:
        """Terms in different roots stay apart, unless there is only one root."""
        found, pending = dict(start or {}), list(terms)
        while pending:
            spend(_STEP)
            roots, formula = pending.pop()
            if roots in found:
                pending.append(self._sum((roots, found.pop(roots)), (roots, formula)))
            elif formula.rational != 0:
                found[roots] = formula
        if len(found) == 2 and () in found and max(map(len, found)) == 1:
            found = dict([self._sum(*found.items())])
        if not found:
            return fmpq(0)
        rational = found[()].rational if len(found) == 1 and () in found else None
        return RootSum(self, found) if rational is None else rational

    def add(self, left: RootSum, right: Element) -> Element:
        if isinstance(right, fmpq) and right == 0:
            return left
        return self.total(self._terms(right), left.terms)

    def multiply(self, left: Element, right: Element) -> Element:
        if isinstance(right, fmpq) and (right == 0 or right == 1):
            return left if right == 1 else right
        if isinstance(left, RootSum) and isinstance(right, RootSum) and left.roots and right.roots:
            left, right = (self.settled(x) if len(x.terms) > 1 else x for x in (left, right))
        products = []
        for f_roots, f in self._terms(left):
            for g_roots, g in self._terms(right):
                roots, f_slots, g_slots = _union(f_roots, g_roots)
                products.append(_term(roots, self.formulas.multiply(f, f_slots, g, g_slots)))
        return self.total(products)

    def reciprocal(self, element: RootSum) -> Element:
        divisor = self.settled(element)
        if isinstance(divisor, fmpq):
            return 1 / divisor
        if (term := divisor.only_term) is None or not self._is_nonzero(*term):
            raise EntangledError
        return self.element(term[0], self.formulas.reciprocal(term[1]))

    def is_zero(self, element: Element) -> Verdict:
        element = self.settled(element)
        if isinstance(element, fmpq):
            return Verdict.of(element == 0)
        term = element.only_term
        return Verdict.NO if term and self._is_nonzero(*term) else self._by_its_size(element)

    def _by_its_size(self, element: RootSum) -> Verdict:
        """For a zero that is no identity, as where one root is the conjugate of another."""
        bits = separation_bits(element.terms, self.orbits, self.squares)
        if bits > _SEPARATING_BITS:
            return Verdict.UNKNOWN
        size = sum(len(f.above) + len(f.below) for f in element.terms.values())
        size += sum(self.orbits[orbit].degree ** 2 for orbit in {r.orbit for r in element.roots})

        def attempt(precision: int) -> Verdict | None:
            spend(size * (_STEP + 20 * precision))
            distance = abs(self.enclosure(element))
            if distance < arb((1, -math.ceil(bits))):
                return Verdict.YES
            return Verdict.NO if distance > 0 else None

        return refine(attempt, 256)

    def settled(self, element: Element) -> Element:
        """The same number in as few roots as can be found; one term if they are at most two."""
        if isinstance(element, fmpq) or element.is_settled:
            return element
        singles = [roots[0].orbit for roots in element.terms if len(roots) == 1]
        for orbit in set(singles):
            count = singles.count(orbit)
            if count > 1 and 2 * count > len(self.orbits[orbit].representatives):
                element = self._without_trace(element, orbit)
                if isinstance(element, fmpq):
                    return element
        if len(element.roots) <= 2:
            merged, *others = element.terms.items()
            for other in others:
                merged = self._sum(merged, other)
            element = self.total([merged])
        if isinstance(element, fmpq):
            return element
        terms = [term for term in element.terms.items() if not self._vanishes(*term)]
        if len(terms) < len(element.terms):
            return self.settled(self.total(terms))
        element.is_settled = True
        return element

    def _vanishes(self, roots: Roots, formula: Formula) -> bool:
        in_one_orbit = len(roots) == 2 and roots[0].orbit == roots[1].orbit
        return in_one_orbit and self.formulas.vanishes_off_the_diagonal(formula)

    def _without_trace(self, element: RootSum, orbit: int) -> Element:
        """The element in fewer roots, if most roots of this orbit have the same formula h in it.

        The sum of h over the whole orbit, its trace, holds no root. So h can be taken from each
        root's term, and the trace added in its place.
        """
        found, formulas = self.orbits[orbit], self.formulas
        every = [(Root(orbit, rank),) for rank in found.representatives]
        present = [roots for roots in every if roots in element.terms]
        plain = [_term(roots, formulas.rationalised(element.terms[roots])) for roots in present]
        if any(factor.slots for _, formula in plain for factor in formula.below):
            return element
        others = [term for term in element.terms.items() if term[0] not in present]
        best = self.total(others + plain)
        candidates = [formula for roots, formula in plain if roots]
        for h in dict.fromkeys(candidates[:1] + candidates[-1:]):
            whole: Element = self.total([((), formulas.trace(h))])
            common = self.total([(every[0], h)])
            if found.centre is not None:  # Only the even part sums to half the trace.
                common = (common + self.total([(every[0], formulas.mirrored(h))])) / fmpq(2)
                whole = whole / fmpq(2)
            if isinstance(common, RootSum) and isinstance(best, RootSum) and common.roots:
                negative = self._terms(-common)[0][1]
                tried = self.total(others + plain + [(r, negative) for r in every]) + whole
                if isinstance(tried, fmpq) or len(tried.roots) < len(best.roots):
                    best = tried
        return best

    def _is_nonzero(self, roots: Roots, formula: Formula) -> bool:
        """Whether the term is proved nonzero. A reduced polynomial in one root is, since the
        orbit's polynomial is irreducible. Any other factor needs an enclosure that excludes zero.
        """
        if len(roots) <= 1 and not formula.has_generators:
            return True
        roots, reciprocal = _term(roots, self.formulas.reciprocal(formula))
        for factor in reciprocal.below:
            key = factor, tuple(roots[slot] for slot in factor.slots)
            if not factor.is_in_one_root and key not in self._nonzero:
                if not self._excludes_zero(factor, roots):
                    return False
                self._nonzero.add(key)
        return True

    def _excludes_zero(self, factor: Factor, roots: Roots) -> bool:
        def attempt(bits: int) -> bool | None:
            spend((_STEP + bits) * len(factor.polynomial))
            return not self._ball(factor.polynomial, roots).contains(0) or None

        return refine(attempt, 64, _CERTIFYING_BITS) is not None

    def enclosure(self, element: Element) -> acb:
        total = acb(0)
        for roots, f in self._terms(element):
            below = (self._ball(factor.polynomial, roots) for factor in f.below)
            total += self._ball(f.above, roots) / math.prod(below, start=acb(1))
        return total

    def _ball(self, polynomial: fmpq_mpoly, roots: Roots) -> acb:
        point = {
            slot: acb(self.orbits[orbit].ball(rank)) for slot, (orbit, rank) in enumerate(roots)
        }
        for k, degree in enumerate(polynomial.degrees()[2:]):
            if degree > 0:
                point[k + 2] = ball_of(self.generators[k])
        terms = (
            math.prod((point[k] ** n for k, n in enumerate(powers) if n), start=acb(coefficient))
            for powers, coefficient in polynomial.terms()
        )
        return sum(terms, acb(0))

    def _terms(self, element: Element) -> list[Term]:
        if isinstance(element, fmpq):
            return [((), self.formulas.constant(element.p, element.q))]
        return list(element.terms.items())

    def _sum(self, first: Term, second: Term) -> Term:
        roots, f_slots, g_slots = _union(first[0], second[0])
        return _term(roots, self.formulas.add(first[1], f_slots, second[1], g_slots))


def _term(roots: Roots, outcome: Outcome) -> Term:
    formula, kept = outcome
    return roots if len(kept) == len(roots) else tuple(roots[slot] for slot in kept), formula


def _union(first: Roots, second: Roots) -> tuple[Roots, tuple[int, ...], tuple[int, ...]]:
    """The roots of both, and where each one's stand among them."""
    roots = first if first == second or not second else tuple(sorted({*first, *second}))
    if len(roots) > 2:
        raise EntangledError
    return roots, tuple(map(roots.index, first)), tuple(map(roots.index, second))
