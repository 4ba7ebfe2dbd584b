"""All that an algorithm may ask of its backend, beyond `+`, `-`, `*` and `/` on arrays."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..arithmetic.backend import Backend
from ..values.numbers import object_array


@dataclass(frozen=True)
class Ring:
    backend: Backend
    dtype: np.dtype
    has_real_nodes: bool
    roots_of_unity: np.ndarray  # ω^0 … ω^(N−1), for a method whose entry needs them.

    def integers(self, values: Iterable[int]) -> np.ndarray:
        if self.dtype != object:
            return np.array(list(values), self.dtype)
        return object_array(map(self.backend._integer, values))

    def filled(self, value: int, *shape: int) -> np.ndarray:
        return np.broadcast_to(self.integers([value]).reshape(()), shape).copy()

    def identity(self, size: int) -> np.ndarray:
        matrix = self.filled(0, size, size)
        matrix[np.diag_indices(size)] = self.integers([1])
        return matrix

    def conjugate(self, elements: np.ndarray) -> np.ndarray:
        """For elements that were computed from the nodes alone."""
        return elements if self.has_real_nodes else self.backend._conjugates(elements)

    def length(self, square: np.ndarray) -> np.ndarray:
        """See `Backend.length`. Takes and returns an array of one element."""
        return np.fromiter(map(self.backend.length, square), self.dtype)

    def are_equal(self, elements: np.ndarray, other: np.ndarray) -> np.ndarray:
        """A mask of the elements that are certainly the one element of `other`."""
        equal = elements == other
        if self.dtype == object:
            one = other[0]
            has_test = callable(getattr(one, "is_zero", None))  # Exact fields have no `==`.
            same = [e is one or (has_test and (e - one).is_zero()) for e in elements.flat]
            equal |= np.reshape(same, elements.shape)
        return equal

    def sizes(self, elements: np.ndarray) -> np.ndarray:
        """What to pivot by: 0 for an element that may be zero, and more for a better divisor."""
        moduli = self.backend._moduli(elements)
        return ~self.are_equal(elements, self.integers([0])) if moduli is None else moduli
