"""What every `Basis` must obey, against the plain matrix of its explicit sums."""

import copy
import pickle
from fractions import Fraction
from random import Random

import numpy as np
import oracles
import pytest
import scipy.special
import sympy
from numpy import polynomial

import gvan_exact as gv
from gvan_exact.arithmetic.backend import Backend
from gvan_exact.jobs.inverse import Inverse
from gvan_exact.jobs.matrix import Entries
from gvan_exact.kernels.generic import Kernels
from gvan_exact.proof.tiers import balls
from gvan_exact.systems.bases.legendre import Legendre
from gvan_exact.systems.basis import NAMED, BasisName, ThreeTerm
from gvan_exact.systems.binding import bind
from gvan_exact.systems.system import read_system
from validation.campaign import rationals as r
from validation.campaign.bases import BASES

every_basis = pytest.mark.parametrize("name", BASES)
NODES = [Fraction(-3, 4), 2, Fraction(1, 3), 1 + 2j, Fraction(7, 5)]


def drawn(name, count, interval=None, seed=0):
    functions = BASES[name](Random(seed), count)
    if interval:
        functions.map_interval(*interval)
    return functions, functions.for_the_library()


def assert_equal(result, truth):
    assert oracles.exact_pairs(result) == [(z.real, z.imag) for z in r.flat(truth)]


def test_the_campaign_draws_every_basis_and_the_type_lists_every_name():
    in_several_variables = {"total_degree", "tensor", "products"}  # In campaign/cases/variables.py.
    assert set(BASES) | in_several_variables == set(gv.bases.__all__)
    assert set(BasisName.__args__) == set(NAMED)


@every_basis
@pytest.mark.parametrize(
    ("counts", "interval"),
    [([1], None), ([1] * 5, None), ([1, 1, 1], (3, -2)), ([3, 1, 2], (0, 5))],
)
def test_every_answer_is_that_of_the_plain_matrix(name, counts, interval):
    x, n = NODES[: len(counts)], sum(counts)
    functions, basis = drawn(name, n, interval)
    rows = [functions.values(node, order) for node, m in zip(x, counts) for order in range(m)]
    options = {"basis": basis, "multiplicities": counts, "to": "exact"}
    y = [[k * k - 3, 1] for k in range(n)]
    data = list(map(r.vector, y))
    layouts = {"decreasing": [row[::-1] for row in rows], "paper": r.transpose(rows)}
    for layout, matrix in layouts.items():
        assert_equal(gv.matrix(x, layout=layout, **options), matrix)
        assert_equal(gv.inverse(x, layout=layout, **options), r.inverse(matrix))
        assert_equal(gv.solve(x, y, layout=layout, **options), r.product(r.inverse(matrix), data))
        assert_equal(gv.det(x, layout=layout, **options), [[r.determinant(matrix)]])
    values = r.product([functions.values(9)], r.product(r.inverse(rows), data))
    assert_equal(gv.interpolate(x, y, 9, **options), values)


@every_basis
@pytest.mark.parametrize("seed", range(6))
def test_its_claims_hold(name, seed):
    functions, basis = drawn(name, 6, seed=seed)
    terms = [(j, e, c) for j, p in enumerate(functions.functions) for e, c in p.items() if c]
    assert basis.own_interval == functions.own_interval
    assert basis.degrees(6) == [max(e for k, e, _ in terms if k == j) for j in range(6)]
    if basis.spans_polynomials:
        assert all(0 <= e < 6 for _, e, _ in terms)
        assert r.determinant([functions.values(k) for k in range(6)])
    for turns in basis.turns:
        assert all(not c.imag and (e - j) * turns % 4 == 0 for j, e, c in terms)


def test_no_claim_is_inherited():
    class Variant(type(gv.bases.chebyshev())):
        pass

    assert Legendre.turns and Legendre.spans_polynomials
    assert not (Variant.turns or Variant.spans_polynomials or Variant.inverse_routine)


class Counted(Backend):
    """Doubles that count the operations on them."""

    operations = 0

    class Number(float):
        def is_zero(self):
            return self == 0

    def from_rational(self, value):
        return self.Number(value)


def _counting(operation):
    def counted(*operands):
        Counted.operations += 1
        return Counted.Number(operation(*operands))

    return counted


for _name in ("__add__", "__sub__", "__mul__", "__truediv__", "__neg__"):
    setattr(Counted.Number, _name, _counting(getattr(float, _name)))


@pytest.mark.parametrize("name", ["legendre", "laguerre", "jacobi"])
def test_a_recurrence_takes_a_quadratic_number_of_operations(name):
    def operations(n):
        system = read_system(range(1, n + 1), basis=drawn(name, 1)[1])
        arrays = [np.array(list(map(Counted.Number, x.values)), object) for x in system.inputs]
        Counted.operations, v = 0, bind(system, Kernels(Counted()), system.inputs.named(arrays))
        data = arrays[0][:, None]
        list(v.cardinals(range(n))), list(v.interpolants(data)), v.weights(range(n), data)
        with np.errstate(over="ignore"):
            v.determinant()
        return Counted.operations

    assert isinstance(drawn(name, 1)[1], ThreeTerm)
    assert 3.5 < operations(40) / operations(20) < 4.3


X = np.linspace(0.3, 2.9, 7)


@pytest.mark.parametrize(
    ("name", "series"),
    [
        ("monomial", polynomial.Polynomial),
        ("chebyshev", polynomial.Chebyshev),
        ("legendre", polynomial.Legendre),
        ("hermite", polynomial.Hermite),
        ("hermite_e", polynomial.HermiteE),
        ("laguerre", polynomial.Laguerre),
    ],
)
@pytest.mark.parametrize("interval", [None, (0.25, 3)])
def test_conventions_and_intervals_are_numpys(name, series, interval):
    basis = getattr(gv.bases, name)(interval=interval)
    columns = [series.basis(j, domain=interval)(X) for j in range(len(X))]
    np.testing.assert_allclose(gv.matrix(X, basis=basis).T, columns, 1e-11, 1e-13)


@pytest.mark.parametrize(
    ("name", "short", "arguments"),
    [
        ("chebyshev", "chebyt", ()),
        ("chebyshev_u", "chebyu", ()),
        ("legendre", "legendre", ()),
        ("hermite", "hermite", ()),
        ("hermite_e", "hermitenorm", ()),
        ("laguerre", "laguerre", ()),
        ("jacobi", "jacobi", (0.3, 2.5)),
        ("jacobi", "jacobi", (-0.25, -0.75)),
        ("jacobi", "jacobi", (0.5, -0.5)),
    ],
)
def test_conventions_and_weight_functions_are_scipys(name, short, arguments):
    make, evaluate = getattr(gv.bases, name), getattr(scipy.special, f"eval_{short}")
    right = evaluate(np.arange(len(X)), *arguments, X[:, None])
    np.testing.assert_allclose(gv.matrix(X, basis=make(*arguments)), right, 1e-11)
    with np.errstate(all="ignore"):
        x, w = getattr(scipy.special, f"roots_{short}")(6, *arguments)
    v = gv.matrix(x, basis=make(*arguments, orthonormal=True))
    np.testing.assert_allclose(v.T @ (w[:, None] * v), np.eye(6), atol=1e-12)


def test_jacobi_parameters_may_be_symbols():
    a, b = sympy.symbols("a b")
    x, basis = [-1, 0, 2], gv.bases.jacobi(a, b)
    right = sympy.Matrix(3, 3, lambda i, j: sympy.jacobi_poly(j, a, b, x[i]))
    assert (gv.matrix(x, basis=basis) - right).expand().is_zero_matrix
    some = {a: sympy.Rational(3, 7), b: 11}
    assert gv.inverse(x, basis=basis).subs(some) == right.subs(some).inv()
    assert gv.det(x, basis=basis).subs(some) == right.subs(some).det()
    scaled = gv.matrix([1], basis=gv.bases.jacobi(a, b, orthonormal=True), terms=2)
    assert list(scaled.subs({a: 0, b: 0})) == [sympy.sqrt(2) / 2, sympy.sqrt(6) / 2]


def test_the_legendre_inverse_on_three_nodes():
    right = sympy.Matrix([[1, 4, 1], [-3, 0, 3], [2, -4, 2]]) / 6
    assert gv.inverse([-1, 0, 1], basis="legendre") == right


def test_the_inverse_on_gauss_nodes_is_the_weighted_transpose():
    """Entry [j, i] is (j + 1/2)·w_i·P_j(x_i). An odd size has a node at 0, and true zeros."""
    x, w = polynomial.legendre.leggauss(41)
    found = gv.inverse(gv.nodes.gauss_legendre(41), basis="legendre", to="float64")
    right = (polynomial.legendre.legvander(x, 40) * w[:, None] * (np.arange(41) + 0.5)).T
    np.testing.assert_allclose(found, right, atol=1e-12)
    assert not found[1::2, 20].any()


@pytest.mark.parametrize("ends", [(-1, 1), (0, 3), ("pi", 0.1)], ids=str)
@pytest.mark.parametrize(
    ("name", "family", "n"),
    [
        ("chebyshev", gv.nodes.chebyshev, 15),
        ("chebyshev", gv.nodes.chebyshev_lobatto, 13),
        ("chebyshev_u", lambda *given: gv.nodes.zeros("chebyshev_u", *given), 11),
        ("legendre", gv.nodes.legendre_lobatto, 9),
    ],
)
def test_zeros_on_a_family_are_known_on_any_interval(name, family, n, ends, monkeypatch):
    monkeypatch.setattr(balls, "judge", None)
    rough = gv.matrix(np.asarray(family(n)), basis=name)
    basis = getattr(gv.bases, name)(interval=ends)
    for function, problem, right in (
        (gv.matrix, Entries, rough),
        (gv.inverse, Inverse, np.linalg.inv(rough).T),
    ):
        zeros = problem(read_system(family(n, *ends), basis=basis), "paper").shortcuts().zeros
        assert np.array_equal([zeros(k)[:, 0] for k in range(n)], abs(right) < 1e-13)
        assert not function(family(n, *ends), basis=basis, to="float64").all()


def test_nothing_is_claimed_for_a_family_on_another_interval_or_of_another_kind():
    basis = gv.bases.chebyshev(interval=(0, 1))
    for x in (gv.nodes.chebyshev(9), gv.nodes.chebyshev(9, 0, 2), [0, "1/3", "1/2"]):
        system = read_system(x, basis=basis)
        assert system.known_zeros is None and not any(g.quarter_turns for g in system.symmetries)
    assert read_system(gv.nodes.extended_chebyshev(9), basis="chebyshev").known_zeros is None


def test_the_determinant_of_chosen_powers_is_a_schur_polynomial_times_the_usual_one():
    a, b, c = x = sympy.symbols("a b c")
    assert gv.det(x, basis=gv.bases.powers([0, 2, 3])) / gv.det(x) == a * b + a * c + b * c


@pytest.mark.parametrize(
    "result", [{"to": "exact"}, {"to": "float64"}, {"digits": 9}], ids=["exact", "float", "digits"]
)
@pytest.mark.parametrize(
    ("x", "exponents"),
    [([-1, 1], [0, 2]), ([2, 3, "-6/5"], [0, 2, 3]), (gv.nodes.roots_of_unity(3), [0, 1, 4])],
    ids=["symmetric", "by chance", "roots"],
)
def test_distinct_nodes_may_be_singular_for_chosen_powers(x, exponents, result):
    options = {"basis": gv.bases.powers(exponents), **result}
    assert gv.det(x, **options) == 0
    for function, *data in ([gv.inverse], [gv.solve, [0] * len(x)], [gv.interpolate, x, x[0]]):
        with pytest.raises(gv.SingularError, match="powers"):
            function(x, *data, **options)


def test_chosen_powers_give_the_matrix_their_own_number_of_columns():
    assert gv.matrix([2], basis=gv.bases.powers([3, -1])).tolist() == [[8, sympy.S.Half]]
    assert gv.matrix([2, 2], terms=2, to=gv.GF(5)).tolist() == [[1, 2], [1, 2]]


@pytest.mark.parametrize(
    ("name", "p"),
    [("chebyshev", 2), ("hermite", 2), ("legendre", 3), ("legendre", 5), ("bernstein", 3)],
)
def test_a_recurrence_may_degenerate_in_a_finite_field(name, p):
    """V is still the reduction of the rational matrix, and is singular."""
    n, field = 7, gv.GF(p**3)
    right = [
        [int(z.real.numerator * pow(z.real.denominator, -1, p)) % p for z in row]
        for row in map(drawn(name, n)[0].values, range(p))
    ]
    assert gv.matrix(range(n), basis=name, to=field)[:p].tolist() == right
    assert gv.det(range(n), basis=name, to=field) == 0
    with pytest.raises(gv.SingularError):
        gv.inverse(range(n), basis=name, to=field)


def test_a_basis_whose_denominators_vanish_in_the_field_is_refused():
    with pytest.raises(gv.SingularError):
        gv.matrix([1], terms=4, basis="laguerre", to=gv.GF(3))


@every_basis
def test_it_survives_pickling(name):
    basis = drawn(name, 2)[1]
    for twin in (pickle.loads(pickle.dumps(basis)), copy.deepcopy(basis)):
        assert repr(twin) == repr(basis)
        assert gv.matrix([2, 3], basis=twin, to="exact") == gv.matrix(
            [2, 3], basis=basis, to="exact"
        )
        assert (twin is basis) == (name == "monomial")


def test_a_basis_prints_as_its_call_and_its_floats_choose_the_result():
    basis = gv.bases.jacobi(0.1, 2, interval=("1/2", 3), orthonormal=True)
    assert repr(basis) == "jacobi(0.1, 2, orthonormal=True, interval=(1/2, 3))"
    assert gv.matrix([1, 2], basis=basis).dtype == np.float64
    assert gv.det([0, 2], basis=gv.bases.hermite) == 4


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: gv.det([1, 2], basis="Legendre"), "did you mean 'legendre'"),
        (lambda: gv.det([1, 2], basis="jacobi"), r"jacobi\(alpha, beta\)"),
        (lambda: gv.det([1, 2], basis=[0, 2]), r"powers\(exponents\)"),
        (lambda: gv.det([1, 2], basis=gv.bases.powers([0, 1, 2])), "3 function.*2 are needed"),
        (lambda: gv.inverse([1, "oo"], basis="legendre"), "monomial basis"),
        (lambda: gv.matrix([0.0, 1], basis=gv.bases.powers([0, -1])), "undefined"),
        (lambda: gv.bases.powers([0, 0.5]), r"exponents\[1\] must be a whole"),
        (lambda: gv.bases.powers([1, 2, 1]), "repeats the power 1"),
        (lambda: gv.bases.jacobi(0, -1), "beta must be real and above -1"),
        (lambda: gv.bases.jacobi([1, 2], 0), "alpha must be one number"),
        (lambda: gv.bases.legendre(interval=(1, 1.0)), "must differ"),
        (lambda: gv.bases.legendre(interval=(0, 1, 2)), "a pair"),
        (lambda: gv.bases.legendre(orthonormal=2), "True or False"),
        (lambda: gv.bases.recurrence(1, [[1, 2], [3, 4]], 0), "b must be a number or a list"),
        (lambda: gv.det([1, 2, 3], basis=gv.bases.recurrence([1, 0], 0, 0)), r"a\[1\]"),
        (lambda: gv.det([1, 2, 3], basis=gv.bases.recurrence(1, [5], 0)), "1 term.* of b"),
        (lambda: gv.det([1, 2], basis=gv.bases.recurrence(1, lambda j: [1, 2], 0)), r"b\(0\)"),
    ],
    ids=range(17),
)
def test_what_makes_no_sense_is_refused(call, message):
    with pytest.raises(gv.InputError, match=message):
        call()
