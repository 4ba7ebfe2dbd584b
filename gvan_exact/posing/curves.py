"""The curve of a fit. It is proved from the data, since rounded coefficients may cancel."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from flint import arb, fmpq

from ..arithmetic.floats import to_floats
from ..kernels.balls import BallKernels
from ..kernels.generic import Kernels, Line
from ..parsing.objects import Shape
from ..proof.inputs import Given
from ..proof.problem import Arranged, Cost, Problem, Shortcuts
from ..support.errors import InputError, RoundingWarning, warn
from ..systems.binding import bind
from ..systems.fits_in_words import fitting
from ..values.doubles import Doubles, Multiples, Stack
from ..values.numbers import Numbers, approximations
from ..values.precision import working_precision
from ..values.scalars import from_parts, parts
from .normal_equations import Fit, Normal
from .observations import Observations
from .point_rules import read_place
from .square_roots import SquareRoots, real_part

_NOTICEABLE = 1e-6  # Of the largest value.


class Curve(Fit):
    """A line is one column's curve, or a derivative of it, at each of the points."""

    gives_coefficients = False

    def __init__(self, data: Observations, at: Numbers, shape: Shape, order: int) -> None:
        # The curve depends only on the space that the functions span.
        super().__init__(data._replace(system=data.system.by_span()), "increasing")
        self.order, self.width = order, math.prod(shape)
        self.shape = (self.width, self.lines) if self.lines > 1 else shape
        if isinstance(self.singular, str):
            self.singular += ", or at one of the points"
        self.take(at=at)

    def take(self, **inputs: Numbers | None) -> None:
        self.further |= inputs
        self.inputs = self.inputs.plus(**inputs)

    def line(self, kernels: Kernels, line: int, normal: Normal, given: Given) -> Line:
        a = kernels.solve_linear(normal.gram, normal.side[:, None])
        u = given["at"] - normal.centres[:1]
        return normal.functions[0].combinations(a, u, self.order)[:, 0]

    def arrange(self, table: np.ndarray) -> Arranged:
        return table.T.reshape(self.shape)

    def cost(self) -> Cost:
        cost = super().cost()
        return cost._replace(operations=cost.operations + cost.entries * self.system.terms)

    def shortcuts(self) -> Shortcuts:
        points, dense = self.points, None
        if not self.order:
            dense = fitting(
                self.system, points.values, points.weights, points.sigma, self.inputs["at"]
            )
        return Shortcuts(moments=self.moment_call(), dense=dense, is_linear_in_data=True)


class Prediction(Curve):
    """One line: the curve r·a at each point, then its variance s²·r·G⁻¹·r*.

    Here r is the functions at the point, G the normal matrix, and s² the residual sum of squares
    over the degrees of freedom.
    """

    needs_conjugate_values = True

    def __init__(self, data: Observations, at: Numbers, shape: Shape, order: int) -> None:
        super().__init__(data, at, shape, order)
        self.width *= 2
        self.take(conjugate_at=None if at.is_real else at.conjugate())

    def line(self, kernels: Kernels, line: int, normal: Normal, given: Given) -> Line:
        terms, totals = self.system.terms, normal.totals()
        points = given["at"], given.get("conjugate_at", given["at"])
        rows, mirrored = (
            v.values(z - normal.centres[k : k + 1], self.order)
            for k, (v, z) in enumerate(zip(normal.functions, points))
        )
        right = np.column_stack([normal.side, kernels.identity(terms)])
        solved = kernels.solve_linear(normal.gram, right)
        residual = totals.squares - np.matmul(totals.mirrored_side, solved[:, 0])
        noise = residual / kernels.integers([self.points.counts[line] - terms])[0]
        products = kernels.matmul(rows, solved)
        return [*products[:, 0], *(products[:, 1:] * mirrored).sum(axis=1) * noise]

    def arrange(self, table: np.ndarray) -> Arranged:
        return tuple(half.reshape(self.shape) for half in np.split(table[0], 2))

    def shortcuts(self) -> Shortcuts:
        return Shortcuts(moments=self.moment_call())


class PredictionErrors(SquareRoots):
    def shortcuts(self) -> Shortcuts:
        return Shortcuts(moments=self.moment_call())

    def finish(self, result: Any) -> object:
        return result[0], real_part(result[1])


def curve_at(kind: type[Curve], data: Observations, name: str, at: object, order: object) -> Curve:
    system, *place = read_place(data.system, name, at, order)
    return kind(data._replace(system=system), *place)  # type: ignore[arg-type]


def predicted(data: Observations, at: object, order: object) -> Problem:
    count = (prediction := curve_at(Prediction, data, "points", at, order)).width // 2
    return PredictionErrors(prediction, range(count, 2 * count), np.arange(2 * count) >= count)


class InWindow(Curve):
    """The curve in the powers of t, where t from −1 to 1 gives x = middle + half·t in `domain`."""

    def __init__(self, data: Observations) -> None:
        if (system := data.system).basis.variables:
            raise InputError("a NumPy Polynomial has one variable; use predict")
        degrees = system.basis.degrees(system.terms)
        if degrees is None or min(degrees) < 0 or system.inputs.is_symbolic:
            raise InputError("a NumPy Polynomial can hold neither symbols nor negative powers")
        nodes = to_floats(system.nodes, "float64")
        self.domain = np.polynomial.polyutils.getdomain(nodes)
        if self.domain[0] == self.domain[1]:
            self.domain = self.domain + np.array([-1, 1]) * max(1, abs(self.domain[0]) / 2)
        ends = list(zip(*map(parts, Doubles(self.domain).values)))
        middle, half = (
            Numbers([from_parts(*((b + sign * a) / fmpq(2) for a, b in ends))]) for sign in (1, -1)
        )
        super().__init__(data, middle, (max(degrees) + 1,), 0)
        self.width = max(degrees) + 1
        self.take(half=half)

    def line(self, kernels: Kernels, line: int, normal: Normal, given: Given) -> Line:
        a = kernels.solve_linear(normal.gram, normal.side[:, None])[:, 0]
        taylor = normal.functions[0].taylor(given["at"] - normal.centres[:1], self.width)[0]
        return np.matmul(a, taylor) * kernels.powers(given["half"], self.width)[0]

    def shortcuts(self) -> Shortcuts:
        return Shortcuts(moments=self.moment_call())


def warn_if_rounding_moves_the_curve(data: Observations, result: object, layout: str) -> None:
    """Rounding moves the curve at x by up to Σ |p_j(x)|·ulp(c_j)/2. That is an estimate here:
    it is taken at the outermost nodes, and at the one nearest to 0."""
    if not isinstance(result, np.ndarray) or result.dtype.kind not in "fc":
        return
    system, step = data.system, -1 if layout == "decreasing" else 1
    with np.errstate(all="ignore"):
        sizes = np.abs(result).reshape(system.terms, -1)[::step]
        moved = (_sizes_of_the_functions(data) @ sizes).max(axis=0)
        values = np.abs(_floats(data.values)).reshape(system.size, -1)
        share = np.fmax.reduce(moved / values.max(axis=0)) * np.finfo(result.dtype).eps / 2
    if _NOTICEABLE < share < math.inf:  # What overflows has a warning of its own.
        warn(
            f"these coefficients cancel: rounded to {result.dtype}, they can miss the fitted curve "
            f"by about 1e{round(math.log10(share))} times the largest value. Ask for the curve "
            "itself with at=, fit in a basis on the range of the nodes, or ask for digits=",
            RoundingWarning,
        )


def most_cancelling_set(data: Observations, results: np.ndarray, layout: str) -> int:
    """Of many node sets, the one whose terms are largest beside its values, were they powers."""
    x, y = (
        np.abs(z.sets * float(z.step) if isinstance(z, Stack) else _floats(z)).max(axis=-1)
        for z in (data.system.nodes, data.values)
    )
    terms = np.abs(results).reshape(-1, data.system.terms)[
        :, :: -1 if layout == "decreasing" else 1
    ]
    with np.errstate(all="ignore"):
        shares = np.polynomial.polynomial.polyval(x, terms.T, tensor=False) / y
    return int(np.where(np.isfinite(shares), shares, 0).argmax())


def _floats(numbers: Numbers) -> np.ndarray:
    if isinstance(numbers, Multiples):
        return np.asarray(numbers.counts * float(numbers.step))
    return approximations(numbers) if numbers.doubles is None else numbers.doubles


def _sizes_of_the_functions(data: Observations) -> np.ndarray:
    system, x = data.system, _floats(data.system.nodes)
    if system.is_monomial:
        return np.abs(x).max() ** np.arange(system.terms)[None, :]
    x = x.reshape(system.size, -1)
    sizes = np.column_stack([x.real, np.abs(x).sum(axis=1)])
    places = np.arange(x.size).reshape(x.shape)[[*sizes.argmin(0), *sizes.argmax(0)]].ravel()
    bits = 64 + 2 * system.recurrence_loss
    with working_precision(bits):
        kernels = BallKernels(bits, system.inputs.is_real)
        inputs = system.inputs.replacing(nodes=system.nodes.pick(places))
        given = inputs.loaded(kernels.load)
        rows = bind(system, kernels, given).values(given["nodes"])
        return np.array([[float(arb(abs(z))) for z in row] for row in rows])
