"""Gaussian elimination in an exact field (Golub and Van Loan, chapter 3). Cost: O(n³)."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..fields.field import is_zero
from ..support.progress import track


class Echelon(NamedTuple):
    matrix: np.ndarray  # Upper triangular in its pivot columns.
    rows: list[int]  # For each pivot, the row that it came from.
    columns: list[int]
    swaps: int


def echelon(matrix: np.ndarray) -> Echelon:
    """The row echelon form. Nothing rounds, so the pivot is the first entry that is not zero."""
    work, order, columns, swaps = matrix.copy(), np.arange(len(matrix)), list[int](), 0
    for j in track(range(work.shape[1]), work.shape[1], "eliminating"):
        k = len(columns)
        pivot = next((i for i in range(k, len(work)) if not is_zero(work[i, j])), None)
        if pivot is not None:
            work[[k, pivot]], order[[k, pivot]] = work[[pivot, k]], order[[pivot, k]]
            work[k + 1 :, j:] -= work[k + 1 :, j : j + 1] / work[k, j] * work[k : k + 1, j:]
            columns.append(j)
            swaps += pivot != k
    return Echelon(work, order[: len(columns)].tolist(), columns, swaps)


def solve(matrix: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """matrix⁻¹·columns. A singular matrix raises `ZeroDivisionError`."""
    n, reduced = len(matrix), echelon(np.hstack([matrix, columns]))
    if reduced.columns != list(range(n)):
        raise ZeroDivisionError("the matrix is singular")
    upper, solution = reduced.matrix[:, :n], reduced.matrix[:, n:]
    for k in track(reversed(range(n)), n, "substituting back"):
        solution[k] = solution[k] / upper[k, k]
        solution[:k] -= upper[:k, k : k + 1] * solution[k : k + 1]
    return solution
