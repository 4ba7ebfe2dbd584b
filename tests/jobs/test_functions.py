"""Functions as data. The truth is mpmath's elimination on its own values, with many digits."""

import functools
import itertools
import math
import pickle
import threading
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest
import sympy
from flint import arb
from hypothesis import given
from hypothesis import strategies as st
from sympy import Lambda, Rational, exp

import gvan_exact as gv
from gvan_exact.parsing.functions import read_samples
from gvan_exact.parsing.objects import read_vector
from gvan_exact.values.formula import Formula
from gvan_exact.values.numbers import Origin
from gvan_exact.values.special import FUNCTIONS

x = sympy.Symbol("x")
THIRDS = [Fraction(k, 3) for k in (-2, 1, 2, 4)]


def by_mpmath(nodes, function):
    with mpmath.workdps(150):
        t = [mpmath.mpmathify(sympy.N(sympy.sympify(z), 150)) for z in nodes]
        matrix = mpmath.matrix([[z**j for j in range(len(t))] for z in t])
        return list(mpmath.lu_solve(matrix, list(map(function, t))))


def assert_close(found, truth, digits=30):
    with mpmath.workdps(150):
        for a, b in zip(found, truth, strict=True):
            assert abs(a - b) <= abs(b) / mpmath.mpf(10) ** digits


@pytest.mark.parametrize("function", [exp, Lambda(x, exp(x)), lambda t: t.exp(), arb.exp, np.exp])
def test_the_last_coefficient_of_the_exponential(function):
    last = gv.solve(gv.nodes.chebyshev(60), function, digits=50)[-1]
    assert mpmath.nstr(last, 15) == "7.24029460073885e-81"


PAIRS = [
    (sympy.sqrt, mpmath.sqrt),
    (functools.partial(sympy.besselj, 2), lambda t: mpmath.besselj(2, t)),
    (Lambda(x, x * exp(sympy.I * x)), lambda t: t * mpmath.expj(t)),
    (lambda t: t * (t * 1j).exp(), lambda t: t * mpmath.expj(t)),
    (
        lambda t: (sympy.pi * t).sin() + Fraction(1, 7),
        lambda t: mpmath.sinpi(t) + mpmath.mpf(1) / 7,
    ),
    (lambda t: arb(2) * t.sin_cos()[1] + 0.5 * t, lambda t: 2 * mpmath.cos(t) + t / 2),
    (lambda t: 1 if t < 0 else t.exp(), lambda t: 1 if t < 0 else mpmath.exp(t)),
    (Lambda(x, sympy.Piecewise((1, x < 0), (exp(x), True))), lambda t: mpmath.exp(max(t, 0))),
]


@pytest.mark.parametrize(("function", "twin"), PAIRS, ids=range(len(PAIRS)))
@pytest.mark.parametrize("nodes", [THIRDS, [-0.7, 0.1, 2.5], gv.nodes.radau(3)], ids=range(3))
def test_the_values_are_those_at_the_true_nodes(function, twin, nodes):
    exact = [Rational(z) if isinstance(z, float) else z for z in nodes]
    assert_close(gv.solve(nodes, function, digits=30), by_mpmath(exact, twin))


@pytest.mark.parametrize("function", [sympy.log, lambda t: t.log()])
def test_complex_nodes_give_complex_balls(function):
    nodes = [-1, 1j, 2 + 1j]
    assert_close(gv.solve(nodes, function, digits=30), by_mpmath(nodes, mpmath.log))


@given(st.lists(st.fractions(-4, 4, max_denominator=9), min_size=1, max_size=5, unique=True))
def test_a_function_is_the_list_of_its_values(nodes):
    values = [exp(Rational(t)) + Rational(t) for t in nodes]
    for call in (gv.solve, gv.lstsq, functools.partial(gv.fit, degree=0)):
        listed = call(nodes, values, to="float64")
        for function in (Lambda(x, exp(x) + x), lambda t: t.exp() + t):
            assert call(nodes, function, to="float64").tolist() == listed.tolist()


def test_the_kind_of_answer():
    h, f = sympy.Symbol("h"), sympy.Function("f")
    assert list(gv.solve([0, h], f)) == [f(0), f(h) / h - f(0) / h]
    assert list(gv.solve([0, 1], Lambda(x, h * x))) == [0, h]
    assert gv.solve([1, 2, 3], Lambda(x, x**2 + 8), to=gv.GF(7)).tolist() == [1, 0, 1]
    assert gv.solve([0, 1], Lambda(x, 0.1 * x)).tolist() == [0, 0.1]
    for nodes, function in (([0.0, 1], exp), ([0, 1], np.exp)):
        assert gv.solve(nodes, function).tolist() == [1, 1.7182818284590453]
    for to in ("exact", gv.GF(7)):
        with pytest.raises(gv.BackendError, match="only balls"):
            gv.solve([0, 1], np.exp, to=to)


def test_zeros_are_proved_where_they_can_be():
    nodes = gv.nodes.chebyshev(9)
    assert list(gv.solve(nodes, sympy.cos, digits=5))[1::2] == [0] * 4
    assert list(gv.solve(nodes, Lambda(x, x**2 + x), digits=5)) == [0, 1, 1] + [0] * 6
    assert gv.solve([0.1, 0.2, 0.7, 3], lambda t: t**2).tolist() == [0, 0, 1, 0]
    with pytest.warns(gv.UndecidedWarning):
        assert gv.solve(nodes, np.cos)[1] == 0
    assert gv.solve(nodes, np.cos, to="arb")[1, 0].contains(0)


def test_multiplicities_take_the_derivatives():
    assert list(gv.solve([0], exp, multiplicities=[4])) == [1, 1, Rational(1, 2), Rational(1, 6)]
    assert gv.solve([0.0], sympy.sinc, multiplicities=[3]).tolist() == [1, 0, -1 / 6]
    data = [sympy.sin(1), sympy.cos(1), -sympy.sin(1), sympy.sin(2)]
    for call in (gv.solve, functools.partial(gv.lstsq, terms=2)):
        found, listed = (call([1.0, 2], y, multiplicities=[3, 1]) for y in (sympy.sin, data))
        assert found.tolist() == listed.tolist()
    for function in (np.exp, sympy.Abs, sympy.zeta, sympy.floor):
        with pytest.raises(gv.InputError, match="derivatives"):
            gv.solve([0, 2], function, multiplicities=[2, 1], digits=5)


def test_columns_node_sets_gaps_and_statistics():
    both = gv.interpolate([0.0, 1, 3], [exp, np.sin], [2])
    assert both.tolist() == [[gv.interpolate([0.0, 1, 3], f, 2) for f in (exp, sympy.sin)]]
    sets = gv.solve([[0.0, 1], [1, 3]], exp, axis=1)
    assert sets.tolist() == [gv.solve(row, exp).tolist() for row in ([0.0, 1], [1.0, 3])]
    gapped = gv.fit([1.0, None, 2, 5], sympy.log, 1, missing="drop")
    found = pickle.loads(pickle.dumps(gv.regression([1.0, 2, 5], sympy.log, 1)))
    assert gapped.tolist() == found.coefficients.tolist()
    assert found.predict(3)[0] == gv.fit([1.0, 2, 5], np.log, 1, at=3)


def test_a_function_of_time_states_its_axis():
    days = np.array(["2024-01-01", "2024-01-03"], "datetime64[D]")
    with pytest.warns(gv.DateWarning, match="in days .* from 2024-01-01"):
        assert gv.interpolate(days, Lambda(x, x**2), np.datetime64("2024-01-02")) == 2


def caught(t):
    try:
        return t * float(t)
    except TypeError:
        return t


@pytest.mark.parametrize(
    "function",
    [
        math.exp,
        mpmath.exp,
        caught,
        lambda t: t * math.cos(t),
        lambda t: t * math.cos(2 * t.exp()),
        lambda t: t + arb(mpmath.exp(t + 1)),
        lambda t: t * mpmath.pi,
        lambda t: t * np.float64(t),
        lambda t: t.mid().exp(),
        lambda t: sympy.exp(t),
        lambda t: 1.5,
        lambda t: t * math.cos(arb(t)),
        lambda t: t + math.cos(arb.exp(t)),
        sympy.lambdify(x, exp(x), "math"),
    ],
)
def test_a_float_on_the_way_is_refused(function):
    with pytest.raises(gv.InputError, match="Use the ball's own methods"):
        gv.solve([0.5, 1, 2], function, digits=20)


@pytest.mark.parametrize(
    "function",
    [
        sympy.log,
        sympy.gamma,
        Lambda(x, 1 / x),
        Lambda(x, sympy.sin(x) / x),
        Lambda(x, x * sympy.sin(1 / x)),
        lambda t: 1 / t,
        lambda t: (t - 0.5).sqrt(),
    ],
)
def test_a_singularity_names_its_node(function):
    with pytest.raises(gv.InputError, match=r"rhs at nodes\[1\] = 0: .*singular"):
        gv.solve([1, 0, 2], function, digits=20)


def test_what_balls_cannot_decide_is_not_guessed():
    with pytest.raises(gv.InputError, match=r"nodes\[1\] = 1/3: .*branches"):
        gv.solve(THIRDS, lambda t: 1 if 3 * t >= 1 else 0)
    with pytest.raises(gv.UndecidableError, match="fixed precision"):
        gv.solve(THIRDS, lambda t: t * arb.pi(), digits=30)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: gv.solve([0, 1], exp, layout="paper"), "each power"),
        (lambda: gv.lstsq([0, 1], exp, layout="paper"), "each power"),
        (lambda: gv.solve([0, 1], exp(x)), "Lambda"),
        (lambda: gv.solve([0.5, 1], Lambda(x, sympy.Integral(exp(x**2), (x, 0, x)))), "no value"),
        (lambda: gv.solve([0, "oo"], exp), "node oo"),
        (lambda: gv.solve([0, 1], sympy.besselj), "1 argument"),
        (lambda: gv.solve([0, "h"], np.exp), "sympy Lambda"),
        (lambda: gv.solve([1, 10**9], sympy.gamma), "decimal exponent"),
        (lambda: gv.solve([0.5, 1], Lambda(x, x**10**9)), "number of digits"),
        (lambda: gv.solve([1, 2, 3], Lambda(x, x**2), to=gv.GF(256)), "labels"),
        (lambda: gv.fit([[1, 2]] * 2, Lambda(x, x**2), 1, axis=1, to=gv.GF(9)), "labels"),
        (lambda: gv.partial_fractions(1, denominator="(s+1)*(s+3)", to=gv.GF(256)), "as a list"),
    ],
    ids=range(12),
)
def test_what_has_no_meaning_is_refused(call, message):
    with pytest.raises(gv.GvanError, match=message):
        call()


def test_no_lock_or_precision_is_held_while_it_runs():
    seen, before = set(), flint.ctx.prec

    def function(t):
        other = threading.Thread(target=lambda: gv.det([0, "1/3"], digits=500), daemon=True)
        other.start()
        other.join(20)
        seen.add((flint.ctx.prec, other.is_alive()))
        return t.exp()

    assert_close(gv.solve(THIRDS[:2], function, digits=30), by_mpmath(THIRDS[:2], mpmath.exp))
    assert seen == {(before, False)} and flint.ctx.prec == before


@pytest.mark.parametrize("function", [exp, np.exp])
@pytest.mark.parametrize("against", ["doubles", "exact"])
def test_an_audit_rounds_the_true_values(function, against):
    nodes = gv.nodes.chebyshev(5)
    found, listed = (
        gv.audit(nodes, task="solve", rhs=y, against=against)
        for y in (function, list(map(exp, nodes)))
    )
    assert found.rhs.tolist() == [float(exp(t).n(40)) for t in nodes]
    assert found["numpy"].error == listed["numpy"].error


def test_a_sweep_takes_a_sympy_function():
    swept = gv.sweep(gv.nodes.chebyshev, [3], task="solve", rhs=exp)
    assert swept[3].rhs.tolist() == [float(exp(t).n(40)) for t in gv.nodes.chebyshev(3)]


@pytest.mark.parametrize(
    ("command", "shown"),
    [
        ("solve 0,1 --function exp(x)", "1 -1 + E"),
        ("solve 0,1 --function 0.1*x+1", "1.0 0.1"),
        ("solve 0,1.5 --function a*x", "0 a"),
        ("solve 0 --function sin(x) --multiplicities 4", "0 1 0 -1/6"),
        ("interpolate 0,1,2 --function x^3 --at 3", "21"),
        ("lstsq 0,1,2 --function x^2 --terms 2", "-1/3 2"),
        ("fit 0,1,2 --function gamma(x+1) --degree 0 --digits 5", "1.3333"),
    ],
)
def test_the_command(gvan, command, shown):
    status, out, _ = gvan(*command.split())
    assert (status, out.split()) == (0, shown.split())


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("solve 0,1 --function exp(t)", "variable x"),
        ("solve 0,1 1,2 --function x", "not both"),
        ("solve 1,0 --function 1/x", "nodes[1] = 0"),
        ("audit 0,1 --function x", "inverse has none"),
    ],
)
def test_the_commands_refusals(gvan, command, message):
    status, _, err = gvan(*command.split())
    assert status == 2 and message in err


SHAPES = [
    Lambda(x, sympy.log(3 + x)),
    Lambda(x, sympy.log(1 + x)),
    exp,
    sympy.cos,
    sympy.sin,
    sympy.sqrt,
    sympy.acot,
    Lambda(x, exp(sympy.I * x)),
    np.exp,
]


@pytest.mark.parametrize("function", SHAPES, ids=range(len(SHAPES)))
@pytest.mark.parametrize("nodes", [[-2, 0, 2, 3, 2], [1 + 2j, 1 - 2j, -1 + 2j, -2, 0, 2, 3j]])
def test_values_with_the_same_key_are_equal(function, nodes):
    samples, seen = read_samples("y", function, [read_vector("x", nodes)])[0], {}
    values = np.array(list(map(complex, samples.balls())))
    for turns, mirrored in itertools.product(range(4), (False, True)):
        images = 1j**turns * (values.conj() if mirrored else values)
        for key, image in zip(samples.images(turns, mirrored), images, strict=True):
            assert seen.setdefault(key, image) == pytest.approx(image)


@pytest.mark.parametrize("function", [exp, sympy.cos, sympy.sin])
@pytest.mark.parametrize("nodes", [gv.nodes.chebyshev(41), gv.nodes.roots_of_unity(40)], ids=str)
def test_symmetry_needs_no_exact_value(monkeypatch, function, nodes):
    monkeypatch.setattr(Formula, "value", None)
    found = gv.solve(nodes, function, to="float64")
    taylor = [float(function(x).diff(x, k).subs(x, 0)) / math.factorial(k) for k in range(9)]
    assert not found.imag.any() and found[:9] == pytest.approx(taylor, rel=1e-14, abs=0)


def test_uncertain_nodes_carry_the_function_with_them():
    slope = gv.solve([0, "1 +/- 0.01"], exp)[1, 0]
    assert all(slope.contains(math.expm1(t) / t) for t in (0.99, 1, 1.01)) and slope.rad() < 0.1
    with pytest.raises(gv.InputError, match="sympy Lambda"):
        gv.solve([0, "1 +/- 0.01"], np.exp)


def test_a_logarithm_off_its_cut_has_real_coefficients_on_the_circle():
    found = gv.solve(gv.nodes.roots_of_unity(64), Lambda(x, sympy.log(2 + x)), to="float64")
    assert not found.imag.any() and found[1:3].tolist() == [0.5, -0.125]


def test_what_is_taken_for_odd_is_zero_at_zero():
    bodies = [f(x) for f in FUNCTIONS if 1 in getattr(f, "nargs", ())]
    odd = [body for body in bodies if Formula([x], body, Origin.EXACT, "f").parity < 0]
    assert len(odd) > 15 and {body.subs(x, 0) for body in odd} <= {0, sympy.zoo}


def test_a_tiny_part_that_is_not_odd_is_no_zero():
    function = Lambda(x, sympy.acoth(x) / 10**400 + sympy.I * x)
    square = gv.solve(["-1/2", 0, "1/2"], function, digits=10)[2]
    assert float(square.imag * 10**400) == pytest.approx(-2 * math.pi)


@pytest.mark.parametrize("base", [Fraction(1, 3), Rational(1, 3), 1 / 3, 3])
def test_the_base_of_a_power_is_not_rounded(base):
    found = gv.solve([2], lambda t: base**t, digits=40)
    assert found == gv.solve([2], [Rational(base) ** 2], digits=40)


def test_exponentials_that_are_high_powers_of_one_do_not_stall():
    assert gv.regression(["1.001", -1, 3], exp, 0, to="float64").r_squared == 0
    nodes = [exp(Rational(1, 1000)), exp(3), 1]
    assert gv.solve(nodes, nodes).tolist() == [[0], [1], [0]]
    found = np.array(gv.inverse([3 * nodes[0], 7 * nodes[1]]), float)
    assert found == pytest.approx(np.linalg.inv([[1, 3 * math.exp(0.001)], [1, 7 * math.exp(3)]]))


def test_a_callables_regression_has_no_exact_prediction():
    found = gv.regression([0, 1, 2, 3], lambda t: t.exp(), 1)
    assert found.predict(4)[0] == gv.fit([0, 1, 2, 3], sympy.exp, 1, at=4, to="float64")
    with pytest.raises(gv.BackendError, match="gives only balls"):
        found.predict(4, to="exact")


def test_a_typed_product_without_its_sign_is_no_call(gvan):
    status, _, err = gvan("solve", "1,2", "--function", "x(x+1)")
    assert status == 2 and "x*(...)" in err
