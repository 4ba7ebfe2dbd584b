"""V in one arithmetic, for any basis: from the values of its functions, by elimination."""

from __future__ import annotations

import math

import numpy as np

from ..kernels.generic import Element, Kernels, Rows
from ..kernels.series import SeriesRing
from ..proof.inputs import Given
from ..proof.problem import Lines
from ..support.errors import SingularError
from ..values.numbers import object_array
from .basis import Recurrence
from .system import System


class Operator:
    """A `System` whose inputs are loaded in one arithmetic: it forms V, and solves with it.

    V has a row for each node or derivative, and a column for each function, whatever the user's
    layout. This class serves any basis, by Gaussian elimination in O(N³) operations. Its subclasses
    use the structure of V to be faster, and `binding.bind` chooses among them.
    """

    def __init__(self, system: System, kernels: Kernels, given: Given) -> None:
        """`given` holds `system.inputs`, and may hold others."""
        self.system, self.kernels, self.x = system, kernels, given["nodes"]
        own = {name: given[name] for name in system.inputs.by_name}
        self.parameters, self.scales = own.get("parameters", kernels.zeros(0)), own.get("scales")
        # t = offset + slope·x is the basis's own variable.
        self.line: np.ndarray | None = None
        if "interval" in own:
            (a, b), (low, high) = own["interval"], kernels.integers(system.basis.own_interval)
            slope = (high - low) / (b - a)
            self.line = object_array([low - a * slope, slope])

    def in_own_variable(self, points: np.ndarray) -> np.ndarray:
        """The basis's variable t at each point x."""
        return points if self.line is None else points * self.line[1] + self.line[0]

    def recurrence(self) -> Recurrence | None:
        """The basis's recurrence, if it has one, written in x and not in t."""
        try:
            steps = self.system.basis.recurrence(
                self.kernels, self.system.terms - 1, self.parameters
            )
        except ZeroDivisionError:  # In a small finite field, where the functions may still exist.
            return None
        if steps is None or self.line is None:
            return steps
        return Recurrence(steps.a * self.line[1], steps.b + steps.a * self.line[0], steps.c)

    def values(self, points: np.ndarray, order: int = 0) -> np.ndarray:
        """For each point, a row of the functions' derivatives of this order."""
        if order:
            factorial = self.kernels.integers([math.factorial(order)])
            return self.taylor(points, order + 1)[..., order] * factorial
        return self._scaled(self._values(self.kernels, points, self.parameters, self.line))

    def taylor(self, points: np.ndarray, length: int) -> np.ndarray:
        """[i, j, k] is the coefficient of u^k in p_j(points[i] + u)."""
        ring = SeriesRing(self.kernels, length)
        line = None if self.line is None else ring.constants(self.line)
        series = self._values(
            Kernels(ring), ring.variables(points), ring.constants(self.parameters), line
        )
        terms = np.stack([entry.terms for entry in series.flat]).reshape(*series.shape, length)
        return self._scaled(terms.swapaxes(1, 2)).swapaxes(1, 2)

    def _values(
        self, kernels: Kernels, points: np.ndarray, parameters: np.ndarray, line: np.ndarray | None
    ) -> np.ndarray:
        t = points if line is None else kernels.evaluate(line, points)
        return self.system.basis.values(kernels, t, self.system.terms, parameters)

    def _scaled(self, values: np.ndarray) -> np.ndarray:
        return values if self.scales is None else values * self.scales

    def rows(self, lines: Rows) -> np.ndarray:
        """The chosen rows of V. The row of a node at infinity is 0, …, 0, 1."""
        if self.system.is_simple:
            return self.values(self.x[lines])
        places = [self.system.rows[line] for line in lines]
        rows = self.kernels.zeros(len(lines), self.system.terms)
        rows[[place is None for place in places], -1] = self.kernels.one
        for order in {place[1] for place in places if place}:
            chosen = {k: place[0] for k, place in enumerate(places) if place and place[1] == order}
            rows[list(chosen)] = self.values(self.x[list(chosen.values())], order)
        return rows

    def matrix(self) -> np.ndarray:
        return self.rows(range(self.system.size))

    def _regular_matrix(self) -> np.ndarray:
        """V, unless it evidently is singular. On irrational nodes elimination would take minutes to
        see that.
        """
        if self.system.has_opposite_rows:
            raise SingularError(self.system.singular)
        return self.matrix()

    def cardinals(self, lines: Rows) -> Lines:
        """Columns of V⁻¹: the combinations that give 1 in one row of V, and 0 in the others."""
        return self.interpolants(self.kernels.identity(self.system.size)[:, lines])

    def interpolants(self, columns: np.ndarray) -> Lines:
        """V⁻¹ times each column: the coefficients of the function that takes those values."""
        return self.kernels.solve_linear(self._regular_matrix(), columns).T

    def interpolate(self, columns: np.ndarray, points: np.ndarray, order: int = 0) -> np.ndarray:
        """The values of the `interpolants`, with a row for each point."""
        coefficients = np.stack(list(map(object_array, self.interpolants(columns))), axis=1)
        return self.combinations(coefficients, points, order)

    def combinations(self, columns: np.ndarray, points: np.ndarray, order: int = 0) -> np.ndarray:
        """Σ_j c_j·p_j^(order)(z), for each point z and each column c. Cost: O(terms) for each."""
        return self.kernels.matmul(self.values(points, order), columns)

    def weights(self, lines: Rows, moments: np.ndarray) -> np.ndarray:
        """The chosen rows of V⁻ᵀ·moments."""
        return self.kernels.solve_linear(self._regular_matrix().T, moments)[lines]

    def determinant(self) -> Element:
        if self.system.has_opposite_rows:
            return self.kernels.zeros(1)[0]
        return self.kernels.determinant(self.matrix())


class CardinalOperator(Operator):
    """For a subclass with its own `cardinals`. It solves by multiplying with them."""

    def interpolants(self, columns: np.ndarray) -> Lines:
        total = self.kernels.zeros(columns.shape[1], self.system.size)
        for values, cardinal in zip(columns, self.cardinals(range(self.system.size))):
            total += values[:, None] * cardinal
        return total

    def weights(self, lines: Rows, moments: np.ndarray) -> np.ndarray:
        return np.stack([np.matmul(cardinal, moments) for cardinal in self.cardinals(lines)])
