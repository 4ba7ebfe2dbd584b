"""V in several variables: a row for each point, and a column for each product of the factors.

Unlike distinct nodes on a line, distinct points may determine no interpolant (Mairhuber's theorem),
and V has no structure to use. So everything here is solved by elimination.
"""

from __future__ import annotations

import itertools
from contextlib import suppress
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from ..fields.effort import OutOfEffortError, limited_effort
from ..fields.equality import first_repeat
from ..fields.field import is_zero
from ..kernels.exact import kernels_for
from ..kernels.generic import Kernels, Rows
from ..parsing.objects import Shape, read_array
from ..proof.inputs import Given, Input, Inputs, Role
from ..support.errors import GvanError, InputError, RepeatedNodesError, brief
from ..values.numbers import Numbers, approximations
from ..values.precision import ARITHMETIC_LOCK
from .bases.chebyshev import chebyshev
from .bases.products import Index, Products, variable_names
from .basis import Basis, read_basis
from .operator import Operator
from .system import System, read_system

_MOST_TERMS_SEARCHED, _LONGEST_SHOWN = 66, 200  # Of a polynomial in a message; its characters.


class _Coordinates(Inputs):
    def distinct(self) -> Inputs:
        """Points that differ may share coordinates. Two equal points make V singular."""
        return self


class PointSystem(System):
    """`nodes` holds the coordinates, point by point. It claims no symmetry and no zero.

    `derivative` is a differential operator: the orders of its terms, and their coefficients. A
    system that `is_centred` has its first point as the origin of its functions.
    """

    basis: Products
    is_simple, is_monomial, infinity, own_nodes = True, False, None, None

    def __init__(
        self,
        nodes: Numbers,
        basis: Products,
        derivative: tuple[list[Index], Numbers] | None = None,
        is_centred: bool = False,
    ) -> None:
        self.nodes, self.basis, self.terms = nodes, basis, basis.size
        self.derivative, self.is_centred = derivative, is_centred
        self.variables, self.size = basis.variables, len(nodes) // basis.variables
        self.multiplicities = [1] * self.size
        self.factors = [
            System(Numbers([]), factor, count).unscaled()[0]
            for factor, count in zip(basis.factors, basis.counts)
        ]
        constants = self._constants()
        for k, factor in enumerate(self.factors):
            found = factor.inputs.by_name.items()
            constants |= {f"{name} {k}": z for name, z in found if name != "nodes"}
        order = derivative[1] if derivative else None
        self.inputs = _Coordinates(nodes=Input(nodes, Role.NODES), **constants, order=order)

    def with_basis(self, basis: Any) -> PointSystem:
        return PointSystem(self.nodes, basis, self.derivative, self.is_centred)

    def by_span(self) -> Any:
        """Where monomials span the same space, they do about any centre. About one of the points,
        a small stencil far from 0 cancels nothing."""
        if not self.basis.spans_its_powers:
            return self.unscaled()[0]
        monomials = Products(repr(self.basis), self.basis.powers)
        return PointSystem(self.nodes, monomials, self.derivative, is_centred=True)

    def on_its_box(self) -> PointSystem:
        """For a centred system, Chebyshev's basis on the points' box. It has the same span, and is
        far better conditioned."""
        if not self.is_centred:
            return self
        x = approximations(self.nodes).real.reshape(self.size, -1).T.tolist()
        of = [chebyshev(interval=(min(z), max(z)) if min(z) < max(z) else None) for z in x]
        return PointSystem(self.nodes, Products("", self.basis.exponents, of), self.derivative)

    @property
    def coordinates(self) -> list[Numbers]:
        return list(map(self.nodes.pick, np.arange(len(self.nodes)).reshape(self.size, -1).T))

    @property
    def singular(self) -> Any:
        return _WhySingular(self)

    @property
    def degree(self) -> int:
        return max(map(sum, self.basis.partial_degrees or self.basis.exponents)) + 1

    @property
    def inverse_growth(self) -> float:
        return self.degree / self.variables

    @property
    def recurrence_loss(self) -> int:
        return sum(factor.recurrence_loss for factor in self.factors)

    def check_distinct(self) -> None:
        """Raise if two points evidently are equal."""
        keys = iter(self.nodes.images(0, False))
        if repeat := first_repeat(zip(*[keys] * self.variables)):
            raise RepeatedNodesError("nodes[{}] and nodes[{}] are the same point".format(*repeat))

    def check_square(self) -> None:
        if self.size != self.terms:
            raise InputError(f"{self.basis!r} needs {self.terms} points here, not {self.size}")
        self.check_distinct()


def read_any_system(
    nodes: object,
    multiplicities: object = None,
    basis: object = "monomial",
    terms: int | None = None,
    **options: Any,
) -> System:
    """As `read_system`, for a job that takes a basis in several variables too."""
    if not isinstance(functions := read_basis(basis), Products):
        return read_system(nodes, multiplicities, functions, terms, **options)
    if multiplicities is not None:
        raise InputError("multiplicities= has no meaning in several variables: give only values")
    if terms not in (None, functions.size):
        raise InputError(f"{functions!r} has {functions.size} function(s), not {brief(terms)}")
    points, shape = read_array("nodes", nodes)
    as_points("nodes", shape, functions)
    system = PointSystem(points, functions)
    if options.get("is_square", True) and terms is None:
        system.check_square()
    return system


def as_points(name: str, shape: Shape, basis: Basis) -> Shape:
    """The shape without the axis of the coordinates: () for one point."""
    count = basis.variables
    if shape[-1:] == (count,):
        return shape[:-1]
    if count == 1 and len(shape) < 2:
        return shape
    found = "×".join(map(str, shape)) or "a single number"
    hint = "; transpose it" if len(shape) == 2 and shape[0] == count else ""
    raise InputError(
        f"in {count} variables, {name} must have {count} coordinates in each row, but is "
        f"{'a vector of ' * (len(shape) == 1)}{found}{hint}"
    )


class PointOperator(Operator):
    """Points are flat arrays of coordinates. `order` is 0, or 1 for the system's `derivative`."""

    system: PointSystem

    def __init__(self, system: PointSystem, kernels: Kernels, given: Given) -> None:
        super().__init__(system, kernels, given)
        self.x, self.coefficients = self.x.reshape(-1, system.variables), given.get("order")
        self.factors = [
            Operator(factor, kernels, {n: given.get(f"{n} {k}") for n in factor.inputs.by_name})  # type: ignore[misc]
            for k, factor in enumerate(system.factors)
        ]

    def _coordinates(self, points: np.ndarray) -> np.ndarray:
        rows = points.reshape(-1, self.system.variables)
        return (rows - self.x[:1] if self.system.is_centred else rows).T

    def _products(self, tables: list[np.ndarray]) -> np.ndarray:
        """Each table has a column for each function of one factor."""
        chosen = zip(tables, np.transpose(self.system.basis.exponents))
        return self._scaled(reduce(np.multiply, (table[..., j] for table, j in chosen)))

    def values(self, points: np.ndarray, order: int = 0) -> np.ndarray:
        pairs = list(zip(self.factors, self._coordinates(points)))

        def differentiated(orders: Index) -> np.ndarray:
            return self._products([v.values(x, k) for (v, x), k in zip(pairs, orders)])

        if not order:
            return differentiated((0,) * len(pairs))
        assert self.system.derivative and self.coefficients is not None
        terms = zip(self.system.derivative[0], self.coefficients[:, None])
        return reduce(np.add, (differentiated(orders) * c for orders, c in terms))

    def taylor(self, points: np.ndarray, length: int = 0) -> np.ndarray:
        """[i, j, k] is the coefficient of u^powers[k] in p_j(points[i] + u)."""
        powers = np.transpose(self.system.basis.powers)
        tables = [
            v.taylor(x, k.max() + 1).swapaxes(1, 2)[:, k]
            for v, x, k in zip(self.factors, self._coordinates(points), powers)
        ]
        return self._products(tables).swapaxes(1, 2)

    def in_functions(self, moments: np.ndarray) -> np.ndarray:
        """From a row for each of the `powers` of x − x_0, a row for each function."""
        if self.system.is_centred:
            return moments
        return self.kernels.matmul(self.taylor(self.x[0])[0], moments)

    def rows(self, lines: Rows) -> np.ndarray:
        return self.values(self.x[lines])


class _WhySingular(NamedTuple):
    """The message for a singular V. It takes exact work, so it is written only when it is shown."""

    system: PointSystem

    def __str__(self) -> str:
        system = self.system
        with suppress(OutOfEffortError, GvanError, ZeroDivisionError), limited_effort():
            if len(text := _vanishing_function(system)) in range(1, _LONGEST_SHOWN):
                return f"the points are singular for {system.basis!r}: all lie on {text} = 0"
        cause = " or undefined" if system.basis.partial_degrees is None else ""
        return f"the matrix of {system.basis!r} is singular{cause} at these points"


def _vanishing_function(system: PointSystem) -> str:
    """A combination of the first few functions by degree that is 0 at every point, or "".

    Each function in turn is interpolated by the earlier ones, on as many points. A point at which
    that fails joins them (Möller and Buchberger's algorithm).
    """
    import sympy

    basis = Products("", sorted(sorted(system.basis.exponents), key=sum), system.basis.factors)
    basis.orthonormal = False
    plain = PointSystem(system.nodes, basis)
    with ARITHMETIC_LOCK:
        field, given = plain.inputs.in_exact_field()
        kernels, chosen = kernels_for(field), list[int]()
        rows = PointOperator(plain, kernels, given).matrix()[:, :_MOST_TERMS_SEARCHED]
        for j in range(rows.shape[1]):
            c = kernels.integers([1])
            if chosen:
                c = np.append(kernels.solve_linear(rows[chosen, :j], -rows[chosen, j : j + 1]), c)
            misses = (i for i, row in enumerate(rows) if not is_zero(np.matmul(row[: j + 1], c)))
            chosen += itertools.islice(misses, 1)
            if len(chosen) == j:
                break
        else:
            return ""
        # Symbols in the points may have the variables' names.
        marks = "_" * plain.inputs.is_symbolic
        x = Numbers(sympy.Symbol(name + marks) for name in variable_names(plain.variables))
        symbols, given = plain.inputs.replacing(nodes=x).in_exact_field()
        functions = PointOperator(plain, kernels_for(symbols), given).rows([0])[0]
        total = sum(field.expression(a) * symbols.expression(p) for a, p in zip(c, functions))
        return str(sympy.expand(sympy.numer(sympy.together(total))).primitive()[1])
