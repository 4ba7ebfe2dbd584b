"""The Moore–Penrose inverse."""

from __future__ import annotations

import numpy as np

from ..dense.rectangle import Rectangle
from ..kernels.generic import Kernels, Rows
from ..parsing.times import on_a_time_axis
from ..posing.asking import ask
from ..posing.declaration import Array, answer_function
from ..posing.signatures import BasisLike, Counts, To, UnitLike
from ..proof.inputs import Given
from ..proof.problem import Cost, Lines, Problem, Shortcuts
from ..proof.symmetry import Twin, lagrange_twins, zeros_without
from ..systems.fits_in_words import pseudo_inverting
from ..systems.layouts import Layout, arrange_inverse, check_layout
from ..systems.points import read_any_system
from ..systems.rescaled import rescaled
from .inverse import inverse_problem


@answer_function("pinv", "0,1,2,3 --terms 2", axes=2)
def pinv(
    nodes: object,
    terms: int | None = None,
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
    """The Moore–Penrose inverse of V, of any shape.

    The rank is decided exactly, with no cut-off. Nodes may repeat. Symbols are taken to be real.

    Returns
    -------
    Array
        V⁺, of the shape of V's transpose.

    Raises
    ------
    SingularError
        If the basis is undefined at a node, or a finite field has no such inverse.

    Examples
    --------
    >>> pinv([0, 1, 2], 2).tolist()
    [[5/6, 1/3, -1/6], [-1/2, 0, 1/2]]
    >>> pinv([1, 1]).tolist()
    [[1/4, 1/4], [1/4, 1/4]]
    """
    check_layout(layout)

    def pose(x: object) -> Problem:
        system = read_any_system(x, multiplicities, basis, terms, is_square=False)
        return pinv_problem(Rectangle(system), layout)

    (nodes,) = on_a_time_axis(origin, unit, nodes)
    return ask(pose, to, digits, axis, nodes, sets_are_alike=True, basis=basis)


def pinv_problem(rectangle: Rectangle, layout: str) -> Problem:
    is_tall = rectangle.rank == rectangle.terms
    if is_tall and rectangle.rank == rectangle.size:
        return inverse_problem(rectangle.whole, layout)
    return rescaled(PseudoInverse(rectangle, layout), rectangle.scales, divide=is_tall)


class PseudoInverse(Problem):
    """One line for each row of V: the shortest best fit to 1 in that row and 0 in the others."""

    def __init__(self, rectangle: Rectangle, layout: str) -> None:
        self.rectangle, self.layout, self.inputs = rectangle, layout, rectangle.inputs
        self.lines, self.width = rectangle.size, rectangle.terms
        self.is_typical = rectangle.rank == rectangle.order
        self.not_in_an_extension = rectangle.not_in_an_extension

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        return self.rectangle.bind(kernels, given).inverse_columns(lines)

    def arrange(self, table: np.ndarray) -> np.ndarray:
        return arrange_inverse(table, self.layout)

    def cost(self) -> Cost:
        v, entries = self.rectangle, self.lines * self.width
        return Cost(v.operations + v.order * entries, entries, v.growth, v.order, v.solving_loss)

    def shortcuts(self) -> Shortcuts:
        """A symmetry permutes V's rows and turns its columns. Both are unitary, so V⁺ has it."""
        v = self.rectangle
        dense = pseudo_inverting(v.system) if v.rank == v.terms else None
        return Shortcuts(self._zeros, self._twins, dense=dense)

    def _twins(self) -> dict[int, Twin]:
        return lagrange_twins(self.rectangle.symmetries)

    def _zeros(self, line: int) -> np.ndarray:
        return zeros_without(self.rectangle.symmetries, line, np.arange(self.width))
