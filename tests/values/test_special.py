"""Arb's functions against sympy's own evaluation, which is mpmath's and shares no code with it."""

import itertools

import flint
import mpmath
import pytest
import sympy
from sympy import I, Rational

import gvan_exact as gv
from gvan_exact.values.enclosure import evaluate
from gvan_exact.values.special import FUNCTIONS

# On each stretch of both axes, which is where the cuts are, and off them.
REALS = [Rational(k, 15) for k in (4, 37, -4, -37)]
POINTS = [*REALS, *(I * x for x in REALS), Rational(2, 3) + I, Rational(-7, 3) - I / 2]
WHOLE = [sympy.Integer(k) for k in (0, 1, 2)]
ORDERS = [WHOLE[2], Rational(2, 7), Rational(-3, 2)]
ARGUMENTS = {
    (sympy.LambertW, 2): (POINTS, [*WHOLE, sympy.Integer(-1)]),
    (sympy.polygamma, 2): (WHOLE, POINTS),
    (sympy.jn, 2): (WHOLE, POINTS),
    (sympy.yn, 2): (WHOLE, POINTS),
    (sympy.atan2, 2): (REALS, REALS),
    (sympy.erfinv, 1): (REALS[::2],),
    (sympy.erfcinv, 1): ([Rational(1, 3), Rational(3, 2)],),
    (sympy.zeta, 2): (ORDERS, POINTS),
    (sympy.polylog, 2): (ORDERS[:2], [*REALS, POINTS[-1]]),
    (sympy.harmonic, 2): (POINTS[:2], ORDERS),
    (sympy.elliptic_pi, 2): (REALS, REALS[::2]),
    (sympy.elliptic_pi, 3): (REALS[::3], [*REALS[:3], POINTS[-2]], REALS[::3]),
}
KINDS = [
    (function, count)
    for function in FUNCTIONS
    for count in (1, 2, 3)
    if count in function.nargs and (function, count) != (sympy.dirichlet_eta, 2)
]


def by_sympy(function, arguments):
    if function is sympy.erfcinv:
        return complex(sympy.erfinv(1 - arguments[0]).evalf(20))
    value = function(*arguments)
    # sympy's `evalf` gives these the wrong sign on the negative axis, against its own closed forms.
    return complex((sympy.expand_func(value) if function in (sympy.jn, sympy.yn) else value).n(20))


def ball(expression):
    with flint.ctx.workprec(100):
        return evaluate(expression)


@pytest.mark.parametrize(("function", "count"), KINDS, ids=lambda z: getattr(z, "__name__", z))
def test_its_arguments_and_branches_are_sympys(function, count):
    usual = (ORDERS, POINTS)[-count:]
    for arguments in itertools.product(*ARGUMENTS.get((function, count), usual)):
        found, right = ball(function(*arguments, evaluate=False)), by_sympy(function, arguments)
        assert complex(found) == pytest.approx(right, rel=1e-12, abs=1e-20), arguments
        if all(z.is_real for z in arguments) and abs(right.imag) < 1e-20:
            assert found.imag.is_zero(), f"it should be evidently real at {arguments}"


@pytest.mark.parametrize("sides", [([], ["3/2"]), (["1/3"], ["7/5"]), (["1/3", "1/2"], ["7/5"])])
def test_hypergeometric_functions(sides):
    for z in POINTS:
        value = sympy.hyper(*([Rational(p) for p in side] for side in sides), z)
        assert complex(ball(value)) == pytest.approx(complex(value.n(20)), rel=1e-12)


@pytest.mark.parametrize(
    "value",
    [
        sympy.polygamma(Rational(1, 2), 3, evaluate=False),
        sympy.jn(Rational(1, 3), -1),
        sympy.erfinv(I / 2),
        sympy.dirichlet_eta(3, 2, evaluate=False),
        sympy.sin(sympy.gamma(0, evaluate=False), evaluate=False),
    ],
    ids=range(5),
)
def test_what_is_undefined_or_defined_in_several_ways_has_no_ball(value):
    assert not ball(value).is_finite()


@pytest.mark.parametrize("value", [sympy.besselj(0, 1), "besselj(0, 1)"])
def test_a_slope_through_a_value_of_bessels_function(value):
    slope = gv.solve([0, 1], [1, value], digits=25)[1]
    assert mpmath.nstr(slope, 25) == "-0.2348023134420334485502825"


def test_special_functions_in_text():
    assert gv.esp(["gamma(5/2)"])[1] == 3 * sympy.sqrt(sympy.pi) / 4
    assert gv.det([0, "gamma"]) == sympy.Symbol("gamma")
    assert gv.det([0, "besselj(0, 1000)"], to="float64") == pytest.approx(0.024786686152420176)
    with pytest.raises(gv.LimitError):
        gv.esp(["gamma(10^9)"])
    for text in ("np.sinc(1)", "expint(1)", "lambertw(1, 2)", "gamma(0)"):
        with pytest.raises(gv.InputError):
            gv.esp([text])
