"""Whose fault is the error: the method's, or the problem's?"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from ..measuring.builtin import FLOOR
from ..measuring.comparison import ALLOWED_EXCESS, unit_roundoff
from ..measuring.measurement import Measurement
from .tables import short_number

_MOST_SENTENCES = 4  # More built-in methods than this share one sentence.
_NO_RIGHT_DIGIT = 0.5  # A relative error.


def allowed_error(condition: float | None, dtype: str) -> float | None:
    """What rounding the input and the answer can cause."""
    return None if condition is None else unit_roundoff(dtype) * (1 + condition)


def verdict(
    measurements: Sequence[Measurement],
    own: Sequence[str],
    condition: float | None,
    dtype: str,
    size: int,
) -> str:
    """`size` is the number of nodes."""
    allowed = allowed_error(condition, dtype)
    if allowed is None:
        return ""
    sentences = [
        f"The condition number is {short_number(condition)}, so the problem allows an error of "
        f"{allowed:.1e}."
    ]
    judged = {m.name: _judged(m, dtype, size) for m in measurements if m.excess is not None}
    judged.pop(FLOOR, None)
    sentences += [judgement.sentence for name, judgement in judged.items() if name in own]
    others = [judgement for name, judgement in judged.items() if name not in own]
    if len(others) <= _MOST_SENTENCES:
        sentences += [judgement.sentence for judgement in others]
    else:
        faulty = sum(judgement.is_at_fault for judgement in others)
        count = f"{faulty} are" if faulty > 1 else f"{faulty or 'none'} is"
        sentences.append(f"Of {len(others)} built-in methods, {count} at fault in norm.")
    return " ".join(sentences)


class _Judgement(NamedTuple):
    is_at_fault: bool  # In norm.
    sentence: str


def _judged(m: Measurement, dtype: str, size: int) -> _Judgement:
    # The bound of a stable method has a factor N, which a long recurrence can reach.
    margin, excess, in_an_entry = max(ALLOWED_EXCESS, size), m.excess or 0, m.entry_excess or 0
    times = f"{short_number(excess)} times what the problem allows"
    if excess > margin:
        return _Judgement(True, f"{m.name} is at fault: its error is {times}.")
    # Where the problem allows any error, only the backward error tells a method from nonsense.
    if m.error > _NO_RIGHT_DIGIT and (m.backward_error or 0) > math.sqrt(unit_roundoff(dtype)):
        return _Judgement(
            True,
            f"{m.name} is at fault: it has no right digit, and with a backward error of "
            f"{short_number(m.backward_error)} it solves no nearby problem.",
        )
    sentence = f"The error of {m.name} is what the problem allows"
    if excess > ALLOWED_EXCESS:
        sentence = f"The error of {m.name} is {times}, which {size:,} roundings can cause"
    if in_an_entry > margin:
        sentence += (
            f" in norm, but it is at fault in an entry, by a factor of {short_number(in_an_entry)}"
        )
    return _Judgement(False, f"{sentence}.")
