"""The audit's measures, its report, and assert_accurate."""

import csv
import io
import json
import math
from fractions import Fraction
from pathlib import Path

import numpy as np
import oracles
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gvan_exact as gv
from gvan_exact.auditing.reporting.storage import FORMAT_VERSION
from gvan_exact.nodes import chebyshev, roots_of_unity
from gvan_exact.testing import assert_accurate

X = np.array([0.3, -1.2, 2.5, 0.9, -0.1])


def measure(result, x=X, **options):
    return gv.audit(x, {"mine": result}, **options)["mine"]


def test_who_wins_where():
    roots = gv.audit(roots_of_unity(50))
    assert 1e-17 < roots["correctly-rounded"].error < 1e-16
    for name in ("closed-form/balanced", "closed-form/traub+leja", "numpy"):
        assert roots[name].error < 5e-15
    assert 1e-6 < roots["closed-form/traub"].error < 5e-5
    assert 1e-16 < roots.input_error < 1e-14 and "misleads" not in str(roots)
    integers = gv.audit(range(1, 38))
    assert integers["closed-form/balanced"].error > 1 > 1e-15 > integers["closed-form/traub"].error
    assert 1e-3 < integers["parker-traub+leja"].error < 1 and integers.input_error == 0


def test_the_companion_score_condemns_a_right_inverse():
    report = gv.audit(chebyshev(50))
    balanced = report["closed-form/balanced"]
    assert balanced.error < 3e-15 and balanced.companion_nmse > 10 and report["numpy"].error > 0.1
    assert "The companion score misleads" in str(report)
    assert max(map(len, str(report).splitlines())) <= 80
    errors = [m.error for m in report.values()]
    assert errors == sorted(errors)


def test_overflow_and_cost_are_rows():
    assert "overflows" in gv.audit(roots_of_unity(175), "man/balanced")["man/balanced"].failure
    report = gv.audit(np.linspace(1, 2, 1300), task="esp", layout="increasing")
    assert report["balanced"].failure.startswith("skipped") and "skipped" in str(report)
    assert "overflows" in report["correctly-rounded"].failure


@given(oracles.hard_nodes, st.integers(0, 2**32))
def test_measures_agree_with_exact_arithmetic(x, seed):
    truth = oracles.inverse(x)
    rounded = [complex(*map(oracles.nearest, z)) for z in oracles.exact_pairs(truth)]
    noise = np.random.default_rng(seed).integers(-9, 9, len(rounded))
    with np.errstate(all="ignore"):
        candidate = np.nan_to_num(np.array(rounded) * (1 + noise * 2.0**-50)).reshape(truth.shape)
    pairs = list(zip(oracles.exact_pairs(candidate), oracles.exact_pairs(truth)))
    squares = [((a - c) ** 2 + (b - d) ** 2, c * c + d * d) for (a, b), (c, d) in pairs]
    m = measure(candidate, x, layout="increasing")
    normwise = sum(e for e, _ in squares) / sum(t for _, t in squares)
    assert m.error == pytest.approx(math.sqrt(normwise), rel=1e-9, abs=1e-28)
    worst = max(e / t for e, t in squares if t)
    assert m.max_relative_error == pytest.approx(math.sqrt(worst), rel=1e-9, abs=1e-28)


@pytest.mark.parametrize("dtype", ["float64", "float32"])
@pytest.mark.parametrize("x", [X, [0.0, 1.0, 2.0]], ids=["generic", "across a power of two"])
@pytest.mark.parametrize("k", [0, 1, 7, 300])
def test_a_planted_error_is_measured_in_ulps(dtype, x, k):
    for direction in (-np.inf, np.inf):
        candidate = gv.inverse(x, to=dtype)
        for _ in range(k):
            candidate[1, 1] = np.nextafter(candidate[1, 1], np.dtype(dtype).type(direction))
        assert measure(candidate, x).max_ulps == k


def test_layouts_are_recognised():
    assert measure(gv.inverse(X).T).layout == "paper"
    assert measure(gv.inverse(X).T, layout="increasing").error > 0.1
    wholly_wrong = measure(lambda x: np.linalg.inv(np.vander(x)), chebyshev(60))
    assert (
        wholly_wrong.error > 0.1
        and wholly_wrong.layout == "decreasing"
        and wholly_wrong.residual < 1e-12
    )
    moments = measure(
        lambda x, b: np.linalg.solve(np.vander(x, increasing=True).T, b), task="solve", rhs=X
    )
    assert moments.layout == "paper" and moments.error < 1e-13


def test_a_wrong_tiny_entry_and_a_wrong_zero():
    x = np.arange(1.0, 21)
    candidate = gv.inverse(x)
    candidate[-1, 0] *= 2
    m = measure(candidate, x)
    assert m.error < 1e-15 and m.max_relative_error == pytest.approx(1) and m.digits < 1e-9
    m = measure([1, 1e-9, -0.25], [-0.5, 0.5], task="esp")
    assert m.max_relative_error == pytest.approx(1e-9)


def test_results_beyond_float64_keep_their_accuracy():
    assert 1e-62 < measure(lambda x: gv.methods.inverse(x, backend=gv.MP(60))).error < 1e-58
    assert 498 < measure(lambda x: gv.inverse(x, digits=490)).digits < 502
    assert measure(lambda x: gv.inverse(x, to="exact")).error == 0
    assert measure(lambda x: gv.methods.inverse(x, backend=gv.Ball(200))).error < 1e-55


def test_misbehaving_candidates():
    def mutate(x):
        answer = gv.inverse(x)
        x[:] = 0
        return answer

    nodes = X.copy()
    report = gv.audit(
        nodes,
        {
            "mutates": mutate,
            "after it": gv.inverse,
            "raises": lambda x: 1 / 0,
            "exits": lambda x: exit(3),
            "nan": lambda x: np.full((5, 5), np.nan),
            "shape": np.eye(4),
            "nothing": lambda x: None,
            "lapack": "numpy",
        },
    )
    assert (nodes == X).all() and report["mutates"].max_ulps == report["after it"].max_ulps == 0
    expected = {
        "raises": "ZeroDivisionError",
        "exits": "SystemExit",
        "nan": "NaN",
        "shape": "(4, 4)",
        "nothing": "missing",
    }
    for name, text in expected.items():
        assert text in report[name].failure and report[name].error == math.inf
    assert len(report) == 8 and "numpy" in gv.audit(X, {"mine": gv.inverse}, builtins=True)


@pytest.mark.parametrize("layout", ["increasing", "decreasing", "paper"])
@pytest.mark.parametrize("task", ["inverse", "solve", "esp"])
def test_every_builtin_is_right_on_easy_nodes(task, layout):
    rhs = [[1, 2j], [3, 4], [5, 6], [7, 8], [9, 1]] if task == "solve" else None
    report = gv.audit(X, task=task, rhs=rhs, layout=layout)
    assert "numpy" in report and all(m.error < 1e-12 for m in report.values())


def test_a_candidate_runs_without_our_precision_or_lock():
    from concurrent.futures import ThreadPoolExecutor

    import flint

    def candidate(x):
        assert flint.ctx.prec == 53
        with ThreadPoolExecutor(1) as pool:
            return pool.submit(gv.inverse, x).result(timeout=60)

    assert measure(candidate).failure is None


def test_exports_keep_names_as_text():
    name = "=a|b_<script>$&"
    report = gv.audit(X, {name: gv.inverse(X), "broken": lambda x: 1 / 0})
    assert "<script>" not in report._repr_html_() and "&lt;script&gt;" in report._repr_html_()
    assert r"=a\|b\_&lt;script&gt;\$&amp;" in report.to_markdown()
    assert r"=a\textbar{}b\_\textless{}script\textgreater{}\$\&" in report.to_latex()
    first, second = csv.DictReader(io.StringIO(report.to_csv()))
    assert first["name"] == f"'{name}" and float(first["error"]) == report[name].error
    assert second["error"] == "" and "ZeroDivisionError" in second["failure"]


@pytest.mark.parametrize("x", [X, roots_of_unity(5), [Fraction(1, 3), 2, "sqrt(2)", 4, -0.0]])
def test_reports_are_saved_and_loaded(x, tmp_path):
    candidates = {"exact": lambda x, y: gv.solve(x, y, to="exact"), "none": None}
    report = gv.audit(x, candidates, task="solve", rhs=X, builtins=True)
    report.save(tmp_path / "report.json")
    loaded = gv.Report.load(tmp_path / "report.json")
    assert (
        loaded == report
        and loaded.measurements == report.measurements
        and str(loaded) == str(report)
    )
    assert (
        loaded.nodes.tobytes() == report.nodes.tobytes()
        and loaded.versions["numpy"] == np.__version__
    )
    assert (loaded.exact_nodes is None) == (x is X)


def holds(new, old):
    """Whether all that the old document says is in the new one."""
    if isinstance(old, dict):
        return all(holds(new[key], old[key]) for key in old if key != "format_version")
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
@pytest.mark.parametrize("kind", [gv.Report, gv.Sweep])
def test_files_of_every_format_version_open_whole(kind, version, tmp_path):
    path = Path(__file__).parents[1] / "saved" / f"{kind.__name__.lower()}_v{version}.json"
    loaded, old = kind.load(path), json.loads(path.read_text())
    assert old["format_version"] == version and holds(json.loads(loaded.to_json()), old)
    loaded.save(tmp_path / "again.json")
    assert kind.load(tmp_path / "again.json") == loaded and "error" in str(loaded)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[1, 2]", "not a saved report"),
        ('{"format": "gvan-exact sweep", "format_version": 1}', "not a report"),
        ('{"format": "gvan-exact report", "format_version": 99}', "upgrade"),
        ('{"format": "gvan-exact report", "format_version": 1}', "damaged"),
    ],
)
def test_other_files_are_refused(text, message, tmp_path):
    (tmp_path / "file.json").write_text(text)
    with pytest.raises(gv.InputError, match=message):
        gv.Report.load(tmp_path / "file.json")


def test_plots(tmp_path):
    report = gv.audit(X, {"_a$b$": gv.inverse}, builtins=True)
    scatter = report.plot(tmp_path / "scatter.png", kind="companion")
    assert len(scatter.legends[0].get_texts()) == len(report) + 1
    assert (tmp_path / "scatter.png").read_bytes().startswith(b"\x89PNG")
    heat_map = report.plot(tmp_path / "entries.pdf", name="numpy").axes[0].images[0].get_array()
    assert heat_map.max() == pytest.approx(math.log10(report["numpy"].max_relative_error), abs=0.01)


def test_assert_accurate():
    right = gv.inverse(X)
    assert_accurate(right, X, max_ulps=0)
    assert_accurate(gv.solve(X, X**2), X, rtol=2e-16, task="solve", rhs=X**2)
    wrong = right.copy()
    wrong[3, 1] += 9 * np.spacing(wrong[3, 1])
    with pytest.raises(
        AssertionError, match=rf"(?s)\[3, 1\], is off by 9 ulps.*true: +{str(right[3, 1])[:12]}"
    ):
        assert_accurate(wrong, X)
    with pytest.raises(AssertionError, match="rtol is 1e-16"):
        assert_accurate(wrong, X, rtol=1e-16)
    with pytest.raises(AssertionError, match='layout="paper" it would have matched'):
        assert_accurate(right.T, X)
    with pytest.raises(AssertionError, match="NaN"):
        assert_accurate(right * np.nan, X)
    with pytest.raises(gv.InputError):
        assert_accurate(wrong, X, max_ulps=math.nan)


def test_an_option_may_be_a_generator():
    options = {"at": (z for z in (0.5, 3))}
    mine = {"mine": np.array([0.25, 9])}
    report = gv.audit([0, 1, 2], mine, task="interpolate", rhs=[0, 1, 4], options=options)
    assert report["mine"].error == 0
