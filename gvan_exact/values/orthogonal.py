"""The zeros of an orthogonal polynomial that is given by its recurrence."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import islice, pairwise
from typing import Any

import flint
import numpy as np
from flint import arb, arb_poly, fmpq, fmpq_poly, fmpz, nmod, nmod_poly

from ..support.caching import cached_property
from . import classical
from .affine_family import AffineFamily
from .marching import GUARD_BITS, March
from .numbers import Numbers
from .precision import working_precision
from .roots import RealFamily, RealRoots, ValueAndSlope, approximate_roots, horner
from .scalars import Scalar

_NODES_A_BIT = 2  # With more, the differential equation is faster than Horner's rule.
_SIEVE_PRIMES = 24  # A polynomial with no rational zero has none modulo about one prime in three.


def orthogonal_polynomials(kind: Any, terms: Sequence[Any]) -> tuple[Any, Any]:
    """p_n and p_{n−1}, of a type of FLINT's, from the n levels and the n − 1 couplings.

    A step of the recurrence is a 2×2 matrix. They are multiplied in pairs, and then in pairs of
    pairs. Cost: O(M(n)·log n).
    """
    n = (len(terms) + 1) // 2
    steps = [
        (kind([-level, 1]), kind([-coupling]), kind([1]), kind([]))
        for level, coupling in zip(terms[:n], (0, *terms[n:]))
    ]
    while len(steps) > 1:
        steps = [
            (a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h)
            for (e, f, g, h), (a, b, c, d) in zip(steps[::2], steps[1::2])
        ] + steps[len(steps) // 2 * 2 :]
    return steps[0][0], steps[0][2]


def horner_loss(zeros: np.ndarray) -> int:
    """About the bits that Horner's rule loses at a zero x: its terms reach Π (|x| + |z|), and the
    slope is Π |x − z|.
    """
    with np.errstate(all="ignore"):
        x = zeros[:: 1 + len(zeros) // 16, None]
        ratios = np.log2((abs(x) + abs(zeros)) / abs(x - zeros))
    return int(np.where(np.isfinite(ratios), ratios, 0).sum(1).max()) + 4 * len(zeros).bit_length()


class JacobiSpectrum(RealRoots):
    """The zeros of p_n, where p_{j+1} = (t − levels[j])·p_j − couplings[j−1]·p_{j−1}.

    The levels are real and the couplings positive, so the zeros are real and simple. They are the
    eigenvalues of the tridiagonal Jacobi matrix (Golub and Welsch, 1969, Math. Comp. 23), which
    gives guesses in doubles for `RealRoots.enclose` to prove. Cost: O(n³) on doubles, and O(n²·log
    bits) on balls. A subclass provides `term_balls`.
    """

    _polynomials: tuple[int, Any] = (0, None)

    def term_balls(self) -> list[arb]:
        """The levels and then the couplings, to about the working precision."""
        raise NotImplementedError

    def polynomials(self) -> tuple[arb_poly, arb_poly]:
        """p_n and p_{n−1}, to the working precision."""
        if self._polynomials[0] < flint.ctx.prec:
            self._polynomials = flint.ctx.prec, orthogonal_polynomials(arb_poly, self.term_balls())
        return self._polynomials[1]

    def newton(self) -> ValueAndSlope:
        return horner(self.polynomials()[0])

    @cached_property
    def _eigenvalues(self) -> np.ndarray | None:
        with working_precision(64):
            terms = np.array(list(map(float, self.term_balls())))
        if not np.isfinite(terms).all():
            return None
        jacobi = np.diag(terms[: self.n]) + np.diag(np.sqrt(np.abs(terms[self.n :])), -1)
        return np.linalg.eigvalsh(jacobi)

    def lost_bits(self) -> int:
        return 2 * self.n if self._eigenvalues is None else horner_loss(self._eigenvalues)

    def guesses(self, failures: int) -> Sequence[arb]:
        """The eigenvalues of the Jacobi matrix, unless doubles have proved too coarse for them."""
        if failures > 1 or self._eigenvalues is None:
            return approximate_roots(self.polynomials()[0])
        return list(map(arb, self._eigenvalues.tolist()))


class OrthogonalZeros(JacobiSpectrum):
    """For a recurrence whose terms are known exactly. `pearson` is its basis's, if any."""

    pearson: tuple[int, ...] = ()

    def __init__(self, levels: Sequence[Scalar], couplings: Sequence[Scalar]) -> None:
        super().__init__(len(levels))
        self.terms = (*levels, *couplings)
        self.is_symmetric = all(level == 0 for level in levels)
        self.height = Numbers(self.terms).height

    def fastest(self) -> RealFamily:
        """These zeros, as a named family if one has them: it encloses them faster."""
        n, couplings, quarters = self.n, list(self.terms[self.n :]), [fmpq(1, 4)] * self.n
        if self.is_symmetric and couplings == [fmpq(k * k, 4 * k * k - 1) for k in range(1, n)]:
            return classical.GaussLegendre(n)
        if self.is_symmetric and couplings == quarters[1:]:
            return classical.ChebyshevU(n)
        if self.is_symmetric and couplings == [fmpq(1, 2), *quarters[2:]]:
            return AffineFamily(classical.Chebyshev(n), Numbers([fmpq(0), fmpq(-1)]))
        return self

    def term_balls(self) -> list[arb]:
        return Numbers(self.terms).balls()

    def enclose(self, bits: int) -> list[arb]:
        is_long = self.pearson and self.n > _NODES_A_BIT * bits
        return MarchedZeros(self).enclose(bits) if is_long else super().enclose(bits)

    @cached_property
    def _master(self) -> fmpq_poly | None:
        is_rational = Numbers(self.terms).is_rational
        return orthogonal_polynomials(fmpq_poly, self.terms)[0] if is_rational else None

    def master_polynomial(self) -> fmpq_poly | None:
        return self._master

    @cached_property
    def _rational_zeros(self) -> dict[int, fmpq]:
        if not Numbers(self.terms).is_rational or self._has_no_zero_modulo_a_prime():
            return {}
        return {self._position(root): root for root, _ in self._master.roots()}  # type: ignore[union-attr]

    def _has_no_zero_modulo_a_prime(self) -> bool:
        """Then it has no rational one, apart from a 0 in the middle. That spares the long exact
        coefficients.
        """
        primes = (p for p in range(16 * self.n + 99, 2**62) if fmpz(p).is_prime())
        for p in islice(primes, _SIEVE_PRIMES):
            with suppress(ZeroDivisionError):
                terms = [nmod(term.p, p) / nmod(term.q, p) for term in self.terms]
                image, _ = orthogonal_polynomials(lambda c, p=p: nmod_poly(c, p), terms)
                image, t = image.right_shift(self.is_symmetric * self.n % 2), nmod_poly([0, 1], p)
                if image.degree() < 1 or image.gcd(t.pow_mod(p, image) - t).degree() < 1:
                    return True
        return False

    def _position(self, zero: fmpq) -> int:
        """By Sturm: p_0 … p_{n−1} change sign at a zero of p_n once for each zero above it."""
        values = [fmpq(0), fmpq(1)]
        for level, coupling in zip(self.terms[: self.n - 1], (0, *self.terms[self.n :])):
            values.append((zero - level) * values[-1] - coupling * values[-2])
        signs = [value > 0 for value in values if value != 0]
        return self.n - 1 - sum(a != b for a, b in pairwise(signs))

    def rational_values(self) -> dict[int, fmpq]:
        return super().rational_values() | self._rational_zeros


class MarchedZeros(RealRoots):
    """The same zeros, of a classical polynomial. Cost: O(n·bits) on balls, beside the guesses."""

    def __init__(self, zeros: OrthogonalZeros) -> None:
        super().__init__(zeros.n)
        self.zeros, self.is_symmetric = zeros, zeros.is_symmetric

    def rational_values(self) -> dict[int, fmpq]:
        return self.zeros.rational_values()

    def guesses(self, failures: int) -> Sequence[arb]:
        return self.zeros.guesses(failures - 1)

    def lost_bits(self) -> int:
        return GUARD_BITS

    def newton(self) -> ValueAndSlope:
        return March(self.zeros.pearson, self.zeros.term_balls())
