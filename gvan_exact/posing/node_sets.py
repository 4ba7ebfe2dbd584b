"""`axis=`: cutting the arguments into node sets, and joining the results."""

from __future__ import annotations

import math
import operator
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..parsing.functions import is_function
from ..parsing.objects import listed, refuse_polynomial
from ..support.errors import InputError, brief
from ..support.limits import check_limit
from ..values.doubles import EXACT_INTEGERS
from ..values.family import Family
from ..values.numbers import Numbers, object_array

Tables = dict[str, np.ndarray | None]  # Each argument by name, with a row for each set.


class PerNode(NamedTuple):
    """An argument with a value for each node."""

    name: str
    value: object


class PerSet(NamedTuple):
    """An argument that is one number, or a list of them, for each node set."""

    name: str
    value: object


def by_set(
    axis: int, nodes: object, others: Sequence[PerNode | PerSet]
) -> tuple[tuple[int, ...], Tables]:
    """The shape of the node sets, and each argument with one row, or one number, for each set."""
    if isinstance(axis, bool) or not isinstance(axis, int | np.integer):
        raise InputError(f"axis must be a whole number, not {brief(axis)}")
    x, own = _node_sets(nodes, operator.index(axis))
    split = {"nodes": (x, own)}  # With the number of a set's own axes.
    for other in others:
        if other.value is not None:
            split[other.name] = _own_axis_last(other, operator.index(axis), x.ndim + 1 - own)
    shapes = {name: array.shape[: array.ndim - own] for name, (array, own) in split.items()}
    try:
        shape = np.broadcast_shapes(*shapes.values())
    except ValueError:
        found = ", ".join(f"{name} {sets}" for name, sets in shapes.items())
        raise InputError(
            f"the axes that count the node sets do not broadcast: {found}. A list for each set "
            "needs as many axes as nodes has, as in at[None, :]"
        ) from None
    if (sets := math.prod(shape)) == 0:
        raise InputError("nodes holds no node set")
    size = sum(8 * sets * math.prod(a.shape[a.ndim - own :]) for a, own in split.values())
    check_limit("result_bytes", size, "the size of the node sets in bytes")
    rows = {name: _flattened(array, own, shape) for name, (array, own) in split.items()}
    return shape, {name: rows.get(name) for name in ("nodes", *(other.name for other in others))}


def by_point_set(
    axis: int, nodes: object, others: Sequence[PerNode | PerSet]
) -> tuple[tuple[int, ...], Tables]:
    """The same where the last axis holds coordinates. A point is treated as one number."""
    points: dict[str, np.ndarray] = {}

    def numbered(name: str, value: object) -> object:
        is_point = name in ("nodes", "at", "a", "b", "simplex") and value is not None
        if not is_point or not (array := _as_array(name, value)).ndim:
            return value
        points[name] = array.reshape(math.prod(array.shape[:-1]), array.shape[-1])
        return np.arange(len(points[name])).reshape(array.shape[:-1])

    x = numbered("nodes", nodes)
    if isinstance(axis, int | np.integer) and axis in (-1, np.ndim(x)):  # type: ignore[arg-type]
        raise InputError("the last axis holds the coordinates; for the one before it, give axis=-2")
    axis = axis + 1 if isinstance(axis, int | np.integer) and axis < 0 else axis
    shape, tables = by_set(axis, x, [z._replace(value=numbered(*z)) for z in others])
    for name, array in points.items():
        places: Any = tables[name]
        found = array[places if places.strides[0] else places[:1]]
        tables[name] = np.broadcast_to(found, (len(places), *found.shape[1:]))
    return shape, tables


def _node_sets(nodes: object, axis: int) -> tuple[np.ndarray, int]:
    """Families stay whole, since their items alone have neither their kind nor their speed."""
    if isinstance(nodes, Family) and axis in (0, -1):
        return object_array([nodes]).reshape(()), 0
    if isinstance(nodes, list | tuple) and axis in (1, -1):
        are_families = all(isinstance(x, Family) for x in nodes)
        if are_families and len(set(map(len, nodes))) == 1:
            return object_array(nodes), 0
    x = _as_array("nodes", nodes)
    if not -x.ndim <= axis < x.ndim:
        raise InputError(f"axis must be one of the {x.ndim} axes of nodes, not {axis}")
    return np.moveaxis(x, axis, -1), 1


def _own_axis_last(other: PerNode | PerSet, axis: int, dimensions: int) -> tuple[np.ndarray, int]:
    if is_function(other.value):  # It serves every set.
        return object_array([other.value]).reshape(()), 0
    array = _as_array(other.name, other.value)
    if array.ndim > dimensions > 1 and axis >= 0:
        raise InputError(
            f"{other.name} has more axes than nodes, so axis={axis} could mean two of them; count "
            f"from the end, as in axis={axis - dimensions}"
        )
    if array.ndim >= dimensions:
        return np.moveaxis(array, axis, -1), 1
    if isinstance(other, PerSet):
        return array, 0
    from_the_end = -1 if array.ndim == 1 else axis % dimensions - dimensions
    if array.ndim < -from_the_end:
        raise InputError(f"{other.name} must be a vector, or have the axis of the nodes")
    return np.moveaxis(array, from_the_end, -1), 1


def _flattened(array: np.ndarray, own: int, shape: tuple[int, ...]) -> np.ndarray:
    rest = array.shape[array.ndim - own :]
    return np.broadcast_to(array, shape + rest, subok=True).reshape(math.prod(shape), *rest)


def _as_array(name: str, data: Any) -> np.ndarray:
    """With a numeric dtype only where that changes no value."""
    refuse_polynomial(name, data := listed(data))
    if np.ma.isMaskedArray(data):
        return (
            np.where(np.ma.getmaskarray(data), np.array(None), data.data)
            if np.ma.is_masked(data)
            else data.data
        )
    if isinstance(data, np.ndarray):
        return np.asarray(data) if isinstance(data, np.matrix) else data
    if hasattr(data, "itertuples"):  # Column by column, so that integers do not become floats.
        data = list(data.itertuples(index=False, name=None))
    elif hasattr(data, "tolist") and not isinstance(data, np.generic):
        data = data.tolist()
    if isinstance(data, list | tuple) and not set(map(type, data)) <= {int, float, complex, str}:
        rows = [_as_array(name, row) for row in data]
        if len({row.shape for row in rows}) > 1:
            raise InputError(f"{name} is ragged: with axis=, all node sets have one size")
        if len({(type(row), row.dtype) for row in rows}) == 1:
            return np.stack(rows)
        return np.stack(list(map(_as_objects, rows)))
    if isinstance(data, Family):
        return np.asarray(data, object)
    if isinstance(data, Numbers):
        return object_array(data.values)
    cells = np.array(data, object)
    kinds = set(map(type, cells.flat))
    if kinds <= {int, float, complex} and all(
        abs(v) <= EXACT_INTEGERS for v in cells.flat if type(v) is int
    ):
        return np.array(data)
    return cells


def _as_objects(array: np.ndarray) -> np.ndarray:
    if array.dtype.kind in "mM":  # NumPy would turn nanoseconds into plain integers.
        return object_array(array.flat).reshape(array.shape)
    return np.asarray(array).astype(object)


def is_shared(table: np.ndarray) -> bool:
    """Whether the argument was given once for all the sets."""
    return len(table) == 1 or not table.strides[0]


def lie_between(low: float, high: float, *tables: np.ndarray | None) -> bool:
    """Whether those that differ among the sets are real machine numbers in that range, or NaN."""
    return all(
        table.dtype.kind in "iuf" and not ((table < low) | (table > high)).any()
        for table in tables
        if table is not None and not is_shared(table)
    )


def gathered(results: Sequence[Any], shape: tuple[int, ...]) -> Any:
    """Machine numbers as one array, and other results as nested lists."""
    if not shape:
        return results[0]
    if type(results[0]) is tuple:
        return tuple(gathered(pieces, shape) for pieces in zip(*results))
    pieces = [
        piece for result in results for piece in (result if type(result) is list else [result])
    ]
    if all(isinstance(piece, np.ndarray | np.generic | float) for piece in pieces):
        shapes = {np.shape(piece) for piece in pieces}, {len(r) for r in results if type(r) is list}
        if max(map(len, shapes)) == 1:
            stacked = np.stack(results)
            return stacked.reshape(shape + stacked.shape[1:])
    step = len(results) // shape[0]
    groups = (results[start : start + step] for start in range(0, len(results), step))
    return [gathered(group, shape[1:]) for group in groups]
