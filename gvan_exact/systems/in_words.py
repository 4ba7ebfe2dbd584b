"""V as a matrix of balls in machine words, and the linear systems that the dense tier solves.

All of it runs at the working precision `word_matrices.BITS`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial, reduce

import numpy as np

from ..kernels.balls import BallKernels
from ..kernels.blas import product
from ..kernels.generic import Kernels
from ..kernels.word_matrices import BITS, WordMatrix, recurrence_values
from ..proof.problem import DenseCall, LinearSystem
from ..values.numbers import Numbers, object_array
from .bases.chosen import Chosen
from .operator import Operator
from .points import PointSystem
from .system import System

# From `as_columns` of points to the functions' values there, with a row for each function: Vᵀ.
Functions = Callable[[WordMatrix], WordMatrix]

MOST_ENTRIES_KEPT = 2**23  # Of a V that is formed whole. Each takes 32 bytes.


def functions_of(system: System) -> Functions:
    """A real recurrence has a routine with a tight bound. Any other basis runs its own formula, on
    one element that stands for all the points."""
    basis = system.basis
    if isinstance(system, PointSystem):
        system = system.on_its_box()  # A centred system stands only for its span.
        return partial(_products, system, list(map(functions_of, system.factors)))
    if isinstance(basis, Chosen) and not basis.orthonormal:
        whole = functions_of(System(system.nodes, basis.whole, basis.count).unscaled()[0])
        return lambda x: whole(x).rows(basis.chosen)
    v = without_nodes(system, BITS)
    recurrence = None if v.scales is not None else v.recurrence()
    steps = None if recurrence is None else WordMatrix.of(np.stack(recurrence))

    def values(x: WordMatrix) -> WordMatrix:
        if steps is not None and steps.is_real and x.is_real:
            return recurrence_values(x, steps)
        ones = np.ones(x.shape)
        rows = v.values(object_array([x]))[0]
        return WordMatrix.blocks([[WordMatrix.of(row) * ones] for row in rows])

    return values


def _products(system: PointSystem, factors: list[Functions], x: WordMatrix) -> WordMatrix:
    exponents = np.transpose(system.basis.exponents)
    tables = [f(x.rows([k])).rows(exponents[k]) for k, f in enumerate(factors)]
    if system.basis.orthonormal:
        tables.append(WordMatrix.of(system.inputs["scales"]).T)
    return reduce(WordMatrix.__mul__, tables)


def as_columns(points: Numbers, system: System) -> WordMatrix:
    """A column for each point, and a row for each variable."""
    return WordMatrix.of(points).reshape(-1, system.basis.variables or 1).T


def without_nodes(system: System, bits: int) -> Operator:
    """The basis on Arb's balls, with the generic kernels, which take elements of any kind."""
    balls, constants = BallKernels(bits, True), system.inputs.by_name.items()
    given = {name: object_array(z.numbers.balls()) for name, z in constants if name != "nodes"}
    return Operator(system, Kernels(balls.field), {**given, "nodes": balls.zeros(0)})


def transposed_matrix(system: System) -> WordMatrix:
    """Vᵀ, for a system with a row for each node."""
    return functions_of(system)(as_columns(system.nodes, system))


def evaluating(system: System) -> DenseCall | None:
    """V itself, which takes no solving."""
    if not system.is_simple:
        return None
    return DenseCall(0, lambda: [LinearSystem(None, transposed_matrix(system))])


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


def interpolating(system: System, data: Numbers, at: Numbers) -> DenseCall | None:
    """The functions at the points, times V⁻¹·data."""
    call = solving(system, data)
    if call is None or len(at) * system.terms > MOST_ENTRIES_KEPT:
        return None

    def systems() -> Iterator[LinearSystem]:
        evaluate = partial(product, functions_of(system)(as_columns(at, system)).T)
        return (found._replace(then=(evaluate,)) for found in call.systems())

    return DenseCall(system.size, systems, by_rows=True)


def integrating(system: System, a: Numbers, b: Numbers) -> DenseCall | None:
    """The weights that integrate polynomials from a to each b, found in Chebyshev's basis on the
    nodes' own interval. There 2·∫T_j = T_{j+1}/(j + 1) − T_{|j−1|}/(j − 1), up to a constant."""
    if not (system.is_plain and system.nodes.is_real and a.is_real and b.is_real):
        return None

    def systems() -> Iterator[LinearSystem]:
        n, x = system.size, WordMatrix.of(system.nodes)
        slope, offset = onto_unit_interval(x)
        points = WordMatrix.blocks([[x, WordMatrix.of(a), WordMatrix.of(b)]])
        values = chebyshev_values(points.times_plus(slope, offset), n + 1)
        rises = values.columns(slice(n + 1, None)) - values.columns([n])
        j = np.arange(n)  # T_0 rises by 0, so its divisor may be any.
        up, down = j + 1, np.where(j == 1, 1, j - 1)
        doubled = rises.rows(up) / up[:, None] - rises.rows(abs(j - 1)) / down[:, None]
        yield LinearSystem(values.rows(slice(n)).columns(slice(n)), doubled / (2 * slope))

    return DenseCall(system.size, systems, by_rows=True)


def onto_unit_interval(x: WordMatrix) -> tuple[float, float]:
    """A slope and an offset that take the points to about [−1, 1]. They need not be accurate."""
    low, high = x.head.min() / 2, x.head.max() / 2
    slope = 1 / (high - low) if high > low else 1.0
    return float(slope), float(-(low + high) * slope)


def chebyshev_values(t: WordMatrix, count: int) -> WordMatrix:
    """Row j is T_j at the real points in the row t."""
    steps = np.array([[2.0], [0], [1]]).repeat(count - 1, axis=1)
    steps[0, :1] = 1
    return recurrence_values(t, WordMatrix.of(steps))
