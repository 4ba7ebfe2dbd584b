"""The leading error term of a rule, and the Lebesgue constant."""

import itertools
import math
from fractions import Fraction as F

import flint
import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from posed import holds

import gvan_exact as gv
from gvan_exact.kernels.balls import BallKernels
from gvan_exact.kernels.lebesgue import Peak, highest

h, h1, h2 = sympy.symbols("h h1 h2")
NODES = st.lists(st.integers(-30, 30), min_size=3, max_size=7, unique=True)


def test_textbook_error_terms():
    assert gv.derivative_error([-h, 0, h], 2) == (h**2 / 12, 4)
    assert gv.derivative_error([-h1, 0, h2], 2) == ((h2 - h1) / 3, 3)
    assert gv.quadrature_error([0, h, 2 * h], 0, 2 * h) == (h**5 / 90, 4)
    assert gv.quadrature_error([0, h], 0, h, multiplicities=[2, 2]) == (-(h**5) / 720, 4)
    assert gv.derivative_error(range(-2, 3), 0, 0, 2) == (F(-3, 35), 4)
    assert gv.derivative_error([0, 1], 0, at=1) == (0, None)


def test_a_zero_in_disguise_is_not_the_leading_term():
    constant, k = gv.quadrature_error([0, "sin(h)**2 + cos(h)**2", 2], 0, 2)
    assert (sympy.simplify(constant), k) == (F(1, 90), 4)


@pytest.mark.parametrize("n", [1, 2, 7, 12])
def test_gauss_rules_have_their_known_constant(n):
    f = math.factorial
    known = -F(2 ** (2 * n + 1) * f(n) ** 4, (2 * n + 1) * f(2 * n) ** 3)
    assert gv.quadrature_error(gv.nodes.gauss_legendre(n), -1, 1) == (known, 2 * n)


@given(NODES, st.integers(0, 2))
def test_the_term_is_the_error_on_exp_for_small_steps(x, order):
    x, step = [F(2 * node + 1, 2) for node in x], F(1, 10**12)
    constant, k = gv.derivative_error([node * step for node in x], order)
    weights = gv.derivative_weights([node * step for node in x], order)
    rule = sum(w * sympy.exp(node * step) for w, node in zip(weights, x))
    assert float((rule - 1).evalf(20, maxn=400) / constant) == pytest.approx(1, rel=1e-4)
    assert k in (len(x), len(x) + 1)


def test_each_node_set_has_its_own_order():
    constants, orders = gv.derivative_error([[-1.0, 0, 1], [0, 1, 2]], 2, axis=1)
    assert (constants.tolist(), orders) == ([1 / 12, 1], [4, 3])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: gv.derivative_error([0, 1], at=[0, 1]), "at must be one number"),
        (lambda: gv.quadrature_error([0, 1], 0, 1, to=gv.GF(7)), "Taylor series"),
        (lambda: gv.lebesgue_constant([0, 1j]), "nodes must be real"),
        (lambda: gv.lebesgue_constant([0, 1], 0, h), "b must be real"),
        (lambda: gv.lebesgue_constant([0, 1, 1]), "are both 1"),
        (lambda: gv.lebesgue_constant([0, 1, "pi"], to="exact"), "only on rational input"),
        (lambda: gv.lebesgue_constant(range(200), to="exact"), "digits"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(gv.GvanError, match=message):
        call()


def test_known_lebesgue_constants():
    assert gv.lebesgue_constant([0, 1, 3]) == F(5, 3)
    assert gv.lebesgue_constant(range(4)) == (7 + 14 * sympy.sqrt(7)) / 27
    assert gv.lebesgue_constant(range(4), "1/2", 1) == F(13, 8)  # The peak is left of 1/2.
    assert [gv.lebesgue_constant([5]), gv.lebesgue_constant([0, 1], b=3)] == [1, 5]
    assert float(gv.lebesgue_constant(range(9), to="exact")) == gv.lebesgue_constant(range(9))
    with mpmath.workdps(60):
        known = sum(mpmath.cot((2 * k + 1) * mpmath.pi / 120) for k in range(30)) / 30
        assert abs(gv.lebesgue_constant(gv.nodes.chebyshev(30), -1, 1, digits=50) - known) < 1e-50


def test_a_lebesgue_constant_on_a_tie_is_rounded_to_even():
    for gap, nearest in ((1, 1.0), (3, 1 + 2.0**-51)):  # Λ = 1 + gap·2^−53
        assert gv.lebesgue_constant([0, 1], 0, 1 + F(gap, 2**54), to="float64") == nearest


def lebesgue_function(x, t):
    return sum(abs(math.prod(F(t - b) / (a - b) for b in x if b != a)) for a in x)


@given(NODES, st.sampled_from([4, 12, 40]), st.integers(-99, 99), st.integers(1, 99))
def test_few_bits_still_enclose_the_constant(x, bits, start, length):
    a, b = F(start, 4), F(start + length, 4)
    true = F(str(gv.lebesgue_constant(x, a, b, to="exact").evalf(40)))
    sampled = max(lebesgue_function(x, a + (b - a) * k / 40) for k in range(41))
    assert sampled <= true * (1 + F(1, 10**30))
    with flint.ctx.workprec(bits):
        nodes, ends = [flint.arb(z) for z in x], [flint.arb(float(z)) for z in (a, b)]
        ball, _ = highest(BallKernels(bits, True), np.array(nodes), ends)
    assert holds(ball, true) or ball.is_exact()


@given(NODES, st.integers(0, 5), st.integers(1, 15))
def test_any_point_of_a_gap_bounds_its_peak(x, gap, sixteenths):
    x, gap = sorted(x), gap % (len(x) - 1)
    points = [x[gap] + (x[gap + 1] - x[gap]) * F(k, 64) for k in range(65)]
    top = max(points, key=lambda t: lebesgue_function(x, t))
    with flint.ctx.workprec(100):
        kernels, nodes = BallKernels(100, True), np.array([flint.arb(z) for z in x])
        peak = Peak(nodes, abs(1 / kernels.differences(nodes, range(len(x)))), gap)
        peak.t = flint.arb(float(points[4 * sixteenths]))
        peak.improve(100)
        assert not peak.height < float(lebesgue_function(x, top)) * (1 - 1e-15)
        assert peak.place.overlaps(flint.arb(float(top), float(points[1] - points[0])))


def test_the_recipes_matrix_is_mds():
    galois = pytest.importorskip("galois")
    field, x = gv.GF(2**8, modulus=0x11B), [1, 2, 4, 8]
    found = gv.derivative_weights(x, 0, at=[node ^ 0x10 for node in x], to=field)
    matrix = galois.GF(2**8, irreducible_poly=0x11B, compile="python-calculate")(found)
    for size in range(1, 5):
        for rows, columns in itertools.product(itertools.combinations(range(4), size), repeat=2):
            assert np.linalg.det(matrix[np.ix_(rows, columns)]) != 0


def test_the_commands(gvan):
    assert "rule - truth = (h**2/12) * f^(4)" in gvan("weights", "-h,0,h", "--order", "2")[2]
    assert gvan("lebesgue", "0,1,3")[1].split() == ["5/3"]
    assert gvan("lebesgue", "0,1,3.0")[1].split() == ["1.6666666666666667"]
    status, _, err = gvan("error", "0,1", "--order", "0")
    assert status == 2 and "exact for every polynomial" in err


def test_uncertain_nodes_and_ends_give_a_ball_around_every_lebesgue_constant():
    ball = gv.lebesgue_constant([0, "1 +/- 0.01", 3, 4], "0.5 +/- 0.01")
    for node, end in itertools.product(("0.99", "1", "1.01"), ("0.49", "0.51")):
        assert ball.contains(gv.lebesgue_constant([0, node, 3, 4], end, to="arb"))
    assert ball.rad() < 0.3


def audited(nodes, found, **keywords):
    options = {"a": nodes[0], "b": nodes[-1]}
    return gv.audit(
        nodes, {"mine": lambda x: found}, task="quadrature_error", options=options, **keywords
    )


def test_a_symmetric_rule_does_not_excuse_a_wrong_constant():
    report = audited([0, 1, 2], ((1 + 1e-9) / 90, 4))
    assert 1 < report.condition < 1000 and "mine is at fault" in report.verdict


def test_an_audit_says_when_the_order_differs():
    assert audited([0, 1, 2], (1 / 90, 4))["mine"].note is None
    assert "order 5" in audited([0, 1, 2], (1 / 90, 5))["mine"].note
    assert audited(["0.1", "0.2", "0.3"], (1e-5 / 90, 4), against="exact")["mine"].error < 1e-15


def test_a_denominator_is_factored_in_the_field_of_galois():
    field = pytest.importorskip("galois").GF(7, compile="python-calculate")
    for numerator, to in ([1], field), (field([1]), None):
        terms = gv.partial_fractions(numerator, denominator=[5, 0, 1], to=to)  # (s − 3)·(s − 4)
        assert [term.tolist() for term in terms] == [[6], [1]]
