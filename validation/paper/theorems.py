"""Theorems 2.1 and 2.2 in exact arithmetic."""

from __future__ import annotations

import random
from collections.abc import Sequence
from typing import Any

import sympy

import gvan_exact as gv

from .formulas import subset_sum, vandermonde
from .markdown import Section
from .settings import Effort
from .verdicts import strict_claim

SYMBOLS, RATIONALS, GAUSSIANS = 4, 10, 6


def esp_is_exact(v: Sequence[Any]) -> bool:
    sigma = gv.methods.esp(v, "balanced", "exact")
    return all(sympy.expand(sigma[j] - subset_sum(v, j)) == 0 for j in range(len(v) + 1))


def inverse_is_exact(v: Sequence[Any]) -> bool:
    inverse = gv.methods.inverse(v, "closed-form", "balanced", "exact", layout="paper")
    product = (inverse * vandermonde(v)).applyfunc(sympy.cancel)
    return product == sympy.eye(len(v))


def node_sets() -> dict[str, list[list[Any]]]:
    draw = random.Random(0)

    def rationals(n: int) -> list[Any]:
        return [sympy.Rational(k, 12) for k in draw.sample(range(-99, 100), n)]

    return {
        f"symbols, N ≤ {SYMBOLS}": [list(sympy.symbols(f"v:{n}")) for n in range(1, SYMBOLS + 1)],
        f"random rationals, N ≤ {RATIONALS}": [rationals(n) for n in range(1, RATIONALS + 1)],
        f"random complex rationals, N ≤ {GAUSSIANS}": [
            [a + sympy.I * b for a, b in zip(rationals(n), rationals(n))]
            for n in range(1, GAUSSIANS + 1)
        ],
    }


def section(effort: Effort) -> Section:
    kinds = node_sets()
    claims = []
    for statement, test, check in (
        ("Theorem 2.1 gives the ESPs", "every σ equals its sum over subsets", esp_is_exact),
        ("Theorem 2.2 gives the inverse", "its product with V is exactly I", inverse_is_exact),
    ):
        results = {kind: list(map(check, sets)) for kind, sets in kinds.items()}
        outcomes = [passed for row in results.values() for passed in row]
        claims.append(
            strict_claim(
                statement,
                printed="an identity",
                ours=f"exact on {sum(outcomes)} of {len(outcomes)} node sets",
                test=test,
                cases={kind: all(row) for kind, row in results.items()},
                required=True,
            )
        )
    text = (
        "The library's implementations of both theorems run in exact arithmetic, and are compared "
        "with the definitions. On symbols, agreement proves the identity for that N."
    )
    return Section("The theorems", [text], claims)
