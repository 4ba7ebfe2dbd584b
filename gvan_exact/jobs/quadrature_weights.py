"""Weights for integrals: quadrature rules and collocation tableaux."""

from __future__ import annotations

import numpy as np

from ..fields.equality import positions_among
from ..kernels.generic import Kernels, Rows
from ..parsing.objects import read_scalar
from ..parsing.times import on_a_time_axis
from ..posing.asking import ask
from ..posing.declaration import Array, answer_function
from ..posing.node_sets import PerNode, PerSet
from ..posing.point_rules import Cubature
from ..posing.rule import Rule, as_nodes, read_points
from ..posing.signatures import BasisLike, Counts, To, UnitLike
from ..proof.inputs import Given
from ..proof.problem import Cost, Lines, Problem, Shortcuts, WordCall
from ..support.caching import cached_property
from ..systems.bases.products import Products
from ..systems.in_words import integrating
from ..systems.integrals import Integrals
from ..systems.operator import Operator
from ..systems.points import read_any_system
from ..systems.regions import check_limits
from ..systems.system import System, read_system, what_matters
from ..values.numbers import Numbers

_MOST_REAL_NODES_IN_WORDS = 150  # On more, the powers cancel all that three words hold.


@answer_function()
def quadrature_weights(
    nodes: object,
    a: object = None,
    b: object = None,
    *,
    simplex: object = None,
    to: To = None,
    digits: int | None = None,
    multiplicities: Counts | None = None,
    basis: BasisLike = "monomial",
    axis: int | None = None,
    origin: object = None,
    unit: UnitLike | None = None,
) -> Array:
    """The w with ∫_a^b f ≈ Σ w_i·f(x_i), exact for the first N functions of the basis.

    The weight function is always 1. For the rule of another, see `gauss` and `from_moments`.

    Parameters
    ----------
    a : number
        The lower limit.
    b : number or array_like
        The upper limit. Several give a row each: with the nodes, a collocation tableau.
    simplex : array_like, optional
        In several variables: its vertices, in place of the corners `a` and `b` of a box.

    Returns
    -------
    Array
        A weight for each node, or for each of its derivatives.

    Raises
    ------
    RepeatedNodesError
    SingularError
    InputError

    Examples
    --------
    >>> list(quadrature_weights([0, 1, 2], 0, 2))
    [1/3, 4/3, 1/3]
    >>> quadrature_weights(["1/3", 1], 0, ["1/3", 1]).tolist()
    [[5/12, -1/12], [3/4, 1/4]]
    """

    def pose(x: object, *region: object) -> Problem:
        if isinstance(basis, Products):
            return Cubature(read_any_system(x, multiplicities, basis, basis.size), *region)
        lower, upper = check_limits(*region)
        return quadrature_rule(x, lower, upper, multiplicities, basis)

    nodes, a, b = on_a_time_axis(origin, unit, nodes, a, b, matters=what_matters(basis, True))
    limits = PerSet("a", a), PerSet("b", b), PerNode("simplex", simplex)
    return ask(pose, to, digits, axis, nodes, *limits, sets_are_alike=True, basis=basis)


def quadrature_rule(
    nodes: object, a: object, b: object, multiplicities: object = None, basis: object = "monomial"
) -> Rule:
    system = read_system(nodes, multiplicities, basis).by_span()
    return Quadrature(system, read_scalar("a", a), *read_points("b", b))


class Quadrature(Rule):
    def __init__(self, system: System, a: Numbers, b: Numbers, is_list: bool) -> None:
        self.a, self.integrals = a, Integrals(system, a, b := as_nodes(b, system))
        super().__init__(system, b, is_list, system.inputs.distinct().plus(**self.integrals.inputs))
        self.is_typical = not self.integrals.has_a_pole

    def moments(self, v: Operator, given: Given) -> np.ndarray:
        return self.integrals.of_functions(v, given)

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        if self.system.is_plain:
            return kernels.integrals(given["nodes"], lines, given["a"], given["b"])
        return super().compute(kernels, lines, given)

    def cost(self) -> Cost:
        # Many limits go through the coefficients of L_i: up to (1 + √2)^N times its values.
        return super().cost()._replace(lost_bits=32 + (self.width > 1) * 13 * self.lines // 10)

    def shortcuts(self) -> Shortcuts:
        words = WordCall("quadrature", self.inputs, 0, True) if self.system.is_plain else None
        dense = integrating(self.system, self.a, self.points)
        is_hopeless = dense is not None and self.lines > _MOST_REAL_NODES_IN_WORDS
        return Shortcuts(self._zeros, words=None if is_hopeless else words, dense=dense)

    @cached_property
    def _empty_intervals(self) -> np.ndarray:
        empty = list(positions_among(self.points, self.a))
        return np.isin(np.arange(self.width), empty)[:, None].repeat(2, axis=1)

    def _zeros(self, line: int) -> np.ndarray:
        return self._empty_intervals
