"""What each result type promises, as a test of a result against the truth."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from random import Random
from typing import Any, NamedTuple

import mpmath
import numpy as np
from flint import acb_mat, arb, arb_mat

import gvan_exact as gv

from . import reals
from .case import Entry
from .extensions import Extension
from .rationals import Q

# Large enough that no case divides by a multiple of it.
_PRIME = 2**62 - 57


class Promise(NamedTuple):
    options: dict[str, object]
    holds: Callable[[Any, Entry], bool]


def entries(result: Any) -> list[Any]:
    """Row by row, whatever the container."""
    if isinstance(result, np.ndarray):
        return list(result.flat)
    if isinstance(result, gv.Regression):
        fields = [result.coefficients, result.standard_errors, result.covariance]
        totals = [result.residual_sum_of_squares, result.r_squared]
        return entries(fields) + [total for total in totals if total is not None]
    if type(result) is tuple and len(result) == 2 and isinstance(result[1], int | None):
        return entries(result[0])  # An error term: another order would have another constant.
    if hasattr(result, "rows") or isinstance(result, arb_mat | acb_mat):
        result = result.tolist()
    if isinstance(result, list | tuple):
        return [entry for item in result for entry in entries(item)]
    return [result]


def _parts(truth: Entry) -> tuple[reals.Compare, reals.Compare]:
    if isinstance(truth, Q):
        return reals.rational(truth.real), reals.rational(truth.imag)
    return truth if isinstance(truth, reals.Parts) else (truth, reals.rational(Fraction(0)))


def _is_nearest(found: np.floating, truth: reals.Compare) -> bool:
    """Whether the truth lies between the midpoints to both neighbours, on one only if even."""
    kind = type(found)
    beyond = Fraction(2) ** int(np.finfo(kind).maxexp)  # Where infinity stands, for rounding.

    def exact(value: np.floating) -> Fraction:
        return Fraction(float(value)) if np.isfinite(value) else beyond * int(np.sign(value))

    if np.isnan(found) or np.signbit(found) != (truth(Fraction(0)) < 0):
        return False
    is_even = not found.view(f"i{found.itemsize}") & 1
    for direction in (-1, 1):
        with np.errstate(all="ignore"):
            neighbour = np.nextafter(found, kind(direction * math.inf))
        side = direction * truth((exact(found) + exact(neighbour)) / 2)
        if neighbour != found and (side > 0 or (side == 0 and not is_even)):
            return False
    return True


def is_rounded(dtype: str, found: Any, truth: Entry) -> bool:
    value: Any = np.asarray(found)[()]
    pairs = zip((value.real, value.imag), _parts(truth))
    return value.real.dtype == dtype and all(_is_nearest(part, right) for part, right in pairs)


def has_digits(digits: int, found: Any, truth: Entry) -> bool:
    slack = Fraction(1, 10**digits)
    for part, right in zip((found.real, found.imag), _parts(truth)):
        negative, mantissa, exponent, _ = part._mpf_
        value = (-1) ** negative * int(mantissa) * Fraction(2) ** exponent
        low, high = sorted([value / (1 + slack), value / (1 - slack)])
        if right(low) < 0 or right(high) > 0:
            return False
    return True


def _ends(ball: arb) -> tuple[Fraction, Fraction]:
    middle, radius = (
        int(mantissa) * Fraction(2) ** int(exponent)
        for mantissa, exponent in (ball.mid().man_exp(), ball.rad().man_exp())
    )
    return middle - radius, middle + radius


def encloses(digits: int | None, found: Any, truth: Entry) -> bool:
    """With `digits`, a part must have that many, or be a narrow ball around a true zero."""
    for part, right in zip((found.real, found.imag), _parts(truth)):
        low, high = _ends(part)
        if right(low) < 0 or right(high) > 0:
            return False
        size = abs(low + high) if right(Fraction(0)) else 1
        if digits and (high - low) * 10**digits > size:
            return False
    return True


def is_exact(found: Any, truth: Entry) -> bool:
    parts = found.as_real_imag()
    if not isinstance(truth, Q):  # A closed form, of which 60 digits are compared.
        with mpmath.workdps(80):
            # sympy takes log(1 + 1e-600) for 0 unless it works with that many digits.
            values = (mpmath.mpc(*(part.evalf(d) for part in parts)) for d in (80, 3000))
            return any(has_digits(60, value, truth) for value in values)
    return all(p.is_Rational for p in parts) and Q(*(Fraction(p.p, p.q) for p in parts)) == truth


def is_reduced(found: Any, truth: Entry) -> bool:
    assert isinstance(truth, Q)
    return (int(found) * truth.real.denominator - truth.real.numerator) % _PRIME == 0


def in_the_field(field: Extension) -> Promise:
    def holds(found: Any, truth: Entry) -> bool:
        return isinstance(truth, Q) and int(found) == field.image(truth).label

    return Promise({"to": gv.GF(field.order, field.modulus)}, holds)


def floats(dtype: str) -> Promise:
    return Promise({"to": dtype}, partial(is_rounded, dtype))


def promises(draw: Random, truth: Sequence[Entry], fits_a_prime_field: bool) -> list[Promise]:
    digits = draw.choice([1, 5, 17, 30, 60])
    found = [floats("float64"), floats("float32")]
    found.append(Promise({"digits": digits}, partial(has_digits, digits)))
    found.append(Promise({"to": "arb", "digits": digits}, partial(encloses, digits)))
    if all(isinstance(entry, Q | reals.Parts) for entry in truth):
        found.append(Promise({"to": "exact"}, is_exact))
    if fits_a_prime_field and all(isinstance(entry, Q) for entry in truth):
        found.append(Promise({"to": gv.GF(_PRIME)}, is_reduced))
    return found
