"""An enclosure of the maximum of the Lebesgue function Σ|L_i(t)|, on real nodes.

Between two neighbouring nodes that function is a polynomial p, which is 1 at both and alternates
between 1 and −1 at the others. So p changes sign N − 2 times, and with a degree below N all its
zeros r are real. Then g = p'/p = Σ 1/(t − r) falls, with g' = −Σ 1/(t − r)² ≤ −1/R², where R is the
distance across the gap and the next one, which holds a zero. From any point t in the gap,

    the one peak of p lies within |g(t)|·R² of t, and is between p(t) and p(t)·exp(g(t)²·R²/2).

Outside the nodes p only grows. So the maximum is at an end of the interval, or at a peak in it.
Newton's method chooses t, and is no part of the proof. Derived here. Cost: O(N) for each gap and
step, and a gap is dropped as soon as its peak is proved lower than another.
"""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from flint import arb

from ..support.progress import track
from .balls import BallKernels

_USELESS_RISE = 100  # Wide balls can give a bound whose very exponent is huge.


class Peak:
    """That of the gap after node `gap`. `place` and `height` enclose it, once it is improved."""

    def __init__(self, x: np.ndarray, weights: np.ndarray, gap: int) -> None:
        """`x` ascends, and `weights` are the 1/|λ_i|."""
        self.x, self.weights, self.gap = x, weights, gap
        spans = (x[k + 2] - x[k] for k in (gap - 1, gap) if 0 <= k < len(x) - 2)
        self.reach_squared = min(spans, key=arb.mid) ** 2
        self.left, self.right = x[gap].mid(), x[gap + 1].mid()
        self.t, self.is_sharp = ((self.left + self.right) / 2).mid(), False

    def improve(self, bits: int) -> None:
        t, distances = self.t, self.t - self.x
        if not distances[self.gap] > 0 > distances[self.gap + 1]:
            self.place = self.height = arb.nan()
            self.is_sharp = True
            return
        # The barycentric form: p = |Π (t − x_i)|·Σ weight_i/|t − x_i|.
        reciprocals = 1 / distances
        terms = self.weights * abs(reciprocals)
        total, leaning = terms.sum(), terms * reciprocals
        value, mean = abs(distances.prod()) * total, leaning.sum() / total
        g = reciprocals.sum() - mean
        rise = g * g * self.reach_squared / 2
        self.place = t + arb(0, (g * self.reach_squared).abs_upper())
        self.height = value.union(value * rise.exp()) if rise < _USELESS_RISE else arb.nan()
        self.is_sharp = g.contains(0) or rise < arb((1, -bits))
        slope = np.matmul(2 * leaning / total - reciprocals, reciprocals) - mean * mean
        self.left, self.right = (t, self.right) if g > 0 else (self.left, t)
        step = (t - g / slope).mid()
        self.t = step if self.left < step < self.right else ((self.left + self.right) / 2).mid()


def highest(
    kernels: BallKernels, nodes: np.ndarray, ends: list[arb | None]
) -> tuple[arb, list[int]]:
    """The maximum between the two ends, and the gaps whose peak may attain it.

    An end that is `None` is the least node, or the greatest. The ball is NaN if the precision does
    not suffice.
    """
    x = np.array(sorted(nodes, key=arb.mid), object)
    if not all(left < right for left, right in pairwise(x)):
        return arb.nan(), []
    rows, given = range(len(x)), np.array([z for z in ends if z is not None], object)
    heights = list(abs(kernels.stencils(x, rows, given, 0)).sum(axis=0)) if len(given) else []
    first, last = (node if z is None else z for z, node in zip(ends, x[[0, -1]]))
    a, b, floor = first.min(last), first.max(last), arb(1)
    weights = abs(1 / kernels.differences(x, rows))
    gaps = [k for k in rows[:-1] if len(x) > 2 and not (x[k + 1] <= a or x[k] >= b)]
    peaks = [Peak(x, weights, k) for k in gaps]
    floor = _greatest_lower_end(floor, heights)
    for _ in range(20 + 2 * kernels.bits.bit_length()):
        if not (blunt := [peak for peak in peaks if not peak.is_sharp]):
            break
        for peak in track(blunt, len(blunt), "peaks of the Lebesgue function"):
            peak.improve(kernels.bits)
        floor = _greatest_lower_end(floor, [p.height for p in peaks if a <= p.place <= b])
        peaks = [p for p in peaks if not (p.place < a or p.place > b or p.height < floor)]
    heights += [peak.height for peak in peaks]
    if not all(height.is_finite() for height in heights):
        return arb.nan(), []
    return floor.union(max([floor, *map(arb.upper, heights)])), [peak.gap for peak in peaks]


def _greatest_lower_end(floor: arb, balls: list[arb]) -> arb:
    return max([floor, *(ball.lower() for ball in balls if ball.is_finite())])
