"""Chosen powers: the generalised Vandermonde matrix."""

from __future__ import annotations

import copy
from collections.abc import Container

import numpy as np
from flint import fmpq

from ...kernels.generic import Kernels
from ...parsing.objects import read_vector
from ...support.errors import InputError, brief
from ...support.limits import check_limit
from ..basis import Basis, documented_basis


@documented_basis
def powers(exponents: object, *, interval: object = None) -> Basis:
    """The powers x^e for chosen integers e, in the order given.

    Distinct nodes may then give a singular matrix, which is decided exactly.

    Parameters
    ----------
    exponents : sequence of int
        Distinct. Negative ones need nodes other than 0.

    Raises
    ------
    InputError
        If the exponents are not distinct integers.

    Examples
    --------
    >>> import gvan_exact as gv
    >>> gv.matrix([2, 3], basis=gv.bases.powers([-1, 2])).tolist()
    [[1/2, 4], [1/3, 9]]
    """
    return Powers(read_exponents("exponents", exponents), interval)


def read_exponents(name: str, exponents: object) -> list[int]:
    found: dict[int, None] = {}
    for k, value in enumerate(read_vector(name, exponents).values):
        if not isinstance(value, fmpq) or value.q != 1:
            raise InputError(f"{name}[{k}] must be a whole number, not {brief(value)}")
        check_limit("exponent", abs(int(value.p)), f"{name}[{k}]")
        if int(value.p) in found:
            raise InputError(f"{name}[{k}] repeats the power {value}")
        found[int(value.p)] = None
    return list(found)


class Powers(Basis):
    def __init__(self, exponents: list[int], interval: object) -> None:
        super().__init__(f"powers({brief(exponents)})", interval)
        self.exponents, self.size = exponents, len(exponents)

    def values(
        self, kernels: Kernels, t: np.ndarray, count: int, parameters: np.ndarray
    ) -> np.ndarray:
        return np.stack([kernels.power(t, exponent) for exponent in self.exponents], axis=1)

    def for_only(self, used: Container[int]) -> Powers:
        """The other functions lose their poles, which would leave a whole row undefined."""
        other = copy.copy(self)
        other.exponents = [e if j in used else abs(e) for j, e in enumerate(self.exponents)]
        return other

    def degrees(self, count: int) -> list[int]:
        return self.exponents

    def name_of(self, j: int) -> str:
        return f"{'x' if self.interval is None else 't'}^{self.exponents[j]}"
