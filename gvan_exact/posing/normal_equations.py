"""A fit as a problem: its normal equations, from the points or from their sums of powers."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from ..kernels.generic import Element, Kernels, Line, Rows
from ..kernels.moments import Moments
from ..proof.inputs import Given, Input, Role
from ..proof.problem import Arranged, Cost, Lines, MomentCall, Problem, Shortcuts, WordCall
from ..systems.binding import bind
from ..systems.fits_in_words import fitting
from ..systems.least_squares import Design
from ..systems.monomials import MonomialOperator
from ..systems.operator import Operator
from ..systems.point_sums import point_moments
from ..systems.points import PointSystem
from ..values.doubles import Doubles
from ..values.numbers import Numbers
from .observations import Observations

_MOST_TERMS_IN_WORDS = 18  # Past this, elimination in three words loses too much.
_NO_WEIGHTS = Doubles(np.zeros(0))
_OPTIONS = Doubles(np.array([1, 0])), Doubles(np.array([1, 1]))  # As c/moments.h reads them.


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
    # The functions whose coefficients a holds, and their conjugates. They take x − centre.
    functions: tuple[Operator, Operator]
    centres: np.ndarray  # The centre, and its conjugate.


class Fit(Problem):
    """One line for each column of values: its coefficients, or what a subclass makes of them."""

    needs_conjugate_values = False
    gives_coefficients = True

    def __init__(self, points: Observations, layout: str, argument: str = "values") -> None:
        self.points, self.system, self.layout = points, points.system, layout
        system, y = points.system, points.values
        self.inputs = system.inputs.with_conjugates().plus(
            values=Input(y, Role.DATA, argument),
            conjugate_values=y.conjugate()
            if self.needs_conjugate_values and not y.is_real
            else None,
            weights=points.weights,
            sigma=points.sigma,
        )
        self.further: dict[str, Numbers | None] = {}  # A subclass's inputs, which `line` needs.
        self.lines, self.width, self.singular = len(points.counts), system.terms, system.singular

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        n, design = self.system.size, Design(self.system, kernels, given)
        w = given["weights"].reshape(n, -1) if "weights" in given else kernels.filled(1, n, 1)
        if "sigma" in given:
            w = w / (given["sigma"] * given["sigma"]).reshape(n, -1)
        values = given["values"].reshape(n, -1)
        conjugates = given.get("conjugate_values", values).reshape(n, -1)
        first_weights = w[:, 0] if "weights" in given or "sigma" in given else None
        shared = design.gram(first_weights) if w.shape[1] == 1 else None
        for line in lines:
            weights = w[:, line % w.shape[1]]
            gram = design.gram(weights) if shared is None else shared
            side = design.sums((weights * values[:, line])[:, None])[:, 0]
            totals = partial(_totals, design, weights, values[:, line], conjugates[:, line])
            normal = Normal(
                gram, side, None, totals, (design.v, design.conjugate), kernels.zeros(2)
            )
            yield self.line(kernels, line, normal, given)

    def line(self, kernels: Kernels, line: int, normal: Normal, given: Given) -> Line:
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
        points = self.points
        dense = fitting(self.system, points.values, points.weights, points.sigma)
        return Shortcuts(
            words=self.word_call(), moments=self.moment_call(), dense=dense, is_linear_in_data=True
        )

    def word_call(self) -> WordCall | None:
        system, (_, y, w, _, _, sigma) = self.system, self.points
        is_small = self.lines == 1 and system.terms <= _MOST_TERMS_IN_WORDS
        if not (system.is_plain and is_small) or (w and sigma):
            return None
        inputs = system.nodes, y, w or sigma or _NO_WEIGHTS, _OPTIONS[sigma is not None]
        return WordCall("fit", inputs, system.terms - 1)

    def moment_call(self) -> MomentCall | None:
        system, points = self.system, self.points
        may_shift, problem = system.basis.spans_polynomials, partial(FromMoments, self)
        if isinstance(system, PointSystem):
            sums = partial(point_moments, system, points.values, points.weights, points.sigma)
            return MomentCall(system.nodes, points.values, None, 0, True, problem, own_sums=sums)
        degrees = system.basis.degrees(system.terms)
        constants = (system.inputs[name] for name in system.inputs.having(Role.OTHER))
        if degrees is None or min(degrees) < 0 or (points.weights and points.sigma):
            return None
        if not all(z.is_real for z in constants):
            return None
        return MomentCall(
            system.nodes,
            points.values,
            points.weights or points.sigma,
            max(degrees),
            may_shift,
            problem,
            has_sigma=points.sigma is not None,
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
        self.inputs = fit.system.inputs.replacing(
            nodes=Input(moments.centre, Role.NODES),
            conjugate_nodes=moments.centre.conjugate(),
            sums=moments.sums,
            conjugate_sums=moments.sums.conjugate(),
            **fit.further,
        )
        self.lines, self.width, self.singular = fit.lines, fit.width, fit.singular

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        size, system, change = self.size, self.fit.system, None
        kind = MonomialOperator if system.is_monomial else Operator
        v = (bind if system.basis.variables else kind)(system, kernels, given)
        centres = np.append(given["nodes"], given["conjugate_nodes"])
        # Polynomials are solved for in u, where nothing cancels. Other functions have the centre 0.
        in_powers = getattr(system.basis, "spans_its_powers", system.basis.spans_polynomials)
        if self.fit.gives_coefficients or not in_powers:
            # Column j is the j-th function in the powers of u; the second matrix is its conjugate.
            taylor, mirrored_taylor = v.taylor(centres, size).swapaxes(1, 2)
        if self.fit.gives_coefficients and in_powers:
            identity = kernels.identity(size)
            change = (
                kernels.solve_linear(taylor, identity),
                kernels.solve_linear(mirrored_taylor, identity),
            )
        sums, conjugates = (
            given[name].reshape(self.lines, -1) for name in ("sums", "conjugate_sums")
        )
        if system.basis.variables:  # Such an operator subtracts any centre itself.
            centres = kernels.zeros(2)
        for line in lines:
            gram, side, (squares,) = np.split(sums[line], [size * size, -1])
            gram, mirrored = gram.reshape(size, size), conjugates[line, size * size : -1]
            plain_sums = gram[0, 0], side[0], mirrored[0], squares
            if not in_powers:
                gram = kernels.matmul(mirrored_taylor.T, kernels.matmul(gram, taylor))
                side, mirrored = np.matmul(side, mirrored_taylor), np.matmul(mirrored, taylor)
            totals = partial(Totals, mirrored, *plain_sums)
            yield self.fit.line(
                kernels, line, Normal(gram, side, change, totals, (v, v), centres), given
            )

    def arrange(self, table: np.ndarray) -> Arranged:
        return self.fit.arrange(table)

    def cost(self) -> Cost:
        return self.fit.cost()._replace(operations=self.size**3)
