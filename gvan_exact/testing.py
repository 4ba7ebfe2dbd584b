"""An accuracy check for anyone's test suite."""

from __future__ import annotations

from numbers import Real

import mpmath
import numpy as np

from .auditing.measuring.case import Options
from .auditing.measuring.comparison import Comparison
from .auditing.measuring.conventions import describe
from .auditing.measuring.distance import power_of_two
from .auditing.measuring.examiner import Examiner
from .auditing.measuring.posing import Precision, pose, read_dtype, read_options
from .auditing.measuring.results import FailureError, Result
from .auditing.tasks import read_task
from .posing.signatures import BasisLike, Counts
from .support.errors import InputError, brief

__all__ = ["assert_accurate"]


def assert_accurate(
    result: object,
    nodes: object,
    max_ulps: float | None = None,
    *,
    rtol: float | None = None,
    task: str = "inverse",
    layout: str = "increasing",
    rhs: object = None,
    options: Options | None = None,
    basis: BasisLike | None = None,
    multiplicities: int | Counts | None = None,
    dtype: Precision = "float64",
    convention: str | None = None,
) -> None:
    """Raise `AssertionError` unless every entry is within `max_ulps`, or `rtol`, of the truth.

    The truth is the exact answer for the nodes and the data, rounded to `dtype`. The layout and the
    convention are not guessed, but a failure names those that would have matched.

    Parameters
    ----------
    result : array_like
        What your code gave.
    nodes : array_like
    max_ulps : float, optional
        The most that an entry may be from the correctly rounded one. 4 if neither bound is given.
    rtol : float, optional
        The largest relative error of an entry.
    task, layout, rhs, options, basis, multiplicities, dtype, convention
        As for `gv.audit`.

    Raises
    ------
    AssertionError
        With the worst entry and its true value.
    InputError
        If an argument other than `result` cannot be read.

    Examples
    --------
    >>> assert_accurate([[1.0, 0.0], [-1 / 3, 1 / 3]], [0, 3], max_ulps=0)
    >>> assert_accurate(np.poly([1, 2]), [1, 2], task="esp", convention="alternating")
    """
    __tracebackhide__ = True
    for name, bound in (("max_ulps", max_ulps), ("rtol", rtol)):
        if bound is not None and not (isinstance(bound, Real) and float(bound) >= 0):
            raise InputError(f"{name} must be a number, at least 0, not {brief(bound)}")
    if max_ulps is None and rtol is None:
        max_ulps = 4
    chosen = read_task(task)
    given = read_options(chosen, options, basis=basis, multiplicities=multiplicities)
    posed = pose(chosen, nodes, rhs, given, read_dtype(dtype))
    is_default = layout == "increasing" and "layout" in given
    examiner = Examiner(chosen, posed, None if is_default else layout, convention or "")
    try:
        found = examiner.read(result)
    except FailureError as failure:
        raise AssertionError(str(failure)) from None
    try:
        complaint = _complaint(examiner.interpret(found)[0], max_ulps, rtol)
    except FailureError as failure:
        complaint = str(failure)
    if complaint is not None:
        raise AssertionError(complaint + _hint(examiner, found, max_ulps, rtol))


def _complaint(comparison: Comparison, max_ulps: float | None, rtol: float | None) -> str | None:
    truth, found = comparison.truth, comparison.result
    with np.errstate(all="ignore"):
        if max_ulps is not None and (excess := comparison.ulps).max() > max_ulps:
            verdict = f"is off by {excess.max():.6g} ulps, and max_ulps is {max_ulps}"
        elif rtol is not None and comparison.distance.log_worst > np.log2(float(rtol)):
            excess = comparison.distance.log_relative
            verdict = f"has relative error {power_of_two(excess.max()):.3g}, and rtol is {rtol}"
        else:
            return None
    place = np.unravel_index(np.argmax(excess), excess.shape)
    return (
        f"the worst entry, [{', '.join(map(str, place))}], {verdict}\n"
        f"  found: {found.floats[place].item()!r}\n"
        f"  true:  {mpmath.nstr(truth.digits(25)[place], 25)}"
    )


def _hint(examiner: Examiner, found: Result, max_ulps: float | None, rtol: float | None) -> str:
    (stated,) = examiner.allowed
    truth = examiner.recognise(found, [stated, *(c for c in examiner.every if c is not stated)])
    if truth is None or truth.convention is stated:
        return ""
    comparison = examiner.compare(found, truth)
    arguments = describe(truth.convention.layout, truth.convention.name) or "convention=None"
    if _complaint(comparison, max_ulps, rtol) is None:
        return f"\nWith {arguments} it would have matched."
    with np.errstate(all="ignore"):
        return f"\nIt looks like {arguments}, with error {comparison.distance.normwise:.1e}."
