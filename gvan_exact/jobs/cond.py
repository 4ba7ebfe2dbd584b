"""The condition number ‖V‖·‖V⁺‖, true however large it is."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import reduce
from typing import TYPE_CHECKING, Literal

import mpmath
import numpy as np
from flint import arb
from mpmath import libmp

from ..dense.dominant import dominant_eigenvalue
from ..dense.eigenvalues import eigenvalues, root
from ..dense.rectangle import Rectangle
from ..dense.spectrum import Spectrum
from ..dense.strips import conjugates
from ..kernels.balls import BallKernels
from ..kernels.generic import Kernels, Rows
from ..parsing.times import on_a_time_axis
from ..posing.asking import ask
from ..posing.declaration import Result, answer_function
from ..posing.signatures import BasisLike, Counts, FloatArray, To, UnitLike
from ..proof.batch import Batch
from ..proof.entrywise import by_closed_form
from ..proof.inputs import Given
from ..proof.problem import Analytic, Cost, Lines, Problem, Question
from ..proof.results.exact import expressions
from ..proof.results.expansions import Expansions
from ..support.errors import InputError, SingularError, brief
from ..support.verdict import Verdict
from ..systems.layouts import Layout, check_layout
from ..systems.points import read_any_system
from ..systems.rescaled import rescaled
from ..values.numbers import object_array
from ..values.precision import ARITHMETIC_LOCK
from .inverse import Inverse
from .matrix import Entries
from .pinv import pinv_problem

if TYPE_CHECKING:
    import sympy

Norm = int | float | Literal["fro", "inf", "1", "2"]

_SPARE_BITS = 64  # Of the working precision, that an eigenvalue's iteration need not deliver.


@answer_function()
def cond(
    nodes: object,
    p: Norm = 2,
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
) -> Result[np.floating, FloatArray, mpmath.mpf, sympy.Expr, arb]:
    """The condition number ‖V‖·‖V⁻¹‖; for a rectangular matrix, ‖V‖·‖V⁺‖.

    Parameters
    ----------
    p : {1, 2, inf, "fro"}
        The norm. For 2 the result is the largest singular value over the smallest.
    to : {"exact", "float64", "float32", "arb"}, optional
        The kind of result; floats are correctly rounded. By default a `float`.

    Returns
    -------
    float, mpmath.mpf or sympy.Expr
        Unless asked otherwise, a correctly rounded float, or an `mpf` if it is too large for one.

    Raises
    ------
    RepeatedNodesError
        If V lacks full rank because two nodes are equal.
    SingularError
        If it lacks full rank for another reason.
    BackendError
        For p = 2 and an exact result, where `singular_values` has none; and for a finite field.

    Examples
    --------
    >>> cond([0, 1, 2], p=1)
    15.0
    >>> cond([1, -1], terms=3, to="exact")
    sqrt(2)
    """
    norm = _read_norm(p)
    if check_layout(layout) == "paper":
        norm = {"1": "inf", "inf": "1"}.get(norm, norm)

    def pose(x: object) -> Problem:
        is_square = terms is None and getattr(basis, "size", None) is None
        rectangle = Rectangle(read_any_system(x, multiplicities, basis, terms, is_square=is_square))
        if rectangle.rank < rectangle.order:
            if rectangle.size <= rectangle.terms or rectangle.system.basis.spans_polynomials:
                rectangle.system.check_distinct()
            has_null_vector = rectangle.system.basis.variables and rectangle.size >= rectangle.terms
            raise SingularError(
                f"V has rank {rectangle.rank}, not {rectangle.order}, so its condition number is "
                f"infinite{f'; {rectangle.system.singular}' if has_null_vector else ''}"
            )
        return SpectralCondition(rectangle) if norm == "2" else EntrywiseCondition(rectangle, norm)

    (nodes,) = on_a_time_axis(origin, unit, nodes)
    return ask(pose, to, digits, axis, nodes, default=FloatOrMpf, basis=basis)


def _read_norm(p: object) -> str:
    names = {1: "1", 2: "2", math.inf: "inf"}
    if isinstance(p, str) and p in (*names.values(), "fro"):
        return p
    for number, name in names.items():
        if not isinstance(p, str | bool | np.ndarray) and p == number:
            return name
    raise InputError(f'p must be 1, 2, inf or "fro", not {brief(p)}')


class Condition(Analytic):
    """Of a matrix of full rank. The lines of `inverse` are the columns of V⁺."""

    lines = width = 1
    may_be_complex = False
    not_in_a_finite_field = "a finite field has no norms, so no condition number"

    def __init__(self, rectangle: Rectangle) -> None:
        self.rectangle, self.inputs = rectangle, rectangle.whole.inputs
        self.is_square = rectangle.size == rectangle.terms
        self.inverse = (
            rescaled(Inverse(rectangle.system, "increasing"), rectangle.scales, divide=True)
            if self.is_square
            else pinv_problem(rectangle, "increasing")
        )

    def arrange(self, table: np.ndarray) -> np.ndarray:
        return table.reshape(())


def _enclosed(problem: Problem, kernels: Kernels) -> Lines:
    assert isinstance(kernels, BallKernels)
    return problem.compute(kernels, range(problem.lines), problem.inputs.loaded(kernels.load))


class EntrywiseCondition(Condition):
    def __init__(self, rectangle: Rectangle, norm: str) -> None:
        super().__init__(rectangle)
        self.norm = norm
        self.matrix = rescaled(Entries(rectangle.system, "increasing"), rectangle.scales)

    def cost(self) -> Cost:
        inverse = self.inverse.cost()
        return Cost(inverse.operations, 1, lost_bits=inverse.lost_bits + 16)

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        transposed = {"1": "inf", "inf": "1"}.get(self.norm, self.norm)
        first = _entrywise_norm(_enclosed(self.matrix, kernels), self.norm)
        return [[first * _entrywise_norm(_enclosed(self.inverse, kernels), transposed)]]

    def closed_form(self) -> np.ndarray:
        from ..dense.exact_cond import entrywise_condition

        with ARITHMETIC_LOCK:
            matrix, inverse = expressions(self.matrix), expressions(self.inverse).T
            return object_array([entrywise_condition(matrix, inverse, self.norm)])

    def judge(self, questions: Sequence[Question]) -> list[Verdict]:
        """A condition number is at least 1, so only a rounding tie needs work."""
        return [Verdict.NO] if questions[0].point == 0 else by_closed_form(self, questions)


def _entrywise_norm(rows: Lines, norm: str) -> arb:
    sizes = (object_array(map(abs, row)) for row in rows)
    if norm == "fro":
        return root(sum((np.matmul(row, row) for row in sizes), arb(0)))
    sums = (row.sum() for row in sizes) if norm == "inf" else reduce(np.add, sizes)
    return reduce(arb.max, sums)


class SpectralCondition(Condition):
    """√(λ_max / λ_min) of the Gram matrix. Where one of them stands apart, it is found alone."""

    def __init__(self, rectangle: Rectangle) -> None:
        super().__init__(rectangle)
        self.spectrum = Spectrum(rectangle)

    def cost(self) -> Cost:
        loss = self.inverse.cost().lost_bits if self.is_square else self.rectangle.lost_bits
        return Cost(self.rectangle.operations, 1, lost_bits=loss)

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        assert isinstance(kernels, BallKernels)
        if known := self.spectrum.known():
            return [[root(arb(known[0]) / known[-1])]]
        gram, accuracy = self.spectrum.gram(), kernels.bits - self.cost().lost_bits - _SPARE_BITS
        largest = dominant_eigenvalue(gram, accuracy)
        least = dominant_eigenvalue(-gram, accuracy)
        if least is not None and least.rel_accuracy_bits() >= accuracy:
            reciprocal = -1 / least
        elif self.is_square:  # V⁻¹ has a closed form, so the precision need not span the spectrum.
            rows = np.stack(list(map(object_array, _enclosed(self.inverse, kernels))))
            inverse = kernels.matmul(np.stack(list(map(conjugates, rows))), rows.T)
            reciprocal = _largest(inverse, dominant_eigenvalue(inverse, accuracy))
        else:
            largest, smallest = eigenvalues(gram, [0, len(gram) - 1])
            reciprocal = 1 / smallest
        return [[root(_largest(gram, largest) * reciprocal)]]

    def closed_form(self) -> np.ndarray:
        from ..dense.exact_cond import spectral_condition

        with ARITHMETIC_LOCK:
            return object_array([spectral_condition(self.spectrum)])

    def judge(self, questions: Sequence[Question]) -> list[Verdict]:
        return [
            self.spectrum.is_ratio(point**2) if point else Verdict.NO for *_, point in questions
        ]


def _largest(matrix: np.ndarray, found: arb | None) -> arb:
    return eigenvalues(matrix, [0])[0] if found is None else found


class FloatOrMpf(Expansions):
    """It keeps the exponent apart, for a result that overflows."""

    least_accuracy = 80

    def deliver(self, batch: Batch) -> object:
        if math.isfinite(self.rounded[0]):
            return float(self.rounded[0])
        raw = libmp.mpf_shift(libmp.from_float(self.head[0]), int(self.exponent[0]))
        return mpmath.mp.make_mpf(raw)
