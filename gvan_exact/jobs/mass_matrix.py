"""The integrals of products of Lagrange polynomials."""

from __future__ import annotations

import numpy as np

from ..kernels.generic import Kernels, Rows
from ..parsing.objects import read_scalar
from ..posing.asking import ask
from ..posing.declaration import Array, answer_function
from ..posing.node_sets import PerNode, PerSet
from ..posing.point_rules import PointMass
from ..posing.signatures import BasisLike, Counts, To
from ..proof.inputs import Given
from ..proof.problem import Cost, Lines, Problem, Shortcuts
from ..support.caching import cached_property
from ..systems.bases.products import Products
from ..systems.binding import bind
from ..systems.integrals import Integrals
from ..systems.points import read_any_system
from ..systems.regions import check_limits
from ..systems.system import System, read_system
from ..values.numbers import Numbers, object_array


@answer_function()
def mass_matrix(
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
) -> Array:
    """M[i, k] = ∫_a^b L_i·L_k, where L_i is 1 at node i and 0 at the others.

    Parameters
    ----------
    a, b : number
        The limits.
    simplex : array_like, optional
        In several variables: its vertices, in place of the corners `a` and `b` of a box.

    Returns
    -------
    Array
        Symmetric; nothing is conjugated.

    Raises
    ------
    RepeatedNodesError
    SingularError

    Examples
    --------
    >>> (15 * mass_matrix([-1, 0, 1], -1, 1)).tolist()
    [[4, 2, -1], [2, 16, 2], [-1, 2, 4]]
    """

    def pose(x: object, *region: object) -> Problem:
        if isinstance(basis, Products):
            return PointMass(read_any_system(x, multiplicities, basis), *region)
        lower, upper = check_limits(*region)
        system = read_system(x, multiplicities, basis).by_span()
        return Mass(system, read_scalar("a", lower), read_scalar("b", upper))

    limits = PerSet("a", a), PerSet("b", b), PerNode("simplex", simplex)
    return ask(pose, to, digits, axis, nodes, *limits, sets_are_alike=True, basis=basis)


class Mass(Problem):
    def __init__(self, system: System, a: Numbers, b: Numbers) -> None:
        self.system, self.integrals = system, Integrals(system, a, b, pairs=True)
        self.inputs = system.inputs.distinct().plus(**self.integrals.inputs)
        self.singular, self.is_typical = system.singular, not self.integrals.has_a_pole
        self.lines = self.width = system.size

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        if self.system.is_plain:
            return self._by_partial_fractions(kernels, lines, given)
        v = bind(self.system, kernels, given)
        degrees = self.system.basis.degrees(self.width) or []
        sums = np.add.outer(degrees, degrees)
        integrals = {e: self.integrals.of_power(v, e, given)[0] for e in np.unique(sums).tolist()}
        gram = object_array(map(integrals.get, sums.flat)).reshape(sums.shape)
        cardinals = np.stack(list(map(object_array, v.cardinals(range(self.width)))))
        return kernels.matmul(kernels.matmul(cardinals[lines], gram), cardinals.T)

    def _by_partial_fractions(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        """In O(N²). With Q = (P(t) − P(x)) / (t − x), F(x) = ∫ P·Q dt and G(x) = ∫ Q dt:

        λ_i·λ_k·M[i, k] = (F(x_i) − F(x_k)) / (x_i − x_k),    λ_i²·M[i, i] = F'(x_i) + λ_i·G(x_i).
        """
        x = given["nodes"]
        n, master = len(x), kernels.master(x)
        powers = kernels.power_integrals(given["a"], given["b"], 2 * n)[:, 0]
        weighted = object_array(np.matmul(master, powers[j : j + n + 1]) for j in range(n))
        f, g = (
            object_array(np.matmul(master[k + 1 :], moments[: n - k]) for k in range(n))
            for moments in (weighted, powers)
        )
        values, slopes, areas = (kernels.evaluate(p, x) for p in (f, kernels.derivative(f), g))
        scales = kernels.integers([1]) / kernels.differences(x, range(n))
        for i in lines:
            others = np.arange(n) != i
            row = kernels.zeros(n)
            row[others] = (values[others] - values[i]) / (x[others] - x[i]) * scales[others]
            row[i] = slopes[i] * scales[i] + areas[i]
            yield row * scales[i]

    def arrange(self, table: np.ndarray) -> np.ndarray:
        return table

    def cost(self) -> Cost:
        n = self.width
        # The moments of P cancel by (1 + √2)^N twice over.
        return Cost(
            n ** (2 if self.system.is_plain else 3), n * n, 4, len(self.system.nodes), 3 * n
        )

    def shortcuts(self) -> Shortcuts:
        return Shortcuts(self._zeros if self.system.is_plain else None)

    def _zeros(self, line: int) -> np.ndarray | None:
        if not self._is_diagonal:
            return None
        return np.broadcast_to((np.arange(self.width) != line)[:, None], (self.width, 2))

    @cached_property
    def _is_diagonal(self) -> bool:
        """L_i·L_k is 0 at every node, so a rule that is exact for it gives the integral 0."""
        return self.system.nodes.is_gaussian_on(*self.inputs["a"].values, *self.inputs["b"].values)
