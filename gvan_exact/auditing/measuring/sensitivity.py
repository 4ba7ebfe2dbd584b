"""How far relative changes of the nodes and the data move each entry of the answer.

The sensitivity of an entry X is Σ |z·∂X/∂z| over the inputs z: to first order, the most that X
moves when every input changes by a relative ε, over ε. Each term is a difference of two proved
answers, so it needs no formula for the derivative, and suffers no cancellation.
"""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import replace
from functools import partial, reduce

import numpy as np
from flint import fmpq

from ...support.errors import RepeatedNodesError
from ...support.progress import track
from ...values.doubles import Doubles
from ...values.numbers import object_array
from ...values.scalars import from_parts, parts
from .case import FULL_BITS, Case
from .distance import gap_between, log_norm, scaled
from .truth import TrueEntries

# Doubles take a relative step of 2^−42 to within 2^−11 of itself, and the answer is linear in it to
# within 2^−10 as long as no two nodes are closer than 2^−32.
_STEP_BITS, _LINEAR_BITS, _CLOSE = 42, 10, 2.0**-32
# Closer nodes move as rationals. Doubles differ by 2^−53 or more, and the answers have 100 bits.
_FINE_STEP_BITS = 72
_ORDINARY = 1e290  # Up to this size and down to its inverse, a double and its step are normal.
# A probe is one proved answer. Large problems get few, each of which moves a group of inputs.
_FEWEST_PROBES, _MOST_PROBES, _ENTRIES_IN_ALL = 8, 64, 2**18


def log_sensitivity(table: TrueEntries, is_holomorphic: bool, largest_node: float) -> np.ndarray:
    """log₂ of each entry's sensitivity. No node is moved to above `largest_node`."""
    if table.case.takes == "count":
        return np.full(table.expansion.rounded.shape, -np.inf)
    probed = partial(_probed, is_holomorphic=is_holomorphic, largest_node=largest_node)
    sizes = np.abs(_flat_inputs(table.case))
    if not ((sizes > _ORDINARY) | ((sizes > 0) & (sizes < 1 / _ORDINARY))).any():
        with suppress(RepeatedNodesError):
            logs = probed(table, _STEP_BITS)
            # Close nodes do no harm where they hardly matter to the answer, as in a fit.
            log_change = log_norm(logs) - _STEP_BITS - scaled(table.expansion).log_norm()
            are_apart = table.case.takes == "nodes" and _are_apart(table.case.nodes)
            if log_change < -_LINEAR_BITS or are_apart:
                return logs
    precise = TrueEntries(replace(table.case, bits=FULL_BITS), table.source, table.split)
    return probed(precise, _FINE_STEP_BITS)


def _probed(table: TrueEntries, bits: int, is_holomorphic: bool, largest_node: float) -> np.ndarray:
    case = table.case
    inputs = _flat_inputs(case)
    moving = np.flatnonzero(np.isfinite(inputs) & (inputs != 0))
    work = max(len(case.nodes) ** 2, table.expansion.rounded.size)
    count = min(len(moving), max(_FEWEST_PROBES, min(_MOST_PROBES, _ENTRIES_IN_ALL // work)))
    signs = np.random.default_rng(0).choice([-1, 1], len(inputs))
    signs[: case.nodes.size][np.abs(case.nodes.ravel()) > largest_node * (1 - _CLOSE)] = -1
    # The derivative of a holomorphic function has the same size in every direction.
    directions = (1,) if is_holomorphic or not np.iscomplexobj(inputs) else (1, 1j)

    def log_change(group: np.ndarray, direction: complex) -> np.ndarray:
        steps = np.zeros(len(inputs), type(direction))
        steps[group] = signs[group] * direction
        moved = TrueEntries(_moved(case, steps, bits), table.source, table.split)
        return gap_between(moved.expansion, table.expansion).logs()

    total = np.full(table.expansion.rounded.shape, -np.inf)
    for k in track(range(count), count, "condition number"):
        squares = [2 * log_change(moving[k::count], direction) for direction in directions]
        total = np.logaddexp2(total, reduce(np.logaddexp2, squares) / 2)
    # With random signs, a group of m inputs gives the root of the sum of squares. The sum lies
    # between that and √m times that, so take their geometric mean.
    return total + bits + (math.log2(len(moving) / count) / 4 if count else 0)


def _flat_inputs(case: Case) -> np.ndarray:
    return np.concatenate([case.nodes.ravel(), [] if case.rhs is None else case.rhs.ravel()])


def _are_apart(nodes: np.ndarray) -> bool:
    """Neighbours in one of two orders are the only nodes that are likely to be close."""
    x = np.unique(nodes)
    orders = (x, x[np.argsort(x.imag)])
    return not any((np.abs(np.diff(z)) < _CLOSE * np.abs(z[1:])).any() for z in orders)


def _moved(case: Case, steps: np.ndarray, bits: int) -> Case:
    """Each input times 1 + step·2^−bits."""

    def move(array: np.ndarray, steps: np.ndarray) -> np.ndarray:
        if not np.iscomplexobj(array):
            steps = steps.real
        values = array.ravel().astype(np.result_type(array, float))
        changes = np.where(steps == 0, 0, values * steps)
        if bits == _STEP_BITS:
            return (values + changes * 2.0**-bits).reshape(array.shape)
        moved, known = values.astype(object), np.isfinite(values)
        pairs = zip(Doubles(values[known]).values, Doubles(changes[known]).values)
        moved[known] = object_array(
            from_parts(*(a + b * fmpq(1, 2**bits) for a, b in zip(parts(z), parts(change))))
            for z, change in pairs
        )
        return moved.reshape(array.shape)

    n = case.nodes.size
    rhs = None if case.rhs is None else move(case.rhs, steps[n:])
    return replace(case, nodes=move(case.nodes, steps[:n]), rhs=rhs, moved_from=case)
