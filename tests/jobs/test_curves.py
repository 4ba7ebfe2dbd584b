"""The curve of a fit or an interpolant: its values, derivatives and standard errors."""

import datetime as dt
import pickle
import warnings
from fractions import Fraction as F

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import gvan_exact as gv

X, Y = [0, 1, 2, 3], [1, 2, 2, 4]
YEARS = np.arange(1950.0, 2025)
WAVE = np.sin((YEARS - 1950) / 12)
DAYS = ["2024-01-01", "2024-01-02", "2024-01-03", "2024-01-04"]


def test_fitted_values_and_slopes():
    assert list(gv.fit(X, Y, 2, at=[4, "1/2"])) == [F(23, 4), F(103, 80)]
    assert gv.fit(X, Y, 1, at=7, order=1) == F(9, 10)
    assert gv.fit(X, Y, 1, at=7, order=2) == 0
    assert gv.regression(X, Y, 1).predict(4) == (F(9, 2), sympy.sqrt(210) / 20)
    assert gv.interpolate([0, 1, 2], [0, 1, 4], [0, 5], order=2).tolist() == [[2], [2]]


def test_standard_deviations_are_exact_weights():
    assert list(gv.fit([0, 1, 2], [1, 2, 5], 1, sigma=[1, 1, 2])) == [F(7, 9), F(5, 3)]
    weights = [F(s) ** -2 for s in (0.1, 0.3, 0.7, 0.1)]
    assert gv.fit(X, Y, 1, sigma=[0.1, 0.3, 0.7, 0.1], to="exact") == gv.fit(
        X, Y, 1, weights=weights
    )
    assert gv.fit(X, Y, 1, sigma=3) == gv.fit(X, Y, 1)
    assert gv.fit(X, Y, 1, sigma=[1, 2, None, 1], missing="drop") == gv.fit(
        X, Y, 1, weights=[1, "1/4", 0, 1]
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sigma": [1, 0, 1, 1]}, r"sigma\[1\] is 0"),
        ({"sigma": [1, 1, -1, 1]}, r"sigma\[2\] must be real and not negative"),
        ({"sigma": [1, 1]}, "sigma must have one entry per node"),
        ({"sigma": 1, "weights": [1] * 4}, "not both"),
        ({"order": 1}, "order= goes with at="),
        ({"order": -1, "at": 0}, "order"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(gv.InputError, match=message):
        gv.fit(X, Y, 1, **options)


def test_the_curve_is_right_where_the_coefficients_cancel():
    with pytest.warns(gv.RoundingWarning, match="at="):
        coefficients = gv.fit(YEARS, WAVE, 10)
    assert abs(np.polynomial.polynomial.polyval(2000, coefficients) + 0.85) > 0.01
    with pytest.warns(gv.RoundingWarning):
        found = gv.regression(YEARS, WAVE, 10)
    with warnings.catch_warnings(action="error"):
        value = gv.fit(YEARS, WAVE, 10, at=2000)
        assert value == pytest.approx(-0.8547558125596924, abs=2e-16)  # NumPy's sin may differ.
        assert found.predict(2000)[0] == value
        assert found.to_numpy()(2000) == pytest.approx(value, abs=1e-13)
        gv.fit(YEARS, WAVE, 10, basis=gv.bases.chebyshev(interval=(1950, 2024)))
        gv.fit(YEARS, WAVE, 10, digits=40)
        gv.fit(YEARS, WAVE, 1)


def test_a_basis_far_from_its_interval_warns_too():
    with pytest.warns(gv.RoundingWarning):
        gv.fit(YEARS, WAVE, 10, basis="chebyshev")


@pytest.mark.parametrize("basis", ["monomial", "legendre", gv.bases.bernstein(interval=(0, 5))])
def test_to_numpy_is_what_numpy_fits(basis):
    ours = gv.regression(X, Y, 2, basis=basis, weights=[1, 4, 1, 9]).to_numpy()
    theirs = np.polynomial.Polynomial.fit(X, Y, 2, w=[1, 2, 1, 3])
    assert ours.domain.tolist() == theirs.domain.tolist()
    assert ours.coef == pytest.approx(theirs.coef, rel=1e-13)


def test_dates_gaps_and_columns():
    later = dt.date(2024, 1, 5)
    with warnings.catch_warnings(action="error"):
        assert gv.fit(DAYS, Y, 1, at=later) == F(9, 2)
        assert gv.fit(DAYS, Y, 1, at=later, order=1, unit="weeks") == F(63, 10)
    table = [[1, 1], [2, None], [2, 2], [4, 4]]
    first, second = gv.regression(DAYS, table, 1, missing="drop", origin=DAYS[1], unit="hours")
    assert first.predict(later) == gv.regression(X, Y, 1).predict(4)
    assert second.predict(later) == gv.regression([0, 2, 3], [1, 2, 4], 1).predict(4)
    with pytest.raises(gv.InputError, match="date"):
        first.predict(4)


def test_a_stored_regression_still_predicts():
    found = gv.regression(np.array(X, float), Y, 1)
    assert pickle.loads(pickle.dumps(found)).predict(4) == found.predict(4)


@settings(max_examples=25)
@given(
    st.lists(st.tuples(st.integers(-9, 9), st.integers(1, 4)), min_size=5, max_size=7),
    st.integers(-9, 9),
    st.integers(0, 2),
    st.sampled_from(["monomial", "hermite"]),
)
def test_predictions_against_the_textbook_formula(points, z, order, basis):
    y, sigma = map(list, zip(*points))
    x, t = range(len(y)), sympy.Symbol("t")
    v, w = sympy.Matrix([[1, k, k * k] for k in x]), sympy.diag(*sigma) ** -2
    inverse = (v.T * w * v).inv()
    c = inverse * v.T * w * sympy.Matrix(y)
    residuals = sympy.Matrix(y) - v * c
    row = sympy.Matrix([[1, t, t * t]]).diff(t, order).subs(t, z)
    variance = (row * inverse * row.T)[0] * (residuals.T * w * residuals)[0] / (len(y) - 3)
    found = gv.regression(x, y, 2, sigma=sigma, basis=basis)
    value, error = found.predict(z, order=order)
    assert (value, error**2) == ((row * c)[0], variance)
    found = gv.regression(x, y, 2, weights=[F(1, s * s) for s in sigma], to="float64")
    assert found.predict(z, order=order) == (float(value), float(error.n(40)))


def test_the_command(gvan):
    def printed(text):
        status, out, err = gvan(*f"fit {text} --format csv".split())
        assert (status, err) == (0, "")
        return out.split()

    assert printed("0,1,2,3 1,2,2,4 --degree 2 --at 4,1/2") == ["23/4", "103/80"]
    assert printed("0,1,2 1,2,5 --degree 1 --sigma 1,1,2") == ["7/9", "5/3"]
    assert printed("0,1,2,3 1,2,2,4 --degree 1 --at 4 --order 1") == ["9/10"]
    assert "sqrt(210)/20" in "".join(printed("0,1,2,3 1,2,2,4 --degree 1 --at 4 --stats"))


@pytest.mark.parametrize("task", ["fit", "interpolate"])
@pytest.mark.parametrize("order", [0, 2])
def test_audits_of_curves_blame_no_right_method(task, order):
    x = np.linspace(-1, 1, 6)
    options = {"at": [0.3, 0.7], "order": order}
    options |= {"degree": 3, "sigma": 2 + x} if task == "fit" else {}
    report = gv.audit(x, task=task, rhs=np.exp(x), options=options)
    measured = {name: m.error for name, m in report.items() if m.error is not None}
    assert {"numpy/polyfit", "numpy/Polynomial.fit"} < set(measured)
    assert max(measured.values()) < 1e-11
