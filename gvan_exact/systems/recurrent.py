"""V in a basis with a three-term recurrence, in O(N²) operations.

The work is done in the monic multiples π_j = p_j / leading_j, for which

    x·π_j = π_{j+1} + level_j·π_j + down_j·π_{j−1}.

That is enough to change basis, and to divide by x − x_i. A "series" holds coefficients of the π_j.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..fields.field import is_zero
from ..kernels.generic import Element, Rows
from ..proof.problem import Lines
from ..support.caching import cached_property
from ..values.numbers import object_array
from . import confluent
from .bases.monomial import MONOMIAL
from .basis import Recurrence
from .monomials import MonomialOperator
from .operator import Operator

_NODES_AT_ONCE = 64


class RecurrenceOperator(Operator):
    """For a basis with a recurrence: a `MonomialOperator`, and a change of basis.

    In a finite field an a_j may be 0. V and its determinant still exist then, so nothing is divided
    by an a_j until an inverse is asked for.
    """

    def __init__(self, plain: Operator, recurrence: Recurrence) -> None:
        vars(self).update(vars(plain))
        kernels, (self.a, self.b, self.c) = self.kernels, recurrence
        self.leading = np.multiply.accumulate(np.concatenate([kernels.integers([1]), self.a]))
        self.monomials = MonomialOperator(
            self.system.with_basis(MONOMIAL), kernels, {"nodes": self.x}
        )

    # P has degree N, one more than the last function. Any monic π_N will do: take x·π_{N−1}.
    @cached_property
    def level(self) -> np.ndarray | None:
        """level_j = −b_j / a_j. `None` if all are zero, which spares symmetric
        bases half the work.
        """
        if all(map(is_zero, self.b)):
            return None
        return np.concatenate([-self.b / self.a, self.kernels.zeros(1)])

    @cached_property
    def down(self) -> np.ndarray:
        """down_j = c_j / (a_j·a_{j−1})."""
        inner = self.c[1:] / (self.a[1:] * self.a[:-1])
        return np.concatenate([self.kernels.zeros(1), inner, self.kernels.zeros(2)])

    @cached_property
    def to_basis(self) -> np.ndarray:
        """The factors that turn a series into coefficients of the p_j."""
        return self.kernels.integers([1]) / self.leading

    def from_monomials(self, polynomial: np.ndarray) -> np.ndarray:
        """The series of a polynomial in x, by Horner's rule with x·π_j expanded. Cost: O(N²)."""
        series = polynomial[-1:]
        for n in range(1, len(polynomial)):
            following = np.concatenate([polynomial[-n - 1 : -n], series])
            following[: n - 1] += series[1:] * self.down[1:n]
            if self.level is not None:
                following[:n] += series * self.level[:n]
            series = following
        return series

    def quotients(self, series: np.ndarray, roots: np.ndarray) -> np.ndarray:
        """A row for each root: the quotient q of the series s by x − root. Cost: O(N) a root.

        q_{j−1} = s_j + (root − level_j)·q_j − down_{j+1}·q_{j+1}       (Clenshaw, 1955)
        """
        q = [self.kernels.zeros(len(roots)), series[-1:].repeat(len(roots))]  # Highest first.
        for j in range(len(series) - 2, 0, -1):
            shifted = roots if self.level is None else roots - self.level[j]
            q.append(shifted * q[-1] - q[-2] * self.down[j + 1] + series[j])
        return np.stack(q[:0:-1], axis=1)

    def cardinals(self, lines: Rows) -> Lines:
        master = self.from_monomials(self.monomials.master())
        if self.system.is_simple:
            found = self._lagrange(master, lines)
        else:
            found = confluent.cardinals(
                self.kernels, self.system, self.x, lines, master, self._deflate
            )
        return (series * self.to_basis for series in found)

    def _deflate(self, series: np.ndarray, root: Element) -> np.ndarray:
        return np.asarray(self.quotients(series, object_array([root]))[0])

    def _lagrange(self, master: np.ndarray, lines: Rows) -> Iterator[np.ndarray]:
        scales = self.kernels.integers([1]) / self.kernels.differences(self.x, lines)
        for start in range(0, len(lines), _NODES_AT_ONCE):
            block = slice(start, start + _NODES_AT_ONCE)
            yield from self.quotients(master, self.x[lines[block]]) * scales[block, None]

    def interpolants(self, columns: np.ndarray) -> Lines:
        polynomials = map(object_array, self.monomials.interpolants(columns))
        return (self.from_monomials(p) * self.to_basis for p in polynomials)

    def weights(self, lines: Rows, moments: np.ndarray) -> np.ndarray:
        """The weights in the powers, once the moments of the π_j are turned into those of x^k.

        The recurrence takes the moments of x^k·π_j to those of x^(k+1)·π_j, and π_0 is 1. This is
        the transpose of `from_monomials` (derived here). Cost: O(N²) a column.
        """
        moments = moments * self.to_basis[:, None]
        of_powers = [moments[0].copy()]  # A view would keep all N² numbers alive.
        for n in range(len(moments) - 1, 0, -1):
            shifted = moments[1:].copy()
            shifted[1:] += moments[: n - 1] * self.down[1:n, None]
            if self.level is not None:
                shifted += moments[:n] * self.level[:n, None]
            moments = shifted
            of_powers.append(moments[0].copy())
        return self.monomials.weights(lines, np.stack(of_powers))

    def determinant(self) -> Element:
        """The change of basis is triangular, with the leading coefficients on its diagonal."""
        return self.monomials.determinant() * self.kernels.product(self.leading)
