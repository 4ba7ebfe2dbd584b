"""An accuracy check for anyone's test suite."""

from __future__ import annotations

from numbers import Real
from typing import NamedTuple

import mpmath
import numpy as np

from .auditing.measuring.case import Options
from .auditing.measuring.comparison import Comparison
from .auditing.measuring.conventions import describe
from .auditing.measuring.examiner import Examiner
from .auditing.measuring.posing import (
    Against,
    Precision,
    pose,
    read_against,
    read_dtype,
    read_options,
)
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
    against: Against = "doubles",
    norm_rtol: float | None = None,
) -> None:
    """Raise `AssertionError` unless the result is within each given bound of the true answer.

    The layout, the convention and `against` are not guessed, but a failure names those that would
    have matched.

    Parameters
    ----------
    result : array_like
        What your code gave.
    nodes : array_like
    max_ulps : float, optional
        The most that an entry may be from the correctly rounded one. 4 if no bound is given.
    rtol : float, optional
        The largest relative error of an entry. A true zero is judged against the largest entry of
        its row or vector.
    norm_rtol : float, optional
        The largest ‖result − truth‖ / ‖truth‖, in the Frobenius norm.
    task, layout, rhs, options, basis, multiplicities, dtype, convention, against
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
    bounds = _Bounds(max_ulps, rtol, norm_rtol)
    for name, bound in bounds._asdict().items():
        if bound is not None and not (isinstance(bound, Real) and float(bound) >= 0):
            raise InputError(f"{name} must be a number, at least 0, not {brief(bound)}")
    if all(bound is None for bound in bounds):
        bounds = bounds._replace(max_ulps=4)
    chosen = read_task(task)
    given = read_options(chosen, options, basis=basis, multiplicities=multiplicities)
    posed = pose(chosen, nodes, rhs, given, read_dtype(dtype))
    stated = None if layout == "increasing" and "layout" in given else layout
    examiner = Examiner(chosen, posed, stated, convention or "", read_against(against))
    try:
        found = examiner.read(result)
    except FailureError as failure:
        raise AssertionError(examiner.explained(failure)) from None
    with np.errstate(all="ignore"):
        try:
            comparison = examiner.interpret(found)[0]
        except FailureError as failure:
            raise AssertionError(f"{failure}{_on_convention(examiner, found, bounds)}") from None
        if complaint := bounds.complaint(comparison):
            hint = _on_truth(examiner, comparison, bounds) or _on_convention(
                examiner, found, bounds
            )
            raise AssertionError(complaint + hint)


class _Bounds(NamedTuple):
    max_ulps: float | None
    rtol: float | None
    norm_rtol: float | None

    def complaint(self, comparison: Comparison) -> str | None:
        """An error that underflow forces on any float breaks no bound."""
        scores, in_norm = comparison.log_avoidable, comparison.distance.normwise
        start = ""
        if self.max_ulps is not None and (ulps := comparison.ulps).max() > self.max_ulps:
            scores = ulps
            size = f"is off by {ulps.max():.6g} ulps, and max_ulps is {self.max_ulps}"
        elif self.rtol is not None and scores.max() > np.log2(float(self.rtol)):
            size = f"has relative error {comparison.worst().error:.3g}, and rtol is {self.rtol}"
        elif self.norm_rtol is not None and in_norm > self.norm_rtol and scores.max() > -np.inf:
            start = f"the error in norm is {in_norm:.3g}, and norm_rtol is {self.norm_rtol}\n"
            scores, size = comparison.distance.log_error, "adds the most to it"
        else:
            return None
        entry, true = comparison.entry(scores), comparison.truth.digits(25).flat[scores.argmax()]
        place = f"the worst entry, {list(entry.index)}," if entry.index else "the result"
        return f"{start}{place} {size}\n  found: {entry.found!r}\n  true:  {mpmath.nstr(true, 25)}"


def _on_truth(examiner: Examiner, comparison: Comparison, bounds: _Bounds) -> str:
    nearer = examiner.nearer_truth(comparison.result, comparison)
    if nearer is None:
        return ""
    advice = examiner.advice(nearer)
    return f"\nNote: {advice}" + " It would then pass." * (bounds.complaint(nearer) is None)


def _on_convention(examiner: Examiner, found: Result, bounds: _Bounds) -> str:
    (stated,) = examiner.allowed
    truth = examiner.recognise(found, [stated, *(c for c in examiner.every if c is not stated)])
    if truth is None or truth.convention is stated:
        return ""
    comparison = examiner.compare(found, truth)
    arguments = describe(truth.convention.layout, truth.convention.name) or "convention=None"
    if bounds.complaint(comparison) is None:
        return f"\nWith {arguments} it would have matched."
    return f"\nIt looks like {arguments}, with error {comparison.distance.normwise:.1e}."
