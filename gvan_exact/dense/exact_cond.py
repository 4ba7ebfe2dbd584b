"""Condition numbers in closed form, from the exact V and V⁻¹."""

from __future__ import annotations

from functools import reduce

import numpy as np
import sympy

from ..fields import equality
from ..fields.exact import simplified
from ..values.enclosure import conjugate
from ..values.scalars import from_sympy, height, square_root
from .exact_spectrum import exact_squares
from .spectrum import Spectrum

_SHORT_RADICALS = 200  # Bits, up to which sympy is asked to tidy nested square roots.


def spectral_condition(spectrum: Spectrum) -> sympy.Expr:
    """The condition number in the 2-norm: the largest singular value over the smallest."""
    squares = exact_squares(spectrum)
    ratio = squares[0] / squares[-1]
    if ratio.has(sympy.CRootOf) or not ratio.is_number or height(ratio) > _SHORT_RADICALS:
        return square_root(ratio)
    return sympy.expand(sympy.sqrtdenest(sympy.sqrt(_canonical(ratio))))


def entrywise_condition(matrix: np.ndarray, inverse: np.ndarray, norm: str) -> sympy.Expr:
    """‖V‖·‖V⁻¹‖ in the 1-norm, the ∞-norm or Frobenius's norm. Cost: O(N²) sympy operations."""
    if norm == "fro":
        first, second = (sympy.Add(*map(_squared_modulus, m.flat)) for m in (matrix, inverse))
        return square_root(_canonical(first * second))
    first, second = (_largest_row_sum(m if norm == "inf" else m.T) for m in (matrix, inverse))
    product = first * second
    # Long moduli are unrelated roots, in whose field nothing would simplify, and slowly.
    is_long = any(height(root) > _SHORT_RADICALS for root in product.atoms(sympy.Pow))
    return product if is_long else _canonical(product)


def _sign(number: sympy.Expr) -> int:
    return equality.sign(from_sympy(number))


def _canonical(expression: sympy.Expr) -> sympy.Expr:
    if not expression.is_number:
        return expression
    return simplified(expression)


def _squared_modulus(z: sympy.Expr) -> sympy.Expr:
    return z * conjugate(z) if z.is_number else abs(z) ** 2


def _modulus(z: sympy.Expr) -> sympy.Expr:
    if not z.is_number:
        return abs(z)
    return _sign(z) * z if conjugate(z) == z else square_root(_canonical(_squared_modulus(z)))


def _largest_row_sum(matrix: np.ndarray) -> sympy.Expr:
    sums = [sympy.Add(*map(_modulus, row)) for row in matrix.tolist()]
    if not all(total.is_number for total in sums):
        return sympy.Max(*sums, evaluate=False)
    return reduce(lambda best, total: total if _sign(total - best) > 0 else best, sums)
