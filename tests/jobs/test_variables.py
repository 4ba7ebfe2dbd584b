"""Several variables: known values, refusals, and the quick paths against exact arithmetic."""

import inspect
import logging
import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from numpy import polynomial

import gvan_exact as gv
from gvan_exact.kernels.moments import RawBalls
from gvan_exact.posing.declaration import ANSWER_FUNCTIONS

B = gv.bases
LINEAR, QUADRATIC = B.total_degree(1, 2), B.total_degree(2, 2)
TRIANGLE = [(0, 0), (1, 0), (0, 1)]
SIX = [*TRIANGLE, ("1/2", 0), ("1/2", "1/2"), (0, "1/2")]
CIRCLE = [(5, 0), (3, 4), (0, 5), (-4, 3), (-5, 0), (0, -5)]
LAPLACIAN = {(2, 0): 1, (0, 2): 1}
x, y, h = sympy.symbols("x y h")


def texts(result):
    return " ".join(map(str, result))


def rounded(exact):
    return np.array([float(Fraction(z.p, z.q)) for z in exact])


def test_known_values():
    assert gv.inverse(TRIANGLE, basis=LINEAR).tolist() == [[1, 0, 0], [-1, 1, 0], [-1, 0, 1]]
    scattered = [*TRIANGLE, (-1, 0), (0, -2), (1, 1)]
    weights = gv.derivative_weights(scattered, order=LAPLACIAN, at=(0, 0), basis=QUADRATIC)
    assert texts(weights) == "-3 1 2/3 1 1/3 0"
    cubature = gv.quadrature_weights(SIX, simplex=TRIANGLE, basis=QUADRATIC)
    assert texts(cubature) == "0 0 0 1/6 1/6 1/6"
    surface = gv.fit([*TRIANGLE, (1, 1), (2, 1)], [1, 2, 3, 5, 6], basis=LINEAR)
    assert texts(surface) == "4/5 7/5 37/15"


def test_the_orders_are_those_promised():
    points = np.random.default_rng(0).integers(-9, 9, (7, 3))
    ours = gv.matrix(points, basis=B.tensor((2, 1, 3), of="hermite"), to="float64")
    assert (ours == polynomial.hermite.hermvander3d(*points.T, (2, 1, 3))).all()
    found = gv.matrix([["x", "y", "z"]], basis=B.total_degree(2, 3))
    assert texts(found) == "1 x y z x**2 x*y x*z y**2 y*z z**2"


@pytest.mark.parametrize("result", [{}, {"to": "float64"}, {"digits": 20}, {"to": "arb"}])
def test_a_singular_set_gives_its_polynomial(result):
    more = [*CIRCLE, (4, 3), (-3, -4)]
    calls = [
        lambda **o: gv.inverse(CIRCLE, **o),
        lambda **o: gv.solve(CIRCLE, [1] * 6, **o),
        lambda **o: gv.cond(CIRCLE, **o),
        lambda **o: gv.interpolate(CIRCLE, [1] * 6, (0, 0), **o),
        lambda **o: gv.mass_matrix(CIRCLE, simplex=TRIANGLE, **o),
        lambda **o: gv.derivative_weights(more, LAPLACIAN, **o),
        lambda **o: gv.fit(more, range(8), **o),
        lambda **o: gv.fit(more, range(8), at=(1, 1), **o),
        lambda **o: gv.regression(more, range(8), **o),
    ]
    for call in calls:
        for basis in QUADRATIC, B.total_degree(2, 2, of=B.legendre(interval=(0, 3))):
            with pytest.raises(gv.SingularError, match=r"on x\*\*2 \+ y\*\*2 - 25 = 0") as caught:
                call(basis=basis, **result)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_singularity_is_not_a_matter_of_tolerance():
    assert gv.det(CIRCLE, basis=QUADRATIC, to="float64") == 0
    moved = np.array(CIRCLE, float)
    moved[0, 0] = np.nextafter(5, 6)
    assert np.abs(gv.inverse(moved, basis=QUADRATIC)).max() > 1e14
    hexagon = [(sympy.cos(k * sympy.pi / 3), sympy.sin(k * sympy.pi / 3)) for k in range(6)]
    with pytest.raises(gv.SingularError, match=r"x\*\*2 \+ y\*\*2 - 1 = 0"):
        gv.inverse(hexagon, basis=QUADRATIC, digits=10)
    with pytest.raises(gv.SingularError, match="x_ - y_ = 0"):
        gv.inverse([(0, 0), (x, x), (y, y)], basis=LINEAR)


def test_symbols():
    cross = [(0, 0), (h, 0), (-h, 0), (0, h), (0, -h)]
    basis = B.products([(0, 0), (1, 0), (0, 1), (2, 0), (0, 2)])
    assert list(gv.derivative_weights(cross, LAPLACIAN, basis=basis) * h**2) == [-4, 1, 1, 1, 1]
    weights = gv.derivative_weights(cross, {(2, 0): "k", (0, 2): 1}, basis=basis)
    assert weights[1] == sympy.Symbol("k") / h**2
    shapes = gv.derivative_weights(TRIANGLE, 0, (x, y), basis=LINEAR)
    assert list(shapes.expand()) == [1 - x - y, x, y]
    for vertices in [(0, 0), (h, 0), (0, h)], [(0, 0), (0, h), (h, 0)]:
        mass = gv.mass_matrix(vertices, simplex=vertices, basis=LINEAR)
        assert mass * 24 / h**2 == sympy.ones(3) + sympy.eye(3)


def test_values_may_be_a_function():
    assert list(gv.solve(SIX, sympy.Lambda((x, y), x * y + 2), basis=QUADRATIC)) == [
        2,
        0,
        0,
        0,
        1,
        0,
    ]
    formula = gv.fit(SIX, sympy.Lambda((x, y), sympy.exp(x - 2 * y)), basis=LINEAR, to="float64")
    assert (
        gv.fit(SIX, lambda s, t: (s - 2 * t).exp(), basis=LINEAR, to="float64") == formula
    ).all()
    assert gv.interpolate(SIX, sympy.Lambda((x, y), x * y), (3, 5), basis=QUADRATIC) == 15


def test_gaps_weights_and_predictions():
    points, z = [*TRIANGLE, (1, 1), (2, 1), (None, 7), (3, 3)], [1, 2, 3, 5, 6, 0, None]
    found = gv.regression(points, z, basis=LINEAR, missing="drop", sigma=3)
    assert (texts(found.coefficients), found.terms) == ("4/5 7/5 37/15", ("1", "x", "y"))
    values, errors = found.predict([(0, 0), (1, 0)], order=(0, 1))
    assert list(values) == [found.coefficients[2]] * 2
    assert list(errors) == [found.standard_errors[2]] * 2
    with pytest.raises(gv.InputError, match="one variable"):
        found.to_numpy()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: gv.inverse(TRIANGLE), "must be a vector, not a 3×2"),
        (lambda: gv.fit(TRIANGLE, [1, 2, 3], 1), "must be a vector, not a 3×2"),
        (lambda: gv.inverse(np.transpose(TRIANGLE), basis=LINEAR), "transpose it"),
        (lambda: gv.inverse([0, 1, 2], basis=LINEAR), "2 coordinates"),
        (lambda: gv.inverse(SIX, basis=LINEAR), "needs 3 points here, not 6"),
        (lambda: gv.inverse([(0, 1), (2, 3), (0, 1)], basis=LINEAR), r"\[0\] and nodes\[2\]"),
        (lambda: gv.inverse(TRIANGLE, basis=LINEAR, multiplicities=[1] * 3), "no meaning"),
        (lambda: gv.pinv(SIX, 2, basis=LINEAR), "has 3 function"),
        (lambda: gv.fit(SIX, range(6), 1, basis=LINEAR), "degree= has no meaning"),
        (
            lambda: gv.fit(TRIANGLE, range(3), basis=QUADRATIC),
            "6 points with a positive weight, not 3",
        ),
        (lambda: gv.derivative_weights(SIX, basis=LINEAR), "a number for each variable"),
        (lambda: gv.derivative_weights(SIX, (1, 0, 0), basis=LINEAR), "2 numbers"),
        (lambda: gv.derivative_weights(SIX, (1, 1), basis=LINEAR), "above the degree"),
        (lambda: gv.derivative_weights(SIX, (1, 0), 1, basis=LINEAR), "2 coordinates"),
        (lambda: gv.derivative_weights(SIX, (1, 0), degree=1, basis=LINEAR), "no meaning"),
        (lambda: gv.derivative_weights(TRIANGLE, (1, 0), basis=QUADRATIC), "needs 6 points"),
        (lambda: gv.quadrature_weights(SIX, basis=LINEAR), "either the corners"),
        (lambda: gv.quadrature_weights(SIX, (0, 0), simplex=TRIANGLE, basis=LINEAR), "either"),
        (lambda: gv.quadrature_weights(SIX, simplex=SIX, basis=LINEAR), "3 real vertices"),
        (lambda: gv.quadrature_weights([0, 1], simplex=[0, 1]), "several variables"),
        (lambda: gv.mass_matrix([0, 1], 0), "limits a and b"),
        (lambda: gv.inverse([TRIANGLE], basis=LINEAR, axis=-1), "holds the coordinates"),
        (lambda: B.products([(0, 1), (0, 1)]), "repeats"),
        (lambda: B.tensor((1, -1)), "at least 0"),
        (lambda: B.tensor((1, 1), of=["legendre"] * 3), "a list of 2"),
        (lambda: B.tensor((1, 2), of=B.powers([0, 2])), "needs more"),
        (lambda: B.total_degree(10**4, 10**4), "past the limit"),
        (lambda: gv.nodes.zeros(LINEAR, 3), "one variable"),
        (lambda: gv.stress("numpy", basis=LINEAR), "one variable"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(gv.GvanError, match=words):
        call()


TAKE_POINTS = """matrix inverse solve det cond singular_values pinv lstsq interpolate fit regression
derivative_weights quadrature_weights mass_matrix""".split()  # noqa: SIM905


@pytest.mark.parametrize("job", ANSWER_FUNCTIONS, ids=lambda job: job.__name__)
def test_every_other_job_refuses_the_basis(job):
    parameters = inspect.signature(job).parameters
    if "basis" in parameters and job.__name__ not in TAKE_POINTS:
        usual = {"nodes": TRIANGLE, "moments": [1, 2, 3, 5]}
        required = [usual.get(name, 2) for name, p in parameters.items() if p.default is p.empty]
        with pytest.raises(gv.InputError, match=r"one variable|no three-term recurrence"):
            job(*required, basis=LINEAR)
    else:
        assert ("basis" in parameters) == (job.__name__ in TAKE_POINTS)


def test_many_sets_are_each_as_alone():
    random = np.random.default_rng(1)
    points, z = random.random((5, 6, 2)), random.random((5, 6))
    points[3] = [*TRIANGLE, (-1, 0), (0, -2), (1, 1)]  # It has true zeros.
    calls = [
        (gv.inverse, {}),
        (gv.det, {}),
        (gv.pinv, {}),
        (gv.solve, {"rhs": z}),
        (gv.fit, {"values": z, "at": points[:, 0] / 2}),
        (gv.interpolate, {"values": z, "at": points[:, :2] / 2}),
        (gv.derivative_weights, {"at": points[:, 0]}),
        (gv.quadrature_weights, {"simplex": points[:, :3]}),
        (gv.mass_matrix, {"a": points[:, 0], "b": points[:, 1]}),
    ]
    for job, own in calls:
        shared = {"basis": QUADRATIC} | ({"order": LAPLACIAN} if "at" in own else {})
        alone = [
            job(p, **{n: v[k] for n, v in own.items()}, **shared) for k, p in enumerate(points)
        ]
        assert np.array_equal(job(points, **own, **shared, axis=-2), alone), job.__name__
    moved = gv.solve(points.swapaxes(0, 1), z.T, basis=QUADRATIC, axis=0)
    assert np.array_equal(moved, gv.solve(points, z, basis=QUADRATIC, axis=1))
    rules = gv.quadrature_weights(points, simplex=TRIANGLE, basis=QUADRATIC, axis=1)
    assert (rules[4] == gv.quadrature_weights(points[4], simplex=TRIANGLE, basis=QUADRATIC)).all()
    points[2] = CIRCLE
    with pytest.raises(gv.SingularError, match=r"node set 2: .* - 25 = 0"):
        gv.derivative_weights(points, LAPLACIAN, basis=QUADRATIC, axis=1)


@pytest.mark.filterwarnings("ignore::gvan_exact.RoundingWarning")
@given(
    st.sampled_from([QUADRATIC, B.tensor((1, 2), of="legendre"), B.products([(0, 0), (2, 1)])]),
    st.sampled_from([(0, 1), (2000, 2000), (1e6, 10)]),
    st.sampled_from(["weights", "sigma"]),
    st.integers(0, 99),
)
def test_a_fit_from_sums_in_words_is_the_exact_fit_rounded(basis, box, weighting, seed):
    random = np.random.default_rng(seed)
    points, z = box[0] + box[1] * random.random((15, 2)), random.normal(size=(15, 2))
    options = {weighting: 2.0 ** random.integers(-3, 3, (15, 1 + seed % 2)), "basis": basis}
    for where in {}, {"at": points[:2], "order": (1, 1)}:
        exact = gv.fit(points, z, to="exact", **options, **where)
        assert (gv.fit(points, z, **options, **where).ravel() == rounded(exact)).all()


@pytest.mark.filterwarnings("ignore::gvan_exact.RoundingWarning")
def test_ordinary_floats_need_no_pass_on_balls(caplog):
    random, cubic = np.random.default_rng(2), B.total_degree(3, 2)
    points, z = random.uniform(1000, 3000, (60, 2)), random.random(60)
    calls = [
        lambda **o: gv.inverse(points[:10], **o),
        lambda **o: gv.pinv(points[:14], **o),
        lambda **o: gv.fit(points, z, **o),
        lambda **o: gv.regression(points, z, **o).covariance,
        lambda **o: gv.interpolate(points[:10], z[:10], points[10:13], **o),
        lambda **o: gv.derivative_weights(points[:20], LAPLACIAN, points[:2], **o),
        lambda **o: gv.quadrature_weights(points[:10], simplex=points[:3], **o),
    ]
    for call in calls:
        caplog.clear()
        with caplog.at_level(logging.DEBUG, "gvan_exact"):
            found = call(basis=cubic)
        assert "DenseTier left" not in caplog.text or not gv.kernels.word_matrices.are_available()
        assert (found.ravel() == rounded(call(basis=cubic, to="exact"))).all()


def test_whole_numbers_give_exact_sums(caplog):
    pixels = np.random.default_rng(4).integers(0, 4001, (300, 2)).astype(float)
    with caplog.at_level(logging.DEBUG, "gvan_exact"):
        found = gv.fit(pixels, 7 + pixels[:, 0] * pixels[:, 1], basis=B.total_degree(5, 2))
    assert found.tolist() == [7, 0, 0, 0, 1] + [0] * 16
    assert "MomentTier left" not in caplog.text or not gv.kernels.word_matrices.are_available()
    # The sums are longer than the words here, or the values are not whole.
    for points, z in (pixels[:9] * 2**30 + 1, np.arange(9.0)), (pixels[:9], np.arange(9) / 2**70):
        exact = gv.fit(points, z, basis=QUADRATIC, to="exact")
        assert (gv.fit(points, z, basis=QUADRATIC) == rounded(exact)).all()


def test_a_sum_that_is_nearly_whole_is_not_taken_for_whole(monkeypatch):
    def wider(raw, *others):
        """Still enclosures, but now each holds a whole number. The words' own seldom do."""
        return RawBalls(raw + np.array([0] * 6 + [2.0**-100]), *others)

    monkeypatch.setattr("gvan_exact.systems.point_sums.RawBalls", wider)
    pixels = np.random.default_rng(5).integers(0, 4001, (30, 2)).astype(float)
    pixels[:5, 0] = 0
    z = np.maximum(pixels[:, 0] * pixels[:, 1], 2.0 ** (-160 - np.arange(30) % 5 * 60))
    exact = gv.fit(pixels, z, basis=QUADRATIC, to="exact")
    assert (gv.fit(pixels, z, basis=QUADRATIC) == rounded(exact)).all() and all(exact)


def test_coefficients_that_cancel_are_warned_of():
    points = 1e6 + np.random.default_rng(3).random((40, 2))
    with pytest.warns(gv.RoundingWarning):
        gv.fit(points, np.sin(points).sum(axis=1), basis=B.total_degree(3, 2))


def test_points_in_an_extension_field_are_its_elements():
    points = [(0, 0), (1, 2), (3, 6)]  # On a line over the rationals and in GF(8) alike.
    with pytest.raises(gv.SingularError):
        gv.inverse(points, basis=LINEAR, to=gv.GF(8))
    assert gv.det([(0, 0), (1, 3), (3, 9)], basis=LINEAR, to=gv.GF(16)) == 9 ^ 5
    with pytest.raises(gv.BackendError, match="rank"):
        gv.pinv([(0, 0), (1, 3), (3, 9)], basis=LINEAR, to=gv.GF(16))


def test_an_audit_rounds_the_coefficients_of_an_operator():
    options = {"order": {(2, 0): "1/3", (0, 2): "0.1"}, "at": (0, 0)}
    table = gv.derivative_weights(SIX, **options, basis=QUADRATIC, to="float64")
    stated = {"task": "derivative_weights", "options": options, "basis": QUADRATIC}
    report = gv.audit(SIX, {"table": table}, builtins=True, against="exact", **stated)
    assert report["table"].max_ulps == 0 < report.input_error and report["numpy"].error < 1e-14


@pytest.mark.parametrize("to", ["exact", "float64"])
@pytest.mark.parametrize("job", [gv.matrix, gv.inverse, gv.singular_values, gv.mass_matrix])
def test_a_power_that_no_product_uses_has_no_pole(job, to):
    exponents = [(0, 1), (1, 1), (0, 2)]
    basis = B.products(exponents, of=["monomial", B.powers([-2, 0, 1])])
    region = {"simplex": TRIANGLE} if job is gv.mass_matrix else {}
    expected = job(TRIANGLE, basis=LINEAR, to=to, **region)
    assert np.array_equal(job(TRIANGLE, basis=basis, to=to, **region), expected)
    with pytest.raises(gv.SingularError):
        gv.matrix(TRIANGLE, basis=B.products([*exponents, (0, 0)], of=B.powers([-2, 0, 1])), to=to)
