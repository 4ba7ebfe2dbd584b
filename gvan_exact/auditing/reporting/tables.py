"""A table as CSV, Markdown, LaTeX or HTML. Users' text stays text in each."""

from __future__ import annotations

import csv
import html
import io
import math
import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ...support.files import PathLike, write_atomically
from ..measuring.measurement import Cell

_LATEX_ROWS = 40  # A tabular cannot break across pages.
_LATEX_ESCAPES = {character: rf"\{character}" for character in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # After a row's closing \\, a bracket or a star would be read as its option.
    "*": "{*}",
}


class Page(NamedTuple):
    """All that a reader needs who sees nothing else."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    paragraphs: Sequence[str]

    def cells(self, text: Callable[[str], str], number: Callable[[float], str]) -> list[list[str]]:
        """The header and the rows, without the columns that are empty."""
        columns = range(len(self.header))
        used = [k for k in columns if any(row[k] is not None for row in self.rows)]

        def show(cell: Cell) -> str:
            if cell is None:
                return ""
            return text(cell) if isinstance(cell, str) else number(cell)

        return [[show(row[k]) for k in used] for row in (self.header, *self.rows)]


class Tabular:
    """A report, a sweep or a search: a `_table` of all its figures, and a `_page` for readers."""

    def _page(self) -> Page:
        raise NotImplementedError

    def _table(self) -> tuple[Sequence[str], list[list[Cell]]]:
        raise NotImplementedError

    def to_json(self) -> str:
        raise NotImplementedError

    def save(self, path: PathLike) -> None:
        """Write it as JSON. The file is replaced whole or not at all."""
        write_atomically(path, self.to_json())

    def to_csv(self) -> str:
        """Every column, with all digits."""
        header, rows = self._table()
        stream = io.StringIO()
        writer = csv.writer(stream, lineterminator="\n")
        writer.writerow(header)
        writer.writerows([_defused(c) if isinstance(c, str) else c for c in row] for row in rows)
        return stream.getvalue()

    def to_markdown(self) -> str:
        """Every row, under a title and above the legend, the verdict and the versions."""
        page = self._page()
        header, *rows = page.cells(_markdown_text, short_number)
        table = "\n".join(
            f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows)
        )
        below = (re.sub(r"^(\d*)([-#+.)])", r"\1\\\2", _markdown_text(p)) for p in page.paragraphs)
        return "\n\n".join([f"**{_markdown_text(page.title)}**", table, *below]) + "\n"

    def to_latex(self) -> str:
        """The same as paragraphs and a `tabular`. It needs no package."""
        page = self._page()
        cells = page.cells(_latex_text, _latex_number)
        header, *rows = (" & ".join(row) + r" \\" for row in cells)
        begin = rf"{{\small\tabcolsep=2.5pt\begin{{tabular}}{{{'l' * len(cells[0])}}}"
        rule = r"\hline\noalign{\smallskip}"
        blocks = (
            "\n".join([begin, header, rule, *rows[k : k + _LATEX_ROWS], r"\end{tabular}}"])
            for k in range(0, len(rows), _LATEX_ROWS)
        )
        title = rf"\textbf{{{_latex_text(page.title)}}}\par\nopagebreak"
        parts = [title, *blocks, *map(_latex_prose, page.paragraphs)]
        return "\n\n".join(rf"\medskip\noindent {part}" for part in parts) + "\n"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        page = self._page()
        header, *rows = page.cells(_html_text, short_number)
        head = "".join(f"<th>{cell}</th>" for cell in header)
        body = "".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>" for row in rows)
        table = f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
        below = "".join(f"<p>{_html_text(paragraph)}</p>" for paragraph in page.paragraphs)
        return f"<div><p><b>{_html_text(page.title)}</b></p>{table}{below}</div>"


def short_number(value: float | None) -> str:
    if value is None:
        return "-"
    if isinstance(value, int) or (value < 10**5 and value == round(value)):
        return str(round(value))
    return f"{value:.3g}" if 0.1 <= value < 999 else f"{value:.1e}"


def printable(text: str) -> str:
    """On one line, and without control characters that a terminal would obey."""
    return "".join(character if character.isprintable() else " " for character in text)


def _latex_text(text: str) -> str:
    escaped = "".join(_LATEX_ESCAPES.get(character, character) for character in printable(text))
    return re.sub(r'"([^"]*)"', r"``\1''", escaped.replace("--", "-{}-"))


def _latex_number(value: float) -> str:
    return r"$\infty$" if math.isinf(value) else _latex_prose(short_number(value))


def _latex_prose(text: str) -> str:
    """With powers of ten as mathematics, or TeX would break a line inside 1e-15."""
    number = r"(?<![\w.])(-?\d[\d.]*)e([+-]\d+)"
    return re.sub(number, lambda m: rf"${m[1]} \times 10^{{{int(m[2])}}}$", _latex_text(text))


def _markdown_text(text: str) -> str:
    return re.sub(r"([\\`*_\[\]|~$])", r"\\\1", html.escape(printable(text), quote=False))


def _html_text(text: str) -> str:
    escaped = html.escape(printable(text)).encode("ascii", "xmlcharrefreplace").decode()
    return escaped.replace("$", "<span>$</span>")  # Jupyter typesets between dollars.


def _defused(text: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    return f"'{text}" if text.lstrip().startswith(tuple("=+-@")) else text
