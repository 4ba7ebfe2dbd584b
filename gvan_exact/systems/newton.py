"""V's triangular factors in O(N²) operations, from Newton's polynomials ω_j = Π_{k<j} (x − x_k).

V = N·H. Here N[i, j] = ω_j(x_i) is lower triangular, and H, whose column j holds p_j in Newton's
basis, is upper triangular. Each has a closed form, and so has its inverse.
"""

from __future__ import annotations

import numpy as np

from ..kernels.triangular import pack
from .basis import Recurrence
from .operator import Operator


def newton_form(v: Operator) -> NewtonForm | None:
    """`None` unless the nodes are simple and the basis has a recurrence."""
    steps = v.recurrence() if v.system.is_simple else None
    return None if steps is None else NewtonForm(v, steps)


class NewtonForm:
    def __init__(self, v: Operator, steps: Recurrence) -> None:
        self.kernels, self.x, self.steps = v.kernels, v.x, steps
        self.size, self.terms = v.system.size, v.system.terms
        self.order, self.is_monomial = min(self.size, self.terms), v.system.is_monomial

    def factors(self, is_transposed: bool, is_inverted: bool) -> np.ndarray:
        """L and U of V or of Vᵀ, or their inverses, packed in one matrix as `triangular.pack` does.

        L must have ones on its diagonal, so the diagonal of the first factor is moved into the
        second.
        """
        if is_inverted:
            first, second = self.divided_differences(), self.polynomials()
        else:
            first, second = self.values(), self.coefficients()
        if is_transposed:
            first, second = second.T, first.T
        diagonal = first.diagonal().copy()
        for k in range(self.order):
            if is_inverted:
                first[k, :k] /= diagonal[k]
                second[: k + 1, k] *= diagonal[k]
            else:
                first[k + 1 :, k] /= diagonal[k]
                second[k, k:] *= diagonal[k]
        return pack(first, second)

    def values(self) -> np.ndarray:
        """N[i, j] = ω_j(x_i) = ω_{j−1}(x_i)·(x_i − x_{j−1})."""
        table = self.kernels.zeros(self.size, self.terms)
        table[:, 0] = self.kernels.one
        for j in range(1, self.order):
            table[j:, j] = table[j:, j - 1] * (self.x[j:] - self.x[j - 1])
        return table

    def divided_differences(self) -> np.ndarray:
        """N⁻¹[i, j] = 1 / Π (x_j − x_k), over k ≤ i other than j."""
        table, products = self.kernels.zeros(self.size, self.size), self.values().diagonal().copy()
        for i in range(self.size):
            products[:i] *= self.x[:i] - self.x[i]
            table[i, : i + 1] = self.kernels.integers([1]) / products[: i + 1]
        return table

    def coefficients(self) -> np.ndarray:
        """H, by the basis's recurrence and x·ω_i = ω_{i+1} + x_i·ω_i."""
        table = self.kernels.zeros(self.size, self.terms)
        table[0, 0] = self.kernels.one
        for j, (a, b, c) in enumerate(zip(*self.steps)):
            last = table[: j + 2, j]
            column = last * self.x[: j + 2]
            column[1:] += last[:-1]
            if not self.is_monomial:
                column = column * a + last * b
                column = column - table[: j + 2, j - 1] * c if j else column
            table[: j + 2, j + 1] = column
        return table

    def polynomials(self) -> np.ndarray:
        """H⁻¹, by ω_{j+1} = (x − x_j)·ω_j and x·p_i = (p_{i+1} − b_i·p_i + c_i·p_{i−1}) / a_i."""
        (a, b, c), table = self.steps, self.kernels.identity(self.size)
        for j in range(self.size - 1):
            last = table[: j + 1, j]
            raised = last if self.is_monomial else last / a[: j + 1]
            column = np.concatenate([self.kernels.zeros(1), raised])
            column[:-1] -= last * self.x[j]
            if not self.is_monomial:
                column[:-1] -= raised * b[: j + 1]
                column[:-2] += raised[1:] * c[1 : j + 1]
            table[: j + 2, j + 1] = column
        return table
