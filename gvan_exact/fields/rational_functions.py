"""Rational functions over a number field, with denominators kept factored.

Polynomials live in Q[generators, θ], reduced by θ's minimal polynomial. Vandermonde denominators
are products of differences of nodes, so trial division by known factors replaces every gcd.
"""

from __future__ import annotations

import math
import random
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

import numpy as np
import sympy
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, nmod

from ..support.errors import UndecidableError, brief
from ..support.limits import check_limit
from ..values.numbers import is_evidently_nonzero, object_array
from ..values.scalars import to_sympy
from .effort import spend
from .field import Field, Reduction
from .number_field import Algebraic, NumberField
from .short_forms import ShortForms

_SMALLER_CLOSED_FORM = (
    "Give some of the symbols values, tie them together (0, h, 2*h), or ask for digits."
)
Monomial = tuple[int, ...]
_STEP, _TERM = 5000, 50  # The effort of a call, and of a pair of terms in it.
_HIGHEST_FACTORED = 1000


class Quotient:
    """The product of the polynomials `above`, over the field's factors numbered in `below`."""

    __slots__ = ("above", "below", "field")

    def __init__(
        self, field: RationalFunctions, above: tuple[fmpq_mpoly, ...], below: Counter[int]
    ) -> None:
        self.field, self.above, self.below = field, above, below

    def is_zero(self) -> bool:
        return any(polynomial.is_zero() for polynomial in self.above)

    def __neg__(self) -> Quotient:
        return Quotient(self.field, (-self.above[0], *self.above[1:]), self.below)

    def __add__(self, other: Quotient) -> Quotient:
        if self.is_zero() or other.is_zero():
            return other if self.is_zero() else self
        below = self.below | other.below
        return self.field.cancelled([self._over(below) + other._over(below)], below)

    def __sub__(self, other: Quotient) -> Quotient:
        return self + -other

    def __mul__(self, other: Quotient) -> Quotient:
        # Left unexpanded, so that a later division need not factor the product again.
        return Quotient(self.field, self.above + other.above, self.below + other.below)

    def __truediv__(self, other: Quotient) -> Quotient:
        if other.is_zero():
            raise ZeroDivisionError("division by a rational function that is zero")
        field = self.field
        constant, factors = field.factor(other.above)
        field.certify(factors)
        above, below = other.below, self.below + factors
        common = above & below
        scale = field.polynomial(field.numbers._integer(1) / constant)
        moved = (field.factors[k] for k in (above - common).elements())
        return Quotient(field, (*self.above, scale, *moved), below - common)

    def _over(self, below: Counter[int]) -> fmpq_mpoly:
        """The expanded numerator when the denominator is `below`."""
        extra = (self.field.factors[k] for k in (below - self.below).elements())
        return self.field.product((*self.above, *extra))


class RationalFunctions(Field):
    """K(generators), for sympy expressions that are treated as unrelated.

    Unless `independent`, they may be related after all (log 6 = log 2 + log 3). Identities still
    hold, but every divisor must then be shown nonzero by an enclosure.
    """

    def __init__(
        self, numbers: NumberField, generators: Sequence[sympy.Expr], independent: bool
    ) -> None:
        self.numbers, self.generators, self.is_faithful = numbers, generators, independent
        self.ring = fmpq_mpoly_ctx.get([f"g{k}" for k in range(len(generators) + 1)], "lex")
        self.minimal = self.polynomial(Algebraic(numbers.modulus, numbers.modulus))
        self.factors: list[fmpq_mpoly] = []
        self._numbered: dict[str, int] = {}
        self._certified: set[int] = set()
        self._expressions: dict[int, sympy.Expr] = {}
        self._short_forms = ShortForms(self.ring, ())
        self._divisors: set[int] = set()  # The factors in the denominators of the answer.

    def write_in_differences_of(self, inputs: Iterable[Quotient]) -> None:
        """Closed forms are written in differences of these, where that makes them short."""
        points = (self.product(each.above) for each in inputs if not each.below)
        self._short_forms = ShortForms(self.ring, [p for p in points if p.degrees()[-1] < 1])

    def constant(self, value: fmpq) -> Quotient:
        return self.quotient(self.ring.constant(value))

    def quotient(self, polynomial: fmpq_mpoly) -> Quotient:
        return Quotient(self, (polynomial,), Counter())

    def polynomial(self, number: Algebraic) -> fmpq_mpoly:
        zeros = (0,) * len(self.generators)
        coefficients = enumerate(number.polynomial.coeffs())
        return self.ring.from_dict({(*zeros, k): c for k, c in coefficients if c != 0})

    def product(self, polynomials: Iterable[fmpq_mpoly]) -> fmpq_mpoly:
        total, *others = polynomials
        for other in others:
            if len(total) * len(other) > 10_000:
                shape = math.prod(int(a + b + 1) for a, b in zip(total.degrees(), other.degrees()))
                self._check_terms(min(len(total) * len(other), shape))
            spend(_STEP + _TERM * len(total) * len(other))
            total = self._reduced(total * other)
        return total

    def cancelled(self, above: list[fmpq_mpoly], below: Counter[int]) -> Quotient:
        """The quotient in lowest terms."""
        if any(polynomial.is_zero() for polynomial in above):
            return self.constant(fmpq(0))
        below = Counter(below)
        for k in below:
            for position in range(len(above)):
                while below[k] and not above[position].is_constant():
                    spend(_STEP + _TERM * len(above[position]) * len(self.factors[k]))
                    whole, rest = divmod(above[position], self.factors[k])
                    if not self._reduced(rest).is_zero():
                        break
                    above[position] = self._reduced(whole)
                    below[k] -= 1
        return Quotient(self, tuple(above), +below)

    def factor(self, polynomials: Iterable[fmpq_mpoly]) -> tuple[Algebraic, Counter[int]]:
        """A product as a constant times numbered factors, each with a rational leading term."""
        constant, found = self.numbers._integer(1), Counter[int]()
        for polynomial in polynomials:
            spend(10 * _STEP + 100 * _TERM * len(polynomial))
            content, factors = self._split(polynomial)
            constant *= self.numbers.constant(content)
            for factor, power in factors:
                terms = self._coefficients(factor) if factor.degrees()[-1] else {}
                if terms:
                    lead = terms[max(terms)]
                    scale = self.polynomial(self.numbers._integer(1) / lead)
                    factor = self._reduced(factor * scale)
                    for _ in range(power):
                        constant *= lead
                if not factor.is_constant():
                    found[self._number(factor)] += int(power)
        return constant, found

    def _split(self, polynomial: fmpq_mpoly) -> tuple[fmpq, list[tuple[fmpq_mpoly, int]]]:
        """exp(3) is a high power of exp(1/1000). The factors of a polynomial in such a number would
        take minutes and have thousands of terms, so only a monomial is taken out of it."""
        degrees = zip(self.generators, polynomial.degrees())
        if not any(g.is_number and degree > _HIGHEST_FACTORED for g, degree in degrees):
            return polynomial.factor()
        monomial, lead = polynomial.term_content(), polynomial.leading_coefficient()
        return lead, [*monomial.factor()[1], (polynomial / monomial / lead, 1)]

    def certify(self, factors: Iterable[int]) -> None:
        for k in () if self.is_faithful else set(factors) - self._certified:
            if not is_evidently_nonzero(self._factor_expression(k)):
                raise UndecidableError(
                    f"cannot tell whether {brief(self._factor_expression(k), 100)} is zero, and "
                    "the answer divides by it. Simplify the input first"
                )
            self._certified.add(k)

    def check_terms(self, entries: int, nodes: np.ndarray, degree: int) -> None:
        seen = {len(self.generators)}
        free = 0  # Nodes that bring a new generator. Each one doubles the number of terms.
        for node in nodes:
            used = self._used(node.above)
            free += not used <= seen
            seen |= used
        terms = sum(math.comb(free, k) for k in range(min(degree, free, 100) + 1))
        self._check_terms(terms * max(1, entries // len(nodes)) // 2)

    def export(self, elements: np.ndarray) -> sympy.Matrix:
        self._check_terms(sum(len(p) for element in elements.flat for p in element.above))
        lowest = {id(e): self.cancelled(list(e.above), e.below) for e in elements.flat}
        self._divisors = {k for element in lowest.values() for k in element.below}
        table = object_array(lowest[id(element)] for element in elements.flat)
        return super().export(table.reshape(elements.shape))

    def expression(self, element: Quotient) -> sympy.Expr:
        element = self.cancelled(list(element.above), element.below)
        if element.is_zero():
            return sympy.S.Zero
        constant, above = self.factor(element.above)
        powers = [self._shortest(k, element.below) ** n for k, n in above.items()]
        powers += [self._factor_expression(k) ** -n for k, n in element.below.items()]
        return sympy.Mul(self.numbers.expression(constant), *powers)

    def reductions(self) -> Iterator[Reduction]:
        for field, reduce_number in self.numbers.reductions():
            draw = random.Random(field.order).randrange
            theta = reduce_number(self.numbers.element(fmpq_poly([0, 1])))
            point = [field._make(draw(field.order)) for _ in self.generators] + [theta]
            yield field, partial(self._reduce, field._make, point)

    def split(
        self, elements: np.ndarray, shared: Iterable[Quotient]
    ) -> dict[sympy.Expr, np.ndarray] | None:
        """`elements` as a sum of monomials times arrays, over the generators that `shared` lacks.

        `None` if one of those generators stands in a denominator.
        """
        used = self._used(p for e in shared for p in (*e.above, *self._denominators(e)))
        foreign = set(range(len(self.generators))) - used
        if foreign & self._used(p for e in elements for p in self._denominators(e)):
            return None
        arrays: dict[Monomial, np.ndarray] = {}
        for position, element in enumerate(elements):
            for powers, coefficient in self.product(element.above).terms():
                outer = tuple(n if k in foreign else 0 for k, n in enumerate(powers))
                inner = self.ring.from_dict({tuple(np.subtract(powers, outer)): coefficient})
                if outer not in arrays:
                    arrays[outer] = object_array(self._integer(0) for _ in elements)
                arrays[outer][position] += Quotient(self, (inner,), element.below)
        return {self._monomial(outer): array for outer, array in arrays.items()}

    def _denominators(self, element: Quotient) -> list[fmpq_mpoly]:
        return [self.factors[k] for k in element.below]

    def _used(self, polynomials: Iterable[fmpq_mpoly]) -> set[int]:
        return {k for p in polynomials for k, degree in enumerate(p.degrees()) if degree > 0}

    def _reduce(
        self, make: Callable[[fmpq | int], nmod], point: list[nmod], element: Quotient
    ) -> nmod:
        def at_point(polynomial: fmpq_mpoly) -> nmod:
            terms = (
                math.prod((v**n for v, n in zip(point, powers) if n), start=make(coefficient))
                for powers, coefficient in polynomial.terms()
            )
            return sum(terms, make(0))

        above = math.prod(map(at_point, element.above), start=make(1))
        return above / math.prod(at_point(self.factors[k]) for k in element.below.elements())

    def _reduced(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        return polynomial % self.minimal if self.numbers.degree > 1 else polynomial

    def _coefficients(self, polynomial: fmpq_mpoly) -> dict[Monomial, Algebraic]:
        """The polynomial as one in the generators alone, over the number field."""
        terms: dict[Monomial, fmpq_poly] = {}
        for powers, coefficient in polynomial.terms():
            terms.setdefault(powers[:-1], fmpq_poly())[int(powers[-1])] = coefficient
        return {powers: self.numbers.element(p) for powers, p in terms.items()}

    def _number(self, factor: fmpq_mpoly) -> int:
        k = self._numbered.setdefault(str(factor), len(self.factors))
        if k == len(self.factors):
            self.factors.append(factor)
        return k

    def _factor_expression(self, k: int) -> sympy.Expr:
        if k not in self._expressions:
            factor = self.factors[k]
            if factor.degrees()[-1]:
                terms = [
                    (p, self.numbers.expression(c)) for p, c in self._coefficients(factor).items()
                ]
            else:
                terms = [(p, to_sympy(c)) for p, c in factor.terms()]
            self._expressions[k] = sympy.Add(*(c * self._monomial(p) for p, c in terms))
        return self._expressions[k]

    def _shortest(self, k: int, below: Iterable[int]) -> sympy.Expr:
        """The factor of a numerator, to stand over the factors `below`."""
        factor, own = self.factors[k], [self.factors[j] for j in below]
        divisors = [*own, *(self.factors[j] for j in self._divisors)]
        form = None if factor.degrees()[-1] else self._short_forms.of(factor, own, divisors)
        if form is None:
            return self._factor_expression(k)
        bases = [self._factor_expression(self._number(base)) for base in form.bases]
        terms = (
            sympy.Mul(to_sympy(c), *map(pow, bases, powers))
            for c, powers in zip(form.coefficients, form.powers.tolist())
        )
        return sympy.Mul(*map(pow, bases, form.outside), sympy.Add(*terms))

    def _monomial(self, powers: Monomial) -> sympy.Expr:
        return sympy.Mul(*(g ** int(n) for g, n in zip(self.generators, powers) if n))

    def _check_terms(self, count: int) -> None:
        check_limit("terms", count, "the number of terms in the closed form", _SMALLER_CLOSED_FORM)
