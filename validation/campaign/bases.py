"""Every basis from the explicit sum for its functions, where the library uses recurrences."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from math import comb, factorial
from random import Random

import gvan_exact as gv

from .rationals import ONE, ZERO, Plain, Q, Vector, total
from .scales import Scale

Function = dict[int, Q]  # The coefficient of each power of t.


@dataclass
class Functions:
    """The first few of one basis, in t = offset + slope·x."""

    name: str  # In `gv.bases`.
    functions: list[Function]
    arguments: tuple[object, ...] = ()
    squared_norm: Callable[[int], Scale] | None = None
    own_interval: tuple[int, int] = (-1, 1)
    options: dict[str, object] = field(default_factory=dict)
    offset: Q = ZERO
    slope: Q = ONE

    def map_interval(self, a: Plain, b: Plain) -> None:
        low, high = self.own_interval
        self.options["interval"] = a, b
        self.slope = Q.of(high - low) / (Q.of(b) - a)
        self.offset = -self.slope * a + low

    def for_the_library(self) -> object:
        return getattr(gv.bases, self.name)(*self.arguments, **self.options)

    def values(self, point: Plain | Q, order: int = 0) -> Vector:
        """The derivatives in x, without the scales. At a pole it raises `ZeroDivisionError`."""
        t, chain = self.offset + self.slope * point, self.slope**order
        exponents = {e for function in self.functions for e in function}
        falling = {e: math.prod(range(e, e - order, -1)) for e in exponents}
        power = {e: t ** (e - order) * chain * k if k else ZERO for e, k in falling.items()}
        return [total(c * power[e] for e, c in function.items()) for function in self.functions]

    def scales(self) -> list[Scale]:
        """The factor that `orthonormal=True` gives each function."""
        if not (self.squared_norm and self.options.get("orthonormal")):
            return [Scale()] * len(self.functions)
        norms = map(self.squared_norm, range(len(self.functions)))
        return [norm**-1 for norm in norms]


def _norm(factor: Fraction | int, pis: int = 0) -> Scale:
    """The norm whose square is factor·√π^pis."""
    return Scale(Fraction(factor) ** 2, pis)


def _collected(terms: Iterable[tuple[int, Plain | Q]]) -> Function:
    function: Function = defaultdict(lambda: ZERO)
    for exponent, coefficient in terms:
        function[exponent] += coefficient
    return dict(function)


def _alternating(count: int, size: Callable[[int, int], Plain]) -> list[Function]:
    """p_n = Σ (−1)^k·size(n, k)·t^(n − 2k)."""
    return [
        {n - 2 * k: Q.of(size(n, k)) * (-1) ** k for k in range(n // 2 + 1)} for n in range(count)
    ]


def monomial(draw: Random, count: int) -> Functions:
    return Functions("monomial", [{n: ONE} for n in range(count)])


def chebyshev(draw: Random, count: int) -> Functions:
    def size(n: int, k: int) -> Plain:
        return Fraction(n * comb(n - k, k) * 2 ** (n - 2 * k), 2 * (n - k)) if n else 1

    return Functions(
        "chebyshev", _alternating(count, size), (), lambda n: _norm(Fraction(1, 2 if n else 1), 2)
    )


def chebyshev_u(draw: Random, count: int) -> Functions:
    functions = _alternating(count, lambda n, k: comb(n - k, k) * 2 ** (n - 2 * k))
    return Functions("chebyshev_u", functions, (), lambda n: _norm(Fraction(1, 2), 2))


def legendre(draw: Random, count: int) -> Functions:
    functions = _alternating(
        count, lambda n, k: Fraction(comb(n, k) * comb(2 * n - 2 * k, n), 2**n)
    )
    return Functions("legendre", functions, (), lambda n: _norm(Fraction(2, 2 * n + 1)))


def hermite(draw: Random, count: int) -> Functions:
    functions = _alternating(count, lambda n, k: math.perm(n, 2 * k) // factorial(k) << n - 2 * k)
    return Functions("hermite", functions, (), lambda n: _norm(2**n * factorial(n), 1))


def hermite_e(draw: Random, count: int) -> Functions:
    functions = _alternating(count, lambda n, k: math.perm(n, 2 * k) // factorial(k) >> k)
    return Functions(
        "hermite_e", functions, (), lambda n: Scale(Fraction(2 * factorial(n) ** 2), 1)
    )


def laguerre(draw: Random, count: int) -> Functions:
    """L_n = Σ C(n + α, n − k)·(−t)^k / k!."""
    alpha = draw.choice([0, 0, 1, 3])
    functions = [
        {k: Q.of(Fraction((-1) ** k * comb(n + alpha, n - k), factorial(k))) for k in range(n + 1)}
        for n in range(count)
    ]
    return Functions(
        "laguerre", functions, (alpha,), lambda n: _norm(math.perm(n + alpha, alpha)), (0, 1)
    )


def jacobi(draw: Random, count: int) -> Functions:
    """P_n = Σ (α + m + 1)_(n−m)·(α + β + n + 1)_m / (m!·(n − m)!) · ((t − 1)/2)^m."""
    alpha, beta = (Fraction(draw.choice([-1, -1, 0, 1, 2, 5]), 2) for _ in range(2))

    def rising(start: Fraction, length: int) -> Fraction:
        return math.prod((start + k for k in range(length)), start=Fraction(1))

    def term(n: int, m: int) -> Fraction:
        above = rising(alpha + m + 1, n - m) * rising(alpha + beta + n + 1, m)
        return above / (factorial(m) * factorial(n - m) * 2**m)

    def gamma(z: Fraction) -> Scale:
        """The norm whose square is Γ(z), for a multiple of 1/2."""
        start = z % 1 or Fraction(1)
        return _norm(rising(start, int(z - start)), z.denominator - 1)

    def norm(n: int) -> Scale:
        s = alpha + beta + 1
        above = Scale(Fraction(2) ** int(2 * s)) * gamma(n + alpha + 1) * gamma(n + beta + 1)
        below = gamma(n + s) * _norm((2 * n + s) * factorial(n)) if n else gamma(s + 1)
        return above * below**-1

    functions = [
        _collected(
            (k, term(n, m) * comb(m, k) * (-1) ** (m - k))
            for m in range(n + 1)
            for k in range(m + 1)
        )
        for n in range(count)
    ]
    return Functions("jacobi", functions, (alpha, beta), norm)


def bernstein(draw: Random, count: int) -> Functions:
    n = count - 1
    functions = [
        {k: Q.of(comb(n, k) * comb(k, j) * (-1) ** (k - j)) for k in range(j, count)}
        for j in range(count)
    ]
    return Functions("bernstein", functions, own_interval=(0, 1))


def recurrence(draw: Random, count: int) -> Functions:
    pool: list[Plain] = [1, -2, Fraction(2, 3), 0.1, *[1j] * (draw.random() < 0.2)]
    a, b, c = ([draw.choice(pool + [0, 0] * bool(k)) for _ in range(count)] for k in range(3))
    functions: list[Function] = [{}, {0: ONE}]
    for j in range(count - 1):
        before, last = (function.items() for function in functions[-2:])
        terms = [(e + 1, z * a[j]) for e, z in last] + [(e, z * b[j]) for e, z in last]
        functions.append(_collected(terms + [(e, -z * c[j]) for e, z in before]))
    return Functions("recurrence", functions[1:], (a, b, c))


def powers(draw: Random, count: int) -> Functions:
    least, step = draw.choice([0, 0, 0, -2]), draw.choice([1, 1, 2])
    exponents = [step * e for e in draw.sample(range(least, least + count + 2), count)]
    return Functions("powers", [{e: ONE} for e in exponents], (exponents,))


BASES = {
    make.__name__: make
    for make in (
        *(monomial, chebyshev, chebyshev_u, legendre, jacobi, hermite, hermite_e, laguerre),
        *(bernstein, recurrence, powers),
    )
}
_INTERVALS: list[tuple[Plain, Plain]] = [
    *((0, 1), (-1, 1), (1, -1), (-2, 2), (2000, 2020), (0.1, 0.7), (Fraction(-1, 3), 5), (0, 1j))
]


def any_basis(draw: Random, count: int, may_scale: bool = True) -> Functions:
    basis = draw.choice([*BASES.values(), powers])(draw, count)
    if draw.random() < 0.3:
        basis.map_interval(*draw.choice(_INTERVALS))
    if may_scale and basis.squared_norm and draw.random() < 0.3:
        basis.options["orthonormal"] = True
    return basis
