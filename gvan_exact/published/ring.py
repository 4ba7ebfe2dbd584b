"""All that an algorithm may ask of its backend, beyond `+`, `-`, `*` and `/` on arrays."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..arithmetic.backend import Backend
from ..values.numbers import object_array


@dataclass(frozen=True)
class Ring:
    """The backend as an algorithm sees it: its constants, and a few operations on whole arrays.

    An algorithm gets a ring and NumPy arrays of its elements. It takes its constants from the ring,
    and keeps even one element in an array, as `v[k : k + 1]`. So the same code runs on floats,
    mpmath's numbers, balls and exact fields.
    """

    backend: Backend
    dtype: np.dtype
    has_real_nodes: bool
    roots_of_unity: np.ndarray  # ω^0 … ω^(N−1), for a method whose entry needs them.

    def integers(self, values: Iterable[int]) -> np.ndarray:
        """An array of the elements for these integers."""
        if self.dtype != object:
            return np.array(list(values), self.dtype)
        return object_array(map(self.backend._integer, values))

    def filled(self, value: int, *shape: int) -> np.ndarray:
        """An array of this shape, with the element for the integer `value` everywhere."""
        return np.broadcast_to(self.integers([value]).reshape(()), shape).copy()

    def identity(self, size: int) -> np.ndarray:
        matrix = self.filled(0, size, size)
        matrix[np.diag_indices(size)] = self.integers([1])
        return matrix

    def conjugate(self, elements: np.ndarray) -> np.ndarray:
        """The complex conjugates of elements that were computed from the nodes alone.

        Such elements are real if the nodes are, and the backend is then not asked.
        """
        return elements if self.has_real_nodes else self.backend._conjugates(elements)

    def length(self, square: np.ndarray) -> np.ndarray:
        """See `Backend.length`. Takes and returns an array of one element."""
        return np.fromiter(map(self.backend.length, square), self.dtype)

    def are_equal(self, elements: np.ndarray, other: np.ndarray) -> np.ndarray:
        """A mask of the elements that are certainly equal to `other`, an array of one element."""
        equal = elements == other
        if self.dtype == object:
            one = other[0]
            has_test = callable(getattr(one, "is_zero", None))  # Exact fields have no `==`.
            same = [e is one or (has_test and (e - one).is_zero()) for e in elements.flat]
            equal |= np.reshape(same, elements.shape)
        return equal

    def sizes(self, elements: np.ndarray) -> np.ndarray:
        """A size for each element, to choose a pivot by. It is 0 if the element may be zero."""
        moduli = self.backend._moduli(elements)
        return ~self.are_equal(elements, self.integers([0])) if moduli is None else moduli
