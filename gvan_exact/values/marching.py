"""A classical orthogonal polynomial at one point after another, by its differential equation."""

from __future__ import annotations

from collections.abc import Sequence

import flint
from flint import acb, acb_poly, arb, arb_poly

GUARD_BITS = 96  # The terms of a series cancel, most of all near the outer zeros.
_TERMS_AT_ONCE = 4


class March:
    """p_n and its slope, from σ·y″ + τ·y′ + λ·y = 0 and their values at the last point.

    From one zero to the next that takes O(1) operations, where Horner's rule takes O(n) on numbers
    of O(n) bits (Glaser, Liu and Rokhlin, 2007, SIAM J. Sci. Comput. 29). `terms` are the levels
    and couplings. They fix τ = −κ·(t − level), since ∫ (σ + t·τ)·ω = 0 for the weight ω.
    """

    def __init__(self, sigma: Sequence[int], terms: Sequence[arb]) -> None:
        self.terms, self.n, self.sigma = terms, (len(terms) + 1) // 2, arb_poly(list(sigma))
        kappa = self.sigma(terms[0]) / terms[self.n] + self.sigma[2]
        self.tau = arb_poly([kappa * terms[0], -kappa])
        self.eigenvalue = self.n * (kappa - (self.n - 1) * self.sigma[2])
        self.last: tuple[arb, arb, arb] | None = None

    def __call__(self, x: arb) -> tuple[arb, arb]:
        """At an exact x. Only the ratio of the two is right: they share an unknown factor."""
        if not self.sigma(x) > 0:
            return arb.nan(), arb.nan()
        here, value, slope = self.last or (x, *self._by_the_recurrence(x))
        while here != x:
            there, size = x, self.sigma(here)
            rate = abs(self.sigma.derivative()(here) / size) + abs(self.sigma[2] / size).sqrt()
            if not abs(x - here) * rate < 1 / 4:  # The series diverges past a zero of σ.
                there = (here + (1 if x > here else -1) / (5 * rate)).mid()
                if there == here:
                    return arb.nan(), arb.nan()
            end, rise = self._solutions(here, there - here)
            here, value, slope = (
                there,
                end.real * value + end.imag * slope,
                rise.real * value + rise.imag * slope,
            )
        self.last = x, value, slope
        return value, slope

    def _by_the_recurrence(self, x: arb) -> tuple[arb, arb]:
        """With r = p_j/p_{j−1} and g = p_j′/p_j. A ball in p_j itself would widen at each step."""
        n, terms = self.n, self.terms
        ratio, rate = x - terms[0], arb(1)
        total = rate / ratio
        for level, coupling in zip(terms[1:n], terms[n:]):
            share = coupling / ratio
            before, ratio, rate = total, x - level - share, 1 + share * rate / ratio
            total = before + rate / ratio
        return ratio, before * ratio + rate

    def _solutions(self, x: arb, h: arb) -> tuple[acb, acb]:
        """At x + h, the value and slope of the solution that has the value 1 and the slope i at x.

        Its Taylor terms obey d_{k+2} = −A_k·d_{k+1} − B_k·d_k, and `growth` bounds |A_k| + |B_k|
        from k on. Once that is below 1/2, each pair of terms is at most half the pair before.
        """
        scale = h / self.sigma(x)
        a1, a0 = self.sigma.derivative()(x) * scale, self.tau(x) * scale
        b2, b1, b0 = (z * h * scale for z in (self.sigma[2], self.tau[1], self.eigenvalue))
        d, k, small = [acb(1), acb(0, h)], 0, arb((1, GUARD_BITS // 2 - flint.ctx.prec)) * abs(h)
        while True:
            for _ in range(_TERMS_AT_ONCE):
                a, b = (
                    (a1 * k + a0) / (-k - 2),
                    ((b2 * (k - 1) + b1) * k + b0) / ((k + 1) * (k + 2)),
                )
                d.append(d[-1] * a - d[-2] * b)
                k += 1
            size = d[-1].abs_upper() + d[-2].abs_upper()
            if not size > small:
                growth = abs(a1) + abs(b2) + (abs(a0) + abs(b1) + abs(b0) / (k + 1)) / (k + 2)
                if growth < 1 / 2:
                    break
                if not growth.is_finite():
                    return acb("nan"), acb("nan")
        series, tail = acb_poly(d), acb(arb(0, 2), arb(0, 2)) * size
        return series(1) + tail, (series.derivative()(1) + tail * (k + 5)) / h
