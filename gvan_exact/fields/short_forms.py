"""A long polynomial, rewritten in the differences of the nodes if that makes it short.

Multiplied out, the numerator of 1/d_1 + … + 1/d_8 has 1,430 terms when d_k = h_1 + … + h_k. In
the variables d_k it has eight. Both rewritings here are identities of polynomials over Q, so a
short form cannot differ from the long one.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from flint import fmpq, fmpq_mat, fmpq_mpoly, fmpq_mpoly_ctx

_MOST_GROWTH = 300  # A change of variables is not tried if it might multiply the terms by more.


class Form(NamedTuple):
    """Π bases^outside · Σ coefficient·Π bases^powers. Only a divisor has a negative power."""

    bases: Sequence[fmpq_mpoly]
    outside: Sequence[int]
    coefficients: Sequence[fmpq]
    powers: np.ndarray  # A row for each term.

    def length(self, own: Sequence[fmpq_mpoly]) -> int:
        """The symbols and terms that it adds to a quotient, whose divisors `own` it may cancel."""
        sizes = list(map(len, self.bases))
        taken_out = zip(self.bases, sizes, self.outside)
        outside = sum(-size if base in own else size for base, size, power in taken_out if power)
        return int(((self.powers != 0) @ sizes).sum()) + len(self.powers) + outside


class _Coordinates(NamedTuple):
    differences: list[fmpq_mpoly]  # The new variables, in the old ones.
    generators: list[fmpq_mpoly]  # The old variables, in the new ones.


class ShortForms:
    """For one problem, whose input is `points`: its nodes first."""

    def __init__(self, ring: fmpq_mpoly_ctx, points: Sequence[fmpq_mpoly]) -> None:
        linear = {str(p): p for p in [*points, ring.constant(0)] if p.total_degree() <= 1}
        self._ring, self._points = ring, list(linear.values())

    def of(
        self, polynomial: fmpq_mpoly, own: Sequence[fmpq_mpoly], divisors: Sequence[fmpq_mpoly]
    ) -> Form | None:
        """A form of at most half the length, if one is found.

        `own` are the factors that the polynomial is divided by, and `divisors` all that the answer
        is divided by. The form divides by no others, so it holds wherever the answer does.
        """
        degrees = polynomial.degrees()
        if max(degrees) < 2 or np.count_nonzero(degrees) < 2:  # As short as differences allow.
            return None
        long = _expanded(polynomial, self._ring.gens(), ())
        forms = [*self._in_differences(polynomial, long, divisors), *_reciprocals(polynomial, own)]
        best = min(forms, key=lambda form: form.length(own), default=long)
        return best if 2 * best.length(own) <= long.length(own) else None

    def _in_differences(
        self, polynomial: fmpq_mpoly, long: Form, divisors: Sequence[fmpq_mpoly]
    ) -> Iterator[Form]:
        dense = math.comb(polynomial.total_degree() + self._ring.nvars(), self._ring.nvars())
        for differences, generators in self._coordinates:
            # Bounds on the new number of terms. The logarithms keep high powers in range.
            spread = np.logaddexp.reduce(long.powers @ np.log(list(map(len, generators))))
            if min(math.log(dense), spread) > math.log(_MOST_GROWTH * len(polynomial)):
                continue
            if len(changed := polynomial.compose(*generators)) < len(polynomial):
                yield _expanded(changed, differences, divisors)

    @cached_property
    def _coordinates(self) -> list[_Coordinates]:
        """With each point in turn as the origin.

        Many points in few symbols have no independent differences. Then only the last are tried,
        among which is the point where a rule is applied.
        """
        found = map(self._seen_from, self._points[-2 * self._ring.nvars() - 2 :])
        return list({str(each.differences): each for each in found}.values())

    def _seen_from(self, origin: fmpq_mpoly) -> _Coordinates:
        """The first independent differences, and generators where those are too few."""
        variables = self._ring.gens()
        candidates = [*(point - origin for point in self._points), *variables]
        slopes = [[c[v.monoms()[0]] for c in candidates] for v in variables]
        echelon = fmpq_mat(slopes).rref()[0].tolist()
        chosen = [next(k for k, entry in enumerate(row) if entry != 0) for row in echelon]
        # As the factors of a denominator are normalised, so that the two are seen to be equal.
        differences = [candidates[k].factor()[1][0][0] for k in chosen]
        inverse = fmpq_mat([[d[v.monoms()[0]] for v in variables] for d in differences]).inv()
        shifted = [v - d[(0,) * len(variables)] for v, d in zip(variables, differences)]
        zero = self._ring.constant(0)
        generators = [sum((c * u for c, u in zip(row, shifted)), zero) for row in inverse.tolist()]
        return _Coordinates(differences, generators)


def _expanded(
    polynomial: fmpq_mpoly, bases: Sequence[fmpq_mpoly], divisors: Sequence[fmpq_mpoly]
) -> Form:
    """The polynomial at `bases`. A divisor's commonest power is taken out of the sum."""
    powers = np.array(polynomial.monoms(), int)
    outside = [
        min(Counter(column).most_common(), key=lambda pair: (-pair[1], pair[0]))[0]
        if base in divisors
        else 0
        for base, column in zip(bases, powers.T.tolist())
    ]
    return Form(bases, outside, polynomial.coeffs(), powers - outside)


def _reciprocals(polynomial: fmpq_mpoly, own: Sequence[fmpq_mpoly]) -> Iterator[Form]:
    """As Π f·(c_0 + Σ c_k/f_k). This needs no independent differences, and no linear ones."""
    absent = np.array(polynomial.degrees()) == 0
    factors = [f for f in own if not np.array(f.degrees())[absent].any()]
    degree = sum(f.total_degree() for f in factors)
    if len(factors) < 2 or polynomial.total_degree() > degree:
        return
    product, rest, coefficients = math.prod(factors[1:], start=factors[0]), polynomial, []
    for factor in factors:
        others = product / factor
        # Modulo this factor, only its own term is left.
        left, unit = rest % factor, others % factor
        coefficients.append(left.leading_coefficient() / unit.leading_coefficient())
        if left != coefficients[-1] * unit:
            return
        rest -= coefficients[-1] * others
    constant = rest.leading_coefficient() / product.leading_coefficient()
    if rest == constant * product:
        powers = -np.eye(len(factors) + 1, len(factors), dtype=int)
        yield Form(factors, [1] * len(factors), [*coefficients, constant], powers)
