"""The triangular factors of V, and their inverses."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from flint import arb

from ..fields.equality import check_distinct
from ..kernels.balls import widening_bits
from ..kernels.generic import Kernels, Rows
from ..kernels.triangular import eliminated, inverted
from ..parsing.times import on_a_time_axis
from ..posing.asking import ask
from ..posing.declaration import Pair, answer_function
from ..posing.signatures import BasisLike, Counts, To, UnitLike
from ..proof.entrywise import Entrywise
from ..proof.inputs import Given
from ..proof.problem import Arranged, Cost, Lines, Problem, Question
from ..support.errors import InputError
from ..systems.binding import bind
from ..systems.layouts import Layout, arrange_matrix, check_layout
from ..systems.newton import newton_form
from ..systems.system import System, read_system
from ..values.numbers import Numbers, object_array
from ..values.scalars import read_flag, to_sympy

if TYPE_CHECKING:
    import sympy


@answer_function("lu", "0,1,2", "a,b,c --name L,U --format latex", axes=3)
def lu(
    nodes: object,
    inverse: bool = False,
    *,
    to: To = None,
    digits: int | None = None,
    layout: Layout = "increasing",
    multiplicities: Counts | None = None,
    basis: BasisLike = "monomial",
    terms: int | None = None,
    axis: int | None = None,
    origin: object = None,
    unit: UnitLike | None = None,
) -> Pair:
    """The factors of V = L·U without pivoting.

    L is unit lower triangular, and U upper triangular.

    Parameters
    ----------
    inverse : bool
        Give L⁻¹ and U⁻¹, so that V⁻¹ = U⁻¹·L⁻¹. V must then be square.
    terms : int, optional
        The number of functions. L then has as many columns, and U rows, as V's shorter side.

    Returns
    -------
    pair of ndarray, mpmath.matrix or sympy.Matrix
        L and U, or L⁻¹ and U⁻¹.

    Raises
    ------
    RepeatedNodesError
    SingularError
        If a pivot is 0, as in layout "decreasing" when a node before the last is 0.

    Examples
    --------
    >>> lower, upper = lu([0, 1, 2])
    >>> lower.tolist(), upper.tolist()
    ([[1, 0, 0], [1, 1, 0], [1, 2, 1]], [[1, 0, 0], [0, 1, 1], [0, 0, 2]])
    >>> lu(["a", "b"], inverse=True)[1].tolist()
    [[1, a/(a - b)], [0, -1/(a - b)]]
    """
    check_layout(layout)
    is_inverted = read_flag("inverse", inverse)

    def pose(x: object) -> Problem:
        system = read_system(x, multiplicities, basis, terms, is_square=False)
        check_distinct(system.nodes)
        if is_inverted and system.size != system.terms:
            raise InputError(
                f"inverse=True needs a square matrix, but there are {system.size} node(s) and "
                f"{system.terms} term(s)"
            )
        plain, scales = system.unscaled()
        factors = Factors(plain, layout, is_inverted)
        return factors if scales is None else ScaledFactors(factors, scales)

    return ask(pose, to, digits, axis, *on_a_time_axis(origin, unit, nodes), sets_are_alike=True)


class Factors(Problem):
    """The table has V's shape, with L below its diagonal and U above and on it.

    Two more lines, of zeros and of ones, supply the rest of both factors.
    """

    def __init__(self, system: System, layout: str, is_inverted: bool) -> None:
        self.system, self.layout, self.is_inverted = system, layout, is_inverted
        shape = (system.terms, system.size) if layout == "paper" else (system.size, system.terms)
        self.inputs, self.lines, self.width = system.inputs.distinct(), shape[0] + 2, shape[1]
        self.singular = (
            "elimination without pivoting divides by 0: a leading minor of V is 0 or undefined. "
            "Another order of the nodes may have factors"
        )

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        v = bind(self.system, kernels, given)
        form = None if self.layout == "decreasing" else newton_form(v)
        if form is not None:
            table = form.factors(self.layout == "paper", self.is_inverted)
        else:
            table = eliminated(arrange_matrix(v.matrix(), self.layout))
            table = inverted(kernels, table) if self.is_inverted else table
        return np.vstack([table, kernels.zeros(self.width), kernels.filled(1, self.width)])[lines]

    def arrange(self, table: np.ndarray) -> Arranged:
        packed, zeros, ones = table[:-2], table[-2, :1], table[-1, :1]
        (i, j), order = np.indices(packed.shape), min(packed.shape)
        lower = np.where(i > j, packed, np.where(i == j, ones, zeros))
        return lower[:, :order], np.where(i <= j, packed, zeros)[:order]

    def cost(self) -> Cost:
        system, order = self.system, min(self.lines - 2, self.width)
        entries = system.size * system.terms
        loss = widening_bits(system.nodes) + system.recurrence_loss
        growth = 2 * system.degree / len(system.nodes)
        return Cost(
            entries * system.solve_operations // system.size**2,
            entries + order**2,
            growth,
            order,
            loss,
        )


class ScaledFactors(Entrywise):
    """An orthonormal basis multiplies each entry by one scale, and divides it by another."""

    def __init__(self, factors: Factors, scales: Numbers) -> None:
        super().__init__(factors)
        self.is_typical = True
        self.scales, (i, j) = scales, np.indices((self.lines - 2, self.width))
        none = np.full_like(i, len(scales))  # The place of an added scale, which is 1.
        if factors.layout == "decreasing":
            self.scales = scales.pick(range(len(scales) - 1, -1, -1))
        if factors.layout == "paper":  # D·L·U = (D·L·D⁻¹)·(D·U)
            lower, upper = (i, j), (none, j) if factors.is_inverted else (i, none)
        else:  # L·U·D = L·(U·D)
            lower, upper = (none, none), (none, i) if factors.is_inverted else (j, none)
        self.above, self.below = (
            np.pad(
                np.where(i > j, of_lower, of_upper), ((0, 2), (0, 0)), constant_values=len(scales)
            )
            for of_lower, of_upper in zip(lower, upper)
        )

    def balls(self, lines: Rows, rows: Lines) -> Lines:
        scales = object_array([*(ball.real for ball in self.scales.balls()), arb(1)])
        for line, row in zip(lines, rows):
            yield object_array(row) * scales[self.above[line]] / scales[self.below[line]]

    def expression(self, place: int, value: sympy.Expr) -> sympy.Expr:
        scales = [*map(to_sympy, self.scales.values), 1]
        return value * scales[self.above.flat[place]] / scales[self.below.flat[place]]

    def preimage(self, question: Question) -> list[Question] | None:
        is_unscaled = self.above.flat[question.place] == self.below.flat[question.place]
        return [question] if is_unscaled or question.point == 0 else None
