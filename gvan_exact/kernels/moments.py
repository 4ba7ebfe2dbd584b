"""The sums of powers that a polynomial fit depends on."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from flint import acb, arb

from ..values.doubles import Doubles
from ..values.numbers import Numbers
from .words import raw_balls


class Moments(NamedTuple):
    """The sums that make up the normal equations of a fit of `degree`, in powers of u = x − centre.

    For each column y of values in turn, with j and k from 0 to `degree`, `sums` holds Σ
    w·conj(u)^j·u^k row by row, then Σ w·conj(u)^j·y, and then Σ w·|y|².
    """

    centre: Numbers
    degree: int
    sums: Numbers


class RawBalls(Numbers):
    """Numbers that are known only as raw balls of the C extension, each times a power of two.

    They have no exact values, so they serve one pass of the balls and nothing else.
    """

    is_symbolic = is_rational = False

    def __init__(self, raw: np.ndarray, exponents: np.ndarray, is_real: bool) -> None:
        self.raw, self.exponents, self.is_real = raw, exponents, is_real

    def __len__(self) -> int:
        return len(self.raw)

    def conjugate(self) -> Numbers:
        if self.is_real:
            return self
        return RawBalls(self.raw * [1, 1, 1, -1, -1, -1, 1], self.exponents, False)

    def balls(self) -> list[arb | acb]:
        balls: list[arb | acb] = []
        for (a, b, c, d, e, f, radius), exponent in zip(self.raw.tolist(), self.exponents.tolist()):
            real = arb(a, radius) + b + c
            ball = real if self.is_real else acb(real, arb(d, radius) + e + f)
            balls.append(ball * arb((1, exponent)))
        return balls


def enclosed_moments(
    x: np.ndarray, y: np.ndarray, w: np.ndarray | None, degree: int, may_shift: bool, words: int
) -> Moments | None:
    """Enclosures of the `Moments` of doubles, or `None` if a sum leaves the range of doubles.

    `y` has a column for each fit, and `w` has as many or one. Each input is first scaled to about 1
    by a power of two. c/moments.h then adds the terms, in `words` doubles each, and bounds the
    errors. Cost for each column: O(N·degree) on real input, and O(N·degree²) on complex input.
    """
    parts = 2 if "c" in (x.dtype.kind, y.dtype.kind) else 1
    corners = _corners(x)
    centre = _short_centre(corners) if may_shift else np.zeros(1, x.dtype)
    size, x_exponent = degree + 1, _exponent(corners - centre)
    j, k = np.divmod(np.arange(size * size), size)
    gram = j + k if parts == 1 else j * size + k
    places = np.concatenate([gram, gram[-1] + 1 + np.arange(size + 1)])
    powers_of_x = np.concatenate([j + k, np.arange(size), [0]])
    powers_of_y = np.repeat([0, 1, 2], [size * size, size, 1])
    found, exponents = [], []
    for column, values in enumerate(y.T):
        weights = np.zeros(0) if w is None else w[:, column % w.shape[1]]
        y_exponent = _exponent(_corners(values))
        w_exponent = 0 if w is None else _exponent(_corners(weights))
        factors = [2.0**-exponent for exponent in (x_exponent, y_exponent, w_exponent)]
        inputs = x, values, weights, np.append(centre, factors)
        raw = raw_balls("moments", inputs, degree, int(places[-1]) + 1, parts, words)
        if raw is None or not np.isfinite(raw).all():
            return None
        found.append(raw[places])
        exponents.append(powers_of_x * x_exponent + powers_of_y * y_exponent + w_exponent)
    sums = RawBalls(np.concatenate(found), np.concatenate(exponents), parts == 1)
    return Moments(Doubles(centre), degree, sums)


def _corners(array: np.ndarray) -> np.ndarray:
    """Two opposite corners of the smallest box that holds the numbers."""
    real = np.array([array.real.min(), array.real.max()])
    if array.dtype.kind != "c":
        return real
    return np.asarray(real + 1j * np.array([array.imag.min(), array.imag.max()]))


def _short_centre(corners: np.ndarray) -> np.ndarray:
    """A point of few bits near the box's middle, so that sums for integer nodes stay exact."""
    middle, half = corners[:1] / 2 + corners[1:] / 2, corners[1:] / 2 - corners[:1] / 2
    step = 2.0 ** max(_exponent(half) - 3, _exponent(middle) - 52)
    return np.asarray(np.round(middle / step) * step)


def _exponent(numbers: np.ndarray) -> int:
    """An e with 2^e near the largest real or imaginary part, such that 2^±e are normal doubles."""
    return min(max(math.frexp(np.abs(numbers.view(float)).max())[1], -1000), 1000)
