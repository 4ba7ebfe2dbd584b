"""Algebraic numbers, symbols and transcendental input."""

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import CRootOf, GoldenRatio, I, Matrix, Rational, cos, exp, log, pi, sin, sqrt

import gvan_exact as gv
from gvan_exact import methods, nodes

a, b, c, h, q, r, t = sympy.symbols("a b c h q r t")
f = sympy.Function("f")
POINT = {a: Rational(3, 7), b: -2, c: Rational(9, 4), h: Rational(1, 3), q: Rational(5, 2), r: 3}


def value(expression):
    """By mpmath at the working precision, on a route that the library does not take."""
    number = sympy.sympify(expression).subs(POINT)
    known = {root: root.eval_approx(mpmath.mp.dps) for root in number.atoms(CRootOf)}
    return mpmath.mpmathify(number.xreplace(known).evalf(mpmath.mp.dps, maxn=300))


def reference_inverse(x):
    return mpmath.inverse(mpmath.matrix([[value(v) ** j for j in range(len(x))] for v in x]))


def assert_close(found, expected, digits):
    for z, w in zip(found, expected, strict=True):
        assert abs(z - w) <= mpmath.mpf(10) ** -digits * (abs(w) + mpmath.mpf(10) ** -20)


@pytest.fixture(autouse=True)
def precise_mpmath():
    with mpmath.workdps(130):
        yield


NODE_SETS = {
    "roots": nodes.roots_of_unity(6),
    "typed roots": [exp(2 * pi * I * k / 5) for k in range(5)],
    "powers of -1": [(-1) ** Rational(k, 3) for k in range(4)],
    "chebyshev": nodes.chebyshev(5),
    "extended": nodes.extended_chebyshev(5),
    "lobatto": nodes.gauss_lobatto(6),
    "typed cosines": [cos(k * pi / 8) for k in range(5)],
    "tangents": [sympy.tan(pi / 7), sin(pi / 7), 1],
    "fekete": nodes.fekete(6),
    "radicals": [sqrt(2), sqrt(3), sqrt(6), sympy.cbrt(2) ** 2],
    "nested": [sqrt(1 + sqrt(2)), 1 / sqrt(1 + sqrt(2)), sqrt(1 + I)],
    "golden": [GoldenRatio, sqrt(5), 1],
    "polynomial roots": [CRootOf(t**3 - t - 1, k) for k in range(3)],
    "too many radicals": [sqrt(p) + sympy.cbrt(p) for p in (2, 3, 5)],
    "transcendental": [pi / 7, sqrt(2), exp(Rational(1, 3)), exp(I)],
    "logarithms": [log(2), log(3), log(6)],
    "symbols": [a, b, c],
    "steps": [0, h, 2 * h, 5 * h],
    "powers": [q**k for k in range(-1, 3)],
    "mixed": [h * sqrt(2), r * I, h, pi],
    "functions": [sin(a), cos(a), sqrt(h), 1 / (1 + h)],
}


@pytest.mark.parametrize("x", NODE_SETS.values(), ids=NODE_SETS)
def test_every_route_gives_the_inverse(x):
    truth = reference_inverse(x)
    results = [
        gv.inverse(x),
        gv.solve(x, sympy.eye(len(x))),
        gv.solve(x, sympy.eye(len(x)), layout="paper").T,
        methods.inverse(x, backend="exact"),
        methods.inverse(x, "eisinberg", "yang", "exact"),
        methods.inverse(x, "man", "balanced-scaled", "exact"),
        methods.inverse(x, "parker-traub", backend="exact"),
        methods.inverse(x, "bjorck-pereyra", backend="exact"),
    ]
    for result in set(map(sympy.ImmutableMatrix, results)):
        assert_close(map(value, result), truth, 60)
        assert sympy.latex(result)
    if not Matrix(list(x)).free_symbols:
        assert_close(gv.inverse(x, digits=60), truth, 60)


@pytest.mark.parametrize("name", ["chebyshev", "typed roots", "golden", "steps", "mixed"])
def test_every_job_runs_in_every_field(name):
    x = list(NODE_SETS[name])[:4]
    y, inverse = [1, a, 3, sqrt(2)][: len(x)], reference_inverse(x)
    coefficients = inverse * mpmath.matrix(list(map(value, y)))
    assert_close(map(value, gv.fit(x, y, len(x) - 1)), coefficients, 60)
    assert_close([value(gv.interpolate(x, y, 1))], [sum(coefficients)], 60)
    assert_close([value(gv.det(x))], [1 / mpmath.det(inverse)], 60)
    assert_close(map(value, gv.derivative_weights(x)), inverse[1, :], 60)
    moments = mpmath.matrix([[1 / mpmath.mpf(k + 1) for k in range(len(x))]])
    assert_close(map(value, gv.quadrature_weights(x, 0, 1)), moments * inverse, 60)
    assert_close([value(v[0]) for v in gv.partial_fractions([1], x)], inverse[len(x) - 1, :], 60)
    assert_close([value(gv.esp(x)[-1])], [value(sympy.prod(x))], 60)
    confluent = gv.matrix(x[:2], multiplicities=[2, 1]) * gv.inverse(x[:2], multiplicities=[2, 1])
    assert_close(map(value, confluent), mpmath.eye(3), 60)


@pytest.mark.parametrize("n", [16, 24, 30, 64])
def test_exact_results_agree_with_sixty_digits(n):
    typed = [exp(2 * pi * I * k / n) for k in range(n)]
    for x in (typed, nodes.chebyshev(n), [cos(k * pi / n) for k in range(n + 1)]):
        exact, digits = gv.inverse(x), gv.inverse(x, digits=60)
        places = [(j, (3 * j + 1) % n) for j in range(0, n, 3)]
        assert_close([digits[p] for p in places], [value(exact[p]) for p in places], 60)


def test_closed_forms_look_as_one_would_write_them():
    for x in (nodes.roots_of_unity(12), [exp(2 * pi * I * k / 12) for k in range(12)]):
        assert gv.inverse(x)[1, :5] == Matrix([[exp(-2 * pi * I * k / 12) / 12 for k in range(5)]])
    assert gv.inverse(nodes.chebyshev(2)) == Matrix([[1, 1], [sqrt(2), -sqrt(2)]]) / 2
    assert gv.inverse(nodes.chebyshev(7))[6, 1] == -64 * cos(2 * pi / 7) / 7
    assert str(gv.inverse([a, b, c])[1, 0]) == "-(b + c)/((a - b)*(a - c))"
    assert gv.inverse([0, h, 2 * h])[1, 0] == -3 / (2 * h)
    assert gv.solve([0, h], [f(0), f(h)])[1] == f(h) / h - f(0) / h
    assert list(gv.solve([a, b, c], [q * a**2, q * b**2, q * c**2])) == [0, 0, q]
    assert len(gv.det(sympy.symbols("x:30")).args) == 436


@pytest.mark.parametrize("n", range(2, 71))
def test_without_one_root_every_sigma_has_modulus_one(n):
    sigma = gv.esp(nodes.roots_of_unity(n)[: n // 3] + nodes.roots_of_unity(n)[n // 3 + 1 :])
    assert [abs(s) for s in sigma] == [1] * n


@pytest.mark.parametrize("typed", [False, True])
@pytest.mark.parametrize(
    "x", [nodes.chebyshev(21), nodes.fekete(9), nodes.roots_of_unity(12)], ids=repr
)
def test_true_zeros_are_decided(x, typed):
    given_nodes = list(x) if typed else x
    digits, doubles = gv.inverse(given_nodes, digits=30), gv.inverse(given_nodes, to="float64")
    zeros = 0
    for z, double, true in zip(digits, doubles.flat, reference_inverse(x)):
        for part in ("real", "imag"):
            is_zero = abs(getattr(true, part)) < 1e-80
            zeros += is_zero
            assert (getattr(z, part) == 0) == is_zero
            assert getattr(double, part) == (0 if is_zero else float(getattr(true, part)))
    assert zeros > len(x)


@pytest.mark.parametrize(
    "name", ["chebyshev", "roots", "fekete", "radicals", "transcendental", "too many radicals"]
)
def test_zeros_of_low_degree_data(name):
    x = NODE_SETS[name]
    found = gv.solve(x, [3 * v + 1 for v in x], to="float64")
    assert found.tolist() == [1, 3] + [0] * (len(x) - 2)


def test_a_tie_among_algebraic_numbers():
    x = [sqrt(2), sqrt(3)]
    assert gv.solve(x, [(2**53 + 1) * v for v in x], to="float64").tolist() == [0, 2.0**53]


def test_a_tiny_entry_is_not_taken_for_zero():
    slope = gv.solve([0, 1], [1, exp(Rational(1, 10**4000))], digits=10)[1]
    assert abs(slope * mpmath.mpf(10) ** 4000 - 1) < 1e-10


def test_a_zero_that_cannot_be_proved_comes_with_its_bound():
    with pytest.warns(gv.UndecidedWarning, match=r"bound.* \d\.\de-\d{4}"):
        assert gv.solve([0, 1], [1, sin(1) ** 2 + cos(1) ** 2], digits=20)[1] == 0


@pytest.mark.parametrize(
    "twins",
    [
        (log(6), log(2) + log(3)),
        ((a + 1) ** 2, a**2 + 2 * a + 1),
        (sin(a) ** 2, 1 - cos(a) ** 2),
        (GoldenRatio, (1 + sqrt(5)) / 2),
        (cos(pi / 7) - cos(2 * pi / 7) + cos(3 * pi / 7), Rational(1, 2)),
        (exp(2 * pi * I / 3), (-1 + sqrt(3) * I) / 2),
        (sympy.cbrt(7 + 5 * sqrt(2)), 1 + sqrt(2)),
    ],
    ids=str,
)
def test_equal_nodes_are_found(twins):
    with pytest.raises(gv.RepeatedNodesError):
        gv.inverse([5, *twins])


def test_undecidable_nodes_are_never_divided_by():
    with pytest.raises(gv.UndecidableError, match=r"nodes\[0\] and nodes\[1\]"):
        gv.inverse([sympy.atan(Rational(1, 2)) + sympy.atan(Rational(1, 3)), pi / 4])
    with pytest.raises(gv.GvanError, match="zero"):
        gv.inverse([1 / (log(6) - log(2) - log(3)), 1])


def test_close_nodes_are_not_merged():
    assert gv.det([sqrt(2), sqrt(2 + Rational(1, 10**200))], digits=5) > 0


@given(
    st.sampled_from([7, 9, 12, 15, 20, 21, 30]),
    st.lists(st.integers(-3, 3), min_size=30, max_size=30),
    st.booleans(),
)
def test_the_short_form_of_a_cyclotomic_number_is_that_number(m, weights, real):
    term = (lambda k: cos(2 * pi * k / m)) if real else (lambda k: exp(2 * pi * I * k / m))
    number = sum(w * term(k) for k, w in enumerate(weights[:m]))
    assert abs(value(gv.esp([number])[1]) - value(number)) < 1e-100


def test_exact_condition_numbers():
    for x in ([0, 1, 3], [1, I, 2], nodes.chebyshev(4)):
        for p in (1, 2, np.inf, "fro"):
            assert_close([value(gv.cond(x, p, to="exact"))], [gv.cond(x, p, digits=40)], 39)
    assert gv.cond([0, h], 1).subs(h, 2) == gv.cond([0, 2], 1, to="exact")


def test_an_astronomical_closed_form_is_refused():
    for call in (gv.inverse, gv.esp, lambda x: methods.inverse(x, backend="exact")):
        with pytest.raises(gv.LimitError, match="Give some of the symbols values"):
            call(sympy.symbols("x:30"))
    assert len(gv.esp(sympy.symbols("x:30"), up_to=2)[2].args) == 435


def test_unevaluated_powers():
    assert list(gv.esp([sympy.Pow(2, k, evaluate=False) for k in range(3)])) == [1, 7, 14, 8]


def test_least_squares_conjugates_what_may_not_be_real():
    z, expected = sympy.Symbol("z", imaginary=True), gv.fit([0, I, 1], [1, 2, 5], 1)
    assert gv.fit([0, z, 1], [1, 2, 5], 1).subs(z, I).expand() == expected
    assert gv.fit([0, sqrt(a), 1], [1, 2, 5], 1).subs(a, -1).expand() == expected
    with pytest.raises(gv.InputError, match="no unique answer"):
        gv.fit([1, 2], [1, 2], 0, weights=[a, -a])


def test_the_inputs_own_digits_are_never_given_up_on():
    slope = gv.solve([0, 1], [sin(1), sin(1) + Rational(1, 10**6000)], digits=10)[1]
    assert abs(slope * mpmath.mpf(10) ** 6000 - 1) < 1e-10


def test_all_the_roots_of_a_polynomial():
    assert gv.esp([CRootOf(t**4 - t - 1, k) for k in range(4)], to="float64").tolist() == [
        1,
        0,
        0,
        1,
        -1,
    ]


def test_numbers_that_are_real_but_do_not_look_it():
    twice_cosine = exp(2 * pi * I / 7) + exp(-2 * pi * I / 7)
    sigma = gv.esp([twice_cosine, sqrt(1 - cos(Rational(1, 10**30)))], to="float64")
    assert sigma.dtype == np.float64 and sigma[1] == pytest.approx(2 * np.cos(2 * np.pi / 7))
    assert gv.esp([sqrt(twice_cosine - 3)], to="float64")[1].real == 0


def test_a_function_without_an_enclosure_is_named():
    with pytest.raises(gv.BackendError, match=r"no rigorous enclosure.*mathieuc"):
        gv.inverse([sympy.mathieuc(1, 1, 1), 1])
    assert gv.det([sympy.conjugate(a), a]) == a - sympy.conjugate(a)


def test_zeros_on_large_families_need_no_exact_field(monkeypatch):
    monkeypatch.setattr("gvan_exact.proof.inputs.exact_field", None)
    assert gv.solve(nodes.roots_of_unity(300), np.ones(300)).tolist() == [1] + [0] * 299
    assert gv.derivative_weights(nodes.fekete(51), to="float64")[25] == 0
    unit = [1.0] + [0.0] * 99
    assert gv.derivative_weights(nodes.gauss_lobatto(100), 0, -1.0).tolist() == unit
    assert gv.interpolate(nodes.chebyshev(100), unit, nodes.chebyshev(100)).tolist() == unit
    hermite = gv.inverse(nodes.chebyshev(11), multiplicities=[2] * 11, to="float64")
    assert hermite[:2].tolist() == np.eye(22)[10:12].tolist()


@given(
    st.integers(3, 12), st.lists(st.sampled_from([0, 0, 1, 1, -1, 1j]), min_size=12, max_size=12)
)
def test_the_fourier_transform_has_its_zeros(n, data):
    found = gv.solve(nodes.roots_of_unity(n), data[:n], to="float64")
    for j, z in enumerate(found):
        terms = (y * mpmath.expjpi(mpmath.mpf(-2 * j * k) / n) for k, y in enumerate(data[:n]))
        assert z == complex(mpmath.chop(mpmath.fsum(terms) / n, 1e-100))
