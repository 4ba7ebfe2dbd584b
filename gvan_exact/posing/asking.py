"""What every answer function does: pose the problem, for one node set or for many."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from typing import Any

from ..arithmetic.finite import GF
from ..parsing.foreign import bytes_as_labels, is_galois_field
from ..parsing.functions import is_formula, is_function
from ..parsing.intervals import admitting_intervals
from ..proof.batch import naming_the_set
from ..proof.problem import Problem
from ..proof.request import answer, read_request
from ..proof.result_type import Enclosed, ResultType
from ..proof.results.finite import Finite
from ..support.errors import BackendError
from ..support.floating import is_standard, standard_mode
from ..support.progress import track
from ..values.scalars import unknowns_of
from .alike import Likeness, Pose, answer_together, columns_as_sets, pose_set
from .many_columns import by_one_matrix
from .node_sets import PerNode, PerSet, Tables, by_point_set, by_set, gathered


def ask(
    pose: Pose,
    to: object,
    digits: int | None,
    axis: int | None,
    nodes: object,
    *others: PerNode | PerSet,
    default: Callable[[], ResultType] | None = None,
    sets_are_alike: Likeness = False,
    basis: object = None,
) -> Any:
    """`default` is the result type for numbers when none is asked for. `basis` tells whether the
    nodes are points.

    `sets_are_alike` claims that `pose` looks at the values of the sets only to refuse repeated
    nodes, or to pick a formula that holds wherever it divides by no zero. The sets may then be
    answered together, as `alike` describes. A function makes the claim for the arguments that it
    returns, if any, which must have the same answers as those that it is given.
    """

    def choose(*problems: Problem) -> ResultType:
        _check_functions(result := _result_type(to, digits, default, *problems), others)
        return result

    with nullcontext() if is_standard() else standard_mode():
        if to is not None and (isinstance(to, GF) or is_galois_field(to)):
            nodes = bytes_as_labels(nodes)
            others = tuple(other._replace(value=bytes_as_labels(other.value)) for other in others)
        if axis is None:
            problem = admitting_intervals(pose, nodes, *[other.value for other in others])
            if type(result := choose(problem)) is Finite:
                found = by_one_matrix(pose, problem, result, nodes, others)
            else:
                found = columns_as_sets(pose, problem, result, sets_are_alike, nodes, others)
            return answer(problem, result) if found is None else found
        split = by_point_set if getattr(basis, "variables", None) else by_set
        shape, tables = split(axis, nodes, others)
        found = answer_together(pose, choose, sets_are_alike, shape, tables)
        return _for_each_set(pose, choose, shape, tables) if found is None else found


def _check_functions(result: ResultType, others: Sequence[PerNode | PerSet]) -> None:
    for name, value in () if isinstance(result, Enclosed) else others:
        if not is_function(value):
            continue
        if isinstance(result, Finite) and result.field.degree > 1:
            raise BackendError(
                f"in {result.field!r}, give {name} as a list of its elements: a function would "
                "compute with their labels as integers"
            )
        if not is_formula(value):
            raise BackendError(
                f"{name} is a Python callable, which gives only balls: ask for digits or floats, "
                "or write it as a sympy Lambda"
            )


def _for_each_set(
    pose: Pose, choose: Callable[..., ResultType], shape: tuple[int, ...], tables: Tables
) -> Any:
    problems, results = [pose_set(pose, shape, tables, k) for k in range(math.prod(shape))], []
    result = choose(*problems)
    for index, problem in track(enumerate(problems), len(problems), "node sets"):
        with naming_the_set(index, shape):
            results.append(answer(problem, result))
    return gathered(results, shape)


def _result_type(
    to: object, digits: int | None, default: Callable[[], ResultType] | None, *problems: Problem
) -> ResultType:
    inputs = [numbers for problem in problems for numbers in problem.inputs]
    if (
        default
        and to is None
        and digits is None
        and not any(n.is_symbolic or n.finite_field or unknowns_of(n) for n in inputs)
    ):
        return default()
    return read_request(to, digits, *inputs)
