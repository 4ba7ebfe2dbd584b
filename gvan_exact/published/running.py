"""Running a recipe: the nodes go to the algorithm in its order, and come back in the caller's.

`x` is the exact nodes, and `v` the same nodes as the ring's elements.
"""

from __future__ import annotations

import numpy as np

from ..fields.equality import positions_among
from ..support.errors import RepeatedNodesError
from ..systems.layouts import arrange_inverse
from ..values.numbers import Numbers
from .arrays import apply
from .entries import EspUse
from .loading import LoadedInputs
from .ordering import permutation
from .recipe import Recipe
from .registry import ESPS, INVERSES
from .ring import Ring


def esp(recipe: Recipe, ring: Ring, x: Numbers, v: np.ndarray, leave_one_out: bool) -> np.ndarray:
    sigma, order = ESPS[recipe.method], permutation(x, recipe.order)
    if leave_one_out:
        return sigma.leave_one_out(ring, v[order])[np.argsort(order)]
    return sigma.of_all(ring, v[order])


def has_own_table(recipe: Recipe) -> bool:
    return ESPS[recipe.method].rows is not None and recipe.order == "given"


def esp_table(recipe: Recipe, ring: Ring, x: Numbers, v: np.ndarray) -> np.ndarray:
    sigma = ESPS[recipe.method]
    sigma.check_characteristic(ring, len(v))
    if sigma.rows is not None and has_own_table(recipe):
        return np.stack([row[0].copy() for row in sigma.rows(ring, v[None, :])])
    table = ring.identity(len(v) + 1)
    for n in range(1, len(v) + 1):
        table[n, : n + 1] = sigma.of_all(ring, v[permutation(x.pick(range(n)), recipe.order)])
    return table


def inverse(recipe: Recipe, ring: Ring, x: Numbers, v: np.ndarray, layout: str) -> np.ndarray:
    entry, order = INVERSES[recipe.method], permutation(x, recipe.order)
    if entry.applies_order:
        return arrange_inverse(entry.algorithm(ring, v, order), layout)
    sigma = () if entry.esp_use is EspUse.NONE else (ESPS[recipe.esp],)
    return arrange_inverse(entry.algorithm(ring, v[order], *sigma)[np.argsort(order)], layout)


def solve(
    recipe: Recipe, ring: Ring, x: Numbers, v: np.ndarray, columns: np.ndarray, layout: str
) -> np.ndarray:
    solver = INVERSES[recipe.method].solver
    if solver is None:
        return apply(inverse(recipe, ring, x, v, layout), columns)
    order = permutation(x, recipe.order)
    if layout == "paper":
        return solver(ring, v[order], columns, True)[np.argsort(order)]
    coefficients = solver(ring, v[order], columns[order], False)
    return coefficients[::-1] if layout == "decreasing" else coefficients


def interpolate(recipe: Recipe, loaded: LoadedInputs, x: Numbers, points: Numbers) -> np.ndarray:
    (v, f, z), order = loaded.arrays, permutation(x, recipe.order)
    if z.dtype == object:  # Equal balls may hold different numbers; one and the same ball cannot.
        for k, i in positions_among(points, x).items():
            z[k] = v[i]
    return recipe.entry.algorithm(loaded.ring, v[order], f.reshape(len(v), -1)[order], z)


def fit(recipe: Recipe, loaded: LoadedInputs, terms: int) -> np.ndarray:
    v, f = loaded.arrays
    backend = loaded.ring.backend
    if 0 < (distinct := len(set(backend._keys(v)))) < terms:
        raise RepeatedNodesError(
            f"a fit of {terms} coefficients needs {terms} distinct nodes, but in {backend!r} there "
            f"are only {distinct}"
        )
    return recipe.entry.algorithm(loaded.ring, v, f.reshape(len(v), -1), terms)
