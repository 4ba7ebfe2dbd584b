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
