"""Small operations that the algorithms share."""

from __future__ import annotations

import numpy as np

from .ring import Ring


def alternate(array: np.ndarray) -> np.ndarray:
    """(−1)^j · array[..., j]."""
    result = array.copy()
    result[..., 1::2] = -result[..., 1::2]
    return result


def difference_products(ring: Ring, v: np.ndarray) -> np.ndarray:
    """λ_i = Π_{k≠i} (v_i − v_k)."""
    one = ring.integers([1])
    products = ring.filled(1, len(v))
    for k in range(len(v)):
        differences = v - v[k : k + 1]
        differences[k : k + 1] = one
        products *= differences
    return products


def powers(ring: Ring, v: np.ndarray, count: int) -> np.ndarray:
    """Row j holds v^j, by repeated multiplication."""
    rows = ring.filled(1, count, len(v))
    for j in range(1, count):
        rows[j] = rows[j - 1] * v
    return rows


def apply(matrix: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """matrix · columns, summed in index order so that no BLAS decides the rounding."""
    product = matrix[:, :1] * columns[:1]
    for k in range(1, len(columns)):
        product += matrix[:, k : k + 1] * columns[k : k + 1]
    return product


def back_substitute(upper: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """Solve U·x = columns, where U has a unit diagonal and above it the entries of `upper`."""
    x = columns.copy()
    for k in range(len(x) - 1, 0, -1):
        x[:k] -= upper[:k, k : k + 1] * x[k : k + 1]
    return x


def forward_substitute(lower: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """Solve L·x = columns, where L has a unit diagonal and below it the entries of `lower`."""
    return back_substitute(lower[::-1, ::-1], columns[::-1])[::-1]
