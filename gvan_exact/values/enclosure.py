"""Rigorous balls around sympy numbers. sympy's own `evalf` proves nothing."""

from __future__ import annotations

import zlib
from collections.abc import Callable, Mapping
from functools import lru_cache

import flint
import sympy
from flint import acb, arb, fmpq, fmpz_poly
from sympy.core.function import AppliedUndef

from ..support.errors import BackendError, UndecidableError, brief
from .precision import ARITHMETIC_LOCK, refine, working_precision
from .scalars import unknowns_in
from .special import FUNCTIONS, NAN

_CONSTANTS: dict[sympy.Expr, Callable[[], acb | arb]] = {
    sympy.pi: arb.pi,
    sympy.E: arb.const_e,
    sympy.EulerGamma: arb.const_euler,
    sympy.Catalan: arb.const_catalan,
    sympy.GoldenRatio: lambda: (1 + arb(5).sqrt()) / 2,
    sympy.I: lambda: acb(0, 1),
}
_PI_I = sympy.pi * sympy.I
_NO_VARIABLES: Mapping[sympy.Expr, acb] = {}
_HALVINGS = 32  # Of a root's rectangle, before the precision rises too.
_SPARE_BITS = 1 << 17  # An expression that cancels more than this is taken to have no value.


def enclose(expression: sympy.Expr) -> acb:
    """A ball that holds the value, and shrinks to it as the working precision rises.

    The expression is evaluated from its leaves up in Arb, each of whose operations encloses its
    exact result (Johansson, 2017, IEEE Trans. Computers 66). The precision doubles until the radius
    is about 2^−precision·max(1, |value|) or less. Cost: one operation in Arb for each subexpression
    and attempt. The ball of an uncertain number cannot shrink, and holds all its possible values.

    Symbols and unknown functions take fixed, unrelated sample values. A ball that excludes zero
    then proves that the expression is not identically zero.
    """
    wanted = flint.ctx.prec

    def attempt(bits: int) -> acb | None:
        ball = evaluate(expression)
        is_final = ball.rel_one_accuracy_bits() >= wanted or unknowns_in(expression)
        return ball if ball.is_finite() and is_final else None

    ball = refine(attempt, wanted + 16, _SPARE_BITS + 5 * wanted)
    if ball is None:
        raise UndecidableError(
            f"cannot bound the value of {brief(expression)}: it may divide by an expression that "
            "equals zero, or lie on a branch cut. Simplify it first"
        )
    return ball


def rough_enclosure(expression: sympy.Expr) -> acb | None:
    """A ball from one evaluation at 64 bits, or `None` if that gives no finite one."""
    try:
        with working_precision(64):
            ball = evaluate(expression)
    except BackendError:
        return None
    return ball if ball.is_finite() else None


def turns_of_pi(expression: sympy.Expr) -> fmpq | None:
    """r, if the expression is r·π with r rational."""
    coefficient, rest = expression.as_coeff_Mul()
    return fmpq(coefficient.p, coefficient.q) if rest is sympy.pi else None


def evaluate(node: sympy.Expr, variables: Mapping[sympy.Expr, acb] = _NO_VARIABLES) -> acb:
    """One evaluation at the working precision, with these balls in place of these symbols."""
    if node.is_Rational:
        return acb(fmpq(node.p, node.q))
    if node in _CONSTANTS:
        return acb(_CONSTANTS[node]())
    if node.is_Symbol:
        return variables[node] if node in variables else _sample(node)
    if isinstance(node, sympy.CRootOf):
        return _polynomial_root(node)
    if hasattr(node, "enclosure"):  # A number of the library's own.
        return acb(node.enclosure())
    if isinstance(node, sympy.AlgebraicNumber):
        return evaluate(node.as_expr())
    if node.func is sympy.exp and (turns := _turns_of_pi_i(node.args[0])) is not None:
        sine, cosine = arb.sin_cos_pi_fmpq(turns)  # Keeps the zero parts exact.
        return acb(cosine, sine)
    if node.is_Pow:
        return _power(node.base, node.exp, variables)
    if node.is_Add or node.is_Mul:
        total, *others = (evaluate(operand, variables) for operand in node.args)
        for other in others:
            total = total + other if node.is_Add else total * other
        return total
    if isinstance(node, AppliedUndef | sympy.Indexed):
        name, arguments = node.name, node.args
        if isinstance(node, sympy.Indexed):
            name, arguments = node.base.name, node.indices
        terms = (evaluate(arg) * _noise(f"{name}{k}") for k, arg in enumerate(arguments))
        return sum(terms, acb(_noise(name))).sin() + 2
    if isinstance(node, sympy.Idx):
        return evaluate(node.label)
    if isinstance(node, sympy.hyper):
        above, below = ([evaluate(p, variables) for p in side] for side in (node.ap, node.bq))
        return evaluate(node.argument, variables).hypgeom([*above], [*below])
    if node.func in FUNCTIONS:
        balls = [evaluate(argument, variables) for argument in node.args]
        # Arb would bound the sine of an undefined number by 1.
        return acb(FUNCTIONS[node.func](*balls)) if all(map(acb.is_finite, balls)) else NAN
    raise BackendError(
        f"no rigorous enclosure is known for {brief(node)}, so its digits cannot be proved. "
        "Write it with other functions, or give its value as a number"
    )


def _turns_of_pi_i(expression: sympy.Expr) -> fmpq | None:
    coefficient, rest = expression.as_coeff_Mul()
    return fmpq(coefficient.p, coefficient.q) if rest == _PI_I else None


def _power(radicand: sympy.Expr, exponent: sympy.Expr, variables: Mapping[sympy.Expr, acb]) -> acb:
    """The principal value of radicand^exponent. A radicand that is known to be real loses the
    imaginary radius of its ball, which would otherwise reach across the branch cut.
    """
    base = evaluate(radicand, variables)
    if exponent.is_Integer:
        return base**exponent.p
    straddles_the_cut = base.imag.contains(0) and not base.imag.is_zero()
    if straddles_the_cut and radicand.is_number and conjugate(radicand) == radicand:
        base = acb(base.real)
    if exponent.is_Rational and exponent.q == 2:
        return base.sqrt() ** exponent.p
    return base ** evaluate(exponent, variables)


def _noise(name: str) -> arb:
    """A number between 1 and 3 that depends only on `name`."""
    return arb(fmpq(zlib.crc32(name.encode()), 2**32)).exp()


def _sample(symbol: sympy.Expr) -> acb:
    """A fixed value for a symbol, which is an integer, real or imaginary if the symbol is."""
    size = _noise(sympy.srepr(symbol))
    if symbol.is_zero:
        return acb(0)
    if symbol.is_integer:
        size = arb(2 * (zlib.crc32(str(symbol).encode()) % 499 + 1) + bool(symbol.is_odd))
    if symbol.is_imaginary:
        return acb(0, size)
    if symbol.is_extended_real is None:
        return acb(size, size.log())
    return acb(-size if symbol.is_nonpositive else size)


def integer_polynomial(polynomial: sympy.Poly) -> fmpz_poly:
    """A sympy `Poly` with rational coefficients, cleared of denominators."""
    return fmpz_poly([int(c) for c in reversed(polynomial.clear_denoms()[1].all_coeffs())])


@lru_cache(maxsize=64)
def _all_roots(polynomial: sympy.Poly, bits: int) -> list[acb]:
    with working_precision(bits):
        # FLINT's stubs omit the multiplicity that comes with each root.
        return [pair[0] for pair in integer_polynomial(polynomial).complex_roots()]  # type: ignore[index]


def has_only_real_roots(polynomial: sympy.Poly) -> bool:
    return all(root.imag.is_zero() for root in _all_roots(polynomial, 64))


def _polynomial_root(root: sympy.Expr) -> acb:
    """The ball for a `CRootOf`, from the disjoint ones that FLINT proves for all the roots."""
    roots = _all_roots(root.poly, flint.ctx.prec)
    if root.index < sum(ball.imag.is_zero() for ball in roots):
        return roots[root.index]  # Both libraries list the real roots first, ascending.
    rectangle = root._get_interval()

    def in_sympys_rectangle(bits: int) -> acb | None:
        """They order the other roots differently, so ours is the only one in that rectangle."""
        nonlocal rectangle
        for _ in range(_HALVINGS):
            ends = (rectangle.ax, rectangle.bx, rectangle.ay, rectangle.by)
            left, right, low, high = (arb(fmpq(int(z.numerator), int(z.denominator))) for z in ends)
            box = acb(left.union(right), low.union(high))
            if len(inside := list(filter(box.overlaps, _all_roots(root.poly, bits)))) == 1:
                return inside[0]
            rectangle = rectangle.refine()
        return None

    found = refine(in_sympys_rectangle, flint.ctx.prec)
    return acb(0, found.imag) if root.is_imaginary else found


def is_evidently_real(expression: sympy.Expr) -> bool:
    """Whether an enclosure, or the form of its conjugate, proves it real. Symbols count as real."""
    for bits in (64, 4096) if expression.is_number else ():
        with working_precision(bits):
            imag = enclose(expression).imag
        if imag.is_zero() or not imag.contains(0):
            return bool(imag.is_zero())
    with ARITHMETIC_LOCK:
        return bool(conjugate(expression) == expression)


def conjugate(node: sympy.Expr) -> sympy.Expr:
    """The complex conjugate, with symbols taken as real, and radicals kept as radicals."""
    if node.is_Add or node.is_Mul:
        return node.func(*map(conjugate, node.args))
    if node.is_Symbol or isinstance(node, AppliedUndef | sympy.Indexed):
        return -node if node.is_imaginary else node
    if node.func in (sympy.exp, sympy.sin, sympy.cos, sympy.tan, sympy.tanh):
        argument = conjugate(node.args[0])
        return node if argument == node.args[0] else node.func(argument)
    if node.is_Pow and node.exp.is_Integer:
        return conjugate(node.base) ** node.exp
    if not node.is_number:  # √a is real for some real a only.
        plain = (symbol for symbol in node.free_symbols if symbol.is_extended_real is None)
        is_real = node.xreplace({symbol: sympy.Dummy(real=True) for symbol in plain}).is_real
        return node if is_real else sympy.conjugate(node)
    ball = rough_enclosure(node)
    if ball is not None and ball.imag.is_zero():
        return node
    if node.is_Pow and (base := rough_enclosure(node.base)) is not None:
        exponent = conjugate(node.exp)
        if base.real > 0 or not base.imag.contains(0):
            return conjugate(node.base) ** exponent
        if base.imag.is_zero() and base.real < 0:
            return (-node.base) ** exponent * sympy.exp(-sympy.I * sympy.pi * exponent)
    return sympy.conjugate(node)
