"""From an audit's arguments to the case that every method receives."""

from __future__ import annotations

import inspect
import math
from collections.abc import Mapping
from typing import Literal, NamedTuple, get_args

import numpy as np

from ...arithmetic.finite import check_field
from ...arithmetic.floats import FloatBackend
from ...fields.equality import load
from ...parsing.functions import is_function
from ...parsing.gaps import read_with_gaps
from ...parsing.objects import Shape, listed, read_array, read_vector
from ...support.errors import InputError, brief, check_choice
from ...support.limits import check_limit
from ...systems.bases.products import Products
from ...systems.data import read_values
from ...systems.points import PointSystem, as_points
from ...systems.system import read_system
from ...values.family import Family
from ...values.numbers import Numbers, Origin, object_array
from .case import Case, Options, parameters
from .task import AuditTask
from .truth import check_memory

Precision = Literal["float64", "float32"] | type[float] | type[np.floating] | np.dtype[np.floating]

Against = Literal["doubles", "exact"]

_NO_GAPS = np.zeros((), bool)
_NOT_OPTIONS = {
    **dict.fromkeys(
        ("to", "digits"), "the truth is exact; to audit in single precision, give dtype="
    ),
    "axis": "it takes one set of nodes; for several, use a loop or gv.sweep",
    **dict.fromkeys(("origin", "unit"), "methods receive floats, so give the times as numbers"),
}


class Posed(NamedTuple):
    case: Case
    nodes: Numbers  # As they were given.
    exact: dict[str, object]  # The arguments that rounding has changed, as they were given.

    @property
    def was_floats(self) -> bool:
        return not self.exact and self.nodes.origin == Origin.FLOAT


def read_dtype(dtype: object) -> str:
    if dtype is float or isinstance(dtype, np.dtype) or dtype in (np.float32, np.float64):
        dtype = np.dtype(dtype).name
    return check_choice("dtype", dtype, ("float64", "float32"))


def read_against(against: object) -> str:
    return check_choice("against", against, get_args(Against))


def option_defaults(task: AuditTask) -> dict[str, object]:
    """The task's options. One that must be given has `inspect.Parameter.empty`."""
    others = (task.nodes, task.data, *_NOT_OPTIONS)
    return {n: p.default for n, p in parameters(task.function).items() if n not in others}


def read_options(task: AuditTask, options: object, **keywords: object) -> dict[str, object]:
    """`keywords` are the options that an audit also takes directly; `None` if not given."""
    if options is not None and not isinstance(options, Mapping):
        raise InputError(f'options must be a dict, such as {{"degree": 5}}, not {brief(options)}')
    merged = dict(options or {})
    for name, value in keywords.items():
        if value is not None and merged.setdefault(name, value) is not value:
            raise InputError(f"{name} is given twice: directly, and in options")
    allowed = option_defaults(task)
    for name in merged:
        if name in _NOT_OPTIONS:
            raise InputError(f"an audit has no option {name}: {_NOT_OPTIONS[name]}")
        if name not in allowed:
            raise InputError(
                f"the task {task.name} has no option {brief(name)!r}; it has "
                f"{', '.join(allowed) or 'none'}"
            )
    return {name: list(v) if isinstance(v, range) else listed(v) for name, v in merged.items()}


def check_size(task: AuditTask, n: int) -> None:
    check_limit("operations", n * n, "the estimated number of operations")
    check_memory(n**task.dimensions)


def pose(task: AuditTask, nodes: object, rhs: object, options: Options, dtype: str) -> Posed:
    if task.data is None and rhs is not None:
        raise InputError(
            f'rhs= goes with a task that has data, such as "solve"; {task.name} has none'
        )
    if task.data is not None and rhs is None:
        raise InputError(f'task="{task.name}" needs rhs=, for its argument {task.data}')
    for name, default in option_defaults(task).items():
        if default is inspect.Parameter.empty and name not in options:
            raise InputError(f'task="{task.name}" needs the option {name}')
    exact: dict[str, object] = {}
    has_gaps = options.get("missing") == "drop"

    def floats(
        name: str, numbers: Numbers, shape: Shape, gaps: np.ndarray = _NO_GAPS
    ) -> np.ndarray:
        check_field(dtype, [numbers])
        (array,) = load(FloatBackend(dtype), numbers)
        if not _is_unmoved(numbers, array):
            exact[name] = (
                _cells(numbers, shape, gaps)
                if not numbers.known_distinct
                else Family(name, numbers)
            )
        array[gaps] = np.nan
        return array.reshape(shape)

    read = read_with_gaps if has_gaps else read_array
    basis = options.get("basis")
    points = basis if isinstance(basis, Products) and task.takes == "nodes" else None
    if has_gaps:
        x, shape, gaps = read_with_gaps("nodes", nodes)
    elif points:
        (x, shape), gaps = read_array("nodes", nodes), _NO_GAPS
    else:
        x, gaps = read_vector("nodes", task.own_nodes(nodes, options)), _NO_GAPS
    n = math.prod(as_points("nodes", shape, points)) if points else len(x)
    check_size(task, n)
    rounded = floats(task.nodes, x, (n, points.variables) if points else (n,), gaps)
    data = None
    if task.data is not None and task.data_is_per_node and is_function(rhs):
        present = x.pick(np.where(gaps, gaps.argmin(), range(len(x)))) if gaps.any() else x
        counts = options.get("multiplicities")
        counts = [counts] * len(x) if isinstance(counts, int | np.integer) else counts
        system = PointSystem(x, points) if points else read_system(present, counts, is_square=False)
        data = floats(task.data, *read_values("rhs", rhs, system, options.get("layout", "")))
    elif task.data is not None:
        data = floats(
            task.data, *(read("rhs", rhs) if has_gaps else task.read_data(rhs, x, options))
        )
        if data.ndim == 2 and len(data) == 1 < n:
            data = data[0]
    rest = dict(options)
    if isinstance(count := rest.get("multiplicities"), int | np.integer):
        rest["multiplicities"] = [count] * len(x)
    if isinstance(operator := rest.get("order"), Mapping):  # Its coefficients are input too.
        coefficients = read_vector("the coefficients in order", list(operator.values()))
        rest["order"] = dict(zip(operator, floats("order", coefficients, (len(coefficients),))))
        if "order" in exact:
            exact["order"] = dict(operator)
    for name in task.numbers:
        if options.get(name) is not None:
            rest[name] = floats(name, *read(name, options[name]))[()]
    case = Case(
        task.function, (task.nodes, task.data), rounded, data, rest, dtype, task.bits, task.takes
    )
    return Posed(case, x, exact)


def _is_unmoved(numbers: Numbers, rounded: np.ndarray) -> bool:
    if numbers.doubles is not None:
        return bool((numbers.doubles == rounded).all())
    return numbers.is_rational and numbers.values == read_array("", rounded)[0].values


def _cells(numbers: Numbers, shape: Shape, gaps: np.ndarray) -> np.ndarray:
    cells = object_array(numbers.values)
    cells[gaps] = None
    return cells.reshape(shape)
