"""The inverse modulo a word-size prime, on NumPy vectors.

FLINT does this arithmetic in 12 ns an entry, but needs 30 times as long to hand an entry to Python.
"""

from __future__ import annotations

import numpy as np

_LOW, _SHIFT = np.uint64(2**32 - 1), np.uint64(32)


class _Multiplier:
    """Multiplication by a fixed vector w modulo p < 2^63, by Shoup's method (see Harvey, 2014).

    With w' = ⌊w·2^64 / p⌋ and q = ⌊a·w' / 2^64⌋, the number a·w − q·p lies in [0, 2p). So no
    division is needed. NumPy has no 128-bit product, so q is put together from halves of 32 bits.
    """

    def __init__(self, w: list[int], p: int) -> None:
        self.w, self.p = np.array(w, np.uint64), np.uint64(p)
        scaled = np.array([(value << 64) // p for value in w], np.uint64)
        self.high, self.low = scaled >> _SHIFT, scaled & _LOW

    def __call__(self, a: np.ndarray) -> np.ndarray:
        a_high, a_low = a >> _SHIFT, a & _LOW
        middle = a_high * self.low + (a_low * self.low >> _SHIFT)
        carry = a_low * self.high + (middle & _LOW)
        quotient = a_high * self.high + (middle >> _SHIFT) + (carry >> _SHIFT)
        return _fold(a * self.w - quotient * self.p, self.p)  # The words wrap; the result is < 2p.


def _fold(values: np.ndarray, p: np.uint64) -> np.ndarray:
    """Reduce values from [0, 2p) to [0, p). For one below p, value − p wraps to a huge number."""
    return np.minimum(values, values - p)


def lagrange_basis(x: list[int], master: list[int], scales: list[int], p: int) -> np.ndarray:
    """Row i is scales[i]·P / (t − x_i), by Horner's rule on all rows at once. Cost: O(N²)."""
    n = len(x)
    times_x, times_scale = _Multiplier(x, p), _Multiplier(scales, p)
    basis = np.empty((n, n), np.uint64)
    quotient = np.zeros(n, np.uint64)
    for j in range(n - 1, -1, -1):
        quotient = _fold(times_x(quotient) + np.uint64(master[j + 1]), times_x.p)
        basis[j] = times_scale(quotient)
    return basis.T
