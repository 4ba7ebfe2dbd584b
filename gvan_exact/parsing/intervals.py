"""Uncertain input: balls, intervals, and text such as `1.5 +/- 0.01`."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextvars import ContextVar
from typing import TypeVar

from flint import fmpq

from ..support.errors import InputError, UndecidableError, brief
from ..values.scalars import ZERO, Scalar
from .literals import IMAGINARY_UNIT, UNSIGNED, Literal, parse_real

T = TypeVar("T")

PLUS_MINUS = r"\+/-|±"
_NUMBER = rf"{UNSIGNED}(?:/[0-9]*[1-9][0-9]*)?"
_BARE = rf"[+-]?{_NUMBER}\s*(?:{PLUS_MINUS})\s*{_NUMBER}"
# The package `uncertainties` prints (1.50+/-0.01)e-07.
_ENCLOSED = rf"\(\s*{_BARE}\s*\)(?:[eE][+-]?[0-9]+)?"
_PART = rf"[+-]?(?:{_ENCLOSED}|{_NUMBER})"
_INTERVAL = re.compile(
    rf"(?P<alone>{_BARE}|{_PART})|(?:(?P<real>{_PART})\s*(?P<sign>[+-])\s*)?(?P<imag>{_PART})\*?"
    + IMAGINARY_UNIT
)
_SPACED = re.compile(rf"(?<=[0-9.]) *(?:{PLUS_MINUS}) *(?=[0-9.])")
_WITHOUT_A_MIDDLE = re.compile(rf"\[ *(?:{PLUS_MINUS})")
_IN_SQUARE_BRACKETS = re.compile(rf"\[ *([+-]?{_NUMBER}±{_NUMBER}) *\]")
_PIECES = re.compile(r"(?:([+-]?)\()?([^)]*)\)?(.*)")

_admitted: ContextVar[list[Scalar] | None] = ContextVar("uncertain numbers", default=None)


def admitting_intervals(work: Callable[..., T], /, *arguments: object, **options: object) -> T:
    """Run `work`, which can give balls. Anywhere else, reading an uncertain number is an error."""
    numbers: list[Scalar] = []
    token = _admitted.set(numbers)
    try:
        return work(*arguments, **options)
    except UndecidableError as error:
        if not numbers:
            raise
        doubt = str(error).partition(". Simplify")[0]  # That cure is for exact expressions.
        raise UndecidableError(f"{doubt}: the input's radii leave that open") from None
    finally:
        _admitted.reset(token)


def admitted(value: Scalar) -> Scalar:
    """An uncertain number as the caller's own, independent of every other."""
    from ..values.uncertain import independent_copy

    if (numbers := _admitted.get()) is None:
        raise InputError(
            f"{brief(value)} is uncertain, and here one number is needed: give its midpoint. Only "
            "the nodes and data of an answer, and of a method with gv.Ball, may be uncertain"
        )
    numbers.append(independent_copy(value))
    return numbers[-1]


def from_intervals(real: tuple[fmpq, fmpq], imag: tuple[fmpq, fmpq] = (ZERO, ZERO)) -> Scalar:
    """The uncertain number whose parts each have this midpoint and radius, which may be 0."""
    from ..values.uncertain import Uncertain, rectangle

    first = Uncertain(*real) if real[1] != 0 or imag[1] == 0 else real[0]
    return rectangle(first, imag[0] if imag[1] == 0 else Uncertain(*imag))


def closed_up(text: str) -> str:
    """Each uncertain number without spaces or square brackets, which would cut it into cells."""
    text = _SPACED.sub("±", _WITHOUT_A_MIDDLE.sub("[0±", text))
    return _IN_SQUARE_BRACKETS.sub(r"(\1)", text)


def parse_interval(text: str) -> Literal:
    """Of text that is `closed_up`. The decimals are exact: `1.5±0.1` is from 7/5 to 8/5."""
    if (match := _INTERVAL.fullmatch(text)) is None:
        raise InputError(
            f"cannot read {brief(text)!r}: write an uncertain number as 1.5 +/- 0.01, and a "
            "complex one as [1.5 +/- 0.01] + [2 +/- 0.01]j"
        )
    real, (middle, radius) = _part(match["alone"] or match["real"]), _part(match["imag"])
    value = from_intervals(real, (-middle if match["sign"] == "-" else middle, radius))
    return Literal(value, False, match["imag"] is not None, is_interval=True)


def _part(text: str | None) -> tuple[fmpq, fmpq]:
    pieces = _PIECES.fullmatch(text or "")
    assert pieces is not None
    sign, inside, exponent = pieces.groups("")
    middle, radius, *_ = map(_number, [*re.split(PLUS_MINUS, inside), ""])
    scale = parse_real(f"{sign}1{exponent}").value
    return middle * scale, radius * abs(scale)


def _number(text: str) -> fmpq:
    above, _, below = text.strip().partition("/")
    return fmpq(parse_real(above or "0").value / parse_real(below or "1").value)
