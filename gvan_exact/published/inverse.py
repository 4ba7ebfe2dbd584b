"""The inverse in the paper's layout: row i holds the Lagrange polynomial L_i, from degree 0."""

from __future__ import annotations

import numpy as np

from . import esp, solve
from .arrays import alternate, difference_products, powers
from .entries import EspMethod
from .ring import Ring


def closed_form(ring: Ring, v: np.ndarray, sigma: EspMethod) -> np.ndarray:
    """Theorem 2.2: V⁻¹[i, j] = (−1)^(N−j) · σ^(i)_{N−j} / λ_i, for i, j = 1 … N."""
    signed = alternate(sigma.leave_one_out(ring, v))
    return signed[:, ::-1] / difference_products(ring, v)[:, None]


def eisinberg(ring: Ring, v: np.ndarray, sigma: EspMethod) -> np.ndarray:
    """Eisinberg and Fedele (2006): V⁻¹[j, i] = φ(N, j) · ψ(i, j), for i, j = 1 … N, where

    φ(m+1, s) = φ(m, s) / (v_{m+1} − v_s),     φ(m+1, m+1) = 1 / Π_{k≤m} (v_{m+1} − v_k),
    ψ(N, j) = (−1)^(N+j),                      ψ(i−1, j) = v_j·ψ(i, j) − (−1)^(i+j)·σ_{N+1−i}.
    """
    n = len(v)
    full = sigma.of_all(ring, v)
    phi = ring.filled(1, n)
    for m in range(1, n):
        differences = v[m : m + 1] - v[:m]
        phi[:m] /= differences
        phi[m : m + 1] /= np.multiply.reduce(differences, keepdims=True)
    signs = ring.integers((-1) ** j for j in range(n + 1))
    by_parity = signs[1:], signs[:-1]  # (−1)^(i+j) over j = 1 … N, for even i and for odd i.
    psi = ring.filled(0, n, n)
    psi[n - 1] = by_parity[n % 2]
    for i in range(n, 1, -1):
        psi[i - 2] = v * psi[i - 1] - by_parity[i % 2] * full[n + 1 - i : n + 2 - i]
    return (phi * psi).T


def man(ring: Ring, v: np.ndarray, sigma: EspMethod) -> np.ndarray:
    """Man (2014): V⁻¹ = W·A, with W[i, k] = v_i^(N−k) / λ_i and A[k, j] = (−1)^(k−j)·σ_{k−j}."""
    n = len(v)
    a = alternate(sigma.of_all(ring, v))
    w = powers(ring, v, n)[::-1] / difference_products(ring, v)
    product = w.copy()  # A is lower triangular Toeplitz, so W·A is a sum of shifted copies of W.
    for shift in range(1, n):
        product[:-shift] += w[shift:] * a[shift : shift + 1]
    return product.T


def parker_traub(ring: Ring, v: np.ndarray, order: np.ndarray) -> np.ndarray:
    """Parker (1964), Traub (1966): divide Π (t − v_k) by each t − v_i, and scale by 1 / λ_i.

    Only the products depend on the `order` of the nodes, so the rows are made where they belong.
    """
    n = len(v)
    master = alternate(esp.traub(ring, v[None, order])[0])  # From t^N downwards.
    scales = (ring.integers([1]) / difference_products(ring, v[order]))[np.argsort(order)]
    columns, quotient = np.empty((n, n), v.dtype), ring.filled(1, n)
    for k in range(1, n + 1):
        np.multiply(quotient, scales, out=columns[n - k])
        if k < n:
            quotient *= v
            quotient += master[k : k + 1]
    return columns.T


def bjorck_pereyra(ring: Ring, v: np.ndarray) -> np.ndarray:
    """Björck and Pereyra's interpolation algorithm, on each column of the identity."""
    return solve.bjorck_pereyra(ring, v, ring.identity(len(v)), False).T


def recursive(ring: Ring, v: np.ndarray) -> np.ndarray:
    """Grow the inverse node by node. With ω(t) = Π_{k<m} (t − v_k), adding v_m makes

        L_i(t) ← L_i(t)·(t − v_m) / (v_i − v_m)  for i < m,      L_m(t) = ω(t) / ω(v_m).

    In matrices: a diagonal one, times the last inverse bordered by ω, times a bidiagonal one.
    """
    n = len(v)
    rows, omega = ring.filled(0, n, n), ring.filled(0, n)
    rows[0, :1] = omega[:1] = ring.integers([1])
    for m in range(1, n):
        rows[:m, : m + 1] = _times_linear(rows[:m, : m + 1], v[m : m + 1])
        rows[:m, : m + 1] /= (v[:m] - v[m : m + 1])[:, None]
        omega[: m + 1] = _times_linear(omega[: m + 1], v[m - 1 : m])
        rows[m, : m + 1] = omega[: m + 1] / np.multiply.reduce(v[m : m + 1] - v[:m], keepdims=True)
    return rows


def _times_linear(polynomials: np.ndarray, root: np.ndarray) -> np.ndarray:
    """p(t)·(t − root), for coefficients that run along the last axis and end in a spare 0."""
    return np.roll(polynomials, 1, axis=-1) - root * polynomials
