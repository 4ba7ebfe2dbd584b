"""Running and measuring candidates on one case."""

from __future__ import annotations

import importlib
import math
from collections.abc import Callable, Iterator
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
from .distance import Distance, gap_between, power_of_two
from .measurement import Deferred, Measurement
from .posing import Posed
from .printed import Printed
from .recognition import recognise
from .results import FailureError, Result, read_result
from .sensitivity import log_sensitivity
from .task import AuditTask
from .truth import TrueEntries, Truth

T = TypeVar("T")


class Examiner:
    """A given `layout` or `convention` is not looked for. Each table is proved once, on demand."""

    def __init__(
        self, task: AuditTask, posed: Posed, layout: str | None, convention: str | None
    ) -> None:
        self.task, self.posed, self.case = task, posed, posed.case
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
        self.allowed = in_layout[:1] if has_layouts and layout else self.every
        if convention is not None:
            self.allowed = [self._named(convention, in_layout)]
        try:  # Any limit is met now, and not after the methods have run.
            self.own = self.truth(in_layout[0])
        except RepeatedNodesError:
            check_distinct(posed.nodes)
            check_distinct_in(FloatBackend(self.case.dtype), posed.nodes, self.case.nodes)
            raise
        task.check(self.case)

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
            self._tables[source] = TrueEntries(self.case, source, self.task.pieces)
        return Truth(self._tables[source], convention)

    def _sensitivity(self, table: TrueEntries) -> np.ndarray | None:
        if table.source not in self._sensitivities:
            largest = self.task.interval[1] if self.task.interval else math.inf
            try:
                logs = log_sensitivity(table, self.task.is_holomorphic, largest)
            except GvanError:  # A limit, or a neighbouring problem that has no answer.
                logs = None
            self._sensitivities[table.source] = logs
        return self._sensitivities[table.source]

    def input_error(self) -> float | None:
        """How far rounding the input moved the truth."""
        if not self.posed.exact:
            return None if self.posed.was_floats else 0.0
        rounded = self.own.table
        exact = TrueEntries(self.case, rounded.source, self.task.pieces, self.posed.exact)
        with np.errstate(all="ignore"):
            gap = gap_between(rounded.expansion, exact.expansion)
            return Distance(gap, Truth(exact, Convention()).size).normwise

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

    def run_builtin(self, name: str, budget: float) -> tuple[Comparison, float | None]:
        method = self.builtins[name]
        if method.obstacle:
            raise FailureError(f"does not apply: {method.obstacle}")
        if method.operations > budget:
            raise FailureError(f"skipped: {method.operations:.0e} operations take too long")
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
        return Comparison(result, truth, partial(self._sensitivity, truth.table))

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
            return recognise(result, self.fitting(result, conventions), misfit)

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
        return self.compare(result, truth), len(self.allowed) == 1

    def measure(
        self, name: str, comparison: Comparison, seconds: float | None, is_clear: bool = True
    ) -> Measurement:
        convention, note = comparison.truth.convention, None
        if not is_clear:
            taken = describe(convention.layout, None) or f"gv.{self.task.name}'s own"
            note = f"no layout or convention fits clearly; it is measured in {taken}."
        elif comparison.dtype != self.case.dtype:
            note = 'it gives float32; if it is meant to work in those, use dtype="float32".'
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
                note=note,
                log10_errors=later(_log10_errors, comparison),
                backward_error=later(self.task.backward_error, comparison),
                excess=later(Comparison.excess, comparison),
                entry_excess=later(Comparison.entry_excess, comparison),
                convention=convention.name,
            )

    def condition(self, truth: Truth) -> Deferred[float | None]:
        return later(Comparison.condition, self.compare(Result(np.zeros(truth.shape)), truth))


def read_value(task: AuditTask, value: object, case: Case) -> Result:
    """Taking it apart may run the candidate's code, so what goes wrong there is its failure."""
    return read_result(timed(partial(task.pieces, value, case))[0])


def later(figure: Callable[[Comparison], T], comparison: Comparison) -> Deferred[T]:
    def compute() -> T:
        with reproducible_floats():
            return figure(comparison)

    return Deferred(compute)


def _log10_errors(comparison: Comparison) -> np.ndarray:
    return (comparison.distance.log_relative * math.log10(2)).astype(np.float16)
