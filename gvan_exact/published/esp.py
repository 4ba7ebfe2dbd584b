"""Elementary symmetric polynomials, by the methods that the paper compares, and one more.

An algorithm takes a stack of node sets, `v[r, :]`, and returns σ_0 … σ_N for each as `sigma[r, :]`.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from .error_free import two_product, two_sum
from .ring import Ring


def balanced(ring: Ring, v: np.ndarray, scaled: bool = False) -> np.ndarray:
    """Theorem 2.1, for every degree n at once:

        f_0(v) = v,    C_i = Σ_d f_i(v_d),    f_i(v) = v·(C_{i−1} − (n − i)·f_{i−1}(v)),

    and σ_n = C_{n−1} / n!. If `scaled`, step i divides by i + 1 in place of the final n!.
    """
    sets, size = v.shape
    sigma = ring.filled(1, sets, size + 1)
    if size == 0:
        return sigma
    counting = ring.integers(range(size + 1))
    v = v[:, None, :]
    f = np.repeat(v, size, axis=1)  # f[r, n − i − 1, d] is f_i(v_d) for the degree n.
    for i in range(1, size + 1):
        c = f.sum(axis=2, keepdims=True)
        sigma[:, i] = c[:, 0, 0]  # The degree n = i is complete, and drops out.
        f, c = f[:, 1:], c[:, 1:]
        f *= counting[1 : size - i + 1, None]
        np.subtract(c, f, out=f)
        f *= v
        if scaled and i < size:
            f /= counting[i + 1 : i + 2]
    if not scaled:
        sigma[:, 1:] /= np.multiply.accumulate(counting[1:])
    return sigma


def traub_rows(ring: Ring, v: np.ndarray) -> Iterator[np.ndarray]:
    """Traub (1966): σ_{n,j} = σ_{n−1,j} + v_n·σ_{n−1,j−1}. Yields n = 0 … N, in one array."""
    sets, size = v.shape
    sigma = ring.filled(0, sets, size + 1)
    sigma[:, :1] = ring.integers([1])
    yield sigma
    for n in range(1, size + 1):
        sigma[:, 1 : n + 1] += v[:, n - 1 : n] * sigma[:, :n]
        yield sigma


def yang_rows(ring: Ring, v: np.ndarray) -> Iterator[np.ndarray]:
    """Yang: σ_{n,j} = Σ_k (v_n ⋯ v_{n−k+1})·σ_{n−k−1,j−k}, with σ_{m,0} = 1. Yields n = 0 … N."""
    sets, size = v.shape
    first = ring.filled(0, sets, size + 1)
    first[:, :1] = ring.integers([1])
    rows = {-1: first, 0: first}
    yield first
    for n in range(1, size + 1):
        sigma = rows[n] = rows[n - 1].copy()  # The term k = 0.
        products = np.multiply.accumulate(v[:, n - 1 :: -1], axis=1)
        for k in range(1, n + 1):
            length = max(n - k, 1)
            sigma[:, k : k + length] += products[:, k - 1 : k] * rows[n - k - 1][:, :length]
        yield sigma


def compensated_rows(ring: Ring, v: np.ndarray) -> Iterator[np.ndarray]:
    """Traub's recurrence, with the exact error δ of each of its steps carried beside it:

        ε_{n,j} = ε_{n−1,j} + δ + v_n·ε_{n−1,j−1}.

    Yields σ + ε for n = 0 … N. A complex node a + ib multiplies as a and then as ib, since only
    those products have an error that is itself one number.
    """
    sets, size = v.shape
    sigma, error = ring.filled(0, sets, size + 1), ring.filled(0, sets, size + 1)
    sigma[:, :1] = ring.integers([1])
    yield sigma
    splitter, parts = ring.integers([ring.backend.splitter]), [v]
    if not ring.has_real_nodes and ring.backend.splitter != 1:
        real = (v + ring.conjugate(v)) / ring.integers([2])
        parts = [real, v - real]
    for n in range(1, size + 1):
        previous, carried = sigma[:, :n].copy(), v[:, n - 1 : n] * error[:, :n]
        for part in parts:
            product, product_error = two_product(part[:, n - 1 : n], previous, splitter)
            sigma[:, 1 : n + 1], sum_error = two_sum(sigma[:, 1 : n + 1], product)
            error[:, 1 : n + 1] += product_error + sum_error
        error[:, 1 : n + 1] += carried
        yield sigma + error


def _last_row(rows: Callable[..., Iterator[np.ndarray]], ring: Ring, v: np.ndarray) -> np.ndarray:
    return deque(rows(ring, v), maxlen=1)[0]


traub = partial(_last_row, traub_rows)
yang = partial(_last_row, yang_rows)
compensated = partial(_last_row, compensated_rows)


def mikkawy(ring: Ring, v: np.ndarray) -> np.ndarray:
    """El-Mikkawy's σ^(1), the ESPs without v_1, completed by σ_j = σ^(1)_j + v_1·σ^(1)_{j−1}."""
    return traub(ring, np.roll(v, -1, axis=1))


def without(size: int, omitted: np.ndarray) -> np.ndarray:
    """For each omitted node, the positions of the others, in order."""
    others = np.arange(size - 1)
    return others + (others >= omitted[:, None])


def first_in_its_place(size: int, omitted: np.ndarray) -> np.ndarray:
    """El-Mikkawy's rule: σ^(i) is σ^(1) with v_1 in the place of v_i."""
    others = np.arange(1, size)
    return np.where(others == omitted[:, None], 0, others)
