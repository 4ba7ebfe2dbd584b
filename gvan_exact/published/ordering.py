"""Orders in which a method may take the nodes."""

from __future__ import annotations

from typing import Literal, get_args

import numpy as np

from ..support.errors import BackendError
from ..values.numbers import Numbers, approximations

Order = Literal["given", "leja", "increasing"]
ORDERS: tuple[str, ...] = get_args(Order)


def permutation(x: Numbers, order: str) -> np.ndarray:
    if order == "given":
        return np.arange(len(x))
    if x.is_symbolic:
        raise BackendError(f'symbols cannot be put in {order} order; use order="given"')
    if order == "leja":
        return leja(approximations(x))
    if x.is_rational and x.is_real:
        return np.array(sorted(range(len(x)), key=x.values.__getitem__))
    return np.argsort(approximations(x), kind="stable")


def leja(points: np.ndarray) -> np.ndarray:
    """The largest node first; then always the one with the greatest product of distances so far."""
    order, score = [], np.zeros(len(points))  # The product's logarithm, which cannot overflow.
    chosen = np.abs(points).argmax()
    with np.errstate(divide="ignore"):
        while score[chosen] > -np.inf:  # A chosen node is at distance 0, as is any repeat of it.
            order.append(chosen)
            score += np.log(np.abs(points - points[chosen]))
            chosen = score.argmax()
    return np.concatenate([order, np.delete(np.arange(len(points)), order)])
