"""Results for LaTeX and for Mathematica, which both keep closed forms as they are."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...support.latex import latex_array, latex_decimal
from ..output import Output
from ..spelling import Entry, is_exact, spell
from .identifiers import Identifiers, assigned

if TYPE_CHECKING:
    from .printers import Mathematica


def write_latex(outputs: Sequence[Output]) -> str:
    """For math mode. The matrices of a stack, and several results, stand side by side."""
    entries = [value for output in outputs for value in output if is_exact(value)]
    if entries or outputs[0].name:
        from sympy import Symbol

        from .printers import Latex

        printer = Latex(entries)

    def block(output: Output) -> str:
        rows = output.map(
            lambda value: (
                printer.doprint(value)
                if is_exact(value)
                else spell(value, output.digits, r"\,i", _latex_real)
            )
        ).rows
        return latex_array(rows) if output.dimensions else str(rows[0][0])

    equations = []
    for output in outputs:
        blocks = ",\n".join(map(block, output.padded().blocks()))
        equations.append(
            assigned(printer.doprint(Symbol(output.name)) if output.name else "", blocks)
        )
    return ", \\qquad\n".join(equations)


def _latex_real(text: str) -> str:
    if text[0] != "[":
        return latex_decimal(text)
    middle, radius = (part.strip() or "0" for part in text[1:-1].split("+/-"))
    return rf"({latex_decimal(middle)} \pm {latex_decimal(radius)})"


class _BuiltIn:
    """Every name of Mathematica's own starts with a capital. These are the short ones."""

    _PATTERN = re.compile(r"[CDEIKNO]|Do|If|Im|In|On|Or|Pi|Re|Up|[A-Z][A-Za-z]{2,}(?:\dD)?|Log\d+")

    def __contains__(self, name: object) -> bool:
        return self._PATTERN.fullmatch(str(name)) is not None


def write_mathematica(outputs: Sequence[Output]) -> str:
    names = Identifiers(
        _BuiltIn(), is_ascii=False, filler="$"
    )  # An underscore would make a pattern.
    results = names.of_results(outputs)
    entries = [value for output in outputs for value in output if is_exact(value)]
    printer = _mathematica_printer(entries, names) if entries else None
    lists = (_lists(output, printer) for output in outputs)
    notes = [
        f"(* {new} is {old} *)"
        for old, new in (printer.names if printer else {}).items()
        if old.isidentifier() and new != old.replace("_", "$")
    ]
    return "\n".join([*(assigned(name, text, ";") for name, text in zip(results, lists)), *notes])


def _mathematica_printer(entries: Sequence[Entry], names: Identifiers) -> Mathematica:
    from sympy.core.function import AppliedUndef

    from .printers import Mathematica

    calls = {call.name for entry in entries for call in entry.atoms(AppliedUndef)}
    wanted = sorted(calls | {str(symbol) for entry in entries for symbol in entry.free_symbols})
    return Mathematica(dict(zip(wanted, names.take_all(wanted))))


def _lists(output: Output, printer: Mathematica | None) -> str:
    def real(text: str) -> str:
        if "n" in text:
            return text.replace("inf", "Infinity").replace("nan", "Indeterminate")
        mantissa, _, exponent = text.partition("e")
        point = "." if exponent and "." not in mantissa else ""
        precision = f"`{output.digits}" if output.digits else ""
        return mantissa + point + precision + (f"*^{int(exponent)}" if exponent else "")

    def cell(value: Entry) -> str:
        if printer and is_exact(value):
            return str(printer.doprint(value))
        return spell(value, output.digits, "*I", real)

    return output.nested(cell, "{}")
