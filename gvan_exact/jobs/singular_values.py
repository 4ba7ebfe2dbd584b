"""Singular values, each with a relative guarantee of its own."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..dense.eigenvalues import root
from ..dense.rectangle import Rectangle
from ..dense.spectrum import Spectrum
from ..kernels.generic import Kernels, Rows
from ..parsing.times import on_a_time_axis
from ..posing.asking import ask
from ..posing.declaration import Array, answer_function
from ..posing.signatures import BasisLike, Counts, To, UnitLike
from ..proof.inputs import Given
from ..proof.problem import Analytic, Cost, Lines, Problem, Question
from ..support.verdict import Verdict
from ..systems.layouts import Layout, check_layout
from ..systems.points import read_any_system
from ..values.numbers import object_array
from ..values.precision import ARITHMETIC_LOCK
from ..values.scalars import square_root


@answer_function("svd", "1,1.000001,1.000002 --terms 10", axes=1)
def singular_values(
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
    """The singular values of V, of any shape, largest first.

    The smallest is as accurate as the largest, and those past the rank are exactly 0. Nodes may
    repeat. In the monomial basis V is not formed, so a million terms cost little.

    Parameters
    ----------
    to : {"exact", "float64", "float32", "arb"}, optional
        The kind of result; floats are correctly rounded. By default it follows the input.

    Returns
    -------
    Array
        A real vector, as long as the shorter side of V. It is the same in every layout.

    Raises
    ------
    BackendError
        For an exact result, unless the rank is at most 2 or the characteristic polynomial of V*·V
        is rational; and for a finite field.

    Examples
    --------
    >>> singular_values(["1", "1.000001", "1.000002"], 10, to="float64").tolist()[-1]
    9.380854971675549e-12
    >>> list(singular_values([1, -1, 1], 4))
    [2*sqrt(2), 2, 0]
    """
    check_layout(layout)

    def pose(x: object) -> Problem:
        return SingularValues(
            Rectangle(read_any_system(x, multiplicities, basis, terms, is_square=False))
        )

    return ask(pose, to, digits, axis, *on_a_time_axis(origin, unit, nodes), basis=basis)


class SingularValues(Analytic):
    lines = 1
    may_be_complex = False
    not_in_a_finite_field = "a finite field has no norms, so no singular values"

    def __init__(self, rectangle: Rectangle) -> None:
        self.rectangle, self.spectrum = rectangle, Spectrum(rectangle)
        self.inputs, self.width = rectangle.whole.inputs, rectangle.order

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        return [list(map(root, self.spectrum.enclosures()))]

    def arrange(self, table: np.ndarray) -> np.ndarray:
        return table[0]

    def cost(self) -> Cost:
        return Cost(self.rectangle.operations, self.width, lost_bits=self.rectangle.lost_bits)

    def closed_form(self) -> np.ndarray:
        from ..dense.exact_spectrum import exact_squares

        with ARITHMETIC_LOCK:
            return object_array(map(square_root, exact_squares(self.spectrum)))

    def judge(self, questions: Sequence[Question]) -> list[Verdict]:
        return [self.spectrum.is_value(place, point**2) for place, _, point in questions]
