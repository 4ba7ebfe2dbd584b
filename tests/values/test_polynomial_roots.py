"""The roots of any polynomial as a node family."""

import pickle
from collections import Counter
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import CRootOf, E, I, Rational, exp, pi, sqrt

import gvan_exact as gv
from gvan_exact.nodes import polynomial_roots

x, a, b, w = sympy.symbols("x a b w")
THIRD = Rational(1, 3)


@pytest.mark.parametrize(
    ("p", "roots", "multiplicities"),
    [
        ([2, 3, 1, 0], [-2, -1], [1, 1]),
        (np.poly1d([1, 3, 2]), [-2, -1], [1, 1]),
        (flint.fmpz_poly([0, 0, 1]), [0], [2]),
        ("y^2 - 2", [-sqrt(2), sqrt(2)], [1, 1]),
        ("(x-1)^3*(x^2-2*x+2)*(x^2+1)", [-I, I, 1 - I, 1, 1 + I], [1, 1, 1, 3, 1]),
        ("(3*x-1)*((3*x-1)^2+18)", [THIRD - sqrt(2) * I, THIRD, THIRD + sqrt(2) * I], [1, 1, 1]),
        ("x^4+1", [exp(I * pi * k / 4) for k in (-3, 3, -1, 1)], [1] * 4),
        ("x^5-x-1", [CRootOf(x**5 - x - 1, k) for k in (1, 2, 3, 4, 0)], [1] * 5),
        ([2 * I, -2 - I, 1], [I, 2], [1, 1]),
        ("(x-sqrt(2))^2*(x-sqrt(3))", [sqrt(2), sqrt(3)], [2, 1]),
        ("(x-pi)^2*(x-E)*(x^2+pi)", [-I * sqrt(pi), I * sqrt(pi), E, pi], [1, 1, 1, 2]),
        ("(s+a)^2*(s+b)*(s^2+w^2)", [-a, -b, -I * w, I * w], [2, 1, 1, 1]),
    ],
    ids=str,
)
def test_short_exact_forms(p, roots, multiplicities):
    found = polynomial_roots(p)
    assert (list(found), found.multiplicities) == (roots, multiplicities)


gaussians = st.builds(complex, st.integers(-2, 2), st.integers(-2, 2))


@given(st.lists(gaussians, min_size=1, max_size=7))
def test_roots_come_in_order_with_their_multiplicities(roots):
    counts, found = Counter(roots), polynomial_roots(np.poly(roots)[::-1])
    expected = sorted(counts, key=lambda z: (z.real, z.imag))
    assert np.asarray(found).tolist() == expected
    assert found.multiplicities == [counts[z] for z in expected]


@pytest.mark.parametrize(
    "p",
    [
        x**6 + x**2 + 1,
        x**4 + x**2 + 2,
        4 * x**3 + 64 * x + 512,
        x**3 + 2 * x**2 + I,
        x**3 - pi * x + 7,
        x**6 + pi * x**2 + 1,
        ((x - sqrt(2)) ** 2 + 1) * ((x - sqrt(2)) ** 2 + 4),
    ],
    ids=str,
)
def test_doubles_and_expressions_are_the_roots_that_mpmath_finds(p):
    found = polynomial_roots(p)
    with mpmath.workdps(60):
        coefficients = [mpmath.mpc(*c.n(70).as_real_imag()) for c in sympy.Poly(p, x).all_coeffs()]
        peer = [complex(mpmath.chop(z, 1e-40)) for z in mpmath.polyroots(coefficients, 99, 300)]
    assert np.asarray(found).tolist() == sorted(peer, key=lambda z: (z.real, z.imag))
    assert np.allclose([complex(z.n(3)) for z in found], np.asarray(found), 1e-2)
    assert list(pickle.loads(pickle.dumps(found))) == list(found)


def test_clusters_and_roots_of_very_different_sizes():
    cluster = polynomial_roots(10**150 * (x - 1) ** 3 - 2)
    assert np.asarray(cluster).imag[1] == float((2**THIRD * sqrt(3) / 2 / 10**50).n(30))
    graded = sympy.prod(x - 10 ** (30 * k) for k in range(10)) + 1
    assert np.asarray(polynomial_roots(graded)).tolist() == [
        float(10 ** (30 * k)) for k in range(10)
    ]
    zeros = gv.nodes.zeros(gv.bases.recurrence(1, lambda j: -(10 ** (30 * j)), 1), 12)
    assert mpmath.nstr(gv.matrix(zeros, terms=2, digits=9)[11, 1]) == "1.0e+330"


def test_real_parts_that_differ_by_very_little_decide_the_order():
    near = ((x - THIRD) ** 2 + 1) * ((x - THIRD + Rational(1, 2**900)) ** 2 + 2)
    assert np.asarray(polynomial_roots(near)).imag.tolist() == [-(2**0.5), 2**0.5, -1, 1]


def test_answers_on_complex_roots_have_proved_zeros():
    roots, power_sums = polynomial_roots("x^5-x-1"), [5, 0, 0, 0, 4]
    assert list(gv.solve(roots, power_sums, layout="paper", digits=10)) == [1] * 5
    assert list(gv.solve(list(roots), power_sums, layout="paper", digits=10)) == [1] * 5
    assert gv.solve(roots, [0, 0, 0, 0, 1], layout="paper")[0].atoms(CRootOf) == {roots[0]}
    assert list(gv.esp(roots)) == [1, 0, 0, 0, -1, 1]
    assert gv.solve(roots, [z**7 for z in roots], to="float64").tolist() == [0, 0, 1, 1, 0]


@pytest.mark.parametrize("p", ["x^5-x-1", "x^3-2", "x^4-x-1"])
def test_the_determinant_is_the_right_root_of_the_discriminant(p):
    roots = polynomial_roots(p)
    found, peer = gv.det(roots), np.linalg.det(np.vander(np.asarray(roots), increasing=True))
    assert found**2 == sympy.discriminant(sympy.sympify(p)) and np.isclose(complex(found), peer)


def test_a_zero_that_holds_for_one_pair_of_roots_only():
    """The square of the real cube root of 2 is the product of the other two."""
    low, high, real = polynomial_roots("x^3-2")
    assert gv.det([low * high, real**2 + Fraction(1, 2**300)], digits=5) != 0
    with pytest.raises(gv.RepeatedNodesError):
        gv.inverse([low * high, real**2])


def test_floats_ask_for_floats_and_finite_fields_for_their_own_roots():
    assert gv.esp(polynomial_roots([2.0, 0, 1])).tolist() == [1, 0, 2]
    galois = pytest.importorskip("galois")
    field = galois.GF(16, compile="python-calculate")
    found = polynomial_roots(galois.Poly.Roots([9, 3, 3], field=field))
    assert (list(found), found.multiplicities, type(gv.esp(found))) == ([3, 9], [2, 1], field)
    with pytest.raises(gv.SingularError, match="does not split"):
        polynomial_roots(galois.Poly([1, 1, 1]))


@pytest.mark.parametrize(
    ("p", "error", "message"),
    [
        ([3, 0], gv.InputError, "constant"),
        ("a + b", gv.InputError, "variable"),
        ("1/x", gv.InputError, "not a polynomial"),
        ("s^3 + a", gv.InputError, "degree 3 holds symbols"),
        ("(x - log(6))*(x - log(2) - log(3))", gv.UndecidableError, "two roots"),
        (np.ones(5000), gv.LimitError, "operations"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_has_no_list_of_roots_is_refused(p, error, message):
    with pytest.raises(error, match=message):
        polynomial_roots(p)
