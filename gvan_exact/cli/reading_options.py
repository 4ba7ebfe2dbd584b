"""The options that say how files are read."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any, get_args

import click

from ..reading.sheet import DateOrder, DecimalMark, Options, Pairs
from .counts import whole_numbers
from .sources import Sources

_NAMED_DELIMITERS = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}
_YES_NO = click.Choice(["yes", "no"])
_ANSWERS = {"yes": True, "no": False, None: None}
_OPTIONS = (
    click.option(
        "--read-as",
        type=click.Choice(["decimal", "double"]),
        help="Take text as exact decimals, or as the nearest doubles.",
    ),
    click.option("--delimiter", metavar="CHAR", help="Between a file's cells; also tab or space."),
    click.option("--decimal", type=click.Choice(get_args(DecimalMark)), help="The decimal mark."),
    click.option("--encoding", metavar="NAME", help="Of a text file, such as shift-jis."),
    click.option("--skip-lines", metavar="LIST", help="Lines of a text file to leave out."),
    click.option("--flatten", is_flag=True, help="Read a text file's numbers as one list."),
    click.option("--header", type=_YES_NO, help="Whether a file's first row names the columns."),
    click.option("--index", type=_YES_NO, help="Whether a file's first column labels the rows."),
    click.option("--pairs", type=click.Choice(get_args(Pairs)), help="What (1, 2) is."),
    click.option(
        "--date-order", type=click.Choice(get_args(DateOrder)), help="How to read 01/02/2024."
    ),
)


def reading_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Hands the command its `sources`."""

    @functools.wraps(command)
    def wrapper(**arguments: Any) -> Any:
        delimiter, skipped = arguments.pop("delimiter"), arguments.pop("skip_lines")
        options = Options(
            delimiter=_NAMED_DELIMITERS.get(delimiter, delimiter),
            skip_lines=frozenset(whole_numbers(skipped, "a line to skip") if skipped else ()),
            encoding=arguments.pop("encoding"),
            header=_ANSWERS[arguments.pop("header")],
            index=_ANSWERS[arguments.pop("index")],
            **{name: arguments.pop(name) for name in ("decimal", "flatten", "pairs", "date_order")},
        )
        return command(sources=Sources(options, arguments.pop("read_as")), **arguments)

    return functools.reduce(lambda f, option: option(f), reversed(_OPTIONS), wrapper)
