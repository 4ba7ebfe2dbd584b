"""From a user's `backend=` and exact input to a ring in force and arrays of its elements."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from ..arithmetic.backend import Backend
from ..arithmetic.balls import Ball
from ..arithmetic.finite import GF, check_field
from ..arithmetic.floats import FloatBackend
from ..fields.equality import check_distinct, check_distinct_in, load
from ..fields.exact import exact_field
from ..nodes import roots_of_unity
from ..parsing.objects import read_vector
from ..support.errors import BackendError, RangeWarning, check_choice, warn
from ..support.limits import ASK_FOR_DIGITS, check_bytes, check_limit
from ..values.numbers import Numbers, object_array
from ..values.scalars import unknowns_of
from .entries import Need
from .mirrored import FieldWithConjugates, WithConjugate
from .recipe import Recipe
from .ring import Ring


class LoadedInputs(NamedTuple):
    """The inputs of a call as arrays of the backend's elements, and the ring that they are in."""

    ring: Ring
    arrays: list[np.ndarray]
    # The input is real, but the method rounds complex numbers: imaginary parts are only errors.
    is_complex_detour: bool

    def export(self, elements: np.ndarray) -> Any:
        """The result in the backend's own type. An array of shape () gives one number."""
        backend = self.ring.backend
        if self.is_complex_detour and elements.dtype == object:  # `.real` does not look inside.
            elements = object_array(z.real for z in elements.flat).reshape(elements.shape)
        elif self.is_complex_detour:
            elements = elements.real.copy()
        return backend.export(elements) if elements.ndim else backend.export(elements[None])[0]


@contextmanager
def arithmetic(
    backend: str | Backend,
    recipe: Recipe,
    inputs: Sequence[Numbers],
    entries: int,
    *,
    runs: int = 1,
    points: int = 1,
    terms: int = 1,
    distinct: bool = True,
) -> Iterator[LoadedInputs]:
    """Check a call against the limits, load its inputs, and keep the backend in force for the
    block.

    The first input is the nodes. The method holds `entries` elements at once, and runs `runs`
    times.
    """
    nodes, needs = inputs[0], recipe.entry.needs
    operations = runs * recipe.operations(len(nodes), points, terms)
    exponent = recipe.cost_exponent + (runs > 1)
    growth = f" N^{exponent}" if operations == len(nodes) ** exponent else ""
    check_limit("operations", operations, f"the operation count{growth} of this method")
    if not isinstance(backend, Backend):
        check_choice("backend", backend, ("float64", "float32", "exact"))
    check_field(backend, inputs)
    if not isinstance(backend, Ball) and any(unknowns_of(numbers) for numbers in inputs):
        raise BackendError(
            f"the input is uncertain, which {backend!r} cannot hold: use the backend gv.Ball, or "
            "give the midpoints"
        )
    if backend == "exact":  # An entry takes about twice as many bits as all the nodes do.
        check_bytes(entries, 2 * nodes.height, ASK_FOR_DIGITS)
    elif isinstance(backend, str):
        check_limit("result_bytes", 16 * entries, "the size of the result in bytes")
    else:
        check_bytes(entries, getattr(backend, "bits", 0))
    if distinct:
        check_distinct(nodes)
    needs_complex_roots = Need.ROOTS_OF_UNITY in needs and not isinstance(backend, GF)
    is_detour = needs_complex_roots and backend != "exact" and not any(x.is_complex for x in inputs)
    extra = [_complex_roots(backend, len(nodes))] if needs_complex_roots else []
    overflows: list[None] = []
    arrays = None
    if isinstance(backend, Backend):
        chosen = backend
    elif backend == "exact":
        mirrored = Need.CONJUGATES in needs and not nodes.is_real
        chosen, arrays = _exact([*inputs, *extra], entries, mirrored)
    else:
        chosen = FloatBackend(backend, lambda: overflows.append(None))
    with chosen.context():
        arrays = arrays or load(chosen, *inputs, *extra)
        if distinct:
            check_distinct_in(chosen, nodes, arrays[0])
        roots = arrays.pop() if extra else np.empty(0)
        if Need.ROOTS_OF_UNITY in needs and isinstance(chosen, GF):
            roots = _finite_roots(chosen, len(nodes))
        try:
            yield LoadedInputs(
                Ring(chosen, arrays[0].dtype, nodes.is_real, roots), arrays, is_detour
            )
        except ZeroDivisionError:
            raise BackendError(
                f"the method divides by a number that is zero in {chosen!r}"
            ) from None
    if overflows:
        warn(
            f"the method left the range of {chosen!r}, so its result may hold inf, NaN or false "
            "zeros. The backend gv.MP cannot overflow, and the function of the same name in gv "
            "gives the true answer",
            RangeWarning,
        )


def _exact(
    inputs: Sequence[Numbers], entries: int, mirrored: bool
) -> tuple[Backend, list[np.ndarray]]:
    mirrors = [numbers.conjugate() for numbers in inputs] if mirrored else []
    field, arrays = exact_field(*inputs, *mirrors)
    field.check_terms(entries, arrays[0], len(inputs[0]))
    if not mirrored:
        return field, arrays
    pairs = zip(arrays, arrays[len(inputs) :])
    return FieldWithConjugates(field), [object_array(map(WithConjugate, *pair)) for pair in pairs]


def _complex_roots(backend: str | Backend, n: int) -> Numbers:
    if isinstance(backend, Backend) and not backend._holds_irrationals:
        raise BackendError(f"this method needs roots of unity, which {backend!r} cannot hold")
    return read_vector("roots", roots_of_unity(n))


def _finite_roots(field: GF, n: int) -> np.ndarray:
    if (field.order - 1) % n:
        raise BackendError(
            f"this method needs {n} distinct roots of unity, and {field!r} has that many only "
            f"if {n} divides {field.order - 1}"
        )
    return field._roots_of_unity(n)
