"""Singular values that fall steeply, that are zero, or that only seem so."""

from __future__ import annotations

import math
from fractions import Fraction
from random import Random

import mpmath

from .. import bases, inputs, reals
from .. import rationals as r
from ..case import Case, Entry, job, large_job
from ..rationals import Plain

_PRIME = 3**39 + 82  # The library's first test of a rank is modulo this one.
_TRUSTED_BITS = 300


def _graded(draw: Random, n: int, step: int) -> inputs.Numbers:
    """Each is about 2^step times the one before."""
    first, is_complex = draw.choice([0, -step * (n // 2), -step * n]), draw.random() < 0.5
    units: list[Plain] = [1, -1, 3, draw.uniform(1, 2), *[1j, 1 + 1j, 2 - 1j] * is_complex]
    return [draw.choice(units) * 2.0 ** (first + step * k) for k in range(n)]


def _dependent(draw: Random, n: int) -> inputs.Numbers:
    """Some agree with another, or with its negative: exactly, to an ulp, or modulo the prime."""
    pool = draw.sample(range(1, 6), draw.choice([1, 1, 2]))
    gaps: list[Plain] = [0, 0, _PRIME if draw.random() < 2 / 3 else Fraction(1, 2**52)]
    return [draw.choice(pool) * draw.choice([1, -1]) + draw.choice(gaps) for _ in range(n)]


def _even(draw: Random, count: int) -> bases.Functions:
    exponents = list(range(0, 2 * count, 2))
    return bases.Functions("powers", [{e: r.ONE} for e in exponents], (exponents,))


@job
def hard_spectrum(draw: Random) -> Case:
    n, terms = draw.choice([2, 3, 4, 4]), draw.choice([2, 3, 4, 4])
    steep = draw.choice([8, 60, 150, 900 // n])
    x = _graded(draw, n, steep) if draw.random() < 0.5 else _dependent(draw, n)
    basis = draw.choice([bases.monomial, bases.chebyshev, bases.powers, _even, _even])(draw, terms)

    def truth() -> list[Entry]:
        rows = list(map(basis.values, x))
        pair = (rows, r.adjoint(rows)) if n <= terms else (r.adjoint(rows), rows)
        return list(map(reals.square_root, reals.eigenvalues(r.product(*pair))))

    return Case("singular_values", (x, terms), truth, {"basis": basis.for_the_library()}, False)


def _singular_values(x: inputs.Numbers, terms: int) -> list[Entry]:
    """By mpmath, whose error is a modest multiple of its precision times the largest value."""
    rank, bits = min(len(set(x)), terms), 2 * _TRUSTED_BITS
    while True:
        with mpmath.workprec(bits):
            v = mpmath.matrix([[mpmath.mpmathify(z) ** j for j in range(terms)] for z in x])
            found = sorted(mpmath.svd(v, compute_uv=False), reverse=True)[:rank]
            if found[-1] > mpmath.ldexp(found[0], _TRUSTED_BITS + 40 - bits):
                break
        bits *= 2
    values = [int(value.man) * Fraction(2) ** value.exp for value in found]
    slack = Fraction(1, 2**_TRUSTED_BITS)
    positive = [reals.between(value * (1 - slack), value * (1 + slack)) for value in values]
    return [*positive, *[reals.rational(Fraction(0))] * (min(len(x), terms) - rank)]


@large_job
def large_spectrum(draw: Random, n: int) -> Case:
    """Square ones are smaller, since mpmath takes n³ steps."""
    is_square = draw.random() < 0.5
    n = math.ceil(n / 3) if is_square else n
    step = draw.choice([1, 2, 3] if is_square else [1, 900 // n])
    x = _graded(draw, n, step) if draw.random() < 0.5 else inputs.many_nodes(draw, n)
    if draw.random() < 0.4:
        x = draw.choices(x[: draw.choice([3, n])], k=n)
    terms = len(x) if is_square else draw.randint(2, 6)
    return Case("singular_values", (x, terms), lambda: _singular_values(x, terms), {}, False)
