"""Enclosures of the eigenvalues of a Hermitian matrix whose entries are all `arb` or all `acb`.

Nothing here needs a gap between eigenvalues. Weyl's inequality says that a Hermitian change of norm
δ moves the k-th largest by at most δ, whether it is simple, multiple or one of a cluster.
"""

from __future__ import annotations

import flint
import numpy as np
from flint import arb

from ..kernels.balls import BallKernels, log2_size
from ..kernels.generic import Element
from ..support.progress import track
from .strips import Strips, conjugates, inner, length_bound, midpoints
from .tridiagonal import Tridiagonal

_DEAD_SHARE = 1 / 6  # Finished rows are cut off once they are this much of the matrix.


def eigenvalues(matrix: np.ndarray, wanted: list[int]) -> list[arb]:
    """Balls around the eigenvalues at the wanted places, of which 0 is the largest.

    The matrix is reduced to tridiagonal form, and the error of that reduction is added to the
    radius of each eigenvalue (Weyl). A ball is NaN if the precision is too low. Cost: O(n³).
    """
    if not all(z.is_finite() for z in matrix.flat):
        return [arb.nan()] * len(wanted)
    if graded := _by_scales(matrix):
        return [graded[k] for k in wanted]
    reduced, slack = tridiagonalise(matrix)
    if not slack.is_finite():
        return [arb.nan()] * len(wanted)
    return [value + arb(0, slack) for value in reduced.eigenvalues(wanted)]


def tridiagonalise(matrix: np.ndarray) -> tuple[Tridiagonal, arb]:
    """A tridiagonal matrix, and a bound on how far its eigenvalues are from those of `matrix`.

    It uses Householder's reflections. Each step rounds its vectors to their midpoints, and adds the
    norm of that change to the bound (derived here). So no radius is multiplied up from step to
    step, and only a few bits are lost in all. Cost: O(n³).
    """
    rest, dead, diagonal, beside, slack = Strips(matrix), 0, [], [], arb(0)
    for left in track(range(len(matrix) - 1, -1, -1), len(matrix), "reducing to tridiagonal form"):
        corner, *below = rest.column(dead)[dead:]
        diagonal.append(corner.real.mid())
        slack, dead = slack + corner.real.rad(), dead + 1
        if not left:
            break
        column = np.array(below, object)
        if left > 1 and (v := _reflector(column)) is not None:
            factor = 2 / inner(v, v).real
            column = column - v * (factor * inner(v, column))
            slack += _reflect(rest, np.concatenate([v[:1].repeat(dead) * 0, v]), dead, factor)
        # The phase of an entry beside the diagonal has no effect on the eigenvalues.
        size = abs(column[0])
        beside.append(size.mid())
        slack += size.rad() + length_bound(column[1:])
        if dead > _DEAD_SHARE * left + 1:
            rest, dead = Strips(rest.array()[dead:, dead:]), 0
    return Tridiagonal(diagonal, beside), slack.upper()


def _reflector(column: np.ndarray) -> np.ndarray | None:
    """An exact v whose reflection nearly clears the column below its first entry."""
    v = midpoints(column)
    length = length_bound(v)
    if length.is_zero():
        return None
    phase = 1 if v[0].is_zero() else v[0] / v[0].abs_upper()
    v[0] = (v[0] + length * phase).mid()
    return v


def _reflect(matrix: Strips, v: np.ndarray, dead: int, factor: arb) -> arb:
    """A becomes H·A·H = A − v·w* − w·v* for H = I − factor·v·v*, but with w rounded.

    Returns the norm of the difference that this makes, which is at most 2·‖v‖·‖w − rounded‖.
    """
    p = matrix.times(v) * factor
    p[:dead] = v[:dead]
    w = p - v * (factor * inner(v, p).real / 2)
    rounded = midpoints(w)
    matrix.subtract_product(
        np.stack([v, rounded], axis=1), np.stack([conjugates(rounded), conjugates(v)])
    )
    return 2 * length_bound(v) * length_bound(w - rounded)


def _by_scales(matrix: np.ndarray) -> list[arb] | None:
    """All eigenvalues, if the diagonal has a drop too steep for the precision to span.

    [[A, B], [B*, C]] is L·diag(A, C − B*·Z)·L* with Z = A⁻¹·B and L = [[I, 0], [Z*, I]]. By
    Ostrowski's theorem, L changes each eigenvalue by a factor within (1 ± ‖Z‖)².
    """
    sizes, bits = np.array(list(map(log2_size, matrix.diagonal()))), flint.ctx.prec
    order = np.argsort(-sizes)[: np.isfinite(sizes).sum()]
    drops = -np.diff(sizes[order])
    if len(order) < len(matrix) or not (drops > 2 * bits).any():
        return None
    kernels = BallKernels(bits, isinstance(matrix[0, 0], arb))
    large, small = np.split(order, [drops.argmax() + 1])
    corner, side = matrix[np.ix_(large, large)], matrix[np.ix_(large, small)]
    z = kernels.solve_linear(corner, side)
    tilt = length_bound(z.ravel())
    if not tilt < 1:
        return None
    complement = matrix[np.ix_(small, small)] - kernels.matmul(matrix[np.ix_(small, large)], z)
    found = [v for part in (corner, complement) for v in eigenvalues(part, list(range(len(part))))]
    if not all(value.is_finite() for value in found):
        return None
    # The k-th largest of some numbers lies between the k-th largest lower and upper bounds.
    lows, highs = (sorted(map(end, found), reverse=True) for end in (arb.lower, arb.upper))
    return [low.union(high) * arb(1, tilt) * arb(1, tilt) for low, high in zip(lows, highs)]


def root(square: Element) -> arb:
    """The square root of a number that is known to be real and not negative."""
    ball: arb = square.real
    if ball > 0 or not ball.is_finite():
        return ball.sqrt()
    return arb(0).union(ball.abs_upper().sqrt())
