"""Node families. All but `perturbed_roots` are exact: answers are for the true nodes.

A family is a sequence of sympy numbers, and `np.asarray(family)` is its correctly rounded doubles.
"""

from __future__ import annotations

import math
from numbers import Real
from typing import Literal

import numpy as np
from flint import fmpq

from .parsing.objects import listed, read_scalar
from .support.docstrings import documented
from .support.errors import InputError, brief, check_choice
from .support.limits import check_limit
from .systems.basis import Basis, BasisName, read_basis, read_interval
from .systems.polynomial_roots import roots_of
from .systems.polynomials import read_polynomial, sole_variable
from .systems.zeros import zeros_of
from .values import classical
from .values.affine_family import on_interval
from .values.family import Family
from .values.numbers import Numbers
from .values.precision import ARITHMETIC_LOCK
from .values.roots import RealFamily
from .values.scalars import from_sympy, read_count, to_sympy

__all__ = [
    "chebyshev",
    "chebyshev_lobatto",
    "equidistant",
    "extended_chebyshev",
    "fekete",
    "gauss_kronrod",
    "gauss_legendre",
    "gauss_lobatto",
    "legendre_lobatto",
    "perturbed_roots",
    "polynomial_roots",
    "radau",
    "roots_of_unity",
    "zeros",
]

_documented = documented(
    """
    n : int
        The number of nodes, at least 1.
    a, b : number or symbol
        The interval: the nodes are moved from [−1, 1], so that −1 goes to `a` and 1 to `b`.
    Family
        A sequence of sympy numbers. `np.asarray` gives the correctly rounded doubles.
    InputError
        If n is too small, or `a` and `b` are not two different numbers.
""",
    returns="Family",
)


@_documented
def roots_of_unity(n: int) -> Family:
    """exp(2πik/n) for k = 0 … n−1.

    Raises
    ------
    InputError
        If n is not a positive whole number.

    Examples
    --------
    >>> list(roots_of_unity(4))
    [1, I, -1, -I]
    """
    return Family(f"roots_of_unity({n})", classical.RootsOfUnity(_size(n)))


@_documented
def equidistant(n: int, a: object = -1, b: object = 1) -> Family:
    """n equally spaced nodes from `a` to `b`, both included. One node alone is `a`.

    Parameters
    ----------
    a, b : number or symbol
        The first node and the last.

    Raises
    ------
    InputError
        If n is not a positive whole number, or an end cannot be read.

    Examples
    --------
    >>> list(equidistant(4, 0, 1))
    [0, 1/3, 2/3, 1]
    """
    n = _size(n)
    first, last = read_scalar("a", a), read_scalar("b", b)
    start, stop, steps = first.values[0], last.values[0], max(n - 1, 1)
    if isinstance(start, fmpq) and isinstance(stop, fmpq):
        step = (stop - start) / steps
        values = [start + k * step for k in range(n)]
    else:
        with ARITHMETIC_LOCK:
            start, stop = to_sympy(start), to_sympy(stop)
            values = [from_sympy(start * (steps - k) / steps + stop * k / steps) for k in range(n)]
    numbers = Numbers(values, max(first.origin, last.origin))
    return Family(f"equidistant({n}, {brief(a)}, {brief(b)})", numbers)


@_documented
def chebyshev(n: int, a: object = -1, b: object = 1) -> Family:
    """cos((2k−1)π/2n) for k = 1 … n: the roots of T_n, descending.

    Examples
    --------
    >>> list(chebyshev(3))
    [sqrt(3)/2, 0, -sqrt(3)/2]
    """
    return _family("chebyshev", classical.Chebyshev(_size(n)), a, b)


@_documented
def extended_chebyshev(n: int, a: object = -1, b: object = 1) -> Family:
    """`chebyshev(n)` divided by cos(π/2n), so that it runs from 1 to −1.

    Parameters
    ----------
    n : int
        The number of nodes, at least 2.

    Examples
    --------
    >>> list(extended_chebyshev(3))
    [1, 0, -1]
    """
    return _family("extended_chebyshev", classical.ExtendedChebyshev(_size(n, 2)), a, b)


@_documented
def gauss_legendre(n: int, a: object = -1, b: object = 1) -> Family:
    """The roots of Legendre's P_n, ascending. Their quadrature rule is exact to degree 2n − 1.

    Examples
    --------
    >>> list(gauss_legendre(3))
    [-sqrt(15)/5, 0, sqrt(15)/5]
    """
    return _family("gauss_legendre", classical.GaussLegendre(_size(n)), a, b)


@_documented
def gauss_kronrod(n: int, a: object = -1, b: object = 1) -> Family:
    """The 2n + 1 nodes of Kronrod's extension of `gauss_legendre(n)`, ascending.

    Every second one is a Gauss node. Their quadrature rule is exact to degree 3n + 1.

    Parameters
    ----------
    n : int
        The number of Gauss nodes, at least 1.

    Examples
    --------
    >>> list(gauss_kronrod(1))
    [-sqrt(15)/5, 0, sqrt(15)/5]
    """
    _size(2 * _size(n) + 1)
    return _family("gauss_kronrod", classical.GaussKronrod(2 * _size(n) + 1), a, b, size=n)


@_documented
def radau(n: int, a: object = -1, b: object = 1, end: Literal["left", "right"] = "right") -> Family:
    """The Gauss–Radau nodes, ascending: one end, and a rule that is exact to degree 2n − 2.

    Parameters
    ----------
    end : {"right", "left"}
        Which is a node: `b`, as in the Radau IIA methods, or `a`.

    Examples
    --------
    >>> list(radau(2, 0, 1)), list(radau(2, 0, 1, end="left"))
    ([1/3, 1], [0, 2/3])
    """
    is_right = check_choice("end", end, ("left", "right")) == "right"
    base = classical.Radau(_size(n), 1 if is_right else -1)
    return _family("radau", base, a, b, *() if is_right else ['end="left"'])


@_documented
def legendre_lobatto(n: int, a: object = -1, b: object = 1) -> Family:
    """±1 and the roots of P'_{n−1}, ascending: the Legendre–Gauss–Lobatto nodes.

    Their quadrature rule is exact to degree 2n − 3.

    Parameters
    ----------
    n : int
        The number of nodes, at least 2.

    Examples
    --------
    >>> list(legendre_lobatto(4))
    [-1, -sqrt(5)/5, sqrt(5)/5, 1]
    """
    return _family("legendre_lobatto", classical.Fekete(_size(n, 2)), a, b)


@_documented
def chebyshev_lobatto(n: int, a: object = -1, b: object = 1) -> Family:
    """−cos(kπ/(n−1)) for k = 0 … n−1: the extrema of T_{n−1}, ascending.

    Their quadrature rule is Clenshaw and Curtis's.

    Parameters
    ----------
    n : int
        The number of nodes, at least 2.

    Examples
    --------
    >>> list(chebyshev_lobatto(4))
    [-1, -1/2, 1/2, 1]
    """
    return _family("chebyshev_lobatto", classical.GaussLobatto(_size(n, 2)), a, b)


@_documented
def gauss_lobatto(n: int, a: object = -1, b: object = 1) -> Family:
    """The paper's name for `chebyshev_lobatto`: Chebyshev's extrema, not Legendre's nodes.

    For the Gauss–Lobatto quadrature rule, as SymPy and spectral-element codes mean it, use
    `legendre_lobatto`. From n = 4 the two have different nodes and different weights.

    Parameters
    ----------
    n : int
        The number of nodes, at least 2.

    Examples
    --------
    >>> list(gauss_lobatto(4))
    [-1, -1/2, 1/2, 1]
    """
    return _family("gauss_lobatto", classical.GaussLobatto(_size(n, 2)), a, b)


@_documented
def fekete(n: int, a: object = -1, b: object = 1) -> Family:
    """The paper's name for `legendre_lobatto`. On an interval, these nodes maximise |det V|.

    Parameters
    ----------
    n : int
        The number of nodes, at least 2.

    Examples
    --------
    >>> list(fekete(4))
    [-1, -sqrt(5)/5, sqrt(5)/5, 1]
    """
    return _family("fekete", classical.Fekete(_size(n, 2)), a, b)


@_documented
def zeros(basis: Basis | BasisName, n: int, a: object = None, b: object = None) -> Family:
    """The zeros of an orthogonal basis's polynomial of degree n, ascending: its Gauss nodes.

    Parameters
    ----------
    basis : str or Basis
        A name, or an object of `gv.bases` without symbols. Its `interval` moves the zeros.
    a, b : number or symbol, optional
        The same as `interval=(a, b)` on the basis.

    Raises
    ------
    InputError
        If the basis is not orthogonal or holds symbols, or the interval is given twice.

    Examples
    --------
    >>> list(zeros("hermite", 3))
    [-sqrt(6)/2, 0, sqrt(6)/2]
    """
    functions, n = read_basis(basis), _size(n)
    ends, label = functions.interval, f"zeros({functions!r}, {n}"
    if a is not None or b is not None:
        if ends is not None:
            raise InputError(f"{functions!r} has an interval already, so leave out a and b")
        a, b = (own if end is None else end for end, own in zip((a, b), functions.own_interval))
        ends, label = _read_ends(a, b), f"{label}, {brief(a)}, {brief(b)}"
    return Family(label + ")", zeros_of(functions, n, ends))


@_documented
def polynomial_roots(p: object) -> Family:
    """The distinct roots of a polynomial, by real part and then imaginary part.

    They are rationals, short radicals or `CRootOf`. The family's `.multiplicities` says how often
    each is a root. A float among the coefficients means its binary value, so rounding parts a
    multiple root into several.

    Parameters
    ----------
    p : array_like or polynomial
        Coefficients from degree 0; or a polynomial of NumPy, sympy, FLINT or galois; or an
        expression, also as text. Its factors with symbols must have degree 1 or 2.

    Raises
    ------
    InputError
        If p is a constant, or its variable is not evident.
    SingularError
        If p is over a finite field, and does not split there.

    Examples
    --------
    >>> x = polynomial_roots("(s + 1)^2 * (s^2 + 2)")
    >>> list(x), x.multiplicities
    ([-1, -sqrt(2)*I, sqrt(2)*I], [2, 1, 1])
    """
    p = listed(p)
    coefficients = read_polynomial("p", p, sole_variable("p", p), Numbers([]))
    return Family(f"polynomial_roots({' '.join(brief(p).split())})", *roots_of(coefficients, "p"))


@_documented
def perturbed_roots(
    n: int, shift: float = 0.2, magnitude: float = 0.1, seed: int = 0
) -> np.ndarray:
    """The doubles exp(2πi(k + shift·g_k)/n) + magnitude·g'_k, with g, g' real standard normal.

    Parameters
    ----------
    shift, magnitude : float
        The standard deviations: along the circle, in spacings of the roots, and of the real part.
    seed : int
        For `np.random.default_rng`.

    Returns
    -------
    ndarray
        Of complex doubles.

    Raises
    ------
    InputError
        If a deviation is negative or not finite, or n or the seed is not a whole number.

    Examples
    --------
    >>> perturbed_roots(5, shift=0.1, magnitude=0.01, seed=7).shape
    (5,)
    """
    n = _size(n)
    for name, value in (("shift", shift), ("magnitude", magnitude)):
        if not isinstance(value, Real) or not 0 <= float(value) < math.inf:
            raise InputError(f"{name} must be a finite number, at least 0, not {brief(value)}")
    along, across = np.random.default_rng(read_count("seed", seed)).standard_normal((2, n))
    angles = 2 * np.pi * (np.arange(n) + float(shift) * along) / n
    return np.exp(1j * angles) + float(magnitude) * across


def _family(
    name: str, base: RealFamily, a: object, b: object, *options: str, size: int = 0
) -> Family:
    nodes = on_interval(base, _read_ends(a, b))
    ends = () if nodes is base else (brief(a), brief(b))
    return Family(f"{name}({', '.join([str(size or base.n), *ends, *options])})", nodes)


def _read_ends(a: object, b: object) -> Numbers:
    first, last = read_scalar("a", a), read_scalar("b", b)
    origin, is_complex = max(first.origin, last.origin), first.complex_type or last.complex_type
    return read_interval(Numbers(first.values + last.values, origin, is_complex))


def _size(n: int, least: int = 1) -> int:
    n = read_count("the number of nodes", n, least)
    check_limit("nodes", n, "the number of nodes")
    return n
