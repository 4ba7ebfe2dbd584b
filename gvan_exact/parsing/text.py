"""Numbers as MATLAB, NumPy, Julia, Fortran, Mathematica, C and people spell them."""

from __future__ import annotations

import re
from collections.abc import Iterable

from ..support.errors import InputError, brief
from ..values.scalars import INFINITY, ZERO, NotFiniteError, from_parts
from .intervals import closed_up, parse_interval
from .literals import IMAGINARY_UNIT, UNSIGNED, Literal, parse_real

_REAL = re.compile(rf"[+-]?{UNSIGNED}")
_FRACTION = re.compile(r"([+-]?[0-9]+)//?([0-9]+)")
_COMPLEX = re.compile(
    rf"(?:([+-]?{UNSIGNED})\s*(\+-|[+-])\s*|([+-]?))({UNSIGNED}){IMAGINARY_UNIT}",
)
_PAIR = re.compile(rf"\(\s*([+-]?{UNSIGNED})\s*,\s*([+-]?{UNSIGNED})\s*\)")
_FORTRAN_OVERFLOW = re.compile(r"([+-]?[0-9]*\.[0-9]+)([+-][0-9]{2,4})")
_SPACE_IN_DIGITS = re.compile(r"(?<=[0-9])[\u00a0\u202f](?=[0-9]{3}(?![0-9]))")
_SPACE_IN_EXPONENT = re.compile(r"(\.[0-9]*) (?=E[+-]?[0-9])")
_DATE = re.compile(r"[0-9]+-[0-9]+(?:-[0-9]+)?|[0-9]+/[0-9]+/[0-9]+")
_NOT_FINITE = re.compile(
    r"(?<![a-z_0-9])(?:nan|inf(?:inity)?|na|indeterminate)(?:im|[ij])?(?![a-z_0-9])|^#?n/a$",
    re.IGNORECASE,
)
_QUOTED_DECIMAL = re.compile(  # As sympy, mpmath and `decimal` print theirs.
    rf"\b(?:Float|mpf|Decimal)\('([+-]?{UNSIGNED})'(?:, ?(?:precision=)?[0-9]+)?\)"
)
_CALL = re.compile(r"\w\w[(\[]")
_TYPOGRAPHY = str.maketrans("−–—‐‑×·\u00a0\u202f", "-----**  ", "\u200b\u200e\u200f") | {
    wide: wide - 0xFEE0
    for wide in range(0xFF01, 0xFF5F)  # East Asian full-width ASCII.
}


def plain_typography(text: str) -> str:
    """Make a word processor's signs and spaces plain, and close up `1.5 E-7` and `1 ± 0.1`."""
    if not text.isascii():
        text = _SPACE_IN_DIGITS.sub("", text).translate(_TYPOGRAPHY)
    if "+/-" in text or "±" in text:
        text = closed_up(text)
    return _SPACE_IN_EXPONENT.sub(r"\1", text) if " E" in text else text


def parse_number(text: str) -> Literal:
    """The exact value of a number or an expression. Nothing is evaluated as code."""
    text = plain_typography(text).strip()
    if _REAL.fullmatch(text):
        return parse_real(text)
    if "+/-" in text or "±" in text:
        return parse_interval(text)
    if "'" in text:
        text = _QUOTED_DECIMAL.sub(r"(\1)", text)
    if (match := _FRACTION.fullmatch(text)) and match[2].strip("0"):
        return Literal(parse_real(match[1]).value / parse_real(match[2]).value)
    bare = text[1:-1] if text.startswith("(") and text.endswith(")") else text
    if match := _COMPLEX.fullmatch(bare):
        real, sign, lone_sign, imag = match.groups("")
        return _complex(real, (sign or lone_sign)[-1:] + imag)
    if match := _PAIR.fullmatch(text):
        return _complex(*match.groups())
    if text in ("oo", "∞"):
        return Literal(INFINITY)
    if match := _FORTRAN_OVERFLOW.fullmatch(text):
        mantissa, exponent = match.groups()
        raise InputError(
            f"{brief(text)!r} is ambiguous: write {brief(mantissa)}e{exponent} if it is Fortran's "
            f"exponent without a letter, or ({brief(text)}) if it is arithmetic"
        )
    if _DATE.fullmatch(text):
        raise InputError(
            f"{brief(text)!r} looks like a date or a range; for arithmetic write ({brief(text)})"
        )
    if _NOT_FINITE.search(text):
        raise NotFiniteError(f"{brief(text)!r} is not a finite number")
    from .expressions import parse_expression

    return parse_expression(text)


def index_name_notes(cells: Iterable[str]) -> list[str]:
    """A note if i or j stands as an index does: in `j-1`, alone and in a sum, or among letters."""
    cells = [cell.replace(" ", "") for cell in cells if not _REAL.fullmatch(cell)]
    text = " ".join(cell for cell in cells if not _CALL.search(cell))
    letters = set(re.findall(r"(?<![\w.])[^\W\d](?!\w)", text))
    for letter in sorted(letters & {"i", "j"}):
        leads_a_sum = re.search(rf"(?<![\w.]){letter}[-+]", text)
        if leads_a_sum or len(letters) > 1 or (letter in cells and f"+{letter}" in text):
            return [
                f"{letter} is read as the imaginary unit √−1; for a symbol, write {letter}_ or "
                "another letter, such as k"
            ]
    return []


def _complex(real_text: str, imag_text: str) -> Literal:
    real = parse_real(real_text) if real_text else Literal(ZERO)
    imag = parse_real(imag_text)
    is_decimal = real.is_decimal or imag.is_decimal
    return Literal(
        from_parts(real.value, imag.value), is_decimal, True, max(real.digits, imag.digits)
    )
