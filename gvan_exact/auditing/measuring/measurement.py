"""One method's row in a report."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Generic, NamedTuple, Self, TypeVar, overload

import numpy as np

T = TypeVar("T")
Cell = str | float | None

_FIRST_FIGURES = ("error", "max_relative_error", "max_ulps", "digits", "residual", "companion_nmse")
_BLAME = ("backward_error", "excess", "entry_excess")
FIGURES = (*_FIRST_FIGURES, *_BLAME)
COLUMNS = ("name", *_FIRST_FIGURES, "seconds", "layout", "failure", "note", *_BLAME, "convention")
ENTRIES = ("worst", "worst_at_fault")


class Deferred(NamedTuple, Generic[T]):
    compute: Callable[[], T]


class OnDemand(Generic[T]):
    """A dataclass field that may be given as `Deferred`, and is then computed when first read."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    @overload
    def __get__(self, instance: None, owner: type) -> None: ...
    @overload
    def __get__(self, instance: object, owner: type) -> T | None: ...
    def __get__(self, instance: object, owner: type) -> T | None:
        stored = {} if instance is None else vars(instance)
        if isinstance(value := stored.get(self.name), Deferred):
            stored[self.name] = value.compute()
        return stored.get(self.name)

    def __set__(self, instance: object, value: T | Deferred[T] | Deferred[T | None] | None) -> None:
        vars(instance)[self.name] = None if value is self else value


class Settles:
    """For a dataclass with `OnDemand` fields. A pickle holds their values."""

    def __getstate__(self) -> dict[str, object]:
        return {name: getattr(self, name) for name in list(vars(self))}

    def _settled(self) -> Self:
        return self._with(**self.__getstate__())

    def _with(self, **changes: object) -> Self:
        """As `dataclasses.replace`, but it computes nothing."""
        changed = object.__new__(type(self))
        vars(changed).update(vars(self), **changes)
        return changed


@dataclass(frozen=True)
class Entry:
    """One entry of a result, beside its true value.

    Attributes
    ----------
    index : tuple of int
        Where the candidate has it, from 0. In a result of several pieces, such as (L, U), the
        number of the piece comes first.
    found, true : float or complex
        Both rounded to doubles.
    error : float
        Its relative error, from the values before that rounding.
    largest : float
        The size of the largest entry of the whole true answer.
    """

    index: tuple[int, ...]
    found: complex
    true: complex
    error: float
    largest: float


@dataclass(frozen=True)
class Measurement(Settles):
    """One method's row. X is its result, and T the true answer.

    The figures from `residual` on cost more than the proof, and are computed when first read.

    Attributes
    ----------
    name : str
    error : float
        ‖X − T‖ / ‖T‖ in the Frobenius norm.
    max_relative_error, digits : float
        The largest |X − T| / |T| of an entry, and that entry's right digits. Where T is zero,
        |T| is replaced by the largest in its row or vector.
    max_ulps : float
        The largest distance of an entry from the correctly rounded one.
    worst : Entry or None
        The entry with the largest relative error: its `index`, `found` and `true`. One that merely
        underflows is passed over. `None` after a failure, and in files of formats 1 and 2.
    seconds : float or None
    layout, convention : str or None
        What the result was found to follow. `note` says so if none fits clearly.
    failure : str or None
        Why there was nothing to measure. The errors are then `inf`.
    residual : float or None
        Of a result that should solve a linear system, normwise.
    companion_nmse : float or None
        The paper's score of an inverse.
    backward_error : float or None
        The relative change of the problem that accounts for the error.
    excess, entry_excess : float or None
        The error over what rounding the input and the answer can cause: normwise, and in the worst
        entry. Above 100, and above the number of nodes, the method is at fault.
    worst_at_fault : Entry or None
        The worst of the entries that are at fault. It is `worst`, unless the problem excuses that.

    Examples
    --------
    >>> import gvan_exact as gv
    >>> m = gv.audit([1.0, 2.0], {"mine": [1.0, 3.0, 2.5]}, task="esp")["mine"]
    >>> m.max_relative_error, m.worst.index, m.worst.found, m.worst.true
    (0.25, (2,), 2.5, 2.0)
    """

    name: str
    error: float = math.inf
    max_relative_error: float = math.inf
    max_ulps: float = math.inf
    digits: float = 0.0
    residual: OnDemand[float] = OnDemand()
    companion_nmse: OnDemand[float] = OnDemand()
    seconds: float | None = None
    layout: str | None = None
    failure: str | None = None
    note: str | None = None
    # Each entry's relative error, for the heat map. It is not saved.
    log10_errors: OnDemand[np.ndarray] = field(default=OnDemand(), repr=False, compare=False)
    backward_error: OnDemand[float] = OnDemand()
    excess: OnDemand[float] = OnDemand()
    entry_excess: OnDemand[float] = OnDemand()
    convention: str | None = None
    worst: OnDemand[Entry] = field(default=OnDemand(), repr=False)
    worst_at_fault: OnDemand[Entry] = field(default=OnDemand(), repr=False)

    def _cells(self) -> dict[str, Cell]:
        hidden = FIGURES if self.failure else ()
        return {name: None if name in hidden else getattr(self, name) for name in COLUMNS}
