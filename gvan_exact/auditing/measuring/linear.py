"""Residuals and backward errors of results that solve a linear system, A·X = B."""

from __future__ import annotations

import math

import numpy as np

from .comparison import Comparison
from .distance import Scaled, power_of_two

_NEAR = 0.5  # Up to this error, A·(X − truth) has less rounding in it than A·X − B.


class LinearSystem:
    """X is the comparison's result."""

    def __init__(self, comparison: Comparison, a: np.ndarray, b: np.ndarray) -> None:
        self.a, self.b = _doubles(a), _doubles(b).reshape(len(a), -1)

        def as_x(array: np.ndarray) -> np.ndarray:
            return _doubles(array).reshape(a.shape[1], -1)

        self.x = as_x(comparison.result.floats)
        self.is_zero = as_x(comparison.truth.size.values) == 0
        self.gap: np.ndarray | None = None
        self.shift = 0
        if comparison.distance.normwise < _NEAR:
            gap, self.shift = comparison.distance.in_floats()
            self.gap = as_x(gap)

    def _residuals(self) -> np.ndarray:
        """Divided by 2^shift."""
        return self.a @ self.x - self.b if self.gap is None else self.a @ self.gap

    def _ratio(self, top: np.ndarray, *bottom: np.ndarray) -> float | None:
        log = Scaled(top).log_norm() + self.shift
        if log == -math.inf:
            return 0.0
        log -= sum(Scaled(factor).log_norm() for factor in bottom)
        return power_of_two(log) if math.isfinite(log) else None  # A overflows float64.

    def residual(self) -> float | None:
        """‖A·X − B‖ / (‖A‖·‖X‖) in the Frobenius norm."""
        return self._ratio(self._residuals(), self.a, self.x)

    def backward_error(self) -> float | None:
        """Oettli and Prager's: the largest |A·X − B| / (|A|·|X| + |B|).

        Where the truth is zero, |X| is the largest in its column. Otherwise any noise in place of a
        zero could count as a change of 100%.
        """
        sizes = np.where(self.is_zero, np.abs(self.x).max(axis=0), np.abs(self.x))
        scale, residuals = np.abs(self.a) @ sizes + np.abs(self.b), np.abs(self._residuals())
        if not (np.isfinite(scale).all() and np.isfinite(residuals).all()):
            return None
        return self._ratio(np.where(residuals == 0, 0, residuals / scale).max(keepdims=True))

    def least_squares_backward_error(self) -> float | None:
        """Karlson and Waldén's estimate, for A with its columns scaled to length 1.

        With r = A·x − b and η = ‖r‖/‖x‖ it is ‖(A*A + η²)^(−1/2)·A*r‖ / (‖x‖·‖A‖).
        """
        lengths = np.linalg.norm(self.a, axis=0)[:, None]
        a, x = self.a / lengths.T, self.x * lengths
        r = a @ x - self.b
        if not (np.isfinite(a).all() and np.isfinite(r).all()):
            return None
        left, sigma, _ = np.linalg.svd(a, full_matrices=False)
        sizes = np.linalg.norm(x, axis=0)
        damping = sigma[:, None] / np.hypot(sigma[:, None] * sizes, np.linalg.norm(r, axis=0))
        errors = np.linalg.norm(damping * (left.conj().T @ self._residuals()), axis=0)
        return self._ratio(np.nan_to_num(errors).max(keepdims=True), sigma[:1])


def _doubles(array: np.ndarray) -> np.ndarray:
    return array.astype(np.result_type(array, float), copy=False)
