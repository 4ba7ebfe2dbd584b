"""Tables in text. A line is data, a comment, empty, or part of the heading: none is dropped."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..errors import GvanError, InputError, LimitError, brief
from ..inputs.scalars import INFINITY, NotFiniteError, height, is_rational
from ..inputs.text import Literal, parse_number, plain_typography
from ..quotas import check_limit
from .brackets import is_bracketed, read_bracketed
from .cells import (
    decimal_mark,
    expand_cell,
    parse_cell,
    refuse_ellipsis,
    refuse_unit_as_letter,
    split_cells,
)
from .dialect import STARTS_LIKE_A_NUMBER, Line, find_delimiter, numbered_lines
from .sheet import Options, Sheet, check_cell_count, header_key, literal_sheet, wanted_columns

_NAME = re.compile(r"[^\W\d]\w*")
_SHORT_SYMBOL = re.compile(r"[^\W\d_]_?[0-9]*|alpha|beta|delta|eps|epsilon|theta|tau|omega|d[txyz]")


class Row(NamedTuple):
    line: int
    cells: list[str]


def read_list(text: str, options: Options) -> Sheet:
    """Numbers typed as one argument: `-1,0,1/2`, `a,b,c`, `1..20` or `[1 2; 3 4]`."""
    text = plain_typography(text).strip()
    if not text:
        raise InputError("the list of numbers is empty")
    refuse_ellipsis(text)
    if text[0] in "[{" or is_bracketed(text):
        return read_bracketed(text)
    delimiter = find_delimiter([Line(1, text)], options.decimal, None)
    cells = split_cells(text, delimiter)
    if "" in cells:
        raise InputError(f"entry {cells.index('') + 1} of {brief(text)!r} is empty")
    refuse_unit_as_letter(cells)
    decimal = options.decimal or decimal_mark(((1, cell) for cell in cells), ";", "the list")
    literals: list[Literal] = []
    for cell in cells:
        literals += expand_cell(cell, decimal)
        check_limit("nodes", len(literals), "the length of the list")
    return literal_sheet([literals])


def read_text(text: str, where: str, name: str | None, options: Options) -> Sheet:
    check_cell_count(max(map(text.count, "\n\r,;")), where)
    everything = numbered_lines(plain_typography(text), options.skip_lines)
    lines = [line for line in everything if not line.is_comment]
    delimiter = options.delimiter
    if lines and (declared := re.fullmatch(r'"?sep=(.)"?', lines[0].text)):  # Excel's convention.
        delimiter, lines = delimiter or declared[1], lines[1:]
    if not lines:
        raise InputError(f"{where} holds no numbers")
    whole = "\n".join(line.text for line in lines)
    if is_bracketed(whole) or re.match(r"\s*[\[{]{2}|\s*[\[{]\s*[-+.0-9]", whole):
        return _read_array(whole, where, name)
    delimiter = delimiter or find_delimiter(lines, options.decimal, where)
    rows = _split(lines, delimiter, where)
    heading, body = _divide(rows, where)
    if options.flatten:
        body = [Row(row.line, [cell]) for row in body for cell in row.cells if cell]
    comments = [line for line in everything if line.is_comment and line.number < body[0].line]
    width = _width(body, where)
    headers = _headers(heading, comments[-1:], lines, delimiter, width)
    notices = _heading_notices(heading, headers, where)
    if (
        not headers
        and [header_key(row.cells[0]) for row in body] in (["x", "y"], ["y", "x"])
        and width > 1
    ):
        headers = [row.cells[0] for row in body]
        body = [Row(body[0].line, [row.cells[k] for row in body]) for k in range(1, width)]
        width = 2
    headers, body = _without_blank_columns(headers, body, width)
    picked = wanted_columns(name, headers, len(body[0].cells), where)
    if name is None and len(picked) < len(headers):
        notices.append(f"{where}: only the columns x and y are read")
    cells = ((row.line, row.cells[k]) for row in body for k in picked)
    decimal = options.decimal or decimal_mark(cells, delimiter, where)
    literals = _parse(body, picked, decimal, headers, where)
    return literal_sheet(
        literals, headers=tuple(headers[k] for k in picked if headers), notices=tuple(notices)
    )


def _read_array(text: str, where: str, name: str | None) -> Sheet:
    try:
        refuse_ellipsis(text)
        sheet = read_bracketed(text)
    except (InputError, LimitError) as error:
        raise type(error)(f"{where}: {error}") from None
    return sheet.columns(wanted_columns(name, (), sheet.cells.shape[1], where))


def _split(lines: Sequence[Line], delimiter: str, where: str) -> list[Row]:
    rows, count = [], 0
    for line in lines:
        text = line.text if delimiter == ";" else line.text.removesuffix(";")
        check_cell_count(count + text.count(delimiter) // 8, where)
        try:
            cells = split_cells(text, delimiter)
        except InputError as error:
            raise InputError(f"{where}, line {line.number}: {error}") from None
        count += len(cells)
        # pandas writes "" for a missing value in a lone column; that is no empty row.
        if any(cell.strip(",;") for cell in cells) or text == '""':
            rows.append(Row(line.number, cells))
    check_cell_count(count, where)
    if not rows:
        raise InputError(f"{where} holds no numbers")
    return rows


def _kind(cell: str) -> str:
    """`number`, `symbolic`, `name` (a bare word, which may be either) or `text`."""
    try:
        value = parse_number(cell).value
    except NotFiniteError:
        return "number"
    except GvanError:
        return "number" if STARTS_LIKE_A_NUMBER.match(cell) and " " not in cell else "text"
    if value is INFINITY or is_rational(value) or value.is_number:
        return "constant" if _NAME.fullmatch(cell) else "number"
    if not _has_short_symbols(value):
        return "text"
    return "name" if _NAME.fullmatch(cell) or cell[0].isalpha() and cell[-1] == ")" else "symbolic"


def _has_short_symbols(value: object) -> bool:
    return all(_SHORT_SYMBOL.fullmatch(str(s)) for s in getattr(value, "free_symbols", ()))


def _divide(rows: list[Row], where: str) -> tuple[list[Row], list[Row]]:
    """The titles and headers, and the data."""
    width = len(rows[-1].cells)
    start = len(rows)
    for k, row in enumerate(rows):
        filled = [cell for cell in row.cells if cell]
        if not filled or STARTS_LIKE_A_NUMBER.fullmatch(filled[0][:2].rstrip(".") or "x"):
            start = k
            break
        kinds = {"text" if len(cell) > 200 and " " in cell else _kind(cell) for cell in filled[:50]}
        is_full = len(row.cells) == width
        if "text" not in kinds and (
            "number" in kinds or "symbolic" in kinds or kinds == {"constant"}
        ):
            start = k
            break
        if "number" in kinds and (
            _kind(filled[0]) == "number" or (is_full and not _header_follows(rows, k))
        ):
            start = k
            break
    symbols_follow = start == len(rows) or any(
        _NAME.search(cell) and _kind(cell) in ("name", "symbolic")
        for row in rows[start : start + 20]
        for cell in row.cells[:20]
    )
    # Among symbols, a row of short names is data too, unless it is the header x or x, y.
    while symbols_follow and start and len(rows[start - 1].cells) == width:
        cells = rows[start - 1].cells
        is_header = sorted(map(header_key, cells)) in (["x"], ["x", "y"]) and start < len(rows)
        if "text" in map(_kind, cells) or (is_header and rows[start].cells != ["y"]):
            break
        start -= 1
    if start == len(rows):
        raise InputError(
            f"{where} holds no numbers: line {rows[-1].line} is {brief(' '.join(rows[-1].cells))!r}"
        )
    return rows[:start], rows[start:]


def _header_follows(rows: Sequence[Row], k: int) -> bool:
    return k + 1 < len(rows) and all(_kind(cell) in ("name", "text") for cell in rows[k + 1].cells)


def _width(body: list[Row], where: str) -> int:
    """The rows' common length. Empty cells past it, which a spreadsheet adds, are cut off."""
    width = max(max((k + 1 for k, cell in enumerate(row.cells) if cell), default=1) for row in body)
    for row in body:
        del row.cells[width:]
    for row in body:
        if len(row.cells) != len(body[0].cells):
            raise InputError(
                f"{where}, line {row.line}: {len(row.cells)} cell(s), but line {body[0].line} has "
                f"{len(body[0].cells)}. Mend it, leave a line out with --skip-lines {row.line}, or "
                "read all numbers as one list with --flatten"
            )
    return width


def _headers(
    heading: Sequence[Row],
    comments: Sequence[Line],
    lines: Sequence[Line],
    delimiter: str,
    width: int,
) -> list[str]:
    texts = {line.number: line.text for line in lines}

    # "x (m)  y (s)" has its spaces inside the names, and a header may have its own delimiter.
    def readings(text: str) -> list[list[str]]:
        bare = re.sub(r"\s*[\[(][^\])]*[\])]", "", text)
        return [split_cells(text, delimiter), re.split(r"\s{2,}", text), re.split(r"[\s,;]+", bare)]

    def fitting(options: list[list[str]]) -> list[list[str]]:
        return [
            cells[:width] for cells in options if len(cells) >= width and not any(cells[width:])
        ]

    written = fitting([cells for row in reversed(heading) for cells in readings(texts[row.line])])
    commented = fitting([cells for line in comments for cells in readings(line.text)])
    with_axes = [cells for cells in written + commented if {"x", "y"} & set(map(header_key, cells))]
    if with_axes:
        return with_axes[0]
    last = fitting([heading[-1].cells]) if heading else []
    return last[0] if last and all(last[0][1:]) else []


def _heading_notices(heading: Sequence[Row], headers: Sequence[str], where: str) -> list[str]:
    obvious = {"x", "y"} & set(map(header_key, headers))
    return [
        f"{where}, line {row.line}: {brief(' '.join(row.cells).strip())!r} is taken as a heading"
        for row in heading
        if not (obvious and row.cells[: len(headers)] == list(headers))
    ]


def _without_blank_columns(
    headers: list[str], body: list[Row], width: int
) -> tuple[list[str], list[Row]]:
    """Also without the unnamed column of row numbers that pandas and R write first."""
    named = [bool(header) for header in headers] or [False] * width
    kept = [k for k in range(width) if named[k] or any(row.cells[k] for row in body)] or [0]
    if headers and not named[0] and len(kept) > 1 and kept[0] == 0:
        first = [row.cells[0] for row in body]
        if any(first == [str(k + base) for k in range(len(body))] for base in (0, 1)):
            kept = kept[1:]
    if len(kept) == width:
        return headers, body
    rows = [Row(row.line, [row.cells[k] for k in kept]) for row in body]
    return [headers[k] for k in kept if headers], rows


def _parse(
    body: Sequence[Row], picked: Sequence[int], decimal: str, headers: Sequence[str], where: str
) -> list[list[Literal]]:
    rows: list[list[Literal]] = []
    symbolic: Row | None = None
    bits = 0
    for row in body:
        cells = [row.cells[k] for k in picked]
        try:
            if "" in cells:
                raise InputError(f"cell {picked[cells.index('')] + 1} is empty")
            if row.cells == headers:
                raise InputError("the header comes again")
            refuse_ellipsis(" ".join(cells))
            is_alone = len(body) == len(cells) == 1  # In a table, 12:30 is a time and no range.
            literals = (
                expand_cell(cells[0], decimal)
                if is_alone
                else [parse_cell(c, decimal) for c in cells]
            )
            for cell, literal in zip(cells, literals):
                if is_rational(literal.value):
                    bits += height(literal.value)
                elif not _has_short_symbols(literal.value):
                    raise InputError(f"{brief(cell)!r} is not a number")
                elif getattr(literal.value, "is_Symbol", False):
                    symbolic = row
            if bits > 10**8:
                check_limit("result_bytes", bits // 8, "the size in bytes of the numbers")
        except (InputError, LimitError) as error:
            hint = f". To leave the line out, use --skip-lines {row.line}"
            raise type(error)(
                f"{where}, line {row.line}: {error}{hint * isinstance(error, InputError)}"
            ) from None
        rows.append(literals)
    if symbolic is not None:
        refuse_unit_as_letter(cell for row in body for cell in row.cells)
        if any(literal.is_decimal for row in rows for literal in row):
            raise InputError(
                f"{where}, line {symbolic.line}: a bare letter among decimals is not taken for a "
                f"symbol. To leave the line out, use --skip-lines {symbolic.line}"
            )
    return rows
