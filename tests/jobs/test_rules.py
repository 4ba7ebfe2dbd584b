"""Whole operators: differentiation matrices, tableaux, mass matrices and Hermite rules."""

import numpy as np
import pytest
import sympy
from sympy import Matrix, Rational, log, sqrt

import gvan_exact as gv
from gvan_exact import bases, nodes

D, Q = gv.derivative_weights, gv.quadrature_weights


def exactly(*rows):
    return Matrix([list(map(Rational, row.split())) for row in rows])


def column(text):
    return exactly(text).T


CASES = {
    "differentiation matrix": (
        lambda **to: D([-1, 0, 1], 1, at=[-1, 0, 1], **to),
        exactly("-3/2 2 -1/2", "-1/2 0 1/2", "1/2 -2 3/2"),
    ),
    "tableau": (lambda **to: Q(["1/3", 1], 0, ["1/3", 1], **to), exactly("5/12 -1/12", "3/4 1/4")),
    "Gauss": (lambda **to: Q(nodes.gauss_legendre(3), -1, 1, **to), column("5/9 8/9 5/9")),
    "Radau": (
        lambda **to: Q(nodes.radau(3, 0, 1), 0, 1, **to),
        column("4/9 4/9 1/9") + Matrix([-1, 1, 0]) * sqrt(6) / 36,
    ),
    "Lobatto": (
        lambda **to: Q(nodes.legendre_lobatto(5), -1, 1, **to),
        column("1/10 49/90 32/45 49/90 1/10"),
    ),
    "mass matrix": (
        lambda **to: gv.mass_matrix([-1, 0, 1], -1, 1, **to),
        exactly("4 2 -1", "2 16 2", "-1 2 4") / 15,
    ),
    "Legendre basis": (
        lambda **to: gv.inverse([-1, 0, 1], basis="legendre", **to),
        exactly("1/6 2/3 1/6", "-1/2 0 1/2", "1/3 -2/3 1/3"),
    ),
    "Chebyshev fit": (
        lambda **to: gv.fit([-1, 0, "1/2", 1], [1, 0, 2, 3], 2, basis="chebyshev", **to),
        column("69/55 63/55 9/11"),
    ),
    "Richardson": (
        lambda **to: D([1, "1/2", "1/3"], 0, 0, basis=bases.powers([0, 2, 3]), **to),
        column("1/12 -4/3 9/4"),
    ),
    "Hermite rule": (
        lambda **to: Q([0, 1], 0, 1, multiplicities=[2, 2], **to),
        column("1/2 1/12 1/2 -1/12"),
    ),
}


@pytest.mark.parametrize(("call", "expected"), CASES.values(), ids=CASES)
def test_known_values(call, expected):
    assert call() == expected
    assert call(to="float64").ravel().tolist() == [float(v.n(40)) for v in expected]


def test_the_condition_of_a_nodal_element():
    found = gv.cond(nodes.legendre_lobatto(17), basis=bases.legendre(orthonormal=True))
    assert round(found, 3) == 5.409


def test_singular_by_choice():
    even = bases.powers([0, 2])
    for call in (gv.inverse, D, lambda x, **options: gv.mass_matrix(x, 0, 1, **options)):
        with pytest.raises(gv.SingularError):
            call([-1, 1], basis=even)
    with pytest.raises(gv.SingularError):
        gv.inverse(nodes.gauss_legendre(4), basis=bases.powers([0, 2, 4, 6]), digits=5)


def test_many_stencils():
    sets, expected = [[-1, 0, 2], [-2, 0, 1]], [[2 / 3, -1, 1 / 3], [1 / 3, -1, 2 / 3]]
    assert D(sets, 2, 0, axis=-1, to="float64").tolist() == expected
    assert D(np.array(sets, float), 2, 0, axis=-1).tolist() == expected


def test_cell_averages():
    edges = ["-3/2", "-1/2", "1/2", "3/2"]
    w = D(edges, 1, "1/2")
    assert Matrix([sum(w[k + 1 :]) for k in range(3)]) == column("-1/6 5/6 1/3")


def test_a_list_of_one_point_gives_a_vector():
    assert D([0.0, 1.0], at=[0]).shape == Q([0.0, 1.0], 0, [1]).shape == (2,)
    with pytest.raises(gv.InputError, match="at must be a number or a vector"):
        D([0, 1], at=[[0, 1], [2, 3]])


def test_the_integral_of_a_reciprocal_is_a_logarithm():
    basis, x = bases.powers([-1, 0]), sympy.Symbol("x")
    cardinals = Matrix([2 / x - 1, 2 - 2 / x])
    tableau = Q([1, 2], 1, [2, 3], basis=basis)
    assert tableau.expand() == Matrix([cardinals.T.integrate((x, 1, b)) for b in (2, 3)])
    mass = (cardinals * cardinals.T).expand().integrate((x, 1, 2))
    assert gv.mass_matrix([1, 2], 1, 2, basis=basis).expand() == mass
    assert Q([1.0, 2.0], 1, 2, basis=basis)[0] == float((2 * log(2) - 1).n(30))
    for a, b in ((-1, 2), (0, 1), (1, 0)):
        with pytest.raises(gv.InputError, match="pole"):
            Q([1, 2], a, b, basis=basis)


@pytest.mark.parametrize(
    ("x", "a", "b", "is_diagonal"),
    [
        (nodes.gauss_legendre(4), 1, -1, True),
        (nodes.radau(4, 0, 3, "left"), 0, 3, True),
        (nodes.gauss_legendre(4), 0, 1, False),
        (nodes.gauss_legendre(4, 0, 1), -1, 1, False),
        (nodes.legendre_lobatto(4), -1, 1, False),
        (nodes.chebyshev(4), -1, 1, False),
    ],
)
def test_which_mass_matrices_are_known_to_be_diagonal(x, a, b, is_diagonal):
    assert x._numbers.is_gaussian_on(a, b) == is_diagonal == gv.mass_matrix(x, a, b).is_diagonal()


@pytest.mark.parametrize("order", [1, 2, 3])
@pytest.mark.parametrize(
    "x", [nodes.legendre_lobatto(6, 0, 1), nodes.chebyshev(5), nodes.zeros("hermite", 5)], ids=repr
)
def test_the_known_zeros_of_a_diagonal_are_its_zeros(x, order):
    known = x._numbers.zeros_of_derivative(order + 1)
    assert known.tolist() == [entry == 0 for entry in D(x, order, x).diagonal()]


def test_degrees_of_exactness():
    families = nodes.gauss_legendre, nodes.radau, nodes.legendre_lobatto, nodes.chebyshev_lobatto
    assert [gv.quadrature_error(f(9, 0, 1), 0, 1)[1] for f in families] == [18, 17, 16, 10]
