"""The quickest operator that a system's basis allows."""

from __future__ import annotations

from ..kernels.generic import Kernels
from ..proof.inputs import Given
from .bernstein_operator import BernsteinOperator
from .monomials import Monomials
from .operator import Operator
from .recurrent import Recurrent
from .system import System


def bind(system: System, kernels: Kernels, given: Given) -> Operator:
    if system.is_monomial:
        return Monomials(system, kernels, given)
    plain = Operator(system, kernels, given)
    if plain.scales is not None:
        return plain
    if system.is_bernstein:
        return BernsteinOperator(plain)
    try:
        recurrence = system.basis.recurrence(kernels, system.terms - 1, plain.parameters)
    except ZeroDivisionError:  # In a small finite field, where the functions may still exist.
        return plain
    return plain if recurrence is None else Recurrent(plain, recurrence)
