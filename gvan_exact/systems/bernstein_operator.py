"""V in Bernstein's basis on simple nodes. The formulas are derived here.

With u = 1 − t, function j is C(n, j)·t^j·u^(n−j), and t − t_k is −t_k·u + (1 − t_k)·t. So a product
of such factors is a product of ordinary polynomials in t/u. For nodes in the interval nothing in it
cancels, and a node at either end gives its zeros exactly.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ..kernels.generic import Element, Rows
from .operator import CardinalOperator, Operator


class BernsteinOperator(CardinalOperator):
    def __init__(self, plain: Operator) -> None:
        vars(self).update(vars(plain))
        kernels, n = self.kernels, self.system.terms - 1
        self.t = self.in_own_variable(self.x)
        self.binomials = kernels.integers(math.comb(n, j) for j in range(n + 1))

    def _times(self, polynomial: np.ndarray, nodes: np.ndarray) -> np.ndarray:
        t = self.t[nodes]
        product = self.kernels.linear_product(-t, -t + self.kernels.one)
        return self.kernels.multiply(polynomial, product, len(polynomial) + len(nodes))

    def _all_but_one(self, outside: np.ndarray, nodes: np.ndarray) -> Iterator[np.ndarray]:
        """For each of the nodes, `outside` times the factors of the others."""
        if len(nodes) == 1:
            yield outside
        else:
            first, second = np.array_split(nodes, 2)
            yield from self._all_but_one(self._times(outside, second), first)
            yield from self._all_but_one(self._times(outside, first), second)

    def cardinals(self, lines: Rows) -> Iterator[np.ndarray]:
        """Π_{k≠i} (t − t_k) / λ_i, with coefficient j divided by C(n, j). Cost: O(N² log N) for
        all.
        """
        one, wanted = self.kernels.integers([1]), np.array(lines)
        outside = self._times(one, np.setdiff1d(np.arange(len(self.t)), wanted))
        factors, scales = one / self.binomials, one / self.kernels.differences(self.t, lines)
        for product, scale in zip(self._all_but_one(outside, wanted), scales):
            yield product * factors * scale

    def determinant(self) -> Element:
        """Π_{k<i} (t_i − t_k)·Π_j C(n, j)."""
        differences = self.kernels.difference_product(self.t, self.system.multiplicities)
        return differences * self.kernels.product(self.binomials)
