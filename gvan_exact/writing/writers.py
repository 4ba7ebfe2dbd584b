"""The formats by name, and those that hold only data. No format drops a digit."""

from __future__ import annotations

import csv
import io
import json
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ..support.errors import InputError, import_extra
from ..support.files import PathLike
from ..values.ball_text import is_ball
from .code.c import write_c
from .code.fortran import REAL128, write_fortran
from .code.identifiers import Identifiers
from .code.julia import write_julia
from .code.matlab import RESERVED, write_matlab
from .code.python import write_numpy, write_sympy
from .code.typeset import write_latex, write_mathematica
from .output import Output
from .spelling import Entry, is_symbolic, plain

_WIDEST_PADDING = 60  # One long closed form should not push every other row off the screen.


def aligned(rows: Sequence[Sequence[str]]) -> str:
    widths = [min(max(map(len, column)), _WIDEST_PADDING) for column in zip(*rows)]
    return "\n".join("  ".join(map(str.rjust, row, widths)) for row in rows)


def _in_blocks(outputs: Sequence[Output], write_block: Callable[[Output], str]) -> str:
    """Empty lines part the matrices. Each of several results has its name in a comment."""
    texts = ["\n\n".join(map(write_block, output.padded().blocks())) for output in outputs]
    if len(outputs) == 1:
        return texts[0]
    return "\n\n".join(f"# {output.name}\n{text}" for output, text in zip(outputs, texts))


def _table_block(output: Output) -> str:
    return aligned(output.map(partial(plain, digits=output.digits)).rows)


def _csv_block(output: Output) -> str:
    def cell(value: Entry) -> str:
        text = plain(value, output.digits)
        # A spreadsheet takes -a*b for a formula.
        return f"({text})" if is_symbolic(value) and text[0] in "+-=@" else text

    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows(output.map(cell).rows)
    return stream.getvalue()[:-1]


def write_json(outputs: Sequence[Output]) -> str:
    named = {o.name or "result": o.map(partial(plain, digits=o.digits)).data for o in outputs}
    return json.dumps(named if len(outputs) == 1 else {"result": named})


def write_npy(outputs: Sequence[Output]) -> bytes:
    if len(outputs) > 1:
        raise InputError("a .npy file holds one array; write several results as .npz or .mat")
    stream = io.BytesIO()
    np.save(stream, _machine_array(outputs[0]), allow_pickle=False)
    return stream.getvalue()


def write_npz(outputs: Sequence[Output]) -> bytes:
    names = Identifiers({"file", "allow_pickle"}, is_ascii=False).of_results(outputs, "result")
    stream = io.BytesIO()
    arrays: dict[str, Any] = dict(zip(names, map(_machine_array, outputs)))
    np.savez(stream, **arrays)
    return stream.getvalue()


def write_mat(outputs: Sequence[Output]) -> bytes:
    names, stream = Identifiers(RESERVED).of_results(outputs, "result"), io.BytesIO()
    variables = dict(zip(names, map(_machine_array, outputs)))
    import_extra("scipy.io", "mat").savemat(stream, variables, oned_as="column")
    return stream.getvalue()


def _machine_array(output: Output) -> np.ndarray:
    is_small = (isinstance(value, int) and abs(value) < 2**63 for value in output)
    if not (isinstance(output.first, np.generic) or all(is_small)):
        raise InputError(
            'a binary file holds only machine numbers; ask for to="float64", or write text'
        )
    return np.array(output.padded().data)


TEXT_WRITERS: dict[str, Callable[[Sequence[Output]], str]] = {
    "table": partial(_in_blocks, write_block=_table_block),
    "csv": partial(_in_blocks, write_block=_csv_block),
    "json": write_json,
    "latex": write_latex,
    "sympy": write_sympy,
    "numpy": write_numpy,
    "matlab": write_matlab,
    "mathematica": write_mathematica,
    "julia": write_julia,
    "c": write_c,
    "h": partial(write_c, is_header=True),
    "fortran": write_fortran,
    "fortran128": partial(write_fortran, wanted=REAL128),
}
BINARY_WRITERS: dict[str, Callable[[Sequence[Output]], bytes]] = {
    "npy": write_npy,
    "npz": write_npz,
    "mat": write_mat,
}
FORMATS = (*TEXT_WRITERS, *BINARY_WRITERS)
_FOR_BALLS = ("table", "csv", "json", "latex")
LEAST_DIGITS = {"fortran128": 40}  # For the formats that hold more than a double does.
EXTENSIONS = {
    ".txt": "table",
    ".csv": "csv",
    ".json": "json",
    ".tex": "latex",
    ".py": "numpy",
    ".m": "matlab",
    ".wl": "mathematica",
    ".jl": "julia",
    ".c": "c",
    ".h": "h",
    ".f90": "fortran",
    ".npy": "npy",
    ".npz": "npz",
    ".mat": "mat",
}


def format_for(
    path: PathLike | None, extensions: Mapping[str, str], asked: str | None = None
) -> str:
    """The one that is asked for, or else the one that the file's name implies."""
    suffix = Path(path or "").suffix.lower()
    if asked is not None:
        return "h" if (asked, suffix) == ("c", ".h") else asked
    if suffix and suffix not in extensions:
        raise InputError(
            f"no format is known for {suffix}; use format=, or one of {' '.join(extensions)}"
        )
    return extensions.get(suffix, "table")


def check_holds_balls(format: str) -> None:
    if format not in _FOR_BALLS:
        raise InputError(f"the format {format} would lose the radii; use {', '.join(_FOR_BALLS)}")


def render(outputs: Output | Sequence[Output], format: str) -> str | bytes:
    listed = [outputs] if isinstance(outputs, Output) else outputs
    if any(is_ball(output.first) for output in listed):
        check_holds_balls(format)
    if format in BINARY_WRITERS:
        return BINARY_WRITERS[format](listed)
    return TEXT_WRITERS[format](listed) + "\n"
