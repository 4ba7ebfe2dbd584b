"""One question, asked of one node set or of many."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from ..support.errors import GvanError
from .problem import Problem


class Batch:
    """The problem of a call. With a `shape` it stands for that array of node sets, and each input
    that differs among them is a `Stack`."""

    def __init__(self, first: Problem, shape: tuple[int, ...] = ()) -> None:
        self.first, self.shape, self.sets = first, shape, math.prod(shape)
        self.is_real = not first.is_always_complex
        self.is_complex = first.is_always_complex  # Real values may still come in a complex type.
        if first.may_be_complex:
            for numbers in first.inputs:
                self.is_complex |= numbers.is_complex
                self.is_real &= numbers.is_real


@contextmanager
def naming_the_set(index: int, shape: tuple[int, ...]) -> Iterator[None]:
    try:
        yield
    except GvanError as error:
        if not shape:
            raise
        place = ", ".join(map(str, np.unravel_index(index, shape)))
        raise type(error)(f"node set {place}: {error}") from None
