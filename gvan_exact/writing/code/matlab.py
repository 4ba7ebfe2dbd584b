"""Results for MATLAB and Octave. What they cannot round correctly is given as a double."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..output import Output
from ..spelling import (
    EXACT_INTEGERS,
    Entry,
    comment,
    decimal_parts,
    for_doubles,
    is_exact,
    is_integer,
    is_single,
    is_symbolic,
    plain,
    spell,
)
from .identifiers import Identifiers, stem_of_steps

if TYPE_CHECKING:
    from .formulas import CodePrinter

_WORDS = """
    break case catch classdef continue do else elseif end end_try_catch end_unwind_protect
    endarguments endclassdef endenumeration endevents endfor endfunction endif endmethods endparfor
    endproperties endspmd endswitch endwhile for function global if otherwise parfor persistent
    return spmd switch try until unwind_protect unwind_protect_cleanup while complex int64 NaN
    permute pi reshape single sym
"""
RESERVED = frozenset(_WORDS.split())


def write_matlab(outputs: Sequence[Output]) -> str:
    names, formulas, notes = Identifiers(RESERVED), None, []
    results = names.of_results(outputs)
    if entries := [value for output in outputs for value in output if is_symbolic(value)]:
        from .languages import Matlab

        # Without a name the text is one expression, in which MATLAB cannot assign.
        formulas = Matlab(entries, names, stem_of_steps(results[0]) if results[0] else None)
        notes = [f"% {renaming}" for renaming in formulas.renamings()]
    statements = [_statement(o.padded(), name, formulas) for o, name in zip(outputs, results)]
    steps = [f"{step.name} = {step.text};" for step in formulas.steps] if formulas else []
    return "\n".join([*steps, *statements, *notes])


def _statement(output: Output, name: str, formulas: CodePrinter | None) -> str:
    lines = []
    for row in output.rows:
        texts, are_rounded = zip(*(_cell(value, output, formulas) for value in row))
        exact = (comment(value, output.digits) for value in row)
        lines.append((", ".join(texts), f" % {', '.join(exact)}" if any(are_rounded) else ""))
    text, note = lines[0]
    if output.dimensions:
        text, note = "[\n" + "".join(f"    {row};{note}\n" for row, note in lines) + "]", ""
    if output.dimensions > 2:
        lengths = " ".join(map(str, output.shape[::-1]))
        text = f"permute(reshape({text}.', [{lengths}]), {output.dimensions}:-1:1)"
    if is_single(output.first):
        text = f"single({text})"
    return (f"{name} = {text};" if name else text) + note


def _cell(value: Entry, output: Output, formulas: CodePrinter | None) -> tuple[str, bool]:
    """The code, and whether the exact value belongs in a comment."""
    if formulas and is_symbolic(value):
        code = formulas.code(value)
        return code.text, code.is_rounded
    if is_integer(value):
        return _integer(int(value)), abs(int(value)) > EXACT_INTEGERS
    if is_exact(value) and value.is_Rational and max(abs(value.p), value.q) <= EXACT_INTEGERS:
        return plain(value), False
    number = for_doubles(value)
    real, imag = decimal_parts(number, output.digits)
    text = f"complex({real}, nan)" if imag == "nan" else spell(number, output.digits, "i")
    return text.replace("inf", "1e999").replace("nan", "NaN"), is_exact(value)


def _integer(value: int) -> str:
    if abs(value) <= EXACT_INTEGERS:
        return str(value)
    # Octave reads a decimal as a double, even inside uint64(…).
    return f"0x{value:016X}u64" if 0 < value < 2**64 else f"sym('{plain(value)}')"
