"""The sums of powers that a fit in several variables depends on, enclosed in machine words."""

from __future__ import annotations

from functools import reduce
from itertools import accumulate
from operator import mul

import numpy as np
from flint import fmpq

from ..kernels.blas import product
from ..kernels.moments import Moments, RawBalls
from ..kernels.word_matrices import BITS, WordMatrix, are_available
from ..values.doubles import Doubles, as_doubles
from ..values.numbers import Numbers
from ..values.precision import working_precision
from .bases.products import Index, box_size, pair_sums
from .fits_in_words import read_weights
from .in_words import as_columns
from .points import PointSystem

_MOST_POWERS = 500  # Past this, the sums lose too many bits to be of use.
_POINTS_AT_ONCE = 8192  # Their powers stay in the cache.


def point_moments(
    system: PointSystem, values: Numbers, weights: Numbers | None, sigma: Numbers | None
) -> Moments | None:
    """Of real input, with the basis's `powers` of u = x − centre in the place of u^j.

    The normal matrix has M² entries, but only about 2^d·M different ones: the sums of w·u^(α + β).
    Cost: O(N·2^d·M) a column.
    """
    n, basis, degrees = system.size, system.basis, system.basis.partial_degrees
    if not (are_available() and degrees and all(z.is_real for z in (*system.inputs, values))):
        return None
    if max(map(box_size, degrees)) > _MOST_POWERS or len(powers := basis.powers) > _MOST_POWERS:
        return None
    are_whole = not (weights or sigma) and all(map(_are_whole, (system.nodes, values)))
    with working_precision(BITS), np.errstate(all="ignore"):
        x, y = as_columns(system.nodes, system).copy(), WordMatrix.of(values).reshape(n, -1)
        centre = x.head.min(axis=1) / 2 + x.head.max(axis=1) / 2
        centre = centre.round() if are_whole else centre
        w, found = read_weights(system, weights, sigma), list[WordMatrix]()
        for k in range(y.shape[1]):
            own, data = w and w.columns([k % w.shape[1]]).T, y.columns([k]).T
            weighted = data * own if own else data
            wanted = [(own, pair_sums(powers)), (weighted, powers)]
            found += [_power_sums(x, centre, wanted), product(weighted, data.T)]
    raw = np.insert(WordMatrix.blocks([found]).planes[:, 0], [3, 3, 3], 0, axis=0).T
    if not np.isfinite(raw).all():
        return None
    sums: Numbers = RawBalls(raw, [fmpq(1)] * len(raw), True)
    with working_precision(2 * BITS):  # Whole sums are known exactly if each ball holds only one.
        if are_whole and None not in (whole := [z.unique_fmpz() for z in sums.balls()]):
            sums = Numbers(map(fmpq, whole))
    return Moments(Doubles(centre), len(powers) - 1, sums)


def _are_whole(numbers: Numbers) -> bool:
    return (doubles := as_doubles(numbers)) is not None and not (doubles.real % 1).any()


def _power_sums(
    x: WordMatrix, centre: np.ndarray, wanted: list[tuple[WordMatrix | None, list[Index]]]
) -> WordMatrix:
    """A row of Σ w·u^α, for each w and each of its α. The first variable's powers form a matrix,
    which multiplies each monomial in the others."""
    groups = {(k, p[1:]): p[0] + 1 for k, (_, own) in enumerate(wanted) for p in sorted(own)}
    total, highest = WordMatrix.of(0.0), np.max(wanted[0][1], axis=0)
    for start in range(0, x.shape[1], _POINTS_AT_ONCE):
        points = slice(start, start + _POINTS_AT_ONCE)
        u = x.columns(points) - centre[:, None]
        one = WordMatrix.of(np.ones(u.shape[1]))
        first, *others = (
            [one, *accumulate([u.rows([k])] * top, mul)] for k, top in enumerate(highest)
        )
        left, sums = WordMatrix.blocks([[row] for row in first]), []
        for (k, tail), count in groups.items():
            factors = [w.columns(points)] if (w := wanted[k][0]) else []
            factors += [table[j] for table, j in zip(others, tail) if j]
            sums.append(product(left.rows(slice(count)), reduce(mul, factors or [one]).T).T)
        total += WordMatrix.blocks([sums])
    starts = dict(zip(groups, accumulate(groups.values(), initial=0)))
    return total.columns(
        [starts[k, p[1:]] + p[0] for k, (_, own) in enumerate(wanted) for p in own]
    )
