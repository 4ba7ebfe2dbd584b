"""The search for the input on which a method is worst."""

import json
import multiprocessing
import os
import runpy
import signal
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import gvan_exact as gv

SMALL = range(2, 9)
needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="isolation needs fork")


def run_test(source, *fixtures):
    Path("found.py").write_text(source)
    (test,) = (f for name, f in runpy.run_path("found.py").items() if name.startswith("test_"))
    test(*fixtures)


def test_balanced_gives_an_esp_of_few_positive_nodes_with_no_right_digit():
    found = gv.stress("balanced", "esp", trials=200)
    x = found.smallest.nodes
    assert len(x) <= 12 and np.isrealobj(x) and (x > 0).all()
    assert np.abs(gv.methods.esp(x) / gv.esp(x) - 1).max() >= 1
    assert found.worst.digits == 0 and found.counts["graded"][1] > 0 and found


@pytest.mark.parametrize("entrywise", [True, False])
def test_the_printed_excess_is_the_one_that_is_judged(entrywise):
    found = gv.stress("numpy", domain="positive", sizes=SMALL, trials=20, entrywise=entrywise)
    rows = {row.split()[0]: row.split() for row in str(found).splitlines() if row}
    assert any(f.entry_excess > 10 * f.excess for f in found.by_kind.values())
    for kind, f in found.by_kind.items():
        judged = f.entry_excess if entrywise else f.excess
        assert float(rows[kind][-1]) == pytest.approx(judged, rel=0.06)


def test_a_fault_that_shows_only_for_close_nodes(tmp_path, monkeypatch):
    def planted(x):
        gaps = np.abs(x[:, None] - x) + np.eye(len(x))
        return gv.inverse(x, layout="paper") * (1 + 1e-6 * (gaps.min() < 1e-9))

    found = gv.stress(planted, trials=120)
    first, second = found.smallest.nodes
    assert abs(first - second) < 1e-9 and found.worst.error == pytest.approx(1e-6)
    assert found.layout == "paper" and found.counts["chebyshev"][1] == 0
    monkeypatch.chdir(tmp_path)
    run_test(found.test, lambda x: gv.inverse(x, layout="paper"))
    with pytest.raises(AssertionError):
        run_test(found.test, planted)


@pytest.mark.parametrize(
    ("task", "dtype"), [("inverse", "float64"), ("solve", "float32"), ("esp", "float64")]
)
def test_nothing_is_reported_against_correct_rounding(task, dtype):
    found = gv.stress("correctly-rounded", task, SMALL, trials=80, dtype=dtype)
    assert not found and found.smallest is found.test is None and found.worst.entry_excess <= 1
    assert "Nothing was found" in str(found) and len(found.by_kind) > 8


def summary(found):
    return json.loads(found.to_json())


def test_a_seed_and_a_count_reproduce_a_run_on_any_executor():
    timed = gv.stress(np.poly, "esp", SMALL, seconds=0.3, seed=4)
    assert summary(gv.stress(np.poly, "esp", SMALL, seed=4, trials=timed.trials)) == summary(timed)
    assert timed.convention == "alternating"

    def run(executor=None, seed=1):
        return summary(gv.stress(np.poly, "esp", SMALL, seed=seed, trials=30, executor=executor))

    assert run(seed=2)["worst"] != run()["worst"]
    with ThreadPoolExecutor(2) as threads:
        assert run(threads) == run()
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as processes:
        assert run(processes) == run()


@pytest.mark.parametrize(
    ("domain", "holds"),
    [
        ("real", np.isrealobj),
        ("positive", lambda x: np.isrealobj(x) and (x > 0).all()),
        ((2, 3), lambda x: ((x >= 2) & (x <= 3)).all()),
        ("unit circle", lambda x: np.allclose(np.abs(x), 1, rtol=1e-15)),
    ],
)
def test_the_search_keeps_to_the_domain_and_the_sizes(domain, holds):
    seen = []

    def candidate(x):
        seen.append(x)
        return gv.esp(x) * (1 + 1e-8)

    gv.stress(candidate, "esp", [3, 6], trials=100, domain=domain, timeout=np.inf)
    assert len(seen) > 50 and all(map(holds, seen)) and set(map(len, seen)) == {3, 6}


def test_code_for_real_nodes_is_not_blamed_for_complex_ones():
    found = gv.stress(lambda x: gv.esp(x.real), "esp", SMALL, trials=30)
    assert not found and found.domain == "real" and "only real ones" in str(found)
    assert gv.stress(lambda x: gv.esp(x.real), "esp", SMALL, trials=30, domain="complex")


@needs_fork
@pytest.mark.parametrize(
    ("misbehave", "message"),
    [
        (lambda: time.sleep(60), "hangs"),
        (lambda: os.kill(os.getpid(), signal.SIGKILL), "crashes its process: Killed"),
        (lambda: os._exit(3), "exit status 3"),
        (lambda: 1 / 0, "raised ZeroDivisionError"),
    ],
)
def test_a_hang_or_a_crash_is_a_finding(misbehave, message):
    def candidate(x):
        return misbehave() if np.abs(x).max() > 1e3 else gv.esp(x)

    timeout, trials = (0.5, 24) if message == "hangs" else (60, 50)
    found = gv.stress(candidate, "esp", [2, 3], trials=trials, timeout=timeout, domain="real")
    assert message in found.worst.failure and message in " ".join(str(found).split())
    assert found.smallest.failure and found.worst.error == np.inf


def test_the_test_of_a_task_with_data_and_options(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    basis = gv.bases.monomial(interval=("1/3", 2))
    found = gv.stress(np.polyfit, "fit", [4], trials=5, options={"degree": 2}, basis=basis)
    assert "numpy.polyfit" in found.test
    with pytest.raises(AssertionError):
        run_test(found.test)
    run_test(found.test.replace("numpy.polyfit", "gv.fit"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"candidate": "magic"}, "unknown method"),
        ({"candidate": np.eye(2)}, "one function"),
        ({"domain": "integers"}, "unknown domain"),
        ({"domain": (1, 0)}, "a < b"),
        ({"seconds": 0}, "positive"),
        ({"seconds": np.inf}, "finite"),
        ({"task": "fit", "options": {"degree": 9}, "sizes": [3, 4]}, "node"),
        ({"task": "solve", "rhs": [1, 2]}, "function of the nodes"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(gv.InputError, match=message):
        gv.stress(**{"candidate": "numpy"} | arguments)


def test_the_command(gvan):
    Path("mine.py").write_text("import gvan_exact as gv\ndef f(x): return gv.methods.esp(x)[1:]")
    words = ["--task", "esp", "--sizes", "2..6", "--trials", "40", "--domain", "0,1"]
    status, out, _ = gvan("stress", "mine.py:f", *words, "--test", "t.py", "--format", "json")
    assert status == 1 and json.loads(out)["convention"] == "no-sigma0"
    with pytest.raises(AssertionError):
        run_test(Path("t.py").read_text())
    status, out, _ = gvan("stress", "--method", "traub", *words)
    assert status == 0 and max(map(len, out.splitlines())) <= 80
