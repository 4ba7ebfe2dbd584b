"""A polynomial in whatever form a caller has it, as its coefficients from degree 0."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ..fields.exact import exact_field
from ..kernels.exact import kernels_for
from ..parsing.foreign import is_polynomial, library_of
from ..parsing.objects import as_vector, read_array, read_vector
from ..support.errors import InputError, ReadWarning, brief, warn
from ..support.limits import check_limit
from ..values.numbers import Numbers
from ..values.precision import ARITHMETIC_LOCK
from ..values.scalars import Scalar, from_sympy, is_symbolic, to_sympy
from .basis import NAMED
from .operator import Operator
from .system import System

if TYPE_CHECKING:
    import sympy

_SERIES = {"Polynomial": "monomial", "HermiteE": "hermite_e"} | {
    name: name.lower() for name in ("Chebyshev", "Legendre", "Hermite", "Laguerre")
}
_USUAL_VARIABLES = ("s", "z", "x", "t")


class Expanded(Numbers):
    """Coefficients that were worked out, and not given."""


def read_polynomial(name: str, given: Any, variable: object, roots: Numbers) -> Numbers:
    """The symbols in `roots` are constants. `variable` names the variable of an expression."""
    if not is_polynomial(given):
        return _from_numbers(name, given, variable, roots)
    if isinstance(given, np.poly1d) or library_of(given) == "galois":
        return read_vector(name, given.coeffs[::-1])
    if library_of(given) == "sympy":
        return _from_sympy(name, given, variable, roots)
    if library_of(given) != "flint":
        return _from_series(name, given)
    if hasattr(given, "monoms"):
        return _from_sympy(name, _flint_to_sympy(name, given), variable, roots)
    return read_vector(name, given.coeffs() or [0])


def sole_variable(name: str, given: object) -> str | None:
    """The variable of an expression, for a function that takes no `variable=`."""
    if is_polynomial(given):
        return None
    numbers, shape = read_array(name, given)
    names = set() if shape else _names_in(numbers)
    likely = names if len(names) < 2 else names & {"s"} or names.intersection(_USUAL_VARIABLES)
    if names and len(likely) != 1:
        raise InputError(
            f"cannot tell which symbol of {name} = {brief(given)} is the variable: call it s, or "
            "give the coefficients from degree 0"
        )
    return next(iter(likely), None)


def check_poles(poles: Numbers, numerator: Numbers, variable: object) -> None:
    """A denominator, or its factors, would pass for poles that depend on a constant s."""
    if not poles.is_symbolic or variable is not None or isinstance(numerator, Expanded):
        return  # An expanded numerator has a variable of its own, which stands in no pole.
    import sympy

    is_alone = len(poles) == 1
    suspects = {*_USUAL_VARIABLES, *_names_in(numerator)} if is_alone else {"s", "z"}
    for pole in filter(is_symbolic, poles.values):
        parts = [*pole.atoms(sympy.Add), *(p for p in pole.atoms(sympy.Pow) if p.exp.is_Integer)]
        for symbol in sorted({symbol for part in parts for symbol in part.free_symbols}, key=str):
            if (name := str(symbol)) not in suspects or not pole.is_rational_function(symbol):
                continue
            message = (
                f"the pole {brief(pole)} looks like a denominator in {name}. Give that as "
                f'denominator=. If {name} is a constant, name another variable, as in variable="v"'
            )
            if is_alone and name in ("s", "z"):
                raise InputError(message)
            warn(message, ReadWarning)
            return


def _from_sympy(name: str, given: sympy.Poly, variable: object, roots: Numbers) -> Numbers:
    """A `Poly`, or an element of a polynomial ring. With one generator, that is the variable."""
    import sympy

    ring = getattr(given, "ring", None)
    domain, generators = (ring.domain, ring.symbols) if ring else (given.domain, given.gens)
    if domain.is_FiniteField:
        raise InputError(
            f"{name} is a sympy polynomial over a finite field. Give it with integer "
            "coefficients, and choose the field with to=gv.GF(...)"
        )
    if len(generators) > 1 or str(variable or generators[0]) != str(generators[0]):
        return _from_numbers(name, given.as_expr(), variable, roots)
    with ARITHMETIC_LOCK:
        coefficients = (
            [domain.to_sympy(c) for c in given.to_dense()] if ring else given.all_coeffs()
        )
    return read_vector(name, coefficients[::-1] or [sympy.S.Zero])


def _flint_to_sympy(name: str, given: Any) -> sympy.Poly:
    """FLINT's polynomials in several variables."""
    import sympy

    coefficients = map(to_sympy, read_vector(name, given.coeffs() or [0]).values)
    terms = {tuple(map(int, powers)): c for powers, c in zip(given.monoms(), coefficients)}
    with ARITHMETIC_LOCK:
        generators = [sympy.Symbol(symbol) for symbol in given.context().names()]
        return sympy.ring(generators, sympy.QQ)[0].from_dict(terms)


def _from_numbers(name: str, given: object, variable: object, roots: Numbers) -> Numbers:
    """A list of coefficients, or one expression."""
    numbers, shape = read_array(name, given)
    if shape:
        numbers = as_vector(name, given, numbers, shape)
    if not numbers.is_symbolic:
        return numbers
    with ARITHMETIC_LOCK:
        if len(numbers) > 1:
            if variable is not None and str(variable) in _names_in(numbers):
                raise InputError(f"the variable {variable} stands in a coefficient of {name}")
            return numbers
        (expression,) = numbers.values
        symbol = _variable(name, expression, variable, roots, is_listed=bool(shape))
        if symbol is None:
            return numbers
        return Expanded(_coefficients(name, expression, symbol), numbers.origin)


def _names_in(numbers: Numbers) -> set[str]:
    return {str(s) for value in numbers.values if is_symbolic(value) for s in value.free_symbols}


def _variable(
    name: str, expression: sympy.Expr, variable: object, roots: Numbers, is_listed: bool
) -> sympy.Symbol | None:
    """`None` if the expression is a constant."""
    import sympy

    symbols = {str(symbol): symbol for symbol in expression.free_symbols}
    taken = _names_in(roots)
    if variable is not None:
        if str(variable) in taken:
            raise InputError(f"the variable {variable} of {name} also stands in a pole")
        return symbols.get(str(variable))
    free = sorted(symbols.keys() - taken)
    if is_listed and "s" in free:
        advice = 'for a polynomial, give it without the list, or variable="s"'
        warn(f"{name} = [{brief(expression)}] is taken as one coefficient; {advice}", ReadWarning)
    if is_listed or not free:
        return None
    if "s" in free:
        return symbols["s"]
    usual = [s for s in free if s in _USUAL_VARIABLES]
    has_sums = any(term.free_symbols for term in expression.atoms(sympy.Add))
    if not has_sums:  # Then exp(−t) is a constant, but 1/(z − 1) is still a mistake.
        usual = [s for s in usual if s != "t" or expression.is_polynomial(symbols[s])]
    # A gain such as K or 2*K*T is a constant. A sum or a power looks like a polynomial.
    is_gain = all(f.is_Symbol or f.is_number for f in expression.as_ordered_factors())
    taken_as = f"{name} = {brief(expression)} is taken as"
    if len(usual) == 1:
        if is_gain:
            constant = f"[{brief(expression)}]"
            warn(f"{taken_as} a polynomial in {usual[0]}; a constant is {constant}", ReadWarning)
        return symbols[usual[0]]
    if not usual and (not has_sums or (len(free) > 1 and _is_linear(expression))):
        if not is_gain:
            warn(f'{taken_as} a constant; else give variable="{free[0]}"', ReadWarning)
        return None
    raise InputError(
        f"cannot tell which symbol of {name} = {brief(expression)} is the variable; name it with "
        f'variable="{free[0]}", or with any other name if {name} is a constant'
    )


def _is_linear(expression: sympy.Expr) -> bool:
    factors = (term.as_coeff_Mul()[1] for term in expression.as_ordered_terms())
    return all(factor.is_Symbol or factor.is_number for factor in factors)


def _coefficients(name: str, expression: sympy.Expr, symbol: sympy.Symbol) -> list[Scalar]:
    import sympy

    if not expression.is_polynomial(symbol):
        raise InputError(f"{name} = {brief(expression)} is not a polynomial in {symbol}")
    check_limit("terms", _degree_bound(expression, symbol) ** 2, f"the work to expand {name}")
    terms = sympy.collect(sympy.expand(expression), symbol, evaluate=False)
    degrees = {int(sympy.degree(power, symbol)): value for power, value in terms.items()}
    return [from_sympy(degrees.get(k, sympy.S.Zero)) for k in range(max(degrees, default=0) + 1)]


def _degree_bound(node: sympy.Expr, symbol: sympy.Symbol) -> int:
    if not node.has(symbol) or node.is_Symbol:
        return int(node == symbol)
    if node.is_Pow:
        return _degree_bound(node.base, symbol) * int(node.exp)
    bounds = [_degree_bound(part, symbol) for part in node.args]
    return sum(bounds) if node.is_Mul else max(bounds)


def _from_series(name: str, series: Any) -> Numbers:
    """One of `np.polynomial`'s: Σ c_j·p_j(t), where t runs over its window as x does its domain."""
    kind = next((_SERIES[c.__name__] for c in type(series).__mro__ if c.__name__ in _SERIES), None)
    if kind is None:
        raise InputError(
            f"{name} is a NumPy series in an unknown basis; make it a Polynomial with its convert()"
        )
    given = [read_vector(name, part) for part in (series.coef, series.domain, series.window)]
    field, (c, (a, b), (low, high)) = exact_field(*given)
    if given[1].values[0] == given[1].values[1]:
        raise InputError(f"the domain of {name} is a single point")
    kernels = kernels_for(field)
    slope = (high - low) / (b - a)
    at_zero = kernels.zeros(1) + (low - a * slope)
    functions = Operator(System(given[0], NAMED[kind]()), kernels, {"nodes": c})
    in_x = (
        np.matmul(c, functions.taylor(at_zero, len(c))[0])
        * kernels.powers(kernels.zeros(1) + slope, len(c))[0]
    )
    with ARITHMETIC_LOCK:
        values = [from_sympy(field.expression(element)) for element in in_x]
    return Expanded(values, given[0].origin, given[0].complex_type)
