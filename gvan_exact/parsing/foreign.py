"""Other libraries' objects, recognised without importing those libraries."""

from __future__ import annotations

import datetime
import math
from decimal import Decimal
from typing import Any

import numpy as np

from ..support.errors import InputError
from ..support.limits import check_limit
from ..values.family import Family

_MISSING_TEXT = {"", "nan", "na", "n/a", "<na>", "nat"}


def unwrapped(data: Any) -> Any:
    """NumPy's array for an object that offers one by `__array__`, as xarray's and h5py's do.

    One that can list its own items stays as it is, since the array might round them.
    """
    if not hasattr(type(data), "__array__") or hasattr(data, "tolist") or hasattr(data, "to_list"):
        return data
    if isinstance(data, Family) or is_polynomial(data) or hasattr(data, "itertuples"):
        return data
    if hasattr(data, "iter_rows"):  # One array for all of polars' columns would round integers.
        return list(data.iter_rows())
    # It may lie on a disk, and be far larger than the memory.
    check_limit("result_bytes", math.prod(getattr(data, "shape", ())), "the size of the array")
    return np.asanyarray(data)


def bytes_as_labels(data: Any) -> Any:
    """`bytes` as a vector of integers, and a list of them as rows. That is for a finite field only:
    elsewhere b"1.5" is more likely text."""
    if isinstance(data, bytes | bytearray):
        return np.frombuffer(data, np.uint8)
    if isinstance(data, list | tuple) and data and set(map(type, data)) <= {bytes, bytearray}:
        rows = list(map(bytes_as_labels, data))
        return np.stack(rows) if len(set(map(len, rows))) == 1 else rows
    return data


def is_missing(cell: object) -> bool:
    """None, NaN, NaT, pandas' NA, a masked entry, or text for one of them."""
    if isinstance(cell, str):
        return cell.strip().lower() in _MISSING_TEXT
    if isinstance(cell, Decimal):
        return cell.is_nan()
    if isinstance(cell, float | complex | np.generic) or _is_multiprecision(cell):
        return bool(cell != cell)
    return (
        cell is None or np.ma.is_masked(cell) or type(cell).__name__ in ("NAType", "NaTType", "NaN")
    )


def _is_multiprecision(cell: object) -> bool:
    return library_of(cell) in ("mpmath", "gmpy2")


def library_of(data: object) -> str:
    return str(type(data).__module__).partition(".")[0]


def is_time(cell: object) -> bool:
    return isinstance(cell, datetime.date | datetime.timedelta | np.datetime64 | np.timedelta64)


def is_polynomial(data: object) -> bool:
    """Most of them iterate over their coefficients, each in its own order and basis."""
    name = type(data).__name__
    if name == "poly1d" or (hasattr(data, "coef") and hasattr(data, "domain")):
        return True
    if library_of(data) == "flint":
        return name.endswith(("poly", "_series"))
    return name in ("Poly", "PurePoly", "PolyElement") and library_of(data) in ("sympy", "galois")


def is_galois_field(kind: object) -> bool:
    return library_of(kind) == "galois" and hasattr(kind, "irreducible_poly")


def galois_field(name: str, data: object, depth: int = 2) -> type | None:
    """The class of the `galois` array that `data` is, or that its items are."""
    if is_galois_field(type(data)):
        return type(data)
    if not (depth and isinstance(data, list | tuple)):
        return None
    arrays = (item for item in data if isinstance(item, np.ndarray | list | tuple))
    fields = {galois_field(name, item, depth - 1) for item in arrays} - {None}
    if len(fields) > 1:
        raise InputError(f"{name} mixes elements of different finite fields")
    return fields.pop() if fields else None
