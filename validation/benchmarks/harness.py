"""Timing, and the search for the precision at which a peer is right."""

from __future__ import annotations

import gc
import multiprocessing
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import flint
from flint import acb

PEER_CAP_SECONDS = 60


@dataclass(frozen=True)
class Row:
    work: str
    peer: str
    our_seconds: float
    peer_seconds: float
    target: float | None = None  # The least ratio of the peer's time to ours that is wanted.
    peer_was_stopped: bool = False
    remark: str = ""

    def cells(self) -> list[str]:
        ratio, bound = self.peer_seconds / self.our_seconds, "> " * self.peer_was_stopped
        return [
            self.work + f" ({self.remark})" * bool(self.remark),
            self.peer,
            _seconds(self.our_seconds),
            bound + _seconds(self.peer_seconds),
            bound + _ratio(ratio),
        ]

    def shortfall(self) -> str | None:
        ratio = self.peer_seconds / self.our_seconds
        if self.target is None or ratio >= self.target:
            return None
        return f"{self.work}, against {self.peer}: {_ratio(ratio)} for {_ratio(self.target)}"


HEADER = ["Work", "Peer", "Ours", "Peer's", "Speed-up"]


def _seconds(value: float) -> str:
    if value < 1e-3:
        return f"{1e6 * value:.3g} µs"
    return f"{value:.3g} s" if value >= 1 else f"{1000 * value:.3g} ms"


def _ratio(value: float) -> str:
    if value < 1:
        return f"1/{1 / value:.3g}"
    return f"{value:,.0f}×" if value >= 100 else f"{value:.3g}×"


def seconds(work: Callable[[], Any], before: Callable[[], Any] = lambda: None) -> float:
    """The best of up to seven runs, stopping once three seconds are spent.

    Work of under a millisecond is repeated in each run, as the collector leaves the caches cold.
    """
    times: list[float] = []
    while len(times) < 7 and sum(times) < 3:
        repeats = 100 if times and min(times) < 1e-3 else 1
        before()
        gc.collect()
        start = time.perf_counter()
        for _ in range(repeats):
            work()
        times.append((time.perf_counter() - start) / repeats)
    return min(times)


def capped_seconds(work: Callable[[], Any]) -> tuple[float, bool]:
    """One run in a child process, and whether it had to be stopped."""
    child = multiprocessing.get_context("fork").Process(target=work)
    start = time.perf_counter()
    child.start()
    child.join(PEER_CAP_SECONDS)
    elapsed, stopped = time.perf_counter() - start, child.is_alive()
    child.kill()
    child.join()
    if not stopped and child.exitcode:
        raise RuntimeError("the peer failed")
    return elapsed, stopped


def lowest_precision(is_right: Callable[[int], bool], start: int = 192) -> int:
    """The least multiple of 64 bits at which the peer is right, by doubling and bisection."""
    low, high = start - 64, start
    while not is_right(high):
        low, high = high, 2 * high
    while high - low > 64:
        middle = (low + high) // 128 * 64
        low, high = (low, middle) if is_right(middle) else (middle, high)
    return high


def agrees(found: Iterable[Any], truth: Iterable[Any], digits: int) -> bool:
    """Every entry to `digits` digits. Only a ball's midpoint counts, and true zeros are excused."""
    with flint.ctx.workprec(8 * digits):
        tolerance = flint.arb(10) ** -digits
        pairs = zip(map(acb, found), map(acb, truth), strict=True)
        return all(t.is_zero() or abs(z.mid() - t) < tolerance * abs(t) for z, t in pairs)
