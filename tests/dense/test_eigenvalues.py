"""Each step of the proof of an eigenvalue, on matrices whose eigenvalues are known exactly."""

import random

import numpy as np
import pytest
from flint import acb, arb, fmpq, fmpq_mat

from gvan_exact.dense import dominant
from gvan_exact.dense import eigenvalues as spectral
from gvan_exact.dense.strips import Strips
from gvan_exact.dense.tridiagonal import Tridiagonal
from gvan_exact.values.precision import working_precision

TINY = fmpq(1, 2**70)
SPECTRA = {
    "apart": [9, 5, 2, 1, -3],
    "multiple": [4, 4, 4, 1, 1],
    "clustered": [1 + 2 * TINY, 1 + TINY, 1, TINY],
    "deficient": [3, 1, 0, 0],
    "scalar": [2, 2, 2],
    "pair": [fmpq(1, 3), fmpq(1, 7)],
    "single": [fmpq(5, 3)],
}
PRECISIONS = [*range(2, 20), 24, 30, 40, 53, 64, 100, 200]


def with_spectrum(values, is_complex, seed=0):
    """The parts of Q·diag(values)·Q*, for Q the Cayley transform of a skew-Hermitian matrix."""
    n, draw = len(values), random.Random(seed)
    a, b = (np.array([[draw.randint(-2, 2) for _ in values] for _ in values]) for _ in range(2))
    real, imag = a - a.T, (b + b.T) * is_complex
    skew = fmpq_mat(np.block([[real, -imag], [imag, real]]).tolist())
    one = fmpq_mat(np.eye(2 * n, dtype=int).tolist())
    q = (one - skew) * (one + skew).inv()
    diagonal = fmpq_mat(np.diag(np.array(values * 2, object)).tolist())
    whole = np.array((q * diagonal * q.transpose()).tolist(), object)
    return whole[:n, :n], whole[n:, :n] if is_complex else None


def as_balls(real, imag):
    return np.frompyfunc(arb, 1, 1)(real) if imag is None else np.frompyfunc(acb, 2, 1)(real, imag)


def holds(ball, value):
    with working_precision(10_000):
        return not ball.is_finite() or ball.overlaps(arb(value))


@pytest.mark.parametrize("is_complex", [False, True])
@pytest.mark.parametrize("name", SPECTRA)
def test_enclosures_hold_the_eigenvalues_at_every_precision(name, is_complex):
    values = SPECTRA[name]
    parts = with_spectrum(values, is_complex)
    for bits in PRECISIONS:
        with working_precision(bits):
            found = spectral.eigenvalues(as_balls(*parts), list(range(len(values))))
            top = dominant.dominant_eigenvalue(as_balls(*parts), bits)
        assert all(map(holds, found, values)), bits
        assert top is None or holds(top, values[0]), bits
        assert bits < 40 or all(ball.rad() < 2.0 ** (22 - bits) for ball in found)


@pytest.mark.parametrize("is_complex", [False, True])
@pytest.mark.parametrize("name", SPECTRA)
def test_the_reduction_moves_no_eigenvalue_past_its_bound(name, is_complex):
    """Without the width that counting adds, which would hide a missing term."""
    values = SPECTRA[name]
    for bits in PRECISIONS:
        with working_precision(bits):
            reduced, slack = spectral.tridiagonalise(
                as_balls(*with_spectrum(values, is_complex, bits))
            )
        if not slack.is_finite():
            assert bits < 10
            continue
        with working_precision(600):
            found = reduced.eigenvalues(list(range(len(values))))
            assert all(holds(ball + arb(0, slack), v) for ball, v in zip(found, values)), bits


@pytest.mark.parametrize("place", [(0, 0), (0, 1), (0, 3), (1, 1), (1, 2), (1, 3), (2, 3), (3, 3)])
@pytest.mark.parametrize("corner", [0, 1])
def test_the_radius_of_any_one_entry_counts(place, corner):
    middle = np.array([[2, corner, 0, 0], [corner, 2, 0, 0], [0, 0, 2, 0], [0, 0, 0, 2]], float)
    middle[0, 1] = middle[1, 0] = corner / 4
    balls = as_balls(middle, None)
    balls[place] = balls[place[::-1]] = arb(middle[place], 0.5)
    with working_precision(100):
        found = spectral.eigenvalues(balls, [0, 1, 2, 3])
    for shift in (-0.499, 0.499):
        moved = middle.copy()
        moved[place] = moved[place[::-1]] = middle[place] + shift
        assert all(map(holds, found, np.linalg.eigvalsh(moved)[::-1].tolist()))


def test_a_wrong_approximate_eigenvalue_is_rejected(monkeypatch):
    matrix = Tridiagonal([arb(2)] * 3, [arb(1)] * 2)  # It has 2 + √2, 2 and 2 − √2.
    with working_precision(100):
        radius, top = arb(2.0**-80), (2 + arb(2).sqrt()).mid()
        assert matrix.enclosure(0, top, radius).rel_accuracy_bits() > 75
        for k, guess in [(0, top + 2 * radius), (0, top - 2 * radius), (1, top), (0, arb(2))]:
            assert not matrix.enclosure(k, guess, radius).is_finite()
        monkeypatch.setattr(Tridiagonal, "guesses", lambda _: [top, arb(2.001), 4 - top])
        assert [ball.is_finite() for ball in matrix.eigenvalues([0, 1, 2])] == [True, False, True]


def test_a_pivot_that_holds_zero_counts_nothing():
    matrix = Tridiagonal([arb(2)] * 3, [arb(1)] * 2)
    assert [matrix.count_above(arb(x)) for x in (0, 1.5, 2.5, 4)] == [3, 2, 1, 0]
    assert matrix.count_above(arb(2)) is None
    assert Tridiagonal([arb(2)], []).count_above(arb(2, 0.1)) is None


@pytest.mark.parametrize("is_complex", [False, True])
@pytest.mark.parametrize("bits", [6, 8, 12, 20, 40])
def test_scales_that_the_precision_cannot_span(bits, is_complex):
    big = 2 ** (bits + 1)
    real = np.array([[4 * big**2, big, 3 * big], [big, 3, 1], [3 * big, 1, 5]], object)
    imag = np.array([[0, big, -big], [-big, 0, -1], [big, 1, 0]], object) * is_complex
    with working_precision(bits):
        found = spectral.eigenvalues(as_balls(real, imag if is_complex else None), [0, 1, 2])
    with working_precision(400):
        doubled = fmpq_mat(np.block([[real, -imag], [imag, real]]).tolist())
        roots = [z.real for z, _ in doubled.charpoly().complex_roots()][::-1]
        assert all(map(holds, found, roots))
    assert bits < 20 or all(ball.rel_accuracy_bits() > bits - 18 for ball in found)


def test_a_split_by_scales_counts_the_coupling():
    with working_precision(100):  # The diagonal has a steep drop, but the matrix is not graded.
        found = spectral.eigenvalues(
            as_balls(np.array([[1, 0.25], [0.25, 2.0**-300]]), None), [0, 1]
        )
        assert all(map(holds, found, [(1 + s * arb(1.25).sqrt()) / 2 for s in (1, -1)]))


def test_a_separated_largest_eigenvalue_is_found_alone():
    for is_complex in (False, True):
        with working_precision(300):
            balls = as_balls(*with_spectrum(SPECTRA["apart"], is_complex))
            found = dominant.dominant_eigenvalue(balls, 250)
            double = as_balls(*with_spectrum(SPECTRA["multiple"], is_complex))
            assert dominant.dominant_eigenvalue(double, 250) is None
        assert holds(found, 9) and found.rel_accuracy_bits() >= 250


def test_a_cluster_within_the_tolerance_keeps_its_width():
    with working_precision(100):
        found = dominant.dominant_eigenvalue(as_balls(np.diag([1 + 2.0**-40, 1, 1]), None), 30)
    assert holds(found, 1 + 2.0**-40) and found.rel_accuracy_bits() > 30


def test_temples_bound_holds_for_any_vector():
    matrix, draw = Strips(as_balls(np.diag([3.0, 2.0, 1.0]), None)), random.Random(0)
    finite = 0
    for _ in range(50):
        v = as_balls(np.array([draw.uniform(-s, s) for s in (9, 4, 0.1)]), None)
        ball, _ = dominant.temple_enclosure(matrix, v, arb(2))
        assert holds(ball, 3)
        finite += ball.is_finite()
    assert finite > 40
    assert not dominant.temple_enclosure(matrix, as_balls(np.eye(3)[1], None), arb(2))[
        0
    ].is_finite()


def test_a_wrong_eigendecomposition_in_doubles_proves_nothing_wrong(monkeypatch):
    matrix = np.diag([0.1, 0.5, 0.6])
    w, x = np.linalg.eigh(matrix)
    assert 0.5 < dominant.second_eigenvalue_bound(matrix, w, x) < 0.5 + 1e-12
    stretch = np.array([1, 1 + 1e-4, 1])
    for claim in [(w - 1e-4, x), (w / stretch**2, x * stretch), (w, x[::-1]), (w * np.nan, x)]:
        assert dominant.second_eigenvalue_bound(matrix, *claim) >= 0.5
    right = np.linalg.eigh
    monkeypatch.setattr(np.linalg, "eigh", lambda a: (right(a)[0], right(a)[1][:, [0, 2, 1]]))
    assert dominant.dominant_eigenvalue(as_balls(matrix, None), 40) is None


def test_wide_balls_may_hide_a_larger_second_eigenvalue():
    balls = as_balls(np.diag([3.0, 2.0, 1.0]), None)
    balls[1, 1] = arb(2, 1.5)
    found = dominant.dominant_eigenvalue(balls, 40)
    assert found is None or holds(found, 3.5)


def test_strips_act_as_one_matrix(monkeypatch):
    monkeypatch.setattr("gvan_exact.dense.strips._BITS_AT_ONCE", 1000)
    with working_precision(100):
        balls = as_balls(*with_spectrum(SPECTRA["apart"], True))
        assert len(Strips(balls).strips) == 3
        found = spectral.eigenvalues(balls, [0, 1, 2, 3, 4])
    assert all(map(holds, found, SPECTRA["apart"])) and all(map(arb.is_finite, found))
