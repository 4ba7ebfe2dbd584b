"""The `"exact"` backend: it picks its field from the input."""

from __future__ import annotations

import itertools
from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np
from flint import fmpq, fmpq_poly

from ..values.numbers import Numbers, object_array
from ..values.precision import ARITHMETIC_LOCK
from ..values.scalars import from_sympy, is_rational, parts, to_sympy
from .cyclotomic import Cyclotomic
from .field import Field, Rationals
from .generic_roots.field import EntangledError
from .generic_roots.recognition import generic_roots

if TYPE_CHECKING:
    import sympy


def exact_field(*inputs: Numbers) -> tuple[Field, list[np.ndarray]]:
    """One field for all the inputs, and each input as an array of its elements."""
    values = [value for numbers in inputs for value in numbers.values]
    field: Field
    if all(isinstance(value, fmpq) for value in values):
        field, elements = Rationals(), values
    elif all(map(is_rational, values)):
        field = gaussian = Cyclotomic(4)
        elements = [gaussian.element(fmpq_poly(list(parts(value)))) for value in values]
    else:
        from .discovery import discover

        with ARITHMETIC_LOCK:
            field, elements = discover([to_sympy(value) for value in values])
    stream = iter(elements)
    return field, [object_array(itertools.islice(stream, len(numbers))) for numbers in inputs]


def simplified(number: sympy.Expr) -> sympy.Expr:
    """The number in the short form that its exact field writes."""
    numbers = Numbers([from_sympy(number)])
    with ARITHMETIC_LOCK:
        with suppress(EntangledError):
            if numbers.has_long_roots and (found := generic_roots([numbers])):
                from .generic_roots.expressions import ExpressionWriter

                return ExpressionWriter(found[0])(found[1][0][0])
        field, ((element,),) = exact_field(numbers)
        return field.expression(element)
