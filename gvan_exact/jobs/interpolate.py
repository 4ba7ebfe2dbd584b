"""Values of the interpolating polynomial."""

from __future__ import annotations

import math

import numpy as np

from ..fields.equality import positions_among
from ..kernels.generic import Kernels, Rows
from ..parsing.functions import is_function
from ..parsing.objects import Shape
from ..parsing.times import on_a_time_axis
from ..posing.asking import ask
from ..posing.declaration import Array, answer_function
from ..posing.node_sets import PerNode, PerSet
from ..posing.point_rules import read_order, read_place
from ..posing.signatures import BasisLike, Counts, Order, To, UnitLike
from ..proof.inputs import Given, Input, Role
from ..proof.problem import Cost, Lines, Problem, Shortcuts, WordCall
from ..proof.symmetry import fixing_point, forced_zeros
from ..support.caching import cached_property
from ..systems.binding import bind
from ..systems.data import ValueColumns, read_values
from ..systems.in_words import interpolating
from ..systems.points import read_any_system
from ..systems.system import System, what_matters
from ..values.numbers import Numbers


@answer_function("interpolate", "0,1,2 0,1,4 --at 1/2,3")
def interpolate(
    nodes: object,
    values: object,
    at: object,
    *,
    order: Order = 0,
    to: To = None,
    digits: int | None = None,
    multiplicities: Counts | None = None,
    basis: BasisLike = "monomial",
    axis: int | None = None,
    origin: object = None,
    unit: UnitLike | None = None,
) -> Array:
    """Values of the polynomial through the data, or of its derivative.

    Nodes and points may be dates or durations.

    Parameters
    ----------
    values : array_like or function
        A vector, or a matrix of columns; or a function of the node, as in `solve`.
    at : number or array_like
        The point or points.
    order : int, tuple or dict
        Of the derivative; 0 by default, which gives the values.
    origin, unit : optional
        The times 0 and 1, for dates with derivatives or chosen powers. Otherwise they cancel.

    Returns
    -------
    Array
        Of the shape of `at`; for a matrix of values, a row for each point and a column for each
        column. One point gives a scalar.

    Raises
    ------
    RepeatedNodesError
    SingularError

    Examples
    --------
    >>> interpolate([0, 1, 2], [0, 1, 4], "1/2")
    1/4
    >>> interpolate([0, 1, 2], [0, 1, 4], "1/2", order=1)
    1
    """
    order = read_order(order, basis)

    def pose(x: object, y: object, z: object) -> Problem:
        system = read_any_system(x, multiplicities, basis)
        data, data_shape = read_values("values", y, system)
        system, points, shape, count = read_place(system, "at", z, order)
        if len(data) > system.size:
            shape = (math.prod(shape), data_shape[1])
        return Values(system.by_span(), points, data, shape, count)

    matters = what_matters(basis, multiplicities is not None or order != 0)
    matters = "origin and unit" if is_function(values) else matters
    nodes, at = on_a_time_axis(origin, unit, nodes, at, matters=matters)
    return ask(
        pose,
        to,
        digits,
        axis,
        nodes,
        PerNode("values", values),
        PerSet("at", at),
        sets_are_alike=True,
        basis=basis,
    )


class Values(Problem):
    """One line for each point."""

    def __init__(
        self, system: System, points: Numbers, data: Numbers, shape: Shape, order: int
    ) -> None:
        self.system, self.points, self.shape, self.order = system, points, shape, order
        self.data = ValueColumns(system, data)
        self.inputs = system.inputs.distinct().plus(values=Input(data, Role.DATA), at=points)
        self.singular = system.singular
        self.lines, self.width = math.prod(shape) // self.data.columns, self.data.columns

    @cached_property
    def _rows_at_points(self) -> dict[int, int]:
        """At a node the value is given, and may be a zero or a tie that no ball would settle."""
        found = {} if self.singular else positions_among(self.points, self.system.nodes)
        rows, counts = self.system.first_rows, self.system.multiplicities
        return {line: rows[i] + self.order for line, i in found.items() if counts[i] > self.order}

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        v, points, rows = bind(self.system, kernels, given), given["at"], self._rows_at_points
        points = points.reshape(self.lines, -1) if self.system.basis.variables else points
        columns = given["values"].reshape(self.system.size, -1)
        between = [line for line in lines if line not in rows]
        found = iter(v.interpolate(columns, points[between], self.order) if between else ())
        return (columns[rows[line]] if line in rows else next(found) for line in lines)

    def arrange(self, table: np.ndarray) -> np.ndarray:
        return table.reshape(self.shape)

    def cost(self) -> Cost:
        system, entries = self.system, self.lines * self.width
        operations = system.solve_operations + system.size * (
            len(self.data.values) + entries * (self.order + 1)
        )
        return Cost(operations, entries, self.data.growth(), len(system.nodes), 32)

    def shortcuts(self) -> Shortcuts:
        words = (
            WordCall("interpolate", self.inputs)
            if self.system.is_plain and not self.order
            else None
        )
        dense = None if self.order else interpolating(self.system, self.data.values, self.points)
        return Shortcuts(self._zeros, words=words, dense=dense, is_linear_in_data=True)

    def _zeros(self, line: int) -> np.ndarray | None:
        # A symmetry that fixes the point constrains the value there as it does a constant term,
        # and a derivative as it does the coefficient of that degree.
        fixing = {g[:2] for g in fixing_point(self.system.symmetries[1:], self.points.pick([line]))}
        if not fixing:
            return None
        relations = (
            [(g, b) for g, b in self.data.relations(column) if g[:2] in fixing]
            for column in range(self.width)
        )
        return np.concatenate([forced_zeros(found, np.array([self.order])) for found in relations])
