"""A backend that computes nothing and counts every operation."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

import gvan_exact as gv


class Tally:
    """Stands for every element. `+`, `-`, `*` and `/` count one each, and a sign is free."""

    def __init__(self) -> None:
        self.operations = 0

    def _count(self, other: object) -> Tally:
        self.operations += 1
        return self

    __add__ = __sub__ = __mul__ = __truediv__ = _count

    def __neg__(self) -> Tally:
        return self


class Counting(gv.Backend):
    def __init__(self) -> None:
        self.tally = Tally()

    def from_rational(self, value: Fraction) -> Tally:
        return self.tally


def operations(work: Callable[[int, Counting], object], n: int) -> int:
    backend = Counting()
    work(n, backend)
    return backend.tally.operations
