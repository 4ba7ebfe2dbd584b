"""A function that is given as a Python callable on balls. Only its enclosures are known."""

from __future__ import annotations

import itertools
import math
import numbers
from collections.abc import Callable, Sequence

import flint
import sympy
from flint import acb, arb, fmpq, fmpz

from ..support.errors import InputError, UndecidableError, brief
from .guarded import Guard, OpenComparisonError, unguarded
from .numbers import Numbers, Origin, approximations, ball_of
from .precision import ARITHMETIC_LOCK, refine, working_precision
from .samples import Function, Point
from .scalars import Scalar, checked_dyadic, from_parts, is_rational, parts
from .special import NAN

_PATIENCE = 4096  # Bits beyond those wanted, at which a ball that is still wide is given up.
_PROBES, _PROBE_BITS, _PROBE_RADII = 6, 256, (2.0**20, 2.0**-100)  # The radii are in ulps.
_SERIAL_NUMBERS = itertools.count()
_CURE = (
    "Use the ball's own methods, as in lambda t: t * t.cos(), or give a sympy function or Lambda"
)


class BlackBox(Function):
    origin = Origin.FLOAT  # It has no exact answer, so the answer is floats by default.

    def __init__(self, function: Callable[..., object]) -> None:
        self.function, self.serial = function, next(_SERIAL_NUMBERS)

    def __str__(self) -> str:
        name = getattr(self.function, "__name__", "<>")
        return "the function" if name.startswith("<") else f"the function {name}"

    def enclosure(self, point: Point) -> acb:
        guard = Guard(flint.ctx.prec)
        arguments = guard.around(point)
        try:
            with ARITHMETIC_LOCK.released():
                result = self.function(*arguments)
        except OpenComparisonError:
            result = NAN
        except Exception as error:
            if guard.loss is None:
                raise InputError(
                    f"on a ball, {self} raised {brief(repr(error), 200)}. {_CURE}"
                ) from error
        if guard.loss:
            raise InputError(f"{self} passes through {guard.loss}, which proves no digit. {_CURE}")
        if isinstance(result, arb | acb):
            return acb(unguarded(result))
        if isinstance(result, numbers.Rational | fmpz | fmpq):  # As in `0 if t < 0 else t`.
            return acb(guard.operand(result))
        raise InputError(f"{self} must return a ball, not a {type(result).__name__}. {_CURE}")

    def value(self, point: Sequence[Scalar], is_complex: bool) -> Scalar:
        """A rational if some enclosure is a single point, as for a polynomial at a double."""
        value = OpaqueValue(self, tuple(point), is_complex)
        if not all(is_rational(z) and all(p.q & (p.q - 1) == 0 for p in parts(z)) for z in point):
            return value
        with working_precision(_PATIENCE):
            ball = value.attempt()
        if ball.is_finite() and ball.is_exact():
            return from_parts(*(checked_dyadic(*z.man_exp()) for z in (ball.real, ball.imag)))
        return value

    def check_encloses(self, coordinates: Sequence[Numbers]) -> None:
        """A second defence, against a function that gets a plain ball and makes a float of that.

        Its result for a ball must meet its results for the ends. The balls tried are a wide one,
        and a narrow one between two doubles, across which any float of it jumps.
        """
        kind = acb if any(x.is_complex for x in coordinates) else arb
        points = list(zip(*(approximations(x).tolist() for x in coordinates)))
        for point, ulps in itertools.product(points[:: -(-len(points) // _PROBES)], _PROBE_RADII):
            with working_precision(_PROBE_BITS):
                gaps = [arb(math.ulp(z.real or 1.0)) for z in point]
                probes = [
                    tuple(kind(z) + gap / 2 + side * gap * ulps for z, gap in zip(point, gaps))
                    for side in (arb(0, 1), -1, 1)
                ]
                try:
                    whole, *ends = map(self.enclosure, probes)
                except InputError:  # These points are no nodes, so it need not be defined there.
                    continue
            if whole.is_finite() and not all(map(whole.overlaps, ends)):
                raise InputError(
                    f"{self} does not enclose its values: it drops the radius of its argument, as "
                    f"a float does. {_CURE}"
                )


class OpaqueValue(sympy.AtomicExpr):
    """The value of a `BlackBox` at a point. It equals only itself, and sympy cannot evaluate it."""

    __slots__ = ("box", "label", "point", "takes_complex")
    is_number = is_commutative = True
    box: BlackBox
    label: str
    point: tuple[Scalar, ...]
    takes_complex: bool

    def __new__(cls, box: BlackBox, point: tuple[Scalar, ...], takes_complex: bool) -> OpaqueValue:
        self: OpaqueValue = super().__new__(cls)
        self.box, self.point, self.takes_complex = box, point, takes_complex
        self.label = f"f{box.serial}({', '.join(map(str, point))})"
        return self

    def __getnewargs__(self) -> tuple[object, ...]:
        return self.box, self.point, self.takes_complex

    def _hashable_content(self) -> tuple[str]:
        return (self.label,)

    def _sympystr(self, printer: object) -> str:
        return self.label

    def attempt(self) -> acb:
        balls = map(ball_of, self.point)
        return self.box.enclosure(tuple(z if self.takes_complex else z.real for z in balls))

    def enclosure(self) -> acb:
        wanted, ball = flint.ctx.prec, NAN

        def narrow(_: int) -> acb | None:
            nonlocal ball
            ball = self.attempt()
            return ball if ball.is_finite() and ball.rel_one_accuracy_bits() >= wanted else None

        if refine(narrow, wanted + 16, 4 * wanted + _PATIENCE) is not None:
            return ball
        if not ball.is_finite():
            raise InputError(
                f"{self.box} gives no finite ball there: it is singular, outside its domain, or "
                "branches at that very point"
            )
        raise UndecidableError(
            f"the ball from {self.box} does not shrink as the precision rises. It may jump there, "
            "or hold a number of fixed precision: for arb.pi(), arb(1)/3 and arb.exp(t), write "
            "sympy.pi, Fraction(1, 3) and t.exp()"
        )
