"""The eigenvalues of a real symmetric tridiagonal matrix: guessed by QL, proved by counting."""

from __future__ import annotations

from typing import NamedTuple

import flint
from flint import arb, arf

from ..support.progress import track
from ..values.precision import working_precision

# With Wilkinson's shift, QL converges from any start: at least linearly, and in the end cubically.
# On a graded matrix it may gain only a few bits a sweep, so the sweeps allowed grow with the bits.
_MOST_SWEEPS_PER_BIT = 8
# A guess is off by a few roundings for each sweep over it. This many bits cover that, beside log n.
_GUESS_LOSS = 8
# Counting has this many bits more than the guess, so that its own roundings hardly ever matter.
_COUNTING_BITS = 32


class Tridiagonal(NamedTuple):
    """A real symmetric tridiagonal matrix whose entries are exact: balls of radius zero."""

    diagonal: list[arb]
    beside: list[arb]

    def norm_bound(self) -> arb:
        return (max(map(abs, self.diagonal)) + 2 * max(map(abs, [arb(0), *self.beside]))).upper()

    def guesses(self) -> list[arb]:
        """Approximate eigenvalues, largest first, by the QL iteration without square roots.

        Nothing is proved of them. Cost: O(n) for each sweep, and a few sweeps for each eigenvalue.
        """
        step = -1 if abs(self.diagonal[0]) > abs(self.diagonal[-1]) else 1  # Its small end first.
        d = list(map(_floating, self.diagonal[::step]))
        squares = [*(_floating(b * b) for b in self.beside[::step]), arf(0)]
        negligible = _floating((self.norm_bound() * arb((1, -flint.ctx.prec))) ** 2)
        for first in track(range(len(d)), len(d), "the QL iteration"):
            for _ in range(_MOST_SWEEPS_PER_BIT * flint.ctx.prec):
                last = next(k for k in range(first, len(d)) if squares[k] <= negligible)
                if last == first:
                    break
                _sweep(d, squares, first, last)
        return list(map(arb, sorted(d, reverse=True)))

    def count_above(self, point: arb) -> int | None:
        """How many eigenvalues exceed `point`; `None` if the balls are too wide to tell.

        By Sylvester's law of inertia, that is the number of positive pivots of T − point·I, which
        are d_i = a_i − point − b_{i−1}² / d_{i−1}. Cost: O(n).
        """
        count, pivot = 0, arb(1)
        for a, b in zip(self.diagonal, [arb(0), *self.beside]):
            pivot = a - point - b * b / pivot
            if pivot > 0:
                count += 1
            elif not pivot < 0:
                return None
        return count

    def enclosure(self, k: int, guess: arb, radius: arb) -> arb:
        """guess ± radius, if the counts at its ends prove that it holds eigenvalue k; otherwise
        NaN.
        """
        with working_precision(flint.ctx.prec + _COUNTING_BITS):
            low, high = (guess - radius).lower(), (guess + radius).upper()
            above_low, above_high = self.count_above(low), self.count_above(high)
            if above_low is None or above_high is None or not above_high <= k < above_low:
                return arb.nan()
            return low.union(high)

    def eigenvalues(self, wanted: list[int]) -> list[arb]:
        """Enclosures of those at the wanted places, counted from the largest."""
        loss = _GUESS_LOSS + len(self.diagonal).bit_length()
        radius = self.norm_bound() * arb((1, loss - flint.ctx.prec))
        if radius.is_zero():
            return [arb(0)] * len(wanted)
        guesses = self.guesses()
        places = track(wanted, len(wanted), "counting eigenvalues")
        return [self.enclosure(k, guesses[k], radius) for k in places]


def _floating(ball: arb) -> arf:
    return arf(ball.mid().man_exp())


def _sweep(d: list[arf], squares: list[arf], first: int, last: int) -> None:
    """One QL step with Wilkinson's shift. c and s are the squares of each rotation's entries."""
    half = (d[first + 1] - d[first]) / 2
    root = _floating(arb(half * half + squares[first]).sqrt())
    shift = d[first] - squares[first] / (half - root if half < 0 else half + root)
    c, s, gamma = arf(1), arf(0), d[last] - shift
    p = gamma * gamma
    for i in range(last - 1, first - 1, -1):
        square, r = squares[i], p + squares[i]
        squares[i + 1] = s * r
        old_c, old_gamma = c, gamma
        c, s = p / r, square / r
        gamma = c * (d[i] - shift) - s * old_gamma
        d[i + 1] = old_gamma + (d[i] - gamma)
        p = old_c * square if c.is_zero() else gamma * gamma / c
    squares[first], d[first] = s * p, shift + gamma
