"""How near to zero a number can come, if it is a formula in roots and is not zero."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

from flint import fmpq, fmpq_mpoly, fmpz

from .formulas import Formula
from .orbits import Orbit, Root


def separation_bits(
    terms: Mapping[tuple[Root, ...], Formula],
    orbits: Sequence[Orbit],
    squares: Sequence[fmpq | None],
) -> float:
    """A b such that the sum of the terms is 0 or at least 2^−b in size; infinite if none is known.

    This is Liouville's inequality, |z| ≥ 2^(−degree·h(z)) for the logarithmic Weil height h
    (Waldschmidt, 2000, Diophantine Approximation on Linear Algebraic Groups, chapter 3). A product
    or quotient has at most the sum of the heights, and a sum of k terms log k more. For an integer
    polynomial f of length |f| = Σ |coefficient|, h(f(z_1, …)) ≤ log |f| + Σ deg_j(f)·h(z_j), and a
    root of an irreducible f has h ≤ log |f| / deg f. A generator counts only if its square is
    rational; `squares` has those.
    """
    height, used = float(len(terms)), set[int]()
    for roots, formula in terms.items():
        own = [_root_height(orbits[root.orbit]) for root in roots] + [0.0] * (2 - len(roots))
        own += [math.inf if square is None else square.height_bits() for square in squares]
        for polynomial in (formula.above, *(factor.polynomial for factor in formula.below)):
            degrees = {k: int(d) for k, d in enumerate(polynomial.degrees()) if d > 0}
            height += _length_bits(polynomial) + sum(d * own[k] for k, d in degrees.items())
            used |= degrees.keys() - {0, 1}
    degree_bits = sum(math.log2(orbits[root.orbit].degree) for root in set().union(*terms))
    return 1 + height * 2 ** min(degree_bits + len(used), 1000)


def _root_height(orbit: Orbit) -> float:
    return sum(map(abs, orbit.polynomial.numer().coeffs())).bit_length() / orbit.degree


def _length_bits(polynomial: fmpq_mpoly) -> int:
    """Of the integer polynomial that it is a multiple of, and of their quotient."""
    common = fmpz(1)
    for coefficient in polynomial.coeffs():
        common = common.lcm(coefficient.q)
    return int(
        fmpq(sum(map(abs, polynomial.coeffs())) * common).p.bit_length() + common.bit_length()
    )
