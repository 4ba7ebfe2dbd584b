"""Correctly rounded float64, against NumPy's and SciPy's unproved answers."""

from __future__ import annotations

import logging
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from logging.handlers import BufferingHandler

import numpy as np
from numpy.polynomial.chebyshev import chebfit, chebvander
from numpy.polynomial.legendre import legvander
from scipy.interpolate import BarycentricInterpolator

import gvan_exact as gv

from .harness import Row, seconds

Work = Callable[[], object]


def cosines(n: int) -> np.ndarray:
    return np.cos(np.pi * (np.arange(n) + 0.5) / n)


def exponentials(n: int) -> np.ndarray:
    return np.exp(2j * np.pi * np.arange(n) / n)


def fallen_back(work: Work, last: str = "KnownZeroTier") -> str:
    """The share of the result that the tiers up to `last` left to the others, from the log."""
    log, handler = logging.getLogger("gvan_exact"), BufferingHandler(10**6)
    log.addHandler(handler)
    log.setLevel(logging.DEBUG)
    work()
    log.setLevel(logging.NOTSET)
    log.removeHandler(handler)
    left = [r.getMessage().split() for r in handler.buffer if last in r.getMessage()]
    return f"{100 * max((int(m[2]) / int(m[4]) for m in left), default=0):.2g}% fell back"


def _race(work: str, ours: Work, name: str, peer: Work, share: float | None) -> Row:
    """The target is that we take at most `share` of the peer's time."""
    times = seconds(ours), seconds(peer)
    return Row(work, name, *times, share and 1 / share, remark=fallen_back(ours))


def _inverse(label: str, x: np.ndarray, share: float | None) -> Row:
    peer = "`np.linalg.inv(np.vander(x))`"
    return _race(
        f"inverse, {label}", lambda: gv.inverse(x), peer, lambda: np.linalg.inv(np.vander(x)), share
    )


def _stencils(label: str, x: np.ndarray) -> Row:
    matrices = x[:, None, :] ** np.arange(5)[:, None]
    sides = np.broadcast_to(np.eye(5)[:, 1:2], (len(x), 5, 1))
    return _race(
        f"100,000 five-point stencils, first derivative, {label}",
        lambda: gv.derivative_weights(x, 1, axis=-1),
        "stacked `np.linalg.solve`",
        lambda: np.linalg.solve(matrices, sides),
        1,
    )


def _fit(a: int, b: int, draw: np.random.Generator) -> Row:
    x = draw.uniform(a, b, 10**6)
    y = np.sin(x) + draw.normal(0, 0.01, len(x))
    work = f"fit, degree 5, 10⁶ points on [{a}, {b}]"
    with warnings.catch_warnings(action="ignore"):  # On years, each warns of its coefficients.
        return _race(work, lambda: gv.fit(x, y, 5), "`np.polyfit`", lambda: np.polyfit(x, y, 5), 1)


def _curve(draw: np.random.Generator) -> Row:
    x, at = draw.uniform(1950, 2024, 10_000), draw.uniform(1950, 2024, 1000)
    y = np.sin(x / 12) + draw.normal(0, 0.01, len(x))
    return _race(
        "fit, degree 5, 10,000 points, evaluated at 1,000 others",
        lambda: gv.fit(x, y, 5, at=at),
        "`Polynomial.fit` and its evaluation",
        lambda: np.polynomial.Polynomial.fit(x, y, 5)(at),
        3,
    )


def _dense_rows(draw: np.random.Generator) -> Iterator[Row]:
    """LAPACK's times include making the matrix. Smooth data are the hard case: the high
    coefficients are then as small as the data's rounding errors."""

    def race(work: str, ours: Work, name: str, peer: Work, share: float) -> Row:
        times = seconds(ours), seconds(peer)
        return Row(work, name, *times, 1 / share, remark=fallen_back(ours, "DenseTier"))

    x, moments = cosines(200), 2 * np.eye(200)[0]
    y = np.exp(x) * np.sin(5 * x)
    yield race(
        "inverse, Legendre basis, 200 nodes by `np.cos`",
        lambda: gv.inverse(x, basis="legendre"),
        "`np.linalg.inv(legvander(x))`",
        lambda: np.linalg.inv(legvander(x, 199)),
        10,
    )
    yield race(
        "solve, Chebyshev basis, 200 nodes by `np.cos`, smooth data",
        lambda: gv.solve(x, y, basis="chebyshev"),
        "`np.linalg.solve(chebvander(x))`",
        lambda: np.linalg.solve(chebvander(x, 199), y),
        10,
    )
    yield race(
        "quadrature weights, 200 nodes by `np.cos`",
        lambda: gv.quadrature_weights(x, -1, 1),
        "`np.linalg.solve(legvander(x).T)`",
        lambda: np.linalg.solve(legvander(x, 199).T, moments),
        5,
    )
    few, columns = draw.uniform(-1, 1, 1000), draw.normal(size=(1000, 500))
    yield race(
        "fit, degree 5, 500 columns on 1,000 points",
        lambda: gv.fit(few, columns, 5),
        "`np.polyfit`",
        lambda: np.polyfit(few, columns, 5),
        2,
    )
    t = draw.uniform(-1, 1, 100_000)
    f = np.exp(t) * np.sin(5 * t)
    yield race(
        "fit, Chebyshev basis, degree 40, 20,000 points, smooth data",
        lambda: gv.fit(t[:20_000], f[:20_000], 40, basis="chebyshev"),
        "`chebfit`",
        lambda: chebfit(t[:20_000], f[:20_000], 40),
        3,
    )
    noisy = f + draw.normal(0, 0.01, len(t))
    yield race(
        "fit, degree 20, 10⁵ points, smooth data",
        lambda: gv.fit(t, f, 20),
        "ours of degree 15, on noisy data",
        lambda: gv.fit(t, noisy, 15),
        10,
    )


def _threads() -> Row:
    sets = [exponentials(1000)] * 4

    def on(threads: int) -> float:
        with ThreadPoolExecutor(threads) as pool:
            return seconds(lambda: list(pool.map(gv.inverse, sets)))

    return Row("four inverses of 1,000 roots, on two threads", "ours on one", on(2), on(1), 1.6)


def rows() -> Iterator[Row]:
    draw = np.random.default_rng(0)
    yield _inverse("1,000 roots by `np.exp`", exponentials(1000), 1 / 3)
    yield _inverse("200 nodes by `np.cos`", cosines(200), 2)
    yield _inverse("200 roots by `np.exp`", exponentials(200), 2)
    yield _inverse("5 random nodes", draw.uniform(-1, 1, 5), 4)
    yield _inverse("10 random nodes", draw.uniform(-1, 1, 10), 4)
    yield _inverse("`np.arange(20.)`", np.arange(20.0), 10)
    yield _inverse("`np.linspace(-1, 1, 21)`", np.linspace(-1, 1, 21), 10)
    yield _inverse("50 random nodes near 1e-5", draw.uniform(-1e-5, 1e-5, 50), None)
    x = exponentials(1000)
    y, matrix = np.exp(x), np.vander(x, increasing=True)
    work = "solve, 1,000 roots by `np.exp`"
    yield _race(
        work, lambda: gv.solve(x, y), "`np.linalg.solve`", lambda: np.linalg.solve(matrix, y), 1
    )
    offsets = np.arange(-2.0, 3)
    yield _stencils("random", offsets + draw.uniform(-0.4, 0.4, (100_000, 5)))
    yield _stencils("uniform", offsets * draw.uniform(0.01, 1, (100_000, 1)))
    t, at = cosines(1000), draw.uniform(-1, 1, 10_000)
    f = np.exp(t) * np.sin(5 * t)
    yield _race(
        "interpolate, 1,000 nodes by `np.cos` at 10,000 points",
        lambda: gv.interpolate(t, f, at),
        "SciPy's `BarycentricInterpolator`",
        lambda: BarycentricInterpolator(t, f)(at),
        1,
    )
    yield _fit(-1, 1, draw)
    yield _fit(2000, 2020, draw)
    yield _curve(draw)
    yield from _dense_rows(draw)
    yield _threads()
