"""Quadrature rules and operators. Each run makes its family anew, so that nothing is cached."""

from __future__ import annotations

from collections.abc import Iterator

import flint
import mpmath
import numpy as np
import sympy
from scipy.special import roots_jacobi
from sympy.core.cache import clear_cache
from sympy.integrals.quadrature import gauss_legendre

import gvan_exact as gv

from .harness import Row, agrees, capped_seconds, lowest_precision, seconds


def _gauss_rule(n: int = 100, digits: int = 100) -> Iterator[Row]:
    def ours() -> list[object]:
        x = gv.nodes.gauss_legendre(n)
        nodes = gv.matrix(x, terms=2, digits=digits)[:, 1]
        return [*nodes, *gv.quadrature_weights(x, -1, 1, digits=digits)]

    def arb() -> list[flint.arb]:
        with flint.ctx.workprec(int(3.33 * digits) + 20):
            pairs = [flint.arb.legendre_p_root(n, k, weight=True) for k in reversed(range(n))]
        return [value for column in zip(*pairs) for value in column]

    if not agrees(ours(), arb(), digits):
        raise RuntimeError("the Gauss rule differs from Arb's")
    work, our_seconds = f"Gauss–Legendre nodes and weights, n = {n}, {digits} digits", seconds(ours)
    peer, stopped = capped_seconds(lambda: gauss_legendre(n, digits))
    yield Row(work, "sympy's `gauss_legendre`", our_seconds, peer, 20, stopped)
    yield Row(work, "`arb.legendre_p_root`", our_seconds, seconds(arb))


def _half_range_hermite(n: int = 100, digits: int = 50) -> Row:
    def ours() -> list[object]:
        moments = [sympy.gamma(sympy.Rational(k + 1, 2)) / 2 for k in range(2 * n)]
        return [z for vector in gv.from_moments(moments, digits=digits) for z in vector]

    def jacobi_matrix(bits: int) -> tuple[mpmath.matrix, mpmath.mpf]:
        """By Chebyshev's algorithm."""
        with mpmath.workprec(bits):
            row = [mpmath.gamma(mpmath.mpf(k + 1) / 2) / 2 for k in range(2 * n)]
            before, total, matrix = [1, *[0] * (2 * n + 1)], row[0], mpmath.zeros(n)
            for k in range(n):
                level, coupling = row[1] / row[0] - before[1] / before[0], row[0] / before[0]
                matrix[k, k] = level
                if k:
                    matrix[k, k - 1] = matrix[k - 1, k] = mpmath.sqrt(abs(coupling))
                steps = zip(row[2:], row[1:], before[2:])
                before, row = row, [a - level * b - coupling * c for a, b, c in steps]
        return matrix, total

    def peer(first_bits: int, second_bits: int) -> list[object]:
        matrix, total = jacobi_matrix(first_bits)
        with mpmath.workprec(second_bits):
            x, vectors = mpmath.eigsy(matrix)
            return [*x, *(total * v**2 for v in vectors[0, :])]

    # Each stage gets its own least precision, which is kinder to the peer than one for both.
    truth, terms = ours(), jacobi_matrix(40 * n)[0]
    first = lowest_precision(lambda bits: agrees(jacobi_matrix(bits)[0], terms, digits + 5))
    second = lowest_precision(lambda bits: agrees(peer(first, bits), truth, digits))
    return Row(
        f"half-range Hermite from its moments, {n} nodes, {digits} digits",
        f"mpmath: Chebyshev's algorithm at {first} bits, `eigsy` at {second}",
        seconds(ours, clear_cache),
        seconds(lambda: peer(first, second)),
        5,
    )


def _weighted_rules(n: int = 100, digits: int = 50, many: int = 1000) -> Iterator[Row]:
    def peer() -> object:
        with mpmath.workdps(digits):
            return mpmath.mp.gauss_quadrature(n, "hermite")

    ours = seconds(lambda: gv.gauss(n, "hermite", digits=digits))
    work = f'`gauss({n}, "hermite", digits={digits})`'
    yield Row(work, "mpmath's `gauss_quadrature`", ours, seconds(peer), 15)
    ours = seconds(lambda: gv.gauss(many, gv.bases.jacobi(1, 2), to="float64"))
    work = f'`gauss({many}, jacobi(1, 2), to="float64")`'
    yield Row(
        work, "SciPy's `roots_jacobi`", ours, seconds(lambda: roots_jacobi(many, 1, 2)), 1 / 20
    )


def _differentiation_matrix(n: int = 65) -> Row:
    def ours() -> object:
        x = gv.nodes.legendre_lobatto(n)
        return gv.derivative_weights(x, 1, x, to="float64")

    doubles = np.asarray(gv.nodes.legendre_lobatto(n))
    peer = seconds(lambda: gv.derivative_weights(doubles, 1, doubles))
    work = f"differentiation matrix, `legendre_lobatto({n})`, float64"
    return Row(work, "ours, on the same nodes as doubles", seconds(ours), peer, 1 / 10)


def _exact_weights(n: int = 10) -> Row:
    def weights(**result: int) -> list[object]:
        return list(gv.quadrature_weights(gv.nodes.gauss_legendre(n), -1, 1, **result))  # type: ignore[call-overload]

    length = max(len(str(weight)) for weight in weights())
    return Row(
        f"exact weights on `gauss_legendre({n})`",
        "ours, to 50 digits",
        seconds(weights, clear_cache),
        seconds(lambda: weights(digits=50)),
        remark=f"the longest has {length} characters",
    )


def _zeros_of_a_step(n: int = 200) -> Row:
    def solve(low: int) -> object:
        return gv.solve(gv.nodes.chebyshev(n), [low] * (n // 2) + [1] * (n // 2), to="float64")

    work = f"solve, `chebyshev({n})`, a step from 0 to 1, with {n // 2 - 1} zeros to prove"
    peer = "ours, from −1 to 1, where symmetry gives them"
    return Row(work, peer, seconds(lambda: solve(0)), seconds(lambda: solve(-1)))


def rows() -> Iterator[Row]:
    yield from _gauss_rule()
    yield _half_range_hermite()
    yield from _weighted_rules()
    yield _differentiation_matrix()
    yield _exact_weights()
    yield _zeros_of_a_step()
