"""The named irrational families, each with its enclosures, symmetries and master polynomial."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING

import numpy as np
from flint import acb, arb, arb_poly, fmpq, fmpq_poly, fmpz_poly

from ..support.caching import cached_property
from .numbers import Numbers
from .roots import (
    NodesByFormula,
    RealFamily,
    RealRoots,
    ValueAndSlope,
    approximate_roots,
    horner,
    monic,
)

if TYPE_CHECKING:
    import sympy

_FEW_NODES = 100  # Up to here Horner's rule is faster than Arb's Legendre functions.


class RootsOfUnity(NodesByFormula):
    """exp(2πik/n) for k = 0 … n−1. Each is enclosed by one call of Arb's sine and cosine of rπ."""

    is_roots_of_unity = True
    complex_type = True

    def __init__(self, n: int) -> None:
        super().__init__(n)
        self.is_real = n <= 2

    def expressions(self) -> list[sympy.Expr]:
        from .trigonometry import exp_pi_i

        return [exp_pi_i(2 * k, self.n) for k in range(self.n)]

    def balls(self) -> list[arb | acb]:
        pairs = (arb.sin_cos_pi_fmpq(fmpq(2 * k, self.n)) for k in range(self.n))
        return [cosine if self.is_real else acb(cosine, sine) for sine, cosine in pairs]

    def rational_values(self) -> dict[int, fmpq]:
        return {0: fmpq(1)} | ({} if self.n % 2 else {self.n // 2: fmpq(-1)})

    def conjugate(self) -> Numbers:
        return self.pick(-k for k in range(self.n))

    def master_polynomial(self) -> fmpq_poly:
        return fmpq_poly([1]).left_shift(self.n) - 1

    def images(self, quarter_turns: int, mirrored: bool) -> Sequence[Hashable]:
        step = -4 if mirrored else 4
        return [(step * k + quarter_turns * self.n) % (4 * self.n) for k in range(self.n)]


class Chebyshev(RealFamily):
    """cos((2k + 1)π/2n), the roots of T_n. Each is enclosed by one call of Arb's cosine of rπ."""

    is_descending = True

    def angles(self) -> list[tuple[int, int]]:
        """The nodes are the cosines of these fractions of π."""
        return [(2 * k + 1, 2 * self.n) for k in range(self.n)]

    def expressions(self) -> list[sympy.Expr]:
        from .trigonometry import cos_pi

        return [cos_pi(*angle) for angle in self.angles()]

    def balls(self) -> list[arb]:
        return [arb.cos_pi_fmpq(fmpq(*angle)) for angle in self.angles()]

    def rational_values(self) -> dict[int, fmpq]:
        """The nodes that are 0, ±1/2 or ±1. By Niven's theorem no other cos(rπ) is rational."""
        sixths = ((k, divmod(6 * p, q)) for k, (p, q) in enumerate(self.angles()))
        known = {0: fmpq(1), 2: fmpq(1, 2), 3: fmpq(0), 4: fmpq(-1, 2), 6: fmpq(-1)}
        return {k: known[whole] for k, (whole, rest) in sixths if not rest and whole in known}

    def master_polynomial(self) -> fmpq_poly | None:
        return monic(fmpz_poly.chebyshev_t(self.n))


class ExtendedChebyshev(Chebyshev):
    """Chebyshev's nodes divided by the first, so that they run from 1 to −1."""

    def expressions(self) -> list[sympy.Expr]:
        cosines = super().expressions()
        return [cosine / cosines[0] for cosine in cosines]

    def balls(self) -> list[arb]:
        cosines = super().balls()
        return [arb(1), *(cosine / cosines[0] for cosine in cosines[1:-1]), arb(-1)]

    def rational_values(self) -> dict[int, fmpq]:
        return RealFamily.rational_values(self) | {0: fmpq(1), self.n - 1: fmpq(-1)}

    def master_polynomial(self) -> None:
        return None


class ChebyshevU(Chebyshev):
    """cos(kπ/(n + 1)) for k = n … 1, the roots of U_n."""

    is_descending = False

    def angles(self) -> list[tuple[int, int]]:
        return [(k, self.n + 1) for k in range(self.n, 0, -1)]

    def master_polynomial(self) -> fmpq_poly:
        return monic(fmpz_poly.chebyshev_u(self.n))


class GaussLobatto(Chebyshev):
    """cos(kπ/(n − 1)), the extrema of T_{n−1}. Saved pickles hold this name, and `Fekete`."""

    is_descending = False

    def angles(self) -> list[tuple[int, int]]:
        return [(k, self.n - 1) for k in reversed(range(self.n))]

    def master_polynomial(self) -> fmpq_poly:
        return monic(fmpz_poly.chebyshev_u(self.n - 2) * fmpz_poly([-1, 0, 1]))


class GaussLegendre(RealRoots):
    """The roots of Legendre's P_n. Arb encloses them, in one call for each pair ±x (Johansson and
    Mezzarobba, 2018, SIAM J. Sci. Comput. 40).
    """

    def master_polynomial(self) -> fmpq_poly:
        return monic(fmpq_poly.legendre_p(self.n))

    def enclose(self, bits: int) -> list[arb]:
        positive = [arb.legendre_p_root(self.n, k) for k in range(self.n // 2)]
        return [-x for x in positive] + [arb(0)] * (self.n % 2) + positive[::-1]


class LegendreCombination(RealRoots):
    """The roots of a combination of two of Legendre's polynomials."""

    def combination(self, x: arb) -> tuple[arb, arb]:
        """The combination's value at x, and its derivative there."""
        raise NotImplementedError

    def newton(self) -> ValueAndSlope:
        if self.n > _FEW_NODES:
            return self.combination
        return horner(arb_poly(self.master_polynomial()))

    def lost_bits(self) -> int:
        return super().lost_bits() + (self.n <= _FEW_NODES) * 13 * self.n // 10


class Fekete(LegendreCombination):
    """Legendre–Gauss–Lobatto: the roots of P_{n−2} − x·P_{n−1}, a multiple of (1 − x²)·P'_{n−1}."""

    def master_polynomial(self) -> fmpq_poly:
        return monic(fmpq_poly.legendre_p(self.n - 1).derivative() * fmpq_poly([-1, 0, 1]))

    def rational_values(self) -> dict[int, fmpq]:
        return super().rational_values() | {0: fmpq(-1), self.n - 1: fmpq(1)}

    def guesses(self, failures: int) -> list[arb]:
        return [arb(-1), *_near_jacobi_zeros(self.n - 2, 1, 1), arb(1)]

    def combination(self, x: arb) -> tuple[arb, arb]:
        last = x.legendre_p(self.n - 1)
        return x * last - x.legendre_p(self.n - 2), self.n * last


class Radau(LegendreCombination):
    """The roots of P_n − end·P_{n−1}, where `end` is the one of 1 and −1 that is a node."""

    is_symmetric = False

    def __init__(self, n: int, end: int) -> None:
        super().__init__(n)
        self.end = end

    def master_polynomial(self) -> fmpq_poly:
        return monic(fmpq_poly.legendre_p(self.n) - self.end * fmpq_poly.legendre_p(self.n - 1))

    def rational_values(self) -> dict[int, fmpq]:
        place = self.n - 1 if self.end == 1 else 0
        return {place: fmpq(self.end)} | ({1 - place: fmpq(-self.end, 3)} if self.n == 2 else {})

    def guesses(self, failures: int) -> list[arb]:
        if self.end == 1:
            return [*_near_jacobi_zeros(self.n - 1, 1, 0), arb(1)]
        return [arb(-1), *_near_jacobi_zeros(self.n - 1, 0, 1)]

    def combination(self, x: arb) -> tuple[arb, arb]:
        high, low = x.legendre_p(self.n), self.end * x.legendre_p(self.n - 1)
        return high - low, self.n * (high + low) / (x + self.end)


class GaussKronrod(RealRoots):
    """The 2m + 1 roots of P_m·E, where Stieltjes's E has degree m + 1 and is orthogonal to all
    lower degrees under the weight P_m. They are real and simple (Szegő, 1935).
    """

    @cached_property
    def _master(self) -> fmpq_poly:
        """E is the polynomial part of 1/Q_m, and Legendre's function of the second kind Q_m is a
        multiple of x^(−m−1)·₂F₁((m + 1)/2, (m + 2)/2; m + 3/2; 1/x²).
        """
        m, series = self.n // 2, [fmpq(1)]
        for k in range((m + 1) // 2):
            ratio = fmpq((m + 2 * k + 1) * (m + 2 * k + 2), (2 * m + 2 * k + 3) * (2 * k + 2))
            series += [fmpq(0), series[-1] * ratio]
        stieltjes = fmpq_poly([1]).left_shift(m + len(series)) // fmpq_poly(series[::-1])
        return monic(fmpq_poly.legendre_p(m)) * stieltjes

    def master_polynomial(self) -> fmpq_poly:
        return self._master

    def newton(self) -> ValueAndSlope:
        return horner(arb_poly(self._master))

    def lost_bits(self) -> int:
        return super().lost_bits() + 13 * self.n // 10

    def guesses(self, failures: int) -> list[arb]:
        """The angles of the nodes are nearly equally spaced."""
        if failures > 1:
            return approximate_roots(arb_poly(self._master))
        angles = (np.arange(self.n, 0, -1) - 1 / 2) * np.pi / self.n
        return list(map(arb, np.cos(angles + 1 / (2 * self.n**2 * np.tan(angles))).tolist()))


def _near_jacobi_zeros(n: int, alpha: int, beta: int) -> list[arb]:
    """Ascending guesses at the zeros of Jacobi's P_n^(α,β), from their series for large n."""
    rho = n + (alpha + beta + 1) / 2
    phi = (np.arange(n, 0, -1) + alpha / 2 - 1 / 4) * np.pi / rho
    tangent = np.tan(phi / 2)
    theta = phi + ((1 / 4 - alpha**2) / tangent - (1 / 4 - beta**2) * tangent) / (4 * rho**2)
    return list(map(arb, np.cos(theta).tolist()))
