"""What several tasks need in order to call NumPy as its users do, and to read what it returns."""

from __future__ import annotations

import math
import sys
from typing import Any

import numpy as np
from numpy import polynomial

from ...jobs.solve import solve
from ...parsing.foreign import is_polynomial
from ...posing.point_rules import read_order
from ...systems.bases.monomial import MONOMIAL
from ...systems.bases.products import Products
from ...systems.basis import Basis, read_basis
from ...systems.layouts import arrange_matrix
from ...systems.polynomials import read_polynomial
from ...values.numbers import Numbers, object_array
from ...values.precision import ARITHMETIC_LOCK
from ...values.scalars import to_sympy
from ..measuring.builtin import Builtin, overflow, unless
from ..measuring.case import Case
from ..measuring.results import FailureError

_CONVERTED_DIGITS = 40  # More than the truth has.
_VANDERS = {
    "chebyshev()": polynomial.chebyshev.chebvander,
    "legendre()": polynomial.legendre.legvander,
    "hermite()": polynomial.hermite.hermvander,
    "hermite_e()": polynomial.hermite_e.hermevander,
    "laguerre()": polynomial.laguerre.lagvander,
}


def numpy_has_matrix(case: Case) -> bool:
    if case.nodes.ndim > 1:
        return bool(_vander_nd(case.option("basis")))
    return case.is_plain or (_basis(case) in _VANDERS and case.has_simple_rows)


def _vander_nd(basis: Products) -> Any:
    """`polyvander2d` or its kin, if NumPy has one for these factors."""
    name, *others = set(map(repr, basis.factors))
    own: Any = not others and {"monomial()": polynomial.polynomial.polyvander, **_VANDERS}.get(name)
    return own and getattr(sys.modules[own.__module__], f"{own.__name__}{basis.variables}d", None)


def _basis(case: Case) -> str:
    return repr(read_basis(case.option("basis") or "monomial"))


def vander(case: Case, layout: str, terms: int | None = None) -> np.ndarray:
    """V as NumPy builds it; or correctly rounded, in a basis that NumPy lacks."""
    if case.is_plain or not numpy_has_matrix(case):
        matrix = case.matrix(layout, terms)
    elif isinstance(basis := case.option("basis"), Products):
        whole = _vander_nd(basis)(*case.nodes.T, np.subtract(basis.counts, 1))
        columns = np.ravel_multi_index(tuple(zip(*basis.exponents)), basis.counts)
        matrix = arrange_matrix(whole[:, columns], layout)
    else:
        degree = (terms or case.option("terms") or len(case.nodes)) - 1
        matrix = arrange_matrix(_VANDERS[_basis(case)](case.nodes, degree), layout)
    if not np.isfinite(matrix).all():  # LAPACK may never return from that.
        overflow(case)
    return matrix


def on_points(case: Case) -> dict[str, Builtin]:
    """Weights or values at `at` in several variables, by `lstsq`."""

    def run() -> np.ndarray:
        basis, v = case.option("basis"), vander(case, "increasing")
        at = case.option("at") + np.zeros(basis.variables, case.dtype)
        exponents, rows = np.array(basis.exponents), 0
        for order, c in (read_order(case.option("order"), basis) or {(0,) * len(at.T): 1}).items():
            scales = [c * math.prod(map(math.perm, e, order)) for e in basis.exponents]
            powers = at[..., None, :] ** np.maximum(exponents - order, 0).astype(case.dtype)
            rows += powers.prod(axis=-1) * np.array(scales, np.result_type(v, c))
        if case.rhs is None:
            return np.linalg.lstsq(v.T, np.transpose(rows))[0].T
        return np.matmul(rows, np.linalg.lstsq(v, case.rhs)[0])

    is_plain = set(case.option("basis").factors) == {MONOMIAL}
    return {"numpy": Builtin(run, unless(is_plain, "it differentiates only monomials"))}


def check_polyfit(case: Case, degree: int) -> None:
    """NumPy's fits scale V by its column norms, which must not overflow."""
    if not np.isfinite(np.square(vander(case, "increasing", degree + 1)).sum()):
        overflow(case)


def series_fit(case: Case, degree: int, weights: np.ndarray | None = None) -> np.ndarray:
    """`Polynomial.fit`, and `convert` to leave its own variable."""
    series, _ = polynomial.Polynomial.fit(case.nodes, case.data, degree, w=weights, full=True)
    coefficients = series.convert().coef
    return np.pad(coefficients, (0, degree + 1 - len(coefficients)))


def in_layout(coefficients: np.ndarray, layout: str) -> np.ndarray:
    return coefficients[::-1] if layout == "decreasing" else coefficients


def coefficients_of(result: object, basis: Basis, terms: int) -> object:
    """A polynomial object is read as the polynomial that it is, whatever its own variable."""
    if not is_polynomial(result):
        return result
    values = read_polynomial("the result", result, None, Numbers([])).values
    powers = object_array([*values, *[0] * (terms - len(values))])
    if basis is MONOMIAL:
        return powers
    if not basis.spans_polynomials:
        raise FailureError(f"a polynomial object has no coefficients in {basis!r}; return those")
    points = range(len(powers))
    with ARITHMETIC_LOCK:
        exact = list(map(to_sympy, values))
        samples = [sum(c * k**j for j, c in enumerate(exact)) for k in points]
    return solve(points, samples, basis=basis, digits=_CONVERTED_DIGITS)


def values_of(result: Any, case: Case) -> object:
    """A candidate may return its curve, as NumPy's and SciPy's classes do, in place of values."""
    at, order = case.option("at"), case.option("order")
    if not callable(result):
        return result
    if not order:
        return result(at)
    if hasattr(result, "deriv"):
        return result.deriv(order)(at)
    if hasattr(result, "derivative"):
        return result.derivative(at, order)
    raise FailureError(f"its curve has no derivative; return the values of order {order}")


def polyval(falling: np.ndarray, case: Case) -> np.ndarray:
    """The case's derivative at its points, from `np.polyfit`'s coefficients."""
    at, order = case.option("at"), case.option("order")
    derivative = polynomial.polynomial.polyder(falling[::-1], order)[::-1]
    return np.polyval(
        derivative.astype(falling.dtype), at if falling.ndim == 1 else np.asarray(at)[..., None]
    )


def series_obstacle(case: Case) -> str | None:
    is_fit = case.data.ndim == 1 and np.isrealobj(case.nodes)
    return None if is_fit else "Polynomial.fit takes real nodes and one column of values"
