"""A function's interpolant, whose coefficients fall through thousands of digits."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import flint
import sympy
from flint import arb, fmpq

import gvan_exact as gv

from .harness import Row, agrees, seconds

# The least multiple of 64 at which the loop's midpoints have 100 digits. To search for it
# takes minutes, so a run only checks it.
_NEWTON_BITS = 9856


def newton(n: int) -> list[arb]:
    """Divided differences of exp on Chebyshev's nodes, multiplied out."""
    x = [arb.cos_pi_fmpq(fmpq(2 * k + 1, 2 * n)) for k in range(n)]
    c = [t.exp() for t in x]
    for k in range(1, n):
        for i in range(n - 1, k - 1, -1):
            c[i] = (c[i] - c[i - 1]) / (x[i] - x[i - k])
    for k in range(n - 2, -1, -1):
        for i in range(k, n - 1):
            c[i] -= x[k] * c[i + 1]
    return c


def _ours(n: int, digits: int) -> Callable[[], list[object]]:
    return lambda: list(gv.solve(gv.nodes.chebyshev(n), sympy.exp, digits=digits))


def rows() -> Iterator[Row]:
    few, many = seconds(_ours(300, 16)), seconds(_ours(300, 1000))
    yield Row("exp on `chebyshev(300)`, 16 digits", "the same to 1,000 digits", few, many, 1)
    found: dict[str, list[arb]] = {}
    ours = seconds(lambda: found.update(ours=_ours(1000, 100)()))  # type: ignore[arg-type]
    with flint.ctx.workprec(_NEWTON_BITS):
        peer = seconds(lambda: found.update(peer=newton(1000)))
    assert agrees(found["peer"], found["ours"], 100)
    name = f"Newton's form in a loop on balls, {_NEWTON_BITS:,} bits"
    yield Row("exp on `chebyshev(1000)`, 100 digits", name, ours, peer, 1)
