"""The squared singular values of V: their enclosures, and exact answers about ties."""

from __future__ import annotations

import itertools
from collections.abc import Callable
from functools import partial
from typing import TypeVar

import flint
import numpy as np
from flint import arb, fmpq

from ..fields.effort import OutOfEffortError, limited_effort
from ..kernels.balls import BallKernels
from ..kernels.exact import kernels_for
from ..kernels.generic import Element, Kernels
from ..proof.inputs import Given
from ..proof.judge import modulo_a_prime
from ..proof.tier import check_working_precision
from ..support.errors import LimitError, UndecidableError
from ..support.limits import check_bytes
from ..support.verdict import Verdict
from ..values.numbers import object_array
from ..values.precision import refine
from ..values.scalars import to_fraction
from . import eigenspaces
from .eigenvalues import eigenvalues
from .rectangle import Rectangle

T = TypeVar("T")
Count = Callable[[Kernels, np.ndarray], int]  # Of some eigenvalues, from the exact Gram matrix.

_COPIES = 4  # Of the Gram matrix, that are in memory at once.
_FIRST_BITS = 256
# Where the input may hide a relation, enclosures may never tell the eigenvalues apart.
_PATIENCE = 8192


class Spectrum:
    """The squared singular values of V, in descending order: place 0 is the largest."""

    def __init__(self, rectangle: Rectangle) -> None:
        self.rectangle = rectangle

    def known(self) -> list[int] | None:
        """The exact values if the nodes are all n roots of unity, and otherwise `None`.

        V's columns then repeat n orthogonal ones of squared length n, so each value is n times the
        number of copies of its column.
        """
        system = self.rectangle.whole
        if not (system.nodes.is_roots_of_unity and system.is_plain):
            return None
        n, (rounds, extra) = system.size, divmod(system.terms, system.size)
        return [n * (rounds + (k < extra)) for k in range(self.rectangle.order)]

    def gram(self) -> np.ndarray:
        """The Hermitian matrix that has them as eigenvalues, in balls at the working precision."""
        rectangle, bits = self.rectangle, flint.ctx.prec
        check_bytes(_COPIES * rectangle.order**2, bits)
        kernels = BallKernels(bits, rectangle.system.inputs.is_real)
        gram = rectangle.bind(kernels, rectangle.inputs.loaded(kernels.load)).hermitian()
        return np.stack([object_array(map(kernels.scalar, row)) for row in gram])

    def enclosures(self) -> list[arb]:
        """All of them, at the working precision. Those past the rank are exactly 0."""
        if known := self.known():
            return list(map(arb, known))
        rank, order = self.rectangle.rank, self.rectangle.order
        return eigenvalues(self.gram(), list(range(rank))) + [arb(0)] * (order - rank)

    def is_value(self, place: int, value: fmpq) -> Verdict:
        """Whether the squared singular value at `place` is exactly `value`."""
        if value == 0:
            return Verdict.of(place >= self.rectangle.rank)
        return self._decide(
            partial(has_value, place, value),
            lambda k, gram: eigenspaces.multiplicity(k, gram, _constant(k, value)),
        )

    def is_ratio(self, value: fmpq) -> Verdict:
        """Whether the largest is `value` times the smallest."""
        return self._decide(
            partial(has_ratio, value),
            lambda k, gram: eigenspaces.count_multiples(k, gram, _constant(k, value)),
            eigenspaces.count_distinct,
        )

    def _decide(self, settled: Callable[..., Verdict | None], *counts: Count) -> Verdict:
        """Decide a claim that enclosures alone never could, since it is an equality (derived here).

        Each of `counts` counts some eigenvalues exactly, by a rank. The first is positive if the
        claim is true. The precision then rises until `settled` can match the enclosures with those
        counts.
        """
        rectangle = self.rectangle
        is_rational = rectangle.inputs.is_rational

        def counted(kernels: Kernels, given: Given, most: int) -> list[int]:
            gram = rectangle.bind(kernels, given).gram()
            return [count(kernels, gram) for count in counts[:most]]

        try:
            field, given = rectangle.inputs.in_exact_field()
            # Modulo a prime nothing grows, and a nullity can only rise.
            if modulo_a_prime(field, given, lambda k, a: counted(k, a, 1)) == [0]:
                return Verdict.NO if field.is_faithful else Verdict.UNKNOWN
            with limited_effort(not is_rational):
                found = counted(kernels_for(field), given, len(counts))
        except (LimitError, UndecidableError, OutOfEffortError):
            if is_rational:
                raise
            return Verdict.UNKNOWN
        if found[0] == 0:
            return Verdict.NO if field.is_faithful else Verdict.UNKNOWN
        most = np.inf if field.is_faithful else _PATIENCE
        verdict = self.refine(lambda balls: settled(balls, *found), most)
        return Verdict.UNKNOWN if verdict is None else verdict

    def refine(self, attempt: Callable[[list[arb]], T | None], most: float = np.inf) -> T | None:
        """Hand ever tighter enclosures to `attempt`, until it gives a value."""

        def at(bits: int) -> T | None:
            check_working_precision(bits)
            balls = self.enclosures()
            return attempt(balls) if all(ball.is_finite() for ball in balls) else None

        return refine(at, _FIRST_BITS + self.rectangle.lost_bits, most)


def has_value(place: int, value: fmpq, balls: list[arb], multiplicity: int) -> Verdict | None:
    """Whether the eigenvalue at `place` is `value`; `None` if the balls are too wide to tell.

    If just as many balls hold `value` as its exact multiplicity, it is the eigenvalue in each of
    them.
    """
    holders = [k for k, ball in enumerate(balls) if ball.overlaps(arb(value))]
    if place not in holders:
        return Verdict.NO
    return Verdict.YES if len(holders) == multiplicity else None


def has_ratio(value: fmpq, balls: list[arb], multiples: int, distinct: int) -> Verdict | None:
    """Whether the largest eigenvalue is `value` times the smallest; `None` if the balls are too
    wide.

    `multiples` and `distinct` are the results of `count_multiples` and `count_distinct`.
    """
    images = [ball * value for ball in balls]
    if not images[-1].overlaps(balls[0]):
        return Verdict.NO
    # With as many runs of overlapping balls as different values, each run is one value.
    gaps = [k for k, (upper, lower) in enumerate(itertools.pairwise(balls), 1) if upper > lower]
    if len(gaps) + 1 != distinct:
        return None
    # With as many overlaps as true multiples, each is true: the last image is some eigenvalue.
    if sum(any(map(image.overlaps, balls)) for image in images) != multiples:
        return None
    below_the_top = balls[gaps[0] :] if gaps else []
    return None if any(map(images[-1].overlaps, below_the_top)) else Verdict.YES


def _constant(kernels: Kernels, value: fmpq) -> Element:
    return kernels.field.from_rational(to_fraction(value))
