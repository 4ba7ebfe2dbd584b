"""What each floating-point language calls the operations of `CodePrinter`."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable

import sympy
from flint import fmpq
from sympy import Expr
from sympy.printing.printer import Printer

from ...values.rounding import Format
from ..spelling import DOUBLE, python_integer
from . import printers
from .formulas import CodePrinter, Term, verbatim
from .identifiers import Identifiers

_ELEMENTARY = "sqrt exp log sin cos tan sinh cosh tanh asin acos atan asinh acosh atanh"
_SAME = {name: name for name in _ELEMENTARY.split()}
_SPECIAL = {"gamma": "gamma", "erf": "erf", "erfc": "erfc"}
_PARTS = {"Abs": "abs", "re": "real", "im": "imag", "conjugate": "conj"}


def _double(value: fmpq) -> str:
    return repr(DOUBLE.to_float(value))


def _sum_of_parts(real: fmpq, imag: fmpq, unit: str) -> str:
    rest = "" if imag == 0 else f"{'-' if imag < 0 else '+'}{_double(abs(imag))}{unit}"
    return f"({_double(real)}{rest})"


class Numpy(CodePrinter):
    """`np.emath` is complex only where it has to be. Adding 0j turns an imaginary −0 into +0."""

    title, unit = "NumPy", "1j"
    functions = {  # noqa: RUF012
        key: "np." + re.sub("^a(?!bs)", "arc", name) for key, name in (_SAME | _PARTS).items()
    }
    constants, calls_unknown_functions = (sympy.pi, sympy.E), True

    def printer(self) -> Printer:
        return printers.Numpy()

    def number(self, real: fmpq, imag: fmpq) -> str:
        return _sum_of_parts(real, imag, "j")

    def long_rational(self, value: sympy.Rational) -> Term:
        """Python rounds the quotient of any two integers correctly."""
        rounded = super().long_rational(value)  # Refuses one that is out of range.
        if value.q == 1:
            return rounded
        return Term(verbatim(f"({python_integer(value.p)}/{python_integer(value.q)})"), True)

    def principal(self, function: str, argument: str, is_real: bool) -> str:
        return f"np.emath.{function}({argument}{'' if is_real else ' + 0j'})"

    def principal_power(self, base: str, exponent: str, is_real: bool) -> str:
        return f"np.emath.power({base} + {'0.0' if is_real else '0j'}, {exponent})"


class Matlab(CodePrinter):
    """Its functions are complex where they have to be, and it drops a zero imaginary part."""

    title, unit = "MATLAB", "1i"
    functions = _SAME | _PARTS | _SPECIAL
    constants, calls_unknown_functions = (sympy.pi, sympy.E), True

    def printer(self) -> Printer:
        return printers.Matlab()

    def number(self, real: fmpq, imag: fmpq) -> str:
        return _sum_of_parts(real, imag, "i")

    def principal(self, function: str, argument: str, is_real: bool) -> str:
        return f"{function}({argument})"

    def principal_power(self, base: str, exponent: str, is_real: bool) -> str:
        return f"(({base}).^({exponent}))"


class Julia(CodePrinter):
    title, unit = "Julia", "im"
    functions = _SAME | _PARTS

    def printer(self) -> Printer:
        return printers.Julia()

    def number(self, real: fmpq, imag: fmpq) -> str:
        return _sum_of_parts(real, imag, "im")

    def principal(self, function: str, argument: str, is_real: bool) -> str:
        return f"{function}({argument} + 0.0im)"

    def principal_power(self, base: str, exponent: str, is_real: bool) -> str:
        return f"(({base} + 0.0im)^({exponent}))"


class C(CodePrinter):
    title, unit = "C", "I"
    functions = _SAME | _PARTS | _SPECIAL | {"Abs": "fabs", "gamma": "tgamma"}
    _PLAIN_NAME = re.compile(r"(?![IE]$|[jy][01n]$)[A-Za-z]_?[0-9]*")  # j0, y1, … are in <math.h>.
    _MOST_FACTORS = (
        64  # The error of a product grows with their number, and that of `pow` does not.
    )

    def printer(self) -> Printer:
        return printers.C()

    def choose_names(self, keys: list[Expr], names: Identifiers) -> list[str]:
        wanted = (
            str(key) if self._PLAIN_NAME.fullmatch(str(key)) else f"arg{k}"
            for k, key in enumerate(keys)
        )
        return names.take_all(wanted)

    def number(self, real: fmpq, imag: fmpq) -> str:
        return f"({_double(real)})" if imag == 0 else f"CMPLX({_double(real)}, {_double(imag)})"

    def call(self, function: str, argument: str, is_real: bool) -> str:
        if is_real or function == "conjugate":
            return super().call(function, argument, is_real)
        return f"c{_PARTS.get(function, function)}({argument})"

    def principal(self, function: str, argument: str, is_real: bool) -> str:
        return f"c{function}({self._from_above(argument, is_real)})"

    def principal_power(self, base: str, exponent: str, is_real: bool) -> str:
        return f"cpow({self._from_above(base, is_real)}, {exponent})"

    def integer_power(self, base: Term, exponent: int) -> Term:
        """By squaring. `pow` is slow, and in `cpow` the square of i gains an imaginary part."""
        count = abs(exponent)
        if count == 1 or (count > self._MOST_FACTORS and base.is_real):
            return super().integer_power(base, exponent)
        if count > 3:
            base = self.named(base)
            factors = [self.integer_power(base, count // 2)] * 2 + [base] * (count % 2)
        else:
            factors = [base] * count
        product = sympy.Mul(*(self.named(factor).expression for factor in factors))
        return Term(product if exponent > 0 else 1 / product, base.is_real)

    @staticmethod
    def _from_above(argument: str, is_real: bool) -> str:
        return argument if is_real else f"{argument} + CMPLX(0.0, 0.0)"


class Fortran(CodePrinter):
    title = "Fortran"
    functions = _SAME | _PARTS | _SPECIAL | {"im": "aimag", "conjugate": "conjg"}

    def __init__(
        self,
        entries: Iterable[Expr],
        names: Identifiers,
        format: Format,
        kind: str,
        literal: Callable[[fmpq], str],
    ) -> None:
        super().__init__(entries, names)
        self.format, self.kind, self.literal = format, kind, literal
        self.unit = self.number(fmpq(0), fmpq(1))

    def printer(self) -> Printer:
        return printers.Fortran(self.kind)

    def number(self, real: fmpq, imag: fmpq) -> str:
        return f"({', '.join(map(self.literal, [real] if imag == 0 else [real, imag]))})"

    def principal(self, function: str, argument: str, is_real: bool) -> str:
        return f"{function}({self._from_above(argument, is_real)})"

    def principal_power(self, base: str, exponent: str, is_real: bool) -> str:
        return f"({self._from_above(base, is_real)}**({exponent}))"

    def _from_above(self, argument: str, is_real: bool) -> str:
        if is_real:
            return f"cmplx({argument}, kind={self.kind})"
        return f"({argument} + (0.0_{self.kind}, 0.0_{self.kind}))"
