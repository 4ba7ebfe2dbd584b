"""A function that is given as a sympy expression in its variables."""

from __future__ import annotations

from collections.abc import Sequence

import sympy
from flint import acb
from sympy.core.function import AppliedUndef

from ..support.caching import cached_property
from ..support.errors import BackendError, InputError, brief
from ..support.limits import check_limit
from .enclosure import evaluate
from .numbers import Origin
from .precision import ARITHMETIC_LOCK
from .samples import Function, Point
from .scalars import Scalar, from_sympy, height, to_sympy
from .special import NAN

_UNDEFINED = (sympy.nan, sympy.zoo, sympy.oo, -sympy.oo, sympy.AccumBounds, sympy.DiracDelta)
# sympy gives these a derivative even at a kink or a jump.
_NOT_SMOOTH = (
    *(sympy.Abs, sympy.sign, sympy.arg, sympy.re, sympy.im, sympy.conjugate, sympy.atan2),
    *(sympy.Piecewise, sympy.Heaviside, sympy.Max, sympy.Min, sympy.SingularityFunction),
)
_REFLECTIVE = (
    *(type(sympy.pi), type(sympy.E), sympy.Add, sympy.Mul, sympy.Pow),
    *(sympy.exp, sympy.sin, sympy.cos, sympy.tan, sympy.sinh, sympy.cosh),
    *(sympy.tanh, sympy.sinc, sympy.gamma, sympy.erf, sympy.airyai, sympy.airybi),
)


class Formula(Function):
    def __init__(
        self, variables: Sequence[sympy.Symbol], body: sympy.Expr, origin: Origin, label: str
    ) -> None:
        self.variables, self.body, self.origin, self.label = variables, body, origin, label
        self.height = height(body)

    def __str__(self) -> str:
        return self.label

    @property
    def is_symbolic(self) -> bool:
        return bool(self.body.free_symbols - set(self.variables) or self.body.has(AppliedUndef))

    @property
    def is_rational(self) -> bool:
        """Whether it is a quotient of polynomials."""
        return bool(self.body.is_rational_function(*self.variables))

    @cached_property
    def parity(self) -> int:
        """sympy takes acot and acoth for odd, which they are not at 0."""
        with ARITHMETIC_LOCK:
            turned = self.body.xreplace({x: -x for x in self.variables})
            sign = 1 if turned == self.body else -1 if turned == -self.body else 0
            return 0 if self.body.has(sympy.acot, sympy.acoth) else sign

    @cached_property
    def _highest_power(self) -> int:
        powers = (part for part in self.body.atoms(sympy.Pow) if part.base.has(*self.variables))
        return max((abs(part.exp.p) for part in powers if part.exp.is_Integer), default=0)

    def is_reflective(self, points: Sequence[Point]) -> bool:
        """It is, if it has no complex constant, and no logarithm or power is taken on its cut."""
        for part in sympy.preorder_traversal(self.body):
            if part.func is sympy.log or (part.is_Pow and not part.exp.is_Integer):
                balls = (self._enclosure_of(part.args[0], point) for point in points)
                if len(part.args) > 1 + part.is_Pow or not all(map(_is_off_the_cut, balls)):
                    return False
            elif not (part.is_Rational or part.func in _REFLECTIVE or part in self.variables):
                return False
        return True

    def enclosure(self, point: Point) -> acb:
        return self._enclosure_of(self.body, point)

    def _enclosure_of(self, part: sympy.Expr, point: Point) -> acb:
        try:
            return evaluate(part, dict(zip(self.variables, map(acb, point))))
        except BackendError:  # sympy may do away with that part at a node, as with a `Piecewise`.
            return NAN

    def value(self, point: Sequence[Scalar], is_complex: bool) -> Scalar:
        digits = self._highest_power * max(map(height, point)) * 3 // 10
        check_limit("digits", digits, f"the estimated number of digits in {self}")
        with ARITHMETIC_LOCK:
            try:
                value = self.body.xreplace(dict(zip(self.variables, map(to_sympy, point))))
            except (TypeError, ValueError, ZeroDivisionError) as error:
                raise InputError(f"{self} has no value there: {error}") from None
            if value.has(*_UNDEFINED):
                raise InputError(f"{self} is singular there")
            return from_sympy(value)

    def derivative(self, order: int) -> Formula:
        (x,) = self.variables
        with ARITHMETIC_LOCK:
            # sympy's own derivative of sinc divides by the argument.
            smooth = self.body.replace(sympy.sinc, _sinc_as_a_series)
            body = smooth.diff(x, order)
            has_kinks = any(part.has(x) for part in smooth.atoms(*_NOT_SMOOTH))
        if has_kinks or body.has(sympy.Derivative):
            raise InputError(
                f"multiplicities= needs the derivatives of {self}, which are not known to exist: "
                "give the values and derivatives as numbers"
            )
        return Formula([x], body, self.origin, f"derivative {order} of {brief(self)}")


def _sinc_as_a_series(z: sympy.Expr) -> sympy.Expr:
    return sympy.hyper([], [sympy.Rational(3, 2)], -(z**2) / 4)


def _is_off_the_cut(z: acb) -> bool:
    return z.real >= 0 or not z.imag.contains(0)
