"""What a thing to audit must say."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import ClassVar

import numpy as np

from ...parsing.objects import Shape, read_array
from ...values.numbers import Numbers
from .builtin import Builtin
from .case import FULL_BITS, Case, Options
from .comparison import Comparison
from .conventions import Convention


class AuditTask(ABC):
    """An answer function as the truth for other code. Its name is the function's.

    The function's signature says which options there are, and how a candidate is called.
    """

    function: ClassVar[staticmethod[..., object]]
    nodes = "nodes"  # The function's argument that gets the nodes.
    data: str | None = None  # The one that gets `rhs`.
    data_is_per_node = True
    numbers: tuple[str, ...] = ()  # The options that a method receives as floats.
    dimensions = 1  # The answer has about N to this power entries.
    interval: tuple[float, float] | None = None  # If the nodes must lie in one.
    bits = FULL_BITS  # To which the truth is proved.
    is_holomorphic = True  # In the nodes and the data; not so if it conjugates or takes a modulus.

    @property
    def name(self) -> str:
        return self.function.__name__

    @abstractmethod
    def builtins(self, case: Case, layout: str) -> dict[str, Builtin]:
        """By name. Each gives the answer as the function does in this layout."""

    def conventions(self, case: Case) -> Iterable[Convention]:
        """The function's own comes first. Of two that fit alike, the earlier is reported."""
        return [Convention()]

    def pieces(self, result: object, case: Case) -> Sequence[object]:
        """The scalars, vectors and matrices in a result: the function's, or a candidate's."""
        return [result]

    def read_data(self, given: object, nodes: Numbers, options: Options) -> tuple[Numbers, Shape]:
        return read_array("rhs", given)

    def check(self, case: Case) -> None:
        """Raise `InputError` if the function has an answer, but one that cannot be measured."""
        return

    def usual_options(self, nodes: np.ndarray) -> Options:
        """What `stress` and `sweep` take for the options that have no default."""
        return {}

    def residual(self, comparison: Comparison) -> float | None:
        """If the result should solve a linear system: how far it is from that, normwise."""
        return None

    def misfit(self, comparison: Comparison) -> float | None:
        """What tells the layout of a result that has no right digit, but is backward stable."""
        return self.residual(comparison)

    def backward_error(self, comparison: Comparison) -> float | None:
        """By default: the least relative change of the input, and of the result itself, that
        accounts for the error of the worst entry, to first order."""
        excess = comparison.entry_excess()
        return None if excess is None else excess * comparison.unit

    def companion_nmse(self, comparison: Comparison) -> float | None:
        """The paper's score, which only an inverse has."""
        return None
