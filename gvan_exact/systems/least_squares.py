"""The normal equations of a fit, formed in a number of operations that is linear in the nodes.

They square the condition number. Under a proof that costs only precision, and never a wrong digit.
"""

from __future__ import annotations

import copy
from collections.abc import Iterable, Iterator

import numpy as np

from ..fields.equality import are_equal
from ..kernels.generic import Kernels
from ..kernels.polynomials import FEW_COLUMNS
from ..proof.inputs import Given
from ..support.errors import InputError, brief
from ..support.progress import track
from ..support.verdict import Verdict
from ..values.doubles import Multiples
from ..values.numbers import Numbers, object_array
from ..values.scalars import Scalar, is_rational
from .bases.monomial import Monomial
from .binding import bind
from .operator import Operator
from .system import System

_BLOCK = 1024  # Points whose powers stay in the cache together.
_ENTRIES_AT_ONCE = 20_000
_NODES_PER_TERM = 10  # From here, changing the basis costs less than evaluating it.


class Design:
    """The matrix V of a fit in one arithmetic, and its products with V*.

    An exact field cannot conjugate its elements. So `given` holds
    `system.inputs.with_conjugates()`, and conj(V) is built from the conjugated inputs.
    """

    def __init__(self, system: System, kernels: Kernels, given: Given) -> None:
        self.system, self.kernels, self.is_real = system, kernels, system.inputs.is_real
        self.v = bind(system, kernels, given)
        conjugates = system.inputs.conjugates_in(given)
        self.conjugate = self.v if self.is_real else bind(system, kernels, conjugates)
        # On many nodes, sums of powers and then a change of basis beat the functions' own values.
        self.powers = _count_powers(system)
        self.changes: tuple[np.ndarray, np.ndarray] | None = None
        if self.powers and not system.is_monomial:
            pair = (v.taylor(kernels.zeros(1), self.powers)[0] for v in (self.v, self.conjugate))
            self.changes = next(pair), next(pair)  # Row j is p_j in the powers, and its conjugate.

    def mirrored(self) -> Design:
        """The same for conj(V)."""
        twin = copy.copy(self)
        twin.v, twin.conjugate = self.conjugate, self.v
        twin.changes = self.changes and self.changes[::-1]
        return twin

    def _blocks(self) -> Iterator[range]:
        size, step = self.system.size, _ENTRIES_AT_ONCE // self.system.terms + 1
        return (range(first, min(first + step, size)) for first in range(0, size, step))

    def gram(self, w: np.ndarray | None) -> np.ndarray:
        """V*·diag(w)·V. For M functions it costs O(N·M²), or O(N·M) from sums of real powers."""
        system, size, times = self.system, self.system.terms, self.kernels.matmul
        if w is None:
            if system.nodes.is_roots_of_unity and system.is_plain and size <= system.size:
                return self.kernels.identity(size) * self.kernels.integers([system.size])
            w = self.kernels.filled(1, system.size)
        if self.powers:
            gram = self._gram_of_powers(w)
            return times(times(self.changes[1], gram), self.changes[0].T) if self.changes else gram
        total = self.kernels.zeros(size, size)
        for lines in self._blocks():
            rows = self.v.rows(lines)
            mirrored = rows if self.is_real else self.conjugate.rows(lines)
            total += times(mirrored.T, w[lines, None] * rows)
        return total

    def _gram_of_powers(self, w: np.ndarray) -> np.ndarray:
        x, count = self.v.x, self.powers
        if self.is_real:  # A Hankel matrix.
            return power_sums(w, x, 2 * count - 1)[np.add.outer(range(count), range(count))]
        rows = [power_sums(w, x, count)]
        while len(rows) < count:
            w = w * self.conjugate.x
            rows.append(power_sums(w, x, count))
        return np.stack(rows)

    def row_gram(self, w: np.ndarray | None) -> np.ndarray:
        """V·diag(w)·V*. In the powers it is a geometric series, summed in log(terms) steps."""
        if isinstance(self.system.basis, Monomial):
            series = self._geometric_entries if self.system.is_simple else self._geometric_matrices
            return series()
        rows = self.v.matrix()
        mirrored = rows if self.is_real else self.conjugate.matrix()
        return self.kernels.matmul(rows if w is None else rows * w, mirrored.T)

    def _geometric_entries(self) -> np.ndarray:
        """Σ z^k with z = t_i·conj(t_j). It does not divide by 1 − z, which may be 0 or tiny."""
        t, mirrored = (v.in_own_variable(v.x) for v in (self.v, self.conjugate))
        rows = []
        for k in track(range(len(t)), len(t), "the Gram matrix"):
            z = power = mirrored * t[k]
            total = self.kernels.filled(1, len(z))  # The sum of the terms before `power`.
            for bit in f"{self.system.terms:b}"[1:]:
                total, power = total + total * power, power * power
                if bit == "1":
                    total, power = total + power, power * z
            rows.append(total)
        return np.stack(rows)

    def _geometric_matrices(self) -> np.ndarray:
        """Column k of V is J^k·v, where J multiplies by t. So this is Σ J^k·v·v*·J*^k."""
        times = self.kernels.matmul
        step, mirrored_step = map(_multiplication_by_t, (self.v, self.conjugate))
        first = self.kernels.integers(int(order == 0) for order in _orders(self.system))[:, None]
        total = start = first * first.T
        power, mirrored = step, mirrored_step
        for bit in f"{self.system.terms:b}"[1:]:
            total = total + times(times(power, total), mirrored.T)
            power, mirrored = times(power, power), times(mirrored, mirrored)
            if bit == "1":
                total = start + times(times(step, total), mirrored_step.T)
                power, mirrored = times(power, step), times(mirrored, mirrored_step)
        return total

    def sums(self, columns: np.ndarray) -> np.ndarray:
        """V*·columns."""
        if self.powers and columns.shape[1] <= FEW_COLUMNS:
            sums = np.stack(
                [power_sums(c, self.conjugate.x, self.powers) for c in columns.T], axis=1
            )
            return self.kernels.matmul(self.changes[1], sums) if self.changes else sums
        total = self.kernels.zeros(self.system.terms, columns.shape[1])
        for lines in self._blocks():
            total += self.kernels.matmul(self.conjugate.rows(lines).T, columns[lines])
        return total

    def values(self, columns: np.ndarray) -> np.ndarray:
        """V·columns."""
        if self.system.is_plain and columns.shape[1] <= FEW_COLUMNS:
            return np.stack([self.kernels.evaluate(c, self.v.x) for c in columns.T], axis=1)
        blocks = (self.kernels.matmul(self.v.rows(lines), columns) for lines in self._blocks())
        return np.vstack(list(blocks))


def _count_powers(system: System) -> int:
    """How many powers of x make up the functions; 0 unless it pays to work in those."""
    if not system.is_simple or system.size < system.terms:
        return 0
    if system.is_monomial:
        return system.terms
    degrees = system.basis.degrees(system.terms)
    if not degrees or min(degrees) < 0 or max(degrees) >= 2 * system.terms:
        return 0
    return max(degrees) + 1 if system.size >= _NODES_PER_TERM * system.terms else 0


def _orders(system: System) -> list[int]:
    return [order for count in system.multiplicities for order in range(count)]


def _multiplication_by_t(v: Operator) -> np.ndarray:
    """On the rows of V, by Leibniz's rule: (t·p)^(r) = t·p^(r) + r·t'·p^(r−1)."""
    size, slope = v.system.size, v.kernels.one if v.line is None else v.line[1]
    matrix = v.kernels.zeros(size, size)
    matrix[np.diag_indices(size)] = np.repeat(v.in_own_variable(v.x), v.system.multiplicities)
    matrix[range(1, size), range(size - 1)] = v.kernels.integers(_orders(v.system)[1:]) * slope
    return matrix


def power_sums(start: np.ndarray, x: np.ndarray, count: int) -> np.ndarray:
    """Σ_i start_i·x_i^k for k = 0 … count−1."""
    blocks = []
    for first in range(0, len(x), _BLOCK):
        terms, nodes = start[first : first + _BLOCK], x[first : first + _BLOCK]
        sums = [terms.sum()]
        for _ in range(1, count):
            terms = terms * nodes
            sums.append(terms.sum())
        blocks.append(object_array(sums))
    return np.sum(blocks, axis=0)


def check_enough_nodes(x: Numbers, is_used: np.ndarray | None, terms: int) -> None:
    """Raise unless `terms` of the nodes that are used are provably distinct."""
    if (keys := x.counts if isinstance(x, Multiples) else x.doubles) is not None:
        used = keys if is_used is None else keys[is_used]
        found = len(set(used[: 4 * terms].tolist()))
        found = found if found >= terms else len(np.unique(used))
    else:
        positions = range(len(x)) if is_used is None else np.flatnonzero(is_used).tolist()
        found = (
            len(positions)
            if x.known_distinct
            else _count_distinct((x.values[k] for k in positions), terms)
        )
    if found < terms:
        raise InputError(
            f"a fit of {brief(terms)} coefficient(s) needs {brief(terms)} distinct nodes with a "
            f"positive weight, but there are only {found}"
        )


def _count_distinct(values: Iterable[Scalar], enough: int) -> int:
    rationals: set[Scalar] = set()
    others: list[Scalar] = []
    for value in values:
        rivals = others if is_rational(value) else [*others, *rationals]
        if all(are_equal(value, rival) is Verdict.NO for rival in rivals):
            (rationals.add if is_rational(value) else others.append)(value)
        if len(rationals) + len(others) >= enough:
            break
    return len(rationals) + len(others)
