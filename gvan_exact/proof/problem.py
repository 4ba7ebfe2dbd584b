"""What a job tells the shared mechanism about itself."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np
from flint import fmpq

from ..kernels.generic import Kernels, Line, Rows
from ..kernels.moments import Moments
from ..kernels.word_matrices import WordMatrix
from ..support.errors import SingularError
from ..support.progress import track
from ..support.verdict import Verdict
from ..values.numbers import Numbers, object_array
from .inputs import Given, Inputs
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
    """The routine of the C extension that fills the same table."""

    routine: str
    inputs: Iterable[Numbers]  # In the order of the answer function's arguments.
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
    has_sigma: bool = False  # Whether `weights` holds σ, for the weights 1/σ².
    # In several variables the problem encloses its own sums. Beside them only `problem` is used.
    own_sums: Callable[[], Moments | None] | None = None


Steps = tuple[Callable[[WordMatrix], WordMatrix], ...]


class LinearSystem(NamedTuple):
    """matrix·X = sides. Each step of `then` is applied in turn to some of the columns of X."""

    matrix: WordMatrix | None  # `None` is the identity.
    sides: WordMatrix
    then: Steps = ()


class DenseCall(NamedTuple):
    """Square systems whose solutions, side by side, have a column for each line of the table."""

    unknowns: int
    systems: Callable[[], Iterable[LinearSystem]]
    by_rows: bool = False  # Whether the lines are their rows instead.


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
    dense: DenseCall | None = None
    # The whole table as machine integers, modulo a prime below 2^63.
    word_prime: Callable[[Kernels, Given], np.ndarray] | None = None
    is_linear_in_data: bool = False  # In the input whose role is `DATA`.


NO_SHORTCUTS = Shortcuts()


class Problem(ABC):
    """An answer as a table of `lines` × `width`, whose lines can be computed apart.

    Each entry must be a rational function of the inputs with rational coefficients. Then one
    formula serves every arithmetic, and conjugating the inputs conjugates the answer. So `compute`
    takes every number from `given`, and does not branch on the value of one.

    What depends on the values, such as a rank or the answer's length, is decided exactly when the
    problem is made. From then on its inputs and its shape are fixed.
    """

    inputs: Inputs
    lines: int
    width: int

    may_be_complex = True  # False for norms, which are real whatever the input.
    is_always_complex = False  # True if real input, too, gives a complex answer.
    # The message for a division by zero, if the input's checks leave one possible. It only words
    # the error and brings it sooner: without it, such a division is a `SingularError` too.
    singular: object = None  # Its `str` is taken only then, so it may be costly to write.
    not_in_a_finite_field: str | None = None  # Why the answer has no meaning in any.
    # In GF(p^k) an integer is only the label of an element. A problem that was made by rational
    # arithmetic on its input has no meaning there, and says here what the caller can do instead.
    not_in_an_extension: str | None = None
    # Whether it may stand for other node sets, under its job's claim that they are alike.
    is_typical = True

    def __init_subclass__(cls) -> None:
        """A parent's shortcuts are claims about the parent's formula, so none is inherited."""
        if "shortcuts" not in vars(cls):
            cls.shortcuts = Problem.shortcuts  # type: ignore[method-assign]

    @abstractmethod
    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        """The chosen lines. `given` has each input by name, as an array of kernels' elements."""

    @abstractmethod
    def arrange(self, table: np.ndarray) -> Arranged:
        """The entries in the caller's shape. It may pick and repeat them, but not compute."""

    @abstractmethod
    def cost(self) -> Cost:
        """What the limits are held against, and what picks the first precision."""

    def shortcuts(self) -> Shortcuts:
        """The claims that this very class makes of its formula."""
        return NO_SHORTCUTS

    def finish(self, result: object) -> object:
        """Turns the arranged result into what the caller receives, such as a `Regression`."""
        return result

    def sets_to_finish(self, results: np.ndarray) -> list[int]:
        """Sets that are answered together skip `finish`, but for these, of which it may warn."""
        return []


class Question(NamedTuple):
    """Is the real (0) or imaginary (1) part of entry `place` of the flat table exactly `point`?"""

    place: int
    part: int
    point: fmpq  # Nonzero only where the enclosure has settled the part's sign.


class Analytic(Problem):
    """A problem whose entries are not rational functions: norms, roots, logarithms.

    `compute` runs on balls only, so the exact work that a formula gives for free is its own.
    """

    is_typical = False
    not_in_a_finite_field = "this needs roots or logarithms, which a finite field lacks"

    @abstractmethod
    def closed_form(self) -> np.ndarray:
        """The table as sympy expressions."""

    @abstractmethod
    def judge(self, questions: Sequence[Question]) -> list[Verdict]:
        """An exact answer to each question, or `UNKNOWN`."""

    def check_defined(self) -> None:
        """Raise `SingularError` if there is no answer, unless making the problem did so."""


def table_of(problem: Problem, kernels: Kernels, given: Given) -> np.ndarray:
    lines = problem.compute(kernels, range(problem.lines), given)
    return np.stack([object_array(line) for line in track(lines, problem.lines, "computing")])


@contextmanager
def dividing_exactly(problem: Problem) -> Iterator[None]:
    """Around a run of the formula in exact arithmetic, where a zero divisor is truly zero."""
    try:
        yield
    except ZeroDivisionError:
        unforeseen = "there is no unique answer: for this input the formula divides by zero"
        raise SingularError(str(problem.singular or unforeseen)) from None
