"""Small calls whose plain exact route takes half a minute. Their work is counted, not timed."""

import contextlib
import itertools
import sys

import numpy as np
import pytest
import sympy

import gvan_exact as gv


@contextlib.contextmanager
def at_most(operations):
    """An operation is a call of a Python function. The test fails as soon as they are spent."""
    spent, before = itertools.count(), sys.gettrace()

    def count(*_):
        if next(spent) > operations:
            pytest.fail(f"it takes more than {operations:,} operations")

    sys.settrace(count)
    try:
        yield
    finally:
        sys.settrace(before)


def test_a_given_derivative_is_read_from_its_own_row():
    x = gv.nodes.zeros(gv.bases.jacobi(1, "1/2", interval=(0, sympy.pi)), 5)
    counts = [2, 2, 1, 2, 1]
    with at_most(200_000):
        rows = gv.derivative_weights(x, 0, [x[0], x[2]], multiplicities=counts, to="float64")
    assert rows.tolist() == np.eye(8)[[0, 4]].tolist()


def test_the_exact_condition_number_of_long_complex_nodes():
    x = np.random.default_rng(0).standard_normal((5, 2)) @ [1, 1j]
    with at_most(1_200_000):
        exact = gv.cond(x, np.inf, to="exact")
    assert float(exact.evalf(30)) == gv.cond(x, np.inf)
