"""`--candidate`: a function to import, or a result saved in a file."""

from __future__ import annotations

import importlib
import os
import runpy
import sys
from contextlib import redirect_stdout
from functools import reduce
from typing import Any

import numpy as np

from ..accuracy.report import Report
from ..accuracy.task import read_task
from ..accuracy.truth import Truths
from ..errors import InputError, brief
from ..formats.reader import split_name
from ..inputs.scalars import NotFiniteError
from .sources import Sources

FULL_DIGITS = 17  # What a decimal needs to name one double.


class ImportedFunction:
    """`module:function` or `file.py:function`. Only its name is sent to a worker process."""

    def __init__(self, spec: str) -> None:
        self.spec = spec
        place, _, name = spec.rpartition(":")
        folder = os.path.dirname(os.path.abspath(place)) if place.endswith(".py") else os.getcwd()
        sys.path.insert(0, folder)
        try:
            with redirect_stdout(sys.stderr):
                names = (
                    runpy.run_path(place)
                    if place.endswith(".py")
                    else vars(importlib.import_module(place))
                )
            first, *rest = name.split(".")
            self.function = reduce(getattr, rest, names[first]) if first in names else None
        except (Exception, SystemExit) as error:
            raise InputError(
                f"--candidate {spec} is no file, and importing it fails with "
                f"{type(error).__name__}: {brief(error, 200)}"
            ) from None
        finally:
            sys.path.remove(folder)
        if not callable(self.function):
            raise InputError(f"--candidate {spec}: {place} has no function {name!r}")

    def __reduce__(self) -> tuple[Any, ...]:
        return ImportedFunction, (self.spec,)

    def __call__(self, *arguments: np.ndarray) -> Any:
        assert self.function is not None
        with redirect_stdout(sys.stderr):  # Its prints must not land among our data.
            return self.function(*arguments)


def is_function(spec: str) -> bool:
    path, name = split_name(spec)
    if name is not None:
        return path.endswith(".py")
    is_data = path.rpartition(":")[0].endswith((".mat", ".npz", ".csv", ".txt", ".json"))
    return ":" in path and not os.path.exists(path) and not is_data and path[0].isidentifier()


def load_result(spec: str, sources: Sources) -> tuple[Any, int | None]:
    """A saved result, and how many digits it was saved with if it is text."""
    try:
        return sources.array(spec, "candidate"), sources.digits.get("candidate")
    except NotFiniteError:  # That is the method's failure, for the report to show.
        return [float("nan")], None


def excuses(
    report: Report, saved: dict[str, int | None], node_digits: int | None
) -> dict[str, str]:
    """A note for each saved result whose error may be the fault of its files alone."""
    # Fewer than 6 digits in the nodes is a value that someone typed, not one that was cut off.
    has_cut_nodes = node_digits is not None and 6 <= node_digits < FULL_DIGITS
    notes = {}
    for name, digits in saved.items():
        m = report[name]
        if m.failure or m.max_ulps == 0:
            continue
        causes = {}
        if digits is not None and digits < FULL_DIGITS:
            causes[f"the result has only {digits} digits"] = 5 * 10.0**-digits
        if has_cut_nodes and node_digits is not None:
            causes[f"the nodes have only {node_digits} digits"] = _sensitivity(
                report, m.layout, node_digits
            )
        if causes and m.error <= (allowance := 4 * sum(causes.values())) and m.error < 0.01:
            notes[name] = (
                f"too few digits to judge a float64 method: {' and '.join(causes)}, which alone "
                f"can cause an error of {allowance:.0e}. Save with {FULL_DIGITS} digits (-ascii "
                "-double in Octave), or as .mat or .npy."
            )
    return notes


def _sensitivity(report: Report, layout: str | None, digits: int) -> float:
    """How far the truth moves when the nodes move by half a unit in their last digit."""
    task = read_task(report.task, report.nodes, report.rhs)
    signs = np.random.default_rng(0).choice([-1, 1], len(report.nodes))
    moved = task.with_doubles(report.nodes * (1 + 5 * 10.0**-digits * signs), *task.doubles[1:])
    original, other = (Truths(t)[layout or "increasing"] for t in (task, moved))
    with np.errstate(all="ignore"):
        return original.distance_from(other.expansion).normwise
