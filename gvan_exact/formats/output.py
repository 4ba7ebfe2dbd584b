"""A result in the one shape that every writer takes."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Output:
    rows: list[list[Any]]  # A vector is a column. Only partial fractions have ragged rows.
    dimensions: int
    digits: int | None = None

    @classmethod
    def of(cls, result: Any, dimensions: int, digits: int | None) -> Output:
        if dimensions == 0:
            return cls([[result]], 0, digits)
        if isinstance(result, list):
            return cls([list(vector) for vector in result], 2, digits)
        if isinstance(result, np.ndarray):
            return cls([list(row) for row in result.reshape(len(result), -1)], dimensions, digits)
        return cls(result.tolist(), dimensions, digits)

    def __iter__(self) -> Iterator[Any]:
        return (value for row in self.rows for value in row)

    @property
    def shape(self) -> tuple[int, ...]:
        return (len(self.rows), max(map(len, self.rows)))[: self.dimensions]

    def padded(self) -> Output:
        """Rectangular: a pole's missing powers have the coefficient 0."""
        first, width = self.rows[0][0], max(map(len, self.rows))
        zero = type(first)(0) if isinstance(first, np.generic) else first * 0
        rows = [row + [zero] * (width - len(row)) for row in self.rows]
        return Output(rows, self.dimensions, self.digits)

    def texts(self, spell: Callable[[Any], str]) -> list[list[str]]:
        return [list(map(spell, row)) for row in self.rows]

    def nested(self, spell: Callable[[Any], str], brackets: str) -> str:
        """As a scalar, a list, or a list of lists with one row to a line."""
        opening, closing, rows = brackets[0], brackets[1], self.texts(spell)
        if self.dimensions == 0:
            return rows[0][0]
        lines = [
            ", ".join(row) if self.dimensions == 1 else opening + ", ".join(row) + closing
            for row in rows
        ]
        return opening + "\n    " + ",\n    ".join(lines) + "\n" + closing
