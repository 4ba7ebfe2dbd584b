"""The command of a job, made from its declaration: its signature and its docstring."""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any, Literal, get_args, get_origin, get_type_hints

import click

from ...posing.declaration import Command as Declaration
from ...support.docstrings import described_parameters
from ..functions import function_option, nodes_and_values
from ..job import Answer, Job, answering
from ..keyword_options import options_of
from ..options import Command, stacked

_VALUES = ("values", "rhs")  # These may share a file with the nodes.
_ONE_FILE = "Give NODES and VALUES, NODES and --function, or one file with the columns x and y."


def command_of(function: Answer, declared: Declaration) -> click.Command:
    """A parameter without a default is an argument. The others, and `at`, are options."""
    shared, described = {"to", "digits", *options_of(function)}, described_parameters(function)
    own = [p for name, p in inspect.signature(function).parameters.items() if name not in shared]
    values = next((p.name for p in own if p.name in _VALUES), None)

    def run(job: Job, **typed: Any) -> None:
        given, axes = dict(typed), declared.axes
        if values:
            texts = given["nodes"], given.pop("values"), given.pop("function")
            given["nodes"], given[values] = nodes_and_values(job, *texts)
        for position, name in enumerate(p.name for p in own if _hint(function, p) is object):
            if isinstance(given[name], str):
                read = job.places if position and job.has_sets else job.nodes
                given[name] = read(given[name], "points" if name == "at" else name)
        if isinstance(given.get("order"), str):
            given["order"] = job.sources.order(given["order"])
        if axes is None and not (job.has_sets and "at" in given):
            axes = job.dimensions(given.get(values or ""))
        count = axes(given) if callable(axes) else axes
        job.answer(function, count, **{key: z for key, z in given.items() if z is not None})

    summary = (function.__doc__ or "").partition("\n\nParameters\n")[0]
    examples = "".join(f"\n  gvan {declared.name} {example}" for example in declared.examples)
    paragraphs = [_for_the_shell(summary), *[_ONE_FILE] * bool(values), f"\b\nExample:{examples}"]
    return stacked(
        click.command(declared.name, help="\n\n".join(paragraphs)),
        *(_input(p, _hint(function, p), _for_the_shell(described.get(p.name, ""))) for p in own),
        answering(function),
    )(run)  # type: ignore[return-value]


def _hint(function: Answer, parameter: inspect.Parameter) -> Any:
    """Its type without `None`. Only this one annotation is evaluated, since others need sympy."""
    holder = SimpleNamespace(__annotations__={"it": parameter.annotation})
    hint = get_type_hints(holder, function.__globals__)["it"]
    return get_args(hint)[0] if type(None) in get_args(hint) else hint


def _input(parameter: inspect.Parameter, hint: Any, help: str) -> Callable[[Command], Command]:
    name, is_required = parameter.name, parameter.default is parameter.empty
    kind = click.Choice(get_args(hint)) if get_origin(hint) is Literal else {int: int}.get(hint)
    if name in _VALUES:
        return stacked(click.argument("values", required=False), function_option)
    if is_required and name != "at":
        return click.argument(name, type=kind)
    flag = f"--{name.replace('_', '-')}"
    if hint is bool:
        return click.option(flag, is_flag=True, help=help)
    metavar = {int: "K", object: "LIST"}.get(hint)
    return click.option(flag, type=kind, metavar=metavar, required=is_required, help=help)


def _for_the_shell(text: str) -> str:
    """`layout="paper"` is `--layout paper` there."""
    return re.sub(r'`(\w+)="?([\w.]*)"?`', r"--\1 \2", text).replace("`", "")
