"""sympy's printing, mended for integers of any length, which Python's `str` refuses."""

from __future__ import annotations

from flint import fmpz
from sympy import Basic, Expr, Rational
from sympy.printing.str import StrPrinter

from ..values.scalars import height

_MOST_SORTED_BITS = 10**5


class LongIntegers:
    _settings: dict[str, object]

    def doprint(self, expression: Basic) -> str:
        """To sort the terms of a sum, sympy evaluates them, which takes minutes on long numbers."""
        if any(height(number) > _MOST_SORTED_BITS for number in expression.atoms(Rational)):
            self._settings["order"] = "none"
        return str(super().doprint(expression))  # type: ignore[misc]

    def integer(self, value: int) -> str:
        return str(fmpz(value))

    def _print_Integer(self, number: Expr) -> str:
        return self.integer(number.p)

    def _print_int(self, number: int) -> str:
        return self.integer(number)

    def _print_Rational(self, number: Expr) -> str:
        return self.integer(number.p) + (f"/{self.integer(number.q)}" if number.q > 1 else "")

    _print_Zero = _print_One = _print_NegativeOne = _print_Integer
    _print_Half = _print_Rational


class Plain(LongIntegers, StrPrinter):
    pass
