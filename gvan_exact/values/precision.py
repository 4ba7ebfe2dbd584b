"""The one place that sets python-flint's process-wide precision, and the loop that raises it."""

from __future__ import annotations

import gc
import math
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar, overload

import flint
import mpmath

T = TypeVar("T")


class _ArithmeticLock:
    """Held while process-wide state is changed: by us, or by sympy, which sets `mpmath.mp.prec`.

    A forked child has no copy of the thread that held it. So the child gets a new lock, and the
    state that the holder found.
    """

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._found: list[tuple[int, int, bool]] = []

    def __enter__(self) -> None:
        self._lock.acquire()
        self._found.append((flint.ctx.prec, mpmath.mp.prec, gc.isenabled()))

    def __exit__(self, *exception: object) -> None:
        try:
            self._found.pop()
        finally:
            self._lock.release()

    @contextmanager
    def released(self) -> Iterator[None]:
        """Around a user's function: the lock is free, and the state is as the user left it."""
        with self:
            found, self._found = self._found, []
            ours = found[-1]
            _set_state(found[0])
            for _ in found:
                self._lock.release()
            try:
                yield
            finally:
                for _ in found:
                    self._lock.acquire()
                self._found = found
                _set_state(ours)

    def recover_after_fork(self) -> None:
        if self._lock.acquire(blocking=False):  # It was free, or held by the forking thread.
            self._lock.release()
            return
        if self._found:
            _set_state(self._found[0])
        self._lock, self._found = threading.RLock(), []


def _set_state(state: tuple[int, int, bool]) -> None:
    flint.ctx.prec, mp_prec, is_collecting = state
    if mpmath.mp.prec != mp_prec:  # Setting it may change `mp.dps`.
        mpmath.mp.prec = mp_prec
    (gc.enable if is_collecting else gc.disable)()


ARITHMETIC_LOCK = _ArithmeticLock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=ARITHMETIC_LOCK.recover_after_fork)


@contextmanager
def working_precision(bits: int) -> Iterator[None]:
    """Run ball arithmetic at `bits`. A user's function runs only with the lock `released`."""
    with ARITHMETIC_LOCK:
        before = flint.ctx.prec
        try:
            flint.ctx.prec = bits
            yield
        finally:
            flint.ctx.prec = before


@contextmanager
def collector_paused() -> Iterator[None]:
    """Turn off the garbage collector. Numbers form no cycles, and its search for cycles among new
    ones takes longer than making them.
    """
    with ARITHMETIC_LOCK:
        was_enabled = gc.isenabled()
        try:
            gc.disable()
            yield
        finally:
            if was_enabled:
                gc.enable()


@dataclass(frozen=True)
class Retry:
    """An attempt's own choice of the next precision."""

    bits: int


@overload
def refine(attempt: Callable[[int], T | Retry | None], bits: int) -> T: ...
@overload
def refine(attempt: Callable[[int], T | Retry | None], bits: int, most: float) -> T | None: ...
def refine(
    attempt: Callable[[int], T | Retry | None], bits: int, most: float = math.inf
) -> T | None:
    """Run `attempt` at rising working precision, from `bits`, until it gives a value.

    After `None` the precision doubles. Past `most` bits the result is `None`.
    """
    while bits <= most:
        with working_precision(bits):
            outcome = attempt(bits)
        if outcome is None:
            bits *= 2
        elif isinstance(outcome, Retry):
            bits = outcome.bits
        else:
            return outcome
    return None
