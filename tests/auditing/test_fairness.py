"""No right answer is accused, and a wrong entry is found in its place."""

import itertools
import math
from contextlib import suppress
from fractions import Fraction

import numpy as np
import pytest
from auditing.test_tasks import Y, every_task, pieces_of
from hypothesis import given, settings
from hypothesis import strategies as st

import gvan_exact as gv
from gvan_exact.auditing.measuring.examiner import Examiner
from gvan_exact.auditing.measuring.posing import pose
from gvan_exact.auditing.tasks import TASKS
from gvan_exact.testing import assert_accurate

either_truth = pytest.mark.parametrize("against", ["doubles", "exact"])
HARD = {
    "family": gv.nodes.gauss_legendre(4),
    "nearly symmetric": np.cos(np.pi * (np.arange(5) + 0.25) / 4.5),
    "complex": gv.nodes.roots_of_unity(3),
    "clustered": [Fraction(1, 3) + Fraction(k, 10**7) for k in (2, 0, 5, 1)],
    "graded": [Fraction(1, 7**k) for k in (9, 1, 20, 4, 14)],
}
RULE = {"task": "quadrature_weights", "options": {"a": -1, "b": 1}}


def doubles(nodes):
    return gv.matrix(nodes, terms=2, to="float64")[:, 1]


def problem(name, nodes, against):
    """The audit's arguments, and the correctly rounded answer from the public function."""
    task, x = TASKS[name], doubles(nodes)
    if task.interval and (np.iscomplexobj(x) or x.min() < task.interval[0]):
        pytest.skip("the task does not take these nodes")
    stated = {"options": task.usual_options(x), "rhs": Y[: len(x)] if task.data else None}
    inputs = {task.nodes: nodes if against == "exact" else x}
    inputs |= {task.data: stated["rhs"]} if task.data else {}
    right = task.function(**inputs, **stated["options"], to="float64")
    return stated | {"task": name, "against": against}, right


@pytest.mark.filterwarnings("ignore::gvan_exact.RoundingWarning")
@pytest.mark.parametrize(
    ("kind", "against"),
    [
        *itertools.product(["family", "complex", "clustered"], ["doubles", "exact"]),
        ("nearly symmetric", "doubles"),
    ],
)
@every_task
def test_no_right_answer_is_accused(name, kind, against):
    nodes = HARD[kind]
    stated, right = problem(name, nodes, against)
    assert_accurate(right, nodes, max_ulps=0, norm_rtol=2e-16, **stated)
    posed = pose(TASKS[name], nodes, stated["rhs"], stated["options"], "float64")
    examiner = Examiner(TASKS[name], posed, None, None, against)
    results = {}
    for convention in examiner.every:
        with suppress(gv.SingularError):  # L and U do not exist in every layout.
            results[f"{convention.layout} {convention.name}"] = examiner.truth(convention).rounded()
    report = gv.audit(nodes, results | {"right": right}, **stated)
    assert {n: m.max_ulps for n, m in report.items() if m.max_ulps or m.note} == {}
    assert "correctly rounded." in report.verdict and "fault" not in report.verdict


@either_truth
@every_task
def test_a_planted_error_is_found_in_its_place(name, against):
    nodes = HARD["graded"]
    stated, right = problem(name, nodes, against)
    pieces = [np.array(piece) for piece in pieces_of(right)]
    number = max(k for k, piece in enumerate(pieces) if piece.any())
    index = tuple(np.argwhere(pieces[number])[-1].tolist())
    true = pieces[number][index]
    pieces[number][index] *= 1 + 1e-6
    is_whole = len(pieces) == 1
    m = gv.audit(nodes, {"mine": pieces[0] if is_whole else pieces}, **stated)["mine"]
    assert (m.max_relative_error, m.worst.error) == pytest.approx((1e-6, 1e-6))
    assert m.worst.index == (index if is_whole else (number, *index))
    assert (m.worst.found, m.worst.true) == (pieces[number][index], true)


@either_truth
@settings(max_examples=15)
@given(
    layout=st.sampled_from(["increasing", "decreasing", "paper"]),
    choice=st.integers(0, 99),
    size=st.sampled_from([1e-13, 1e-9, 1e-5]),
)
def test_an_error_at_a_true_zero_is_judged_against_its_row(against, layout, choice, size):
    nodes = [Fraction(k, 3) for k in (1, -7, 0, 7, -1)]
    wrong = gv.inverse(nodes if against == "exact" else doubles(nodes), layout=layout, to="float64")
    zeros = np.argwhere(wrong == 0)
    i, j = zeros[choice % len(zeros)]
    wrong[i, j] = size * np.abs(wrong[:, j] if layout == "paper" else wrong[i]).max()
    m = gv.audit(nodes, {"mine": wrong}, against=against)["mine"]
    assert m.layout == layout and m.max_relative_error == pytest.approx(size)
    assert (m.worst.index, m.worst.found, m.worst.true) == ((i, j), wrong[i, j], 0)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        *((name, {}) for name in ("inverse", "matrix")),
        ("pinv", {"terms": 3}),
        ("esp", {"leave_one_out": True}),
        ("derivative_weights", {"order": 2, "at": 0.25}),
        *((name, {"a": -1, "b": 2}) for name in ("quadrature_weights", "mass_matrix")),
    ],
)
def test_code_may_sort_its_nodes(name, options):
    x = np.array([0.3, -1.5, 2.0, -0.1, 0.9])
    orders = {
        "nodes-ascending": sorted(x),
        "nodes-descending": sorted(x, reverse=True),
        "nodes-by-modulus": sorted(x, key=abs),
        "nodes-by-falling-modulus": sorted(x, key=abs, reverse=True),
    }
    results = {word: getattr(gv, name)(z, **options) for word, z in orders.items()}
    for word, m in gv.audit(x, results, task=name, options=options).items():
        assert (m.convention, m.max_ulps) == (word, 0)
        assert (m.residual or 0) < 1e-15 and m.backward_error < 1e-15


def test_a_table_for_exact_nodes():
    x = gv.nodes.gauss_legendre(100)
    ours = gv.quadrature_weights(x, -1, 1, to="float64")
    assert_accurate(ours, x, max_ulps=0, against="exact", **RULE)
    with pytest.raises(AssertionError, match=r'(?s)604 ulps.*against="exact".*would then pass'):
        assert_accurate(ours, x, **RULE)
    assert 'against="exact"' in gv.audit(x, {"ours": ours}, **RULE)["ours"].note
    for_doubles = {"code": gv.quadrature_weights(doubles(x), -1, 1)}
    assert 'against="doubles"' in gv.audit(x, for_doubles, against="exact", **RULE)["code"].note


def test_scipys_gauss_weights_are_not_excused():
    x = gv.nodes.gauss_legendre(100)
    theirs = pytest.importorskip("scipy.special").roots_legendre(100)[1]
    ours = gv.quadrature_weights(x, -1, 1, to="float64")
    ulps = np.abs(theirs.view(np.int64) - ours.view(np.int64)).max()
    report = gv.audit(x, {"scipy": theirs}, against="exact", **RULE)
    assert report["scipy"].max_ulps == ulps
    assert ulps <= 100 or "ulps off" in report.verdict


def test_fornbergs_zero():
    options = {"order": 1, "at": 0}
    report = gv.audit(np.arange(-30.0, 31), "fornberg", task="derivative_weights", options=options)
    assert report["fornberg"].digits > 14.5 and "as accurate as" in report.verdict


@pytest.mark.parametrize("numerator", [[1, 2], [1, 2, 0, 0, 3, 5]])
def test_scipys_residues(numerator):
    poles = [-3, -1.5, -2, -1]
    whole = pytest.importorskip("scipy.signal").residue(numerator[::-1], np.poly(poles))
    results = {"whole": whole} | ({"residues": whole[0]} if len(numerator) == 2 else {})
    report = gv.audit(poles, results, task="partial_fractions", rhs=numerator)
    assert all(m.max_relative_error < 1e-11 for m in report.values())
    whole[0][2] *= 1.001
    m = gv.audit(poles, {"m": whole}, task="partial_fractions", rhs=numerator)["m"]
    assert m.worst.index == (0, 2) and m.max_relative_error == pytest.approx(1e-3)
    other = (whole[0], np.full(4, -1.0), whole[2])
    m = gv.audit(poles, {"m": other}, task="partial_fractions", rhs=numerator)["m"]
    assert "not the given ones" in m.failure


def test_a_bound_in_norm():
    x = doubles(gv.nodes.chebyshev(50))
    result = gv.methods.inverse(x)
    assert_accurate(result, x, norm_rtol=1e-14)
    with pytest.raises(AssertionError, match=r"the error in norm is .*norm_rtol is 1e-17"):
        assert_accurate(result, x, norm_rtol=1e-17)
    with pytest.raises(AssertionError, match=r"worst entry, \[0, 49\], has relative error"):
        assert_accurate(result, x, rtol=1e-3, norm_rtol=1e-14)
    with pytest.raises(gv.InputError, match="norm_rtol"):
        assert_accurate(result, x, norm_rtol=math.nan)


def test_a_sweep_against_the_exact_nodes(tmp_path):
    def table(x, a, b):
        return gv.quadrature_weights(gv.nodes.gauss_legendre(len(x)), a, b, to="float64")

    arguments = gv.nodes.gauss_legendre, [10, 20], {"table": table}
    sweep = gv.sweep(*arguments, against="exact", output=tmp_path / "s.json", **RULE)
    assert [point.report["table"].max_ulps for point in sweep] == [0, 0]
    with pytest.raises(gv.InputError, match="other against"):
        gv.sweep(*arguments, output=tmp_path / "s.json", **RULE)
    with pytest.raises(gv.InputError, match="against"):
        gv.sweep(*arguments, against="true", **RULE)


def test_the_command_takes_typed_decimals_as_they_are_written(gvan, tmp_path):
    np.save(path := tmp_path / "w.npy", gv.inverse(["0.1", "0.11", "0.7"], to="float64"))
    words = "audit", "0.1,0.11,0.7", "--candidate", str(path), "--max-ulps", "0"
    assert gvan(*words, "--against", "exact")[0] == 0
    assert gvan(*words)[0] == 1
