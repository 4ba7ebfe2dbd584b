"""The built-in methods of an audit: the published ones, and the routines of NumPy and SciPy."""

from __future__ import annotations

import importlib.util
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from typing import NoReturn

from ... import methods
from ...arithmetic.floats import FloatBackend
from ...published.ordering import ORDERS
from ...published.recipe import Recipe, recipes
from .case import Case
from .results import OutOfRangeError

FLOOR = "correctly-rounded"
ONLY_PLAIN = "it works only in the monomial basis, with all powers and no multiplicities"


@dataclass(frozen=True)
class Builtin:
    run: Callable[[], object]
    obstacle: str | None = None  # Why it cannot take this case.
    operations: float = (
        0  # Roughly. It is left at 0 for a method that is always quick, as LAPACK is.
    )
    is_default: bool = True  # If not, it is measured only when named.
    imports: str | None = None  # A module to load before the clock starts.


def unless(condition: object, obstacle: str) -> str | None:
    return None if condition else obstacle


def from_scipy(module: str, run: Callable[[], object], obstacle: str | None = None) -> Builtin:
    is_installed = importlib.util.find_spec("scipy") is not None
    missing = unless(is_installed, "SciPy is not installed")
    return Builtin(run, missing or obstacle, imports=f"scipy.{module}")


def published(
    case: Case, obstacle: str | None, points: int = 1, terms: int = 1, **options: object
) -> dict[str, Builtin]:
    """The methods of the registry for this case's task, in every order of the nodes.

    `options` are for the function of `gv.methods`; `points` and `terms` for its cost.
    """
    task = case.function.__name__

    def run(recipe: Recipe) -> object:
        backend = FloatBackend(case.dtype, partial(overflow, case))
        function = getattr(methods, task)
        return function(*case.inputs.values(), backend=backend, **recipe.arguments, **options)

    return {
        name: Builtin(
            partial(run, recipe),
            obstacle,
            recipe.operations(len(case.nodes), points, terms),
            is_default,
        )
        for name, recipe, is_default in _recipes(task)
    }


@cache
def _recipes(task: str) -> list[tuple[str, Recipe, bool]]:
    """The defaults are the given order, and Leja's where that changes more than noise."""
    plain = recipes(task)
    found = [(recipe.name, recipe, True) for recipe in plain]
    for order in ORDERS if any(recipe.order_matters for recipe in plain) else ():
        found += [
            (f"{r.name}+{order}", r.reordered(order), order == "leja" and r.order_matters)
            for r in plain
        ]
    return found


def overflow(case: Case) -> NoReturn:
    raise OutOfRangeError(f"it overflows {case.dtype}")
