"""What every task must do. A new task is tested here without a change."""

import inspect
import json
import re

import numpy as np
import pytest

import gvan_exact as gv
from gvan_exact.auditing.measuring.examiner import Examiner
from gvan_exact.auditing.measuring.posing import pose
from gvan_exact.auditing.tasks import TASKS
from gvan_exact.testing import assert_accurate

X = np.array([0.35, 0.9, 0.05, 0.6, 0.75])
Y = np.array([1.5, -0.3, 0.8, 2.1, -1.2, 0.4, 0.9])
Z = np.exp(2j * np.pi * X) * (1 + X / 4)

# The others cannot take any numbers, and `test_unknown_nodes.py` holds them to the same.
ON_NODES = {name: task for name, task in TASKS.items() if task.takes == "nodes"}
every_task = pytest.mark.parametrize("name", ON_NODES)
# Options beyond the usual ones.
VARIANTS = [
    ("esp", {"up_to": 2}),
    ("esp", {"up_to": 7}),
    ("esp", {"leave_one_out": True}),
    ("esp", {"leave_two_out": True}),
    ("esp", {"log": True}),
    ("matrix", {"terms": 3}),
    *(("cond", {"p": p}) for p in (1, "inf", "fro")),
    ("cond", {"terms": 3}),
    ("interpolate", {"at": 0.3}),
    ("fit", {"weights": [1, 2, 3, 4, "0.1"]}),
    ("fit", {"degree": [0, 2, 3]}),
    ("fit", {"degree": [-1, 1]}),
    ("regression", {"weights": [1, 2, 3, 4, 5]}),
    ("lstsq", {"terms": 3}),
    ("lstsq", {"terms": 8}),
    ("lu", {"inverse": True}),
    ("lu", {"terms": 3}),
    ("singular_values", {"terms": 3}),
    ("derivative_weights", {"order": 2, "at": [0.1, "1/3"]}),
    ("derivative_weights", {"degree": 2}),
    ("quadrature_weights", {"b": [0.5, 1]}),
    ("poisson_binomial", {"tail": "upper"}),
    ("poisson_binomial", {"tail": "lower"}),
    *(
        (name, {option: value})
        for name, task in ON_NODES.items()
        for option, value in [
            ("basis", "chebyshev"),
            ("basis", gv.bases.bernstein(interval=(0, 2))),
            ("multiplicities", [2, 1, 1, 2, 1]),
        ]
        if option in inspect.signature(task.function).parameters
    ),
]
every_variant = pytest.mark.parametrize(
    ("name", "options"), [*((name, {}) for name in ON_NODES), *VARIANTS], ids=str
)


def arguments(name, options=None, x=X):
    task = TASKS[name]
    options = {**task.usual_options(x), **(options or {})}
    rows = sum(options.get("multiplicities", [1] * len(x))) if task.data_is_per_node else len(x)
    return {"task": name, "rhs": Y[:rows] if task.data else None, "options": options}


def pieces_of(result):
    if isinstance(result, gv.Regression):
        return list(vars(result).values())[:5]
    if isinstance(result, list | tuple):  # The order k of an error term is not measured.
        return [piece for piece in result if type(piece) is not int]
    return [result]


def planted(name, change, **request):
    """The answer function with a change to each piece of its result."""

    def candidate(*inputs, **options):
        pieces = list(map(change, pieces_of(getattr(gv, name)(*inputs, **options, **request))))
        return pieces if len(pieces) > 1 else pieces[0]

    return candidate


def test_every_answer_function_is_a_task():
    functions = (getattr(gv, name) for name in gv.__all__)
    answers = {f for f in functions if inspect.isfunction(f) and ".jobs." in f.__module__}
    assert answers == {task.function for task in TASKS.values()}


@every_variant
def test_a_planted_error_is_measured_as_its_size(name, options):
    candidates = {
        "right": getattr(gv, name),
        "off": planted(name, lambda piece: piece * (1 + 1e-9)),
    }
    report = gv.audit(X, candidates, builtins=True, **arguments(name, options))
    right, off = report["right"], report["off"]
    assert right.max_ulps == 0 and right.error == report["correctly-rounded"].error < 1.2e-16
    assert right.entry_excess <= 1 and right.backward_error < 5e-16
    assert off.error == pytest.approx(1e-9, rel=1e-5)
    assert off.max_relative_error == pytest.approx(1e-9, rel=1e-5)
    assert off.digits == pytest.approx(9, abs=1e-4) and 4e6 < off.max_ulps < 1e7
    assert off.excess == pytest.approx(1e-9 / 2**-53 / (1 + report.condition), rel=1e-4)
    assert 1e-15 < off.backward_error < 2e-9
    assert re.search(r"off (is|and \S+ are) at fault", report.verdict)
    assert right.convention is off.convention is right.note is off.note is None
    assert {
        n: m.failure or m.error for n, m in report.items() if n != "off" and m.error > 1e-9
    } == {}


@every_task
def test_complex_nodes(name):
    if TASKS[name].interval:
        with pytest.raises(gv.InputError):
            gv.audit(Z, **arguments(name, x=Z))
        return
    off = planted(name, lambda piece: piece * (1 + 1e-6j))
    report = gv.audit(Z, {"off": off}, builtins=True, **arguments(name, x=Z))
    assert report["off"].error == pytest.approx(1e-6) and report.condition > 0.1
    assert [name for name, m in report.items() if m.error > 1e-12] == ["off"]


@every_task
def test_float32(name):
    def candidate(*inputs, **options):
        assert all(array.dtype == np.float32 for array in inputs)
        return getattr(gv, name)(*inputs, **options, to="float32")

    report = gv.audit(X, {"mine": candidate}, builtins=True, dtype="float32", **arguments(name))
    assert report["mine"].max_ulps == report["correctly-rounded"].max_ulps == 0
    assert 1e-10 < report["mine"].error < 6e-8 and report["mine"].excess < 1
    assert report.input_error > 1e-10 and len(report) > 2
    assert [name for name, m in report.items() if m.error > 0.05] == []
    assert all(m.error > 1e-10 for name, m in report.items() if "py" not in name)  # Others upcast.


@every_task
def test_a_result_beyond_float64_is_measured_beyond_it(name):
    precise = planted(name, lambda piece: piece, digits=40)
    assert gv.audit(X, {"mine": precise}, **arguments(name))["mine"].max_relative_error < 1e-39


NO_SUCH_LAYOUT = [("fit", "paper"), ("regression", "paper")]
LAYOUTS = [
    (name, layout)
    for name, task in TASKS.items()
    for layout in ("decreasing", "paper")
    if "layout" in inspect.signature(task.function).parameters
]


@pytest.mark.parametrize(("name", "layout"), NO_SUCH_LAYOUT)
def test_a_layout_that_the_function_lacks_is_refused(name, layout):
    with pytest.raises(gv.InputError, match="layout"):
        gv.audit(X, layout=layout, **arguments(name))


@pytest.mark.parametrize(("name", "layout"), [p for p in LAYOUTS if p not in NO_SUCH_LAYOUT])
def test_layouts(name, layout):
    function, given = getattr(gv, name), arguments(name)
    result = function(X, *[Y[:5]] * (given["rhs"] is not None), **given["options"], layout=layout)
    report = gv.audit(X, {"mine": result}, builtins=True, layout=layout, **given)
    assert report["mine"].max_ulps == 0 and max(m.error for m in report.values()) < 1e-9
    assert gv.audit(X, {"mine": result}, **given)["mine"].max_ulps == 0


@every_task
def test_every_convention_can_be_named_and_is_recognised(name):
    given = arguments(name)
    posed = pose(TASKS[name], X, given["rhs"], given["options"], "float64")
    examiner = Examiner(TASKS[name], posed, None, None)
    for convention in examiner.every:
        result = examiner.truth(convention).rounded()
        m = gv.audit(X, {"mine": result * (1 + 1e-7)}, **given)["mine"]
        assert m.max_relative_error == pytest.approx(1e-7), convention
        stated = {"layout": convention.layout or "increasing", "convention": convention.name}
        assert_accurate(result, X, max_ulps=0, **stated, **given)


@every_task
def test_the_condition_number_is_the_sum_of_the_derivatives(name):
    """Against central differences of plain float answers."""
    given = arguments(name)
    inputs = [X] if given["rhs"] is None else [X, given["rhs"]]

    def answer(flat):
        named = zip((TASKS[name].nodes, TASKS[name].data), np.split(flat, len(inputs)))
        result = getattr(gv, name)(**dict(named), **given["options"])
        return np.concatenate([np.ravel(piece) for piece in pieces_of(result)])

    z = np.concatenate(inputs)
    steps = 1e-6 * np.diag(z)
    sums = sum(np.abs(answer(z + step) - answer(z - step)) for step in steps) / 2e-6
    expected = np.linalg.norm(sums) / np.linalg.norm(answer(z))
    assert gv.audit(X, "correctly-rounded", **given).condition == pytest.approx(expected, rel=2e-3)


@every_task
def test_assert_accurate_sweep_and_stress(name, tmp_path):
    given, off = arguments(name), planted(name, lambda piece: piece * (1 + 1e-7))
    inputs = {TASKS[name].nodes: X} | ({TASKS[name].data: Y[:5]} if TASKS[name].data else {})
    assert_accurate(getattr(gv, name)(**inputs, **given["options"]), X, max_ulps=0, **given)
    with pytest.raises(AssertionError, match="relative error 1e-07"):
        assert_accurate(off(**inputs, **given["options"]), X, rtol=1e-8, **given)
    rhs, path = TASKS[name].data and np.exp, tmp_path / "sweep.json"
    sweep = gv.sweep(lambda n: X[:n], [3, 4], {"off": off}, task=name, rhs=rhs, output=path)
    assert sweep.errors("off") == pytest.approx({3: 1e-7, 4: 1e-7}) and gv.Sweep.load(path) == sweep
    assert gv.stress(off, name, sizes=[3, 4], trials=6).worst.error == pytest.approx(1e-7)


@every_task
def test_the_command(name, gvan):
    given = arguments(name)
    words = [f"--{k}={','.join(map(str, np.ravel(v)))}" for k, v in given["options"].items()]
    words += ["--rhs", ",".join(map(str, Y[:5]))] * (given["rhs"] is not None)
    nodes = ",".join(map(str, X))
    status, out, _ = gvan("audit", nodes, "--task", name, *words, "--format", "json")
    errors = {m["name"]: m["error"] for m in json.loads(out)["measurements"]}
    assert status == 0 and errors == {n: m.error for n, m in gv.audit(X, **given).items()}
