"""A function's values at the true nodes, enclosed anew at each precision that a proof asks for."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Sequence
from typing import TYPE_CHECKING

import flint
from flint import acb, arb

from ..support.caching import cached_property
from ..support.errors import GvanError, InputError, brief
from ..support.limits import check_limit
from .numbers import Numbers, Origin, ball_of, turn
from .precision import working_precision
from .scalars import Scalar

if TYPE_CHECKING:
    pass

Ball = arb | acb
Point = tuple[Ball, ...]  # A ball for each variable.

_GUARD_BITS = 32
_ROUGH_BITS = 64


class Function(ABC):
    """A function of the coordinates of a node. Its `str` is what a message calls it."""

    origin = Origin.EXACT
    height = 1  # About how many bits it takes to write it down.

    @cached_property
    def parity(self) -> int:
        """1 if f(−x) = f(x) is known, and −1 if f(−x) = −f(x) is. The proofs rely on it."""
        return 0

    def is_reflective(self, points: Sequence[Point]) -> bool:
        """Whether f(conj x) = conj f(x) is known at these points. The proofs rely on it."""
        return False

    @abstractmethod
    def enclosure(self, point: Point) -> acb:
        """A ball that holds its value at every point in these balls. It may be infinite."""

    @abstractmethod
    def value(self, point: Sequence[Scalar], is_complex: bool) -> Scalar:
        """Its exact value. Raises `InputError` if it evidently has none."""

    def derivative(self, order: int) -> Function:
        raise InputError(
            f"multiplicities= needs the derivatives of {self}, which a Python callable does not "
            "give: write it as a sympy Lambda"
        )


class Samples(Numbers):
    """Each entry is a function, and the position of the node at which it is taken.

    `coordinates` has the nodes, as one `Numbers` for each variable. `name` is the argument's.
    """

    is_rational = is_symbolic = has_long_roots = False
    known_certain = True

    def __init__(
        self, name: str, entries: Iterable[tuple[Function, int]], coordinates: Sequence[Numbers]
    ) -> None:
        self.name, self.entries, self.coordinates = name, list(entries), coordinates
        origins = {function.origin for function, _ in self.entries}
        self.origin = max(*origins, *(x.origin for x in coordinates))
        self.complex_type = any(x.is_complex for x in coordinates)
        self._known: dict[int, Scalar] = {}

    def __len__(self) -> int:
        return len(self.entries)

    @cached_property
    def _values(self) -> tuple[Scalar, ...]:  # type: ignore[override]
        return tuple(map(self._value, range(len(self))))

    @cached_property
    def height(self) -> int:
        own = sum(function.height for function, _ in self.entries)
        return own + sum(x.height for x in self.coordinates)

    @cached_property
    def is_real(self) -> bool:
        """This first evaluation also finds the nodes at which the function has no value."""
        with working_precision(_ROUGH_BITS):
            balls = self._enclosures()
            for place, ball in enumerate(balls):
                mantissa, exponent = ball.abs_upper().man_exp()
                if digits := abs(int(exponent) + mantissa.bit_length()) * 3 // 10 * (mantissa != 0):
                    check_limit("exponent", digits, f"the decimal exponent of {self.name}[{place}]")
        doubtful = [k for k, ball in enumerate(balls) if not ball.imag.is_zero()]
        if not all(balls[k].imag.contains(0) for k in doubtful):
            return False
        return Numbers(map(self._value, doubtful)).is_real

    def balls(self) -> list[Ball]:
        return [ball.real if self.is_real else ball for ball in self._enclosures()]

    def pick(self, positions: Iterable[int]) -> Numbers:
        if (places := list(positions)) == list(range(len(self))):
            return self
        return Samples(self.name, (self.entries[k] for k in places), self.coordinates)

    def infinite_positions(self) -> list[int]:
        return []

    def conjugate(self) -> Numbers:
        return self if self.is_real else super().conjugate()

    def images(self, quarter_turns: int, mirrored: bool) -> Sequence[Hashable]:
        """From the symmetries of the function. sympy takes 20 ms to write down some values."""
        x, mirrored = self.coordinates[0], mirrored and not self.is_real
        position = {key: k for k, key in enumerate(x.images(0, False))}
        # The positions of x or conj x, and of its negative, where those are nodes.
        moved = {
            is_conjugate: [list(map(position.get, x.images(k, is_conjugate))) for k in (0, 2)]
            for is_conjugate in {False, mirrored}
        }

        def key(function: Function, node: int) -> Hashable:
            sign, reflects = 1, mirrored and function in self._reflective
            same, opposite = (places[node] for places in moved[reflects])
            if len(self.coordinates) > 1 or same is None or mirrored != reflects:
                return function, node, quarter_turns, mirrored, "alone"
            if function.parity and opposite is not None and opposite <= same:
                sign = 0 if opposite == same and function.parity < 0 else function.parity
                same = opposite
            return function, same, turn(sign, 0, quarter_turns, False)

        return [key(*entry) for entry in self.entries]

    @cached_property
    def _reflective(self) -> set[Function]:
        with working_precision(_ROUGH_BITS):
            points = list(zip(*(x.balls() for x in self.coordinates)))
            return {f for f in dict(self.entries) if f.is_reflective(points)}

    def _enclosures(self) -> list[acb]:
        """From the nodes' balls; where that is too wide, as on a cut, from the exact value."""
        wanted, kind = flint.ctx.prec, acb if self.complex_type else arb
        balls = []
        with working_precision(wanted + _GUARD_BITS):
            points = list(zip(*(map(kind, x.balls()) for x in self.coordinates)))
        for place, (function, node) in enumerate(self.entries):
            try:
                with working_precision(wanted + _GUARD_BITS):
                    ball = function.enclosure(points[node])
                if not (ball.is_finite() and 2 * ball.rel_one_accuracy_bits() >= wanted):
                    ball = ball_of(self._value(place))
            except GvanError as error:
                raise self._at_its_node(place, error) from error.__cause__
            balls.append(ball)
        return balls

    def _value(self, place: int) -> Scalar:
        if place not in self._known:
            function, node = self.entries[place]
            try:
                point = [x.values[node] for x in self.coordinates]
                self._known[place] = function.value(point, self.complex_type)
            except GvanError as error:
                raise self._at_its_node(place, error) from error.__cause__
        return self._known[place]

    def _at_its_node(self, place: int, error: GvanError) -> GvanError:
        if str(error).startswith(f"{self.name} at "):
            return error
        node = self.entries[place][1]
        shown = ", ".join(_shown(x, node) for x in self.coordinates)
        return type(error)(f"{self.name} at nodes[{node}] = {shown}: {error}")


def _shown(x: Numbers, node: int) -> str:
    return brief(x.values[node] if x.doubles is None else x.doubles[node].item())
