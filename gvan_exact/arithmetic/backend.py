"""The protocol that every arithmetic follows."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from contextlib import AbstractContextManager, nullcontext
from fractions import Fraction
from typing import Any, Generic, TypeVar, cast

import numpy as np

from ..support.errors import BackendError, brief
from ..values.numbers import Numbers, object_array
from ..values.rounding import PartTest
from ..values.scalars import Gaussian, Scalar, is_rational, to_fraction

Element = Any  # A backend's own number. They share their operators, but no class.
Result = TypeVar("Result", covariant=True)


class Backend(ABC, Generic[Result]):
    """An arithmetic for `gv.methods`. Derive from it to run the methods on your own numbers.

    A backend makes its own numbers, called elements, from the exact input. The methods combine
    them with `+`, `-`, `*`, `/` and unary `-`, and never with numbers of another type. A subclass
    must define `from_rational`; all else has a default. `Backend[R]` tells a type checker that
    `export` returns an `R`.

    Attributes
    ----------
    characteristic : int
        The prime p of a finite field, and otherwise 0. Methods that divide by n! refuse n ≥ p.
    splitter : int
        For floating point of p digits in base β, set it to β^⌈p/2⌉ + 1. The method `compensated`
        uses it to split an element into two short halves, and so finds the rounding error of a
        product. The default, 1, says that products are exact.

    Notes
    -----
    A few methods need more. `barycentric` uses `==` to see whether a point is a node. On complex
    nodes, `arnoldi`, the fits and (with a `splitter`) `compensated` call the elements'
    `conjugate()`. `dft-cauchy` needs irrational numbers, and so runs on the built-in backends only.

    Examples
    --------
    >>> import gvan_exact as gv
    >>> class Fractions(gv.Backend):
    ...     def from_rational(self, value):
    ...         return value
    >>> gv.methods.esp([1, "1/2"], backend=Fractions()).tolist()
    [Fraction(1, 1), Fraction(3, 2), Fraction(1, 2)]
    """

    characteristic: int = 0
    splitter: int = 1
    _holds_irrationals = False

    @abstractmethod
    def from_rational(self, value: Fraction) -> Element:
        """The element for a rational number. An arithmetic that rounds should do so just once."""

    def from_complex(self, real: Fraction, imag: Fraction) -> Element:
        """The element for a complex number with rational parts."""
        raise BackendError(f"an input is complex, but {self!r} has no complex numbers")

    def length(self, square: Element) -> Element:
        """The square root of a vector's squared norm. Methods divide the vector by it.

        The default returns 1, for an arithmetic without square roots. Vectors then stay unscaled,
        which changes no result in exact arithmetic.
        """
        return self._integer(1)

    def export(self, elements: np.ndarray) -> Result:
        """The caller's result for a vector or matrix of elements. By default it is that array."""
        return cast("Result", elements)

    def context(self) -> AbstractContextManager[object]:
        """A context manager that is entered for the whole of a call: to set a precision, say."""
        return nullcontext()

    def _integer(self, value: int) -> Element:
        return self.from_rational(Fraction(value))

    def _load(self, *inputs: Numbers, part_equals: PartTest | None = None) -> list[np.ndarray]:
        """An array of elements for each input, all of one type.

        No enclosure proves that a part of an irrational number is exactly zero, or a tie. A backend
        that rounds asks `part_equals` about those.
        """
        return [object_array(map(self._element, numbers.values)) for numbers in inputs]

    def _element(self, value: Scalar) -> Element:
        if not is_rational(value):
            raise BackendError(
                f"{self!r} cannot hold {brief(value)}, which is not a rational number"
            )
        if isinstance(value, Gaussian):
            return self.from_complex(to_fraction(value.real), to_fraction(value.imag))
        return self.from_rational(to_fraction(value))

    def _keys(self, elements: np.ndarray) -> Sequence[Hashable]:
        """A key for each element, equal where elements are; or none, to skip the repeat check."""
        return ()

    def _conjugates(self, elements: np.ndarray) -> np.ndarray:
        if not hasattr(elements.flat[0], "conjugate"):
            raise BackendError(
                f"on complex nodes this method needs conjugate() of the elements of {self!r}"
            )
        return np.conjugate(elements)

    def _moduli(self, elements: np.ndarray) -> np.ndarray | None:
        """A lower bound of each |element|, to choose a pivot. `None` if any nonzero one will do."""
        return None


def splitter_for(bits: int) -> int:
    """Veltkamp's constant for floating point of so many bits; see `Backend.splitter`."""
    return 2 ** ((bits + 1) // 2) + 1


def refuse_symbols(inputs: Sequence[Numbers], wanted: str) -> None:
    if any(numbers.is_symbolic for numbers in inputs):
        raise BackendError(
            f"the input holds symbols, which have no value in {wanted}. "
            'Ask for "exact", or substitute numbers for them'
        )
