"""Truncated Taylor series. A formula that is run on them gives its own derivatives."""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from ..arithmetic.backend import Backend
from ..values.numbers import object_array
from .generic import Element, Kernels


class Series:
    """Σ terms[k]·u^k, cut after n terms. A product or quotient costs O(n²) (Knuth, 4.7)."""

    __slots__ = ("kernels", "terms")

    def __init__(self, kernels: Kernels, terms: np.ndarray) -> None:
        self.kernels, self.terms = kernels, terms

    def __neg__(self) -> Series:
        return Series(self.kernels, -self.terms)

    def __add__(self, other: Series) -> Series:
        return Series(self.kernels, self.terms + other.terms)

    def __sub__(self, other: Series) -> Series:
        return Series(self.kernels, self.terms - other.terms)

    def __mul__(self, other: Series) -> Series:
        return Series(self.kernels, self.kernels.multiply(self.terms, other.terms, len(self.terms)))

    def __truediv__(self, other: Series) -> Series:
        quotient = self.terms.copy()
        for k in range(len(quotient)):
            quotient[k] = quotient[k] / other.terms[0]
            quotient[k + 1 :] -= other.terms[1 : len(quotient) - k] * quotient[k]
        return Series(self.kernels, quotient)


class SeriesRing(Backend):
    """Series in u with `count` terms, over the field of `kernels`."""

    def __init__(self, kernels: Kernels, count: int) -> None:
        self.kernels, self.count = kernels, count

    def from_rational(self, value: Fraction) -> Series:
        return self._series(self.kernels.field.from_rational(value), 0)

    def constants(self, values: np.ndarray) -> np.ndarray:
        return object_array(self._series(value, 0) for value in values)

    def variables(self, points: np.ndarray) -> np.ndarray:
        """The series point + u for each point. A function of it gives its Taylor series there."""
        return object_array(self._series(point, 1) for point in points)

    def _series(self, value: Element, slope: int) -> Series:
        rest = self.kernels.integers([slope, *[0] * self.count])
        return Series(self.kernels, object_array([value, *rest[: self.count - 1]]))
