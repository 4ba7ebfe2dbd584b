"""The protocol that makes an answer function auditable."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import ClassVar

import numpy as np

from ...parsing.objects import Shape, read_array
from ...values.numbers import Numbers
from .builtin import Builtin
from .case import FULL_BITS, Case, Options, Takes
from .comparison import Comparison
from .conventions import Convention


class AuditTask(ABC):
    """What an audit must know about one answer function, such as `gv.solve`.

    That function gives the true answer, and its name is the task's. Its signature says which
    options there are, and how a candidate is called. A subclass sets `function`, and lists the
    methods to measure in `builtins`. All else has a default.
    """

    function: ClassVar[staticmethod[..., object]]
    nodes = "nodes"  # The name of the function's argument that gets the audit's nodes.
    # What that argument is. Other `"numbers"` do not part the easy problems from the hard ones by
    # their distances, as nodes do. With a `"count"`, methods get only the number of the nodes.
    takes: Takes = "nodes"
    data: str | None = None  # The name of the one that gets `rhs`, if there is one.
    data_is_per_node = True  # Then one file can hold both, as columns x and y.
    numbers: tuple[str, ...] = ()  # The options that are rounded to floats, as the nodes are.
    dimensions = 1  # On N nodes the answer has about N^dimensions entries.
    interval: tuple[float, float] | None = None  # Where the nodes must lie, if not anywhere.
    bits = FULL_BITS  # How many bits of each true entry are proved.
    # False if the answer involves a conjugate or a modulus of the input. The condition number then
    # needs a step along the imaginary axis too.
    is_holomorphic = True

    @property
    def name(self) -> str:
        return self.function.__name__

    @abstractmethod
    def builtins(self, case: Case, layout: str) -> dict[str, Builtin]:
        """The methods to measure, by name. Each returns what `function` does in this layout."""

    def conventions(self, case: Case) -> Iterable[Convention]:
        """The ways in which right code may arrange the answer, starting with the function's own.

        Of two that fit a result alike, the earlier is reported.
        """
        return [Convention()]

    def pieces(self, result: object, case: Case) -> Sequence[object]:
        """Split a result into its scalars, vectors and matrices, as (L, U) into L and U.

        It is used on the true answer and on every candidate's.
        """
        return [result]

    def own_nodes(self, given: object, options: Options) -> object:
        """The audit's nodes, where its first argument only implies them."""
        return given

    def read_data(self, given: object, nodes: Numbers, options: Options) -> tuple[Numbers, Shape]:
        """The audit's `rhs` as exact numbers, and their shape."""
        return read_array("rhs", given)

    def check(self, case: Case) -> None:
        """Raise `InputError` if the function has an answer, but one that cannot be measured."""
        return

    def usual_options(self, nodes: np.ndarray) -> Options:
        """Values for the required options, which `stress` and `sweep` use if given none."""
        return {}

    def residual(self, comparison: Comparison) -> float | None:
        """If the result should solve a linear system: how far it is from that, normwise."""
        return None

    def misfit(self, comparison: Comparison) -> float | None:
        """A score that is small only in the layout that the result was computed in.

        A backward stable method can get no digit right. This then tells its layout.
        """
        return self.residual(comparison)

    def backward_error(self, comparison: Comparison) -> float | None:
        """The relative change of the problem that would make the result right.

        By default it is a first-order lower bound, from the sensitivity of each entry.
        """
        excess = comparison.entry_excess()
        return None if excess is None else excess * comparison.unit

    def symptom(self, comparison: Comparison) -> str | None:
        """A gross fault that a reader can check without the true answer, as a sentence."""
        return None

    def companion_nmse(self, comparison: Comparison) -> float | None:
        """The paper's score, which only an inverse has."""
        return None
