"""V in the powers of x, in O(N²) operations."""

from __future__ import annotations

import math

import numpy as np

from ..kernels.generic import Element, Rows
from ..proof.problem import Lines
from . import confluent, fourier
from .operator import CardinalOperator


class MonomialOperator(CardinalOperator):
    """The operator for p_j = x^j.

    Simple nodes use the formulas of `kernels.generic`, which gives their sources. Nodes with
    multiplicities use `confluent`, and all the roots of unity use `fourier`.
    """

    def values(self, points: np.ndarray, order: int = 0) -> np.ndarray:
        kernels, terms = self.kernels, self.system.terms
        if not order:
            return kernels.powers(points, terms)
        rows = kernels.zeros(len(points), terms)
        if order < terms:
            factors = kernels.integers(math.perm(j, order) for j in range(order, terms))
            rows[:, order:] = kernels.powers(points, len(factors)) * factors
        return rows

    def master(self) -> np.ndarray:
        """Π (t − x_i)^m_i."""
        repeated = (
            np.repeat(self.x, self.system.multiplicities) if not self.system.is_simple else self.x
        )
        return self.kernels.master(repeated) if len(self.x) else self.kernels.integers([1])

    def cardinals(self, lines: Rows) -> Lines:
        if self.system.is_simple:
            return self.kernels.lagrange(self.x, lines)
        kernels, system = self.kernels, self.system
        return confluent.cardinals(kernels, system, self.x, lines, self.master(), kernels.deflate)

    def interpolants(self, columns: np.ndarray) -> Lines:
        if self.system.is_fourier:
            return fourier.transform(self.kernels, self.x, range(len(self.x)), columns).T
        if self.system.is_simple:
            return self.kernels.interpolants(self.x, columns)
        return super().interpolants(columns)

    def interpolate(self, columns: np.ndarray, points: np.ndarray, order: int = 0) -> np.ndarray:
        kernels, system = self.kernels, self.system
        if not system.is_simple or system.is_fourier or order >= system.size:
            return super().interpolate(columns, points, order)
        if order:
            stencils = kernels.stencils(self.x, range(system.size), points, order)
            return kernels.matmul(stencils.T, columns)
        return kernels.interpolate(self.x, columns, points)

    def combinations(self, columns: np.ndarray, points: np.ndarray, order: int = 0) -> np.ndarray:
        if order >= len(columns):
            return self.kernels.zeros(len(points), columns.shape[1])
        if order:
            factors = self.kernels.integers(math.perm(j, order) for j in range(order, len(columns)))
            columns = columns[order:] * factors[:, None]
        return np.stack([self.kernels.evaluate(p, points) for p in columns.T], axis=1)

    def weights(self, lines: Rows, moments: np.ndarray) -> np.ndarray:
        if self.system.is_fourier:
            return fourier.transform(self.kernels, self.x, lines, moments)
        if self.system.is_simple:
            return self.kernels.weights(self.x, lines, moments)
        return super().weights(lines, moments)

    def determinant(self) -> Element:
        """Π_{k<i} (x_i − x_k)^(m_i·m_k), times r! for each row that is an r-th derivative."""
        kernels, counts = self.kernels, self.system.multiplicities
        factorials = kernels.integers(math.factorial(r) for m in counts for r in range(2, m))
        return kernels.difference_product(self.x, counts) * kernels.product(factorials)
