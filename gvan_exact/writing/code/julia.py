"""Results as Julia: rationals, floats or `BigFloat`s, or a function of the symbols."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Callable, Sequence

import numpy as np

from ..output import Output
from ..spelling import (
    Entry,
    comment,
    decimal_parts,
    is_exact,
    is_integer,
    is_single,
    nearest_double,
    plain,
    spell,
)
from .identifiers import Identifiers, assigned

_WORDS = """
    baremodule begin break catch const continue do else elseif end export false finally for function
    global if import in isa let local macro module quote return struct true try using where while
    ccall im big float complex reshape permutedims Inf NaN Inf32 NaN32 Real BigFloat Base Core Main
"""
_RESERVED = frozenset(_WORDS.split())
_DIGITS_OF_BIG = 75  # A literal big"…" has 256 bits.


def write_julia(outputs: Sequence[Output]) -> str:
    default = "result" if any(output.is_symbolic for output in outputs) else ""
    names = Identifiers(_RESERVED).of_results(outputs, default)
    return "\n".join(
        (_function if output.is_symbolic else _constant)(output.padded(), name)
        for output, name in zip(outputs, names)
    )


def _constant(output: Output, name: str) -> str:
    if all(is_integer(value) or getattr(value, "is_Rational", False) for value in output):
        is_whole = all(getattr(value, "q", 1) == 1 for value in output)
        cells = output.map(lambda value: (_rational(value, is_whole), ""))
    elif is_exact(output.first):
        cells = output.map(lambda value: (_float(nearest_double(value)), comment(value)))
    else:
        cells = output.map(lambda value: (_float(value, output.digits), ""))
    return assigned(name, _array(cells))


def _rational(value: Entry, is_whole: bool) -> str:
    parts = (value.p, value.q) if is_exact(value) else (int(value),)
    texts = [plain(n) if abs(n) < 2**63 else f'big"{plain(n)}"' for n in parts]
    return texts[0] if is_whole else "//".join(texts)


def _float(value: Entry, digits: int | None = None) -> str:
    real = _big(digits) if digits else _single if is_single(value) else _double
    first, second = decimal_parts(value, digits)
    if second is None:
        return real(first)
    # A sum would lose the sign of a zero, and round a `BigFloat`.
    if digits or not np.isfinite(value) or "-0.0" in (first, second):
        return f"complex({real(first)}, {real(second)})"
    return spell(value, None, "im", real)


def _double(text: str) -> str:
    return text.replace("inf", "Inf").replace("nan", "NaN")


def _single(text: str) -> str:
    if text.lstrip("-") in ("inf", "nan"):
        return _double(text) + "32"
    return text.replace("e", "f") if "e" in text else f"{text}f0"


def _big(digits: int) -> Callable[[str], str]:
    if digits <= _DIGITS_OF_BIG:
        return lambda text: f'big"{_double(text)}"'
    bits = math.ceil(digits * math.log2(10)) + 8
    return lambda text: f'BigFloat("{_double(text)}", precision={bits})'


def _function(output: Output, name: str) -> str:
    from .languages import Julia

    formulas = Julia(output, Identifiers(_RESERVED))

    def cell(value: Entry) -> tuple[str, str]:
        code = formulas.code(value)
        # In a matrix, a space ends an entry.
        text = f"({code.text})" if " " in code.text and output.dimensions > 1 else code.text
        return text, comment(value) * code.is_rounded

    arguments = list(formulas.names.values())
    result = _array(output.map(cell))
    body = [f"{a} = float({a})" for a in arguments]
    body += [*(f"{step.name} = {step.text}" for step in formulas.steps), f"return {result}"]
    signature = f"function {name}({', '.join(f'{a}::Real' for a in arguments)})"
    heading = _noted(signature, formulas.renamings())
    return "\n".join([heading, textwrap.indent("\n".join(body), "    "), "end"])


def _array(cells: Output) -> str:
    """Each cell is its code and a note."""
    if cells.dimensions == 0:
        return _noted(cells.first[0], [cells.first[1]])
    is_matrix = cells.dimensions == 2 and cells.shape[1] > 1
    lines = []
    for row in cells.rows:
        texts, notes = zip(*row)
        lines.append(_noted(" ".join(texts) if is_matrix else ", ".join(texts) + ",", notes))
    text = "[\n    " + "\n    ".join(lines) + "\n]"
    if is_matrix or cells.dimensions == 1:
        return text
    if cells.dimensions == 2:
        return f"reshape({text}, :, 1)"
    return f"permutedims(reshape({text}, {cells.shape[::-1]}), {cells.dimensions}:-1:1)"


def _noted(line: str, notes: Sequence[str]) -> str:
    return f"{line}  # {', '.join(filter(None, notes))}" if any(notes) else line
