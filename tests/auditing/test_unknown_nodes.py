"""The tasks whose first argument is no list of nodes: a count, or moments."""

import json
import sys
from fractions import Fraction

import numpy as np
import pytest
import scipy.special

import gvan_exact as gv
from gvan_exact import bases
from gvan_exact.auditing.tasks import TASKS
from gvan_exact.testing import assert_accurate

MINUS_LOG = [Fraction(1, (k + 1) ** 2) for k in range(40)]
WAVES = np.cos(np.arange(6)) + 0.5 ** np.arange(6)
CASES = [
    ("gauss", 7, None),
    *(("gauss", 6, basis) for basis in ("chebyshev", "chebyshev_u", "hermite", "hermite_e")),
    *(("gauss", 5, bases.laguerre(alpha)) for alpha in (0, "1/2")),
    ("gauss", 5, bases.jacobi(1, 2, interval=(0, 3))),
    ("gauss", 4, bases.recurrence(1, 1, 2)),
    ("from_moments", np.array(MINUS_LOG[:6], float), None),
    ("from_moments", WAVES, None),
    ("from_moments", WAVES * (1 + 1j) + 1j ** np.arange(6), None),
    ("from_moments", np.array(MINUS_LOG[:6], float), bases.legendre(interval=(0, 2))),
    ("from_moments", np.array(MINUS_LOG[:6], float), bases.hermite(orthonormal=True)),
]


def test_each_such_task_is_here():
    assert {name for name, task in TASKS.items() if task.takes != "nodes"} == {c[0] for c in CASES}


@pytest.mark.parametrize(("task", "given", "basis"), CASES, ids=lambda z: str(z)[:24])
def test_a_planted_error_is_measured_as_its_size(task, given, basis):
    keywords = {"basis": basis} if basis else {}
    x, w = getattr(gv, task)(given, **keywords, to="float64")
    candidates = {
        "off": (x * (1 + 1e-9), w * (1 + 1e-9)),
        "reversed": (x[::-1], w[::-1]),
        "columns": np.column_stack([x, w]),
        "list": [x, w],
        "precise": lambda first: getattr(gv, task)(first, **keywords, digits=40),
    }
    report = gv.audit(given, candidates, builtins=True, task=task, basis=basis)
    assert report["off"].max_relative_error == pytest.approx(1e-9, rel=1e-5)
    assert report["reversed"].max_ulps == report["columns"].max_ulps == report["list"].max_ulps == 0
    assert report["precise"].max_relative_error < 1e-39 and "off is at fault" in report.verdict
    wrong = {name for name, m in report.items() if m.error > 1e-11} - {"off"}
    assert wrong <= ({"golub-welsch"} if given is WAVES else set()) and len(report) > 5
    assert_accurate((x, w), given, task=task, basis=basis, max_ulps=0)


@pytest.mark.parametrize(("task", "given"), [("gauss", 5), ("from_moments", WAVES[:4])])
def test_float32(task, given):
    report = gv.audit(given, task=task, dtype="float32")
    assert report["correctly-rounded"].max_ulps == 0
    assert 1e-9 < report["golub-welsch" if task == "gauss" else "chebyshev"].error < 1e-4


def test_a_method_is_not_blamed_for_what_rounded_moments_cost():
    """The condition number is past the reach of the first probe, whose step is 2^−42."""
    for count in (20, 24, 40):
        report = gv.audit(MINUS_LOG[:count], task="from_moments", against="exact")
        assert report["chebyshev"].error > 1e-7 and report["chebyshev"].excess < 10


def test_a_rule_is_swept_by_its_size_or_its_nodes():
    mine = {"mine": scipy.special.roots_legendre}
    swept = gv.sweep(gv.nodes.gauss_legendre, [5, 40], mine, task="gauss").errors("mine")
    assert 0 < swept[40] == gv.audit(40, mine, task="gauss")["mine"].error < 1e-13


def test_a_program_is_told_the_number_of_nodes():
    program = gv.Program([sys.executable, "-c", "print(0, 2 * int(input()))"])
    assert gv.audit(1, {"mine": program}, task="gauss")["mine"].error == 0


def test_what_cannot_be_audited_is_refused():
    with pytest.raises(gv.InputError, match="not the nodes of legendre"):
        gv.audit([0.1, 0.2], task="gauss")
    with pytest.raises(gv.InputError, match="just 4 moments"):
        gv.audit([2, 5, 13, 35, 97, 275], task="from_moments")
    with pytest.raises(gv.InputError, match="sweep"):
        gv.stress("scipy", "gauss")


def test_stress_draws_moments():
    assert gv.stress("prony", "from_moments", sizes=[3, 4], trials=8).worst.nodes.shape == (4,)


@pytest.mark.parametrize(("task", "given"), [("gauss", "5"), ("from_moments", "2,5,13,35")])
def test_the_command(task, given, gvan):
    status, out, _ = gvan("audit", given, "--task", task, "--format", "json")
    errors = [m["error"] for m in json.loads(out)["measurements"]]
    assert status == 0 and len(errors) > 3 and max(errors) < 1e-12
