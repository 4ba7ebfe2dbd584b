"""One call of an answer function, in the floats that every method receives."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, Literal

import numpy as np

from ...jobs.matrix import matrix
from ...proof.results.expansions import Expansion, Expansions
from ...support.errors import RoundingWarning
from ...support.quiet import ignoring
from ...systems.bases.monomial import MONOMIAL
from ...systems.basis import read_basis
from ...systems.layouts import arrange_matrix

Options = Mapping[str, Any]
Takes = Literal["nodes", "numbers", "count"]
FULL_BITS = Expansions.least_accuracy


@dataclass(frozen=True)
class Case:
    function: Callable[..., object]
    names: tuple[str, str | None]  # Of the function's arguments for the nodes, and for any data.
    nodes: np.ndarray
    rhs: np.ndarray | None = None
    options: Options = field(default_factory=dict)
    dtype: str = "float64"
    bits: int = FULL_BITS  # Of every entry of the truth.
    takes: Takes = "nodes"  # See `AuditTask`.
    moved_from: Case | None = None  # In a probe of the condition number: the case that it is near.

    def ask(self, **changes: object) -> object:
        """The proved answer. `changes` add to the arguments, or replace them.

        A layout among the options is for the candidates. The truth gets one from its convention.
        """
        options = {name: value for name, value in self.options.items() if name != "layout"}
        with ignoring(RoundingWarning):  # An audit says so in its own figures.
            return self.function(**{**self.inputs, **options, **changes})

    @property
    def inputs(self) -> dict[str, np.ndarray]:
        """The nodes and any data, by the names and in the order of the function's arguments."""
        first: Any = len(self.nodes) if self.takes == "count" else self.nodes
        given = dict(zip(self.names, (first, self.rhs)))
        return {n: z for n in parameters(self.function) if (z := given.get(n)) is not None}

    def with_arguments(self, arguments: Options) -> Case:
        """The same call with some arguments replaced: the nodes, the data or options."""
        options = {name: arguments.get(name, value) for name, value in self.options.items()}
        nodes, data = self.names
        rhs = arguments.get(data or "", self.rhs)
        return replace(self, nodes=arguments.get(nodes, self.nodes), rhs=rhs, options=options)

    def option(self, name: str) -> Any:
        """As given, or else the function's default; `None` if it has no such argument."""
        parameter = parameters(self.function).get(name)
        return self.options.get(name, parameter and parameter.default)

    @property
    def has_simple_rows(self) -> bool:
        """Whether V has a row for each node, and the basis's first functions in it."""
        return self.option("multiplicities") is None and np.ndim(self.option("degree")) == 0

    @property
    def is_plain(self) -> bool:
        """Whether V holds nothing but the powers 0, 1, 2, … of the nodes."""
        return self.has_simple_rows and read_basis(self.option("basis") or MONOMIAL) is MONOMIAL

    @property
    def data(self) -> np.ndarray:
        """`rhs`, in a task that has one."""
        assert self.rhs is not None
        return self.rhs

    def matrix(self, layout: str, terms: int | None = None) -> np.ndarray:
        """V in floats. For other bases it is correctly rounded, which flatters a method."""
        terms = terms or self.option("terms")
        if self.is_plain:
            powers = np.ones((len(self.nodes), terms or len(self.nodes)), self.nodes.dtype)
            powers[:, 1:] = self.nodes[:, None]
            return arrange_matrix(np.cumprod(powers, axis=1), layout)
        system = {k: v for k, v in self.options.items() if k in ("basis", "multiplicities")}
        if terms is None and system.get("multiplicities") is None:  # Nodes may then repeat.
            terms = read_basis(system.get("basis")).size or len(self.nodes)
        table = replace(self, function=matrix, rhs=None, options=system).ask(
            to=Expansions(), terms=terms
        )
        assert isinstance(table, Expansion)
        rounded = table.rounded.astype(same_precision(table.rounded, self.dtype))
        return arrange_matrix(rounded, layout)


def same_precision(array: np.ndarray, dtype: str) -> np.dtype:
    """`dtype`, or its complex type if the array is complex."""
    return np.result_type(dtype, np.complex64) if np.iscomplexobj(array) else np.dtype(dtype)


@cache
def parameters(function: Callable[..., object]) -> Mapping[str, inspect.Parameter]:
    return inspect.signature(function).parameters
