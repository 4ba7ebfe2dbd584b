"""Least squares and least norm."""

from __future__ import annotations

import numpy as np

from ..dense.rectangle import Rectangle
from ..kernels.generic import Kernels, Rows
from ..parsing.functions import is_function
from ..parsing.objects import Shape, as_columns, read_array
from ..parsing.times import on_a_time_axis
from ..posing.asking import ask
from ..posing.declaration import Array, answer_function
from ..posing.node_sets import PerNode
from ..posing.normal_equations import Fit
from ..posing.observations import Observations
from ..posing.signatures import BasisLike, Counts, To, UnitLike
from ..proof.inputs import Given, Input, Role
from ..proof.problem import Cost, Lines, Problem, Shortcuts
from ..proof.symmetry import forced_zeros, matching_turns
from ..support.errors import InputError
from ..systems.basis import read_basis
from ..systems.data import read_values
from ..systems.layouts import Layout, check_layout
from ..systems.points import read_any_system
from ..systems.rescaled import rescaled
from ..values.numbers import Numbers, object_array
from ..values.precision import ARITHMETIC_LOCK
from ..values.scalars import from_sympy, read_count, to_sympy
from .solve import solve_problem


@answer_function("lstsq", "1,1/2 3,2,1,1 --layout paper")
def lstsq(
    nodes: object,
    rhs: object,
    terms: int | None = None,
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
    """The least-squares solution of V·c = rhs, of least norm.

    It is V⁺·rhs, found without forming V⁺. With `layout="paper"` there is a value for each power,
    and c is the amplitudes of the exponentials x_i^j that fit those samples best. The rank is
    decided exactly. Nodes may repeat. Symbols are taken to be real.

    Parameters
    ----------
    rhs : array_like or function
        A vector, or a matrix of columns, with an entry for each row of V; or a function of the
        node, as in `solve`.
    terms : int, optional
        The number of functions. By default one for each node; in layout "paper", `len(rhs)`.

    Returns
    -------
    Array
        An entry for each column of V; a column of them for each column of `rhs`.

    Raises
    ------
    SingularError
        If the basis is undefined at a node, or a finite field has no such solution.
    InputError
        If `rhs` has the wrong length, or an argument cannot be read.

    Examples
    --------
    >>> list(lstsq([1, "1/2"], [3, 2, 1, 1], layout="paper"))
    [14/23, 56/23]
    >>> list(lstsq([2], [21], terms=3))
    [1, 2, 4]
    """
    check_layout(layout)

    def pose(x: object, y: object) -> Problem:
        count = None if terms is None else read_count("terms", terms, 1)
        if is_function(y):
            system = read_any_system(x, multiplicities, basis, count, is_square=False)
            return lstsq_problem(Rectangle(system), *read_values("rhs", y, system, layout), layout)
        data, shape = read_array("rhs", y)
        if layout == "paper":
            count = _count_samples(shape, count or read_basis(basis).size)
        system = read_any_system(x, multiplicities, basis, count, is_square=False)
        shape = as_columns("rhs", shape, system.terms if layout == "paper" else system.size)
        return lstsq_problem(Rectangle(system), data, shape, layout)

    (nodes,) = on_a_time_axis(origin, unit, nodes)
    return ask(pose, to, digits, axis, nodes, PerNode("rhs", rhs), sets_are_alike=True, basis=basis)


def _count_samples(shape: Shape, terms: int | None) -> int:
    """A single row is one vector of samples, unless one term is asked for."""
    if not shape:
        raise InputError("rhs must be a vector of samples, not a single number")
    count = shape[-1] if shape[0] == 1 and terms != 1 else shape[0]
    if terms not in (None, count):
        raise InputError(
            f'in layout "paper", rhs must have one entry per term, {terms}, but has {count}'
        )
    return count


def lstsq_problem(rectangle: Rectangle, data: Numbers, shape: Shape, layout: str) -> Problem:
    scales, is_tall = rectangle.scales, rectangle.rank == rectangle.terms
    if is_tall and rectangle.rank == rectangle.size:
        return solve_problem(rectangle.whole, data, shape, layout)
    if layout == "paper":
        scaled = data if scales is None else _scaled(data, scales, -1 if is_tall else 1)
        return LeastSquares(rectangle, scaled, shape, layout)
    if is_tall and rectangle.system.is_simple:  # A fit, which has a tier of its own.
        counts = [rectangle.size] * (len(data) // rectangle.size)
        points = Observations(rectangle.system, data, None, shape[1:], counts)
        return rescaled(Fit(points, layout, "rhs"), scales, divide=True)
    return rescaled(LeastSquares(rectangle, data, shape, layout), scales, divide=is_tall)


def _scaled(data: Numbers, scales: Numbers, power: int) -> Numbers:
    by_entry = np.repeat(object_array(scales.values), len(data) // len(scales))
    with ARITHMETIC_LOCK:
        values = [
            from_sympy(to_sympy(y) * to_sympy(s) ** power) for y, s in zip(data.values, by_entry)
        ]
    return Numbers(values, data.origin, data.complex_type)


class LeastSquares(Problem):
    """One line for each right-hand side."""

    def __init__(self, rectangle: Rectangle, data: Numbers, shape: Shape, layout: str) -> None:
        self.rectangle, self.shape, self.layout = rectangle, shape, layout
        self.inputs = rectangle.inputs.plus(rhs=Input(data, Role.DATA))
        self.lines = len(data) // shape[0]
        self.width = rectangle.size if layout == "paper" else rectangle.terms
        self.is_typical = rectangle.rank == rectangle.order
        self.not_in_an_extension = rectangle.not_in_an_extension

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        v = self.rectangle.bind(kernels, given)
        columns = given["rhs"].reshape(-1, self.lines)[:, lines]
        return (v.solve_transposed(columns) if self.layout == "paper" else v.solve(columns)).T

    def arrange(self, table: np.ndarray) -> np.ndarray:
        ordered = table.T[::-1] if self.layout == "decreasing" else table.T
        return ordered.reshape(self.width, *self.shape[1:])

    def cost(self) -> Cost:
        v = self.rectangle
        operations = v.operations + self.lines * v.size * v.terms
        return Cost(operations, self.lines * self.width, v.growth, v.order, v.solving_loss)

    def shortcuts(self) -> Shortcuts:
        return Shortcuts(None if self.layout == "paper" else self._zeros, is_linear_in_data=True)

    def _zeros(self, line: int) -> np.ndarray:
        """The solution is unique, so it has each symmetry that the nodes and the data share."""
        data = self.inputs["rhs"].pick(range(line, len(self.inputs["rhs"]), self.lines))
        shared = [(g, b) for g in self.rectangle.symmetries for b in matching_turns(g, data)]
        return forced_zeros(shared, np.arange(self.width))
