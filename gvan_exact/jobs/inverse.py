"""V⁻¹ in O(N²): its columns are the Lagrange polynomials."""

from __future__ import annotations

import numpy as np

from ..kernels import word_prime
from ..kernels.balls import widening_bits
from ..kernels.generic import Kernels, Rows
from ..parsing.times import on_a_time_axis
from ..posing.asking import ask
from ..posing.declaration import Array, answer_function
from ..posing.signatures import BasisLike, Counts, To, UnitLike
from ..proof.inputs import Given
from ..proof.problem import Cost, Lines, Problem, Shortcuts, WordCall
from ..proof.symmetry import Twin, lagrange_twins, zeros_without
from ..systems.binding import bind
from ..systems.fourier import FourierMatrix
from ..systems.in_words import solving
from ..systems.layouts import Layout, arrange_inverse, check_layout
from ..systems.points import read_any_system
from ..systems.rescaled import rescaled
from ..systems.system import System


@answer_function("inverse", "-1,0,1/2", "chebyshev:5 --digits 30", axes=2)
def inverse(
    nodes: object,
    *,
    to: To = None,
    digits: int | None = None,
    layout: Layout = "increasing",
    multiplicities: Counts | None = None,
    basis: BasisLike = "monomial",
    axis: int | None = None,
    origin: object = None,
    unit: UnitLike | None = None,
) -> Array:
    """The inverse of the Vandermonde matrix.

    Returns
    -------
    Array
        V⁻¹.

    Raises
    ------
    RepeatedNodesError
    SingularError

    Examples
    --------
    >>> inverse([0, 1, 2]).tolist()
    [[1, 0, 0], [-3/2, 2, -1/2], [1/2, -1, 1/2]]
    >>> inverse([0.0, 3.0]).tolist()
    [[1.0, 0.0], [-0.3333333333333333, 0.3333333333333333]]
    """
    check_layout(layout)

    def pose(x: object) -> Problem:
        return inverse_problem(read_any_system(x, multiplicities, basis, infinity=True), layout)

    (nodes,) = on_a_time_axis(origin, unit, nodes)
    return ask(pose, to, digits, axis, nodes, sets_are_alike=True, basis=basis)


def inverse_problem(system: System, layout: str) -> Problem:
    if system.is_fourier:
        return FourierMatrix(system.nodes, layout, inverted=True)
    plain, scales = system.unscaled()
    return rescaled(Inverse(plain, layout), scales, divide=True)


class Inverse(Problem):
    """One line for each row of V."""

    def __init__(self, system: System, layout: str) -> None:
        self.system, self.layout, self.inputs = system, layout, system.inputs.distinct()
        self.lines = self.width = system.size
        self.singular = system.singular

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        return bind(self.system, kernels, given).cardinals(lines)

    def arrange(self, table: np.ndarray) -> np.ndarray:
        return arrange_inverse(table, self.layout)

    def cost(self) -> Cost:
        system, n = self.system, len(self.system.nodes)
        # Each deflation runs half of the way. A recurrence runs for P, and again for that.
        loss = widening_bits(system.nodes) // 2 + 5 * system.recurrence_loss // 4
        return Cost(system.solve_operations, self.lines**2, system.inverse_growth, n, loss)

    def shortcuts(self) -> Shortcuts:
        system, words = self.system, None
        if system.is_simple and system.basis.inverse_routine:
            words = WordCall(system.basis.inverse_routine, self.inputs, 0, self.layout != "paper")
        in_words = _modulo_a_word_prime if system.is_plain else None
        dense = solving(system, None)
        return Shortcuts(self._zeros, self._twins, words=words, dense=dense, word_prime=in_words)

    def _twins(self) -> dict[int, Twin]:
        return lagrange_twins(self.system.symmetries)

    def _zeros(self, line: int) -> np.ndarray:
        system = self.system
        # The polynomial of infinity is P, which scales as its leading term does.
        node, order = system.rows[line] or (None, self.width - 1)
        mask = zeros_without(system.node_symmetries, node, np.arange(self.width), order)
        if system.origin is not None:  # There the low coefficients are the prescribed derivatives.
            low = np.arange(system.multiplicities[system.origin])
            mask[low[low != order] if node == system.origin else low] = True
        if system.known_zeros is not None:
            mask[system.known_zeros[line]] = True
        return mask


def _modulo_a_word_prime(kernels: Kernels, given: Given) -> np.ndarray:
    x = given["nodes"]
    scales = kernels.integers([1]) / kernels.differences(x, range(len(x)))
    nodes, master, factors = (list(map(int, a)) for a in (x, kernels.master(x), scales))
    return word_prime.lagrange_basis(nodes, master, factors, kernels.field.characteristic)
