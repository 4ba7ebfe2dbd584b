"""The distribution of the number of successes in independent trials."""

from __future__ import annotations

from typing import Literal

import numpy as np
from flint import arb_poly, fmpq

from ..fields.equality import sign
from ..kernels.balls import BallKernels
from ..kernels.banded import long_product
from ..kernels.generic import Kernels, Rows
from ..parsing.objects import read_vector
from ..posing.asking import ask
from ..posing.declaration import Array, answer_function
from ..posing.node_sets import Tables, lie_between
from ..posing.signatures import To
from ..proof.inputs import Given, Inputs
from ..proof.problem import Cost, Lines, Problem
from ..support.errors import InputError, brief, check_choice
from ..values.numbers import Numbers, object_array
from ..values.precision import ARITHMETIC_LOCK
from ..values.scalars import from_sympy, is_symbolic

_NOTHING_CANCELS = -72  # No term is negative, so most of the usual guard bits can be given back.


@answer_function("poisson-binomial", "1/2,1/3,1", axes=1)
def poisson_binomial(
    probabilities: object,
    *,
    tail: Literal["lower", "upper"] | None = None,
    to: To = None,
    digits: int | None = None,
    axis: int | None = None,
) -> Array:
    """The probability of k successes in independent trials.

    For k = 0 … N these are the coefficients of Π (1 − p + p·t). Each has its own relative
    guarantee, however far out in a tail it is.

    Parameters
    ----------
    probabilities : array_like
        Of success in each trial, from 0 to 1 inclusive.
    tail : {"lower", "upper"}, optional
        The probability of at most k successes, or of at least k.
    to : {"exact", "float64", "float32", "arb"}, optional
        The kind of result; floats are correctly rounded. By default it follows the input.
    axis : int, optional
        `probabilities` holds many sets along this axis. The result has the other axes first.

    Returns
    -------
    Array
        A vector of N + 1 probabilities.

    Raises
    ------
    InputError
        If a probability is outside [0, 1], or cannot be read.

    Examples
    --------
    >>> list(poisson_binomial(["1/2", "1/3", 1]))
    [0, 1/3, 1/2, 1/6]
    >>> list(poisson_binomial(["1/2", "1/3", 1], tail="upper"))
    [1, 1, 2/3, 1/6]
    """
    if tail is not None:
        check_choice("tail", tail, ("lower", "upper"))

    def pose(p: object) -> Problem:
        return Distribution(_read_probabilities(p), tail)

    def are_alike(tables: Tables) -> Tables | None:
        return tables if lie_between(0, 1, tables["nodes"]) else None

    return ask(pose, to, digits, axis, probabilities, sets_are_alike=are_alike)


def _read_probabilities(data: object) -> Numbers:
    p = read_vector("probabilities", data)
    if p.doubles is not None:
        is_inside = (p.doubles.imag == 0) & (p.doubles.real >= 0) & (p.doubles.real <= 1)
    else:
        is_inside = np.array([_is_probability(p.pick([k])) for k in range(len(p))])
    if not is_inside.all():
        k = int(is_inside.argmin())
        value = p.values[k] if p.doubles is None else p.doubles[k]
        raise InputError(f"probabilities[{k}] must be from 0 to 1, not {brief(value)}")
    return p


def _is_probability(number: Numbers) -> bool:
    (p,) = number.values
    if isinstance(p, fmpq):
        return 0 <= p <= 1
    with ARITHMETIC_LOCK:
        return is_symbolic(p) or (number.is_real and sign(p) >= 0 and sign(from_sympy(1 - p)) >= 0)


class Distribution(Problem):
    lines = 1

    def __init__(self, p: Numbers, tail: str | None) -> None:
        self.inputs, self.width, self.tail = Inputs(probabilities=p), len(p) + 1, tail
        values = object_array(p.values) if p.doubles is None else p.doubles
        self.never, self.always = values == 0, values == 1

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        """Certain trials only shift the others. So an impossible count is exactly 0."""
        masses = _masses(kernels, given["probabilities"][~(self.never | self.always)])
        before = after = kernels.zero
        if self.tail == "lower":
            masses, after = np.append(np.add.accumulate(masses[:-1]), [kernels.one]), kernels.one
        elif self.tail == "upper":
            masses = np.append([kernels.one], np.add.accumulate(masses[:0:-1])[::-1])
            before = kernels.one
        return [[before] * self.always.sum() + list(masses) + [after] * self.never.sum()]

    def arrange(self, table: np.ndarray) -> np.ndarray:
        return table[0]

    def cost(self) -> Cost:
        return Cost(self.width**2 // 4, self.width, 1, self.width - 1, _NOTHING_CANCELS)


def _masses(kernels: Kernels, p: np.ndarray) -> np.ndarray:
    if not len(p):
        return kernels.integers([1])
    if isinstance(kernels, BallKernels):
        factors = [arb_poly([1 - z.real, z.real]) for z in p]
        return object_array(long_product(factors).coeffs())
    return kernels.linear_product(-p + kernels.one, p)
