"""The numbers, dates and gaps in the chosen columns of a table."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from flint import fmpq

from ..parsing.literals import Literal
from ..support.errors import InputError, LimitError, brief
from ..support.limits import check_limit
from ..values.scalars import height, is_rational, is_symbolic
from . import cells
from .columns import choose_columns, holds_words
from .dates import DATE, read_dates
from .lines import split_cells
from .sheet import TYPED_CELLS, Cell, CellTable, Options, Row, Sheet, text_sheet

_PART_OF_A_DATE = re.compile(r"(?:[12]?[0-9]|3[01])/(?:[12]?[0-9]|3[01]|(?:19[0-9]|20[0-3])[0-9])")
_WORD = re.compile(r"[^\W\d]{3}\D*")
_UNCHECKED_BITS = 10**8  # Below this the size limit is not looked up.


def table_sheet(table: CellTable, name: str | None, options: Options) -> Sheet:
    return read_columns(table, choose_columns(table, name, options), options)


def find_decimal(table: CellTable, picked: Sequence[int], options: Options) -> str:
    """`point` or `comma`; an error where the text allows both."""
    seen: dict[str, tuple[Row, str]] = {}
    has_semicolons = table.delimiter == ";"
    for row in () if options.decimal else table.body:
        for cell in (row.cells[k].removesuffix("-") for k in picked):
            if cells.has_decimal_comma(cell):
                may_group = not has_semicolons and cells.GROUPED["point"].fullmatch(cell)
                seen.setdefault("comma?" if may_group else "comma", (row, cell))
            elif not cells.is_gap(cell):
                may_group = has_semicolons and cells.GROUPED["comma"].fullmatch(cell)
                mark = "whole" if "." not in cell else "point?" if may_group else "point"
                seen.setdefault(mark, (row, cell))
    if "comma" in seen and (point := seen.get("point") or seen.get("point?")):
        raise InputError(
            f"{table.where} has a decimal comma on line {seen['comma'][0].line} "
            f"({brief(seen['comma'][1])}) and a point on line {point[0].line} ({brief(point[1])}). "
            "If the points separate thousands, use --decimal comma"
        )
    if seen.keys() == {"point?", "whole"} or ("comma?" in seen and "comma" not in seen):
        row, cell = seen.get("comma?") or seen["point?"]
        raise InputError(
            f"{table.place(row)}: the {'comma' if 'comma?' in seen else 'point'} in {brief(cell)} "
            "may mark decimals or thousands; name the decimal mark with --decimal comma or "
            "--decimal point"
        )
    return options.decimal or ("comma" if "comma" in seen else "point")


def read_columns(table: CellTable, picked: Sequence[int], options: Options) -> Sheet:
    if table.has_lines:
        _drop_remarks(table, picked)
        check_comments(table, picked)
    dates = {k: _read_dates(table, k, options) for k in picked}
    numeric = [k for k in picked if not dates[k]]
    decimal = find_decimal(table, numeric, options)
    # Only alone is 12:30 a range; in a table it is a time.
    is_alone = len(table.body) == len(picked) == 1 and numeric and table.delimiter != TYPED_CELLS
    rows: list[list[Cell]] = []
    headers, bits = [table.headers[k] for k in picked if table.headers], 0
    is_wordy = len(headers) > 1 and all(map(cells.NAME.match, headers))
    for position, row in enumerate(table.body):
        try:
            if [row.cells[k] for k in picked] == headers and is_wordy:
                raise InputError("the header comes again")
            values: list[Cell]
            if is_alone and re.search(r":|\.\.(?!\.)", row.cells[picked[0]]):
                values = [*cells.expand_cell(row.cells[picked[0]], decimal)]
            else:
                values = [dates[k].get(position) or _read(row, k, decimal, options) for k in picked]
        except (InputError, LimitError) as error:
            can_skip = table.has_lines and isinstance(error, InputError)
            hint = f". To leave the line out, use --skip-lines {row.line}" * can_skip
            if hint and position == 0 and not table.headers and len(table.body) > 1:
                hint += "; if it names the columns, use --header yes"
            raise type(error)(f"{table.place(row)}: {error}{hint}") from None
        rows.append(values)
        bits += sum(height(c.value) for c in values if type(c) is Literal and is_rational(c.value))
        if bits > _UNCHECKED_BITS:
            check_limit("result_bytes", bits // 8, f"the size in bytes of {table.where}'s numbers")
    if table.has_lines:
        _check_symbols(table, rows)
        _check_total(table, picked, rows, options)
    texts = [[row.cells[k] for k in numeric] for row in table.body]
    table.notes += [f"{table.where}: {note}" for note in cells.notes_on_spelling(texts)]
    if gaps := [row for row, values in zip(table.body, rows) if None in values]:
        more = f", and in {len(gaps) - 1} more row(s)" * (len(gaps) > 1)
        table.notes.append(f"{table.place(gaps[0])}: a value is missing here{more}")
    is_range = len(rows[0]) != len(picked)
    return text_sheet(rows, [] if is_range else headers).noting(*table.notes)


def _drop_remarks(table: CellTable, picked: Sequence[int]) -> None:
    """A row that is empty but for a remark at its side is an empty row."""
    end = max(picked) + 1
    lines = {r.line for r in table.body if not any(r.cells[:end]) and holds_words(r.cells[end:])}
    if len(picked) > 1 and 0 < len(lines) < len(table.body):
        listing = brief(", ".join(map(str, sorted(lines))))
        table.notes.append(f"{table.where}, line {listing}: a lone remark is not read")
        table.body = [row for row in table.body if row.line not in lines]


def check_comments(table: CellTable, picked: Sequence[int]) -> None:
    """Where the first column is not read, a comment such as `#1,2,4` may be a row."""
    top = table.heading[0].line if table.heading else 0
    for line in table.comments if 0 not in picked else ():
        row = split_cells(line.text, table.delimiter)
        is_label = line.line > top and row[0][1:2].strip()  # `# 1,2,4` is a row struck out.
        is_full = max(picked) < len(row) <= len(table.body[0].cells)
        if is_label and is_full and all(cells.kind_of(row[k]) == "number" for k in picked):
            raise InputError(
                f"{table.place(line)}: {brief(line.text)!r} may be a comment or a row. If it is a "
                f"row, put its first cell in quotes; if not, use --skip-lines {line.line}"
            )


def _read_dates(table: CellTable, k: int, options: Options) -> dict[int, str]:
    """ISO dates by their rows' positions, if the column begins with a date."""
    present = (n for n, row in enumerate(table.body) if not cells.is_gap(row.cells[k]))
    first = next(present, None)
    if first is None or not DATE.fullmatch(table.body[first].cells[k]):
        _check_fractions(table, k)
        return {}
    positions = [first, *present]
    spelled = [(table.place(table.body[n]), table.body[n].cells[k]) for n in positions]
    return dict(zip(positions, read_dates(spelled, options.date_order, table.notes)))


def _check_fractions(table: CellTable, k: int) -> None:
    """A column such as 1/15, 1/16, 1/17 or 11/2024 may hold dates."""
    if not all(_PART_OF_A_DATE.fullmatch(row.cells[k]) for row in table.body):
        return
    pairs = [tuple(map(int, cell.split("/"))) for cell in table.column(k)]
    days = pairs if max(pairs)[0] <= 12 else [pair[::-1] for pair in pairs]  # Month, then day.
    is_named = table.headers and not cells.SYMBOL.fullmatch(table.headers[k])
    is_in_order = len(days) > 1 and days == sorted(days) and days[-1][0] <= 12
    is_daily = is_in_order and len(days) > 2 and all(b[1] - a[1] <= 1 for a, b in pairwise(days))
    place = f"{table.place(table.body[0])}: {table.body[0].cells[k]}"
    advice = "write a date in full, as in 2024-01-15"
    if is_named and is_daily and 12 < days[0][1] < 32:
        raise InputError(f"{place} may be a date or a fraction; {advice}, and a fraction as 1//15")
    if pairs[0][1] > 31 or (is_in_order and (is_named or max(map(max, days)) > 12)):
        table.notes.append(f"{place} is read as a fraction; {advice}")


def _read(row: Row, k: int, decimal: str, options: Options) -> Literal | None:
    if cells.is_gap(cell := row.cells[k]):
        cells.check_gap(cell, f"cell {k + 1}", options)
        return None
    literal = cells.parse_table_cell(cell, decimal)
    if row.text and not is_rational(literal.value) and not cells.has_short_symbols(literal.value):
        raise InputError(f"{brief(cell)!r} is not a number")
    return literal


def _check_symbols(table: CellTable, rows: Sequence[Sequence[Cell]]) -> None:
    """Among measured decimals, a stray letter is a mistake far more often than a symbol."""
    numbers = [cell for row in rows for cell in row if type(cell) is Literal]
    if symbols := [n for n in numbers if type(n.value) is not fmpq and is_symbolic(n.value)]:
        cells.refuse_unit_as_letter(cell for row in table.body for cell in row.cells)
        if any(number.is_decimal and not is_symbolic(number.value) for number in numbers):
            row = next(row for row, values in zip(table.body, rows) if symbols[0] in values)
            raise InputError(
                f"{table.place(row)}: a letter among decimals is not taken for a symbol. To "
                f"leave the line out, use --skip-lines {row.line}; to keep it, write fractions"
            )


def _check_total(
    table: CellTable, picked: Sequence[int], rows: Sequence[Sequence[Cell]], options: Options
) -> None:
    """A labelled last row may sum up the others. A number of few digits can do so by luck."""
    last = table.body[-1]
    if len(rows) < 3 or not holds_words([c for k, c in enumerate(last.cells) if k not in picked]):
        return
    digits = [_digits_summed_up(column) for column in zip(*rows)]
    is_labelled = 0 not in picked and len(picked) > 1
    # A word stands out under labels such as 1, 2, 3 or A, B, C.
    is_odd = is_labelled and not any(map(_WORD.fullmatch, table.column(0)[:-2]))
    is_odd = is_odd and any(map(_WORD.fullmatch, table.column(0)[-2:]))
    if options.index or rows[-1] == rows[-2] or not (is_odd or all(digits) or max(digits) > 2):
        return
    doubt = f"{table.place(last)}: this row may sum up the others. If it is a summary, use "
    doubt += f"--skip-lines {last.line}"
    if sum(digits) > 1 if is_odd else is_labelled and all(digits) and sum(digits) > 2:
        raise InputError(f"{doubt}; if it is data, use --index yes")
    table.notes.append(doubt)


def _digits_summed_up(column: Sequence[Cell]) -> int:
    """Those of the last cell, if it is the sum or the mean of the others, perhaps rounded."""
    numbers = [cell for cell in column if type(cell) is Literal and type(cell.value) is fmpq]
    if len(numbers) < len(column):
        return 0
    *others, end = numbers
    total = sum(cell.value for cell in others)
    slack = abs(end.value) / 10 ** (end.digits - 1) / 2 if end.is_decimal and end.digits > 1 else 0
    is_summary = min(abs(total - end.value), abs(total / len(others) - end.value)) <= slack
    return end.digits * is_summary
