"""The kinds of nodes, and of data, that the search draws."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

Draw = Callable[[Generator, int], np.ndarray]


def _power_of_ten(rng: Generator, low: float, high: float) -> float:
    return 10 ** rng.uniform(low, high)


def uniform(rng: Generator, n: int) -> np.ndarray:
    return rng.uniform(-1, 1, n)


def equidistant(rng: Generator, n: int) -> np.ndarray:
    return np.linspace(-1, 1, n) if rng.random() < 0.5 else np.arange(1.0, n + 1)


def chebyshev(rng: Generator, n: int) -> np.ndarray:
    return np.cos(np.pi * (np.arange(n) + 0.5) / n)


def one_signed(rng: Generator, n: int) -> np.ndarray:
    """Up to far from the origin, as years are."""
    return rng.choice([1, 1, -1]) * (rng.random(n) + _power_of_ten(rng, -3, 4))


def graded(rng: Generator, n: int) -> np.ndarray:
    """Over many orders of magnitude."""
    top = rng.choice([0.0, rng.uniform(-6, 9)])
    sizes = np.logspace(top, top - rng.uniform(2, 20), n)
    return sizes if rng.random() < 0.7 else sizes * rng.choice([-1, 1], n)


def cluster(rng: Generator, n: int) -> np.ndarray:
    """Some nodes close together: around one of them, or around 0."""
    x, count = uniform(rng, n), rng.choice([2, int(rng.integers(1, n + 1))])
    centre = rng.choice([0, x[0]])
    x[:count] = centre + _power_of_ten(rng, -15, -2) * rng.random(len(x[:count]))
    return x


def outlier(rng: Generator, n: int) -> np.ndarray:
    x = uniform(rng, n) if rng.random() < 0.5 else rng.uniform(1, 2, n)
    x[0] *= _power_of_ten(rng, 0.3, 12) ** rng.choice([1, 1, -1])
    return x


def scaled(rng: Generator, n: int) -> np.ndarray:
    """All very large, or all very small."""
    return uniform(rng, n) * _power_of_ten(rng, -15, 15)


def ordering(rng: Generator, n: int) -> np.ndarray:
    """Good nodes, from the middle outwards or from the ends inwards."""
    x = chebyshev(rng, n)
    return x[np.argsort(np.abs(x))][:: rng.choice([1, -1])]


def roots(rng: Generator, n: int) -> np.ndarray:
    """Of unity; sometimes with one off the circle."""
    x = np.exp(2j * np.pi * np.arange(n) / n)
    x[0] *= rng.choice([1, rng.uniform(0.1, 6)])
    return x


def arc(rng: Generator, n: int) -> np.ndarray:
    return np.exp(
        1j * np.pi * (rng.uniform(-1, 1) + _power_of_ten(rng, -3, 0.2) * np.arange(n) / n)
    )


def disc(rng: Generator, n: int) -> np.ndarray:
    return np.sqrt(rng.random(n)) * np.exp(2j * np.pi * rng.random(n))


def _by_name(*draws: Draw) -> dict[str, Draw]:
    return {draw.__name__.replace("_", "-"): draw for draw in draws}


REAL_KINDS = _by_name(
    uniform, equidistant, chebyshev, one_signed, graded, cluster, outlier, scaled, ordering
)
COMPLEX_KINDS = _by_name(roots, arc, disc)


def in_some_order(rng: Generator, points: np.ndarray) -> np.ndarray:
    orders = (points, points, np.sort(points), np.sort(points)[::-1], rng.permutation(points))
    return orders[rng.integers(len(orders))]


def data_for(rng: Generator, points: np.ndarray) -> np.ndarray:
    """Noise, alternating signs, or a smooth function."""
    n, t = len(points), points.real / (np.abs(points).max() or 1)
    choices = (rng.standard_normal(n), (-1.0) ** np.arange(n), np.exp(t))
    return choices[rng.integers(len(choices))]


def easy(n: int, is_complex: bool) -> np.ndarray:
    """Nodes that any method should manage, and without a symmetry or an order that would hide a
    convention."""
    angles = np.pi * (np.arange(n) + 0.4 + 0.2 * np.sin(np.arange(n))) / n
    angles = np.roll(angles, n // 2)
    return np.exp(2j * angles) if is_complex else np.cos(angles) + 0.15
