"""Exact answers, against FLINT's and sympy's matrices. sympy's cache is emptied before each run."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
import sympy
from flint import fmpq, fmpq_mat, nmod_mat
from sympy.core.cache import clear_cache
from sympy.polys.matrices import DomainMatrix

import gvan_exact as gv

from . import pari
from .harness import Row, capped_seconds, seconds


def _cold(work: Callable[[], Any]) -> float:
    return seconds(work, clear_cache)


def _rational_matrix(x: Sequence[Fraction]) -> fmpq_mat:
    return fmpq_mat([[fmpq(v.numerator, v.denominator) ** j for j in range(len(x))] for v in x])


def _rational_inverse(label: str, x: Sequence[Fraction], target: float) -> Iterator[Row]:
    ours, peer = _cold(lambda: gv.inverse(x)), seconds(_rational_matrix(x).inv)
    row = Row(f"exact inverse, {label}", "`fmpq_mat.inv`", ours, peer, target)
    yield row
    yield from pari.exact_rows(row, x)


def _rational_solve() -> Iterator[Row]:
    x = [Fraction(k) for k in range(1, 1001)]
    y = np.random.default_rng(0).integers(-1000, 1000, len(x)).tolist()
    matrix, rhs = _rational_matrix(x), fmpq_mat(len(y), 1, y)
    peer, stopped = capped_seconds(lambda: matrix.solve(rhs))
    ours = _cold(lambda: gv.solve(x, y))
    row = Row("exact solve, nodes 1…1000", "`fmpq_mat.solve`", ours, peer, 10, stopped)
    yield row
    yield from pari.exact_rows(row, x, y)


def _domain_matrix(x: Sequence[Any], domain: Any) -> DomainMatrix:
    return DomainMatrix([[v**j for j in range(len(x))] for v in x], (len(x), len(x)), domain)


def _closed_form(
    work: str, nodes: Callable[[], Any], name: str, peer: Callable[[], Any], target: float
) -> Row:
    peer_seconds, stopped = capped_seconds(peer)
    return Row(work, name, _cold(lambda: gv.inverse(nodes())), peer_seconds, target, stopped)


def _closed_forms() -> Iterator[Row]:
    field = sympy.QQ.cyclotomic_field(64)
    matrix = _domain_matrix([field([1, 0]) ** k for k in range(64)], field)
    work = "exact inverse, 64 roots of unity"
    yield _closed_form(
        work, lambda: gv.nodes.roots_of_unity(64), "`DomainMatrix.inv`", matrix.inv, 20
    )

    field = sympy.QQ.algebraic_field(sympy.cos(sympy.pi / 64))
    cosines = [field.one, field([1, 0])]
    while len(cosines) < 64:
        cosines.append(2 * cosines[1] * cosines[-1] - cosines[-2])
    real = _domain_matrix(cosines[1::2], field)
    work, name = "exact inverse, 32 Chebyshev nodes", "`DomainMatrix.inv`, `to_Matrix`"
    yield _closed_form(
        work, lambda: gv.nodes.chebyshev(32), name, lambda: real.inv().to_Matrix(), 3
    )

    symbols = sympy.symbols("x1:9")
    field = sympy.QQ.frac_field(*symbols)
    generic = _domain_matrix(field.gens, field)
    yield _closed_form("inverse, 8 symbols", lambda: symbols, "`DomainMatrix.inv`", generic.inv, 30)


def _finite_field() -> Row:
    p = 2**61 - 1
    x = np.random.default_rng(0).integers(0, p, 500).tolist()
    matrix = nmod_mat([[pow(v, j, p) for j in range(len(x))] for v in x], p)
    ours = seconds(lambda: gv.inverse(x, to=gv.GF(p)))
    return Row("inverse in GF(2^61 − 1), N = 500", "`nmod_mat.inv`", ours, seconds(matrix.inv), 3)


def _many_columns() -> Row:
    generator = np.random.default_rng(0)
    data, table = generator.integers(0, 256, (10, 20_000), np.uint8), np.arange(256, dtype=np.uint8)
    ours = seconds(lambda: gv.solve(range(1, 11), data, to=gv.GF(2**8, modulus=0x11D)))
    peer = seconds(lambda: [table[data] for _ in range(10)])
    work = "`solve` in GF(2^8), 10 nodes, 20,000 columns"
    return Row(work, "ten table look-ups of the data", ours, peer, 1 / 20)


def _stencil() -> Row:
    x = [sympy.Integer(k) for k in range(-100, 101)]
    ours = _cold(lambda: gv.derivative_weights(x, 2))
    peer = _cold(lambda: sympy.finite_diff_weights(2, x, 0))
    return Row(
        "exact second-derivative weights, 201 integers",
        "`sympy.finite_diff_weights`",
        ours,
        peer,
        20,
    )


def rows() -> Iterator[Row]:
    doubles = list(map(Fraction, np.random.default_rng(0).uniform(-1, 1, 25)))
    yield from _rational_inverse("nodes 1/k, N = 200", [Fraction(1, k) for k in range(1, 201)], 15)
    yield from _rational_inverse("nodes 1…200", [Fraction(k) for k in range(1, 201)], 5)
    yield from _rational_inverse("25 random doubles", doubles, 30)
    yield from _rational_solve()
    yield from _closed_forms()
    yield _finite_field()
    yield _many_columns()
    yield _stencil()
