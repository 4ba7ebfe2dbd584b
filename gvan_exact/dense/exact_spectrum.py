"""Squared singular values in closed form: roots of the Gram matrix's characteristic polynomial."""

from __future__ import annotations

from collections import Counter
from contextlib import suppress

import numpy as np
import sympy
from flint import arb, arb_poly, fmpq, fmpq_mat, fmpq_poly

from ..fields.field import Field, is_zero
from ..fields.generic_roots.field import EntangledError
from ..fields.generic_roots.recognition import generic_roots
from ..kernels.exact import kernels_for
from ..kernels.generic_roots import GenericRootKernels
from ..support.errors import BackendError
from ..support.limits import ASK_FOR_DIGITS, check_limit
from ..values.positive_root import positive_root
from ..values.scalars import Scalar, from_sympy, is_rational, parts, square_root
from .eigenspaces import characteristic_polynomial
from .rectangle import Rectangle
from .spectrum import Spectrum

# Charges against the limit on operations. By default FLINT's one call for a rational polynomial
# then takes under a second, and the products in any other field a few seconds.
_OPERATIONS_PER_BIT, _OPERATIONS_PER_PRODUCT = 8, 10**6
_OPERATIONS_PER_ENTRY = 2 * 10**7  # Of a Gram matrix that is summed over conjugate roots.


def exact_squares(spectrum: Spectrum) -> list[sympy.Expr]:
    """The squared singular values in closed form, largest first."""
    if known := spectrum.known():
        return list(map(sympy.Integer, known))
    rectangle = spectrum.rectangle
    # About 32 times the digits of all the coefficients together.
    size = rectangle.order * rectangle.growth * rectangle.system.nodes.height
    check_limit("digits", size // 32, "the estimated length of the closed form", ASK_FOR_DIGITS)
    _check_operations(rectangle.order**2 * size * _OPERATIONS_PER_BIT)
    if rationals := _gram_of_conjugate_roots(rectangle):
        polynomial = _rational_polynomial(rationals, rectangle.terms)
        return _roots(polynomial.right_shift(rectangle.terms - rectangle.order), spectrum)
    field, given = rectangle.inputs.in_exact_field()
    bound = rectangle.bind(kernels_for(field), given)
    # On conjugate algebraic nodes, the sums over the nodes are rational.
    by_columns = rectangle.size == rectangle.terms and rectangle.scales is None
    gram = bound.column_gram() if by_columns else bound.gram()
    entries = [_scalar(field, element) for element in gram.flat]
    if all(map(is_rational, entries)):
        return _roots(_rational_polynomial(entries, len(gram)), spectrum)
    return _over_a_field(field, gram, spectrum)


def _gram_of_conjugate_roots(rectangle: Rectangle) -> list[Scalar] | None:
    """The entries of A*·A·W (see `Rectangle`), if the nodes are `CRootOf`s and those are rational.

    Sums over all the roots of a polynomial are found without the huge field that holds the roots.
    """
    if rectangle.order <= 2 or not any(numbers.has_long_roots for numbers in rectangle.inputs):
        return None
    if rectangle.terms > rectangle.size:  # Its further eigenvalues are 0.
        _check_operations(rectangle.terms**2 * _OPERATIONS_PER_ENTRY)
    with suppress(EntangledError):
        if found := generic_roots(list(rectangle.inputs)):
            field, arrays = found
            gram = rectangle.bind(
                GenericRootKernels(field), rectangle.inputs.named(arrays)
            ).weighted_column_gram()
            entries = list(map(field.settled, gram.flat))
            return entries if all(isinstance(entry, fmpq) for entry in entries) else None
    return None


def _check_operations(count: float) -> None:
    check_limit("operations", count, "the estimated number of operations", ASK_FOR_DIGITS)


def _scalar(field: Field, element: object) -> Scalar:
    return element if isinstance(element, fmpq) else from_sympy(field.expression(element))


def _rational_polynomial(entries: list[Scalar], n: int) -> fmpq_poly:
    real, imag = (np.array(plane, object).reshape(n, n) for plane in zip(*map(parts, entries)))
    if not (imag != 0).any():
        return fmpq_mat(real.tolist()).charpoly()
    # The real [[A, −B], [B, A]] has each eigenvalue of A + iB twice.
    return fmpq_mat(np.block([[real, -imag], [imag, real]]).tolist()).charpoly().sqrt()


def _over_a_field(field: Field, gram: np.ndarray, spectrum: Spectrum) -> list[sympy.Expr]:
    rank, order = spectrum.rectangle.rank, len(gram)
    refusal = BackendError(
        "singular values, and the condition number for p = 2, have a closed form only where the "
        "characteristic polynomial of V*·V is rational, or the rank is at most 2; ask for digits="
    )
    is_symbolic = spectrum.rectangle.inputs.is_symbolic
    if rank > 2 and (is_symbolic or not is_rational(_scalar(field, gram.trace()))):
        raise refusal
    _check_operations(order**4 * _OPERATIONS_PER_PRODUCT)
    kernels = kernels_for(field)
    found = characteristic_polynomial(kernels, gram)
    coefficients = [_scalar(field, c) for c in reversed(found)]
    if all(isinstance(c, fmpq) for c in coefficients):
        return _roots(fmpq_poly(coefficients), spectrum)
    if rank > 2:
        raise refusal
    roots = [field.expression(-found[1])]
    if rank == 2:
        mean = -found[1] / kernels.field._integer(2)
        square = mean * mean - found[2]
        offset = 0 if is_zero(square) else square_root(field.expression(square))
        roots = [field.expression(mean) + offset, field.expression(mean) - offset]
    return roots + [sympy.S.Zero] * (order - rank)


def _roots(polynomial: fmpq_poly, spectrum: Spectrum) -> list[sympy.Expr]:
    """The polynomial's roots, largest first. Enclosures show which irreducible factor has each."""
    factors = polynomial.numer().factor()[1]

    def owners(balls: list[arb]) -> list[int] | None:
        candidates = [
            [k for k, (factor, _) in enumerate(factors) if arb_poly(factor)(ball).contains(0)]
            for ball in reversed(balls)
        ]
        return None if max(map(len, candidates)) > 1 else [k for (k,) in candidates]

    rising = [0] * polynomial.degree() if len(factors) == 1 else spectrum.refine(owners)
    taken, found = Counter[int](), []
    for k in rising or ():
        found.append(positive_root(factors[k][0], taken[k] // factors[k][1]))
        taken[k] += 1
    return found[::-1]
