"""Results as Python expressions, for NumPy or for sympy."""

from __future__ import annotations

import keyword
import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..output import Output
from ..spelling import (
    EXACT_INTEGERS,
    Entry,
    decimal_parts,
    for_doubles,
    is_exact,
    is_integer,
    is_single,
    is_symbolic,
    python_integer,
    spell,
)
from .identifiers import Identifiers, assigned, stem_of_steps

if TYPE_CHECKING:
    from .formulas import CodePrinter

_RESERVED_BY_NUMPY = {*keyword.kwlist, "np", "Fraction", "complex", "object"}


def write_numpy(outputs: Sequence[Output]) -> str:
    """Rationals stay p/q, which Python rounds correctly; irrational numbers become doubles."""
    names, formulas, notes = Identifiers(_RESERVED_BY_NUMPY, is_ascii=False), None, []
    results = names.of_results(outputs)
    if entries := [value for output in outputs for value in output if is_symbolic(value)]:
        from .languages import Numpy

        formulas = Numpy(entries, names, stem_of_steps(results[0] or "result"))
        notes = [f"# {renaming}" for renaming in formulas.renamings()]
    arrays = [_array(output.padded(), formulas) for output in outputs]
    steps = formulas.steps if formulas else []
    if steps and not results[0]:  # Without a name, the text must remain one expression.
        items = ",\n".join([*(f"{step.name} := {step.text}" for step in steps), *arrays])
        return "\n".join([f"(\n{textwrap.indent(items, '    ')},\n)[-1]", *notes])
    assignments = [assigned(step.name, step.text) for step in steps]
    return "\n".join([*assignments, *map(assigned, results, arrays), *notes])


def _array(output: Output, formulas: CodePrinter | None) -> str:
    all_whole = all(is_integer(value) or getattr(value, "is_Integer", False) for value in output)

    def cell(value: Entry) -> str:
        if formulas and is_symbolic(value):
            return formulas.code(value).text
        if is_integer(value):
            return python_integer(int(value))
        if is_exact(value) and value.is_Rational:
            p, q = python_integer(value.p), python_integer(value.q)
            if value.q == 1 and (all_whole or abs(value.p) < EXACT_INTEGERS):
                return p
            is_in_range = abs(value.p.bit_length() - value.q.bit_length()) < 1022
            return f"{p}/{q}" if is_in_range else f"Fraction({p}, {q})"
        return _float(for_doubles(value), output.digits)

    dtype = f", dtype=np.{output.first.dtype}" if is_single(output.first) else ""
    if all_whole and any(abs(int(value)) >= 2**63 for value in output):
        dtype = ", dtype=object"
    text = output.nested(cell, "[]")
    return f"np.array({text}{dtype})" if output.dimensions else text


def _float(value: Entry, digits: int | None) -> str:
    real, imag = decimal_parts(value, digits)
    is_lost_in_a_sum = imag is not None and bool({"-0.0", "nan"} & {real, imag})
    text = f"complex({real}, {imag})" if is_lost_in_a_sum else spell(value, digits)
    return text.replace("inf", "1e999").replace("nan", "np.nan")  # Unlike np.inf, 1e999 takes a j.


def write_sympy(outputs: Sequence[Output]) -> str:
    """For `from sympy import *`. A name must not hide one that a later result needs."""
    import sympy

    reserved = {*keyword.kwlist, *(sympy.__all__ if len(outputs) > 1 else ())} - set("CNOQS")
    names = Identifiers(reserved, is_ascii=False).of_results(outputs)
    return "\n".join(map(assigned, names, map(_matrix, outputs)))


def _matrix(output: Output) -> str:
    from .printers import Sympy

    def cell(value: Entry) -> str:
        if is_exact(value):
            return str(Sympy().doprint(value))
        if is_integer(value):
            return python_integer(int(value))
        bits = np.finfo(value.dtype).nmant + 1 if hasattr(value, "dtype") else None
        precision = f"precision={bits}" if bits else str(output.digits)

        def real(text: str) -> str:
            if "n" in text:  # inf or nan.
                return text.replace("inf", "oo")
            # sympy has no subnormal numbers, so for them the shortest decimal is another number.
            if bits and 0 < abs(number := value.real.dtype.type(text)) < np.finfo(value.dtype).tiny:
                text = f"{float(number):.17e}"
            return f"Float('{text}', {precision})"

        return spell(value, output.digits, "*I", real)

    text = output.padded().nested(cell, "[]")
    return (
        f"{'Matrix' if output.dimensions <= 2 else 'Array'}({text})" if output.dimensions else text
    )
