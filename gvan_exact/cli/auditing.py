"""`gvan audit`, `gvan sweep` and `gvan stress`."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any, get_args

import click

from ..auditing.audit import audit
from ..auditing.measuring.posing import Against
from ..auditing.reporting import plots
from ..auditing.reporting.report import Report
from ..auditing.running.program import Program
from ..auditing.stress.stress import stress
from ..auditing.sweep import Sweep, sweep
from ..reading.sheet import Options
from ..support.errors import InputError
from ..support.files import is_stream, write_atomically
from ..writing.reports import EXPORTS, EXTENSIONS, report_text
from .audit_options import FUNCTIONS, TaskChoice, jobs_option, task_options
from .candidates import ImportedFunction, is_function, load_result, source_files
from .console import check_writable, choose_format, emit, tell
from .counts import whole_numbers
from .families import family_function, family_parameters
from .options import output_option, stacked
from .reading_options import reading_options
from .short_files import excuses
from .sources import DOUBLES, Sources
from .workers import workers

FAILED_CHECK = 1
_READ_AS = {"doubles": DOUBLES, "exact": "decimal"}  # What a typed 0.1 is, by --against.
_COMMAND_HELP = "Your program: it reads a line of nodes, and prints its result on one line."


def _bound(context: click.Context, parameter: click.Parameter, value: float | None) -> float | None:
    if value is not None and not value >= 0:
        raise click.BadParameter("it must be a number, at least 0")
    return value


_shared = stacked(
    task_options,
    click.option(
        "--candidate",
        "specs",
        multiple=True,
        metavar="SPEC",
        help="Your method: module:function, file.py:function, or (audit only) a saved result.",
    ),
    click.option("--command", "commands", multiple=True, metavar="WORDS", help=_COMMAND_HELP),
    click.option(
        "--timeout",
        type=float,
        default=60,
        help="The seconds after which a call of yours counts as a hang; 60 by default.",
    ),
    click.option(
        "--method", "methods", multiple=True, metavar="NAME", help="A built-in method to measure."
    ),
    click.option("--builtins", is_flag=True, help="Measure all built-in methods beside yours."),
    click.option(
        "--against",
        type=click.Choice(get_args(Against)),
        default="doubles",
        help="The truth is for the input rounded to doubles (the default), or as it is given.",
    ),
    click.option("--all", "all_rows", is_flag=True, help="Print every method's row."),
    click.option("--max-error", type=float, callback=_bound, help="Exit 1 past this true error."),
    click.option(
        "--max-ulps", type=float, callback=_bound, help="Exit 1 past this many ulps in an entry."
    ),
    click.option("--plot", metavar="FILE", help="Draw to a .png, .pdf or .svg file."),
    output_option(list(EXPORTS)),
)


@click.command("audit")
@click.argument("nodes")
@click.option(
    "--rhs", metavar="VALUES", help="The task's data: a right-hand side, values, or a numerator."
)
@_shared
@click.option(
    "--plot-kind",
    type=click.Choice(plots.KINDS),
    help="Each method's error (the default); that against the paper's score; or one's heat map.",
)
@reading_options
def audit_command(
    sources: Sources,
    task: TaskChoice,
    nodes: str,
    rhs: str | None,
    specs: Sequence[str],
    commands: Sequence[str],
    methods: Sequence[str],
    max_error: float | None,
    max_ulps: float | None,
    plot: str | None,
    plot_kind: str | None,
    all_rows: bool,
    format: str | None,
    output: str | None,
    **options: Any,
) -> int:
    """Measure floating-point methods against the true answer.

    \b
    Example:
      gvan audit roots:50
      gvan audit data.mat:x --candidate data.mat:W --max-ulps 100
      gvan audit points.csv --task fit --degree 5 --candidate numpy:polyfit
      gvan audit chebyshev:20 --command 'octave -q mine.m'
    """
    format = _prepare(format, output, plot)
    of_results = replace(sources, read_as=sources.read_as or DOUBLES)
    sources.read_as = sources.read_as or _READ_AS[options["against"]]
    x, y = task.nodes_and_data(sources, nodes, rhs)
    candidates: dict[str, object] = {name: name for name in methods}
    saved = {}
    for spec in map(str.strip, specs):
        if is_function(spec):
            candidates[spec] = ImportedFunction(spec)
        else:
            candidates[spec], saved[spec] = load_result(spec, of_results)
    candidates |= {command.strip(): Program(command) for command in commands}
    report = audit(x, candidates or None, rhs=y, **options, **task.keywords(sources))
    notes = excuses(report, saved, sources.digits)
    for name, note in notes.items():
        report = report._changing([name], note=note, excess=None, entry_excess=None)
        if format != "table" or output:
            tell(f"note: {name}: {note}")
    emit(_text(report, format, all_rows), output)
    if plot:
        shown = next(iter(candidates), None) if plot_kind == "entries" else None
        report.plot(plot, kind=plot_kind, name=shown)
    return _status([report], list(candidates), max_error, max_ulps, notes)


@click.command("sweep")
@click.argument("family")
@click.argument("sizes", required=False)
@click.option("--sizes", "sizes_option", metavar="SIZES", help="SIZES as an option.")
@click.option(
    "--rhs",
    type=click.Choice(list(FUNCTIONS)),
    default="exp",
    help="For a task with data, the function sampled at the nodes; exp by default.",
)
@click.option("--repeats", type=int, default=1, help="Draws for each size of a random family.")
@click.option("--seed", type=int, default=0, help="Of those draws.")
@jobs_option
@_shared
@click.option(
    "--plot-kind",
    type=click.Choice(plots.SWEEP_KINDS),
    help="The error in norm (the default), or that of the worst entry.",
)
def sweep_command(
    task: TaskChoice,
    family: str,
    sizes: str | None,
    sizes_option: str | None,
    rhs: str,
    jobs: int,
    specs: Sequence[str],
    commands: Sequence[str],
    methods: Sequence[str],
    max_error: float | None,
    max_ulps: float | None,
    plot: str | None,
    plot_kind: str | None,
    all_rows: bool,
    format: str | None,
    output: str | None,
    **options: Any,
) -> int:
    """Audit a node family over a range of sizes.

    FAMILY is a family without its size, such as chebyshev or perturbed:0.2:0.1. SIZES is a list
    such as 5:5:100. An interrupted sweep prints what it has, and with -o it resumes there.

    \b
    Example:
      gvan sweep roots 10:10:50 --method closed-form/balanced --method numpy
    """
    format = _prepare(format, output, plot)
    if (sizes is None) == (sizes_option is None):
        raise InputError("give the sizes once, as in: gvan sweep chebyshev 5:5:100")
    name, *words = family.split(":")
    function = family_function(name)
    if data := [spec for spec in specs if not is_function(spec)]:
        raise InputError(f"a sweep's candidate must be module:function, not {data[0]}")
    own: dict[str, ImportedFunction | Program] = {spec: ImportedFunction(spec) for spec in specs}
    own |= {command.strip(): Program(command) for command in commands}
    candidates = {name: name for name in methods} | own
    counts = whole_numbers(str(sizes or sizes_option), "a size")
    # Only JSON holds all that resuming needs, so other formats keep it beside them meanwhile.
    is_file = output is not None and not is_stream(output)
    checkpoint = (output if format == "json" else f"{output}.partial.json") if is_file else None
    if checkpoint is not None:
        _announce_resuming(checkpoint, len(set(counts)) * options["repeats"], own)
    with _printing_if_interrupted("table" if is_file else format), workers(jobs) as executor:
        result = sweep(
            partial(function, **family_parameters(function, words)),
            counts,
            candidates or None,
            executor,
            rhs=task.sampled(rhs),
            output=checkpoint,
            **options,
            **task.keywords(Sources(Options(), _READ_AS[options["against"]])),
        )
    if checkpoint is None or checkpoint != output:
        emit(_text(result, format, all_rows), output)
        if checkpoint is not None:
            os.remove(checkpoint)
    if plot:
        result.plot(plot, kind=plot_kind)
    return _status([point.report for point in result], list(candidates), max_error, max_ulps)


@click.command("stress")
@click.argument("method", required=False)
@click.option("--candidate", "--method", "named", metavar="METHOD", help="METHOD as an option.")
@click.option("--command", metavar="WORDS", help=_COMMAND_HELP)
@click.option(
    "--sizes", default="2..40", metavar="SIZES", help="Numbers of nodes; 2..40 by default."
)
@click.option("--seconds", type=float, help="The time to search; 30 unless --trials is given.")
@click.option("--trials", type=int, help="The number of inputs to try.")
@click.option("--seed", type=int, default=0, help="With --trials, it reproduces a search.")
@click.option(
    "--domain", metavar="NAME", help="complex, real, positive, circle, or an interval A,B."
)
@click.option(
    "--rhs", type=click.Choice(list(FUNCTIONS)), help="The data; by default searched too."
)
@click.option("--entrywise/--normwise", default=True, help="Judge every entry, or only the norm.")
@click.option("--timeout", type=float, help="The seconds after which a call counts as a hang.")
@click.option("--test", metavar="FILE", help="Write the pytest test of the smallest case here.")
@jobs_option
@task_options
@output_option(list(EXPORTS))
def stress_command(
    task: TaskChoice,
    method: str | None,
    named: str | None,
    command: str | None,
    sizes: str,
    domain: str | None,
    rhs: str | None,
    test: str | None,
    jobs: int,
    format: str | None,
    output: str | None,
    **options: Any,
) -> int:
    """Search for the input on which a method is worst. Exit 1 if it is at fault.

    METHOD is module:function, file.py:function, or the name of a built-in method.

    \b
    Example:
      gvan stress traub --task esp --domain positive --sizes 2..9 --trials 40
      gvan stress mine.py:invert --seconds 60 --test test_invert.py
    """
    format = _prepare(format, output, None)
    if [method, named, command].count(None) != 2:
        raise InputError("name one method, as in: gvan stress mine.py:invert")
    if test:
        check_writable(test)
    spec = (method or named or command or "").strip()
    candidate: Program | ImportedFunction | str = spec
    if command is not None:
        candidate = Program(command)
    elif is_function(spec):
        candidate = ImportedFunction(spec)
    if domain is not None:
        options["domain"] = domain.split(",") if "," in domain else domain.strip()
    with workers(jobs) as executor:
        found = stress(
            {spec: candidate},
            sizes=whole_numbers(sizes, "a size"),
            executor=executor,
            rhs=task.sampled(rhs),
            **options,
            **task.keywords(),
        )
    emit(report_text(found, format), output)
    if test and found.test:
        write_atomically(test, found.test)
    return FAILED_CHECK if found else 0


def _prepare(format: str | None, output: str | None, plot: str | None) -> str:
    if plot:
        plots.check_path(plot)
        check_writable(plot)
    return choose_format(format, output, EXTENSIONS)


def _text(result: Report | Sweep, format: str, all_rows: bool) -> str:
    return result.to_text(all_rows) + "\n" if format == "table" else report_text(result, format)


def _status(
    reports: Sequence[Report],
    asked: Sequence[str],
    max_error: float | None,
    max_ulps: float | None,
    excused: Collection[str] = (),
) -> int:
    """The bounds hold for the methods that were asked for; if none was, for all that ran.

    A user's candidate that cannot be measured fails without any bound.
    """
    bounds = {"error": max_error, "max_ulps": max_ulps}
    unchecked = None
    status = 0
    for report in reports:
        for m in map(report.__getitem__, asked or report):
            broken = [
                f"{name} is {getattr(m, name):.3g}, above {bound:g}"
                for name, bound in bounds.items()
                if bound is not None and getattr(m, name) > bound
            ]
            is_unmeasured = m.failure and m.name in report.candidates
            was_skipped = not asked and str(m.failure).startswith("skipped")
            if broken and m.name in excused:
                unchecked = m.name
            elif is_unmeasured or (broken and not was_skipped):
                tell(f"check failed: {m.name} at N = {len(report.nodes)}: {m.failure or broken[0]}")
                status = FAILED_CHECK
    if unchecked and not status:
        raise InputError(f"{unchecked} cannot be checked: its files have too few digits")
    return status


@contextmanager
def _printing_if_interrupted(format: str) -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt as interrupt:
        if so_far := getattr(interrupt, "sweep", None):
            emit(report_text(so_far, format), None)
        raise


def _announce_resuming(
    checkpoint: str, points: int, own: Mapping[str, ImportedFunction | Program]
) -> None:
    """Old points must not vouch for code that has changed since."""
    if not os.path.isfile(checkpoint) or not os.path.getsize(checkpoint):
        return
    done = len(Sweep.load(checkpoint))
    for name, code in own.items() if done >= points else ():
        if any(os.path.getmtime(f) > os.path.getmtime(checkpoint) for f in source_files(code)):
            raise InputError(
                f"{checkpoint} holds a finished sweep that is older than {name}; "
                "delete it to measure again"
            )
    tell(f"note: {done} point(s) are taken from {checkpoint}; delete it to measure them again")


COMMANDS = (audit_command, sweep_command, stress_command)
