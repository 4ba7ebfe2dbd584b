"""An option for each keyword that the answer functions share."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from functools import partial

import click

from .basis_options import basis_options
from .counts import whole_numbers
from .options import Command, layout_option

_OPTIONS: dict[str, Callable[[Command], Command]] = {
    "layout": layout_option("increasing", "V[i,j] is x_i^j (the default), x_i^(N-1-j), or x_j^i."),
    "basis": basis_options,
    "terms": click.option(
        "--terms", type=int, metavar="M", help="The number of basis functions; N by default."
    ),
    "multiplicities": click.option(
        "--multiplicities",
        metavar="LIST",
        callback=lambda _, __, text: text and whole_numbers(text, "a multiplicity"),
        help="How often each node counts, such as 3,1.",
    ),
    "axis": click.option(
        "--axis",
        type=click.IntRange(-2, 1),
        metavar="K",
        help="The nodes are a table of node sets: its columns for 0, its rows for 1 or -1.",
    ),
    "missing": click.option(
        "--missing",
        type=click.Choice(["raise", "drop"]),
        default="raise",
        help="With drop, points with an empty cell or NaN are left out.",
    ),
    "origin": click.option(
        "--origin", metavar="DATE", help="For dates: the time 0; the earliest by default."
    ),
    "unit": click.option(
        "--unit", metavar="NAME", help="For dates: weeks, days (the default), hours, seconds, ..."
    ),
}


def options_of(function: Callable[..., object]) -> dict[str, Callable[[Command], Command]]:
    parameters = inspect.signature(function).parameters
    found = {keyword: option for keyword, option in _OPTIONS.items() if keyword in parameters}
    if "basis" in found:
        found["basis"] = partial(basis_options, default=parameters["basis"].default or "monomial")
    return found
