"""Weights that reproduce a linear functional: the transposed system, with moments on the right."""

from __future__ import annotations

from abc import abstractmethod

import numpy as np

from ..kernels.generic import Kernels, Rows
from ..parsing.objects import read_array
from ..proof.inputs import Given, Inputs
from ..proof.problem import Cost, Lines, Problem
from ..support.errors import InputError
from ..systems.binding import bind
from ..systems.operator import Operator
from ..systems.system import System
from ..values.numbers import Numbers


class Rule(Problem):
    """A line for each row of V, and a column for each point."""

    order = 0  # Of the derivative.

    def __init__(self, system: System, points: Numbers, is_list: bool, inputs: Inputs) -> None:
        self.system, self.points, self.is_list = system, points, is_list
        self.inputs, self.singular = inputs, system.singular
        self.lines, self.width = system.size, len(points)

    @abstractmethod
    def moments(self, v: Operator, given: Given) -> np.ndarray:
        """The functional on each of the functions, with a column for each point."""

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        v = bind(self.system, kernels, given)
        return v.weights(lines, self.moments(v, given))

    def arrange(self, table: np.ndarray) -> np.ndarray:
        return table.T if self.is_list else table[:, 0]

    def cost(self) -> Cost:
        n, entries = len(self.system.nodes), self.lines * self.width
        return Cost(self.system.solve_operations + self.lines * entries, entries, 2, n, 32)


def as_nodes(points: Numbers, system: System) -> Numbers:
    """The nodes themselves, if the points are the same family. It is then enclosed only once."""
    return system.nodes if points.known_distinct and points == system.nodes else points


def read_points(name: str, data: object) -> tuple[Numbers, bool]:
    """The points, and whether they are a list. A list of one counts as that one point."""
    points, shape = read_array(name, data)
    if len(shape) == 2 and min(shape) > 1:
        raise InputError(f"{name} must be a number or a vector, not a {shape[0]}×{shape[1]} matrix")
    return points, len(points) > 1
