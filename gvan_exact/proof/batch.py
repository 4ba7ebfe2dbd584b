"""One question, asked of one node set or of many."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np

from ..support.errors import GvanError
from .problem import Problem


class Batch:
    """The problems of a call, one for each node set, all of one class and size.

    Only the first is made, unless a tier asks for another.

    `stacks` holds each argument's doubles for all the sets, a row for each.
    """

    def __init__(
        self,
        first: Problem,
        shape: tuple[int, ...] = (),
        pose: Callable[[int], Problem] | None = None,
        stacks: tuple[np.ndarray, ...] = (),
    ) -> None:
        self.first, self.shape, self._pose, self.stacks = first, shape, pose, stacks
        self.sets = math.prod(shape)
        self.is_real = not first.is_always_complex
        self.is_complex = first.is_always_complex  # Real values may still come in a complex type.
        if first.may_be_complex:
            for numbers in first.inputs:
                self.is_complex |= numbers.is_complex
                self.is_real &= numbers.is_real
            for stack in stacks:
                self.is_real &= not (stack.dtype.kind == "c" and stack.imag.any())

    def problem(self, index: int) -> Problem:
        return self._pose(index) if self._pose and index else self.first


@contextmanager
def naming_the_set(index: int, shape: tuple[int, ...]) -> Iterator[None]:
    try:
        yield
    except GvanError as error:
        if not shape:
            raise
        place = ", ".join(map(str, np.unravel_index(index, shape)))
        raise type(error)(f"node set {place}: {error}") from None
