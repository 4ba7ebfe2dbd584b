"""What one cell holds: a number, a gap, a symbol or words."""

from __future__ import annotations

import re
import typing
from collections.abc import Iterable, Sequence

from flint import fmpq

from ..parsing.literals import UNSIGNED, Literal, parse_real
from ..parsing.text import index_name_notes, parse_number
from ..support.errors import GvanError, InputError, brief
from ..support.limits import check_limit
from ..values.scalars import NotFiniteError, is_symbolic
from .dates import DATE, DURATION
from .sheet import Options

# A "constant" (pi) or a "name" (h) may be an entry or a column's name. What is "damaged" begins as
# a number does, but is none.
Kind = typing.Literal["number", "damaged", "constant", "name", "formula", "text"]

PLAIN = re.compile(rf"[+-]?{UNSIGNED}")
STARTS_LIKE_A_NUMBER = re.compile(r"""[\s"'(,;|+-]*\.?[0-9]""")
NAME = re.compile(r"[^\W\d]\w*")
SYMBOL = re.compile(r"[^\W\d_]_?[0-9]*|alpha|beta|delta|eps|epsilon|theta|tau|omega|d[txyz]")
# A spreadsheet's errors are capitals after a hash, in every language. Most end in ! or ?, as
# #DIV/0! and #ЗНАЧ! do, or have a slash, as #N/A and #Н/Д do. These are the others.
_BARE_ERRORS = "NV|NB|YOK|HIÁNYZIK|NEDOSTUPNÝ|NENÍ_K_DISPOZICI|GETTING_DATA|ERROR|Error"
SPREADSHEET_ERROR = rf"#(?:[^\s;,!?]+[!?]|\w/\w\b|\w\.\w\.|(?:{_BARE_ERRORS})(?=[;,\t|]|\s*$))"
UNSAVED = "##="  # In place of a workbook's formula that has no value.
_ERROR = rf"{SPREADSHEET_ERROR}|#[^\sa-z0-9#]+|#+|(?:Err|Fehler|Erreur) ?: ?[0-9]{{3}}"
_NAN = r"(?i:[+-]?nan|na|n/a)"
LOST = re.compile(rf"(?!#$)(?:{_ERROR}|{_NAN}|{UNSAVED}|(?i:<na>|nat|null|none|missing|n\.a\.))")

# A sign or a digit in the wrong encoding: UTF-8 taken for Windows-1252, or a byte of another code.
_BYTE = "[\x80-\xbf€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•—˜™š›œžŸ]"
_GARBLED = (
    rf"(?:[Â-ß]{_BYTE}|[à-ï]{_BYTE}{{2}})+|\ufffd{{1,3}}|(?:[\x80-\x9f].?|^[?¡-´À-ÿ]+)(?=[\d.])"
)
_GARBLED_NUMBER = re.compile(rf"[-+(]*(?:{_GARBLED})[-+*/.,\deEij()]*")
_MARKED_NUMBER = re.compile(
    r"[^\w\s#([.+-]-?\.?\d++[^\w\s]*(?:\d+[^\w\s]*)?|-?[¼-¾⅐-⅞]"
)  # <0.1, $5.
_CUT_THOUSANDS = re.compile(r"(?<!\S)-?[1-9]\d{0,2} and 0\d\d\b")
_NUMBERED_SYMBOLS = re.compile(r"([^\W\d]+)([0-9]+) *\.\. *\1([0-9]+)")
_WORDS = re.compile(r"[^\W\d_]{4}[\w ]*|[^\W\d]{2,}[0-9]\w*|[^\W\d_][0-9]+[^\W\d]\w*")
_NUMBER_WORDS = re.compile(r"(?:infinity|indeterminate|inf|nan?)(?:im|[ij])?|GoldenRatio", re.I)
_TWO_NUMBERS = re.compile(rf"[+-]?{UNSIGNED}(?:\s*[+-]{UNSIGNED})+")
_TRAILING_MINUS = re.compile(r"[0-9][0-9.,]*-")  # As accounting programs export it.
_PERIOD = (
    r"(?:1[6-9]|2[01])[0-9]{2}(?:[Qq][1-4]|-[HMQW][0-9]{1,2})"  # 2024Q1 is 2024·10¹ to Fortran.
    r"|0[0-9]/[0-9]+|[0-9]+/0[0-9]"  # 01/2024 would be a fraction.
    r"|[0-9]{4}-[0-9]{2}-[0-9]{2}/[0-9]{4}-[0-9]{2}-[0-9]{2}"  # pandas' weeks.
)
_NO_NUMBERS = {
    re.compile(_PERIOD): "{} looks like a period of time; write its first day, as in 2024-01-01",
    DURATION: "{} is a duration; write it as a number of days or seconds",
    re.compile(rf"\({UNSIGNED}\)"): "a spreadsheet means {} as negative; write it without brackets",
    re.compile(r"[-+]?\d*\.\d+ ?\* ?10-?[1-9]\d?"): "{} may have lost its ^; write it as in 1.5e-3",
    re.compile(".*[¼-¾⅐-⅞]"): "{} is a fraction in one character; write it as in 1/2",
    re.compile("<.*"): "{} is not a number",
    re.compile(UNSAVED): "a formula has no saved value; open the file in a spreadsheet and save it",
    re.compile("##.*"): "{} is a number that was too wide for its column",
}
GROUPED = {
    "point": re.compile(r"[+-]?[1-9][0-9]{0,2}(?:[,' ’][0-9]{3})+(?:\.[0-9]*)?"),
    "comma": re.compile(r"[+-]?[1-9][0-9]{0,2}(?:[.' ’][0-9]{3})+(?:,[0-9]*)?"),
}
_COMMA_DECIMAL = re.compile(r"[-+0-9eEij ±]*(?:,[0-9]+[-+0-9eEij ±]*){1,2}")


def kind_of(cell: str) -> Kind:
    """A gap, a date and a garbled number count as numbers: they stand where one should."""
    if any(p.fullmatch(cell) for p in (PLAIN, LOST, DATE, DURATION, _GARBLED_NUMBER)):
        return "number"
    if is_grouped(cell) or has_decimal_comma(cell) or _TRAILING_MINUS.fullmatch(cell):
        return "number"
    if _MARKED_NUMBER.fullmatch(cell):
        return "damaged"
    if _WORDS.fullmatch(cell) and not (SYMBOL.fullmatch(cell) or _NUMBER_WORDS.fullmatch(cell)):
        return "text"  # Known without building a symbol, which takes a hundred times as long.
    try:
        value = parse_number(cell[:10_000]).value
    except NotFiniteError:
        return "text" if " " in cell else "number"
    except GvanError:
        return "damaged" if STARTS_LIKE_A_NUMBER.match(cell) and " " not in cell else "text"
    if not is_symbolic(value):
        return "constant" if NAME.fullmatch(cell) else "number"
    if not has_short_symbols(value):
        return "text"
    return "name" if NAME.fullmatch(cell) or re.fullmatch(r"[^\d+-]\D*", cell) else "formula"


def has_short_symbols(value: object) -> bool:
    """In a file h and x1 may be symbols, but a word such as Total is not."""
    return all(SYMBOL.fullmatch(str(s)) for s in getattr(value, "free_symbols", ()))


def has_decimal_comma(cell: str) -> bool:
    return "," in cell and bool(_COMMA_DECIMAL.fullmatch(cell) or GROUPED["comma"].fullmatch(cell))


def is_grouped(cell: str) -> bool:
    """Whether it may be one number with its thousands set apart."""
    return any(pattern.fullmatch(cell) for pattern in GROUPED.values())


def is_surely_a_point(cell: str) -> bool:
    """Whether it has a point that cannot separate thousands."""
    return "." in cell and not GROUPED["comma"].fullmatch(cell)


def is_gap(cell: str) -> bool:
    # A row of hashes is a number too wide for its column: it exists, so it is not missing.
    return cell in ("", "-", "--", "?") or (bool(LOST.fullmatch(cell)) and cell[:2] != "##")


def check_gap(cell: str, what: str, options: Options) -> None:
    """Refuse it, unless gaps are kept. `what` names the cell."""
    if options.keeps_gaps:
        return
    remedy = f". For missing values, use {options.gap_option}" if options.gap_option else ""
    if re.fullmatch(_NAN, cell):
        raise NotFiniteError(f"{what}, {cell!r}, is not a finite number{remedy}")
    if re.fullmatch(_ERROR, cell):
        raise InputError(f"{what} holds the spreadsheet error {brief(cell)}{remedy}")
    raise InputError(f"{what} {f'holds {cell!r}, not a number' if cell else 'is empty'}{remedy}")


def parse_table_cell(cell: str, decimal: str) -> Literal:
    """Stricter than `parse_cell`: a table holds numbers, and seldom arithmetic."""
    if decimal == "point" and PLAIN.fullmatch(cell) and "q" not in cell.lower():
        return parse_real(cell)
    in_points = cell.replace(",", ".") if decimal == "comma" else cell
    for pattern, reason in _NO_NUMBERS.items():
        if pattern.fullmatch(in_points):
            raise InputError(reason.format(repr(brief(cell))))
    if _TRAILING_MINUS.fullmatch(cell):
        cell = f"-{cell[:-1]}"
    refuse_ellipsis(cell)
    literal = parse_cell(cell, decimal)
    if _TWO_NUMBERS.fullmatch(in_points):  # Fortran's fixed-width fields may touch.
        raise InputError(f"{brief(cell)!r} may be numbers that touch; separate them")
    return literal


def parse_cell(cell: str, decimal: str = "point") -> Literal:
    if GROUPED[decimal].fullmatch(cell):
        cell = re.sub(r"[,' ’]" if decimal == "point" else r"[.' ’]", "", cell)
    elif not cell.isascii() and re.search(rf"{_GARBLED}|Â", cell):
        raise InputError(
            f"{brief(cell)!r} was garbled on the way from bytes to text; name the file's encoding, "
            "as in --encoding utf-8"
        )
    elif decimal == "comma" and "." in cell:
        raise InputError(f"{brief(cell)!r} has a point, but the decimal mark is the comma")
    if decimal == "comma" and has_decimal_comma(cell):
        cell = cell.replace(",", ".")
    if " " in cell and _TWO_NUMBERS.fullmatch(cell):
        raise InputError(f"{brief(cell)!r} may be two numbers or their sum; separate them")
    return parse_number(cell)


def expand_cell(cell: str, decimal: str = "point") -> list[Literal]:
    """One number, or all those of a range: `1..20`, `1:20`, `1:0.5:6` or `x1..x4`."""
    if numbered := _NUMBERED_SYMBOLS.fullmatch(cell):
        stem, start, stop = numbered.groups()
        indices = expand_cell(f"{start}..{stop}")
        return [parse_number(stem + str(k).zfill(len(start))) for k in indices]
    ends = [parse_cell(piece.strip(), decimal) for piece in re.split(r":|\.\.", cell, maxsplit=3)]
    if len(ends) == 1:
        return ends
    if len(ends) > (2 if ".." in cell else 3) or not all(type(e.value) is fmpq for e in ends):
        raise InputError(f"cannot read the range {brief(cell)!r}: write 1..20, 1:0.5:6 or x1..x4")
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


def refuse_ellipsis(text: str, place: str = "") -> None:
    if any(dots in text for dots in ("...", "…", "⋮", "⋯")):
        raise InputError(
            f'{place}it holds "...", so it is a shortened printout with numbers missing; save the '
            "whole array, for example with np.save, np.savetxt or to_csv"
        )


def notes_on_spelling(rows: Sequence[Sequence[str]]) -> list[str]:
    """On i as an index, and on `1 000` or `1,000` where it was cut in two."""
    notes = index_name_notes(cell for row in rows for cell in row)
    if cut := _CUT_THOUSANDS.search("\n".join(map(" and ".join, rows))):
        notes.append(f"{cut[0]} are read as two numbers; write thousands without a separator")
    return notes


def refuse_unit_as_letter(cells: Iterable[str]) -> None:
    """In a, b, … h, i the last is hardly meant as √−1."""
    names = set(cells)
    for letter, before in (("i", "h"), ("I", "H"), ("E", "D")):
        if letter in names and before in names:
            raise InputError(
                f"{letter} is a constant, but next to {before} it looks like a symbol: write "
                f"{'exp(1)' if letter == 'E' else '1i'} for the constant, or x1, x2, … for symbols"
            )
