"""Long tables of plain decimals. Their cells stay bytes, and become numbers all at once."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from fractions import Fraction

import numpy as np
from flint import fmpq

from ..parsing.literals import Literal
from ..values.numbers import object_array
from ..values.precision import collector_paused

_WIDEST = 2000  # The pattern of a row grows with it.
_DELIMITERS = {" ": r"[ \t]++", "\t": r" *+\t *+", ",": " *+, *+", ";": " *+; *+", "|": r" *+\| *+"}
# Longer numbers and larger exponents are left to `parse_real`, which checks the limits.
_MANTISSAS = {",": r"0{1,200}+(?:,0{1,200}+)?+", ".": r"(?:0{1,200}+\.?+0{0,200}+|\.0{1,200}+)"}
_LARGE_EXPONENT = re.compile(rb"e[+-]?[4-9][0-9]{2}")
_DIGITS_AS_ZEROS = bytes.maketrans(b"123456789", b"0" * 9)


def read_plain_rows(text: str, width: int, delimiter: str, decimal: str) -> np.ndarray | None:
    """Cells such as b"-1.5e3", if every line is empty, a comment, or `width` decimals."""
    mark = "," if decimal == "comma" else "."
    if delimiter not in _DELIMITERS or delimiter == mark or width > _WIDEST:
        return None
    number = rf"[+-]?+{_MANTISSAS[mark]}(?:[eEdD][+-]?+00?+0?+)?+"
    row = _DELIMITERS[delimiter].join([number] * width)
    row += f"[{delimiter}]?+"  # A spreadsheet may end each row with one.
    content = (re.sub(r"(?m)^[#%] .*", "", text) if "#" in text or "%" in text else text).encode()
    shapes = set(content.translate(_DIGITS_AS_ZEROS).split(b"\n"))  # Far fewer than the lines.
    if not all(map(re.compile(rf" *+(?:{row} *+)?".encode()).fullmatch, shapes)):
        return None
    spaces = ";|," if mark == "." else ";| "
    content = content.translate(bytes.maketrans(f"EdD{spaces}{mark}".encode(), b"eee   ."))
    if re.search(rb"[eEdD][+-]?000", b" ".join(shapes)) and _LARGE_EXPONENT.search(content):
        return None
    return np.array(content.split(), object).reshape(-1, width)


def plain_fractions(cells: np.ndarray) -> np.ndarray:
    return _converted(cells, lambda words: map(Fraction, *_ratios(words)))


def plain_literals(cells: np.ndarray) -> np.ndarray:
    def literals(words: list[bytes]) -> Iterable[Literal]:
        for word, value in zip(words, map(fmpq, *_ratios(words))):
            digits = word.partition(b"e")[0].replace(b".", b"").lstrip(b"+-0")
            yield Literal(value, not word.lstrip(b"+-").isdigit(), False, len(digits))

    return _converted(cells, literals)


def _converted(cells: np.ndarray, convert: Callable[[list[bytes]], Iterable[object]]) -> np.ndarray:
    """Measurements of few digits repeat, and then each is converted once."""
    words = cells.ravel().tolist()
    with collector_paused():
        if max(map(len, words)) > 8:
            return object_array(convert(words)).reshape(cells.shape)
        keys, places = np.unique(np.array(words, "S8").view(np.uint64), return_inverse=True)
        return object_array(convert(keys.view("S8").tolist()))[places].reshape(cells.shape)


def _ratios(words: list[bytes]) -> tuple[list[int], list[int]]:
    """Numerators and denominators. Without points, and cut at each e, the words are integers."""
    text = b" ".join(words)
    codes = np.frombuffer(text + b" ", np.uint8)
    ends, points, letters = (np.flatnonzero(codes == mark) for mark in b" .e")
    with_point, with_exponent = ends.searchsorted(points), ends.searchsorted(letters)
    digits = text.translate(bytes.maketrans(b"e", b" "), b".")
    if np.diff(ends, prepend=-1).max() <= 19:  # With its space. 18 digits fit in a machine word.
        integers = np.fromstring(digits, np.int64, sep=" ")
    else:
        integers = object_array(map(int, digits.split()))
    exponent_slots = with_exponent + np.arange(1, len(letters) + 1)
    powers = np.zeros(len(words), int)
    powers[with_exponent], ends[with_exponent] = integers[exponent_slots], letters
    powers[with_point] -= ends[with_point] - points - 1
    tens = object_array(10**k for k in range(abs(powers).max() + 1))
    numerators = np.delete(integers, exponent_slots).astype(object)
    numerators[powers > 0] *= tens[powers[powers > 0]]
    return numerators.tolist(), tens[np.maximum(-powers, 0)].tolist()
