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
    """From the leading coefficient down, by Faddeev and LeVerrier: it divides by integers only."""
    coefficients, work = [kernels.one], kernels.identity(len(matrix))
    for k in kernels.integers(range(1, len(matrix) + 1)):
        work = kernels.matmul(matrix, work)
        coefficients.append(-work.trace() / k)
        work[np.diag_indices(len(matrix))] += coefficients[-1]
    return coefficients


def count_multiples(kernels: Kernels, matrix: np.ndarray, ratio: Element) -> int:
    """How many eigenvalues λ have ratio·λ as an eigenvalue too: the nullity of p(ratio·matrix)."""
    value, scaled = kernels.zeros(*matrix.shape), matrix * ratio
    for coefficient in characteristic_polynomial(kernels, matrix):
        value = kernels.matmul(value, scaled)
        value[np.diag_indices(len(matrix))] += coefficient
    return len(matrix) - rank(value)


def count_distinct(kernels: Kernels, matrix: np.ndarray) -> int:
    """The degree of the minimal polynomial."""
    powers = [kernels.identity(len(matrix))]
    while len(powers) < len(matrix):
        powers.append(kernels.matmul(powers[-1], matrix))
    return rank(np.stack([power.ravel() for power in powers]))
