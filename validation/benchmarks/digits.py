"""Answers to a given number of digits, against mpmath, Arb and PARI/GP."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import flint
import mpmath
import numpy as np
from flint import acb, acb_mat, acb_poly, arb, arb_mat, arb_poly

import gvan_exact as gv

from . import pari
from .floats import roots
from .harness import Row, agrees, lowest_precision, seconds

DIGITS = 50
Peer = Callable[[int], Callable[[], Any]]  # From a precision to the work that is timed.


def chebyshev(n: int) -> np.ndarray:
    return np.asarray(gv.nodes.chebyshev(n))


def _entries(result: Any) -> list[Any]:
    if hasattr(result, "coeffs"):
        return list(result.coeffs())
    return [z for row in result.tolist() for z in row] if hasattr(result, "tolist") else result


def _race(
    work: str, ours: Callable[[], Any], name: str, peer: Peer, target: float, digits: int = DIGITS
) -> Row:
    truth = _entries(ours())

    def is_right(bits: int) -> bool:
        with mpmath.workprec(bits), flint.ctx.workprec(bits):
            try:
                found = _entries(peer(bits)())
            except (ZeroDivisionError, ValueError):  # Each library's way to say "singular".
                return False
        return len(found) == len(truth) and agrees(found, truth, digits)

    bits = lowest_precision(is_right, 128)
    with mpmath.workprec(bits), flint.ctx.workprec(bits):
        peer_seconds = seconds(peer(bits))
    return Row(work, f"`{name}`, {bits} bits", seconds(ours), peer_seconds, target)


def _mpmath_matrix(x: np.ndarray, columns: int) -> Any:
    return mpmath.matrix([[mpmath.mpf(node) ** j for j in range(columns)] for node in x])


def _inverse_rows() -> Iterator[Row]:
    x = chebyshev(100)

    def by_mpmath(bits: int) -> Callable[[], Any]:
        matrix = _mpmath_matrix(x, len(x))
        return lambda: mpmath.inverse(matrix)

    work = "inverse, 50 digits, 100 Chebyshev doubles"
    yield _race(work, lambda: gv.inverse(x, digits=DIGITS), "mpmath.inverse", by_mpmath, 50)
    angles = np.pi * np.arange(1, 400, 2) / 400
    yield from _inverse_by_arb("Chebyshev nodes by `np.cos`", np.cos(angles), arb, arb_mat)
    yield from _inverse_as_balls(np.cos(angles))
    yield from _inverse_by_arb("roots by `np.exp`", np.exp(2j * angles), acb, acb_mat)
    yield next(_inverse_by_arb("Chebyshev doubles", chebyshev(200), arb, arb_mat))
    yield next(_inverse_by_arb("roots as doubles", roots(200), acb, acb_mat))


def _inverse_by_arb(label: str, x: np.ndarray, ball: Any, matrix: Any) -> Iterator[Row]:
    def peer(bits: int) -> Callable[[], Any]:
        return matrix([[ball(node) ** j for j in range(len(x))] for node in x.tolist()]).inv

    def every_entry() -> list[Any]:
        return list(gv.inverse(x, digits=DIGITS))

    work = f"inverse, 50 digits, every entry read, {len(x)} {label}"
    row = _race(work, every_entry, f"{matrix.__name__}.inv", peer, 6)
    yield row
    yield from pari.inverse_rows(row, x, every_entry(), DIGITS)


def _inverse_as_balls(x: np.ndarray) -> Iterator[Row]:
    def ours() -> Any:
        return gv.inverse(x, to="arb", digits=DIGITS)

    work = f'inverse, `to="arb"`, 50 digits, {len(x)} Chebyshev nodes by `np.cos`'
    truth = list(gv.inverse(x, digits=DIGITS))
    for row in pari.inverse_rows(Row(work, "", seconds(ours), 0), x, truth, DIGITS):
        yield replace(row, target=1 / 2)


def _solve_rows() -> Iterator[Row]:
    x = chebyshev(100)
    y = np.exp(x)

    def by_mpmath(bits: int) -> Callable[[], Any]:
        matrix, rhs = _mpmath_matrix(x, len(x)), mpmath.matrix(y.tolist())
        return lambda: mpmath.lu_solve(matrix, rhs)

    work = "solve, 50 digits, 100 Chebyshev doubles"
    yield _race(work, lambda: gv.solve(x, y, digits=DIGITS), "mpmath.lu_solve", by_mpmath, 200)
    yield from _solve_by_arb("Chebyshev doubles", chebyshev(1000), arb, arb_poly)
    yield from _solve_by_arb("roots as doubles", roots(1000), acb, acb_poly)


def _solve_by_arb(label: str, x: np.ndarray, ball: Any, polynomial: Any) -> Iterator[Row]:
    y = np.exp(x)
    xs, ys = list(map(ball, x.tolist())), list(map(ball, y.tolist()))
    row = _race(
        f"solve, 50 digits, 1,000 {label}",
        lambda: gv.solve(x, y, digits=DIGITS),
        f"{polynomial.__name__}.interpolate",
        lambda bits: lambda: polynomial.interpolate(xs, ys),
        2,
    )
    yield row
    yield from pari.solve_rows(row, x, y, _entries(gv.solve(x, y, digits=DIGITS)), DIGITS)


def _esp_row() -> Row:
    x = np.random.default_rng(0).standard_normal(10_000)

    def recurrence() -> list[Any]:
        sigma = [mpmath.mpf(1)] + [mpmath.mpf(0)] * 100
        for n, node in enumerate(map(mpmath.mpf, x), 1):
            for j in range(min(n, 100), 0, -1):
                sigma[j] += node * sigma[j - 1]
        return sigma

    work, name = "`esp`, 10,000 doubles, `up_to=100`, 30 digits", "recurrence in mpmath"
    return _race(work, lambda: gv.esp(x, 100, digits=30), name, lambda _: recurrence, 10, 30)


def _fit_rows() -> Iterator[Row]:
    def data(n: int) -> tuple[np.ndarray, np.ndarray]:
        generator = np.random.default_rng(0)
        x = generator.uniform(-1, 1, n)
        return x, np.exp(x) + 0.01 * generator.standard_normal(n)

    x, y = data(10_000)
    with mpmath.workdps(50):
        matrix, rhs = _mpmath_matrix(x, 11), mpmath.matrix(y.tolist())
        peer = seconds(lambda: mpmath.qr_solve(matrix, rhs))
    ours = seconds(lambda: gv.fit(x, y, 10))
    work = "`fit`, degree 10, correctly rounded, 10,000 doubles"
    yield Row(work, "`mpmath.qr_solve`, 50 digits", ours, peer, 20)


def rows() -> Iterator[Row]:
    yield from _inverse_rows()
    yield from _solve_rows()
    yield _esp_row()
    yield from _fit_rows()
    even = seconds(lambda: gv.inverse(gv.nodes.chebyshev(100), digits=DIGITS))
    odd = seconds(lambda: gv.inverse(gv.nodes.chebyshev(101), digits=DIGITS))
    yield Row(
        "inverse, 50 digits, `chebyshev(101)`, with true zeros",
        "ours on `chebyshev(100)`",
        odd,
        even,
        1 / 3,
    )
