"""Arrays as languages print them: `[1 2; 3 4]`, `{1, 2}`, `array([1., 2.])`, `c(1, 2)`."""

from __future__ import annotations

import itertools
import re

from ..parsing.literals import Literal
from ..support.errors import InputError
from ..support.limits import check_limit
from .cells import refuse_ellipsis, split_cells, split_outside_brackets
from .lists import read_rows, settle_tuples
from .sheet import Options, Sheet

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


def is_bracketed(text: str) -> bool:
    """Whether it is an array, and not a table under a title such as `[Data]`."""
    if _STARTS_AN_ARRAY.match(text) or _in_round_brackets(text) is not None:
        return True
    ends_in_a_bracket = text.rstrip().rstrip(";~'").rstrip().endswith((*"]})",))
    return ends_in_a_bracket and _OPENING.match(text) is not None


def _in_round_brackets(text: str) -> str | None:
    """The inside of R's c(1, 2), or of a tuple too long to be the complex number (1, 2)."""
    match = _ROUND_BRACKETS.fullmatch(text)
    if match is None:
        return None
    items = split_outside_brackets(match[2], ",")
    is_nested = all(len(split_outside_brackets(item.strip()[1:-1], ",")) > 1 for item in items)
    if len(items) < (2 if match[1] or is_nested else 3):
        return None
    depths = itertools.accumulate(1 if c == "(" else -1 for c in re.findall(r"[()]", match[2]))
    return match[2] if min(depths, default=0) >= 0 else None


def read_bracketed(text: str, options: Options) -> Sheet:
    refuse_ellipsis(text)
    text = _JULIA_BIG.sub(r"\1", text)
    if (inside := _in_round_brackets(text)) is not None:
        text = f"[{inside}]"
    opening = _OPENING.match(text)
    assert opening is not None
    body = text[opening.end() :].rstrip().rstrip(";").rstrip()
    body = _CALL_END.sub("", body).rstrip() if opening["call"] else body
    is_transposed = body.endswith(("'", "~"))
    rows = _rows(body[:-1] if is_transposed else body, options.flatten)
    rows, notes = settle_tuples(rows, True, options)
    sheet = read_rows(rows, options).noting(*notes)
    is_complex = (isinstance(cell, Literal) and cell.is_complex for cell in sheet.cells.flat)
    if is_transposed and (1 not in sheet.cells.shape or any(is_complex)):
        raise InputError("the transpose mark at its end would change it; write it out transposed")
    return sheet


def _rows(body: str, flatten: bool) -> list[list[str]]:
    _check_brackets(body)
    groups = _groups(body)
    if groups is None:
        raise InputError("there is text outside the brackets")
    if len(groups) == 1:
        groups = _groups(groups[0]) or groups
    if body[0] == "{":  # In Mathematica a space multiplies, so only commas separate.
        rows = [split_cells(" ".join(group.split()), ",") for group in groups]
    elif len(groups) == 1 and not flatten:
        rows = _matlab_rows(groups[0])
    else:
        rows = [_cells(group.replace(";", " ") if flatten else group) for group in groups]
    return [list(itertools.chain.from_iterable(rows))] if flatten else rows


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
    parts = split_outside_brackets(text, ",")
    words = (word.rstrip(";") for part in parts for word in split_outside_brackets(part, " "))
    pieces = [word for word in words if word]
    if pieces and all(piece[0] in "[{" and piece[-1] in "]}" for piece in pieces):
        return [piece[1:-1] for piece in pieces]
    return None


def _matlab_rows(inside: str) -> list[list[str]]:
    """`;` ends a row. So does a new line, unless it only wraps a long vector."""
    lines = [line.strip() for line in re.split(r"[;\n]", inside) if line.strip()]
    if ";" in inside or len(lines) < 2:
        return list(map(_cells, lines))
    if any(line.endswith(",") or line.startswith(",") for line in lines):
        return [_cells(inside)]
    rows = list(map(_cells, lines))
    if len({len(row) for row in rows}) > 1:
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
