"""sympy's printers, adapted to each language."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

import sympy
from sympy import Expr
from sympy.printing.c import C99CodePrinter
from sympy.printing.codeprinter import CodePrinter
from sympy.printing.latex import LatexPrinter
from sympy.printing.mathematica import MCodePrinter
from sympy.printing.numpy import NumPyPrinter
from sympy.printing.octave import OctaveCodePrinter
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.str import StrPrinter

from ...support.errors import InputError, brief
from ..long_integers import LongIntegers
from ..spelling import python_integer
from .identifiers import spelt_out

_SCRIPTED_NAME = re.compile(r"[A-Za-z0-9]+(?:(?:__?|\^)[A-Za-z0-9]+)*'*")
_NEEDS_A_PACKAGE = re.compile(
    r"\\(?:boldsymbol|mathscr|mathfrak|text|dddot|ddddot|beth|daleth|gimel|eth|hslash|mho|digamma"
    r"|varkappa)\b"
)


class Latex(LongIntegers, LatexPrinter):
    """Needs no package. A symbol e or i keeps its letter, and the constant becomes upright."""

    def __init__(self, entries: Sequence[Expr]) -> None:
        super().__init__()
        symbols = sorted({s for entry in entries for s in entry.free_symbols}, key=str)
        shown: dict[str, Expr] = {r"\pi": sympy.pi} if any(e.has(sympy.pi) for e in entries) else {}
        for symbol in symbols:
            if (other := shown.setdefault(self._print(symbol), symbol)) != symbol:
                raise InputError(f"{other} and {symbol} would look alike in LaTeX; rename one")
        self.euler = r"\mathrm{e}" if "e" in shown else "e"
        if "i" in shown:
            self._settings["imaginary_unit_latex"] = r"\mathrm{i}"

    def doprint(self, expression: Expr) -> str:
        return str(super().doprint(expression)).replace(r"\operatorname{", r"\mathrm{")

    def _print(self, node: object, **options: object) -> str:
        return self.euler if node is sympy.E else str(super()._print(node, **options))

    def _print_ExpBase(self, power: Expr, exp: str | None = None) -> str:
        return str(self._do_exponent(f"{self.euler}^{{{self._print(power.args[0])}}}", exp))

    def _deal_with_super_sub(self, name: str, style: str = "plain") -> str:
        """sympy's reading of names such as `alpha_1`, where it gives plain LaTeX."""
        name = unicodedata.normalize("NFKC", name)
        spelt = re.sub(r"(?<![^\W_])\w(?![^\W\d_])", lambda c: spelt_out(c[0]), name)
        if _SCRIPTED_NAME.fullmatch(spelt):
            text = str(super()._deal_with_super_sub(spelt, style))
            if not _NEEDS_A_PACKAGE.search(text):
                return text
        return "".join(map(_latex_letter, name))

    def _print_Rational(self, number: Expr) -> str:
        if number.q == 1:
            return self.integer(number.p)
        above, below = self.integer(abs(number.p)), self.integer(number.q)
        return "- " * (number.p < 0) + rf"\frac{{{above}}}{{{below}}}"

    _print_Half = _print_Rational


def _latex_letter(letter: str) -> str:
    if (name := spelt_out(letter)) != letter:
        return f"{{{sympy.latex(sympy.Symbol(name))}}}"
    if letter in "_{}#$%&":
        return f"\\{letter}"
    if letter.isascii() and (letter.isalnum() or letter in "'()[],.+-"):
        return letter
    if letter in "àáâãäåæçèéêëìíîïñòóôõöøùúûüýÿßÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝ":
        return rf"\mbox{{\itshape {letter}}}"
    raise InputError(f"plain LaTeX has no {letter!r}; rename the symbol that holds it")


class Sympy(LongIntegers, StrPrinter):
    """An expression that needs only `from sympy import *`."""

    def integer(self, value: int) -> str:
        return python_integer(value)

    def _print_Rational(self, number: Expr) -> str:
        if number.q == 1:
            return self.integer(number.p)
        return f"Rational({self.integer(number.p)}, {self.integer(number.q)})"

    _print_Half = _print_Rational

    def _print_Mul(self, product: Expr) -> str:
        # Written with operators, -(a + b)/c would be multiplied out when it is read.
        if any(factor.as_base_exp()[0].is_Add for factor in product.args):
            return f"Mul({self.stringify(product.args, ', ')})"
        return str(super()._print_Mul(product))

    def _print_Symbol(self, symbol: Expr) -> str:
        return str(sympy.srepr(symbol))

    _print_Dummy = _print_Symbol

    def _print_Indexed(self, entry: Expr) -> str:
        return f"IndexedBase({entry.base.name!r})[{self.stringify(entry.indices, ', ')}]"

    def _print_AppliedUndef(self, call: Expr) -> str:
        return f"Function({call.name!r})({self.stringify(call.args, ', ')})"


class Mathematica(LongIntegers, MCodePrinter):
    """Its roots and functions have sympy's branches."""

    def __init__(self, names: dict[str, str]) -> None:
        super().__init__()
        self.names = names

    def _print_Symbol(self, symbol: Expr) -> str:
        return self.names[str(symbol)]

    _print_Dummy = _print_Indexed = _print_Symbol
    # sympy's own multiplies the factors again, and so tries to factor every long radicand.
    _print_Mul = CodePrinter._print_Mul

    def _print_AppliedUndef(self, call: Expr) -> str:
        return f"{self.names[call.name]}[{self.stringify(call.args, ', ')}]"

    def _print_ComplexRootOf(self, root: Expr) -> str:
        if not root.is_real:  # The two systems number only the real roots alike.
            raise InputError(f"cannot write the complex root {brief(root)} as Mathematica")
        terms = (f"({self.integer(int(c))})*#^{k}" for (k,), c in root.poly.terms())
        return f"Root[{' + '.join(terms)} &, {root.index + 1}]"


class _Verbatim:
    """For the terms of `CodePrinter`, where a symbol's name is finished code."""

    def _print_Symbol(self, symbol: Expr) -> str:
        return str(symbol.name)

    _print_Dummy = _print_Symbol


class Matlab(_Verbatim, OctaveCodePrinter):
    pass


class Numpy(_Verbatim, NumPyPrinter):
    def _module_format(self, name: str, register: bool = True) -> str:
        return re.sub(r"^numpy\.", "np.", super()._module_format(name, register))


class C(_Verbatim, C99CodePrinter):
    def __init__(self) -> None:
        super().__init__({"math_macros": {}})

    def _print_Integer(self, number: Expr) -> str:
        return f"{number.p}.0"

    def _print_Rational(self, number: Expr) -> str:
        return f"{number.p}.0/{number.q}.0"


class _Infix(_Verbatim, StrPrinter):
    """An integer exponent stays an integer, since a negative base allows no other."""

    power_sign: str

    def _print_Pow(self, power: Expr) -> str:
        if power.exp is sympy.S.Half:
            return f"sqrt({self._print(power.base)})"
        base = self.parenthesize(power.base, PRECEDENCE["Pow"])
        if power.exp == -1:
            return f"{self._print(sympy.S.One)}/{base}"
        if power.exp.is_Integer:
            return base + self.power_sign + (f"{power.exp}" if power.exp > 0 else f"({power.exp})")
        return f"{base}{self.power_sign}({self._print(power.exp)})"


class Julia(_Infix):
    power_sign = "^"


class Fortran(_Infix):
    power_sign = "**"

    def __init__(self, kind: str) -> None:
        super().__init__()
        self.kind = kind

    def _print_Rational(self, number: Expr) -> str:
        return f"{number.p}.0_{self.kind}" + (f"/{number.q}.0_{self.kind}" if number.q > 1 else "")

    _print_Integer = _print_Zero = _print_Rational
