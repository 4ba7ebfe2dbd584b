"""Closed forms and zeros on the quadrature families, against plain linear algebra in mpmath."""

import functools
import itertools
import math

import mpmath
import numpy as np
import pytest
import sympy
from flint import fmpq, fmpq_mpoly_ctx
from hypothesis import given
from hypothesis import strategies as st
from sympy import CRootOf, I, Rational, pi, sqrt

import gvan_exact as gv
from gvan_exact import bases, nodes
from gvan_exact.fields.generic_roots.expressions import ExpressionWriter
from gvan_exact.fields.generic_roots.field import EntangledError
from gvan_exact.fields.generic_roots.recognition import generic_roots
from gvan_exact.support.verdict import Verdict
from gvan_exact.values.numbers import Numbers

h, t = sympy.symbols("h t")
SAMPLES = {h: Rational(3, 7), t: Rational(2, 9)}
TINY = mpmath.mpf(10) ** -35


@pytest.fixture(autouse=True)
def precise_mpmath():
    with mpmath.workdps(60):
        yield


@functools.cache
def roots_of(polynomial):
    return sorted(mpmath.polyroots(list(map(int, polynomial.all_coeffs())), 200, extraprec=300))


def value(number):
    number = sympy.sympify(number)
    roots = {r: sympy.Float(roots_of(r.poly)[r.index], 60) for r in number.atoms(CRootOf)}
    return mpmath.mpmathify(number.xreplace(roots | SAMPLES).evalf(60))


def assert_is(found, truth, short=False):
    """An exact zero is written 0. With `short`, any fraction of small terms is one too."""
    for entry, true in zip(found, truth, strict=True):
        assert abs(value(entry) - true) < TINY * (1 + abs(true))
        assert (entry == 0) == (abs(true) < TINY)
        if short:
            near = Rational(str(true)).limit_denominator(10**12)
            assert entry.is_Rational == (abs(value(near) - true) < TINY)


def table(rows, columns, entry):
    return mpmath.matrix([[entry(i, j) for j in columns] for i in rows])


FAMILIES = [
    nodes.gauss_legendre(6),
    nodes.gauss_legendre(7, 0, 1),
    nodes.radau(4, 0, 1),
    nodes.radau(5, 2, "-1/3", "left"),
    nodes.legendre_lobatto(8),
    nodes.zeros("hermite", 6),
    nodes.zeros("laguerre", 4),
    nodes.zeros(bases.recurrence(1, -3, lambda j: j), 6),
    nodes.radau(4, 1, h),
    nodes.radau(4, 0, pi),
    nodes.radau(4, 0, I + sqrt(2)),
    [0, *nodes.radau(4, 0, 1)],
    nodes.radau(5)[1:],
    [CRootOf(t**3 - 3 * t + 1, k) for k in (1, 2, 0)],
]


@pytest.mark.parametrize("x", FAMILIES, ids=lambda x: str(x)[:40])
def test_operators(x):
    z, powers = list(map(value, x)), range(len(x))
    inverse = table(z, powers, pow) ** -1
    slopes = table(z, powers, lambda p, j: j * p ** max(j - 1, 0))
    curvatures = table(z, powers, lambda p, j: j * (j - 1) * p ** max(j - 2, 0))
    areas = table(z, powers, lambda p, j: p ** (j + 1) / (j + 1))
    gram = table(powers, powers, lambda i, j: mpmath.mpf(1) / (i + j + 1))
    short = isinstance(x, nodes.Family) and all(v.is_algebraic and v.is_real for v in x)
    assert_is(gv.inverse(x), inverse, short)
    assert_is(gv.derivative_weights(x, 0, x), mpmath.eye(len(x)))
    assert_is(gv.derivative_weights(x, 1, x), slopes * inverse, short)
    assert_is(gv.derivative_weights(x, 2, x[1]), curvatures[1, :] * inverse)
    assert_is(gv.quadrature_weights(x, 0, x[:2]), areas[:2, :] * inverse)
    assert_is(gv.mass_matrix(x, 0, 1), inverse.T * gram * inverse, short)


@pytest.mark.parametrize("x", FAMILIES[:9:2], ids=repr)
def test_other_jobs(x):
    z, powers = list(map(value, x)), range(len(x))
    v, point = table(z, powers, pow), table([value(t)], powers, pow)
    legendre = table(z, powers, lambda p, j: mpmath.legendre(j, p, zeroprec=400))
    for y in ([1] + [0] * (len(x) - 1), list(powers), [u**2 - 1 for u in x], [h, *x[1:]]):
        coefficients = v**-1 * mpmath.matrix(list(map(value, y)))
        assert_is(gv.solve(x, y), coefficients)
        assert_is([gv.interpolate(x, y, t)], point * coefficients)
    assert_is(gv.inverse(x, basis="legendre"), legendre**-1)
    assert_is(gv.derivative_weights(x, 0, t), point * v**-1)
    assert_is([gv.det(x, layout="decreasing")], [mpmath.det(table(z, powers[::-1], pow))])
    assert_is(gv.fit(x, [u**3 for u in x], 1), mpmath.qr_solve(v[:, :2], v[:, 3])[0])
    others = itertools.combinations(z[1:], 2)
    assert_is([gv.esp(x, leave_one_out=True)[0, 2]], [sum(map(math.prod, others))])


def test_a_determinant_is_a_square_root():
    x = [*nodes.radau(5)[3::-1], 1]
    found, z = gv.det(x), list(map(value, x))
    assert (found**2).is_Rational
    assert_is([found], [mpmath.det(table(z, range(5), pow))])


def test_derivatives_at_gauss_nodes_have_no_weight():
    x = nodes.gauss_legendre(6)
    weights = gv.quadrature_weights(x, -1, 1, multiplicities=[2] * 6)
    assert_is(weights, [w for u in gv.quadrature_weights(x, -1, 1) for w in (value(u), 0)])


def test_mixed_multiplicities():
    x, counts = nodes.radau(4), [3, 3, 3, 2]
    rows = [(value(u), r) for u, m in zip(x, counts) for r in range(m)]
    v = table(rows, range(11), lambda row, j: math.perm(j, row[1]) * row[0] ** (j - row[1]))
    assert_is(gv.derivative_weights(x, 1, 0, multiplicities=counts), (v**-1)[1, :])


def test_forms_are_short():
    assert gv.quadrature_weights(nodes.fekete(10), -1, 1)[0] == Rational(1, 45)
    assert gv.quadrature_weights(nodes.radau(7, 0, 1), 0, 1)[6] == Rational(1, 49)
    assert gv.quadrature_weights(nodes.radau(40, 0, h), 0, h)[39] == h / 1600
    for x in (nodes.gauss_legendre(10), list(nodes.gauss_legendre(10))):
        for node, weight in zip(x, gv.quadrature_weights(x, -1, 1)):
            assert len(str(weight)) < 500 and weight.atoms(CRootOf) == node.atoms(CRootOf)
    x = nodes.gauss_legendre(12)
    assert gv.derivative_weights(x, 1, x[9])[9] == -x[9] / (x[9] ** 2 - 1)


def fraction_of(expression, variables, ring):
    """The numerator and the denominator, with a variable for each root."""
    if expression.is_Rational:
        return ring.constant(fmpq(expression.p, expression.q)), ring.constant(1)
    if expression in variables:
        return variables[expression], ring.constant(1)
    parts = [fraction_of(arg, variables, ring) for arg in expression.args]
    if expression.is_Pow:
        return tuple(
            p ** abs(expression.exp.p) for p in parts[0][:: 1 if expression.exp > 0 else -1]
        )
    if expression.is_Mul:
        return tuple(map(math.prod, zip(*parts)))
    return functools.reduce(lambda f, g: (f[0] * g[1] + g[0] * f[1], f[1] * g[1]), parts)


def is_exactly_zero(expression):
    """By Cauchy's relations: the divided differences of a polynomial vanish on its roots."""
    roots = sorted(expression.atoms(CRootOf), key=lambda root: root.index)
    if not roots:
        return sympy.expand(expression) == 0
    ring = fmpq_mpoly_ctx.get([f"r{k}" for k in range(len(roots))], "lex")
    r, polynomial = ring.gens(), roots[0].poly
    step = 2 if all(k % 2 == 0 for (k,) in polynomial.monoms()) else 1
    relations = [sum(int(c) * r[-1] ** k for (k,), c in polynomial.terms())]
    for k in reversed(range(len(r) - 1)):
        moved = relations[-1].compose(*r[: k + 1], r[k], *r[k + 2 :])
        relations.append((moved - relations[-1]) / (r[k] ** step - r[k + 1] ** step))
    above, _ = fraction_of(expression, dict(zip(roots, r)), ring)
    return functools.reduce(lambda p, q: p % q, relations[::-1], above).is_zero()


@pytest.mark.parametrize(
    ("family", "stages", "order"),
    [
        (nodes.gauss_legendre, 2, 4),
        (nodes.gauss_legendre, 3, 6),
        (nodes.gauss_legendre, 4, 8),
        (nodes.gauss_legendre, 6, 12),
        (nodes.radau, 3, 5),
        (nodes.radau, 4, 7),
        (nodes.legendre_lobatto, 5, 8),
    ],
)
def test_tableaux_meet_their_order_conditions_exactly(family, stages, order):
    """B(p) and C(s), which give a collocation method the order p; and B(p + 1) fails."""
    c = family(stages, 0, 1)
    a, b = gv.quadrature_weights(c, 0, c), gv.quadrature_weights(c, 0, 1)

    def integrates(weights, limit, k):
        return is_exactly_zero(
            sum(w * x**k for w, x in zip(weights, c)) - limit ** (k + 1) / (k + 1)
        )

    assert [integrates(b, sympy.S.One, k) for k in range(order + 1)] == [True] * order + [False]
    assert all(integrates(a[i, :], c[i], k) for i in range(stages) for k in range(stages))


@pytest.fixture
def no_other_field(monkeypatch):
    monkeypatch.setattr("gvan_exact.proof.inputs.exact_field", None)


@pytest.mark.usefixtures("no_other_field")
@pytest.mark.parametrize(("a", "b"), [(-1, 1), (0.0, 0.1), (0, pi)])
def test_zeros_at_size(a, b):
    def zeros(function, *arguments, **options):
        return function(*arguments, to="float64", **options) == 0

    gauss, lobatto = nodes.gauss_legendre(24, a, b), nodes.legendre_lobatto(33, a, b)
    diagonal = np.diag([False] + [True] * 31 + [False])
    assert (zeros(gv.derivative_weights, lobatto, 1, lobatto) == diagonal).all()
    assert (zeros(gv.derivative_weights, lobatto, 0, list(lobatto)) != np.eye(33)).all()
    for x in (gauss, nodes.radau(24, a, b)):
        assert (zeros(gv.mass_matrix, x, a, b) != np.eye(24)).all()
    values = zeros(gv.matrix, gauss, terms=26, basis=bases.legendre(interval=(a, b)))
    assert (values == (np.arange(26) == 24)).all()
    hermite = zeros(gv.quadrature_weights, gauss, a, b, multiplicities=[2] * 24)
    assert hermite.tolist() == [False, True] * 24
    tableau = gv.quadrature_weights(lobatto, a, lobatto, to="float64")
    assert not tableau[0].any()
    assert (tableau[-1] == gv.quadrature_weights(lobatto, a, b, to="float64")).all()


@pytest.mark.usefixtures("no_other_field")
def test_zeros_that_need_no_large_field():
    step = gv.solve(nodes.chebyshev(200), [0] * 100 + [1] * 100, to="float64")
    assert step[0] == 0.5 and not step[2::2].any() and step[1::2].all()
    ramp = gv.solve(nodes.fekete(9), range(9), digits=15)
    assert [c == 0 for c in ramp] == [False, False] + [True, False] * 3 + [True]
    x = nodes.legendre_lobatto(20)
    bent = gv.solve(x, [v**2 + (1 if k > 9 else -1) for k, v in enumerate(x)], to="float64")
    assert bent[::2].tolist() == [0, 1] + [0] * 8
    assert gv.interpolate(nodes.chebyshev(60, 0, 1), [-1] * 30 + [1] * 30, 0.5) == 0
    found = gv.inverse(nodes.chebyshev(15), basis="chebyshev", to="float64") == 0
    assert (found == (np.outer(range(15), range(1, 30, 2)) % 30 == 15)).all()


@pytest.mark.usefixtures("no_other_field")
def test_a_tie_and_a_near_zero():
    x = nodes.radau(6, 0, 36 * (2**53 + 1))
    assert gv.quadrature_weights(x, 0, x[5], to="float64")[5] == 2.0**53
    x, gap = nodes.gauss_legendre(6), Rational(1, 10**3000)
    assert gv.mass_matrix(x, -1, 1 + gap, digits=5)[0, 1] != 0


def test_a_proof_out_of_proportion_gives_way_to_the_bounded_warning():
    x = [sympy.cos(k * pi / 31) for k in range(12)]
    with gv.limits(operations=10**6), pytest.warns(gv.UndecidedWarning, match="proved bound"):
        assert gv.solve(x, [v**10 for v in x], to="float64")[11] == 0
    assert gv.solve(x, [v**10 for v in x], to="float64").tolist() == [0] * 10 + [1, 0]


def test_a_hidden_zero_is_never_divided_by():
    # The roots of t³ − 3t + 1 are polynomials in each other, which the field does not know.
    x = Numbers(FAMILIES[-1])
    field, ((middle, top, _),) = generic_roots([x])
    hidden = top * top - fmpq(2) - middle
    assert field.is_zero(hidden) is Verdict.YES
    assert field._by_its_size(hidden + fmpq(1, 2**2000)) is Verdict.NO
    with pytest.raises(EntangledError):
        fmpq(1) / hidden


@given(
    st.sampled_from([nodes.radau(4, 0, 1), nodes.gauss_legendre(6), nodes.chebyshev_lobatto(8)]),
    st.lists(
        st.tuples(st.sampled_from("++--*/"), st.integers(0, 99), st.integers(0, 99)), max_size=8
    ),
)
def test_arithmetic_is_that_of_the_numbers(x, steps):
    field, (elements,) = generic_roots([x._numbers])
    pairs = [(fmpq(2), mpmath.mpf(2)), *zip(elements, map(value, x))]
    pairs.append(tuple(sum(v * v * v * v for v in column) for column in zip(*pairs)))
    operators = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide}
    for name, i, k in steps:
        (p, u), (q, v) = pairs[-1 - i % len(pairs)], pairs[k % len(pairs)]
        try:
            pairs.append((operators[name](p, q, dtype=object), operators[name](u, v, dtype=object)))
        except (EntangledError, ZeroDivisionError):
            assert name in "*/"
    element, number = pairs[-1]
    assert abs(value(ExpressionWriter(field)(element)) - number) < TINY * (1 + abs(number))
    assert field.is_zero(element) is not Verdict.of(abs(number) > TINY)


def test_a_divisor_that_many_nodes_share_is_inverted_once():
    found = gv.solve(nodes.extended_chebyshev(100), [0] * 50 + [1] * 50, to="float64")
    assert not found[2::2].any()


def test_equal_expressions_in_roots_are_repeated_nodes():
    x = nodes.radau(12)
    with pytest.raises(gv.RepeatedNodesError):
        gv.inverse([sum(x[:6]), Rational(12, 23) - sum(x[6:])])
