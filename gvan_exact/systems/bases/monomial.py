"""The powers themselves."""

from __future__ import annotations

from typing import SupportsIndex

import numpy as np

from ...kernels.generic import Kernels
from ..basis import Basis, Recurrence, ThreeTerm, documented_basis, named


@named
@documented_basis
def monomial(*, interval: object = None) -> Basis:
    """The powers 1, x, x², …: the default.

    Examples
    --------
    >>> import gvan_exact as gv
    >>> gv.matrix([2000, 2015], basis=gv.bases.monomial(interval=(2000, 2020))).tolist()
    [[1, -1], [1, 1/2]]
    """
    return MONOMIAL if interval is None else Monomial("monomial()", interval)


class Monomial(ThreeTerm):
    spans_polynomials = True
    turns = (0, 1, 2, 3)
    inverse_routine = "inverse"

    def recurrence(self, kernels: Kernels, steps: int, parameters: np.ndarray) -> Recurrence:
        return Recurrence(kernels.filled(1, steps), kernels.zeros(steps), kernels.zeros(steps))

    def values(
        self, kernels: Kernels, t: np.ndarray, count: int, parameters: np.ndarray
    ) -> np.ndarray:
        return kernels.powers(t, count)

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[object, ...]:
        """The default basis is known by its identity, which a pickle or a copy must keep."""
        return "MONOMIAL" if self is MONOMIAL else super().__reduce_ex__(protocol)

    def name_of(self, j: int) -> str:
        return f"{'x' if self.interval is None else 't'}^{j}"


MONOMIAL = Monomial("monomial()")
