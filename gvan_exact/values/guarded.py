"""The balls that a user's function is given: python-flint's own, with three differences.

Each operation sets its own precision, so the function can run with no lock or precision held.
Whatever would drop the radius, as `math.cos` and mpmath do in silence, is refused. And a comparison
that the balls leave open stops the function, where python-flint's would be false.
"""

from __future__ import annotations

import numbers
import sys
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NoReturn

from flint import acb, arb, fmpq

from .precision import working_precision

_ARITHMETIC = "add sub mul truediv pow radd rsub rmul rtruediv neg pos abs"
_OPPOSITES = {"lt": "ge", "le": "gt", "gt": "le", "ge": "lt", "eq": "ne", "ne": "eq"}
_LOSSES = {
    "a float": ("__float__", "__complex__", "__int__"),
    "a midpoint": ("mid", "lower", "upper", "man_exp"),
}


class OpenComparisonError(Exception):
    """The balls are too wide to tell which branch to take."""


@dataclass
class Guard:
    """What the balls of one evaluation share."""

    bits: int
    loss: str | None = None  # What a ball was turned into. The function may catch the exception.

    def around(self, value: Any) -> Any:
        if isinstance(value, tuple):
            return tuple(map(self.around, value))
        if not isinstance(value, arb | acb):
            return value
        ball = (_Real if isinstance(value, arb) else _Complex)(value)
        ball.guard = self
        return ball

    def refuse(self, loss: str) -> NoReturn:
        self.loss = self.loss or loss
        raise TypeError(f"a ball must not pass through {loss}")

    def operand(self, value: Any) -> Any:
        """As python-flint takes it. A fraction or a sympy number is enclosed."""
        if isinstance(value, arb | acb):
            return unguarded(value)
        if hasattr(value, "is_Atom") and value.is_number:
            from .enclosure import enclose

            ball = enclose(value)
            return ball.real if ball.imag.is_zero() else ball
        if isinstance(value, numbers.Rational) and not isinstance(value, int):
            return fmpq(int(value.numerator), int(value.denominator))
        if hasattr(value, "_mpf_") or hasattr(value, "_mpc_"):
            self.refuse("an mpmath number")
        return value


def unguarded(ball: arb | acb) -> arb | acb:
    return arb(ball) if isinstance(ball, arb) else acb(ball)


def _operation(name: str) -> Callable[..., Any]:
    def operation(self: Any, *others: object, **options: object) -> Any:
        guard = self.guard
        with working_precision(guard.bits):
            operands = list(map(guard.operand, others))
            is_complex = any(isinstance(z, acb | complex) for z in operands)
            member = getattr(acb(self) if is_complex else unguarded(self), name)
            if callable(member):
                named = {key: guard.operand(value) for key, value in options.items()}
                member = member(*operands, **named)
            return guard.around(member)

    return operation


def _comparison(name: str) -> Callable[..., Any]:
    holds, fails = _operation(f"__{name}__"), _operation(f"__{_OPPOSITES[name]}__")

    def comparison(self: Any, other: object) -> Any:
        if (verdict := holds(self, other)) is False and not fails(self, other):
            raise OpenComparisonError
        return verdict

    return comparison


def _power_of(self: Any, base: object) -> Any:
    """`Fraction(1, 3) ** ball` may come here with the fraction already rounded to a float."""
    caller = sys._getframe(1)
    if caller.f_code is Fraction.__pow__.__code__:
        base = caller.f_locals[caller.f_code.co_varnames[0]]
    return _operation("__rpow__")(self, base)


def _refusal(loss: str) -> Callable[..., NoReturn]:
    return lambda self, *_: self.guard.refuse(loss)


def _not_for_sympy(self: Any) -> NoReturn:
    """sympy would make a `Float` of the ball. This error makes it leave `pi * ball` to us."""
    from sympy import SympifyError

    raise SympifyError("a ball")


def _guarded(base: type) -> Any:
    names = [name for name in dir(base) if not name.startswith("_")]
    members: dict[str, object] = {
        name: _operation(name) if callable(getattr(base, name)) else property(_operation(name))
        for name in names + [f"__{name}__" for name in _ARITHMETIC.split()]
    }
    members |= {f"__{name}__": _comparison(name) for name in _OPPOSITES}
    members |= {name: _refusal(loss) for loss, group in _LOSSES.items() for name in group}
    members |= dict.fromkeys(("_mpf_", "_mpc_"), property(_refusal("an mpmath number")))
    members |= {
        "__bool__": lambda self: self != 0,
        "__rpow__": _power_of,
        "_sympy_": _not_for_sympy,
    }
    return type(base.__name__, (base,), members)


_Real, _Complex = _guarded(arb), _guarded(acb)
