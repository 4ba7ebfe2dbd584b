"""Polynomial least squares. Vectors over the nodes are rows here, so that NumPy sums them pairwise.

An algorithm takes the nodes, columns of values and a number of terms, and returns the coefficients.
"""

from __future__ import annotations

import numpy as np

from .arrays import back_substitute, powers
from .ring import Ring


def normal_equations(ring: Ring, v: np.ndarray, f: np.ndarray, terms: int) -> np.ndarray:
    """Solve VᴴV·c = Vᴴf by elimination without pivoting: Cholesky's method without its roots."""
    basis = powers(ring, v, terms)
    both = np.concatenate([basis, f.T])
    system = np.stack([inner(ring, row, both) for row in basis])  # [VᴴV, Vᴴf]
    for k in range(terms):
        system[k, k:] = system[k, k:] / system[k, k : k + 1]
        system[k + 1 :, k + 1 :] -= system[k + 1 :, k : k + 1] * system[k, k + 1 :]
    return back_substitute(system[:, :terms], system[:, terms:])


def qr(ring: Ring, v: np.ndarray, f: np.ndarray, terms: int) -> np.ndarray:
    return gram_schmidt(ring, powers(ring, v, terms), f)


def gram_schmidt(ring: Ring, basis: np.ndarray, f: np.ndarray) -> np.ndarray:
    """The combination of the rows of `basis` that is nearest to each column of f.

    Modified Gram–Schmidt on [V, f]. With f treated as further columns of V, it is as stable as
    Householder's QR (Björck, 1967), and unlike that it can do without square roots.
    """
    terms, rest = len(basis), np.concatenate([basis, f.T])
    r = ring.filled(0, terms, len(rest))  # [R, Qᴴf], each row divided by its diagonal entry.
    for k in range(terms):
        length = ring.length(inner(ring, rest[k], rest[k : k + 1]))
        q = rest[k : k + 1] / length
        shares = inner(ring, q[0], rest[k + 1 :]) / inner(ring, q[0], q)
        rest[k + 1 :] -= shares[:, None] * q
        r[k, k + 1 :] = shares / length
    return back_substitute(r[:, :terms], r[:, terms:])


def inner(ring: Ring, vector: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """Σ_i conj(vector_i)·row_i for each row."""
    return (ring.conjugate(vector) * rows).sum(axis=1)
