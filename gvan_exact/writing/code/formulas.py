"""A closed form with symbols, as floating-point code that has its value.

sympy's roots, logarithms and inverse functions are the principal ones, and may be complex for a
real argument. A language's own are real, or have other values on their cuts. So constants that a
language might get wrong are rounded here, and the rest is built from a complex square root,
logarithm and power, whose cut is taken from above. Symbols stand for real numbers.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from typing import ClassVar, NamedTuple

import sympy
from flint import fmpq
from sympy import Expr, I, Symbol, asin, log, sqrt
from sympy.core.function import AppliedUndef
from sympy.printing.printer import Printer

from ...support.errors import InputError, brief
from ...values.enclosure import rough_enclosure
from ...values.precision import ARITHMETIC_LOCK
from ...values.scalars import dyadic
from ..spelling import DOUBLE, EXACT_INTEGERS, comment, is_finite, stand_ins
from .identifiers import Identifiers
from .sharing import Sharing

# A constant stays a formula if it is this short, loses at most 8 of the 64 bits of
# `rough_enclosure`, and has no part whose square would leave the doubles' range.
_MOST_NODES, _LEAST_ACCURACY, _LARGEST = 24, 56, 2.0**500

# A longer sum or product is computed in several statements. Compilers limit their length: Fortran's
# standard to about 30,000 characters.
_LONGEST_STATEMENT, _CHARACTERS_OF_AN_OPERATION = 6000, 30

_SIMPLE = (sympy.pi, sympy.E, I)
_WITHOUT_CUTS = {"exp", "sin", "cos", "tan", "sinh", "cosh", "tanh", "conjugate"}
_ALWAYS_REAL = {"Abs", "re", "im"}
_REAL_ON_THE_REALS = {"atan", "asinh", "gamma", "erf", "erfc"}
# What the identities may call.
_INTRODUCED = ("sqrt", "log", "exp", "atan", "sin", "cos", "tan", "tanh", "im")


class _AtanInDisc(sympy.Function):
    """The arctangent of a number in the unit disc, where it has no cut."""


_IDENTITIES: dict[str, Callable[[Expr], Expr]] = {
    "asin": lambda z: 2 * _AtanInDisc(z / (1 + sqrt(1 - z**2))),
    "acos": lambda z: 2 * asin(sqrt((1 - z) / 2), evaluate=False),
    "atan": lambda z: I * (log(1 - I * z) - log(1 + I * z)) / 2,
    "asinh": lambda z: -I * asin(I * z, evaluate=False),
    "acosh": lambda z: log(z + sqrt(z + 1) * sqrt(z - 1)),
    "atanh": lambda z: (log(1 + z) - log(1 - z)) / 2,
    "acot": lambda z: sympy.atan(1 / z, evaluate=False),
    "asec": lambda z: sympy.acos(1 / z, evaluate=False),
    "acsc": lambda z: asin(1 / z, evaluate=False),
    "cot": lambda z: 1 / sympy.tan(z, evaluate=False),
    "sec": lambda z: 1 / sympy.cos(z, evaluate=False),
    "csc": lambda z: 1 / sympy.sin(z, evaluate=False),
    "coth": lambda z: 1 / sympy.tanh(z, evaluate=False),
    "arg": lambda z: sympy.im(log(z), evaluate=False),
    "factorial": lambda z: sympy.gamma(z + 1, evaluate=False),
}


class Term(NamedTuple):
    """Sums, products and real powers, in which a symbol's name is finished code."""

    expression: Expr
    is_real: bool


def verbatim(code: str) -> Expr:
    """Unequal to any other, so that sympy cannot join two complex factors into a real `pow`."""
    return sympy.Dummy(code)


class Code(NamedTuple):
    text: str
    is_real: bool
    is_rounded: bool  # A constant became a float, so that the exact form is worth a comment.


class Step(NamedTuple):
    """A variable that is assigned before the entries, and that they use."""

    name: str
    text: str
    is_real: bool


class CodePrinter(ABC):
    """Prints the entries of results in one language. Their code relies on `steps`.

    The steps' variables are named by `stem` and a number. With `stem=None` there are no steps, and
    each entry is one expression.
    """

    title: ClassVar[str]
    functions: ClassVar[Mapping[str, str]]  # By sympy's names.
    constants: ClassVar[tuple[Expr, ...]] = ()  # Those that the printer knows.
    calls_unknown_functions = False  # Otherwise each f(0) is one more argument.
    format = DOUBLE
    unit: str

    def __init__(self, entries: Iterable[Expr], names: Identifiers, stem: str | None = "t") -> None:
        entries = list(entries)
        found = {node for entry in entries for node in self._leaves(entry)}
        kinds = {type(call).__name__ for call in found if call.is_Function}
        # A variable must not hide a function that the code calls.
        called = {*kinds, *_INTRODUCED, *["gamma"] * ("factorial" in kinds)}
        names.taken |= {self.functions[name] for name in called & self.functions.keys()}
        self.unknowns = sorted(filter(_is_unknown, found), key=lambda u: (u.is_Function, str(u)))
        keys = list(dict.fromkeys(map(self._key, self.unknowns)))
        self.names = dict(zip(keys, self.choose_names(keys, names)))
        self._reals = {u: sympy.Dummy(real=True) for u in self.unknowns if u.is_real is None}
        self._has_rounded = False
        self.has_been_complex = False  # On the way, even if all the results are real.
        with ARITHMETIC_LOCK:
            self._sharing = Sharing(entries if stem else ())
        self._identifiers, self._stem = names, stem
        self._steps: dict[str, Step] = {}  # By their text.
        self._shared: dict[Expr, tuple[Term, bool]] = {}  # With whether a constant was rounded.

    @property
    def steps(self) -> list[Step]:
        """Those of the entries that were printed so far, in the order of their evaluation."""
        return list(self._steps.values())

    def choose_names(self, keys: list[Expr], names: Identifiers) -> list[str]:
        return names.take_all(map(str, keys))

    def renamings(self) -> list[str]:
        """For a comment."""
        return [f"{name} is {comment(u)}" for u, name in self.names.items() if name != str(u)]

    def code(self, entry: Expr) -> Code:
        if not is_finite(entry):
            raise self._refusal(entry, "it is not finite")
        self._has_rounded = False
        with ARITHMETIC_LOCK:
            term = self._term(entry)
            return Code(self._text(term), term.is_real, self._has_rounded)

    @abstractmethod
    def printer(self) -> Printer:
        """For the expression of a `Term`."""

    @abstractmethod
    def number(self, real: fmpq, imag: fmpq) -> str:
        """A literal for parts that `format` holds."""

    @abstractmethod
    def principal(self, function: str, argument: str, is_real: bool) -> str:
        """`sqrt` or `log` of an argument that may be negative, or have the imaginary part −0."""

    @abstractmethod
    def principal_power(self, base: str, exponent: str, is_real: bool) -> str:
        """Likewise."""

    def call(self, function: str, argument: str, is_real: bool) -> str:
        return f"{self.functions[function]}({argument})"

    def integer_power(self, base: Term, exponent: int) -> Term:
        return Term(base.expression**exponent, base.is_real)

    def named(self, term: Term) -> Term:
        """The same value, computed once however often it is used."""
        if self._stem is None:
            return term
        text = self._text(term)
        if not text.isidentifier():
            if text not in self._steps:
                name = self._identifiers.take(f"{self._stem}{len(self._steps) + 1}")
                self._steps[text] = Step(name, text, term.is_real)
            text = self._steps[text].name
        return Term(verbatim(text), term.is_real)

    def long_rational(self, value: sympy.Rational) -> Term:
        return self._rounded(value)

    def _leaves(self, node: Expr) -> Iterable[Expr]:
        """The unknowns and the function calls."""
        if node.is_Function or _is_unknown(node):
            yield node
        if not _is_unknown(node) or (node.is_Function and self.calls_unknown_functions):
            for argument in () if isinstance(node, sympy.CRootOf) else node.args:
                yield from self._leaves(argument)

    def _key(self, unknown: Expr) -> Expr:
        """What bears the name: a symbol, a function's value, or the function."""
        if unknown.is_Function and self.calls_unknown_functions:
            return Symbol(unknown.name, commutative=False)  # Apart from a symbol of that name.
        return unknown

    def _text(self, term: Term) -> str:
        self.has_been_complex |= not term.is_real
        return str(self.printer().doprint(term.expression))

    def _refusal(self, node: Expr, reason: str) -> InputError:
        return InputError(
            f"cannot write {brief(node)} as {self.title}: {reason}. The format sympy holds it"
        )

    def _term(self, node: Expr) -> Term:
        if not self._sharing.is_shared(node) or node.is_Atom or _is_unknown(node):
            return self._translated(node)
        if node not in self._shared:
            had_rounded, self._has_rounded = self._has_rounded, False
            self._shared[node] = self.named(self._translated(node)), self._has_rounded
            self._has_rounded = had_rounded
        term, is_rounded = self._shared[node]
        self._has_rounded |= is_rounded
        return self.named(term)

    def _translated(self, node: Expr) -> Term:
        if _is_unknown(node):
            return self._unknown(node)
        if node.is_Rational:
            return Term(node, True) if _is_short(node) else self.long_rational(node)
        if node is I:
            return Term(verbatim(self.unit), False)
        if node in self.constants:
            return Term(node, True)
        if node.is_number and (node.is_Atom or not self._is_tame(node)):
            return self._rounded(node)
        if node.is_Add or node.is_Mul:
            return self._joined(node.func, map(self._term, self._with_constants_joined(node)))
        if node.is_Pow:
            return self._power(node.base, node.exp)
        if node.is_Function and len(node.args) == 1:
            return self._function(node)
        raise self._refusal(node, "it has no such operation")

    def _unknown(self, node: Expr) -> Term:
        if node.is_real is False:
            raise self._refusal(node, "symbols stand for real numbers there")
        text = self.names[self._key(node)]
        if node.is_Function and self.calls_unknown_functions:
            text += f"({', '.join(self._text(self._term(argument)) for argument in node.args)})"
        return Term(Symbol(text), True)

    def _with_constants_joined(self, node: Expr) -> list[Expr]:
        """Constant terms may cancel each other, so they are judged together."""
        operands = self._sharing.operands(node)
        constants = [operand for operand in operands if operand.is_number]
        if len(constants) in (0, 1, len(operands)):
            return operands
        joined = node.func(*constants, evaluate=False)
        return [joined, *(operand for operand in operands if not operand.is_number)]

    def _joined(self, operation: type[Expr], terms: Iterable[Term]) -> Term:
        """Their sum or product. Whenever it has grown long, the part so far becomes a step."""
        parts, is_real, length = [], True, 0
        for term in terms:
            parts.append(term.expression)
            is_real, length = is_real and term.is_real, length + _length(term.expression)
            if length > _LONGEST_STATEMENT and self._stem is not None:
                parts, length = [self.named(Term(operation(*parts), is_real)).expression], 0
        return Term(operation(*parts), is_real)

    def _is_tame(self, constant: Expr) -> bool:
        """Whether the language's own real arithmetic gives nearly all its digits."""
        nodes = list(sympy.preorder_traversal(constant))
        return len(nodes) <= _MOST_NODES and all(map(self._is_tame_step, nodes))

    def _is_tame_step(self, node: Expr) -> bool:
        if node.is_Rational:
            return _is_short(node)
        is_call = type(node).__name__ in self.functions
        if not (is_call or node.is_Add or node.is_Mul or node.is_Pow or node in _SIMPLE):
            return False
        ball = rough_enclosure(node)
        if ball is None or ball.rel_accuracy_bits() < _LEAST_ACCURACY:
            return False
        if not 1 / _LARGEST < abs(complex(ball)) < _LARGEST:
            return False
        if node.is_Pow and not node.exp.is_Integer and not self._is_nonnegative(node.base):
            return False
        return not (is_call or node.is_Pow) or (ball.imag.is_zero() and not node.has(I))

    def _rounded(self, constant: Expr) -> Term:
        format, parts = self.format, stand_ins(constant, self.format)
        real, imag = rounded = list(map(format.nearest, parts))
        least_normal = dyadic(1, int(format.least_exponent) + format.bits - 1)
        overflow = dyadic(1, int(format.overflow_exponent))
        if any(p != 0 and not least_normal <= abs(r) < overflow for p, r in zip(parts, rounded)):
            raise self._refusal(constant, "it is out of the range of the floats")
        self._has_rounded |= constant not in _SIMPLE
        return Term(verbatim(self.number(real, imag)), imag == 0)

    def _is_nonnegative(self, node: Expr) -> bool:
        """For all real values of the symbols."""
        if not node.is_number:
            return bool(node.xreplace(self._reals).is_nonnegative)
        ball = rough_enclosure(node)
        return ball is not None and ball.imag.is_zero() and ball.real > 0

    def _power(self, radicand: Expr, power: Expr) -> Term:
        if power.is_Integer and power < -1 and self._sharing.is_shared(radicand**-power):
            return self.integer_power(self._term(radicand**-power), -1)
        base = self._term(radicand)
        if power.is_Integer and abs(power) < 2**31:
            return self.integer_power(base, int(power))
        exponent = self._term(power)
        if base.is_real and exponent.is_real and self._is_nonnegative(radicand):
            return Term(base.expression**exponent.expression, True)
        if power.is_Rational and power.q == 2 and abs(power) < 2**30:
            root = self.principal("sqrt", self._text(base), base.is_real)
            return self.integer_power(Term(verbatim(root), False), power.p)
        text = self.principal_power(self._text(base), self._text(exponent), base.is_real)
        return Term(verbatim(text), False)

    def _function(self, node: Expr) -> Term:
        name, (inner,) = type(node).__name__, node.args
        argument = self._term(inner)
        text, is_real = self._text(argument), argument.is_real
        if name == "log" and not (is_real and self._is_nonnegative(inner)):
            return Term(verbatim(self.principal(name, text, is_real)), False)
        if is_real and name in ("conjugate", "re", "im"):
            return Term(sympy.S.Zero, True) if name == "im" else argument
        is_direct = name in _WITHOUT_CUTS | _ALWAYS_REAL | {"log"} or node.is_number
        if isinstance(node, _AtanInDisc):
            name, is_direct = "atan", True
        if name in self.functions and (is_direct or (is_real and name in _REAL_ON_THE_REALS)):
            return Term(verbatim(self.call(name, text, is_real)), is_real or name in _ALWAYS_REAL)
        if name in _IDENTITIES:
            return self._term(_IDENTITIES[name](inner))
        raise self._refusal(
            node, "it has no such function" + " of a complex number" * (not is_real)
        )


def _is_unknown(node: Expr) -> bool:
    return isinstance(node, Symbol | AppliedUndef | sympy.Indexed)


def _length(expression: Expr) -> int:
    """An estimate from above of the characters in its code."""
    nodes = sympy.preorder_traversal(expression)
    return sum(
        _CHARACTERS_OF_AN_OPERATION + len(node.name if node.is_Symbol else "") for node in nodes
    )


def _is_short(value: sympy.Rational) -> bool:
    return bool(max(abs(value.p), value.q) <= EXACT_INTEGERS)
