"""Which convention a result follows, if that is clear."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from .conventions import Convention
from .distance import planes
from .results import Result
from .truth import Truth

_SAMPLED_LINES = 16  # So many rows and columns of a matrix are enough to tell.
_ROUNDING = 200  # A result within so many ulps in every entry ends the search.
_AGREEMENT = 1e-4  # An entry that has four digits right is no coincidence.
_NEAR = 0.1  # In norm.
_SMALL_BACKWARD_ERROR = 1e-6


class _Fit(NamedTuple):
    error: float  # Roughly, and normwise.
    worst: float  # The largest relative error of an entry.
    agreeing: int
    entries: int  # That are neither zero nor out of range.
    is_vector: bool
    ones: int  # Of the agreeing entries: a unit diagonal, say, which any attempt gets right.
    negated: int  # Entries that agree but for their sign, which no rounding explains.

    @property
    def is_plausible(self) -> bool:
        """Near in norm, or right in many entries: an unstable method gets its first ones right."""
        if self.is_vector and self.negated:
            return self.error < _NEAR
        # A matrix may have a whole row or column that any attempt gets right.
        enough = max(1, self.entries / 10) if self.is_vector else max(2, self.entries / 3)
        return self.error < _NEAR or self.agreeing - max(self.ones - 1, 0) > enough

    def beats(self, other: _Fit) -> bool:
        """Clearly, so that noise never decides between conventions that give the same numbers."""
        if self.worst < min(_AGREEMENT, other.worst / 1000):
            return True
        if self.agreeing > other.agreeing:
            return self.error <= 2 * max(other.error, _AGREEMENT)
        return other.error > max(8 * self.error, _AGREEMENT)


def recognise(
    result: Result, truths: Iterable[Truth], backward_error: Callable[[Truth], float | None]
) -> Truth | None:
    """`truths` have the result's shape. The first that fits to rounding spares proving the rest."""
    in_given_order = []
    best: tuple[_Fit, Truth] | None = None
    for truth in truths:
        fit = _fit(result.floats.reshape(truth.shape), truth.rounded())
        if fit.worst < _ROUNDING * np.finfo(result.floats.dtype).eps:
            return truth
        if truth.convention.order is None:
            in_given_order.append(truth)
        elif fit.error > _NEAR:  # Another order keeps many entries in place, so those prove little.
            continue
        if fit.is_plausible and (best is None or fit.beats(best[0])):
            best = fit, truth
    if best is not None:
        return best[1]
    # A backward stable method can be wholly wrong, yet its backward error shows what it solved.
    scores = [(score, t) for t in in_given_order if (score := backward_error(t)) is not None]
    scores.sort(key=lambda pair: pair[0])
    runner_up = scores[1][0] if len(scores) > 1 else 1
    return (
        scores[0][1]
        if scores and scores[0][0] < min(_SMALL_BACKWARD_ERROR, runner_up / 100)
        else None
    )


def is_correctly_rounded(result: Result, truth: Truth) -> bool:
    return np.array_equal(result.floats.reshape(truth.shape), _rounded_alike(result, truth))


def near_twins(result: Result, truth: Truth, conventions: list[Convention]) -> list[Convention]:
    """Those in which the result may be correctly rounded, though it is a few ulps from `truth`.

    On nearly symmetric nodes, another order has the same entries in other places. On roots of
    unity V is nearly symmetric, so a layout with a proof of its own has nearly the same answer.
    """
    is_rearranged = _checksum(result.floats) == _checksum(_rounded_alike(result, truth))
    is_on_circle = np.abs(np.abs(truth.table.case.nodes) - 1).max() < _AGREEMENT
    source = truth.convention.source
    return [c for c in conventions if (is_rearranged if c.source == source else is_on_circle)]


def _rounded_alike(result: Result, truth: Truth) -> np.ndarray:
    return truth.rounded(result.floats.real.dtype.name)


def _checksum(table: np.ndarray) -> int:
    """The sum of all bits below the sign bit, which no order or sign of the entries changes."""
    parts = planes(table)
    return int(parts.view(f"u{parts.itemsize}").sum()) % 2 ** (8 * parts.itemsize - 1)


def _sample(table: np.ndarray) -> np.ndarray:
    """Whole rows and whole columns, so that any exchange of two lines shows."""
    if table.ndim == 1 or min(table.shape) < _SAMPLED_LINES:
        return table
    rows, columns = (lines[:: len(lines) // _SAMPLED_LINES + 1] for lines in (table, table.T))
    return np.concatenate([rows.ravel(), columns.ravel()])


def _fit(result: np.ndarray, rounded: np.ndarray) -> _Fit:
    found, right = _sample(result), _sample(rounded)
    sizes, gaps = np.abs(right), np.abs(found - right)
    usable = np.isfinite(gaps)
    largest = sizes.max(where=usable, initial=0) or 1
    error = gaps.max(where=usable, initial=0) / largest
    scales = np.maximum(np.where(sizes > 0, sizes, largest), np.finfo(found.dtype).tiny)
    worst = np.where(usable, gaps / scales, np.inf).max()
    agreeing = np.count_nonzero(gaps < _AGREEMENT * sizes)
    entries = np.count_nonzero(usable & (sizes > 0))
    ones = np.count_nonzero((right == 1) & (found == 1))
    negated = np.count_nonzero(np.abs(found + right) < _AGREEMENT * sizes)
    counts = int(agreeing), int(entries), result.ndim == 1, int(ones), int(negated)
    return _Fit(float(error), float(worst), *counts)
