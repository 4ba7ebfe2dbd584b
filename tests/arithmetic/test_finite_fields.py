from functools import partial

import numpy as np
import pytest
from flint import fmpz_mod_ctx, fmpz_mod_mat
from hypothesis import given
from hypothesis import strategies as st

import gvan_exact as gv

BN254 = 21888242871839275222246405745257275088548364400416034343698204186575808495617


@given(
    st.sampled_from([2, 3, 257, 2**32 + 15, 2**61 - 1, 2**63 - 25, 2**64 - 59, BN254]), st.data()
)
def test_prime_fields_agree_with_elimination(p, data):
    element = st.integers(0, p - 1) | st.integers(max(0, p - 3), p - 1)
    x = data.draw(st.lists(element, min_size=1, max_size=12, unique=True))
    matrix = fmpz_mod_mat([[pow(t, j, p) for j in range(len(x))] for t in x], fmpz_mod_ctx(p))
    truth = np.array([list(map(int, row)) for row in matrix.inv().tolist()], object)
    field, y = gv.GF(p), np.array([t * t + 1 for t in x], object)
    assert gv.inverse(x, to=field).tolist() == truth.tolist()
    assert gv.solve(x, y, to=field).tolist() == (truth @ y % p).tolist()
    assert gv.solve(x, y, to=field, layout="paper").tolist() == (truth.T @ y % p).tolist()
    assert gv.det(x, to=field) == int(matrix.det())
    assert gv.methods.inverse(x, backend=field).tolist() == truth.tolist()


def times(a, b, modulus):
    product = 0
    for bit in f"{b:08b}":
        product = product << 1 ^ (modulus if product & 0x80 else 0) ^ (a if bit == "1" else 0)
    return product


@given(
    st.lists(st.integers(0, 255), min_size=1, max_size=10, unique=True),
    st.sampled_from([0x11D, 0x11B]),
)
def test_byte_fields_agree_with_carryless_multiplication(x, modulus):
    message, field = [(37 * k + 5) % 256 for k in range(len(x))], gv.GF(2**8, modulus=modulus)
    code = [0] * len(x)
    for coefficient in reversed(message):
        code = [times(value, t, modulus) ^ coefficient for value, t in zip(code, x)]
    assert gv.solve(x, code, to=field).tolist() == message
    assert (
        gv.interpolate(
            range(len(x)), gv.interpolate(x, code, range(len(x)), to=field), x, to=field
        ).tolist()
        == code
    )
    for method in ("closed-form", "eisinberg", "man", "parker-traub", "bjorck-pereyra"):
        assert gv.methods.solve(x, code, method, field, esp="yang").tolist() == message


def test_the_other_jobs_are_the_rational_answers_reduced():
    x, field = [1, 2, 5, 7], gv.GF(101)
    for job in (
        lambda **to: gv.fit(x, [3, 1, 4, 1], 2, **to),
        lambda **to: gv.derivative_weights(x, 2, "1/2", **to),
        lambda **to: gv.quadrature_weights(x, -1, 3, **to),
        lambda **to: gv.esp(x, 2, True, **to),
        lambda **to: gv.inverse([*x, "oo"], multiplicities=[1, 3, 1, 1, 1], **to),
        lambda **to: gv.partial_fractions([1, 1], x, multiplicities=[2, 1, 1, 1], **to)[0],
    ):
        assert job(to=field).ravel().tolist() == [r.p * pow(r.q, -1, 101) % 101 for r in job()]


def test_odd_extensions_and_the_default_modulus():
    assert gv.GF(2**8).modulus == 0x11D
    assert gv.matrix([3, 4, 5], to=gv.GF(9, modulus=10))[:, 2].tolist() == [2, 6, 3]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: gv.GF(6), "not a power of a prime"),
        (lambda: gv.GF(36), "not a power of a prime"),
        (lambda: gv.GF(2**8, modulus=0x11C), "reducible"),
        (lambda: gv.GF(2**8, modulus=0x1D), "degree 4, not 8"),
        (lambda: gv.GF(7, modulus=3), "no modulus"),
        (lambda: gv.inverse([1, 256], to=gv.GF(256)), "use 0 to 255"),
        (lambda: gv.inverse([1, "1/7"], to=gv.GF(7)), "denominator"),
        (lambda: gv.inverse([1, 8], to=gv.GF(7)), "equal in GF"),
        (lambda: gv.inverse([1], multiplicities=[3], to=gv.GF(2)), "division"),
        (lambda: gv.cond([1, 2], to=gv.GF(7)), "no norms"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(gv.GvanError, match=message):
        call()


def test_what_holds_over_the_rationals_is_not_assumed_of_labels():
    field, x = gv.GF(256), gv.nodes.chebyshev_lobatto(3, 1, 5)
    matrix = gv.derivative_weights(x, 1, x, to=field)
    squares = [field.matmul([t], [t]) for t in (1, 3, 5)]
    assert (
        field.matmul(matrix, [[1, t, int(s)] for t, s in zip((1, 3, 5), squares)]).tolist()
        == [[0, 1, 0]] * 3
    )
    field, basis = gv.GF(49), gv.bases.powers([0, 2], interval=(1, 7))  # 3 and 5 map to ±1/3.
    v, inverse = (f([3, 5], basis=basis, to=field) for f in (gv.matrix, gv.inverse))
    assert field.matmul(v, inverse).tolist() == [[1, 0], [0, 1]]
    assert gv.det([3, 5], basis=basis, to=field) == 12


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (partial(gv.partial_fractions, "(s+1)*(s+3)", [1, 2, 3]), "list of coefficients"),
        (partial(gv.partial_fractions, np.polynomial.Chebyshev([2, 0, 1]), [1, 2]), "coefficients"),
        (partial(gv.esp, gv.nodes.chebyshev_lobatto(3, 1, 5)), "not as a family"),
        (partial(gv.pinv, [3, 5], basis=gv.bases.powers([0, 2], interval=(1, 7))), "rank"),
        (partial(gv.lstsq, [3, 5], [1, 2], basis=gv.bases.powers([0, 2], interval=(1, 7))), "rank"),
    ],
)
def test_rational_arithmetic_on_labels_is_refused(call, message):
    with pytest.raises(gv.BackendError, match=message):
        call(to=gv.GF(49))
    assert len(call(to=gv.GF(101))) > 1


SMALL_FIELDS = [gv.GF(2**8, modulus=0x11B), gv.GF(2**4), gv.GF(3**3), gv.GF(257), gv.GF(2**31 - 1)]
LINEAR = [
    lambda y, field: gv.solve([1, 2, 5, 7], y, to=field, layout="decreasing"),
    lambda y, field: gv.solve([1, 2, 5, 7], y, to=field, layout="paper"),
    lambda y, field: gv.solve([1, 2], y, to=field, multiplicities=[2, 2]),
    lambda y, field: gv.interpolate([1, 2, 5, 7], y, [0, 5, 9], to=field),
    lambda y, field: gv.fit([1, 2, 5, 11], y, 1, to=field),
    lambda y, field: field.matmul([[0, 1, 2, 3], [9, 0, 4, 15]], y),
]


@pytest.mark.parametrize("field", SMALL_FIELDS, ids=repr)
@pytest.mark.parametrize("answer", LINEAR)
def test_many_columns_by_tables_are_those_of_flint(answer, field, monkeypatch):
    data = np.random.default_rng(0).integers(0, field.order, (4, 70))
    data[:, 0], data[:, 1], data[0, 2] = 0, field.order - 1, -3 * (field.degree == 1)
    monkeypatch.setattr("gvan_exact.arithmetic.tables._COLUMNS_AT_ONCE", 100)
    with monkeypatch.context() as patch:
        patch.setattr(gv.GF, "_labels", lambda *_: None)
        expected = answer(data, field)
    monkeypatch.setattr("gvan_exact.posing.asking.answer", None)
    for columns in (data, data.tolist()):
        found = answer(columns, field)
        assert found.dtype == expected.dtype and np.array_equal(found, expected)


def test_many_columns_with_gaps_weights_or_a_stranger():
    field, data = gv.GF(101), np.arange(160.0).reshape(4, 40) ** 2
    weights, gappy = data % 3 + 1, np.where(data == 4, np.nan, data)
    found = gv.fit(range(4), data, 1, weights=weights, to=field)[:, 5]
    assert (found == gv.fit(range(4), data[:, 5], 1, weights=weights[:, 5], to=field)).all()
    found = gv.fit(range(4), gappy, 1, missing="drop", to=field)[:, 2]
    assert (found == gv.fit([1, 2, 3], data[1:, 2], 1, to=field)).all()
    halves = gv.solve(iter(range(4)), data / 2, to=field)
    assert (2 * halves % 101 == gv.solve(range(4), data, to=field)).all()
    with pytest.raises(gv.BackendError, match="in rhs, 16 is not an element"):
        gv.solve(range(4), data, to=gv.GF(16))


def test_bytes_are_data_in_a_finite_field_only():
    field, rows = gv.GF(2**8), [b"Reed", b"Solo", b"mon!"]
    code = gv.interpolate(b"\0\1\2", rows, range(5), to=field)
    assert code[:3].tolist() == list(map(list, rows))
    assert gv.solve([0, 1], b"ab", to=field).tolist() == [97, 97 ^ 98]
    with pytest.raises(gv.InputError, match="ragged"):
        gv.solve([0, 1], [b"ab", b"c"], to=field)
    with pytest.raises(gv.InputError, match="only in a finite field"):
        gv.solve([0, 1], [b"1.5", b"2.5"])
