"""On all n roots of unity, V is the Fourier matrix: n different entries, and V⁻¹ = V* / n."""

from __future__ import annotations

import numpy as np
from flint import fmpq_poly, fmpz_poly

from ..kernels.generic import Kernels, Rows
from ..kernels.polynomials import PolynomialKernels
from ..proof.inputs import Given, Input, Inputs, Role
from ..proof.problem import Cost, Lines, Problem
from ..values.numbers import Numbers
from ..values.scalars import parts
from .layouts import arrange_inverse, arrange_matrix


class FourierMatrix(Problem):
    def __init__(self, roots: Numbers, layout: str, inverted: bool) -> None:
        self.inputs = Inputs(nodes=Input(roots, Role.DISTINCT_NODES))
        self.layout, self.inverted = layout, inverted
        self.lines, self.width = 1, len(roots)

    def cost(self) -> Cost:
        return Cost(self.width**2, self.width**2, growth=0)

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        return [given["nodes"] / kernels.integers([self.width if self.inverted else 1])]

    def arrange(self, table: np.ndarray) -> np.ndarray:
        k = np.arange(self.width)
        if self.inverted:
            return arrange_inverse(table[0][np.outer(-k, k) % self.width], self.layout)
        return arrange_matrix(table[0][np.outer(k, k) % self.width], self.layout)


def transform(kernels: Kernels, roots: np.ndarray, rows: Rows, columns: np.ndarray) -> np.ndarray:
    """The chosen rows j of V⁻¹·columns: the inverse DFT Σ_k y_k·ζ^(−jk) / n. Cost:
    O(n) an entry.
    """
    n = len(roots)
    if isinstance(kernels, PolynomialKernels):
        points = roots[-np.array(rows)]
        sums = np.stack([kernels.evaluate(column, points) for column in columns.T], axis=1)
    else:  # In Q(ζ), looking the powers up is far cheaper than Horner's dense products.
        sums = np.stack([np.matmul(roots[-j * np.arange(n) % n], columns) for j in rows])
    return sums * (kernels.one / kernels.field._integer(n))


def vanishing(values: Numbers) -> np.ndarray:
    """A mask of the j at which the DFT of rational values is proved to be zero.

    ζ^−j is a root of the cyclotomic polynomial Φ_d with d = n / gcd(j, n). So the sum is zero if
    Φ_d divides both the real and the imaginary part of Σ y_k·t^k.
    """
    n = len(values)
    if not values.is_rational:
        return np.zeros(n, bool)
    polynomials = [fmpq_poly(list(plane)) for plane in zip(*map(parts, values.values))]
    orders = n // np.gcd(np.arange(n), n)
    factors = {d: fmpq_poly(fmpz_poly.cyclotomic(d)) for d in set(orders.tolist())}
    return np.isin(orders, [d for d in factors if all(p % factors[d] == 0 for p in polynomials)])
