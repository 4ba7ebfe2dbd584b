"""The ways in which right code may present an answer."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from .case import Case

# It may pick, repeat, negate and reshape entries, and put zeros between them, but not compute.
Step = Callable[[np.ndarray], np.ndarray]
Ask = Callable[..., object]  # The proved answer, with these arguments changed.

# The orders in which code lists its nodes. SciPy sorts poles by modulus, and MATLAB by falling
# modulus; both put the upper of two conjugates first.
_ORDERS: dict[str, Step] = {
    "nodes-ascending": lambda x: np.argsort(x, kind="stable"),
    "nodes-descending": lambda x: np.argsort(-x, kind="stable"),
    "nodes-by-modulus": lambda x: np.lexsort((-x.imag, np.abs(x))),
    "nodes-by-falling-modulus": lambda x: np.lexsort((-x.imag, -np.abs(x))),
    "nodes-reversed": lambda x: np.arange(len(x))[::-1],
}


@dataclass(frozen=True)
class Source:
    """The proved table that a convention rearranges. Equal sources are proved once."""

    changes: tuple[tuple[str, object], ...] = ()  # To the answer function's arguments.
    gather: Callable[[Case, Ask], list[object]] | None = None  # If it takes several calls.


@dataclass(frozen=True)
class Convention:
    words: tuple[str, ...] = ()  # What sets it apart from the answer function, beside the layout.
    layout: str | None = None
    steps: tuple[Step, ...] = ()
    source: Source = Source()
    only_for_matrices: bool = False  # Spares a vector the proof of a large source.
    order: str | None = None  # The word for the order of the nodes, if it is not the given one.

    @property
    def name(self) -> str | None:
        return ", ".join(self.words) or None

    def then(self, word: str, step: Step) -> Convention:
        return replace(self, words=(*self.words, word), steps=(*self.steps, step))

    def varied(self, steps: Mapping[str, Step]) -> Iterator[Convention]:
        """Itself, and itself after each selection of these steps, the simplest first."""
        for count in range(len(steps) + 1):
            for words in itertools.combinations(steps, count):
                yield replace(
                    self,
                    words=(*self.words, *words),
                    steps=(*self.steps, *(steps[word] for word in words)),
                )

    def arrange(self, table: np.ndarray) -> np.ndarray:
        for step in self.steps:
            table = step(table)
        return table


def in_any_order(
    conventions: Iterable[Convention],
    case: Case,
    *axes: int,
    is_flat: bool = False,
    last: bool = False,
) -> list[Convention]:
    """These conventions, and then the same for code that sorts or reverses the nodes.

    The nodes run along `axes` of the proved table. `is_flat` says that its rows lie end to end.
    They are reordered before a convention's other steps, or with `last` after them.
    """

    def reordered(order: str, table: np.ndarray) -> np.ndarray:
        rows, shape = rows_in_order(case, order), table.shape
        table = table.reshape(-1, len(rows)) if is_flat else table
        for axis in axes:  # Entries after the nodes', as a polynomial part is, stay at the end.
            table = table.take(np.r_[rows, len(rows) : table.shape[axis]], axis)
        return table.reshape(shape)

    plain = list(conventions)
    return plain + [
        Convention(
            (*c.words, order),
            c.layout,
            (*c.steps, step) if last else (step, *c.steps),
            c.source,
            c.only_for_matrices,
            order,
        )
        for order in (_ORDERS if case.nodes.ndim == 1 else ["nodes-reversed"])
        for step in [partial(reordered, order)]
        for c in plain
    ]


def rows_in_order(case: Case, order: str) -> np.ndarray:
    """The rows of V with the nodes in that order. A multiple node's rows stay together."""
    ranks = np.argsort(_ORDERS[order](case.nodes))
    counts = case.option("multiplicities")
    return np.argsort(np.repeat(ranks, 1 if counts is None else counts), kind="stable")


def proved_apart(layout: str) -> Convention:
    """A layout whose answer needs its own proof, since no rearrangement gives it."""
    changes = () if layout == "increasing" else (("layout", layout),)
    return Convention(layout=layout, source=Source(changes))


def layouts_of_a_matrix(degrees: int) -> list[Convention]:
    """Of V (the degrees run along axis 1) or of an inverse (along axis 0)."""

    def flip(table: np.ndarray) -> np.ndarray:
        return np.flip(table, degrees)

    decreasing = Convention(layout="decreasing", steps=(flip,))
    paper = Convention(layout="paper", steps=(np.transpose,))
    return [
        Convention(layout="increasing"),
        decreasing,
        paper,
        decreasing.then("transposed", np.transpose),
    ]


def layouts_of_coefficients() -> list[Convention]:
    return [Convention(layout="increasing"), Convention(layout="decreasing", steps=(np.flipud,))]


def reverse(table: np.ndarray) -> np.ndarray:
    return table[..., ::-1]


def describe(layout: str | None, name: str | None) -> str:
    """A layout and a convention, as the arguments that state them."""
    pairs = {"layout": layout, "convention": name}
    return ", ".join(f'{key}="{value}"' for key, value in pairs.items() if value)
