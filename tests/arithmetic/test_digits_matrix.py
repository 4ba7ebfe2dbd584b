"""A `digits=` result shows all its digits, and converts without losing any."""

import copy
import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import gvan_exact as gv
from gvan_exact.arithmetic.mpmatrix import from_raw

THIRD = "0." + "3" * 40


@pytest.fixture
def result():
    return gv.inverse([0, 3], digits=40)


@pytest.mark.parametrize(
    "view",
    [
        *(lambda m: m, lambda m: m.T, lambda m: m.H, lambda m: m.T.T, lambda m: m.conjugate()),
        *(lambda m: m[1, :], lambda m: m[:, 1], lambda m: m.column(1), lambda m: m.copy()),
        *(copy.copy, copy.deepcopy, lambda m: pickle.loads(pickle.dumps(m))),
    ],
)
def test_views_show_every_digit(result, view):
    seen = view(result)
    assert isinstance(seen, mpmath.matrix)
    for text in (str(seen), repr(seen), seen._repr_latex_(), sympy.latex(seen)):
        assert THIRD in text and THIRD + "3" not in text


def test_transposes_and_conjugates_round_nothing():
    result = gv.inverse([0, 1, 3j], digits=40)
    with mpmath.workdps(100):
        plain = mpmath.matrix(result.tolist())
        expected = plain.T, plain.H, plain[1:, :2]
    assert (result.T, result.H, result[1:, :2]) == expected


def test_a_copy_is_apart_from_its_original(result):
    other = result.copy()
    other[0, 0] = 7
    assert (result[0, 0], list(other)[0], other.tolist()[0]) == (1, 7, [7, 0])  # noqa: RUF015


@pytest.mark.parametrize(
    "call",
    [
        lambda **how: gv.inverse([0, 3, 7], **how),
        lambda **how: gv.inverse([3], **how),
        lambda **how: gv.solve([0, 3j], [1, 2], **how),
        lambda **how: gv.solve([0, 3], [[1], [2]], **how),
        lambda **how: gv.matrix([0, 3], terms=3, **how),
    ],
)
def test_shape_and_array_are_those_of_the_floats(call):
    result, floats = call(digits=40), call(to="float64")
    assert result.shape == np.asarray(result).shape == floats.shape
    assert pickle.loads(pickle.dumps(result)).shape == floats.shape
    assert (2 * result).shape == np.asarray(result + result).shape == floats.shape
    assert list(reversed(result)) == list(result)[::-1]
    assert np.asarray(result).ravel().tolist() == list(result)
    assert (np.asarray(result, floats.dtype) == floats).all()


def test_arithmetic_rounds_to_mpmaths_precision_unless_that_is_raised(result):
    def error(product):
        mantissa, exponent = product[1, 1].man_exp
        return abs(mantissa * Fraction(2) ** exponent - Fraction(1, 9))

    with mpmath.workdps(result.digits):
        precise = result * result
    assert error(precise) < 1e-40 and error(result * result) > 1e-20


def test_latex_has_powers_of_ten_and_a_large_result_stays_text():
    latex = gv.solve([0, 3], ["1e-30", "1-2j"], digits=3)._repr_latex_()
    assert r"1.0 \times 10^{-30}" in latex and r"0.333-0.667\,i" in latex
    assert gv.matrix(range(60), digits=20)._repr_latex_() is None


def test_an_infinity_is_not_taken_for_zero():
    assert from_raw([mpmath.ninf._mpf_]).tolist() == [mpmath.ninf]


def test_changes_show_in_every_view(result):
    result[0, 1], result[1, 1] = 5, 0
    assert (result[0, 1], result[1, 1], result.T[1, 0]) == (5, 0, 5)
    assert list(result)[1::2] == np.asarray(result)[:, 1].tolist() == [5, 0]


def test_a_result_can_be_resized_and_equals_a_plain_matrix():
    result = gv.inverse([0, 2], digits=40)
    result.cols = 3
    assert result.tolist() == [[1, 0, 0], [-0.5, 0.5, 0]]
    assert gv.inverse([0, 2], digits=40) == mpmath.matrix([[1, 0], [-0.5, 0.5]])
    with pytest.raises(IndexError):
        gv.inverse([0, 2], digits=40)[0, 2]


def test_the_last_entry_and_the_last_row():
    assert gv.esp([2, 3, 4], digits=20)[-1] == 24
    assert list(gv.inverse([0, 1, 2], digits=20)[-1, :]) == [0.5, -1, 0.5]


ENDS = st.none() | st.integers(-6, 6)
INDICES = st.integers(-6, 6) | st.builds(slice, ENDS, ENDS, st.sampled_from([None, 2, -1, -3]))


@given(INDICES | st.tuples(INDICES, INDICES), st.sampled_from([lambda m: m, lambda m: 2 * m]))
def test_indices_read_and_write_what_numpys_do(key, change):
    def call(**how):
        nodes = [2, 3, 5]
        return gv.matrix(nodes, terms=4, **how) if type(key) is tuple else gv.esp(nodes, **how)

    result, floats = change(call(digits=20)), change(call(to="float64"))
    try:
        expected = floats[key]
    except IndexError:
        with pytest.raises(IndexError):
            result[key]
        with pytest.raises(IndexError):
            result[key] = 7
        return
    found = result[key]
    assert (list(found) if np.ndim(expected) else [found]) == np.ravel(expected).tolist()
    result[key] = floats[key] = 7
    assert list(result) == floats.ravel().tolist()


@pytest.mark.parametrize(
    "change",
    [
        *(lambda m: m + m, lambda m: 1 - m, lambda m: m @ m, lambda m: m / 2, lambda m: m**2),
        *(lambda m: -m, lambda m: (2 * m).T, lambda m: (2 * m)[:, ::-1], lambda m: (2 * m).copy()),
        lambda m: pickle.loads(pickle.dumps(2 * m)),
    ],
)
def test_negative_indices_survive_arithmetic(change):
    changed = change(gv.matrix([2, 3], digits=20))
    assert changed[-1, -1] == changed[np.int64(1), 1] != 0


@pytest.mark.parametrize("key", [0, (0.5, 0), (0, 0, 0), ([0, 1], 0), (5, slice(None))])
def test_an_index_that_means_nothing_is_an_error_and_no_zero(result, key):
    with pytest.raises((IndexError, TypeError)):
        result[key]


def test_a_vector_can_be_reversed_in_place():
    result = gv.esp([2, 3, 4], digits=20)
    result[::-1] = result
    assert list(result) == [24, 26, 9, 1]


def test_a_sign_change_is_exact_and_a_difference_is_rounded_once(result):
    assert THIRD in str(-result) and (-result)[1, 0] == result[1, 1]
    assert list(result - result.copy()) == [0] * 4
    assert 0 < abs((result - gv.inverse([0, 3], digits=20))[1, 1]) < 1e-20


@pytest.mark.parametrize("name", ["inverse", "det", "eig", "svd", "qr", "lu", "schur", "expm"])
def test_mpmaths_own_functions_see_the_same_matrix(name):
    result, function = gv.matrix([2, 3, 5, -7], digits=20), getattr(mpmath, name)
    assert function(result) == function(mpmath.matrix(result.tolist()))
