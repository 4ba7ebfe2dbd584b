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
_FEW_ROWS = 16  # Below this, the guard bits cover what elimination loses.
_PANEL = 24  # Columns that are eliminated entry by entry, before one product updates the rest.


class BallMatrices:
    """Products and solves at `bits` bits, each cut into calls to Arb of under about a second."""

    def __init__(self, bits: int, is_real: bool) -> None:
        self.kind: Element = arb_mat if is_real else acb_mat
        self.bits = bits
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
        """matrix⁻¹·columns. It is not finite unless the matrix is proved regular.

        On balls, elimination loses about two bits a row beside those of the condition number. So
        both sides are first multiplied by an approximate inverse, after which it loses none (Hansen
        and Smith, 1967). LAPACK's serves if it is any good. Arb's costs several eliminations, so it
        is tried only after a plain one has lost half of the bits.
        """
        n = len(matrix)
        if n < _FEW_ROWS:
            return self._by_elimination(matrix, columns)
        if (guess := self._inverse_in_doubles(matrix)) is None:
            found = self._by_elimination(matrix, columns)
            accuracy = np.median([z.rel_accuracy_bits() for z in found.flat])
            if accuracy > self.bits / 2 or n**3 > self.at_once:
                return found
            left, right = self.kind(matrix.T.tolist()), self.kind(np.eye(n).tolist())
            inverse = left.solve(right, nonstop=True, algorithm="approx")
            guess = object_array(inverse.mid().entries()).reshape(n, n).T
        return self._by_elimination(self.product(guess, matrix), self.product(guess, columns))

    def _inverse_in_doubles(self, matrix: np.ndarray) -> np.ndarray | None:
        """An inverse up to the scales of its rows, or `None` if doubles cannot find one."""
        doubles = matrix.astype(float if self.kind is arb_mat else complex)
        with np.errstate(all="ignore"):
            doubles /= np.abs(doubles).max(axis=0)
            scales = np.abs(doubles).max(axis=1)
            doubles /= scales[:, None]
            try:
                inverse = np.linalg.inv(doubles.T).T
            except np.linalg.LinAlgError:
                return None
            defect = np.abs(inverse @ doubles - np.eye(len(matrix))).sum(axis=1).max()
            return inverse / scales if defect < 1 and scales.min() > 2.0**-900 else None

    def _by_elimination(self, matrix: np.ndarray, columns: np.ndarray) -> np.ndarray:
        """With partial pivoting (Golub and Van Loan, chapter 3). Cost: O(n³), and O(n²) a side."""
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
