"""Weights that reproduce a linear functional: the transposed system, with moments on the right."""

from __future__ import annotations

from abc import abstractmethod

import numpy as np

from ..kernels.generic import Kernels, Rows
from ..parsing.objects import read_array
from ..proof.inputs import Given, Inputs
from ..proof.problem import Cost, Lines, Problem, table_of
from ..proof.request import answer
from ..proof.results.digits import Digits
from ..proof.results.exact import Exact
from ..support.errors import InputError
from ..systems.bases.monomial import MONOMIAL
from ..systems.binding import bind
from ..systems.least_squares import power_sums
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

    def exact_degree(self) -> int | None:
        """The highest degree up to which a rule for one point is exact; `None` if it always is."""
        start, last = self.system.terms, 2 * self.lines + 2
        while start <= last:
            stop = min(2 * start - self.system.terms + 2, last + 1)
            defects = answer(
                _Defects(self, start, stop), Exact() if self.inputs.is_symbolic else Digits(1)
            )
            for degree, defect in enumerate(defects, start):
                if defect != 0:
                    return degree - 1
            start = stop
        return None


class _Defects(Problem):
    """By how much a rule in the monomials misses the powers `start` … `stop` − 1."""

    lines = 1

    def __init__(self, rule: Rule, start: int, stop: int) -> None:
        self.rule, self.inputs, self.start, self.width = rule, rule.inputs, start, stop - start
        counts = None if rule.system.is_simple else rule.system.multiplicities
        self.system = System(rule.system.nodes, MONOMIAL, stop, counts)

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        v, weights = bind(self.system, kernels, given), table_of(self.rule, kernels, given)[:, 0]
        if self.system.is_simple:
            sums = power_sums(weights * kernels.power(v.x, self.start), v.x, self.width)
        else:
            sums = np.matmul(weights, v.matrix())[self.start :]
        return [sums - self.rule.moments(v, given)[self.start :, 0]]

    def arrange(self, table: np.ndarray) -> np.ndarray:
        return table[0]

    def cost(self) -> Cost:
        operations = self.rule.cost().operations + self.rule.lines * self.width
        return Cost(
            operations, self.width, esp_degree=len(self.system.nodes), lost_bits=self.system.terms
        )


def as_nodes(points: Numbers, system: System) -> Numbers:
    """The nodes themselves, if the points are the same family. It is then enclosed only once."""
    return system.nodes if points.known_distinct and points == system.nodes else points


def read_points(name: str, data: object) -> tuple[Numbers, bool]:
    """The points, and whether they are a list. A list of one counts as that one point."""
    points, shape = read_array(name, data)
    if len(shape) == 2 and min(shape) > 1:
        raise InputError(f"{name} must be a number or a vector, not a {shape[0]}×{shape[1]} matrix")
    return points, len(points) > 1
