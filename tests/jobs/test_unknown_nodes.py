"""`gauss` and `from_moments`: against SciPy, and by giving their moments back."""

import warnings
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest
import scipy.special as special
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import CRootOf, I, Rational, cos, exp, gamma, pi, sqrt

import gvan_exact as gv
from gvan_exact import bases
from gvan_exact.kernels.balls import BallKernels
from gvan_exact.posing.weighted_nodes import christoffel_numbers
from gvan_exact.systems.zeros import own_zeros
from gvan_exact.values.numbers import object_array

HALF, THIRD = Rational(1, 2), Rational(1, 3)


def lists(rule):
    return [list(vector) for vector in rule]


def minus_log(count):
    return [Fraction(1, (k + 1) ** 2) for k in range(count)]


def half_range_hermite(count):
    return [gamma(Rational(k + 1, 2)) / 2 for k in range(count)]


@pytest.mark.parametrize(
    ("basis", "x", "w"),
    [
        ("chebyshev", [-sqrt(2) / 2, sqrt(2) / 2], [pi / 2, pi / 2]),
        (
            bases.jacobi(1, 2),
            [(1 - 2 * sqrt(2)) / 7, (1 + 2 * sqrt(2)) / 7],
            [2 * THIRD - sqrt(2) / 15, 2 * THIRD + sqrt(2) / 15],
        ),
        (bases.laguerre(1), [3 - sqrt(3), 3 + sqrt(3)], [HALF + sqrt(3) / 6, HALF - sqrt(3) / 6]),
        (bases.recurrence(1, 0, 4), [-2, 2], [HALF, HALF]),
        (bases.legendre(interval=(0, "h")), [sympy.Symbol("h") / 2], [sympy.Symbol("h")]),
        (bases.legendre(interval=(4, 0), orthonormal=True), [2], [-4]),
    ],
    ids=str,
)
def test_exact_gauss_rules(basis, x, w):
    assert lists(gv.gauss(len(x), basis)) == [x, w]


@pytest.mark.parametrize(
    ("basis", "peer"),
    [
        ("legendre", special.roots_legendre),
        ("chebyshev", special.roots_chebyt),
        ("chebyshev_u", special.roots_chebyu),
        ("hermite", special.roots_hermite),
        ("hermite_e", special.roots_hermitenorm),
        ("laguerre", special.roots_laguerre),
        (bases.laguerre(-0.3), lambda n: special.roots_genlaguerre(n, -0.3)),
        (bases.jacobi("1/3", 2), lambda n: special.roots_jacobi(n, 1 / 3, 2)),
        (bases.jacobi("pi", 0), lambda n: special.roots_jacobi(n, np.pi, 0)),
        (bases.jacobi(1.5, 1.5), lambda n: special.roots_gegenbauer(n, 2)),
        (bases.legendre(interval=(0, 1)), special.roots_sh_legendre),
    ],
    ids=lambda value: "" if callable(value) else str(value),
)
def test_conventions_are_scipys(basis, peer):
    for n in (1, 2, 7, 24):
        (x, w), (t, v) = gv.gauss(n, basis, to="float64"), peer(n)
        assert np.allclose(x, t, 1e-12, 1e-15) and np.allclose(w, v, 1e-11, 0)
        assert np.array_equal(x, gv.nodes.zeros(basis, n))


@pytest.mark.parametrize(
    ("make", "moment"),
    [
        (lambda **o: gv.gauss(40, bases.laguerre(2), **o), lambda k: flint.arb(k + 3).gamma()),
        (lambda **o: gv.from_moments(minus_log(80), **o), lambda k: 1 / flint.arb(k + 1) ** 2),
        (
            lambda **o: gv.from_moments(half_range_hermite(80), **o),
            lambda k: (flint.arb(k + 1) / 2).gamma() / 2,
        ),
        (  # Its Hankel matrix is not definite, and its nodes are complex.
            lambda **o: gv.from_moments([1 / sympy.factorial(k) for k in range(80)], **o),
            lambda k: 1 / flint.arb(k + 1).gamma(),
        ),
    ],
    ids=["laguerre", "minus log", "half-range hermite", "inverse laplace"],
)
def test_the_enclosures_give_the_moments_back(make, moment):
    x, w = (vector.entries() for vector in make(to="arb", digits=100))
    with flint.ctx.workprec(1000):
        for k in range(80):
            found = sum(weight * node**k for node, weight in zip(x, w, strict=True))
            assert found.contains(moment(k)) and found.rel_accuracy_bits() > 100


@pytest.mark.parametrize("moments", [minus_log(8), [1, 3, 1, 4, 1, 5], [1, 0, 0, 1, 0, 2]], ids=str)
def test_an_exact_weight_is_in_its_own_node_and_the_traces_are_the_moments(moments):
    x, w = gv.from_moments(moments)
    assert all(weight.atoms(CRootOf) <= node.atoms(CRootOf) for node, weight in zip(x, w))
    assert list(gv.solve(x, moments[: len(x)], layout="paper", to="complex128")) == list(
        gv.from_moments(moments, to="complex128")[1]
    )
    for k, moment in enumerate(moments):
        with pytest.raises(gv.RepeatedNodesError):
            gv.inverse([sum(b * a**k for a, b in zip(x, w)), moment])


def test_a_weight_holds_although_its_node_is_off_centre_in_its_ball():
    zeros = own_zeros(bases.jacobi(1, 2), 3)
    true = gv.gauss(3, bases.jacobi(1, 2), to="arb", digits=60)

    class Exact(BallKernels):
        def differences(self, x, rows):
            return super().differences(object_array(true[0].entries()), rows)

    with flint.ctx.workprec(200):
        x = object_array(flint.arb(z + 1e-9, 2e-9) for z in true[0].entries())
        found = christoffel_numbers(Exact(200, True), zeros, x, range(3)) * 4 / 3
        assert all(ball.contains(w) for ball, w in zip(found, true[1].entries()))


@pytest.mark.parametrize(
    ("moments", "x", "w"),
    [
        ([2, 5, 13, 35], [2, 3], [1, 1]),
        ([2, 5, 13, 35, 97, 275, 793], [2, 3], [1, 1]),
        (
            minus_log(4),
            [Rational(5, 14) - sqrt(106) / 42, Rational(5, 14) + sqrt(106) / 42],
            [HALF + 9 * sqrt(106) / 424, HALF - 9 * sqrt(106) / 424],
        ),
        ([0, 1, 5, 19], [2, 3], [-1, 1]),  # The first minor is 0, and the second is not.
        ([1, 0, 0, 0], [0], [1]),
        ([0, 0, 0], [], []),
        ([2, 0, -2, 0], [-I, I], [1, 1]),
        ([3, 3, 1, -3, -7, -7], [1 - I, 1, 1 + I], [1, 1, 1]),
        ([sqrt(2) ** k - sqrt(3) ** k for k in range(6)], [sqrt(2), sqrt(3)], [1, -1]),
        ([exp(-k * HALF) + 3 * pi**k for k in range(6)], [exp(-HALF), pi], [1, 3]),
        ([cos(k) for k in range(5)], [exp(-I), exp(I)], [HALF, HALF]),
    ],
    ids=lambda value: str(value)[:24],
)
def test_exact_nodes_from_moments(moments, x, w):
    assert lists(gv.from_moments(moments)) == [x, w]
    rounded = np.concatenate(gv.from_moments(moments, to="complex128"))
    assert rounded.tolist() == [complex(sympy.N(z, 40)) for z in x + w]


@pytest.mark.parametrize(
    ("moments", "node", "weight"),
    [
        (minus_log(40), "0.002588327955921955428333", "0.04314275213320807857897"),
        (half_range_hermite(40), "0.014279509699916748348", "0.036567921632008359638"),
    ],
    ids=["minus log", "half-range hermite"],
)
def test_twenty_nodes(moments, node, weight):
    x, w = gv.from_moments(moments, digits=30)
    assert [mpmath.nstr(v[0], len(node.lstrip("0."))) for v in (x, w)] == [node, weight]


def test_weights_that_are_real_on_complex_nodes_and_a_node_that_is_zero():
    power_sums = [5, 0, 0, 0, 4, 5, 0, 0, 4, 9]  # Of the roots of x^5 − x − 1.
    assert gv.from_moments(power_sums, to="complex128")[1].tolist() == [1] * 5
    quartic = [gamma(Rational(k + 1, 4)) * (1 - k % 2) for k in range(42)]
    assert gv.from_moments(quartic, digits=10)[0][10] == 0
    assert gv.from_moments([I, 1 - I, I, -I, 1 + I, -1], digits=100)[0][1] == 0
    assert gv.from_moments([1 + pi, pi / 3, pi / 9, pi / 27], to="float64")[0][0] == 0


@pytest.mark.parametrize("basis", [bases.hermite(orthonormal=True), bases.jacobi(1, 2)], ids=str)
def test_a_basis_has_one_moment_under_its_own_weight(basis):
    first = gv.gauss(1, basis)[1][0] * gv.matrix([0], basis=basis)[0]
    found = gv.from_moments([first] + [0] * 19, basis, to="float64")
    assert np.array_equal(found, gv.gauss(10, basis, to="float64"))


@given(st.dictionaries(st.integers(0, 100), st.integers(1, 100), max_size=6), st.integers(1, 3))
def test_errors_are_found_from_their_syndromes(errors, spare):
    count = 2 * len(errors) + spare
    syndromes = [sum(e * x**k for x, e in errors.items()) for k in range(count)]
    x, w = gv.from_moments(syndromes, to=gv.GF(101))
    assert list(zip(x, w)) == sorted(errors.items())


@pytest.mark.parametrize("kind", [{"digits": 5}, {"to": "arb"}, {"to": "float32"}], ids=str)
def test_moments_that_are_all_zero_have_no_nodes(kind):
    assert [vector.tolist() for vector in gv.from_moments([0, 0], **kind)] == [[], []]


def test_uncertain_moments_give_balls_that_hold_at_their_corners():
    balls = gv.from_moments(["2 +/- 1e-9", 5, "13 +/- 1e-9", 35])
    for step in (Fraction(k, 10**9) for k in (-1, 1)):
        corner = gv.from_moments([2 + step, 5, 13 - step, 35], to="arb", digits=30)
        assert all(wide.contains(narrow) for wide, narrow in zip(balls, corner))
    assert all(z.rel_accuracy_bits() > 8 for vector in balls for z in vector.entries())


def test_floats_are_warned_of_only_where_their_rounding_matters():
    floats = np.array(minus_log(30), float)
    with pytest.warns(gv.RoundingWarning, match="as much as its distance"):
        found = gv.from_moments(floats)
    with pytest.warns(gv.RoundingWarning):
        gv.from_moments(floats[:10].astype(np.float32))
    with warnings.catch_warnings(action="error"), mpmath.workdps(80):
        assert np.array_equal(found, gv.from_moments(list(map(Fraction, floats)), to="float64"))
        gv.from_moments(floats[:10])
        gv.from_moments([2.0] + [0.0] * 59, "legendre")
        gv.from_moments([1 / mpmath.mpf(k + 1) ** 2 for k in range(30)])


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: gv.from_moments([0, 1, 2, 3]), gv.SingularError, "the node 1 is double"),
        (lambda: gv.from_moments([0, pi, 2 * pi, 3 * pi], digits=9), gv.SingularError, "double"),
        (lambda: gv.from_moments([0, 1, 2, 3], to=gv.GF(7)), gv.SingularError, "1 is double"),
        (lambda: gv.from_moments([1]), gv.SingularError, "too few"),
        (lambda: gv.from_moments([2, 5, 13, 35, 98]), gv.SingularError, "leave out the last"),
        (lambda: gv.from_moments([1, 1, 1, 2]), gv.SingularError, "at least 3 node"),
        (lambda: gv.from_moments([2, 0, 4, 0], to=gv.GF(5)), gv.SingularError, "does not split"),
        (lambda: gv.from_moments([1] * 8, "legendre", to=gv.GF(5)), gv.SingularError, "GF"),
        (lambda: gv.from_moments([1, "a"]), gv.InputError, "symbols"),
        (lambda: gv.from_moments(["2 +/- 1", 2, 2, 2]), gv.UndecidableError, "radii"),
        (lambda: gv.from_moments([1, 2], "bernstein"), gv.InputError, "no three-term"),
        (lambda: gv.from_moments([]), gv.InputError, "empty"),
        (lambda: gv.from_moments(np.ones(10**5)), gv.LimitError, "operations"),
        (lambda: gv.from_moments(half_range_hermite(30)), gv.LimitError, "Ask for digits"),
        (lambda: gv.gauss(0), gv.InputError, "at least 1"),
        (lambda: gv.gauss(10**5), gv.LimitError, "operations"),
        (lambda: gv.gauss(3, bases.laguerre("1e40")), gv.LimitError, "integral of the weight"),
        (lambda: gv.gauss(3, "monomial"), gv.InputError, "not orthogonal"),
        (lambda: gv.gauss(3, to=gv.GF(7)), gv.BackendError, "finite field"),
        (lambda: bases.laguerre(-1), gv.InputError, "above -1"),
    ],
)
def test_what_has_no_answer_says_why(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_the_commands(gvan):
    assert gvan("gauss", "1", "--basis", "laguerre:3", "--format", "csv")[1].split() == ["4,6"]
    assert gvan("gauss", "1", "--interval", "0,8", "--to", "arb")[1].split()[1].startswith("8.0")
    status, out, _ = gvan("moments", "2,5,13,35", "--format", "numpy", "--name", "x,w")
    assert status == 0 and "x = " in out and "w = " in out
    assert gvan("moments", "0,0")[1:] == (
        "",
        "gvan: note: all the moments are 0, so there are no nodes\n",
    )
    assert gvan("moments", "2,0.75,0.3125,0.14063")[2] == ""
    decimals = ",".join(f"{float(m):.9g}" for m in minus_log(14))
    assert "decimals of 9 digits" in gvan("moments", decimals)[2]
    assert gvan("nodes", "zeros:1:laguerre:3")[1].split() == ["4"]
    assert gvan("nodes", "zeros:1:laguerre:3:5")[1].split() == ["5"]
    assert gvan("nodes", "polynomial-roots:2,3,1")[1].split() == ["-2", "-1"]
