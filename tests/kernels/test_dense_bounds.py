"""Each bound of the dense tier holds the exact result, for operands on the edges of their balls."""

import flint
import numpy as np
import pytest
from flint import acb, arb, fmpq, fmpq_mat
from hypothesis import given
from hypothesis import strategies as st

from gvan_exact.kernels import blas, word_matrices
from gvan_exact.kernels.blas import LeftFactor
from gvan_exact.kernels.refinement import Refinement
from gvan_exact.kernels.word_matrices import WordMatrix, plain_product, recurrence_values

pytestmark = pytest.mark.skipif(not word_matrices.are_available(), reason="no machine words")
exact = np.frompyfunc(lambda x: fmpq(*x.as_integer_ratio()), 1, 1)
seeds = st.integers(0, 2**32).map(np.random.default_rng)


def middle(matrix):
    return exact(matrix.midpoint_words).sum(axis=0)


def assert_holds(matrix, real, imag=0):
    distances = (middle(matrix.real) - real) ** 2 + (middle(matrix.imag) - imag) ** 2
    assert (distances <= exact(matrix.planes[3]) ** 2).all()


def drawn(rng, rows, columns, radius=0.0, spread=0):
    """Balls with words that may overlap, and a point on the edge of each."""
    planes = rng.uniform(-1, 1, (4, rows, columns)) * 2.0 ** rng.integers(0, spread + 1, columns)
    planes[:3] *= 2.0 ** -np.cumsum([0, *rng.choice([0, 30, 53], 2)])[:, None, None]
    planes[3] = abs(planes[3]) * radius
    matrix = WordMatrix(planes)
    return matrix, middle(matrix) + exact(planes[3] * rng.choice([-1, 1], (rows, columns)))


def test_arbs_balls_become_words():
    with flint.ctx.workprec(192):
        balls = [arb(1) / 3, arb(5), arb(0), arb(2**70 + 1), arb(1, 0.25), arb(2) ** -1100]
        found = WordMatrix.of(np.array(balls))
        discs = WordMatrix.of(np.array([acb(arb(1, 3), arb(2, 4)), arb(1) / 3]))
        assert np.isnan((WordMatrix.of(arb(2) ** 1100) * 1.0).planes[3]).all()
    assert_holds(found, np.array([fmpq(1, 3), 5, 0, 2**70 + 1, fmpq(5, 4), fmpq(1, 2**1100)]))
    assert found.radius[0, 0] < 2.0**-158 and not found.radius[0, 1:4].any()
    assert_holds(discs, np.array([4, fmpq(1, 3)]), np.array([6, 0]))


@pytest.mark.parametrize("seed", range(12))
def test_entrywise_arithmetic_broadcasts(instruction_set, seed):
    rng, radius = np.random.default_rng(seed), [0, 2.0**-40][seed % 2]
    rows, columns = rng.integers(1, 10, 2)
    (a, x), (b, y) = drawn(rng, rows, columns, radius), drawn(rng, 1, columns, radius)
    (c, z), doubles = drawn(rng, 1, rows, radius), rng.normal(size=(rows, columns))
    assert_holds(a.times_plus(b, c.T), x * y + z.T)
    assert_holds(a.T * doubles.T - c, (x * exact(doubles)).T - z)
    a, b = a + 0, b + 0  # A reciprocal starts from the first word.
    assert_holds(2 - a / b, 2 - x / y)
    w = a + b * 1j
    assert_holds(w * w.conjugate() + c.T * w, x * x + y * y + z.T * x, z.T * y)
    assert_holds(1 / w, x / (x * x + y * y), -y / (x * x + y * y))


def test_an_underflow_voids_the_bounds(instruction_set):
    tiny = WordMatrix.of(np.array([1, 0.1 * 2.0**-600]))
    assert np.isnan((tiny * tiny).radius).all()
    assert np.isnan(plain_product(tiny, tiny.T).radius).all()


def test_operands_that_do_not_fit_are_refused():
    a, b = WordMatrix.of(np.ones((2, 5))), WordMatrix.of(np.ones((3, 5)))
    for operation in (WordMatrix.__add__, plain_product, recurrence_values):
        with pytest.raises(ValueError, match="do not fit"):
            operation(a, b)


@given(seeds, st.sampled_from([10, 50, 100, 150]), st.sampled_from([0, 1]), st.sampled_from([0, 1]))
def test_products(rng, bits, left_radius, right_radius):
    rows, inner, columns = rng.integers(1, [11, 10, 4])
    a, x = drawn(rng, rows, inner, left_radius, rng.choice([0, 60]))
    b, y = drawn(rng, inner, columns, right_radius, 60)
    assert_holds(plain_product(a, b), x @ y)
    assert_holds(LeftFactor(a, bits).by_digits(b), x @ y)
    assert_holds(LeftFactor(a, bits).by_digits(a.T), x @ x.T)


@pytest.mark.parametrize("inner", [1, 7, 8, 30, 127, 512, 2000])
def test_the_largest_digits_still_multiply_exactly(inner):
    """Every digit of each of the three words is nearly half the base, and all have one sign."""
    rng, shape = np.random.default_rng(inner), (3, 2, inner)
    base = LeftFactor(WordMatrix.of(np.ones(inner))).base
    planes = np.zeros((4, *shape[1:]))
    planes[:3] = sum((base / 2 - rng.integers(1, 9, shape)) / base**k for k in (2, 3))
    planes[0] += 1 - 4 / base
    a = WordMatrix(planes)
    found = LeftFactor(a).by_digits(a.T)
    assert_holds(found, middle(a) @ middle(a).T)
    assert found.radius.max() < 2.0**-130


def test_a_complex_product_by_digits(monkeypatch):
    monkeypatch.setattr(blas, "uses_blas", lambda *sides: True)
    rng = np.random.default_rng(0)
    (a, p), (b, q), (c, r), (d, s) = (drawn(rng, *n, 1e-30) for n in [(3, 5)] * 2 + [(5, 2)] * 2)
    assert_holds(blas.product(a + b * 1j, c + d * 1j), p @ r - q @ s, p @ s + q @ r)
    assert_holds(blas.product(a, c + d * 1j), p @ r, p @ s)


def test_an_upper_product_survives_rounding_and_underflow():
    for row in ([1.0] + [2.0**-54] * 3, [2.0**-600]):
        x = np.array([row])
        for y in (x, np.ones_like(x)):
            assert exact(blas.upper_product(x, y.T))[0, 0] >= (exact(x) @ exact(y).T)[0, 0]


def by_recurrence(t, steps):
    rows = [0 * t, 0 * t + 1]
    for a, b, c in steps.T:
        rows.append((t * a + b) * rows[-1] - rows[-2] * c)
    return np.array(rows[1:])


@given(seeds, st.sampled_from([0, 2.0**-100, 2.0**-3, 4]), st.integers(0, 3))
def test_any_recurrence(rng, radius, wide):
    """One of t, a, b and c has a radius. Some of the steps have c = 0, or start from 0."""
    t, points = drawn(rng, 1, 5, radius * (wide == 3))
    rows = [drawn(rng, 1, 7, radius * (wide == k)) for k in range(3)]
    steps, numbers = WordMatrix.blocks([[row] for row, _ in rows]), np.vstack([x for _, x in rows])
    for row, column in rng.integers(0, [3, 3], (rng.integers(6), 2)):
        steps.planes[:, row, column], numbers[row, column] = 0, fmpq(0)
    assert_holds(recurrence_values(t, steps), by_recurrence(points[0], numbers))


@pytest.mark.parametrize("radius", [0, 2.0**-90])
def test_a_long_recurrence_loses_few_bits(instruction_set, radius):
    n, x = 150, np.array([-1, -0.9999, -0.7, 0, 1e-17, 0.3, 0.5, 0.99, 1, 1.001])
    legendre = np.array([[fmpq(2 * j + 1, j + 1), fmpq(0), fmpq(j, j + 1)] for j in range(n)]).T
    chebyshev = np.array([[fmpq(2 - (j == 0)), fmpq(0), fmpq(1)] for j in range(n)]).T
    t = WordMatrix.of(x) * 1.0
    t.planes[3] = radius
    for numbers in (legendre, chebyshev):
        with flint.ctx.workprec(192):
            found = recurrence_values(t, WordMatrix.of(np.frompyfunc(arb, 1, 1)(numbers)))
        assert_holds(found, by_recurrence(exact(x) + exact(radius), numbers))
        assert found.radius[:, :-1].max() < 8 * n**3 * max(radius, 2.0**-159)


def enclosures(matrix, sides, may_precondition=False):
    found = []

    def keep(columns, enclosure):
        found.append((columns, enclosure))
        return np.ones(len(columns), bool)

    with np.errstate(all="ignore"):
        Refinement(matrix, may_precondition).solve(sides, keep)
    return found


def assert_each_holds(found, matrix, sides):
    truth = np.array(fmpq_mat(matrix.tolist()).solve(fmpq_mat(sides.tolist())).tolist())
    for columns, enclosure in found:
        assert_holds(enclosure, truth[:, columns])


@given(seeds, st.sampled_from([0, 1e-20, 0.02]), st.sampled_from([0, 1e-20, 1]), st.booleans())
def test_every_step_encloses_the_solution(rng, radius, sides_radius, may_precondition):
    n = rng.integers(1, 6)
    (a, x), (b, y) = drawn(rng, n, n, radius, 40), drawn(rng, n, 3, sides_radius, 40)
    a = a * (scales := 2.0 ** rng.integers(-30, 30, (n, 1)))
    found = enclosures(a, b * scales, may_precondition)
    assert found or radius > 1e-9
    if found:
        assert_each_holds(found, x, y)


@pytest.mark.parametrize("wrong", [0, 1e-9, 0.3, 0.49, -0.49, 0.7, 2])
def test_nothing_is_assumed_of_lapack(monkeypatch, wrong):
    invert = np.linalg.inv
    monkeypatch.setattr(np.linalg, "inv", lambda a: invert(a) * (1 - wrong))
    for a in ([[3.0]], [[2.0, 1], [1, 3]]):
        a, b = np.array(a), np.ones((len(a), 1))
        found = enclosures(WordMatrix.of(a), WordMatrix.of(b))
        assert bool(found) == (wrong < 0.5)
        assert_each_holds(found, exact(a), exact(b))


def test_a_wide_matrix_is_solved_for_each_of_its_points():
    a = WordMatrix(np.array([1.0, 0, 0, 0.45]).reshape(4, 1, 1))
    found = enclosures(a, WordMatrix.of(1.0))
    assert found
    for edge in (1 - exact(0.45), 1 + exact(0.45)):
        assert_each_holds(found, np.array([[edge]]), exact(np.ones((1, 1))))


def test_a_preconditioner_reaches_hilberts_matrix_of_18_rows():
    hilbert, sides = np.array(fmpq_mat.hilbert(18, 18).tolist()), np.eye(18)
    with flint.ctx.workprec(192):
        a = WordMatrix.of(np.frompyfunc(arb, 1, 1)(hilbert))
    assert not enclosures(a, WordMatrix.of(sides))
    found = enclosures(a, WordMatrix.of(sides), may_precondition=True)
    assert_each_holds(found, hilbert, exact(sides))
    assert (found[-1][1].radius < 2.0**-50 * abs(found[-1][1].head).max()).all()


@pytest.mark.parametrize("may_precondition", [False, True])
def test_a_singular_matrix_gives_nothing(may_precondition):
    for a in (np.zeros((2, 2)), np.arange(9.0).reshape(3, 3), np.arange(25.0).reshape(5, 5) ** 2):
        assert not enclosures(WordMatrix.of(a), WordMatrix.of(a), may_precondition)


@pytest.mark.parametrize("words", [[1, 0.4, 0], [1, 0, -0.4]])
def test_the_lower_words_need_not_be_small(words):
    a = WordMatrix(np.array([*words, 0.0]).reshape(4, 1, 1))
    found = enclosures(a, WordMatrix.of(1.0))
    assert found
    assert_each_holds(found, middle(a), exact(np.ones((1, 1))))


def test_widening_rounds_up():
    ball = WordMatrix(np.array([0.0, 0, 0, 1]).reshape(4, 1, 1))
    ball.widen(2.0**-60)
    assert_holds(ball, 1 + exact(2.0**-60))
