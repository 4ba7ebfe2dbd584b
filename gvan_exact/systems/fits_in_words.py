"""The normal equations of a fit on matrices of balls in machine words, for the dense tier."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from flint import arb

from ..kernels.blas import product
from ..kernels.word_matrices import BITS, WordMatrix
from ..proof.problem import DenseCall, LinearSystem, Steps
from ..support.progress import track
from ..values.numbers import Numbers
from ..values.precision import working_precision
from .basis import Recurrence
from .in_words import (
    MOST_ENTRIES_KEPT,
    Functions,
    as_columns,
    chebyshev_values,
    functions_of,
    onto_unit_interval,
    without_nodes,
)
from .system import System

_ENTRIES_AT_ONCE = 2**15  # Of V. They stay in the cache.
_FEWEST_POINTS_AT_ONCE = 512


class _WorkingBasis(NamedTuple):
    """The functions in which a fit is solved."""

    functions: Functions
    equations: Callable[[WordMatrix, WordMatrix | None], LinearSystem]  # Of values and weights.
    to_coefficients: Steps  # In the basis that was asked for.


def fitting(
    system: System,
    values: Numbers,
    weights: Numbers | None,
    sigma: Numbers | None,
    at: Numbers | None = None,
) -> DenseCall | None:
    """The coefficients of a least-squares fit to each column of values, or its values `at` points.

    Each weight is divided by the square of its sigma. Columns that share both share one system.
    """
    if not system.is_simple or (at is not None and len(at) * system.terms > MOST_ENTRIES_KEPT):
        return None

    def systems() -> Iterator[LinearSystem]:
        y, w = WordMatrix.of(values).reshape(system.size, -1), read_weights(system, weights, sigma)
        functions, equations, then = _working_basis(system, at is None or at.is_real)
        if at is not None:
            then = (partial(product, functions(as_columns(at, system)).T),)
        if w is None or w.shape[1] == 1:
            yield equations(y, w)._replace(then=then)
        else:
            for k in range(y.shape[1]):
                yield equations(y.columns([k]), w.columns([k]))._replace(then=then)

    return DenseCall(system.terms, systems)


def read_weights(
    system: System, weights: Numbers | None, sigma: Numbers | None
) -> WordMatrix | None:
    w, s = (
        None if z is None else WordMatrix.of(z).reshape(system.size, -1) for z in (weights, sigma)
    )
    return w if s is None else (1.0 if w is None else w) / (s * s)


def pseudo_inverting(system: System) -> DenseCall | None:
    """(V*·V)⁻¹·V*, which is V⁺ if the columns are independent."""
    if not system.is_simple or system.size * system.terms > MOST_ENTRIES_KEPT:
        return None

    def systems() -> Iterator[LinearSystem]:
        functions, equations, then = _working_basis(system, True)
        gram = equations(WordMatrix.of(np.zeros((system.size, 1))), None).matrix
        yield LinearSystem(gram, functions(as_columns(system.nodes, system)).conjugate(), then)

    return DenseCall(system.terms, systems)


def _working_basis(system: System, has_real_points: bool) -> _WorkingBasis:
    """The normal equations square the condition number. So polynomials are fitted in Chebyshev's
    basis on the nodes' own interval, whichever basis is asked for."""
    x, terms = as_columns(system.nodes, system), system.terms
    if x.is_real and has_real_points and system.basis.spans_polynomials:
        slope, offset = onto_unit_interval(x)
        with working_precision(bits := BITS + 4 * terms):
            v = without_nodes(system, bits)
            if v.scales is None and (recurrence := v.recurrence()) is not None:
                change = WordMatrix.of(_chebyshev_in(recurrence, slope, offset))
                return _WorkingBasis(
                    lambda z: chebyshev_values(z.times_plus(slope, offset), terms),
                    partial(_chebyshev_equations, x.times_plus(slope, offset), terms),
                    (partial(product, change),),
                )
    functions = functions_of(system)
    equations = partial(normal_equations, lambda points: functions(x.columns(points)), terms)
    return _WorkingBasis(functions, equations, ())


def _chebyshev_in(recurrence: Recurrence, slope: float, offset: float) -> np.ndarray:
    """Column k has the coefficients of T_k(slope·x + offset) in the recurrence's basis.

    T_{k+1} = 2t·T_k − T_{k−1}, and a_j·x·p_j = p_{j+1} − b_j·p_j + c_j·p_{j−1}. Cost: O(M²).
    """
    a, b, c = recurrence
    up = 2 * slope / a
    level, down = 2 * offset - b * up, c * up
    table = np.full((len(a) + 1, len(a) + 1), arb(0))
    table[0, 0] = arb(1)
    for k in range(1, len(table)):
        last, doubled = table[:k, k - 1], table[: k + 1, k]
        doubled[1:] = last * up[:k]
        doubled[:k] += last * level[:k]
        doubled[: k - 1] += last[1:] * down[1:k]
        doubled[...] = doubled - table[: k + 1, k - 2] if k > 1 else doubled / 2
    return table


def _chebyshev_equations(
    t: WordMatrix, terms: int, y: WordMatrix, w: WordMatrix | None
) -> LinearSystem:
    """As 2·T_j·T_k = T_{j+k} + T_{|j−k|}, the Gram matrix needs only the sums of w·T_j.

    Cost: O(N·M) a column.
    """
    sums = sides = WordMatrix.of(0.0)
    for points in _blocks(t.shape[1], 2 * terms):
        values, data = chebyshev_values(t.columns(points), 2 * terms - 1), y.rows(points)
        weights = WordMatrix.of(np.ones((values.shape[1], 1))) if w is None else w.rows(points)
        sums += product(values, weights)
        sides += product(values.rows(slice(terms)), data if w is None else data * weights)
    j, k = np.indices((terms, terms)).reshape(2, -1)
    gram = (sums.rows(j + k) + sums.rows(abs(j - k))).reshape(terms, terms)
    return LinearSystem(gram * 0.5, sides)


def normal_equations(
    values_at: Callable[[slice], WordMatrix], terms: int, y: WordMatrix, w: WordMatrix | None
) -> LinearSystem:
    """V*·W·V·c = V*·W·y, where `values_at` gives Vᵀ for some of the points. Cost: O(N·M²)."""
    gram = sides = WordMatrix.of(0.0)
    for points in _blocks(y.shape[0], terms):
        values = values_at(points)
        weighted = values.conjugate() if w is None else values.conjugate() * w.rows(points).T
        gram += product(weighted, values.T)
        sides += product(weighted, y.rows(points))
    return LinearSystem(gram, sides)


def _blocks(points: int, terms: int) -> Iterator[slice]:
    step = max(_ENTRIES_AT_ONCE // terms, _FEWEST_POINTS_AT_ONCE)
    starts = range(0, points, step)
    return (slice(k, k + step) for k in track(starts, len(starts), "the normal equations"))
