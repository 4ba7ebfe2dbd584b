"""The irrational building blocks of sympy expressions, and what kind of number each is."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import NamedTuple

import sympy
from flint import fmpq
from sympy.core.function import AppliedUndef

from ..values.enclosure import turns_of_pi
from .cyclotomic import Cyclotomic
from .number_field import Algebraic

HALF = fmpq(1, 2)


class CyclotomicNumber(NamedTuple):
    """A number in the cyclotomic field of `conductor`, and how to find it there."""

    conductor: int
    build: Callable[[Cyclotomic], Algebraic]


def atoms_of(expressions: Iterable[sympy.Expr]) -> list[sympy.Expr]:
    """What is left when + − × ÷ are taken apart, in a reproducible order."""
    seen: set[sympy.Expr] = set()
    found = {atom for expression in expressions for atom in _walk(expression, seen)}
    return sorted(found, key=sympy.default_sort_key)


def operands(node: sympy.Expr) -> tuple[sympy.Expr, ...]:
    """The arguments of a sum or a product, exp(a + b) and x^(a + b) among them; else nothing."""
    if node.is_Add or node.is_Mul:
        return tuple(node.args)
    if node.is_Pow or node.func is sympy.exp:
        base, exponent = node.as_base_exp()
        terms = sympy.Add.make_args(sympy.expand_mul(exponent))
        if len(terms) > 1:
            return tuple(base**term for term in terms)
    return ()


def is_integer_power(node: sympy.Expr) -> bool:
    return bool(node.is_Pow and node.exp.is_Integer)


def _walk(node: sympy.Expr, seen: set[sympy.Expr]) -> Iterator[sympy.Expr]:
    if node in seen:
        return
    seen.add(node)
    if is_integer_power(node):
        yield from _walk(node.base, seen)
    elif parts := operands(node):
        for part in parts:
            yield from _walk(part, seen)
    elif not node.is_Rational:
        yield node


def as_cyclotomic(atom: sympy.Expr) -> CyclotomicNumber | None:
    """Recognise i, exp(irπ), (−1)^r, circular functions of rπ, and sympy's radicals for them."""
    if atom is sympy.I:
        return _exponential(HALF)
    if atom.func is sympy.exp and (turns := turns_of_pi(atom.args[0] / sympy.I)) is not None:
        return _exponential(turns)
    if atom.is_Pow and atom.exp.is_Rational:
        if atom.base == -1:
            return _exponential(fmpq(atom.exp.p, atom.exp.q))
        if atom.exp == sympy.S.Half and atom.base in _squared_cosines():
            return _cosine(_squared_cosines()[atom.base])
    if atom.func in _RATIOS and (turns := turns_of_pi(atom.args[0])) is not None:
        sides = {"cos": _cosine(turns), "sin": _cosine(HALF - turns), "1": _cosine(fmpq(0))}
        above, below = (sides[name] for name in _RATIOS[atom.func])
        conductor = math.lcm(above.conductor, below.conductor)
        return CyclotomicNumber(conductor, lambda field: above.build(field) / below.build(field))
    return None


def as_small_square_root(atom: sympy.Expr) -> CyclotomicNumber | None:
    """√2, √3, √5 and their products, which sympy makes of cos(π/4), cos(π/6) and cos(π/5)."""
    if not (atom.is_Pow and atom.exp == sympy.S.Half and atom.base.is_Integer):
        return None
    if atom.base < 2 or 30 % atom.base.p:
        return None
    recipes = [_SQUARE_ROOTS[p] for p in _SQUARE_ROOTS if atom.base.p % p == 0]

    def build(field: Cyclotomic) -> Algebraic:
        value = field._integer(1)
        for turns, scale, offset in recipes:
            value *= field.cos_pi(turns) * field._integer(scale) + field._integer(offset)
        return value

    return CyclotomicNumber(math.lcm(*(2 * int(turns.q) for turns, _, _ in recipes)), build)


def is_radical(atom: sympy.Expr) -> bool:
    return bool(atom.is_Pow and atom.exp.is_Rational)


def is_algebraic(atom: sympy.Expr) -> bool:
    if not atom.is_number:
        return False
    if is_radical(atom):
        return all(map(is_algebraic, _walk(atom.base, set())))
    if atom.func in (sympy.Abs, sympy.re, sympy.im, sympy.conjugate):
        return all(map(is_algebraic, _walk(atom.args[0], set())))
    named = atom in (sympy.GoldenRatio, sympy.TribonacciConstant)
    rooted = isinstance(atom, sympy.CRootOf | sympy.AlgebraicNumber)
    return named or rooted or as_cyclotomic(atom) is not None


def as_power(atom: sympy.Expr) -> tuple[tuple[sympy.Expr, sympy.Expr], sympy.Expr]:
    """((base, rest), r) with atom = base^(r·rest) and r rational."""
    base, exponent = (atom.base, atom.exp) if atom.is_Pow else atom.as_base_exp()
    coefficient, rest = exponent.as_coeff_Mul()
    return (base, rest), coefficient


def are_independent(powers: Iterable[tuple[sympy.Expr, sympy.Expr]]) -> bool:
    """Whether the numbers base^rest provably satisfy no polynomial with algebraic coefficients."""
    constants = 0
    for base, rest in powers:
        is_unknown = isinstance(base, AppliedUndef) and all(
            arg.is_Rational or arg.is_Symbol for arg in base.args
        )
        if rest == 1 and (is_unknown or (base.is_Symbol and not base.is_zero)):
            continue
        # Lindemann: π, e and e^i are transcendental. No pair of them is known to be independent.
        constants += 1
        if (base, rest) not in ((sympy.pi, 1), (sympy.E, 1), (sympy.E, sympy.I)):
            return False
    return constants <= 1


_RATIOS = {
    sympy.cos: ("cos", "1"),
    sympy.sin: ("sin", "1"),
    sympy.tan: ("sin", "cos"),
    sympy.cot: ("cos", "sin"),
    sympy.sec: ("1", "cos"),
    sympy.csc: ("1", "sin"),
}
# √p = scale·cos(π·turns) + offset.
_SQUARE_ROOTS = {2: (fmpq(1, 4), 2, 0), 3: (fmpq(1, 6), 2, 0), 5: (fmpq(1, 5), 4, -1)}


@cache
def _squared_cosines() -> dict[sympy.Expr, fmpq]:
    """sympy writes these cosines as nested square roots; the radicands lead back to the angles."""
    angles = [(1, 8), (3, 8), (1, 10), (3, 10)]
    return {sympy.cos(sympy.pi * p / q) ** 2: fmpq(p, q) for p, q in angles}


def _exponential(turns: fmpq) -> CyclotomicNumber:
    return CyclotomicNumber(int((turns / 2).q), lambda field: field.exp_pi_i(turns))


def _cosine(turns: fmpq) -> CyclotomicNumber:
    return CyclotomicNumber(int((turns / 2).q), lambda field: field.cos_pi(turns))
