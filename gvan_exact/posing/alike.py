"""Node sets that are answered together, from one problem that stands for them all.

That problem is posed on stand-ins. They keep what every set has: a number that is the same in all,
or two that are equal or opposite in each. In all else they are unrelated. So its formula holds for
any set on which it divides by no zero, and the zeros that it declares are zeros of every set.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from flint import fmpq

from ..kernels import words
from ..parsing.functions import is_function
from ..parsing.intervals import admitting_intervals
from ..parsing.objects import read_array
from ..proof.batch import Batch, naming_the_set
from ..proof.inputs import Role
from ..proof.problem import Problem
from ..proof.request import answer
from ..proof.result_type import ResultType
from ..proof.results.floats import RoundedFloats
from ..support.errors import GvanError
from ..support.progress import track
from ..values.doubles import Stack, as_multiples, holds_doubles
from ..values.family import Family
from ..values.numbers import Origin, approximations
from .node_sets import PerNode, PerSet, Tables, by_set, gathered, is_shared

Pose = Callable[..., Problem]  # From one set's nodes, and its other arguments in order.
Likeness = bool | Callable[[Tables], Tables | None]  # A job's claim, as `ask` describes it.

_SEED = 190908155
_FEW_NODES = 32  # Past this, sets that differ only in their data are quicker as its columns.
_MANY_COLUMNS = 64  # From here, and on few nodes, columns are quicker as sets.


def pose_set(pose: Pose, shape: tuple[int, ...], tables: Tables, index: int) -> Problem:
    with naming_the_set(index, shape):
        arguments = (None if table is None else table[index] for table in tables.values())
        return admitting_intervals(pose, *arguments)


def answer_together(
    pose: Pose,
    choose: Callable[[Problem], ResultType],
    claim: Likeness,
    shape: tuple[int, ...],
    tables: Tables,
    most_alone: float = math.inf,
) -> Any:
    """`None` if they cannot be. The sets that the machine words leave are answered alone, unless
    they are too many."""

    def alone(index: int) -> Any:
        problem = pose_set(pose, shape, tables, index)
        with naming_the_set(index, shape):
            return answer(problem, result)

    if not (alike := claim(tables) if callable(claim) else claim and tables):
        return None
    try:
        if (arguments := _stand_ins(alike)) is None:
            return None
        typical = admitting_intervals(pose, *arguments.values())
    except GvanError:  # The set that is at fault will say so itself.
        return None
    result = choose(typical)
    if type(result) is not RoundedFloats:
        return None
    if not any(isinstance(z, Stack) for z in arguments.values()):  # The sets are all the same.
        return gathered([alone(0)] * math.prod(shape), shape)
    if not _stands_for_all(typical, arguments):
        return None
    if (found := _as_columns(pose, typical, arguments, result, shape)) is not None:
        return found
    found = answer(Batch(typical, shape), result)
    left = np.union1d(result.open_sets(), typical.sets_to_finish(found)).astype(int).tolist()
    if len(left) > most_alone:
        return None
    for index in track(left, len(left), "node sets"):
        own, place = alone(index), np.unravel_index(index, shape)
        for whole, piece in zip(found, own) if type(found) is tuple else [(found, own)]:
            whole[place] = piece
    return found


def _stand_ins(tables: Tables) -> dict[str, Any] | None:
    """Each argument as all the sets share it, or as a `Stack`; `None` if one cannot be that."""
    arguments = {name: None if table is None else table[0] for name, table in tables.items()}
    stacks = {}
    for name, table in tables.items():
        if table is not None and not is_shared(table):
            if (stack := _stack(name, table)) is None:
                return None
            stacks[name] = stack
    for k, step in enumerate({stack.step for stack in stacks.values()}):
        group = {name: stack for name, stack in stacks.items() if stack.step == step}
        reals = [stack.sets.view(float) for stack in group.values()]
        row = _typical_row(reals[0] if len(reals) == 1 else np.hstack(reals), step == 1, _SEED + k)
        for name, z in group.items():
            own, row = np.split(row, [z.sets[0].nbytes // 8])
            if ((own := own.view(z.sets.dtype)) != z.sets[0]).any():
                arguments[name] = Stack(own, z.sets, z.origin, z.shape, step)
    return arguments


def _stack(name: str, table: np.ndarray) -> Stack | None:
    """With the first set in the place of the stand-ins."""
    if type(table) is not np.ndarray or isinstance(table.flat[0], Family):
        return None
    if holds_doubles(table):
        sets, step = np.ascontiguousarray(table, np.result_type(table, float)), fmpq(1)
        origin = Origin.EXACT if table.dtype.kind in "iu" else Origin.FLOAT
    else:
        numbers = read_array(name, table.ravel())[0]
        if numbers.finite_field or numbers.is_complex or not (found := as_multiples(numbers)):
            return None
        (sets, step), origin = found, numbers.origin
    sets = sets.reshape(len(table), -1)
    return Stack(sets[0], sets, origin, table.shape[1:], step)


def _typical_row(table: np.ndarray, keeps_values: bool = True, seed: int = _SEED) -> np.ndarray:
    """Candidates for a relation come from the first and last rows, and are then tested on all."""
    first, places = table[0], np.arange(table.shape[1])
    _, leaders, groups = np.unique(np.abs(first), return_index=True, return_inverse=True)
    sources = leaders[groups]
    signs = np.where(first == first[sources], 1, -1)
    tied = (sources != places) & (table[-1] == signs * table[-1, sources])
    tied[tied] = (table[:, tied] == signs[tied] * table[:, sources[tied]]).all(axis=0)
    fixed = (first == table[-1]) & (np.isfinite(first) if keeps_values else first == 0)
    fixed[fixed] = (table[:, fixed] == first[fixed]).all(axis=0)
    unrelated = np.random.default_rng(seed).uniform(0.1, 0.9, len(first))  # Fit for weights too.
    return np.where(fixed, first, np.where(tied, signs * unrelated[sources], unrelated))


def _stands_for_all(typical: Problem, arguments: dict[str, Any]) -> bool:
    """Whether each input either has every set's numbers, or does not depend on the set."""
    inputs, fixed, stand_ins = typical.inputs, [np.zeros(0)], [np.zeros(0)]
    shared = {"basis", "order", *(name for name, z in arguments.items() if _is_plainly_shared(z))}
    for name, (numbers, _, argument) in inputs.by_name.items():
        if isinstance(numbers, Stack):
            values, are_fixed = numbers.doubles, numbers.doubles == numbers.sets[0]
            fixed.append(values[are_fixed])
            stand_ins.append(values[~are_fixed])
        elif {name, argument} & shared:
            fixed.append(approximations(numbers))
        else:
            return False
    is_by_chance = np.isin(np.abs(np.concatenate(fixed)), np.abs(np.concatenate(stand_ins))).any()
    return typical.is_typical and not is_by_chance


def _is_plainly_shared(argument: object) -> bool:
    """A function is one object for all the sets, but its values at their nodes are not."""
    return not (argument is None or isinstance(argument, Stack) or is_function(argument))


def _as_columns(
    pose: Pose,
    typical: Problem,
    arguments: dict[str, Any],
    result: ResultType,
    shape: tuple[int, ...],
) -> np.ndarray | None:
    """Sets that differ in their data alone are one problem, with a column of data for each."""
    stacks = [z for z in arguments.values() if isinstance(z, Stack)]
    data = [typical.inputs[name] for name in typical.inputs.having(Role.DATA)]
    if stacks != data or len(stacks[0]) <= _FEW_NODES or stacks[0].step != 1:
        return None
    given = (z.sets.T if isinstance(z, Stack) else z for z in arguments.values())
    try:
        found = answer(pose(*given), result)
    except GvanError:
        return None
    return np.ascontiguousarray(np.moveaxis(found, -1, 0)).reshape(shape + _shape_of(typical))


def columns_as_sets(
    pose: Pose,
    problem: Problem,
    result: ResultType,
    claim: Likeness,
    nodes: object,
    others: Sequence[PerNode | PerSet],
) -> np.ndarray | None:
    """The converse: many short columns of data are answered as node sets, one in each lane."""
    data = next((other.value for other in others if type(other) is PerNode), None)
    if type(data) is not np.ndarray or data.ndim != 2 or type(result) is not RoundedFloats:
        return None
    if not 1 < len(data) <= _FEW_NODES or data.shape[1] < _MANY_COLUMNS or words.in_use is None:
        return None
    turned = list[PerNode | PerSet]()
    for other in others:
        value = other.value
        if type(other) is PerNode and type(value) is np.ndarray and value.shape == data.shape:
            turned.append(other._replace(value=value.T))
        elif _is_flat(value):
            turned.append(other)
    if len(turned) < len(others) or not _is_flat(nodes):
        return None
    try:
        shape, tables = by_set(-1, nodes, turned)
        found = answer_together(pose, lambda _: result, claim, shape, tables, shape[0] / 8)
    except GvanError:  # The problem as it was posed will word the error.
        return None
    if found is None:
        return None
    return np.ascontiguousarray(np.moveaxis(found, 0, -1)).reshape(_shape_of(problem))


def _is_flat(argument: Any) -> bool:
    """Whether it is at most a vector, and so means the same with `axis=` as without."""
    if isinstance(argument, list | tuple):
        return not any(np.iterable(item) and not isinstance(item, str) for item in argument)
    if isinstance(argument, np.ndarray):
        return argument.ndim < 2
    return isinstance(argument, Family | str) or not np.iterable(argument)


def _shape_of(problem: Problem) -> tuple[int, ...]:
    return np.shape(problem.arrange(np.empty((problem.lines, problem.width))))
