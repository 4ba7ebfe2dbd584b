"""What Octave, MATLAB and pandas print around the numbers on a screen."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..parsing.literals import Literal, parse_real
from ..support.errors import InputError
from ..values.numbers import object_array
from ..values.scalars import from_parts, is_rational, parts
from .lines import split_cells
from .sheet import Row, Sheet

_ASSIGNMENT = re.compile(r"([A-Za-z_][\w.]*)\s*=\s*(?:(?P<array>$|\[|(?:np\.)?array\()|[-+.0-9])")
_CAPTION = re.compile(
    r"[A-Za-z_][\w.]*\s*=|(?:Diagonal|Permutation) Matrix"
    r"|[0-9]+[*x][0-9]+ \w+ (?:matrix|row vector|column vector)"
)
_FACTOR = re.compile(r"(1(?:\.0+)?e[+-][0-9]{1,3})\s+\*")
_BLOCK = re.compile(r"Columns? ([0-9]{1,9})(?: (?:through|and) ([0-9]{1,9}))?:?")
_R_INDEX = re.compile(r"^\[[0-9]+\] +(?=[^\s\[])")  # R prints [1] before a vector's numbers.
_SERIES_FOOTER = re.compile(r"(?:(?:Freq|Name|Length): .*, )?dtype: \S+")


class Display(NamedTuple):
    lines: list[Row]
    factor: Row | None = None
    is_list: bool = False  # Its lines only wrap one vector.
    has_index: bool = False


def split_variables(lines: Sequence[Row], where: str) -> dict[str, list[Row]]:
    """The lines of each variable, if the text shows or assigns arrays."""
    if not lines or not _ASSIGNMENT.match(lines[0].text):
        return {}
    starts = {k: match for k, line in enumerate(lines) if (match := _ASSIGNMENT.match(line.text))}
    if not any(match["array"] is not None for match in starts.values()):
        return {}
    variables: dict[str, list[Row]] = {}
    for (start, match), end in zip(starts.items(), [*list(starts)[1:], len(lines)]):
        first, *others = lines[start:end]
        if match[1] in variables:
            raise InputError(f"{where}, line {first.line}: {match[1]} is given a second time")
        rest = first.text.partition("=")[2].strip()
        variables[match[1]] = [first._replace(text=rest)] * bool(rest) + others
    return variables


def read_display(lines: list[Row], where: str) -> Display:
    """The lines that hold the numbers, each row on one."""
    if lines and all(_R_INDEX.match(line.text) for line in lines):
        return Display([x._replace(text=_R_INDEX.sub("", x.text)) for x in lines], is_list=True)
    if len(lines) > 1 and _SERIES_FOOTER.fullmatch(lines[-1].text):
        return Display(lines[:-1], has_index=True)
    while lines and _CAPTION.fullmatch(lines[0].text):
        lines = lines[1:]
    factors = [line for line in lines if line.text[-1] == "*" and _FACTOR.fullmatch(line.text)]
    if factors:
        above = lines[: lines.index(factors[-1])]
        if len(factors) > 1 or any(not re.search(r"[^\W\deij]", line.text) for line in above):
            raise InputError(
                f"{where}, line {factors[-1].line}: a common factor comes after some numbers"
            )
        lines = [line for line in lines if line is not factors[0]]
    return Display(_joined_blocks(lines, where), factors[0] if factors else None)


def _joined_blocks(lines: list[Row], where: str) -> list[Row]:
    starts = {k: match for k, line in enumerate(lines) if (match := _BLOCK.fullmatch(line.text))}
    if not any(match[2] for match in starts.values()):  # "Column 1" alone is a name.
        return lines
    blocks: list[list[Row]] = []
    done = 0
    for (start, match), end in zip(starts.items(), [*list(starts)[1:], len(lines)]):
        block, first, last = lines[start + 1 : end], int(match[1]), int(match[2] or match[1])
        widths = [len(split_cells(line.text, " ")) for line in block]
        blocks.append(block)
        is_whole = block and widths == [last - first + 1] * len(blocks[0])
        if first != done + 1 or not is_whole or len(starts) == 1:
            raise InputError(
                f"{where}, line {lines[start].line}: this block of columns is not whole, or one "
                "beside it is missing"
            )
        done = last
    rows = [row[0]._replace(text="  ".join(x.text for x in row)) for row in zip(*blocks)]
    return lines[: min(starts)] + rows


def scaled(sheet: Sheet, factor: Row, where: str) -> Sheet:
    scale = parse_real(text := factor.text.split()[0]).value

    def times(cell: object) -> object:
        if cell is None:
            return None
        if not isinstance(cell, Literal) or not is_rational(cell.value):
            raise InputError(f"{where}, line {factor.line}: a common factor needs plain numbers")
        value = from_parts(*(part * scale for part in parts(cell.value)))
        return cell._replace(value=value, is_decimal=True)

    cells = object_array(map(times, sheet.cells.flat)).reshape(sheet.cells.shape)
    return Sheet(cells, sheet.headers, sheet.notes).noting(
        f"{where}, line {factor.line}: every number is multiplied by the common factor {text}; "
        "the digits that the display left out are lost"
    )
