"""Picking columns and variables by their names."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

import numpy as np

from ..parsing.gaps import read_with_gaps
from ..parsing.literals import Literal
from ..support.errors import InputError, brief
from ..values.numbers import object_array
from .cells import check_gap
from .sheet import Options, Sheet, Variables

_DOUBLE_DIGITS = 17


def header_key(header: str) -> str:
    """A column's name without its case and its unit: `X [m]` is `x`."""
    return re.sub(r"\s*[\[(].*", "", header).strip().lower()


def listed_names(name: str, known: Sequence[str]) -> list[str]:
    """`t,a,b` is three names, unless it is one."""
    return [name] if name in known else [part.strip() for part in name.split(",")]


def has_axes(headers: Iterable[str]) -> bool:
    return {"x", "y"} <= set(map(header_key, headers))


def counts_from(first: int, cells: Sequence[str]) -> bool:
    return all(cell == str(k) for k, cell in enumerate(cells, first))


def is_by_number(name: str) -> bool:
    return name.replace(",", "").isdigit()


def find_name(wanted: str, names: Sequence[str], what: str, where: str) -> int:
    for key in (str, str.lower, header_key):
        matches = [k for k, name in enumerate(names) if key(name) == key(wanted)]
        if len(matches) == 1:
            return matches[0]
        if matches:
            raise InputError(f"{where} has {len(matches)} {what}s named {brief(wanted)!r}")
    listing = f"it has {brief(', '.join(names), 200)}" if names else f"its {what}s have no names"
    raise InputError(f"{where} has no {what} {brief(wanted)!r}; {listing}")


def named_columns(
    name: str, headers: Sequence[str], width: int, where: str, notes: list[str]
) -> list[int]:
    """The columns in `name`, each by its header or by its number from 1. It may add a note."""
    picked = []
    for wanted in listed_names(name, headers):
        number = int(wanted) if re.fullmatch(r"[0-9]{1,9}", wanted) else None
        if number is None or wanted in headers:
            picked.append(find_name(wanted, headers, "column", where))
            if number and number <= width and number - 1 != picked[-1]:
                notes.append(f"{where}: {wanted} is taken as the name of column {picked[-1] + 1}")
        elif 1 <= number <= width:
            picked.append(number - 1)
        else:
            raise InputError(f"{where} has no column {wanted}; it has {width}, counted from 1")
    return picked


def is_reversed(headers: Sequence[str]) -> bool:
    """Whether two names put the values first, as `f, x` does. In `t, x` it is x that depends."""
    if len(headers) != 2:
        return False
    first, second = map(header_key, headers)
    return first != second and (first == "y" or (second == "x" and first not in ("t", "time")))


def pick(found: Sheet | Variables, where: str, name: str | None, options: Options) -> Sheet:
    """What is named; else the only variable; else x and y.

    A struct's fields are named `s.x`, and `s.*` stands for those of one that cannot be read.
    """
    if isinstance(found, Sheet):
        if name is None:
            return found
        return found.columns(named_columns(name, (), found.cells.shape[1], where, []))
    if not found:
        raise InputError(f"{where} holds no arrays of numbers")
    names = list(found)
    if name is not None:
        fields = {key: found[key] for key in names if key.startswith(f"{name}.")}
        if (unreadable := f"{name.partition('.')[0]}.*") in names:
            return found[unreadable]()
        if fields and name not in names:
            return pick(fields, where, None, options)
        chosen = [names[find_name(n, names, "variable", where)] for n in listed_names(name, names)]
        return _side_by_side({key: found[key]() for key in chosen}, where, options)
    outside_structs = [key for key in names if "." not in key or len(names) == 1]
    chosen = _x_and_y(names)
    if len(outside_structs) == 1 and not (chosen and found[outside_structs[0]]().cells.size == 1):
        chosen = outside_structs  # But a lone number beside a struct of x and y is a parameter.
    if not chosen:
        raise InputError(
            f"{where} holds several variables: {brief(', '.join(names), 200)}. "
            f"Pick one, as in {where}:{names[0]}"
        )
    sheet = _side_by_side({key: found[key]() for key in chosen}, where, options)
    others = [key for key in names if key not in chosen]
    return sheet.noting(*left_out(chosen, others, where))


def left_out(read: Sequence[str], others: Sequence[str], where: str) -> list[str]:
    verb = "are" if len(read) > 1 else "is"
    note = f"{where}: only {' and '.join(read)} {verb} read, not {brief(', '.join(others), 100)}"
    return [note] if others else []


def _x_and_y(names: Sequence[str]) -> list[str]:
    """The variables x and y; failing those, the fields of the only struct that has both."""
    pairs = []
    for prefix in dict.fromkeys(name[: name.rfind(".") + 1] for name in names):
        axes = [name for axis in "xy" for name in names if name.lower() == prefix.lower() + axis]
        if [name[-1].lower() for name in axes] == ["x", "y"]:
            if not prefix:
                return axes
            pairs.append(axes)
    return pairs[0] if len(pairs) == 1 else []


def _side_by_side(sheets: dict[str, Sheet], where: str, options: Options) -> Sheet:
    """A vector becomes a column, and a matrix several."""
    if len(sheets) == 1:
        return next(iter(sheets.values()))
    arrays = [sheet.with_literals().squeezed for sheet in sheets.values()]
    if len({len(array) for array in arrays}) > 1 or arrays[0].ndim > 1:
        shapes = (f"{key} is {'×'.join(map(str, s.cells.shape))}" for key, s in sheets.items())
        raise InputError(
            f"{where} holds several variables that make no table: {', '.join(shapes)}. "
            f"Pick one, as in {where}:{next(iter(sheets))}"
        )
    if len({a.dtype for a in arrays}) > 1 and not all(a.dtype.kind in "fc" for a in arrays):
        arrays = [_as_literals(array, where, options) for array in arrays]
    cells = np.column_stack(arrays)
    headers = [key.rpartition(".")[2] for key in sheets]
    headers += headers[-1:] * (cells.shape[1] - len(headers))
    notes = (note for sheet in sheets.values() for note in sheet.notes)
    return Sheet(cells, tuple(headers), tuple(notes))


def _as_literals(array: np.ndarray, where: str, options: Options) -> np.ndarray:
    """NumPy's common type would round a 64-bit integer beside a float."""
    if array.dtype.hasobject:
        return array
    numbers, _, gaps = read_with_gaps(where, array)
    if gaps.any():
        check_gap("NaN", f"an entry of {where}", options)
    is_float, is_complex = array.dtype.kind in "fc", array.dtype.kind == "c"
    return object_array(
        None if gap else Literal(value, is_float, is_complex, _DOUBLE_DIGITS)
        for value, gap in zip(numbers.values, gaps)
    ).reshape(array.shape)
