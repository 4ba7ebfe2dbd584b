"""The quickest operator that a system's basis allows."""

from __future__ import annotations

from ..kernels.generic import Kernels
from ..proof.inputs import Given
from .bernstein_operator import BernsteinOperator
from .monomials import MonomialOperator
from .operator import Operator
from .points import PointOperator, PointSystem
from .recurrent import RecurrenceOperator
from .system import System


def bind(system: System, kernels: Kernels, given: Given) -> Operator:
    if system.is_monomial:
        return MonomialOperator(system, kernels, given)
    if isinstance(system, PointSystem):
        return PointOperator(system, kernels, given)
    plain = Operator(system, kernels, given)
    if plain.scales is not None:
        return plain
    if system.is_bernstein:
        return BernsteinOperator(plain)
    recurrence = plain.recurrence()
    return plain if recurrence is None else RecurrenceOperator(plain, recurrence)
