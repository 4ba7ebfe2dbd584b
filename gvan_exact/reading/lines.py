"""Cutting text into lines and comments, and lines into cells."""

from __future__ import annotations

import csv
import itertools
import re
from collections.abc import Sequence

from ..support.errors import InputError, brief
from .cells import PLAIN, SPREADSHEET_ERROR, STARTS_LIKE_A_NUMBER, has_decimal_comma, is_grouped
from .dates import DATE
from .sheet import SAMPLE, Options, Row

# A spreadsheet's error is no comment, and nor are capitals or hashes in a row of numbers.
_HASH = rf"(?!{SPREADSHEET_ERROR})#(?![^\sa-z0-9;,]+[;,\t][-+.0-9]|#{{2,}}[;,\t])"
_PROMPT = r">>>? |(?:octave:\d+|julia)> "
COMMENT = re.compile(
    rf"{_HASH}|{_PROMPT}|%|//|!|```|\(\*(?=.*\*\)$)|(?=\d+(?:-element|×\d+|\*\d+) \w+{{.*:$)"
)
COMMENT_MARK = re.compile(rf"\s(?:{_HASH}|[%!] +[^\s,;])")
# In `lot #1,2.5` and `50 % more,2.5` the mark belongs to a cell, since more cells follow.
_QUOTED_OR_COMMENT = re.compile(
    rf'("[^"]*")|(?:(?<=[\d.;]) +{_HASH}|(?<!\s)\s+(?:{_HASH}(?!\S.*?[,;|\t](?! [^\W\d]))'
    r"|%(?!\t[-+.]?\d)\s+[^\s,;]|!\s)(?!.*?[^\d\s][,;|\t]\"?[-+.]?\d)).*"
)
# As in CSV, a quoted cell may hold line breaks. A lone quotation mark at a line's end is a ditto.
_QUOTED_CELL = r'(?<![^\n,;|\t ])"(?!\n)(?:[^"]|"")*+"(?![^\n,;|\t ])'
_LINE = re.compile(rf'( *[#%].*|(?:{_QUOTED_CELL}|[^"\n]++|")*+)\n')
_DEPTH = {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}
_NUMPY_IMAGINARY = re.compile(r"[+-][0-9]+\.[0-9]*(?:e[+-][0-9]+)?j")
_HAS_A_NUMBER = re.compile(r"""(?:^|[\s,;|"'(])[-+]?\.?[0-9]""")
# `5 mm` and `3 channels` begin with a number, but are words.
_STARTS_LIKE_A_ROW = re.compile(rf"(?![^\s,;|]+ [^\W\d]){STARTS_LIKE_A_NUMBER.pattern}")
_UNCUT = re.compile(
    r"^[-+]?[\d.][\w.+-]*(?:\s*[,;|\t]|\s+[-+]?\.?\d)|[,;|\t] ?[-+.\d]+[,;|\t]"
    r"| [-+.\d]+ +[-+.\d]+$"
)
_SPACED = re.compile(r"[+-]?[1-9][0-9]{0,2}(?: [0-9]{3})+(?:\.[0-9]*)?")
_TWO_NAMES = re.compile(r"[^,]*[^,\s],[^,\s][^,]*|\s*\w+\s*,\s*\w+\s*")
_TWO_WAY_COMMA = re.compile(r"[+-]?[0-9]+(?:,[0-9]+(?:[eE][+-]?[0-9]+)?)?")


def lines_and_comments(text: str) -> tuple[list[Row], list[Row]]:
    """The lines that hold anything, without the comments at their ends; and whole comments."""
    lines: list[Row] = []
    comments: list[Row] = []
    number, is_under_a_line = 1, False
    for raw in _LINE.findall(f"{text}\n") if '"' in text else text.split("\n"):
        if (line := raw.strip(" \ufeff")).strip():
            # Under a number, ##### is a cell that was too narrow for its own.
            is_cell = is_under_a_line and line.strip("#") == "" and 2 < len(line) < 20
            if is_under_a_line := is_cell or not COMMENT.match(line.lstrip()):
                has_mark = "#" in line or "%" in line or "!" in line
                line = _QUOTED_OR_COMMENT.sub(r"\1", line) if has_mark else line
                lines.append(Row(number, line, [], len(raw) - len(raw.lstrip(" "))))
            else:
                comments.append(Row(number, line.strip()))
        number += 1 + raw.count("\n")
    return lines, comments


def split_outside_brackets(line: str, delimiter: str) -> list[str]:
    """A space as the delimiter stands for any run of white space."""
    opened = sum(map(line.count, "([{"))
    if not opened or opened != sum(map(line.count, ")]}")):
        return line.split() if delimiter == " " else line.split(delimiter)
    pieces, start, depth = [], 0, 0
    pattern = r"\s" if delimiter == " " else re.escape(delimiter)
    for match in re.finditer(rf"[][(){{}}]|{pattern}", line):
        if match[0] in _DEPTH:
            depth += _DEPTH[match[0]]
        elif depth <= 0:
            pieces.append(line[start : match.start()])
            start = match.end()
    pieces.append(line[start:])
    return [piece for piece in pieces if piece] if delimiter == " " else pieces


def split_cells(line: str, delimiter: str) -> list[str]:
    """By the rules of CSV. Where nothing is quoted, brackets hold a cell such as (1,2) together."""
    if '"' in line:
        text = " ".join(line.split()) if delimiter == " " else line.replace("\n", "¶")
        try:
            cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
        except csv.Error as error:
            raise InputError(f"cannot split {brief(line)!r} into cells: {error}") from None
    else:
        cells = split_outside_brackets(line, delimiter)
        cells = _rejoin(cells) if delimiter == " " else cells
    stripped = map(str.strip, cells)
    return [c[1:-1].strip() if len(c) > 1 and c[0] == c[-1] == "'" else c for c in stripped]


def _rejoin(words: list[str]) -> list[str]:
    """Put `1 + 2im`, `2 * h` and NumPy's padded `1. +2.j`, and a date and its time together."""
    cells: list[list[str]] = []
    joining = False
    for before, word, after in zip(["", *words], words, [*words[1:], ""]):
        # Between two plain numbers a lone sign is more likely a gap in a table than arithmetic.
        is_sign = word in ("+", "-") and before and after
        is_sum = is_sign and not (PLAIN.fullmatch(before) and PLAIN.fullmatch(after))
        is_operator = word in ("*", "/", "^", "**", "//") or bool(is_sum)
        is_padded = _NUMPY_IMAGINARY.fullmatch(word) and "." in before
        is_unit = word == "I" and cells and len(cells[-1]) > 2
        is_imaginary = (is_padded or is_unit) and PLAIN.fullmatch(before)
        is_clock = cells and (":" in word or word in ("AM", "PM", "UTC"))
        is_time = is_clock and DATE.fullmatch(" ".join([*cells[-1], word]))
        if cells and (joining or is_operator or is_imaginary or is_time):
            cells[-1].append(word)
        else:
            cells.append([word])
        joining = is_operator
    return [" ".join(cell) for cell in cells]


def find_delimiter(lines: Sequence[Row], options: Options, where: str) -> str:
    """The first of semicolon, bar, tab, comma and space to cut most of the last lines cleanly."""
    last = list(itertools.takewhile(lambda x: _HAS_A_NUMBER.search(x.text), lines[:-201:-1]))
    last = last[::-1] or list(lines[-200:])
    rows = [line for line in last if _STARTS_LIKE_A_ROW.match(line.text)] or last
    texts = [re.sub(_QUOTED_CELL, "0", row.text[:2000]).strip() for row in rows]
    has_quotes = any('"' in row.text for row in rows)
    candidates = ";|\t " if options.decimal == "comma" and not has_quotes else ";|\t, "
    cuts = {
        d: [split_cells(text.strip(";|"), d) for text in texts[-2 * SAMPLE :]] for d in candidates
    }
    clean = {d: sum(_is_clean(cells, d) for cells in cuts[d]) for d in candidates}
    found = [d for d in candidates if 2 * clean[d] > max(clean.values())]
    found += [d for d in candidates if any(len(cells) > 1 for cells in cuts[d])]  # Symbols.
    is_one_column = all(_TWO_WAY_COMMA.fullmatch(text.strip(";")) for text in texts)
    if any(";" in text for text in texts) and (is_one_column or not found):
        return ";"  # One column of a wider sheet.
    delimiter = found[0] if found else " "
    above = [line for line in lines if line.line < rows[0].line][-1:]
    tabbed = (cell.strip() for text in texts for cell in text.split("\t"))
    if delimiter == "\t" and where and any(map(_SPACED.fullmatch, tabbed)):
        for table in (rows, [*above, *rows]):
            fitting = [d for d in "\t " if len({len(split_cells(r.text, d)) for r in table}) == 1]
            if len(fitting) == 1:
                return fitting[0]
        raise InputError(
            f"{where}, line {rows[0].line}: a space in {brief(rows[0].text)!r} may separate cells "
            "or thousands; say which with --delimiter space or --delimiter tab"
        )
    has_names = _TWO_NAMES.fullmatch(above[0].text) if above else options.header
    is_settled = options.decimal or options.wanted == "points" or has_names or has_quotes
    if delimiter == "," and is_one_column and where and not is_settled:
        row = next(row for row in rows if "," in row.text)
        raise InputError(
            f"{where}, line {row.line}: {brief(row.text)} may be one number with a decimal comma, "
            "or two numbers; say which with --decimal comma or --delimiter ,"
            + ", or with --header yes if it is the column names of pandas"
            * (row.text == "0,1")
        )
    return delimiter


def _is_clean(cells: Sequence[str], delimiter: str) -> bool:
    """Whether some cell is a number, and none holds numbers that another delimiter separates."""
    uncut = (cell for cell in cells if _UNCUT.search(cell) and not DATE.fullmatch(cell))
    if any(delimiter == "," or not (has_decimal_comma(c) or is_grouped(c)) for c in uncut):
        return False
    if len(cells) < 2 or (delimiter == " " and cells[0][:1] == ","):
        return False
    return delimiter == "\t" or any(map(STARTS_LIKE_A_NUMBER.match, cells))
