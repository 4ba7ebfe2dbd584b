"""`--basis`, `--interval` and `--orthonormal`, which together name one object of `gv.bases`."""

from __future__ import annotations

import functools
import inspect
import re
from dataclasses import dataclass
from typing import Any

import click
import numpy as np

from .. import bases
from ..parsing.literals import Literal
from ..parsing.text import parse_number
from ..reading.sheet import Options
from ..support.errors import InputError
from ..systems.bases.recurrence import refuse_index_as_text
from ..systems.basis import Basis
from ..values.scalars import from_sympy, is_symbolic
from .counts import whole_numbers
from .families import BASES, basis_name, basis_parameters
from .options import Command, stacked
from .sources import Sources

_INDEX = "n"  # Of a recurrence's formulas. The library's j would be read as √−1.


@dataclass(frozen=True)
class BasisChoice:
    """The options as they were typed."""

    text: str | None
    interval: str | None
    orthonormal: bool
    default: str = "monomial"
    of: tuple[str, ...] = ()

    def keywords(self, sources: Sources | None = None) -> dict[str, Basis]:
        """`basis=` for the library, or nothing if no option was given.

        `sources` reads the numbers, and so learns of any decimals or symbols among them.
        """
        if self.text is None and self.interval is None and not (self.orthonormal or self.of):
            return {}
        sources = sources or Sources(Options())
        name, _, parameters = (self.text or self.default).strip().partition(":")
        name = basis_name(name)
        if BASES[name] in (bases.total_degree, bases.tensor, bases.products):
            return {"basis": self._products(name, parameters, sources)}
        if self.of:
            raise InputError("--of goes with --basis total-degree, tensor or products")
        options: dict[str, object] = {}
        if self.interval is not None:
            options["interval"] = sources.scalar(self.interval, "--interval")
        if self.orthonormal:
            if "orthonormal" not in inspect.signature(BASES[name]).parameters:
                raise InputError(f"--orthonormal goes with an orthogonal --basis, not with {name}")
            options["orthonormal"] = True
        return {"basis": BASES[name](*_read_parameters(name, parameters, sources), **options)}

    def _products(self, name: str, text: str, sources: Sources) -> Basis:
        """`--of` and the pairs in `--interval` are given once, or for each variable."""
        rows = [list(map(click.INT, re.findall("[^:,]+", row))) for row in text.split(";")]
        if (name != "products" and rows[1:]) or (name == "total-degree" and len(rows[0]) != 2):
            raise InputError(f"write this basis as --basis {_usage(name)}")
        intervals = re.findall("[^,]+,?[^,]*", self.interval or "") or [None]
        if len({len(self.of), len(intervals)} - {0, 1}) > 1:
            raise InputError("--of and --interval differ in their number of variables")
        pairs: Any = np.broadcast(np.array(self.of or "monomial", object), intervals)
        of = [BasisChoice(f, i, self.orthonormal).keywords(sources)["basis"] for f, i in pairs]
        arguments: Any = {"products": [rows], "tensor": rows}.get(name, rows[0])
        basis = BASES[name](*arguments, of=of)
        sources.variables = basis.variables or 0
        return basis


def basis_options(command: Command, default: str = "monomial") -> Command:
    """Hands the command its `basis`, a `BasisChoice`."""

    @stacked(
        click.option(
            "--basis",
            metavar="NAME",
            help=f"{', '.join(map(_usage, BASES))}; {default} by default.",
        ),
        click.option("--interval", metavar="A,B", help="Mapped onto the basis's own interval."),
        click.option("--orthonormal", is_flag=True, help="Scale each function to norm 1."),
        click.option(
            "--of", metavar="NAME", multiple=True, help="The factors, in several variables."
        ),
    )
    @functools.wraps(command)
    def wrapper(**others: Any) -> object:
        text, interval, orthonormal, of = map(
            others.pop, ("basis", "interval", "orthonormal", "of")
        )
        return command(basis=BasisChoice(text, interval, orthonormal, default, of), **others)

    return wrapper


def _usage(name: str) -> str:
    required, every = basis_parameters(name), basis_parameters(name, with_optional=True)
    return name + "".join(f":{p.upper()}" if p in required else f"[:{p.upper()}]" for p in every)


def _read_parameters(name: str, text: str, sources: Sources) -> list[object]:
    if BASES[name] is bases.powers and text:
        return [whole_numbers(text, "a power")]
    is_recurrence = BASES[name] is bases.recurrence
    words = re.split(":" if is_recurrence else "[:,]", text) if text else []
    if len(words) != len(basis_parameters(name, with_optional=bool(words))):
        raise InputError(f"write this basis as --basis {_usage(name)}")
    return [
        _read_sequence(word, sources) if is_recurrence else sources.scalar(word, "--basis")
        for word in words
    ]


def _read_sequence(word: str, sources: Sources) -> object:
    """A recurrence's coefficient: a list, one number for every step, or a formula in n."""
    refuse_index_as_text("--basis", word, f"the letter {_INDEX}")
    if not re.search(rf"\b{_INDEX}\b", word):
        cells = sources.scalar(word, "--basis").ravel()
        return cells if len(cells) > 1 else cells[0]
    formula = parse_number(word)
    sources.saw_floats |= formula.is_decimal
    if not is_symbolic(formula.value):
        return sources.number(formula, "--basis")
    sources.saw_symbols |= any(str(s) != _INDEX for s in formula.value.free_symbols)
    return functools.partial(_term, formula, sources)


def _term(formula: Literal, sources: Sources, index: int) -> object:
    value = formula.value.subs(_INDEX, index)
    if not value.is_finite:  # It has symbols, or a pole, which the basis refuses by its index.
        return value
    return sources.number(formula._replace(value=from_sympy(value)), "--basis")
