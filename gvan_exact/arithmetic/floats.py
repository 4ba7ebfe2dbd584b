"""IEEE float64 and float32, real or complex as the input is."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction

import numpy as np
from flint import fmpq

from ..support.errors import BackendError
from ..values.numbers import Numbers
from ..values.rounding import FORMATS, PartTest, to_floats
from .backend import Backend, refuse_symbols, splitter_for


class FloatBackend(Backend[np.ndarray]):
    _holds_irrationals = True

    def __init__(self, dtype: str, on_overflow: Callable[[], None] = lambda: None) -> None:
        self.dtype = dtype
        self.on_overflow = on_overflow
        self.splitter = splitter_for(np.finfo(dtype).nmant + 1)

    def __repr__(self) -> str:
        return self.dtype

    def from_rational(self, value: Fraction) -> np.floating:
        rounded = FORMATS[self.dtype].to_float(fmpq(value.numerator, value.denominator))
        return np.dtype(self.dtype).type(rounded)

    def length(self, square: np.inexact) -> np.floating:
        return np.sqrt(square.real)

    @contextmanager
    def context(self) -> Iterator[None]:
        with np.errstate(all="call", under="ignore", call=lambda *_: self.on_overflow()):
            yield

    def _integer(self, value: int) -> np.floating:
        return np.dtype(self.dtype).type(value)

    def _load(self, *inputs: Numbers, part_equals: PartTest | None = None) -> list[np.ndarray]:
        refuse_symbols(inputs, self.dtype)
        arrays = [to_floats(numbers, self.dtype, part_equals) for numbers in inputs]
        if not all(np.isfinite(array).all() for array in arrays):
            raise BackendError(f"an input is too large for {self.dtype}")
        return [array.astype(np.result_type(*arrays)) for array in arrays]

    def _keys(self, elements: np.ndarray) -> Sequence[Hashable]:
        return elements.tolist()

    def _moduli(self, elements: np.ndarray) -> np.ndarray:
        return np.abs(elements)
