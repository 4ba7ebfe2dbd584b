"""The inputs of a problem, each with a name and a role."""

from __future__ import annotations

import enum
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ..fields.exact import exact_field
from ..fields.field import Field
from ..values.numbers import Numbers

Given = dict[str, np.ndarray]  # Each input by its name, as a flat array in one arithmetic.


class Role(enum.Enum):
    """What the shared mechanism may assume of an input. A problem may lack any of these."""

    NODES = enum.auto()  # They set the problem's size, and may repeat.
    # The same, but proved to differ. A finite field checks that they still differ in it.
    DISTINCT_NODES = enum.auto()
    DATA = enum.auto()  # The one input of which `Shortcuts.is_linear_in_data` speaks.
    OTHER = enum.auto()  # Points, limits, weights and constants, of which nothing is assumed.


class Input(NamedTuple):
    numbers: Numbers
    role: Role = Role.OTHER
    argument: str | None = None  # The caller's word for it in a message, if that is not its name.


class Inputs:
    """The formula finds an input by its name, and the mechanism by its role. None has a position.

    Iterating gives the `Numbers`, for work that treats all alike; `named` restores the names.
    """

    __slots__ = ("by_name",)

    def __init__(self, **inputs: Input | Numbers | None) -> None:
        """Bare numbers have the role `OTHER`, and `None` is left out."""
        self.by_name = {
            name: given if isinstance(given, Input) else Input(given)
            for name, given in inputs.items()
            if given is not None
        }

    def plus(self, **others: Input | Numbers | None) -> Inputs:
        return Inputs(**self.by_name, **others)

    def replacing(self, **others: Input | Numbers | None) -> Inputs:
        return Inputs(**{**self.by_name, **others})

    def distinct(self) -> Inputs:
        """The same inputs, for a formula that needs the nodes to differ."""
        numbers, _, argument = self.by_name["nodes"]
        twin = Inputs.__new__(Inputs)  # Every small call comes here, and need not check them again.
        twin.by_name = self.by_name | {"nodes": Input(numbers, Role.DISTINCT_NODES, argument)}
        return twin

    def with_conjugates(self, prefix: str = "conjugate") -> Inputs:
        """A formula cannot conjugate, so it gets `conjugate_NAME` for each, unless all are real."""
        if self.is_real:
            return self
        return self.plus(
            **{
                f"{prefix}_{name}": Input(numbers.conjugate(), argument=argument or name)
                for name, (numbers, _, argument) in self.by_name.items()
            }
        )

    def conjugates_in(self, given: Given, prefix: str = "conjugate") -> Given:
        """The arrays that `with_conjugates` added, each under the name of its own input."""
        return given if self.is_real else {name: given[f"{prefix}_{name}"] for name in self.by_name}

    def __iter__(self) -> Iterator[Numbers]:
        return iter([given.numbers for given in self.by_name.values()])

    def __len__(self) -> int:
        return len(self.by_name)

    def __getitem__(self, name: str) -> Numbers:
        return self.by_name[name].numbers

    def argument(self, name: str) -> str:
        return self.by_name[name].argument or name

    def having(self, *roles: Role) -> list[str]:
        """The names of the inputs with one of these roles."""
        return [name for name, given in self.by_name.items() if given.role in roles]

    @property
    def principal_name(self) -> str:
        """The input that estimates of size go by: the nodes, or else the longest."""
        nodes = self.having(Role.NODES, Role.DISTINCT_NODES)
        return nodes[0] if nodes else max(self.by_name, key=lambda name: len(self[name]))

    @property
    def principal(self) -> Numbers:
        return self[self.principal_name]

    @property
    def data(self) -> str:
        """The name of the one input with the role `DATA`."""
        (name,) = self.having(Role.DATA)
        return name

    def named(self, arrays: Iterable[np.ndarray]) -> Given:
        return dict(zip(self.by_name, arrays, strict=True))

    def loaded(self, load: Callable[[Numbers], np.ndarray]) -> Given:
        return self.named(map(load, self))

    def in_exact_field(self) -> tuple[Field, Given]:
        field, arrays = exact_field(*self)
        return field, self.named(arrays)

    @property
    def is_real(self) -> bool:
        return all(numbers.is_real for numbers in self)

    @property
    def is_rational(self) -> bool:
        return all(numbers.is_rational for numbers in self)

    @property
    def is_symbolic(self) -> bool:
        return any(numbers.is_symbolic for numbers in self)
