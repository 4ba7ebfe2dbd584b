"""Nodes and data on which a proof is most likely to be wrong."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable
from fractions import Fraction
from random import Random

from .rationals import Plain, Q

Numbers = list[Plain]


def _uniform(draw: Random, n: int) -> Numbers:
    return [draw.uniform(-2, 2) for _ in range(n)]


def _complex(draw: Random, n: int) -> Numbers:
    return [complex(draw.gauss(0, 1), draw.gauss(0, 1)) for _ in range(n)]


def _one_ulp_apart(draw: Random, n: int) -> Numbers:
    start = draw.choice([1.0, 1 - 2**-52, draw.uniform(-9, 9)])
    return [start + k * math.ulp(start) for k in range(n)]


def _huge_range(draw: Random, n: int) -> Numbers:
    reach = draw.choice([30, 120, 400, 1020])
    return [math.ldexp(draw.uniform(-1, 1), draw.randint(-reach, reach)) for _ in range(min(n, 4))]


def _lopsided(draw: Random, n: int) -> Numbers:
    """Complex, with parts of unrelated sizes."""
    imaginary = [*_huge_range(draw, 3), 0.0, 1.0]
    return [x + 1j * draw.choice(imaginary) for x in _huge_range(draw, min(n, 2))]


def _far_from_one(draw: Random, n: int) -> Numbers:
    scale = draw.choice([1e-5, 1e9, 1e-40, 1e40, 2.0**-170, 2.0**340])
    return [x * scale for x in draw.choice([_uniform, _complex, _integers])(draw, min(n, 5))]


def _subnormal(draw: Random, n: int) -> Numbers:
    return [draw.choice([draw.randint(-9, 9) * 5e-324, 2.0**-1022, 1.0]) for _ in range(min(n, 3))]


def _integers(draw: Random, n: int) -> Numbers:
    start = draw.choice([0, -(n // 2), 2000])
    return [float(k) for k in draw.sample(range(start, start + n + draw.randint(0, 2)), n)]


def _stencil(draw: Random, n: int) -> Numbers:
    centre, step = draw.choice([0, 0, 1, draw.random()]), draw.choice([0.1, 1e-3, draw.random()])
    return [centre + step * (k - n // 2) for k in range(n)]


def _symmetric(draw: Random, n: int) -> Numbers:
    moves: list[Callable[[Plain], Plain]] = [
        lambda z: -z,
        lambda z: z.conjugate(),
        lambda z: complex(z) * 1j,
    ]
    points = draw.choice([_uniform, _complex])(draw, (n + 2) // 3)
    for move in draw.sample(moves, draw.randint(1, 2)):
        points += map(move, list(points))
    return points[:8] + [0.0] * draw.randint(0, 1)


def _nearly_symmetric(draw: Random, n: int) -> Numbers:
    if draw.random() < 0.5:
        return [math.cos(math.pi * (k + 0.5) / n) for k in range(n)]
    return [cmath.exp(2j * math.pi * k / n) for k in range(n)]


def _ties(draw: Random, n: int) -> Numbers:
    """Their sums, products and quotients fall on, or just beside, the middle of two floats."""
    bits = draw.choice([24, 53])
    pool = [1.0, 2.0, 0.0, 1 + 2.0 ** (1 - bits), 2.0**-bits, 3 * 2.0**-bits, 2.0 ** -(bits + 1)]
    pool += [2.0**-100, 2.0**-160, 1 + 2.0 ** -(bits // 2), 1 + 2.0 ** -(bits - bits // 2), 1.5]
    return [draw.choice(pool) * draw.choice([1, 1, -1]) for _ in range(min(n, 4))]


def _gaussian_integers(draw: Random, n: int) -> Numbers:
    return [complex(draw.randint(-2, 2), draw.randint(-2, 2)) for _ in range(n)]


def _fractions(draw: Random, n: int) -> Numbers:
    return [Fraction(draw.randint(-9, 9), draw.randint(1, 7)) for _ in range(n)]


def tie(draw: Random) -> Fraction:
    """The middle of two neighbouring doubles or singles, or zero."""
    bits = draw.choice([24, 53, 53])
    return Fraction(2 * draw.getrandbits(bits - 1) + 1 + 2**bits, 2**bits) * draw.choice([1, -1, 0])


def shortened(draw: Random, value: Fraction) -> float:
    """To 53 bits or fewer, so that a cancellation may have any depth."""
    bits = draw.choice([53, draw.randint(5, 53)])
    fraction, exponent = math.frexp(value if abs(value) < 1e300 else 1e300)
    return math.ldexp(round(fraction * 2**bits), exponent - bits)


def _cancelling(draw: Random, n: int) -> Numbers:
    """Without the first node, one symmetric sum is very near a tie or zero, among larger terms.

    A further node z adds z·σ_(j−1) to σ_j, so each of the last few takes back what is still over.
    """
    aiming, scale = draw.randint(1, 3), draw.choice([1, 1, 2**10])
    free = [draw.uniform(-scale, scale) for _ in range(max(1, n - 1 - aiming))]
    j, target = draw.randint(1, len(free)), tie(draw)
    sigma, x = [Fraction(k == 0) for k in range(j + 1)], list[float]()
    for k in range(len(free) + aiming):
        needed = (target - sigma[j]) / (sigma[j - 1] or 1)
        x.append(free[k] if k < len(free) else shortened(draw, needed))
        sigma = [a + Fraction(x[-1]) * b for a, b in zip(sigma, [Fraction(0), *sigma])]
    return [draw.choice([0.0, 10.1 * scale, draw.random()]), *x]


def _barely_lopsided(draw: Random, n: int) -> Numbers:
    """Symmetric about 0 but for one tiny node and one large one."""
    half = [draw.random() for _ in range(max(1, n // 2 - 1))]
    return [draw.uniform(2, 20), 2.0 ** -draw.randint(40, 220), *half, *(-z for z in half)]


KINDS: list[Callable[[Random, int], Numbers]] = [
    *(_uniform, _complex, _one_ulp_apart, _huge_range, _far_from_one, _subnormal, _integers),
    *(_stencil, _symmetric, _nearly_symmetric, _ties, _gaussian_integers, _fractions, _lopsided),
    *(_cancelling, _barely_lopsided),
]


def nodes(draw: Random, most: int = 7) -> Numbers:
    """Distinct nodes. Now and then there are enough of them to fill several vectors in C."""
    if most >= 7 and draw.random() < 0.01:
        kind = draw.choice([_uniform, _integers, _stencil, _nearly_symmetric])
        return kind(draw, draw.randint(9, 11))
    return list(dict.fromkeys(draw.choice(KINDS)(draw, draw.randint(1, most))))[: most + 2]


def many_nodes(draw: Random, n: int) -> Numbers:
    """Up to n distinct doubles, of the kinds that have any size."""
    kinds = [_uniform, _complex, _integers, _stencil, _nearly_symmetric, _one_ulp_apart]
    return list(dict.fromkeys(draw.choice([*kinds, _cancelling, _barely_lopsided])(draw, n)))


def data(draw: Random, x: Numbers) -> Numbers:
    """A value for each of `x`: arbitrary, sparse, symmetric, or on a polynomial of low degree."""
    if draw.random() < 0.5:
        kind = draw.choice([_uniform, _uniform, _complex, _ties, _huge_range, _fractions])
        return (kind(draw, len(x)) * len(x))[: len(x)]
    shapes: list[Callable[[Plain], Plain]] = [
        lambda t: 1.0,
        lambda t: t,
        lambda t: t * t if abs(complex(t)) < 1e100 else t,
        lambda t: abs(t) if isinstance(t, complex) else max(t, -t),
        lambda t: t.conjugate(),
        lambda t: float(Q.of(t).real > 0),
        lambda t: draw.choice([0.0, 0.0, 1.0]),
    ]
    return list(map(draw.choice(shapes), x))


def point(draw: Random, x: Numbers) -> Plain:
    """Zero, a node, beside either, or anywhere."""
    node = draw.choice(x)
    choices: Numbers = [0.0, node, x[len(x) // 2], -node, node * (1 - 2**-52), draw.uniform(-2, 2)]
    return draw.choice([*choices, 2.0 ** -draw.randint(40, 220)])
