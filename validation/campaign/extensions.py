"""GF(p^k) as polynomials modulo another, by schoolbook arithmetic."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from .rationals import Plain, Q


class Extension(NamedTuple):
    prime: int
    lower_terms: tuple[int, ...]  # Of the monic modulus, from degree 0.

    @property
    def order(self) -> int:
        return int(self.prime ** len(self.lower_terms))

    @property
    def modulus(self) -> int:
        return self.order + Element(field=self, digits=self.lower_terms).label

    def element(self, label: int) -> Element:
        digits = (label // self.prime**k % self.prime for k in range(len(self.lower_terms)))
        return Element(field=self, digits=tuple(digits))

    def image(self, value: Plain | Q) -> Element:
        """Of a fraction, which lies in the prime field and is no label."""
        if isinstance(value, Element):
            return value
        above, below = Q.of(value).real.as_integer_ratio()
        return self.element(above * pow(below, -1, self.prime) % self.prime)


EXTENSIONS = [
    Extension(2, (1, 1)),
    Extension(2, (1, 1, 0, 0)),
    Extension(2, (1, 0, 1, 1, 1, 0, 0, 0)),  # Of Reed–Solomon codes.
    Extension(2, (1, 1, 0, 1, 1, 0, 0, 0)),  # Of AES, in which x is not primitive.
    Extension(3, (1, 0)),
    Extension(3, (1, 2, 0, 0, 0)),
    Extension(7, (2, 0, 0)),
    Extension(2**61 - 1, (1, 0)),  # Its labels do not fit a machine word.
]


@dataclass(frozen=True, kw_only=True)
class Element(Q):
    """A subclass, because Python then asks it first in `Q * Element`. So the bases and the linear
    algebra on fractions work on it unchanged."""

    real: Fraction = Fraction(0)  # Unused.
    field: Extension
    digits: tuple[int, ...]

    @property
    def label(self) -> int:
        return int(sum(digit * self.field.prime**k for k, digit in enumerate(self.digits)))

    def __bool__(self) -> bool:
        return any(self.digits)

    def __neg__(self) -> Q:
        return self * -1

    def __add__(self, other: Plain | Q) -> Q:
        pairs = zip(self.digits, self.field.image(other).digits)
        return Element(field=self.field, digits=tuple((a + b) % self.field.prime for a, b in pairs))

    def __mul__(self, other: Plain | Q) -> Q:
        """By Horner's rule: multiply by x, reduce, and add the next multiple."""
        product = [0] * len(self.digits)
        for factor in reversed(self.field.image(other).digits):
            terms = zip([0, *product], self.field.lower_terms, self.digits)
            product = [(c - product[-1] * m + factor * a) % self.field.prime for c, m, a in terms]
        return Element(field=self.field, digits=tuple(product))

    def __truediv__(self, other: Plain | Q) -> Q:
        return self * self.field.image(other)._reciprocal()

    def __rtruediv__(self, other: Plain | Q) -> Q:
        return self._reciprocal() * other

    __radd__, __rmul__ = __add__, __mul__

    def conjugate(self) -> Q:
        return self

    def _reciprocal(self) -> Q:
        """z^(order − 2), by Fermat's theorem."""
        if not self:
            raise ZeroDivisionError("it is 0 in this field")
        power: Q = self.field.element(1)
        for bit in f"{self.field.order - 2:b}":
            power = power * power * (self if bit == "1" else 1)
        return power
