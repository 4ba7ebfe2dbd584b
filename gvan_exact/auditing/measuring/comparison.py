"""One result beside the truth."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from ...support.caching import cached_property
from .case import Case
from .distance import Distance, log_norm, power_of_two
from .results import Result
from .truth import Truth
from .ulps import ulps

# A method is at fault if its error is more than this many times what rounding its input can cause.
ALLOWED_EXCESS = 100


def unit_roundoff(dtype: str) -> float:
    return float(np.finfo(dtype).eps) / 2


class Comparison:
    """`sensitivity` gives log₂ of that of each entry of the truth's table, or `None`."""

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
        return ulps(
            self.result.floats, self.truth.rounded(self.dtype), self.truth.size.values, self.dtype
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
            self._log_underflow + math.log2(self.result.floats.size) / 2,
        )
        return power_of_two(self.distance.gap.log_norm() - float(allowed))

    def entry_excess(self) -> float | None:
        """The largest such ratio of one entry."""
        if self._log_sensitivity is None:
            return None
        movable = np.logaddexp2(self._log_sensitivity, self.distance.log_scale)
        allowed = np.logaddexp2(movable + math.log2(self.unit), self._log_underflow)
        return power_of_two(float((self.distance.log_error - allowed).max()))

    @property
    def _log_underflow(self) -> float:
        return math.log2(np.finfo(self.case.dtype).smallest_subnormal)
