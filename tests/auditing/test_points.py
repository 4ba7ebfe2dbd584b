"""Audits in several variables."""

import numpy as np
import pytest
import sympy
from numpy.polynomial import legendre, polynomial

import gvan_exact as gv

QUADRATIC = gv.bases.total_degree(2, 2)
POINTS = np.random.default_rng(0).uniform(-1, 1, (12, 2))
SIX, Z = POINTS[:6], np.cos(POINTS.sum(axis=1))
CALLS = {
    "matrix": (POINTS, None, {}),
    "inverse": (SIX, None, {}),
    "solve": (SIX, Z[:6], {}),
    "det": (SIX, None, {}),
    "cond": (POINTS, None, {}),
    "singular_values": (POINTS, None, {}),
    "pinv": (POINTS, None, {}),
    "lstsq": (POINTS, Z, {}),
    "fit": (POINTS, Z, {"weights": np.arange(1.0, 13)}),
    "interpolate": (SIX, Z[:6], {"at": POINTS[6:], "order": (0, 1)}),
    "derivative_weights": (POINTS, None, {"order": {(2, 0): 1, (1, 1): -0.5}, "at": (0.1, 0.2)}),
    "regression": (POINTS, Z, {}),
    "quadrature_weights": (POINTS, None, {"simplex": POINTS[:3]}),
    "mass_matrix": (SIX, None, {"a": (0, 0), "b": (1, 2)}),
}
WITHOUT_NUMPY = ("regression", "quadrature_weights", "mass_matrix")


@pytest.mark.parametrize("dtype", ["float64", "float32"])
@pytest.mark.parametrize("task", CALLS)
def test_right_code_is_not_blamed_and_wrong_code_is_seen(task, dtype, tmp_path):
    points, rhs, options = CALLS[task]
    job = getattr(gv, task)
    candidates = {
        "right": lambda *inputs, **others: job(*inputs, **others, to=dtype),
        "swapped": lambda x, *inputs, **others: job(x[:, ::-1] * 0.9, *inputs, **others, to=dtype),
    }
    report = gv.audit(
        points,
        candidates,
        task=task,
        rhs=rhs,
        options=options,
        basis=QUADRATIC,
        dtype=dtype,
        builtins=True,
    )
    assert report["right"].max_ulps <= 0.5 and report["swapped"].error > 1e-3
    if task not in WITHOUT_NUMPY:
        assert report["numpy"].error < 1000 * np.finfo(dtype).eps
    assert "right" in report.verdict
    report.save(tmp_path / "report.json")
    assert (gv.Report.load(tmp_path / "report.json").nodes == report.nodes).all()


def test_numpy_builds_its_own_matrix(monkeypatch):
    for module, name, of in (
        (polynomial, "polyvander2d", "monomial"),
        (legendre, "legvander2d", "legendre"),
    ):
        right = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *arguments, right=right: 2 * right(*arguments))
        report = gv.audit(
            POINTS, ["numpy"], task="fit", rhs=Z, basis=gv.bases.tensor((1, 2), of=of)
        )
        assert report["numpy"].error == pytest.approx(0.5)


def test_exact_points_and_a_function():
    points, (x, y) = [(0, 0), ("1/3", 0), (0, "1/7"), (1, 1)], sympy.symbols("x y")
    options = {"task": "solve", "rhs": sympy.Lambda((x, y), sympy.exp(x - y)), "against": "exact"}
    report = gv.audit(points, ["numpy"], basis=gv.bases.tensor((1, 1)), **options)
    assert report["numpy"].error < 1e-14 and report.input_error > 0
    with pytest.raises(gv.RepeatedNodesError, match="same point"):
        gv.audit([(0, 0), (1, 0), (1, 0)], basis=gv.bases.total_degree(1, 2))
    with pytest.raises(gv.InputError, match="one variable"):
        gv.sweep(gv.nodes.chebyshev, [6], basis=QUADRATIC)
