"""Dense linear algebra on balls, in pieces: Ctrl-C cannot stop a call to Arb, so each is short."""

from __future__ import annotations

import math

import numpy as np
from flint import acb_mat, arb_mat

from ..values.numbers import object_array
from .generic import Element

# In multiply-adds of short real numbers, which take about 0.1 µs. One of `bits` costs about
# (1 + bits / 256)^1.25 of those, and a complex one four times that.
_WORK_AT_ONCE = 6 * 10**6
_PANEL = 24  # Columns that are eliminated entry by entry, before one product updates the rest.


class BallMatrices:
    """Products and solves at `bits` bits, each cut into calls to Arb of under about a second."""

    def __init__(self, bits: int, is_real: bool) -> None:
        self.kind: Element = arb_mat if is_real else acb_mat
        self.at_once = max(1, _WORK_AT_ONCE / ((1 + bits / 256) ** 1.25 * (1 if is_real else 4)))

    def product(self, left: np.ndarray, right: np.ndarray) -> np.ndarray:
        """left·right, in O(m·n·k) operations. The longest side is halved until a piece is small."""
        sides = (*left.shape, right.shape[1])
        if math.prod(sides) <= self.at_once:
            found = self.kind(left.tolist()) * self.kind(right.tolist())
            return object_array(found.entries()).reshape(len(left), -1)
        side, half = int(np.argmax(sides)), max(sides) // 2
        if side == 0:
            return np.vstack([self.product(part, right) for part in np.vsplit(left, [half])])
        if side == 2:
            return np.hstack([self.product(left, part) for part in np.hsplit(right, [half])])
        first = self.product(left[:, :half], right[:half])
        return np.asarray(first + self.product(left[:, half:], right[half:]))

    def solve(self, matrix: np.ndarray, columns: np.ndarray) -> np.ndarray:
        """matrix⁻¹·columns, by elimination with partial pivoting (Golub and Van Loan, chapter 3).

        The result is not finite if a pivot's ball holds zero. No preconditioner is used, so that
        exact zeros stay exact. Cost: O(n³), and O(n²) for each column.
        """
        n = len(matrix)
        if n * n * (n / 3 + columns.shape[1]) <= self.at_once:
            left, right = self.kind(matrix.tolist()), self.kind(columns.tolist())
            found = left.solve(right, nonstop=True, algorithm="lu")
            return object_array(found.entries()).reshape(columns.shape)
        upper, solution = np.hsplit(self._eliminated(np.hstack([matrix, columns])), [n])
        for start in reversed(range(0, n, _PANEL)):
            stop = min(start + _PANEL, n)
            if stop < n:
                solution[start:stop] -= self.product(upper[start:stop, stop:], solution[stop:])
            for k in reversed(range(start, stop)):
                for j in range(k + 1, stop):
                    solution[k] -= solution[j] * upper[k, j]
                solution[k] /= upper[k, k]
        return solution

    def _eliminated(self, work: np.ndarray) -> np.ndarray:
        """Gauss's elimination with partial pivoting, in place."""
        n = len(work)
        for start in range(0, n, _PANEL):
            stop = min(start + _PANEL, n)
            for k in range(start, stop):
                sizes = [z.abs_lower() for z in work[k:, k]]
                pivot = k + sizes.index(max(sizes))
                work[[k, pivot]] = work[[pivot, k]]
                for row in work[k + 1 :]:
                    row[k] = row[k] / work[k, k]
                    row[k + 1 : stop] -= work[k, k + 1 : stop] * row[k]
            for k in range(start, stop):
                for row in work[k + 1 : stop]:
                    row[stop:] -= work[k, stop:] * row[k]
            if stop < n:
                work[stop:, stop:] -= self.product(work[stop:, start:stop], work[start:stop, stop:])
        return work
