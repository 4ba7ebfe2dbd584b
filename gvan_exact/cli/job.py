"""What the answering commands share: their input, the kind of answer, and how it is written."""

from __future__ import annotations

import functools
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import click
import numpy as np

from ..arithmetic.finite import GF
from ..proof.results.enclosures import DEFAULT_DIGITS
from ..support.errors import InputError, import_extra
from ..writing import writers
from ..writing.write import formatted, read_names
from .console import choose_format, emit
from .counts import whole_number
from .keyword_options import options_of
from .options import Command, output_option, stacked
from .reading_options import reading_options
from .sources import Sources

Answer = Callable[..., Any]


@dataclass(frozen=True)
class Job:
    sources: Sources
    keywords: dict[str, Any]  # For the answer function, from the shared options.
    to: str | GF | None
    digits: int | None
    format: str
    path: str | None
    names: list[str]
    positive: list[str]

    @property
    def has_sets(self) -> bool:
        return self.keywords.get("axis") is not None

    @property
    def is_finite_field(self) -> bool:
        return isinstance(self.to, GF)

    @property
    def reading(self) -> dict[str, Any]:
        """How `sources` is to treat dates and gaps."""
        return {"dates": "origin" in self.keywords, "missing": self.keywords.get("missing")}

    def nodes(self, argument: str, role: str = "nodes") -> Any:
        read = self.sources.table if self.has_sets else self.sources.vector
        return read(argument, role, **self.reading)

    def points(self, nodes: str, values: str | None) -> tuple[Any, Any]:
        if not self.has_sets:
            return self.sources.points(nodes, values, **self.reading)
        if values is None:
            raise InputError("with --axis, give the nodes and the values as two arguments")
        y = self.sources.array(values, "values", missing=self.reading["missing"])
        return self.nodes(nodes), y

    def places(self, argument: str, role: str) -> Any:
        """One point or several. With --axis, they are laid out as the nodes are."""
        if argument.strip().isidentifier() and not self.sources.is_file(argument):
            return self.one(argument, role)
        found = self.nodes(argument, role)
        return found.reshape(()) if self.has_sets and found.size == 1 else found

    def one(self, argument: str, role: str) -> np.ndarray:
        if self.sources.variables:
            return self.sources.coordinates(argument, role, 0)[0]
        cells = self.sources.scalar(argument, role, dates=self.reading["dates"]).ravel()
        if len(cells) != 1:
            raise InputError(f"{role} must be one number, not a list of {len(cells)}")
        return cells.reshape(())

    def precision(self, follows_input: bool = True) -> dict[str, Any]:
        """`to=` or `digits=`. Call it after the input is read, which decides the default."""
        if self.digits is not None:
            return {"to": self.to, "digits": self.digits}
        if self.to == "arb" or (self.to is None and self.sources.saw_intervals):
            return {"to": "arb", "digits": DEFAULT_DIGITS}
        if self.to is not None:
            return {"to": self.to}
        is_floating = (
            self.sources.saw_floats or not follows_input
        ) and not self.sources.saw_symbols
        if is_floating and self.format in writers.LEAST_DIGITS:
            return {"digits": writers.LEAST_DIGITS[self.format]}
        if not follows_input:
            return {}
        return {
            "to": "float64" if is_floating or self.format in writers.BINARY_WRITERS else "exact"
        }

    def compute(self, function: Answer, *args: object, **options: object) -> Any:
        return function(*args, **self.keywords, **options, **self.precision())

    def answer(
        self, function: Answer, dimensions: int | None, *args: object, **options: object
    ) -> None:
        self.write(self.compute(function, *args, **options), dimensions)

    def write(self, result: object, dimensions: int | None) -> None:
        """`dimensions` is that of one node set's answer, if that is known."""
        axes = None if dimensions is None else dimensions + self.has_sets
        digits = self.precision().get("digits") or writers.LEAST_DIGITS.get(self.format)
        emit(formatted(result, self.format, self.names, axes, digits, self.positive), self.path)

    def dimensions(self, values: object) -> int:
        """Of an answer that has a column for each column of `values`."""
        return values.ndim if isinstance(values, np.ndarray) and not self.has_sets else 1


_RESULT_OPTIONS = stacked(
    click.option("--exact", is_flag=True, help="Exact; the default if the input has no decimals."),
    click.option("--digits", type=int, metavar="D", help="Every entry to D proved digits."),
    click.option(
        "--to",
        type=click.Choice(["exact", "float64", "float32", "arb"]),
        help="Floats are correctly rounded; float64 is the default for decimals. arb gives "
        "[midpoint +/- radius], and takes --digits.",
    ),
    click.option("--field", metavar="ORDER", help="Work in a finite field: 257, or 2^8."),
    click.option("--modulus", metavar="POLY", help="The field's polynomial, such as 0x11D."),
    output_option(list(writers.FORMATS)),
    click.option("--name", metavar="NAME", help="Of the variable or function that is written."),
    click.option("--positive", metavar="A,B", default="", help="Symbols to write as positive."),
)


def answering(function: Answer | None = None) -> Callable[[Command], Command]:
    """Adds the options of `function`'s shared keywords, and hands the command its `job`."""
    shared = options_of(function) if function else {}

    def decorate(command: Command) -> Command:
        @stacked(*shared.values(), _RESULT_OPTIONS, reading_options)
        @functools.wraps(command)
        def wrapper(sources: Sources, name: str | None, **options: Any) -> object:
            keywords = {keyword: options.pop(keyword) for keyword in shared}
            to, digits = _target(*map(options.pop, ("exact", "digits", "to", "field", "modulus")))
            path = options.pop("output")
            format = _format(
                options.pop("format"), path, to in ("exact", "arb") or digits is not None
            )
            names = read_names(None if name is None else [n.strip() for n in name.split(",")])
            if "basis" in keywords:
                keywords |= keywords.pop("basis").keywords(sources)
            if keywords.get("origin") is not None:
                keywords["origin"] = sources.date(keywords["origin"], "--origin")
            positive = options.pop("positive").replace(",", " ").split()
            job = Job(sources, keywords, to, digits, format, path, names, positive)
            return command(job=job, **options)

        return wrapper

    return decorate


def _target(
    exact: bool, digits: int | None, to: str | None, field: str | None, modulus: str | None
) -> tuple[str | GF | None, int | None]:
    if exact + (digits is not None and to != "arb") + (to is not None) + (field is not None) > 1:
        raise InputError("give only one of --exact, --digits, --to and --field")
    return _finite_field(field, modulus) or ("exact" if exact else to), digits


def _format(asked: str | None, path: str | None, is_long: bool) -> str:
    format = choose_format(asked, path, writers.EXTENSIONS)
    if format in writers.BINARY_WRITERS and is_long:
        raise InputError(f"a .{format} file holds only machine numbers; choose a text format")
    if format == "mat":
        import_extra("scipy.io", "mat")
    return format


def _finite_field(field: str | None, modulus: str | None) -> GF | None:
    if field is None:
        if modulus is not None:
            raise InputError("--modulus goes with --field")
        return None
    order, _, inline = (
        re.sub(r"^GF\((.*)\)$", r"\1", field.strip()).replace(",", ":").partition(":")
    )
    polynomial = modulus or inline
    return GF(
        whole_number(order, "--field"),
        whole_number(polynomial, "--modulus") if polynomial else None,
    )
