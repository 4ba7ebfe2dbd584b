"""What once left the machine words: the ends of the range, simple data, and other containers."""

from fractions import Fraction

import numpy as np
import oracles
import pytest

import gvan_exact as gv
from gvan_exact.kernels import words
from gvan_exact.proof.tiers import balls, rationals

pytestmark = pytest.mark.usefixtures("instruction_set")
X, Y = np.random.default_rng(0).uniform(-1, 1, (2, 50))
COSINES = np.cos(np.pi * (np.arange(24) + 0.5) / 24)
HOURS = np.datetime64("2020-01-01T00") + np.arange(50) ** 2


def outcome(call, **patches):
    with pytest.MonkeyPatch.context() as patch, pytest.warns() as caught:
        for name, (owner, value) in patches.items():
            patch.setattr(owner, name, value)
        found = call()
        np.float64(1) / 0  # So that there is a warning in any case.
    return found.dtype, found.tobytes(), [str(warning.message) for warning in caught]


@pytest.mark.parametrize(
    "call",
    [
        lambda: gv.inverse(COSINES * 2.0**-60),
        lambda: gv.inverse(COSINES * 1e14 + 3),
        lambda: gv.inverse(COSINES * (30 + 1j), to="complex64"),
        lambda: gv.inverse(COSINES / 99, to="float32"),
        lambda: gv.matrix([0.5, -0.5, 2, 0, 1e-3, -700.1], terms=1100),
        lambda: gv.matrix(X * 1j + Y, to="float32"),
        lambda: gv.inverse(np.append(np.exp(2j * np.pi * np.arange(1, 24) / 23.5), 0)),
        lambda: gv.inverse(COSINES + 3, basis=gv.bases.chebyshev(interval=(1.9, 4.1))),
        lambda: gv.inverse(X[:9] * 1e9, basis=gv.bases.monomial(interval=(2e9, -1e9))),
        lambda: gv.solve(X[:20], np.full(20, 0.1)),
        lambda: gv.solve(X[:20], np.stack([Y[:20], 4 * X[:20]], axis=1), to="float32"),
        lambda: gv.fit(X, np.full(50, 0.1), 5),
        lambda: gv.fit(range(50), np.arange(50.0) ** 2 - 7, 4, weights=abs(Y)),
        lambda: gv.fit(X, X * 1j, 3, sigma=abs(Y)),
        lambda: gv.fit(X, Y, 3, sigma=abs(X), basis="legendre"),
        lambda: gv.matrix(X, basis=gv.bases.legendre(interval=(-2, 1.5))),
        lambda: gv.matrix(np.arange(-9, 9) * Fraction(1, 7) + 9, terms=60, to="float32"),
        lambda: gv.fit(list(range(50)), Y, 12),
        lambda: gv.fit(HOURS, Y, 3, unit="hours", origin="2019-12-31"),
    ],
)
def test_the_words_alone_give_the_bits_and_the_warnings_of_the_balls(call):
    in_words = outcome(call, refine=(balls, None), kernels_for=(rationals, None))
    assert in_words == outcome(call, in_use=(words, None))


@pytest.mark.filterwarnings("ignore::gvan_exact.RangeWarning")
def test_a_product_past_the_range_of_doubles(monkeypatch):
    """P has coefficients up to 2^1100, where the leading one is 1."""
    x = np.linspace(0.9, 1.1, 1100)
    right = outcome(lambda: gv.esp(x), in_use=(words, None))
    assert outcome(lambda: gv.esp(x), refine=(balls, None)) == right


@pytest.mark.parametrize("miss", [2.0**-200, 2.0**-120])
@pytest.mark.parametrize("place", range(6))
def test_data_that_all_but_lie_on_a_simple_polynomial(miss, place):
    x = np.arange(6.0) - place
    y = np.where(x == 0, miss, 3 * x)
    oracles.assert_rounded(gv.solve(x, y), oracles.inverse(x) @ oracles.column(y))
    oracles.assert_rounded(gv.fit(x, y, 2), gv.fit(x, y, 2, to="exact"))


def test_a_polynomial_is_not_taken_for_the_data_that_it_rounds_to():
    x = np.array([0, 1, 2.0**-200, 2.0**-100 + 2.0**-152])
    for y in x + 1, x * x:
        oracles.assert_rounded(gv.fit(x, y, 2), gv.fit(x, y, 2, to="exact"))
    for t in 0.85, 0.9, 0.95:  # Two words of t³ − c are a double here, and a third is left over.
        x, c = np.array([0, 0.5, 1, t]), float(Fraction(t) ** 3)
        y = [float(Fraction(node) ** 3 - Fraction(c)) for node in x]
        oracles.assert_rounded(gv.solve(x, y), oracles.inverse(x) @ oracles.column(y))


@pytest.mark.parametrize("x", [np.arange(-20, 21.0), np.arange(-20, 21) * Fraction(1, 10)])
def test_zeros_of_a_long_fit_come_from_its_exact_sums(x, monkeypatch):
    y = np.cos(np.arange(-20, 21) ** 2)
    truth = gv.fit(x, y, 5, to="exact")
    constant = gv.regression(x, np.full(41, 0.1), 2)
    monkeypatch.setattr("gvan_exact.posing.normal_equations.Design", None)
    oracles.assert_rounded(gv.fit(x, y, 5, basis=gv.bases.powers(range(6))), truth)
    oracles.assert_digits(gv.fit(x, y, 5, digits=40), truth, 40)
    assert constant.coefficients.tolist() == [0.1, 0, 0] and not constant.standard_errors.any()


@pytest.mark.filterwarnings("ignore::gvan_exact.DateWarning")
@pytest.mark.parametrize("options", [{}, {"unit": "minutes"}, {"origin": "2019-12-31T23:59:59.5"}])
@pytest.mark.parametrize("code", ["h", "ns"])
def test_dates_in_bulk_are_the_dates_one_by_one(code, options):
    dates = HOURS.astype(f"M8[{code}]")[::-1]
    for times in dates, dates - dates[7], dates + np.arange(50).astype(f"m8[{code}]"):
        if times.dtype.kind == "m" and "origin" in options:
            continue
        for to in "float64", "exact":
            found = gv.fit(times, Y, 2, at=times[:3], to=to, **options)
            assert list(found) == list(
                gv.fit(list(times), Y, 2, at=list(times[:3]), to=to, **options)
            )
    pairs = gv.det(np.arange(4.0).reshape(2, 2), axis=-1)
    assert gv.solve(dates[:2], [pairs, [0, 1]], axis=-1, **options).shape == (2, 2)


@pytest.mark.parametrize(
    "given", [range(2**53 - 39, 2**53 + 2), range(50, -50, -3), [*range(40), 2**53 + 1, 0.5]]
)
def test_long_ranges_and_lists_of_integers_lose_nothing(given):
    assert gv.esp(given, 1, to="exact")[1] == sum(map(Fraction, given))
    assert type(gv.esp(given, 0)[0]) is type(gv.esp(given[-3:], 0)[0])
