"""`Numbers` for an array of doubles, which need not become rationals until exact work asks."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Sequence
from itertools import chain
from typing import Any

import numpy as np
from flint import acb, arb, fmpq

from ..support.caching import cached_property
from .numbers import Numbers, Origin, turn
from .scalars import Scalar, from_parts, parts

EXACT_INTEGERS = 2**53  # Up to here every integer is a double.
_ZERO, _ONE = np.zeros(()), fmpq(1)


class Doubles(Numbers):
    is_rational = True
    is_symbolic = False

    def __init__(self, array: np.ndarray, origin: Origin = Origin.FLOAT) -> None:
        """`array` is flat and finite, and `holds_doubles`."""
        self.origin, self.complex_type = origin, array.dtype.kind == "c"
        # Adding zero makes a copy in double precision, in which −0 is 0.
        self.doubles: np.ndarray = array + _ZERO
        self.is_real = not (self.complex_type and self.doubles.imag.any())

    def __len__(self) -> int:
        return len(self.doubles)

    @cached_property
    def values(self) -> tuple[Scalar, ...]:
        real = (fmpq(*part.as_integer_ratio()) for part in self.doubles.real.tolist())
        imag = (fmpq(*part.as_integer_ratio()) for part in self.doubles.imag.tolist())
        return tuple(real if self.is_real else map(from_parts, real, imag))

    @cached_property
    def height(self) -> int:
        reals = self.doubles.view(float)
        fractions, exponents = np.frexp(reals[reals != 0])
        mantissas = np.ldexp(fractions, 53).astype(np.int64)
        lengths = 54 - np.frexp(mantissas & -mantissas)[1]  # Without the trailing zeros.
        return int(np.maximum(np.maximum(exponents, lengths), lengths - exponents + 1).sum())

    def pick(self, positions: Iterable[int]) -> Numbers:
        return Doubles(self.doubles[_indices(positions)], self.origin)

    def balls(self) -> list[Any]:
        if self.is_real:
            return list(map(arb, self.doubles.real.tolist()))
        return list(map(acb, self.doubles.real.tolist(), self.doubles.imag.tolist()))

    def conjugate(self) -> Numbers:
        return Doubles(self.doubles.conj(), self.origin)

    def images(self, quarter_turns: int, mirrored: bool) -> Sequence[Hashable]:
        real, imag = turn(self.doubles.real, self.doubles.imag, quarter_turns, mirrored)
        return list(zip(real.tolist(), imag.tolist()))


class Stack(Doubles):
    """One argument of many node sets. Its own values only stand in for theirs.

    Each set has a row of `sets`, times `step`. `shape` is that of the argument for one set.
    """

    def __init__(
        self,
        stand_ins: np.ndarray,
        sets: np.ndarray,
        origin: Origin,
        shape: tuple[int, ...],
        step: fmpq = _ONE,
    ) -> None:
        super().__init__(stand_ins, origin)
        self.sets, self.shape, self.step = sets, shape, step

    def pick(self, positions: Iterable[int]) -> Numbers:
        k = _indices(positions)
        return Stack(self.doubles[k], self.sets[:, k], self.origin, (len(k),), self.step)

    def conjugate(self) -> Numbers:
        return Stack(self.doubles.conj(), self.sets.conj(), self.origin, self.shape, self.step)

    def repeating(self) -> np.ndarray:
        """The sets in which two of the numbers are equal."""
        ordered = np.sort(self.sets, axis=1)
        return np.flatnonzero(ordered[:, 1:] == ordered[:, :-1]) // max(1, len(self) - 1)


class Multiples(Numbers):
    """Whole numbers of one rational step, as the times of a series are. The counts are doubles."""

    is_rational = is_real = True
    is_symbolic = False

    def __init__(self, counts: np.ndarray, step: fmpq) -> None:
        self.counts, self.step = counts + _ZERO, step
        self.origin, self.complex_type = Origin.EXACT, False

    def __len__(self) -> int:
        return len(self.counts)

    @cached_property
    def values(self) -> tuple[Scalar, ...]:
        return tuple(map(self.step.__mul__, self.counts.astype(np.int64).tolist()))

    def pick(self, positions: Iterable[int]) -> Numbers:
        return Multiples(self.counts[_indices(positions)], self.step)

    def conjugate(self) -> Numbers:
        return self

    def infinite_positions(self) -> list[int]:
        return []


def _indices(positions: Iterable[int]) -> np.ndarray | list[int]:
    return positions if isinstance(positions, np.ndarray) else list(positions)


def holds_doubles(array: np.ndarray) -> bool:
    """Whether converting it to doubles would change no value. It is not empty."""
    if array.dtype.kind in "iu":
        return bool(int(array.min()) >= -EXACT_INTEGERS and int(array.max()) <= EXACT_INTEGERS)
    return array.dtype.char in "efdFD"


def as_doubles(numbers: Numbers) -> np.ndarray | None:
    """The same values as an array, if every one is a double, however it was given."""
    if numbers.doubles is not None:
        return numbers.doubles
    if not numbers.is_rational or isinstance(numbers, Multiples):
        return None
    found = []
    for part in numbers.values if numbers.is_real else chain(*map(parts, numbers.values)):
        p, q = int(part.p), int(part.q)
        if (
            q & (q - 1)
            or p.bit_length() - q.bit_length() > 1022
            or (p / q).as_integer_ratio() != (p, q)
        ):
            return None
        found.append(p / q)
    return np.array(found).view(float if numbers.is_real else complex)


def as_multiples(numbers: Numbers) -> tuple[np.ndarray, fmpq] | None:
    """Doubles, and a factor that makes them these values. Decimals have one, if they are short."""
    if isinstance(numbers, Multiples):
        return numbers.counts, numbers.step
    if (doubles := as_doubles(numbers)) is not None:
        return doubles.real if numbers.is_real else doubles, _ONE
    if not (numbers.is_rational and numbers.is_real):
        return None
    common = 1
    for value in numbers.values:
        if (common := math.lcm(common, int(value.q))) > EXACT_INTEGERS**2:
            return None
    counts = [int(value * common) for value in numbers.values]
    is_short = max(map(abs, counts)) <= EXACT_INTEGERS
    return (np.array(counts, float), fmpq(1, common)) if is_short else None
