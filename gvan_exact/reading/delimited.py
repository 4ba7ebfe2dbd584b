"""Numbers in text. A line is data, a comment, empty, or part of the heading: none is dropped."""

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
from .cells import has_decimal_comma, is_surely_a_point, refuse_ellipsis, split_cells
from .columns import choose_columns
from .dialect import STARTS_LIKE_A_NUMBER, Line, find_delimiter, numbered_lines
from .displays import is_variable, read_display, scaled, split_variables
from .heading import Row
from .lists import read_rows, settle_tuples
from .names import pick
from .plain_rows import read_plain_rows
from .sheet import Options, Sheet, check_cell_count
from .table_numbers import find_decimal, table_sheet
from .tables import CellTable, arrange

_HEAD_LINES = 300  # Of a long file, these show how it is laid out.
_LONE_NUMBER = re.compile(r"[-+.]*[0-9][^\s,;]*")
_EMPTY_LINE_IN_A_COLUMN = re.compile(
    rf"^ *{_LONE_NUMBER.pattern} *\n(?=[ \t]*\n\s*{_LONE_NUMBER.pattern} *$)", re.MULTILINE
)


def read_list(text: str, options: Options | None = None) -> Sheet:
    """Numbers typed as one argument: `-1,0,1/2`, `a,b,c`, `1..20` or `[1 2; 3 4]`."""
    text, options = plain_typography(text).strip(), options or Options()
    if not text:
        raise InputError("the list of numbers is empty")
    if text[0] in "[{" or is_bracketed(text):
        return read_bracketed(text, dataclasses.replace(options, flatten=False))
    refuse_ellipsis(text)
    cells = split_cells(text, find_delimiter([Line(1, text)], None, None))
    rows, notes = settle_tuples([cells], False, options)
    decimal = "comma" if any(map(has_decimal_comma, cells)) else "point"
    return read_rows(rows, options, decimal).noting(*notes)


def read_text(text: str, where: str, name: str | None, options: Options) -> Sheet:
    check_cell_count(max(map(text.count, "\n,;")), where)
    text = plain_typography(text)
    if options.keeps_gaps and not options.flatten:
        _refuse_empty_lines_in_a_column(text, where, options)
    with suppress(GvanError):  # The whole file may settle what its head leaves open.
        if (sheet := _read_long(text, where, name, options)) is not None:
            return sheet
    lines, comments = _lines_and_comments(text, options)
    if variables := split_variables(lines, where):
        readers = {
            key: partial(_read_lines, part, [], f"{where}:{key}", None, options)
            for key, part in variables.items()
        }
        return pick(readers, where, name, options)
    return _read_lines(lines, comments, where, None if is_variable(name, lines) else name, options)


def _refuse_empty_lines_in_a_column(text: str, where: str, options: Options) -> None:
    """A spreadsheet saves an empty cell so. To pass over it would shift the values that follow."""
    if not _EMPTY_LINE_IN_A_COLUMN.search(text):
        return
    lines = numbered_lines(text, frozenset())
    numbers = [line.number for line in lines if _LONE_NUMBER.fullmatch(line.text)]
    if all(b - a > 1 for a, b in pairwise(numbers)) and len(numbers) > 2:
        return  # It is double-spaced.
    for match in _EMPTY_LINE_IN_A_COLUMN.finditer(text):
        if (line := text.count("\n", 0, match.end()) + 1) not in options.skip_lines:
            raise InputError(
                f"{where}, line {line}: an empty line in a column may be a missing value. If so, "
                f"write NA there; if not, use --skip-lines {line}"
            )


def _lines_and_comments(text: str, options: Options) -> tuple[list[Line], list[Line]]:
    lines = numbered_lines(text, options.skip_lines)
    return [x for x in lines if not x.is_comment], [x for x in lines if x.is_comment]


def _read_lines(
    lines: list[Line], comments: list[Line], where: str, name: str | None, options: Options
) -> Sheet:
    display = read_display(lines, where)
    if display.is_list:
        options = dataclasses.replace(options, flatten=True)
    is_bare = bool(display.lines and STARTS_LIKE_A_NUMBER.match(display.lines[0].text))
    if is_bare and len(display.lines) < len(lines):  # Its first line is known to be data.
        index = options.index if display.has_index else bool(options.index)
        options = dataclasses.replace(options, header=bool(options.header), index=index)
    whole = "\n".join(line.text for line in display.lines)
    if is_bracketed(whole):
        sheet = pick(_read_array(whole, where, options), where, name, options)
    else:
        table = _table(display.lines, comments, where, name, options)
        if display.has_index and not table.headers and len(table.body[0].cells) == 2:
            table.headers = ["", "values"]
        sheet = table_sheet(table, name, options)
    return sheet if display.factor is None else scaled(sheet, display.factor, where)


def _read_array(text: str, where: str, options: Options) -> Sheet:
    try:
        sheet = read_bracketed(text, options)
    except (InputError, LimitError) as error:
        raise type(error)(f"{where}: {error}") from None
    return dataclasses.replace(sheet, notes=tuple(f"{where}: {note}" for note in sheet.notes))


def _table(
    lines: list[Line], comments: list[Line], where: str, name: str | None, options: Options
) -> CellTable:
    delimiter = options.delimiter
    if lines and (declared := re.fullmatch(r'"?sep=(.)"?', lines[0].text)):  # Excel's convention.
        delimiter, lines = delimiter or declared[1], lines[1:]
    delimiter = delimiter or find_delimiter(lines, options.decimal, where, options.header)
    rows = _split(lines, delimiter, where)
    if options.delimiter is None and _are_spaced_lines_in_one_cell(rows):
        lines = [Line(row.line, " ".join(row.cells).strip()) for row in rows]
        delimiter, rows = " ", _split(lines, " ", where)
    return arrange(rows, comments, delimiter, name, options, where)


def _are_spaced_lines_in_one_cell(rows: Sequence[Row]) -> bool:
    """A spreadsheet opens a table that is set with spaces as one column, and saves it so."""
    last = [cell for cell in rows[-1].cells if cell] or [""]
    decimals = [word for word in split_cells(last[0], " ") if is_surely_a_point(word)]
    return len(last) == 1 and len(decimals) > 1 and all(map(STARTS_LIKE_A_NUMBER.match, decimals))


def _split(lines: Sequence[Line], delimiter: str, where: str) -> list[Row]:
    rows, count = [], 0
    for line in lines:
        text = line.text if delimiter == ";" else line.text.removesuffix(";")
        if len(text) > 10**6:  # Refuse one endless line before it is cut up.
            check_cell_count(count + text.count(delimiter) // 2, where)
        try:
            cells = split_cells(text, delimiter)
        except InputError as error:
            raise InputError(f"{where}, line {line.number}: {error}") from None
        count += len(cells)
        if count > 10**5:
            check_cell_count(count, where)
        # pandas writes "" for a missing value in a lone column; that is no empty row.
        if any(cell.strip(",;") for cell in cells) or text == '""':
            rows.append(Row(line.number, text, cells, line.indent))
    if rows and len(rows[-1].cells) > 1:
        rows = [row for row in rows if row.text != '""']
    if not rows:
        raise InputError(f"{where} holds no numbers")
    return rows


def _read_long(text: str, where: str, name: str | None, options: Options) -> Sheet | None:
    """A long table at once, if every row is plain decimals laid out as its first rows are."""
    *head, rest = text.split("\n", _HEAD_LINES)
    if len(head) < _HEAD_LINES or options.flatten:
        return None
    lines, comments = _lines_and_comments("\n".join(head), options)
    is_display = split_variables(lines, where) or read_display(lines, where).lines != lines
    if is_display or is_bracketed("\n".join(line.text for line in lines)):
        return None
    table = _table(lines, comments, where, name, options)
    first = table.body[0]
    if max(options.skip_lines, default=0) > first.line or len(table.body) < _HEAD_LINES // 2:
        return None
    picked = choose_columns(table, name, options)
    decimal = find_decimal(table, picked, options)
    cells = (row.cells[k] for row in table.body for k in picked)
    may_be_thousands = table.delimiter == ";" and decimal == "point" and options.decimal is None
    if may_be_thousands and not any(map(is_surely_a_point, cells)):
        return None
    body = "\n".join([*head[first.line - 1 :], rest])
    ratios = read_plain_rows(body, len(first.cells), table.delimiter, decimal, where)
    if ratios is None:
        return None
    return Sheet(ratios, tuple(table.headers), tuple(table.notes)).columns(picked)
