"""Finding the table among a file's lines, whichever kind of file they came from.

The table is the closing block of rows. A line above it names its columns, and the rest is a
preamble. A line that could be one of the rows is never left in the preamble.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import groupby

from ..support.errors import InputError, brief
from .brackets import settle_tuples
from .cells import LOST, NAME, PLAIN, STARTS_LIKE_A_NUMBER, is_gap, kind_of, refuse_ellipsis
from .dates import DATE
from .headers import RULE, cuts_into_names, is_numbered_header, name_columns
from .names import has_axes, header_key, is_by_number, listed_names
from .sheet import SAMPLE, CellTable, Options, Row

_NUMBERS, _SYMBOLS = {"number", "damaged"}, {"name", "formula"}


def arrange(table: CellTable, name: str | None, options: Options) -> CellTable:
    """Take the heading off a table of all lines, and find the columns' names."""
    rows, where = table.body, table.where
    _cut_to(_filled_width(rows), rows)
    start = _first_row(table, options) if rows else 0
    picked = "" if name is None or is_by_number(name) else name
    if picked and (first := _sample(rows[start : start + 1])) and "number" not in _kinds(first):
        start += {*listed_names(picked, first)} <= {*first}  # Formulas that are asked for by name.
    table.heading, body = rows[:start], rows[start:]
    if options.flatten:
        body = [row._replace(cells=[cell]) for row in body for cell in row.cells if cell]
    if not body:
        last = f": line {rows[-1].line} is {brief(rows[-1].text)!r}" if rows else ""
        raise InputError(f"{where} holds no numbers{last}")
    _make_rectangle(body, table.heading, where)
    _refuse_footer(table, body)
    cells, notes = settle_tuples([row.cells for row in body], False, options)
    if cells[0] != body[0].cells:
        body = [r._replace(cells=c) for r, c in zip((r for r in body for _ in r.cells), cells)]
        _make_rectangle(body, table.heading, where)
    table.body, table.notes = body, [f"{where}: {note}" for note in notes]
    is_unnamed = options.flatten or options.header is False
    named = () if is_unnamed else name_columns(table, name, options.index)
    keys = set(map(header_key, table.headers))
    understood = named if "x" in keys or keys - {""} == {"y"} or picked or options.header else ()
    if left := [r for r in table.heading if r not in understood and not RULE.fullmatch(r.text)]:
        shown = [f"line {row.line}: {brief(' '.join(row.cells).strip())!r}" for row in left]
        if len(left) > 3:
            shown[1:-1] = [f"{len(left) - 2} more lines"]
        verb = "is" if len(left) == 1 else "are"
        table.notes.append(f"{where}, {' and '.join(shown)} {verb} taken as a heading")
    return table


def _first_row(table: CellTable, options: Options) -> int:
    rows, last = table.body, table.body[-1]
    likely: list[int] = []
    for k, row in enumerate(rows):
        goes_on = likely[-1:] == [k - 1] and len(row.cells) == len(rows[k - 1].cells)
        if (goes_on and row.cells[0] and PLAIN.fullmatch(row.cells[-1])) or _is_like_a_row(rows, k):
            likely.append(k)
    start = likely.pop() if likely else len(rows)
    for k in reversed(likely):
        if k + 1 == start or _belongs(table, k, start, options):
            start = k
    if options.header:  # Unless the line above has a word for each column, it is the next.
        above = rows[start - 1]
        may_lack_one = bool(options.index or above.indent > last.indent or not above.cells[0])
        is_short = sum(map(bool, above.cells)) + may_lack_one < sum(map(bool, last.cells))
        return 1 if start == len(rows) else start + (is_short or not start)
    while start and len(rows[start - 1].cells) == len(last.cells):
        below = rows[start : start + SAMPLE]
        if options.header is None and not _is_row_of_symbols(rows[start - 1], below):
            break
        start -= 1
    return start


def _refuse_footer(table: CellTable, body: Sequence[Row]) -> None:
    """Under a block of rows with more numbers, the closing block may be only their summary."""
    size = len(body) * sum(kind_of(cell) != "text" for cell in body[0].cells[:SAMPLE])
    for count, group in groupby(table.heading, _numbers_if_a_row):
        if count > 1 and count * len([*group]) > max(size, count):
            raise InputError(
                f"{table.place(body[0])}: this may be the table, or a footer to the rows above it; "
                f"use --skip-lines 1..{body[0].line - 1}, or skip the footer's lines"
            )


def _numbers_if_a_row(line: Row) -> int:
    """How many of its words are numbers, if most are."""
    words = re.findall(r'[^\s,;|"]+', line.text)
    count = sum(bool(PLAIN.fullmatch(word)) for word in words)
    return count if 2 * count > len(words) else 0


def _sample(rows: Sequence[Row]) -> list[str]:
    return [cell for row in rows for cell in row.cells[:SAMPLE]]


def _kinds(cells: Sequence[str]) -> set[str]:
    return {kind_of(cell) for cell in cells if cell}


def _has_decimals(cells: Sequence[str]) -> bool:
    return any(re.fullmatch(r"[-+]?\d*[.,]\d+(?:[eE].*)?", cell) for cell in cells)


def _is_like_a_row(rows: Sequence[Row], k: int) -> bool:
    """Whether it begins with a number, is all entries, or has a number and the table's width."""
    row, last, below = rows[k], rows[-1], rows[k + 1 : k + SAMPLE]
    filled = [cell for cell in row.cells[:50] if cell]
    kinds = _kinds(filled)
    is_second = k and len(rows[k - 1].cells) == len(row.cells) and all(rows[k - 1].cells)
    may_name = below and not (is_second and kinds & _NUMBERS)  # Under a header, it is a row.
    if may_name and _is_unlike(row, _sample(below), below[0]):
        return False
    if below and is_numbered_header(row, below):
        return False
    if not filled or STARTS_LIKE_A_NUMBER.match(filled[0]):
        return True
    if not re.search(r"[^\W_]|^[-=_+|:,;%\[\]\s]+$", row.text):
        return len(row.text) < 25  # Fortran's ******** is a lost number.
    if "text" not in kinds:
        return "name" not in kinds or bool(kinds - {"name", "constant"})
    widths = {len(last.cells)}
    if kind_of(last.cells[0]) not in _NUMBERS:  # Among labelled rows, one may be cut short.
        widths = {len(other.cells) for other in rows[-2:]}
        widths |= {len(row.cells)} if k and len(rows[k - 1].cells) in widths else set()
    if not any(map(DATE.match, last.cells)):  # Then a date belongs to a title.
        kinds = _kinds([cell for cell in filled if not DATE.match(cell)])
    return kind_of(filled[0]) in _NUMBERS or bool(kinds & _NUMBERS and len(row.cells) in widths)


def _is_unlike(row: Row, below: Sequence[str], following: Row) -> bool:
    """Names that could pass for entries but for the numbers below: `x,1`, `E,I`, `1/T,ln(k)`."""
    first, kinds = row.cells[0], _kinds(row.cells[:SAMPLE])
    if NAME.fullmatch(first) and kind_of(first) == "name":
        is_lost = any(map(LOST.fullmatch, row.cells)) and "x" not in row.cells
        return _kinds(below) <= _NUMBERS and not is_lost
    if "number" in kinds or kinds <= {"damaged"} or "formula" in _kinds(below):
        return False
    if kinds == {"constant"}:
        return _has_decimals(below) and all(len(cell) < 2 for cell in row.cells)
    if sum(kind_of(cell) == "number" for cell in _sample([following])) < 2:
        return _has_decimals(below) and kinds <= _SYMBOLS  # Else one slip would hide a row.
    is_wordy = "text" in kinds or (first[:1].isalpha() and "constant" not in kinds)
    return _has_decimals(below) or (is_wordy and "name" not in _kinds(below))


def _is_row_of_symbols(row: Row, below: Sequence[Row]) -> bool:
    """Above symbols a line of short names is a row too, unless it is x, or has x and y."""
    is_labelled = bool(below) and kind_of(below[0].cells[0]) == "text"
    names, cells = list(filter(None, row.cells[is_labelled:])), list(filter(None, _sample(below)))
    has_symbols = not below or (_kinds(cells) & _SYMBOLS and not _has_decimals(cells))
    if "text" in _kinds(names) or not has_symbols or (below and is_numbered_header(row, below)):
        return False
    if list(map(header_key, names)) == ["x"]:
        return cells[:1] == ["y"]
    return not has_axes(names) or (len(names) > 2 and not any(map(str.isdigit, cells)))


def _belongs(table: CellTable, k: int, start: int, options: Options) -> bool:
    """Whether row `k`, cut off from the block at `start`, could still be one of its rows."""
    row, first = table.body[k], table.body[start]
    block = [r for r in table.body[start : start + SAMPLE] if len(r.cells) == len(first.cells)]
    columns = map(_kinds, zip(*(other.cells for other in block)))
    numeric = [n for n, kinds in enumerate(columns) if kinds & _NUMBERS and "text" not in kinds]
    between = table.body[max(k + 1, start - SAMPLE) : start]
    headers = [x for x in between if any(cuts_into_names(x, block, table.delimiter, options.index))]
    width = _filled_width([*block, *(x for x in headers if len(x.cells) == len(first.cells))])
    fits = numeric and numeric[-1] < len(row.cells) and not any(row.cells[width:])
    if not (fits and all(_could_replace(row.cells[n], first.cells[n]) for n in numeric)):
        return bool(STARTS_LIKE_A_NUMBER.match(row.text)) and (options.flatten or not headers)
    names = [cell for line in headers[-1:] for n, cell in enumerate(line.cells) if n in numeric]
    if len(names) > 1 and "text" in _kinds(names) and not any(map(is_gap, names)):
        line = headers[-1]
        raise InputError(
            f"{table.place(line)}: {brief(line.text)!r} stands between rows of numbers. If it "
            f"is the header of the table that you want, use --skip-lines 1..{line.line - 1}; "
            f"to read the rows on both sides of it, use --skip-lines {line.line}"
        )
    return True


def _could_replace(cell: str, model: str) -> bool:
    """Whether it could stand in the model's column. Symbols stand only among whole numbers."""
    if is_gap(cell) or is_gap(model):
        return True
    strangers = {"text", "name"} if _has_decimals([model]) else {"text"}
    return kind_of(cell) not in strangers and bool(DATE.match(cell)) == bool(DATE.match(model))


def _filled_width(rows: Sequence[Row]) -> int:
    """Without the empty cells that a spreadsheet adds to each row."""
    width = 1
    for row in rows:
        if any(row.cells[width:]):
            width = max(k + 1 for k, cell in enumerate(row.cells) if cell)
    return width


def _cut_to(width: int, rows: Sequence[Row]) -> None:
    for row in rows:
        del row.cells[width:]


def _make_rectangle(body: list[Row], heading: Sequence[Row], where: str) -> None:
    width = _filled_width(body)
    if heading and all(heading[-1].cells[1:]):  # A named column counts, though it be empty.
        width = max(width, min(len(row.cells) for row in (heading[-1], *body)))
    _cut_to(width, body)
    if odd := next((row for row in body if len(row.cells) != len(body[0].cells)), None):
        for row in body:
            refuse_ellipsis(row.text.replace(" .. ", "..."), f"{where}, line {row.line}: ")
        raise InputError(
            f"{where}, line {odd.line}: this row has {len(odd.cells)} cell(s), but line "
            f"{body[0].line} has {len(body[0].cells)}. Mend it, leave a line out with "
            f"--skip-lines {odd.line}, or read all numbers as one list with --flatten"
        )
