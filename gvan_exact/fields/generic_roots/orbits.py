"""The roots of one irreducible polynomial, and division modulo that polynomial."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import flint
from flint import acb, arb, fmpq_poly

from ...support.caching import cached_property
from ...values.complex_roots import IrreducibleRoots
from ...values.numbers import Numbers
from ...values.roots import centre_of_symmetry
from ...values.scalars import Scalar
from ..effort import spend_on_product


class Orbit:
    """All the roots of a monic irreducible polynomial, which are not rational.

    If they lie in pairs about a centre c, the lower of a pair is written 2c − u for the upper u.
    Only the upper ones are then `representatives`.
    """

    def __init__(self, polynomial: fmpq_poly, source: Numbers, positions: Sequence[int]) -> None:
        """`positions` are those of the roots in `source`, in the order of `SimpleRoots`."""
        self.polynomial, self.source, self.positions = polynomial, source, positions
        self.degree, self.centre = polynomial.degree(), centre_of_symmetry(polynomial)
        self.representatives = range(0 if self.centre is None else self.degree // 2, self.degree)
        self._balls: dict[int, list[arb | acb]] = {}

    @cached_property
    def has_long_roots(self) -> bool:
        """Whether they are written with `CRootOf`, and not as radicals or cosines."""
        if isinstance(self.source, IrreducibleRoots):
            return self.source.has_long_roots
        return Numbers([self.value(self.degree - 1)]).has_long_roots

    def value(self, rank: int) -> Scalar:
        return self.source.values[self.positions[rank]]

    def ball(self, rank: int) -> arb | acb:
        if flint.ctx.prec not in self._balls:
            self._balls[flint.ctx.prec] = self.source.balls()
        return self._balls[flint.ctx.prec][self.positions[rank]]

    def fractions(self, element: fmpq_poly) -> Iterator[tuple[fmpq_poly, fmpq_poly]]:
        """Pairs p, q with element = p / q, as p falls in degree to a constant: Euclid's algorithm.

        FLINT's `xgcd` works to the size of the resultant, and so takes 400 times as long on 200
        Gauss nodes, where these remainders stay short.
        """
        previous, current = (self.polynomial, fmpq_poly()), (element, fmpq_poly([1]))
        while not current[0].is_zero():
            yield current
            spend_on_product(*current, with_gcds=True)
            quotient, rest = divmod(previous[0], current[0])
            scale = 1 if rest.is_zero() else rest.leading_coefficient()
            following = rest / scale, (previous[1] - quotient * current[1]) / scale
            previous, current = current, following

    def reciprocal(self, element: fmpq_poly) -> fmpq_poly:
        for above, below in self.fractions(element):
            if above.degree() == 0:
                return below / above[0]
        raise ZeroDivisionError("division by zero in a number field")

    def power_sums(self) -> fmpq_poly:
        """Coefficient k is the sum of the k-th powers of the roots, for k below the degree."""
        series = self.polynomial.derivative().left_shift(self.degree) // self.polynomial
        return fmpq_poly(series.coeffs()[::-1])  # P'/P is the sum of p_k / t^(k+1).


class Root(NamedTuple):
    orbit: int  # Its number in the field.
    rank: int  # Within the orbit, from the lowest.
