"""Within a budget, find the input on which a method is worst."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from contextlib import closing, suppress

import numpy as np

from ...posing.signatures import BasisLike, Counts
from ...support.errors import InputError, brief
from ...values.scalars import read_count, read_flag
from ..measuring.deferred_options import DeferredOptions, OptionsOrFunction, read_sizes
from ..measuring.posing import Precision, check_size, read_dtype
from ..reporting.versions import library_versions
from ..running.program import Program
from ..running.runner import Code, is_code, read_seconds
from ..tasks import read_task
from .bench import Bench, OutOfBudgetError
from .domains import DomainLike
from .findings import Findings
from .pytest_source import pytest_source
from .search import WorstCaseSearch
from .trials import Subject

_SECONDS = 30


def stress(
    candidate: Code | str | Mapping[str, Code | str],
    task: str = "inverse",
    sizes: Iterable[int] = range(2, 41),
    seconds: float | None = None,
    seed: int = 0,
    *,
    trials: int | None = None,
    domain: DomainLike = None,
    executor: Executor | None = None,
    rhs: Callable[[np.ndarray], object] | None = None,
    options: OptionsOrFunction = None,
    basis: BasisLike | None = None,
    multiplicities: int | Counts | None = None,
    dtype: Precision = "float64",
    layout: str | None = None,
    convention: str | None = None,
    entrywise: bool = True,
    timeout: float | None = None,
) -> Findings:
    """Search for the input on which a method's error is largest for the condition number.

    It draws many kinds of nodes, improves the worst by local search, and shrinks it to few nodes
    with few digits.

    Parameters
    ----------
    candidate : callable, Program or str
        A function, called as the task's function is; a program; or the name of a built-in method.
    task : str
        The name of any answer function.
    sizes : iterable of int
        The numbers of nodes that may be tried.
    seconds, trials : optional
        The budget: whichever ends first, and 30 seconds if neither is given.
    seed : int
        With `trials=found.trials` it reproduces a search.
    domain : {"complex", "real", "positive", "circle"} or (a, b), optional
        The nodes that the method claims to handle. By default complex ones, if it gets easy ones
        right, and otherwise real ones.
    executor : concurrent.futures.Executor, optional
        Runs the trials. The findings do not depend on it.
    rhs : callable, optional
        From the nodes to the task's data, or a sympy function as in `audit`. By default the data
        are searched too.
    options, basis, multiplicities, dtype, layout, convention
        As for `sweep`. The layout and the convention are found once, on easy nodes.
    entrywise : bool
        Judge every entry. If false, only the norm of the error.
    timeout : float, optional
        The seconds after which a call counts as a hang; by default a quarter of `seconds`, from 1
        to 5, and 5 for a program. A function runs in a child process, unless this is `inf`.

    Returns
    -------
    Findings
        With `worst`, `smallest`, `by_kind`, and a pytest `test`.

    Raises
    ------
    InputError
        If an argument cannot be read, or no input of these sizes has an answer.

    Examples
    --------
    >>> found = stress("balanced", "esp", sizes=range(2, 9), trials=150)
    >>> found.smallest.digits, len(found.smallest.nodes) < 5
    (0.0, True)
    """
    start, chosen, counts = time.monotonic(), read_task(task), read_sizes(sizes)
    name, method = _read_candidate(candidate)
    if chosen.takes == "count":
        raise InputError(f"{chosen.name} has no input to search but its size: use sweep")
    check_size(chosen, counts[-1])
    if not (rhs is None or callable(rhs)):
        raise InputError("rhs must be a function of the nodes, or left to the search")
    seconds = read_seconds("seconds", seconds, _SECONDS if trials is None else math.inf)
    usual = 5 if isinstance(method, Program) else min(5, max(1, seconds / 4))
    timeout = read_seconds("timeout", timeout, usual)
    most = math.inf if trials is None else read_count("trials", trials, 1)
    if math.isinf(min(seconds, most)):
        raise InputError("give a finite number of seconds, or of trials")
    subject = Subject(
        method,
        chosen,
        read_dtype(dtype),
        layout,
        convention,
        read_flag("entrywise", entrywise),
        timeout,
    )
    deferred = DeferredOptions(chosen, options, basis, multiplicities)
    with closing(Bench(subject, deferred, rhs, executor, start + seconds, most)) as bench:
        bench.calibrate(chosen.interval if domain is None else domain, counts)
        draws_data = chosen.data is not None and rhs is None
        search = WorstCaseSearch(
            bench.examine, bench.domain, counts, draws_data, read_count("seed", seed)
        )
        with suppress(OutOfBudgetError), np.errstate(all="ignore"):
            search.run()
    if search.worst is None:
        reason = bench.obstacle or "give more time, or other sizes, options or domain"
        raise InputError(f"none of the {bench.trials} input(s) tried suits {name}; {reason}")
    subject, smallest = bench.subject, search.smallest and search.smallest.finding
    return Findings(
        name=name,
        task=chosen.name,
        dtype=subject.dtype,
        domain=bench.domain.name,
        layout=subject.layout,
        convention=subject.convention or None,
        seed=seed,
        trials=bench.trials,
        worst=search.worst.finding,
        smallest=smallest,
        by_kind={kind: search.drawn[kind].finding for kind in search.kinds if kind in search.drawn},
        counts={kind: (count, search.faults[kind]) for kind, count in search.counts.items()},
        test=pytest_source(subject, smallest) if smallest else None,
        notes=tuple(bench.notes),
        versions=library_versions([method]),
        entrywise=subject.entrywise,
    )


def _read_candidate(candidate: object) -> tuple[str, Code | str]:
    name = getattr(candidate, "__name__", "the candidate").replace("<lambda>", "the candidate")
    if isinstance(candidate, str):
        name = candidate
    elif isinstance(candidate, Program):
        name = " ".join(candidate.command)
    elif isinstance(candidate, Mapping) and len(candidate) == 1:
        ((name, candidate),) = candidate.items()
    if not (isinstance(candidate, str) or is_code(candidate)):
        raise InputError(
            f"a search takes one function, or the name of a built-in method, not {brief(candidate)}"
        )
    return str(name), candidate
