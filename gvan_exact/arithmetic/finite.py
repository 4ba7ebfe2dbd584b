"""Finite fields, with elements written as Reed–Solomon users write them."""

from __future__ import annotations

import operator
from collections.abc import Callable, Hashable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property, partial
from itertools import accumulate, repeat
from typing import Any

import flint
import numpy as np
from flint import fmpq, fmpz

from ..parsing.foreign import bytes_as_labels
from ..parsing.objects import read_array
from ..support.errors import BackendError, InputError, brief
from ..support.limits import check_limit
from ..values.doubles import EXACT_INTEGERS, as_doubles
from ..values.numbers import Numbers, object_array
from ..values.scalars import read_count
from . import tables
from .backend import Backend


class GF(Backend):
    """The field with `order` elements, a prime p or a power p^k.

    In GF(p) any integer or fraction is read modulo p. In GF(p^k) an element is an integer from 0
    to p^k − 1, whose base-p digits are a polynomial's coefficients. So is `modulus`, which
    defaults to the Conway polynomial where FLINT knows it.

    Results are plain integer arrays, so `+` and `@` on them are not the field's: use `matmul`, or
    give the arrays of the `galois` package, and get them back. In a call with `to=` a field,
    `bytes` are a vector of elements, and a list of them is a matrix.

    Parameters
    ----------
    order : int
    modulus : int, optional
        For k > 1, an irreducible polynomial of degree k, with its leading coefficient.

    Raises
    ------
    InputError
        If `order` is no power of a prime, or `modulus` is reducible or has another degree.

    Examples
    --------
    >>> import gvan_exact as gv
    >>> gv.solve([1, 2, 4], [10, 200, 77], to=gv.GF(2**8, modulus=0x11D)).tolist()
    [140, 17, 151]
    """

    def __init__(self, order: int, modulus: int | None = None) -> None:
        self.order = read_count("the order of a field", order, 2)
        bits = self.order.bit_length()  # Past 5,000, the test takes more than a second or two.
        check_limit("exponent", 20 * bits, f"the cost of testing a {bits}-bit order for primality")
        self.characteristic, self.degree = _prime_power(self.order)
        self.modulus: int | None = None
        self._make: Callable[[Any], Any]
        self._polynomial: Callable[[Any], Any]
        p = self.characteristic
        if self.degree > 1:
            context = self._extension(modulus)
            self.modulus = self._from_digits(list(map(int, context.modulus().coeffs())))
            self._make, self._polynomial = context, flint.fq_default_poly_ctx(context)
        elif modulus is not None:
            raise InputError(f"GF({brief(p)}) is a prime field and takes no modulus")
        elif p < 2**64:
            self._make = lambda value: flint.nmod(value, p)
            self._polynomial = lambda coefficients: flint.nmod_poly(coefficients, p)
        else:
            self._make = flint.fmpz_mod_ctx(p)
            self._polynomial = flint.fmpz_mod_poly_ctx(self._make)

    def __repr__(self) -> str:
        if self.modulus is None:
            return f"GF({self.order})"
        modulus = hex(self.modulus) if self.characteristic == 2 else self.modulus
        return f"GF({self.characteristic}**{self.degree}, modulus={modulus})"

    def __reduce__(self) -> tuple[Any, ...]:
        return GF, (self.order, self.modulus)

    def matmul(self, left: object, right: object) -> np.ndarray:
        """The product `left @ right` in this field.

        Parameters
        ----------
        left, right : array_like
            Matrices or vectors of elements, written as integers.

        Returns
        -------
        ndarray
            Of integers, with the shape that NumPy's `@` gives.

        Raises
        ------
        InputError
            If the shapes do not fit.
        BackendError
            If an entry is no element of the field.

        Examples
        --------
        >>> import gvan_exact as gv
        >>> field = gv.GF(2**8, modulus=0x11D)
        >>> field.matmul(gv.matrix([1, 2, 4], to=field), [140, 17, 151]).tolist()
        [10, 200, 77]
        """
        a, a_shape = read_array("left", bytes_as_labels(left))
        b, b_shape = read_array("right", bytes_as_labels(right))
        if not a_shape or not b_shape or a_shape[-1] != b_shape[0]:
            raise InputError(f"the shapes {a_shape} and {b_shape} have no matrix product")
        check_limit("operations", len(a) * len(b) // b_shape[0], "the number of operations")
        inner, shape = b_shape[0], a_shape[:-1] + b_shape[1:]
        first, second = self._labels(a, len(b)), self._labels(b, len(a))
        if first is not None and second is not None:
            return self._product(first.reshape(-1, inner), second.reshape(inner, -1)).reshape(shape)
        first, second = self._load(a, b)
        product = first.reshape(-1, inner) @ second.reshape(inner, -1)
        return np.asarray(self.export(product)).reshape(shape)

    def _labels(self, numbers: Numbers, more: int = 0) -> np.ndarray | None:
        """The numbers as machine integers for `_product`; `None` if it cannot take them, or if they
        and `more` others are fewer than the entries of its tables."""
        if self.order > (tables.LARGEST_PRIME if self.degree == 1 else tables.LARGEST_TABLE):
            return None
        if self.degree > 1 and len(numbers) + more < self.order:
            return None
        doubles = as_doubles(numbers) if numbers.is_real else None
        if doubles is None or np.abs(doubles).max() > EXACT_INTEGERS:
            return None
        labels = doubles.real.astype(np.int64)
        labels_in_range = labels.min() >= 0 and labels.max() < self.order
        if (labels != doubles).any() or not (labels_in_range or self.degree == 1):
            return None
        return labels if labels_in_range else labels % self.order

    def _product(self, left: np.ndarray, right: np.ndarray) -> np.ndarray:
        if self.degree == 1:
            return tables.in_strips(partial(tables.modular_product, self.order), left, right)
        return tables.in_strips(self._tables.product, left, right)

    @cached_property
    def _tables(self) -> tables.LogarithmTables:
        powers = self.export(self._roots_of_unity(self.order - 1))
        return tables.LogarithmTables(powers, self.characteristic, self.degree)

    def _roots_of_unity(self, n: int) -> np.ndarray:
        """The powers of an element of order n, a divisor of q − 1. The order of each a^((q−1)/n)
        divides n."""
        one, primes = self._integer(1), [int(p) for p, _ in fmpz(n).factor()]
        # From the top, since the smallest labels are the prime subfield, which may have none.
        labels, cofactor = range(self.order - 1, 0, -1), (self.order - 1) // n
        candidates = (self._element(fmpq(a)) ** cofactor for a in labels)
        root = next(r for r in candidates if all(r ** (n // p) != one for p in primes))
        return object_array(accumulate(repeat(root, n - 1), operator.mul, initial=one))

    def from_rational(self, value: Fraction) -> Any:
        return self._make(value.numerator) / self._make(value.denominator)

    def export(self, elements: np.ndarray) -> Any:
        dtype = np.int64 if self.order <= 2**63 else object
        if elements.dtype != object:
            return elements.astype(dtype)
        digits = (element.to_list() for element in elements.flat)
        integers = map(int, elements.flat) if self.degree == 1 else map(self._from_digits, digits)
        return np.fromiter(integers, dtype).reshape(elements.shape)

    def _integer(self, value: int) -> Any:
        return self._make(value)

    def _element(self, value: Any) -> Any:
        if not isinstance(value, fmpq):
            raise BackendError(f"{brief(value)} is not an element of {self!r}")
        if self.degree == 1:
            if value.q % self.characteristic == 0:
                raise BackendError(f"{brief(value)} has a denominator that is 0 in {self!r}")
            return self._make(value.p) / self._make(value.q)
        if value.q != 1 or not 0 <= value < self.order:
            raise BackendError(
                f"{brief(value)} is not an element of {self!r}: use 0 to {brief(self.order - 1)}"
            )
        return self._make(self._digits(int(value.p)))

    def _keys(self, elements: np.ndarray) -> Sequence[Hashable]:
        return self.export(elements).tolist()

    def _extension(self, modulus: int | None) -> Any:
        p = self.characteristic
        if modulus is None:
            return flint.fq_default_ctx(p, self.degree, check_prime=False)
        digits = self._digits(read_count("modulus", modulus, 1))
        if len(digits) != self.degree + 1:
            raise InputError(
                f"the modulus {brief(modulus)} has degree {len(digits) - 1}, not {self.degree}: "
                f"write all its coefficients as base-{brief(p)} digits, the leading one too"
            )
        polynomial = flint.fmpz_mod_poly_ctx(p)([*digits]).monic()
        if not polynomial.is_irreducible():
            raise InputError(
                f"the modulus {brief(modulus)} is reducible over GF({brief(p)}), "
                "so it defines no field"
            )
        return flint.fq_default_ctx(modulus=polynomial, check_prime=False)

    def _digits(self, number: int) -> list[int]:
        digits = []
        while number:
            number, digit = divmod(number, self.characteristic)
            digits.append(digit)
        return digits

    def _from_digits(self, digits: list[Any]) -> int:
        return int(flint.fmpz_poly(digits)(self.characteristic))


def as_field(kind: Any) -> GF:
    """The field of a class of `galois` arrays, which write their elements as `GF` does."""
    return GF(kind.order, int(kind.irreducible_poly) if kind.degree > 1 else None)


def check_field(arithmetic: object, inputs: Iterable[Numbers]) -> None:
    """The integers in a `galois` array stand for elements of its field, and for nothing else."""
    for kind in {numbers.finite_field for numbers in inputs} - {None}:
        if repr(field := as_field(kind)) != repr(arithmetic):
            raise BackendError(f"an input is in {field!r}, but the arithmetic is {arithmetic}")


def _prime_power(order: int) -> tuple[int, int]:
    base, degree, root = fmpz(order), 1, 2
    while base.is_perfect_power():
        if base.root(root) ** root == base:
            base, degree = base.root(root), degree * root
        else:
            root += 1
    # A proof takes 15 ms at 254 bits but minutes at 4,096. No composite is known to pass BPSW.
    if not (base.is_prime() if base.bit_length() <= 640 else base.is_probable_prime()):
        raise InputError(f"no field has {brief(order)} elements: that is not a power of a prime")
    return int(base), degree
