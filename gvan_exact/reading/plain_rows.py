"""Long tables of plain decimals, read exactly by array operations on their bytes."""

from __future__ import annotations

import itertools
import re
from fractions import Fraction

import numpy as np

from ..parsing.literals import parse_real
from ..values.numbers import object_array
from ..values.precision import collector_paused
from .sheet import RATIO, check_cell_count

_MOST_DIGITS = 19  # 10^19 < 2^64.
_POWERS_OF_TEN = 10 ** np.arange(_MOST_DIGITS, dtype=np.uint64)
_COMMENT_LINE = re.compile(r"^[#%] .*", re.MULTILINE)
_WIDEST = 2000  # The pattern of a row grows with it.
_DELIMITERS = {" ": r"[ \t]++", "\t": r" *+\t *+", ",": " *+, *+", ";": " *+; *+", "|": r" *+\| *+"}
_EXPONENT = r"(?:[eEdD][+-]?+[0-9]{1,3}+)?+"
_LARGEST_POWER = 400  # Past it, `parse_real` checks the limit on exponents.
_DIGITS_AS_ZEROS = bytes.maketrans(b"123456789", b"0" * 9)


def read_plain_rows(
    text: str, width: int, delimiter: str, decimal: str, where: str
) -> np.ndarray | None:
    """A `RATIO` for each cell, if every line is empty, a comment, or `width` decimals."""
    mark = "," if decimal == "comma" else "."
    if delimiter not in _DELIMITERS or delimiter == mark or width > _WIDEST:
        return None
    mantissa = r"[0-9]++(?:,[0-9]++)?+" if mark == "," else r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)"
    row = _DELIMITERS[delimiter].join([rf"[+-]?+{mantissa}{_EXPONENT}"] * width)
    row += f"[{delimiter}]?+"  # A spreadsheet may end each row with one.
    if "#" in text or "%" in text:
        text = _COMMENT_LINE.sub("", text)
    content = text.encode()
    shapes = set(content.translate(_DIGITS_AS_ZEROS).split(b"\n"))  # Far fewer than the lines.
    if not all(map(re.compile(rf" *+(?:{row} *+)?".encode()).fullmatch, shapes)):
        return None
    spaces = "\n\t;|" + ("," if mark == "." else " ")
    plain = bytes.maketrans(f"EdD{spaces}{mark}".encode(), b"eee     .")
    return _ratios(b" %b " % content.translate(plain), where).reshape(-1, width)


def _ratios(text: bytes, where: str) -> np.ndarray:
    """For decimals between spaces: each is ± mantissa · 10^power."""
    codes = np.frombuffer(text, np.uint8)
    starts, ends = (np.flatnonzero(np.diff(codes == ord(" "))) + 1).reshape(-1, 2).T
    check_cell_count(len(starts), where)
    points, letters = (np.flatnonzero(codes == ord(mark)) for mark in ".e")
    with_point, with_exponent = (starts.searchsorted(at, "right") - 1 for at in (points, letters))

    # Without signs and points, and cut at each e, the text is nothing but whole numbers.
    integers = np.fromstring(text.translate(None, b"+-.").replace(b"e", b" "), np.uint64, sep=" ")
    exponent_slots = with_exponent + np.arange(1, len(letters) + 1)
    mantissas = np.delete(integers, exponent_slots)
    powers = np.zeros(len(starts), int)
    powers[with_exponent] = integers[exponent_slots]
    powers[with_exponent[codes[letters + 1] == ord("-")]] *= -1
    mantissa_ends = ends.copy()
    mantissa_ends[with_exponent] = letters
    powers[with_point] -= mantissa_ends[with_point] - points - 1
    is_negative = codes[starts] == ord("-")
    lengths = mantissa_ends - starts - (is_negative | (codes[starts] == ord("+")))
    lengths[with_point] -= 1
    too_long = np.flatnonzero((lengths > _MOST_DIGITS) | (abs(powers) > _LARGEST_POWER))
    mantissas[too_long] = powers[too_long] = 0

    ratios = np.zeros(len(starts), RATIO)
    ratios["is_decimal"][with_point] = ratios["is_decimal"][with_exponent] = True
    ratios["digits"] = _POWERS_OF_TEN.searchsorted(mantissas, "right")
    ratios["p"], ratios["q"] = _lowest_terms(is_negative, mantissas, powers)
    for k in too_long:
        value, is_decimal, _, digits = parse_real(text[starts[k] : ends[k]].decode())
        ratios[k] = int(value.p), int(value.q), is_decimal, digits
    return ratios


def _lowest_terms(
    is_negative: np.ndarray, mantissas: np.ndarray, powers: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """± mantissa · 10^power as Python's integers p and q. Only twos and fives can cancel."""
    fives = np.maximum(-powers, 0) * (mantissas != 0)
    trailing_zeros = np.bitwise_count(~mantissas & (mantissas - np.uint64(1)))
    shifts = np.minimum(trailing_zeros, fives)
    mantissas, twos = mantissas >> shifts.astype(np.uint64), fives - shifts
    # NumPy vectorises a quotient by a constant, but not a remainder.
    active = np.flatnonzero((mantissas // 5 * 5 == mantissas) & (fives > 0))
    while len(active):
        mantissas[active] //= 5
        fives[active] -= 1
        active = active[(mantissas[active] % 5 == 0) & (fives[active] > 0)]
    stride = int(fives.max()) + 1
    kinds = twos * stride + fives
    table = np.empty(kinds.max() + 1, object)
    for kind in np.flatnonzero(np.bincount(kinds)).tolist():
        table[kind] = 2 ** (kind // stride) * 5 ** (kind % stride)
    signed = mantissas.astype(np.int64 if mantissas.max() < 2**63 else object)
    numerators = np.where(is_negative, -signed, signed).astype(object)
    large = np.flatnonzero(powers > 0)
    numerators[large] *= 10 ** powers[large].astype(object)
    return numerators, table[kinds]


def as_fractions(ratios: np.ndarray) -> np.ndarray:
    """`Fraction(p, q)` would look for a common factor again, and take four times as long."""
    numerators, denominators = ratios["p"].flat, ratios["q"].flat
    if getattr(Fraction, "__slots__", None) != ("_numerator", "_denominator"):
        return object_array(map(Fraction, numerators, denominators)).reshape(ratios.shape)
    blanks = map(object.__new__, itertools.repeat(Fraction))
    with collector_paused():
        fractions = np.fromiter(blanks, object, ratios.size)
    for fraction, p, q in zip(fractions, numerators, denominators):
        fraction._numerator = p
        fraction._denominator = q
    return fractions.reshape(ratios.shape)
