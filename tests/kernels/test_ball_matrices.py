"""Products and solutions in pieces enclose the exact ones."""

import numpy as np
import pytest
from flint import acb, arb, fmpq_mat

from gvan_exact.kernels import ball_matrices as dense
from gvan_exact.values.precision import working_precision


@pytest.fixture(autouse=True)
def small_pieces(monkeypatch):
    monkeypatch.setattr(dense, "_WORK_AT_ONCE", 100)
    monkeypatch.setattr(dense, "_PANEL", 3)


@pytest.mark.parametrize("kind", [arb, acb])
@pytest.mark.parametrize("seed", range(4))
def test_pieces_enclose_the_exact_result(kind, seed):
    rng = np.random.default_rng(seed)
    a, b = rng.integers(-9, 9, (8, 8)), rng.integers(-9, 9, (8, 5))
    a[0, 0] = 0
    exact, right = fmpq_mat(a.tolist()), fmpq_mat(b.tolist())
    truth = [*(exact * right).entries(), *exact.solve(right).entries()]
    a, b = (np.frompyfunc(kind, 1, 1)(m.astype(object)) for m in (a, b))
    for bits in (2, 5, 12, 30, 100):
        with working_precision(bits):
            pieces = dense.BallMatrices(bits, kind is arb)
            found = [*pieces.product(a, b).flat, *pieces.solve(a, b).flat]
        with working_precision(400):
            assert all(ball.overlaps(kind(value)) for ball, value in zip(found, truth, strict=True))
    assert all(ball.rad() < 2.0**-50 for ball in found)


def test_a_singular_matrix_has_no_finite_solution():
    matrix = np.frompyfunc(arb, 1, 1)(np.arange(49.0).reshape(7, 7))
    assert not any(
        z.is_finite() for z in dense.BallMatrices(53, True).solve(matrix, matrix[:, :1]).flat
    )


def _lost_bits(matrix, kind, bits):
    exact = fmpq_mat(matrix)
    truth = exact.solve(fmpq_mat([[1]] * exact.nrows())).entries()
    with working_precision(bits):
        balls = np.frompyfunc(kind, 1, 1)(np.array(exact.tolist()))
        found = dense.BallMatrices(bits, kind is arb).solve(balls, balls[:, :1] * 0 + 1)[:, 0]
    with working_precision(4 * bits):
        assert all(ball.contains(kind(value)) for ball, value in zip(found, truth, strict=True))
    return bits - min(ball.rel_accuracy_bits() for ball in found)


@pytest.mark.parametrize("kind", [arb, acb])
def test_a_preconditioner_saves_more_than_a_bit_a_row(kind, monkeypatch):
    random = np.random.default_rng(0).integers(-99, 99, (48, 48)).tolist()
    powers = [[(i + 1) ** (2 * j + 1) for j in range(30)] for i in range(30)]
    for matrix, work_at_once in ((random, 100), (powers, 10**6)):  # LAPACK's inverse, and Arb's.
        monkeypatch.setattr(dense, "_WORK_AT_ONCE", work_at_once)
        with monkeypatch.context() as plain:
            plain.setattr(dense, "_FEW_ROWS", 100)
            without = _lost_bits(matrix, kind, 160)
        assert _lost_bits(matrix, kind, 160) < without - len(matrix)
    with working_precision(64):
        singular = np.frompyfunc(kind, 1, 1)(np.arange(400.0).reshape(20, 20))
        found = dense.BallMatrices(64, kind is arb).solve(singular, singular[:, :1])
    assert not any(z.is_finite() for z in found.flat)
