"""Which convention a result follows, if that is clear."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from .results import Result
from .truth import Truth

_SAMPLED_ROWS = 16  # A few rows of a matrix tell.
_AGREEMENT = 1e-4  # An entry that has four digits right is no coincidence.
_SMALL_BACKWARD_ERROR = 1e-6


class _Fit(NamedTuple):
    error: float  # Roughly, and normwise.
    agreeing: int
    entries: int  # That are neither zero nor out of range.
    is_vector: bool
    ones: int  # Of the agreeing entries: a unit diagonal, say, which any attempt gets right.
    negated: int  # Entries that agree but for their sign, which no rounding explains.

    @property
    def is_certain(self) -> bool:
        return self.error < _AGREEMENT and self.agreeing >= 0.9 * self.entries

    @property
    def is_plausible(self) -> bool:
        """Near in norm, or right in many entries: an unstable method gets its first ones right."""
        if self.is_vector and self.negated:
            return self.error < 0.1
        # A matrix may have a whole row or column that any attempt gets right.
        enough = max(1, self.entries / 10) if self.is_vector else max(2, self.entries / 3)
        return self.error < 0.1 or self.agreeing - max(self.ones - 1, 0) > enough

    def beats(self, other: _Fit) -> bool:
        """Clearly, so that noise never decides between conventions that give the same numbers."""
        if self.agreeing > other.agreeing:
            return self.error <= 2 * max(other.error, _AGREEMENT)
        return other.error > max(8 * self.error, _AGREEMENT)


def recognise(
    result: Result, truths: Iterable[Truth], backward_error: Callable[[Truth], float | None]
) -> Truth | None:
    """`truths` have the result's shape. They are taken only as far as is needed."""
    seen = []
    best: tuple[_Fit, Truth] | None = None
    for truth in truths:
        seen.append(truth)
        fit = _fit(result.floats.reshape(truth.shape), truth.rounded())
        if fit.is_plausible and (best is None or fit.beats(best[0])):
            best = fit, truth
            if fit.is_certain:
                break
    if best is not None:
        return best[1]
    # A backward stable method can be wholly wrong, yet its backward error shows what it solved.
    scores = [(score, truth) for truth in seen if (score := backward_error(truth)) is not None]
    scores.sort(key=lambda pair: pair[0])
    runner_up = scores[1][0] if len(scores) > 1 else 1
    return (
        scores[0][1]
        if scores and scores[0][0] < min(_SMALL_BACKWARD_ERROR, runner_up / 100)
        else None
    )


def _fit(found: np.ndarray, right: np.ndarray) -> _Fit:
    if found.ndim > 1:
        rows = slice(None, None, len(found) // _SAMPLED_ROWS + 1)
        found, right = found[rows], right[rows]
    sizes, gaps = np.abs(right), np.abs(found - right)
    usable = np.isfinite(gaps)
    error = gaps.max(where=usable, initial=0) / (sizes.max(where=usable, initial=0) or 1)
    agreeing = np.count_nonzero(gaps < _AGREEMENT * sizes)
    entries = np.count_nonzero(usable & (sizes > 0))
    ones = np.count_nonzero((right == 1) & (found == 1))
    negated = np.count_nonzero(np.abs(found + right) < _AGREEMENT * sizes)
    return _Fit(float(error), int(agreeing), int(entries), found.ndim == 1, int(ones), int(negated))
