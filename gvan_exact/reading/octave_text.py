"""Octave's text form, the default of its `save`. A struct's fields are the variables `s.x`."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from functools import partial

import numpy as np

from ..support.errors import InputError
from .matlab_files import CLASSES, check_size, complex_array
from .sheet import Sheet, Variables, array_sheet, check_cell_count

_NUMERIC = re.compile(
    r"(?:global )?(?:(float|u?int\d+) )?(?:(complex) )?"
    r"(scalar|matrix|diagonal matrix|(?:double_)?range)"
)
_NAME = re.compile(r"^[#%] name: (.*?)[ \t]*$(?=\n[#%] type: )", re.MULTILINE)


def is_octave_text(text: str) -> bool:
    return re.search(r"^[#%] name: .*\n[#%] type: ", text[:4096], re.MULTILINE) is not None


def read_octave_text(text: str, where: str) -> Variables:
    _, *pieces = _NAME.split(text)
    blocks = zip(pieces[::2], pieces[1::2])
    found: dict[str, str] = {}
    for name, block in blocks:
        for path, numbers in _numeric(name, block, blocks, where):
            if path in found:
                raise InputError(f"{where} has several variables named {path}")
            found[path] = numbers
    return {path: partial(_sheet, block, f"{where}:{path}") for path, block in found.items()}


def _numeric(
    path: str, block: str, following: Iterator[tuple[str, str]], where: str
) -> list[tuple[str, str]]:
    """The arrays in one variable. What it holds is listed after it, just as variables are."""
    fields = _fields(block)
    kind = fields["type"].removeprefix("global ")
    if _NUMERIC.fullmatch(kind):
        return [(path, block)]
    count = 0
    if kind == "cell":
        sizes = re.findall(r"[0-9]+", re.sub(r"ndims: [0-9]+", "", block))
        count = math.prod(map(int, sizes))
    elif kind in ("scalar struct", "struct", "class", "function handle"):
        count = int(fields.get("length", 0))
    arrays = []
    for _ in range(count):
        name, inner = next(following, (None, ""))
        if name is None:
            raise InputError(f"{where} is cut short inside {path}")
        arrays += _numeric(f"{path}.{name}", inner, following, where)
    return arrays if kind == "scalar struct" else []


def _fields(block: str) -> dict[str, str]:
    return dict(re.findall(r"^[#%] (\w+): (.*?)\s*$", block, re.MULTILINE))


def _sheet(block: str, where: str) -> Sheet:
    """The variable's own floats: Octave writes enough digits to get them back."""
    fields = _fields(block)
    precision, is_complex, form = _NUMERIC.findall(fields["type"])[0]
    words = re.sub(r"^[#%].*$", "", block, flags=re.MULTILINE).split()
    check_cell_count(len(words), where)
    shape: tuple[int, ...] = (int(fields.get("rows", 1)), int(fields.get("columns", 1)))
    if count := int(fields.get("ndims", 0)):
        shape, words = tuple(map(int, words[:count])), words[count:]
    check_size(shape, where)
    dtype = CLASSES[{"": "double", "float": "single"}.get(precision, precision)]
    texts = [part for word in words for part in word.replace("NA", "nan").strip("()").split(",")]
    values = np.array(list(map(int if "int" in precision else float, texts)), dtype)
    if is_complex:
        values = complex_array(values[::2], values[1::2])
    if form.endswith("range"):
        return array_sheet(_range(values[0], values[1], values[2], where), where)
    if form == "diagonal matrix":
        diagonal, values = values, np.zeros(shape, values.dtype)
        values[np.diag_indices(min(shape))] = diagonal
    return array_sheet(values.reshape(shape, order="F" if "ndims" in fields else "C"), where)


def _range(base: float, last: float, step: float, where: str) -> np.ndarray:
    """Octave counts an element that is within three ulps of the limit, on either side of it."""
    ulps = 3 * 2.0**-52
    count = math.floor(float(last - base) / float(step) * (1 + ulps)) + 1
    reached = [math.isclose(base + k * step, last, rel_tol=ulps) for k in (count - 1, count)]
    count += reached == [False, True]
    check_size((count,), where)
    return np.clip(base + np.arange(count) * step, min(base, last), max(base, last))
