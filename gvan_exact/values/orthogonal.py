"""The zeros of an orthogonal polynomial that is given by its recurrence."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import TypeVar

import numpy as np
from flint import arb, arb_poly, fmpq, fmpq_poly

from ..support.caching import cached_property
from . import classical
from .affine_family import AffineFamily
from .numbers import Numbers
from .roots import RealFamily, RealRoots, ValueAndSlope, approximate_roots, horner
from .scalars import Scalar

Polynomial = TypeVar("Polynomial", fmpq_poly, arb_poly)


def orthogonal_zeros(levels: Sequence[Scalar], couplings: Sequence[Scalar]) -> RealFamily:
    """The `OrthogonalZeros`, or a named family with the same nodes, which encloses them faster."""
    zeros, n = OrthogonalZeros(levels, couplings), len(levels)
    if zeros.is_symmetric and (master := zeros.master_polynomial()) is not None:
        for named in (classical.GaussLegendre(n), classical.ChebyshevU(n), classical.Chebyshev(n)):
            if named.master_polynomial() == master:
                return (
                    AffineFamily(named, Numbers([fmpq(0), fmpq(-1)]))
                    if named.is_descending
                    else named
                )
    return zeros


class OrthogonalZeros(RealRoots):
    """The zeros of p_n, where p_{j+1} = (t − levels[j])·p_j − couplings[j−1]·p_{j−1}.

    The levels are real and the couplings positive, so the zeros are real and simple. They are the
    eigenvalues of the tridiagonal Jacobi matrix (Golub and Welsch, 1969, Math. Comp. 23), which
    gives guesses in doubles for `RealRoots.enclose` to prove. Cost: O(n³) on doubles, and O(n²·log
    bits) on balls.
    """

    def __init__(self, levels: Sequence[Scalar], couplings: Sequence[Scalar]) -> None:
        super().__init__(len(levels))
        self.terms = (*levels, *couplings)
        self.is_symmetric = all(level == 0 for level in levels)
        self.height = Numbers(self.terms).height

    def _polynomial(self, kind: type[Polynomial], terms: Sequence[Scalar]) -> Polynomial:
        before, current = kind([]), kind([1])
        for level, coupling in zip(terms[: self.n], (0, *terms[self.n :])):
            before, current = current, kind([-level, 1]) * current - before * coupling
        return current

    @cached_property
    def _master(self) -> fmpq_poly | None:
        return self._polynomial(fmpq_poly, self.terms) if Numbers(self.terms).is_rational else None

    def master_polynomial(self) -> fmpq_poly | None:
        return self._master

    @cached_property
    def _rational_zeros(self) -> dict[int, fmpq]:
        roots = () if self._master is None else self._master.roots()
        return {self._position(root): root for root, _ in roots}

    def _position(self, zero: fmpq) -> int:
        """By Sturm: p_0 … p_{n−1} change sign at a zero of p_n once for each zero above it."""
        values = [fmpq(0), fmpq(1)]
        for level, coupling in zip(self.terms[: self.n - 1], (0, *self.terms[self.n :])):
            values.append((zero - level) * values[-1] - coupling * values[-2])
        signs = [value > 0 for value in values if value != 0]
        return self.n - 1 - sum(a != b for a, b in pairwise(signs))

    def rational_values(self) -> dict[int, fmpq]:
        return super().rational_values() | self._rational_zeros

    def _ball_polynomial(self) -> arb_poly:
        if self._master is not None:
            return arb_poly(self._master)
        return self._polynomial(arb_poly, Numbers(self.terms).balls())

    def newton(self) -> ValueAndSlope:
        return horner(self._ball_polynomial())

    def lost_bits(self) -> int:
        return 2 * self.n

    def guesses(self, failures: int) -> Sequence[arb]:
        """The eigenvalues of the Jacobi matrix, unless doubles have proved too coarse for them."""
        terms = np.array(list(map(float, Numbers(self.terms).balls())))
        if failures > 1 or not np.isfinite(terms).all():
            return approximate_roots(self._ball_polynomial())
        jacobi = np.diag(terms[: self.n]) + np.diag(np.sqrt(np.abs(terms[self.n :])), -1)
        return list(map(arb, np.linalg.eigvalsh(jacobi).tolist()))
