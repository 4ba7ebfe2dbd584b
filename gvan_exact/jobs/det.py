"""The determinant, as a product of differences."""

from __future__ import annotations

import math

import numpy as np

from ..kernels.generic import Kernels, Rows
from ..posing.asking import ask
from ..posing.declaration import Number, answer_function
from ..posing.signatures import BasisLike, Counts, To
from ..proof.inputs import Given
from ..proof.problem import Cost, Lines, Problem, Shortcuts, WordCall
from ..proof.symmetry import forced_zeros
from ..systems.binding import bind
from ..systems.layouts import Layout, check_layout
from ..systems.points import read_any_system
from ..systems.rescaled import rescaled
from ..systems.system import System
from ..values.numbers import Numbers
from ..values.precision import ARITHMETIC_LOCK
from ..values.scalars import from_sympy, to_sympy


@answer_function("det", "a,b,c", axes=0)
def det(
    nodes: object,
    *,
    to: To = None,
    digits: int | None = None,
    layout: Layout = "increasing",
    multiplicities: Counts | None = None,
    basis: BasisLike = "monomial",
    axis: int | None = None,
) -> Number:
    """The determinant of the Vandermonde matrix.

    For chosen powers it is a Schur polynomial times the usual one, and may be 0.

    Returns
    -------
    Number
        One number.

    Raises
    ------
    RepeatedNodesError

    Examples
    --------
    >>> det([1, 2, 4])
    6
    >>> det([0, "h", "2*h"])
    2*h**3
    """
    check_layout(layout)

    def pose(x: object) -> Problem:
        system, scales = read_any_system(x, multiplicities, basis).unscaled()
        return rescaled(Determinant(system, layout), scales and _product(scales))

    return ask(pose, to, digits, axis, nodes, sets_are_alike=True, basis=basis)


def _product(scales: Numbers) -> Numbers:
    with ARITHMETIC_LOCK:
        return Numbers([from_sympy(math.prod(map(to_sympy, scales.values)))])


class Determinant(Problem):
    lines = width = 1

    def __init__(self, system: System, layout: str) -> None:
        self.system, self.inputs = system, system.inputs.distinct()
        self.singular = system.singular and f"{system.basis!r} is undefined at one of these nodes"
        self.pairs = math.comb(system.size, 2)
        self.is_negated = layout == "decreasing" and self.pairs % 2 == 1

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        value = bind(self.system, kernels, given).determinant()
        return [[-value if self.is_negated else value]]

    def arrange(self, table: np.ndarray) -> np.ndarray:
        return table.reshape(())

    def cost(self) -> Cost:
        # One huge number takes several times its size to make, and much longer than many small.
        growth = 20 * self.system.size * self.system.degree / len(self.system.nodes)
        return Cost(self.system.solve_operations // 2, 1, growth)

    def shortcuts(self) -> Shortcuts:
        words = WordCall("det", self.inputs, self.is_negated) if self.system.is_plain else None
        return Shortcuts(self._zeros, words=words)

    def _zeros(self, line: int) -> np.ndarray:
        # A symmetry scales det as it would t^pairs, and also permutes the rows.
        relations = [(g, 2 * _parity(g.permutation)) for g in self.system.symmetries]
        return forced_zeros(relations, np.array([-self.pairs]))


def _parity(permutation: list[int]) -> int:
    order, swaps = list(permutation), 0
    for k in range(len(order)):
        while (j := order[k]) != k:
            order[k], order[j] = order[j], j
            swaps += 1
    return swaps % 2
