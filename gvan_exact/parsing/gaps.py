"""Data with missing values."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..values.family import Family
from ..values.numbers import Numbers, object_array
from .foreign import galois_field, is_missing, unwrapped
from .objects import Shape, check_array_size, flatten, read_array, read_doubles


def read_with_gaps(name: str, data: Any) -> tuple[Numbers, Shape, np.ndarray]:
    """As `read_array`, with 0 for each missing value, and a flat mask that is true for those."""
    data = unwrapped(data)
    if (found := read_doubles(data)) is not None:
        return *found, np.zeros(len(found[0]), bool)
    if isinstance(data, list | tuple) and data and set(map(type, data)) <= {float, np.float64}:
        data = np.array(data)
    if type(data) is np.ndarray and data.dtype.kind in "iu":
        return _without_gaps(name, data)
    if isinstance(data, np.ndarray) and data.dtype.kind in "fc":
        check_array_size(name, data)
        filled = np.asarray(np.ma.filled(data, np.nan))
        gaps = np.isnan(filled)
        numbers, shape = read_array(name, np.where(gaps, 0, filled) if gaps.any() else filled)
        return numbers, shape, gaps.ravel()
    if isinstance(getattr(data, "dtype", None), np.dtype) and hasattr(data, "iloc"):
        return read_with_gaps(name, data.to_numpy())
    if isinstance(data, Numbers | Family) or galois_field(name, data):
        return _without_gaps(name, data)
    cells, shape = flatten(name, data)
    gaps = np.fromiter(map(is_missing, cells), bool, len(cells))
    present = object_array(cells)
    are_floats = set(map(type, present[~gaps])) == {float}  # They then keep their quick paths.
    present[gaps] = 0
    filled = present.astype(float) if are_floats else present
    return read_array(name, filled.reshape(shape))[0], shape, gaps


def _without_gaps(name: str, data: object) -> tuple[Numbers, Shape, np.ndarray]:
    numbers, shape = read_array(name, data)
    return numbers, shape, np.zeros(len(numbers), bool)
