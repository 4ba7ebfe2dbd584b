"""What a kind of result must say."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from flint import arb, fmpq

from ..support.errors import UndecidedWarning, warn
from ..values.precision import working_precision
from ..values.rounding import Doubt
from .batch import Batch
from .problem import Arranged, Cost, Problem

# Whether a slot is unproved, proved, or unproved with 0 in its enclosure.
# The C extension writes the same codes.
OPEN, SETTLED, HOLDS_ZERO = 0, 1, 2


class ResultType(ABC):
    """What `to=` or `digits=` asks for. An instance serves one call, so it may keep state."""

    is_finite_field = False

    @abstractmethod
    def check_size(self, batch: Batch, cost: Cost) -> None:
        """Refuse a result that would be too large, before any of it is computed."""

    @abstractmethod
    def deliver(self, batch: Batch) -> object:
        """What the caller receives."""


class Enclosed(ResultType):
    """A result that the tiers fill: it keeps each enclosure that is tight enough.

    It holds real numbers only, each in a numbered slot. Part p of entry k, 0 real and 1 imaginary,
    is slot k·parts + p, and the node sets follow each other. A slot is 0 until something is stored
    in it.
    """

    bits: int  # The relative accuracy at which a ball is likely to be enough.

    def start(self, batch: Batch) -> None:
        self.parts = 1 if batch.is_real else 2
        self.shape = (batch.sets, batch.first.lines, batch.first.width, self.parts)
        self._status: np.ndarray | None = None
        self.undecided: list[tuple[fmpq, arb]] = []  # Each point that was taken, and its distance.

    @property
    def status(self) -> np.ndarray:
        """`OPEN`, `SETTLED` or `HOLDS_ZERO` for each slot, with the axes of `shape`."""
        if self._status is None:
            self._status = np.zeros(self.shape, np.uint8)
            self.allocate(self._status.size)
        return self._status

    @abstractmethod
    def allocate(self, slots: int) -> None:
        """Make room for this many real numbers, all 0."""

    @abstractmethod
    def store_all(self, slots: np.ndarray, balls: Sequence[arb]) -> np.ndarray:
        """Keep the balls that a quick test shows tight enough. Returns the others' positions."""

    @abstractmethod
    def store(self, slot: int, ball: arb) -> Doubt | None:
        """Keep a ball that `store_all` left, or name the zero or tie in it that prevents that."""

    @abstractmethod
    def store_exact(self, slot: int, value: fmpq) -> None:
        """Keep a zero or a tie that is known exactly."""

    def store_undecided(self, slot: int, point: fmpq, ball: arb) -> None:
        """The ball holds a zero or a tie, and no proof was found that the value is or is not that.

        A result that can hold only a number takes the point, and must warn.
        """
        self.store_exact(slot, point)
        self.undecided.append((point, (ball - point).abs_upper()))

    def warn_of_the_undecided(self) -> None:
        if not self.undecided:
            return
        ties = " (or from a rounding tie)" if any(p != 0 for p, _ in self.undecided) else ""
        with working_precision(53):  # Twice the bound, rounded to two digits, is still a bound.
            bound = (2 * max(distance for _, distance in self.undecided)).str(2, radius=False)
        warn(
            f"some of the answer cannot be told from zero{ties} and was set to it; the proved "
            f"bound on the difference is {bound}",
            UndecidedWarning,
        )

    @abstractmethod
    def copy(self, slots: np.ndarray, sources: np.ndarray, negate: np.ndarray) -> None:
        """Fill `slots` from settled ones, with the sign changed where `negate` says."""


def accuracies(balls: Sequence[arb]) -> np.ndarray:
    """Each a has radius ≤ 2^−a·|midpoint|. It is huge for an exact ball, tiny for NaN."""
    return np.fromiter(map(arb.rel_accuracy_bits, balls), np.int64, len(balls))


def arranged(problem: Problem, table: np.ndarray, export: Callable[[np.ndarray], Any]) -> object:
    """The table in the caller's shape, with each vector or matrix in the container of `export`."""

    def exported(piece: Arranged) -> object:
        if not isinstance(piece, np.ndarray):
            return type(piece)(map(exported, piece))  # type: ignore[arg-type]
        return export(piece) if piece.ndim else next(iter(export(piece.reshape(1))))

    return problem.finish(exported(problem.arrange(table.reshape(problem.lines, problem.width))))
