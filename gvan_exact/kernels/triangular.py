"""L·U without pivoting, in any arithmetic (Golub and Van Loan, chapter 3). Cost: O(n³).

The two factors are packed in one matrix: U on and above the diagonal, and L below it. The diagonal
of L is all ones, and is not stored.
"""

from __future__ import annotations

import numpy as np

from .generic import Kernels


def eliminated(matrix: np.ndarray) -> np.ndarray:
    """The packed factors of `matrix`, by Gaussian elimination."""
    work = matrix.copy()
    for k in range(min(work.shape)):
        for row in work[k + 1 :]:
            row[k] = row[k] / work[k, k]
            row[k + 1 :] -= work[k, k + 1 :] * row[k]
    return work


def inverted(kernels: Kernels, packed: np.ndarray) -> np.ndarray:
    """L⁻¹ and U⁻¹ by substitution, packed in the same way."""
    lower = _inverse_of_lower(kernels, packed, kernels.filled(1, len(packed)))
    upper = _inverse_of_lower(kernels, packed.T, packed.diagonal()).T
    return pack(lower, upper)


def pack(lower: np.ndarray, upper: np.ndarray) -> np.ndarray:
    """One matrix that has the entries of `lower` below its diagonal, and of `upper` elsewhere."""
    return np.where(np.tri(len(lower), lower.shape[1], -1, bool), lower, upper)


def _inverse_of_lower(kernels: Kernels, matrix: np.ndarray, diagonal: np.ndarray) -> np.ndarray:
    inverse = kernels.identity(len(matrix))
    for i, row in enumerate(inverse):
        for k in range(i):
            row[: k + 1] -= inverse[k, : k + 1] * matrix[i, k]
        row[: i + 1] /= diagonal[i]
    return inverse
