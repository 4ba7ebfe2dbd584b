"""Ordinary calls beside a fast one, and batches of small problems."""

from __future__ import annotations

import warnings
from collections.abc import Iterator

import numpy as np

import gvan_exact as gv

from .harness import Row, seconds
from .rounded import Work, cosines, exponentials

_NEIGHBOUR = 1 / 10  # A neighbour may take ten times as long.


def _row(work: str, ours: Work, peer: str, theirs: Work, target: float | None = _NEIGHBOUR) -> Row:
    with warnings.catch_warnings(action="ignore"):
        return Row(work, peer, seconds(ours), seconds(theirs), target)


def _inverses() -> Iterator[Row]:
    roots, x, on_unit = exponentials(400), cosines(500), gv.bases.chebyshev(interval=(0.1, 1.0))
    yield _row(
        "inverse, 400 roots by `np.exp` and 0",
        lambda: gv.inverse(np.append(roots, 0)),
        "ours without 0",
        lambda: gv.inverse(roots),
    )
    yield _row(
        "inverse, 850 nodes by `np.cos`, which overflows",
        lambda: gv.inverse(cosines(850)),
        "ours on 800",
        lambda: gv.inverse(cosines(800)),
    )
    yield _row(
        "inverse, 500 nodes by `np.cos`, float32",
        lambda: gv.inverse(x, to="float32"),
        "ours in float64",
        lambda: gv.inverse(x),
    )
    yield _row(
        "inverse in Chebyshev's basis on [0.1, 1], 500 nodes",
        lambda: gv.inverse(0.55 + 0.45 * x, basis=on_unit),
        "ours on [−1, 1]",
        lambda: gv.inverse(x, basis="chebyshev"),
    )


def _sets(draw: np.random.Generator) -> Iterator[Row]:
    x, y, level = draw.uniform(-1, 1, (3, 10_000, 5))
    neighbours: dict[str, Work] = {
        "solve, constant values": lambda: gv.solve(x, level[:, :1].repeat(5, 1), axis=-1),
        "matrix": lambda: gv.matrix(x, axis=-1),
        "solve in Legendre's basis": lambda: gv.solve(x, y, basis="legendre", axis=-1),
        "mass matrix": lambda: gv.mass_matrix(x, -1, 1, axis=-1),
    }
    for label, work in neighbours.items():
        peer = "our `solve`, random values"
        yield _row(f"10,000 sets of five: {label}", work, peer, lambda: gv.solve(x, y, axis=-1))


def _long_fits(draw: np.random.Generator) -> Iterator[Row]:
    n = 100_000
    x, y, hours = draw.uniform(-1, 1, n), draw.normal(size=n), np.arange(n).astype("M8[h]")
    mirrored = np.append(x[: n // 2], -x[: n // 2])
    neighbours: dict[str, Work] = {
        "x as a `range`": lambda: gv.fit(range(n), y, 5),
        "x as hours, counted in days": lambda: gv.fit(hours, y, 5),
        "y constant": lambda: gv.fit(x, np.full(n, 0.1), 5),
        "y even, on symmetric x": lambda: gv.fit(mirrored, np.tile(y[: n // 2], 2), 5),
    }
    for label, work in neighbours.items():
        peer = "ours on random doubles"
        yield _row(f"fit, degree 5, 10⁵ points: {label}", work, peer, lambda: gv.fit(x, y, 5))


def _against_numpy(draw: np.random.Generator) -> Iterator[Row]:
    nodes, (x, y), (t, f) = cosines(200), draw.random((2, 2000, 20)), draw.random((2, 50))
    yield _row(
        "matrix, 200 nodes by `np.cos`",
        lambda: gv.matrix(nodes),
        "`np.vander`",
        lambda: np.vander(nodes),
        1 / 5,
    )
    yield _row(
        "2,000 fits of 20 points, degree 3",
        lambda: gv.fit(x, y, 3, axis=-1),
        "a loop over `np.polyfit`",
        lambda: [np.polyfit(a, b, 3) for a, b in zip(x, y)],
        5,
    )
    yield _row(
        "the same in Chebyshev's basis",
        lambda: gv.fit(x, y, 3, basis="chebyshev", axis=-1),
        "a loop over `chebfit`",
        lambda: [np.polynomial.chebyshev.chebfit(a, b, 3) for a, b in zip(x, y)],
        5,
    )
    yield _row(
        "one fit of 50 points, degree 3",
        lambda: gv.fit(t, f, 3),
        "`np.polyfit`",
        lambda: np.polyfit(t, f, 3),
        1 / 5,
    )


def rows() -> Iterator[Row]:
    draw = np.random.default_rng(0)
    yield from _inverses()
    for table in _sets, _long_fits, _against_numpy:
        yield from table(draw)
