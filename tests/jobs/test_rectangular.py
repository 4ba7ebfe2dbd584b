"""The pseudo-inverse, least squares and the triangular factors."""

from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import gvan_exact as gv

I = sympy.I  # noqa: E741
POOL = [0, 1, -1, 2, Fraction(1, 2), Fraction(-1, 2), Fraction(5, 3), I, -I, 1 + 2 * I]
LAYOUTS = st.sampled_from(["increasing", "decreasing", "paper"])


@st.composite
def systems(draw, unique=False):
    nodes = draw(st.lists(st.sampled_from(POOL), min_size=1, max_size=4, unique=unique))
    terms = draw(st.integers(1, 5))
    even = gv.bases.powers(range(0, 2 * terms, 2))
    shifted = gv.bases.monomial(interval=(0, 3))
    bases = ["monomial", "chebyshev", "laguerre", "bernstein", even, shifted]
    options = {"terms": terms, "layout": draw(LAYOUTS), "basis": draw(st.sampled_from(bases))}
    if draw(st.booleans()):
        options["multiplicities"] = [2, *[1] * (len(nodes) - 1)]
    return nodes, options


def written_out(nodes, options):
    """Row by row, since `matrix` refuses repeated nodes when it is square."""
    counts, layout = options.get("multiplicities", [1] * len(nodes)), options["layout"]
    rows = [
        gv.matrix([x], **options | {"multiplicities": [count], "layout": "increasing"})
        for x, count in zip(nodes, counts)
    ]
    v = sympy.Matrix.vstack(*rows)
    return {"increasing": v, "decreasing": v[:, ::-1], "paper": v.T}[layout]


def same(left, right):
    return (left - right).expand().is_zero_matrix


@given(systems())
def test_the_four_identities_of_moore_and_penrose(system):
    nodes, options = system
    v, p = written_out(nodes, options), gv.pinv(nodes, **options)
    left, right = (v * p).expand(), (p * v).expand()
    assert same(left * v, v) and same(right * p, p) and same(left.H, left) and same(right.H, right)
    rhs = sympy.Matrix([k * k - 3 + int(k == 1) * I for k in range(v.rows)])
    assert same(gv.lstsq(nodes, list(rhs), **options), p * rhs)


@given(systems(unique=True))
def test_the_factors_multiply_to_the_matrix(system):
    nodes, options = system
    v = written_out(nodes, options)
    minors = [
        v[:k, :k].det(method="berkowitz").expand() for k in range(1, min(v.rows - 1, v.cols) + 1)
    ]
    if not all(minors):
        with pytest.raises(gv.SingularError, match="leading minor"):
            gv.lu(nodes, **options)
        return
    lower, upper = gv.lu(nodes, **options)
    assert same(lower * upper, v) and lower.is_lower and upper.is_upper
    assert set(lower.diagonal()) == {1}


def test_factors():
    lower, upper = gv.lu([0, 1, 2])
    assert lower.tolist() == [[1, 0, 0], [1, 1, 0], [1, 2, 1]]
    assert upper.tolist() == [[1, 0, 0], [0, 1, 1], [0, 0, 2]]


@pytest.mark.parametrize("layout", ["increasing", "decreasing", "paper"])
def test_factors_of_symbols_and_their_inverses(layout):
    nodes = sympy.symbols("a b c d")
    at = dict(zip(nodes, (2, 3, 7, -5)))
    factors, inverses = gv.lu(nodes, layout=layout), gv.lu(nodes, inverse=True, layout=layout)
    assert (factors[0] * factors[1]).subs(at) == gv.matrix(list(at.values()), layout=layout)
    assert [(m * n).subs(at) for m, n in zip(factors, inverses)] == [sympy.eye(4)] * 2


def test_the_pivots_of_symbols_stay_factored():
    a, b, c = sympy.symbols("a b c")
    assert gv.lu([a, b, c])[1][2, 2] == (a - c) * (b - c)


def test_factors_in_a_binary_field():
    field = gv.GF(2**8, modulus=0x11D)
    lower, upper = gv.lu([1, 2, 3], to=field)
    assert upper.tolist() == [[1, 1, 1], [0, 3, 5], [0, 0, 2]] and lower[2, 1] == 245  # 2/3


def test_amplitudes_of_exponentials():
    found = gv.lstsq([1, Fraction(1, 2)], [3, 2, 1, 1], layout="paper")
    assert list(found) == [Fraction(14, 23), Fraction(56, 23)]


def test_an_absent_exponential_has_the_amplitude_zero():
    samples = 1 + 3 * (-1.0) ** np.arange(3001)
    assert gv.lstsq([1, 0.5j, -1], samples, layout="paper").tolist() == [1, 0, 3]


def test_symmetry_gives_zeros_only_where_it_permutes_the_rows():
    for nodes in ([-1.5, 0, 1.5, 0], [-1.5, 0, 1.5, -1.5, 1.5], [-1.5, 0, 1.5, 2, -2]):
        truth = np.array(gv.pinv(nodes, 2, to="exact"), float)
        assert gv.pinv(nodes, 2).tolist() == truth.tolist()


@pytest.mark.parametrize(("nodes", "terms"), [([1, 2, 5], 2), ([1, 2, 5], 4), ([1, 2, 1], 4)])
def test_columns_in_blocks(monkeypatch, nodes, terms):
    whole = gv.pinv(nodes, terms)
    monkeypatch.setattr("gvan_exact.dense.rectangle._ENTRIES_AT_ONCE", terms)
    assert gv.pinv(nodes, terms) == whole


def test_many_node_sets():
    sets, samples = np.array([[1.0, 2, 4], [0, 3, 0.5]]), [1, 2, 3, 5]
    assert gv.pinv(sets, 2, axis=1).tolist() == [gv.pinv(x, 2).tolist() for x in sets]
    assert gv.lstsq(sets, samples, layout="paper", axis=1).tolist() == [
        gv.lstsq(x, samples, layout="paper").tolist() for x in sets
    ]
    for stacked, *single in zip(gv.lu(sets, axis=1), *map(gv.lu, sets)):
        assert np.array_equal(stacked, single)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: gv.lu([0, 1, 2], layout="decreasing", to="float64"), gv.SingularError, "pivoting"),
        (lambda: gv.lu([1, 1]), gv.RepeatedNodesError, "both 1"),
        (lambda: gv.lu([1, 2, 3], inverse=True, terms=2), gv.InputError, "square"),
        (lambda: gv.pinv([1, 2, 3], 2, to=gv.GF(3)), gv.SingularError, "GF"),
        (lambda: gv.lstsq([1, 2], [1, 2, 3]), gv.InputError, "per node"),
        (lambda: gv.lstsq([1, 2], [1, 2, 3], 4, layout="paper"), gv.InputError, "per term, 4"),
        (lambda: gv.lstsq([1, 2], 3, layout="paper"), gv.InputError, "single number"),
    ],
)
def test_refusals(call, error, words):
    with pytest.raises(error, match=words):
        call()
