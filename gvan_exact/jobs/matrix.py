"""V itself."""

from __future__ import annotations

import numpy as np

from ..kernels.generic import Kernels, Rows
from ..parsing.times import on_a_time_axis
from ..posing.asking import ask
from ..posing.declaration import Array, answer_function
from ..posing.signatures import BasisLike, Counts, To, UnitLike
from ..proof.inputs import Given, Role
from ..proof.problem import Cost, Lines, Problem, Shortcuts, WordCall
from ..proof.symmetry import zeros_without
from ..systems.basis import read_basis
from ..systems.binding import bind
from ..systems.fourier import FourierMatrix
from ..systems.in_words import evaluating
from ..systems.layouts import Layout, arrange_matrix, check_layout
from ..systems.points import read_any_system
from ..systems.rescaled import rescaled
from ..systems.system import System

_ENTRIES_AT_ONCE = 10_000


@answer_function("matrix", "0,1,-1,oo", "-1,0,1 --basis legendre --terms 5", axes=2)
def matrix(
    nodes: object,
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
) -> Array:
    """The Vandermonde matrix.

    In the monomial basis one node may be `"oo"`, which has the row 0 … 0 1.

    Parameters
    ----------
    terms : int, optional
        The number of functions, if it is not the number of nodes. Nodes may then repeat.

    Returns
    -------
    Array
        V.

    Raises
    ------
    RepeatedNodesError

    Examples
    --------
    >>> matrix([2, "oo"], multiplicities=[2, 1]).tolist()
    [[1, 2, 4], [0, 1, 4], [0, 0, 1]]
    >>> matrix([2, 3], terms=3, basis="chebyshev").tolist()
    [[1, 2, 7], [1, 3, 17]]
    """
    check_layout(layout)

    def pose(x: object) -> Problem:
        count = read_basis(basis).size if terms is None else terms
        system = read_any_system(
            x, multiplicities, basis, count, is_square=terms is None, infinity=True
        )
        problem = matrix_problem(system, layout)
        if terms is None:
            problem.inputs = problem.inputs.distinct()
        return problem

    (nodes,) = on_a_time_axis(origin, unit, nodes)
    return ask(pose, to, digits, axis, nodes, sets_are_alike=True, basis=basis)


def matrix_problem(system: System, layout: str) -> Problem:
    if system.is_fourier:
        return FourierMatrix(system.nodes, layout, inverted=False)
    plain, scales = system.unscaled()
    return rescaled(Entries(plain, layout), scales)


class Entries(Problem):
    def __init__(self, system: System, layout: str) -> None:
        self.system, self.layout, self.inputs = system, layout, system.inputs
        self.lines, self.width = system.size, system.terms
        self.singular = system.singular and f"{system.basis!r} is undefined at one of these nodes"

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        v, step = bind(self.system, kernels, given), _ENTRIES_AT_ONCE // self.width + 1
        for start in range(0, len(lines), step):
            yield from v.rows(lines[start : start + step])

    def arrange(self, table: np.ndarray) -> np.ndarray:
        return arrange_matrix(table, self.layout)

    def cost(self) -> Cost:
        entries, growth = self.lines * self.width, self.system.degree / self.lines
        return Cost(entries, entries, growth, lost_bits=self.system.recurrence_loss)

    def shortcuts(self) -> Shortcuts:
        must_differ = bool(self.inputs.having(Role.DISTINCT_NODES))
        words = WordCall("powers", self.inputs, must_differ) if self.system.is_plain else None
        zeros = self._zeros if self.system.is_simple else None
        return Shortcuts(zeros, words=words, dense=evaluating(self.system))

    def _zeros(self, line: int) -> np.ndarray:
        # A symmetry turns the value p_j(x) one way where it turns a coefficient of p_j the other.
        mask = zeros_without(self.system.symmetries, line, -np.arange(self.width))
        if self.system.known_zeros is not None:
            mask[self.system.known_zeros[line]] = True
        return mask
