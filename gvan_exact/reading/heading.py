"""Telling titles and headers from data. A doubtful line counts as data, so that it is reported."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..parsing.text import parse_number
from ..support.errors import GvanError, InputError, brief
from ..values.scalars import NotFiniteError, is_symbolic
from .cells import is_grouped, split_cells
from .dates import DATE, DURATION
from .dialect import STARTS_LIKE_A_NUMBER, Line
from .gaps import is_lost_number
from .names import has_axes, header_key, is_by_number, is_reversed, listed_names
from .sheet import Options

_NAME = re.compile(r"[^\W\d]\w*")
_SHORT_SYMBOL = re.compile(r"[^\W\d_]_?[0-9]*|alpha|beta|delta|eps|epsilon|theta|tau|omega|d[txyz]")
_PLAIN_WORDS = re.compile(r"[^\W\d_]{4}[\w ]*|[^\W\d]{2,}[0-9]\w*|[^\W\d_][0-9]+[^\W\d]\w*")
_NUMBER_WORDS = re.compile(r"(?:infinity|indeterminate|inf|nan?)(?:im|[ij])?|GoldenRatio", re.I)
_WORD_OR_RULE = re.compile(r"[^\W_]|^[-=_+|:,;%\[\]\s]+$")
_RULE = re.compile(r"\W*(?:---|===)\W*")
_BEFORE_X_IN_PROSE = re.compile(
    r"a?(?:sin|cos|tan)h?|exp|log[0-9]*|ln|sqrt|abs|squared?|plot|of|in|at|on|for|vs|versus"
)
_NAME_OF_VALUES = re.compile(r"\w{1,3}|values?")
_AXES = {"x", "y"}
_SAMPLE = 20  # The rows and columns that are looked at to judge a line above them.


class Row(NamedTuple):
    line: int
    text: str
    cells: list[str]
    indent: int = 0


class ColumnNames(NamedTuple):
    """A name for each column, and the lines that they came from."""

    headers: list[str]
    lines: tuple[int, ...] = ()
    lacked_first: bool = False  # The first column had none, as pandas and R print row labels.
    doubt: str = ""  # A note on a comment that was not taken for names.


def has_short_symbols(value: object) -> bool:
    """In a file h and x1 may be symbols, but a word such as Total is not."""
    return all(_SHORT_SYMBOL.fullmatch(str(s)) for s in getattr(value, "free_symbols", ()))


def kind_of(cell: str) -> str:
    """`number`, `symbolic` or `text`; or `constant` (pi) or `name` (h), which may be either."""
    if is_lost_number(cell) or DATE.fullmatch(cell) or DURATION.fullmatch(cell) or is_grouped(cell):
        return "number"
    if _PLAIN_WORDS.fullmatch(cell) and not (
        _SHORT_SYMBOL.fullmatch(cell) or _NUMBER_WORDS.fullmatch(cell)
    ):
        return "text"  # Known without building a symbol, which takes a hundred times as long.
    try:
        value = parse_number(cell[:10_000]).value
    except NotFiniteError:
        return "text" if " " in cell else "number"
    except GvanError:
        return "number" if STARTS_LIKE_A_NUMBER.match(cell) and " " not in cell else "text"
    if not is_symbolic(value):
        return "constant" if _NAME.fullmatch(cell) else "number"
    if not has_short_symbols(value):
        return "text"
    return "name" if _NAME.fullmatch(cell) or re.fullmatch(r"[^\d+-]\D*", cell) else "symbolic"


def divide(rows: list[Row], options: Options, where: str) -> tuple[list[Row], list[Row]]:
    """The heading, and the data."""
    start = next((k for k in range(len(rows)) if _is_data(rows, k)), len(rows))
    below = rows[start + 1 : start + _SAMPLE]
    if options.header:
        is_named = start > 0 and _could_name(rows[start - 1], rows[-1], options)
        start = 1 if start == len(rows) else start + (not is_named)
    elif options.header is False:
        while start and len(rows[start - 1].cells) == len(rows[-1].cells):
            start -= 1
    elif below and _names_columns(rows[start], below):
        start += 1
    else:
        nearby = (cell for row in rows[start : start + _SAMPLE] for cell in row.cells[:_SAMPLE])
        if start == len(rows) or any(kind_of(cell) in ("name", "symbolic") for cell in nearby):
            while start and _continues_symbols(rows, start - 1):
                start -= 1
    if start == len(rows):
        last = rows[-1]
        raise InputError(f"{where} holds no numbers: line {last.line} is {brief(last.text)!r}")
    return rows[:start], rows[start:]


def _could_name(above: Row, row: Row, options: Options) -> bool:
    """Whether it has a word for each column, but perhaps for the row labels."""
    words = sum(map(bool, above.cells))
    may_lack_one = options.index or above.indent > row.indent or not above.cells[0]
    return words >= sum(map(bool, row.cells)) - bool(may_lack_one)


def _is_data(rows: Sequence[Row], k: int) -> bool:
    filled = [cell for cell in rows[k].cells if cell][:50]
    if _is_numbered_header(rows[k], rows[k + 1 : k + _SAMPLE]):
        return False
    if not filled or STARTS_LIKE_A_NUMBER.match(filled[0]):
        return True
    kinds = [kind_of(cell) for cell in filled]
    if not _WORD_OR_RULE.search(rows[k].text):  # Fortran's ******** is a lost number.
        return len(rows[k].text) < 25
    if "text" not in kinds:
        return "number" in kinds or "symbolic" in kinds or set(kinds) == {"constant"}
    # "Run 7" is a title if a header follows, or if it does not look like the other rows.
    following = rows[k + 1].cells if k + 1 < len(rows) else ["0"]
    header_follows = all(kind_of(cell) in ("name", "text") for cell in following[:50])
    is_full = len(rows[k].cells) == len(rows[-1].cells)
    return kinds[0] == "number" or ("number" in kinds and is_full and not header_follows)


def counts_from(first: int, cells: Sequence[str]) -> bool:
    return all(cell == str(k) for k, cell in enumerate(cells, first))


def _is_numbered_header(row: Row, below: Sequence[Row]) -> bool:
    """Whole numbers as names, such as pandas' 0, 1, …, where the index shows that they are."""
    if not below or not row.cells[-1].isdigit():
        return False
    names, labels = row.cells[not row.cells[0] :], [other.cells[0] for other in below]
    if len(names) != len(below[-1].cells) - 1 or not all(map(str.isdigit, names)):
        return False
    if row.cells[0]:
        return _stands_clear(row, below[-1])
    return all(labels) and (counts_from(0, names) or (len(below) > 1 and counts_from(0, labels)))


def _stands_clear(header: Row, row: Row) -> bool:
    """Whether it is set flush right over the row, and leaves its first cell uncovered."""
    is_flush = header.indent + len(header.text) == row.indent + len(row.text)
    return is_flush and header.indent > row.indent + len(row.cells[0])


def _names_columns(row: Row, below: Sequence[Row]) -> bool:
    """Headers that could pass for data: `x,x^2`, and `E,I` over decimals."""
    cells = [cell for other in below for cell in other.cells[:_SAMPLE] if cell]
    if not _NAME.fullmatch(row.cells[0]) or (
        any(map(is_lost_number, row.cells)) and "x" not in row.cells
    ):
        return False
    if any(kind_of(cell) != "number" for cell in cells):
        return False
    is_letters = all(len(cell) == 1 and cell.isascii() and cell.isalpha() for cell in row.cells)
    return kind_of(row.cells[0]) == "name" or (is_letters and any("." in cell for cell in cells))


def _continues_symbols(rows: Sequence[Row], k: int) -> bool:
    """Above symbols a row of short names is data too, unless it is the header x or x, y."""
    cells = rows[k].cells
    if len(cells) != len(rows[-1].cells) or "text" in map(kind_of, cells):
        return False
    if cells == ["x"] and k + 1 < len(rows) and rows[k + 1].cells == ["y"]:
        return True
    return sorted(map(header_key, cells)) not in (["x"], ["x", "y"])


def find_names(
    heading: Sequence[Row],
    comments: Sequence[Line],
    body: Sequence[Row],
    delimiter: str,
    name: str | None,
    where: str,
    has_index: bool | None = None,
) -> ColumnNames:
    """From the nearest line with the names that are looked for; else from the last line."""
    in_heading = [
        found for row in heading[::-1] for found in _readings(row, body, delimiter, has_index)
    ]
    if len(heading) > 1 and len(heading[-1].cells) == 1:  # pandas sets the index's name lower.
        in_heading[:0] = [
            ColumnNames([heading[-1].text, *found.headers[1:]], (*found.lines, heading[-1].line))
            for found in in_heading
            if found.lacked_first and found.lines == (heading[-2].line,)
        ]
    in_comments = [
        found
        for line in comments[: -_SAMPLE - 1 : -1]
        for found in _readings(_as_row(line, delimiter), body, delimiter, False)
    ]
    for found in in_heading + in_comments:
        if (name is None or is_by_number(name)) and has_axes(found.headers):
            return found
        keys = set(map(header_key, found.headers))
        if name and keys.issuperset(map(header_key, listed_names(name, found.headers))):
            return found
    last_line = next((row.line for row in heading[::-1] if not _RULE.fullmatch(row.text)), None)
    for found in in_heading:  # A row of units may stand under the names.
        if len(found.headers) > 1 and is_reversed(found.headers) and "x" in found.headers:
            return found
    for found in in_heading:
        if last_line in found.lines and _is_whole(found, heading, body):
            return found
    if heading and {header_key(cell) for cell in heading[-1].cells if cell} == _AXES:
        raise InputError(
            f"{where}, line {heading[-1].line}: the header names x and y, but the rows below it "
            f"have {len(body[0].cells)} filled column(s). If the first holds row labels, use "
            "--index yes"
        )
    words = [line.number for line in comments if re.search(r"\w", line.text)]
    for found in in_comments:
        if found.lines[0] == words[-1] and (names := _from_a_comment(found, name, where)):
            return names
    return ColumnNames([])


def _as_row(comment: Line, delimiter: str) -> Row:
    text = re.sub(r"^(?:columns?|cols|fields)\s*[:=]\s*", "", comment.text, flags=re.IGNORECASE)
    return Row(comment.number, text, split_cells(text, delimiter or " "))


def _readings(
    row: Row, body: Sequence[Row], delimiter: str, has_index: bool | None
) -> Iterator[ColumnNames]:
    """`x (m)  y (s)` has spaces inside its names, and a header may have its own delimiter."""
    width = len(body[0].cells)
    without_units = re.sub(r"\s*[\[(][^\])]*[\])]", "", row.text).strip()
    cuts = [row.cells, re.split(r"\s{2,}", row.text), re.split(r"[\s,;]+", without_units)]
    if not re.search(r"\w", row.text):
        return
    for cells in cuts if delimiter != " " or not _stands_clear(row, body[-1]) else ():
        if len(cells) >= width and not any(cells[width:]):
            yield ColumnNames(cells[:width], (row.line,))
    for cells in cuts[: 1 + _stands_clear(row, body[-1])]:
        is_one_short = len(cells) == width - 1 and all(cells) and has_index is not False
        if is_one_short and (has_index or _is_over_labels(row, body, delimiter)):
            yield ColumnNames(["", *cells], (row.line,), True)


def _is_over_labels(row: Row, body: Sequence[Row], delimiter: str) -> bool:
    """Whether a line that is one name short is a header with none for the first column."""
    last, labels = body[-1], [other.cells[0] for other in body]
    if row.text[0] == last.text[:1] == '"' != last.text[-1]:
        return True  # As R's write.table has it.
    if delimiter == " ":
        first_is_empty = (row.indent, last.indent) == (1, 0) and "".join(labels).isdigit()
        if first_is_empty or _stands_clear(row, last):
            return True
        if not has_axes(row.cells):  # Else it may well be a title.
            return False
    counts = len(body) > 1 and (counts_from(0, labels) or counts_from(1, labels))
    are_words = all(kind_of(label) in ("text", "name") for label in labels[:_SAMPLE])
    # Under the names x and y, a column 1, 2, 3 is as likely to be x.
    return len(row.cells) > 1 and (are_words or (counts and not has_axes(row.cells)))


def _is_whole(found: ColumnNames, heading: Sequence[Row], body: Sequence[Row]) -> bool:
    """Whether it names every filled column, but perhaps the first, and is no title cut in words."""
    row = next(row for row in heading if row.line == found.lines[0])
    is_as_cut = found.lacked_first or row.cells[: len(found.headers)] == found.headers
    filled = [k for k in range(len(found.headers)) if any(other.cells[k] for other in body)]
    has_gaps = not all(found.headers[k] for k in filled[1:])
    return not has_gaps and (
        is_as_cut or len(found.lines) > 1 or "  " in row.text or "(" in row.text
    )


def _from_a_comment(found: ColumnNames, name: str | None, where: str) -> ColumnNames | None:
    """A comment of as many words as there are columns may still be prose: `y values`, `sin x`."""
    keys = list(map(header_key, found.headers))
    if not all(_NAME.match(key) for key in keys):
        return None
    if name is not None or not is_reversed(keys):
        return found
    if keys[0] == "y":
        return found if keys[1] == "time" or len(keys[1]) <= 2 else None
    comment = f"{where}, line {found.lines[0]}: the comment {' '.join(found.headers)!r}"
    is_short = bool(_NAME_OF_VALUES.fullmatch(keys[0]))
    is_a_title = found.headers[1] == "X" and found.headers[0].istitle() and not is_short
    if is_a_title or _BEFORE_X_IN_PROSE.fullmatch(keys[0]):
        return ColumnNames(
            [], doubt=f"{comment} is not taken for names; if x is second, use {where}:2,1"
        )
    if is_short:
        return found
    raise InputError(
        f"{comment} may say that x is the second column; give the order, as in {where}:1,2 or "
        f"{where}:2,1"
    )


def heading_notes(
    heading: Sequence[Row], names: ColumnNames, is_understood: bool, where: str
) -> list[str]:
    """One note for all lines but rules, and names that were understood."""
    rows = [
        row
        for row in heading
        if not _RULE.fullmatch(row.text) and not (is_understood and row.line in names.lines)
    ]
    if not rows:
        return []
    shown = [f"line {r.line}: {brief(' '.join(r.cells).strip())!r}" for r in rows]
    if len(rows) > 3:
        shown[1:-1] = [f"{len(rows) - 2} more lines"]
    verb = "is" if len(rows) == 1 else "are"
    return [f"{where}, {' and '.join(shown)} {verb} taken as a heading"]
