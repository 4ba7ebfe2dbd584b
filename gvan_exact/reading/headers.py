"""Which line above a table names its columns."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..support.errors import InputError, brief
from .cells import NAME, SYMBOL, kind_of
from .lines import COMMENT, split_cells
from .names import counts_from, has_axes, header_key, is_by_number, is_reversed, listed_names
from .sheet import SAMPLE, CellTable, Row

RULE = re.compile(r"\W*(?:---|===)\W*")
_AFTER_A_LABEL = re.compile(
    r"^(?:[^:=]+[:=]|\w{4,} +(?=[xy] +[xy]$))[\s,;]*([^\W\d][^=]*?)[\s,;]*$"
)


class Names(NamedTuple):
    row: Row
    headers: list[str]
    is_prose: bool = False  # Only single spaces set them apart, so they may be a title.
    has_label: bool = False  # As in `Data: y x`, but also in `Author: A. Smith`.
    lacks_first: bool = False  # The first column had none, as pandas and R print row labels.


def name_columns(table: CellTable, name: str | None, has_index: bool | None) -> Sequence[Row]:
    """Set the headers, and give their lines: the nearest with the names wanted, else the last."""
    body, delimiter = table.body, table.delimiter
    lines = [row for row in table.heading[::-1] if not RULE.fullmatch(row.text)]
    above = [x for x in table.comments if x.line < body[0].line and re.search(r"\w", x.text)]
    texts = ((x.line, COMMENT.sub("", x.text, 1).strip()) for x in above[::-1][:SAMPLE])
    comments = [Row(line, text, split_cells(text, delimiter or " ")) for line, text in texts]
    found = [names for row in lines for names in cuts_into_names(row, body, delimiter, has_index)]
    if found and found[0].lacks_first and [found[0].row] == lines[1:2] and not lines[0].cells[1:]:
        # pandas sets the name of the index on a line below the others.
        table.headers = [lines[0].text, *found[0].headers[1:]]
        table.lacks_first_name = True
        return lines[:2]
    found += [names for row in comments for names in cuts_into_names(row, body, delimiter, False)]
    wanted = "x,y" if name is None or is_by_number(name) else name

    def rank(names: Names) -> int:
        keys = list(map(header_key, names.headers))
        if set(map(header_key, listed_names(wanted, names.headers))) <= set(keys):
            return 4
        if names.has_label:
            return names.row in (*lines[:1], *comments[:1]) and is_reversed(keys)
        if names.row in comments or names.is_prose:
            return names.row in comments[:1] and all(map(NAME.match, keys))
        if is_reversed(keys) and "x" in names.headers:  # Units may stand below it.
            return 3
        filled = [header for k, header in enumerate(names.headers) if any(table.column(k))]
        return 2 * (names.row == lines[0] and all(filled[1:]))

    best = max(filter(rank, found), key=rank, default=None)
    is_named = best is not None and rank(best) > 1 and len(best.headers) > 1
    words = ",".join(lines[0].cells).split(",") if lines else []  # A CSV line may fill one cell.
    if set(map(header_key, filter(None, words))) == {"x", "y"} and not is_named:
        raise InputError(
            f"{table.place(lines[0])}: the header names x and y, but the rows below it have "
            f"{len(body[0].cells)} filled column(s). If the first holds row labels, use --index yes"
        )
    if best is None:
        return ()
    row, headers, is_prose, _, table.lacks_first_name = best
    is_prose |= row in comments and delimiter == " " and not re.search(r"\s\s|\t", row.text)
    are_symbols = all(SYMBOL.fullmatch(header_key(header)) for header in headers)
    if is_prose and name is None and is_reversed(headers) and not are_symbols:
        table.notes.append(
            f"{table.place(row)}: {brief(row.text)!r} may be prose, and is not taken for names; if "
            f"x is second, use {table.where}:2,1"
        )
        return ()
    table.headers = headers
    return [row]


def cuts_into_names(
    row: Row, body: Sequence[Row], delimiter: str, has_index: bool | None
) -> Iterator[Names]:
    """Each way in which the line gives every column a name."""
    if not re.search(r"\w", text := row.text.strip('"').strip()):
        return
    width, is_clear = len(body[0].cells), _stands_clear(row, body[-1])
    cuts = [row.cells, re.split(r"\s{2,}", text)]  # `x (m)  y (s)` has spaces in its names.
    for words in (text, *_AFTER_A_LABEL.findall(text.replace('"', ""))):
        cuts.append(re.split(r"[\s,;]+", re.sub(r"\s*[\[(][^\])]*[\])]", "", words).strip()))
    for k, cells in enumerate(cuts):
        if len(cells) >= width and not any(cells[width:]) and not (is_clear and delimiter == " "):
            yield Names(row, cells[:width], k > 1 and not re.search(r"\s\s|\(", text), k > 2)
    for cells in cuts[: 1 + is_clear]:
        is_one_short = len(cells) == width - 1 and all(cells) and has_index is not False
        if is_one_short and (has_index or _is_over_labels(row, body, delimiter)):
            yield Names(row, ["", *cells], lacks_first=True)


def is_numbered_header(row: Row, below: Sequence[Row]) -> bool:
    """Whole numbers as names, such as pandas' `,0,1`, where the row labels show that they are."""
    names, labels = row.cells[not row.cells[0] :], [other.cells[0] for other in below]
    if len(names) != len(below[-1].cells) - 1 or not (names and all(map(str.isdigit, names))):
        return False
    if row.cells[0]:
        return _stands_clear(row, below[-1])
    return all(labels) and (counts_from(0, names) or (len(below) > 1 and counts_from(0, labels)))


def _is_over_labels(row: Row, body: Sequence[Row], delimiter: str) -> bool:
    """Whether a line that is one name short is a header with none for the first column."""
    last, labels = body[-1], [other.cells[0] for other in body]
    if row.text[0] == last.text[:1] == '"' != last.text[-1]:
        return True  # As R's write.table has it.
    first_is_empty = (row.indent, last.indent) == (1, 0) and "".join(labels).isdigit()
    if delimiter == " " and (first_is_empty or _stands_clear(row, last)):
        return True
    are_words = all(kind_of(label) in ("text", "name") for label in labels[:SAMPLE])
    if has_axes(row.cells):  # Under the names x and y, a column 1, 2, 3 is as likely to be x.
        return are_words
    counts = len(body) > 1 and (counts_from(0, labels) or counts_from(1, labels))
    return delimiter != " " and len(row.cells) > 1 and (are_words or counts)


def _stands_clear(header: Row, row: Row) -> bool:
    """Whether it is set flush right over the row, and leaves its first cell uncovered."""
    is_flush = header.indent + len(header.text) == row.indent + len(row.text)
    return is_flush and header.indent > row.indent + len(row.cells[0])
