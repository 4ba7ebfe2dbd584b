"""Whose fault is the error, the method's or the problem's, and where is it?"""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import TypeVar

from ..measuring.builtin import FLOOR
from ..measuring.comparison import ALLOWED_EXCESS, margin, unit_roundoff
from ..measuring.measurement import Entry, Measurement
from .selection import PAPER
from .tables import short_number

Key = TypeVar("Key", bound=Hashable)

_NO_RIGHT_DIGIT = 0.5  # A relative error.
_WRONG = 0.01  # An entry with a smaller relative error is called inaccurate, and not wrong.
_TINY = 1e-3  # An entry this far below the largest hardly counts in the norm.


class Grade(Enum):
    CORRECTLY_ROUNDED = auto()
    SOUND = auto()
    MANY_ROUNDINGS = auto()  # Beyond `ALLOWED_EXCESS`, but within a factor N.
    POOR_TABLE = auto()  # Sound for code that gets rounded input, but the truth is the exact one.
    BAD_ENTRY = auto()
    BAD_NORM = auto()
    NONSENSE = auto()
    UNKNOWN = auto()  # There is no condition number, or a note excuses the method.


def allowed_error(condition: float | None, dtype: str) -> float | None:
    """What rounding the input and the answer can cause."""
    return None if condition is None else unit_roundoff(dtype) * (1 + condition)


@dataclass(frozen=True)
class Jury:
    """What is known of the problem. `own` is the user's candidates."""

    condition: float | None
    dtype: str
    nodes: int
    own: Collection[str]
    against: str
    input_error: float | None

    def verdict(self, shown: Sequence[Measurement], hidden: Sequence[Measurement]) -> list[str]:
        """Paragraphs that name the methods shown, the user's first, and count the others."""
        judged = [m for m in shown if not m.failure and (m.name != FLOOR or m.name in self.own)]
        judged.sort(key=lambda m: (m.name not in self.own, m.name not in PAPER))
        paragraphs = [self._on_the_problem()]
        for grade, group in grouped(judged, self._grade).items():
            # Beside the user's own candidates, there is no room for the built-in ones' entries.
            is_first = len(paragraphs) == 1 and not hidden
            is_example = not self.own and (grade is Grade.BAD_ENTRY or is_first)
            placed = [m for m in group if m.name in self.own] or group[: int(is_example)]
            paragraphs.append(self._told(grade, group) + _places(grade, placed, len(group) == 1))
            if grade is Grade.SOUND and any(self._is_poor_table(m) and not m.note for m in group):
                paragraphs[-1].append('To judge a table for the exact input, use against="exact".')
        if grades := [self._grade(m) for m in hidden if m.excess is not None]:
            faulty = sum(grade in (Grade.BAD_NORM, Grade.NONSENSE) for grade in grades)
            count = f"{faulty} are" if faulty > 1 else f"{faulty or 'none'} is"
            paragraphs[-1].append(
                f"Of {len(grades)} other{'s' * (len(grades) > 1)}, {count} at fault in norm."
            )
        return [" ".join(sentences) for sentences in paragraphs if sentences]

    def _on_the_problem(self) -> list[str]:
        allowed, moved = allowed_error(self.condition, self.dtype), self.input_error
        if allowed is None:
            return [f"Rounding the input moves the true answer by {moved:.1e}."] if moved else []
        here = f" (here it causes {moved:.1e})" if moved else ""
        return [
            f"The condition number is {short_number(self.condition)}, so the problem allows an "
            f"error of {allowed:.1e} in norm: rounding the input can cause that much{here}."
        ]

    def _is_poor_table(self, m: Measurement) -> bool:
        return bool(self.input_error) and m.name in self.own and m.max_ulps > ALLOWED_EXCESS

    def _grade(self, m: Measurement) -> Grade:
        has_bad_entry = (m.entry_excess or 0) > margin(self.nodes)
        if (m.excess or 0) > margin(self.nodes):
            return Grade.BAD_NORM
        if m.max_ulps == 0 and not has_bad_entry:
            return Grade.CORRECTLY_ROUNDED
        if m.excess is None:
            return Grade.UNKNOWN
        # Where the problem allows any error, only the backward error tells a method from nonsense.
        is_stable = (m.backward_error or 0) <= math.sqrt(unit_roundoff(self.dtype))
        if m.error > _NO_RIGHT_DIGIT and not is_stable:
            return Grade.NONSENSE
        if has_bad_entry:
            return Grade.BAD_ENTRY
        if self.against == "exact" and self._is_poor_table(m):
            return Grade.POOR_TABLE
        return Grade.MANY_ROUNDINGS if m.excess > ALLOWED_EXCESS else Grade.SOUND

    def _told(self, grade: Grade, group: Sequence[Measurement]) -> list[str]:
        is_one = len(group) == 1
        are = f"{listed(group)} {'is' if is_one else 'are'}"
        errors = "its error is" if is_one else "their errors are"
        times = f"{_span(m.excess for m in group)} times what the problem allows"
        match grade:
            case Grade.CORRECTLY_ROUNDED:
                return [f"{are} correctly rounded."]
            case Grade.SOUND:
                return [f"{are} as accurate as the problem allows."]
            case Grade.MANY_ROUNDINGS:
                return [f"{are} sound: {errors} {times}, which {self.nodes:,} roundings can cause."]
            case Grade.POOR_TABLE:
                return [
                    f"{are} up to {_span(m.max_ulps for m in group)} ulps off. Code that starts "
                    "from rounded input may lose that much, but a table for exact input need not."
                ]
            case Grade.BAD_ENTRY:
                is_right = all(m.error < math.sqrt(unit_roundoff(self.dtype)) for m in group)
                norm = "right in norm" if is_right else "as accurate in norm as the problem allows"
                return [f"{are} {norm}, but {_flaw([m.worst_at_fault for m in group])}."]
            case Grade.BAD_NORM:
                return [f"{are} at fault: {errors} {times}."]
            case Grade.NONSENSE:
                return [
                    f"{are} at fault: no digit is right, and a backward error of "
                    f"{_span(m.backward_error for m in group)} shows that the result solves no "
                    "nearby problem."
                ]
        return []


def _flaw(entries: Sequence[Entry | None]) -> str:
    known = [entry for entry in entries if entry is not None]  # An old file has none.
    word = "wrong" if known and all(e.error > _WRONG for e in known) else "inaccurate"
    return f"{word} in {'a tiny' if known and all(map(_is_tiny, known)) else 'an'} entry"


def _is_tiny(entry: Entry) -> bool:
    return abs(entry.true) < _TINY * entry.largest


def _places(grade: Grade, group: Sequence[Measurement], is_alone: bool) -> list[str]:
    """`is_alone` says that the sentence before was about this one method only."""
    if grade is Grade.CORRECTLY_ROUNDED:
        return []
    is_blamed = grade is Grade.BAD_ENTRY
    sentences = []
    for entry, alike in grouped(
        group, lambda m: m.worst_at_fault if is_blamed else m.worst
    ).items():
        if entry is None:
            continue
        index = f"entry {list(entry.index)}" if entry.index else "the result"
        if not is_blamed and entry.index:
            index = f"the worst entry, {list(entry.index)},"
        if not is_alone or grade is Grade.UNKNOWN:
            index = f"in {listed(alike)}, {index}"
        among = f", among entries up to {entry.largest:.2g}" if _is_tiny(entry) else ""
        sentences.append(f"{index[0].upper()}{index[1:]} {_beside_the_truth(entry)}{among}.")
    return sentences


def _beside_the_truth(entry: Entry) -> str:
    """With just enough digits to show the difference."""
    if entry.found == entry.true:
        return f"has a relative error of {entry.error:.1e}"
    digits = 2
    if entry.true and 0 < entry.error < 1:
        digits = min(17, math.ceil(-math.log10(entry.error)) + 1)
    found, true = (_decimal(z, digits) for z in (entry.found, entry.true))
    return f"is {found} instead of {true}"


def _decimal(z: complex, digits: int) -> str:
    size = max(abs(z.real), abs(z.imag))
    if z.imag and size < 1e300:  # The smaller part stops at the same decimal place.
        places = digits - 1 - math.floor(math.log10(size))
        z = complex(round(z.real, places), round(z.imag, places))
    style = f".{digits - 1}e" if 0 < size < 0.01 else f".{digits}g"
    return format(z + 0.0 if z.imag else z.real + 0.0, style)


def _span(figures: Iterable[float | None]) -> str:
    ordered = sorted(figure or 0 for figure in figures)
    return " to ".join(dict.fromkeys(map(short_number, (ordered[0], ordered[-1]))))


def grouped(
    measurements: Iterable[Measurement], key: Callable[[Measurement], Key]
) -> dict[Key, list[Measurement]]:
    """So that a thing is said once, for all the methods that it holds for."""
    groups: dict[Key, list[Measurement]] = {}
    for m in measurements:
        groups.setdefault(key(m), []).append(m)
    return groups


def listed(group: Sequence[Measurement]) -> str:
    *others, last = (m.name for m in group)
    return f"{', '.join(others)} and {last}" if others else last
