"""One real number in decimal or hexadecimal digits, read exactly."""

from __future__ import annotations

import re
from typing import NamedTuple

from flint import fmpq, fmpz

from ..support.errors import brief
from ..support.limits import check_limit
from ..values.scalars import Scalar, checked_dyadic

_HEXADECIMAL = r"0[xX](?:[0-9a-fA-F]+(?:\.[0-9a-fA-F]*)?|\.[0-9a-fA-F]+)(?:[pP][+-]?[0-9]+)?"
_MANTISSA = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)"
_DECIMAL = rf"{_MANTISSA}(?:``?[0-9.]*)?(?:(?:[eEdDqQf]|\*\^)[+-]?[0-9]+)?"
UNSIGNED = f"(?:{_HEXADECIMAL}|{_DECIMAL})"
IMAGINARY_UNIT = r"(?:im|[ijIJ])"

_DECIMAL_PARTS = re.compile(r"([0-9]*)\.?([0-9]*)(?:`[`0-9.]*)?(?:(?:[eEdDqQf]|\*\^)(.+))?")


class Literal(NamedTuple):
    """A number read from text."""

    value: Scalar
    is_decimal: bool = False  # It had a decimal point or an exponent.
    is_complex: bool = False  # It had an imaginary part, even a zero one.
    digits: int = 0  # The significant digits of its longest decimal.
    is_interval: bool = False  # It had a radius, even a zero one.

    def __str__(self) -> str:
        return str(self.value)


def parse_real(text: str) -> Literal:
    """The value of a signed `UNSIGNED`."""
    body = text.lstrip("+-")
    literal = _hexadecimal(body) if body[:2] in ("0x", "0X") else _decimal(body)
    return Literal(-literal.value, *literal[1:]) if text[0] == "-" else literal


def _decimal(text: str) -> Literal:
    match = _DECIMAL_PARTS.fullmatch(text)
    assert match is not None
    whole, fraction, exponent = match.groups("")
    power = _exponent(exponent)
    digits = (whole + fraction).lstrip("0")
    # The first tests keep the look-up of limits out of the loop over a large file.
    if abs(power) > 400:
        check_limit("exponent", abs(power), f"the exponent of {brief(text)}")
    if len(digits) > 400:
        check_limit("digits", len(digits), "the number of digits in one number")
    power -= len(fraction)
    mantissa, scale = fmpz(digits or "0"), fmpz(10) ** abs(power)
    value = fmpq(mantissa * scale) if power >= 0 else fmpq(mantissa, scale)
    return Literal(value, text != whole, False, len(digits))


def _hexadecimal(text: str) -> Literal:
    mantissa, _, exponent = text[2:].lower().partition("p")
    whole, point, fraction = mantissa.partition(".")
    value = checked_dyadic(int(whole + fraction, 16), _exponent(exponent) - 4 * len(fraction))
    is_float = bool(point or exponent)
    return Literal(value, is_float, False, 17 if is_float else 0)  # A hex float hides no bits.


def _exponent(text: str) -> int:
    return int(fmpz(text.lstrip("+"))) if text else 0
