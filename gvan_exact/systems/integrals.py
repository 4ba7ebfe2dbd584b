"""Integrals of chosen powers, of which the ordinary ones are a case."""

from __future__ import annotations

import numpy as np

from ..fields.equality import part_is, sign
from ..kernels.generic import Element
from ..proof.inputs import Given
from ..support.errors import InputError, UndecidableError
from ..support.verdict import Verdict
from ..values.numbers import Numbers
from ..values.precision import ARITHMETIC_LOCK
from ..values.scalars import ZERO, Scalar, from_sympy, is_symbolic, to_sympy
from .bases.powers import Powers
from .operator import Operator
from .system import System


class Integrals:
    """From a to each b, of the powers of the basis's variable t; of products of two if `pairs`.

    The integral of 1/t is no rational function, so it is one of the `inputs`, beside a and b.
    """

    def __init__(self, system: System, a: Numbers, b: Numbers, pairs: bool = False) -> None:
        self.inputs = {"a": a, "b": b}
        self.has_a_pole = False  # If so, the limits have been checked against it.
        if system.is_monomial:
            return
        if not isinstance(system.basis, Powers):
            raise InputError(f"the library has no formula for the integrals of {system.basis!r}")
        exponents = system.basis.exponents
        needed = {e + f for e in exponents for f in exponents} if pairs else set(exponents)
        if min(needed) < 0:
            self.has_a_pole = True
            ratios = _ratios(system.basis.interval, a, b)
            if -1 in needed:
                self.inputs["logarithms"] = _logarithms(ratios)

    def of_functions(self, v: Operator, given: Given) -> np.ndarray:
        """A row for each function, and a column for each b."""
        if v.system.is_monomial:
            return v.kernels.power_integrals(given["a"], given["b"], v.system.terms)
        return np.stack(
            [self.of_power(v, e, given) for e in v.system.basis.degrees(v.system.terms) or ()]
        )

    def of_power(self, v: Operator, exponent: int, given: Given) -> np.ndarray:
        kernels = v.kernels
        slope: Element = kernels.one if v.line is None else v.line[1]
        if exponent == -1:
            return given["logarithms"] / slope
        a, b = v.in_own_variable(given["a"]), v.in_own_variable(given["b"])
        rise = kernels.power(b, exponent + 1) - kernels.power(a, exponent + 1)
        return rise / (kernels.integers([exponent + 1]) * slope)


def _ratios(interval: Numbers | None, a: Numbers, b: Numbers) -> Numbers:
    """t(b) / t(a). It is real and not positive just where the path from a to b meets the pole."""
    with ARITHMETIC_LOCK:
        pole = 0 if interval is None else sum(map(to_sympy, interval.values)) / 2
        start = to_sympy(a.values[0]) - pole
        ratios = Numbers(
            from_sympy((to_sympy(end) - pole) / start if start != 0 else start) for end in b.values
        )
    if any(not is_symbolic(ratio) and _is_on_the_cut(ratio) for ratio in ratios.values):
        raise InputError("a negative power has no integral over an interval that holds its pole")
    return ratios


def _is_on_the_cut(z: Scalar) -> bool:
    """Whether it is real and not positive, though its form may not show that."""
    is_real = part_is(z, 1, ZERO)
    if is_real is Verdict.NO:
        return False
    with ARITHMETIC_LOCK:
        twice_real_part = from_sympy(to_sympy(z) + to_sympy(Numbers([z]).conjugate().values[0]))
    if sign(twice_real_part) > 0:
        return False
    if is_real is Verdict.UNKNOWN:
        raise UndecidableError(
            "cannot tell whether the interval holds the pole of a negative power"
        )
    return True


def _logarithms(ratios: Numbers) -> Numbers:
    import sympy

    with ARITHMETIC_LOCK:
        return Numbers(from_sympy(sympy.log(to_sympy(ratio))) for ratio in ratios.values)
