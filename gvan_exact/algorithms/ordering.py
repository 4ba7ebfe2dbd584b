"""Orders in which a method may take the nodes. Each returns a permutation."""

from __future__ import annotations

import numpy as np

ORDERS = ("given", "leja", "increasing")


def leja(points: np.ndarray) -> np.ndarray:
    """The largest node first; then always the one with the greatest product of distances so far."""
    order = np.empty(len(points), np.intp)
    score = np.zeros(len(points))  # The logarithm of the product, which cannot overflow.
    tiny = np.finfo(float).smallest_subnormal
    chosen = np.argmax(np.abs(points))
    for step in range(len(points)):
        order[step] = chosen
        score += np.log(np.abs(points - points[chosen]) + tiny)
        score[chosen] = -np.inf
        chosen = np.argmax(score)
    return order


def around(points: np.ndarray) -> np.ndarray:
    """Along the line for real nodes, around their centre for complex ones.

    Every second node of this order is a set that is spread like the whole.
    """
    if not np.iscomplexobj(points) or not points.imag.any():
        return np.argsort(points.real, kind="stable")
    return np.lexsort((np.abs(points), np.angle(points - points.mean())))
