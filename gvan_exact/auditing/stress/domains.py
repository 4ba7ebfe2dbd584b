"""The nodes that a method claims to handle."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...parsing.objects import read_vector
from ...support.errors import InputError, brief, check_choice
from ...values.rounding import to_floats
from ..measuring.case import same_precision

DomainLike = Literal["complex", "real", "positive", "circle"] | tuple[float, float] | None


@dataclass(frozen=True)
class Domain:
    """The search moves points. They are the nodes, or on the circle their angles over π."""

    name: str
    low: float = -math.inf
    high: float = math.inf
    is_complex: bool = False
    is_circle: bool = False

    def fitted(self, points: np.ndarray) -> np.ndarray:
        """Moved inside, with their shape kept as far as possible."""
        if self.is_complex:
            return points
        t = points.real
        if np.iscomplexobj(points) and self.is_circle:
            return np.angle(points) / np.pi
        if self._holds(t):
            return t
        if math.isinf(self.high):  # Folding would make symmetric points meet, so those are shifted.
            is_foldable = t.all() and len(np.unique(np.abs(t).round(12))) == len(
                np.unique(t.round(12))
            )
            return np.abs(t) if is_foldable else t - t.min() + (np.ptp(t) or 1) / len(t)
        share = (t - t.min()) / (np.ptp(t) or 1)
        return np.clip(self.low * (1 - share) + self.high * share, self.low, self.high)

    def nodes(self, points: np.ndarray, dtype: str) -> np.ndarray | None:
        """`None` if they lie outside."""
        nodes = np.exp(1j * np.pi * points) if self.is_circle else points
        nodes = nodes.astype(same_precision(nodes, dtype))
        is_inside = self.is_complex or self.is_circle or self._holds(nodes.astype(float))
        return nodes if is_inside and np.isfinite(nodes).all() else None

    def _holds(self, t: np.ndarray) -> bool:
        return bool(self.low <= t.min() and t.max() <= self.high)


COMPLEX, REAL = Domain("complex", is_complex=True), Domain("real")
_NAMED = {
    domain.name: domain
    for domain in (
        COMPLEX,
        REAL,
        Domain("positive", low=math.ulp(0)),
        Domain("circle", is_circle=True),
    )
}


def read_domain(domain: object) -> Domain:
    if isinstance(domain, str):
        name = "circle" if domain.replace("_", " ").replace("-", " ") == "unit circle" else domain
        return _NAMED[check_choice("domain", name, _NAMED)]
    if isinstance(domain, tuple) and domain == (-math.inf, math.inf):
        return REAL
    ends = to_floats(read_vector("domain", domain), "float64")
    if len(ends) != 2 or np.iscomplexobj(ends) or not -math.inf < ends[0] < ends[1] < math.inf:
        raise InputError(f"an interval must be a pair (a, b) with a < b, not {brief(domain)}")
    low, high = ends.tolist()
    return Domain(f"[{low:g}, {high:g}]", low, high)
