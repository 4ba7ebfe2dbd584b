"""A sweep for cliffs: each job with one thing changed, against the same call unchanged.

`python -m validation.benchmarks.neighbours JOB…` prints every ratio above 4 for those jobs.
"""

from __future__ import annotations

import sys
import time
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

import numpy as np

import gvan_exact as gv

from .rounded import cosines

HEADER = ["Change", "Calls", "Over 10 times as long", "Worst", "Times as long"]
_CLIFF = 10


@dataclass(frozen=True)
class Call:
    x: Any
    y: Any
    options: dict[str, Any] = field(default_factory=dict)

    def having(self, **options: Any) -> Call:
        return replace(self, options=self.options | options)

    @property
    def size(self) -> int:
        return int(np.shape(self.x)[-1])


JOBS: dict[str, Callable[..., object]] = {
    "matrix": lambda x, y, **o: gv.matrix(x, **o),
    "inverse": lambda x, y, **o: gv.inverse(x, **o),
    "solve": gv.solve,
    "det": lambda x, y, **o: gv.det(x, **o),
    "esp": lambda x, y, **o: gv.esp(x, **o),
    "lu": lambda x, y, **o: gv.lu(x, **o),
    "pinv": lambda x, y, **o: gv.pinv(x, 4, **o),
    "lstsq": lambda x, y, **o: gv.lstsq(x, y, 4, **o),
    "fit": lambda x, y, **o: gv.fit(x, y, 3, **o),
    "regression": lambda x, y, **o: gv.regression(x, y, 3, **o),
    "interpolate": lambda x, y, **o: gv.interpolate(x, y, _second(x), **o),
    "derivative_weights": lambda x, y, **o: gv.derivative_weights(x, 1, _second(x), **o),
    "quadrature_weights": lambda x, y, **o: gv.quadrature_weights(x, -1, 1, **o),
    "mass_matrix": lambda x, y, **o: gv.mass_matrix(x, -1, 1, **o),
    "partial_fractions": lambda x, y, **o: gv.partial_fractions(y, x, **o),
    "cond": lambda x, y, **o: gv.cond(x, **o),
    "singular_values": lambda x, y, **o: gv.singular_values(x, **o),
}
_ONE_BY_ONE = ("regression", "cond", "singular_values")  # They take node sets in a plain loop.
_TAKE_DATA = ("solve", "lstsq", "fit", "regression", "interpolate", "partial_fractions")


def _second(x: Any) -> object:
    return x.flat[1] + np.timedelta64(7, "m") if getattr(x, "dtype", "") == "M8[h]" else 0.3


def _nodes(make: Callable[[int], Any]) -> Callable[[Call], Call]:
    """Each of many node sets is scaled by a whole number of its own."""

    def change(call: Call) -> Call:
        x = make(call.size)
        return replace(call, x=np.outer(range(1, len(call.x) + 1), x) if call.options else x)

    return change


def _hours(call: Call) -> Call:
    return replace(call, x=_nodes(lambda n: np.arange(n) ** 2)(call).x.astype("M8[h]")).having(
        to="float64"
    )


CHANGES: dict[str, Callable[[Call], Call]] = {
    "nodes: one is 0": lambda c: replace(c, x=c.x * (np.arange(c.size) != c.size // 2)),
    "nodes: symmetric": _nodes(lambda n: (cosines(n) - cosines(n)[::-1]) / 2),
    "nodes: integers": _nodes(lambda n: np.arange(float(n))),
    "nodes: times 1e-20": lambda c: replace(c, x=c.x * 1e-20),
    "nodes: near 2000": lambda c: replace(c, x=c.x * 10 + 2000),
    "nodes: complex": lambda c: replace(c, x=c.x * np.exp(1j * c.x)),
    "data: constant": lambda c: replace(c, y=c.y * 0 + c.y[..., :1]),
    "data: zeros": lambda c: replace(c, y=c.y * 0),
    "data: the nodes": lambda c: replace(c, y=c.x),
    "data: smooth": lambda c: replace(c, y=np.exp(c.x)),
    "container: lists": lambda c: replace(c, x=c.x.tolist(), y=c.y.tolist()),
    "container: float32": lambda c: replace(c, x=c.x.astype("float32")),
    "container: dates": _hours,
    "container: decimals": lambda c: replace(
        c, x=(c.x * 1e6).astype(int) * Fraction(1, 10**6)
    ).having(to="float64"),
    "result: float32": lambda c: c.having(to="float32"),
    "result: 16 digits": lambda c: c.having(digits=16),
    "basis: Chebyshev": lambda c: c.having(basis="chebyshev"),
    "basis: orthonormal Legendre": lambda c: c.having(basis=gv.bases.legendre(orthonormal=True)),
    "interval": lambda c: c.having(basis=gv.bases.monomial(interval=(-1.1, 1.2))),
}


def _unchanged(size: int, sets: int = 0) -> Call:
    draw, shape = np.random.default_rng(0), (sets, size) if sets else (size,)
    x = np.cos(np.pi * (np.arange(size) + draw.uniform(0.4, 0.6, shape)) / size)
    return Call(x, draw.normal(size=shape), {"axis": -1} if sets else {})


def _seconds(job: str, call: Call) -> float:
    """The least processor time of two to five runs, since the first may import sympy."""
    times = list[float]()
    while len(times) < 2 or (len(times) < 5 and sum(times) < 0.05):
        start = time.process_time()
        JOBS[job](call.x, call.y, **call.options)
        times.append(time.process_time() - start)
    return min(times)


def ratios(job: str) -> Iterator[tuple[str, str, float]]:
    """Each change, the call that it was made to, and how many times as long that then takes."""
    many = 5 if job in _ONE_BY_ONE else 200
    for label, call in ("40 nodes", _unchanged(40)), (f"{many} sets of 7", _unchanged(7, many)):
        usual = _seconds(job, call)
        for name, change in CHANGES.items():
            if name.startswith("data") and job not in _TAKE_DATA:
                continue
            try:
                yield name, f"{job}, {label}", _seconds(job, change(call)) / usual
            except (TypeError, gv.InputError):  # The job has no such option, or takes no dates.
                continue
    for size, sets in (10, 0), (20, 0), (40, 0), (80, 0), (5, many), (10, many):
        small, large = (_seconds(job, _unchanged(n, sets)) for n in (size, 3 * size // 2))
        yield "size: half as many again", f"{job}, {sets or 1} × {size} nodes", large / small


def rows() -> Iterator[list[str]]:
    found: dict[str, list[tuple[float, str]]] = {}
    with warnings.catch_warnings(action="ignore"):
        for job in JOBS:
            for change, call, ratio in ratios(job):
                found.setdefault(change, []).append((ratio, call))
    for change, calls in sorted(found.items(), key=lambda item: max(item[1]), reverse=True):
        (ratio, call), cliffs = max(calls), sum(ratio > _CLIFF for ratio, _ in calls)
        yield [change, str(len(calls)), str(cliffs), call, f"{ratio:.0f}"]


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for chosen in sys.argv[1:] or JOBS:
        for what, where, times_as_long in ratios(chosen):
            if times_as_long > 4:
                print(f"{times_as_long:6.0f}  {where}; {what}", flush=True)
