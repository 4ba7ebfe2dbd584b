"""A report as text for an 80-column terminal."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence

from ..measuring.measurement import Measurement
from .tables import printable, short_number

WIDTH = 80
NAME_WIDTH = 28
_WIDTHS = (8, 8, 8, 6, 9, 7)
_LAST_FIGURES = {
    "companion_nmse": "companion",
    "residual": "residual",
    "backward_error": "backward",
}


def report_text(
    title: str,
    dtype: str,
    measurements: Sequence[Measurement],
    input_error: float | None,
    verdict: str,
) -> str:
    floats = "doubles" if dtype == "float64" else f"{dtype} values"
    # The last figure is the first of these that the task has.
    had = (f for f in _LAST_FIGURES if any(getattr(m, f) is not None for m in measurements))
    last = next(had, "residual")
    lines = wrap(f"{title}, against the exact answer for the {floats}")
    header = ["error", "max rel", "max ulps", "digits", _LAST_FIGURES[last], "seconds"]
    lines += ["", _row("method", header)]
    layouts = {m.layout for m in measurements if m.layout}
    notes = [f'The layout is "{name}".' for name in layouts - {"increasing"} if len(layouts) == 1]
    for m in measurements:
        lines += _failure_rows(m) if m.failure else [_row(m.name, _figures(m, last))]
        if m.layout and len(layouts) > 1 and m.layout != "increasing":
            notes.append(f'{m.name} is in the layout "{m.layout}".')
        if m.convention:
            notes.append(f'{m.name} follows the convention "{m.convention}".')
        if m.note:
            notes.append(f"{m.name}: {m.note}")
    if input_error:
        notes.append(f"Rounding the input to {floats} moved the true answer by {input_error:.1e}.")
    notes += filter(None, [companion_warning(measurements), verdict])
    return "\n".join(lines + [""] * bool(notes) + [line for note in notes for line in wrap(note)])


def companion_warning(measurements: Sequence[Measurement]) -> str | None:
    """Where the paper's score condemns a right inverse, or prefers a much worse one."""
    scored = [(m, m.companion_nmse) for m in measurements if m.companion_nmse is not None]
    for good, score in scored:
        if good.error < 1e-12 and score > 1e-6:
            return (
                f"The companion score misleads: it gives {good.name} {score:.1e}, although its "
                f"true error is {good.error:.1e}."
            )
    for good, score in scored:
        for bad, lower in reversed(scored):
            if bad.error > 1000 * max(good.error, 1e-16) and 2 * lower < score:
                return (
                    f"The companion score misleads: it ranks {bad.name} (true error "
                    f"{bad.error:.1e}) above {good.name} ({good.error:.1e})."
                )
    return None


def wrap(text: str) -> list[str]:
    return textwrap.wrap(printable(text), WIDTH, break_on_hyphens=False)


def fitted(name: str) -> str:
    name = printable(name)
    return (name if len(name) <= NAME_WIDTH else "…" + name[1 - NAME_WIDTH :]).ljust(NAME_WIDTH)


def _row(name: str, cells: Sequence[str]) -> str:
    return " ".join([fitted(name), *(cell.rjust(width) for cell, width in zip(cells, _WIDTHS))])


def _figures(m: Measurement, last: str) -> list[str]:
    seconds = "-" if m.seconds is None else f"{m.seconds:.4f}"[:7]
    errors = map(short_number, (m.error, m.max_relative_error, m.max_ulps))
    return [*errors, f"{m.digits:.1f}"[:6], short_number(getattr(m, last)), seconds]


def _failure_rows(m: Measurement) -> list[str]:
    first, *rest = textwrap.wrap(printable(str(m.failure)), WIDTH - NAME_WIDTH - 2)
    return [f"{fitted(m.name)}  {first}", *(" " * (NAME_WIDTH + 2) + line for line in rest)]
