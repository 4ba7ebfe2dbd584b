"""What an entry of the registry says of its method."""

from __future__ import annotations

import enum
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..support.errors import BackendError
from ..support.progress import track
from .esp import without
from .ring import Ring

Algorithm = Callable[..., np.ndarray]  # All the algorithms of one task take the same arguments.


class CallSize(NamedTuple):
    """The sizes of one call, on which the cost of a method depends."""

    n: int  # Nodes.
    points: int = 1
    terms: int = 1  # The coefficients of a fit; or the order of a derivative, plus 1.
    esp: int = 0  # The cost of all ESPs of the nodes, by the ESP method chosen.


Cost = Callable[[CallSize], int]  # The count of multiplications, up to a constant factor.


class Need(enum.Flag):
    """What a method needs beyond the four operations."""

    NOTHING = 0
    CONJUGATES = enum.auto()
    ROOTS_OF_UNITY = enum.auto()


class EspUse(enum.Enum):
    """Which elementary symmetric polynomials (ESPs) a method takes from the ESP method chosen."""

    NONE = enum.auto()
    LEAVE_ONE_OUT = enum.auto()
    WHOLE_SET = enum.auto()


@dataclass(frozen=True, kw_only=True)
class Method:
    """A published method: its name for `method=`, its code, its source and its cost."""

    name: str
    algorithm: Algorithm
    source: str
    cost: Cost
    needs: Need = Need.NOTHING
    order_matters: bool = True  # Whether reordering the nodes changes the error by more than noise.
    # A method that takes `esp=` gets that method's entry as the algorithm's last argument.
    esp_use: EspUse = EspUse.NONE
    refuses_leave_one_out_esp: bool = False


@dataclass(frozen=True, kw_only=True)
class InverseMethod(Method):
    """A method that inverts the Vandermonde matrix, and so solves systems too."""

    # Whether the algorithm gets the nodes as given, and their order as its last argument.
    applies_order: bool = False
    # (ring, v, columns, transposed) and its cost, if solving is not multiplying by the inverse.
    solver: Algorithm | None = None
    solver_cost: Cost | None = None
    solves_in_place: bool = False  # Whether the solver does without an N × N array.


@dataclass(frozen=True, kw_only=True)
class EspMethod(Method):
    """A method for the elementary symmetric polynomials."""

    rows: Callable[[Ring, np.ndarray], Iterator[np.ndarray]] | None = None  # Its own triangle.
    # For a leave-one-out method: what runs on a set without one node, and how that is ordered.
    on_subsets: Algorithm | None = None
    subsets: Callable[[int, np.ndarray], np.ndarray] = without
    block: int = 1 << 15  # Elements held at once; by default they fit the processor's cache.
    divides_by_factorial: bool = False

    def of_all(self, ring: Ring, v: np.ndarray) -> np.ndarray:
        self.check_characteristic(ring, len(v))
        return self.algorithm(ring, v[None, :])[0]

    def leave_one_out(self, ring: Ring, v: np.ndarray) -> np.ndarray:
        """Row i holds σ_0 … σ_{N−1} of the nodes without v_i."""
        size, algorithm = len(v), self.on_subsets or self.algorithm
        self.check_characteristic(ring, size - 1)
        held_per_set = self.cost(CallSize(size)) // size  # Each of N steps sweeps all that is held.
        step = max(1, self.block // held_per_set)
        blocks = np.split(np.arange(size), range(step, size, step))
        stacks = (v[self.subsets(size, omitted)] for omitted in blocks)
        return np.concatenate(
            [algorithm(ring, stack) for stack in track(stacks, len(blocks), "leave-one-out ESPs")]
        )

    def check_characteristic(self, ring: Ring, degree: int) -> None:
        if self.divides_by_factorial and 0 < ring.backend.characteristic <= degree:
            raise BackendError(
                f"{self.name} divides by n! for n up to {degree}, but in {ring.backend!r} n! is 0 "
                f'from n = {ring.backend.characteristic} on. The method "traub" works in every '
                "characteristic"
            )
