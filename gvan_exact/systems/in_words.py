"""V as a matrix of balls in machine words, and the linear systems that the dense tier solves.

All of it runs at the working precision `word_matrices.BITS`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from flint import arb

from ..kernels.balls import BallKernels
from ..kernels.blas import product
from ..kernels.generic import Kernels
from ..kernels.word_matrices import BITS, WordMatrix, recurrence_values
from ..proof.problem import DenseCall, LinearSystem
from ..support.progress import track
from ..values.numbers import Numbers, object_array
from ..values.precision import working_precision
from .bases.chosen import Chosen
from .basis import Recurrence
from .operator import Operator
from .system import System

# From points in a row to the functions' values there, with a row for each function: Vᵀ.
Functions = Callable[[WordMatrix], WordMatrix]

_ENTRIES_AT_ONCE = 2**15  # Of V, in a fit. They stay in the cache.
_FEWEST_POINTS_AT_ONCE = 512


def functions_of(system: System) -> Functions:
    """A real recurrence has a routine with a tight bound. Any other basis runs its own formula, on
    one element that stands for all the points."""
    basis = system.basis
    if isinstance(basis, Chosen) and not basis.orthonormal:
        whole = functions_of(System(system.nodes, basis.whole, basis.count).unscaled()[0])
        return lambda x: whole(x).rows(basis.chosen)
    v = _without_nodes(system, BITS)
    recurrence = None if v.scales is not None else v.recurrence()
    steps = None if recurrence is None else WordMatrix.of(np.stack(recurrence))

    def values(x: WordMatrix) -> WordMatrix:
        if steps is not None and steps.is_real and x.is_real:
            return recurrence_values(x, steps)
        ones = np.ones(x.shape)
        rows = v.values(object_array([x]))[0]
        return WordMatrix.blocks([[WordMatrix.of(row) * ones] for row in rows])

    return values


def _without_nodes(system: System, bits: int) -> Operator:
    """The basis on Arb's balls, with the generic kernels, which take elements of any kind."""
    balls, constants = BallKernels(bits, True), system.inputs.by_name.items()
    given = {name: object_array(z.numbers.balls()) for name, z in constants if name != "nodes"}
    return Operator(system, Kernels(balls.field), {**given, "nodes": balls.zeros(0)})


def transposed_matrix(system: System) -> WordMatrix:
    """Vᵀ, for a system with a row for each node."""
    return functions_of(system)(WordMatrix.of(system.nodes))


def solving(system: System, data: Numbers | None, transposed: bool = False) -> DenseCall | None:
    """V⁻¹ times the columns of the data, or times I; or the same for Vᵀ, with the table by rows.

    The ordinary Vandermonde matrix is left to its own routines, which lose less.
    """
    if system.is_monomial or not system.is_simple:
        return None

    def systems() -> Iterator[LinearSystem]:
        matrix, n = transposed_matrix(system), system.size
        sides = WordMatrix.of(np.eye(n)) if data is None else WordMatrix.of(data).reshape(n, -1)
        yield LinearSystem(matrix if transposed else matrix.T, sides)

    return DenseCall(system.size, systems, by_rows=transposed)


def integrating(system: System, a: Numbers, b: Numbers) -> DenseCall | None:
    """The weights that integrate polynomials from a to each b, found in Chebyshev's basis on the
    nodes' own interval. There 2·∫T_j = T_{j+1}/(j + 1) − T_{|j−1|}/(j − 1), up to a constant."""
    if not (system.is_plain and system.nodes.is_real and a.is_real and b.is_real):
        return None

    def systems() -> Iterator[LinearSystem]:
        n, x = system.size, WordMatrix.of(system.nodes)
        slope, offset = _onto_unit_interval(x)
        points = WordMatrix.blocks([[x, WordMatrix.of(a), WordMatrix.of(b)]])
        values = _chebyshev_values(points.times_plus(slope, offset), n + 1)
        rises = values.columns(slice(n + 1, None)) - values.columns([n])
        j = np.arange(n)  # T_0 rises by 0, so its divisor may be any.
        up, down = j + 1, np.where(j == 1, 1, j - 1)
        doubled = rises.rows(up) / up[:, None] - rises.rows(abs(j - 1)) / down[:, None]
        yield LinearSystem(values.rows(slice(n)).columns(slice(n)), doubled / (2 * slope))

    return DenseCall(system.size, systems, by_rows=True)


def _onto_unit_interval(x: WordMatrix) -> tuple[float, float]:
    """A slope and an offset that take the points to about [−1, 1]. They need not be accurate."""
    low, high = x.head.min() / 2, x.head.max() / 2
    slope = 1 / (high - low) if high > low else 1.0
    return float(slope), float(-(low + high) * slope)


def _chebyshev_values(t: WordMatrix, count: int) -> WordMatrix:
    steps = np.array([[2.0], [0], [1]]).repeat(count - 1, axis=1)
    steps[0, :1] = 1
    return recurrence_values(t, WordMatrix.of(steps))


def fitting(
    system: System, values: Numbers, weights: Numbers | None, sigma: Numbers | None
) -> DenseCall:
    """The coefficients of a least-squares fit to each column of values, from its normal equations.

    Each weight is divided by the square of its sigma. Columns that share both share one system.
    """

    def systems() -> Iterator[LinearSystem]:
        x, n = WordMatrix.of(system.nodes), system.size
        y, w = WordMatrix.of(values).reshape(n, -1), None
        if weights is not None:
            w = WordMatrix.of(weights).reshape(n, -1)
        if sigma is not None:
            deviations = WordMatrix.of(sigma).reshape(n, -1)
            w = (1.0 if w is None else w) / (deviations * deviations)
        equations = _equations_of_a_fit(system, x)
        if w is None or w.shape[1] == 1:
            yield equations(y, w)
        else:
            yield from (equations(y.columns([k]), w.columns([k])) for k in range(y.shape[1]))

    return DenseCall(system.terms, systems)


def _equations_of_a_fit(
    system: System, x: WordMatrix
) -> Callable[[WordMatrix, WordMatrix | None], LinearSystem]:
    """Polynomials are fitted in Chebyshev's basis on the nodes' own interval, whichever basis is
    asked for, since the normal equations square the condition number."""
    if x.is_real and system.basis.spans_polynomials:
        slope, offset = _onto_unit_interval(x)
        with working_precision(bits := BITS + 4 * system.terms):
            v = _without_nodes(system, bits)
            if v.scales is None and (recurrence := v.recurrence()) is not None:
                change = WordMatrix.of(_chebyshev_in(recurrence, slope, offset))
                return partial(_chebyshev_equations, x.times_plus(slope, offset), change)
    functions = functions_of(system)
    return partial(normal_equations, lambda points: functions(x.columns(points)), system.terms)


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
    t: WordMatrix, change: WordMatrix, y: WordMatrix, w: WordMatrix | None
) -> LinearSystem:
    """As 2·T_j·T_k = T_{j+k} + T_{|j−k|}, the Gram matrix needs only the sums of w·T_j.

    Cost: O(N·M) a column.
    """
    terms, sums, sides = change.shape[0], WordMatrix.of(0.0), WordMatrix.of(0.0)
    for points in _blocks(t.shape[1], 2 * terms):
        values, data = _chebyshev_values(t.columns(points), 2 * terms - 1), y.rows(points)
        weights = WordMatrix.of(np.ones((values.shape[1], 1))) if w is None else w.rows(points)
        sums += product(values, weights)
        sides += product(values.rows(slice(terms)), data if w is None else data * weights)
    j, k = np.indices((terms, terms)).reshape(2, -1)
    gram = (sums.rows(j + k) + sums.rows(abs(j - k))).reshape(terms, terms)
    return LinearSystem(gram * 0.5, sides, (partial(product, change),))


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
