"""Disjoint balls around the complex roots of a polynomial, and what can be read off from them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise

import flint
from flint import acb, acb_mat, acb_poly, arb, fmpq


def isolate(
    coefficients: Sequence[arb | acb], bits: int, centre: fmpq | None = None, insist: bool = False
) -> list[acb] | None:
    """A ball for each root, of relative radius 2^−bits; `None` at too low a precision, and always
    for a multiple root.

    Arb proves the balls, after the iteration of Durand and Kerner. A part that a symmetry fixes is
    made exact: real coefficients mirror the roots in the real axis, and if the roots also lie in
    pairs about `centre`, in the upright line through that. Cost: O(n²) for each step. That
    iteration stalls on clusters, and on roots of very different sizes. To `insist` costs O(n³).
    """
    balls = list(map(acb, coefficients))
    zero = [acb(0)] * balls[0].is_zero()
    rest = balls[len(zero) :]
    if rest[-1].contains(0) or not all(c.is_finite() for c in rest):
        return None
    try:
        radius = arb((1, -bits)) / (1 if rest[0].contains(0) else acb_poly(rest[::-1]).root_bound())
        found = acb_poly(rest).roots(tol=radius, maxprec=2 * flint.ctx.prec) if rest[1:] else []
    except ValueError:
        if not (insist and (found := _from_eigenvalues(acb_poly(rest), bits))):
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


def _from_eigenvalues(polynomial: acb_poly, bits: int) -> list[acb]:
    """A root lies within n·|P/P'| of any point, so n disjoint such discs hold one each."""
    n, slope = polynomial.degree(), polynomial.derivative()
    box = acb(arb(0, n), arb(0, n))
    roots = [
        z + box * abs(polynomial(z) / slope(z)) for z in eigenvalues_of_the_companion(polynomial)
    ]
    is_sharp = all(z.rel_accuracy_bits() >= bits for z in roots)
    return roots if is_sharp and positions_in(roots, roots) else []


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
        elif balls[i].real == balls[k].real or are_level(i, k):
            columns[-1].append(k)
        else:
            return None
    for column in columns:
        column.sort(key=lambda k: balls[k].imag.mid())
        if not all(balls[i].imag < balls[k].imag for i, k in pairwise(column)):
            return None
    return [k for column in columns for k in column]
