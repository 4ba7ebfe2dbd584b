"""`--task` and its options, for the commands that audit. They come from the tasks' signatures."""

from __future__ import annotations

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import click
import numpy as np

from ..auditing.measuring.posing import option_defaults
from ..auditing.measuring.task import AuditTask
from ..auditing.tasks import TASKS, read_task
from ..parsing.functions import parse_function
from ..reading.sheet import Options
from ..support.errors import InputError
from ..systems.bases.products import variable_names
from .basis_options import BasisChoice, basis_options
from .counts import whole_numbers
from .functions import function_option
from .options import Command, layout_option, stacked
from .sources import DOUBLES, Sources

FUNCTIONS = {"exp": np.exp, "cos": np.cos, "sin": np.sin, "tanh": np.tanh}

jobs_option = click.option(
    "--jobs", type=click.IntRange(1, 512), default=1, metavar="N", help="Worker processes."
)


@dataclass(frozen=True)
class TaskChoice:
    task: AuditTask
    typed: dict[str, str | bool]  # The task's own options.
    basis: BasisChoice
    shared: dict[str, str | None]
    function: Any  # The data as a sympy `Lambda`, if --function gave it.

    def keywords(self, sources: Sources | None = None) -> dict[str, Any]:
        """For `audit`, `sweep` or `stress`."""
        sources = sources or Sources(Options(), DOUBLES)
        basis = self.basis.keywords(sources)  # It tells `sources` whether nodes are points.
        options = {name: self._read(name, text, sources) for name, text in self.typed.items()}
        return {
            "task": self.task.name,
            "options": options | basis,
            **self.shared,
        }

    def _read(self, name: str, text: str | bool, sources: Sources) -> object:
        if isinstance(text, bool):
            return text
        if name == "order":
            return sources.order(text)
        if name in self.task.numbers:
            numbers = np.asarray(sources.array(text, _flag(name), missing=self._missing), object)
            return numbers.item() if numbers.size == 1 else numbers
        if text.strip()[:1].isalpha():
            return text.strip()
        counts = whole_numbers(text, _flag(name))
        return counts if len(counts) > 1 or "," in text else counts[0]

    @property
    def _missing(self) -> str | None:
        has_option = "missing" in option_defaults(self.task)
        return str(self.typed.get("missing", "raise")) if has_option else None

    def nodes_and_data(
        self, sources: Sources, nodes: str, rhs: str | None
    ) -> tuple[object, object]:
        self.basis.keywords(sources)
        if self.task.data is None:
            if rhs is not None:
                having = (name for name, task in TASKS.items() if task.data)
                raise InputError(f"--rhs goes with --task {', '.join(having)}")
            return sources.vector(nodes), None
        if self.function is not None:
            if rhs is not None:
                raise InputError("give --rhs or --function, not both")
            return sources.vector(nodes, missing=self._missing), self.function
        if self.task.data_is_per_node:
            return sources.points(nodes, rhs, missing=self._missing)
        if rhs is None:
            raise InputError(f"--task {self.task.name} needs --rhs, for its {self.task.data}")
        return sources.vector(nodes), sources.array(rhs, "values")

    def sampled(self, name: str | None) -> Callable[[np.ndarray], np.ndarray] | None:
        """The data as a function of the nodes. By `name`, derivatives get the value again."""
        if self.function is not None or self.task.data is None or name is None:
            return self.function
        counts = self.keywords()["options"].get("multiplicities", 1)
        return lambda nodes: FUNCTIONS[name](np.repeat(nodes, counts))


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _own_options() -> dict[str, Callable[[Command], Command]]:
    users: dict[str, list[AuditTask]] = {}
    for task in TASKS.values():
        for name in option_defaults(task).keys() - {"layout", "basis"}:
            users.setdefault(name, []).append(task)
    options: dict[str, Callable[[Command], Command]] = {}
    for name, tasks in sorted(users.items()):
        is_flag = option_defaults(tasks[0])[name] is False
        names = ", ".join(f"gv.{task.name}" for task in tasks[:3]) + ", …" * (len(tasks) > 3)
        flags = [_flag(name), *["-p"] * (name == "p")]
        metavar = None if is_flag else "VALUE"
        options[name] = click.option(
            *flags, is_flag=is_flag, metavar=metavar, help=f"As in {names}."
        )
    return options


def task_options(command: Command) -> Command:
    """Hands the command its `task`, a `TaskChoice`."""
    own = _own_options()

    @stacked(
        click.option(
            "--task",
            default="inverse",
            metavar="NAME",
            help=f"{', '.join(sorted(TASKS))}; inverse by default.",
        ),
        click.option(
            "--dtype",
            type=click.Choice(["float64", "float32"]),
            default="float64",
            help="The floats that methods receive.",
        ),
        layout_option(None, "Of V. By default each candidate's is found."),
        click.option("--convention", metavar="WORDS", help="By default each candidate's is found."),
        function_option,
        basis_options,
        *own.values(),
    )
    @functools.wraps(command)
    def wrapper(task: str, basis: BasisChoice, function: str | None, **others: Any) -> object:
        typed = {name: text for name in own if (text := others.pop(name))}
        shared = {name: others.pop(name) for name in ("dtype", "layout", "convention")}
        chosen = read_task(task.replace("-", "_"))
        if function is not None and not (chosen.data and chosen.data_is_per_node):
            raise InputError(f"--function goes with a task that has values; {chosen.name} has none")
        names = variable_names(getattr(basis.keywords().get("basis"), "variables", None) or 1)
        formula = None if function is None else parse_function(function, names)[0]
        return command(task=TaskChoice(chosen, typed, basis, shared, formula), **others)

    return wrapper
