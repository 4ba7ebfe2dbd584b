"""Answers that only one narrow piece of the proof gets right."""

import itertools
from fractions import Fraction

import numpy as np
import oracles
import pytest
import sympy
from flint import fmpz

import gvan_exact as gv
from validation.campaign import promises, rationals, reals

TINY = Fraction(1, 2**3000)
THIRD = Fraction(1, 3)
PRIME = next(p for p in range(3**39 + 2, 3**40, 2) if fmpz(p).is_prime())  # That of the zero test.


def test_float32_is_not_rounded_twice():
    node = 1 - Fraction(1, 2**25) - Fraction(1, 2**70)
    assert gv.esp([node], to="float32")[1] == np.float32(0.99999994)


def test_a_multiple_of_the_zero_tests_prime_is_not_zero():
    slope = gv.solve([THIRD, Fraction(2, 7)], [1, 1 + PRIME * TINY], digits=5)[1]
    oracles.assert_digits(slope, -21 * PRIME * TINY, 5)


def test_a_symmetry_must_keep_the_multiplicities():
    x, counts = [0, THIRD, -THIRD, 2**3000, -(2**3000)], [1, 1, 1, 1, 2]
    oracles.assert_digits(gv.inverse(x, multiplicities=counts, digits=5)[1, 0], TINY, 5)


def test_a_wide_ball_is_never_called_zero():
    small = sympy.exp(-20000)
    one = sympy.sin(1) ** 2 + sympy.cos(1) ** 2
    assert gv.solve([0, small], [1, one + small], to="float64").tolist() == [1, 1]


def test_a_symmetry_must_keep_the_repeats():
    oracles.assert_digits(gv.esp([THIRD, -THIRD, TINY, TINY, -TINY], digits=5)[1], TINY, 5)


def test_the_limit_on_digits_binds_the_proof():
    with gv.limits(digits=50), pytest.raises(gv.LimitError, match="proof needs"):
        gv.esp([THIRD, TINY - THIRD], digits=5)


def test_each_set_of_a_batch_has_its_zeros_tested_at_its_own_point():
    weights = gv.derivative_weights([[-0.3, -0.1, 0, 0.1, 0.3]] * 2, 1, [0, 2.0**-200], axis=1)
    assert weights[:, 2].tolist() == [0, -1.3828922839691425e-58]


def test_a_cancellation_shows_the_last_word_of_a_division_from_the_bottom():
    sigma = gv.esp([10.1, 2.0**-80, 0.1, 0.3, -0.1, -0.3], leave_one_out=True)
    assert sigma[0, 3] == -8.271806125530276e-26


@pytest.mark.parametrize("n", [2, 3])
def test_zeros_are_symmetric_only_if_every_level_is_zero(n):
    """They are the eigenvalues of the tridiagonal matrix. Among the levels is 1, −2, 1."""
    for b in itertools.product([0, 1, -1, -2], repeat=n):
        matrix = np.eye(n, k=1) + np.eye(n, k=-1) - np.diag(b)
        truth = reals.eigenvalues(list(map(rationals.vector, matrix.tolist())))[::-1]
        found = np.asarray(gv.nodes.zeros(gv.bases.recurrence(1, b, 1), n))
        assert all(promises.is_rounded("float64", *pair) for pair in zip(found, truth)), b


def test_a_rank_that_is_lower_modulo_the_prime_is_not_trusted():
    x, even = [1, -1, PRIME + 1], gv.bases.powers([0, 2, 4])
    assert gv.singular_values(x, basis=even, to="float64")[1:].tolist() == [2, 0]
    inverse = sympy.Matrix([[z**e for e in (0, 2, 4)] for z in x]).pinv()
    oracles.assert_rounded(gv.pinv(x, basis=even, to="float64"), inverse)
    rhs = sympy.Matrix([1, 2, 4])
    oracles.assert_rounded(gv.lstsq(x, list(rhs), basis=even, to="float64"), inverse * rhs)


def test_nodes_that_agree_modulo_the_prime_are_distinct():
    x = [THIRD, PRIME + THIRD, -THIRD, -PRIME - THIRD, 0]
    oracles.assert_digits(gv.inverse(x, digits=5), oracles.inverse(x), 5)
    oracles.assert_digits(gv.pinv(x, digits=5), oracles.inverse(x), 5)


def test_complex_rows_of_very_different_scales():
    assert gv.singular_values([(1 + 1j) * 2.0**400, 1j])[1] == 1


def test_a_long_rational_beside_irrational_nodes_leaves_a_tiny_entry_and_no_zero():
    """The integrand L_0·L_1 hardly moves over the sliver, so the entry is its value times that."""
    sliver, x = Fraction(1, 2**20000), gv.nodes.gauss_legendre(20)
    entry = gv.mass_matrix(x, -1, 1 + sliver, digits=5)[0, 1]
    at_the_end = gv.derivative_weights(x, 0, 1, to="float64")
    assert float(entry * 2**20000) == pytest.approx(at_the_end[0] * at_the_end[1])
