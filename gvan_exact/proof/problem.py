"""What a job tells the shared mechanism about itself."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np
from flint import fmpq

from ..kernels.generic import Kernels, Line, Rows
from ..kernels.moments import Moments
from ..support.progress import track
from ..support.verdict import Verdict
from ..values.numbers import Numbers, object_array
from .symmetry import Twin

Lines = Iterable[Line]
Arranged = np.ndarray | list[np.ndarray] | tuple[np.ndarray, ...]


class Cost(NamedTuple):
    """Estimates. A wrong one costs time, or misplaces a limit; it never changes an answer."""

    operations: int
    entries: int  # That the caller receives.
    growth: float = 2  # An exact entry has about this many times the bits of all the nodes.
    esp_degree: int = 0  # The highest ESP of the nodes that an exact entry spells out.
    lost_bits: int = 0  # In ball arithmetic.


class WordCall(NamedTuple):
    """The routine in machine words that fills the same table."""

    routine: str
    inputs: tuple[Numbers, ...]  # In the order of the answer function's arguments.
    order: int = 0
    by_columns: bool = False  # Whether `arrange` transposes, so that it need not copy.


class MomentCall(NamedTuple):
    """A least-squares problem that needs only sums of powers over its points."""

    nodes: Numbers
    values: Numbers
    weights: Numbers | None
    degree: int
    may_shift: bool  # Whether the sums may be of the powers of x − c, for a convenient c.
    problem: Callable[[Moments], Problem]  # The same table, from those sums.


class Shortcuts(NamedTuple):
    """Claims that spare work. Each is part of the proof, so a problem must declare it."""

    # For a line, a `width` × 2 mask of the real and imaginary parts that are zero.
    zeros: Callable[[int], np.ndarray | None] | None = None
    # The lines that a symmetry gives from others.
    twins: Callable[[], dict[int, Twin]] | None = None
    # For a column and a part, a problem that has the same numbers there and is cheaper when exact.
    simpler: Callable[[int, int], Problem | None] | None = None
    words: WordCall | None = None
    moments: MomentCall | None = None
    # The whole table as machine integers, modulo a prime below 2^63.
    word_prime: Callable[[Kernels, np.ndarray], np.ndarray] | None = None
    is_linear_in_data: bool = False  # In its last input.


NO_SHORTCUTS = Shortcuts()


class Problem(ABC):
    """An answer as a table of `lines` × `width`, whose lines can be computed apart.

    Each entry is a rational function of the inputs with rational coefficients. So one formula
    serves every arithmetic, and conjugating the inputs conjugates the answer.
    """

    inputs: tuple[Numbers, ...]  # The nodes come first, and any data last.
    lines: int
    width: int

    needs_distinct_nodes = True
    may_be_complex = True
    is_always_complex = False  # Even for real input.
    # What to say if the formula divides by zero; `None` if the checks of the input rule that out.
    singular: str | None = None
    # What to say in GF(p^k), if posing it took rational arithmetic. Integers are only labels there.
    not_in_an_extension: str | None = None

    def __init_subclass__(cls) -> None:
        """A parent's shortcuts are claims about the parent's formula, so none is inherited."""
        if "shortcuts" not in vars(cls):
            cls.shortcuts = Problem.shortcuts  # type: ignore[method-assign]

    @abstractmethod
    def compute(self, kernels: Kernels, lines: Rows, *inputs: np.ndarray) -> Lines:
        """The chosen lines, from the inputs as arrays of the kernels' elements."""

    @abstractmethod
    def arrange(self, table: np.ndarray) -> Arranged:
        """The entries in the caller's shape. It may pick and repeat them, but not compute."""

    @abstractmethod
    def cost(self) -> Cost: ...

    def shortcuts(self) -> Shortcuts:
        return NO_SHORTCUTS

    def finish(self, result: object) -> object:
        """A last change to what the caller receives, for an entry that is no number."""
        return result


class Question(NamedTuple):
    """Is the real (0) or imaginary (1) part of entry `place` of the flat table exactly `point`?"""

    place: int
    part: int
    point: fmpq  # Nonzero only where the enclosure has settled the part's sign.


class Analytic(Problem):
    """A problem whose entries are not rational functions: norms, roots, logarithms.

    `compute` runs on balls only, so the exact work that a formula gives for free is its own.
    """

    not_in_a_finite_field = "this needs roots or logarithms, which a finite field lacks"

    @abstractmethod
    def closed_form(self) -> np.ndarray:
        """The table as sympy expressions."""

    @abstractmethod
    def judge(self, questions: Sequence[Question]) -> list[Verdict]: ...

    @abstractmethod
    def check_defined(self) -> None:
        """Raise `SingularError` if there is no answer."""


def table_of(problem: Problem, kernels: Kernels, *inputs: np.ndarray) -> np.ndarray:
    lines = problem.compute(kernels, range(problem.lines), *inputs)
    return np.stack([object_array(line) for line in track(lines, problem.lines, "computing")])


def has_real_inputs(problem: Problem) -> bool:
    return all(numbers.is_real for numbers in problem.inputs)


def mirrors(*inputs: Numbers) -> tuple[Numbers, ...]:
    """The conjugates, as further inputs, since a formula cannot conjugate; none if all are real."""
    if all(numbers.is_real for numbers in inputs):
        return ()
    return tuple(numbers.conjugate() for numbers in inputs)
