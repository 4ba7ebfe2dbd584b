"""The sums of powers that a polynomial fit depends on."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from flint import acb, arb, fmpq

from ..support.progress import track
from ..values.doubles import Doubles, as_multiples
from ..values.numbers import Numbers
from ..values.scalars import dyadic
from . import words

HIGHEST_EXACT_DEGREE = 64
_FACTOR_LIMBS, _LEAST_EXPONENT = 33, -1074  # As `add_powers` in c/zeros.c takes them.
_PRODUCTS_AT_ONCE = 10**7  # Between two looks for Ctrl-C.


class Moments(NamedTuple):
    """The sums that make up the normal equations of a fit of `degree`, in powers of u = x − centre.

    For each column y of values in turn, with j and k from 0 to `degree`, `sums` holds Σ
    w·conj(u)^j·u^k row by row, then Σ w·conj(u)^j·y, and then Σ w·|y|².
    """

    centre: Numbers
    degree: int
    sums: Numbers


class RawBalls(Numbers):
    """Numbers that are known only as raw balls of the C extension, each times a rational factor.

    They have no exact values, so they serve one pass of the balls and nothing else.
    """

    is_symbolic = is_rational = False

    def __init__(self, raw: np.ndarray, factors: list[fmpq], is_real: bool) -> None:
        self.raw, self.factors, self.is_real = raw, factors, is_real

    def __len__(self) -> int:
        return len(self.raw)

    def conjugate(self) -> Numbers:
        if self.is_real:
            return self
        return RawBalls(self.raw * [1, 1, 1, -1, -1, -1, 1], self.factors, False)

    def balls(self) -> list[arb | acb]:
        balls: list[arb | acb] = []
        for (a, b, c, d, e, f, radius), factor in zip(self.raw.tolist(), self.factors):
            real = arb(a, radius) + b + c
            balls.append((real if self.is_real else acb(real, arb(d, radius) + e + f)) * factor)
        return balls


class Points(NamedTuple):
    """The points of a fit as doubles. The true x, y and w are those times the `steps`."""

    x: np.ndarray
    columns: list[tuple[np.ndarray, np.ndarray]]  # Values, with weights, with σ or with nothing.
    steps: tuple[fmpq, ...]
    has_sigma: bool

    @classmethod
    def of(cls, x: Numbers, y: Numbers, w: Numbers | None, has_sigma: bool) -> Points | None:
        """`y` has a column for each fit, and `w` has as many or one."""
        found = []
        for numbers in x, y, w:
            if (pair := as_multiples(numbers) if numbers else (np.zeros(0), fmpq(1))) is None:
                return None
            found.append(pair)
        (nodes, values, weights), steps = zip(*found)
        each = itertools.cycle(weights.reshape(len(x), -1).T if w else [weights])
        return cls(nodes, list(zip(values.reshape(len(x), -1).T, each)), steps, has_sigma)

    @property
    def is_real(self) -> bool:
        return "c" not in (self.x.dtype.kind, self.columns[0][0].dtype.kind)

    def units(self, size: int, exponents: Iterable[int]) -> list[fmpq]:
        """For each of one column's sums, the factor by which it exceeds that of the doubles, when
        those of x, y and w were divided by 2 to these exponents."""
        x, y, w = (step * fmpq(2) ** e for step, e in zip(self.steps, exponents))
        w = w**-2 if self.has_sigma else w
        of_x = [w * x**k for k in range(2 * size - 1)]
        gram = (of_x[j + k] for j in range(size) for k in range(size))
        return [*gram, *(unit * y for unit in of_x[:size]), w * y * y]


def enclosed_moments(points: Points, degree: int, may_shift: bool, count: int) -> Moments | None:
    """Enclosures of the `Moments`, or `None` if a sum leaves the range of doubles.

    c/moments.h scales each input to about 1, adds the terms in `count` doubles each, and bounds the
    errors. Cost for each column: O(N·degree) on real input, and O(N·degree²) on complex input.
    """
    size, parts, options = degree + 1, 2 - points.is_real, np.array([may_shift, points.has_sigma])
    places, found, factors = _places(size, points.is_real), [], []
    for values, weights in points.columns:
        inputs = points.x, values, weights, options.astype(float)
        raw = words.raw_balls("moments", inputs, degree, int(places[-1]) + 3, parts, count)
        if raw is None or not np.isfinite(raw).all():
            return None
        found.append(raw[places])
        factors += points.units(size, map(int, raw[-1, :3]))
        (centre,) = Doubles(raw[-2, :1] + 1j * raw[-2, 3]).values  # The same for each column.
    centre = centre if points.steps[0] == 1 else centre * points.steps[0]
    sums = RawBalls(np.concatenate(found), factors, points.is_real)
    return Moments(Numbers([centre]), degree, sums)


def exact_moments(points: Points, degree: int) -> Moments:
    """The `Moments` of real points about 0, as rationals. Cost: O(N·degree²) machine products."""
    size, sums, x = degree + 1, [], points.x
    places, ones, units = _places(size, True), np.ones(len(x)), points.units(size, [0] * 3)
    for y, weights in points.columns:
        w = weights if len(weights) else ones
        found = _power_sums(x, ones, w, 2 * size - 1) + _power_sums(x, y, w, size)
        found += _power_sums(y, y, w, 2)[1:]
        sums += [found[k] * unit for k, unit in zip(places.tolist(), units)]
    return Moments(Numbers([fmpq(0)]), degree, Numbers(sums))


def _places(size: int, is_real: bool) -> np.ndarray:
    """Where each of a column's sums stands, when those that are equal are computed once."""
    j, k = np.divmod(np.arange(size * size), size)
    gram = j + k if is_real else j * size + k
    return np.concatenate([gram, gram[-1] + 1 + np.arange(size + 1)])


def _power_sums(x: np.ndarray, y: np.ndarray, w: np.ndarray, count: int) -> list[fmpq]:
    """Σ w·y·x^k for each k below `count`."""
    limbs = np.zeros((count, 2, (count + 2) * _FACTOR_LIMBS), np.uint64)
    starts = range(0, len(x), step := _PRODUCTS_AT_ONCE // count**2)
    for start in track(starts, len(starts), "exact sums"):
        a, b, c = (np.ascontiguousarray(z[start : start + step]) for z in (x, y, w))
        words.extension.add_powers(a, b, c, count, limbs)
    sums = []
    for k, pair in enumerate(limbs.astype("<u8", copy=False)):
        total = int.from_bytes(pair[0].tobytes(), "little") - int.from_bytes(
            pair[1].tobytes(), "little"
        )
        zeros = max(0, (total & -total).bit_length() - 1)
        sums.append(dyadic(total >> zeros, zeros + (k + 2) * _LEAST_EXPONENT))
    return sums
