"""Many columns of data in a small finite field: the answer's matrix is found once, and applied."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ..proof.batch import Batch
from ..proof.problem import Problem
from ..proof.request import answer
from ..proof.results.finite import Finite
from .node_sets import PerNode, PerSet

_LEAST_COLUMNS_PER_ROW = 2  # The matrix costs as much as one column for each row.


def by_one_matrix(
    pose: Callable[..., Problem],
    problem: Problem,
    result: Finite,
    nodes: object,
    others: Sequence[PerNode | PerSet],
) -> object | None:
    """A·data, where A is the answer for the identity as data; `None` if that would not pay.

    That is the answer, if it is linear in the data and nothing else differs between their columns.
    """
    per_node = [other for other in others if type(other) is PerNode and other.value is not None]
    arguments = [nodes, *(other.value for other in others)]
    if len(per_node) != 1 or any(isinstance(argument, Iterator) for argument in arguments):
        return None
    (data,) = per_node
    if not (problem.shortcuts().is_linear_in_data and isinstance(data.value, np.ndarray | list)):
        return None
    numbers, rows = problem.inputs[problem.inputs.data], len(data.value)
    if rows < 2 or len(numbers) < _LEAST_COLUMNS_PER_ROW * rows**2:
        return None
    if (labels := result.field._labels(numbers)) is None or np.size(data.value) != len(numbers):
        return None
    plain = pose(nodes, *(np.eye(rows, dtype=int) if z is data else z.value for z in others))
    if plain.inputs.by_name.keys() != problem.inputs.by_name.keys():  # Gaps have become weights.
        return None
    result.check_size(Batch(problem), problem.cost())
    matrix = answer(plain, Finite(result.field))
    return result.container(result.field._product(matrix, labels.reshape(rows, -1)))
