"""One result beside the truth."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from ...support.caching import cached_property
from .case import Case
from .distance import Distance, log_norm, power_of_two
from .measurement import Entry
from .results import Result
from .truth import Truth
from .ulps import ulps

# A method is at fault if its error is more than this many times what rounding its input can cause.
ALLOWED_EXCESS = 100


def margin(nodes: int) -> int:
    """The error bound of a stable method has a factor N, which a long recurrence can reach."""
    return max(ALLOWED_EXCESS, nodes)


def unit_roundoff(dtype: str) -> float:
    return float(np.finfo(dtype).eps) / 2


class Comparison:
    """`sensitivity` gives `log_sensitivity` of the truth's table, or `None` if that is unknown."""

    def __init__(
        self, result: Result, truth: Truth, sensitivity: Callable[[], np.ndarray | None]
    ) -> None:
        self.result, self.truth, self._sensitivity = result.shaped(truth.shape), truth, sensitivity
        self.case: Case = truth.table.case
        self.layout = truth.convention.layout or "increasing"
        is_single = result.floats.dtype.char in "fF"
        self.dtype = "float32" if is_single else self.case.dtype  # Whose ulps are counted.
        self.unit = unit_roundoff(self.case.dtype)

    @cached_property
    def distance(self) -> Distance:
        return self.truth.distance(self.result)

    @property
    def ulps(self) -> np.ndarray:
        rounded = self.truth.rounded(self.dtype)
        return ulps(self.result.floats, rounded, self.dtype, lambda: self.truth.log_scale)

    @property
    def log_avoidable(self) -> np.ndarray:
        """log₂ of each entry's relative error; −∞ where only underflow keeps it from the truth."""
        distance = self.distance
        if self.result.precise is not None:
            return distance.log_relative
        is_forced = distance.log_error < _log_underflow(self.dtype)
        return np.where(is_forced, -np.inf, distance.log_relative)

    def worst(self) -> Entry:
        return self.entry(self.log_avoidable)

    def entry(self, scores: np.ndarray) -> Entry:
        """The entry with the highest score."""
        position = int(scores.argmax())
        rounded = self.truth.rounded()
        return Entry(
            index=self.result.index(position),
            found=self.result.floats.flat[position].item(),
            true=rounded.flat[position].item(),
            error=power_of_two(float(self.distance.log_relative.flat[position])),
            largest=float(np.abs(rounded).max()),
        )

    @cached_property
    def _log_sensitivity(self) -> np.ndarray | None:
        logs = self._sensitivity()
        return None if logs is None else self.truth.picked(logs, -np.inf)

    def condition(self) -> float | None:
        if self._log_sensitivity is None:
            return None
        return power_of_two(log_norm(self._log_sensitivity) - self.distance.log_norm_scale)

    def excess(self) -> float | None:
        """The error over u·(1 + condition), which is what rounding input and answer can cause."""
        if (condition := self.condition()) is None:
            return None
        allowed = np.logaddexp2(
            self.distance.log_norm_scale + math.log2(self.unit * (1 + condition)),
            _log_underflow(self.case.dtype) + math.log2(self.result.floats.size) / 2,
        )
        return power_of_two(self.distance.gap.log_norm() - float(allowed))

    def entry_excess(self) -> float | None:
        """The largest such ratio of one entry."""
        logs = self._log_excesses()
        return None if logs is None else power_of_two(float(logs.max()))

    def worst_at_fault(self) -> Entry | None:
        logs, allowed = self._log_excesses(), math.log2(margin(len(self.case.nodes)))
        if logs is None or logs.max() <= allowed:
            return None
        return self.entry(np.where(logs > allowed, self.distance.log_relative, -np.inf))

    def _log_excesses(self) -> np.ndarray | None:
        if self._log_sensitivity is None:
            return None
        movable = np.logaddexp2(self._log_sensitivity, self.truth.log_scale)
        allowed = np.logaddexp2(movable + math.log2(self.unit), _log_underflow(self.case.dtype))
        return self.distance.log_error - allowed


def _log_underflow(dtype: str) -> float:
    return math.log2(np.finfo(dtype).smallest_subnormal)
