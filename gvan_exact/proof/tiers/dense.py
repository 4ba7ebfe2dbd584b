"""Float results of a linear system that is not ill-conditioned, by LAPACK and BLAS."""

from __future__ import annotations

from functools import partial

import numpy as np

from ...kernels import word_matrices
from ...kernels.blas import as_complex, as_real
from ...kernels.refinement import Refinement
from ...kernels.word_matrices import WordMatrix
from ...support.progress import track
from ...values.precision import working_precision
from ..batch import Batch
from ..problem import DenseCall, LinearSystem, Problem, Steps
from ..result_type import SETTLED, Enclosed
from ..results.floats import RoundedFloats
from ..tier import Tier
from .zeros import settle_known_zeros

_MOST_UNKNOWNS = 2000  # Real ones. LAPACK then takes about a second, in which Ctrl-C must wait.
# Of the solution. Fresh memory for larger blocks would cost more than the arithmetic does.
_ENTRIES_AT_ONCE, _FEWEST_COLUMNS_AT_ONCE = 2**13, 100
_DOUBLES_PER_BALL = 100  # A preconditioner's n³ operations cost as much as n³/100 on Arb's balls.


class DenseTier(Tier):
    def __init__(self, fewest_operations: int = 300) -> None:
        """A problem with fewer operations is quicker on Arb's balls."""
        self.fewest_operations = fewest_operations

    def decide(self, batch: Batch, result: Enclosed) -> bool:
        if not word_matrices.are_available() or not isinstance(result, RoundedFloats):
            return False
        if (call := self._call(problem := batch.first, result)) is None:
            return False
        with working_precision(word_matrices.BITS), np.errstate(all="ignore"):
            _Filling(call, result).run(problem.cost().operations)
        settle_known_zeros(problem, result.status)
        return bool((result.status == SETTLED).all())

    def _call(self, problem: Problem, result: RoundedFloats) -> DenseCall | None:
        call = problem.shortcuts().dense
        if call is None or call.unknowns * result.parts > _MOST_UNKNOWNS:
            return None
        return call if problem.cost().operations >= self.fewest_operations else None


class _Filling:
    """The table of one node set, seen with a row for each column of the solution."""

    def __init__(self, call: DenseCall, result: RoundedFloats) -> None:
        self.call, self.result, status = call, result, result.status[0]
        slots = np.arange(status.size).reshape(status.shape)
        self.status, self.slots = (a.swapaxes(0, 1) if call.by_rows else a for a in (status, slots))

    def run(self, operations: int) -> None:
        first = 0
        for system in self.call.systems():
            count = system.sides.shape[1]
            columns = np.flatnonzero(self._are_open(first + np.arange(count)))
            if len(columns):
                self._solve(system, first, columns, operations)
            first += count

    def _are_open(self, columns: np.ndarray) -> np.ndarray:
        return np.asarray((self.status[columns] != SETTLED).any(axis=(1, 2)))

    def _solve(
        self, system: LinearSystem, first: int, columns: np.ndarray, operations: int
    ) -> None:
        matrix, sides, then = system
        if matrix is None:
            self._keep(first + columns, then, np.arange(len(columns)), sides.columns(columns))
            return
        if not (matrix.is_real and sides.is_real):
            matrix, sides = as_real(matrix), WordMatrix.blocks([[sides.real], [sides.imag]])
            then = (as_complex, *then)
        n = matrix.shape[0]
        refinement = Refinement(matrix, n**3 <= _DOUBLES_PER_BALL * operations)
        if not refinement.is_proved_regular:
            return
        width = max(_ENTRIES_AT_ONCE // n, _FEWEST_COLUMNS_AT_ONCE)
        blocks = np.array_split(columns, -(-len(columns) // width))
        for block in track(blocks, len(blocks), "refining"):
            keep = partial(self._keep, first + block, then)
            refinement.solve(sides.columns(block), keep, self.result.in_words.has_tails)

    def _keep(
        self, block: np.ndarray, then: Steps, chosen: np.ndarray, found: WordMatrix
    ) -> np.ndarray:
        for step in then:
            found = step(found)
        columns = block[chosen]
        for part in range(self.result.parts):
            table = word_matrices.rounded(found.imag if part else found.real, self.result.in_words)
            values, tails, status = table.swapaxes(1, 2)
            was_settled = self.status[columns, :, part] == SETTLED
            is_new = (status == SETTLED) & ~was_settled
            slots = self.slots[columns, :, part][is_new]
            self.result._keep(slots, values[is_new], tails[is_new])
            self.status[columns, :, part] = np.where(was_settled, SETTLED, status)
        return self._are_open(columns)
