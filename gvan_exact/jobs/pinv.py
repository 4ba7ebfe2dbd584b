"""The Moore–Penrose inverse."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal, Unpack, overload

import numpy as np

from ..arithmetic.mpmatrix import DigitsMatrix
from ..dense.rectangle import Rectangle
from ..kernels.generic import Kernels, Rows
from ..parsing.times import on_a_time_axis
from ..posing.asking import ask
from ..posing.signatures import (
    BasisLike,
    Counts,
    FloatArray,
    FloatType,
    TimedSystemOptions,
    To,
    UnitLike,
)
from ..proof.problem import Cost, Lines, Problem, Shortcuts
from ..proof.symmetry import Twin, lagrange_twins, zeros_without
from ..systems.layouts import Layout, arrange_inverse, check_layout
from ..systems.rescaled import rescaled
from ..systems.system import read_system
from .inverse import inverse_problem

if TYPE_CHECKING:
    import sympy


@overload
def pinv(
    nodes: object,
    terms: int | None = ...,
    *,
    to: FloatType,
    axis: int | None = ...,
    **options: Unpack[TimedSystemOptions],
) -> FloatArray: ...
@overload
def pinv(
    nodes: object, terms: int | None = ..., *, digits: int, **options: Unpack[TimedSystemOptions]
) -> DigitsMatrix: ...
@overload
def pinv(
    nodes: object,
    terms: int | None = ...,
    *,
    to: Literal["exact"],
    **options: Unpack[TimedSystemOptions],
) -> sympy.Matrix: ...
@overload
def pinv(
    nodes: object,
    terms: int | None = ...,
    *,
    to: To = ...,
    digits: int | None = ...,
    axis: int | None = ...,
    **options: Unpack[TimedSystemOptions],
) -> Any: ...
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
) -> Any:
    """The Moore–Penrose inverse of `matrix(nodes, terms=terms)`.

    The rank is decided exactly, with no cut-off. Nodes may repeat. Symbols are taken to be real.

    Parameters
    ----------
    nodes : array_like
        Numbers, number text, symbols, or a family of `gv.nodes`. A float means its binary value.
    terms : int, optional
        The number of functions, if it is not the number of nodes.
    to : {"exact", "float64", "float32"} or GF, optional
        The kind of result; floats are correctly rounded. By default it follows the input.
    digits : int, optional
        In place of `to`: every entry to this many proved digits.
    layout : {"increasing", "decreasing", "paper"}
        V[i, j] is x_i^j, x_i^(terms−1−j) or x_j^i.
    multiplicities : sequence of int, optional
        A node of multiplicity m stands for the derivatives of order 0 … m−1 there.
    basis : str or Basis
        The functions in the place of the powers: a name, or an object of `gv.bases`.
    axis : int, optional
        `nodes` holds many node sets along this axis. The result has the other axes first.
    origin : date, optional
        For nodes that are dates: the time 0. By default the earliest.
    unit : str or duration, optional
        For nodes that are dates or durations: the time 1. By default `"days"`.

    Returns
    -------
    ndarray, mpmath.matrix or sympy.Matrix
        V⁺, of the shape of V's transpose.

    Raises
    ------
    SingularError
        If the basis is undefined at a node, or a finite field has no such inverse.
    InputError
        If an argument cannot be read.

    Examples
    --------
    >>> pinv([0, 1, 2], 2).tolist()
    [[5/6, 1/3, -1/6], [-1/2, 0, 1/2]]
    >>> pinv([1, 1]).tolist()
    [[1/4, 1/4], [1/4, 1/4]]
    """
    check_layout(layout)

    def pose(x: object) -> Problem:
        system = read_system(x, multiplicities, basis, terms, is_square=False)
        return pinv_problem(Rectangle(system), layout)

    return ask(pose, to, digits, axis, *on_a_time_axis(origin, unit, nodes))


def pinv_problem(rectangle: Rectangle, layout: str) -> Problem:
    is_tall = rectangle.rank == rectangle.terms
    if is_tall and rectangle.rank == rectangle.size:
        return inverse_problem(rectangle.whole, layout)
    return rescaled(PseudoInverse(rectangle, layout), rectangle.scales, divide=is_tall)


class PseudoInverse(Problem):
    """One line for each row of V: the shortest best fit to 1 in that row and 0 in the others."""

    needs_distinct_nodes = False

    def __init__(self, rectangle: Rectangle, layout: str) -> None:
        self.rectangle, self.layout, self.inputs = rectangle, layout, rectangle.inputs
        self.lines, self.width = rectangle.size, rectangle.terms
        self.not_in_an_extension = rectangle.not_in_an_extension

    def compute(self, kernels: Kernels, lines: Rows, *inputs: np.ndarray) -> Lines:
        return self.rectangle.bind(kernels, inputs).inverse_columns(lines)

    def arrange(self, table: np.ndarray) -> np.ndarray:
        return arrange_inverse(table, self.layout)

    def cost(self) -> Cost:
        v, entries = self.rectangle, self.lines * self.width
        return Cost(v.operations + v.order * entries, entries, v.growth, v.order, v.solving_loss)

    def shortcuts(self) -> Shortcuts:
        """A symmetry permutes V's rows and turns its columns. Both are unitary, so V⁺ has it."""
        return Shortcuts(self._zeros, self._twins)

    def _twins(self) -> dict[int, Twin]:
        return lagrange_twins(self.rectangle.symmetries)

    def _zeros(self, line: int) -> np.ndarray:
        return zeros_without(self.rectangle.symmetries, line, np.arange(self.width))
