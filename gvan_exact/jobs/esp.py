"""Elementary symmetric polynomials."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator

import numpy as np

from ..kernels.balls import widening_bits
from ..kernels.generic import Kernels, Line, Rows
from ..parsing.objects import read_vector
from ..posing.asking import ask
from ..posing.declaration import Array, answer_function
from ..posing.signatures import To
from ..proof.inputs import Given, Input, Inputs, Role
from ..proof.logarithms import Logarithms
from ..proof.problem import Cost, Lines, Problem, Shortcuts, WordCall
from ..proof.symmetry import Symmetry, symmetries, zeros_without
from ..support.caching import cached_property
from ..support.errors import InputError
from ..support.limits import check_limit
from ..values.numbers import Numbers, object_array
from ..values.scalars import read_count, read_flag


@answer_function(
    "esp", "1..19", axes=lambda given: 1 + (given["leave_one_out"] or given["leave_two_out"])
)
def esp(
    nodes: object,
    up_to: int | None = None,
    leave_one_out: bool = False,
    *,
    leave_two_out: bool = False,
    log: bool = False,
    to: To = None,
    digits: int | None = None,
    axis: int | None = None,
) -> Array:
    """The elementary symmetric polynomials σ_0 … σ_N. Nodes may repeat.

    Parameters
    ----------
    up_to : int, optional
        The last degree. σ_j is 0 for j above the number of nodes.
    leave_one_out : bool
        A row for each omitted node.
    leave_two_out : bool
        A row for each omitted pair: (0, 1), (0, 2), … (1, 2), …, as `itertools.combinations`.
    log : bool
        Natural logarithms, which cannot overflow: −inf for 0, and complex unless every σ is ≥ 0.

    Returns
    -------
    Array
        A vector, or a matrix of rows.

    Examples
    --------
    >>> list(esp([1, 2, 3]))
    [1, 6, 11, 6]
    >>> esp([1, 2, 3], leave_one_out=True).tolist()
    [[1, 5, 6], [1, 4, 3], [1, 3, 2]]
    >>> float(esp([1.0] * 2000, log=True)[1000])
    1382.2679935374802
    """
    one, two = read_flag("leave_one_out", leave_one_out), read_flag("leave_two_out", leave_two_out)
    if one and two:
        raise InputError("give leave_one_out or leave_two_out, not both")
    if up_to is not None:
        check_limit("nodes", up_to := read_count("up_to", up_to), "up_to")
    is_log = read_flag("log", log)

    def pose(x: object) -> Problem:
        problem = sigma_problem(read_vector("nodes", x), up_to, one + 2 * two)
        return Logarithms(problem, problem.evident_signs()) if is_log else problem

    return ask(pose, to, digits, axis, nodes, sets_are_alike=True)


def sigma_problem(x: Numbers, up_to: int | None, omitted: int) -> Sigma:
    if omitted > len(x):
        raise InputError("leave_two_out needs at least two nodes")
    problem = Sigma(x, up_to, omitted)
    if x.known_distinct and len(x) > 1 and not omitted:
        check_limit("operations", problem.cost().operations, "the estimated number of operations")
        if (master := x.master_polynomial()) is not None:
            known = (c * (-1) ** j for j, c in enumerate(master.coeffs()[::-1]))
            return KnownSigma(Numbers(known, x.origin, x.is_complex), problem.width)
    return problem


class Sigma(Problem):
    """One line for each way to omit `omitted` nodes: 0, 1 or 2."""

    def __init__(self, x: Numbers, up_to: int | None, omitted: int) -> None:
        self.x, self.inputs = x, Inputs(nodes=Input(x, Role.NODES))
        self.omitted, self.count = omitted, len(x) - omitted
        self.lines = math.comb(len(x), omitted)
        self.width = 1 + (self.count if up_to is None else up_to)
        self.top = min(self.count, self.width - 1)

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        padding = kernels.zeros(self.width - 1 - self.top)
        return ([*row, *padding] for row in self._rows(kernels, lines, given["nodes"]))

    def _rows(self, kernels: Kernels, lines: Rows, x: np.ndarray) -> Iterator[Line]:
        if self.omitted == 0:
            yield kernels.esp(x, self.top)
        elif self.omitted == 1:
            yield from self._without_one(kernels, lines, x)
        else:
            for i, pairs in itertools.groupby(
                self._omissions[lines].tolist(), lambda pair: pair[0]
            ):
                yield from self._without_one(kernels, [j - 1 for _, j in pairs], np.delete(x, i))

    def _without_one(self, kernels: Kernels, rows: Rows, x: np.ndarray) -> Lines:
        if self.top == self.count:
            return (quotient[::-1] for quotient in kernels.quotients(-x, rows))
        leading = kernels.esp(x, self.top + 1)[::-1]  # All of Π (t + x_k) that the quotient needs.
        return (kernels.deflate(leading, -x[i])[::-1] for i in rows)

    @cached_property
    def _omissions(self) -> np.ndarray:
        """A row for each line."""
        subsets = itertools.combinations(range(len(self.x)), self.omitted)
        return np.array(list(subsets), int).reshape(self.lines, self.omitted)

    def arrange(self, table: np.ndarray) -> np.ndarray:
        return table if self.omitted else table[0]

    def cost(self) -> Cost:
        x, entries = self.x, self.lines * self.width
        loss = min(widening_bits(x) // 2, self.top) if self.omitted else 0
        return Cost(max(len(x) * self.width, entries), entries, self.top / len(x), self.top, loss)

    def shortcuts(self) -> Shortcuts:
        routine = ("esp", "esp_without_one", None)[self.omitted]
        words = WordCall(routine, self.inputs, 0, bool(self.omitted)) if routine else None
        return Shortcuts(self._zeros, words=words)

    @cached_property
    def _symmetries(self) -> list[Symmetry]:
        return symmetries(self.x)

    def _zeros(self, line: int) -> np.ndarray:
        # σ_j scales with the nodes as the coefficient of t^−j would.
        left_out = set(self._omissions[line].tolist())
        found = [g for g in self._symmetries if self._keeps(g, left_out)]
        return zeros_without(found, None, -np.arange(self.width))

    @staticmethod
    def _keeps(symmetry: Symmetry, positions: set[int]) -> bool:
        return sorted(symmetry.permutation[k] for k in positions) == sorted(positions)

    def evident_signs(self) -> np.ndarray | None:
        """If no node is negative, σ_j is positive up to the number of positive nodes, then 0."""
        x = self.x
        if not (x.is_rational and x.is_real):
            return None
        values = object_array(x.values) if x.doubles is None else x.doubles.real
        if (values < 0).any():
            return None
        check_limit("result_bytes", 16 * self.lines * self.width, "the size of the result in bytes")
        positive = (values > 0).sum() - (values > 0)[self._omissions].sum(axis=1)
        return (np.arange(self.width) <= positive[:, None]).astype(int)


class KnownSigma(Sigma):
    """For a family whose master polynomial is rational: its coefficients, cut or padded."""

    not_in_an_extension = "give the nodes as a list of its elements, and not as a family"

    def __init__(self, sigma: Numbers, width: int) -> None:
        super().__init__(sigma, width - 1, 0)
        self.top = min(len(sigma), width) - 1

    def _rows(self, kernels: Kernels, lines: Rows, x: np.ndarray) -> Iterator[Line]:
        yield x[: self.top + 1]

    def cost(self) -> Cost:
        return Cost(self.width, self.width, 2 / len(self.x))

    def evident_signs(self) -> None:
        return None
