"""A call of an answer function, its right answer, and the registry of the jobs that draw them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from random import Random

from .extensions import Extension
from .rationals import Q
from .reals import Compare, Parts

Entry = Q | Compare | Parts


@dataclass(frozen=True)
class Case:
    function: str
    arguments: tuple[object, ...]
    # Row by row. If it raises `ZeroDivisionError`, the call must raise `SingularError`.
    truth: Callable[[], Sequence[Entry]]
    options: dict[str, object] = field(default_factory=dict)
    in_finite_field: bool = True  # False where it takes norms, roots or logarithms.
    extension: Extension | None = None  # If given, the numbers are labels in this field.


Draw = Callable[[Random], Case]
LargeDraw = Callable[[Random, int], Case]  # Also takes the number of nodes.
JOBS: dict[str, Draw] = {}
LARGE_JOBS: dict[str, LargeDraw] = {}


def job(draw: Draw) -> Draw:
    """Adds it to the campaign, under its own name."""
    return JOBS.setdefault(_new_name(draw.__name__), draw)


def large_job(draw: LargeDraw) -> LargeDraw:
    """The same for a job with many nodes, which is drawn less often."""
    return LARGE_JOBS.setdefault(_new_name(draw.__name__), draw)


def _new_name(name: str) -> str:
    if name in JOBS or name in LARGE_JOBS:
        raise ValueError(f"two jobs are called {name}")
    return name
