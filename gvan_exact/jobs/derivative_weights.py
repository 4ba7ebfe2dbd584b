"""Weights for derivatives: stencils, differentiation and interpolation matrices, and filters."""

from __future__ import annotations

import numpy as np

from ..arithmetic.finite import GF
from ..fields.equality import positions_among
from ..kernels.generic import Kernels, Rows
from ..parsing.times import on_a_time_axis
from ..posing.asking import ask
from ..posing.declaration import Array, answer_function
from ..posing.node_sets import PerSet
from ..posing.observations import read_terms
from ..posing.point_rules import PointDerivative, read_order
from ..posing.rule import Rule, as_nodes, read_points
from ..posing.signatures import BasisLike, Counts, Order, To, UnitLike
from ..proof.inputs import Given
from ..proof.problem import NO_SHORTCUTS, Cost, Lines, Problem, Shortcuts, WordCall
from ..proof.symmetry import Symmetry, symmetries, zeros_without
from ..support.caching import cached_property
from ..support.errors import InputError, brief
from ..support.limits import check_limit
from ..systems.bases.products import Products
from ..systems.least_squares import Design, check_enough_nodes
from ..systems.operator import Operator
from ..systems.points import read_any_system
from ..systems.system import System, read_system, what_matters
from ..values.numbers import Numbers
from ..values.roots import RealFamily
from ..values.scalars import read_count


@answer_function()
def derivative_weights(
    nodes: object,
    order: Order = 1,
    at: object = 0,
    degree: int | None = None,
    *,
    to: To = None,
    digits: int | None = None,
    multiplicities: Counts | None = None,
    basis: BasisLike = "monomial",
    axis: int | None = None,
    origin: object = None,
    unit: UnitLike | None = None,
) -> Array:
    """The w with f^(order)(at) ≈ Σ w_i·f(x_i), exact for the first N functions of the basis.

    Order 0 interpolates or extrapolates; with chosen powers that is Richardson's extrapolation.

    Parameters
    ----------
    order : int, tuple or dict
        Of the derivative. In several variables: (1, 0), or an operator {(2, 0): 1, (0, 2): 1}.
    at : number or array_like
        The point. Several give a row each: a differentiation or an interpolation matrix.
    degree : int, optional
        Differentiate the least-squares polynomial of this degree (Savitzky–Golay). Nodes may then
        repeat.

    Returns
    -------
    Array
        A weight for each node, or for each of its derivatives.

    Raises
    ------
    RepeatedNodesError
    SingularError
    InputError
        If there are too few nodes for the order, or an argument cannot be read.

    Examples
    --------
    >>> list(derivative_weights([-1, 0, 1], order=2))
    [1, -2, 1]
    >>> derivative_weights([0, 1], at=[0, 1]).tolist()
    [[-1, 1], [-1, 1]]
    """

    def pose(x: object, z: object) -> Problem:
        if isinstance(basis, Products):
            read_terms(degree, basis)  # It refuses any degree.
            return PointDerivative(read_any_system(x, multiplicities, basis, basis.size), z, order)
        return derivative_rule(x, order, z, degree, multiplicities, basis)

    matters = what_matters(basis, multiplicities is not None or read_order(order, basis) != 0)
    nodes, at = on_a_time_axis(origin, unit, nodes, at, matters=matters)
    return ask(pose, to, digits, axis, nodes, PerSet("at", at), sets_are_alike=True, basis=basis)


def derivative_rule(
    nodes: object,
    order: Order,
    at: object,
    degree: int | None,
    multiplicities: object = None,
    basis: object = "monomial",
) -> Rule:
    order, (points, is_list) = read_count("order", order), read_points("at", at)
    if degree is None:
        system = read_system(nodes, multiplicities, basis).by_span()
        if order >= system.size and system.is_monomial:
            raise InputError(
                f"a derivative of order {brief(order)} needs more than {system.size} nodes"
            )
        check_limit("nodes", order, "the order")
        return Derivative(system, points, is_list, order)
    degree = read_count("degree", degree)
    system = read_system(nodes, multiplicities, basis, degree + 1, is_square=False).by_span()
    if order > degree and system.is_monomial:
        raise InputError(f"order {brief(order)} is above the degree {brief(degree)} of the fit")
    if system.is_simple:
        check_enough_nodes(system.nodes, None, degree + 1)
    return SmoothedDerivative(system, points, is_list, order)


class Derivative(Rule):
    def __init__(self, system: System, points: Numbers, is_list: bool, order: int) -> None:
        points = as_nodes(points, system)
        super().__init__(system, points, is_list, system.inputs.distinct().plus(at=points))
        self.order = order

    def moments(self, v: Operator, given: Given) -> np.ndarray:
        return v.values(given["at"], self.order).T

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        if self.system.is_plain and self.points is self.system.nodes and self.order == 1:
            return self._differentiation(kernels, lines, given["nodes"])
        if self.system.is_plain:
            return kernels.stencils(given["nodes"], lines, given["at"], self.order)
        return super().compute(kernels, lines, given)

    def _differentiation(self, kernels: Kernels, lines: Rows, x: np.ndarray) -> Lines:
        """On nodes that lie in pairs about a centre, half of the lines mirror the others."""
        nodes = self.system.nodes
        is_symmetric = isinstance(nodes, RealFamily) and nodes.base_and_map()[0].is_symmetric
        if not is_symmetric or isinstance(kernels.field, GF):  # In GF(p^k) the nodes are labels.
            return kernels.differentiation(x, lines)
        last = self.lines - 1
        sources = sorted({min(line, last - line) for line in lines})
        found = dict(zip(sources, kernels.differentiation(x, sources)))
        return (found[i] if i in found else -found[last - i][::-1] for i in lines)

    def cost(self) -> Cost:
        cost = super().cost()
        if not self.system.is_plain:
            return cost
        operations = self.lines**2 + cost.entries * (self.order + 1)
        return cost._replace(operations=operations, esp_degree=self.lines if self.order else 0)

    def shortcuts(self) -> Shortcuts:
        if not self.system.is_plain:
            return NO_SHORTCUTS if self.singular else Shortcuts(self._prescribed_zeros)
        return Shortcuts(self._zeros, words=WordCall("derivative", self.inputs, self.order, True))

    @cached_property
    def _symmetries(self) -> dict[int, list[Symmetry]]:
        """For each point that some symmetry of the nodes leaves in place, those that do."""
        found, keys = dict[int, list[Symmetry]](), self.points.images(0, False)
        for g in symmetries(self.system.nodes)[1:]:
            if g.mirrored and not g.quarter_turns and self.inputs.is_real:
                continue
            for column, image in enumerate(self.points.images(g.quarter_turns, g.mirrored)):
                if image == keys[column]:
                    found.setdefault(column, []).append(g)
        return found

    def _symmetric_zeros(self, line: int) -> np.ndarray:
        """A weight is a Taylor coefficient of the node's own polynomial, at the point."""
        mask = np.zeros((self.width, 2), bool)
        for column, found in self._symmetries.items():
            mask[column] = zeros_without(found, line, np.array([self.order]))[0]
        return mask

    @cached_property
    def _nodes_at_points(self) -> np.ndarray:
        """For each point, the node that it evidently is, or −1."""
        found = positions_among(self.points, self.system.nodes)
        return np.array([found.get(column, -1) for column in range(self.width)])

    def _prescribed_zeros(self, line: int) -> np.ndarray:
        """A derivative that is given at a node is read from its own row of V alone."""
        is_given = np.array([*self.system.multiplicities, 0])[self._nodes_at_points] > self.order
        rows = np.array(self.system.first_rows)[self._nodes_at_points] + self.order
        return np.repeat((is_given & (rows != line))[:, None], 2, axis=1)

    def _zeros(self, line: int) -> np.ndarray:
        at_point = self._nodes_at_points
        if self.order == 0:
            return self._symmetric_zeros(line) | self._prescribed_zeros(line)
        # At its own node, the m-th derivative of L_i is P^(m+1)(x_i) / ((m + 1)·λ_i).
        is_own = at_point == line
        if is_own.any() and self._flat_nodes[line]:
            return is_own[:, None].repeat(2, axis=1)
        return self._symmetric_zeros(line)

    @cached_property
    def _flat_nodes(self) -> np.ndarray:
        return self.system.nodes.zeros_of_derivative(self.order + 1)


class SmoothedDerivative(Derivative):
    """w = conj(V)·g, where Gᵀ·g is the moments and G is the fit's normal matrix."""

    def __init__(self, system: System, points: Numbers, is_list: bool, order: int) -> None:
        super().__init__(system, points, is_list, order)
        self.inputs = system.inputs.with_conjugates().plus(at=self.points)
        if not system.is_simple:
            self.singular = "the nodes and their derivatives are too few for this degree"

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        design = Design(self.system, kernels, given)
        gram = design.gram(None)
        g = kernels.solve_linear(gram.T, self.moments(design.v, given))
        return kernels.matmul(design.conjugate.rows(lines), g)

    def cost(self) -> Cost:
        terms, entries = self.system.terms, self.lines * self.width
        return Cost(terms * entries + terms**3, entries, 4 * terms**2 / self.lines, 0, 12 * terms)

    def shortcuts(self) -> Shortcuts:
        return Shortcuts(self._symmetric_zeros) if self.system.is_plain else NO_SHORTCUTS
