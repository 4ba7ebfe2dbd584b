"""The dense tier alone gives the answers that Arb's balls give without it."""

import numpy as np
import oracles
import pytest

import gvan_exact as gv
from gvan_exact.kernels import word_matrices, words
from gvan_exact.proof.results.expansions import Expansions
from gvan_exact.proof.tiers import balls, dense
from validation.dense_cases import dense_case
from validation.same_bits import bits

pytestmark = [
    pytest.mark.skipif(not word_matrices.are_available(), reason="no machine words"),
    pytest.mark.filterwarnings("ignore::gvan_exact.RoundingWarning"),
]
rng, bases = np.random.default_rng(0), gv.bases


def cosines(n):
    return np.cos(np.pi * (np.arange(n) + 0.5) / n)


X, MANY, NOISE = cosines(60), rng.uniform(-1, 1, 150), rng.normal(size=(150, 120))
CIRCLE = np.exp(2j * np.pi * (np.arange(40) + rng.uniform(0, 0.5, 40)) / 40)
CALLS = {
    "inverse": lambda **o: gv.inverse(X, basis="legendre", **o),
    "an interval": lambda **o: gv.inverse(
        X + 2000, basis=bases.jacobi(1, 0.3, interval=(1999, 2001)), **o
    ),
    "orthonormal": lambda **o: gv.inverse(X[::3], basis=bases.legendre(orthonormal=True), **o),
    "declared zeros": lambda **o: gv.inverse(gv.nodes.gauss_legendre(21), basis="legendre", **o),
    "ill-conditioned": lambda **o: gv.inverse(MANY[:35], basis="legendre", **o),
    "graded": lambda **o: gv.inverse(6 * X[::2], basis="hermite", layout="paper", **o),
    "Bernstein": lambda **o: gv.inverse((X[::3] + 1) / 2, basis="bernstein", **o),
    "complex": lambda **o: gv.inverse(CIRCLE[::2], basis=bases.powers(range(-9, 11)), **o),
    "smooth data": lambda **o: gv.solve(X, np.exp(X), basis="chebyshev", **o),
    "columns in blocks": lambda **o: gv.solve(X, NOISE[:60], basis="chebyshev_u", **o),
    "complex data": lambda **o: gv.solve(X, MANY[:60] + 1j * X**2 + 1j * X, basis="legendre", **o),
    "transposed": lambda **o: gv.solve(X, NOISE[:60, :3], basis="legendre", layout="paper", **o),
    "quadrature": lambda **o: gv.quadrature_weights(3 * cosines(151) + 1, -2, [4, 0.5], **o),
    "pinv": lambda **o: gv.pinv(MANY[:40] + 5, 8, **o),
    "interpolant": lambda **o: gv.interpolate(
        CIRCLE[::2], NOISE[:20, :2], [1j, 0.9, 1], basis=bases.powers(range(-9, 11)), **o
    ),
    "curve": lambda **o: gv.fit(MANY + 9, NOISE[:, :5], 26, at=X + 9, **o),
    "complex curve": lambda **o: gv.fit(MANY, NOISE[:, :5], 4, at=CIRCLE[:3], **o),
    "complex pinv": lambda **o: gv.pinv(CIRCLE, 6, **o),
    "high degree": lambda **o: gv.fit(MANY, np.sin(MANY), 26, **o),
    "many columns": lambda **o: gv.fit(MANY + 2000, NOISE[:, :9], 3, weights=MANY**2, **o),
    "sigma": lambda **o: gv.fit(
        MANY, NOISE[:, :2], 3, sigma=abs(NOISE[:, 2:4]), basis="laguerre", **o
    ),
    "chosen functions": lambda **o: gv.fit(
        MANY, NOISE[:, :5], [4, 1, 2], basis=bases.legendre(orthonormal=True), **o
    ),
    "complex fit": lambda **o: gv.fit(CIRCLE, NOISE[:40, 0], [-2, 0, 3], weights=X[:40] + 2, **o),
}


@pytest.mark.parametrize("name", CALLS)
def test_it_settles_each_kind_of_system_alone(name, monkeypatch):
    monkeypatch.setattr(dense, "_ENTRIES_AT_ONCE", 1)
    for dtype in ("float64", "float32")[: 1 if name == "graded" else 2]:
        with monkeypatch.context() as without_balls:
            without_balls.setattr(balls, "BallPasses", None)
            found = CALLS[name](to=dtype)
        with monkeypatch.context() as without_words:
            without_words.setattr(words, "in_use", None)
            assert found.tobytes() == CALLS[name](to=dtype).tobytes()


def test_it_gives_an_audit_its_hundred_bits(monkeypatch):
    truth = gv.inverse(MANY[:20], basis="legendre", to="exact")
    monkeypatch.setattr(balls, "BallPasses", None)
    found = gv.inverse(MANY[:20], basis="legendre", to=Expansions())
    pairs = zip(found.head.flat, found.tail.flat, strict=True)
    oracles.assert_digits([sum(map(oracles.fraction, pair)) for pair in pairs], truth, 30)


@pytest.mark.filterwarnings("ignore::gvan_exact.RangeWarning")
@pytest.mark.parametrize(
    "call",
    [
        lambda: gv.inverse(np.arange(30.0) * 1e200, basis="legendre"),
        lambda: gv.inverse(np.linspace(0, 1, 110), basis="legendre"),
        lambda: gv.solve(X, np.append(X[1:] * 1e-310, 1e300), basis="legendre"),
        lambda: gv.solve(X, np.outer(X, [0, 1, 1e-300]), basis="legendre"),
        lambda: gv.fit(MANY * 1e-300, NOISE[:, :5], 3),
        lambda: gv.fit(MANY * 1e308, NOISE[:, :5], 2),
        lambda: gv.fit(np.ones(150), NOISE[:, :5], 0),
    ],
)
def test_what_is_out_of_its_reach_is_passed_on(call, monkeypatch):
    found = call()
    monkeypatch.setattr(words, "in_use", None)
    assert found.tobytes() == call().tobytes()


def test_a_singular_or_undefined_matrix_is_still_an_error():
    symmetric = np.arange(-4.0, 5)
    for exponents in (range(1, 10), range(-4, 5)):
        with pytest.raises(gv.SingularError):
            gv.inverse(symmetric, basis=bases.powers(exponents))


def test_drawn_calls_have_the_same_bits_without_it(monkeypatch):
    cases = [case for k in range(40) if len((case := dense_case(0, k)).arguments[0]) < 60]
    found = list(map(bits, cases))
    monkeypatch.setattr(words, "in_use", None)
    assert found == list(map(bits, cases))
