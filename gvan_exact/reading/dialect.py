"""Working out how a text file is encoded, commented and delimited."""

from __future__ import annotations

import codecs
import re
from collections.abc import Sequence
from typing import NamedTuple

from ..support.errors import InputError, brief
from .cells import has_decimal_comma, is_grouped, split_cells, split_outside_brackets
from .dates import DATE
from .gaps import SPREADSHEET_ERROR

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# A spreadsheet's error is no comment, and nor are capitals or hashes in a row of numbers.
_HASH = rf"(?!{SPREADSHEET_ERROR})#(?![^\sa-z0-9;,]+[;,\t][-+.0-9]|#{{2,}}[;,\t])"
_PROMPT = r">>>? |(?:octave:\d+|julia)> "
_COMMENT = re.compile(
    rf"{_HASH}|{_PROMPT}|%|//|!|```|\(\*(?=.*\*\)$)|(?=\d+(?:-element|×\d+|\*\d+) \w+{{.*:$)"
)
_TRAILING_COMMENT = re.compile(rf"\s+(?:{_HASH}|%\s+[^\s,;]|!\s).*")
_CONTROL_CHARACTERS = [chr(code) for code in (*range(9), *range(14, 27))]
_TWO_WAY_COMMA = re.compile(r"[+-]?[0-9]+(?:,[0-9]+(?:[eE][+-]?[0-9]+)?)?")
STARTS_LIKE_A_NUMBER = re.compile(r"""[\s"'(,;|+-]*\.?[0-9]""")


class Line(NamedTuple):
    number: int  # From 1, as an editor counts.
    text: str
    is_comment: bool = False
    indent: int = 0


def decode(content: bytes, where: str) -> str:
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS if content.startswith(mark)), None)
    if encoding is None and content[:64].count(0) * 3 > len(content[:64]):
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    try:
        text = content.decode(encoding or "utf-8-sig")
    except UnicodeDecodeError:
        if encoding is not None:
            raise InputError(f"{where} is not valid {encoding} text") from None
        # Digits and signs are the same in every Windows code page; only titles may come out odd.
        text = content.decode("cp1252", errors="replace")
    text = text.rstrip("\x1a")
    if any(character in text for character in _CONTROL_CHARACTERS):
        raise InputError(f"{where} is neither text nor a .npy, .npz, .mat or .xlsx file")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def numbered_lines(text: str, skipped: frozenset[int]) -> list[Line]:
    """The lines that hold anything, with comments marked and cut off."""
    lines: list[Line] = []
    for number, raw in enumerate(text.split("\n"), 1):
        line = raw.strip(" \ufeff")
        if number in skipped or not line.strip():
            continue
        # Under a number, ##### is a cell that was too narrow for its own.
        is_cell = (
            line.strip("#") == "" and 2 < len(line) < 20 and lines and not lines[-1].is_comment
        )
        if not is_cell and (comment := _COMMENT.match(line.lstrip())):
            lines.append(Line(number, line.lstrip()[comment.end() :].strip(), True))
        else:
            has_mark = "#" in line or "%" in line or "!" in line
            line = _TRAILING_COMMENT.sub("", line) if has_mark else line
            lines.append(Line(number, line, False, len(raw) - len(raw.lstrip(" "))))
    return lines


def find_delimiter(
    lines: Sequence[Line], decimal: str | None, where: str | None, header: bool | None = None
) -> str:
    """`where` is `None` for a list typed as an argument, in which `1,5` is two numbers."""
    numeric = [line for line in lines if STARTS_LIKE_A_NUMBER.match(line.text)]
    labelled = (line for line in lines if (line.text[-1] + lines[-1].text[-1]).isdigit())
    sample = (numeric or list(labelled) or lines)[:200]
    texts = [re.sub(r'"[^"]*"', "0", line.text).strip() for line in sample]
    if (delimiter := _explicit_delimiter(texts)) is not None:
        if delimiter == " " and where is not None and _may_group_thousands(texts):
            return _tab_or_space(lines, sample, where)
        return delimiter
    if any(";" in text for text in texts) and all(map(_is_one_cell, texts)):
        return ";"  # One column of a wider sheet.
    texts = [text.rstrip(";") for text in texts]
    if decimal == "comma" or all(len(split_outside_brackets(text, ",")) == 1 for text in texts):
        return " "
    words = [word for text in texts for word in text.split()]
    is_spaced = len(words) > len(texts) and not any(w[0] == "," or "." in w for w in words)
    if is_spaced and all(has_decimal_comma(w) or w.lstrip("+-").isdigit() for w in words):
        return " "
    if where is not None and decimal is None and not (header and numeric[:1] == lines[:1]):
        _refuse_two_way_comma(lines, numeric, where)
    return ","


def _explicit_delimiter(texts: Sequence[str]) -> str | None:
    """A semicolon, bar or tab between cells. MATLAB's semicolon at the end of a row is none."""
    for delimiter in ";|":
        if any(delimiter in text.strip(delimiter) for text in texts):
            return delimiter
    if not any("\t" in text for text in texts):
        return None
    if any(re.search(r",\s*\t|\t\s*,\s", text) for text in texts):
        return ","  # The tabs only pad.
    cells = [cell for text in texts for cell in text.split("\t")]
    numbers = (cell for cell in cells if "," not in cell and STARTS_LIKE_A_NUMBER.match(cell))
    is_mixed = any(len(split_cells(c, " ")) > 1 and not DATE.fullmatch(c) for c in numbers)
    return " " if is_mixed else "\t"


def _may_group_thousands(texts: Sequence[str]) -> bool:
    """Whether tabs alone give a whole table, in which every space could be that of `1 200`."""
    rows = [split_cells(text, "\t") for text in texts]
    spaced = (c for row in rows for c in row if " " in c and STARTS_LIKE_A_NUMBER.match(c))
    return len(set(map(len, rows))) == 1 and all(map(is_grouped, spaced))


def _tab_or_space(lines: Sequence[Line], rows: Sequence[Line], where: str) -> str:
    """The one that gives rows of one width, or else as many cells as the line above has."""
    above = [line for line in lines if line.number < rows[0].number][-1:]
    for table in (rows, [*above, *rows]):
        fitting = [d for d in "\t " if len({len(split_cells(r.text, d)) for r in table}) == 1]
        if len(fitting) == 1:
            return fitting[0]
    raise InputError(
        f"{where}, line {rows[0].number}: a space in {brief(rows[0].text)!r} may separate cells or "
        "thousands; say which with --delimiter space or --delimiter tab"
    )


def _is_one_cell(text: str) -> bool:
    bare = text.replace(";", "")
    return len(split_cells(bare, " ")) < 2 and ("," not in bare or has_decimal_comma(bare))


def _refuse_two_way_comma(lines: Sequence[Line], numeric: Sequence[Line], where: str) -> None:
    if not numeric or not all(_TWO_WAY_COMMA.fullmatch(line.text.strip()) for line in numeric):
        return
    above = [line.text for line in lines if line.number < numeric[0].number]
    if above and re.fullmatch(r"[^,]*[^,\s],[^,\s][^,]*|\s*\w+\s*,\s*\w+\s*", above[-1]):
        return  # A header with two names.
    line = next(line for line in numeric if "," in line.text)
    raise InputError(
        f"{where}, line {line.number}: {brief(line.text)} may be one number with a decimal comma, "
        "or two numbers; say which with --decimal comma or --delimiter ,"
        + ", or with --header yes if it is the column names of pandas"
        * (line.text == "0,1")
    )
