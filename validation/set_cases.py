"""Calls with `axis=` on up to 100 nodes, and calls at the ends of what the machine words take."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import numpy as np
from numpy.random import Generator

import gvan_exact as gv

from .campaign.case import Case
from .dense_cases import _basis, _nodes, _pick

# The most nodes for each job: those that cost Arb the most have the fewest.
_JOBS = dict.fromkeys(("matrix", "solve", "fit", "interpolate", "det", "inverse"), 100)
_JOBS |= dict.fromkeys(("derivative_weights", "quadrature_weights", "lstsq"), 100)
_JOBS |= dict.fromkeys(("lu", "pinv", "mass_matrix", "poisson_binomial"), 30)


def _sets(draw: Generator, sets: int, n: int) -> np.ndarray:
    """Unrelated sets, or multiples of one; a few may then differ from the rest in one place."""
    base = _pick(draw, _nodes(draw, n), np.arange(n) - n // 2, draw.permutation(2 * n)[:n])
    x = _pick(
        draw,
        np.stack([_nodes(draw, n) + draw.normal(0, 1e-3, n) for _ in range(sets)]),
        draw.uniform(-1, 1, (sets, n)),
        np.outer(draw.uniform(0.1, 1, sets), base),
        np.outer(draw.integers(1, 9, sets), base).astype(float),
    )
    if draw.random() < 0.3:
        x[draw.integers(sets), draw.integers(n)] += _pick(draw, 2.0**-200, 2.0**-40, 0.5)
    scale = _pick(draw, *[1] * 8, 1e-9, 1e7, 2.0 ** (-1060 / n), 2.0 ** (1020 / n), 1 + 0.3j)
    return np.asarray(x * scale)


def _values(draw: Generator, x: np.ndarray) -> np.ndarray:
    noise, t = draw.normal(size=x.shape), x.real / np.abs(x).max()
    level = noise[:, :1].repeat(x.shape[1], axis=1)
    mixed = np.where(level > 0, level, noise)
    y = _pick(draw, noise, noise, np.exp(t), level, mixed, x, abs(t), 3 * x + 1, noise * 1e-310)
    return np.asarray(y)


def set_case(seed: int, number: int) -> Case:
    draw = np.random.default_rng([seed, number, 1])
    job = _pick(draw, *_JOBS)
    n = 2 + int((_JOBS[job] - 1) * draw.random() ** 8)  # Large ones are dear.
    x = _sets(draw, _pick(draw, 3, 4, 5) if n < 20 else 3, n)
    y, terms = _values(draw, x), 1 + int(min(n, 14) * draw.random() ** 2)
    if job == "poisson_binomial":
        return Case(job, (np.abs(x) / np.abs(x).max(),), list, {"axis": -1})
    if x.dtype == float and np.abs(x).max() < 1e3 and draw.random() < 0.1:
        x = (x * 10**6).astype(int) * np.array(Fraction(1, 10**6))
    at = _pick(draw, 0, "1/3", x[:, 0], x[:, -1] * 3 / 4)
    further: dict[str, tuple[Any, ...]] = {
        "solve": (y,),
        "fit": (y, terms - 1),
        "lstsq": (y, terms),
        "pinv": (terms,),
        "interpolate": (y, at),
        "derivative_weights": (int(draw.integers(min(n, 3))), at, _pick(draw, None, min(n - 1, 3))),
        "quadrature_weights": (-1, at),
        "mass_matrix": (-1, at),
    }
    size = terms if job in ("fit", "lstsq", "pinv") else n
    interval = _pick(draw, None, None, (-1.5, 2.0), (0.1, 0.7))
    bases = _basis(draw, size, interval), gv.bases.monomial(interval=interval), "monomial"
    options: dict[str, object] = {"axis": -1, "basis": _pick(draw, *bases)}
    if job == "fit":
        w = draw.uniform(0.5, 2, y.shape)
        options |= _pick(draw, {}, {}, {"weights": w}, {"sigma": w}, {"at": at})
    elif job in ("matrix", "inverse", "det") and n < 9 and draw.random() < 0.2:
        options |= {"multiplicities": draw.integers(1, 3, n).tolist(), "basis": "legendre"}
    return Case(job, (_pick(draw, x, x, x, x[:1]), *further.get(job, ())), list, options)
