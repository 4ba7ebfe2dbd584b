"""How time and memory grow when the input is ten times as large."""

from __future__ import annotations

import tempfile
import tracemalloc
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

import gvan_exact as gv

from .harness import seconds

HEADER = ["Work", "N", "Time at N", "At 10·N", "Factor", "The job needs", "Memory factor"]
Job = Callable[[np.ndarray, np.ndarray], Any]


def _read_back(x: np.ndarray, y: np.ndarray) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        np.savetxt(Path(folder, "points.txt"), np.stack([x, y], axis=1))
        return gv.read(Path(folder, "points.txt"))


_JOBS: list[tuple[str, int, int, Job]] = [
    ("`inverse`", 100, 2, lambda x, y: gv.inverse(x, digits=16)),
    ("`solve`", 100, 2, lambda x, y: gv.solve(x, y, digits=16)),
    ('`solve`, layout "paper"', 100, 2, lambda x, y: gv.solve(x, y, digits=16, layout="paper")),
    ("`esp`", 100, 2, lambda x, y: gv.esp(x, digits=16)),
    ("`det`", 100, 2, lambda x, y: gv.det(x, digits=16)),
    ("`cond`, p = 1", 100, 2, lambda x, y: gv.cond(x, 1)),
    ("`interpolate` at N points", 100, 2, lambda x, y: gv.interpolate(x, y, x / 3, digits=16)),
    ("`quadrature_weights`", 100, 2, lambda x, y: gv.quadrature_weights(x, -1, 1, digits=16)),
    ("`fit`, degree 10", 10_000, 1, lambda x, y: gv.fit(x, y, 10)),
    ("`read` of a text file", 10_000, 1, _read_back),
]


def _measure(job: Job, n: int) -> tuple[float, int]:
    x = np.cos((2 * np.arange(n) + 1) * np.pi / (2 * n))
    y = np.exp(x)
    tracemalloc.start()
    job(x, y)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds(lambda: job(x, y)), peak


def rows() -> Iterator[list[str]]:
    for work, n, exponent, job in _JOBS:
        (small, small_peak), (large, large_peak) = _measure(job, n), _measure(job, 10 * n)
        times = [f"{1000 * t:,.1f} ms" for t in (small, large)]
        factors = [f"{f:.3g}×" for f in (large / small, 10**exponent, large_peak / small_peak)]
        yield [work, f"{n:,}", *times, *factors]
