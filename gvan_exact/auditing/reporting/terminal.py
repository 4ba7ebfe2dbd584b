"""A report as text for a terminal of 80 columns and 24 lines."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Collection, Sequence

from ..measuring.measurement import Measurement
from .selection import explained, is_of_the_paper, label
from .tables import printable, short_number

WIDTH, HEIGHT = 80, 24
NAME_WIDTH = 28
_WIDTHS = (8, 8, 8, 6, 9, 7)
# The column after the errors has the first of these figures that the methods have.
EXTRA_FIGURES = {
    "companion_nmse": ("companion", "the paper's indirect measure of the error; 0 is perfect."),
    "residual": ("residual", "how far the result is from solving its equations, in norm."),
    "backward_error": (
        "backward",
        "the relative change of the input that would explain the error.",
    ),
}


def extra_figure(measurements: Sequence[Measurement], own: Collection[str]) -> str:
    """The paper's score is of interest only beside the paper's methods."""
    has_paper = any(is_of_the_paper(m.name) and m.name not in own for m in measurements)
    for figure in list(EXTRA_FIGURES)[0 if has_paper else 1 :]:
        if any(getattr(m, figure) is not None for m in measurements):
            return figure
    return "residual"


def legend(names: Collection[str], own: Collection[str], extra: str | None = None) -> list[str]:
    return [
        "In norm: |result - truth| / |truth| of the whole, so the large entries decide.",
        "Worst entry: the largest relative error of any one entry, however tiny it is.",
        *([": ".join(EXTRA_FIGURES[extra]).capitalize()] if extra else []),
        *explained(names, own),
    ]


def table(measurements: Sequence[Measurement], own: Collection[str], extra: str) -> list[str]:
    lines = [
        f"{'error':>{NAME_WIDTH + 9}}  {' worst entry ':-^23}",
        _row("method", ["in norm", "error", "ulps", "digits", EXTRA_FIGURES[extra][0], "seconds"]),
    ]
    for m in measurements:
        name = label(m.name, own)
        if m.failure:
            first, *rest = textwrap.wrap(printable(m.failure), WIDTH - NAME_WIDTH - 2)
            lines += [f"{fitted(name)}  {first}", *(" " * (NAME_WIDTH + 2) + line for line in rest)]
        else:
            lines.append(_row(name, _figures(m, extra)))
    return lines


def more_rows(count: int, variable: str) -> list[str]:
    rows = f"{count} more method{'s' * (count > 1)}"
    return [f"... {rows}: --all, or print({variable}.to_text(all_rows=True))"] * (count > 0)


def wrap(*paragraphs: str) -> list[str]:
    """An index, such as [0, 49], stays on one line."""
    texts = (re.sub(r"(?<=\d,) (?=\d+[],])", "\0", printable(text)) for text in paragraphs)
    wrapped = (textwrap.wrap(text, WIDTH, break_on_hyphens=False) for text in texts)
    return [line.replace("\0", " ") for lines in wrapped for line in lines]


def fitted(name: str) -> str:
    name = printable(name)
    return (name if len(name) <= NAME_WIDTH else "…" + name[1 - NAME_WIDTH :]).ljust(NAME_WIDTH)


def _row(name: str, cells: Sequence[str]) -> str:
    return " ".join([fitted(name), *(cell.rjust(width) for cell, width in zip(cells, _WIDTHS))])


def _figures(m: Measurement, extra: str) -> list[str]:
    seconds = "-" if m.seconds is None else f"{m.seconds:.4f}"[:7]
    errors = map(short_number, (m.error, m.max_relative_error, m.max_ulps))
    return [*errors, f"{m.digits:.1f}"[:6], short_number(getattr(m, extra)), seconds]
