"""Partial fractions: the identity from which the paper derives its inverse."""

from __future__ import annotations

import numpy as np
from flint import fmpq

from ..arithmetic.finite import GF, as_field
from ..fields.equality import are_equal
from ..kernels.generic import Kernels, Rows
from ..parsing.foreign import galois_field, is_galois_field, is_polynomial
from ..parsing.objects import listed
from ..posing.asking import ask
from ..posing.declaration import Arrays, answer_function
from ..posing.node_sets import PerNode, Tables
from ..posing.signatures import Counts, To
from ..proof.inputs import Given, Input, Role
from ..proof.problem import Cost, Lines, Problem, Shortcuts
from ..support.errors import BackendError, InputError
from ..support.verdict import Verdict
from ..systems.polynomial_roots import roots_of
from ..systems.polynomials import Expanded, check_poles, read_polynomial, sole_variable
from ..systems.system import System, read_system
from ..values.numbers import Numbers

_AS_A_LIST = "give the {} as a list of coefficients, from degree 0"
_MULTIPLE_POLES = ". List a multiple pole once, and give its order in multiplicities="


@answer_function()
def partial_fractions(
    numerator: object,
    poles: object = None,
    *,
    denominator: object = None,
    variable: object = None,
    multiplicities: Counts | None = None,
    to: To = None,
    digits: int | None = None,
    axis: int | None = None,
) -> Arrays:
    """Expand numerator(s) / Π (s − p)^m, or numerator(s) / denominator(s).

    Parameters
    ----------
    numerator : array_like or polynomial
        Coefficients from degree 0; or a polynomial of NumPy, sympy, FLINT or galois; or an
        expression, also as text. A NumPy series counts with its basis, domain and window.
    poles : array_like
        Each once.
    denominator : array_like or polynomial, optional
        In place of the poles, in any form that the numerator may have. The poles are then
        `gv.nodes.polynomial_roots(denominator)`, in that order and with their multiplicities.
    variable : str or Symbol, optional
        Of a numerator or denominator that is an expression. By default s, or else the only one of
        z, x and t; a gain such as `2*K` is a constant.
    multiplicities : sequence of int, optional
        The order m of each pole.
    axis : int, optional
        `poles` or `denominator` holds many along this axis. The result has the other axes first.

    Returns
    -------
    list of vectors
        For each pole, the coefficients of 1/(s − p), 1/(s − p)², … 1/(s − p)^m. An improper
        fraction has one more vector at the end: its polynomial part, from degree 0.

    Raises
    ------
    RepeatedNodesError
        If two poles are equal.
    InputError
        If an argument cannot be read, the numerator's variable is not evident, or `poles` is a
        denominator such as `s^2 + 3*s + 2`.

    Examples
    --------
    >>> [list(terms) for terms in partial_fractions([1], [-1, -2], multiplicities=[2, 1])]
    [[-1, 1], [1]]
    >>> [list(terms) for terms in partial_fractions("(s + 1)^2", [1, 2])]
    [[-4], [9], [1]]
    >>> [list(terms) for terms in partial_fractions("s + 3", denominator="s^2 + 3*s + 2")]
    [[-1], [2]]
    """
    if (poles is None) == (denominator is None):
        raise InputError("give the poles or denominator=, and not both")
    if denominator is not None and multiplicities is not None:
        raise InputError("a denominator has its own multiplicities, so leave multiplicities= out")
    is_shared = (
        axis is None
        or is_polynomial(numerator)
        or not np.iterable(numerator)
        or isinstance(numerator, str)
    )

    def pose(x: object, coefficients: object) -> Problem:
        given = numerator if is_shared else coefficients
        if denominator is not None:
            return _over_a_denominator(given, listed(x), variable, to)
        system = read_system(x, multiplicities, name="poles", repeats_hint=_MULTIPLE_POLES)
        top = read_polynomial("numerator", given, variable, system.nodes)
        check_poles(system.nodes, top, variable)
        return Residues(system, top)

    def alike(tables: Tables) -> Tables | None:
        if denominator is not None:
            return None
        # A numerator that `pose` holds itself is one that the sets share.
        return tables | {"numerator": np.zeros(1)} if is_shared else tables

    below = denominator if poles is None else poles
    above = PerNode("numerator", None if is_shared else numerator)
    return ask(pose, to, digits, axis, below, above, sets_are_alike=alike)


def _over_a_denominator(
    numerator: object, denominator: object, variable: object, to: object
) -> Problem:
    variable = variable or sole_variable("denominator", denominator)
    bottom = read_polynomial("denominator", denominator, variable, Numbers([]))
    kind = to if is_galois_field(to) else galois_field("numerator", numerator)
    field = as_field(kind) if kind else to if isinstance(to, GF) else None
    if isinstance(bottom, Expanded) and field is not None and field.degree > 1:
        raise BackendError(f"in {field!r}, {_AS_A_LIST.format('denominator')}")
    poles, counts = roots_of(bottom, "denominator", field)
    system = System(poles, counts=None if max(counts) == 1 else counts, argument="denominator")
    top = read_polynomial("numerator", numerator, variable, poles)
    problem = Residues(system, top, bottom.pick([system.size]))
    if isinstance(bottom, Expanded):
        problem.not_in_an_extension = _AS_A_LIST.format("denominator")
    return problem


def _is_zero(numbers: Numbers, k: int) -> bool:
    value = numbers.values[k]
    return value == 0 if numbers.is_rational else are_equal(value, fmpq(0)) is Verdict.YES


class Residues(Problem):
    """The coefficient of 1/(s − p)^r is that of u^(m−r) in numerator(p + u) / Π' (p + u − q).

    There is a line for each pole, and one more for any polynomial part.
    """

    def __init__(self, system: System, numerator: Numbers, leading: Numbers | None = None) -> None:
        """`leading` is the highest coefficient of the denominator, if that is not Π (s − p)^m."""
        if isinstance(numerator, Expanded):
            self.not_in_an_extension = _AS_A_LIST.format("numerator")
        length = len(numerator)
        while length > system.size and _is_zero(numerator, length - 1):
            length -= 1
        self.system, numerator = system, numerator.pick(range(length))
        self.inputs = system.inputs.distinct().plus(
            numerator=Input(numerator, Role.DATA), leading=leading
        )
        excess = len(numerator) - system.size
        self.lengths = system.multiplicities + [excess] * (excess > 0)
        self.lines, self.width = len(self.lengths), max(self.lengths)
        self.is_typical = excess <= 0 and min(self.lengths) == self.width  # The parts stack.

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        x, numerator = given["nodes"], given["numerator"]
        if "leading" in given:
            numerator = numerator / given["leading"]
        poles = [line for line in lines if line < len(x)]
        found = list(self._principal_parts(kernels, poles, x, numerator)) if poles else []
        if len(poles) < len(lines):
            for pole in np.repeat(x, self.system.multiplicities):
                numerator = kernels.deflate(numerator, pole)
            found.append(numerator)
        return ([*terms, *kernels.zeros(self.width - len(terms))] for terms in found)

    def _principal_parts(
        self, kernels: Kernels, poles: Rows, x: np.ndarray, top: np.ndarray
    ) -> Lines:
        if self.system.is_simple:
            yield from (kernels.evaluate(top, x[poles]) / kernels.differences(x, poles))[:, None]
            return
        for i in poles:
            series, rest = kernels.reciprocal_series(x, self.system.multiplicities, i), top
            product = kernels.zeros(len(series))
            for k in range(min(len(series), len(top))):
                product[k:] += series[: len(series) - k] * kernels.evaluate(rest, x[i : i + 1])
                rest = kernels.deflate(rest, x[i])
            yield product[::-1]

    def arrange(self, table: np.ndarray) -> list[np.ndarray]:
        return [row[:length] for row, length in zip(table, self.lengths)]

    def cost(self) -> Cost:
        size = max(self.system.size, len(self.inputs["numerator"]))
        return Cost(size * self.system.size, self.lines * self.width, 2 * size / self.system.size)

    def shortcuts(self) -> Shortcuts:
        return Shortcuts(is_linear_in_data=True)
