"""The page: one table, then the evidence for each of its rows."""

from __future__ import annotations

import platform
import re
from collections.abc import Iterator, Sequence
from importlib.metadata import version
from itertools import pairwise

from ..paper.markdown import sci, table
from ..paper.page import wrapped
from .measuring import EXCESS, USELESS, WRONG, Measured, Point
from .routine import Input

LIBRARIES = {"numpy": "NumPy", "scipy": "SciPy", "sympy": "SymPy", "mpmath": "mpmath"}


def text(results: Sequence[Measured]) -> str:
    blocks = (b if b.startswith("```") else wrapped(b) for b in _blocks(results))
    return "\n\n".join(blocks) + "\n"


def _blocks(results: Sequence[Measured]) -> Iterator[str]:
    groups = {
        f"{title} {version(module)}": [
            r for r in results if r.routine.name.startswith(f"{module}.")
        ]
        for module, title in LIBRARIES.items()
    }
    yield "# How accurate are NumPy, SciPy, SymPy and mpmath?"
    yield (
        "Each routine below is measured against the proved answer, on inputs of growing size n. It "
        f"*goes wrong* where its relative error is above {WRONG:g} and also more than {EXCESS} "
        "times what [the problem allows]"
        "(verdicts.md#is-the-method-at-fault-or-the-problem), or "
        "where it refuses a problem that has an answer. A routine that makes a rule from n alone "
        "has no rounded input, so only the first bound applies to it. Each wrong number comes with "
        "a few lines that show it without this package."
    )
    yield (
        "The inputs are ordinary, but chosen to be hard. A general routine cannot know that its "
        "matrix is a Vandermonde matrix, so most of these are limits to know of, and not bugs."
    )
    yield table(
        ["Library", "Routine", "Input", "First goes wrong", "Largest error", "Its docstring warns"],
        ([library, *_row(result)] for library, group in groups.items() for result in group),
    )
    yield (
        "Errors are in the Frobenius norm, against the answer for the doubles that the routine "
        "receives, unless a section says otherwise. Each section lists the sizes that were tried. "
        f"They stop at a refusal, or an error of {USELESS:g}. "
        "The last digits, and so a first size, can vary with the processor and its BLAS. "
        f"These are from {platform.system()} on {platform.machine()} with Python "
        f"{platform.python_version()}. `python -m validation.libraries` runs the audits and every "
        "snippet, checks each quotation against the installed docstring, and writes this page. To "
        "add a routine, add an entry to `validation/libraries/routines.py`."
    )
    for library, group in groups.items():
        if group:
            yield f"## {library}"
        for result in group:
            yield from _section(result)


def _row(result: Measured) -> list[str]:
    routine, points = result.routine, result.hard
    first = next((f"n = {p.n}" for p in points if p.is_wrong), f"not up to n = {points[-1].n}")
    short = re.sub(r"^([a-z]+\.)+", "", routine.name)
    link = f"[`{short}`](#{routine.name.replace('.', '').lower()})"
    refusal = f"; refuses n = {points[-1].n}" if points[-1].refusal else ""
    largest = _largest(points) + refusal
    warns = ("yes" if routine.quote else "no") if any(p.is_wrong for p in points) else "–"
    return [link, routine.hard.label, first, largest, warns]


def _section(result: Measured) -> Iterator[str]:
    routine = result.routine
    yield f"### {routine.name}"
    in_norm = sci(max(point.in_norm for point in result.hard if not point.refusal))
    measure = [
        f"These are errors of the worst entry. In norm the largest is {in_norm}."
    ] * routine.by_entry
    yield " ".join([*_findings(routine.hard, result.hard), *measure, routine.remark]).strip()
    if routine.easy:
        yield " ".join(_findings(routine.easy, result.easy))
    if routine.quote:
        yield f'Its docstring warns: "{routine.quote}".'
    if result.snippet and routine.witness:
        yield f"{routine.witness.words} This prints n, what the routine gives, and the truth:"
        printed = "\n".join(f"# {line}" for line in result.output.splitlines())
        yield f"```python\n{result.snippet}\n{printed}\n```"


def _findings(given: Input, points: Sequence[Point]) -> Iterator[str]:
    opening = f"On {given.words}, for n = {_sizes(points)},"
    wrong = [point for point in points if point.is_wrong]
    if not wrong:
        is_excused = any(point.error > WRONG for point in points)
        excuse = ", which is what the problem allows" * is_excused
        is_exact = not any(point.error for point in points)
        finding = "it is exact" if is_exact else f"its largest error is {_largest(points)}{excuse}"
        yield f"{opening} {finding}."
        return
    first, last = wrong[0], wrong[-1]
    size = "" if first.refusal else f", with an error of {sci(first.error)}"
    yield f"{opening} it first goes wrong at n = {first.n}{size}."
    if last.refusal:
        yield f"At n = {last.n} it raises `{last.refusal}`."
    elif (worst := max(wrong, key=lambda point: point.error)) is not first:
        yield f"At n = {worst.n} the error is {sci(worst.error)}."
    if warned := next((point for point in points if point.warning), None):
        yield f"It first issues a `{warned.warning}` at n = {warned.n}."
    else:
        yield "It issues no warning."


def _sizes(points: Sequence[Point]) -> str:
    sizes = [str(point.n) for point in points]
    steps = {after.n - before.n for before, after in pairwise(points)}
    if len(steps) > 1 or len(sizes) < 5:
        return ", ".join(sizes)
    return f"{', '.join(sizes[: 1 if steps == {1} else 2])} … {sizes[-1]}"


def _largest(points: Sequence[Point]) -> str:
    worst = max((point for point in points if not point.refusal), key=lambda point: point.error)
    return f"{sci(worst.error)} at n = {worst.n}"
