"""The ways in which right code may present an answer."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from .case import Case

# It may pick, repeat, negate and reshape entries, and put zeros between them, but not compute.
Step = Callable[[np.ndarray], np.ndarray]
Ask = Callable[..., object]  # The proved answer, with these arguments changed.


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


def proved_apart(layout: str) -> Convention:
    """A layout that is another problem, and no rearrangement."""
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
    """As the arguments that ask for it."""
    pairs = {"layout": layout, "convention": name}
    return ", ".join(f'{key}="{value}"' for key, value in pairs.items() if value)
