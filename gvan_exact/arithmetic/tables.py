"""Matrix products in a small finite field, on NumPy's arrays of the elements' integer labels.

FLINT multiplies two elements quickly, but handing one to or from Python takes microseconds.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..support.progress import track

LARGEST_TABLE = 2**16
LARGEST_PRIME = 2**31  # So that a product, plus a label, fits in 63 bits.
_COLUMNS_AT_ONCE = 2**15  # These stay in the processor's cache.

Product = Callable[[np.ndarray, np.ndarray], np.ndarray]


def in_strips(product: Product, left: np.ndarray, right: np.ndarray) -> np.ndarray:
    starts = range(0, right.shape[1], step := max(1, _COLUMNS_AT_ONCE // len(left)))
    strips = (right[:, k : k + step] for k in track(starts, len(starts), "columns"))
    return np.hstack([product(left, strip) for strip in strips])


def modular_product(p: int, left: np.ndarray, right: np.ndarray) -> np.ndarray:
    total = np.zeros((len(left), right.shape[1]), np.int64)
    for column, row in zip(left.T, right):
        total = (total + column[:, None] * row) % p
    return total


class LogarithmTables:
    """GF(p^k): g^a·g^b = g^(a + b) for a generator g, and a sum is taken digit by digit."""

    def __init__(self, powers: np.ndarray, p: int, k: int) -> None:
        """`powers` has the labels of g^0 … g^(p^k − 2)."""
        period, self.p, self.units = len(powers), p, p ** np.arange(k)
        # The logarithm of 0 is so large that any sum with it points into a run of zeros.
        self.logarithms = np.full(period + 1, 2 * period)
        self.logarithms[powers] = np.arange(period)
        labels = np.concatenate([powers, powers, np.zeros(2 * period + 1, int)])
        self.powers = labels.astype(np.uint16) if p == 2 else labels[:, None] // self.units % p

    def product(self, left: np.ndarray, right: np.ndarray) -> np.ndarray:
        """left·right. Cost: one look-up for each term."""
        pairs = zip(self.logarithms[left].T, self.logarithms[right])
        terms = (self.powers.take(column[:, None] + row, axis=0) for column, row in pairs)
        total = next(terms)
        for term in terms:
            (np.bitwise_xor if self.p == 2 else np.add)(total, term, out=total)
        return total.astype(np.int64) if self.p == 2 else np.asarray(total % self.p @ self.units)
