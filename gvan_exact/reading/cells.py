"""Cutting a line of text into cells, and reading the number in a cell."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable

from flint import fmpq

from ..parsing.literals import UNSIGNED, Literal, parse_real
from ..parsing.text import parse_number
from ..support.errors import InputError, brief
from ..support.limits import check_limit
from .dates import DATE, DURATION

SHORTENED = (
    'it holds "...", so it is a shortened printout with numbers missing; save the whole array, '
    "for example with np.save, np.savetxt or to_csv"
)
_DEPTH = {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}
_PLAIN = re.compile(rf"[+-]?{UNSIGNED}")
_ACCOUNTING_NEGATIVE = re.compile(rf"\({UNSIGNED}\)")
_TRAILING_MINUS = re.compile(r"[0-9][0-9.,]*-")
_TWO_NUMBERS = re.compile(rf"[+-]?{UNSIGNED}(?:\s*[+-]{UNSIGNED})+")
_PERIOD = re.compile(
    r"(?:1[6-9]|2[01])[0-9]{2}(?:[Qq][1-4]|-[HMQW][0-9]{1,2})"  # 2024Q1 is 2024·10¹ to Fortran.
    r"|0[0-9]/[0-9]+|[0-9]+/0[0-9]"  # 01/2024 would be a fraction.
    r"|[0-9]{4}-[0-9]{2}-[0-9]{2}/[0-9]{4}-[0-9]{2}-[0-9]{2}"  # pandas' weeks.
)
_NUMPY_IMAGINARY = re.compile(r"[+-][0-9]+\.[0-9]*(?:e[+-][0-9]+)?j")
_GROUPED = {
    "point": re.compile(r"[+-]?[1-9][0-9]{0,2}(?:[,' ’][0-9]{3})+(?:\.[0-9]*)?"),
    "comma": re.compile(r"[+-]?[1-9][0-9]{0,2}(?:[.' ’][0-9]{3})+(?:,[0-9]*)?"),
}
_COMMA_DECIMAL = re.compile(r"[-+0-9eEij ]*(?:,[0-9]+[-+0-9eEij ]*){1,2}")


def split_outside_brackets(line: str, delimiter: str) -> list[str]:
    """A space as the delimiter stands for any run of white space."""
    if not any(bracket in line for bracket in "([{"):
        return line.split() if delimiter == " " else line.split(delimiter)
    pieces, start, depth = [], 0, 0
    pattern = r"\s" if delimiter == " " else re.escape(delimiter)
    for match in re.finditer(rf"[][(){{}}]|{pattern}", line):
        if match[0] in _DEPTH:
            depth += _DEPTH[match[0]]
        elif depth <= 0:
            pieces.append(line[start : match.start()])
            start = match.end()
    pieces.append(line[start:])
    return [piece for piece in pieces if piece] if delimiter == " " else pieces


def split_cells(line: str, delimiter: str) -> list[str]:
    if '"' in line:
        text = " ".join(line.split()) if delimiter == " " else line
        try:
            cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
        except csv.Error as error:
            raise InputError(f"cannot split {brief(line)!r} into cells: {error}") from None
    else:
        cells = split_outside_brackets(line, delimiter)
        cells = _rejoin(cells) if delimiter == " " else cells
    return [_unquoted(cell.strip()) for cell in cells]


def _unquoted(cell: str) -> str:
    return cell[1:-1].strip() if len(cell) > 1 and cell[0] == cell[-1] == "'" else cell


def _rejoin(words: list[str]) -> list[str]:
    """Put `1 + 2im`, `2 * h` and NumPy's padded `1. +2.j`, and a date and its time together."""
    cells: list[list[str]] = []
    joining = False
    for k, word in enumerate(words):
        neighbours = words[max(k - 1, 0) : k + 2 : 2] if word in ("+", "-") else ()
        # Between two plain numbers a lone sign is more likely a gap in a table than arithmetic.
        is_operator = word in ("*", "/", "^", "**", "//") or (
            len(neighbours) == 2 and not all(map(_PLAIN.fullmatch, neighbours))
        )
        is_tail = bool(cells) and (
            (
                _NUMPY_IMAGINARY.fullmatch(word)
                and "." in words[k - 1]
                and _PLAIN.fullmatch(words[k - 1])
            )
            or (
                (":" in word or word in ("AM", "PM", "UTC"))
                and DATE.fullmatch(" ".join([*cells[-1], word]))
            )
            or (word == "I" and len(cells[-1]) > 2 and _PLAIN.fullmatch(words[k - 1]))
        )
        if cells and (joining or is_operator or is_tail):
            cells[-1].append(word)
        else:
            cells.append([word])
        joining = is_operator
    return [" ".join(cell) for cell in cells]


def has_decimal_comma(cell: str) -> bool:
    return "," in cell and bool(_COMMA_DECIMAL.fullmatch(cell) or _GROUPED["comma"].fullmatch(cell))


def is_grouped(cell: str) -> bool:
    """Whether it may be one number with its thousands set apart."""
    return any(pattern.fullmatch(cell) for pattern in _GROUPED.values())


def decimal_mark(cells: Iterable[tuple[int, str]], delimiter: str, where: str) -> str:
    """`point` or `comma`, from numbered cells; an error where the text allows both."""
    evidence: dict[str, tuple[int, str]] = {}
    for line, signed in cells:
        cell = signed.removesuffix("-")
        if has_decimal_comma(cell):
            could_be_thousands = delimiter != ";" and _GROUPED["point"].fullmatch(cell)
            evidence.setdefault("either" if could_be_thousands else "comma", (line, cell))
        elif "." in cell:
            could_be_thousands = delimiter == ";" and _GROUPED["comma"].fullmatch(cell)
            evidence.setdefault("grouped" if could_be_thousands else "point", (line, cell))
        else:
            evidence.setdefault("whole", (line, cell))
    if evidence.keys() == {"grouped", "whole"}:
        line, cell = evidence["grouped"]
        raise InputError(
            f"{where}, line {line}: the point in {brief(cell)} may mark decimals or thousands; "
            "say which with --decimal point or --decimal comma"
        )
    if "grouped" in evidence:
        evidence.setdefault("point", evidence["grouped"])
    if "comma" in evidence and "point" in evidence:
        (line, cell), (other_line, other) = evidence["comma"], evidence["point"]
        raise InputError(
            f"{where} has a decimal comma on line {line} ({brief(cell)}) and a point on line "
            f"{other_line} ({brief(other)}). If the points separate thousands, use --decimal comma"
        )
    if "either" in evidence and "comma" not in evidence:
        line, cell = evidence["either"]
        raise InputError(
            f"{where}, line {line}: the comma in {brief(cell)} may mark decimals or thousands; "
            "say which with --decimal comma or --decimal point"
        )
    return "comma" if "comma" in evidence else "point"


def is_surely_a_point(cell: str) -> bool:
    """Whether it has a point that cannot separate thousands."""
    return "." in cell and not _GROUPED["comma"].fullmatch(cell)


def parse_table_cell(cell: str, decimal: str) -> Literal:
    """Stricter than `parse_cell`: a table holds numbers, and seldom arithmetic."""
    if _PERIOD.fullmatch(cell):
        raise InputError(
            f"{brief(cell)!r} looks like a period of time; write its first day, as in 2024-01-01"
        )
    if decimal == "point" and _PLAIN.fullmatch(cell):
        return parse_real(cell)
    if DURATION.fullmatch(cell):
        raise InputError(f"{brief(cell)!r} is a duration; write it as a number of days or seconds")
    in_points = cell.replace(",", ".") if decimal == "comma" else cell
    if _ACCOUNTING_NEGATIVE.fullmatch(in_points):
        raise InputError(
            f"a spreadsheet means {brief(cell)} as negative; write it without brackets"
        )
    if _TRAILING_MINUS.fullmatch(cell):  # As accounting programs export it.
        cell = f"-{cell[:-1]}"
    if cell.startswith("<"):
        raise InputError(f"{brief(cell)} is not a number")
    if cell.startswith("##"):
        raise InputError(f"{brief(cell)} is a number that was too wide for its column")
    refuse_ellipsis(cell)
    literal = parse_cell(cell, decimal)
    if _TWO_NUMBERS.fullmatch(in_points):  # Fortran's fixed-width fields may touch.
        raise InputError(f"{brief(cell)!r} may be numbers that touch; separate them")
    return literal


def parse_cell(cell: str, decimal: str = "point") -> Literal:
    if _GROUPED[decimal].fullmatch(cell):
        cell = re.sub(r"[,' ’]" if decimal == "point" else r"[.' ’]", "", cell)
    elif decimal == "comma" and "." in cell:
        raise InputError(f"{brief(cell)!r} has a point, but the decimal mark is the comma")
    if decimal == "comma" and has_decimal_comma(cell):
        cell = cell.replace(",", ".")
    if " " in cell and _TWO_NUMBERS.fullmatch(cell):
        raise InputError(f"{brief(cell)!r} may be two numbers or their sum; separate them")
    return parse_number(cell)


def expand_cell(cell: str, decimal: str = "point") -> list[Literal]:
    """One number, or all those of a range: `1..20`, `1:20` or `1:0.5:6`."""
    if ":" not in cell and ".." not in cell:
        return [parse_cell(cell, decimal)]
    ends = [parse_cell(piece.strip(), decimal) for piece in re.split(r":|\.\.", cell, maxsplit=3)]
    is_well_formed = len(ends) == 2 or (len(ends) == 3 and ".." not in cell)
    if not is_well_formed or not all(isinstance(end.value, fmpq) for end in ends):
        raise InputError(f"cannot read the range {brief(cell)!r}: write 1..20 or 1:0.5:6")
    first, last = ends[0].value, ends[-1].value
    step = ends[1].value if len(ends) == 3 else fmpq(1)
    count = int(((last - first) / step).floor()) + 1 if step != 0 else 0
    if count < 1:
        raise InputError(f"the range {brief(cell)!r} is empty")
    check_limit("nodes", count, f"the length of the range {brief(cell)}")
    size = count * max(end.value.height_bits() for end in ends) // 8
    check_limit("result_bytes", size, f"the size in bytes of the range {brief(cell)}")
    is_decimal = any(end.is_decimal for end in ends)
    return [Literal(first + k * step, is_decimal) for k in range(count)]


def refuse_ellipsis(text: str) -> None:
    if any(dots in text for dots in ("...", "…", "⋮", "⋯")):
        raise InputError(SHORTENED)


def refuse_unit_as_letter(cells: Iterable[str]) -> None:
    """In a, b, … h, i the last is hardly meant as √−1."""
    names = set(cells)
    for letter, before in (("i", "h"), ("I", "H"), ("E", "D")):
        if letter in names and before in names:
            raise InputError(
                f"{letter} is a constant, but next to {before} it looks like a symbol: write "
                f"{'exp(1)' if letter == 'E' else '1i'} for the constant, or x1, x2, … for symbols"
            )
