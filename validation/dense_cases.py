"""Calls with up to 100 unknowns for the dense tier, most of them within its reach."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.random import Generator

import gvan_exact as gv

from .campaign.case import Case

MOST_UNKNOWNS = 100
_JOBS = ("inverse", "solve", "solve", "quadrature_weights", "fit", "fit", "pinv")


def _pick(draw: Generator, *choices: Any) -> Any:
    return choices[draw.integers(len(choices))]


def _nodes(draw: Generator, n: int) -> np.ndarray:
    """On [−1, 1]: symmetric exactly, to within rounding, or not; well or badly conditioned."""
    k = np.arange(n)
    cosines = np.cos(np.pi * (k + 0.5) / n)
    return np.asarray(
        _pick(
            draw,
            cosines,
            (cosines - cosines[::-1]) / 2,
            np.cos(np.pi * k / (n - 1)),
            draw.permutation(np.cos(np.pi * (k + draw.uniform(0, 0.9, n)) / n)),
            np.cos(np.pi * (k + draw.uniform(0, 0.9, n)) / n) * 1.001,
            _pick(draw, np.linspace(-1, 1, n), draw.uniform(-1, 1, n)),
        )
    )


def _values(draw: Generator, t: np.ndarray) -> np.ndarray:
    """Noise, smooth data whose coefficients are tiny, and data that give zeros."""
    noise, smooth = draw.normal(size=len(t)), np.exp(t) * np.sin(draw.uniform(1, 9) * t)
    kinds = [noise, noise, smooth, smooth, noise + 1j * smooth, smooth * 2.0**-200]
    kinds += [t, abs(t)] if len(t) <= 40 else []  # More zeros would take seconds to prove.
    columns = [_pick(draw, *kinds) for _ in range(_pick(draw, 1, 1, 1, 6))]
    return np.stack(columns, axis=1) if len(columns) > 1 else np.asarray(columns[0])


def _basis(draw: Generator, n: int, interval: tuple[float, float] | None) -> Any:
    bases = gv.bases
    if n <= 30 and draw.random() < 0.3:
        powers = bases.powers(draw.permutation(n + 2)[:n], interval=interval)
        return _pick(draw, powers, bases.bernstein(interval=interval or (-1, 1)))
    if draw.random() < 0.2:
        return bases.jacobi(_pick(draw, 0.3, 1, "1/3"), _pick(draw, -0.5, 2), interval=interval)
    family = _pick(draw, bases.legendre, bases.legendre, bases.chebyshev, bases.chebyshev_u)
    return family(interval=interval, orthonormal=n <= 30 and draw.random() < 0.2)


def dense_case(seed: int, number: int) -> Case:
    draw = np.random.default_rng([seed, number])
    job = _pick(draw, *_JOBS)
    # With fewer unknowns, another tier would answer.
    fewest = {"fit": 3, "pinv": 5, "quadrature_weights": 85}.get(job, 18)
    n = fewest + int((MOST_UNKNOWNS + 1 - fewest) * draw.random() ** 6)  # Large ones are dear.
    t = _nodes(draw, n * (2 if n > 20 else 4) if job in ("fit", "pinv") else n)
    interval = _pick(draw, None, None, (0.0, 1.0), (2000.0, 2024.5), (3e-9, -1e-9))
    low, high = interval or (-1.0, 1.0)
    x, basis = (low + high) / 2 + t * (high - low) / 2, _basis(draw, n, interval)
    if job == "quadrature_weights":
        return Case(job, (x, low, _pick(draw, high, high, x[:3])), list)
    if n <= 30 and draw.random() < 0.15:  # Trigonometric polynomials.
        angles = 2 * np.pi * (np.arange(len(t)) + draw.uniform(0, 0.9, len(t))) / len(t)
        x, basis = np.exp(1j * angles), gv.bases.powers(range(-(n // 2), n - n // 2))
    elif job in ("fit", "pinv") and draw.random() < 0.4:
        basis = "monomial"
    options: dict[str, object] = {"basis": basis, "layout": _pick(draw, "increasing", "paper")}
    if job != "fit":
        further = {"inverse": (), "solve": (_values(draw, t),), "pinv": (n,)}[job]
        return Case(job, (x, *further), list, options)
    y, options["layout"] = _values(draw, t), "decreasing"
    if n > 20 and y.ndim > 1:  # Without the tier, each column would take up to seconds.
        y = y[:, 0]
    weights = draw.uniform(0.5, 2, _pick(draw, len(t), y.shape))
    options |= _pick(draw, {}, {}, {"weights": weights}, {"sigma": weights}, {"at": x[:5] * 0.999})
    return Case(job, (x, y, n - 1), list, options)
