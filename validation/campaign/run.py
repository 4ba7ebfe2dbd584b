"""Draw a case from its number, run it in every result type, and say what was wrong."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from random import Random
from typing import Any

import numpy as np

import gvan_exact as gv

from . import stacking, uncertainty
from .case import Case, Entry
from .cases import JOBS, LARGE_JOBS
from .promises import Promise, encloses, entries, in_the_field, promises

MOST_NODES = 100
_NEIGHBOURS = (1, 3, 4, 8)  # The kernels in C take two or four sets at once, and the rest singly.


def draw_case(job: str, seed: int, number: int, most: int = MOST_NODES) -> tuple[Case, Random]:
    """A large job has from an eighth of `most` nodes up to `most`."""
    draw = Random(f"{job} {seed} {number}")
    if job in JOBS:
        return JOBS[job](draw), draw
    return LARGE_JOBS[job](draw, min(most, round(most * 2 ** draw.uniform(-3, 0.3)))), draw


def call(case: Case, options: dict[str, object]) -> object:
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.simplefilter("ignore", gv.RangeWarning)
        warnings.simplefilter("ignore", gv.RoundingWarning)
        return getattr(gv, case.function)(*case.arguments, **case.options, **options)


def faults(job: str, seed: int, number: int, most: int = MOST_NODES) -> Iterator[str]:
    case, draw = draw_case(job, seed, number, most)
    try:
        truth = case.truth()
    except ZeroDivisionError:
        truth = None
    if case.extension:
        kept = [in_the_field(case.extension)]
    else:
        is_real = not any(np.iscomplexobj(value) for value in entries(case.arguments))
        kept = promises(draw, truth or [], is_real and case.in_finite_field)
    found = [_fault(case, truth, promise) for promise in kept]
    if stacking.varying_names(case):
        # The exact answers of the other sets would be long.
        found.append(_fault_among_others(draw, case, truth, draw.choice(kept[:3])))
    if job in JOBS and not case.extension:
        found.append(_fault_in_balls(draw, case, truth))
    return (f"{job} {number}: {fault}" for fault in found if fault)


def _fault_in_balls(draw: Random, case: Case, truth: Sequence[Entry] | None) -> str | None:
    """Uncertain nodes may be refused, as overlapping or too wide. Uncertain data may not."""
    given, names = uncertainty.widened(draw, stacking.by_name(case))
    may_refuse = truth is None or not set(names) <= set(uncertainty.DATA)
    promise = Promise({"to": "arb"}, partial(encloses, None))
    refusals = (gv.InputError, gv.SingularError, gv.UndecidableError) if may_refuse else ()
    case = replace(case, arguments=(), options=given)
    if case.function == "regression":
        with suppress(gv.GvanError):
            if any(fit.r_squared is None for fit in np.ravel(np.array(call(case, {}), object))):
                return None  # The values may all be equal, so R² may be undefined.
    return _fault(case, truth, promise, refusals=refusals)


def _fault_among_others(
    draw: Random, case: Case, truth: Sequence[Entry] | None, promise: Promise
) -> str | None:
    """The case is held against its truth, and each other set against its own answer alone."""
    given, names = stacking.by_name(case), stacking.varying_names(case)
    sets, alone = [], list[Any]()
    for _ in range(draw.choice(_NEIGHBOURS)):
        other = stacking.neighbour(draw, given, names)
        with suppress(gv.GvanError):
            alone.append(call(replace(case, arguments=(), options=other), promise.options))
            sets.append(other)
    place = draw.randint(0, len(sets))
    sets.insert(place, given)
    alone.insert(place, None)
    batch = replace(case, arguments=(), options=stacking.stacked(sets, names))
    return _fault(batch, truth, promise, alone)


def _fault(
    case: Case,
    truth: Sequence[Entry] | None,
    promise: Promise,
    alone: Sequence[Any] = (),
    refusals: tuple[type[Exception], ...] = (),
) -> str | None:
    """With `axis=`, `alone` has the result of each set, and `None` for that of the truth."""
    fault = None
    try:
        result = call(case, promise.options)
    except refusals:
        pass
    except Exception as error:
        if not (truth is None and isinstance(error, gv.SingularError)):
            fault = f"raised {error!r}"
    else:
        for place, expected in enumerate(alone or [None]):
            found = entries(stacking.one_set(result, place) if alone else result)
            if expected is None:
                fault = fault or _untrue(found, truth, promise)
            elif found != entries(expected):
                fault = fault or f"differs in set {place} from that set alone"
    options = case.options | promise.options
    return fault and f"gv.{case.function}(*{case.arguments}, **{options}) {fault}"


def _untrue(found: list[Any], truth: Sequence[Entry] | None, promise: Promise) -> str | None:
    if truth is None:
        return "did not raise SingularError"
    if len(found) != len(truth):
        return f"has {len(found)} entries, not {len(truth)}"
    wrong = [k for k, pair in enumerate(zip(found, truth)) if not promise.holds(*pair)]
    return f"is wrong in the entries {wrong}" if wrong else None
