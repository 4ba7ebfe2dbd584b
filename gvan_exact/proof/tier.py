"""What a way to prove must say."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod

from ..support.errors import LimitError
from ..support.limits import limit
from .batch import Batch
from .result_type import Enclosed

_WORKING_DIGITS = 4


class Tier(ABC):
    """A way to prove entries. The tiers take turns, from the quickest to the most general."""

    serves_many_sets = False  # Otherwise it is given one node set at a time.

    @abstractmethod
    def decide(self, batch: Batch, result: Enclosed) -> bool:
        """Store what it can prove, mark that in `result.status`, and say whether none is left.

        It may decline any slot of any node set. The next tier takes those.
        """


def check_working_precision(bits: int) -> None:
    """A proof may work with four times the digits that an answer may have."""
    allowed = _WORKING_DIGITS * limit("digits")
    if (digits := int(bits * math.log10(2))) > allowed:
        raise LimitError(
            f"the proof needs to work with {digits:,} digits, but may use only {allowed:,}: "
            f"{_WORKING_DIGITS} times the limit on digits. To raise that limit, set "
            "GVAN_MAX_DIGITS or use gv.limits(digits=...)."
        )
