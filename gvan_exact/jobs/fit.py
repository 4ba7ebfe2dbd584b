"""Polynomial least squares."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from ..kernels.generic import Element, Kernels, Line, Rows
from ..kernels.moments import Moments
from ..parsing.objects import listed
from ..parsing.times import on_a_time_axis
from ..posing.asking import ask
from ..posing.declaration import Array, answer_function
from ..posing.node_sets import PerNode
from ..posing.observations import Observations, read_observations
from ..posing.signatures import BasisLike, To, UnitLike
from ..proof.inputs import Given, Input, Inputs, Role
from ..proof.problem import Arranged, Cost, Lines, MomentCall, Problem, Shortcuts
from ..support.errors import InputError
from ..systems.layouts import Layout, check_layout
from ..systems.least_squares import Design
from ..systems.operator import Operator
from ..systems.rescaled import rescaled


@answer_function()
def fit(
    nodes: object,
    values: object,
    degree: int | Iterable[int] | None = None,
    *,
    weights: object = None,
    missing: Literal["raise", "drop"] = "raise",
    to: To = None,
    digits: int | None = None,
    layout: Layout = "increasing",
    basis: BasisLike = "monomial",
    axis: int | None = None,
    origin: object = None,
    unit: UnitLike | None = None,
) -> Array:
    """The p that minimises Σ weights_i·|p(x_i) − values_i|².

    Nodes may repeat, and may be dates or durations. Symbols are taken to be real.

    Parameters
    ----------
    values : array_like
        A vector, or a matrix of columns, each of which is fitted apart.
    layout : {"increasing", "decreasing"}
        The order of the coefficients.

    Returns
    -------
    Array
        Its coefficients from degree 0, or in the order of the list of powers; a column for each
        column of values.

    Raises
    ------
    InputError
        If there are fewer distinct nodes than coefficients, or an argument cannot be read.
    SingularError
        If the chosen powers are dependent on these nodes.

    Examples
    --------
    >>> list(fit([0, 1, 1, 2], [0, 1, 2, 2], 1))
    [1/4, 1]
    >>> list(fit([1, 2, 3, 4], [1, 2, None, 5], 1, missing="drop"))
    [-1/2, 19/14]
    """
    check_fit_layout(layout)
    degree = listed(degree)

    def pose(x: object, y: object, w: object) -> Problem:
        points = read_observations(x, y, w, degree, basis, missing)
        plain, scales = points.system.unscaled()
        return rescaled(Fit(points._replace(system=plain), layout), scales, divide=True)

    (nodes,) = on_a_time_axis(origin, unit, nodes)
    return ask(
        pose, to, digits, axis, nodes, PerNode("values", values), PerNode("weights", weights)
    )


def check_fit_layout(layout: str) -> None:
    if check_layout(layout) == "paper":
        raise InputError('a fit has the layout "increasing" or "decreasing"')


class Totals(NamedTuple):
    """What the statistics need beside the normal equations."""

    mirrored_side: np.ndarray  # conj(side)
    weight: Element  # Σ w
    total: Element  # Σ w·y
    mirrored_total: Element
    squares: Element  # Σ w·|y|²


class Normal(NamedTuple):
    """The normal equations gram·a = side of one column."""

    gram: np.ndarray
    side: np.ndarray
    # The matrix that takes a to the coefficients, and its conjugate; `None` if it is I.
    change: tuple[np.ndarray, np.ndarray] | None
    totals: Callable[[], Totals]


class Fit(Problem):
    """One line for each column of values."""

    needs_conjugate_values = False

    def __init__(self, points: Observations, layout: str, argument: str = "values") -> None:
        self.points, self.system, self.layout = points, points.system, layout
        system, y = points.system, points.values
        self.inputs = system.inputs.with_conjugates().plus(
            values=Input(y, Role.DATA, argument),
            conjugate_values=y.conjugate()
            if self.needs_conjugate_values and not y.is_real
            else None,
            weights=points.weights,
        )
        self.lines, self.width, self.singular = len(points.counts), system.terms, system.singular

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        n, design = self.system.size, Design(self.system, kernels, given)
        w = given["weights"].reshape(n, -1) if "weights" in given else kernels.filled(1, n, 1)
        values = given["values"].reshape(n, -1)
        conjugates = given.get("conjugate_values", values).reshape(n, -1)
        first_weights = None if self.points.weights is None else w[:, 0]
        shared = design.gram(first_weights) if w.shape[1] == 1 else None
        for line in lines:
            weights = w[:, line % w.shape[1]]
            gram = design.gram(weights) if shared is None else shared
            side = design.sums((weights * values[:, line])[:, None])[:, 0]
            totals = partial(_totals, design, weights, values[:, line], conjugates[:, line])
            yield self.line(kernels, line, Normal(gram, side, None, totals))

    def line(self, kernels: Kernels, line: int, normal: Normal) -> Line:
        solution = kernels.solve_linear(normal.gram, normal.side[:, None])[:, 0]
        return solution if normal.change is None else np.matmul(normal.change[0], solution)

    def arrange(self, table: np.ndarray) -> Arranged:
        ordered = table.T[::-1] if self.layout == "decreasing" else table.T
        return ordered.reshape(self.width, *self.points.shape)

    def cost(self) -> Cost:
        system = self.system
        per_point = system.terms if system.is_monomial else system.terms**2
        operations = per_point * len(self.points.values) + self.lines * system.terms**3
        growth = 4 * system.terms * system.degree / system.size
        return Cost(operations, self.lines * self.width, growth, lost_bits=12 * system.terms)

    def shortcuts(self) -> Shortcuts:
        return Shortcuts(moments=self.moment_call(), is_linear_in_data=True)

    def moment_call(self) -> MomentCall | None:
        system, points = self.system, self.points
        degrees = system.basis.degrees(system.terms)
        constants = (system.inputs[name] for name in system.inputs.having(Role.OTHER))
        if degrees is None or min(degrees) < 0 or not all(z.is_real for z in constants):
            return None
        may_shift, problem = system.basis.spans_polynomials, partial(FromMoments, self)
        return MomentCall(
            system.nodes, points.values, points.weights, max(degrees), may_shift, problem
        )


def _totals(design: Design, w: np.ndarray, y: np.ndarray, conjugate: np.ndarray) -> Totals:
    weighted = w * conjugate
    mirrored_side = design.mirrored().sums(weighted[:, None])[:, 0]
    return Totals(mirrored_side, w.sum(), np.matmul(w, y), weighted.sum(), np.matmul(weighted, y))


class FromMoments(Problem):
    """A fit's table from the sums of powers of u = x − centre, whatever the number of points."""

    def __init__(self, fit: Fit, moments: Moments) -> None:
        self.fit, self.size = fit, moments.degree + 1
        # The functions are expanded about the centre, which takes the place of the nodes.
        self.inputs = Inputs(
            **{**fit.system.inputs.by_name, "nodes": Input(moments.centre, Role.NODES)},
            conjugate_nodes=moments.centre.conjugate(),
            sums=moments.sums,
            conjugate_sums=moments.sums.conjugate(),
        )
        self.lines, self.width, self.singular = fit.lines, fit.width, fit.singular

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        size, system, change = self.size, self.fit.system, None
        functions = Operator(system, kernels, given)
        # Column j holds the j-th function in the powers of u; the second matrix is its conjugate.
        centres = np.append(given["nodes"], given["conjugate_nodes"])
        taylor, mirrored_taylor = functions.taylor(centres, size).swapaxes(1, 2)
        if system.basis.spans_polynomials:  # Solve in u, where nothing cancels.
            identity = kernels.identity(size)
            change = (
                kernels.solve_linear(taylor, identity),
                kernels.solve_linear(mirrored_taylor, identity),
            )
        sums, conjugates = (
            given[name].reshape(self.lines, -1) for name in ("sums", "conjugate_sums")
        )
        for line in lines:
            gram, side, (squares,) = np.split(sums[line], [size * size, -1])
            gram, mirrored = gram.reshape(size, size), conjugates[line, size * size : -1]
            plain_sums = gram[0, 0], side[0], mirrored[0], squares
            if change is None:
                gram = kernels.matmul(mirrored_taylor.T, kernels.matmul(gram, taylor))
                side, mirrored = np.matmul(side, mirrored_taylor), np.matmul(mirrored, taylor)
            totals = partial(Totals, mirrored, *plain_sums)
            yield self.fit.line(kernels, line, Normal(gram, side, change, totals))

    def arrange(self, table: np.ndarray) -> Arranged:
        return self.fit.arrange(table)

    def cost(self) -> Cost:
        return self.fit.cost()._replace(operations=self.size**3)
