"""A case again with `axis=`, among node sets that differ from it in any or all of its arguments."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable
from random import Random
from typing import Any

import numpy as np

import gvan_exact as gv

from .case import Case

Arguments = dict[str, Any]  # By name.

_ONE_FOR_EACH_NODE = ("poles", "rhs", "values", "weights", "sigma")  # And the first argument.
_ONE_OR_A_LIST_FOR_EACH_SET = ("at", "a", "b")


def by_name(case: Case) -> Arguments:
    signature = inspect.signature(getattr(gv, case.function))
    return dict(signature.bind(*case.arguments, **case.options).arguments)


def varying_names(case: Case) -> list[str]:
    """The arguments that each set has for itself. None if the call has no form with `axis=`."""
    given = by_name(case)
    vectors = [next(iter(given)), *(name for name in _ONE_FOR_EACH_NODE if name in given)]
    has_axis = "axis" in inspect.signature(getattr(gv, case.function)).parameters
    if not (has_axis and all(type(given[n]) is list and np.ndim(given[n]) == 1 for n in vectors)):
        return []
    return vectors + [name for name in _ONE_OR_A_LIST_FOR_EACH_SET if name in given]


def _unrelated(draw: Random, values: list[Any]) -> list[Any]:
    return [draw.random() for _ in values]


def _coarse(draw: Random, values: list[Any]) -> list[Any]:
    """What was nearly zero or nearly symmetric now is so, and has zeros that the case lacks."""
    return [round(z, 9) if isinstance(z, float) and math.isfinite(z) else z for z in values]


def _shuffled(draw: Random, values: list[Any]) -> list[Any]:
    return draw.sample(values, len(values))


_CHANGES: list[list[Callable[[Random, list[Any]], list[Any]]]] = [
    [_unrelated],
    [_coarse],
    [_unrelated, _coarse, _shuffled, lambda draw, values: values],
]


def neighbour(draw: Random, given: Arguments, names: list[str]) -> Arguments:
    changes, changed = draw.choice(_CHANGES), dict(given)
    for name in names:
        value, change = given[name], draw.choice(changes)
        changed[name] = change(draw, value) if type(value) is list else change(draw, [value])[0]
    return changed


def stacked(sets: list[Arguments], names: list[str]) -> Arguments:
    return sets[0] | {name: [given[name] for given in sets] for name in names} | {"axis": -1}


def one_set(result: Any, place: int) -> Any:
    if type(result) is tuple:
        return tuple(one_set(part, place) for part in result)
    return result[place]
