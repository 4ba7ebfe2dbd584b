"""A formula written down as a list of steps, which c/formula.h then runs on many node sets.

The formula runs once, on elements of two kinds. What all the sets share is a ball, and Arb computes
with it there and then. Anything else is a `Variable`, whose arithmetic only adds a step.
"""

from __future__ import annotations

import math
from array import array

import numpy as np
from flint import acb, arb

from ..values.numbers import object_array
from .balls import BallKernels
from .generic import Element, Kernels

# A step is an operation and three operands. Unless it says otherwise, they are earlier steps.
LOAD = 0  # The number at place a of the set's row.
CONSTANT = 1  # Constant number a.
COPY, NEGATE, ADD, SUBTRACT, MULTIPLY, INVERT = range(2, 8)
DIVIDE = 8  # a / b, where c is 1 / b.
ELIMINATE = 9  # In place, on the steps just before it as a matrix of a rows and b columns.
DELIVER = 10  # Step a is the entry of the table in line b and column c.

_MOST_STEPS = 500_000  # About half a second to record.
_BALL_TYPES = (arb, acb)


class NotRecordedError(Exception):
    """The formula is too long."""


class Recording(Kernels):
    """The plain formulas, with dense systems left to the pivots of each set."""

    def __init__(self, balls: BallKernels) -> None:
        super().__init__(balls.field)
        self.balls, self.steps = balls, array("I")
        self._constants: dict[int, tuple[int, Element]] = {}  # The ball is kept, and so its id.
        self._inverses: dict[int, int] = {}

    def step(self, operation: int, a: int, b: int = 0, c: int = 0) -> Variable:
        if (place := len(self.steps) // 4) > _MOST_STEPS:
            raise NotRecordedError
        self.steps.extend((operation, a, b, c))
        return Variable(self, place)

    def place_of(self, element: Element) -> int:
        if type(element) is Variable:
            return element.place
        if id(element) not in self._constants:
            self._constants[id(element)] = self.step(CONSTANT, len(self._constants)).place, element
        return self._constants[id(element)][0]

    def quotient(self, a: Element, b: Variable) -> Variable:
        if b.place not in self._inverses:
            self._inverses[b.place] = self.step(INVERT, b.place).place
        return self.step(DIVIDE, self.place_of(a), b.place, self._inverses[b.place])

    def constants(self) -> np.ndarray:
        """As raw balls, end to end. One more double makes their number even."""
        raw = [word for _, ball in self._constants.values() for word in _raw(ball)]
        return np.array(raw + [0.0] * (len(raw) % 2))

    def matmul(self, left: np.ndarray, right: np.ndarray) -> np.ndarray:
        if _is_shared(left) and _is_shared(right):
            return self.balls.matmul(left, right)
        return super().matmul(left, right)

    def solve_linear(self, matrix: np.ndarray, columns: np.ndarray) -> np.ndarray:
        if _is_shared(matrix):
            return self.matmul(self.balls.solve_linear(matrix, self.identity(len(matrix))), columns)
        return self._eliminated(np.hstack([matrix, columns]))[:, len(matrix) :]

    def determinant(self, matrix: np.ndarray) -> Element:
        return self.product(self._eliminated(matrix).diagonal())

    def _eliminated(self, matrix: np.ndarray) -> np.ndarray:
        places = list(map(self.place_of, matrix.flat))
        block = object_array(self.step(COPY, place) for place in places)
        self.step(ELIMINATE, *matrix.shape)
        return block.reshape(matrix.shape)


class Variable:
    """The result of a step. Adding 0, and multiplying by 0 or 1, take none."""

    __slots__ = ("place", "recording")

    def __init__(self, recording: Recording, place: int) -> None:
        self.recording, self.place = recording, place

    def _with(self, operation: int, other: Element) -> Element:
        if isinstance(other, np.ndarray):
            return NotImplemented
        return self.recording.step(operation, self.place, self.recording.place_of(other))

    def is_zero(self) -> bool:
        """It is not known to be. Where it is, a division by it will show that."""
        return False

    def __neg__(self) -> Variable:
        return self.recording.step(NEGATE, self.place)

    def __add__(self, other: Element) -> Element:
        return self if _is_exactly(0, other) else self._with(ADD, other)

    def __sub__(self, other: Element) -> Element:
        return self if _is_exactly(0, other) else self._with(SUBTRACT, other)

    def __rsub__(self, other: Element) -> Element:
        return -self + other

    def __mul__(self, other: Element) -> Element:
        if _is_exactly(0, other):
            return other
        return self if _is_exactly(1, other) else self._with(MULTIPLY, other)

    def __truediv__(self, other: Element) -> Element:
        if type(other) is Variable:
            return self.recording.quotient(self, other)
        return self * (1 / other)

    def __rtruediv__(self, other: Element) -> Element:
        return self.recording.quotient(other, self)

    __radd__, __rmul__ = __add__, __mul__


def _is_exactly(value: int, element: Element) -> bool:
    return type(element) in _BALL_TYPES and element == value


def _is_shared(elements: np.ndarray) -> bool:
    return Variable not in set(map(type, elements.flat))


def _raw(ball: arb | acb) -> list[float]:
    """Three words for each part, and a radius that covers all that they leave."""
    words, left = [], arb(0)
    for rest in ball.real, ball.imag:
        for _ in range(3):
            words.append(float(rest))
            rest -= words[-1]
        left += abs(rest)
    return [*words, 0.0 if left.is_zero() else math.nextafter(float(left.abs_upper()), math.inf)]
