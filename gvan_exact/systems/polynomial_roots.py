"""From a polynomial's exact coefficients to its distinct roots, in order, with multiplicities."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np
from flint import acb, acb_poly, fmpq, fmpq_poly

from ..arithmetic.finite import GF, as_field
from ..fields.equality import are_equal
from ..fields.exact import exact_field
from ..support.errors import InputError, SingularError, UndecidableError, brief
from ..support.limits import check_limit
from ..support.verdict import Verdict
from ..values.complex_roots import ChosenRoots, IrreducibleRoots, Root
from ..values.isolation import sorting
from ..values.numbers import Numbers, ball_of, object_array
from ..values.precision import ARITHMETIC_LOCK, refine
from ..values.roots import monic
from ..values.scalars import Gaussian, Scalar, from_sympy, to_sympy

_LARGEST_NORM = 600  # The degree past which a number field is not traded for the rationals.
_PATIENCE = 1 << 14  # Bits, for coefficients that may hide a relation.
_SUSPICION = 256  # Real parts that agree to so many bits are compared exactly.


class Roots(NamedTuple):
    numbers: Numbers
    multiplicities: list[int]


def roots_of(coefficients: Numbers, name: str, field: GF | None = None) -> Roots:
    """By real and then imaginary part; in a finite field by label; with symbols as sympy sorts.

    `name` is the polynomial's, for messages. `field` is implied by the array of `galois`.
    """
    check_limit("operations", 100 * len(coefficients) ** 3, "the estimated number of operations")
    if coefficients.finite_field is not None:
        field = as_field(coefficients.finite_field)
    if field is None:
        roots = _complex_roots(_without_leading_zeros(coefficients, name))
    else:
        roots = _in_a_finite_field(field, field._load(coefficients)[0], name)
        roots.numbers.finite_field = coefficients.finite_field
    roots.numbers.origin = coefficients.origin
    roots.numbers.complex_type = coefficients.complex_type
    return roots


def _in_a_finite_field(field: GF, coefficients: np.ndarray, name: str) -> Roots:
    polynomial = field._polynomial(list(coefficients))
    if polynomial.degree() < 1:
        raise InputError(f"{name} is a constant in {field!r}, so it has no list of roots")
    found = polynomial.roots()
    if (count := sum(m for _, m in found)) < polynomial.degree():
        raise SingularError(
            f"{name} does not split in {field!r}: it has degree {polynomial.degree()}, but only "
            f"{count} root(s) there"
        )
    labels = field.export(object_array(root for root, _ in found)).tolist()
    pairs = sorted(zip(labels, (m for _, m in found)))
    return Roots(Numbers(fmpq(label) for label, _ in pairs), [m for _, m in pairs])


def _without_leading_zeros(coefficients: Numbers, name: str) -> Numbers:
    for degree in range(len(coefficients) - 1, 0, -1):
        top = coefficients.values[degree]
        is_zero = Verdict.of(top == 0) if coefficients.is_rational else are_equal(top, fmpq(0))
        if is_zero is Verdict.UNKNOWN:
            raise UndecidableError(
                f"cannot tell whether {brief(top)}, the leading coefficient of {name}, is zero. "
                "Simplify it first"
            )
        if is_zero is Verdict.NO:
            return coefficients.pick(range(degree + 1))
    raise InputError(f"{name} is a constant, so it has no list of roots")


def _complex_roots(coefficients: Numbers) -> Roots:
    master: list[fmpq] = []
    if coefficients.is_rational and coefficients.is_real:
        factors = fmpq_poly(list(coefficients.values)).factor()[1]
        pairs = [(root, m) for factor, m in factors for root in _of_an_irreducible(monic(factor))]
        master = math.prod((monic(factor) for factor, _ in factors), start=fmpq_poly([1])).coeffs()
    else:
        with ARITHMETIC_LOCK:
            candidates = list(_candidates(coefficients))
        counts = _multiplicities(coefficients, ChosenRoots(candidates))
        pairs = [(root, m) for root, m in zip(candidates, counts) if m]
    order = _order(ChosenRoots([root for root, _ in pairs]))
    roots = [pairs[k][0] for k in order]
    has_orbits = any(isinstance(root, Root) for root in roots)
    numbers = ChosenRoots(roots, master) if has_orbits else Numbers(roots)
    return Roots(numbers, [pairs[k][1] for k in order])


def _of_an_irreducible(factor: fmpq_poly) -> list[Root | Scalar]:
    if factor.degree() == 1:
        return [-factor[0]]
    square = factor[0] - factor[1] ** 2 / 4
    if factor.degree() == 2 and square.p.is_square() and square.q.is_square():
        height = fmpq(square.p.isqrt(), square.q.isqrt())
        return [Gaussian(-factor[1] / 2, sign * height) for sign in (-1, 1)]
    orbit = IrreducibleRoots(factor)
    return [Root(orbit, rank) for rank in range(orbit.n)]


def _candidates(coefficients: Numbers) -> Iterator[Root | Scalar]:
    """Distinct numbers, among which are all the roots.

    They are the roots of the factors of the norm: the product of the polynomial's conjugates over
    its number field (Trager, 1976, SYMSAC). Only transcendental numbers and symbols are left in it.
    """
    import sympy

    from ..fields.rational_functions import RationalFunctions

    x, degree = sympy.Dummy("x"), len(coefficients) - 1
    whole = sympy.Add(*(to_sympy(c) * x**k for k, c in enumerate(coefficients.values)))
    field, ((element,),) = exact_field(Numbers([whole]))
    assert isinstance(field, RationalFunctions)
    norm, place = field.product(element.above), field.generators.index(x)
    has_number_field = norm.degrees()[-1] > 0
    if has_number_field and degree > 1 and degree * field.numbers.degree <= _LARGEST_NORM:
        norm = norm.resultant(field.minimal, field.ring.names()[-1])
    for factor, _ in norm.factor()[1]:
        by_power: list[dict[tuple[int, ...], fmpq]] = [
            {} for _ in range(factor.degrees()[place] + 1)
        ]
        for powers, value in factor.terms():
            by_power[powers[place]][*powers[:place], 0, *powers[place + 1 :]] = value
        c = [field.quotient(field.ring.from_dict(terms)) for terms in by_power]
        if len(c) > 1 and sum(factor.degrees()) == len(c) - 1:
            yield from _of_an_irreducible(monic(fmpq_poly([sum(t.values()) for t in by_power])))
        elif len(c) == 2:
            yield from_sympy(field.expression(-c[0] / c[1]))
        elif len(c) == 3:
            centre = -c[1] / (c[2] + c[2])
            offset = _either_square_root(field.expression(centre * centre - c[0] / c[2]))
            yield from (from_sympy(field.expression(centre) + sign * offset) for sign in (-1, 1))
        elif c[1:]:
            from ..values.transcendental_roots import PolynomialRoot

            terms = list(map(field.expression, c))
            if any(term.free_symbols for term in terms):
                raise InputError(
                    f"a factor of degree {len(c) - 1} holds symbols, so its roots have no short "
                    "form: give the symbols values"
                )
            yield from (PolynomialRoot(rank, *terms) for rank in range(len(c) - 1))


def _either_square_root(product: Scalar) -> Scalar:
    """With its square factors taken out, as I·w for −w². The sign is of no account."""
    import sympy

    powers = product.as_powers_dict().items()
    outside = sympy.Mul(
        *(base ** (power // 2) for base, power in powers if sympy.S(power).is_Integer)
    )
    if product.free_symbols:
        sign = sympy.I if product.as_coeff_Mul()[0] < 0 else 1
    else:
        sign = sympy.I if refine(lambda _: ball_of(product / outside**2).real < 0, 64) else 1
    return sign * outside * sympy.sqrt(product / (sign * outside) ** 2)


def _multiplicities(coefficients: Numbers, candidates: ChosenRoots) -> list[int]:
    """How often each candidate is a root.

    The first derivative whose ball excludes 0 bounds that from above. The true counts add up to the
    degree, so when the bounds do too, each is exact.
    """
    degree = len(coefficients) - 1

    def bound(polynomial: acb_poly, point: acb) -> int:
        count = 0
        while count <= degree and polynomial(point).contains(0):
            count, polynomial = count + 1, polynomial.derivative()
        return count

    def attempt(bits: int) -> list[int] | None:
        polynomial = acb_poly(list(map(ball_of, coefficients.values)))
        bounds = [bound(polynomial, point) for point in candidates.complex_balls()]
        return bounds if sum(bounds) == degree else None

    if (counts := refine(attempt, 64 + 2 * degree, _PATIENCE + 8 * coefficients.height)) is None:
        raise UndecidableError(
            "cannot tell whether two roots of the polynomial are equal. Simplify it first"
        )
    return counts


def _order(roots: ChosenRoots) -> list[int]:
    if roots.is_symbolic:
        import sympy

        return sorted(range(len(roots)), key=lambda k: sympy.default_sort_key(roots.values[k]))
    mirror = roots.conjugate()
    assert isinstance(mirror, ChosenRoots)

    @cache
    def are_level(i: int, k: int) -> bool:
        with ARITHMETIC_LOCK:
            sums = (to_sympy(roots.values[j]) + to_sympy(mirror.values[j]) for j in (i, k))
            verdict = are_equal(*sums)
        if verdict is Verdict.UNKNOWN:
            raise UndecidableError(
                f"cannot tell whether the roots {brief(roots.values[i])} and "
                f"{brief(roots.values[k])} have one real part, so their order is unknown"
            )
        return verdict is Verdict.YES

    def attempt(bits: int) -> list[int] | None:
        return sorting(
            roots.complex_balls(),
            lambda i, k: (
                roots.roots[i] == mirror.roots[k] or (bits >= _SUSPICION and are_level(i, k))
            ),
        )

    return refine(attempt, 64)
