"""A table as CSV, Markdown, LaTeX or HTML. Users' text stays text in each."""

from __future__ import annotations

import csv
import html
import io
import math
import re
from collections.abc import Callable, Sequence

from ..measuring.measurement import Cell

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


class Exports:
    """The exports of anything that has a `_table`."""

    def _table(self) -> tuple[Sequence[str], list[list[Cell]]]:
        raise NotImplementedError

    def to_csv(self) -> str:
        """Every column, with all digits."""
        header, rows = self._table()
        stream = io.StringIO()
        writer = csv.writer(stream, lineterminator="\n")
        writer.writerow(header)
        writer.writerows([_defused(c) if isinstance(c, str) else c for c in row] for row in rows)
        return stream.getvalue()

    def to_markdown(self) -> str:
        header, *rows = self._display(_markdown_text, short_number)
        lines = [header, ["---"] * len(header), *rows]
        return "".join(f"| {' | '.join(line)} |\n" for line in lines)

    def to_latex(self) -> str:
        """A `tabular` that needs no package."""
        header, *rows = (
            " & ".join(row) + r" \\" for row in self._display(latex_text, _latex_number)
        )
        columns = "l" * (header.count(" & ") + 1)
        lines = [rf"\begin{{tabular}}{{{columns}}}", header, r"\hline", *rows, r"\end{tabular}"]
        return "\n".join(lines) + "\n"

    def _repr_html_(self) -> str:
        header, *rows = self._display(_html_text, short_number)
        head = "".join(f"<th>{cell}</th>" for cell in header)
        body = "".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>" for row in rows)
        return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"

    def _display(
        self, text: Callable[[str], str], number: Callable[[float], str]
    ) -> list[list[str]]:
        """The header and the rows, without the columns that are empty."""
        header, rows = self._table()
        used = [k for k in range(len(header)) if any(row[k] is not None for row in rows)]

        def show(cell: Cell) -> str:
            if cell is None:
                return ""
            return text(printable(cell)) if isinstance(cell, str) else number(cell)

        titles: list[Cell] = [name.replace("_", " ") for name in header]
        return [[show(row[k]) for k in used] for row in (titles, *rows)]


def short_number(value: float | None) -> str:
    if value is None:
        return "-"
    if isinstance(value, int) or (value < 10**5 and value == round(value)):
        return str(round(value))
    return f"{value:.3g}" if 0.1 <= value < 999 else f"{value:.1e}"


def printable(text: str) -> str:
    """On one line, and without control characters that a terminal would obey."""
    return "".join(character if character.isprintable() else " " for character in text)


def latex_text(text: str) -> str:
    return "".join(_LATEX_ESCAPES.get(character, character) for character in text)


def _latex_number(value: float) -> str:
    if math.isinf(value):
        return r"$\infty$"
    mantissa, _, exponent = short_number(value).partition("e")
    return rf"${mantissa} \times 10^{{{int(exponent)}}}$" if exponent else mantissa


def _markdown_text(text: str) -> str:
    return re.sub(r"([\\`*_\[\]|~$])", r"\\\1", html.escape(text, quote=False))


def _html_text(text: str) -> str:
    return html.escape(text).replace("$", "<span>$</span>")  # Jupyter typesets between dollars.


def _defused(text: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    return f"'{text}" if text.lstrip().startswith(tuple("=+-@")) else text
