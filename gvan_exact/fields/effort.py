"""A budget for exact work on irrational numbers, when all that it could do is confirm a zero.

It counts estimated operations and not seconds, so the outcome is the same on every machine. An
operation is about a nanosecond. A wrong estimate only changes when a proof is given up.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from flint import fmpq_poly

from ..support.limits import limit

# This share of the limit on operations is, by default, about two seconds.
_SHARE = 1 / 50
_CALL = 3000  # What Python spends around one call to FLINT.

_TRIAL = 1 / 20  # The share of its budget that a first try at a proof has.

_left: ContextVar[list[float] | None] = ContextVar("effort", default=None)
_scale: ContextVar[float] = ContextVar("share of the effort", default=1)


class OutOfEffortError(Exception):
    """The budget is spent."""


@contextmanager
def limited_effort(is_limited: bool = True, extra: float = 0) -> Iterator[None]:
    budget = (limit("operations") * _SHARE + extra) * _scale.get()
    token = _left.set([budget] if is_limited else None)
    try:
        yield
    finally:
        _left.reset(token)


@contextmanager
def as_a_trial() -> Iterator[None]:
    """Each budget that is granted inside is a small share of the usual one."""
    token = _scale.set(_TRIAL)
    try:
        yield
    finally:
        _scale.reset(token)


def spend(operations: float) -> None:
    """Charge the budget before the work is done, since one long call cannot be stopped."""
    if (left := _left.get()) is not None:
        left[0] -= operations
        if left[0] < 0:
            raise OutOfEffortError


def spend_on_product(*polynomials: fmpq_poly, with_gcds: bool = False) -> None:
    """Charge for a product or a remainder: nearly linear in the bits, unless it needs gcds."""
    if _left.get() is not None:
        length, bits = max(p.length() for p in polynomials), _bits(*polynomials)
        spend(_CALL + length * (bits + 64) * (15 + with_gcds * bits / 500))


def spend_on_reciprocal(polynomial: fmpq_poly, modulus: fmpq_poly) -> None:
    """Charge for a reciprocal. FLINT runs Euclid's algorithm modulo many primes for it."""
    if _left.get() is not None:
        size = modulus.degree() * (_bits(polynomial, modulus) + 4)
        spend(_CALL + 1.5 * size * modulus.degree() * polynomial.degree() + size**2 / 10)


def _bits(*polynomials: fmpq_poly) -> int:
    return sum(p.numer().height_bits() for p in polynomials)
