"""Answers that are nodes with their weights: what `gauss` and `from_moments` share."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence

import numpy as np
from flint import arb

from ..fields.effort import OutOfEffortError
from ..kernels.generic import Kernels, Rows
from ..proof.inputs import Given, Input, Inputs, Role
from ..proof.judge import judge
from ..proof.problem import Analytic, Arranged, Cost, Lines, Problem, Question
from ..proof.results.exact import expressions
from ..support.caching import cached_property
from ..support.errors import LimitError, UndecidableError
from ..support.limits import ASK_FOR_DIGITS, check_limit
from ..support.verdict import Verdict
from ..values.numbers import Numbers, object_array
from ..values.orthogonal import JacobiSpectrum, horner_loss
from ..values.precision import working_precision
from ..values.roots import gaps
from ..values.scalars import to_sympy


class WeightedNodes(Problem):
    """A line for each node: the node, and the residue there of scale·N/P.

    That is scale·N(t)/P'(t), where t is the node, or the point of `roots` that it stands for. So an
    exact weight is written in its own node.
    """

    width = 2

    def __init__(
        self,
        nodes: Numbers,
        numerator: Numbers,
        denominator: Numbers,
        roots: Numbers | None = None,
        scale: Numbers | None = None,
    ) -> None:
        self.lines, others = len(nodes), {"roots": roots, "scale": scale}
        self.inputs = Inputs(
            nodes=Input(nodes, Role.NODES), numerator=numerator, denominator=denominator, **others
        )

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        t, slope = (
            given.get("roots", given["nodes"])[lines],
            kernels.derivative(given["denominator"]),
        )
        with np.errstate(all="ignore"):  # FLINT may leave a flag set, which NumPy would report.
            weights = kernels.evaluate(given["numerator"], t) / kernels.evaluate(slope, t)
        return np.stack([given["nodes"][lines], weights * given.get("scale", kernels.one)], axis=1)

    def arrange(self, table: np.ndarray) -> Arranged:
        return table[:, 0], table[:, 1]

    def cost(self) -> Cost:
        return Cost(self.lines**2, 2 * self.lines, lost_bits=3 * self.lines)


class EnclosedRule(Analytic):
    """The same table, by a formula for balls alone. The long exact polynomials are formed only for
    a closed form, or to decide a zero or a tie.
    """

    width = 2

    @abstractmethod
    def pose_exactly(self) -> WeightedNodes: ...

    @cached_property
    def exact(self) -> WeightedNodes:
        return self.pose_exactly()

    def arrange(self, table: np.ndarray) -> Arranged:
        return table[:, 0], table[:, 1]

    def closed_form(self) -> np.ndarray:
        if not (polynomial := self.exact.inputs["denominator"]).is_rational:
            # Each power of a node in a weight spells out the whole polynomial.
            size = sum(to_sympy(c).count_ops() for c in polynomial.values)
            what = "the estimated number of terms in the closed form"
            check_limit("terms", 20 * self.lines**2 * size, what, ASK_FOR_DIGITS)
        return expressions(self.exact)

    def judge(self, questions: Sequence[Question]) -> list[Verdict]:
        try:
            return judge(self.exact, questions)
        except (LimitError, OutOfEffortError, UndecidableError):
            if self.inputs.is_rational:
                raise
            return [Verdict.UNKNOWN] * len(questions)


def christoffel_numbers(
    kernels: Kernels, zeros: JacobiSpectrum, x: np.ndarray, rows: Rows
) -> np.ndarray:
    """The weights of the Gauss rule with the total 1, from ascending balls x around its nodes.

    With Q = p_{n−1}, λ_i = p_n'(x_i) and u_i = Q(x_i)/λ_i, a weight is Π couplings / (u_i·λ_i²), by
    the formula of Christoffel and Darboux. Horner's rule would widen a ball by a few bits a degree,
    so Q is evaluated at the exact midpoint m. The u_j are the residues of Q/p_n, which are positive
    and add up to 1. So Q(m) / Π_{j≠i} (m − x_j) = u_i + (m − x_i)·Σ_{j≠i} u_j/(m − x_j) is within
    radius/gap of u_i (derived here). Cost: O(n) for each of the rows.
    """
    products, chosen = kernels.differences(x, rows), x[rows]
    with working_precision(kernels.bits + horner_loss(x.astype(float))):  # type: ignore[attr-defined]
        values = zeros.polynomials()[1].evaluate([z.mid() for z in chosen], "iter")
    slack = object_array(arb(0, z.rad()) for z in chosen) / object_array(gaps(list(x)))[rows]
    norm = kernels.product(object_array(zeros.term_balls()[zeros.n :]))
    return norm / ((object_array(values) / products + slack) * products * products)
