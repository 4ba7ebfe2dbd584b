"""How wrong is each method on these nodes?"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import closing

from ..posing.signatures import BasisLike, Counts
from ..support.errors import InputError, brief
from ..support.limits import limit
from ..support.progress import track
from ..values.family import Family
from .measuring.calling import is_function, options_left_out
from .measuring.case import Case, Options
from .measuring.examiner import Examiner
from .measuring.measurement import Measurement
from .measuring.posing import (
    Against,
    Posed,
    Precision,
    pose,
    read_against,
    read_dtype,
    read_options,
)
from .measuring.printed import too_few_digits
from .measuring.results import FailureError, Result
from .reporting.report import Report
from .reporting.storage import describe_options
from .reporting.versions import library_versions
from .running.runner import Runner, is_code, read_seconds
from .tasks import read_task

Candidates = Mapping[str, object] | Iterable[str] | str | None

# A built-in method that nobody asked for by name is skipped past this many operations, which
# take some seconds.
_UNASKED_OPERATIONS = 2 * 10**9
# A figure that is computed when first read keeps its result in memory until then. Past this many
# entries in all results, the figures are computed at once.
_WAITING_ENTRIES = 2**22
_FAR_OFF = 1e-4


def audit(
    nodes: object,
    candidates: Candidates = None,
    *,
    task: str = "inverse",
    rhs: object = None,
    options: Options | None = None,
    basis: BasisLike | None = None,
    multiplicities: int | Counts | None = None,
    dtype: Precision = "float64",
    layout: str | None = None,
    convention: str | None = None,
    builtins: bool = False,
    timeout: float | None = None,
    against: Against = "doubles",
) -> Report:
    """Measure floating-point methods against the true answer.

    Parameters
    ----------
    nodes : array_like
        As the task's function takes them. They are rounded to `dtype`.
    candidates : dict or list of str, optional
        From names to functions, `Program`s, results, or names of built-in methods; or a list of
        those names. By default, every built-in method. A function is called as the task's is.
    task : str
        The name of any answer function: `"inverse"`, `"solve"`, `"esp"`, `"fit"`, …
    rhs : array_like or function, optional
        The function's data: its `rhs`, `values` or `numerator`. A function, as `gv.solve` takes
        it, gives its values at the true nodes, which methods receive correctly rounded.
    options : dict, optional
        Its other arguments, such as `{"degree": 5}`.
    basis, multiplicities : optional
        The same as in `options`. One multiplicity serves for every node.
    dtype : {"float64", "float32"}
        The floats that the methods receive, and in which the built-in ones compute.
    layout, convention : str, optional
        What the candidates follow. By default each candidate's is found and reported.
    builtins : bool
        Measure the built-in methods beside the candidates.
    timeout : float, optional
        The seconds after which a function or a program counts as hung. With it a function runs in
        a child process, where the system can fork, so that a crash is a row too.
    against : {"doubles", "exact"}
        The truth is the exact answer for the floats that the methods receive; or for the input as
        it is given, such as a family's true nodes. The second suits a table of Gauss weights.

    Returns
    -------
    Report
        A `Measurement` for each name. A candidate that raises, or gives NaN or a wrong shape, has
        a row that says so.

    Raises
    ------
    InputError
        If an argument cannot be read, or the task's function refuses the input.
    LimitError
        If the truth is too large.

    Examples
    --------
    >>> import numpy as np
    >>> report = audit([1.0, 2.0, 4.0], {"mine": lambda x: np.linalg.inv(np.vander(x))})
    >>> report["mine"].layout, report["mine"].error < 1e-15
    ('decreasing', True)
    >>> audit([1.0, 2.0, 4.0], {"poly": np.poly}, task="esp")["poly"].convention
    'alternating'
    """
    chosen = read_task(task)
    given = read_options(chosen, options, basis=basis, multiplicities=multiplicities)
    posed = pose(chosen, nodes, rhs, given, read_dtype(dtype))
    asked, timeout = read_candidates(candidates), read_seconds("timeout", timeout)
    examiner = Examiner(chosen, posed, layout, convention, read_against(against))
    everyone = entrants(examiner, asked, builtins or not asked)
    must_settle = (len(everyone) - 1) * examiner.own.rounded().size > _WAITING_ENTRIES
    measurements, truths = [], []
    for name, candidate in track(everyone.items(), len(everyone), "auditing"):
        try:
            if isinstance(candidate, str):
                budget = limit("operations") if name in asked else _UNASKED_OPERATIONS
                measurement = examiner.measure(name, *examiner.run_builtin(candidate, budget))
            else:
                result, seconds = _run(examiner, candidate, timeout)
                comparison, is_clear = examiner.interpret(result)
                truths.append(comparison.truth)
                measurement = examiner.measure(name, comparison, seconds, is_clear)
                measurement = _with_hint(measurement, candidate, result, posed.case)
                if nearer := examiner.nearer_truth(result, comparison):
                    measurement = _noted(measurement, examiner.advice(nearer))
        except FailureError as failure:
            measurement = Measurement(name, failure=examiner.explained(failure))
        measurements.append(measurement._settled() if must_settle else measurement)
    case = posed.case
    return Report(
        task=chosen.name,
        measurements=tuple(sorted(measurements, key=lambda m: (m.failure is not None, m.error))),
        nodes=case.nodes.copy(),
        rhs=None if case.rhs is None else case.rhs.copy(),
        exact_nodes=_exact_text(nodes, posed),
        input_error=examiner.input_error(),
        options=describe_options(case.options),
        dtype=case.dtype,
        candidates=tuple(name for name, c in asked.items() if not isinstance(c, str)),
        condition=examiner.condition(truths[0] if truths else examiner.own),
        against=against,
        named=tuple(asked),
        versions=library_versions(
            c.code if isinstance(c, Runner) else c for c in everyone.values()
        ),
    )


def read_candidates(candidates: object) -> dict[str, object]:
    if candidates is None:
        return {}
    if isinstance(candidates, str):
        candidates = [candidates]
    if not isinstance(candidates, Mapping):
        names = list(candidates) if isinstance(candidates, Iterable) else [candidates]
        if not all(isinstance(name, str) for name in names):
            raise InputError('give each candidate a name, as in {"mine": function_or_array}')
        candidates = {name: name for name in names}
    if not candidates:
        raise InputError("candidates is empty")
    for name in candidates:
        if not isinstance(name, str):
            raise InputError(f"a candidate's name must be a string, not {brief(name)}")
    return dict(candidates)


def entrants(examiner: Examiner, asked: dict[str, object], builtins: bool) -> dict[str, object]:
    for candidate in asked.values():
        if isinstance(candidate, str):
            examiner.check_name(candidate)
    unasked = examiner.default_names() if builtins else []
    if clash := [name for name in unasked if name in asked and not isinstance(asked[name], str)]:
        raise InputError(f"the name {clash[0]!r} belongs to a built-in method; choose another")
    return {name: name for name in unasked} | asked


def _run(examiner: Examiner, candidate: object, timeout: float) -> tuple[Result, float | None]:
    if isinstance(candidate, Runner):  # A sweep keeps one for all its points.
        return candidate.run(examiner.case)
    if not is_code(candidate):
        return examiner.read(candidate), None
    with closing(Runner(candidate, examiner.task, timeout, once=True)) as runner:
        return runner.run(examiner.case)


def _with_hint(m: Measurement, candidate: object, result: Result, case: Case) -> Measurement:
    """A program may have cut its digits off. A function that is far off may have answered another
    question."""
    if note := too_few_digits(result, m.error):
        return m._with(note=note, excess=None, entry_excess=None)
    candidate = candidate.code if isinstance(candidate, Runner) else candidate
    if m.error < _FAR_OFF or not is_function(candidate):
        return m
    if not (names := options_left_out(candidate, case)):
        return m
    return _noted(m, f"it was not given {' or '.join(names)}, as it has no such argument.")


def _noted(m: Measurement, note: str) -> Measurement:
    return m._with(note=f"{m.note} Also, {note}" if m.note else note)


def _exact_text(nodes: object, posed: Posed) -> str | tuple[str, ...] | None:
    if posed.nodes.known_distinct and isinstance(nodes, Family):
        return repr(nodes)
    was_rounded = posed.case.names[0] in posed.exact
    return tuple(map(str, posed.nodes.values)) if was_rounded else None
