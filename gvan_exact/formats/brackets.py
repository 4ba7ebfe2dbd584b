"""Arrays as languages print them: `[1 2; 3 4]`, `[[1, 2], [3, 4]]`, `{1, 2}`, `array([1., 2.])`."""

from __future__ import annotations

import itertools
import re

from ..errors import InputError
from ..inputs.text import Literal
from ..quotas import check_limit
from .cells import expand_cell, refuse_unit_as_letter, split_cells, split_outside_brackets
from .sheet import Sheet, check_cell_count, literal_sheet

_OPENING = re.compile(
    r"\s*(?:[A-Za-z_]\w*\s*=\s*)?(?:(?P<call>(?:np\.|numpy\.)?array|Matrix)\(\s*|(?:Complex|Float|Int)\w*)?(?=[\[{])"
)
_CALL_END = re.compile(r"(?:,\s*dtype=[\w.]+)?\)\Z")


def is_bracketed(text: str) -> bool:
    """Whether it starts with an array, and not with a title such as `[Data]`."""
    opening = _OPENING.match(text)
    return opening is not None and text.rstrip().rstrip(";~").rstrip().endswith((*"]})", "]'"))


def read_bracketed(text: str) -> Sheet:
    opening = _OPENING.match(text)
    assert opening is not None
    body = text[opening.end() :].rstrip().rstrip(";").rstrip()
    body = _CALL_END.sub("", body).rstrip() if opening["call"] else body
    if body.endswith(("'", "~")):
        raise_if_matrix, body = True, body[:-1]
    else:
        raise_if_matrix = False
    _check_brackets(body)
    groups = _groups(body)
    if groups is None:
        raise InputError("there is text outside the brackets")
    if len(groups) == 1:
        groups = _groups(groups[0]) or groups
    rows = _matlab_rows(groups[0]) if len(groups) == 1 else [_cells(group) for group in groups]
    refuse_unit_as_letter(itertools.chain.from_iterable(rows))
    check_cell_count(sum(map(len, rows)), "the array")
    parsed = [_parse_row(row, k) for k, row in enumerate(rows, 1)]
    if not any(parsed):
        raise InputError("the array is empty")
    for k, row in enumerate(parsed, 1):
        if len(row) != len(parsed[0]):
            raise InputError(f"row {k} has {len(row)} entries, but row 1 has {len(parsed[0])}")
    sheet = literal_sheet(parsed)
    if raise_if_matrix and (
        1 not in sheet.cells.shape or any(c.is_complex for c in sheet.cells.flat)
    ):
        raise InputError("the transpose mark at its end would change it; write it out transposed")
    return sheet


def _check_brackets(text: str) -> None:
    opened: list[str] = []
    for match in re.finditer(r"[][(){}]", text):
        if match[0] in "([{":
            opened.append(match[0])
            if len(opened) > 3:
                check_limit("nesting", len(opened), "the nesting of brackets")
        elif not opened or opened.pop() + match[0] not in ("()", "[]", "{}"):
            line = text.count("\n", 0, match.start()) + 1
            raise InputError(f"the bracket {match[0]} on line {line} of the array closes nothing")
    if opened:
        raise InputError(f"a bracket {opened[-1]} is never closed")


def _groups(text: str) -> list[str] | None:
    """The insides of the bracketed groups, if the text is nothing but such groups."""
    pieces = [
        word
        for part in split_outside_brackets(text.replace("\n", "\0"), ",")
        for word in split_outside_brackets(part.replace("\0", "\n"), " ")
        if word != ";"
    ]
    pieces = [piece.rstrip(";") for piece in pieces]
    if pieces and all(piece[:1] in ("[", "{") and piece[-1] in "]}" for piece in pieces):
        return [piece[1:-1] for piece in pieces]
    return None


def _matlab_rows(inside: str) -> list[list[str]]:
    """`;` ends a row. So does a new line, unless it only wraps a long vector."""
    lines = [line.strip() for line in re.split(r"[;\n]", inside) if line.strip()]
    if ";" not in inside and any(line.endswith(",") or line.startswith(",") for line in lines):
        return [_cells(inside)]
    rows = [_cells(line) for line in lines]
    is_wrapped = ";" not in inside and len({len(row) for row in rows}) > 1
    return [list(itertools.chain.from_iterable(rows))] if is_wrapped else rows


def _cells(text: str) -> list[str]:
    text = " ".join(text.split()).removesuffix(",")
    has_commas = len(split_outside_brackets(text, ",")) > 1
    return split_cells(text, "," if has_commas else " ")


def _parse_row(cells: list[str], row: int) -> list[Literal]:
    literals: list[Literal] = []
    for position, cell in enumerate(cells, 1):
        try:
            literals += expand_cell(cell)
        except InputError as error:
            raise type(error)(f"row {row}, entry {position}: {error}") from None
        if len(literals) > len(cells):
            check_limit("nodes", len(literals), "the length of a row")
    return literals
