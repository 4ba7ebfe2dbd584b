"""A section of the page, and the pieces of Markdown that it is made of."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from matplotlib.figure import Figure

from .verdicts import Claim, Verdict


@dataclass(frozen=True)
class Picture:
    name: str
    description: str
    figure: Figure


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[str | Picture]
    claims: Sequence[Claim] = ()
    # Findings in the paper's favour that the verdicts do not show; each is printed only if true.
    credits: Sequence[tuple[bool, str]] = ()
    failed_checks: Sequence[str] = ()

    @property
    def failures(self) -> list[str]:
        """What must hold and did not."""
        lost = [c.statement for c in self.claims if c.required and c.verdict is not Verdict.HOLDS]
        return [*lost, *self.failed_checks]

    @property
    def anchor(self) -> str:
        return re.sub(r"[^\w -]", "", self.title.lower()).replace(" ", "-")


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(
        "| " + " | ".join(str(cell).replace("|", r"\|") for cell in line) + " |" for line in lines
    )


def sci(value: float, digits: int = 2) -> str:
    if value == 0 or not math.isfinite(value):
        return f"{value:g}"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    if 0 <= int(exponent) < digits:
        return f"{value:.{digits - 1 - int(exponent)}f}"
    return f"{mantissa}e{int(exponent)}"


def span(values: Iterable[float], form: str = "") -> str:
    """The least and the greatest, or one figure if they print alike."""
    ordered = sorted(values)
    low, high = (format(v, form) if form else sci(v) for v in (ordered[0], ordered[-1]))
    return low if low == high else f"{low} to {high}"
