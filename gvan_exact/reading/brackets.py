"""Lists as people type them, and arrays as languages print them: `[1 2; 3 4]`, `c(1, 2)`."""

from __future__ import annotations

import dataclasses
import itertools
import re

from ..parsing.literals import Literal
from ..parsing.text import plain_typography
from ..support.errors import InputError, brief
from ..support.limits import check_limit
from . import cells
from .dates import DATE, read_dates
from .lines import find_delimiter, split_cells, split_outside_brackets
from .sheet import Cell, Options, Row, Sheet, check_cell_count, text_sheet

Rows = list[list[str]]
_ASSIGNMENT = r"\s*(?:[A-Za-z_]\w*\s*(?:=|<-)\s*)?"
_JULIA_TYPE = r"(?:Complex|Float|Int|Rational|Big)\w*(?:\{\w+\})?"
_OPENING = re.compile(
    rf"{_ASSIGNMENT}(?:(?P<call>(?:np\.|numpy\.)?array|Matrix|single|reshape)\(\s*|{_JULIA_TYPE})?(?=[\[{{])"
)
_CALL_END = re.compile(r"(?:,\s*dtype=[\w.]+|, :, 1)?\)\Z")
_ROUND_BRACKETS = re.compile(rf"{_ASSIGNMENT}(c?)\((.*)\)\s*", re.DOTALL)
_STARTS_AN_ARRAY = re.compile(r"(?!\[[0-9]+,\])\s*[\[{]\s*[-+.0-9\[{]")  # But not R's [1,].
_JULIA_BIG = re.compile(r'\bbig"([-+.0-9e]+)"')
_LONG_LINE = 50  # NumPy wraps a vector at 75 columns, so each full line is longer than this.


def read_list(text: str, options: Options = Options()) -> Sheet:  # noqa: B008
    """Numbers typed as one argument: `-1,0,1/2`, `a,b,c`, `1..20` or `[1 2; 3 4]`."""
    if not (text := plain_typography(text).strip()):
        raise InputError("the list of numbers is empty")
    if text[0] in "[{" or is_bracketed(text):
        return read_bracketed(text, dataclasses.replace(options, flatten=False))
    cells.refuse_ellipsis(text)
    row = split_cells(text, find_delimiter([Row(1, text)], Options(), ""))
    decimal = "comma" if any(map(cells.has_decimal_comma, row)) else "point"
    return _read_rows([row], False, options, decimal)


def is_bracketed(text: str) -> bool:
    """Whether it is an array, and not a table under a title such as `[Data]`."""
    if _STARTS_AN_ARRAY.match(text) or _in_round_brackets(text) is not None:
        return True
    ends_in_a_bracket = text.rstrip().rstrip(";~'").rstrip().endswith((*"]})",))
    return ends_in_a_bracket and _OPENING.match(text) is not None


def _in_round_brackets(text: str) -> str | None:
    """The inside of R's c(1, 2), or of a tuple too long to be the complex number (1, 2)."""
    if (match := _ROUND_BRACKETS.fullmatch(text)) is None:
        return None
    items = split_outside_brackets(match[2], ",")
    is_nested = all(len(split_outside_brackets(item.strip()[1:-1], ",")) > 1 for item in items)
    if len(items) < (2 if match[1] or is_nested else 3):
        return None
    depths = itertools.accumulate(1 if c == "(" else -1 for c in re.findall(r"[()]", match[2]))
    return match[2] if min(depths, default=0) >= 0 else None


def read_bracketed(text: str, options: Options) -> Sheet:
    cells.refuse_ellipsis(text)
    text = _JULIA_BIG.sub(r"\1", text)
    if (inside := _in_round_brackets(text)) is not None:
        text = f"[{inside}]"
    opening = _OPENING.match(text)
    assert opening is not None
    body = text[opening.end() :].rstrip().rstrip(";").rstrip()
    body = _CALL_END.sub("", body).rstrip() if opening["call"] else body
    is_transposed = body.endswith(("'", "~"))
    rows = _rows(body[:-1] if is_transposed else body, options.flatten)
    sheet = _read_rows(rows, True, options)
    is_complex = (isinstance(cell, Literal) and cell.is_complex for cell in sheet.cells.flat)
    if is_transposed and (1 not in sheet.cells.shape or any(is_complex)):
        raise InputError("the transpose mark at its end would change it; write it out transposed")
    return sheet


def _rows(body: str, flatten: bool) -> Rows:
    check_limit("nesting", len(body) - len(body.lstrip("[{")), "the nesting of brackets")
    if (groups := _groups(body)) is None:
        raise InputError("a bracket is never closed, or there is text outside the brackets")
    if len(groups) == 1:
        groups = _groups(groups[0]) or groups
    if body[0] == "{":  # In Mathematica a space multiplies, so only commas separate.
        rows = [split_cells(" ".join(group.split()), ",") for group in groups]
    elif len(groups) == 1 and not flatten:
        rows = _matlab_rows(groups[0])
    else:
        rows = [_cells(group.replace(";", " ") if flatten else group) for group in groups]
    return [list(itertools.chain.from_iterable(rows))] if flatten else rows


def _groups(text: str) -> list[str] | None:
    """The insides of the bracketed groups, if the text is nothing but such groups."""
    parts = split_outside_brackets(text, ",")
    words = (word.rstrip(";") for part in parts for word in split_outside_brackets(part, " "))
    pieces = [word for word in words if word]
    if pieces and all(piece[0] in "[{" and piece[-1] in "]}" for piece in pieces):
        return [piece[1:-1] for piece in pieces]
    return None


def _matlab_rows(inside: str) -> Rows:
    """`;` ends a row. So does a new line, unless it only wraps a long vector."""
    lines = [line.strip() for line in re.split(r"[;\n]", inside) if line.strip()]
    rows = list(map(_cells, lines))
    if ";" in inside or len(rows) < 2:
        return rows
    if len(set(map(len, rows))) > 1 or any("," in (line[0], line[-1]) for line in lines):
        return [_cells(inside)]
    if len(lines[0]) > _LONG_LINE and len(rows[0]) > 1 and not inside.startswith("\n"):
        raise InputError(
            "its lines may be a matrix's rows, or one vector that was wrapped; end each row with "
            "a semicolon, or use --flatten"
        )
    return rows


def _cells(text: str) -> list[str]:
    """As in MATLAB, commas and spaces both separate."""
    parts = split_outside_brackets(" ".join(text.split()).removesuffix(","), ",")
    return [cell for part in parts for cell in split_cells(part, " ") or [""]]


def _read_rows(rows: Rows, is_in_list: bool, options: Options, decimal: str = "point") -> Sheet:
    rows, notes = settle_tuples(rows, is_in_list, options)
    texts = list(itertools.chain.from_iterable(rows))
    cells.refuse_unit_as_letter(texts)
    check_cell_count(len(texts), "the array")
    parsed: list[list[Cell]] = [[] for _ in rows]
    for k, (row, values) in enumerate(zip(rows, parsed), 1):
        places = [f"row {k}, " * (len(rows) > 1) + f"entry {n + 1}" for n in range(len(row))]
        spelled = [(place, cell) for place, cell in zip(places, row) if DATE.fullmatch(cell)]
        dates = iter(read_dates(spelled, options.date_order, []))
        for place, cell in zip(places, row):
            if cells.is_gap(cell):
                cells.check_gap(cell, place, options)
                values.append(None)
                continue
            try:
                is_date = DATE.fullmatch(cell)
                values += [next(dates)] if is_date else cells.expand_cell(cell, decimal)
            except InputError as error:
                raise type(error)(f"{place}: {error}") from None
            if len(values) > len(row):
                check_limit("nodes", len(values), "the length of the list")
        if len(values) != len(parsed[0]):
            raise InputError(f"row {k} has {len(values)} entries, but row 1 has {len(parsed[0])}")
    if not any(parsed):
        raise InputError("the array is empty")
    return text_sheet(parsed).noting(*notes, *cells.notes_on_spelling(rows))


def settle_tuples(rows: Rows, is_in_list: bool, options: Options) -> tuple[Rows, list[str]]:
    """A row for each tuple of a vector, unless they are complex numbers; and notes.

    Octave, Fortran and C++ write a complex number as (1,2). Python writes a point as (1, 2).
    """
    if len(rows) > 1 and any(len(row) > 1 for row in rows):
        return rows, []
    tuples = []
    for cell in itertools.chain.from_iterable(rows):
        parts = split_outside_brackets(cell[1:-1], ",") if cell[:1] + cell[-1:] == "()" else []
        if len(parts) < 2 or len(split_outside_brackets(cell, ",")) > 1:
            return rows, []
        tuples.append([part.strip().strip("'\"") for part in parts])
    if not tuples or options.pairs == "complex":
        return rows, []
    if options.pairs == "rows" or any(len(parts) != 2 for parts in tuples):
        return tuples, []
    first = brief(rows[0][0])
    if options.wanted == "points":
        return tuples, [f"pairs such as {first} are read as points, not as complex numbers"]
    if is_in_list and options.wanted == "any":
        raise InputError(
            f"{first} may be a row of two numbers or one complex number; say which with "
            "--pairs rows or --pairs complex"
        )
    note = f"pairs such as {first} are read as complex numbers; for rows, use --pairs rows"
    return rows, [note] if is_in_list or (", " in first and options.wanted == "any") else []
