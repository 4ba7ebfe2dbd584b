"""V⁻¹·rhs in O(N²) time and O(N) numbers of memory."""

from __future__ import annotations

import numpy as np

from ..kernels.balls import unsplit_bits, widening_bits
from ..kernels.generic import Kernels, Rows
from ..parsing.objects import Shape
from ..parsing.times import on_a_time_axis
from ..posing.asking import ask
from ..posing.declaration import Array, answer_function
from ..posing.node_sets import PerNode
from ..posing.signatures import BasisLike, Counts, To, UnitLike
from ..proof.inputs import Given, Input, Role
from ..proof.problem import Cost, Lines, Problem, Shortcuts, WordCall
from ..proof.symmetry import forced_zeros
from ..support.caching import cached_property
from ..systems import fourier
from ..systems.binding import bind
from ..systems.data import ValueColumns, read_values
from ..systems.in_words import solving
from ..systems.layouts import Layout, check_layout
from ..systems.points import read_any_system
from ..systems.rescaled import rescaled
from ..systems.system import System
from ..values.numbers import Numbers, object_array
from ..values.precision import ARITHMETIC_LOCK
from ..values.scalars import from_sympy, to_sympy


@answer_function("solve", "0,1,2 0,1,3")
def solve(
    nodes: object,
    rhs: object,
    *,
    to: To = None,
    digits: int | None = None,
    layout: Layout = "increasing",
    multiplicities: Counts | None = None,
    basis: BasisLike = "monomial",
    axis: int | None = None,
    origin: object = None,
    unit: UnitLike | None = None,
) -> Array:
    """The solution of V·c = rhs: interpolation coefficients.

    By default these are the coefficients of the interpolating polynomial, from degree 0.
    `layout="paper"` solves the transposed system, Σ_i w_i·x_i^j = rhs_j.

    Parameters
    ----------
    rhs : array_like or function
        A vector, or a matrix of columns. Or a function, whose values at the true nodes are the
        data: a sympy function or `Lambda`, or a callable from a python-flint ball to a ball. A
        list of functions gives a column for each.

    Returns
    -------
    Array
        Of the shape of `rhs`.

    Raises
    ------
    RepeatedNodesError
    SingularError

    Examples
    --------
    >>> list(solve([0, 1, 2], [0, 1, 3]))
    [0, 1/2, 1/2]
    >>> import sympy
    >>> list(solve([0, 1], sympy.exp))
    [1, -1 + E]
    """
    check_layout(layout)

    def pose(x: object, y: object) -> Problem:
        system = read_any_system(x, multiplicities, basis, infinity=True)
        return solve_problem(system, *read_values("rhs", y, system, layout), layout)

    (nodes,) = on_a_time_axis(origin, unit, nodes)
    return ask(pose, to, digits, axis, nodes, PerNode("rhs", rhs), sets_are_alike=True, basis=basis)


def solve_problem(system: System, data: Numbers, shape: Shape, layout: str) -> Problem:
    plain, scales = system.unscaled()
    if layout == "paper" or system.is_fourier:
        return ByRows(plain, data if scales is None else _divided(data, scales), shape, layout)
    return rescaled(Coefficients(plain, data, shape, layout), scales, divide=True)


def _divided(moments: Numbers, scales: Numbers) -> Numbers:
    """The moments of the functions without their scales."""
    by_entry = np.repeat(object_array(scales.values), len(moments) // len(scales))
    with ARITHMETIC_LOCK:
        values = [from_sympy(to_sympy(y) / to_sympy(s)) for y, s in zip(moments.values, by_entry)]
    return Numbers(values, moments.origin, moments.complex_type)


class Solution(Problem):
    def __init__(self, system: System, data: Numbers, shape: Shape, layout: str) -> None:
        self.system, self.data, self.shape, self.layout = (
            system,
            ValueColumns(system, data),
            shape,
            layout,
        )
        self.inputs = system.inputs.distinct().plus(rhs=Input(data, Role.DATA))
        self.singular = system.singular

    def arrange(self, table: np.ndarray) -> np.ndarray:
        return (table[::-1] if self.layout == "decreasing" else table).reshape(self.shape)

    def _cost(self, growth: float, lost_bits: int) -> Cost:
        system, entries = self.system, len(self.data.values)
        operations = system.solve_operations + system.size * entries
        loss = lost_bits + 5 * system.recurrence_loss // 4
        return Cost(operations, entries, growth, len(system.nodes), loss)


class Coefficients(Solution):
    """One line for each right-hand side."""

    def __init__(self, system: System, data: Numbers, shape: Shape, layout: str) -> None:
        super().__init__(system, data, shape, layout)
        self.lines, self.width = self.data.columns, system.size
        self._projections: dict[tuple[int, ...], Problem] = {}

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        columns, origin = given["rhs"].reshape(self.width, -1)[:, lines], self.system.origin
        polynomials = bind(self.system, kernels, given).interpolants(columns)
        for values, polynomial in zip(columns.T, polynomials):
            # p(0) is given, and may be a zero or a tie that no ball would settle.
            constant = polynomial[0] if origin is None else values[self.system.first_rows[origin]]
            yield [constant, *polynomial[1:]]

    def arrange(self, table: np.ndarray) -> np.ndarray:
        return super().arrange(table.T)

    def cost(self) -> Cost:
        # Smooth data in doubles leave only their rounding errors in the high coefficients.
        return self._cost(self.data.growth(), 64 + widening_bits(self.system.nodes) // 16)

    def shortcuts(self) -> Shortcuts:
        words = WordCall("solve", self.inputs, 0, True) if self.system.is_plain else None
        dense = solving(self.system, self.data.values)
        return Shortcuts(
            self._zeros, simpler=self._projection, words=words, dense=dense, is_linear_in_data=True
        )

    def _zeros(self, line: int) -> np.ndarray:
        return forced_zeros(self.data.relations(line), np.arange(self.width))

    def _projection(self, degree: int, part: int) -> Problem | None:
        """Under t → −t, the even coefficients come from the even part of the data alone, and the
        odd from the odd. Under conjugation the same holds of their real and imaginary parts. Where
        the data are symmetric but for a simple polynomial, that polynomial is all that is left."""
        wanted = {(2, False): (-1) ** degree, (0, True): (-1) ** part}
        signs = [(g, wanted[g[:2]]) for g in self.system.symmetries if g[:2] in wanted]
        key = tuple(sign for _, sign in signs)
        if signs and key not in self._projections:
            projected = self.data.projected(signs)
            self._projections[key] = Coefficients(self.system, projected, self.shape, self.layout)
        return self._projections.get(key)


class ByRows(Solution):
    """One line for each unknown, where unknowns can be found one at a time."""

    def __init__(self, system: System, data: Numbers, shape: Shape, layout: str) -> None:
        super().__init__(system, data, shape, layout)
        self.lines, self.width = system.size, self.data.columns

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        return bind(self.system, kernels, given).weights(
            lines, given["rhs"].reshape(self.lines, -1)
        )

    def cost(self) -> Cost:
        n = len(self.system.nodes)
        return self._cost(self.system.inverse_growth, 64 + unsplit_bits(n))

    def shortcuts(self) -> Shortcuts:
        if self.system.is_fourier:
            return Shortcuts(lambda line: self._fourier_zeros[line], is_linear_in_data=True)
        words = WordCall("transposed_solve", self.inputs) if self.system.is_plain else None
        dense = solving(self.system, self.data.values, transposed=True)
        return Shortcuts(words=words, dense=dense, is_linear_in_data=True)

    @cached_property
    def _fourier_zeros(self) -> np.ndarray:
        masks = []
        for column in range(self.width):
            masks.append(forced_zeros(self.data.relations(column), np.arange(self.lines)))
            masks[-1][fourier.vanishing(self.data.column(column))] = True
        return np.stack(masks, axis=1)
