"""Node sets that are answered together get the bits that each gets alone, on Arb's balls."""

import warnings
from fractions import Fraction

import flint
import numpy as np
import oracles
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import gvan_exact as gv
from gvan_exact.kernels import recording, words
from gvan_exact.parsing.objects import read_vector
from gvan_exact.posing import alike, asking
from gvan_exact.proof.inputs import Input, Inputs, Role
from gvan_exact.proof.problem import Cost, Problem

pytestmark = pytest.mark.skipif(words.in_use is None, reason=words.describe())
BASES = {
    "monomial": "monomial",
    "legendre": gv.bases.legendre(interval=("1/3", 2), orthonormal=True),
    "laguerre": "laguerre",
    "bernstein": "bernstein",
    "powers": gv.bases.powers([0, 1, 3, 4]),
}
CALLS = {
    "matrix": lambda x, y, **o: gv.matrix(x, **o),
    "inverse": lambda x, y, **o: gv.inverse(x, layout="decreasing", **o),
    "confluent": lambda x, y, **o: gv.inverse(x[..., :3], multiplicities=[1, 2, 1], **o),
    "det": lambda x, y, **o: gv.det(x, **o),
    "solve": lambda x, y, **o: gv.solve(x, y, **o),
    "lu": lambda x, y, **o: gv.lu(x, **o),
    "pinv": lambda x, y, **o: gv.pinv(np.concatenate([x, y], -1), 4, **o),
    "lstsq": lambda x, y, **o: gv.lstsq(x[..., :3], y[..., :3], 4, **o),
    "fit": lambda x, y, **o: gv.fit(*np.concatenate([[x, y], [y, x * y]], -1), 3, **o),
    "curve": lambda x, y, **o: gv.fit(x, y, 3, sigma=abs(y) + 1, at=x[..., :2] / 3, **o),
    "interpolate": lambda x, y, **o: gv.interpolate(x, y, "1/7", **o),
    "derivative": lambda x, y, **o: gv.derivative_weights(x, 1, y[..., 0], **o),
    "smoothing": lambda x, y, **o: gv.derivative_weights(np.concatenate([x, y], -1), 1, 0, 3, **o),
    "quadrature": lambda x, y, **o: gv.quadrature_weights(x, 0, y[..., 0], **o),
    "mass": lambda x, y, **o: gv.mass_matrix(x, -1, 1, **o),
}
X, Y = np.random.default_rng(0).uniform(-1, 1, (2, 5, 4))
THIRDS = (X * 999).astype(int) * Fraction(1, 3)
TIMES = (X * 999).astype(int).astype("M8[m]")
STEPS = np.random.default_rng(1).uniform(0.1, 1, (6, 1))


def outcome(call):
    try:
        found = call()
    except gv.GvanError as error:
        return repr(error)
    return [(z.dtype, z.shape, z.tobytes()) for z in (found if type(found) is tuple else [found])]


def one_by_one(call):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(words, "in_use", None)
        patch.setattr(asking, "answer_together", lambda *_: None)
        return outcome(call)


def together(call, alone=0):
    """It fails if more than `alone` sets are answered apart."""
    with pytest.MonkeyPatch.context() as patch:
        apart, answer = [], asking.answer

        def counted(question, result):
            apart.extend([question] * isinstance(question, Problem))
            return answer(question, result)

        for module in asking, alike:
            patch.setattr(module, "answer", counted)
        found = outcome(call)
    assert len(apart) <= alone
    return found


@pytest.mark.parametrize("basis", BASES)
@pytest.mark.parametrize("name", CALLS)
def test_each_job_in_each_basis(name, basis):
    for x, to in (X, "float64"), (X + 1j * Y[::-1], "float32"):
        call = lambda: CALLS[name](x, Y, basis=BASES[basis], to=to, axis=-1)  # noqa: B023, E731
        found = together(call, name == "fit")
        assert type(found) is list and found == one_by_one(call)


@pytest.mark.parametrize(
    "call",
    [
        lambda: gv.esp(X, leave_two_out=True, axis=-1),
        lambda: gv.poisson_binomial(np.insert(abs(X), 1, 1, axis=1), tail="upper", axis=-1),
        lambda: gv.solve(gv.nodes.chebyshev(4), Y, basis="chebyshev", axis=-1),
        lambda: gv.matrix(np.stack([X, Y], axis=2), basis="hermite", axis=1),
        lambda: gv.interpolate(TIMES, Y, TIMES[:, 0] + 5, axis=-1),
        lambda: gv.fit(TIMES, Y, 2, at=TIMES[:, :2], unit="weeks", axis=-1),
        lambda: gv.solve(THIRDS, THIRDS.astype(float), axis=-1),
        lambda: gv.interpolate(THIRDS * 3, Y, THIRDS[:, 1], multiplicities=[1] * 4, axis=-1),
        lambda: gv.inverse(np.insert(THIRDS, 0, Fraction(1, 7), axis=1), to="float64", axis=-1),
        lambda: gv.partial_fractions(Y[:, :3], X, axis=-1),
        lambda: gv.partial_fractions("s + 3", X * 1j, multiplicities=[2] * 4, axis=-1),
        # True zeros: of simple data, of a node at the centre, and of symmetry.
        lambda: gv.solve(X, np.full(X.shape, 0.1), axis=-1),
        lambda: gv.solve(X, np.where(X[:, :1] > 0, X, 3), axis=-1),
        lambda: gv.solve(X, Y[:, :1].repeat(4, 1), basis="legendre", axis=-1),
        lambda: gv.solve(x := (X * 99).round(), 3 * x * x + 1, basis="chebyshev", axis=-1),
        lambda: gv.solve(STEPS * [-2, -1, 1, 2], STEPS**2 * [3, 5, 5, 3], axis=-1),
        lambda: gv.inverse(STEPS * [-2, -1, 0, 1, 2], basis="legendre", axis=-1),
        lambda: gv.inverse(np.insert(X + 1j * Y, 1, 0, axis=1), axis=-1),
        lambda: gv.derivative_weights(STEPS * [-2, -1, 0, 1, 2], 1, degree=2, axis=-1),
    ],
)
def test_none_is_left_to_be_answered_alone(call):
    assert together(call) == one_by_one(call)
    assert type(outcome(call)) is list


@pytest.mark.filterwarnings("ignore")
@given(
    name=st.sampled_from(list(CALLS)),
    basis=st.sampled_from(list(BASES)),
    changes=st.lists(
        st.tuples(
            st.integers(0, 1),
            st.sampled_from([0, 2, 4, slice(None), slice(1, None), slice(4)]),
            st.integers(0, 3),
            st.sampled_from([0, 1, -1, np.nan, np.inf, 1e-200, 1e200, "same", "opposite"]),
        ),
        min_size=1,
        max_size=3,
    ),
)
def test_what_is_special_in_some_sets_is_not_assumed_of_the_others(name, basis, changes):
    x, y = tables = np.stack([X, Y])
    for table, sets, column, value in changes:
        sign = {"same": 1, "opposite": -1}.get(value)
        tables[table, sets, column] = sign * x[sets, column - 1] if sign else value
    call = lambda: CALLS[name](x, y, basis=BASES[basis], axis=-1)  # noqa: E731
    assert outcome(call) == one_by_one(call)


@pytest.mark.parametrize("special", [[0, 4], [0, 1, 3, 4]])
def test_a_relation_must_hold_in_every_set(special):
    x = X.copy()
    x[special, 0], x[special, 1] = 0, -x[special, 2]
    call = lambda: gv.solve(x, x**2 + Y[0, 0], axis=-1)  # noqa: E731
    assert outcome(call) == one_by_one(call)
    typical = alike._typical_row(x)
    assert typical[0] != 0 and typical[1] != -typical[2]


def test_a_stand_in_that_meets_a_shared_point_is_not_used():
    at = alike._typical_row(np.hstack([X[:, :3], Y]))[1]
    call = lambda: gv.interpolate(X[:, :3], Y, at, multiplicities=[2, 1, 1], axis=-1)  # noqa: E731
    assert outcome(call) == one_by_one(call)


def with_row(table, row):
    return np.vstack([table[:2], [row], table[2:]])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: gv.matrix(with_row(X, [1, 2, 3, 1]), axis=-1), "are both 1"),
        (lambda: gv.matrix(with_row(X, [1, 2, 3, 1]), basis="legendre", axis=-1), "are both 1"),
        (lambda: gv.det(with_row(X, [1, 2, 3, 1]), basis="legendre", axis=-1), "are both 1"),
        (
            lambda: gv.solve(
                with_row(X, [1, -1, 2, 3]), [0] * 4, basis=gv.bases.powers([0, 2, 4, 6]), axis=-1
            ),
            "singular",
        ),
        (
            lambda: gv.matrix(
                with_row(X, [1, 0, 2, 3]), basis=gv.bases.powers([-1, 0, 1, 2]), axis=-1
            ),
            "undefined",
        ),
        (lambda: gv.fit(with_row(X, [1, 1, 2, 2]), [0] * 4, 2, axis=-1), "distinct nodes"),
        (
            lambda: gv.fit(X[0], Y[0], 1, weights=with_row(abs(Y), [1, 1, 1, -0.5]), axis=-1),
            "negative",
        ),
        (lambda: gv.fit(X[0], Y[0], 1, sigma=with_row(abs(Y), [1, 1, 1, 0]), axis=-1), "is 0"),
        (
            lambda: gv.fit(X[0], Y[0], 1, weights=with_row(abs(THIRDS), [1, 1, 1, -1]), axis=-1),
            "negative",
        ),
        (lambda: gv.poisson_binomial(with_row(abs(X), [0, 0, 2, 0]), axis=-1), "from 0 to 1"),
        (
            lambda: gv.quadrature_weights(
                [[1, 2]], [1, 2, -1, 3], 4, basis=gv.bases.powers([-2, 0]), axis=-1
            ),
            "pole",
        ),
        (
            lambda: gv.mass_matrix(
                [[1, 2]], [1, 2, -1, 3], 4, basis=gv.bases.powers([-2, 0]), axis=-1
            ),
            "pole",
        ),
    ],
)
def test_one_bad_set_among_good_ones_is_named(call, message):
    with pytest.raises(gv.GvanError, match=f"^node set 2: .*{message}"):
        call()


def test_a_divisor_that_is_zero_voids_entries_that_do_not_depend_on_it():
    """No entry needs the last pivot of L·U. A shared divisor is found on balls."""
    x, even = with_row(X, [1, -1, 2, 3]), gv.bases.powers([0, 2, 4, 6])
    with pytest.raises(gv.SingularError, match=r"^node set 2"):
        gv.lu(x, basis=even, axis=-1)
    with pytest.raises(gv.SingularError, match=r"^node set 0"):
        gv.solve([1, "-1", 2, 3], Y, basis=even, axis=-1)


def test_sets_of_lower_rank_and_sets_with_gaps():
    x, y = with_row(X, [1, 1, 2, 2]), with_row(Y, [1, np.nan, 2, 5])
    assert together(call := lambda: gv.pinv(x, 3, axis=-1), 1) == one_by_one(call)
    y[0, 0] = x[1, 3] = np.nan
    for options in {}, {"weights": abs(y[::-1]), "basis": "legendre"}, {"at": 2}:
        call = lambda: gv.fit(x, y, 1, missing="drop", axis=-1, **options)  # noqa: B023, E731
        assert together(call, 1) == one_by_one(call)


def test_each_set_has_its_own_pivots():
    x = np.array([[0, 0.3, 0.7], [0.3, 0, 0.7], [0.7, 0.3, 0], [0.1, 0.2, 0.3]])
    for job in gv.inverse, gv.det:
        call = lambda: job(x, basis=gv.bases.powers([2, 1, 0]), axis=-1)  # noqa: B023, E731
        assert together(call) == one_by_one(call)


def test_identical_sets_are_answered_once():
    call = lambda: gv.inverse(np.tile(X[0], (4, 1)), basis="legendre", axis=-1)  # noqa: E731
    assert together(call, 1) == one_by_one(call)


def test_the_set_whose_coefficients_cancel_warns():
    x = np.add.outer([0, 1, 2000, 3], np.linspace(0, 20, 30))
    with pytest.warns(gv.RoundingWarning):
        gv.fit(x, np.sin(x), 6, axis=-1)
    with warnings.catch_warnings(action="error"):
        gv.fit(x[[0, 1, 3]], np.sin(x[:3]), 6, axis=-1)


@pytest.mark.parametrize(
    "value", [Fraction(1, 3), Fraction(1, 7 * 2**1000), 1 + Fraction(1, 2**900)]
)
@pytest.mark.parametrize("radius", [0, 2.0**-70])
@pytest.mark.parametrize("slope", [0, -1])
def test_a_shared_ball_lies_inside_its_words(value, radius, slope):
    with flint.ctx.workprec(1200):
        part = flint.arb(flint.fmpq(*value.as_integer_ratio())).mid()
        mantissa, exponent = map(int, part.man_exp())
        raw = list(map(Fraction, recording._raw(flint.acb(flint.arb(part, radius), slope * part))))
    middle = mantissa * Fraction(2) ** exponent
    real, imag = abs(middle - sum(raw[:3])) + Fraction(radius), slope * middle - sum(raw[3:6])
    assert real**2 + imag**2 <= raw[6] ** 2


def test_a_shared_fraction_beside_a_tie():
    """The third word of the point, and what three words leave of it, decide the rounding."""
    x = np.array([[0.0, 1], [0, 2], [0, 4], [0, 8]])
    for bits in 120, 200:
        at = 1 + Fraction(1, 2**53) + Fraction(1, 2**bits) + (bits > 150) * Fraction(1, 3 * 2**160)
        found = gv.interpolate(x, x, at, axis=-1)
        oracles.assert_rounded(found, [at] * 4)


def test_the_values_of_a_function_are_not_taken_for_shared():
    for f in (
        (lambda t: t.exp()),
        [sympy.exp, sympy.sin],
        sympy.Lambda(sympy.Symbol("t"), sympy.Symbol("t") ** 5),
    ):
        found = gv.solve(X, f, axis=-1)
        assert found.tolist() == [gv.solve(x, f).tolist() for x in X]


def test_moments_that_were_scaled_are_not_taken_for_shared():
    call = lambda: gv.solve(X, Y, basis=BASES["legendre"], layout="paper", axis=-1)  # noqa: E731
    assert outcome(call) == one_by_one(call)


def test_a_shared_divisor_that_is_zero():
    with pytest.raises(gv.SingularError, match=r"^node set 0"):
        gv.solve([1, 2, -3], Y[:, :3], basis=gv.bases.powers([0, 1, 3]), axis=-1)


@pytest.mark.parametrize("by_elimination", [False, True])
def test_a_zero_divisor_counts_though_no_entry_depends_on_it(by_elimination):
    class Unused(Problem):
        lines = width = 1

        def __init__(self, x):
            self.inputs = Inputs(nodes=Input(read_vector("nodes", x), Role.NODES))

        def compute(self, kernels, lines, given):
            x, one = given["nodes"][:1, None], kernels.filled(1, 1, 1)
            return x + kernels.zero * (kernels.solve_linear(x, one) if by_elimination else one / x)

        def arrange(self, table):
            return table

        def cost(self):
            return Cost(1, 1)

    with pytest.raises(gv.SingularError, match=r"^node set 2"):
        asking.ask(Unused, None, None, -1, with_row(X, [0, 1, 2, 3]), sets_are_alike=True)


def test_numerators_of_different_degrees_have_different_parts():
    found = gv.partial_fractions(with_row(Y, [1, 2, 0, 0]), with_row(X, Y[0])[:, :2], axis=-1)
    assert list(map(len, found)) == [3, 3, 2, 3, 3, 3]


WIDE = np.random.default_rng(2).normal(size=(5, 64))
WIDE[:, ::3] = WIDE[0, ::3]  # Constant columns, whose answers have true zeros.


@pytest.mark.parametrize(
    "call",
    [
        lambda: gv.solve(np.cos(np.arange(40)), np.tile(Y, 10).cumsum(1), axis=-1),
        lambda: gv.interpolate(np.arange(40), np.tile(Y, 10).cumsum(1), 0.5, axis=-1),
        lambda: gv.solve(X[:, 0], WIDE, basis="legendre", layout="decreasing"),
        lambda: gv.solve([0, "1/3", 2], WIDE * 1j, multiplicities=[2, 1, 2], layout="paper"),
        lambda: gv.interpolate(gv.nodes.chebyshev(5), WIDE, 0.3),
        lambda: gv.interpolate(X[:, 0], WIDE, np.linspace(0, 1, 64)),
        lambda: gv.interpolate(X[:, 0], WIDE, np.linspace(0, 1, 128).reshape(64, 2)),
        lambda: gv.lstsq(X[:2, 0], WIDE[:1], layout="paper"),
        lambda: gv.lstsq(X[:, 0], WIDE, 3, to="float32"),
        lambda: gv.fit(X[:, 0], WIDE, 2, weights=abs(WIDE[::-1])),
        lambda: gv.fit(range(5), WIDE[:, ::-1], 1, sigma=abs(Y[:, 0]), at=[1, 7]),
        lambda: gv.fit(X[:, 0], np.where(WIDE[1, 1] == WIDE, np.nan, WIDE), 2, missing="drop"),
    ],
)
def test_columns_and_sets_that_share_their_nodes(call):
    found = together(call, 1)
    assert type(found) is list and found == one_by_one(call)
