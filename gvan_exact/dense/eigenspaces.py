"""Exact facts about the eigenvalues of a diagonalisable matrix over any field."""

from __future__ import annotations

import numpy as np

from ..kernels.elimination import echelon
from ..kernels.generic import Element, Kernels


def rank(matrix: np.ndarray) -> int:
    return len(echelon(matrix).columns)


def multiplicity(kernels: Kernels, matrix: np.ndarray, value: Element) -> int:
    """How many eigenvalues equal `value`."""
    return len(matrix) - rank(matrix - kernels.identity(len(matrix)) * value)


def characteristic_polynomial(kernels: Kernels, matrix: np.ndarray) -> list[Element]:
    """Its coefficients from the highest down, by Faddeev and LeVerrier's recurrence.

    With B_0 = I: c_k = −trace(A·B_{k−1}) / k, and B_k = A·B_{k−1} + c_k·I. It divides by integers
    only. Cost: O(n⁴).
    """
    coefficients, work = [kernels.one], kernels.identity(len(matrix))
    for k in kernels.integers(range(1, len(matrix) + 1)):
        work = kernels.matmul(matrix, work)
        coefficients.append(-work.trace() / k)
        work[np.diag_indices(len(matrix))] += coefficients[-1]
    return coefficients


def count_multiples(kernels: Kernels, matrix: np.ndarray, ratio: Element) -> int:
    """How many eigenvalues λ have ratio·λ as an eigenvalue too.

    That is the nullity of p(ratio·matrix), where p is the characteristic polynomial. Cost: O(n⁴).
    """
    value, scaled = kernels.zeros(*matrix.shape), matrix * ratio
    for coefficient in characteristic_polynomial(kernels, matrix):
        value = kernels.matmul(value, scaled)
        value[np.diag_indices(len(matrix))] += coefficient
    return len(matrix) - rank(value)


def count_distinct(kernels: Kernels, matrix: np.ndarray) -> int:
    """The number of different eigenvalues, which is the rank of I, A, …, A^(n−1). Cost: O(n⁴)."""
    powers = [kernels.identity(len(matrix))]
    while len(powers) < len(matrix):
        powers.append(kernels.matmul(powers[-1], matrix))
    return rank(np.stack([power.ravel() for power in powers]))
