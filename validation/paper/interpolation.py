"""The paper's interpolation experiment, with its error split into approximation and rounding."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import mpmath
import numpy as np
from numpy.polynomial.polynomial import polyval

import gvan_exact as gv

from .printed import BOUNDARY
from .settings import FLOOR, invert

ROOTS = "roots of unity"
# The k-th of n nodes. The finer grid takes k in half steps.
FAMILIES: dict[str, Callable[[np.ndarray, int], np.ndarray]] = {
    "equidistant": lambda k, n: 2 * (k - 1) / (n - 1) - 1,
    "Chebyshev": lambda k, n: np.cos((2 * k - 1) * np.pi / (2 * n)),
    "extended Chebyshev": lambda k, n: (
        np.cos((2 * k - 1) * np.pi / (2 * n)) / np.cos(np.pi / (2 * n))
    ),
    "Gauss-Lobatto": lambda k, n: -np.cos((k - 1) * np.pi / (n - 1)),
    ROOTS: lambda k, n: np.exp(-2j * np.pi * (k - n / 2) / n),
}
FUNCTIONS: dict[str, Callable[[Any, float], Any]] = {
    "cos": lambda x, t: mpmath.cos(2 * mpmath.pi * t * x),
    "tanh": lambda x, t: mpmath.tanh(t * x),
    "exp": lambda x, t: mpmath.exp(t * x),
}
# Samples carry enough digits that no Lebesgue constant met here reaches the last one resolved.
RESOLVED_DIGITS, SAMPLE_DIGITS = 30, 70
EVERYWHERE, INTERIOR = slice(None), slice(BOUNDARY, -BOUNDARY)


def default_t(function: str, family: str) -> float:
    """The authors' demos fix t for tanh; cos and exp borrow the value for roots of unity."""
    return 4 if function == "tanh" and family != ROOTS else 1.4


@dataclass(frozen=True)
class Interpolation:
    """Vectors on the finer grid. Each error is relative to the norm of the function there."""

    grid: np.ndarray
    function: np.ndarray
    computed: dict[str, np.ndarray]
    approximation: np.ndarray  # The exact interpolant of exact samples, less the function.
    from_doubles: np.ndarray  # `gv.interpolate` on the rounded samples.

    def size(self, vector: np.ndarray, points: slice = EVERYWHERE) -> float:
        return float(np.linalg.norm(vector[points]) / np.linalg.norm(self.function[points]))

    def total(self, name: str, points: slice = EVERYWHERE) -> float:
        return self.size(self.computed[name] - self.function, points)

    def rounding(self, values: np.ndarray) -> np.ndarray:
        """The distance from the exact interpolant of exact samples."""
        return (values - self.function) - self.approximation


def run(
    family: str, n: int, signals: Sequence[tuple[str, float]], methods: Sequence[str]
) -> list[Interpolation]:
    """One result for each (function, t). Coefficients are V⁻¹·f, evaluated by Horner's rule."""
    grid = FAMILIES[family](np.arange(2, 2 * n + 1) / 2, n)
    nodes = grid[::2]
    inverses = {
        name: gv.inverse(nodes) if name == FLOOR else invert(nodes, name) for name in methods
    }
    results = []
    for function, t in signals:
        with mpmath.workdps(SAMPLE_DIGITS):
            precise = [FUNCTIONS[function](mpmath.mpmathify(x), t) for x in grid.tolist()]
            exact = gv.interpolate(nodes, precise[::2], grid, digits=RESOLVED_DIGITS + 5)
            gap = np.array([p - f for p, f in zip(exact, precise)], grid.dtype)
        values = np.array(precise, grid.dtype)
        computed = {name: polyval(grid, x @ values[::2]) for name, x in inverses.items()}
        best = gv.interpolate(nodes, values[::2], grid)
        results.append(Interpolation(grid, values, computed, gap, best))
    return results
