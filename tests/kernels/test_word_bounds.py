"""Each error bound of the C extension alone, against fractions. The bounds claim to hold whatever
the sizes of the words, so these overlap and cancel too."""

import cmath
import math
from fractions import Fraction
from itertools import product
from random import Random

import numpy as np
import pytest

from gvan_exact.kernels import words
from gvan_exact.kernels.moments import Points, enclosed_moments, exact_moments
from gvan_exact.parsing.objects import read_vector
from gvan_exact.proof.result_type import HOLDS_ZERO, OPEN, SETTLED
from gvan_exact.values.doubles import as_doubles
from gvan_exact.values.precision import working_precision
from validation.campaign import promises
from validation.campaign.rationals import ONE, ZERO, Q, total

pytestmark = pytest.mark.usefixtures("instruction_set")
variants = pytest.mark.parametrize(("parts", "count"), [(1, 2), (1, 3), (2, 2), (2, 3)])
DOUBLE = words.WordFormat(53, 1022)


def random_ball(draw, parts, count, is_exact=False):
    raw, size = [0.0] * 7, draw.choice([0, 0, draw.randint(-60, 60)])
    gap = draw.choice([53, 53, 54, 30, 0])
    for part in range(parts):
        for k in range(count):
            word = draw.choice([draw.uniform(-2, 2)] * 5 + [1.0, -1.0, 0.0, 1 + 2**-52])
            raw[3 * part + k] = math.ldexp(word, size - gap * k)
    if not is_exact and draw.random() < 0.4:
        raw[6] = math.ldexp(draw.random(), size - draw.choice([1, 3, 20, 53 * count]))
    return raw


def midpoint(raw):
    return Q(sum(map(Fraction, raw[:3])), sum(map(Fraction, raw[3:6])))


def on_the_edge(draw, raw, parts):
    """Where a bound that is short by one rounding shows."""
    turns = [ONE] if parts == 1 else [ONE, Q(Fraction(3, 5), Fraction(4, 5)), Q.of(1j)]
    return midpoint(raw) + draw.choice(turns) * draw.choice([1, -1]) * raw[6]


def operations(a, b, c, parts, count, exponent=0, wanted=DOUBLE):
    given = np.array([*a, *b, *c, exponent], float).view(float if parts == 1 else complex)
    return words.raw_balls("operations", [given], 0, 12, parts, count, wanted)


def chebyshev_steps(a, s, c, steps):
    last = before = ZERO
    for j in range(steps):
        last, before = (a if j % 3 else c) + s * last - before, last
    return last


# The line of each, the words that a and b may have if they must be exact, and the exact operation.
OPERATIONS = {
    "add": (0, None, None, lambda a, b, c, n: a + b),
    "multiply": (1, None, None, lambda a, b, c, n: a * b),
    "multiply_add": (2, None, None, lambda a, b, c, n: a * b + c),
    "times one word": (3, None, 1, lambda a, b, c, n: a * b + c),
    "times two words": (4, None, 2, lambda a, b, c, n: a * b + c),
    "difference": (5, 1, 1, lambda a, b, c, n: a - b),
    "reciprocal": (6, None, None, lambda a, b, c, n: ONE / a),
    "floored": (7, None, None, lambda a, b, c, n: a),
    "rescaled": (8, None, None, lambda a, b, c, n: a),
    "chebyshev_quotient": (9, None, None, chebyshev_steps),
    "divided": (10, None, None, lambda a, b, c, n: a / b),
}


@variants
@pytest.mark.parametrize("name", OPERATIONS)
def test_each_ball_holds_the_exact_result(name, parts, count):
    line, a_words, b_words, exact = OPERATIONS[name]
    draw, checked, trials = Random(name), 0, 25 if name == "chebyshev_quotient" else 120
    for _ in range(trials):
        balls = [random_ball(draw, parts, n or count, bool(n)) for n in (a_words, b_words, None)]
        if name == "floored" and draw.random() < 0.5:
            balls[0] = [math.ldexp(word, -400) for word in balls[0]]
        found = operations(*balls, parts, count)
        if found is not None and np.isfinite(found[line]).all():
            truth = exact(*(on_the_edge(draw, ball, parts) for ball in balls), 22 // parts)
            assert (truth - midpoint(found[line])).norm() <= Fraction(found[line, 6]) ** 2, balls
            checked += 1
    assert checked > trials // 4


@pytest.mark.parametrize("parts", [1, 2])
def test_a_third_word_that_two_cannot_hold_joins_the_radius(parts):
    ball = [1, 0, 2**-110, 0, 0, 2**-108 * (parts - 1), 0]
    found = operations(ball, [0] * 7, [0] * 7, parts, 2)[0]
    assert (midpoint(ball) - midpoint(found)).norm() <= Fraction(found[6]) ** 2


def test_a_quotient_that_is_a_double_is_exact():
    assert operations([21] + [0] * 6, [3] + [0] * 6, [0] * 7, 1, 3)[10].tolist() == [7] + [0] * 6


@pytest.mark.parametrize("s", [[2, 0.5, 0, 0, 0, 0, 0], [2, 0, 0, 0, 0, 0, 0.5]])
def test_chebyshevs_bound_needs_the_whole_ball_of_the_node_inside(s):
    around_zero = [0] * 6 + [1]
    found = operations(around_zero, s, around_zero, 1, 3)[9]
    assert chebyshev_steps(ONE, Q.of(2.5), ONE, 22).real <= found[6]


@pytest.mark.parametrize("count", [2, 3])
@pytest.mark.parametrize("s", [2, 1.99, 2.01, 3])
def test_errors_that_all_push_one_way_in_chebyshevs_recurrence(s, count):
    around_zero = [0] * 6 + [1]
    found = operations(around_zero, [s] + [0] * 6, around_zero, 1, count)[9]
    assert chebyshev_steps(ONE, Q.of(s), ONE, 22).real <= found[6] < (254 if s <= 2 else math.inf)


@variants
def test_the_balls_are_as_narrow_as_their_words_allow(parts, count):
    third = [1 / 3, 2**-54 / 3, 2**-108 / 3 * (count > 2)]
    ball = [*third, *(third if parts == 2 else [0] * 3), 0]
    radii = operations(ball, ball, ball, parts, count)[[0, 1, 2, 6], 6]
    assert (radii < 2.0 ** (8 - 53 * count)).all()


@variants
def test_a_radius_is_rounded_up(parts, count):
    """Here the exact bound is a product of two radii, which a float falls short of."""
    ball = [0] * 6 + [1 + 2**-52]
    assert operations(ball, ball, ball, parts, count)[1, 6] >= Fraction(ball[6]) ** 2


@variants
def test_underflow_voids_the_result(parts, count):
    tiny, one = [1e-200] + [0] * 6, [1] + [0] * 6
    assert operations(one, one, one, parts, count) is not None
    assert operations(tiny, tiny, one, parts, count) is None


def rounding(ball, count, exponent=0, wanted=DOUBLE):
    found = operations(ball, [0] * 7, [0] * 7, 1, count, exponent, wanted)
    return None if found is None else found[11, :3]


@pytest.mark.parametrize("count", [2, 3])
@pytest.mark.parametrize(("dtype", "bits", "reach"), [("float64", 53, 1022), ("float32", 24, 126)])
def test_a_settled_ball_rounds_one_way(dtype, bits, reach, count):
    draw, outcomes = Random(0), set()
    for _ in range(600):
        ulp = 2.0 ** (1 - bits)
        start = draw.choice([1, 1 + ulp, 1 + 2 * ulp, 2 - ulp, 2, 0])
        step = draw.choice([0, 0.5, -0.5, -0.25, 0.49, 0.3]) * ulp
        nudge, radius = (draw.choice([0, 0, 2.0 ** -draw.randint(20, 170)]) for _ in range(2))
        nudge *= draw.choice([1, -1])
        layouts = [[start + step, nudge, 0], [start, step + nudge, 0], [nudge, start, 0]]
        layouts += [[start, step, nudge], [nudge, step, start]] * (count > 2)
        sign, exponent = (
            draw.choice([1, -1]),
            draw.choice([0, 0, 1, -1]) * (reach + draw.randint(-2, 2)),
        )
        ball = [sign * word for word in draw.choice(layouts)] + [0, 0, 0, radius]
        if (found := rounding(ball, count, exponent, words.WordFormat(bits, reach))) is None:
            continue
        value, _, status = found
        outcomes.add(status)
        if status != SETTLED:
            assert value == 0
            continue
        value = math.copysign(0, value) if math.isnan(value) else value
        assert np.dtype(dtype).type(value) == value
        for end in (-radius, radius):
            truth = (midpoint(ball) + end) * Fraction(2) ** exponent
            assert promises.is_rounded(dtype, np.dtype(dtype).type(value), truth), (ball, exponent)
    assert outcomes == {OPEN, SETTLED, HOLDS_ZERO}


@pytest.mark.parametrize("count", [2, 3])
@pytest.mark.parametrize(("dtype", "bits", "reach"), [("float64", 53, 1022), ("float32", 24, 126)])
def test_the_ends_of_the_range(dtype, bits, reach, count):
    """Around subnormal floats, their ties, 0 and the threshold of overflow."""
    least, kind, wanted = 1 - bits - reach, np.dtype(dtype).type, words.WordFormat(bits, reach)
    places = [(k, least) for k in (0.25, 0.5, 1, 1.5, 2.5, 7.25, 2 ** (bits - 1) - 0.5)]
    places += [(1, least - 3000), (1, reach + 2), (1.5, reach + 2), (1, reach + 3000)]
    sizes, settled = [0, 2**-70, 2**-30, 0.3, 0.6, 1.1], set()
    for (head, exponent), tail, radius, sign in product(places, sizes, sizes, (1, -1)):
        for low in tail, -tail:
            ball = [sign * head, low, 0, 0, 0, 0, radius]
            value, _, status = rounding(ball, count, exponent, wanted)
            if status == SETTLED:
                settled.add("vanishes" if math.isnan(value) else abs(value))
                value = kind(math.copysign(0, value) if math.isnan(value) else value)
                for end in (-radius, radius):
                    truth = (midpoint(ball) + end).real * Fraction(2) ** exponent
                    assert promises.is_rounded(dtype, value, Q(truth)), (ball, exponent)
                    assert not truth or np.signbit(value) == (truth < 0)
    assert settled >= {"vanishes", math.inf, 2.0**least, 2.0 ** (least + 1), 2.0**-reach}
    assert rounding([1, *[0] * 6], count, reach + 2, wanted)[0] == math.inf


@pytest.mark.parametrize("count", [2, 3])
def test_exact_ties_and_zeros_are_settled(count):
    assert rounding([1 + 2**-52, 2**-53, *[0] * 5], count).tolist() == [1 + 2**-51, 0, SETTLED]
    assert rounding([1 + 2**-24, *[0] * 6], count, 0, words.WordFormat(24, 126))[0] == 1
    value, _, status = rounding([-0.0] * 7, count)
    assert (math.copysign(1, value), status) == (1, SETTLED)


@pytest.mark.parametrize("bad", [math.inf, math.nan])
@pytest.mark.parametrize("place", [0, 1, 2, 6])
def test_nothing_is_settled_after_an_overflow(bad, place):
    ball = [1.0] + [0.0] * 6
    ball[place] = bad
    assert rounding(ball, 3)[2] == OPEN


def test_a_tail_is_given_only_with_a_hundred_bits():
    wanted = words.WordFormat(53, 800, has_tails=True)
    assert rounding([1, 2**-60, 0, 0, 0, 0, 2**-110], 3, 5, wanted).tolist() == [
        32,
        2**-55,
        SETTLED,
    ]
    assert rounding([1, 2**-60, 0, 0, 0, 0, 2**-101], 3, 5, wanted)[2] == OPEN


def holds(ball, value):
    middle, radius = (
        Fraction(int(m)) * Fraction(2) ** int(e)
        for m, e in (ball.mid().man_exp(), ball.rad().man_exp())
    )
    return abs(middle - value) <= radius


@variants
@pytest.mark.parametrize(("centre", "may_shift"), [(0, False), (2010, True), (0, True)])
def test_the_moments_hold_the_exact_sums(parts, count, centre, may_shift):
    draw, turn = Random(1), 1 if parts == 1 else cmath.exp(1j)
    x = np.array([centre + turn * t for t in [0, *(draw.uniform(-9, 9) for _ in range(22))]])
    x[0] = centre + 6e-70
    y, w = (np.array([[draw.uniform(0, 1e9)] for _ in x]) for _ in range(2))
    given = Points.of(*(read_vector("given", z) for z in (x, y * turn, w)), False)
    moments = enclosed_moments(given, 3, may_shift, count)
    u = [Q.of(node) - as_doubles(moments.centre)[0] for node in x]
    points = list(zip(u, map(Q.of, (y * turn).flat), w.flat))
    truth = [
        total(t.conjugate() ** j * t**k * c for t, _, c in points) for j, k in np.ndindex(4, 4)
    ]
    truth += [total(t.conjugate() ** j * v * c for t, v, c in points) for j in range(4)]
    truth.append(total(v.conjugate() * v * c for _, v, c in points))
    with working_precision(400):
        for ball, exact in zip(moments.sums.balls(), truth, strict=True):
            assert holds(ball.real, exact.real) and holds(ball.imag, exact.imag)
            assert ball.rel_accuracy_bits() > 53 * count - 25


@pytest.mark.parametrize("step", [1.0, Fraction(1, 10)])
def test_the_exact_moments_are_the_sums(step):
    draw = Random(2)
    hard = [0.0, 5e-324, -1.7e308, 1.7e308, 1 - 2**-53, -3.0] if step == 1 else []
    x, y, w = (
        draw.sample(
            hard * 2 + [draw.randint(-(2**53), 2**53) * step for _ in range(9)], 9 + len(hard)
        )
        for _ in range(3)
    )
    found = exact_moments(Points.of(*(read_vector("given", z) for z in (x, y, w)), False), 3)
    points = [list(map(Fraction, point)) for point in zip(x, y, w)]
    truth = [sum(t ** (j + k) * c for t, _, c in points) for j, k in np.ndindex(4, 4)]
    truth += [sum(t**j * v * c for t, v, c in points) for j in range(4)]
    truth.append(sum(v * v * c for _, v, c in points))
    assert [Fraction(int(z.p), int(z.q)) for z in found.sums.values] == truth
