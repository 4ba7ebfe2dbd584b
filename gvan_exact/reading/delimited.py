"""Numbers in text: a display of variables, an array in brackets, or a table."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from itertools import pairwise

from ..parsing.text import plain_typography
from ..support.errors import GvanError, InputError, LimitError
from .brackets import is_bracketed, read_bracketed
from .cells import STARTS_LIKE_A_NUMBER, is_surely_a_point, kind_of
from .columns import choose_columns
from .displays import read_display, scaled, split_variables
from .lines import COMMENT_MARK, find_delimiter, lines_and_comments, split_cells
from .names import pick
from .plain_rows import read_plain_rows
from .sheet import CellTable, Options, Row, Sheet, check_cell_count
from .table_numbers import check_comments, find_decimal, table_sheet
from .tables import arrange

_TIBBLE_END = re.compile(r"# (?:[ℹi]|(?:…|\.{3}) with) [\d,]+ more (?:row|variable)")  # R's.
# MatrixMarket's first line, and an entry as SciPy, MATLAB and Octave print it: "  (1, 2)  0.5".
_SPARSE_HEAD = re.compile(r"%%MatrixMarket +matrix +coordinate", re.IGNORECASE)
_SPARSE_ENTRY = re.compile(r"\([0-9]+, ?[0-9]+\)\s[^,]+")
_HEAD_LINES = 300  # Of a long file, these show how it is laid out.


def read_text(text: str, where: str, name: str | None, options: Options) -> Sheet:
    check_cell_count(max(map(text.count, "\n,;")), where)
    text = plain_typography(text)
    if _SPARSE_HEAD.match(text):
        raise InputError(f"{where}, line 1: a sparse matrix is not read; save it as a full one")
    with suppress(GvanError):  # The whole file may settle what its head leaves open.
        if (sheet := _read_long(text, where, name, options)) is not None:
            return sheet
    lines, comments = lines_and_comments(text)
    if cut := next((line for line in comments if _TIBBLE_END.match(line.text)), None):
        raise InputError(
            f"{where}, line {cut.line}: the printout is shortened; save the whole table"
        )
    variables = split_variables(lines, where)
    if len(variables) < 2:
        return _read_lines(lines, comments, where, None if name in variables else name, options)
    readers = {
        key: partial(_read_lines, part, [], f"{where}:{key}", None, options)
        for key, part in variables.items()
    }
    return pick(readers, where, name, options)


def _read_lines(
    lines: list[Row], comments: list[Row], where: str, name: str | None, options: Options
) -> Sheet:
    if not options.pairs:
        _refuse_sparse_printout(lines, where)
    display = read_display(lines, where)
    options = dataclasses.replace(options, flatten=options.flatten or display.is_list)
    is_bare = bool(display.lines and STARTS_LIKE_A_NUMBER.match(display.lines[0].text))
    if is_bare and len(display.lines) < len(lines):  # Its first line is known to be data.
        index = options.index if display.has_index else bool(options.index)
        options = dataclasses.replace(options, header=bool(options.header), index=index)
    if is_bracketed(whole := "\n".join(line.text for line in display.lines)):
        try:
            sheet = read_bracketed(whole, options)
        except (InputError, LimitError) as error:
            raise type(error)(f"{where}: {error}") from None
        sheet = Sheet(sheet.cells, notes=tuple(f"{where}: {note}" for note in sheet.notes))
        sheet = pick(sheet, where, name, options)
    else:
        table = _table(display.lines, comments, where, name, options)
        if display.has_index and not table.headers and len(table.body[0].cells) == 2:
            table.headers = ["", "values"]
        if options.keeps_gaps and not options.flatten and len(table.body[0].cells) == 1:
            _refuse_empty_lines(table, options)
        sheet = table_sheet(table, name, options)
    return sheet if display.factor is None else scaled(sheet, display.factor, where)


def _refuse_sparse_printout(lines: list[Row], where: str) -> None:
    """Its indices would be read as complex numbers. Programs indent them; people do not."""
    if lines and lines[-1].indent and _SPARSE_ENTRY.fullmatch(lines[-1].text):
        entries = [line for line in lines if line.text.startswith("(")]
        if all(_SPARSE_ENTRY.fullmatch(line.text) for line in entries):
            raise InputError(
                f"{where}, line {entries[0].line}: this looks like an entry of a sparse matrix; "
                "save it as a full one. If the pair is a complex number, use --pairs complex"
            )


def _refuse_empty_lines(table: CellTable, options: Options) -> None:
    """A spreadsheet saves an empty cell so. To pass over it would shift the values that follow."""
    known = options.skip_lines | {line.line for line in table.comments}
    steps = [range(a.line + 1, b.line) for a, b in pairwise(table.body)]
    is_double_spaced = len(steps) > 1 and all(steps)
    if not is_double_spaced and (empty := [s[0] for s in steps if s and known.isdisjoint(s)]):
        raise InputError(
            f"{table.where}, line {empty[0]}: an empty line in a column may be a missing value. If "
            f"so, write NA there; if not, use --skip-lines {empty[0]}"
        )


def _table(
    lines: list[Row], comments: list[Row], where: str, name: str | None, options: Options
) -> CellTable:
    delimiter = options.delimiter
    if lines and (declared := re.fullmatch(r'"?sep=(.)"?', lines[0].text)):  # Excel's convention.
        delimiter, lines = delimiter or declared[1], lines[1:]
    delimiter = delimiter or find_delimiter(lines, options, where)
    rows = _split(lines, delimiter, where)
    # A spreadsheet opens a table that is set with spaces as one column, and saves it so.
    if options.delimiter is None and rows and sum(map(bool, rows[-1].cells)) == 1:
        decimals = list(filter(is_surely_a_point, split_cells("".join(rows[-1].cells), " ")))
        if len(decimals) > 1 and all(map(STARTS_LIKE_A_NUMBER.match, decimals)):
            lines = [Row(row.line, " ".join(row.cells).strip()) for row in rows]
            delimiter, rows = " ", _split(lines, " ", where)
    _cut_comments(rows, delimiter)
    return arrange(CellTable(where, rows, [], delimiter, comments=comments), name, options)


def _cut_comments(rows: list[Row], delimiter: str) -> None:
    """`% ab,1` could be cells. It is a comment if the row is as wide as the others without it."""
    marks = {k: mark for k, row in enumerate(rows) if (mark := COMMENT_MARK.search(row.text))}
    last = next((rows[k].cells for k in reversed(range(len(rows))) if k not in marks), [""])
    for k, mark in marks.items() if kind_of(last[0]) == "number" else ():
        cells = split_cells(text := rows[k].text[: mark.start()].rstrip(), delimiter)
        if len(cells) == len(last) and '"' not in text:
            rows[k] = rows[k]._replace(text=text, cells=cells)


def _split(lines: Sequence[Row], delimiter: str, where: str) -> list[Row]:
    rows, count = [], 0
    for line in lines:
        text = line.text if delimiter == ";" else line.text.removesuffix(";")
        if count > 10**5 or len(text) > 10**6:  # Refuse an endless line before it is cut up.
            check_cell_count(count + text.count(delimiter) // 2, where)
        count += len(cells := split_cells(text, delimiter))
        if "\n" in text:
            parts = [split_cells(part, delimiter) for part in text.split("\n")]
            whole = [part for part in parts if len(part) >= len(cells)]
            if sum(any(map(STARTS_LIKE_A_NUMBER.match, part)) for part in whole) > 1:
                raise InputError(
                    f"{where}, line {line.line}: a quotation mark here is closed only on line "
                    f"{line.line + len(parts) - 1}, and would hide rows; close it or remove it"
                )
        # pandas writes "" for a missing value in a lone column; that is no empty row.
        if any(cell.strip(",;") for cell in cells) or text == '""':
            rows.append(Row(line.line, text, cells, line.indent))
    return [row for row in rows if row.text != '""' or len(rows[-1].cells) == 1]


def _read_long(text: str, where: str, name: str | None, options: Options) -> Sheet | None:
    """A long table at once, if every row is plain decimals laid out as its first rows are."""
    *head, rest = text.split("\n", _HEAD_LINES)
    if len(head) < _HEAD_LINES or options.flatten:
        return None
    lines, comments = lines_and_comments("\n".join(head))
    is_display = split_variables(lines, where) or read_display(lines, where).lines != lines
    if is_display or is_bracketed("\n".join(line.text for line in lines)):
        return None
    table = _table(lines, comments, where, name, options)
    first, picked = table.body[0], choose_columns(table, name, options)
    decimal = find_decimal(table, picked, options)
    check_comments(table, picked)
    has_points = any(is_surely_a_point(row.cells[k]) for row in table.body for k in picked)
    is_settled = options.decimal or decimal == "comma" or has_points or table.delimiter != ";"
    body = "\n".join([*head[first.line - 1 :], rest])
    has_gaps = options.keeps_gaps and len(first.cells) == 1 and re.search(r"\n\s*\n\s*\S", body)
    if len(table.body) < _HEAD_LINES // 2 or has_gaps or not is_settled:
        return None
    check_cell_count(len(first.cells) * body.count("\n") // 2, where)
    if (cells := read_plain_rows(body, len(first.cells), table.delimiter, decimal)) is None:
        return None
    check_cell_count(cells.size, where)
    return Sheet(cells, tuple(table.headers), tuple(table.notes)).columns(picked)
