"""What a report tells its reader: on a screen, in a document and in a picture."""

import csv
import io
import shutil
import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from operator import methodcaller

import numpy as np
import pytest

import gvan_exact as gv
from gvan_exact.nodes import chebyshev, roots_of_unity


@pytest.fixture(scope="module")
def report():
    return gv.audit(chebyshev(50))


@pytest.fixture(scope="module")
def sweep():
    return gv.sweep(chebyshev, [6, 12])


def test_the_first_screen(gvan):
    out = gvan("audit", "roots:50")[1]
    assert len(out.splitlines()) <= 24 and max(map(len, out.splitlines())) <= 80
    rows = ["correctly-rounded (floor)", "closed-form/balanced (paper)", "closed-form/traub "]
    for words in (*rows, "numpy", "In norm:", "Worst entry:", "companion", "at fault", "--all"):
        assert words in out


def test_every_row_is_kept(report, gvan):
    assert len(str(report).splitlines()) <= 24 < len(report)
    assert [row["name"] for row in csv.DictReader(io.StringIO(report.to_csv()))] == list(report)
    for text in (report.to_text(all_rows=True), gvan("audit", "chebyshev:9", "--all")[1]):
        assert all(f"\n{name} " in text for name in report)


def test_the_users_own_row_is_shown_and_the_companion_score_only_beside_the_paper():
    mine = {"mine": lambda x: np.linalg.inv(np.vander(x))}
    beside = str(gv.audit(roots_of_unity(9), mine, builtins=True))
    assert "\nmine " in beside and "companion" in beside and len(beside.splitlines()) <= 24
    assert "ompanion" not in str(gv.audit(roots_of_unity(9), mine))


def test_right_in_norm_and_wrong_in_a_tiny_entry(report):
    assert (
        "closed-form/balanced is right in norm, but wrong in a tiny entry. Entry [0, 49] is "
        "-9.5e-04 instead of 6.3e-04, among entries up to 2.6e+16."
    ) in report.verdict
    assert report.verdict.count("times what the problem allows") == 1


def test_weights_that_miss_their_sum():
    x, options = np.arange(-5.0, 6), {"order": 0, "at": 0, "degree": 4}
    right = gv.derivative_weights(x, **options)
    results = {"lost": right * 1e-10, "right": right}
    report = gv.audit(x, results, task="derivative_weights", options=options)
    assert report["lost"].note == "its weights sum to 1e-10, not 1."
    assert report["right"].note is None and "lost is at fault" in report.verdict


def test_a_document_stands_alone():
    scipy = pytest.importorskip("scipy")

    def mine(x, y):
        import scipy.linalg

        return scipy.linalg.solve(np.vander(x, increasing=True), y)

    version = f"scipy {scipy.__version__}"
    audit = gv.audit([0.5, 0.25, 3], {"mine": mine}, task="solve", rhs=[1, 2, 4])
    sweep = gv.sweep(chebyshev, [3], {"mine": mine}, task="solve", rhs=np.exp)
    search = gv.stress(mine, "solve", sizes=[3], trials=2, timeout=np.inf)
    for export in map(methodcaller, ["to_markdown", "to_latex", "_repr_html_"]):
        for words in ("solve on 3 nodes", "0.5, 0.25, 3", "condition number is", "mine is"):
            assert words in export(audit)
        assert all(version in export(result) for result in (audit, sweep, search))


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
def test_latex_compiles_and_fits_its_pages(report, sweep, tmp_path):
    named = gv.audit(["1/3", "sqrt(2)"], {'[a]_$%&#~^"b"\\': np.ones((2, 2))})
    body = "\n".join(result.to_latex() for result in (report, sweep, named))
    (tmp_path / "a.tex").write_text(
        rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}"
    )
    done = subprocess.run(["pdflatex", "-halt-on-error", "a"], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0 and rb"Overfull \vbox" not in done.stdout
    assert r"is $-9.5 \times 10^{-4}$ instead" in body


def test_plots_have_a_title_and_a_sweep_plots_its_worst_entry(report, sweep):
    assert "inverse on chebyshev(50)" in report.plot().get_suptitle()
    name = "closed-form/balanced"
    figure = sweep.plot(names=[name], kind="worst-entry")
    assert "inverse on chebyshev(N)" in figure.get_suptitle()
    worst = [sweep[n][name].max_relative_error for n in (6, 12)]
    assert figure.axes[0].lines[0].get_ydata().tolist() == worst
    assert "(paper): the method of" in str(sweep)


def test_threads_leave_no_warnings_filter_behind(monkeypatch):
    """`catch_warnings` does that in only some runs, so it must not be entered at all."""
    gv.audit([1, 2], dtype="float32").to_json()  # Imports may use it.
    before = list(warnings.filters)
    with monkeypatch.context() as patch, ThreadPoolExecutor(4) as pool:
        if not getattr(sys.flags, "context_aware_warnings", False):
            patch.delattr(warnings, "catch_warnings")
        sweep = gv.sweep(chebyshev, range(2, 8), ["numpy"], pool, dtype="float32")
    assert warnings.filters == before and max(sweep.errors("numpy").values()) < 1e-4
