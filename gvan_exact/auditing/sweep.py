"""Audits over a range of sizes, on any executor, resumable from their file."""

from __future__ import annotations

import inspect
import math
import os
import re
import statistics
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, as_completed
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import partial
from operator import attrgetter
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..arithmetic.floats import FloatBackend
from ..fields.equality import load
from ..parsing.functions import is_formula
from ..parsing.objects import listed, read_vector
from ..posing.signatures import BasisLike, Counts
from ..support.errors import InputError, check_choice
from ..support.files import PathLike
from ..support.limits import check_limit
from ..support.progress import track
from ..systems.layouts import check_layout
from ..values.scalars import read_count
from .audit import Candidates, audit, entrants, read_candidates
from .measuring.case import Case, Options
from .measuring.deferred_options import DeferredOptions, OptionsOrFunction, read_sizes
from .measuring.examiner import Examiner
from .measuring.measurement import Cell, Measurement
from .measuring.posing import Against, Posed, Precision, check_size, pose, read_against, read_dtype
from .reporting import remarks, selection, storage, terminal
from .reporting.report import CSV_COLUMNS, ROW_HEADER, Report
from .reporting.tables import Page, Tabular, short_number
from .running.runner import Runner, is_code, read_seconds
from .tasks import read_task

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Key = tuple[int, int]  # A size, and which repeat.
_MOST_SHOWN = 8  # Methods in a plot or a table, unless more were named.
_FAR = 0.01  # An error that another order of the nodes could explain.


class Inputs(NamedTuple):
    nodes: object
    rhs: object
    options: Options


class Point(NamedTuple):
    n: int
    repeat: int
    report: Report


@dataclass(frozen=True, repr=False)
class Sweep(Tabular):
    """The reports of a sweep. It iterates over (n, repeat, report), and `sweep[n]` is a report.

    Attributes
    ----------
    points : tuple of (n, repeat, report)
    sizes, names : list
    settings : dict
        What a resumed sweep must share.

    Examples
    --------
    >>> import gvan_exact as gv
    >>> gv.sweep(gv.nodes.chebyshev, [3, 5], ["numpy"]).sizes
    [3, 5]
    """

    points: tuple[Point, ...]
    settings: dict[str, Any]

    @property
    def sizes(self) -> list[int]:
        return sorted({point.n for point in self.points})

    @property
    def names(self) -> list[str]:
        return sorted({name for point in self.points for name in point.report})

    def __getitem__(self, n: int) -> Report:
        """The report for size `n`; of its first repeat if there are several."""
        for point in self.points:
            if point.n == n:
                return point.report
        raise KeyError(f"this sweep has no size {n}")

    def __iter__(self) -> Iterator[Point]:
        return iter(self.points)

    def __len__(self) -> int:
        return len(self.points)

    def errors(self, name: str, entrywise: bool = False) -> dict[int, float]:
        """The method's error at each size: the median over repeats, and `inf` where it failed.

        It is the error in norm, or with `entrywise` that of the worst entry.
        """
        if name not in self.names:
            raise KeyError(f"{name!r} is not in this sweep, which has {', '.join(self.names)}")
        absent = Measurement(name)  # A built-in method may not apply at every size.
        figure = attrgetter("max_relative_error" if entrywise else "error")
        return {
            n: statistics.median(figure(p.report.get(name, absent)) for p in self if p.n == n)
            for n in self.sizes
        }

    @property
    def _own(self) -> list[str]:
        return list(dict.fromkeys(name for point in self for name in point.report.candidates))

    def _telling(self) -> list[str]:
        """The user's candidates first."""
        needed, wanted = selection.select(self.names, [*self._own, *self.settings["candidates"]])
        return needed + wanted[: max(0, _MOST_SHOWN - len(needed))]

    @property
    def _title(self) -> str:
        if not self.points:
            return "an empty sweep"
        last = self.points[-1].report
        return last._title(
            re.sub(rf"\b{self.sizes[-1]}\b", "N", last._family or "N nodes", count=1)
        )

    def __repr__(self) -> str:
        return self.to_text()

    def to_text(self, all_rows: bool = False) -> str:
        """What `print` shows: the telling methods' errors by size. `all_rows` shows every one."""
        errors = {name: self.errors(name) for name in (self.names if all_rows else self._telling())}
        names = sorted(errors, key=lambda name: list(errors[name].values())[::-1])
        lines = terminal.wrap(
            self._title, "error in norm; inf where a method failed or was skipped"
        )
        per_block = (terminal.WIDTH - terminal.NAME_WIDTH) // 9
        for start in range(0, len(self.sizes), per_block):
            block = self.sizes[start : start + per_block]
            lines += ["", terminal.fitted("N") + "".join(f"{n:9}" for n in block)]
            for name in names:
                cells = (short_number(errors[name][n]).rjust(9) for n in block)
                lines.append(terminal.fitted(selection.label(name, self._own)) + "".join(cells))
        lines += terminal.more_rows(len(self.names) - len(names), "sweep")
        return "\n".join(lines + selection.explained(names, self._own))

    def _page(self) -> Page:
        header = ("N", "repeat", *ROW_HEADER, "condition")
        has_repeats = any(point.repeat for point in self)
        rows = [
            [n, k if has_repeats else None, *report._row(m), report.condition]
            for n, k, report in self
            for m in report.measurements
        ]
        paragraphs = [" ".join(terminal.legend(self.names, self._own))]
        if any(m.failure for point in self for m in point.report.measurements):
            paragraphs.append("Where a method has no figures, it failed or was skipped.")
        for n, _, report in self.points[-1:]:
            paragraphs.append(" ".join([f"At N = {n}:", *report._findings()]))
        versions = {k: v for point in self for k, v in point.report.versions.items()}
        return Page(self._title, header, rows, [*paragraphs, remarks.on_versions(versions)])

    def plot(
        self,
        path: PathLike | None = None,
        *,
        names: Sequence[str] | None = None,
        kind: str | None = None,
    ) -> Figure:
        """Draw the error against N, with your own candidates in front.

        Parameters
        ----------
        path : str or Path, optional
            A .png, .pdf, .svg or .eps file to write.
        names : sequence of str, optional
            The methods to show. By default those that `print` shows.
        kind : {"errors", "worst-entry"}, optional
            The error in norm, which is the default, or that of the worst entry.

        Returns
        -------
        matplotlib.figure.Figure
        """
        from .reporting import plots

        entrywise = check_choice("kind of plot", kind or "errors", plots.SWEEP_KINDS) != "errors"
        shown = self._telling() if names is None else names
        curves = {n: self.errors(check_choice("method", n, self.names), entrywise) for n in shown}
        return plots.deliver(plots.sweep_figure(self._title, curves, self._own, entrywise), path)

    def to_json(self) -> str:
        points = [{"n": n, "repeat": k, **report._document()} for n, k, report in self.points]
        return storage.dump("sweep", {"settings": self.settings, "points": points})

    @classmethod
    def load(cls, path: PathLike) -> Sweep:
        def build(document: dict[str, Any]) -> Sweep:
            points = (
                Point(int(point["n"]), int(point["repeat"]), Report._from_document(point))
                for point in document["points"]
            )
            return cls(tuple(points), dict(document["settings"]))

        return storage.load(path, "sweep", build)

    def _table(self) -> tuple[Sequence[str], list[list[Cell]]]:
        rows = [[n, k, *row] for n, k, report in self.points for row in report._table()[1]]
        return ("n", "repeat", *CSV_COLUMNS), rows


def sweep(
    family: Callable[..., object],
    sizes: Iterable[int],
    candidates: Candidates = None,
    executor: Executor | None = None,
    *,
    task: str = "inverse",
    rhs: Callable[[np.ndarray], object] | None = None,
    options: OptionsOrFunction = None,
    basis: BasisLike | None = None,
    multiplicities: int | Counts | None = None,
    dtype: Precision = "float64",
    layout: str | None = None,
    convention: str | None = None,
    builtins: bool = False,
    repeats: int = 1,
    seed: int = 0,
    output: PathLike | None = None,
    timeout: float | None = None,
    against: Against = "doubles",
) -> Sweep:
    """`audit(family(n), candidates, …)` for each n in `sizes`.

    Parameters
    ----------
    family : callable
        From n to nodes, such as `gv.nodes.chebyshev`.
    sizes : iterable of int
    candidates, task, basis, dtype, layout, convention, builtins, timeout, against
        As for `audit`.
    executor : concurrent.futures.Executor, optional
        Runs the points. The errors do not depend on it.
    rhs : callable, optional
        From the nodes, as floats, to the task's data. Or a sympy function, as in `audit`.
    options : dict or callable, optional
        The task's other arguments, or a function from the nodes to them.
    multiplicities : int, optional
        Of every node.
    repeats, seed : int
        A family that takes `seed=` is drawn `repeats` times a size, with seeds that depend only on
        `seed`, n and the repeat.
    output : str or Path, optional
        Each finished point is saved here, and points already here are not computed again.

    Returns
    -------
    Sweep

    Raises
    ------
    InputError
        As `audit` does, or if `output` holds a sweep with other settings.
    KeyboardInterrupt
        On Ctrl-C, with the finished points as its attribute `sweep`.

    Examples
    --------
    >>> from gvan_exact.nodes import roots_of_unity
    >>> errors = sweep(roots_of_unity, [10, 40], ["closed-form/traub"]).errors("closed-form/traub")
    >>> errors[10] < 1e-14 < errors[40]
    True
    """
    if not callable(family) or not (rhs is None or callable(rhs)):
        raise InputError("family must be a function of n, and rhs a function of the nodes")
    draw = _drawer(family, read_count("repeats", repeats, 1), read_count("seed", seed))
    chosen, precision, counts = read_task(task), read_dtype(dtype), read_sizes(sizes)
    check_size(chosen, counts[-1])
    check_limit("nodes", sum(counts) * repeats, "the number of nodes in all the sweep's points")
    keys = [(n, k) for n in counts for k in range(repeats)]
    asked, timeout = read_candidates(candidates), read_seconds("timeout", timeout)
    deferred = DeferredOptions(chosen, options, basis, multiplicities)
    shared: dict[str, Any] = {
        "layout": layout and check_layout(layout),
        "convention": convention,
        "dtype": precision,
        "against": read_against(against),
    }
    settings = {
        "task": chosen.name,
        **shared,
        "candidates": sorted(asked),
        "builtins": builtins or not asked,
    }

    def inputs(key: Key) -> Inputs:
        nodes = listed(draw(*key))
        (floats,) = load(FloatBackend(precision), read_vector("nodes", nodes))
        at_nodes = deferred.at(floats)
        if against == "exact":  # An option that repeats the nodes, as `at` may, is exact too.
            at_nodes = {name: nodes if v is floats else v for name, v in at_nodes.items()}
        return Inputs(nodes, rhs if rhs is None or is_formula(rhs) else rhs(floats), at_nodes)

    def posed(key: Key) -> Posed:
        return pose(chosen, *inputs(key), precision)

    def examiner(key: Key) -> Examiner:
        return Examiner(chosen, posed(key), layout, convention, against)

    done = _resume(output, settings, lambda key: posed(key).case)
    jobs = {key: inputs(key) for key in keys if key not in done}
    for key, report in done.items() if jobs else ():
        if why := _outdated(report, partial(examiner, key)):
            raise InputError(
                f"{output} was begun by an earlier release, which {why}, as at N = {key[0]}. New "
                "points would not be comparable with its own, so choose another file"
            )
    runners = {
        name: Runner(code, chosen, timeout)
        for name, code in asked.items()
        if executor is None and is_code(code)
    }
    shared |= {"task": chosen, "builtins": builtins, "timeout": timeout}
    run = partial(_audit_point, candidates={**asked, **runners} or None, **shared)

    def collected(wanted: Iterable[Key]) -> Sweep:
        return Sweep(tuple(Point(*key, done[key]) for key in sorted(wanted)), settings)

    if output is not None and jobs:
        entrants(examiner(next(iter(jobs))), asked, builtins)  # Bad input leaves no file.
        collected(done).save(output)  # A path that cannot be written should fail before the work.
    try:
        with ExitStack() as stack, closing(_finished(run, jobs, executor)) as finished:
            for runner in runners.values():
                stack.callback(runner.close)
            for key, report in track(finished, len(jobs), "sweeping"):
                done[key] = report
                if output is not None:
                    collected(done).save(output)
    except KeyboardInterrupt as interrupt:
        if so_far := collected(done.keys() & keys):
            vars(interrupt)["sweep"] = so_far
            interrupt.add_note(f"{len(so_far)} of {len(keys)} points were finished: {so_far}")
        raise
    return collected(keys)


def _drawer(family: Callable[..., object], repeats: int, seed: int) -> Callable[[int, int], object]:
    try:
        is_random = "seed" in inspect.signature(family).parameters
    except ValueError:
        is_random = False
    if not is_random:
        if repeats > 1:
            raise InputError("repeats need a random family: one that takes seed=")
        return lambda n, _: family(n)
    seed = getattr(family, "keywords", {}).get("seed", seed)  # As bound by functools.partial.
    return lambda n, k: family(
        n, seed=int(np.random.SeedSequence([seed, n, k]).generate_state(1)[0])
    )


def _resume(
    output: PathLike | None, settings: Mapping[str, object], case: Callable[[Key], Case]
) -> dict[Key, Report]:
    if output is None or not os.path.isfile(output) or not os.path.getsize(output):
        return {}
    saved = Sweep.load(output)
    differences = [name for name in settings if saved.settings.get(name) != settings[name]]
    for n, repeat, report in () if differences else saved:
        if not _is_of(report, case((n, repeat))):
            differences = [f"input at N = {n}"]
            break
    if differences and saved.points:
        raise InputError(
            f"{output} holds a sweep with other {' and '.join(differences)}; "
            "delete it or choose another file"
        )
    return {(n, repeat): report for n, repeat, report in saved}


def _outdated(report: Report, examine: Callable[[], Examiner]) -> str | None:
    """What this release might measure otherwise, in a point that came from format 1 or 2."""
    if all(m.failure or m.worst for m in report.measurements):
        return None
    examiner = examine()
    if not examiner.own.size.values.all():
        return "measured the error of a true zero on another scale"
    is_far = any(_FAR < report[name].error < math.inf for name in report.candidates)
    if is_far and any(convention.order for convention in examiner.allowed):
        return "may have blamed a result for the order of its nodes"
    return None


def _is_of(report: Report, case: Case) -> bool:
    stored = [report.nodes] + ([] if report.rhs is None else [report.rhs])
    pairs = zip(stored, (case.nodes, np.asarray(case.rhs)))
    is_same = all(np.array_equal(old, new, equal_nan=True) for old, new in pairs)
    return is_same and report.options == storage.describe_options(case.options)


def _audit_point(nodes: object, rhs: object, options: Options, **shared: Any) -> Report:
    """With every figure computed, so that it keeps no result or truth in memory."""
    report = audit(nodes, rhs=rhs, options=options, **shared)
    rows = (m._with(log10_errors=None)._settled() for m in report.measurements)
    return report._with(measurements=tuple(rows))._settled()


def _finished(
    run: Callable[..., Report], jobs: dict[Key, Inputs], executor: Executor | None
) -> Generator[tuple[Key, Report], None, None]:
    if executor is None:
        yield from ((key, run(*inputs)) for key, inputs in jobs.items())
        return
    futures = {}
    try:
        for key, inputs in jobs.items():
            futures[executor.submit(run, *inputs)] = key
        yield from ((futures[future], future.result()) for future in as_completed(futures))
    finally:
        for future in futures:
            future.cancel()
