"""Running and measuring candidates on one case."""

from __future__ import annotations

import importlib
import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import TypeVar

import numpy as np

from ...arithmetic.floats import FloatBackend
from ...fields.equality import check_distinct, check_distinct_in
from ...support.caching import cached_property
from ...support.errors import GvanError, InputError, RepeatedNodesError, brief, check_choice
from ...support.quiet import ignoring
from ...systems.layouts import check_layout
from ...values.threads import reproducible_floats
from .builtin import FLOOR, Builtin
from .calling import timed
from .case import Case
from .comparison import Comparison
from .conventions import Convention, Source, describe
from .distance import Distance, gap_between, planes, power_of_two
from .measurement import Deferred, Measurement
from .posing import Posed
from .printed import Printed
from .recognition import is_correctly_rounded, near_twins, recognise
from .results import FailureError, OutOfRangeError, Result, read_result
from .sensitivity import log_sensitivity
from .task import AuditTask
from .truth import TrueEntries, Truth

T = TypeVar("T")


# A result is clearly nearer to one truth if its distance from the other is so many times larger.
_CLEARLY = 4


class Examiner:
    """It holds the true answers for one case, and measures results against them.

    Unless `layout` and `convention` are given, it finds those that a result follows. Each true
    table is proved once, when it is first needed.
    """

    def __init__(
        self,
        task: AuditTask,
        posed: Posed,
        layout: str | None,
        convention: str | None,
        against: str = "doubles",
    ) -> None:
        self.task, self.posed, self.case, self.against = task, posed, posed.case, against
        self._stated = layout, convention
        self._exact = posed.exact if against == "exact" else {}
        self._tables: dict[Source, TrueEntries] = {}
        self._sensitivities: dict[Source, np.ndarray | None] = {}
        if layout is not None:
            check_layout(layout)
        if self.case.options.get("layout", layout) != (layout or self.case.options.get("layout")):
            raise InputError("layout is given twice: directly, and in options")
        layout = self.case.options.get("layout", layout)
        self.every = list(task.conventions(self.case))
        has_layouts = self.every[0].layout is not None
        self.layout = layout or "increasing"
        in_layout = [c for c in self.every if c.layout in (None, self.layout)]
        if not in_layout:
            raise InputError(f'the task {task.name} has no layout "{layout}"')
        self.allowed = self.every
        if has_layouts and layout:  # Then only the order of the nodes is open.
            self.allowed = [c for c in in_layout if c.words in ((), (c.order,))]
        if convention is not None:
            self.allowed = [self._named(convention, in_layout)]
        try:  # Any limit is met now, and not after the methods have run.
            self.own = self.truth(in_layout[0])
        except RepeatedNodesError:
            if self.case.nodes.ndim == 1:
                check_distinct(posed.nodes)
                check_distinct_in(FloatBackend(self.case.dtype), posed.nodes, self.case.nodes)
            raise
        task.check(self.case.with_arguments(self._exact))

    @cached_property
    def other(self) -> Examiner | None:
        """For the other truth; `None` if rounding changed no input, or that truth has no answer."""
        if not self.posed.exact:
            return None
        against = "doubles" if self.against == "exact" else "exact"
        try:
            return Examiner(self.task, self.posed, *self._stated, against)
        except GvanError:
            return None

    def _named(self, name: object, conventions: list[Convention]) -> Convention:
        words = set(str(name).replace(",", " ").split())
        for convention in conventions:
            if words == set(convention.words):
                return convention
        known = dict.fromkeys(word for c in conventions for word in c.words)
        choices = f"its words are {', '.join(known)}" if known else "it has none"
        raise InputError(f"{self.task.name} has no convention {brief(name)!r} here; {choices}")

    def truth(self, convention: Convention) -> Truth:
        source = convention.source
        if source not in self._tables:
            self._tables[source] = TrueEntries(self.case, source, self.task.pieces, self._exact)
        return Truth(self._tables[source], convention)

    def _sensitivity(self, convention: Convention) -> np.ndarray | None:
        if self._exact:  # To first order it is the same at the doubles, which are cheaper to probe.
            logs = None if self.other is None else self.other._sensitivity(convention)
            shape = self.truth(convention).table.expansion.rounded.shape
            return logs if logs is not None and logs.shape == shape else None
        if convention.source not in self._sensitivities:
            largest = self.task.interval[1] if self.task.interval else math.inf
            try:
                table = self.truth(convention).table
                logs = log_sensitivity(table, self.task.is_holomorphic, largest)
            except GvanError:  # A limit, or a neighbouring problem that has no answer.
                logs = None
            self._sensitivities[convention.source] = logs
        return self._sensitivities[convention.source]

    def input_error(self) -> float | None:
        """How far rounding the input moves the truth, in norm."""
        if not self.posed.exact:
            return None if self.posed.was_floats else 0.0
        if self.other is None or self.other.own.shape != self.own.shape:
            return None
        exact = self.own if self._exact else self.other.own
        with np.errstate(all="ignore"):
            gap = gap_between(self.own.expansion, self.other.own.expansion)
            return Distance(gap, exact.size, lambda: exact.log_scale).normwise

    def nearer_truth(self, result: Result, comparison: Comparison) -> Comparison | None:
        """The result beside the other truth, if it is clearly nearer to that."""
        if self.other is None:
            return None
        with np.errstate(all="ignore"), suppress(FailureError):
            other, ours = self.other.interpret(result)[0], comparison.distance.normwise
            is_nearer = _CLEARLY * other.distance.normwise < min(ours, 1)
            if comparison.ulps.any() and (is_nearer or not other.ulps.any()):
                return other
        return None

    def advice(self, nearer: Comparison) -> str:
        """On a result that answers the other question."""
        exact, floats = "the exact input", f"the input rounded to {self.case.dtype}"
        ours, other = (exact, floats) if self.against == "exact" else (floats, exact)
        option = "doubles" if self.against == "exact" else "exact"
        return (
            f"it is nearer to the answer for {other} (error {nearer.distance.normwise:.1e}) than "
            f'for {ours}. If that is what it is meant for, use against="{option}" '
            f"(--against {option})."
        )

    @cached_property
    def builtins(self) -> dict[str, Builtin]:
        return self.task.builtins(self.case, self.layout) | {FLOOR: Builtin(self._floor)}

    def default_names(self) -> list[str]:
        return [name for name, b in self.builtins.items() if b.is_default and not b.obstacle]

    def check_name(self, name: str) -> None:
        if name not in self.builtins:
            check_choice("method", name, [known for known in self.builtins if "+" not in known])

    def _floor(self) -> np.ndarray:
        rounded = self.own.rounded(self.case.dtype)
        if not np.isfinite(rounded).all():
            raise FailureError(f"the true answer overflows {self.case.dtype}")
        return rounded

    def explained(self, failure: FailureError) -> str:
        """A method is not to blame for an infinity that the rounded truth has too."""
        largest = np.finfo(self.case.dtype).max
        if isinstance(failure, OutOfRangeError) and abs(planes(self.own.rounded())).max() > largest:
            return f"{failure}; the true answer is too large for {self.case.dtype}"
        return str(failure)

    def run_builtin(self, name: str, budget: float) -> tuple[Comparison, float | None]:
        method = self.builtins[name]
        if method.obstacle:
            raise FailureError(f"does not apply: {method.obstacle}")
        if method.operations > budget:
            raise FailureError(f"skipped: it needs about {method.operations:.0e} operations")
        if method.imports:
            importlib.import_module(method.imports)
        with reproducible_floats(), ignoring():
            value, seconds = timed(method.run)
        is_floor = name == FLOOR
        result = read_result([value]) if is_floor else self.read(value)
        if not result.fits(self.own.shape):
            raise FailureError(f"wrong shape: {result.floats.shape}, not {self.own.shape}")
        return self.compare(result, self.own), None if is_floor else seconds

    def read(self, value: object) -> Result:
        return read_value(self.task, value, self.case)

    def compare(self, result: Result, truth: Truth) -> Comparison:
        return Comparison(result, truth, partial(self._sensitivity, truth.convention))

    def fitting(self, result: Result, conventions: list[Convention]) -> Iterator[Truth]:
        """The truths that have the result's shape."""
        is_matrix = sum(n > 1 for n in result.floats.shape) > 1
        if isinstance(result, Printed):
            is_matrix = result.floats.size > math.prod(self.own.shape)
        for convention in conventions:
            try:
                if is_matrix or len(conventions) == 1 or not convention.only_for_matrices:
                    truth = self.truth(convention)
                    if result.fits(truth.shape):
                        yield truth
            except GvanError:  # Such as data that do not suit this layout.
                continue

    def recognise(self, result: Result, conventions: list[Convention]) -> Truth | None:
        def misfit(truth: Truth) -> float | None:
            return later(self.task.misfit, self.compare(result, truth)).compute()

        with np.errstate(all="ignore"):
            truth = recognise(result, self.fitting(result, conventions), misfit)
        if truth is None or is_correctly_rounded(result, truth):
            return truth
        others = self.fitting(result, near_twins(result, truth, conventions))
        return next((other for other in others if is_correctly_rounded(result, other)), truth)

    def interpret(self, result: Result) -> tuple[Comparison, bool]:
        """The result beside the truth in its convention, and whether that is known."""
        if len(self.allowed) > 1 and (truth := self.recognise(result, self.allowed)):
            return self.compare(result, truth), True
        truth = self.truth(self.allowed[0])
        if not result.fits(truth.shape):
            hint = "; no other convention fits clearly" * any(self.fitting(result, self.allowed))
            sizes = f"{result.floats.shape}, not {truth.shape}"
            if isinstance(result, Printed):
                sizes = f"its line has {result.floats.size} number(s), not {math.prod(truth.shape)}"
            raise FailureError(f"wrong shape: {sizes}{hint}")
        return self.compare(result, truth), sum(c.order is None for c in self.allowed) <= 1

    def measure(
        self, name: str, comparison: Comparison, seconds: float | None, is_clear: bool = True
    ) -> Measurement:
        convention = comparison.truth.convention
        with np.errstate(all="ignore"):
            distance = comparison.distance
            worst = distance.log_worst
            return Measurement(
                name=name,
                error=distance.normwise,
                max_relative_error=power_of_two(worst),
                max_ulps=float(comparison.ulps.max()),
                digits=max(0.0, -worst * math.log10(2)),
                residual=later(self.task.residual, comparison),
                companion_nmse=later(self.task.companion_nmse, comparison),
                seconds=seconds,
                layout=convention.layout if is_clear else None,
                note=self._note(comparison, is_clear),
                log10_errors=later(_log10_errors, comparison),
                backward_error=later(self.task.backward_error, comparison),
                excess=later(Comparison.excess, comparison),
                entry_excess=later(Comparison.entry_excess, comparison),
                convention=convention.name,
                worst=later(Comparison.worst, comparison),
                worst_at_fault=later(Comparison.worst_at_fault, comparison),
            )

    def _note(self, comparison: Comparison, is_clear: bool) -> str | None:
        if symptom := self.task.symptom(comparison):
            return symptom
        if not is_clear:
            layout = describe(comparison.truth.convention.layout, None)
            taken = layout or f"that of gv.{self.task.name}"
            return f"no layout or convention fits clearly, so {taken} is assumed."
        if comparison.dtype != self.case.dtype:
            return 'it gives float32; if it is meant to work in those, use dtype="float32".'
        return gathered.note if (gathered := comparison.result.gathered) else None

    def condition(self, truth: Truth) -> Deferred[float | None]:
        return later(Comparison.condition, self.compare(Result(np.zeros(truth.shape)), truth))


def read_value(task: AuditTask, value: object, case: Case) -> Result:
    """Splitting a result may run the candidate's code, so an exception there is its failure."""
    return read_result(timed(partial(task.pieces, value, case))[0])


def later(figure: Callable[[Comparison], T], comparison: Comparison) -> Deferred[T]:
    def compute() -> T:
        with reproducible_floats():
            return figure(comparison)

    return Deferred(compute)


def _log10_errors(comparison: Comparison) -> np.ndarray:
    return (comparison.distance.log_relative * math.log10(2)).astype(np.float16)
