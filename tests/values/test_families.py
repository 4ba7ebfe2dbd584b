"""The node families, against other libraries and against their defining polynomials."""

import pickle
import subprocess
import sys
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import scipy.special
import sympy
from flint import arb, fmpq
from sympy import Rational, pi, sqrt
from sympy.integrals import quadrature

import gvan_exact as gv
from gvan_exact import bases, nodes
from gvan_exact.systems.basis import NAMED, read_basis
from gvan_exact.systems.zeros import own_zeros
from gvan_exact.values import classical
from gvan_exact.values.marching import March
from gvan_exact.values.orthogonal import OrthogonalZeros
from gvan_exact.values.precision import working_precision

t = sympy.Symbol("t")
P = sympy.legendre
DEFINITIONS = {
    nodes.gauss_legendre: lambda n: P(n, t),
    nodes.radau: lambda n: P(n, t) - P(n - 1, t),
    nodes.legendre_lobatto: lambda n: (1 - t**2) * P(n - 1, t).diff(t),
    nodes.chebyshev_lobatto: lambda n: (1 - t**2) * sympy.chebyshevu(n - 2, t),
    nodes.chebyshev: lambda n: sympy.chebyshevt(n, t),
}


def digits_of(family, digits):
    return list(gv.matrix(family, terms=2, digits=digits)[:, 1])


@pytest.mark.parametrize("family", DEFINITIONS)
@pytest.mark.parametrize(("n", "a", "b"), [(2, -1, 2), (5, -1, 1), (12, 0, 1), (31, 7, 3)])
def test_every_node_is_within_half_an_ulp_of_a_sign_change(family, n, a, b):
    polynomial = sympy.Poly(DEFINITIONS[family](n), t)
    x = np.asarray(family(n, a, b))
    assert (np.sign(np.diff(x)) == np.sign(b - a) * (-1 if family is nodes.chebyshev else 1)).all()
    for node in x:
        halfway = ((Rational(node) + Rational(np.nextafter(node, to))) / 2 for to in (-9, 9))
        low, high = (polynomial.eval((2 * z - a - b) / (b - a)) for z in halfway)
        assert low * high < 0


@pytest.mark.parametrize("family", [*DEFINITIONS, nodes.extended_chebyshev])
@pytest.mark.parametrize("n", [2, 3, 4, 5, 6, 7, 8])
def test_expressions_and_enclosures_are_the_same_numbers(family, n):
    x = family(n, "1/3", 2)
    assert np.allclose([float(v.n(17, maxn=20)) for v in x], np.asarray(x), rtol=1e-14, atol=0)


@pytest.mark.parametrize("bits", [2, 7, 30])
@pytest.mark.parametrize(
    "make",
    [
        lambda: nodes.radau(101, end="left"),
        lambda: nodes.legendre_lobatto(103),
        lambda: nodes.gauss_legendre(40, 0, 1),
        lambda: nodes.zeros("laguerre", 30),
    ],
)
def test_coarse_enclosures_hold_the_roots(make, bits):
    with working_precision(bits):
        balls = make()._numbers.balls()
    with working_precision(300):
        roots = make()._numbers.master_polynomial().numer().complex_roots()
        assert all(ball.overlaps(root.real) for ball, (root, _) in zip(balls, roots, strict=True))


def test_two_guesses_that_reach_one_root_are_not_accepted():
    class Misled(classical.Radau):
        def guesses(self, failures):
            found = super().guesses(failures)
            return found if failures else [found[1], *found[1:]]

    assert np.array_equal(nodes.Family("", Misled(6, 1)), nodes.radau(6))


def test_a_point_that_newton_has_not_reached_is_not_accepted():
    class Far(OrthogonalZeros):
        def guesses(self, failures):
            return [arb(-(10**30)), arb(10**30)] if not failures else super().guesses(failures)

    assert np.asarray(nodes.Family("", Far([fmpq(0)] * 2, [fmpq(2)])))[1] == 2**0.5


@pytest.mark.parametrize("bits", [2, 50, 64, 90, 200])
def test_the_last_step_of_newton_is_enclosed(bits):
    make = nodes.zeros(bases.jacobi(1, 2), 9)._numbers
    with working_precision(1000):
        roots = make.master_polynomial().numer().complex_roots()
        assert all(ball.contains(z.real) for ball, (z, _) in zip(make.enclose(bits), roots))


CLASSICAL = [make() for make in NAMED.values() if make().pearson] + [bases.jacobi("-3/4", 5)]


@pytest.mark.parametrize("basis", CLASSICAL, ids=repr)
@pytest.mark.parametrize("bits", [56, 70, 200])
def test_a_march_encloses_the_polynomial_and_its_slope(basis, bits):
    zeros = own_zeros(basis, 6)
    p, points = zeros.master_polynomial(), [fmpq(k, 64) for k in (1, 3, 60, 63, 20)]
    factor = 1 / own_zeros(basis, 5).master_polynomial()(points[0])
    with working_precision(bits):
        march = March(basis.pearson, zeros.term_balls())
        found = [ball for x in points for ball in march(arb(x))]
    right = [factor * q(x) for x in points for q in (p, p.derivative())]
    with working_precision(400):
        assert all(ball.is_finite() and ball.contains(arb(z)) for ball, z in zip(found, right))


@pytest.mark.parametrize("basis", ["hermite", "laguerre", bases.jacobi(-0.999, 40)], ids=str)
def test_marching_and_horners_rule_enclose_the_same_zeros(basis):
    zeros = own_zeros(read_basis(basis), 71)
    marched, plain = zeros.enclose(35), zeros.enclose(100)
    assert all(map(arb.overlaps, marched, plain)) and marched[0].rel_accuracy_bits() > 30


@pytest.mark.parametrize("n", [1, 2, 3, 7, 10, 25])
def test_kronrods_rule_holds_the_gauss_nodes_and_is_exact_to_degree_3n_plus_1(n):
    x = nodes.gauss_kronrod(n, 0, 1)
    assert np.array_equal(np.asarray(x)[1::2], nodes.gauss_legendre(n, 0, 1))
    with mpmath.workdps(60):
        pairs = list(zip(digits_of(x, 60), gv.quadrature_weights(x, 0, 1, digits=60)))
        for k in range(3 * n + 2):
            assert abs(sum(w * z**k for z, w in pairs) * (k + 1) - 1) < 1e-55


def test_kronrods_first_rule():
    x = nodes.gauss_kronrod(1)
    assert (repr(x), list(x)) == ("gauss_kronrod(1)", [-sqrt(15) / 5, 0, sqrt(15) / 5])
    assert list(gv.quadrature_weights(x, -1, 1) * 9) == [5, 8, 5]


def test_a_rational_zero_that_is_a_tie_is_found():
    tie = 1 + Fraction(1, 2**53)
    assert np.asarray(nodes.zeros(bases.recurrence(1, -tie, "1/3"), 5))[2] == 1


@pytest.mark.parametrize(
    ("basis", "peer"),
    [
        ("legendre", lambda n: np.polynomial.legendre.leggauss(n)),
        ("chebyshev", scipy.special.roots_chebyt),
        ("chebyshev_u", scipy.special.roots_chebyu),
        ("hermite", lambda n: np.polynomial.hermite.hermgauss(n)),
        ("hermite_e", scipy.special.roots_hermitenorm),
        ("laguerre", lambda n: np.polynomial.laguerre.laggauss(n)),
        (bases.laguerre("-1/2"), lambda n: scipy.special.roots_genlaguerre(n, -0.5)),
        (bases.jacobi("1/3", 2), lambda n: scipy.special.roots_jacobi(n, 1 / 3, 2)),
        (bases.jacobi(-0.9, 0.1), lambda n: scipy.special.roots_jacobi(n, -0.9, 0.1)),
        (bases.jacobi("pi", 0), lambda n: scipy.special.roots_jacobi(n, np.pi, 0)),
        (bases.legendre(interval=(0, 1), orthonormal=True), scipy.special.roots_sh_legendre),
        (bases.chebyshev(interval=(0, 1)), scipy.special.roots_sh_chebyt),
    ],
    ids=lambda value: "" if callable(value) else str(value),
)
def test_zeros_agree_with_numpy_and_scipy(basis, peer):
    for n in (1, 2, 7, 24):
        assert np.allclose(np.asarray(nodes.zeros(basis, n)), peer(n)[0], rtol=1e-12, atol=1e-15)


@pytest.mark.parametrize(
    ("family", "peer"),
    [
        (nodes.gauss_legendre, quadrature.gauss_legendre),
        (nodes.legendre_lobatto, quadrature.gauss_lobatto),
    ],
)
def test_rules_agree_with_sympy(family, peer):
    x, w = peer(6, 40)
    ours = [*digits_of(family(6), 40), *gv.quadrature_weights(family(6), -1, 1, digits=40)]
    with mpmath.workdps(50):
        assert all(abs(u / mpmath.mpf(v) - 1) < 1e-37 for u, v in zip(ours, x + w, strict=True))


def test_weights_agree_with_scipy():
    x, w = scipy.special.roots_legendre(50)
    assert np.allclose(gv.quadrature_weights(nodes.gauss_legendre(50), -1, 1, to="float64"), w)
    x, w = scipy.special.roots_jacobi(19, 0, 1)  # Radau's inner nodes, for the weight 1 + x.
    left = nodes.radau(20, end="left")
    assert np.allclose(np.asarray(left), [-1, *x])
    assert np.allclose(gv.quadrature_weights(left, -1, 1, to="float64"), [2 / 400, *w / (1 + x)])


def test_short_radicals():
    assert list(nodes.radau(3, 0, 1)) == [(4 - sqrt(6)) / 10, (4 + sqrt(6)) / 10, 1]
    assert nodes.gauss_legendre(4)[3] == sqrt(Rational(3, 7) + 2 * sqrt(30) / 35)
    assert nodes.gauss_legendre(6)[5] == sympy.CRootOf(P(6, t), 5)
    assert (nodes.gauss_legendre(2, 0, t)[0] / t).expand() == (3 - sqrt(3)) / 6


def test_the_papers_names_are_the_same_nodes():
    assert list(nodes.fekete(6, 0, 1)) == list(nodes.legendre_lobatto(6, 0, 1))
    assert list(nodes.gauss_lobatto(6)) == list(nodes.chebyshev_lobatto(6))
    assert "legendre_lobatto" in nodes.gauss_lobatto.__doc__


def test_intervals_of_every_kind():
    assert np.asarray(nodes.legendre_lobatto(3, -pi, pi)).tolist() == [-np.pi, 0, np.pi]
    assert np.asarray(nodes.chebyshev_lobatto(3, 0, "2i")).tolist() == [0, 1j, 2j]
    assert np.asarray(nodes.chebyshev_lobatto(4, -1, 3)).tolist() == [-1, 0, 2, 3]
    tie = 1 + Fraction(1, 2**53)
    assert np.asarray(nodes.radau(5, "1/3", tie))[-1] == 1
    assert gv.quadrature_weights(nodes.gauss_legendre(2, 0.0, 1.0), 0, 1).tolist() == [0.5, 0.5]
    assert gv.det(nodes.zeros(bases.jacobi(0.5, 0.5), 2)) == 1.0
    assert list(gv.esp(nodes.gauss_legendre(2, 0, 1))) == [1, 1, Rational(1, 6)]
    assert list(nodes.zeros("laguerre", 1, 3, 5)) == [5]


def test_zeros_that_doubles_cannot_part():
    x = nodes.zeros(bases.recurrence(1, [-1, 0, -1], [0, "1e-60", "1e-60"]), 3)
    with mpmath.workdps(100):
        low, middle, high = digits_of(x, 90)
        assert middle == 1 and abs((high - 1) / mpmath.mpf("2e-60") - 1) < 1e-25 and low < 0


def test_zeros_for_irrational_parameters_are_sympy_numbers():
    x = nodes.zeros(bases.jacobi("sqrt(2)", 0), 3)
    assert abs(sympy.jacobi(3, sqrt(2), 0, x[1].n(40)).n(40)) < 1e-35
    assert gv.det(list(x), to="float64") == gv.det(x, to="float64")
    through_zero = nodes.zeros(bases.recurrence(1, ["pi", "1/pi"], 1), 2)
    assert gv.det(through_zero, to="float64") == float(pi + 1 / pi)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: nodes.gauss_legendre(0), "at least 1"),
        (lambda: nodes.legendre_lobatto(1), "at least 2"),
        (lambda: nodes.radau(3, end="both"), "left"),
        (lambda: nodes.radau(3, 1, 1), "must differ"),
        (lambda: nodes.chebyshev(3, [0, 1]), "a must be one number"),
        (lambda: nodes.zeros("monomial", 3), "not orthogonal"),
        (lambda: nodes.zeros("bernstein", 3), "not orthogonal"),
        (lambda: nodes.zeros(bases.powers([0, 2]), 1), "not orthogonal"),
        (lambda: nodes.zeros(bases.recurrence(1, 0, -1), 2), "not orthogonal"),
        (lambda: nodes.zeros(bases.recurrence(1, 1j, 1), 2), "not orthogonal"),
        (lambda: nodes.zeros(bases.jacobi("a", 0), 2), "symbols"),
        (lambda: nodes.zeros(bases.legendre(interval=(0, 1)), 2, 0, 2), "already"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(gv.InputError, match=message):
        call()


@pytest.mark.parametrize(
    "x",
    [nodes.radau(5, 0, "h", "left"), nodes.gauss_legendre(6), nodes.zeros(bases.jacobi(1, 2), 4)],
    ids=repr,
)
def test_a_family_that_has_been_used_pickles(x):
    matrix = gv.matrix(x, terms=2)
    copy = pickle.loads(pickle.dumps(x))
    assert (repr(copy), list(copy), gv.matrix(copy, terms=2)) == (repr(x), list(x), matrix)


def test_float_rules_do_not_load_sympy():
    program = """
import sys, gvan_exact as gv
for x in gv.nodes.radau(9, 0, 1), gv.nodes.legendre_lobatto(9, 0, 1), gv.nodes.zeros("hermite", 9):
    gv.quadrature_weights(x, 0, x, to="float64"), gv.derivative_weights(x, at=x, to="float64")
assert "sympy" not in sys.modules
"""
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0
