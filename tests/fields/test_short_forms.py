"""Closed forms in differences of the nodes are short, and have the value of the long ones."""

from itertools import accumulate
from operator import mul

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import gvan_exact as gv

H, X = sympy.symbols("h1:9"), sympy.symbols("x:8")
t = sympy.Symbol("t")


def backward(steps):
    return [0, *accumulate(-step for step in steps)]


def test_the_eight_step_weight_is_a_sum_of_reciprocals():
    assert gv.derivative_weights(backward(H))[0] == sum(1 / total for total in accumulate(H))


def test_the_diagonal_of_a_differentiation_matrix():
    matrix = gv.derivative_weights(X[:6], at=X[:6])
    for k, x in enumerate(X[:6]):
        terms = [1 / (x - y) if j > k else -1 / (y - x) for j, y in enumerate(X[:6]) if j != k]
        assert sympy.count_ops(matrix[k, k]) <= sympy.count_ops(sum(terms))
        assert (matrix[k, k] - sum(terms)).subs(zip(X, [2, 3, 5, 7, 11, 13])) == 0


RATIOS = backward(accumulate(H[:6], mul))
MIRRORED = [-x for x in backward(H[:4])[:0:-1]] + backward(H[:4])


@pytest.mark.parametrize(
    ("call", "nodes", "at", "longest"),
    [
        (lambda x, at: gv.derivative_weights(x, 2, at), backward(H[:7]), 0, 1000),
        (lambda x, at: gv.derivative_weights(x, 1, at), X[:7], t, 400),
        (lambda x, at: gv.derivative_weights(x, 1, at), RATIOS, 0, 300),
        (lambda x, at: gv.derivative_weights(x, 1, at), MIRRORED, MIRRORED[0], 250),
        (lambda x, _: gv.partial_fractions(1, x, multiplicities=[3, 1, 1, 1, 1])[0], X[:5], 0, 300),
        (lambda x, _: gv.inverse(x), backward(H[:6]), 0, 1200),
    ],
)
def test_short_forms_have_the_values_of_rational_arithmetic(call, nodes, at, longest):
    values = dict(zip([*H, *X, t], sympy.primerange(10, 100)))
    found = call(nodes, at)
    assert max(len(str(entry)) for entry in found) <= longest
    assert found.subs(values) == call(sympy.Matrix(nodes).subs(values), sympy.S(at).subs(values))


def test_a_short_form_has_no_pole_of_its_own():
    """Σ 1/(t − x_j) would be shorter still, but undefined at a node."""
    values = dict(zip([*X[:6], t], [2, 3, 5, 7, 11, 13, 5]))
    found = gv.derivative_weights(X[:6], at=t).xreplace(values)
    assert found == gv.derivative_weights([2, 3, 5, 7, 11, 13], at=5)


SYMBOLS = [*H[:4], sympy.S.One, H[0] * H[1]]
POINTS = st.lists(st.sampled_from([0, 0, 1, -1, 2, sympy.S.Half]), min_size=6, max_size=6)


@settings(max_examples=15)
@given(st.lists(POINTS, min_size=4, max_size=5, unique_by=tuple), st.integers(1, 2), st.booleans())
def test_any_nodes_give_the_values_of_rational_arithmetic(rows, order, is_linear):
    nodes = sympy.Matrix(list({sum(map(mul, row[: 6 - is_linear], SYMBOLS)): 0 for row in rows}))
    values = {h: sympy.Integer(11) ** 2**k for k, h in enumerate(H)}
    order, numbers = min(order, len(nodes) - 1), nodes.subs(values)
    found = gv.derivative_weights(nodes, order, nodes[0]).subs(values)
    assert found == gv.derivative_weights(numbers, order, numbers[0])
