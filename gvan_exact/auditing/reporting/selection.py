"""Which of many built-in methods tell the story, and how they are labelled."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from ..measuring.builtin import FLOOR

PAPER = ("closed-form/balanced", "balanced")  # The paper's inverse, and its ESPs.
_CROWD = 12  # Of more methods than this, a screen shows only those listed here.
# The most telling first: the rival that the paper compares, that rival reordered, and so on.
_RIVALS = (
    *("closed-form/traub", "closed-form/traub+leja", "traub", "traub+leja", "bjorck-pereyra"),
    *("closed-form/yang", "closed-form/mikkawy", "yang", "mikkawy", "compensated"),
    *("barycentric", "newton", "arnoldi", "qr"),
)


def select(names: Collection[str], named: Sequence[str]) -> tuple[list[str], list[str]]:
    """The methods that must be shown, and those to add while there is room, in that order."""
    libraries = sorted(name for name in names if name.startswith(("numpy", "scipy")))
    needed = [n for n in dict.fromkeys([*named, FLOOR, *PAPER, *libraries[:1]]) if n in names]
    wanted = [*_RIVALS, *libraries, *(names if len(names) <= _CROWD else ())]
    return needed, [n for n in dict.fromkeys(wanted) if n in names and n not in needed]


def label(name: str, own: Collection[str]) -> str:
    """`own` is the user's candidates, whose names mean nothing to us."""
    if name in own or name not in (FLOOR, *PAPER):
        return name
    return f"{name} (floor)" if name == FLOOR else f"{name} (paper)"


def explained(names: Collection[str], own: Collection[str]) -> list[str]:
    """A line on what the labels of these methods mean, if they have any."""
    built_in = set(names).difference(own)
    paper = ["(paper): the method of arXiv:1909.08155."] * (not built_in.isdisjoint(PAPER))
    labels = paper + ["(floor): the best that floats hold."] * (FLOOR in built_in)
    return [" ".join(labels)] if labels else []


def is_of_the_paper(name: str) -> bool:
    """Whether a built-in inverse uses the paper's formula or its ESPs."""
    return name.startswith("closed-form/") or "/balanced" in name
