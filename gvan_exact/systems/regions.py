"""Boxes and simplices, and the integrals of monomials over them."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from flint import fmpq

from ..fields.equality import sign
from ..fields.exact import exact_field
from ..kernels.exact import kernels_for
from ..kernels.generic import Kernels
from ..parsing.objects import Shape, read_array
from ..proof.inputs import Given
from ..support.errors import InputError
from ..values.numbers import Numbers, object_array
from ..values.precision import ARITHMETIC_LOCK
from ..values.scalars import from_sympy
from .bases.products import Index
from .basis import Basis
from .points import as_points


class Region(NamedTuple):
    """The boxes from the corner `a` to each corner `b`, or a `simplex`."""

    inputs: dict[str, Numbers]
    shape: Shape = ()
    is_mirrored: bool = False  # Whether the simplex's edges have a negative determinant.

    def integrals(
        self, kernels: Kernels, given: Given, centre: np.ndarray, powers: list[Index]
    ) -> dict[Index, np.ndarray]:
        """∫ (x − centre)^α over each region. `powers` is sorted, and lacks none below its own."""
        corners = {name: given[name].reshape(-1, len(centre)) - centre for name in self.inputs}
        if "simplex" in corners:
            return _over_a_simplex(kernels, corners["simplex"], self.is_mirrored, powers)
        tables = [
            kernels.power_integrals(a, b, max(own) + 1)
            for a, b, own in zip(corners["a"].T, corners["b"].T, zip(*powers))
        ]
        return {p: np.prod([table[j] for table, j in zip(tables, p)], axis=0) for p in powers}


def _over_a_simplex(
    kernels: Kernels, vertices: np.ndarray, is_mirrored: bool, powers: list[Index]
) -> dict[Index, np.ndarray]:
    """∫ x^α = |det(edges)|·α!/(|α| + d)! times the coefficient of t^α in Π 1/(1 − v·t) over the
    vertices v (Baldoni et al., Math. Comp. 80, 2011). Cost: O(d²) for each α."""
    edges = kernels.determinant(vertices[1:] - vertices[:1])
    series = dict.fromkeys(powers, kernels.zero)
    series[powers[0]] = -edges if is_mirrored else edges
    for vertex in vertices:
        for p in powers:
            for k in np.flatnonzero(p):
                series[p] = series[p] + vertex[k] * series[*p[:k], p[k] - 1, *p[k + 1 :]]
    divisors = (
        math.factorial(sum(p) + len(p)) // math.prod(map(math.factorial, p)) for p in powers
    )
    return dict(zip(powers, (object_array(series.values()) / kernels.integers(divisors))[:, None]))


def check_limits(a: object, b: object, simplex: object) -> tuple[object, object]:
    """In one variable."""
    if simplex is not None or a is None or b is None:
        raise InputError("give the limits a and b; simplex= goes with a basis in several variables")
    return a, b


def read_region(basis: Basis, a: object, b: object, simplex: object) -> Region:
    if (a is None, b is None) != (simplex is not None,) * 2:
        raise InputError("give either the corners a and b of a box, or the vertices in simplex=")
    count = basis.variables or 1
    if simplex is None:
        (low, shape), (high, others) = read_array("a", a), read_array("b", b)
        if math.prod(as_points("a", shape, basis)) > 1:
            raise InputError("a must be one point, a corner of the box")
        return Region({"a": low, "b": high}, as_points("b", others, basis))
    vertices, shape = read_array("simplex", simplex)
    if as_points("simplex", shape, basis) != (count + 1,) or not vertices.is_real:
        raise InputError(f"in {count} variable(s), simplex must have {count + 1} real vertices")
    return Region({"simplex": vertices}, (), _is_mirrored(vertices, count))


def _is_mirrored(vertices: Numbers, count: int) -> bool:
    """Symbols count as positive. Where that leaves the sign open, it is taken to be positive."""
    with ARITHMETIC_LOCK:
        field, (x,) = exact_field(vertices)
        edges = kernels_for(field).determinant(x[count:].reshape(count, count) - x[:count])
        if isinstance(edges, fmpq):
            return bool(edges < 0)
        import sympy

        volume = field.expression(edges)
        if vertices.is_symbolic:
            return bool(sympy.posify(volume)[0].is_negative)
        return sign(from_sympy(volume)) < 0
