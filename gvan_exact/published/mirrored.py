"""Complex conjugates in an exact field, which has none of its own.

Conjugation commutes with the four operations. So an element that carries the same computation
on the conjugated input beside it knows its conjugate.
"""

from __future__ import annotations

from contextlib import AbstractContextManager
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ..arithmetic.backend import Backend, Element
from ..values.numbers import object_array


@dataclass(frozen=True, slots=True)
class WithConjugate:
    """An element of an exact field, together with its complex conjugate."""

    value: Element
    mirror: Element

    def conjugate(self) -> WithConjugate:
        return WithConjugate(self.mirror, self.value)

    def __add__(self, other: WithConjugate) -> WithConjugate:
        return WithConjugate(self.value + other.value, self.mirror + other.mirror)

    def __sub__(self, other: WithConjugate) -> WithConjugate:
        return WithConjugate(self.value - other.value, self.mirror - other.mirror)

    def __mul__(self, other: WithConjugate) -> WithConjugate:
        return WithConjugate(self.value * other.value, self.mirror * other.mirror)

    def __truediv__(self, other: WithConjugate) -> WithConjugate:
        return WithConjugate(self.value / other.value, self.mirror / other.mirror)


class FieldWithConjugates(Backend):
    """The backend whose elements are such pairs."""

    def __init__(self, field: Backend) -> None:
        self.field = field

    def __repr__(self) -> str:
        return repr(self.field)

    def from_rational(self, value: Fraction) -> WithConjugate:
        element = self.field.from_rational(value)
        return WithConjugate(element, element)

    def export(self, elements: np.ndarray) -> object:
        values = object_array(element.value for element in elements.flat)
        return self.field.export(values.reshape(elements.shape))

    def context(self) -> AbstractContextManager[object]:
        return self.field.context()
