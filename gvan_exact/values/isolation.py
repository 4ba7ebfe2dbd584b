"""Disjoint balls around the complex roots of a polynomial, and what can be read off from them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import pairwise

import flint
from flint import acb, acb_mat, acb_poly, arb, fmpq


def isolate(
    coefficients: Sequence[arb | acb],
    centre: fmpq | None = None,
    insist: bool = False,
    earlier: Sequence[acb] = (),
) -> list[acb] | None:
    """A ball for each root, as narrow as the working precision allows; `None` if that is too low,
    and always for a multiple root.

    Guesses are the `earlier` balls, or come from Arb's iteration of Durand and Kerner, at O(n²) a
    step. That stalls on clusters, and on roots of very different sizes; to `insist` then costs
    O(n³). A part that a symmetry fixes is made exact: real coefficients mirror the roots in the
    real axis, and if they also lie in pairs about `centre`, in the upright line through that.
    """
    balls = list(map(acb, coefficients))
    if balls[-1].contains(0) or not all(c.is_finite() for c in balls):
        return None
    zero = [acb(0)] * balls[0].is_zero()
    rest = acb_poly(balls[len(zero) :])
    found = _discs(rest, earlier) if len(earlier) == rest.degree() else None
    if found is None:
        with suppress(ValueError):
            found = _discs(rest, rest.roots(maxprec=2 * flint.ctx.prec))
    if found is None and insist:
        found = _discs(rest, eigenvalues_of_the_companion(rest))
    if found is None or (zero and rest[0].contains(0)):
        return None
    roots = zero + found
    if not all(c.imag.is_zero() for c in balls):
        return roots
    if all(c.is_zero() for c in balls[-2::-2]):
        centre = fmpq(0)
    if (partners := positions_in(roots, [z.conjugate() for z in roots])) is None:
        return None
    roots = [acb(z.real) if partners[k] == k else z for k, z in enumerate(roots)]
    if centre is None:
        return roots
    if (partners := positions_in(roots, [2 * centre - z.conjugate() for z in roots])) is None:
        return None
    return [acb(centre, z.imag) if partners[k] == k else z for k, z in enumerate(roots)]


def eigenvalues_of_the_companion(polynomial: acb_poly) -> list[acb]:
    """Guesses at the roots, by the QR iteration. They all improve with the precision."""
    n = polynomial.degree()
    companion = acb_mat(n, n)
    for k in range(n):
        companion[0, k] = (-polynomial[n - 1 - k] / polynomial[n]).mid()
        if k:
            companion[k, k - 1] = 1
    return [z.mid() for z in companion.eig(algorithm="approx")]


def _discs(polynomial: acb_poly, guesses: Sequence[acb]) -> list[acb] | None:
    """Newton's method refines each guess. A root lies within n·|P/P'| of any point, so n disjoint
    such discs hold one each.
    """
    n, slope, roots = polynomial.degree(), polynomial.derivative(), []
    for z in map(acb.mid, guesses):
        for _ in range(flint.ctx.prec.bit_length()):
            if (step := polynomial(z) / slope(z)).contains(0):
                break
            z = (z - step).mid()
        roots.append(z + acb(arb(0, n), arb(0, n)) * abs(polynomial(z) / slope(z)))
    are_apart = all(z.is_finite() for z in roots) and positions_in(roots, roots) is not None
    return roots if are_apart else None


def positions_in(roots: Sequence[acb], some: Sequence[acb]) -> list[int] | None:
    """Which root each of `some` holds, given that it holds one; `None` if that is not yet clear."""
    found = [[k for k, touches in enumerate(map(z.overlaps, roots)) if touches] for z in some]
    return [k for (k,) in found] if all(len(near) == 1 for near in found) else None


def sorting(balls: Sequence[acb], are_level: Callable[[int, int], bool]) -> list[int] | None:
    """The order of distinct numbers by real part, then imaginary part; `None` if it is not proved.

    No ball shows that two real parts are equal, unless both are exact. `are_level` may know it.
    """
    order = sorted(range(len(balls)), key=lambda k: balls[k].real.mid())
    columns = [[order[0]]]
    for i, k in pairwise(order):
        if balls[i].real < balls[k].real:
            columns.append([k])
        elif balls[i].imag.overlaps(balls[k].imag):  # They differ, so precision will part them.
            return None
        elif balls[i].real == balls[k].real or are_level(i, k):
            columns[-1].append(k)
        else:
            return None
    for column in columns:
        column.sort(key=lambda k: balls[k].imag.mid())
        if not all(balls[i].imag < balls[k].imag for i, k in pairwise(column)):
            return None
    return [k for column in columns for k in column]
