"""An allow-list parser for arithmetic such as `pi/20`, `sqrt(2)` or `2*h`.

    sum     = product {("+" | "-") product}
    product = signed {("*" | "/" | "//") signed}
    signed  = ("+" | "-") signed | atom [("^" | "**") signed]
    atom    = number [unit] | name | name "(" sum {"," sum} ")" | "(" sum ["," sum] ")"

It builds sympy objects directly, and checks the size of each before sympy works it out.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

import sympy
from flint import acb

from ..support.errors import InputError, brief
from ..support.limits import check_limit
from ..values.precision import ARITHMETIC_LOCK
from ..values.scalars import from_sympy, height, to_sympy
from ..values.special import FUNCTIONS as ENCLOSED
from .literals import IMAGINARY_UNIT, UNSIGNED, Literal, parse_real

_TOKEN = re.compile(
    rf"\s*(?:(?P<number>{UNSIGNED})(?P<unit>\s*{IMAGINARY_UNIT}(?!\w))?"
    r"|(?P<name>(?:(?:np|numpy|math)\.)?[^\W\d_]\w*)|(?P<sign>\*\*|//|[-+*/^(),\[\]]))"
)
_CONSTANTS = {
    **dict.fromkeys(("pi", "Pi", "PI", "π"), sympy.pi),
    **dict.fromkeys(("I", "i", "j", "im"), sympy.I),
    "E": sympy.E,
    "GoldenRatio": sympy.GoldenRatio,
}
_ELEMENTARY = ("sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "exp", "log")
_FUNCTIONS = {name: getattr(sympy, name) for name in _ELEMENTARY} | {"ln": sympy.log}
# These go by sympy's very names, since other systems give like names other conventions.
_SPECIAL: dict[str, Any] = {function.__name__: function for function in (*ENCLOSED, sympy.digamma)}
_SPECIAL["abs"] = sympy.Abs
_LARGEST_SIMPLIFIED = 500  # Past this, sympy's closed form of a special value may take minutes.
_ROOTS = {"sqrt": 2, "cbrt": 3}
_TYPE_NAME = re.compile(r"(?:float|u?int|complex)(?:8|16|32|64|128)|Integer|single")
_UNKNOWN_FUNCTION = re.compile(r"[A-Za-z][0-9]*")
_CLOSING = {"(": ")", "[": "]"}
_BITS_PER_DIGIT = 10 / 3


def parse_expression(text: str) -> Literal:
    with ARITHMETIC_LOCK:
        parser = _Parser(text)
        value = parser.sum()
        if parser.token is not None:
            raise parser.error("an operator such as * or +")
        if value.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
            raise InputError(f"{brief(text)!r} has no finite value")
        return Literal(from_sympy(value), parser.is_decimal, False, parser.digits)


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.start = self.end = self.depth = self.digits = self.tokens = 0
        self.is_decimal = False
        self.token: re.Match[str] | None = None
        self.advance()

    def advance(self) -> None:
        self.start = self.end
        self.token = _TOKEN.match(self.text, self.start)
        if self.token is not None:
            self.end = self.token.end()
            self.tokens += 1
            # sympy needs about as long for one operator here as FLINT for a hundred terms.
            check_limit("terms", 100 * self.tokens, "the size of an expression")
        elif self.text[self.start :].strip():
            raise self.error("a number, a name or an operator")

    def accept(self, *signs: str) -> str:
        sign = self.token["sign"] if self.token else None
        if sign not in signs:
            return ""
        self.advance()
        return str(sign)

    def error(self, expected: str) -> InputError:
        rest = self.text[self.start :].strip()
        place = f"at {brief(rest, 30)!r}" if rest else "at the end"
        return InputError(f"cannot read {brief(self.text)!r}: expected {expected} {place}")

    def sum(self) -> sympy.Expr:
        terms = [self.product()]
        while sign := self.accept("+", "-"):
            terms.append(self.product() if sign == "+" else -self.product())
        return self.combine(sympy.Add, terms)

    def product(self) -> sympy.Expr:
        factors = [self.signed()]
        while sign := self.accept("*", "/", "//"):
            factor = self.signed()
            factors.append(factor if sign == "*" else self.power(factor, sympy.S.NegativeOne))
        if len(factors) > 1:  # sympy multiplies radicands together, then searches for squares.
            powers = [power for factor in factors for power in sympy.Mul.make_args(factor)]
            self.check_radicand(sum(height(p.base) for p in powers if p.is_Pow and p.is_number))
        return self.combine(sympy.Mul, factors)

    def signed(self) -> sympy.Expr:
        self.depth += 1
        check_limit("nesting", self.depth, "the nesting of an expression")
        if sign := self.accept("+", "-"):
            value = self.signed() if sign == "+" else -self.signed()
        else:
            value = self.atom()
            if self.accept("^", "**"):
                value = self.power(value, self.signed())
        self.depth -= 1
        return value

    def atom(self) -> sympy.Expr:
        token = self.token
        if self.accept("("):
            values = self.arguments(")")
            return values[0] if len(values) == 1 else self.call("complex", values)
        if token is None or token["sign"]:
            raise self.error("a number or a name")
        self.advance()
        if token["number"]:
            literal = parse_real(token["number"])
            self.is_decimal |= literal.is_decimal
            self.digits = max(self.digits, literal.digits)
            return to_sympy(literal.value) * (sympy.I if token["unit"] else 1)
        name = token["name"].rpartition(".")[2]
        if token["name"].endswith(".sinc"):
            raise InputError(f"{token['name']}(x) is sinc(pi*x) here, as in sympy")
        if bracket := self.accept(*_CLOSING):
            return self.call(name, self.arguments(_CLOSING[bracket]))
        if name in _CONSTANTS:
            return _CONSTANTS[name]
        if name in _FUNCTIONS or name in _ROOTS:
            raise self.error(f"an argument in brackets after {name}")
        if name == "oo" or name != token["name"]:
            raise InputError(f"cannot read {brief(self.text)!r}: {token['name']} has no place here")
        return sympy.Symbol(name)

    def arguments(self, closing: str) -> list[sympy.Expr]:
        values = [self.sum()]
        while self.accept(","):
            values.append(self.sum())
        if not self.accept(closing):
            raise self.error(repr(closing))
        return values

    def call(self, name: str, values: list[sympy.Expr]) -> sympy.Expr:
        known = name.lower()
        if known == "complex" and len(values) == 2:
            return values[0] + values[1] * sympy.I
        if name in ("Rational", "Fraction") and len(values) == 2:
            return self.combine(sympy.Mul, [values[0], self.power(values[1], sympy.S.NegativeOne)])
        if _UNKNOWN_FUNCTION.fullmatch(name) and name not in _CONSTANTS:
            return sympy.Function(name)(*values)
        if len(values) == 1:
            if _TYPE_NAME.fullmatch(name):
                return values[0]
            if known in _ROOTS:
                return self.power(values[0], sympy.Rational(1, _ROOTS[known]))
            if known in _FUNCTIONS:
                return self.function(known, values[0])
        if name in _SPECIAL and known not in _FUNCTIONS and len(values) in _SPECIAL[name].nargs:
            return self.special(_SPECIAL[name], values)
        raise InputError(
            f"cannot read {brief(self.text)!r}: there is no function {brief(name)} of "
            f"{len(values)} argument(s). Known: {', '.join([*_ROOTS, *_FUNCTIONS])}, special "
            "functions by sympy's names, such as besselj(0, x), and single letters for unknown ones"
        )

    def special(self, function: type[sympy.Function], values: list[sympy.Expr]) -> sympy.Expr:
        self.check_radicand(sum(map(height, values)))
        sizes = (max(_largest_numerator(z), _real_part_bound(z)) for z in values)
        try:
            value = function(*values, evaluate=max(sizes) <= _LARGEST_SIMPLIFIED)
        except (ValueError, TypeError) as error:  # sympy refuses these arguments.
            raise InputError(f"cannot read {brief(self.text)!r}: {error}") from None
        self.check_size(_magnitude_bits(value))
        return value

    def function(self, name: str, argument: sympy.Expr) -> sympy.Expr:
        if name in ("exp", "sinh", "cosh", "tanh", "sin", "cos", "tan"):
            growth = argument if name == "exp" or name.endswith("h") else argument * sympy.I
            self.check_size(_real_part_bound(growth) * 3 // 2)
            if argument.has(sympy.log):  # sympy turns exp(n*log(x)) into x**n.
                self.check_size(height(argument) * _largest_numerator(argument))
        self.check_radicand(height(argument))
        return _FUNCTIONS[name](argument)

    def power(self, base: sympy.Expr, exponent: sympy.Expr) -> sympy.Expr:
        if base == 0 and exponent.is_number and not exponent.is_nonnegative:
            raise InputError(f"{brief(self.text)!r} divides by zero")
        if base is sympy.E:
            return self.function("exp", exponent)
        size = max(_largest_numerator(exponent), _real_part_bound(exponent))
        self.check_size(max(height(base) - 1.6, 1) * size if size < 2**64 else size)
        if not exponent.is_Integer:
            self.check_radicand(height(base))
            self.check_size(height(base) * getattr(exponent, "q", 1))
        value = base**exponent
        self.check_size(_magnitude_bits(value))
        return value

    def combine(self, operation: Callable[..., sympy.Expr], values: list[sympy.Expr]) -> sympy.Expr:
        if len(values) == 1:
            return values[0]
        self.check_size(sum(map(height, values)) / 2)
        return operation(*values)

    def check_size(self, bits: float) -> None:
        digits = int(bits) * 3 // 10
        check_limit("exponent", digits, f"the number of digits in {brief(self.text)!r}")

    def check_radicand(self, bits: int) -> None:
        # sympy tests such numbers for primality, which takes seconds from 1,000 digits on.
        cost = 200 * bits / _BITS_PER_DIGIT
        check_limit("exponent", cost, f"the cost of the long numbers in {brief(self.text)!r}")


def _largest_numerator(expression: sympy.Expr) -> int:
    return max((abs(r.p) // r.q + 1 for r in expression.atoms(sympy.Rational)), default=1)


def _real_part_bound(expression: sympy.Expr) -> int:
    """An integer above |Re expression|, capped; 0 where symbols leave it open."""
    ball = _rough_value(expression)
    return 0 if ball is None else int(min(float(ball.real.abs_upper()), 1e300)) + 1


def _magnitude_bits(expression: sympy.Expr) -> int:
    ball = _rough_value(expression)
    if ball is None or ball.contains(0):
        return 0
    mantissa, exponent = ball.abs_upper().man_exp()
    return abs(int(exponent) + mantissa.bit_length())


def _rough_value(expression: sympy.Expr) -> acb | None:
    from ..values.enclosure import rough_enclosure

    return rough_enclosure(expression) if expression.is_number else None
