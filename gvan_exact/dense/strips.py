"""A matrix of balls, kept in strips of rows: Ctrl-C cannot stop a call to Arb, so each is short."""

from __future__ import annotations

import flint
import numpy as np
from flint import acb, acb_mat, arb, arb_mat

from ..kernels.generic import Element
from ..values.numbers import object_array

_BITS_AT_ONCE = 2**23  # Entries times bits in a strip. One product with it takes up to 0.2 s.


class Strips:
    def __init__(self, rows: np.ndarray) -> None:
        self.kind: Element = acb_mat if isinstance(rows[0, 0], acb) else arb_mat
        self.step = max(1, _BITS_AT_ONCE // (rows.shape[1] * flint.ctx.prec))
        self.strips = self._cut(rows)

    def _cut(self, rows: np.ndarray) -> list[Element]:
        return [self.kind(rows[k : k + self.step].tolist()) for k in range(0, len(rows), self.step)]

    def array(self) -> np.ndarray:
        return np.vstack([object_array(s.entries()).reshape(s.nrows(), -1) for s in self.strips])

    def column(self, j: int) -> np.ndarray:
        return object_array(strip[i, j] for strip in self.strips for i in range(strip.nrows()))

    def times(self, vector: np.ndarray) -> np.ndarray:
        column = self.kind(len(vector), 1, list(vector))
        return object_array(z for strip in self.strips for z in (strip * column).entries())

    def subtract_product(self, columns: np.ndarray, rows: np.ndarray) -> None:
        right = self.kind(rows.tolist())
        for k, left in enumerate(self._cut(columns)):
            self.strips[k] -= left * right


def midpoints(vector: np.ndarray) -> np.ndarray:
    return object_array(z.mid() for z in vector)


def conjugates(vector: np.ndarray) -> np.ndarray:
    return object_array(z.conjugate() if isinstance(z, acb) else z for z in vector)


def inner(left: np.ndarray, right: np.ndarray) -> Element:
    """left*·right."""
    return np.matmul(conjugates(left), right)


def length_bound(vector: np.ndarray) -> arb:
    """An exact number that is at least the Euclidean length."""
    sizes = object_array(z.abs_upper() for z in vector)
    return arb(np.matmul(sizes, sizes) if len(sizes) else 0).upper().sqrt().upper()
