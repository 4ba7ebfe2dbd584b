"""Condition numbers, backward errors and verdicts."""

import dataclasses
import functools
import pickle

import numpy as np
import pytest

import gvan_exact as gv
from gvan_exact.auditing.measuring import examiner

X = np.array([0.3, -1.2, 2.5, 0.9, -0.1])


def condition(x, task, **options):
    return gv.audit(x, "correctly-rounded", task=task, **options).condition


@pytest.mark.parametrize("gap", [1, 2.0**-20, 2.0**-40, 2.0**-52])
@pytest.mark.parametrize("scale", [1, 2.0**-1000, 2.0**1000, 1j])
def test_the_condition_of_a_difference(gap, scale):
    assert condition(np.array([1, 1 + gap]) * scale, "det") == pytest.approx(2 / gap + 1, rel=2e-3)


@pytest.mark.parametrize("gap", [2.0**-20, 2.0**-33, 2.0**-42, 2.0**-52])
def test_the_step_is_small_beside_the_gap_between_nodes(gap):
    """Every entry of the inverse is about ±1/gap, which is far from linear in the nodes."""
    assert condition([1, 1 + gap], "inverse") == pytest.approx(2 / gap, rel=2e-3)


@pytest.mark.parametrize(("n", "factor"), [(30, 1.001), (300, 3)])
def test_an_esp_of_positive_nodes_has_the_condition_of_its_degree(n, factor):
    x = np.random.default_rng(n).uniform(0.5, 1, n)
    sigma = gv.esp(x)
    expected = np.linalg.norm(np.arange(n + 1) * sigma) / np.linalg.norm(sigma)
    assert expected / factor < condition(x, "esp") < expected * factor


def test_a_modulus_is_probed_in_both_directions():
    """The singular value of (1, z) is √(1 + |z|²), which a turn of z does not change."""
    assert condition([3j], "singular_values", options={"terms": 2}) == pytest.approx(0.9, rel=1e-3)


def test_a_probability_of_one_is_probed_from_below():
    """The masses are 0, 1/2, 1/2, and their sensitivities 1/2, 1/2, 1."""
    assert condition([0.5, 1], "poisson_binomial") == pytest.approx(np.sqrt(3), rel=1e-3)


def test_the_same_error_is_the_problems_fault_or_the_methods():
    x = np.linspace(0, 1, 20)
    smooth, rough = (
        gv.audit(x, ["numpy", "bjorck-pereyra"], task="solve", rhs=y)
        for y in (np.sin(3 * x), (-1.0) ** np.arange(20))
    )
    assert smooth["numpy"].error > 1e-4 and rough["numpy"].error > 1e-4
    assert smooth.condition > 1e14 and smooth["numpy"].backward_error < 1e-14
    assert "numpy are as accurate as the problem allows." in smooth.verdict
    assert rough.condition < 100 and "numpy is at fault" in rough.verdict
    assert "bjorck-pereyra is as accurate as the problem allows." in rough.verdict
    assert rough.verdict in " ".join(str(rough).split())


def test_a_wrong_small_entry_is_blamed_though_the_norm_is_right():
    report = gv.audit(np.logspace(-6, 0, 12), ["balanced", "traub"], task="esp")
    assert report["balanced"].excess < 10 and report["balanced"].backward_error > 1
    assert "balanced is right in norm, but wrong in a tiny entry. Entry [12]" in report.verdict
    assert report["traub"].backward_error < 1e-15


@pytest.mark.parametrize(("task", "options"), [("solve", {}), ("fit", {"degree": 2}), ("esp", {})])
def test_the_exact_answer_to_a_nearby_problem_has_that_backward_error(task, options):
    def nearby(x, *data, **options):
        return getattr(gv, task)(x * (1 + 1e-9 * (-1) ** np.arange(5)), *data, **options)

    rhs = None if task == "esp" else np.exp(X)
    m = gv.audit(X, {"mine": nearby}, task=task, rhs=rhs, options=options)["mine"]
    assert 1e-10 < m.backward_error < 4e-9


def test_the_normal_equations_are_not_backward_stable():
    x = np.linspace(0, 1, 20)
    report = gv.audit(x, task="fit", rhs=np.sin(3 * x), options={"degree": 10})
    assert report["qr"].backward_error < 1e-15 < 1e-12 < report["normal-equations"].backward_error


def test_costly_figures_wait_until_they_are_read(monkeypatch):
    calls, real = [], examiner.log_sensitivity
    monkeypatch.setattr(examiner, "log_sensitivity", lambda *a: calls.append(a) or real(*a))
    result = gv.inverse(X)
    report = gv.audit(X, {"a": result, "b": result.T})
    result[:] = 0
    assert not calls
    copy = pickle.loads(pickle.dumps(report))
    assert len(calls) == 1 and copy == report and copy["b"].excess < 1
    assert dataclasses.asdict(report["a"])["residual"] == copy["a"].residual < 1e-16


def test_plots_put_the_users_candidate_in_front():
    mine = {"zz": lambda x: gv.inverse(x) * (1 + 1e-9)}
    report = gv.audit(X, mine | {"numpy": "numpy", "floor": "correctly-rounded"})
    sweep = gv.sweep(gv.nodes.chebyshev, [3], mine, builtins=True)
    for figure in (report.plot(kind="companion"), sweep.plot()):
        first, second = figure.axes[0].lines[:2]
        assert figure.legends[0].get_texts()[0].get_text() == "zz"
        assert first.get_zorder() > second.get_zorder()
    assert report.plot().axes[0].get_yticklabels()[0].get_text() == "zz"
    assert report.plot(kind="entries").axes[0].get_title() == "zz"


@pytest.mark.parametrize(
    ("task", "x", "options"),
    [
        ("solve", np.linspace(1, 2, 18), {}),
        ("fit", np.linspace(1, 2, 50), {"degree": 20}),
        ("lstsq", np.array([1.0, 2, 2, 3]), {}),
    ],
)
def test_a_problem_that_allows_any_error_does_not_excuse_nonsense(task, x, options):
    y = np.exp(x) + (task == "lstsq") * np.arange(len(x))
    zeros = np.zeros(options.get("degree", len(x) - 1) + 1)
    report = gv.audit(x, {"zeros": zeros}, task=task, rhs=y, options=options)
    assert report["zeros"].excess < 100 and "solves no nearby problem" in report.verdict
    assert "at fault" not in gv.audit(x, "numpy", task=task, rhs=y, options=options).verdict


def test_a_long_recurrence_may_lose_a_rounding_a_step():
    def recurrence(probabilities):
        return functools.reduce(np.convolve, ([1 - p, p] for p in probabilities))

    report = gv.audit([1e-5] * 300, {"mine": recurrence}, task="poisson_binomial")
    assert 100 < report["mine"].excess < 300 and "at fault" not in report.verdict
    assert "which 300 roundings can cause" in report.verdict
