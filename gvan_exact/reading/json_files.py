"""JSON: lists, rows and records, objects of such, JSON lines, and each of pandas' orients."""

from __future__ import annotations

import dataclasses
import json
import re
from collections.abc import Iterator, Sequence
from functools import partial

from ..support.errors import InputError, brief
from .names import counts_from, pick
from .sheet import TYPED_CELLS, CellTable, Options, Row, Sheet, check_cell_count
from .table_numbers import read_columns, table_sheet

# Numbers stay text, so that no digit is lost to a float on the way.
Json = str | bool | None | list["Json"] | dict[str, "Json"]
_SPLIT_KEYS = {"name", "columns", "index", "data"}
_COMMENT = re.compile(r"\s*(?://|#|```|/\*.*\*/\s*$)")
_STRING_OR_LAST_COMMA = re.compile(r'"(?:[^"\\]|\\.)*+"?|,(?=\s*[\]}])')
_BREAK_BETWEEN_VALUES = re.compile(r'(?<=[]}"\w])(?=[ \t]*+\n\s*+[-[{"\w])')


def is_json(text: str, where: str) -> bool:
    """A list of numbers alone is also what Python prints, so there the file's name decides."""
    is_named = re.search(r"\.(?:jsonl?|ndjson)(?:\.(?:gz|bz2|xz|zip))?$", where, re.IGNORECASE)
    return bool(is_named or re.match(r'(?:\s*+(?://|```).*+)*+\s*+(?:\[\s*)?\{\s*"', text))


def read_json(text: str, where: str, name: str | None, options: Options) -> Sheet:
    check_cell_count(text.count(","), where)
    # A decimal comma is meant for another file: here it would make 1.234 a thousand times larger.
    options = dataclasses.replace(options, decimal="point" if options.decimal == "point" else None)
    document = _document(text, where)
    if (table := _as_table(document, where, options)) is not None:
        return table_sheet(table, name, options)
    if not isinstance(document, dict):
        return pick(_member(document, where, options), where, name, options)
    members = dict(_members(document, ""))
    arrays = {key: value for key, value in members.items() if isinstance(value, list)}
    numeric = {key: value for key, value in arrays.items() if re.search(r"[0-9]", str(value[:9]))}
    offered = members if name in members else numeric or arrays or members
    if len(offered) == 1 and name not in offered:  # Records under one key, as services send them.
        key, value = next(iter(offered.items()))
        if (table := _as_table(value, f"{where}:{key}", options)) is not None:
            return table_sheet(table, name, options)
    readers = {key: partial(_member, v, f"{where}:{key}", options) for key, v in offered.items()}
    return pick(readers, where, name, options)


def _document(text: str, where: str) -> Json:
    """The one value, or a list of those that follow each other on lines of their own."""
    text = "\n".join("" if _COMMENT.match(line) else line for line in text.split("\n"))
    text = _STRING_OR_LAST_COMMA.sub(lambda match: match[0] if match[0] != "," else " ", text)
    text = f"[{_BREAK_BETWEEN_VALUES.sub(',', text)}]"
    try:
        values: list[Json] = json.loads(
            text, parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_object
        )
        return values[0] if len(values) == 1 else values
    except RecursionError:
        raise InputError(f"{where} nests its brackets too deeply to be a table") from None
    except ValueError as error:
        raise InputError(f"{where} is not valid JSON: {error}") from None


def _object(pairs: list[tuple[str, Json]]) -> dict[str, Json]:
    if len(dict(pairs)) != len(pairs):
        raise ValueError("an object has the same key twice")
    return dict(pairs)


def _members(document: dict[str, Json], prefix: str) -> Iterator[tuple[str, Json]]:
    """Those of inner objects too, as `outer.inner`."""
    for key, value in document.items():
        if isinstance(value, dict) and prefix.count(".") < 8:
            yield from _members(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def _member(value: Json, where: str, options: Options) -> Sheet:
    if (table := _as_table(value, where, options)) is not None:
        return table_sheet(table, None, options)
    items = value if isinstance(value, list) else [value]
    table = _table([], [item if isinstance(item, list) else [item] for item in items], where)
    return read_columns(table, range(len(table.body[0].cells)), options)


def _as_table(document: Json, where: str, options: Options) -> CellTable | None:
    """The table, if the document has named columns."""
    match document:
        case [dict(), *_] if all(isinstance(item, dict) for item in document):
            return _from_records(document, where)  # type: ignore[arg-type]
        case {"schema": {"fields": list()} as schema, "data": [dict(), *_] as data}:
            table = _as_table(data, where, options)
            if table and [table.headers[0]] == ["index"] == schema.get("primaryKey"):  # type: ignore[union-attr]
                table.headers[0] = ""
            return table
        case {"data": list(data)} if isinstance(document, dict) and document.keys() <= _SPLIT_KEYS:
            return _from_split(data, document, where)
        case dict() if document and all(map(_is_flat_object, document.values())):
            return _from_nested(document, where, options)  # type: ignore[arg-type]
        case dict() if document and _is_flat_object(document) and all(map(_is_label, document)):
            return _table(["", "values"], [[*item] for item in document.items()], where)
        case dict() if len(document) > 1 and _is_flat_object(document):
            return _from_records([document], where)
    return None


def _is_flat_object(value: Json) -> bool:
    return isinstance(value, dict) and not any(isinstance(v, list | dict) for v in value.values())


def _is_label(key: str) -> bool:
    return key.lstrip("-")[:1].isdigit()


def _from_records(records: Sequence[dict[str, Json]], where: str) -> CellTable:
    names = list(dict.fromkeys(name for record in records for name in record))
    check_cell_count(len(names) * len(records), where)
    return _table(names, [[record.get(name) for name in names] for record in records], where)


def _from_split(data: list[Json], labels: dict[str, Json], where: str) -> CellTable | None:
    rows = [row if isinstance(row, list) else [row] for row in data]
    names, index = labels.get("columns", [labels.get("name") or "values"]), labels.get("index")
    if not isinstance(names, list) or ("columns" not in labels and index is None):
        return None
    if isinstance(index, list) and len(index) == len(rows):
        names, rows = ["", *names], [[label, *row] for label, row in zip(index, rows)]
    return _table(list(map(_text, names)), rows, where)


def _from_nested(document: dict[str, dict[str, Json]], where: str, options: Options) -> CellTable:
    """pandas' default has the columns outside; `orient="index"` has the rows there."""
    outer, inner = list(document), list(dict.fromkeys(k for v in document.values() for k in v))
    check_cell_count(len(outer) * len(inner), where)
    lead = _likeness_to_names(inner) - _likeness_to_names(outer)
    if options.index is None and not lead and len(outer) >= max(len(inner), 2):
        raise InputError(
            f"{where}: the outer keys may label the rows or the columns; say which with "
            "--index yes (rows) or --index no (columns)"
        )
    if rows_are_outside := lead > 0 if options.index is None else options.index:
        names, labels, rows = inner, outer, [[*map(document[key].get, inner)] for key in outer]
    else:
        names, labels, rows = outer, inner, [[document[n].get(key) for n in outer] for key in inner]
    are_counts = set(labels) == set(map(str, range(len(labels))))
    if options.index is False and (are_counts or not all(map(_is_label, labels))):
        table = _table(names, rows, where)  # The option chose the orientation, and no more.
    else:
        table = _table(["", *names], [[label, *row] for label, row in zip(labels, rows)], where)
    if options.index is None and "x" not in map(str.lower, names):
        other = "columns, use --index no" if rows_are_outside else "rows, use --index yes"
        table.notes.append(f"{where}: if the outer keys label the {other}")
    if are_counts and not counts_from(0, labels):
        table.notes.append(f"{where}: the rows are read in the file's order, not by their labels")
    return table


def _likeness_to_names(keys: Sequence[str]) -> int:
    """2 for names with x among them, 1 for words, 0 for pandas' 0, 1, …, -1 for other numbers."""
    if any(key.lower() == "x" for key in keys):
        return 2
    return 0 if counts_from(0, keys) else -1 if all(map(_is_label, keys)) else 1


def _table(headers: list[str], rows: Sequence[Sequence[Json]], where: str) -> CellTable:
    if not rows or not rows[0]:
        raise InputError(f"{where} is empty")
    for k, row in enumerate(rows):
        if len(row) != (width := len(headers or rows[0])):
            raise InputError(f"{where}: row {k} has {len(row)} entries, where {width} are due")
    body = [Row(k, "", list(map(_text, row))) for k, row in enumerate(rows)]
    return CellTable(where, body, headers, TYPED_CELLS, has_lines=False)


def _text(value: Json) -> str:
    """What is no number keeps its brackets or gains some, so that it cannot pass for a symbol."""
    if isinstance(value, str):
        return value.strip()
    return "null" if value is None else f"<{brief(json.dumps(value), 40)}>"
