"""Uncertain input: the result holds every answer, and where that is linear it is no wider."""

import itertools
import re
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from flint import acb, acb_mat, arb, arb_mat, fmpq
from hypothesis import given
from hypothesis import strategies as st

import gvan_exact as gv
from gvan_exact.kernels.affine import Affine, _pinned
from gvan_exact.parsing.text import parse_number
from gvan_exact.values.precision import working_precision
from validation.campaign.promises import _ends, entries

TENTH = Fraction(1, 10)


def balls(values, radius):
    return [f"{Fraction(value)} +/- {radius}" for value in values]


def holds(ball, value):
    low, high = _ends(ball)
    return low <= value <= high


def radius_of(ball):
    low, high = _ends(ball)
    return (high - low) / 2


def exact_parts(result):
    return [Fraction(p.p, p.q) for z in entries(result) for p in z.as_real_imag()]


def ball_parts(result):
    return [part for z in entries(result) for part in (z.real, z.imag)]


@pytest.mark.parametrize(
    "values",
    [
        ["1 +/- 0.1", "5 ± 0.1"],
        ["[1 +/- 1/10]", "(0.5+/-0.01)e1"],
        [arb(1, 0.1), arb(5, 0.1)],
        [mpmath.iv.mpf(["0.9", "1.1"]), mpmath.iv.mpf(["4.9", "5.1"])],
    ],
)
def test_a_line_through_two_uncertain_values(values):
    result = gv.solve([0, 2], values)
    assert type(result) is arb_mat
    for ball, middle in zip(result, (1, 2), strict=True):
        assert holds(ball, middle - TENTH) and holds(ball, middle + TENTH)
        assert radius_of(ball) < TENTH * Fraction(101, 100)


X = [Fraction(k * k, 7) - 1 for k in range(6)]
LINEAR = {
    "solve": lambda y, **to: gv.solve(X, y, **to),
    "transposed": lambda y, **to: gv.solve(X, y, layout="paper", **to),
    "complex nodes": lambda y, **to: gv.solve(
        [x + 1j * k for k, x in enumerate(range(6))], y, **to
    ),
    "Legendre": lambda y, **to: gv.solve(X, y, basis="legendre", **to),
    "dense": lambda y, **to: gv.solve(X, y, basis=gv.bases.powers([0, 1, 2, 4, 5, 9]), **to),
    "confluent": lambda y, **to: gv.solve(X[:3], y, multiplicities=[3, 1, 2], **to),
    "interpolate": lambda y, **to: gv.interpolate(X, y, [X[1], 9, 0], order=1, **to),
    "fit": lambda y, **to: gv.fit([2000 + x for x in X], y, 3, weights=range(1, 7), **to),
    "curve": lambda y, **to: gv.fit([2000 + x for x in X], y, 2, at=[2000, 2030], **to),
    "regression": lambda y, **to: gv.regression(X, y, 2, **to).coefficients,
    "least norm": lambda y, **to: gv.lstsq(X, y, 8, **to),
    "partial fractions": lambda y, **to: gv.partial_fractions(y, range(7), **to),
}


@pytest.mark.parametrize("radius", [TENTH, Fraction(1, 10**90)])
@pytest.mark.parametrize("name", LINEAR)
def test_a_linear_answer_has_nearly_the_least_radius(name, radius):
    answer, y = LINEAR[name], [3, -1, 4, 1, -5, 9]
    centre = exact_parts(answer(y, to="exact"))
    moved = (exact_parts(answer((y + unit).tolist(), to="exact")) for unit in np.eye(6, dtype=int))
    least = radius * np.abs(np.array(list(moved)) - centre).sum(axis=0)
    for ball, middle, r in zip(ball_parts(answer(balls(y, radius))), centre, least, strict=True):
        assert holds(ball, middle - r) and holds(ball, middle + r)
        assert radius_of(ball) <= (r * Fraction(101, 100) or 1e-20)


def test_the_precision_rises_until_rounding_adds_nothing():
    # A parabola's slope midway between two nodes is y₁ − y₀, so the third value cancels.
    for k in (0, 80, 300):
        y = [*balls([0, 1], TENTH), 10**k]
        found = gv.interpolate(["1/3", "4/3", 0], y, "5/6", order=1)
        assert holds(found, 1 + 2 * TENTH) and radius_of(found) < TENTH * Fraction(202, 100)


@pytest.mark.parametrize(
    "answer",
    [
        gv.inverse,
        gv.det,
        lambda x, **to: gv.fit([*x, 5], [1, 4, 2, 8], 1, **to),
        lambda x, **to: gv.fit(range(3), [1, 4, 2], 1, sigma=x, **to),
        lambda x, **to: gv.solve(x, [1, 4, 2], basis=gv.bases.powers([0, 1, 3]), **to),
    ],
)
def test_every_corner_and_the_middle_of_uncertain_nodes_is_in_the_result(answer):
    result = ball_parts(answer(balls([1, 2, 3], TENTH / 2)))
    for steps in itertools.product([-TENTH / 2, 0, TENTH / 2], repeat=3):
        truth = exact_parts(answer([k + step for k, step in enumerate(steps, 1)], to="exact"))
        assert all(map(holds, result, truth))


def test_a_fit_on_uncertain_years_is_not_much_wider_than_it_must_be():
    years = balls(range(2000, 2021), Fraction(1, 100))
    value = gv.fit(years, [k * k for k in range(21)], 2, at=2010)
    assert holds(value, 100) and radius_of(value) < Fraction(1, 2)


_SMALL = st.fractions(-3, 3, max_denominator=8)
_FORMS = st.tuples(_SMALL, st.lists(_SMALL.map(lambda q: q / 8), min_size=3, max_size=3))


@given(
    st.lists(_FORMS, min_size=3, max_size=3),
    st.lists(st.sampled_from([-1, 1, Fraction(1, 3)]), min_size=3, max_size=3),
    st.integers(1, 3),
    st.sampled_from([2, 4, 10, 60]),
)
def test_affine_arithmetic_encloses_at_every_precision(forms, unknowns, count, bits):
    def formulas(a, b, c):
        return [a * b, a * a * a - c, 1 / a, (a - b) / c * b, 2 - _pinned(a * b * c) * a]

    def ball(q):
        return arb(fmpq(q.numerator, q.denominator))

    exact = [c + sum(s * e for s, e in zip(slopes[:count], unknowns)) for c, slopes in forms]
    if all(exact):
        with working_precision(bits):
            given = (Affine(ball(c), {(k,): ball(s[k]) for k in range(count)}) for c, s in forms)
            found = [z.ball() for z in formulas(*given)]
        assert all(holds(*pair) for pair in zip(found, formulas(*exact)) if pair[0].is_finite())


def test_the_terms_of_second_order_are_kept():
    with working_precision(99):
        z = Affine(acb(1), {(0,): acb(1, 1) / 4})
        assert (1 / z).ball().contains(1 / acb(0.75, -0.25))
        both = Affine(arb(0), {(0,): arb(1), (1,): arb(1)})
        assert (both * both).ball().contains(4)
        assert _pinned(Affine(arb(0), {(0,): arb(0, 1)}, False)).ball().contains(1)


def test_numbers_that_are_written_alike_are_independent():
    for same in (parse_number("1 +/- 0.1"), arb(1, 0.1)):
        assert holds(gv.solve([0, 1], [same, same])[1, 0], 2 * TENTH)


def test_complex_intervals_and_intervals_without_width():
    result = gv.solve([0, 1], ["[1 +/- 0.5] - [2 +/- 0.25]j", mpmath.iv.mpc([0, 2], 3)])
    assert type(result) is acb_mat
    assert [(float(p), float(p.rad())) for p in ball_parts(result)] == pytest.approx(
        np.array([(1, 0.5), (-2, 0.25), (0, 1.5), (5, 0.25)])
    )
    third = gv.solve([0, 3], [mpmath.iv.mpf(0), "1 +/- 0"], digits=40)[1, 0]
    assert holds(third, Fraction(1, 3)) and radius_of(third) < 1e-40
    assert type(gv.solve([0, 3], [arb(0), acb(1)])) is np.ndarray


def test_the_published_methods_take_it_on_balls():
    result = gv.methods.solve([0, 2], ["1 +/- 0.1", "5 +/- 0.1"], backend=gv.Ball(64))
    assert holds(result[1], 2 + TENTH) and holds(result[1], 2 - TENTH)


WIDE = ["0 +/- 1", "3 +/- 1"]


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: gv.inverse([*WIDE, 4]), gv.RepeatedNodesError, "nodes[1] and nodes[2] overlap"),
        (lambda: gv.inverse(WIDE, to="exact"), gv.BackendError, "nodes is uncertain"),
        (lambda: gv.inverse(WIDE, to="float64"), gv.BackendError, 'ask for to="arb"'),
        (lambda: gv.solve([0, 1], WIDE, to=gv.GF(7)), gv.BackendError, "rhs is uncertain"),
        (lambda: gv.methods.inverse(WIDE), gv.BackendError, "use the backend gv.Ball"),
        (lambda: gv.audit(WIDE), gv.InputError, "one number is needed"),
        (lambda: gv.nodes.chebyshev(3, *WIDE), gv.InputError, "one number is needed"),
        (lambda: gv.inverse(["1 +/- 5%", 3]), gv.InputError, "as 1.5 +/- 0.01"),
        (lambda: gv.poisson_binomial(["0 +/- 0.1"]), gv.UndecidableError, "radii leave that open"),
        (lambda: gv.write(gv.inverse(WIDE), format="c"), gv.InputError, "would lose the radii"),
        (
            lambda: gv.inverse(["1 +/- 0.1", -1], basis=gv.bases.powers([0, 2])),
            gv.UndecidableError,
            "no finite ball",
        ),
    ],
)
def test_what_cannot_be_done_is_refused_in_a_sentence(call, error, words):
    with pytest.raises(error, match=re.escape(words)):
        call()


@given(st.integers(-(2**70), 2**70), st.integers(-90, 20), st.integers(0, 999), st.integers(-99, 9))
def test_a_printed_ball_reads_back_as_one_that_holds_it(mantissa, exponent, radius, scale):
    ball = acb(arb((mantissa, exponent), (radius, scale)), arb(-mantissa, 1))
    again = gv.solve([0], [gv.write(ball).strip()])[0, 0]
    for part, read in ((ball.real, again.real), (ball.imag, again.imag)):
        assert all(holds(read, end) for end in _ends(part))


@pytest.mark.parametrize(
    "text",
    [
        "x,y\n0,1 +/- 0.1\n2,5 ± 0.1\n",
        "0 1 +/- 0.1\n2 5+/-0.1\n",
        "0  [1.0 +/- 0.1]\n2  [5 +/- 1e-1]\n",
        "x;y\n0;1,0 ± 0,1\n2;5,0 ± 0,1\n",
    ],
)
def test_the_command_reads_it_from_a_file(gvan, tmp_path, text):
    (path := tmp_path / "data.txt").write_text(text, encoding="utf-8")
    status, out, _ = gvan("solve", str(path), "--format", "csv")
    assert (status, out) == (0, "[1.000 +/- 0.101]\n[2.0000 +/- 0.101]\n")


def test_a_radius_in_a_column_of_its_own_is_no_number(gvan, tmp_path):
    (path := tmp_path / "data.csv").write_text("0,1,±0.1\n2,5,±0.1\n", encoding="utf-8")
    assert gvan("solve", "0,1", str(path))[0] == 2


@pytest.mark.parametrize(
    "command",
    [
        "nodes chebyshev:3 --to arb",
        "weights -1,0,1±0.01",
        "weights 0,1,2 --integrate 0 2±0.1",
        "fractions 1±0.1 1,2",
        "fractions 1,2 1,2±0.1",
        "fit 0,1,3,4 1±0.1,2,3,5 --degree 1 --stats",
        "cond 0,1±0.001,3",
    ],
)
def test_the_commands_that_are_written_by_hand_print_balls(gvan, command):
    status, out, _ = gvan(*command.split())
    assert status == 0 and " +/- " in out


def test_a_regression_on_values_that_barely_differ_encloses_every_corner():
    centres, radius = [Fraction(1), Fraction(13, 10), Fraction(11, 10)], Fraction(1, 10)
    found = gv.regression([0, 1, 2], [f"[{y} +/- {radius}]" for y in centres], 1, to="arb")
    for a, b, c in itertools.product(*((y - radius, y + radius) for y in centres)):
        slope, spread = (c - a) / 2, a * a + b * b + c * c - (a + b + c) ** 2 / 3
        for ball, true in (
            (found.coefficients[1, 0], slope),
            (found.r_squared, 2 * slope**2 / spread),
        ):
            assert ball.contains(fmpq(true.numerator, true.denominator))
