"""Singular values and condition numbers."""

import math
import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from flint import arb, fmpq

import gvan_exact as gv
from gvan_exact.dense.rectangle import Rectangle
from gvan_exact.dense.spectrum import Spectrum, has_ratio
from gvan_exact.support.verdict import Verdict
from gvan_exact.systems.system import read_system
from gvan_exact.values.precision import working_precision

ULP, HAIR = Fraction(1, 2**52), Fraction(1, 2**900)


def by_mpmath(nodes, terms, **options):
    """At 150 digits, from the matrix itself."""
    with mpmath.workdps(150):
        matrix = gv.matrix(nodes, terms=terms, digits=150, **options)
        return sorted(mpmath.svd(mpmath.matrix(matrix.tolist()), compute_uv=False), reverse=True)


def assert_close(found, truth, digits):
    with mpmath.workdps(150):
        assert all(abs(a - b) <= abs(b) / 10**digits for a, b in zip(found, truth, strict=True))


def spectrum(nodes, terms=None):
    return Spectrum(Rectangle(read_system(nodes, terms=terms, is_square=False)))


def square_of(t):
    """Its singular values are 2·t^j."""
    return [sympy.Rational(t) * sympy.I**k for k in range(4)]


def test_a_steeply_graded_spectrum_ends():
    x = np.logspace(-3, 0, 80)
    with gv.limits(digits=300):  # So that a search without end is an error.
        values = gv.singular_values(x, digits=20)
    with mpmath.workdps(30):
        assert abs(mpmath.fprod(values) / gv.det(x, digits=25) - 1) < 1e-18


def test_super_resolution():
    smallest = gv.singular_values(["1", "1.000001", "1.000002"], 10, digits=17)[2]
    assert mpmath.nstr(smallest, 17) == "9.3808549716755488e-12"


def test_half_a_circle():
    exact = [sympy.exp(sympy.I * sympy.pi * k / 64) for k in range(64)]
    assert f"{gv.cond(exact):.3e}" == "8.195e+30"
    assert f"{gv.cond(np.exp(1j * np.pi * np.arange(64) / 64)):.3e}" == "8.195e+30"


@pytest.mark.parametrize(
    ("nodes", "terms", "options"),
    [
        (np.linspace(0, 1, 12), 30, {}),
        (np.exp(0.1j * np.arange(12)), 12, {}),
        (np.exp(2j * np.pi * np.arange(12) / 12), 12, {}),
        (np.cos(np.arange(60.0)), 5, {"basis": gv.bases.legendre(orthonormal=True)}),
        ([0.3, 1j, 2], 21, {"multiplicities": [3, 2, 1]}),
        ([3, 4j], 11, {"multiplicities": [2, 3], "basis": gv.bases.monomial(interval=(1, 7))}),
        ([1, 30, 1000], 50, {}),
    ],
)
def test_against_an_svd_of_the_matrix(nodes, terms, options):
    with mpmath.workdps(150):
        truth = by_mpmath(nodes, terms, **options)[: 2 if terms == 50 else None]
        found = list(gv.singular_values(nodes, terms, digits=40, **options))
        assert_close(found[: len(truth)], truth, 40)
        assert_close(
            [gv.cond(nodes, terms=terms, digits=40, **options)], [found[0] / found[-1]], 39
        )


def test_a_million_terms():
    m = 10**6
    assert gv.singular_values([1.0, 1j, -1], m).tolist() == [1000] * 3
    assert gv.singular_values([1], m)[0] == 1000
    with mpmath.workdps(60):  # The cross term is far too small to matter.
        largest = mpmath.sqrt((mpmath.mpf(4) ** m - 1) / 3)
        assert_close(gv.singular_values([1, 2], m, digits=30), [largest, mpmath.sqrt(m - 3)], 30)


def test_multiple_values_on_the_roots_of_unity():
    roots = gv.nodes.roots_of_unity(5)
    truth = [sympy.sqrt(15)] * 2 + [sympy.sqrt(10)] * 3
    for nodes in (roots, roots[::-1]):  # Only the family has its shortcut.
        assert list(gv.singular_values(nodes, 12)) == truth
        assert gv.singular_values(nodes, 12, to="float64").tolist() == list(map(float, truth))
        assert list(gv.singular_values(nodes, 3)) == [sympy.sqrt(5)] * 3
        assert gv.cond(nodes) == 1 and gv.cond(nodes, terms=12) == math.sqrt(1.5)


def test_the_rank_is_exact():
    assert (gv.singular_values([0.1, 0.7, 0.1, 0.7], 9) > 0).tolist() == [True, True, False, False]
    assert gv.singular_values([1, 1 + HAIR], 3, digits=5)[1] > 0
    even = gv.bases.powers([0, 2, 4])
    assert gv.singular_values([0.3, -0.3, 2], basis=even)[2] == 0
    assert gv.singular_values([1, HAIR - 1, 2], basis=even, digits=5)[2] > 0
    assert gv.singular_values(["log(6)", "log(2) + log(3)", 1], to="float64")[2] == 0
    confluent = gv.singular_values([2.0, 2], 5, multiplicities=[1, 2])
    assert (confluent > 0).tolist() == [True, True, False]


def test_a_rank_that_cannot_be_decided_is_refused():
    nodes = [sympy.atan(sympy.S(1) / 2) + sympy.atan(sympy.S(1) / 3), sympy.pi / 4, 1]
    with pytest.raises(gv.UndecidableError, match="the rank depends"):
        gv.singular_values(nodes, to="float64")
    assert gv.singular_values(nodes, 2, to="float64").all()


@pytest.mark.parametrize(
    ("t", "rounded"),
    [
        (1 + ULP / 2, 1),
        (1 + 3 * ULP / 2, 1 + 2 * ULP),
        (1 + ULP / 2 + HAIR, 1 + ULP),
        (1 + 3 * ULP / 2 - HAIR, 1 + ULP),
    ],
)
def test_ties_go_to_even(t, rounded):
    assert gv.singular_values(square_of(t), to="float64")[2] == 2 * rounded
    assert gv.cond([t, -t]) == gv.cond([t, -t] * 2, terms=2) == rounded


def test_a_value_is_confirmed_only_at_its_own_place():
    t = 1 + fmpq(1, 2**400)  # So close that the first enclosures all overlap.
    values = spectrum(square_of(1 + Fraction(1, 2**400)))
    verdicts = [values.is_value(place, 4 * t**2) for place in range(4)]
    assert verdicts == [Verdict.NO, Verdict.NO, Verdict.YES, Verdict.NO]
    assert values.is_value(0, 4 * t**5) is Verdict.NO
    double = spectrum(square_of(1), 6)
    assert [double.is_value(k, fmpq(8)) for k in range(4)] == [Verdict.YES] * 2 + [Verdict.NO] * 2
    assert [spectrum([1, 1]).is_value(k, fmpq(0)) for k in (0, 1)] == [Verdict.NO, Verdict.YES]


def test_a_ratio_is_confirmed_only_for_the_extremes():
    t = 1 + fmpq(1, 2**400)
    values = spectrum(square_of(1 + Fraction(1, 2**400)))
    assert [values.is_ratio(t**k) for k in (2, 4, 5, 6)] == [Verdict.NO] * 3 + [Verdict.YES]
    assert spectrum(square_of(1), 6).is_ratio(fmpq(2)) is Verdict.YES


@pytest.mark.parametrize(
    ("balls", "multiples", "distinct", "verdict"),
    [
        ([(2, 0.1), (2, 0.1), (1, 0.01)], 1, 2, Verdict.YES),
        ([(2, 0.1), (2, 0.1), (1, 0.01)], 1, 3, None),  # The second may be the multiple.
        ([(2.05, 0.01), (2, 0.01), (1, 0.03)], 1, 3, None),  # Here too.
        ([(2, 0.1), (1.02, 0.001), (1, 0.001)], 1, 3, None),  # It may be of the second.
        ([(2.05, 0.01), (2, 0.01), (1, 0.01)], 1, 3, Verdict.NO),
    ],
)
def test_the_test_of_a_ratio_alone(balls, multiples, distinct, verdict):
    assert has_ratio(fmpq(2), [arb(*ball) for ball in balls], multiples, distinct) is verdict


def test_a_ratio_of_two_other_values_is_not_the_extremes():
    """The squares are 4·(1 + t^8), 4·t², 4·t⁴ and 4·t⁶. The extremes' ratio is nearly 2."""
    t = 1 + fmpq(1, 2**400)
    values = spectrum(square_of(1 + Fraction(1, 2**400)), 5)
    assert values.is_ratio((1 + t**8) / t**4) is Verdict.NO
    assert values.is_ratio((1 + t**8) / t**2) is Verdict.YES


@pytest.mark.parametrize(("nodes", "terms"), [([0.1, 0.2, 0.7], 9), ([0.1, 1j, 2, 3, 0.4], 3)])
def test_containment_from_two_bits(nodes, terms):
    truth = by_mpmath(nodes, terms)
    for bits in range(2, 60):
        with working_precision(bits):
            found = spectrum(nodes, terms).enclosures()
        with working_precision(600):
            assert all(ball.overlaps(arb(value) ** 2) for ball, value in zip(found, truth))
    assert all(ball.rel_accuracy_bits() > 20 for ball in found)


@pytest.mark.parametrize(
    ("nodes", "terms"),
    [
        (range(1, 16), 15),
        ([-2, -1, 0, 1, 2], 5),
        ([0, 1, 1j], 4),
        (gv.nodes.chebyshev(4), 6),
        (["sqrt(2)", "pi"], 3),
        ([0.1, 0.3], 2),
    ],
)
def test_closed_forms(nodes, terms):
    truth = by_mpmath(nodes, terms)
    exact = pickle.loads(pickle.dumps(gv.singular_values(nodes, terms, to="exact")))
    with mpmath.workdps(60):
        assert_close([mpmath.mpf(value.evalf(40)) for value in exact], truth, 35)
        ratio = gv.cond(nodes, terms=terms, to="exact").evalf(40)
        assert_close([mpmath.mpf(ratio)], [truth[0] / truth[-1]], 35)


def test_closed_forms_with_symbols():
    a, b = sympy.symbols("a b")
    found = gv.singular_values([a, b], 3).subs({a: 2, b: 5})
    assert list(map(float, found)) == gv.singular_values([2.0, 5], 3).tolist()


def test_many_node_sets():
    sets = np.array([[1.0, 2, 4], [0, 3, 3]])
    assert gv.singular_values(sets.T, 2, axis=0).tolist() == [
        gv.singular_values(x, 2).tolist() for x in sets
    ]
    assert gv.cond(sets, 1, terms=2, axis=1).tolist() == [gv.cond(x, 1, terms=2) for x in sets]


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: gv.singular_values(["a", "b", "c"]), gv.BackendError, "closed form only"),
        (lambda: gv.singular_values([1, 2], to=gv.GF(7)), gv.BackendError, "no norms"),
        (lambda: gv.singular_values([1, 2], 0), gv.InputError, "terms"),
        (
            lambda: gv.singular_values([0], basis=gv.bases.powers([-1])),
            gv.SingularError,
            "undefined",
        ),
        (lambda: gv.singular_values([0.1], 10**6, basis="legendre"), gv.LimitError, "bytes"),
        (lambda: gv.cond(range(100), to="exact"), gv.LimitError, "Ask for digits"),
        (lambda: gv.cond([1, 1, 2], terms=4), gv.RepeatedNodesError, "both 1"),
        (lambda: gv.cond([1, -1], basis=gv.bases.powers([0, 2])), gv.SingularError, "rank 1"),
    ],
)
def test_refusals(call, error, words):
    with pytest.raises(error, match=words):
        call()
