"""Derivatives and integrals in several variables: their weights, and the mass matrix."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from ..kernels.balls import BallKernels
from ..kernels.blas import product
from ..kernels.generic import Kernels, Rows
from ..kernels.word_matrices import BITS, WordMatrix
from ..parsing.objects import Shape, read_array, read_vector
from ..proof.inputs import Given
from ..proof.problem import Cost, DenseCall, LinearSystem, Lines, Problem, Shortcuts
from ..support.errors import InputError, brief
from ..support.limits import check_limit
from ..systems.bases.products import pair_sums, read_indices
from ..systems.in_words import transposed_matrix
from ..systems.least_squares import Design
from ..systems.points import PointOperator, PointSystem, as_points
from ..systems.regions import read_region
from ..systems.system import System
from ..values.doubles import Stack
from ..values.numbers import Numbers
from ..values.precision import working_precision
from ..values.scalars import read_count


def _is_zero(default: object) -> bool:
    return isinstance(default, int | np.integer) and default == 0


def read_order(order: Any, basis: object = None) -> Any:
    """A count; or in several variables, a dict from an order for each variable to a coefficient."""
    if not getattr(basis, "variables", None) or _is_zero(order):
        check_limit("nodes", count := read_count("order", order), "the order")
        return count
    terms = order.items() if isinstance(order, Mapping) else [(order, 1)]
    return {read_indices("order", index, 1)[0]: coefficient for index, coefficient in terms}


def read_place(
    system: System, name: str, at: object, order: object
) -> tuple[System, Numbers, Shape, int]:
    """The system, the points, their shape and the order, as an `Operator` takes them."""
    (points, shape), terms = read_array(name, at), read_order(order, system.basis)
    if not isinstance(system, PointSystem):
        return system, points, shape, terms
    shape = as_points(name, shape, system.basis)
    if terms == 0:
        return system, points, shape, 0
    if set(map(len, orders := list(terms))) != {system.variables}:
        raise InputError(f"order must have {system.variables} numbers, one for each variable")
    highest = system.basis.partial_degrees
    for index in orders:
        if highest and not np.greater_equal(highest, index).all(axis=1).any():
            raise InputError(f"order {brief(index)} is above the degree of {system.basis!r}")
    coefficients = read_vector("the coefficients in order", list(terms.values()))
    if len(coefficients) != len(orders):
        raise InputError("each coefficient in order must be one number")
    return PointSystem(system.nodes, system.basis, (orders, coefficients)), points, shape, 1


class PointRule(Problem):
    """Weights for linear functionals, with a line for each point. With more points than functions
    they are conj(V)·(Vᵀ·conj(V))⁻¹·moments, those of least norm."""

    def __init__(self, system: System, shape: Shape, **inputs: Numbers) -> None:
        self.system: PointSystem = system.by_span()  # type: ignore[assignment]
        self.lines, self.width, self.singular = system.size, math.prod(shape), self.system.singular
        self.is_tall, own = system.size > system.terms, self.system.inputs
        self.inputs = (own.with_conjugates() if self.is_tall else own).plus(**inputs)
        if not self.is_tall:
            self.system.check_square()

    @abstractmethod
    def moments(self, v: PointOperator, given: Given) -> np.ndarray:
        """The functionals on each of the functions, with a column for each functional."""

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        v = PointOperator(self.system, kernels, given)
        if not self.is_tall:
            return v.weights(lines, self.moments(v, given))
        rows = mirrored = v.matrix()
        if not self.system.inputs.is_real:
            mirrored = Design(self.system, kernels, given).conjugate.matrix()
        solution = kernels.solve_linear(kernels.matmul(rows.T, mirrored), self.moments(v, given))
        return kernels.matmul(mirrored[lines], solution)

    def arrange(self, table: np.ndarray) -> np.ndarray:
        return table.T if self.width > 1 else table[:, 0]

    def cost(self) -> Cost:
        system, entries = self.system, self.lines * self.width
        operations = system.terms * (system.size * system.terms + entries)
        growth = system.inverse_growth * (1 + self.is_tall)
        return Cost(operations, entries, growth, len(system.nodes), 8 * system.degree)

    def in_words(self) -> Iterator[LinearSystem]:
        system = self.system.on_its_box()
        inputs = self.inputs.replacing(**system.inputs.by_name)
        with working_precision(bits := BITS + self.cost().lost_bits):
            kernels = BallKernels(bits, inputs.is_real)
            given = inputs.loaded(kernels.load)
            moments = WordMatrix.of(self.moments(PointOperator(system, kernels, given), given))
        adjoint = (matrix := transposed_matrix(system)).conjugate().T
        if self.is_tall:
            yield LinearSystem(product(matrix, adjoint), moments, (partial(product, adjoint),))
        else:
            yield LinearSystem(matrix, moments)


class PointDerivative(PointRule):
    def __init__(self, system: System, at: object, order: object) -> None:
        at = [0] * (system.basis.variables or 1) if _is_zero(at) else at
        system, points, shape, self.order = read_place(system, "at", at, order)
        super().__init__(system, shape, at=points)

    def moments(self, v: PointOperator, given: Given) -> np.ndarray:
        return v.values(given["at"], self.order).T

    def shortcuts(self) -> Shortcuts:
        return Shortcuts(dense=DenseCall(self.system.terms, self.in_words, by_rows=True))


class Cubature(PointRule):
    def __init__(self, system: System, a: object, b: object, simplex: object) -> None:
        self.region = region = read_region(system.basis, a, b, simplex)
        super().__init__(system, region.shape, **region.inputs)
        self.powers = self.system.basis.powers
        if simplex is not None:  # The simplices of many node sets may differ in their orientation.
            self.is_typical = not isinstance(region.inputs["simplex"], Stack)
            self.not_in_an_extension = "a simplex has no volume; give a box"

    def moments(self, v: PointOperator, given: Given) -> np.ndarray:
        integrals = self.region.integrals(v.kernels, given, v.x[0], self.powers)
        return v.in_functions(np.stack([integrals[power] for power in self.powers]))

    def shortcuts(self) -> Shortcuts:
        return Shortcuts(dense=DenseCall(self.system.terms, self.in_words, by_rows=True))


class PointMass(Cubature):
    """V⁻ᵀ·G·V⁻¹, where G holds the integrals of the products of two functions."""

    def __init__(self, system: System, a: object, b: object, simplex: object) -> None:
        super().__init__(system, a, b, simplex)
        if self.width > 1:
            raise InputError("a mass matrix is over one box, so b must be one point")
        self.width = system.size
        check_limit("operations", len(self.powers) ** 3, "the estimated number of operations")

    def moments(self, v: PointOperator, given: Given) -> np.ndarray:
        sums = pair_sums(self.powers)
        integrals = self.region.integrals(v.kernels, given, v.x[0], sorted(set(sums)))
        gram = np.concatenate([integrals[power] for power in sums]).reshape(len(self.powers), -1)
        return v.in_functions(v.in_functions(gram).T)

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        v = PointOperator(self.system, kernels, given)
        cardinals = np.asarray(v.cardinals(range(self.lines)))
        return kernels.matmul(kernels.matmul(cardinals[lines], self.moments(v, given)), cardinals.T)

    def arrange(self, table: np.ndarray) -> np.ndarray:
        return table
