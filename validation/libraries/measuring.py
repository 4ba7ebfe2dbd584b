"""Auditing a routine size by size, and running the lines that show its fault."""

from __future__ import annotations

import math
import pkgutil
import re
import subprocess
import sys
import textwrap
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any, NamedTuple

import mpmath

import gvan_exact as gv

from .routine import IMPORTS, Input, Routine

WRONG = 1e-12  # About four of a double's sixteen digits are lost.
EXCESS = 100  # Times what the problem allows, as in an audit's verdict.
USELESS = 0.1
_WITHOUT_US = "import sys; sys.modules['gvan_exact'] = None\n"


class StaleEntryError(Exception):
    """The installed library does not bear out what the page would say."""


class Point(NamedTuple):
    n: int
    error: float
    is_wrong: bool
    in_norm: float = math.inf
    warning: str | None = None
    refusal: str | None = None

    @property
    def is_useless(self) -> bool:
        return self.is_wrong and self.error >= USELESS


@dataclass(frozen=True)
class Measured:
    routine: Routine
    hard: Sequence[Point]  # Up to the first whose error is `USELESS`.
    easy: Sequence[Point]
    snippet: str = ""
    output: str = ""


def measure(routine: Routine) -> Measured:
    check_quote(routine)
    hard = _points(routine, routine.hard)
    easy = _points(routine, routine.easy) if routine.easy else []
    wrong = [point for point in hard if point.is_wrong and not point.refusal]
    if not wrong:
        return Measured(routine, hard, easy)
    before = [point for point in hard if point.n < wrong[0].n]
    if not before:
        raise StaleEntryError(
            f"{routine.name} is right at no size: is it asked the right question?"
        )
    right = max((point.n for point in before if point.error < WRONG / 100), default=before[0].n)
    worst = max(wrong, key=lambda point: point.error)
    source = snippet(routine, sorted({right, wrong[0].n, worst.n}))
    return Measured(routine, hard, easy, source, _confirmed(routine, source))


def check_quote(routine: Routine) -> None:
    docstring = pkgutil.resolve_name(routine.name).__doc__ or ""
    if "".join((routine.quote or "").split()) not in "".join(docstring.split()):
        raise StaleEntryError(f"the docstring of {routine.name} does not say: {routine.quote}")


def _points(routine: Routine, given: Input) -> list[Point]:
    points = []
    for n in given.sizes:
        points.append(audit(routine, given, n))
        if points[-1].is_useless:
            break
    return points


def audit(routine: Routine, given: Input, n: int) -> Point:
    names: dict[str, Any] = {"n": n}
    with mpmath.workdps(15):  # mpmath's default. An input may raise it.
        exec(f"{_imports(given.code + ' ' + routine.call)}\n{given.code}", names)  # noqa: S102
        with warnings.catch_warnings(record=True, action="always") as caught:
            try:
                result = eval(routine.call, names)  # noqa: S307
            except (ArithmeticError, ValueError) as refusal:
                return Point(n, math.inf, True, refusal=f"{type(refusal).__name__}: {refusal}")
    question = routine.question(SimpleNamespace(**names))
    m = gv.audit(candidates={"it": result}, convention="", **question)["it"]
    if m.failure:
        raise StaleEntryError(f"{routine.name} cannot be judged at n = {n}: {m.failure}")
    error = m.max_relative_error if routine.by_entry else m.error
    is_wrong = error > WRONG
    if is_wrong and question.get("against") != "exact":  # A table has no rounded input to blame.
        is_wrong = ((m.entry_excess if routine.by_entry else m.excess) or 0) > EXCESS
    return Point(n, error, is_wrong, m.error, caught[0].category.__name__ if caught else None)


def _imports(code: str) -> str:
    return "\n".join(line for name, line in IMPORTS.items() if re.search(rf"\b{name}[.(]", code))


def snippet(routine: Routine, sizes: Sequence[int]) -> str:
    if (witness := routine.witness) is None:
        raise StaleEntryError(f"{routine.name} goes wrong at n = {sizes[1]}, and has no witness")
    lines = [routine.hard.code, f"result = {routine.call}", witness.true]
    body = "\n".join([*filter(None, lines), f"print(n, float({witness.found}), float(true))"])
    return f"{_imports(body)}\n\nfor n in {list(sizes)}:\n{textwrap.indent(body, '    ')}"


def _confirmed(routine: Routine, source: str) -> str:
    """What the lines print where this package cannot be imported.

    The first size must show no fault, or the witness itself is wrong. The others must show one.
    """
    command = [sys.executable, "-c", _WITHOUT_US + source]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()
    for index, line in enumerate(output.splitlines()):
        _, found, true = map(float, line.split())
        error = abs(found - true) / (abs(true) or 1)
        if not (error > WRONG / 10 if index else error < WRONG):  # One entry is not the norm.
            raise StaleEntryError(f"the audit of {routine.name} and its lines disagree: {line}")
    return output
