"""The Lebesgue constant: by how much interpolation can amplify an error in the values."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import mpmath
import numpy as np
from flint import arb, fmpq_mat, fmpq_poly, fmpz_poly

from ..fields.exact import exact_field
from ..kernels.balls import BallKernels
from ..kernels.exact import kernels_for
from ..kernels.generic import Kernels, Rows
from ..kernels.lebesgue import highest
from ..parsing.intervals import admitting_intervals
from ..parsing.objects import read_scalar, read_vector
from ..parsing.times import on_a_time_axis
from ..posing.asking import ask
from ..posing.declaration import Result, answer_function
from ..posing.node_sets import PerSet
from ..posing.signatures import FloatArray, To, UnitLike
from ..proof.entrywise import by_closed_form
from ..proof.inputs import Given, Inputs
from ..proof.problem import Analytic, Cost, Lines, Problem, Question
from ..support.errors import BackendError, InputError
from ..support.limits import ASK_FOR_DIGITS, check_limit
from ..support.verdict import Verdict
from ..systems.system import read_system
from ..values.numbers import Numbers, object_array
from ..values.precision import ARITHMETIC_LOCK, refine
from .cond import FloatOrMpf

if TYPE_CHECKING:
    import sympy

_MOST_NODES_FOR_RADICALS = 4  # The peaks are then the roots of quadratics.


@answer_function()
def lebesgue_constant(
    nodes: object,
    a: object = None,
    b: object = None,
    *,
    to: To = None,
    digits: int | None = None,
    axis: int | None = None,
    origin: object = None,
    unit: UnitLike | None = None,
) -> Result[np.floating, FloatArray, mpmath.mpf, sympy.Expr, arb]:
    """The maximum of Σ|L_i(t)| between `a` and `b`, proved and not sampled.

    L_i is the polynomial that is 1 at node i and 0 at the others. Errors in the values move the
    interpolant by at most this factor.

    Parameters
    ----------
    nodes : array_like
        Real numbers, or a family of `gv.nodes`.
    a, b : number, optional
        The ends of the interval. By default the least node and the greatest.
    to : {"exact", "float64", "float32", "arb"}, optional
        The kind of result. By default it follows up to four rational nodes, and is otherwise a
        `float`, since the exact value is then the root of a long polynomial.

    Returns
    -------
    Number

    Raises
    ------
    RepeatedNodesError
    BackendError
        For an exact result on irrational input, and for a finite field.
    InputError
        If an argument is complex, holds symbols, or cannot be read.

    Examples
    --------
    >>> lebesgue_constant([0, 1, 3])
    5/3
    >>> import gvan_exact as gv
    >>> lebesgue_constant(gv.nodes.chebyshev(2), -1, 1)
    1.4142135623730951
    """
    nodes, a, b = on_a_time_axis(origin, unit, nodes, a, b, matters="")
    if axis is None:
        nodes = admitting_intervals(read_vector, "nodes", nodes)
    is_short = axis is None and _has_a_short_form(admitting_intervals(_inputs, nodes, a, b))

    def pose(x: object, lower: object, upper: object) -> Problem:
        return LebesgueConstant(_inputs(x, lower, upper))

    default = None if is_short else FloatOrMpf
    return ask(pose, to, digits, axis, nodes, PerSet("a", a), PerSet("b", b), default=default)


def _inputs(nodes: object, a: object, b: object) -> Inputs:
    ends = {name: None if z is None else read_scalar(name, z) for name, z in zip("ab", (a, b))}
    inputs = read_system(nodes, repeats_hint="").inputs.distinct().plus(**ends)
    for name in inputs.by_name:
        if inputs[name].is_symbolic or not inputs[name].is_real:
            raise InputError(f"for a Lebesgue constant, {name} must be real, and hold no symbols")
    return inputs


def _has_a_short_form(inputs: Inputs) -> bool:
    return inputs.is_rational and len(inputs["nodes"]) <= _MOST_NODES_FOR_RADICALS


class LebesgueConstant(Analytic):
    lines = width = 1
    may_be_complex = False
    not_in_a_finite_field = "a finite field has no absolute values, so no Lebesgue constant"

    def __init__(self, inputs: Inputs) -> None:
        self.inputs = inputs

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        assert isinstance(kernels, BallKernels)
        return [[_highest(kernels, given)[0]]]

    def arrange(self, table: np.ndarray) -> np.ndarray:
        return table.reshape(())

    def cost(self) -> Cost:
        return Cost(10 * len(self.inputs["nodes"]) ** 2, 1)

    def judge(self, questions: Sequence[Question]) -> list[Verdict]:
        """It is at least 1, so only a rounding tie needs work."""
        return [Verdict.NO] if questions[0].point == 0 else by_closed_form(self, questions)

    def closed_form(self) -> np.ndarray:
        """The one real root, of the polynomials that it may be a root of, in its enclosure."""
        from ..values.positive_root import positive_root

        nodes = self.inputs["nodes"]
        if not self.inputs.is_rational:
            raise BackendError(
                "a Lebesgue constant is exact only on rational input; ask for digits="
            )
        work = 100 * len(nodes) ** 4 * nodes.height
        check_limit("operations", work, "the estimated number of operations", ASK_FOR_DIGITS)

        def enclosed(bits: int) -> tuple[arb, list[int]] | None:
            kernels = BallKernels(bits, True)
            ball, gaps = _highest(kernels, self.inputs.loaded(kernels.load))
            return (ball, gaps) if ball.rel_accuracy_bits() > bits // 4 else None

        def only_root(bits: int) -> tuple[fmpz_poly, int] | None:
            ball = refine(enclosed, bits)[0]
            inside = [
                (factor, k)
                for factor in factors
                for k, root in enumerate(_real_roots(factor))
                if root.overlaps(ball)
            ]
            return inside[0] if len(inside) == 1 else None

        factors = self._minimal_polynomials(refine(enclosed, 128)[1])
        with ARITHMETIC_LOCK:
            return object_array([positive_root(*refine(only_root, 128))])

    def _minimal_polynomials(self, gaps: list[int]) -> list[fmpz_poly]:
        """Of the values at the ends, and of the critical values of those gaps' polynomials."""
        ends = [self.inputs[name].values[0] for name in "ab" if name in self.inputs.by_name]
        field, (x,) = exact_field(Numbers(sorted(self.inputs["nodes"].values)))
        kernels, rows = kernels_for(field), range(len(x))
        values = abs(kernels.stencils(x, rows, object_array(ends), 0)).sum(axis=0) if ends else []
        found = [fmpq_poly([-value, 1]) for value in (1, *values)]
        for gap in gaps:
            signs = kernels.integers((-1) ** max(gap - i, i - gap - 1) for i in rows)
            p = fmpq_poly(list(next(kernels.interpolants(x, signs[:, None]))))
            found += [_values_at_roots(p, q) for q, _ in p.derivative().factor()[1]]
        factors = (factor for each in found for factor, _ in each.numer().factor()[1])
        return list({tuple(factor.coeffs()): factor for factor in factors}.values())


def _highest(kernels: BallKernels, given: Given) -> tuple[arb, list[int]]:
    return highest(kernels, given["nodes"], [given[n][0] if n in given else None for n in "ab"])


def _real_roots(factor: fmpz_poly) -> list[arb]:
    """In ascending order."""
    roots: list[Any] = factor.complex_roots()  # Its stub leaves out the multiplicities.
    return [z.real for z, _ in roots if z.imag == 0]


def _values_at_roots(p: fmpq_poly, q: fmpq_poly) -> fmpq_poly:
    """The characteristic polynomial of multiplication by p modulo q. Its roots are p at q's."""
    rows = (p.left_shift(k) % q for k in range(q.degree()))
    return fmpq_mat([[row[j] for j in range(q.degree())] for row in rows]).charpoly()
