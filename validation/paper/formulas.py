"""Definitions written out literally, sharing nothing with the library."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import combinations
from typing import Any

import sympy


def subset_sum(v: Sequence[Any], degree: int) -> Any:
    """σ_degree by its definition."""
    return sum(math.prod(subset) for subset in combinations(v, degree))


def recursion(v: Sequence[Any], degree: int) -> Any:
    """C_{n−1} of Theorem 2.1 for the one degree n."""
    f = list(v)
    for i in range(1, degree):
        c = sum(f[1:], f[0])
        f = [node * (c - previous * (degree - i)) for node, previous in zip(v, f)]
    return sum(f[1:], f[0])


def vandermonde(v: Sequence[Any]) -> sympy.Matrix:
    """The paper's V, with a column for each node."""
    return sympy.Matrix(len(v), len(v), lambda i, j: v[j] ** i)
