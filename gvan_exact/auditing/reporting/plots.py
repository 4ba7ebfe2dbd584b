"""Figures for reports and sweeps. Shape and line style carry what colour does, for print."""

from __future__ import annotations

import io
import textwrap
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ...support.errors import InputError, check_choice, import_extra
from ...support.files import PathLike, write_atomically
from ..measuring.builtin import FLOOR
from ..measuring.measurement import Measurement
from .selection import PAPER, label
from .tables import printable

if TYPE_CHECKING:
    from matplotlib.figure import Figure

KINDS = ("errors", "companion", "entries")
SWEEP_KINDS = ("errors", "worst-entry")
# Okabe and Ito's palette for the colour-blind, without its yellow.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_MARKERS = "os^DvPX<>ph*d"
_LINES = ("-", "--", "-.", ":")
_EXACT = 1e-18  # Where an error of exactly zero is drawn on a logarithmic axis.


def check_path(path: PathLike) -> str:
    """The picture format that the file's name asks for."""
    import_extra("matplotlib", "plot")
    return check_choice(
        "picture format", Path(path).suffix[1:].lower(), ("png", "pdf", "svg", "eps")
    )


def deliver(figure: Figure, path: PathLike | None) -> Figure:
    if path is not None:
        picture = io.BytesIO()
        figure.savefig(picture, format=check_path(path), dpi=150)
        write_atomically(path, picture.getvalue())
    return figure


def sweep_figure(
    title: str, curves: Mapping[str, Mapping[int, float]], own: Sequence[str], entrywise: bool
) -> Figure:
    """`own` is the user's candidates."""
    figure, axes = canvas(8, 4.5)
    lines = []
    for k, (name, errors) in enumerate(curves.items()):
        style = _style(k, 5, name, own) | {"linestyle": _LINES[k % len(_LINES)]}
        lines += axes.plot(list(errors), _drawable(list(errors.values())), **style)
    axes.set(xlabel="number of nodes N", yscale="log")
    axes.set_ylabel(f"relative error {'of the worst entry' if entrywise else 'in norm'}")
    axes.xaxis.get_major_locator().set_params(integer=True)
    axes.grid(alpha=0.25)
    labels = [_text(label(name, own)) for name in curves]
    figure.legend(lines, labels, loc="outside right center", frameon=False, handlelength=3)
    return _titled(figure, title)


def report_figure(
    title: str,
    measurements: Sequence[Measurement],
    own: Sequence[str],
    allowed: float | None,
    kind: str | None,
    name: str | None,
) -> Figure:
    """`own` is the user's candidates, and `allowed` the error that the problem allows."""
    measured = sorted((m for m in measurements if not m.failure), key=lambda m: m.name not in own)
    if not measured:
        raise InputError("there is nothing to plot: every method failed")
    kind = check_choice("kind of plot", kind or ("entries" if name else "errors"), KINDS)
    if kind == "errors":
        return _titled(_errors_figure(measured, own, allowed), title)
    if kind == "companion":
        if measured[0].companion_nmse is None:
            raise InputError("only an inverse in the monomial basis has a companion score")
        return _titled(_companion_figure(measured, own), title)
    names = [m.name for m in measured]
    name = name or next((n for n in names if n != FLOOR), FLOOR)
    return _titled(_heat_map(measured[names.index(check_choice("method", name, names))]), title)


def _titled(figure: Figure, title: str) -> Figure:
    lines = textwrap.wrap(_text(title), int(11 * figure.get_figwidth()))
    figure.suptitle("\n".join(lines), fontsize=11)
    return figure


def _errors_figure(
    measured: Sequence[Measurement], own: Sequence[str], allowed: float | None
) -> Figure:
    figure, axes = canvas(7.5, 1.8 + 0.22 * len(measured))
    rows, colours = range(len(measured)), [_COLOURS[m.name in own] for m in measured]
    axes.scatter(_drawable([m.error for m in measured]), rows, c=colours, label="error in norm")
    worst = _drawable([m.max_relative_error for m in measured])
    axes.scatter(worst, rows, c=colours, marker="x", label="error of the worst entry")
    if allowed is not None and np.isfinite(allowed):
        axes.axvline(allowed, color="0.4", linestyle="--", label="what the problem allows in norm")
    axes.set_yticks(rows, [_text(label(m.name, own)) for m in measured])
    for tick, m in zip(axes.get_yticklabels(), measured):
        if m.name in own or m.name in PAPER:
            tick.set_fontweight("bold")
    axes.set(xscale="log", xlabel="relative error", ylim=(len(measured) - 0.5, -0.5))
    axes.grid(alpha=0.25)
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
    return figure


def _companion_figure(measured: Sequence[Measurement], own: Sequence[str]) -> Figure:
    figure, axes = canvas(8.5, max(4.5, 0.8 + 0.2 * len(measured)))
    scores = _drawable([m.companion_nmse for m in measured])
    errors = _drawable([m.error for m in measured])
    marks = [
        axes.plot(score, error, linestyle="none", **_style(k, 8, m.name, own))[0]
        for k, (m, score, error) in enumerate(zip(measured, scores, errors))
    ]
    axes.set(xscale="log", yscale="log")
    across, upward = axes.get_xlim(), axes.get_ylim()
    marks += axes.plot(across, across, color="0.6", linewidth=1, zorder=0)
    axes.set(xlim=across, ylim=(upward[0], max(upward[1], 100 * across[0])))
    axes.set(xlabel="companion score (NMSE)", ylabel="true relative error")
    axes.grid(alpha=0.25)
    labels = [*(_text(label(m.name, own)) for m in measured), "score = true error"]
    figure.legend(marks, labels, loc="outside right center", frameon=False, fontsize=8)
    return figure


def _heat_map(measurement: Measurement) -> Figure:
    if measurement.log10_errors is None:
        raise InputError("saved reports and sweeps do not keep each entry's error; audit again")
    errors = np.clip(measurement.log10_errors.astype(float), np.log10(_EXACT), 20)
    is_vector = errors.ndim == 1
    figure, axes = canvas(6, 2.5 if is_vector else 4.8)
    image = axes.imshow(
        np.atleast_2d(errors), cmap="cividis", aspect="auto", interpolation="nearest"
    )
    for axis in (axes.xaxis, axes.yaxis):
        axis.get_major_locator().set_params(integer=True)
    axes.set(title=_text(measurement.name), xlabel="entry" if is_vector else "column")
    axes.set_ylabel("row")
    axes.yaxis.set_visible(not is_vector)
    figure.colorbar(image, label="log$_{10}$ relative error", aspect=8 if is_vector else 20)
    return figure


def canvas(width: float, height: float) -> tuple[Figure, Any]:
    # A bare Figure, because pyplot would keep global state.
    figure = import_extra("matplotlib.figure", "plot").Figure((width, height), layout="constrained")
    return figure, figure.add_subplot()


def _style(k: int, size: float, name: str, own: Sequence[str]) -> dict[str, Any]:
    """The user's candidates are larger, filled and on top; beside them the others fade."""
    colour, is_own = _COLOURS[k % len(_COLOURS)], name in own
    style = {
        "color": colour,
        "marker": _MARKERS[k % len(_MARKERS)],
        "markerfacecolor": colour if is_own or k // len(_MARKERS) % 2 else "none",
    }
    if is_own:
        return style | {"markersize": 1.5 * size, "linewidth": 2.5, "zorder": 3}
    return style | {"markersize": size, "alpha": 0.55 if own else 1}


def _drawable(errors: Sequence[float | None]) -> np.ndarray:
    values = np.array(errors, float)
    return np.where(
        np.isfinite(values), np.clip(values, None, 1e300) + _EXACT * (values == 0), np.nan
    )


def _text(name: str) -> str:
    return printable(name).replace("$", r"\$")
