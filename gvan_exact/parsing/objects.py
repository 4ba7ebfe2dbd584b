"""Turn whatever a caller passes into exact values, losing nothing."""

from __future__ import annotations

import itertools
import math
import numbers as abstract
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from decimal import Decimal
from typing import Any

import flint
import numpy as np
from flint import fmpq

from ..support.errors import InputError, LimitError, ReadWarning, brief, warn
from ..support.limits import check_limit, limit
from ..values.doubles import EXACT_INTEGERS, Doubles, Stack, holds_doubles
from ..values.family import Family
from ..values.numbers import Numbers, Origin
from ..values.precision import ARITHMETIC_LOCK
from ..values.scalars import (
    INFINITY,
    Gaussian,
    NotFiniteError,
    Scalar,
    checked_dyadic,
    from_parts,
    from_sympy,
    height,
    subexpressions,
    to_sympy,
)
from . import foreign
from .intervals import admitted, from_intervals
from .literals import Literal
from .text import index_name_notes, parse_number

Reading = tuple[Scalar, Origin, bool]  # The value, its origin, and whether its type was complex.
Shape = tuple[int, ...]

_FLOAT_TYPES = {float, complex, np.float64, np.complex128}
_SHORT = 32


def read_vector(name: str, data: object) -> Numbers:
    """A non-empty list of finite numbers, given flat, as a row or as a column."""
    numbers = as_vector(name, data, *_read(name, data))
    _refuse_infinity(name, numbers)
    return numbers


def read_nodes_and_infinity(name: str, data: object) -> Numbers:
    """As `read_vector`, but the values may include `INFINITY`."""
    try:
        return as_vector(name, data, *_read(name, data))
    except NotFiniteError as error:
        hint = ' (for a node at infinity write "oo")' if ": inf is" in str(error) else ""
        raise NotFiniteError(f"{error}{hint}") from None


def as_vector(name: str, data: object, numbers: Numbers, shape: Shape) -> Numbers:
    if not shape:
        hint = "; split the text into a list of numbers" if isinstance(data, str) else ""
        raise InputError(f"{name} must be a sequence of numbers, not {brief(data)!r}{hint}")
    if len(shape) == 2 and min(shape) > 1:
        raise InputError(f"{name} must be a vector, not a {shape[0]}×{shape[1]} matrix")
    check_limit("nodes", len(numbers), f"the length of {name}")
    return numbers


def read_array(name: str, data: object) -> tuple[Numbers, Shape]:
    """A finite scalar, vector or matrix: its entries row by row, and its shape."""
    numbers, shape = _read(name, data)
    _refuse_infinity(name, numbers)
    return numbers, shape


def read_scalar(name: str, data: object) -> Numbers:
    numbers, shape = read_array(name, data)
    if len(numbers) != 1:
        raise InputError(f"{name} must be one number, not an array of shape {shape}")
    return numbers


def read_columns(name: str, data: object, rows: int) -> tuple[Numbers, Shape]:
    """A vector of length `rows`, or a matrix with that many rows."""
    numbers, shape = read_array(name, data)
    return numbers, as_columns(name, shape, rows)


def as_columns(name: str, shape: Shape, rows: int) -> Shape:
    if shape == (1, rows) and rows > 1:
        shape = (rows,)
    if not shape or shape[0] != rows:
        found = "×".join(map(str, shape)) or "a single number"
        raise InputError(f"{name} must have one entry or row per node, {rows}, but has {found}")
    return shape


def listed(data: Any) -> Any:
    """The data in a form that can be looked at twice, which an iterator cannot."""
    return list(up_to_the_limit(data)) if isinstance(data, Iterator) else foreign.unwrapped(data)


def up_to_the_limit(data: Iterable[Any]) -> Iterator[Any]:
    """One item past the limit is enough to refuse the rest."""
    return itertools.islice(data, int(min(limit("nodes"), 2**62)) + 1)


def check_array_size(name: str, data: np.ndarray) -> None:
    """Call it before any copy is made: a view or a mapped file may be larger than the memory."""
    check_limit("nodes", max(data.shape, default=1), f"the length of {name}")
    check_limit("result_bytes", 100 * data.size, f"the size of {name} in bytes")


def _read(name: str, data: object) -> tuple[Numbers, Shape]:
    data = foreign.unwrapped(data)
    if (found := read_doubles(data)) is not None:
        return found
    if type(data) is Family:
        data = data._numbers
    if isinstance(data, Numbers):
        return data, data.shape if isinstance(data, Stack) else (len(data),)
    cells, shape = flatten(name, data)
    if not cells:
        raise InputError(f"{name} is empty")
    values, origin, complex_type = [], Origin.EXACT, False
    spare_bits = 8 * limit("result_bytes")
    for position, cell in enumerate(cells):
        try:
            value, cell_origin, is_complex = _read_value(cell)
        except (InputError, LimitError) as error:
            raise type(error)(f"{_place(name, position, shape)}: {error}") from None
        values.append(value)
        origin, complex_type = max(origin, cell_origin), complex_type or is_complex
        if isinstance(value, fmpq | Gaussian) and (spare_bits := spare_bits - height(value)) < 0:
            check_limit("result_bytes", sum(map(height, values)) / 8, f"{name} in bytes")
    for note in index_name_notes(cell for cell in cells if isinstance(cell, str)):
        warn(note, ReadWarning)
    numbers = Numbers(values, origin, complex_type)
    numbers.finite_field = foreign.galois_field(name, data) or foreign.galois_field(name, cells, 1)
    return numbers, shape


def read_doubles(data: Any) -> tuple[Numbers, Shape] | None:
    """As `read_array`, if all are finite doubles. They then need no Python object each."""
    if type(data) is not np.ndarray:
        if type(data) in (list, tuple, range):
            if (data := _machine_numbers(data)) is None:
                return None
        elif hasattr(data, "iloc") and isinstance(getattr(data, "dtype", None), np.dtype):
            data = data.to_numpy()
        else:
            return None
    size = data.size
    if size > _SHORT and (max(data.shape) > limit("nodes") or 100 * size > limit("result_bytes")):
        return None
    if not size or not 0 < data.ndim < 3 or not holds_doubles(data):
        return None
    # A finite sum has finite terms, and for a few that is quicker to see.
    is_short = size <= _SHORT and data.ndim == 1 and data.dtype.char == "d"
    is_finite = (is_short and math.isfinite(sum(data.tolist()))) or np.isfinite(data).all()
    origin = Origin.EXACT if data.dtype.kind in "iu" else Origin.FLOAT
    return (Doubles(data.ravel(), origin), data.shape) if is_finite else None


def _machine_numbers(items: Sequence[Any]) -> np.ndarray | None:
    """A list or a range as an array, if it holds only Python's numbers and none would change."""
    if type(items) is range:
        if not items or max(map(abs, (items.start, items.stop, items.step))) > EXACT_INTEGERS:
            return None
        is_long = _SHORT < len(items) <= limit("nodes")
        return np.arange(len(items)) * items.step + items.start if is_long else None
    if (kinds := set(map(type, items))) <= _FLOAT_TYPES:
        return np.array(items)
    if len(items) <= _SHORT or not kinds <= {int, *_FLOAT_TYPES}:
        return None
    whole = items if len(kinds) == 1 else [item for item in items if type(item) is int]
    return np.array(items) if max(max(whole), -min(whole)) <= EXACT_INTEGERS else None


def _refuse_infinity(name: str, numbers: Numbers) -> None:
    if positions := numbers.infinite_positions():
        raise InputError(
            f"{name}[{positions[0]}] is infinite; only a node of gv.matrix, gv.inverse or gv.solve "
            "may be, in the monomial basis"
        )


def refuse_polynomial(name: str, data: object) -> None:
    if foreign.is_polynomial(data):
        raise InputError(f"{name} must be numbers, not a polynomial: pass its values or its roots")


def _place(name: str, position: int, shape: Shape) -> str:
    index = ", ".join(map(str, np.unravel_index(position, shape)))
    return f"{name}[{index}]" if shape else name


def flatten(name: str, data: object) -> tuple[Sequence[Any], Shape]:
    data = foreign.unwrapped(data)
    items = _items(name, data)
    if items is None:
        return [data[()] if isinstance(data, np.ndarray) else data], ()
    if all(type(item) in (int, float, complex, str) for item in items):
        return items, (len(items),)
    items = list(map(foreign.unwrapped, items))
    rows = [_items(name, item) for item in items]
    if all(row is None for row in rows):
        return items, (len(items),)
    lengths = [None if row is None else len(row) for row in rows]
    for position, length in enumerate(lengths):
        if length != lengths[0]:
            raise InputError(f"{name} is ragged: row {position} differs in length from row 0")
    return [cell for row in rows for cell in row or ()], (len(rows), lengths[0] or 0)


def _items(name: str, data: Any) -> Sequence[Any] | None:
    """The items or rows of a container; `None` for anything else."""
    if isinstance(data, str | bytes | np.generic | Literal):
        return None
    if isinstance(data, Set | Mapping):
        raise InputError(f"{name} must be in a definite order: pass a list, not a set or a dict")
    refuse_polynomial(name, data)
    if isinstance(data, Family):
        return data._numbers.values
    if hasattr(data, "itertuples"):  # Column by column, so that integers do not become floats.
        return list(data.itertuples(index=False, name=None))
    if isinstance(data, np.ndarray):
        if data.ndim == 0:
            return None
        if data.ndim > 2:
            raise InputError(f"{name} has {data.ndim} dimensions; at most 2 make sense")
        check_array_size(name, data)
        return data.tolist() if data.dtype.kind not in "mM" else list(data)
    if hasattr(data, "tolist"):
        items = data.tolist()
        is_column = getattr(data, "cols", None) == 1  # sympy's and mpmath's vectors.
        return [row[0] for row in items] if is_column else items
    if isinstance(data, range):
        length = max(0, -((data.start - data.stop) // data.step))
        check_limit("nodes", length, f"the length of {name}")
    if not isinstance(data, Iterable):
        return None
    items = list(up_to_the_limit(data))
    check_limit("nodes", len(items), f"the length of {name}")
    return items


def _read_value(cell: Any) -> Reading:
    if isinstance(cell, float | np.floating):
        return _binary(cell), Origin.FLOAT, False
    if isinstance(cell, bool | np.bool_ | np.timedelta64):
        raise InputError(f"{cell!r} is not a number")
    if isinstance(cell, int | np.integer):
        return fmpq(int(cell)), Origin.EXACT, False
    if isinstance(cell, complex | np.complexfloating):
        return from_parts(_binary(cell.real), _binary(cell.imag)), Origin.FLOAT, True
    if isinstance(cell, str | Decimal):
        cell = parse_number(str(cell).replace("sNaN", "NaN"))
    if isinstance(cell, Literal):
        if cell.is_interval:
            return admitted(cell.value), Origin.EXACT, cell.is_complex
        return cell.value, Origin.EXACT, cell.is_complex
    if isinstance(cell, Gaussian):
        return cell, Origin.EXACT, True
    if isinstance(cell, flint.fmpz | fmpq):
        return fmpq(cell), Origin.EXACT, False
    if hasattr(cell, "is_Atom"):
        return _read_sympy(cell)
    if isinstance(cell, abstract.Rational):
        return fmpq(int(cell.numerator), int(cell.denominator)), Origin.EXACT, False
    if type(cell).__module__.startswith("flint."):  # Its balls also pose as mpmath numbers.
        return _read_flint(cell)
    if type(cell).__module__ == "gmpy2":  # Its `_mpf_` writes 0 as mpmath writes NaN.
        if hasattr(cell, "denominator"):
            return fmpq(int(cell.numerator), int(cell.denominator)), Origin.EXACT, False
        parts = (_gmpy_float(part) for part in (cell.real, cell.imag))
        return from_parts(*parts), Origin.MPMATH, hasattr(cell, "_mpc_")
    if hasattr(cell, "_mpi_") or hasattr(cell, "_mpci_"):
        ends = [map(_raw_mpf, p) for p in ([cell._mpi_] if hasattr(cell, "_mpi_") else cell._mpci_)]
        value = from_intervals(*(((low + high) / 2, (high - low) / 2) for low, high in ends))
        return admitted(value), Origin.EXACT, len(ends) == 2
    if hasattr(cell, "_mpc_"):
        return from_parts(*map(_raw_mpf, cell._mpc_)), Origin.MPMATH, True
    if hasattr(cell, "_mpf_"):
        return _raw_mpf(cell._mpf_), Origin.MPMATH, False
    cell = foreign.unwrapped(cell)
    if isinstance(cell, np.ndarray) and cell.ndim == 0 and not np.ma.is_masked(cell):
        return _read_value(np.asarray(cell)[()])
    if foreign.is_missing(cell):
        raise InputError("the value is missing")
    if isinstance(cell, bytes):
        raise InputError("bytes are numbers only in a finite field, with to=gv.GF(…); decode text")
    if foreign.is_time(cell):
        raise InputError(f"{brief(cell)} is a date or a duration, where a number is needed")
    raise InputError(f"cannot read a {type(cell).__name__} as a number")


def _read_flint(cell: Any) -> Reading:
    if isinstance(cell, flint.arb | flint.arf | flint.acb):
        ball = flint.arb(cell) if isinstance(cell, flint.arf) else cell
        real, imag = _middle_and_radius(ball.real), _middle_and_radius(ball.imag)
        is_exact = real[1] == imag[1] == 0
        value = from_parts(real[0], imag[0]) if is_exact else admitted(from_intervals(real, imag))
        return value, Origin.FLOAT, isinstance(cell, flint.acb)
    if isinstance(cell, flint.nmod | flint.fmpz_mod | flint.fq_default):
        raise InputError("give elements of a finite field as integers, and name the field by gv.GF")
    raise InputError(f"cannot read a {type(cell).__name__} as a number")


def _binary(value: Any) -> fmpq:
    if not (math.isfinite(value) or np.isfinite(value)):
        raise NotFiniteError(f"{value} is not a finite number")
    return fmpq(*map(int, value.as_integer_ratio()))


def _gmpy_float(value: Any) -> fmpq:
    if not value.is_finite():
        raise NotFiniteError(f"{value} is not a finite number")
    return checked_dyadic(*map(int, value.as_mantissa_exp())) if value else fmpq(0)


def _raw_mpf(raw: tuple[int, int, int, int]) -> fmpq:
    sign, mantissa, exponent, _ = raw
    if not mantissa and exponent:  # mpmath's code for NaN and the infinities.
        raise NotFiniteError("it is not a finite number")
    return checked_dyadic(int(-mantissa if sign else mantissa), exponent)


def _middle_and_radius(ball: flint.arb) -> tuple[fmpq, fmpq]:
    if not ball.is_finite():
        raise NotFiniteError(f"{ball} is not a finite number")
    return checked_dyadic(*ball.mid().man_exp()), checked_dyadic(*ball.rad().man_exp())


def _read_sympy(cell: Any) -> Reading:
    import sympy

    if cell is sympy.oo or cell is sympy.zoo:
        return INFINITY, Origin.EXACT, False
    if not isinstance(cell, sympy.Expr) or cell.is_Matrix or not cell.is_commutative:
        raise InputError(f"{brief(cell)} is not a number")
    pieces = subexpressions(cell)
    if not {sympy.nan, sympy.oo, -sympy.oo, sympy.zoo}.isdisjoint(pieces):
        raise NotFiniteError(f"{brief(cell)} is not a finite number")
    with ARITHMETIC_LOCK:
        floats = {f: to_sympy(_raw_mpf(f._mpf_)) for f in pieces if isinstance(f, sympy.Float)}
        return from_sympy(cell.xreplace(floats)), Origin.FLOAT if floats else Origin.EXACT, False
