"""Find a field that holds given sympy expressions, and their elements in it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import accumulate

import sympy
from flint import fmpq_poly, fmpz

from ..arithmetic.backend import Backend
from ..support.errors import InputError, brief
from ..support.limits import check_limit, limit
from ..values.enclosure import integer_polynomial
from ..values.numbers import is_evidently_nonzero
from . import atoms
from .cyclotomic import Cyclotomic
from .field import Element, Field
from .number_field import Algebraic, NumberField
from .rational_functions import RationalFunctions
from .tower import MAX_DIMENSION, RootExtension, TooLargeError

# chebyshev(2000) needs degree 3,200. Far beyond that, one division takes minutes.
_MAX_CYCLOTOMIC_DEGREE = 4096


def discover(expressions: Sequence[sympy.Expr]) -> tuple[Field, list[Element]]:
    """The smallest field within reach: cyclotomic, then radicals, then formal generators."""
    found = atoms.atoms_of(expressions)
    algebraic = _with_radicands([atom for atom in found if atoms.is_algebraic(atom)])
    numbers: NumberField
    numbers, values = _cyclotomic_part(algebraic)
    with suppress(TooLargeError):  # The roots then become formal generators.
        numbers, values = _adjoin([a for a in algebraic if a not in values], numbers, values)
    field: Field = numbers
    if formal := [atom for atom in found if atom not in values]:
        field, values = _function_field(formal, numbers, values)
    elements = [element_of(expression, field, values) for expression in expressions]
    if isinstance(field, RationalFunctions):
        field.write_in_differences_of(elements)
    return field, elements


def _with_radicands(found: list[sympy.Expr]) -> list[sympy.Expr]:
    """The atoms, each after those under its root sign."""
    ordered: dict[sympy.Expr, None] = {}
    for atom in found:
        if atoms.is_radical(atom) and atoms.as_cyclotomic(_principal_root(atom)) is None:
            ordered |= dict.fromkeys(_with_radicands(atoms.atoms_of([atom.base])))
        if atoms.is_radical(atom):
            ordered[_principal_root(atom)] = None
        ordered[atom] = None
    return list(ordered)


def _principal_root(radical: sympy.Expr) -> sympy.Expr:
    return sympy.Pow(radical.base, sympy.Rational(1, radical.exp.q), evaluate=False)


def _cyclotomic_part(found: list[sympy.Expr]) -> tuple[Cyclotomic, dict[sympy.Expr, Algebraic]]:
    cyclotomic = {atom: form for atom in found if (form := atoms.as_cyclotomic(atom))}
    if any(4 % form.conductor for form in cyclotomic.values()):  # More than just i.
        cyclotomic |= {atom: form for atom in found if (form := atoms.as_small_square_root(atom))}
    conductor = math.lcm(*(form.conductor for form in cyclotomic.values()))
    if conductor > 10**6 or fmpz(conductor).euler_phi() > _MAX_CYCLOTOMIC_DEGREE:
        cyclotomic = {atom: form for atom, form in cyclotomic.items() if atom is sympy.I}
        conductor = 4 if cyclotomic else 1
    field = Cyclotomic(conductor)
    return field, {atom: form.build(field) for atom, form in cyclotomic.items()}


def _adjoin(
    roots: list[sympy.Expr], field: NumberField, known: dict[sympy.Expr, Algebraic]
) -> tuple[NumberField, dict[sympy.Expr, Algebraic]]:
    values = dict(known)
    for root in roots:
        if atoms.is_radical(root) and root.exp.p != 1:
            values[root] = _power(values[_principal_root(root)], root.exp.p, field)
            continue
        if atoms.as_cyclotomic(root):
            raise TooLargeError
        if atoms.is_radical(root):
            if root.exp.q > MAX_DIMENSION:
                raise TooLargeError
            radicand = element_of(root.base, field, values)
            if radicand.is_zero():
                values[root] = radicand
                continue
            coefficients = [-radicand, *[field._integer(0)] * (root.exp.q - 1), field._integer(1)]
        else:
            minimal = _minimal_polynomial(root)
            coefficients = [field.constant(c / minimal[minimal.degree()]) for c in minimal.coeffs()]
            for known_root, value in values.items():
                for other, element in ((known_root, value), (-known_root, -value)):
                    if _is_conjugate(other, root, coefficients, element):
                        coefficients = _deflated(coefficients, element)[1:]
        if len(coefficients) == 2:
            values[root] = -coefficients[0]
            continue
        field = extension = RootExtension(field, root, coefficients)
        values = {atom: extension.lift(value) for atom, value in values.items()}
        values[root] = extension.alpha
    return field, values


def _deflated(coefficients: list[Algebraic], point: Algebraic) -> list[Algebraic]:
    """The polynomial's value at `point`, followed by its quotient by t − point."""
    return list(accumulate(reversed(coefficients), lambda high, low: low + high * point))[::-1]


def _is_conjugate(
    other: sympy.Expr, root: sympy.Expr, coefficients: list[Algebraic], element: Algebraic
) -> bool:
    """Whether `other` is a different root of the same polynomial, which can be divided out."""
    return _deflated(coefficients, element)[0].is_zero() and is_evidently_nonzero(other - root, 256)


def _minimal_polynomial(root: sympy.Expr) -> fmpq_poly:
    if isinstance(root, sympy.CRootOf):
        return fmpq_poly(integer_polynomial(root.poly))
    try:
        number = root.args[0] if root.func is sympy.conjugate else root
        return fmpq_poly(integer_polynomial(sympy.minimal_polynomial(number, polys=True)))
    except (sympy.polys.polyerrors.NotAlgebraic, NotImplementedError):
        raise TooLargeError from None


def _function_field(
    formal: list[sympy.Expr], numbers: NumberField, known: dict[sympy.Expr, Algebraic]
) -> tuple[RationalFunctions, dict[sympy.Expr, Element]]:
    """One generator serves exp(1/3), exp(2/3) and e; another serves h and √h."""
    forms = {atom: atoms.as_power(atom) for atom in formal}
    denominators: dict[tuple[sympy.Expr, sympy.Expr], int] = {}
    for atom, (key, exponent) in forms.items():
        if key[0] is sympy.E and exponent.q > limit("exponent"):  # As exp of a double: it is alone.
            key, exponent = (sympy.E, abs(exponent) * key[1]), sympy.sign(exponent)
            forms[atom] = key, exponent
        denominators[key] = math.lcm(denominators.get(key, 1), exponent.q)
    generators = [base ** (rest / q) for (base, rest), q in denominators.items()]
    field = RationalFunctions(numbers, generators, atoms.are_independent(denominators))
    variables = dict(zip(denominators, field.ring.gens()))
    values = {atom: field.quotient(field.polynomial(value)) for atom, value in known.items()}
    for atom, (key, exponent) in forms.items():
        power = int(exponent * denominators[key])
        check_limit("exponent", abs(power), f"the power to which {brief(atom)} raises its base")
        value = field.quotient(variables[key] ** abs(power))
        values[atom] = value if power > 0 else field._integer(1) / value
    return field, values


def element_of(node: sympy.Expr, field: Backend, values: dict[sympy.Expr, Element]) -> Element:
    """An expression in the field, given the values of its atoms.

    Those of its parts are added to `values`, since a recurrence uses each many times.
    """
    if node.is_Rational:
        return field.from_rational(Fraction(node.p, node.q))
    if node in values:
        return values[node]
    if atoms.is_integer_power(node):
        if abs(node.exp.p) > limit("exponent"):  # Printing the base may take long.
            check_limit("exponent", abs(node.exp.p), f"the exponent of {brief(node.base)}")
        try:
            total = _power(element_of(node.base, field, values), node.exp.p, field)
        except ZeroDivisionError:
            raise InputError(f"{brief(node)} divides by zero") from None
    else:
        total, *others = (element_of(part, field, values) for part in atoms.operands(node))
        for other in others:
            total = total + other if node.is_Add else total * other
    return values.setdefault(node, total)


def _power(base: Element, exponent: int, field: Backend) -> Element:
    if exponent < 0:
        base = field._integer(1) / base
    result = base if exponent else field._integer(1)
    for bit in f"{abs(exponent):b}"[1:]:
        result = result * result * base if bit == "1" else result * result
    return result
